"""The whole zero set of an irreducible polynomial, decomposed in the user's own coordinates.

Between two roots of the discriminant the branches are analytic and keep their order. Arcs run
through such a column unless they meet a critical point or leave for infinity there.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from ...algebra.bivariate import Bivariate
from ...algebra.fibres import Fibre, note_solution
from ...algebra.limits import walls_between
from ...algebra.reals import (
    Algebraic,
    Real,
    between,
    compare,
    identify,
    infinity,
    position,
    simple_roots,
)
from ...algebra.systems import System
from ...caching import cached_property
from ...errors import InvariantError
from ..chords import UprightArc
from ..implicit.columns import Column
from ..implicit.ellipses import HalfEllipse
from ..implicit.series import Quadrature, Singularities
from ..points import FAR_LEFT, FAR_RIGHT, AlgebraicPoint
from ..protocol import Hit, MonotoneArc, Piece

_REMEMBERED_FIBRES = 4096


class Section(NamedTuple):
    """The curve above one x: its points from bottom to top, and an arc through each."""

    fibre: Fibre
    arcs: list[int]
    points: list[AlgebraicPoint] | None  # in a column, where arcs end


class ImplicitArc(MonotoneArc):
    piece: "ImplicitPiece"

    def __init__(self, piece: "ImplicitPiece", index: int, start: AlgebraicPoint) -> None:
        super().__init__(piece, start, FAR_RIGHT)
        self.index = index
        self.upper = index == 1  # an ellipse has two arcs, and the lower is first

    def slope(self, end: AlgebraicPoint) -> Real | None:
        """An arc ends only at a singular point, or where its tangent is upright."""
        if end.singular:
            return None
        # As far as the nearest station, y is monotone, so one height says which way it leaves.
        stations = self.stations(self.start, self.end)
        is_start = end is self.start
        left, right = stations[:2] if is_start else stations[-2:]
        is_lowest = compare(end.y, self.height(Algebraic.of(between(left.x, right.x)))) < 0
        return infinity(1 if is_lowest == is_start else -1)

    def range_of_y(self) -> tuple[float, float]:
        # Past a conic, finding where an equation turns would cost as much as its whole analysis.
        if self.piece.equation.degree > 2 or not (self.start.finite and self.end.finite):
            return -math.inf, math.inf
        # It is half of an ellipse, whose heights are those at which it has a real x.
        constant, linear, square = self.piece.equation.transposed.rows
        bottom, top = simple_roots(linear * linear - 4 * square * constant)
        return bottom.doubles()[0], top.doubles()[1]

    def height(self, x: Real) -> Real:
        section = self.piece.section(x)
        return section.fibre.roots[section.arcs.index(self.index)]

    @cached_property
    def _quadrature(self) -> HalfEllipse | Quadrature:
        ellipse = HalfEllipse.of(self.piece.equation, self.upper)
        return ellipse or Quadrature(self, self.piece.singularities)

    def area_under(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        return self._quadrature.area_under(a, b, bits)

    def length(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        return self._quadrature.length(a, b, bits)


class Decomposition(NamedTuple):
    """The cylindrical decomposition: columns at the discriminant's roots, and strips between."""

    arcs: list[MonotoneArc]
    abscissae: list[Algebraic]  # of the columns
    columns: list[Section]
    strips: list[list[int]]  # the arcs before, between and after the columns, bottom to top


class ImplicitPiece(Piece):
    """The polynomial must involve y."""

    integrates_by_series = True

    def __init__(self, poly: Bivariate) -> None:
        if poly.degree_y < 1:
            raise InvariantError("an implicit piece needs an equation that has y in it")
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
    def is_costly_to_cut(self) -> bool:
        return self._decomposition is None

    @cached_property
    def level_points(self) -> list[Hit]:
        return self.hits(self.equation.dx) or []  # they come from left to right

    @property
    def decomposition(self) -> Decomposition:
        return self._decomposition or self._decompose()

    def _decompose(self) -> Decomposition:
        if self.equation.content.degree() > 0:
            raise InvariantError("an implicit piece's equation has a factor in x alone")
        roots = self.critical.abscissae
        xs = [root.value for root in roots]
        probes = walls_between(xs)
        counts = [len(simple_roots(self.equation.at_x(probe))) for probe in probes]
        decomposition = Decomposition([], xs, [], [])
        decomposition.strips.append(
            [self._begin(decomposition.arcs, FAR_LEFT) for _ in range(counts[0])]
        )
        for root, sides, branches in zip(roots, pairwise(probes), pairwise(counts)):
            self._cross(decomposition, Column(self.critical, root, sides, branches))
            if len(decomposition.strips[-1]) != branches[1]:
                raise InvariantError(f"branches are lost at x = {float(root.value)}")
        self._decomposition = decomposition
        return decomposition

    def _begin(self, arcs: list[MonotoneArc], start: AlgebraicPoint) -> int:
        arcs.append(ImplicitArc(self, len(arcs), start))
        return len(arcs) - 1

    def _cross(self, decomposition: Decomposition, column: Column) -> None:
        """Takes the arcs of the latest strip through a column, where arcs end and begin."""
        arcs = decomposition.arcs
        incoming = iter(decomposition.strips[-1])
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
                    arcs.append(UprightArc(self, point, point))
                holders.append((ending or starting or [len(arcs) - 1])[0])
        decomposition.columns.append(Section(column.fibre, holders, column.points[1:-1]))
        decomposition.strips.append(outgoing)

    def section(self, x: Real) -> Section:
        """The curve above any finite x."""
        value = x.rational
        key = x if value is None else (int(value.p), int(value.q))
        section = self._sections.get(key)
        if section is None:
            decomposition = self.decomposition
            index, on_column = position(x, decomposition.abscissae)
            if on_column:
                return decomposition.columns[index]
            arcs = decomposition.strips[index]
            if len(self._sections) >= _REMEMBERED_FIBRES:
                self._sections.clear()
            section = self._sections[key] = Section(Fibre(self.critical, x, len(arcs)), arcs, None)
        return section

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        """Above each root of the resultant, a gcd tells which points are solutions."""
        if not equation.rows or equation.key == self.equation.key:
            return None
        if not self.arcs:
            return []
        system = System(self.equation, equation)
        is_derivative = equation is self.equation.dx or equation is self.equation.dy
        hits = []
        for x, multiplicity in system.abscissae:
            fibre, arcs, points = self.section(x)
            # A singular point is known to solve both derivatives.
            known = [k for k, p in enumerate(points or []) if p.singular and is_derivative]
            for index in fibre.common_roots(system, x, known):
                point = points[index] if points else AlgebraicPoint(x, fibre.roots[index])
                note_solution(point.y, system)
                hits.append(Hit(point, arcs[index], multiplicity == 1))
        return hits

    def locate(self, point: AlgebraicPoint) -> int:
        section = self.section(point.x)
        return section.arcs[identify(point.y, section.fibre.roots)]
