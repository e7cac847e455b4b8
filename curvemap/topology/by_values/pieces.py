"""Exact pieces that take their critical points from a Bézout pencil, and so need no resultant.

They are cut into arcs as soon as they are made, so only making one raises `Undecided`.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple, cast

from flint import fmpq_mpoly

from ...algebra.balls import doubling, precision
from ...algebra.bivariate import Bivariate, divided_difference_rows
from ...algebra.quotients import Quotient
from ...algebra.reals import Algebraic, Real, Root, identify, real_roots
from ...algebra.resultants import Elimination
from ...algebra.systems import Euclid, System
from ...caching import cached_property
from ...curves.base import Curve
from ...curves.implicit import Implicit
from ...curves.protocol import equation_of, spans_of
from ...curves.spans.base import Span
from ...curves.spans.implicit import ImplicitSpan
from ...curves.spans.parametric import ParametricSpan
from ..pieces.implicit import ImplicitArc, ImplicitPiece
from ..pieces.parametric import ParametricPiece
from ..points import AlgebraicPoint
from ..protocol import Hit, Meeting, MonotoneArc, Piece
from .eigenvalues import Eigenvalue, Eigenvalues, RealEigenvalue, values_agree
from .pencils import Pencil, Undecided


class Decided(NamedTuple):
    """A curve of one span, and the piece that the pencil has made of that."""

    curve: Curve
    span: Span
    piece: Piece


def by_pencil(curve: Curve) -> Decided:
    """For an equation or a whole parametric curve. Raises `Undecided` to hand over.

    The result's curve is the same object, unless that is not one span of the piece's own kind.
    """
    spans = spans_of(curve)
    span = spans[0] if len(spans) == 1 else None
    if isinstance(span, ParametricSpan):
        return Decided(curve, span, _ParametricByPencil(span))
    equation = equation_of(curve)
    if equation is None:
        raise Undecided("a point or a straight line has no pencil")
    if not isinstance(span, ImplicitSpan):
        curve = _Unfactored(equation)
        span = ImplicitSpan(_square_free(equation))
    if span.poly.degree_y < 1 or span.poly.content.degree() > 0:
        raise Undecided("the equation has a factor in x alone")
    return Decided(curve, span, _ImplicitByPencil(span.poly))


class _Unfactored(Implicit):
    """One pencil serves all factors. Its span is not irreducible, so it must meet no other."""

    def _spans(self) -> Iterator[Span]:
        yield ImplicitSpan(_square_free(self.polynomial))


def _square_free(poly: fmpq_mpoly) -> Bivariate:
    factors = (factor for factor, _ in poly.factor_squarefree()[1])
    return Bivariate.from_flint(math.prod(factors, start=poly**0))


class _Minors(Elimination):
    """The nullity of the Bézout matrix at an eigenvalue takes the place of subresultants."""

    def vanishes_at(self, index: int, x: Real) -> bool:
        pencil = Pencil(self.high, self.low)
        if isinstance(x, Eigenvalue):
            bounds = pencil.minor_degree(index), pencil.minor_bits(index)
            return x.annuls(lambda ball: pencil.minor(ball, index), *bounds)
        if x.rational is not None:
            return pencil.minor(x.rational, index) == 0
        return super().vanishes_at(index, x)


class _PencilSystem(System):
    """Where a leading coefficient vanishes, a multiplicity may exceed the resultant's."""

    deflated = None  # a system in a power of y would take resultants

    def __init__(self, first: Bivariate, second: Bivariate) -> None:
        super().__init__(first, second)
        self._known: dict[Real, int] = {}

    @cached_property
    def eigenvalues(self) -> list[RealEigenvalue]:
        real = Eigenvalues(Pencil(self.first, self.second)).real
        self._known = {root.value: root.multiplicity for root in real}
        return real

    def multiplicity_of(self, x: Real) -> int | None:
        return self._known.get(x)

    @cached_property
    def abscissae(self) -> list[Root]:
        return [Root(cast(Algebraic, root.value), root.multiplicity) for root in self.eigenvalues]

    def with_second(self, second: Bivariate) -> System:
        return _PencilSystem(self.first, second)

    def _eliminate(self, first: Bivariate, second: Bivariate) -> Elimination:
        return _Minors(first, second)


class _UnboundedArc(ImplicitArc):
    def range_of_y(self) -> tuple[float, float]:
        return -math.inf, math.inf  # finding where it turns would take a resultant


