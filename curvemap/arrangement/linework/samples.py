"""Points along the edges, placed exactly among the vertices' columns.

A tick is a distinct x, of a column or of a sample. Everything later works on ticks.
"""

import numpy as np

from ...algebra.balls import to_fmpq
from ...algebra.intervals import Floats, Interval, Ints, quietly
from ...algebra.reals import Algebraic, Real
from ...errors import InvariantError
from ...jobs import counting
from ...topology.pieces import Point
from ...topology.tracing import midway, trace
from ..arrays import distinct, ints, joined, run_starts
from ..planar import PlanarMap
from ..points import PointBatch
from ..ranking import NO_KEY, rank
from .spacing import FIXED, FREE, GIVEN

# Shares of the tolerance: twice the slack, a height's error twice, and the spreading, make under 1.
SLACK, HEIGHT_ERROR, SPREAD = 0.45, 1 / 64, 1 / 32
# Beyond this many samples, an arc that is partly clipped is traced edge by edge instead.
_CLIPPED_ARC_SAMPLES = 4096


class Sampling:
    """`edge`, `tick` and `y` list the samples, each strictly between its edge's ends."""

    def __init__(self, planar: PlanarMap, edges: Ints, vertices: Ints, tolerance: float) -> None:
        self._planar, self._tolerance = planar, tolerance
        noding, catalogue = planar.noding, planar.catalogue
        curved = edges[~catalogue.straight[planar.arc[edges]]]
        arcs, x, y, planned = self._plan(curved)
        traced = self._trace(curved[~planned])
        twins = self._parallel(edges)
        twins = twins[~catalogue.straight[planar.arc[twins]]]
        middles, heights = self._middles(twins)
        found = ~np.isnan(heights)
        traced += [(planar.arc[e], midway(*planar.exact_edge(e))) for e in twins[~found].tolist()]
        self._points = [point for _, point in traced]
        self._doubles = np.concatenate([x, middles[found]])
        # A given point stands for its column, so that it comes back bit for bit.
        given = noding.point_of[vertices] < noding.events.first_meeting
        ordered = vertices[np.lexsort([~given, noding.column[vertices]])]
        self._columns = ordered[run_starts(noding.column[ordered])]
        ticks = self._rank()
        column_ticks, ticks = ticks[: len(self._columns)], ticks[len(self._columns) :]
        by_column = np.full(noding.vertex_count, -1)
        by_column[noding.column[self._columns]] = column_ticks
        self.vertex_tick: Ints = by_column[noding.column]
        self.firmness = np.full(len(self.x), FREE)
        self.firmness[self.vertex_tick[vertices[given]]] = GIVEN
        arcs = joined([arcs, planar.arc[twins[found]], ints(arc for arc, _ in traced)])
        edge = self._edges_at(curved, arcs, ticks)
        y = np.concatenate([y, heights[found], [float(point.y) for point in self._points]])
        kept = np.flatnonzero(edge >= 0)
        kept = kept[np.unique(edge[kept] * len(self.x) + ticks[kept], return_index=True)[1]]
        self.edge, self.tick, self.y = edge[kept], ticks[kept], y[kept]

    def fix_sides(self) -> None:
        """The first and last columns are the sides of the window."""
        self.firmness[self.vertex_tick[self._columns[[0, -1]]]] = FIXED

    def heights(self, edges: Ints, ticks: Ints) -> Floats:
        """Of edges, at ticks strictly between their ends."""
        catalogue, arcs, sources = (
            self._planar.catalogue,
            self._planar.arc[edges],
            self._source[ticks],
        )
        with quietly():
            y = self._accurate_heights(arcs, Interval.between(*self._bounds[sources].T))
        for row in np.flatnonzero(np.isnan(y)).tolist():
            y[row] = float(catalogue.arc(arcs[row]).height(self._exact_x(sources[row])))
        return y

    def _accurate_heights(self, arcs: Ints, x: Interval) -> Floats:
        y = self._planar.catalogue.heights(arcs, x)
        return np.where(y.rad <= HEIGHT_ERROR * self._tolerance, y.mid, np.nan)

    def _plan(self, edges: Ints) -> tuple[Ints, Floats, Floats, np.ndarray]:
        """Samples of whole arcs from the fast tier, and which of the edges they serve."""
        planar, count = self._planar, len(self._planar.catalogue.sloped)
        arcs = distinct(planar.arc[edges])
        clipped = np.bincount(planar.arc, minlength=count) > np.bincount(
            planar.arc[edges], minlength=count
        )
        most = np.where(clipped[arcs], _CLIPPED_ARC_SAMPLES, np.inf)
        planned, parts = np.zeros(count, bool), [(arcs[:0], np.zeros(0), np.zeros(0))]
        with quietly():
            for family, rows, own in planar.catalogue.by_family(arcs):
                plan = family.plan(own, SLACK * self._tolerance, most[rows])
                planned[arcs[rows]] = plan.planned
                parts.append((plan.arcs + arcs[rows[0]] - own[0], plan.x, plan.y))
            arcs, x, rough = (np.concatenate(column) for column in zip(*parts))
            y = self._accurate_heights(arcs, Interval(x, np.zeros(len(x))))
            noding = planar.noding
            good = np.abs(y - rough) <= HEIGHT_ERROR * self._tolerance
            good &= (noding.boxes[noding.arc_start[arcs], 2] < x) & (
                x < noding.boxes[noding.arc_end[arcs], 0]
            )
        good[1:] &= (arcs[1:] != arcs[:-1]) | (x[1:] > x[:-1])
        planned[arcs[~good]] = False
        kept = planned[arcs]
        return arcs[kept], x[kept], y[kept], planned[planar.arc[edges]]

    def _trace(self, edges: Ints) -> list[tuple[int, Point]]:
        """Exact samples with their arcs. Edges that follow on along an arc are traced as one."""
        planar, slack = self._planar, to_fmpq(SLACK * self._tolerance)
        edges = edges[np.lexsort([planar.start[edges], planar.arc[edges]])]
        opens = run_starts(planar.arc[edges])
        opens[1:] |= planar.start[edges[1:]] != planar.end[edges[:-1]]
        firsts, lasts = edges[opens], edges[np.roll(opens, -1)]
        point_of = planar.noding.point
        runs = list(zip(planar.arc[firsts].tolist(), planar.start[firsts], planar.end[lasts]))
        return [
            (arc, point)
            for arc, start, end in counting("tracing", runs)
            for point in trace(planar.catalogue.arc(arc), point_of(start), point_of(end), slack)
        ]

    def _parallel(self, edges: Ints) -> Ints:
        """Edges that share both ends with another: they need a point in between."""
        planar = self._planar
        codes = planar.start[edges] * planar.noding.vertex_count + planar.end[edges]
        _, group, counts = np.unique(codes, return_inverse=True, return_counts=True)
        return edges[counts[group] > 1]

    def _middles(self, edges: Ints) -> tuple[Floats, Floats]:
        planar, boxes = self._planar, self._planar.noding.boxes
        x = (
            planar.coordinates[planar.start[edges], 0] / 2
            + planar.coordinates[planar.end[edges], 0] / 2
        )
        x[~((boxes[planar.start[edges], 2] < x) & (x < boxes[planar.end[edges], 0]))] = np.nan
        with quietly():
            return x, self._accurate_heights(planar.arc[edges], Interval(x, np.zeros(len(x))))

    def _rank(self) -> Ints:
        """The ticks of the columns, the fast tier's samples and the exact ones, in that order."""
        planar, doubles = self._planar, self._doubles
        table, points = planar.noding.events.points, planar.noding.point_of[self._columns]
        batch = PointBatch.of(self._points, planar.catalogue.keys)
        self._bounds = np.vstack(
            [table.boxes[points, ::2], np.column_stack([doubles, doubles]), batch.boxes[:, ::2]]
        )
        keys = joined([table.keys[points, 0], np.full(len(doubles), NO_KEY), batch.keys[:, 0]])
        ticks = rank(self._bounds[:, 0], self._bounds[:, 1], self._exact_x, keys)
        if (np.diff(ticks[: len(points)]) <= 0).any():
            raise InvariantError("the columns of the map are out of order")
        self._source = np.unique(ticks, return_index=True)[1]
        rounded = [
            planar.coordinates[self._columns, 0],
            doubles,
            [float(p.x) for p in self._points],
        ]
        self.x: Floats = np.concatenate(rounded)[self._source]
        return ticks

    def _exact_x(self, source: int) -> Real:
        if source < len(self._columns):
            return self._planar.noding.point(self._columns[source]).x
        source -= len(self._columns)
        if source < len(self._doubles):
            return Algebraic.of(to_fmpq(self._doubles[source]))
        point: Point = self._points[source - len(self._doubles)]
        return point.x

    def _edges_at(self, edges: Ints, arcs: Ints, ticks: Ints) -> Ints:
        """Which of the edges has each tick of an arc strictly inside it, or -1."""
        planar, count = self._planar, len(self.x)
        starts = planar.arc[edges] * count + self.vertex_tick[planar.start[edges]]
        order = np.argsort(starts)
        found = edges[order[np.searchsorted(starts[order], arcs * count + ticks) - 1]]
        inside = (self.vertex_tick[planar.start[found]] < ticks) & (
            ticks < self.vertex_tick[planar.end[found]]
        )
        return np.where(inside & (planar.arc[found] == arcs), found, -1)
