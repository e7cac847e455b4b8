"""DXF: bytes to tags, tags to records, records to a document, and one of its spaces to curves."""
