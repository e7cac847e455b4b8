"""Circles and circular arcs."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..algebra.balls import to_fmpq, to_fraction
from ..errors import CurvemapError
from .affine import Affine, minus, plus, turned
from .angles import EAST, angle_between, angles_of, direction, on_unit_circle, rotated
from .base import UNIT, Curve, Domain, Properties, naming
from .ellipse import Ellipse, point_between
from .numbers import ExactPoint, Number, PointLike, exact, exact_point, spelled, spelled_all
from .spans import Dot, Passage, Round, Span, shares_along
from .straight import Point

# In degrees. To doubles, an arc that turns less than this is its chord.
_FLAT_SWEEP = 1e-20


class Circle(Curve):
    """A circle; a point if the radius is 0. The parameter is the angle in degrees.

    >>> Circle((0, 0), 0.1).point_at(90)
    (0.0, 0.1)
    """

    def __init__(
        self,
        centre: PointLike,
        radius: Number,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._centre = exact_point(centre, "the centre")
            self._radius = exact(radius, "the radius")
            if self._radius < 0:
                raise CurvemapError(
                    f"the radius {spelled(self._radius)} round {spelled_all([self._centre])} "
                    "is negative"
                )
        self._square = self._radius * self._radius

    @property
    def centre(self) -> ExactPoint:
        return self._centre

    @property
    def radius(self) -> Fraction:
        return self._radius

    @property
    def _domain(self) -> Domain:
        return None, None

    @property
    def _is_loop(self) -> bool:
        return True

    def _point_at(self, t: Fraction) -> ExactPoint:
        return plus(self._centre, direction(t), self._radius)

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        return angles_of(EAST, *_spokes(self._centre, passage), not passage.upper)

    def _mapped(self, affine: Affine) -> Curve:
        square = abs(affine.determinant)
        scale = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        if self._radius == 0 or (affine.keeps_angles and scale * scale == square):
            return Circle(affine.point(self._centre), self._radius * scale)
        zero = Fraction(0)
        frame = Affine(self._radius, zero, zero, self._radius, *self._centre)
        return Ellipse._image(affine.after(frame), None)

    def _spans(self) -> Iterator[Span]:
        yield Round(self._centre, self._square) if self._radius else Dot(self._centre)

    def _definition(self) -> tuple[Any, ...]:
        return self._centre, self._radius

    def _arguments(self) -> str:
        return spelled_all(self._definition())


class Arc(Curve):
    """The circular arc from `start` through a point to `end`.

    The parameter is the share of its sweep, from 0 to 1.

    Raises
    ------
    CurvemapError
        If the three points are on one line.

    Examples
    --------
    >>> Arc((1, 0), (0, 1), (-1, 0)).point_at(0.5)
    (0.0, 1.0)
    """

    def __init__(
        self,
        start: PointLike,
        through: PointLike,
        end: PointLike,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._points = (
                exact_point(start, "the start"),
                exact_point(through, "the middle point"),
                exact_point(end, "the end"),
            )
            # FLINT's rationals are many times faster, and drawings have thousands of arcs.
            x, y, a, b, c, d = (to_fmpq(value) for point in self._points for value in point)
            a, b, c, d = a - x, b - y, c - x, d - y
            turn = 2 * (a * d - b * c)
            if turn == 0:
                raise CurvemapError(f"the points {self._arguments()} are collinear")
        near, far = (a * a + b * b) / turn, (c * c + d * d) / turn
        across, up = d * near - b * far, a * far - c * near
        self._centre = to_fraction(x + across), to_fraction(y + up)
        self._square, self._clockwise = to_fraction(across * across + up * up), turn < 0

    @classmethod
    def from_bulge(
        cls,
        start: PointLike,
        end: PointLike,
        bulge: Number,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> "Arc":
        """The bulge is the tangent of a quarter of the sweep, and positive anticlockwise."""
        with naming(cls, name):
            first, last = exact_point(start, "the start"), exact_point(end, "the end")
            x, y, x_end, y_end, sag = map(to_fmpq, (*first, *last, exact(bulge, "the bulge")))
        middle = x + x_end + sag * (y_end - y), y + y_end - sag * (x_end - x)
        return cls(
            first, [to_fraction(c / 2) for c in middle], last, name=name, properties=properties
        )

    @classmethod
    def from_centre(
        cls,
        centre: PointLike,
        radius: Number,
        start: Number,
        end: Number,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> "Arc | Circle | Point":
        """Anticlockwise between two angles in degrees.

        The circle is kept exactly, and the ends are rational points on it, within 1e-18 of the
        angles. Whole turns give a `Circle`; equal angles or a radius of 0 give a `Point`.
        """
        circle = Circle(centre, radius, name=name, properties=properties)
        with naming(cls, name):
            angles = exact(start, "the start angle"), exact(end, "the end angle")
        if angles[0] != angles[1] and (angles[1] - angles[0]) % 360 == 0:
            return circle
        first, last = map(direction, angles)
        if first == last or circle.radius == 0:
            return Point(circle._point_at(angles[0]), name=name, properties=properties)
        spokes = first, point_between(first, last), last
        a, b, c = (plus(circle.centre, spoke, circle.radius) for spoke in spokes)
        return cls(a, b, c, name=name, properties=properties)

    @classmethod
    def _round(
        cls, centre: ExactPoint, start: ExactPoint, end: ExactPoint, clockwise: bool
    ) -> "Arc":
        """For two different points that are equally far from the centre."""
        u = minus(start, centre)
        frame = Affine(u[0], -u[1], u[1], u[0], *centre)
        ends = EAST, frame.inverse.point(end)
        return cls(start, frame.point(point_between(*ends[:: -1 if clockwise else 1])), end)

    @property
    def points(self) -> tuple[ExactPoint, ExactPoint, ExactPoint]:
        return self._points

    @property
    def centre(self) -> ExactPoint:
        return self._centre

    @property
    def _ends(self) -> tuple[ExactPoint, ExactPoint]:
        """Anticlockwise."""
        first, _, last = self._points
        return (last, first) if self._clockwise else (first, last)

    @property
    def _sweep(self) -> float:
        return angle_between(*(minus(end, self._centre) for end in self._ends))

    @property
    def _domain(self) -> Domain:
        return UNIT

    def _point_at(self, t: Fraction) -> ExactPoint:
        if t == 1:
            return self._points[2]
        if self._sweep < _FLAT_SWEEP:
            return plus(self._points[0], minus(self._points[2], self._points[0]), t)
        angle = t * Fraction(-self._sweep if self._clockwise else self._sweep)
        # A huge radius magnifies any error, so a small angle must keep its relative accuracy.
        half_tangent = Fraction(math.tan(math.radians(angle) / 2))
        turn = on_unit_circle(half_tangent) if abs(angle) < 1 else direction(angle)
        return plus(self._centre, rotated(minus(self._points[0], self._centre), turn))

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        if self._sweep < _FLAT_SWEEP:
            return shares_along(self._points[0], self._points[2], passage)
        base = minus(self._ends[0], self._centre)
        angles = angles_of(base, *_spokes(self._centre, passage), not passage.upper)
        a, b = (
            1.0 if point == self._ends[1] else min(angle / self._sweep, 1.0)
            for angle, point in zip(angles, passage[:2])
        )
        return (1 - a, 1 - b) if self._clockwise else (a, b)

    def _is_reversed(self, span: int) -> bool:
        return self._clockwise

    def _mapped(self, affine: Affine) -> Curve:
        if affine.keeps_angles:
            return Arc(*map(affine.point, self._points))
        u = minus(self._points[0], self._centre)
        v = (u[1], -u[0]) if self._clockwise else turned(u)
        frame = Affine(u[0], v[0], u[1], v[1], *self._centre)
        return Ellipse._image(affine.after(frame), (EAST, frame.inverse.point(self._points[2])))

    def _spans(self) -> Iterator[Span]:
        yield Round(self._centre, self._square, self._ends)

    def _definition(self) -> tuple[Any, ...]:
        return self._points

    def _arguments(self) -> str:
        return spelled_all(self._points)


def _spokes(centre: ExactPoint, passage: Passage) -> tuple[ExactPoint, ExactPoint]:
    assert passage.start is not None and passage.end is not None
    return minus(passage.start, centre), minus(passage.end, centre)
