"""A map in doubles: polylines that keep its exact topology, and its edges as true curves."""
