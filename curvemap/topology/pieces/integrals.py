"""Integrals over a range of a curve's parameter, in ball arithmetic.

The range is first mapped to [0, 1] by a Möbius map under which the curve's weight is about the
same at both ends. That undoes weights that only change the parameter, and reaches infinity too.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from ...algebra.balls import Enclosure, ball_over, doubling, power_of_two, precision
from ...algebra.quotients import Quotient
from ...algebra.reals import Real, around
from ...curves.spans.parametric import ParametricSpan

OnBalls = Callable[[acb, bool], acb]  # as `acb.integral` calls it
# The sign of an infinite parameter, or its enclosures: open, and narrower for more bits.
Limit = int | Callable[[int], Enclosure]

_NARROW = 2.0**-60

_Projective = tuple[fmpz, fmpz]  # a numerator, and a denominator that is 0 at infinity


def limit_at(t: Real) -> Limit:
    return t.infinite or partial(around, t)


class Chart(NamedTuple):
    """t = top(s) / bottom(s), one to one for s from 0 to 1, where `bottom` is never negative."""

    top: fmpz_poly
    bottom: fmpz_poly

    @staticmethod
    def balanced(path: ParametricSpan, start: _Projective, stop: _Projective) -> "Chart":
        sizes = [
            sum((c * p**k * q ** (path.degree - k) for k, c in enumerate(path.weight)), fmpz(0))
            for p, q in (start, stop)
        ]
        shift = (sizes[1].bit_length() - sizes[0].bit_length()) // path.degree
        first = [c << max(shift, 0) for c in start]
        last = [c << max(-shift, 0) for c in stop]
        return Chart(*(fmpz_poly([a, b - a]) for a, b in zip(first, last)))

    def share(self, t: fmpq) -> fmpq:
        """The s at which the parameter is t."""
        level = self.top * t.q - self.bottom * t.p
        return fmpq(-level[0], level[1])

    def form(self, poly: fmpz_poly, degree: int) -> fmpz_poly:
        """poly(t) times bottom(s)**degree."""
        total, power = fmpz_poly(), fmpz_poly([1])
        for k in range(degree, -1, -1):
            total = total * self.top + power * poly[k]
            power *= self.bottom
        return total

    def rational_form(self, poly: fmpq_poly, degree: int) -> fmpq_poly:
        return fmpq_poly(self.form(poly.numer(), degree)) / poly.denom()

    def quotient(self, function: Quotient, origin: fmpq) -> Quotient:
        """function(t) - origin. It is taken exactly, so that no digits cancel later."""
        polys = function.level(origin), function.bottom * origin.q
        return Quotient(*(self.form(poly, function.degree) for poly in polys))


def integral(
    element: Callable[[Chart], OnBalls],
    path: ParametricSpan,
    limits: tuple[Limit, Limit],
    goal: fmpq,
    bits: int,
) -> arb:
    """From one limit to a different one, to within about `goal` or 2**-bits of itself.

    `element` gives the integrand as a function of a chart's s.
    """
    if all(isinstance(limit, int) for limit in limits):
        halves = (limits[0], _around_zero), (_around_zero, limits[1])
        first, second = (integral(element, path, half, goal, bits) for half in halves)
        return first + second
    for places in doubling(bits + 32):
        ends = [limit if isinstance(limit, int) else limit(places) for limit in limits]
        way = _direction(*ends)
        if not way:
            continue
        # The chart runs between the enclosures' outer bounds, and each true limit is in a margin.
        start, start_inner = _outer_and_inner(ends[0], way)
        stop, stop_inner = _outer_and_inner(ends[1], -way)
        chart = Chart.balanced(path, start, stop)
        low = fmpq(0) if start_inner is None else chart.share(start_inner)
        high = fmpq(1) if stop_inner is None else chart.share(stop_inner)
        with precision(2 * bits + 32 + places):
            integrand = element(chart)
            margins = _part_of(integrand, fmpq(0), low) + _part_of(integrand, high, fmpq(1))
            if margins.abs_upper() < goal / 256:
                share = arb(power_of_two(-bits))
                inner = acb.integral(integrand, low, high, abs_tol=arb(goal), rel_tol=share)
                return inner.real + margins
    raise AssertionError


def _around_zero(places: int) -> Enclosure:
    return -power_of_two(-places), power_of_two(-places)


def _direction(start: int | Enclosure, stop: int | Enclosure) -> int:
    """1 if the parameter rises, -1 if it falls, and 0 while the enclosures overlap."""
    if isinstance(start, int):
        return -start
    if isinstance(stop, int):
        return stop
    return int(start[1] < stop[0]) - int(stop[1] < start[0])


def _outer_and_inner(end: int | Enclosure, inward: int) -> tuple[_Projective, fmpq | None]:
    if isinstance(end, int):
        return (fmpz(end), fmpz(0)), None
    outer, inner = end[::inward]
    return (outer.p, outer.q), inner


def _part_of(integrand: OnBalls, low: fmpq, high: fmpq) -> arb:
    """A ball that holds the integral over any part of this range."""
    return integrand(acb(ball_over(low, high)), False).real * ball_over(fmpq(0), high - low)


def _on_balls(function: Quotient) -> Callable[[acb], acb]:
    """Wide balls are taken about their middle."""
    polys = acb_poly(function.top), acb_poly(function.bottom)

    def at(t: acb) -> acb:
        top, bottom = polys
        if t.rad() > _NARROW:
            shift = acb_poly([t.mid(), 1])
            top = top(shift)
            bottom = bottom(shift)
            t = t - t.mid()
        return top(t) / bottom(t)

    return at


def _pace(coordinate: Quotient, chart: Chart) -> Callable[[acb], acb]:
    """The derivative is taken exactly, so that the distance from the origin drops out."""
    return _on_balls(chart.quotient(coordinate, fmpq(0)).derivative())


def area_element(x: Quotient, y: Quotient, level: fmpq, chart: Chart) -> OnBalls:
    pace = _pace(x, chart)
    height = _on_balls(chart.quotient(y, level))
    return lambda s, _: height(s) * pace(s)


def length_element(x: Quotient, y: Quotient, chart: Chart) -> OnBalls:
    paces = _pace(x, chart), _pace(y, chart)

    def speed(t: acb, analytic: bool) -> acb:
        across, up = (pace(t) for pace in paces)
        return (across * across + up * up).sqrt(analytic=analytic)

    return speed
