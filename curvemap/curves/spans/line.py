"""A span of a line: a segment, a ray, or all of it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from ...algebra.balls import to_double
from ...algebra.bivariate import Bivariate
from ...parsing.numbers import RationalPoint
from ..places import Place, place_of, step
from ..rows import LINE, POLYLINE, Row
from ..vectors import dot
from .base import Passage, Span
from .parametric import ParametricSpan


@dataclass(frozen=True, slots=True)
class LineSpan(Span):
    """The part of a line from `start` to `end`, or on past either. The two points differ."""

    start: RationalPoint
    end: RationalPoint
    before_start: bool = False
    after_end: bool = False

    @property
    def rightwards(self) -> "LineSpan":
        """The same points, running to the right or straight up."""
        if self.start < self.end:
            return self
        return LineSpan(self.end, self.start, self.after_end, self.before_start)

    @property
    def identity(self) -> Hashable:
        # Plain integers hash and compare many times faster than Fractions.
        span = self.rightwards
        ratios = (number.as_integer_ratio() for number in (*span.start, *span.end))
        return LineSpan, *ratios, span.before_start, span.after_end

    @property
    def support(self) -> Bivariate:
        (x, y), (x_end, y_end) = place_of(*self.start), place_of(*self.end)
        constant = x * y_end - x_end * y
        return Bivariate.from_terms({(1, 0): y - y_end, (0, 1): x_end - x, (0, 0): constant})

    def finite_ends(self) -> list[RationalPoint]:
        ends = (self.start, self.before_start), (self.end, self.after_end)
        return [point for point, runs_on in ends if not runs_on]

    def runs_against_piece(self, clockwise: bool) -> bool:
        return self.start > self.end

    def row(self, clockwise: bool) -> Row:
        if self.before_start or self.after_end:
            return LINE, *self.start, *self.end, self.before_start, self.after_end
        return POLYLINE, False, (*self.start, *self.end)

    def feet(self, point: Place) -> list[Place]:
        start, end = place_of(*self.start), place_of(*self.end)
        heading = step(start, end)
        share = dot(step(start, point), heading) / dot(heading, heading)
        if share <= 0 and not self.before_start:
            return [start]
        if share >= 1 and not self.after_end:
            return [end]
        return [(start[0] + share * heading[0], start[1] + share * heading[1])]

    def is_whole(self, degree: int) -> bool:
        return self.before_start and self.after_end

    def as_parametric(self) -> ParametricSpan:
        (x, y), (x_end, y_end) = self.start, self.end
        numbers = x, x_end - x, y, y_end - y
        scale = math.lcm(*(number.denominator for number in numbers))
        left, across, bottom, up = (int(number * scale) for number in numbers)
        low = None if self.before_start else Fraction(0)
        high = None if self.after_end else Fraction(1)
        return ParametricSpan((left, across), (bottom, up), (scale,), low, high)


def shares_along(start: RationalPoint, end: RationalPoint, passage: Passage) -> tuple[float, float]:
    """How far along from `start` to `end` each end of the passage is."""
    axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
    onward = math.inf if start < end else -math.inf
    first, second = (
        far if point is None else to_double((point[axis] - start[axis]) / (end[axis] - start[axis]))
        for point, far in ((passage.start, -onward), (passage.end, onward))
    )
    return first, second
