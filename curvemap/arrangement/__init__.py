"""Many curves: their meetings, the sweep, the planar map, and linework that keeps its topology."""
