"""SVG. Transforms are applied to the exact curves."""
