"""Bounding boxes, which `transform-box` may turn a shape about.

A side that is not rational is as near as a double can be.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Arc, Circle
from ....curves.ellipse import Ellipse
from ....curves.places import fractions_of
from ....curves.protocol import ends_of, rational_point_at
from ....curves.splines import Bezier
from ....curves.straight import Segment
from ....curves.vectors import cross, dot, minus, plus, turned
from ....jobs import checkpoint
from ....parsing.numbers import RationalPoint
from .viewports import Box


def box_round(points: Sequence[RationalPoint]) -> Box | None:
    if not points:
        return None
    xs, ys = zip(*points)
    corner = min(xs), min(ys)
    return Box(corner, minus((max(xs), max(ys)), corner))


def corners(box: Box) -> list[RationalPoint]:
    (x, y), (width, height) = box
    return [(x, y), (x + width, y), (x, y + height), (x + width, y + height)]


def outermost_points(parts: Iterable[Curve]) -> Iterator[RationalPoint]:
    """Points that have the same bounding box as these parts of a shape."""
    for part in parts:
        checkpoint()
        match part:
            case Segment() | Polyline():
                yield from part.points
            case Bezier():
                yield from (rational_point_at(part, t) for t in _turning_times(part.points))
            case Circle():
                yield from _tips(part.centre, (part.radius, Fraction(0)))
            case Arc():
                start, through, end = part.points
                tips = _tips(part.centre, minus(start, part.centre))
                yield from _on_arc(tips, start, end, _side(through, start, end))
            case Ellipse():
                tips = _tips(part.centre, *part.axes)
                ends = list(map(fractions_of, ends_of(part)))
                yield from _on_arc(tips, ends[0], ends[1], cross(*part.axes)) if ends else tips


def _tips(
    centre: RationalPoint, first: RationalPoint, second: RationalPoint | None = None
) -> list[RationalPoint]:
    """The four extremes of the ellipse with these semi-axes, or of a circle with this radius."""
    second = second or turned(first)
    tips = []
    for row in zip(first, second):
        reach = _root(dot(row, row))
        x, y = (dot(row, other) / reach for other in zip(first, second))
        tips += [plus(centre, (x, y)), minus(centre, (x, y))]
    return tips


def _side(point: RationalPoint, start: RationalPoint, end: RationalPoint) -> Fraction:
    """Positive on the side of the chord where an anticlockwise arc lies."""
    return cross(minus(point, start), minus(end, start))


def _on_arc(
    points: list[RationalPoint], start: RationalPoint, end: RationalPoint, side: Fraction
) -> list[RationalPoint]:
    return [start, end, *(point for point in points if _side(point, start, end) * side > 0)]


def _turning_times(points: Sequence[RationalPoint]) -> list[Fraction]:
    """The ends of a quadratic or cubic Bézier, and where its x or y turns back."""
    times = [Fraction(0), Fraction(1)]
    for values in zip(*points):
        slopes = [after - before for before, after in pairwise(values)]
        # The derivative is a multiple of square * t**2 + 2 * half * t + slopes[0].
        square = slopes[0] - 2 * slopes[1] + slopes[2] if len(slopes) == 3 else 0
        half = (slopes[1] - slopes[0]) / (1 if len(slopes) == 3 else 2)
        discriminant = half * half - square * slopes[0]
        if square and discriminant >= 0:
            times += [(sign * _root(discriminant) - half) / square for sign in (1, -1)]
        elif half and not square:
            times.append(-slopes[0] / (2 * half))
    return [t for t in times if 0 <= t <= 1]


def _root(square: Fraction) -> Fraction:
    """Exact if it is rational, and otherwise to 64 bits."""
    top, bottom = square.as_integer_ratio()
    return Fraction(math.isqrt(top * bottom << 128), bottom << 64)
