"""A span of a circle: an arc, or all of it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from flint import fmpq, fmpz_poly

from ...algebra.balls import to_double, to_fmpq
from ...algebra.bivariate import Bivariate
from ...parsing.numbers import RationalPoint
from ..angles import on_unit_circle, rotated
from ..places import Place, place_of, step
from ..plain import scaled
from ..rows import CIRCULAR, Row
from ..vectors import cross, dot, minus
from .base import Span
from .implicit import ImplicitSpan
from .parametric import ParametricSpan


@dataclass(frozen=True, slots=True)
class CircleSpan(Span):
    """A whole circle, or its arc anticlockwise from the first of `ends` to the second."""

    centre: RationalPoint
    radius_squared: Fraction
    ends: tuple[RationalPoint, RationalPoint] | None = None

    @property
    def identity(self) -> Hashable:
        numbers = *self.centre, self.radius_squared, *chain.from_iterable(self.finite_ends())
        return CircleSpan, *(number.as_integer_ratio() for number in numbers)

    @property
    def support(self) -> Bivariate:
        return circle_equation(*map(to_fmpq, (*self.centre, self.radius_squared)))

    def finite_ends(self) -> list[RationalPoint]:
        return list(self.ends or ())

    def ends_as_run(self, clockwise: bool) -> list[RationalPoint]:
        ends = self.finite_ends()
        return ends[::-1] if clockwise else ends

    def row(self, clockwise: bool) -> Row:
        ends = chain.from_iterable(self.ends_as_run(clockwise))
        return CIRCULAR, clockwise, *self.centre, self.radius_squared, *ends

    def feet(self, point: Place) -> list[Place]:
        if self.ends is None:
            return ImplicitSpan(self.support).feet(point)
        start, end = (place_of(*end) for end in self.ends)
        return [start, end, *_foot_on_arc(place_of(*self.centre), start, end, point)]

    def is_whole(self, degree: int) -> bool:
        return self.ends is None

    def as_parametric(self) -> ParametricSpan | None:
        """Anticlockwise, by the tangent of half the angle from a point opposite one off the arc.

        None for a whole circle, which need not have a rational point.
        """
        if self.ends is None:
            return None
        start, end = (minus(point, self.centre) for point in self.ends)
        base = start
        if cross(start, end) <= 0:
            # Half a turn or more. The turn back from the start is halved until it is off the arc.
            half_tangent = Fraction(1)
            while cross(end, pole := rotated(start, on_unit_circle(-half_tangent))) <= 0:
                half_tangent /= 2
            base = -pole[0], -pole[1]
        low, high = (cross(base, p) / (self.radius_squared + dot(base, p)) for p in (start, end))
        (x, y, a, b), scale = scaled((*self.centre, *base))
        tops = (x + a, -2 * b, x - a), (y + b, 2 * a, y - b)
        across, up = (tuple(map(int, fmpz_poly(list(top)).coeffs())) for top in tops)
        return ParametricSpan(across, up, (scale, 0, scale), low, high)


def circle_equation(x: fmpq, y: fmpq, radius_squared: fmpq) -> Bivariate:
    one = fmpq(1)
    constant = x * x + y * y - radius_squared
    return Bivariate.from_terms(
        {(2, 0): one, (0, 2): one, (1, 0): -2 * x, (0, 1): -2 * y, (0, 0): constant}
    )


def _foot_on_arc(centre: Place, start: Place, end: Place, point: Place) -> list[Place]:
    spoke, towards = step(centre, start), step(centre, point)
    square = dot(spoke, spoke)
    foot = point
    if dot(towards, towards) != square:
        if dot(spoke, towards) < 0:
            spoke = -spoke[0], -spoke[1]
        sine = to_double(cross(spoke, towards) / square)
        cosine = to_double(dot(spoke, towards) / square)
        # A turn whose half has a rational tangent keeps the spoke's length exactly.
        top, bottom = (sine / (math.hypot(sine, cosine) + cosine or 1)).as_integer_ratio()
        length = bottom * bottom + top * top
        along, across = fmpq(bottom * bottom - top * top, length), fmpq(2 * top * bottom, length)
        foot = (
            centre[0] + (spoke[0] * along - spoke[1] * across),
            centre[1] + (spoke[0] * across + spoke[1] * along),
        )
    return [foot] if cross(step(start, end), step(start, foot)) < 0 else []


def is_circle(equation: Bivariate) -> bool:
    """Whether it has the form of a circle's equation, whatever the sign of the squared radius."""
    if equation.degree != 2 or equation.degree_y != 2:
        return False
    constant, linear, square = equation.rows
    return bool(constant[2] == square[0] and linear[1] == 0)
