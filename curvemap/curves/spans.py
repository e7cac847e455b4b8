"""The few exact shapes that every curve is made of. Equal spans are the same set of points."""

import math
from fractions import Fraction
from typing import NamedTuple

from ..algebra.balls import to_double
from ..algebra.bivariate import Bivariate
from .affine import Affine
from .numbers import ExactPoint


class Straight(NamedTuple):
    """The part of a line from `start` to `end`, or on past either. The two points differ."""

    start: ExactPoint
    end: ExactPoint
    before_start: bool = False
    after_end: bool = False


class Round(NamedTuple):
    """A whole circle, or its arc anticlockwise from the first of `ends` to the second."""

    centre: ExactPoint
    radius_squared: Fraction
    ends: tuple[ExactPoint, ExactPoint] | None = None


class Dot(NamedTuple):
    point: ExactPoint


class Traced(NamedTuple):
    """(x(t), y(t)) / weight(t) from t = `low` to `high`; None is unbounded. Not constant.

    The polynomials are integer coefficients, constant term first, with no common factor.
    """

    x: tuple[int, ...]
    y: tuple[int, ...]
    weight: tuple[int, ...]
    low: Fraction | None
    high: Fraction | None

    @property
    def degree(self) -> int:
        return max(len(self.x), len(self.y), len(self.weight)) - 1


class Zeros(NamedTuple):
    """All real zeros of an irreducible polynomial."""

    poly: Bivariate


class Parallel(NamedTuple):
    """The image under `affine` of both offsets of a path whose unit normal is not rational.

    The two sides are then parts of one curve that is irreducible over the rationals.
    """

    path: Traced
    distance: Fraction
    affine: Affine


Span = Straight | Round | Dot | Traced | Zeros | Parallel


class Passage(NamedTuple):
    """A part of a span that runs to the right, or straight up. An end at infinity is None."""

    start: ExactPoint | None  # exact, or very nearly
    end: ExactPoint | None
    upper: bool  # on the upper half of a circle or an ellipse
    times: tuple[float, float] | None  # the parameters of a traced span


def shares_along(start: ExactPoint, end: ExactPoint, passage: Passage) -> tuple[float, float]:
    """How far along from `start` to `end` each end of the passage is."""
    axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
    onward = math.inf if start < end else -math.inf
    first, second = (
        far if point is None else to_double((point[axis] - start[axis]) / (end[axis] - start[axis]))
        for point, far in ((passage.start, -onward), (passage.end, onward))
    )
    return first, second
