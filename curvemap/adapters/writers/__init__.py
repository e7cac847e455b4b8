"""From maps to files."""
