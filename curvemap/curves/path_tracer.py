"""Follows the commands of an SVG outline in exact numbers."""

import math
from abc import ABC, abstractmethod
from fractions import Fraction

from .affine import Affine
from .angles import whole_direction
from .base import Curve
from .chords import Halving, chord_circle
from .circular import Arc
from .plain import Numbers, Plain, quotient, scaled

# The tracer counts in steps of 10**-DECIMALS, so that nearly all its arithmetic is on integers.
DECIMALS = 18
UNIT: int = 10**DECIMALS

Steps = int | Fraction
Position = tuple[Steps, Steps]

# A multiple of the first that is under the second has at most 15 digits.
_COARSE, _NEAR = 10**9, 10**24
_ROOT_BITS = 70


def in_steps(value: Fraction) -> Steps:
    top, bottom = value.as_integer_ratio()
    return value * UNIT if UNIT % bottom else top * (UNIT // bottom)


def from_steps(steps: Steps) -> Plain:
    if not isinstance(steps, int):
        return steps / UNIT
    if steps % _COARSE == 0 and -_NEAR < steps < _NEAR:
        return steps // _COARSE / (UNIT // _COARSE)
    return quotient(steps, UNIT)


class Tracer(ABC):
    """Takes lengths in steps. A subclass collects what is drawn, which it gets as plain numbers."""

    def __init__(self) -> None:
        self.here: Numbers = (0.0, 0.0)  # the position as plain numbers
        self.start: Position = (0, 0)
        self.position: Position = (0, 0)

    @abstractmethod
    def _add_line(self, there: Numbers) -> None:
        """Like the other two, this is called before the position changes."""

    @abstractmethod
    def _add_bezier(self, numbers: Numbers) -> None:
        """From x, y, x, y and so on of the control points after the first."""

    @abstractmethod
    def _add_arc(self, arc: Curve, there: Numbers) -> None:
        """It is circular or elliptical."""

    @abstractmethod
    def close(self) -> None:
        """Ends the subpath at its start."""

    def move(self, point: Position) -> None:
        self.start = self.position = point
        self.here = from_steps(point[0]), from_steps(point[1])

    def line(self, point: Position) -> None:
        there = from_steps(point[0]), from_steps(point[1])
        self._add_line(there)
        self.position, self.here = point, there

    def bezier(self, coordinates: list[Steps]) -> None:
        """From x, y, x, y and so on of the control points after the first."""
        numbers = tuple(map(from_steps, coordinates))
        self._add_bezier(numbers)
        self.position, self.here = (coordinates[-2], coordinates[-1]), numbers[-2:]

    def arc(self, radii: Position, angle: Steps, large: bool, rising: bool, end: Position) -> None:
        """Both ends are kept exactly. So is the ellipse, wherever its centre is rational."""
        if end == self.position:
            return
        if not all(radii):
            self.line(end)
            return
        steps = (*self.position, *end, *radii, UNIT)
        lengths = [length for length in steps if isinstance(length, int)]
        if len(lengths) < len(steps):
            lengths, _ = scaled(steps)
        shared = math.gcd(*lengths)
        x, y, x_end, y_end, wide, high, scale = [length // shared for length in lengths]
        wide, high = abs(wide), abs(high)
        there = from_steps(end[0]), from_steps(end[1])
        halving = Halving(0, not rising)
        to_left = large != rising
        if wide == high:
            circle = _circle(x, y, x_end, y_end, wide, scale, to_left)
            self._add_arc(Arc._of(circle + self.here + there, not rising, halving), there)
            self.position, self.here = end, there
            return
        # In the frame of the ellipse's axes, it is an arc of radius 1.
        cosine, sine, length = whole_direction(angle.numerator, angle.denominator * UNIT)
        x, y = (cosine * x + sine * y) * high, (cosine * y - sine * x) * wide
        x_end, y_end = (
            (cosine * x_end + sine * y_end) * high,
            (cosine * y_end - sine * x_end) * wide,
        )
        one = length * wide * high
        circle = _circle(x, y, x_end, y_end, one, one, to_left)
        ends = tuple(quotient(top, one) for top in (x, y, x_end, y_end))
        entries = cosine * wide, -sine * high, sine * wide, cosine * high
        frame = Affine(*(Fraction(top, length * scale) for top in entries))
        self._add_arc(Arc._of(circle + ends, not rising, halving)._mapped(frame), there)
        self.position, self.here = end, there


def _circle(
    x: int, y: int, x_end: int, y_end: int, radius: int, scale: int, to_left: bool
) -> Numbers:
    """The centre and the radius squared of a circle through two points; all are over `scale`.

    The centre's distance from the chord is rounded down unless it is a rational number of chords.
    """
    chord_squared = (x_end - x) ** 2 + (y_end - y) ** 2
    top, bottom = max(4 * radius * radius - chord_squared, 0), 4 * chord_squared
    offset = math.isqrt(top * bottom)
    unit = bottom
    if offset * offset == top * bottom:
        shared = math.gcd(offset, unit)
        offset, unit = offset // shared, unit // shared
    else:
        offset = math.isqrt((top << 2 * _ROOT_BITS) // bottom)
        unit = 1 << _ROOT_BITS
    return chord_circle(x, y, x_end, y_end, scale, offset if to_left else -offset, unit)
