"""Overlay: which cells of one map each feature holds, and rows of features that hold the same.

Nothing here looks at a coordinate, so a sliver has the right owners however thin it is.
"""
