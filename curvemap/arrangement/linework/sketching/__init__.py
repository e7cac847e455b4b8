"""Curves that are written as they are: their `traces`, as `contours` or in a `sketch`."""
