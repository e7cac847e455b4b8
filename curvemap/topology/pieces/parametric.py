"""The piece of a parametric span: the image of the real parameters only, with its limit points.

All is worked out in the parameter, so no further point of the curve's equation can appear.
"""

from functools import partial
from itertools import chain, pairwise, product
from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from ...algebra.balls import doubling, power_of_two, sign
from ...algebra.bivariate import Bivariate, divided_difference_rows
from ...algebra.fibres import Fibre
from ...algebra.implicitization import is_surely_proper, lazy_equation
from ...algebra.quotients import Inverse, Quotient
from ...algebra.reals import (
    ORDER_KEY,
    PLUS_INFINITY,
    ZERO,
    Algebraic,
    Real,
    Root,
    between,
    compare,
    identify,
    merged,
    position,
    real_roots,
)
from ...algebra.refinement import value_at
from ...algebra.resultants import Elimination
from ...algebra.systems import System
from ...caching import cached_property
from ...curves.algebraic_numbers import real_of
from ...curves.spans.parametric import ParametricSpan
from ..branches import Branch
from ..chords import area_under_chord, chord_length, width
from ..points import FAR_LEFT, FAR_RIGHT, AlgebraicPoint
from ..protocol import Contact, Hit, Meeting, MonotoneArc, Piece, Precedence
from .bends import Motion
from .crossings import BentPath, PathBend, meetings_of
from .harmonics import Harmonics
from .integrals import Limit, area_element, integral, length_element, limit_at
from .mirrors import MirroredPoints

# From this degree on, searches by the parameter are quicker than elimination and isolation.
_HIGH_DEGREE = 9


class _BracketedInverse(Inverse):
    """It isolates no roots, which is slow at a high degree: a change of sign shows the only one."""

    def __init__(self, function: Quotient, cuts: tuple[Real, Real], values: tuple[Real, Real]):
        super().__init__(function, *cuts)
        self._values = values  # the least and the greatest

    def solve(self, value: fmpq) -> Algebraic | None:
        if position(Algebraic.of(value), self._values) != (1, False):
            return None
        level = self.function.level(value)
        poly = level // level.gcd(level.derivative())
        for bits in doubling(8):
            low, high = (
                t.infinite * power_of_two(bits)
                if t.infinite
                else t.rounded(bits) + inward * power_of_two(-bits)
                for t, inward in ((self._low, 1), (self._high, -1))
            )
            if low < high and value_at(poly, low, 1) * value_at(poly, high, 1) < 0:
                return Algebraic(poly, (low, high))
        raise AssertionError


