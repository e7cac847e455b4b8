"""Polylines in doubles that have the map's exact topology and lie within a tolerance of it."""
