"""The parameter of a Bézier, a spline or a parametric curve at the end of a course."""

import math
from fractions import Fraction

from ....algebra.balls import to_double, to_fraction
from ....curves.plain import fraction, fraction_points
from ....curves.protocol import has_control_points, is_periodic, parameters_along, range_of_span
from ....curves.rational import RationalCurve
from ....curves.spans.base import Passage
from ...dcel.dcel import Dcel
from ..links import Linked
from .courses import Course

_BITS = 160
# A parameter is rounded to a double if that moves it by less than this share of its span.
_SLACK = Fraction(1, 1 << 44)


class NoRationalParameter(Exception):
    """A finite end is only the limit as the parameter grows, or a pole is irrational."""


def parameter_at(
    dcel: Dcel, linked: Linked, course: Course, span: int, is_last: bool
) -> Fraction | None:
    """Exact at a span's end and else nearly so; None if it is infinite.

    `span` is the one of the course's curve on which it starts, or with `is_last` stops.
    """
    link, first, _ = linked
    assert isinstance(link, RationalCurve)
    low, high = range_of_span(link, span - first)
    vertex = course.end_vertex if is_last else course.start_vertex
    if course.to_end if is_last else course.from_end:
        limit = high if is_last == course.along else low
        if limit is None and dcel.noding.finite[vertex] and not is_periodic(link):
            raise NoRationalParameter
        return limit
    # Off by a little, a curve with control points only slides along itself. Another may be so fast
    # that it needs every digit.
    is_rough = has_control_points(link)
    if is_rough and course.times and low is not None and high is not None:
        t = low + fraction(course.times[is_last]) * (high - low)
        return t if t in (low, high) else _shortened(t, low, high)

    point = dcel.noding.point(vertex)
    passes = dcel.catalogue.passes(course.last_arc if is_last else course.first_arc)
    arc = next(arc for arc, *name in passes if name == [course.curve, span])
    times = arc.parameters_at(point, point)
    if times is None:  # the span is a line
        (place,) = fraction_points(course.end if is_last else course.start)
        on_line = parameters_along(link, span - first, Passage(place, place, False, None))
        assert on_line is not None
        return _shortened(fraction(on_line[0]), low, high)
    exact = times[0]
    if exact.rational is not None:
        return to_fraction(exact.rational)
    if exact.infinite and (is_periodic(link) or not point.finite):
        return None
    if exact.infinite or not point.finite:
        raise NoRationalParameter
    finer = 0 if low is None or high is None else int(1 / (high - low)).bit_length()
    t = to_fraction(exact.rounded(_BITS + finer))
    return _shortened(t, low, high) if is_rough else _within(t, low, high)


def _shortened(t: Fraction, low: Fraction | None, high: Fraction | None) -> Fraction:
    """Within a span's range, and a double if that is as good."""
    nearest = to_double(t)
    if math.ulp(nearest) < _SLACK * (1 if low is None or high is None else high - low):
        t = fraction(nearest)
    return _within(t, low, high)


def _within(t: Fraction, low: Fraction | None, high: Fraction | None) -> Fraction:
    if low is not None:
        t = max(t, low)
    return t if high is None else min(t, high)