class ParametricArc(MonotoneArc):
    """`cuts` are its least and greatest parameter, and `parameters` those of `start` and `end`."""

    piece: "ParametricPiece"

    def __init__(
        self,
        piece: "ParametricPiece",
        ends: tuple[AlgebraicPoint, AlgebraicPoint],
        cuts: tuple[Real, Real],
        forward: bool,
    ) -> None:
        super().__init__(piece, *(ends if forward else ends[::-1]))
        self._forward, self.cuts = forward, cuts
        self.parameters = cuts if forward else cuts[::-1]
        self.sloped = piece.x.degree > 0
        self.straight = piece.x.degree == 0 or piece.y.degree == 0
        self._inverse = Inverse(piece.leading, *cuts)
        if piece.span.degree >= _HIGH_DEGREE and self.sloped:
            self._inverse = _BracketedInverse(piece.leading, cuts, (self.start.x, self.end.x))

    @property
    def forward(self) -> bool:
        return self._forward

    def height(self, x: Real) -> Real:
        return self.piece.y.at(self._inverse.at(x))

    def holds(self, point: AlgebraicPoint) -> bool:
        """For a point of its support."""
        if any(point.coincides(end) for end in (self.start, self.end) if end.finite):
            return True
        if not self.sloped:
            return compare(self.start.y, point.y) < 0 < compare(self.end.y, point.y)
        if not self.spans(point.x):
            return False
        height = self.height(point.x)
        if self.piece.span.degree >= _HIGH_DEGREE:
            return compare(height, point.y) == 0
        # Both are among the support's few heights there, so no costly equality need be proved.
        roots = Fibre(self.piece.critical_system, point.x).roots
        return identify(height, roots) == identify(point.y, roots)

    def slope(self, end: AlgebraicPoint) -> Real:
        if not self.sloped:
            return PLUS_INFINITY
        across, up = self.piece.x.derivative(), self.piece.y.derivative()
        t = self.parameters[end is not self.start]
        rate = Quotient(up.top * across.bottom, up.bottom * across.top)
        return rate.limit(t, between(*self.cuts)) if rate.top else ZERO

    def parameters_at(self, a: AlgebraicPoint, b: AlgebraicPoint) -> tuple[Real, Real]:
        return self._parameter(a), self._parameter(b)

    def branch_at(self, point: AlgebraicPoint) -> Branch:
        return Branch.at(self.piece.span, self._parameter(point))

    def _parameter(self, point: AlgebraicPoint) -> Real:
        """Of a point of the arc."""
        value = point.x if self.sloped else point.y
        for end, t in zip((self.start, self.end), self.parameters):
            if compare(value, end.x if self.sloped else end.y) == 0:
                return t
        return self._inverse.at(value)

    @cached_property
    def turns(self) -> list[AlgebraicPoint]:
        low, high = self.cuts
        inner = [t for t in self.piece.level_parameters if compare(low, t) < 0 < compare(high, t)]
        return [self.piece.point(t) for t in (inner if self.forward else inner[::-1])]

    def samples(self, a: AlgebraicPoint, b: AlgebraicPoint, slack: fmpq) -> list[AlgebraicPoint]:
        """Inner points from left to right, with the guarantee of `tracing.trace`."""
        if self.straight:
            return []
        way = 1 if self.forward else -1
        low, high = self.parameters_at(a, b)[::way]
        stops = self.piece.stop_parameters
        (first, is_stop), (last, _) = position(low, stops), position(high, stops)
        return self.piece.motion.samples([low, *stops[first + is_stop : last], high], slack)[::way]

    def area_under(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        if self.straight:
            return area_under_chord(a, b, self.accuracy(a, b, bits))
        accuracy = self.accuracy(a, b, bits)
        if harmonics := self.piece.harmonics:
            return harmonics.area_under(*self.parameters_at(a, b), accuracy.goal(2))
        level = a.y.rounded(-accuracy.scale)
        element = partial(area_element, self.piece.x, self.piece.y, level)
        above = integral(element, self.piece.span, self._limits(a, b), accuracy.goal(2), bits)
        with accuracy.working():
            return above + width(a, b, accuracy) * level

    def length(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        if self.straight:
            return chord_length(a, b, self.accuracy(a, b, bits))
        goal = self.accuracy(a, b, bits).goal(1)
        if harmonics := self.piece.harmonics:
            return harmonics.length(*self.parameters_at(a, b), goal, bits)
        element = partial(length_element, self.piece.x, self.piece.y)
        return integral(element, self.piece.span, self._limits(a, b), goal, bits)

    def _limits(self, a: AlgebraicPoint, b: AlgebraicPoint) -> tuple[Limit, Limit]:
        return limit_at(self._parameter(a)), limit_at(self._parameter(b))


class _Cutting(NamedTuple):
    cuts: list[Real]  # rising; arc k lies between cuts k and k + 1
    points: list[AlgebraicPoint | None]  # None at a pole
    arcs: list[ParametricArc]


class ParametricPiece(Piece):
    """Arcs of one path may overlap or meet each other."""

    precedence = Precedence.PARAMETRIC

    def __init__(self, span: ParametricSpan) -> None:
        self.span = span
        self._low, self._high = span.limits

    @property
    def parametric_span(self) -> ParametricSpan:
        return self.span

    @cached_property
    def _polys(self) -> tuple[fmpz_poly, fmpz_poly, fmpz_poly]:
        return self.span.polys

    @cached_property
    def x(self) -> Quotient:
        return Quotient(self._polys[0], self._polys[2])

    @cached_property
    def y(self) -> Quotient:
        return Quotient(self._polys[1], self._polys[2])

    @property
    def is_sloped(self) -> bool:
        return len(self.span.x) > 1 if self.span.is_polynomial else self.x.degree > 0

    @property
    def leading(self) -> Quotient:
        """The coordinate in which its arcs are monotone."""
        return self.x if self.is_sloped else self.y

    @cached_property
    def equation(self) -> Bivariate:
        return lazy_equation(self.x, self.y, self.span.degree)

    @property
    def arcs(self) -> list[ParametricArc]:
        return self._cutting.arcs

    @cached_property
    def level_parameters(self) -> list[Algebraic]:
        """Where y turns back."""
        if self.x.degree == 0:
            return []
        return [t for t, count in self._roots(self.y.derivative().top) if count % 2]

    def point(self, t: Real) -> AlgebraicPoint:
        if self.span.degree >= _HIGH_DEGREE:
            return self._mirrored.at(t)
        return AlgebraicPoint(self.x.at(t), self.y.at(t))

    @cached_property
    def _mirrored(self) -> MirroredPoints:
        return MirroredPoints((self.x, self.y))

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        poly = equation.along(*self._polys) if equation.rows else fmpz_poly()
        if poly.is_zero():
            return None
        cuts, points, arcs = self._cutting
        hits = [hit for t, count in self._roots(poly) if (hit := self._hit(t, count == 1))]
        for index, arc in ((0, 0), (-1, len(arcs) - 1)):
            limit = points[index]
            if limit is None or not cuts[index].infinite:
                continue
            if equation.at_x(limit.x.interval[0])(limit.y.interval[0]) == 0:
                hits.append(Hit(limit, arc, False))
        return hits

    def locate(self, point: AlgebraicPoint) -> int | None:
        return next((index for index, arc in enumerate(self.arcs) if arc.holds(point)), None)

    def meetings_at(self, hits: list[Hit], equation: Bivariate) -> list[Meeting]:
        """It may pass a point several times, so each of its own hits there is a meeting."""
        return [
            Meeting(hit.point, hit.arc, visit.arc, hit.transversal and visit.transversal)
            for visit in (self.hits(equation) if hits else None) or []
            for hit in hits
            if hit.point.coincides(visit.point)
        ]

    @property
    def may_meet_itself(self) -> bool:
        return self._loops != []

    def shortcut(self, other: Piece) -> Contact | None:
        if not isinstance(other, ParametricPiece):
            return None
        meetings = self._loops if other is self else self._searched(other)
        if meetings is not None:
            return Contact(meetings, [])
        if other.span.degree > self.span.degree:
            return (contact := other._by_one_equation(self)) and contact.swapped()
        return self._by_one_equation(other)

    def _by_one_equation(self, other: "ParametricPiece") -> Contact | None:
        """Its contact with a path of far lower degree, which spares its own equation."""
        is_far_lower = self.span.degree >= 2 * max(_HIGH_DEGREE, other.span.degree)
        hits = self.hits(other.equation) if is_far_lower else None
        if hits is None:
            return None
        pairs = product(hits, enumerate(other.arcs))
        held = ((hit, index) for hit, (index, arc) in pairs if arc.holds(hit.point))
        return Contact([Meeting(hit.point, hit.arc, index, False) for hit, index in held], [])

    def _searched(self, other: "ParametricPiece") -> list[Meeting] | None:
        """Their meetings, if the degree makes it worth finding them without an equation."""
        if max(self.span.degree, other.span.degree) < _HIGH_DEGREE:
            return None
        if self._bent_path is None or other._bent_path is None:
            return None
        return meetings_of(self._bent_path, other._bent_path, _Multiple(self, other))

    @cached_property
    def critical_system(self) -> System:
        return System(self.equation, self.equation.dy)

    @cached_property
    def harmonics(self) -> Harmonics | None:
        return Harmonics.of(self.span)

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.x, self.y)

    @cached_property
    def stop_parameters(self) -> list[Real]:
        """They cut its arcs into bends. Those of the origin are added, since roses meet there."""
        polys = self.y.derivative().top, self.motion.turning, self.x.top.gcd(self.y.top)
        roots = (root.value for poly in polys if poly for root in self._roots(poly))
        pauses = (root.value for root in self._roots(self.x.derivative().top))
        return merged(self._cutting.cuts, chain(pauses, roots))

    @cached_property
    def _bent_path(self) -> BentPath | None:
        """None if it is straight or unbounded."""
        cuts, points, _ = self._cutting
        if not (self.x.degree and self.y.degree and self.motion.turning and all(points)):
            return None
        bends = PathBend.along(
            self.motion, self.stop_parameters, lambda t: position(t, cuts)[0] - 1
        )
        return BentPath(bends, self._mirrored.mirrors)

    @cached_property
    def _loops(self) -> list[Meeting] | None:
        """Where two parameters give one point, if a short way finds that; else None."""
        if len(self.arcs) == 1:
            return []
        if self.span.degree >= _HIGH_DEGREE:
            return self._searched(self)
        if self.span.finite_range is None or not (self.x.degree and self.y.degree):
            return None
        # Its roots include each parameter whose point has another, real or complex.
        resultant = Elimination(_divided_difference(self.x), _divided_difference(self.y)).resultant
        if resultant.is_zero():
            return None
        roots = self._roots(resultant)
        if len(roots) < 2:
            return []
        if resultant.degree() > 2 or self._polys[2].degree() > 0:
            return None
        # With polynomials no root is idle, and a cusp would be a double one: these two are a pair.
        first, second = (self._hit(t, False) for t, _ in roots)
        return [Meeting(first.point, first.arc, second.arc, False)] if first and second else None

    def _hit(self, t: Real, transversal: bool) -> Hit | None:
        """None at a pole."""
        index, on_cut = position(t, self._cutting.cuts)
        point = self._cutting.points[index] if on_cut else self.point(t)
        return None if point is None else Hit(point, max(index - 1, 0), transversal)

    def _roots(self, poly: fmpz_poly) -> list[Root]:
        roots = real_roots(poly, self.span.finite_range)
        if self.span.finite_range is not None and not any(self.span.irrational_ends):
            return roots
        return [
            r for r in roots if compare(self._low, r.value) <= 0 <= compare(self._high, r.value)
        ]

    @cached_property
    def _cutting(self) -> _Cutting:
        """It is cut at its poles, where the leading coordinate turns, and at singular pauses."""
        pace = self.leading.derivative()
        weight = self._polys[2]
        poles = [root.value for root in self._roots(weight)]
        stops = [
            t
            for t, count in self._roots(pace.top)
            if not t.is_root_of(weight) and (count % 2 or self._is_critical(t))
        ]
        inner = [t for t in poles + stops if compare(self._low, t) and compare(self._high, t)]
        joints = [] if self.span.joint is None else [real_of(self.span.joint)]
        cuts = [self._low, *merged(sorted(inner, key=ORDER_KEY), joints), self._high]
        points = [None if t.infinite or t.is_root_of(weight) else self.point(t) for t in cuts]
        arcs = []
        for index, (low, high) in enumerate(pairwise(cuts)):
            inside = between(low, high)
            while pace.top(inside) == 0:
                inside = between(Algebraic.of(inside), high)
            start = points[index] or self._limit(low, inside)
            end = points[index + 1] or self._limit(high, inside)
            points[index : index + 2] = [p if p.finite else None for p in (start, end)]
            arcs.append(ParametricArc(self, (start, end), (low, high), sign(pace(inside)) > 0))
        return _Cutting(cuts, points, arcs)

    def _is_critical(self, t: Real) -> bool:
        """Where x only pauses, the curve may be as plain as a line, if the path is improper."""
        if self.x.degree == 0:
            return False
        return self._is_surely_proper or t.is_root_of(self.equation.dy.along(*self._polys))

    @cached_property
    def _is_surely_proper(self) -> bool:
        return is_surely_proper(self.x, self.y)

    def _limit(self, t: Real, inside: fmpq) -> AlgebraicPoint:
        x = self.x.limit(t, inside) if self.x.degree else self.x.at(ZERO)
        if x.infinite:
            return FAR_LEFT if x.infinite < 0 else FAR_RIGHT
        return AlgebraicPoint(x, self.y.limit(t, inside) if self.y.degree else self.y.at(ZERO))


class _Multiple:
    """A polynomial that is zero at the parameters at which one piece crosses another, or itself."""

    def __init__(self, piece: ParametricPiece, other: ParametricPiece) -> None:
        self._piece, self._other = piece, other

    def __call__(self) -> fmpz_poly:
        return self._poly

    @cached_property
    def _poly(self) -> fmpz_poly:
        equation, polys = self._other.equation, self._piece.span.polys
        return equation.along(*polys) or equation.dy.along(*polys)


def _divided_difference(function: Quotient) -> Bivariate:
    return Bivariate(divided_difference_rows(function.top, function.bottom, function.degree))
