"""Ellipses and their arcs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import PLANE, Bivariate
from ..caching import cached_property
from ..errors import CurvemapError
from ..parsing.numbers import (
    Number,
    PointLike,
    RationalPoint,
    exact,
    exact_numbers,
    exact_points,
    spelled,
    spelled_all,
)
from .affine import Affine
from .angles import (
    EAST,
    angle_between,
    angles_of,
    are_turns_apart,
    direction,
    on_unit_circle,
    point_between,
    whole_direction,
)
from .base import Curve, Domain, Firmness, Properties
from .bending import Bendable, arc_middle, probes_along
from .cuts import Cut, Cuttable, halves_of, is_long_way, is_nearly_closed
from .places import Place, fractions_of, place_of
from .plain import (
    Numbers,
    are_equal,
    flattened,
    fraction_points,
    fractions,
    negated,
    plain,
    plain_point,
    quotient,
    ratio,
    scaled,
)
from .rational import simplest_stretch
from .rows import CIRCULAR, ELLIPSE, POLYLINE, Row
from .spans.base import Passage, Span
from .spans.circle import CircleSpan
from .spans.implicit import ImplicitSpan
from .spans.point import PointSpan
from .straight import Segment
from .vectors import cross, dot, minus, plus

# The ends of an arc on the unit circle, anticlockwise.
Ends = tuple[RationalPoint, RationalPoint]

# Rounding may change the chord of a part by the root of this share, in the unit circle's frame.
# Under 1, the bent frame keeps its orientation.
_MOST_SLIP = Fraction(1, 256)


class Ellipse(Bendable, saved_as="Ellipse"):
    """An ellipse, or its arc anticlockwise from `start` to `end`.

    Parameters
    ----------
    centre : point
    a, b : number
        The radii along its first and second axis. If both are 0 it is a point.
    angle : number, optional
        Degrees from the x-axis to its first axis.
    start, end : number, optional
        Values of the parameter: the angle t, in degrees, of centre + (a cos t, b sin t).
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If a radius is negative, only one is 0, or only one of `start` and `end` is given.

    Notes
    -----
    An angle that is not a multiple of 90 is replaced by one within 1e-18 whose sine and cosine
    are rational, so an arc's ends lie exactly on the ellipse.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Ellipse((0, 0), 2, 1, angle=90).point_at(0)
    (0.0, 2.0)
    """

    _numbers: Numbers  # the entries of the map from the unit circle
    _end_numbers: Numbers | None  # x, y, x, y of the ends on the unit circle
    _firmness = Firmness.ELLIPSE

    def __init__(
        self,
        centre: PointLike,
        a: Number,
        b: Number,
        *,
        angle: Number = 0,
        start: Number | None = None,
        end: Number | None = None,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            radii = plain(a, "the first radius"), plain(b, "the second radius")
            if min(radii) < 0:
                least = spelled(min(fractions(radii)))
                raise CurvemapError(f"a radius must not be negative, as {least} is")
            x, y, length = whole_direction(*ratio(plain(angle, "the angle")))
            (first, second), scale = scaled(radii)
            tops = first * x, -second * y, first * y, second * x
            linear = tuple(quotient(top, scale * length) for top in tops)
            self._define(linear + plain_point(centre, "the centre"), _ends(start, end))

    @classmethod
    def from_axes(
        cls,
        centre: PointLike,
        first: PointLike,
        second: PointLike,
        *,
        start: Number | None = None,
        end: Number | None = None,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> "Ellipse":
        """The ellipse centre + first cos t + second sin t, or an arc of it.

        Parameters
        ----------
        centre : point
        first, second : vector
            They need not be perpendicular.
        start, end : number, optional
            Values of t, in degrees.
        name : str, optional
        properties : mapping, optional
            Your own data, which reach the export with the name.

        Returns
        -------
        Ellipse

        Raises
        ------
        CurvemapError
            If the two vectors are parallel.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Ellipse.from_axes((0, 0), (2, 0), (1, 1)).point_at(90)
        (1.0, 1.0)
        """
        self = cls.__new__(cls)
        Curve.__init__(self, name, properties)
        with self._checking():
            a, d = plain_point(first, "the first axis")
            b, e = plain_point(second, "the second axis")
            self._define((a, b, d, e, *plain_point(centre, "the centre")), _ends(start, end))
        return self

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Ellipse":
        entries, ends = definition
        points = None if ends is None else exact_points(ends, 2)[:2]
        if any(dot(point, point) != 1 for point in points or ()):
            raise CurvemapError("an end of an elliptical arc is off its ellipse")
        self = object.__new__(cls)
        self._define(exact_numbers(entries, "number", 6), flattened(points) if points else None)
        return self

    @classmethod
    def _of(cls, entries: Numbers, ends: Numbers | None) -> "Ellipse":
        """The image of the unit circle, or of an arc of it, unchecked."""
        self = object.__new__(cls)
        self._numbers, self._end_numbers = entries, ends
        return self

    def _define(self, entries: Numbers, ends: Numbers | None) -> None:
        self._numbers, self._end_numbers = entries, ends
        (a, b, d, e), _ = scaled(entries[:4])
        if a * e == b * d and (a or b or d or e):
            raise CurvemapError(f"the axes {spelled_all(self.axes)} have no area between them")

    def _take_exact_state(self) -> None:
        self._numbers, self._end_numbers = tuple(self._frame), self._ends and flattened(self._ends)

    @cached_property
    def _frame(self) -> Affine:
        return Affine(*fractions(self._numbers))

    @cached_property
    def _ends(self) -> Ends | None:
        if self._end_numbers is None:
            return None
        start, end = fraction_points(self._end_numbers)
        return start, end

    @property
    def centre(self) -> RationalPoint:
        """The centre, exactly."""
        return self._frame.x_off, self._frame.y_off

    @property
    def axes(self) -> tuple[RationalPoint, RationalPoint]:
        """The vectors from the centre to the points at 0° and at 90°."""
        return (self._frame.a, self._frame.d), (self._frame.b, self._frame.e)

    @cached_property
    def _domain(self) -> Domain:
        if self._ends is None:
            return None, None
        start, end = (Fraction(round(angle_between(EAST, end), 13)) for end in self._ends)
        if abs(end - start) in (0, 360):  # rounding hides whether the arc is tiny or almost whole
            return start, start + Fraction(angle_between(*self._ends))
        return start, end if end > start else end + 360

    @property
    def _is_loop(self) -> bool:
        return self._ends is None

    def point_at(self, parameter: Number) -> tuple[float, float]:
        """The point of the whole ellipse at this angle.

        Parameters
        ----------
        parameter : number
            In degrees. It may be outside an arc's own range.

        Returns
        -------
        (float, float)

        Raises
        ------
        CurvemapError
            If a number is not finite.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Ellipse((0, 0), 2, 1, start=0, end=90).point_at(180)
        (-2.0, 0.0)
        """
        return self._doubles_at(exact(parameter, "the parameter"))

    def _point_at(self, t: Fraction) -> RationalPoint:
        return self._frame.point(direction(t))

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float]:
        assert passage.start is not None and passage.end is not None
        forward = passage.upper == self._is_reversed(span)
        if passage.times is not None:
            forward = passage.times[0] < passage.times[1]
        base = self._ends[0] if self._ends else EAST
        back = self._frame.inverse
        a, b = angles_of(base, back.point(passage.start), back.point(passage.end), forward)
        origin = float(self._domain[0] or 0)
        return origin + a, origin + b

    def _is_reversed(self, span: int) -> bool:
        return self._frame.determinant < 0

    def _mapped(self, affine: Affine) -> "Ellipse":
        return Ellipse._of(affine.after_entries(self._numbers), self._end_numbers)

    def _spans(self) -> Iterator[Span]:
        frame, ends = self._frame, self._ends
        if frame.determinant == 0 or (ends and ends[0] == ends[1]):
            yield PointSpan(frame.point(ends[0] if ends else EAST))
        elif frame.keeps_angles:
            if ends:
                start, end = map(frame.point, ends)
                ends = (end, start) if frame.reflects else (start, end)
            yield CircleSpan(self.centre, abs(frame.determinant), ends)
        elif ends:
            yield self._arc_span(*ends)
        else:
            yield ImplicitSpan(*self._supports())

    def _supports(self) -> Iterator[Bivariate]:
        frame, ends = self._frame, self._ends
        if frame.determinant and not (ends and ends[0] == ends[1]):
            a, b, d, e, x_off, y_off = map(to_fmpq, frame.inverse)
            x, y = PLANE.gens()
            poly = (a * x + b * y + x_off) ** 2 + (d * x + e * y + y_off) ** 2 - 1
            yield Bivariate.from_flint(poly)

    @cached_property
    def _rows(self) -> Sequence[Row]:
        (a, b, d, e), scale = scaled(self._numbers[:4])
        area = a * e - b * d
        unit_ends = self._end_numbers
        if area == 0 or (unit_ends and all(map(are_equal, unit_ends[:2], unit_ends[2:]))):
            return self._exact_rows
        centre = self._numbers[4:]
        ends = []
        if unit_ends:
            (x, y), unit = scaled(centre)
            for end in unit_ends[:2], unit_ends[2:]:
                (u, v), length = scaled(end)
                bottom = scale * length
                ends.append(quotient((a * u + b * v) * unit + x * bottom, bottom * unit))
                ends.append(quotient((d * u + e * v) * unit + y * bottom, bottom * unit))
        if (a, b) in ((e, -d), (-e, d)):
            return ((CIRCULAR, area < 0, *centre, quotient(abs(area), scale * scale), *ends),)
        return ((ELLIPSE, *self._numbers, *ends),)

    def _arc_span(self, start: RationalPoint, end: RationalPoint) -> Span:
        """By the tangent of half the angle from a point whose opposite is not on the arc."""
        pole = point_between(end, start)
        base = -pole[0], -pole[1]
        low, high = (cross(base, point) / (1 + dot(base, point)) for point in (start, end))
        local = self._frame.after(Affine(base[0], -base[1], base[1], base[0]))
        a, b, d, e, x_off, y_off = map(to_fmpq, local)
        cosine, sine, weight = fmpq_poly([1, 0, -1]), fmpq_poly([0, 2]), fmpq_poly([1, 0, 1])
        x, y = a * cosine + b * sine + x_off * weight, d * cosine + e * sine + y_off * weight
        return simplest_stretch(x, y, weight, low, high).span

    def _between(self, cut: Cut) -> list[Cuttable]:
        """The arc between its nearest points, in a frame that carries those to the ends."""
        frame, back = self._frame, self._frame.inverse
        start, end = fraction_points(flattened(cut.ends))
        first, last = self._unit_point(start), self._unit_point(end)
        chord = minus(last, first)
        square, one = dot(chord, chord), fmpq(1)
        waypoints = [place_of(*back.point(p)) for p in fraction_points(flattened(cut.waypoints))]
        is_short = square < 1 and not is_long_way(place_of(*first), waypoints, one)
        miss = minus(start, frame.point(first))
        drift = minus(minus(end, frame.point(last)), miss)
        is_exact = square and not any(miss + drift)
        if not (is_short or is_exact) and is_nearly_closed(to_fmpq(square), one):
            return [arc for half in halves_of(cut, self.centre) for arc in self._between(half)]
        slip = back.point(plus(self.centre, drift))
        if dot(slip, slip) >= _MOST_SLIP * square or (is_short and cross(first, last) <= 0):
            return [Segment(start, end)]
        # The miss is added all round, and the drift in proportion to the way along the chord.
        across, up = chord[0] / square, chord[1] / square
        (a, d), (b, e) = plus(self.axes[0], drift, across), plus(self.axes[1], drift, up)
        centre = plus(plus(self.centre, miss), drift, -dot(first, (across, up)))
        return [Ellipse._of((a, b, d, e, *centre), first + last)]

    def _unit_point(self, point: RationalPoint) -> RationalPoint:
        """The point of the unit circle whose image is about the nearest to one that is close."""
        back = self._frame.inverse
        u, v = back.point(point)
        excess = u * u + v * v - 1
        if not (excess and (u or v)):
            return EAST if excess else (u, v)
        # One step of Newton's method, since along a spoke a thin ellipse is much further away.
        normal = back.a * u + back.d * v, back.b * u + back.e * v
        u, v = back.point(plus(point, normal, -excess / (2 * dot(normal, normal))))
        way, size = -1 if u < 0 else 1, max(abs(u), abs(v))
        across, up = float(way * u / size), float(way * v / size)
        x, y = on_unit_circle(Fraction(up / (math.hypot(across, up) + across)))
        return way * x, way * y

    def _backwards(self) -> "Ellipse":
        a, b, d, e, x, y = self._numbers
        ends = self._end_numbers
        return Ellipse._of(
            (a, negated(b), d, negated(e), x, y),
            ends and (ends[2], negated(ends[3]), ends[0], negated(ends[1])),
        )

    def _as_loop(self) -> "Ellipse":
        return Ellipse._of(self._numbers, None)

    def _spans_to_rest_on(self, numbers: Iterable[int] | None) -> list[Span]:
        """A whole ellipse is taken in halves, which have a rational parameter."""
        if not self._is_loop:
            return list(self._spans())
        halves = (
            Ellipse.from_axes(self.centre, *self.axes, start=start, end=start + 180)
            for start in (0, 180)
        )
        return [span for half in halves for span in half._spans()]

    def _link_ends(self) -> list[Place]:
        if self._is_loop or self._rows[0][0] == POLYLINE:  # such a row is a point
            return []
        *_, x, y, x_end, y_end = self._rows[0]
        return [place_of(x, y), place_of(x_end, y_end)]

    def _middle(self) -> tuple[Place, float]:
        assert self._ends is not None
        middle, bulge = arc_middle(place_of(0, 0), *(place_of(*end) for end in self._ends))
        return place_of(*self._frame.point(fractions_of(middle))), bulge

    def _probes(self) -> list[tuple[float, float]]:
        low, high = self._domain
        assert low is not None and high is not None
        first, second = self.axes
        origin = place_of(*plus(self.centre, first))
        axes = place_of(*first), place_of(*second)
        return probes_along(origin, axes, math.radians(low), math.radians(high - low))

    def _bent(self, old: list[Place], middle: Place, new: list[Place]) -> "Ellipse":
        before, after = (_frame_through(*map(fractions_of, (a, middle, b))) for a, b in (old, new))
        return self._mapped(after.after(before.inverse))

    def _definition(self) -> tuple[Any, ...]:
        return tuple(self._frame), self._ends

    def _arguments(self) -> str:
        rounded = [
            tuple(exact(float(c)) if 1e-300 < abs(c) < 1e300 else c for c in point)
            for point in (self.centre, *self.axes)
        ]
        low, high = self._domain
        arc = "" if low is None or high is None else f", start={float(low)}, end={float(high)}"
        return f"centre={spelled_all(rounded[:1])}, axes=({spelled_all(rounded[1:])}){arc}"


def _ends(start: Number | None, end: Number | None) -> Numbers | None:
    """None for a whole number of turns."""
    if start is None and end is None:
        return None
    if start is None or end is None:
        raise CurvemapError("an arc needs both start and end")
    angles = ratio(plain(start, "the start")), ratio(plain(end, "the end"))
    if are_turns_apart(*angles):
        return None
    spokes = (whole_direction(*angle) for angle in angles)
    return tuple(quotient(top, length) for x, y, length in spokes for top in (x, y))


def _frame_through(start: RationalPoint, middle: RationalPoint, end: RationalPoint) -> Affine:
    u, v = minus(start, middle), minus(end, middle)
    return Affine(u[0], v[0], u[1], v[1], *middle)
