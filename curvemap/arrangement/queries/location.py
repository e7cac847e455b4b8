"""Exact point location, for many points at once. Intervals decide where they can."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Floats, Interval, Ints, quietly
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, between, compare
from ...topology.pieces import Point
from ..arrays import run_starts
from ..planar import PlanarMap
from ..sweep import edge_heights
from .strips import StripTree

VERTEX, EDGE, FACE = range(3)

_BATCH = 1 << 15


class Queries(NamedTuple):
    """Rational points: their nearest doubles in rows of x, y, and each one exactly on demand."""

    doubles: Floats
    exact: Callable[[int], Point]
    doubles_tell_apart: bool  # equal doubles mean equal numbers

    def chosen(self, rows: Ints) -> "Queries":
        exact = cache(lambda row: self.exact(int(rows[row])))
        return Queries(self.doubles[rows], exact, self.doubles_tell_apart)


class Locator:
    """Cells are given by dimension and index; vertices by the map's own numbers."""

    def __init__(self, planar: PlanarMap) -> None:
        self._planar, self._tree = planar, StripTree(planar)
        noding = planar.noding
        self._first = np.append(np.flatnonzero(run_starts(noding.column)), noding.vertex_count)
        boxes = noding.boxes[self._first[:-1]]
        self._x_low = np.minimum.accumulate(boxes[::-1, 0])[::-1]
        self._x_high = np.maximum.accumulate(boxes[:, 2])
        frame = np.where(planar.face[2 * planar.edge_count :: 2] < 0, np.inf, -np.inf)
        former = np.argsort(planar.renumbering[: planar.edge_count])
        self._y_low, self._y_high = (np.append(y[former], frame) for y in edge_heights(noding))
        upright = np.flatnonzero(noding.column[planar.start] == noding.column[planar.end])
        self._rising = np.full(noding.vertex_count, -1)  # the vertical edge from each vertex
        self._rising[planar.start[upright]] = upright

    def locate(self, queries: Queries) -> tuple[Ints, Ints]:
        dimension, index = (np.empty(len(queries.doubles), np.int64) for _ in range(2))
        order = np.argsort(queries.doubles[:, 0])
        for start in range(0, len(order), _BATCH):
            rows = order[start : start + _BATCH]
            with quietly():
                dimension[rows], index[rows] = self._locate(queries.chosen(rows))
        return dimension, index

    def _locate(self, queries: Queries) -> tuple[Ints, Ints]:
        strips, on_column = self._columns(queries)
        dimension, index = np.full(len(strips), FACE), np.full(len(strips), -1)
        rows = np.flatnonzero(on_column)
        under, level = self._in_columns(queries.chosen(rows), strips[rows])
        rising = np.where(under >= self._first[strips[rows]], self._rising[under], -1)
        dimension[rows] = np.where(level, VERTEX, np.where(rising >= 0, EDGE, FACE))
        index[rows] = np.where(level, under, rising)
        rows = np.flatnonzero(index < 0)
        rest = queries.chosen(rows)
        below, _, on = self._tree.search(strips[rows], lambda own, e: self._sides(rest, own, e))
        dimension[rows] = np.where(on >= 0, EDGE, FACE)
        index[rows] = np.where(on >= 0, on, self._planar.face[2 * below])
        return dimension, index

    def _column_x(self, column: int) -> Real:
        return self._planar.noding.point(self._first[column]).x

    def _columns(self, queries: Queries) -> tuple[Ints, np.ndarray]:
        """The last column not to the right of each point, and whether the point is on it."""
        x = queries.doubles[:, 0]
        low = np.maximum(np.searchsorted(self._x_high, np.nextafter(x, -np.inf)), 1)
        high = np.searchsorted(self._x_low[:-1], np.nextafter(x, np.inf), side="right")
        strips, on_column = low - 1, np.zeros(len(x), bool)
        doubtful = np.flatnonzero(low < high)
        leaders, copies = doubtful, np.arange(len(doubtful))
        if queries.doubles_tell_apart:
            _, firsts, copies = np.unique(x[doubtful], return_index=True, return_inverse=True)
            leaders = doubtful[firsts]
        for row in leaders.tolist():
            found = _last_not_after(queries.exact(row).x, self._column_x, low[row], high[row])
            strips[row], on_column[row] = found
        strips[doubtful], on_column[doubtful] = strips[leaders][copies], on_column[leaders][copies]
        return strips, on_column

    def _in_columns(self, queries: Queries, columns: Ints) -> tuple[Ints, np.ndarray]:
        """The last vertex that is not after each point, and whether it is the point."""
        noding, y = self._planar.noding, queries.doubles[:, 1]
        low, high, level = self._first[columns], self._first[columns + 1], np.zeros(len(y), bool)
        rows = np.arange(len(y))
        while len(rows := rows[(low[rows] < high[rows]) & ~level[rows]]):
            middle = (low[rows] + high[rows]) >> 1
            sides = _beyond(y[rows], noding.boxes[middle, 1], noding.boxes[middle, 3])
            for k in np.flatnonzero(sides == 0).tolist():
                sides[k] = compare(queries.exact(rows[k]).y, noding.point(middle[k]).y)
            low[rows[sides >= 0]], high[rows[sides < 0]] = middle[sides >= 0] + 1, middle[sides < 0]
            level[rows] = sides == 0
        return low - 1, level

    def _sides(self, queries: Queries, rows: Ints, edges: Ints) -> Ints:
        planar, y = self._planar, queries.doubles[rows, 1]
        sides = _beyond(y, self._y_low[edges], self._y_high[edges])
        near = np.flatnonzero((sides == 0) & (edges < planar.edge_count))
        x = Interval.rounded(queries.doubles[rows[near], 0])
        heights = planar.catalogue.heights(planar.arc[edges[near]], x)
        sides[near] = (Interval.rounded(y[near]) - heights).sign
        for k in np.flatnonzero(sides == 0).tolist():
            point = queries.exact(rows[k])
            sides[k] = compare(point.y, self._height(edges[k], point.x))
        return sides

    def _height(self, edge: int, x: Real) -> Real:
        """Anywhere from its start up to its end."""
        planar = self._planar
        if edge >= planar.edge_count:
            return PLUS_INFINITY if planar.face[2 * edge] < 0 else MINUS_INFINITY
        arc = planar.catalogue.arc(planar.arc[edge])
        return arc.start.y if compare(x, arc.start.x) == 0 else arc.height(x)

    def shoot(self, query: Queries, way: int) -> tuple[int, int] | None:
        """The first vertex or edge straight up (1) or down (-1) from a point's cell."""
        planar, column = self._planar, self._planar.noding.column

        def side(rows: Ints, edges: Ints) -> Ints:
            sides = self._sides(query, rows, edges)
            return np.where(sides == 0, way, sides)

        with quietly():
            strips, on_column = self._columns(query)
            edge = int(self._tree.search(strips, side)[way > 0][0])
            if on_column[0]:
                (under,), (level,) = self._in_columns(query, strips)
                vertex = int(under + 1 if way > 0 else under - level)
                upright = self._rising[min(under, vertex)] if level else -1
                if upright >= 0:
                    return EDGE, int(upright)
                passed = (planar.below if way > 0 else planar.above)[vertex]
                crosses = column[planar.start[edge]] < strips[0] and edge < planar.edge_count
                hidden = crosses and (planar.levels[passed] - planar.levels[edge]) * way >= 0
                if column[vertex] == strips[0] and not hidden:
                    return (VERTEX, vertex) if planar.noding.finite[vertex] else None
        return (EDGE, edge) if edge < planar.edge_count else None

    def interior_point(self, face: int) -> Point:
        """A short rational point above the middle of the face's first edge."""
        planar, edge = self._planar, int(self._planar.first_edge[face])
        first, last = planar.noding.column[[planar.start[edge], planar.end[edge]]].tolist()
        x = Algebraic.of(between(self._column_x(first), self._column_x(last)))
        point = Point(x, x)
        (strip,), (on_column,) = self._columns(
            Queries(np.full((1, 2), float(x)), lambda _: point, True)
        )
        if on_column:
            x = Algebraic.of(between(x, self._column_x(strip + 1)))
        heights = (self._height(e, x) for e in (edge, self._tree.next_above(strip, edge)))
        return Point(x, Algebraic.of(between(*heights)))


def _beyond(y: Floats, low: Floats, high: Floats) -> Ints:
    """For nearest doubles: rounding keeps order, so a double beyond a bound is truly beyond it."""
    return (y > high).astype(np.int64) - (y < low)


def _last_not_after(
    value: Real, item: Callable[[int], Real], low: int, high: int
) -> tuple[int, bool]:
    while low < high:
        middle = (low + high) // 2
        side = compare(value, item(middle))
        if side == 0:
            return middle, True
        low, high = (middle + 1, high) if side > 0 else (low, middle)
    return low - 1, False
