"""Rational points exactly on a span, nearly as close as can be to a given point."""

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq, fmpq_poly, fmpz_poly

from ...algebra.balls import to_double, to_fmpq, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.reals import real_roots
from ...curves.affine import plus
from ...curves.base import Curve
from ...curves.circular import Circle
from ...curves.ellipse import Ellipse
from ...curves.numbers import ExactPoint
from ...curves.rational import point_on
from ...curves.rows import BEZIER, RATIONAL
from ...curves.spans import Dot, Parallel, Round, Span, Straight, Traced
from ...curves.splines import Bezier, Spline
from ...topology.lines import circle_equation
from .places import Place, cross, dot, fractions_of, place_of, squared_distance, step

_BITS = 64


def rational_spans(curve: Curve) -> list[Span]:
    """The curve's spans, with each whole circle or ellipse in halves that have rational ends."""
    if isinstance(curve, Circle) and curve.radius:
        (x, y), radius = curve.centre, curve.radius
        east, west = (x + radius, y), (x - radius, y)
        return [Round((x, y), curve._square, ends) for ends in ((east, west), (west, east))]
    if isinstance(curve, Ellipse) and curve._is_loop:
        halves = (
            Ellipse.from_axes(curve.centre, *curve.axes, start=a, end=a + 180) for a in (0, 180)
        )
        return [span for half in halves for span in half._spans()]
    return list(curve._spans())


def spans_among(curve: Curve, numbers: Iterable[int]) -> list[Span]:
    """The `rational_spans` that cover these of the curve's spans. A long spline has many others."""
    if isinstance(curve, Spline):
        rows = [curve._rows[number] for number in numbers]
        if all(row[0] in (BEZIER, RATIONAL) for row in rows):
            return [span for row in rows for span in Bezier._of_row(row)._spans()]
    return rational_spans(curve)


def span_ends(span: Span) -> list[ExactPoint]:
    if isinstance(span, Straight):
        return [p for p, endless in zip(span[:2], span[2:]) if not endless]
    if isinstance(span, Traced):
        weight = fmpz_poly(list(span.weight))
        return [point_on(span, t) for t in span[3:] if t is not None and weight(to_fmpq(t)) != 0]
    if isinstance(span, Round):
        return list(span.ends or ())
    return [span.point] if isinstance(span, Dot) else []


def nearest(spans: list[Span], point: Place) -> Place | None:
    """The nearest point of the spans; on one with no rational points to hand, one just past it."""
    feet = [foot for span in spans for foot in _feet(span, point)]
    if len(feet) == 1:
        return feet[0]
    return min(feet, key=lambda foot: squared_distance(foot, point), default=None)


def _feet(span: Span, point: Place) -> list[Place]:
    """The span's points among which the nearest is."""
    if isinstance(span, Straight):
        return [_foot_on_line(span, point)]
    ends = [place_of(*end) for end in span_ends(span)]
    if isinstance(span, Dot | Parallel):
        return ends
    if isinstance(span, Traced):
        feet = _feet_on_path(span, fractions_of(point))
    elif not isinstance(span, Round):
        feet = _just_past(span.poly, fractions_of(point))
    elif span.ends is None:
        equation = circle_equation(*map(to_fmpq, (*span.centre, span.radius_squared)))
        feet = _just_past(equation, fractions_of(point))
    else:
        return ends + _foot_on_arc(place_of(*span.centre), ends[0], ends[1], point)
    return ends + [place_of(*foot) for foot in feet]


def _foot_on_line(span: Straight, point: Place) -> Place:
    start, end = place_of(*span.start), place_of(*span.end)
    heading = step(start, end)
    share = dot(step(start, point), heading) / dot(heading, heading)
    if share <= 0 and not span.before_start:
        return start
    if share >= 1 and not span.after_end:
        return end
    return start[0] + share * heading[0], start[1] + share * heading[1]


def _foot_on_arc(centre: Place, start: Place, end: Place, point: Place) -> list[Place]:
    spoke, towards = step(centre, start), step(centre, point)
    square, foot = dot(spoke, spoke), point
    if dot(towards, towards) != square:
        if dot(spoke, towards) < 0:
            spoke = -spoke[0], -spoke[1]
        sine, cosine = (
            to_double(cross(spoke, towards) / square),
            to_double(dot(spoke, towards) / square),
        )
        # A turn whose half has a rational tangent keeps the spoke's length exactly.
        top, bottom = (sine / (math.hypot(sine, cosine) + cosine or 1)).as_integer_ratio()
        length = bottom * bottom + top * top
        along, across = fmpq(bottom * bottom - top * top, length), fmpq(2 * top * bottom, length)
        foot = (
            centre[0] + (spoke[0] * along - spoke[1] * across),
            centre[1] + (spoke[0] * across + spoke[1] * along),
        )
    return [foot] if cross(step(start, end), step(start, foot)) < 0 else []


def _feet_on_path(span: Traced, point: ExactPoint) -> list[ExactPoint]:
    weight = fmpq_poly(list(span.weight))
    x, y = (fmpq_poly(list(top)) - weight * to_fmpq(c) for top, c in zip(span[:2], point))
    rate = (x * x.derivative() + y * y.derivative()) * weight - (
        x * x + y * y
    ) * weight.derivative()
    within = (
        None if span.low is None or span.high is None else (to_fmpq(span.low), to_fmpq(span.high))
    )
    if any(_holds(span, t) for t in _approximate_roots(x.gcd(y), within)):
        return [point]
    times = (t for t in _approximate_roots(rate, within) if _holds(span, t) and weight(to_fmpq(t)))
    return [point_on(span, t) for t in times]


def _approximate_roots(poly: fmpq_poly, within: tuple[fmpq, fmpq] | None) -> list[Fraction]:
    roots = real_roots(poly.numer(), within, factor=False)
    return [to_fraction(root.value.rounded(_BITS)) for root in roots]


def _holds(span: Traced, t: Fraction) -> bool:
    return (span.low is None or span.low <= t) and (span.high is None or t <= span.high)


def _just_past(equation: Bivariate, point: ExactPoint) -> list[ExactPoint]:
    """Along the gradient."""
    poly, (x, y) = equation.to_flint(), map(to_fmpq, point)
    slopes = [poly.derivative(axis)(x, y) for axis in (0, 1)]
    if poly(x, y) == 0 or not any(slopes):
        return [point] if poly(x, y) == 0 else []
    size = max(map(abs, slopes))
    across, up = (Fraction(round(float(slope / size) * 2**30), 2**30) for slope in slopes)
    lines = fmpq_poly([x, to_fmpq(across)]), fmpq_poly([y, to_fmpq(up)])
    scale = lines[0].denom() * lines[1].denom()
    along = equation.along(
        (lines[0] * scale).numer(), (lines[1] * scale).numer(), fmpz_poly([scale])
    )
    steps = (
        Fraction(float(t)) * (1 + Fraction(1, 2**40))
        if t.rational is None
        else to_fraction(t.rational)
        for t, _ in real_roots(along)
    )
    return [plus(point, (across, up), step) for step in steps]
