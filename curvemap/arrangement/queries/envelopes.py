"""Lower and upper envelopes: what is seen of a map from far below or far above.

They are read from the order of the sweep, so they take no geometric decision of their own.
"""

import numpy as np

from ...arrays import Ints
from ..dcel.dcel import Dcel
from .trapezoids import trapezoids


def envelope_edges(dcel: Dcel, is_upper: bool) -> Ints:
    """Rows from left to right: an edge, and the vertices between whose x it is outermost.

    Such an edge bounds a trapezoid whose other side is the frame.
    """
    bottom, top, left, right = trapezoids(dcel).T
    outer, edge = (top, bottom) if is_upper else (bottom, top)
    seen = np.flatnonzero((outer >= dcel.edge_count) & (edge < dcel.edge_count))
    rows = np.column_stack([edge, left, right])[seen[np.argsort(left[seen])]]
    column = dcel.noding.column
    # A wall with no width, as of an isolated point, does not part an edge's range.
    starts = np.ones(len(rows), bool)
    starts[1:] = (rows[1:, 0] != rows[:-1, 0]) | (column[rows[1:, 1]] != column[rows[:-1, 2]])
    return np.column_stack([rows[starts, :2], rows[np.roll(starts, -1), 2]])


def envelope_vertices(dcel: Dcel, is_upper: bool) -> Ints:
    """The finite vertices that have no point of a curve straight below them, or straight above."""
    column, way = dcel.noding.column, -1 if is_upper else 1
    finite = dcel.finite_vertices[::way]
    outermost = finite[np.unique(column[finite], return_index=True)[1]]
    beyond = (dcel.above if is_upper else dcel.below)[outermost]
    # An edge that has the vertex's own line for an asymptote does not hide it.
    far_end = (dcel.end if is_upper else dcel.start)[beyond]
    is_open = (beyond >= dcel.edge_count) | (column[far_end] == column[outermost])
    upright = np.flatnonzero(~dcel.catalogue.sloped[dcel.arc])
    covered = (dcel.start if is_upper else dcel.end)[upright]
    vertices: Ints = outermost[is_open & ~np.isin(outermost, covered)]
    return vertices
