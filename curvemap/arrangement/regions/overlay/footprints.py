"""The cells of a map that some features hold."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ....arrays import Bools, Ints, joined, stable_order
from ....curves.base import GeometryType
from ...dcel.dcel import Dcel
from ...dcel.enclosure import Enclosure, closed_spans
from ...dcel.lineage import EDGE, FACE, VERTEX, lineage, parts_by_parent
from ...dcel.routes import Routes, along_spans, arcs_of_spans

DIMENSIONS = FACE, EDGE, VERTEX  # in the order of rows


class Footprint(NamedTuple):
    """Cells of one dimension, each with a feature that holds it.

    A line holds half-edges, which are listed in its order of travel.
    """

    owners: Ints
    cells: Ints

    def of(self, owners: Ints) -> "Footprint":
        """With the new owner that each has here, or none for -1."""
        new = owners[self.owners]
        return Footprint(new[new >= 0], self.cells[new >= 0])

    def by_owner(self) -> "Footprint":
        order = stable_order(self.owners)
        return Footprint(self.owners[order], self.cells[order])


# By dimension. A polygon holds only its faces, and a line only its edges, not their borders.
Footprints = Sequence[Footprint]

NOTHING = Footprint(np.zeros(0, np.int64), np.zeros(0, np.int64))


def cell_count(dcel: Dcel, dimension: int) -> int:
    return (dcel.noding.vertex_count, dcel.edge_count, dcel.face_count)[dimension]


def undirected(cells: Ints, dimension: int) -> Ints:
    """Edges for half-edges."""
    return cells >> 1 if dimension == EDGE else cells


def together(several: Iterable[Footprints]) -> Footprints:
    by_dimension = zip([NOTHING] * len(DIMENSIONS), *several)
    return [Footprint(*map(joined, zip(*parts))) for parts in by_dimension]


def of_curves(dcel: Dcel, is_wanted: Bools, types: Sequence[GeometryType | None]) -> Footprints:
    """Owned by the map's curves.

    A curve that has no type is a polygon where it is closed, a line where it is open or if it
    encloses nothing, and a point where it is one.
    """
    curve_of = dcel.catalogue.span_curve
    named = np.array(types, object)
    is_untyped = is_wanted & (named != "line") & (named != "polygon")
    is_line = is_wanted & (named == "line")
    is_ring = closed_spans(dcel) & (is_wanted & ~is_line)[curve_of]
    enclosing = Enclosure(dcel, is_ring).by_face()
    is_flat = np.bincount(enclosing.values, minlength=len(is_wanted)) == 0
    is_open = (is_line | (is_untyped & is_flat))[curve_of] | (is_untyped[curve_of] & ~is_ring)
    spans, halves = along_spans(dcel, np.flatnonzero(is_open))
    return [
        _points(dcel, np.flatnonzero(is_untyped[curve_of]), curve_of),
        Footprint(curve_of[spans], halves),
        Footprint(enclosing.values, enclosing.keys),
    ]


def _points(dcel: Dcel, spans: Ints, curve_of: Ints) -> Footprint:
    """The repeated point of a polyline is none."""
    spans, arcs = arcs_of_spans(dcel, spans)
    starts, ends = dcel.noding.arc_start[arcs], dcel.noding.arc_end[arcs]
    is_dot, curves = starts == ends, curve_of[spans]
    if not is_dot.any():
        return NOTHING
    firsts, lasts = (curves * dcel.noding.vertex_count + vertices for vertices in (starts, ends))
    is_dot &= ~np.isin(firsts, np.append(firsts[~is_dot], lasts[~is_dot]))
    return Footprint(curves[is_dot], starts[is_dot])


def inherited(dcel: Dcel, coarser: Dcel, footprints: Footprints) -> Footprints:
    """From a map of some of this one's very curves."""
    if dcel is coarser:
        return footprints
    parents = lineage(dcel, coarser)
    refined = []
    for dimension, (owners, cells) in enumerate(footprints):
        if dimension == EDGE:
            refined.append(
                Footprint(*Routes(owners, cells).refined(parents.edges, coarser.edge_count))
            )
            continue
        by_parent = parts_by_parent(parents[dimension], cell_count(coarser, dimension))
        rows, children = by_parent.of(cells)
        refined.append(Footprint(owners[rows], children))
    return refined
