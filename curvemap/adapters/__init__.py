"""Between curvemap and other tools: their objects and their files."""