class _ImplicitByPencil(ImplicitPiece):
    """The paper's section 5. Its columns are at the eigenvalues, in any position."""

    def __init__(self, poly: Bivariate) -> None:
        super().__init__(poly)
        self.critical = _PencilSystem(poly, poly.dy)
        self._decompose()

    def _begin(self, arcs: list[MonotoneArc], start: AlgebraicPoint) -> int:
        arcs.append(_UnboundedArc(self, len(arcs), start))
        return len(arcs) - 1


class _Visit(NamedTuple):
    t: Real
    point: AlgebraicPoint


class _ParametricByPencil(ParametricPiece):
    """The paper's section 6. The eigenvalues are the parameters whose points have another."""

    def __init__(self, span: ParametricSpan) -> None:
        super().__init__(span)
        if not (self.x.degree and self.y.degree):
            raise Undecided("a straight line has no pencil")
        self._system = _PencilSystem(*map(_divided_difference, (self.x, self.y)))
        # A pencil that is not singular shows that the parametrization is proper.
        roots = [r for r in self._system.eigenvalues if not r.value.is_root_of(span.polys[2])]
        visits = [
            _Visit(t, point)
            for arc in self.arcs
            for t, point in zip(arc.parameters, (arc.start, arc.end))
        ]
        loops: list[tuple[Hit, Hit]] = []
        for times in self._multiple_points(roots):
            hits = [hit for t in times if (hit := self._hit(t, False))]
            loops += combinations(hits, 2)
            visits.append(_Visit(times[0], hits[0].point))
        _share_abscissae(self.x, visits)
        for one, other in loops:
            other.point.x, other.point.y = one.point.x, one.point.y
        self._loops = [Meeting(one.point, one.arc, other.arc, False) for one, other in loops]

    def _is_critical(self, t: Real) -> bool:
        """A proper parametrization pauses in x only at a vertical tangent or a singular point."""
        return True

    def _multiple_points(self, roots: list[RealEigenvalue]) -> Iterator[list[Real]]:
        """The parameters of each point that has several real ones. Rational ones come first."""
        while roots:
            first, *roots = roots
            partners = self._partners(first.value, roots)
            roots = [root for root in roots if root not in partners]
            times = [self._as_cut(root.value) for root in (first, *partners)]
            leads = (poly.rows[-1] for poly in (self._system.first, self._system.second))
            if all(map(first.value.is_root_of, leads)):
                times.insert(0, self._low)  # it is the point that the curve tends to
            if len(times) > 1:
                yield sorted(times, key=lambda t: not t.infinite and t.rational is None)

    def _partners(self, t: Real, candidates: list[RealEigenvalue]) -> list[RealEigenvalue]:
        """Those that give the same point as t: the roots of a gcd, whose degree is the nullity.

        Each of its roots is an eigenvalue. So where it is small enough to have a root within a
        candidate's clearance, that root is the candidate.
        """
        euclid = Euclid(self._system, t)
        for bits in doubling(128):
            with precision(2 * bits):
                chain = euclid.remainders(bits)
                if chain is None:
                    continue
                gcd, degree = chain[-1], chain[-1].degree()
                sizes = [(c, abs(gcd(c.value.ball(bits // 4)) / gcd[degree])) for c in candidates]
                possible = [(root, size) for root, size in sizes if not size > 0]
                if all(size < root.clearance**degree for root, size in possible):
                    return [root for root, _ in possible]
        raise AssertionError

    def _as_cut(self, t: Real) -> Real:
        """Where x turns, t has a short polynomial, by which it compares with the arcs' ends."""
        pace = self.x.derivative().top
        if not t.is_root_of(pace):
            return t
        stops = [root.value for root in real_roots(pace)]
        return stops[identify(t, stops)]


def _divided_difference(function: Quotient) -> Bivariate:
    return Bivariate(divided_difference_rows(function.top, function.bottom, function.degree))


def _in_line(function: Quotient, known: _Visit, visit: _Visit) -> bool:
    x, other = known.point.x, visit.point.x
    if x is other or known.t is visit.t:
        return True
    if x.rational is not None:
        return other.equals(x.rational)
    return values_agree(function, (known.t, visit.t), (x, other))


def _share_abscissae(function: Quotient, visits: list[_Visit]) -> None:
    """Gives the points on one vertical line one number for x, so no resultant need compare them."""
    distinct: list[_Visit] = []
    finite = (visit for visit in visits if not visit.point.x.infinite)
    for visit in sorted(finite, key=lambda visit: visit.point.x.rational is None):
        twin = next((known for known in distinct if _in_line(function, known, visit)), None)
        if twin is None:
            distinct.append(visit)
        else:
            visit.point.x = twin.point.x
