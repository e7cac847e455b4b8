"""A parametric path as bends: parts that are convex, and strictly monotone in both x and y.

A bend's two ends say all that is needed of it. It lies in their box, its tangents lie between
theirs, and it keeps close to its chord. So the path is only ever evaluated at points, where a high
degree costs no accuracy. The balls are at the caller's working precision.
"""

from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from ...algebra.balls import doubling, magnitude, power_of_two, precision, simple_between
from ...algebra.quotients import Quotient
from ...algebra.reals import Algebraic, Real, between
from ...caching import cached_property
from ...jobs import checkpoint
from ..points import AlgebraicPoint

Vector = tuple[arb, arb]

_PARAMETER_BITS = 128
_HEADING_BITS = 96


class Stop(NamedTuple):
    """A finite point of a path."""

    t: Real
    point: AlgebraicPoint
    place: Vector
    heading: Vector  # the sizes of the unit tangent's parts; at a cusp, their limits


class Motion:
    """A path's coordinates, neither of which is constant."""

    def __init__(self, x: Quotient, y: Quotient) -> None:
        self.axes = x, y
        self.rates = across, up = x.derivative(), y.derivative()
        u, v = across.top * up.bottom, up.top * across.bottom
        # Without their common factor, they give a direction that turns smoothly through a cusp.
        self._direction = u // u.gcd(v), v // u.gcd(v)

    @cached_property
    def turning(self) -> fmpz_poly:
        """It is positive where the tangent turns left as the parameter rises."""
        u, v = self._direction
        return u * v.derivative() - v * u.derivative()

    def stop(self, t: Real, bits: int) -> Stop:
        """Its place is good to 2**-bits."""
        x, y = (axis.limit(t, fmpq(0)) if t.infinite else axis.at(t) for axis in self.axes)
        return Stop(t, AlgebraicPoint(x, y), (x.ball(bits), y.ball(bits)), self._heading(t))

    def steepness(self, t: Real) -> Real:
        """A number that is equal for two directions in one quadrant only if they are equal."""
        u, v = self._direction
        share = Quotient(v * v, u * u + v * v)
        return share.limit(t, fmpq(0))

    def _heading(self, t: Real) -> Vector:
        degree = max(poly.degree() for poly in self._direction)
        for bits in doubling(2 * _HEADING_BITS + degree):
            with precision(bits + 32):
                u, v = (arb(p[degree]) if t.infinite else p(t.ball(bits)) for p in self._direction)
                size = (u * u + v * v).sqrt()
                if size.is_finite() and size.rel_accuracy_bits() > _HEADING_BITS:
                    return abs(u) / size, abs(v) / size
        raise AssertionError

    def samples(self, times: list[Real], slack: fmpq) -> list[AlgebraicPoint]:
        """Points along the bends between these rising parameters, whose chords are that close."""
        bits = 32 - magnitude(slack)
        size = max(
            magnitude(abs(axis.limit(t, fmpq(0)).rounded(0)) + 1)
            for t in times
            for axis in self.axes
        )
        points = []
        with precision(max(bits + size, 0) + 64):
            pending = list(pairwise(self.stop(t, bits) for t in times))[::-1]
            while pending:
                checkpoint()
                start, end = pending.pop()
                if sag(start, end) < slack:
                    points.append(end.point)
                else:
                    middle = self.stop(inner_parameter(start.t, end.t), bits)
                    pending += [(middle, end), (start, middle)]
        return points[:-1]


def sag(start: Stop, end: Stop) -> arb:
    """A bound on the distance of a bend from its chord.

    It lies in the triangle of the chord and its two tangents. For a given turn between those, that
    is highest when it is isosceles: half the chord, times the tangent of half the turn.
    """
    (u, v), (p, q) = start.heading, end.heading
    return length(step(start.place, end.place)) * abs(u * q - v * p) / (2 + 2 * (u * p + v * q))


def step(start: Vector, end: Vector) -> Vector:
    return end[0] - start[0], end[1] - start[1]


def cross(a: Vector, b: Vector) -> arb:
    return a[0] * b[1] - a[1] * b[0]


def length(vector: Vector) -> arb:
    return (vector[0] * vector[0] + vector[1] * vector[1]).nonnegative_part().sqrt()


def inner_parameter(low: Real, high: Real) -> Algebraic:
    """A short rational about halfway, on a scale on which infinity is not far."""
    start, end = (None if t.infinite else t.rounded(_PARAMETER_BITS) for t in (low, high))
    if start is not None and end is not None and end - start < power_of_two(8 - _PARAMETER_BITS):
        return Algebraic.of(between(low, high))
    if start is not None and start >= 1:
        return Algebraic.of(1 / _off_centre(fmpq(0) if end is None else 1 / end, 1 / start))
    if end is not None and end <= -1:
        return Algebraic.of(1 / _off_centre(1 / end, fmpq(0) if start is None else 1 / start))
    far = fmpq(4)
    return Algebraic.of(_off_centre(-far if start is None else start, far if end is None else end))


def _off_centre(low: fmpq, high: fmpq) -> fmpq:
    """Symmetric curves cross at the simplest parameters, and a crossing must not fall on a stop."""
    return simple_between(low, high) + power_of_two(magnitude(high - low)) / 29
