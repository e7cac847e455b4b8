"""Cuts each side of an offset, by its parameter, into runs on which a coordinate is monotone."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from ...algebra.balls import Enclosure, doubling
from ...algebra.bivariate import Bivariate
from ...algebra.quotients import Quotient, of_reciprocal, sign_at
from ...algebra.reals import (
    ORDER_KEY,
    ZERO,
    Algebraic,
    Real,
    around,
    between,
    compare,
    identify,
    real_roots,
    roots_between,
)
from ...algebra.surds import Surd, jet
from ...curves.normals import SIDES, Normals
from ...curves.spans.parametric import ParametricSpan
from ..accuracy import Accuracy
from ..points import AlgebraicPoint
from .integrals import Chart, Limit, OnBalls, integral, limit_at

Integrand = Callable[[Sequence[Surd], Sequence[fmpq_poly]], OnBalls]  # coordinates, tangent


def area_element(coordinates: Sequence[Surd], _: Sequence[fmpq_poly]) -> OnBalls:
    x, y = coordinates
    return lambda t, analytic: y.motion(t, analytic)[0] * x.motion(t, analytic)[1]


def length_element(coordinates: Sequence[Surd], tangent: Sequence[fmpq_poly]) -> OnBalls:
    """Signed along the tangent, so that it stays analytic at a cusp."""

    def speed(t: acb, analytic: bool) -> acb:
        (u, _), (v, _) = (jet(part, t) for part in tangent)
        across, up = (axis.motion(t, analytic)[1] for axis in coordinates)
        return (across * u + up * v) / (u * u + v * v).sqrt(analytic=analytic)

    return speed


class Run(NamedTuple):
    """An analytic part of one side. `extent` and `parameters` go by the rising coordinate."""

    normals: Normals
    side: int
    coordinates: list[Surd]
    extent: tuple[Real, Real]
    parameters: tuple[Real, Real]
    inside: fmpq  # a parameter

    def _roots(self, poly: fmpz_poly) -> list[Real]:
        return roots_between(poly, *sorted(self.parameters, key=ORDER_KEY))

    def _time(self, value: fmpq) -> Real:
        """The parameter at an x strictly inside the extent."""
        x = self.coordinates[0]
        times = self._roots(x.levels().at_x(value))
        # The other roots are where the other side has this x.
        return times[identify(Algebraic.of(value), [x.at(t) for t in times])]

    def height(self, value: fmpq) -> Real:
        return self.coordinates[1].at(self._time(value))

    def _limit(self, x: Real, scale: int) -> Limit:
        """The parameter at an x of the extent, where lengths are about 2**scale."""
        for end, t in zip(self.extent, self.parameters):
            if compare(x, end) == 0:
                return limit_at(t)

        def enclosure(places: int) -> Enclosure:
            for working in doubling(places):
                sides = around(x, working - scale)
                low, high = map(Algebraic.of, sides)
                if compare(self.extent[0], low) < 0 < compare(self.extent[1], high):
                    times = [t for side in sides for t in around(self._time(side), places)]
                    return min(times), max(times)
            raise AssertionError

        return enclosure

    def integral(
        self,
        integrand: Integrand,
        between_x: tuple[Real, Real],
        origin: Sequence[fmpq],
        accuracy: Accuracy,
        dimension: int,
    ) -> arb:
        """Between two x of the extent, with coordinates measured from `origin`."""

        def element(chart: Chart) -> OnBalls:
            half = self.normals.radicand.degree() // 2
            radicand = chart.form(self.normals.radicand, 2 * half)
            coordinates = [
                Surd(chart.quotient(axis.base, zero), chart.rational_form(axis.top, half), radicand)
                for axis, zero in zip(self.coordinates, origin)
            ]
            tangent = [chart.rational_form(part, half) for part in self.normals.tangent]
            return integrand(coordinates, tangent)

        start, stop = (self._limit(x, accuracy.scale) for x in between_x)
        path = self.normals.span.path
        goal = accuracy.goal(dimension)
        return integral(element, path, (start, stop), goal, accuracy.bits)

    def slope(self, end: int) -> Real:
        across, up = self.normals.tangent
        rate = Quotient(up.numer() * across.denom(), across.numer() * up.denom())
        return rate.limit(self.parameters[end], self.inside) if up else ZERO

    def level_points(self) -> Iterator[AlgebraicPoint]:
        """Those with a horizontal tangent, and its ends, where it may go on smoothly."""
        up = self.normals.tangent[1].numer()
        for t in [*(self._roots(up) if up else []), *self.parameters]:
            if t.infinite or t.is_root_of(up):
                x, y = (axis.limit(t, self.inside) for axis in self.coordinates)
                point = AlgebraicPoint(x, y)
                if point.finite:
                    yield point


def runs_of(normals: Normals, axis: int) -> list[Run]:
    """The coordinate on this axis must not be constant."""
    (u, v), weight, (low, high) = normals.direction, normals.weight, normals.span.path.limits
    # A side moves along the direction, times pace / weight^2 + side * bend / radicand^(3/2).
    bend = (u * v.derivative() - u.derivative() * v) * weight**2 * normals.distance.p
    pace = normals.pace * normals.distance.q
    turning = normals.tangent[axis].numer() * weight
    shared = roots_between(turning, low, high)
    halts = [
        (t, -sign_at(pace, t) * sign_at(bend, t))
        for t in roots_between(pace**2 * normals.radicand**3 - bend**2, low, high)
        if not t.is_root_of(turning)
    ]
    runs = []
    for side in SIDES:
        inner = shared + [t for t, where in halts if where != -side]
        coordinates = normals.coordinates(side)
        leading = coordinates[axis]
        before = None
        for start, stop in pairwise([low, *sorted(inner, key=ORDER_KEY), high]):
            inside = between(start, stop)
            first = leading.limit(start, inside) if before is None or before.infinite else before
            before = leading.limit(stop, inside)
            extent, times = (first, before), (start, stop)
            if compare(*extent, distinct=True) > 0:
                extent, times = extent[::-1], times[::-1]
            runs.append(Run(normals, side, coordinates, extent, times, inside))
    return runs


def order_of(normals: Normals, equation: Bivariate, point: AlgebraicPoint) -> int:
    """How many times an equation vanishes at the parameters that give this point."""
    total = _finite_order(normals, equation, point)
    path = normals.span.path
    if path.finite_range is None:  # as on a whole ellipse, infinity may give a finite point
        x, y, weight = (tuple(map(int, of_reciprocal(p, path.degree).coeffs())) for p in path.polys)
        far_end = ParametricSpan(x, y, weight, Fraction(0), Fraction(0))
        far = Normals(far_end, normals.span.distance, normals.span.affine)
        total += _finite_order(far, equation, point)
    return total


def _finite_order(normals: Normals, equation: Bivariate, point: AlgebraicPoint) -> int:
    a, b = normals.along(equation)
    shared = a.gcd(b)
    low, high = normals.span.path.limits
    a, b = a // shared, b // shared
    both = [(t, count, 0) for t, count in real_roots(shared.numer())]
    one = [
        (t, count, -sign_at(a.numer(), t) * sign_at(b.numer(), t))
        for t, count in real_roots((a * a - b * b * fmpq_poly(normals.radicand)).numer())
    ]
    total = 0
    for t, count, where in both + one:
        if compare(low, t) <= 0 <= compare(high, t) and not t.is_root_of(normals.weight):
            for x, y in (normals.coordinates(side) for side in SIDES if where != -side):
                total += count * AlgebraicPoint(x.at(t), y.at(t)).coincides(point)
    return total
