"""Exact point location, for many points at once."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._kernel import Locator as KernelLocator
from ...algebra.balls import to_double, to_fraction
from ...algebra.intervals import Floats, Ints
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, between
from ...curves.numbers import exact_point
from ...topology.pieces import Point
from ..oracle import Oracle
from ..planar import PlanarMap

VERTEX, EDGE, FACE = range(3)


class Queries(NamedTuple):
    """Rational points, by their nearest doubles in rows of x, y."""

    doubles: Floats
    # Their x, y, x, y and so on; None if each double stands for its shortest decimal.
    exact: Sequence[Fraction | int] | None

    def point(self, row: int) -> Point:
        given = self.exact[2 * row : 2 * row + 2] if self.exact else self.doubles[row].tolist()
        return Point.of(exact_point(given))


class _Sighting(NamedTuple):
    """What a vertical search from one point finds."""

    column: int  # the last that is not to the right of the point
    is_on_column: bool
    vertex: int  # if it is: the last that is not after the point
    is_vertex: bool
    edge: int  # the first sloped one that way, past any that holds the point


class Locator:
    """Cells are given by dimension and index; vertices by the map's own numbers."""

    def __init__(self, planar: PlanarMap) -> None:
        self._planar, self._kernel = planar, KernelLocator(planar.kernel)

    def _oracle(self, queries: Queries) -> Oracle:
        return self._planar.noding.oracle(cache(queries.point))

    def locate(self, queries: Queries) -> tuple[Ints, Ints]:
        dimension, index = self._kernel.locate(*queries, self._oracle(queries))
        # The kernel's are of C's long long, which numpy prints as a type of its own.
        return dimension.view(np.int64), index.view(np.int64)

    def _search(self, query: Queries, way: int) -> _Sighting:
        """With a `way` of 0 it finds no edge."""
        return _Sighting(*self._kernel.search(*query, way, self._oracle(query)))

    def shoot(self, query: Queries, way: int) -> tuple[int, int] | None:
        """The first vertex or edge straight up (1) or down (-1) from a point's cell."""
        planar, column = self._planar, self._planar.noding.column
        strip, is_on_column, under, is_vertex, edge = self._search(query, way)
        if is_on_column:
            vertex = under + 1 if way > 0 else under - is_vertex
            upright = self._kernel.rising_edge(min(under, vertex)) if is_vertex else -1
            if upright >= 0:
                return EDGE, upright
            passed = (planar.below if way > 0 else planar.above)[vertex]
            crosses = column[planar.start[edge]] < strip and edge < planar.edge_count
            hidden = crosses and (planar.levels[passed] - planar.levels[edge]) * way >= 0
            if column[vertex] == strip and not hidden:
                return (VERTEX, vertex) if planar.noding.finite[vertex] else None
        return (EDGE, edge) if edge < planar.edge_count else None

    def interior_point(self, face: int) -> Point:
        """A short rational point above the middle of the face's first edge."""
        planar, edge = self._planar, int(self._planar.first_edge[face])
        first, last = planar.noding.column[[planar.start[edge], planar.end[edge]]].tolist()
        middle = between(self._column_x(first), self._column_x(last))
        query = Queries(np.array([[to_double(middle), 0.0]]), [to_fraction(middle), 0])
        found, x = self._search(query, 0), Algebraic.of(middle)
        if found.is_on_column:
            x = Algebraic.of(between(x, self._column_x(found.column + 1)))
        over = self._kernel.next_above(found.column, edge)
        return Point(x, Algebraic.of(between(self._height(edge, x), self._height(over, x))))

    def _column_x(self, column: int) -> Real:
        return self._planar.noding.point(self._kernel.first_vertex(column)).x

    def _height(self, edge: int, x: Real) -> Real:
        """Strictly between its ends."""
        planar = self._planar
        if edge >= planar.edge_count:
            return PLUS_INFINITY if planar.face[2 * edge] < 0 else MINUS_INFINITY
        return planar.catalogue.arc(planar.arc[edge]).height(x)
