"""Rational points exactly on a span, nearly as close as can be to a given point."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import shapely
from flint import fmpq, fmpq_poly, fmpz_poly

from ...algebra.balls import to_double, to_fmpq, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.intervals import Floats, Ints
from ...algebra.reals import real_roots
from ...curves.affine import cross, dot, minus, plus
from ...curves.angles import on_unit_circle, rotated
from ...curves.base import Curve
from ...curves.circular import Arc, Circle
from ...curves.ellipse import Ellipse
from ...curves.numbers import ExactPoint
from ...curves.rational import point_on
from ...curves.spans import Dot, Parallel, Round, Span, Straight, Traced
from ...curves.straight import Segment
from ...topology.lines import circle_equation
from ..arrays import Groups
from ..catalogue import Catalogue

_BITS = 64
# Searches are in doubles, which must hold the squares of coordinates.
LARGEST = 1e150


def rounded(point: ExactPoint) -> tuple[float, float]:
    return to_double(point[0]), to_double(point[1])


def squared_distance(a: ExactPoint, b: ExactPoint) -> fmpq:
    across, up = to_fmpq(a[0]) - to_fmpq(b[0]), to_fmpq(a[1]) - to_fmpq(b[1])
    return across * across + up * up


def distance(a: ExactPoint, b: ExactPoint) -> float:
    return math.hypot(*rounded(minus(a, b)))


def rational_spans(curve: Curve) -> list[Span]:
    """The curve's spans, with each whole circle or ellipse in halves that have rational ends."""
    if isinstance(curve, Circle) and curve.radius:
        ends = [curve._point_at(Fraction(angle)) for angle in (0, 180)]
        return [Round(curve.centre, curve.radius**2, (a, b)) for a, b in (ends, ends[::-1])]
    if isinstance(curve, Ellipse) and curve._is_loop:
        halves = (
            Ellipse.from_axes(curve.centre, *curve.axes, start=a, end=a + 180) for a in (0, 180)
        )
        return [span for half in halves for span in half._spans()]
    return list(curve._spans())


def span_ends(span: Span) -> list[ExactPoint]:
    if isinstance(span, Straight):
        return [p for p, endless in zip(span[:2], span[2:]) if not endless]
    if isinstance(span, Traced):
        weight = fmpz_poly(list(span.weight))
        return [point_on(span, t) for t in span[3:] if t is not None and weight(to_fmpq(t)) != 0]
    if isinstance(span, Round):
        return list(span.ends or ())
    return [span.point] if isinstance(span, Dot) else []


def nearest(span: Span, point: ExactPoint) -> ExactPoint | None:
    """On a curve with no rational points to hand, a point just past it instead."""
    found = span_ends(span) + _feet(span, point)
    return min(found, key=lambda foot: squared_distance(foot, point), default=None)


def _feet(span: Span, point: ExactPoint) -> list[ExactPoint]:
    if isinstance(span, Dot | Parallel):
        return []
    if isinstance(span, Straight):
        x, y, x_end, y_end, a, b = map(to_fmpq, (*span.start, *span.end, *point))
        across, up = x_end - x, y_end - y
        share = ((a - x) * across + (b - y) * up) / (across * across + up * up)
        inside = (share > 0 or span.before_start) and (share < 1 or span.after_end)
        return [(to_fraction(x + share * across), to_fraction(y + share * up))] if inside else []
    if isinstance(span, Traced):
        return _feet_on_path(span, point)
    if not isinstance(span, Round):
        return _just_past(span.poly, point)
    if span.ends is None:
        return _just_past(
            circle_equation(*map(to_fmpq, (*span.centre, span.radius_squared))), point
        )
    return _foot_on_arc(span.centre, *span.ends, point)


def _foot_on_arc(
    centre: ExactPoint, start: ExactPoint, end: ExactPoint, point: ExactPoint
) -> list[ExactPoint]:
    spoke, towards = minus(start, centre), minus(point, centre)
    square, foot = dot(spoke, spoke), point
    if dot(towards, towards) != square:
        if dot(spoke, towards) < 0:
            spoke = -spoke[0], -spoke[1]
        sine, cosine = rounded((cross(spoke, towards) / square, dot(spoke, towards) / square))
        turn = on_unit_circle(Fraction(sine / (math.hypot(sine, cosine) + cosine or 1)))
        foot = plus(centre, rotated(spoke, turn))
    return [foot] if cross(minus(end, start), minus(foot, start)) < 0 else []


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


def as_diagonals(boxes: Floats) -> np.ndarray:
    """The cheapest geometries that have these boxes as their envelopes."""
    found: np.ndarray = shapely.linestrings(np.clip(boxes, -1e300, 1e300).reshape(-1, 2, 2))
    return found


class SpanIndex:
    """Finds the spans of some curves that may be near a point."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        catalogue = Catalogue(curves)
        boxes, pieces = catalogue.kernel.boxes, catalogue.span_piece
        owners = np.repeat(np.arange(len(curves)), np.diff(catalogue.span_offsets))
        present = boxes[pieces, 0] <= boxes[pieces, 2]
        self.boxes: Floats = boxes[pieces[present]]
        self._owners = owners[present]
        self._tree = shapely.STRtree(as_diagonals(self.boxes))

    def near(self, points: Floats, reach: Floats | float) -> Groups:
        """By point, the curves with a span whose box is within reach; some come twice."""
        reach = np.reshape(reach, (-1, 1)) * 1.001 + np.abs(points) * 1e-15
        rows, spans = self._tree.query(as_diagonals(np.hstack([points - reach, points + reach])))
        found: Ints = self._owners[spans]
        return Groups(len(points), rows, found)


def outer_boxes(links: Sequence[Curve]) -> Floats:
    """Boxes with the same bounds as those of all spans. Most links of a drawing cannot matter."""
    ends = [rounded(p) for k in links if isinstance(k, Segment | Arc) for p in k.points]
    if not ends:
        return SpanIndex(links).boxes
    (left, bottom), (right, top) = np.min(ends, 0).tolist(), np.max(ends, 0).tolist()

    def is_inside(link: Curve) -> bool:
        if not isinstance(link, Arc | Circle):
            return isinstance(link, Segment)
        (x, y), radius = rounded(link.centre), math.sqrt(to_double(link._square))
        return bool(left + radius < x < right - radius and bottom + radius < y < top - radius)

    rest = SpanIndex([link for link in links if not is_inside(link)])
    return np.vstack([rest.boxes, (left, bottom, right, top)])


def is_clearly_far(curve: Curve, place: Sequence[float], reach: float) -> bool:
    """A quick test in doubles for arcs and circles, whose boxes are mostly empty."""
    if not isinstance(curve, Arc | Circle):
        return False
    centre = rounded(curve.centre)
    radius = (
        to_double(curve.radius)
        if isinstance(curve, Circle)
        else distance(curve.points[0], curve.centre)
    )
    return abs(math.dist(place, centre) - radius) > 1.001 * reach + 1e-14 * (
        radius + math.hypot(*place)
    )
