"""The edges of a whole map for DXF and SVG: `runs` between `joints`, and their `shapes`."""
