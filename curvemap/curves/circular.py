"""Circles and circular arcs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from ..algebra.balls import to_double, to_fraction
from ..caching import cached_property
from ..errors import CurvemapError
from ..parsing.numbers import Number, PointLike, RationalPoint, spelled, spelled_all
from .affine import Affine
from .angles import (
    EAST,
    angle_between,
    angles_of,
    are_turns_apart,
    direction,
    on_unit_circle,
    rotated,
    whole_direction,
)
from .base import UNIT_RANGE, Curve, Domain, Firmness, Properties, naming
from .bending import Bendable, arc_middle, probes_along
from .chords import Halving, bulge_circle, bulge_middle, chord_circle
from .cuts import Cut, Cuttable, halves_of, is_long_way, is_nearly_closed, shortened_number
from .ellipse import Ellipse
from .places import Place, fractions_of, numbers_of, place_of, squared_distance, step
from .plain import (
    Numbers,
    Plain,
    are_equal,
    flattened,
    fraction,
    fraction_points,
    negated,
    plain,
    plain_point,
    quotient,
    ratio,
    scaled,
)
from .rows import CIRCLE, CIRCULAR, POLYLINE, Row
from .spans.base import Passage, Span
from .spans.circle import CircleSpan
from .spans.line import shares_along
from .spans.point import PointSpan
from .straight import Point, Segment
from .vectors import cross, dot, minus, plus

# In degrees. To doubles, an arc that turns less than this is its chord.
_FLAT_SWEEP = 1e-20
# A bent arc's centre is rounded to one of this many steps in a chord, for short numbers.
_CENTRE_STEPS = 1 << 72
_ROOT_BITS = 96  # of a square root that is then rounded to a double


class Circle(Cuttable, saved_as="Circle"):
    """A circle; a point if the radius is 0. The parameter is the angle in degrees.

    Parameters
    ----------
    centre : point
    radius : number
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If the radius is negative.

    Examples
    --------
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
            x, y = plain_point(centre, "the centre")
            size = plain(radius, "the radius")
            self._numbers: Numbers = x, y, size
            if size < 0:
                raise CurvemapError(
                    f"the radius {spelled(self._radius)} round {spelled_all([self._centre])} "
                    "is negative"
                )
        self._is_point = not size

    def _take_exact_state(self) -> None:
        self._numbers = *self._centre, self._radius
        self._is_point = not self._radius

    @cached_property
    def _centre(self) -> RationalPoint:
        return fraction(self._numbers[0]), fraction(self._numbers[1])

    @cached_property
    def _radius(self) -> Fraction:
        return fraction(self._numbers[2])

    @cached_property
    def _square(self) -> Fraction:
        return self._radius * self._radius

    @property
    def _rows(self) -> Sequence[Row]:
        x, y, radius = self._numbers
        return ((POLYLINE, False, (x, y)) if self._is_point else (CIRCLE, x, y, radius),)

    @property
    def centre(self) -> RationalPoint:
        """The centre, exactly."""
        return self._centre

    @property
    def radius(self) -> Fraction:
        """The radius, exactly."""
        return self._radius

    @property
    def _domain(self) -> Domain:
        return None, None

    @property
    def _is_loop(self) -> bool:
        return True

    def _point_at(self, t: Fraction) -> RationalPoint:
        return plus(self._centre, direction(t), self._radius)

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        return angles_of(EAST, *_spokes(self._centre, passage), not passage.upper)

    def _mapped(self, affine: Affine) -> Curve:
        x, y, radius = self._numbers
        if not self._is_point:
            if affine.stretch is None:
                return Ellipse._of(affine.after_entries((radius, 0, 0, radius, x, y)), None)
            radius = affine.times(radius, affine.stretch)
        image = object.__new__(Circle)
        image._numbers = *affine.images((x, y)), radius
        image._is_point = self._is_point
        return image

    def _spans(self) -> Iterator[Span]:
        yield CircleSpan(self._centre, self._square) if self._radius else PointSpan(self._centre)

    def _between(self, cut: Cut) -> list[Cuttable]:
        return arcs_between((*self._numbers[:2], self._square), False, cut)

    def _backwards(self) -> Cuttable:
        """A circle always runs anticlockwise, but an ellipse need not."""
        x, y, radius = self._numbers
        return Ellipse._of((radius, 0, 0, negated(radius), x, y), None)

    def _as_loop(self) -> "Circle":
        return self

    def _spans_to_rest_on(self, numbers: Iterable[int] | None) -> list[Span]:
        """Two halves, since a rational end gives all the other rational points."""
        if self._is_point:
            return list(self._spans())
        x, y = self._centre
        east, west = (x + self._radius, y), (x - self._radius, y)
        return [CircleSpan((x, y), self._square, ends) for ends in ((east, west), (west, east))]

    def _definition(self) -> tuple[Any, ...]:
        return self._centre, self._radius

    def _arguments(self) -> str:
        return spelled_all(self._definition())


