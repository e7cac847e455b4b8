"""A segment tree over the strips between a map's columns.

Strip s lies between columns s and s + 1. Each sloped edge is listed in the few nodes that cover
its strips, in the order of the sweep line, so a vertical search needs few geometric tests.
"""

from collections.abc import Callable

import numpy as np

from ...algebra.intervals import Ints
from ..arrays import ranges
from ..planar import PlanarMap

# Takes rows of the queries and an edge for each; says 1 above the edge, -1 below, 0 on it.
SideTest = Callable[[Ints, Ints], Ints]

_BITS = 2  # a node has this power of two of children


class StripTree:
    def __init__(self, planar: PlanarMap) -> None:
        column, self._level = planar.noding.column, planar.levels
        self._span = int(self._level.max()) + 2
        edges = np.flatnonzero(column[planar.start] < column[planar.end])
        first, stop = column[planar.start[edges]], column[planar.end[edges]]
        self._tiers: list[tuple[Ints, Ints]] = []
        while len(edges):
            inner_first = np.minimum(-(-first >> _BITS) << _BITS, stop)
            inner_stop = np.maximum(stop >> _BITS << _BITS, inner_first)
            rows, nodes = ranges(np.append(first, inner_stop), np.append(inner_first, stop))
            listed = np.tile(edges, 2)[rows]
            codes = nodes * self._span + self._level[listed]
            order = np.argsort(codes)
            self._tiers.append((codes[order], listed[order]))
            going = inner_first < inner_stop
            edges, first, stop = (
                edges[going],
                inner_first[going] >> _BITS,
                inner_stop[going] >> _BITS,
            )

    def search(self, strips: Ints, side: SideTest) -> tuple[Ints, Ints, Ints]:
        """For a point in each strip: the edges below and above, and the one it is on or -1."""
        below, above, on = (np.full(len(strips), -1) for _ in range(3))
        floor, ceiling = np.full(len(strips), -1), np.full(len(strips), self._span - 1)
        for height, (codes, edges) in reversed(list(enumerate(self._tiers))):
            base = (strips >> _BITS * height) * self._span
            low = np.searchsorted(codes, base + floor, side="right")
            rows = np.flatnonzero(np.append(codes, np.iinfo(np.int64).max)[low] < base + ceiling)
            low, high = low[rows], np.searchsorted(codes, base[rows] + ceiling[rows])
            while len(rows):
                middle = (low + high) >> 1
                tried = edges[middle]
                sides = side(rows, tried)
                over, under = sides >= 0, sides <= 0
                below[rows[over]], floor[rows[over]] = tried[over], self._level[tried[over]]
                above[rows[under]], ceiling[rows[under]] = tried[under], self._level[tried[under]]
                on[rows[over & under]] = tried[over & under]
                low, high = np.where(over, middle + 1, low), np.where(under, middle, high)
                going = low < high
                rows, low, high = rows[going], low[going], high[going]
        return below, above, on

    def next_above(self, strip: int, edge: int) -> int:
        """The edge just above one that crosses the strip."""

        def side(_: Ints, edges: Ints) -> Ints:
            return np.where(self._level[edges] <= self._level[edge], 1, -1)

        return int(self.search(np.array([strip]), side)[1][0])
