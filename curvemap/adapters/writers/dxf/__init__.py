"""DXF: a map to entities, entities to a document, and that into the frame of an empty file."""