class Arc(Bendable, saved_as="Arc"):
    """The circular arc from `start` through a point to `end`.

    The parameter is the share of its sweep, from 0 to 1.

    Parameters
    ----------
    start, through, end : point
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If the three points are on one line.

    Examples
    --------
    >>> Arc((1, 0), (0, 1), (-1, 0)).point_at(0.5)
    (0.0, 1.0)
    """

    _numbers: Numbers  # the centre, the radius squared, the start and the end
    _clockwise: bool
    _through: Numbers | Halving
    _firmness = Firmness.ARC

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
            first = plain_point(start, "the start")
            self._through = middle = plain_point(through, "the middle point")
            last = plain_point(end, "the end")
            (x, y, a, b, c, d), scale = scaled(first + middle + last)
            a, b, c, d = a - x, b - y, c - x, d - y
            turn = 2 * (a * d - b * c)
            if turn == 0:
                points = spelled_all(fraction_points(first + middle + last))
                raise CurvemapError(f"the points {points} are collinear")
        near, far = a * a + b * b, c * c + d * d
        across, up = d * near - b * far, a * far - c * near
        self._clockwise = turn < 0
        if turn < 0:
            across, up, turn = -across, -up, -turn
        bottom = turn * scale
        centre = quotient(x * turn + across, bottom), quotient(y * turn + up, bottom)
        square = quotient(across * across + up * up, bottom * bottom)
        self._numbers = *centre, square, *first, *last

    @classmethod
    def _of(cls, numbers: Numbers, clockwise: bool, through: Numbers | Halving) -> "Arc":
        """Unchecked: the ends must differ, and be on the circle."""
        self = object.__new__(cls)
        self._numbers, self._clockwise, self._through = numbers, clockwise, through
        return self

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
        """The arc between two points with a given bulge, as DXF has it.

        Parameters
        ----------
        start, end : point
        bulge : number
            The tangent of a quarter of the sweep; positive for an anticlockwise arc.
        name : str, optional
        properties : mapping, optional
            Your own data, which reach the export with the name.

        Returns
        -------
        Arc

        Raises
        ------
        CurvemapError
            If the bulge is 0, or the ends are equal.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Arc.from_bulge((0, 0), (2, 0), 1)
        Arc((0, 0), (1, -1), (2, 0))
        """
        with naming(cls, name):
            ends = plain_point(start, "the start") + plain_point(end, "the end")
            sag, unit = ratio(plain(bulge, "the bulge"))
        (x, y, x_end, y_end), scale = scaled(ends)
        middle = bulge_middle(x, y, x_end, y_end, scale, sag, unit)
        if sag == 0 or (x == x_end and y == y_end):  # the constructor says what is wrong
            return cls(ends[:2], map(fraction, middle), ends[2:], name=name, properties=properties)
        circle = bulge_circle(x, y, x_end, y_end, scale, sag, unit)
        arc = cls._of(circle + ends, sag < 0, middle)
        Curve.__init__(arc, name, properties)
        return arc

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
        """The arc of a circle anticlockwise between two angles.

        The circle is kept exactly, and the ends are rational points on it, within 1e-18 of the
        angles.

        Parameters
        ----------
        centre : point
        radius : number
        start, end : number
            In degrees.
        name : str, optional
        properties : mapping, optional
            Your own data, which reach the export with the name.

        Returns
        -------
        Arc, Circle or Point
            Whole turns give a circle; equal angles or a radius of 0 give a point.

        Raises
        ------
        CurvemapError
            If the radius is negative.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Arc.from_centre((0, 0), 1, 0, 180)
        Arc((1, 0), (0, 1), (-1, 0))
        """
        circle = Circle(centre, radius, name=name, properties=properties)
        with naming(cls, name):
            angle = plain(start, "the start angle")
            angles = ratio(angle), ratio(plain(end, "the end angle"))
        if are_turns_apart(*angles):
            return circle
        first, last = whole_direction(*angles[0]), whole_direction(*angles[1])
        if first == last or circle._is_point:
            return Point(circle._point_at(fraction(angle)), name=name, properties=properties)
        (x, y, size), scale = scaled(circle._numbers)
        numbers = [*circle._numbers[:2], quotient(size * size, scale * scale)]
        for across, up, length in first, last:
            x_end = x * length + size * across
            y_end = y * length + size * up
            bottom = scale * length
            if length == 1:
                numbers += quotient(x_end, bottom), quotient(y_end, bottom)
            else:  # off the axes, it is not worth looking for a float
                numbers += (x_end, bottom), (y_end, bottom)
        arc = cls._of(tuple(numbers), False, Halving(angle, False))
        arc._name, arc._properties = circle._name, circle._properties
        return arc

    def _take_exact_state(self) -> None:
        start, self._through, end = self._points
        self._numbers = *self._centre, self._square, *flattened((start, end))

    @cached_property
    def _centre(self) -> RationalPoint:
        return fraction(self._numbers[0]), fraction(self._numbers[1])

    @cached_property
    def _square(self) -> Fraction:
        return fraction(self._numbers[2])

    @cached_property
    def _tips(self) -> tuple[RationalPoint, RationalPoint]:
        """The start and the end, which cost less than the point between."""
        start, end = fraction_points(self._numbers[3:])
        return start, end

    @cached_property
    def _points(self) -> tuple[RationalPoint, RationalPoint, RationalPoint]:
        start, end = self._tips
        if not isinstance(self._through, Halving):
            return start, fraction_points(self._through)[0], end
        first, last = minus(start, self._centre), minus(end, self._centre)
        way = -1 if self._clockwise else 1
        sweep = dot(first, last) / self._square, way * cross(first, last) / self._square
        x, y = self._through.turn(sweep)
        return start, plus(self._centre, rotated(first, (x, way * y))), end

    @property
    def _given_middle(self) -> tuple[float, float] | None:
        if isinstance(self._through, Halving):
            return None
        numbers = (*self._through, *self._numbers[3:])
        if not all(type(n) is float or _is_double(fraction(n)) for n in numbers):
            return None
        x, y = (n if type(n) is float else float(fraction(n)) for n in self._through)
        return x, y

    @property
    def _rows(self) -> Sequence[Row]:
        return ((CIRCULAR, self._clockwise, *self._numbers),)

    @property
    def points(self) -> tuple[RationalPoint, RationalPoint, RationalPoint]:
        """Its start, a point on the way, and its end, exactly."""
        return self._points

    @property
    def centre(self) -> RationalPoint:
        """The centre of its circle, exactly."""
        return self._centre

    @property
    def _ends(self) -> tuple[RationalPoint, RationalPoint]:
        """Anticlockwise."""
        first, last = self._tips
        return (last, first) if self._clockwise else (first, last)

    @property
    def _sweep(self) -> float:
        return angle_between(*(minus(end, self._centre) for end in self._ends))

    @property
    def _domain(self) -> Domain:
        return UNIT_RANGE

    def _point_at(self, t: Fraction) -> RationalPoint:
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
            for angle, point in zip(angles, (passage.start, passage.end))
        )
        return (1 - a, 1 - b) if self._clockwise else (a, b)

    def _is_reversed(self, span: int) -> bool:
        return self._clockwise

    def _mapped(self, affine: Affine) -> Curve:
        numbers, through = self._numbers, self._through
        if affine.keeps_angles:
            images = affine.images(numbers[:2] + numbers[3:])
            square = affine.times(numbers[2], affine.determinant)
            if not isinstance(through, Halving):
                through = affine.images(through)
            clockwise = self._clockwise != affine.reflects
            return Arc._of((*images[:2], square, *images[2:]), clockwise, through)
        # The frame's first axis points to the start, and its second a quarter turn onward.
        (x, y, a, d, u, v), scale = scaled(numbers[:2] + numbers[3:])
        a, d, u, v = a - x, d - y, u - x, v - y
        b, e = (d, -a) if self._clockwise else (-d, a)
        frame = *(quotient(top, scale) for top in (a, b, d, e)), *numbers[:2]
        end = quotient(a * u + d * v, a * a + d * d), quotient(b * u + e * v, a * a + d * d)
        return Ellipse._of(affine.after_entries(frame), (1, 0, *end))

    def _spans(self) -> Iterator[Span]:
        yield CircleSpan(self._centre, self._square, self._ends)

    def _between(self, cut: Cut) -> list[Cuttable]:
        return arcs_between(self._numbers[:3], self._clockwise, cut)

    def _backwards(self) -> "Arc":
        numbers, through, clockwise = self._numbers, self._through, not self._clockwise
        if isinstance(through, Halving):
            through = Halving(0, clockwise)
        return Arc._of(numbers[:3] + numbers[5:] + numbers[3:5], clockwise, through)

    def _as_side(self) -> tuple[Numbers, Plain] | None:
        """The bulge is rational if the chord is a rational multiple of the radius."""
        (x, y, a, b, c, d), _ = scaled(self._numbers[:2] + self._numbers[3:])
        # These are as the cosine of half of the sweep is to its sine.
        cosine = 2 * ((c - a) * (y - b) - (d - b) * (x - a))
        sine = (c - a) ** 2 + (d - b) ** 2
        one = math.isqrt(cosine * cosine + sine * sine)
        if one * one != cosine * cosine + sine * sine:
            return None
        return self._numbers[3:], quotient((-one if self._clockwise else one) - cosine, sine)

    def _as_loop(self) -> Circle:
        return circle_of(self._numbers[:3])

    def _link_ends(self) -> list[Place]:
        *_, x, y, x_end, y_end = self._numbers
        return [place_of(x, y), place_of(x_end, y_end)]

    def _anticlockwise(self) -> tuple[Place, Place, Place]:
        """The centre, and the ends in that order."""
        centre = place_of(*self._numbers[:2])
        start, end = self._link_ends()
        return (centre, end, start) if self._clockwise else (centre, start, end)

    def _middle(self) -> tuple[Place, float]:
        return arc_middle(*self._anticlockwise())

    def _probes(self) -> list[tuple[float, float]]:
        centre, first, last = self._anticlockwise()
        sweep = math.radians(angle_between(step(centre, first), step(centre, last)))
        start = last if self._clockwise else first
        across, up = spoke = step(centre, start)
        onward = (up, -across) if self._clockwise else (-up, across)
        return probes_along(start, (spoke, onward), 0.0, sweep)

    def _bent(self, old: list[Place], middle: Place, new: list[Place]) -> "Arc":
        start, end = new
        back, onward = step(middle, start), step(middle, end)
        turn = cross(back, onward)
        # The centre is left of the chord by half the cotangent of the middle's angle, in chords.
        cotangent = dot(back, onward) / turn
        steps = abs(int(cotangent.p)) * _CENTRE_STEPS // int(cotangent.q)
        ends = numbers_of(start) + numbers_of(end)
        (x, y, x_end, y_end), scale = scaled(ends)
        offset = steps if cotangent > 0 else -steps
        circle = chord_circle(x, y, x_end, y_end, scale, offset, 2 * _CENTRE_STEPS)
        return Arc._of(circle + ends, turn > 0, Halving(0, turn > 0))

    def _bends_slightly(self, shift: float, chord: float, bulge: float, room: float) -> bool:
        """A bound that spares the probes for nearly every weld.

        A Möbius map takes the old arc to the new. To first order it moves a point z by the
        quadratic that interpolates the moves of the ends a and b and of the middle m. Let s be
        |a - m|. No two points of the arc are over 2 s apart, so each end adds at most
        shift (2 s)² / (s chord). With 8 times that sum still under the chord, the higher orders
        add less than the first.
        """
        first_order = 8 * shift * math.hypot(1, bulge) / 2
        return 8 * first_order <= min(room, chord)

    def _definition(self) -> tuple[Any, ...]:
        return self._points

    def _arguments(self) -> str:
        return spelled_all(self._points)


