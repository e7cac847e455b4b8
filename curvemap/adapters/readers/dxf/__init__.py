"""DXF: bytes to tags, tags to records, records to a document, and its model space to curves."""
