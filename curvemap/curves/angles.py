"""Angles in degrees, as rational points exactly on the unit circle."""

import math
from fractions import Fraction

from flint import arb

from ..algebra.balls import nearest, precision, to_fmpq
from .affine import cross, dot, turned
from .numbers import ExactPoint

EAST: ExactPoint = Fraction(1), Fraction(0)

_BITS = 60


def direction(degrees: Fraction) -> ExactPoint:
    """Exact at multiples of 90°, and otherwise within 1e-18 of the angle.

    Angles that mirror each other in an axis give points that do.
    """
    quarters = round(degrees / 90)
    rest = degrees - 90 * quarters
    with precision(_BITS + 30):
        sine, cosine = arb.sin_cos_pi_fmpq(to_fmpq(abs(rest) / 360))
        steps = int(nearest((sine / cosine).mid().fmpq() * 2**_BITS))
    point = on_unit_circle(Fraction(steps if rest > 0 else -steps, 2**_BITS))
    for _ in range(quarters % 4):
        point = turned(point)
    return point


def on_unit_circle(half_tangent: Fraction) -> ExactPoint:
    p, q = half_tangent.as_integer_ratio()
    return Fraction(q * q - p * p, q * q + p * p), Fraction(2 * p * q, q * q + p * p)


def rotated(vector: ExactPoint, by: ExactPoint) -> ExactPoint:
    return vector[0] * by[0] - vector[1] * by[1], vector[0] * by[1] + vector[1] * by[0]


def angle_between(a: ExactPoint, b: ExactPoint) -> float:
    """Anticlockwise from a to b, from 0 to 360."""
    sine, cosine = cross(a, b), dot(a, b)
    size = max(abs(sine), abs(cosine)) or 1
    angle = math.degrees(math.atan2(sine / size, cosine / size))
    return angle + 360 if sine < 0 else angle


def angles_of(base: ExactPoint, a: ExactPoint, b: ExactPoint, forward: bool) -> tuple[float, float]:
    """From `base` to each end of an arc of at most 180°, which runs anticlockwise if `forward`."""
    first, second = (a, b) if forward else (b, a)
    start, sweep = angle_between(base, first), angle_between(first, second)
    end = start + (sweep if sweep < 270 else 0)
    return (start, end) if forward else (end, start)