def _spokes(centre: RationalPoint, passage: Passage) -> tuple[RationalPoint, RationalPoint]:
    assert passage.start is not None and passage.end is not None
    return minus(passage.start, centre), minus(passage.end, centre)


def circle_of(numbers: Numbers) -> Circle:
    """From x, y and the radius squared. An irrational radius is rounded."""
    x, y, square = map(fraction, numbers)
    product = square.numerator * square.denominator << 2 * _ROOT_BITS
    root = math.isqrt(product)
    radius = fmpq(root, square.denominator << _ROOT_BITS)
    return Circle(
        (x, y), to_fraction(radius) if root * root == product else shortened_number(radius)
    )


def arcs_between(circle: Numbers, clockwise: bool, cut: Cut) -> list[Cuttable]:
    """`circle` is x, y and the radius squared. It is kept if both of the cut's ends are on it."""
    first, last = cut.ends
    centre, start, end = (place_of(*point) for point in (circle[:2], first, last))
    square, chord = fmpq(*ratio(circle[2])), squared_distance(start, end)
    if chord and squared_distance(centre, start) == square == squared_distance(centre, end):
        return [Arc._of(circle + first + last, clockwise, Halving(0, clockwise))]
    way = -1 if clockwise else 1
    is_short = chord < square
    if is_short and not is_long_way(start, [place_of(*point) for point in cut.waypoints], square):
        # A short chord's length says more than its direction.
        sine = math.sqrt(to_double(chord / square)) / 2
        bulge = sine / (1 + math.sqrt(1 - sine * sine))
    elif is_nearly_closed(chord, square):
        halves = halves_of(cut, circle[:2])
        return [arc for half in halves for arc in arcs_between(circle, clockwise, half)]
    else:
        cotangent = way * to_double(2 * cross(step(start, end), step(start, centre)) / chord)
        cosecant = math.hypot(1, cotangent)
        bulge = 1 / (cosecant + cotangent) if cotangent > 0 else cosecant - cotangent
    if not bulge:
        return [Segment._of(first + last)]
    return [Arc.from_bulge(fractions_of(start), fractions_of(end), way * bulge)]


def _is_double(number: Fraction) -> bool:
    """Whether one stands for it."""
    return abs(number) < 1e308 and are_equal(float(number), number)
