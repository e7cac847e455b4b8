"""The whole zero set of an irreducible polynomial, decomposed in the user's own coordinates.

Between two roots of the discriminant the branches are analytic and keep their order. Arcs run
through such a column unless they meet a critical point or leave for infinity there.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from ..algebra.bivariate import Bivariate
from ..algebra.fibres import Fibre, note_solution
from ..algebra.reals import (
    MINUS_INFINITY,
    PLUS_INFINITY,
    Algebraic,
    Real,
    between,
    identify,
    infinity,
    position,
    simple_roots,
)
from ..algebra.systems import System
from ..caching import cached_property
from ..errors import InvariantError
from .columns import Column
from .ellipses import HalfEllipse
from .pieces import FAR_LEFT, FAR_RIGHT, Hit, MonotoneArc, Piece, Point
from .series import Quadrature, Singularities

_REMEMBERED_FIBRES = 4096


class Section(NamedTuple):
    """The curve above one x: its points from bottom to top, and an arc through each."""

    fibre: Fibre
    arcs: list[int]
    points: list[Point] | None  # in a column, where arcs end


class ZerosArc(MonotoneArc):
    sloped = True
    straight = False
    piece: "ZerosPiece"

    def __init__(self, piece: "ZerosPiece", index: int, start: Point) -> None:
        super().__init__(piece, start, FAR_RIGHT)
        self.index = index
        self.upper = index == 1

    def slope(self, end: Point) -> Real:
        # The only drawn curves of this kind are whole ellipses, whose arcs end upright.
        return infinity(1 if (end is self.start) == self.upper else -1)

    def height(self, x: Real) -> Real:
        section = self.piece.section(x)
        return section.fibre.roots[section.arcs.index(self.index)]

    @cached_property
    def _quadrature(self) -> HalfEllipse | Quadrature:
        ellipse = HalfEllipse.of(self.piece.equation, self.upper)
        return ellipse or Quadrature(self, self.piece.singularities)

    def area_under(self, a: Point, b: Point, bits: int) -> arb:
        return self._quadrature.area_under(a, b, bits)

    def length(self, a: Point, b: Point, bits: int) -> arb:
        return self._quadrature.length(a, b, bits)


class Decomposition(NamedTuple):
    arcs: list[MonotoneArc]
    abscissae: list[Algebraic]  # of the columns
    columns: list[Section]
    strips: list[list[int]]  # the arcs before, between and after the columns, bottom to top


class ZerosPiece(Piece):
    """The polynomial must involve y."""

    precedence = 3

    def __init__(self, poly: Bivariate) -> None:
        self.critical = System(poly, poly.dy)
        self._decomposition: Decomposition | None = None
        self._sections: dict[object, Section] = {}

    @property
    def equation(self) -> Bivariate:
        return self.critical.first

    @property
    def arcs(self) -> Sequence[MonotoneArc]:
        return self.decomposition.arcs

    @cached_property
    def singularities(self) -> Singularities:
        poly = self.equation
        return Singularities(poly, self.critical.elimination(poly, poly.dy).resultant)

    @property
    def is_decomposed(self) -> bool:
        return self._decomposition is not None

    @property
    def decomposition(self) -> Decomposition:
        return self._decomposition or self.decompose()

    def decompose(self) -> Decomposition:
        roots = self.critical.abscissae
        xs = [root.value for root in roots]
        probes = [between(a, b) for a, b in pairwise([MINUS_INFINITY, *xs, PLUS_INFINITY])]
        counts = [len(simple_roots(self.equation.at_x(probe))) for probe in probes]
        found = Decomposition([], xs, [], [])
        found.strips.append([self._begin(found.arcs, FAR_LEFT) for _ in range(counts[0])])
        for root, sides, branches in zip(roots, pairwise(probes), pairwise(counts)):
            self._cross(found, Column(self.critical, root, sides, branches))
            if len(found.strips[-1]) != branches[1]:
                raise InvariantError(f"branches are lost at x = {float(root.value)}")
        self._decomposition = found
        return found

    def _begin(self, arcs: list[MonotoneArc], start: Point) -> int:
        arcs.append(ZerosArc(self, len(arcs), start))
        return len(arcs) - 1

    def _cross(self, found: Decomposition, column: Column) -> None:
        arcs, incoming = found.arcs, iter(found.strips[-1])
        outgoing: list[int] = []
        holders = []
        for point, left, right in zip(column.points, column.left, column.right):
            ending = [next(incoming) for _ in range(left)]
            starting = ending
            if point.multiplicity > 1 or not point.finite:
                for index in ending:
                    arcs[index].end = point
                starting = [self._begin(arcs, point) for _ in range(right)]
            outgoing += starting
            if point.finite:
                if not (ending or starting):
                    arcs.append(MonotoneArc(self, point, point))
                holders.append([*ending, *starting, len(arcs) - 1][0])
        found.columns.append(Section(column.fibre, holders, column.points[1:-1]))
        found.strips.append(outgoing)

    def section(self, x: Real) -> Section:
        value = x.rational
        key = x if value is None else (int(value.p), int(value.q))
        section = self._sections.get(key)
        if section is None:
            found = self.decomposition
            index, on_column = position(x, found.abscissae)
            if on_column:
                return found.columns[index]
            arcs = found.strips[index]
            if len(self._sections) >= _REMEMBERED_FIBRES:
                self._sections.clear()
            section = self._sections[key] = Section(Fibre(self.critical, x, len(arcs)), arcs, None)
        return section

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        if not equation.rows or equation.key == self.equation.key:
            return None
        if not self.arcs:
            return []
        system = System(self.equation, equation)
        found = []
        for x, multiplicity in system.abscissae:
            fibre, arcs, points = self.section(x)
            for index in fibre.common_roots(system, x):
                point = points[index] if points else Point(x, fibre.roots[index])
                note_solution(point.y, system)
                found.append(Hit(point, arcs[index], multiplicity == 1))
        return found

    def locate(self, point: Point) -> int:
        section = self.section(point.x)
        return section.arcs[identify(point.y, section.fibre.roots)]
