"""Collects an outline's commands as exact curves."""

import math
from fractions import Fraction

from ....curves.affine import Affine
from ....curves.angles import whole_direction
from ....curves.base import Curve
from ....curves.chords import Halving, chord_circle
from ....curves.plain import Numbers, Plain, quotient, scaled
from ....curves.protocol import mapped
from ....curves.unchecked import (
    unchecked_arc,
    unchecked_bezier,
    unchecked_polyline,
    unchecked_segment,
)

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


def _plain(steps: Steps) -> Plain:
    if not isinstance(steps, int):
        return steps / UNIT
    if steps % _COARSE == 0 and -_NEAR < steps < _NEAR:
        return steps // _COARSE / (UNIT // _COARSE)
    return quotient(steps, UNIT)


class Tracer:
    """Takes lengths in steps. A filled subpath is closed, as a renderer closes it."""

    def __init__(self, filled: bool) -> None:
        self._filled = filled
        self._parts: list[Curve] = []
        self._run: list[Plain] = []  # the coordinates of straight steps that are not yet a part
        self._run_start: Position = (0, 0)
        self._here: Numbers = (0.0, 0.0)  # the position as plain numbers
        self.start: Position = (0, 0)
        self.position: Position = (0, 0)

    def move(self, point: Position) -> None:
        if self._filled and self.position != self.start:
            self.line(self.start)
        self._flush()
        self.start = self.position = point
        self._here = _plain(point[0]), _plain(point[1])

    def line(self, point: Position) -> None:
        if not self._run:
            self._run_start = self.position
            self._run += self._here
        self.position = point
        self._here = _plain(point[0]), _plain(point[1])
        self._run += self._here

    def close(self) -> None:
        if self.position != self.start:
            self.line(self.start)
        self._flush()

    def bezier(self, coordinates: list[Steps]) -> None:
        """From x, y, x, y and so on of the control points after the first."""
        numbers = self._here + tuple(map(_plain, coordinates))
        self._add(unchecked_bezier(numbers), (coordinates[-2], coordinates[-1]), numbers[-2:])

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
        there = _plain(end[0]), _plain(end[1])
        halving = Halving(0, not rising)
        to_left = large != rising
        if wide == high:
            circle = _circle(x, y, x_end, y_end, wide, scale, to_left)
            self._add(unchecked_arc(circle + self._here + there, not rising, halving), end, there)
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
        self._add(mapped(unchecked_arc(circle + ends, not rising, halving), frame), end, there)

    def finish(self) -> list[Curve]:
        if self._filled:
            self.close()
        self._flush()
        return self._parts

    def _add(self, part: Curve, end: Position, there: Numbers) -> None:
        if self._run:
            self._flush()
        self._parts.append(part)
        self.position, self._here = end, there

    def _flush(self) -> None:
        if not self._run:
            return
        run = tuple(self._run)
        self._run = []
        if len(run) == 4:
            self._parts.append(unchecked_segment(run))
        else:
            closed = self._run_start == self.position
            self._parts.append(unchecked_polyline(run[:-2] if closed else run, closed))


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
