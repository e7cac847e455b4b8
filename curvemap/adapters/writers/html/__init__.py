"""A map as one page for a browser. `assets` has its template, style and script."""
