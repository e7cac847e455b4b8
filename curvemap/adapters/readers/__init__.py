"""From files and other libraries to curves."""
