"""The vertical decomposition: a wall goes up and down from each vertex to the nearest edges."""

import numpy as np

from ...algebra.intervals import Ints
from ..arrays import stable_order
from ..planar import PlanarMap


def trapezoids(planar: PlanarMap) -> Ints:
    """Rows of the bottom edge, the top edge, and the vertices whose walls are left and right."""
    limits, vertices = planar.departures, np.arange(planar.noding.vertex_count)
    bottom = np.insert(planar.leaving, limits[:-1], planar.below)
    top = np.insert(planar.leaving, limits[1:], planar.above)
    left = np.repeat(vertices, np.diff(limits) + 1)
    inside = np.flatnonzero((bottom >= 0) & (top >= 0))
    rows = inside[stable_order(bottom[inside])]
    right = planar.end[bottom]
    goes_on = np.flatnonzero(bottom[rows[1:]] == bottom[rows[:-1]])
    right[rows[goes_on]] = left[rows[goes_on + 1]]
    wide = inside[planar.noding.column[left[inside]] < planar.noding.column[right[inside]]]
    return np.column_stack([bottom, top, left, right])[wide]
