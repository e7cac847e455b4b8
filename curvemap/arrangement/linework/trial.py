"""The exact map of polylines and arcs as they would be written, to hold against the true one."""

from collections import Counter
from contextlib import suppress

import numpy as np

from ...arrays import Bools, Floats, Groups, Ints, run_starts
from ...caching import cached_property
from ...curves.base import Curve
from ...curves.circular import Arc
from ...curves.unchecked import unchecked_polyline
from ...errors import CurvemapError
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..dcel.routes import Routes, along_spans


class Trial:
    """Curve k has the points from `starts[k]` to `stops[k]`, which are three for an arc."""

    def __init__(self, points: Floats, starts: Ints, stops: Ints, are_arcs: Bools) -> None:
        limits = zip(starts.tolist(), stops.tolist())
        self._curves: list[Curve] = [unchecked_polyline(points[a:b], False) for a, b in limits]
        self.degenerate = are_arcs.copy()  # by curve: an arc whose points are on one line
        for curve in np.flatnonzero(are_arcs).tolist():
            checkpoint()
            with suppress(CurvemapError):
                self._curves[curve] = Arc(
                    *map(tuple, points[starts[curve] : stops[curve]].tolist())
                )
                self.degenerate[curve] = False

    @cached_property
    def _dcel(self) -> Dcel:
        return Dcel.of(self._curves)

    @cached_property
    def _routes(self) -> Routes:
        """By curve."""
        owners = self._dcel.catalogue.span_curve
        spans, halves = along_spans(self._dcel, np.arange(len(owners)))
        return Routes(owners[spans], halves)

    def crossings(self) -> Groups:
        """By vertex, the curves through it, if there are several and one does not end there."""
        dcel, routes = self._dcel, self._routes
        is_inner = np.zeros(dcel.noding.vertex_count, bool)
        is_inner[dcel.origin[routes.halves[~run_starts(routes.owners)]]] = True
        curves = dcel.vertex_curves
        vertices = curves.keys
        is_crossing = (is_inner & (curves.counts > 1))[vertices]
        return Groups(len(is_inner), vertices[is_crossing], curves.values[is_crossing])

    def misplaced(self, sides: Ints) -> Bools:
        """By curve, given the true faces on its left and right: whether it has left one.

        Curves with the same ends can change places without crossing. A true face is taken to have
        become the one that most of its curves now have beside them.
        """
        firsts = self._routes.ends()[0]
        written = self._dcel.face[np.column_stack([firsts, firsts ^ 1])]
        pairs = Counter(zip(sides.ravel().tolist(), written.ravel().tolist()))
        images = np.zeros(sides.max() + 1, np.int64)
        for (face, image), _ in reversed(pairs.most_common()):
            images[face] = image
        is_misplaced: Bools = (images[sides] != written).any(axis=1)
        return is_misplaced
