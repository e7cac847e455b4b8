"""Exact point location, for many points at once.

The kernel finds each point's column and the edge above it, and asks the exact tier wherever its
balls do not tell. A point on an edge or a vertex is therefore reported as such.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._kernel import Locator as KernelLocator
from ...algebra.balls import to_double, to_fmpq, to_fraction
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, between
from ...arrays import Floats, Ints
from ...parsing.numbers import exact
from ...topology.points import AlgebraicPoint
from ..dcel.dcel import Dcel
from ..dcel.lineage import EDGE, VERTEX
from ..noding.oracle import Oracle

# A number that is too long for the kernel, which then knows only a ball round the nearest double.
# So it can stand for any real number.
_DECLINED = 1 << 4096


class Queries(NamedTuple):
    """Points, by their nearest doubles in rows of x, y."""

    doubles: Floats
    # Their x, y, x, y and so on; None if each double stands for its shortest decimal.
    exact: Sequence[Fraction | int | Real] | None

    def point(self, row: int) -> AlgebraicPoint:
        given = self.exact[2 * row : 2 * row + 2] if self.exact else self.doubles[row].tolist()
        x, y = (c if isinstance(c, Real) else Algebraic.of(to_fmpq(exact(c))) for c in given)
        return AlgebraicPoint(x, y)

    @property
    def for_kernel(self) -> tuple[Floats, list[Fraction | int] | None]:
        if self.exact is None:
            return self.doubles, None
        return self.doubles, [_DECLINED if isinstance(c, Real) else c for c in self.exact]


class _Sighting(NamedTuple):
    """What a vertical search from one point finds."""

    column: int  # the last that is not to the right of the point
    is_on_column: bool
    vertex: int  # if it is: the last that is not after the point
    is_vertex: bool
    edge: int  # the first sloped one that way, past any that holds the point


class Locator:
    """Cells are given by dimension and index; vertices by the map's own numbers."""

    def __init__(self, dcel: Dcel) -> None:
        self._dcel = dcel
        self._kernel = KernelLocator(dcel.kernel)

    def _oracle(self, queries: Queries) -> Oracle:
        return self._dcel.noding.oracle(cache(queries.point))

    def locate(self, queries: Queries) -> tuple[Ints, Ints]:
        dimension, index = self._kernel.locate(*queries.for_kernel, self._oracle(queries))
        # The kernel's are of C's long long, which numpy prints as a type of its own.
        return dimension.view(np.int64), index.view(np.int64)

    def _search(self, query: Queries, way: int) -> _Sighting:
        """With a `way` of 0 it finds no edge."""
        return _Sighting(*self._kernel.search(*query.for_kernel, way, self._oracle(query)))

    def shoot(self, query: Queries, way: int) -> tuple[int, int] | None:
        """The first vertex or edge straight up (1) or down (-1) from a point's cell."""
        dcel, column = self._dcel, self._dcel.noding.column
        strip, is_on_column, under, is_vertex, edge = self._search(query, way)
        if is_on_column:
            vertex = under + 1 if way > 0 else under - is_vertex
            upright = self._kernel.rising_edge(min(under, vertex)) if is_vertex else -1
            if upright >= 0:
                return EDGE, upright
            passed = (dcel.below if way > 0 else dcel.above)[vertex]
            crosses = column[dcel.start[edge]] < strip and edge < dcel.edge_count
            hidden = crosses and (dcel.levels[passed] - dcel.levels[edge]) * way >= 0
            if column[vertex] == strip and not hidden:
                return (VERTEX, vertex) if dcel.noding.finite[vertex] else None
        return (EDGE, edge) if edge < dcel.edge_count else None

    def interior_point(self, face: int) -> AlgebraicPoint:
        """A short rational point above the middle of the face's first edge."""
        dcel = self._dcel
        edge = int(self._dcel.first_edge[face])
        first, last = dcel.noding.column[[dcel.start[edge], dcel.end[edge]]].tolist()
        middle = between(self._column_x(first), self._column_x(last))
        query = Queries(np.array([[to_double(middle), 0.0]]), [to_fraction(middle), 0])
        sighting = self._search(query, 0)
        x = Algebraic.of(middle)
        if sighting.is_on_column:
            x = Algebraic.of(between(x, self._column_x(sighting.column + 1)))
        over = self._kernel.next_above(sighting.column, edge)
        return AlgebraicPoint(
            x, Algebraic.of(between(self._height(edge, x), self._height(over, x)))
        )

    def _column_x(self, column: int) -> Real:
        return self._dcel.noding.point(self._kernel.first_vertex(column)).x

    def _height(self, edge: int, x: Real) -> Real:
        """Strictly between its ends."""
        dcel = self._dcel
        if edge >= dcel.edge_count:
            return PLUS_INFINITY if dcel.face[2 * edge] < 0 else MINUS_INFINITY
        return dcel.catalogue.arc(dcel.arc[edge]).height(x)
