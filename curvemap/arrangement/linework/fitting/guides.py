"""Béziers in doubles that are proved to follow an edge of any kind, however many that takes.

A guide is within its slack of the edge in Fréchet distance: both can be run through, with no
turning back, so that they are never further apart. Rounding its control points to the nearest
doubles comes on top of that.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import count, groupby, pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly

from ....algebra.balls import magnitude, power_of_two, to_double, to_fmpq, to_fraction
from ....algebra.bivariate import Bivariate, horner
from ....algebra.control_points import control_points
from ....algebra.isolation import proves_no_root
from ....algebra.reals import Algebraic, between, compare
from ....curves.spans.parametric import ParametricSpan
from ....jobs import checkpoint
from ....topology.points import AlgebraicPoint
from ....topology.protocol import MonotoneArc
from ....topology.tracing import midway, trace
from ...dcel.dcel import Dcel
from ..conics import XY, ExactXY, Net

SMOOTH_TURN = 1e-7  # the most by which unit tangents differ at a joint that counts as smooth

_PARAMETER_BITS = 100
_MAX_SPLITS = 8
_HIGH_DEGREE = 12
_STEEPEST_BITS = 20
_WEIGHT_RANGE = 64
_DEGREE = 4
# Another branch that runs along the wall of one tube is clear of the next one tried.
_TUBE_SHARES = (15 / 16, 3 / 4, 7 / 8)
_GRID_BITS = 10  # past the slack
_PROBE_BITS = 80
_UPRIGHT = 1e-12  # the slope under which a probe is taken to run along an axis
_BERNSTEIN = [
    math.comb(_DEGREE, k) * fmpq_poly([0, 1]) ** k * fmpq_poly([1, -1]) ** (_DEGREE - k)
    for k in range(_DEGREE + 1)
]


class Part(NamedTuple):
    """A part of an exact arc, as a walk passes along it."""

    arc: MonotoneArc
    left: AlgebraicPoint
    right: AlgebraicPoint
    is_backward: bool

    @property
    def first(self) -> AlgebraicPoint:
        return self.right if self.is_backward else self.left

    @property
    def last(self) -> AlgebraicPoint:
        return self.left if self.is_backward else self.right


class Chords(NamedTuple):
    """A guide that is a polyline already."""

    points: list[XY]

    def reversed(self) -> "Chords":
        return Chords(self.points[::-1])


def on_one_arc(dcel: Dcel, halves: Sequence[int]) -> list[list[int]]:
    """Consecutive half-edges, grouped by the arc that they follow."""
    return [list(own) for _, own in groupby(halves, lambda half: (dcel.arc[half >> 1], half & 1))]


def parts_of(dcel: Dcel, halves: Sequence[int]) -> list[Part]:
    """One for each group of `on_one_arc`, which spares the exact work at the cuts between."""
    parts = []
    for own in on_one_arc(dcel, halves):
        left, right = map(dcel.noding.point, sorted(dcel.origin[[own[0], own[-1] ^ 1]]))
        parts.append(Part(dcel.catalogue.arc(dcel.arc[own[0] >> 1]), left, right, bool(own[0] & 1)))
    return parts


def guide(arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint, slack: float) -> list[Net]:
    """For the part of an arc between two finite points, from left to right."""
    if arc.straight or not arc.sloped:
        return [Net([(float(point.x), float(point.y)) for point in (start, end)], None)]
    return _by_parameter(arc, start, end, slack) or _by_equation(arc, start, end, slack)


def traced_guide(dcel: Dcel, part: Part, slack: float) -> Chords | None:
    """From left to right, for a curved part that has only an equation, or has a high degree."""
    arc, left, right, _ = part
    span = arc.piece.parametric_span
    if span and span.degree > _HIGH_DEGREE and not arc.straight:
        stops = left, *trace(arc, left, right, to_fmpq(slack)), right
        return Chords([(float(point.x), float(point.y)) for point in stops])
    if not dcel.catalogue.fast or arc.straight or not arc.sloped or span:
        return None
    points = dcel.supports.polyline(arc, left, right, slack)
    return None if points is None else Chords(list(map(tuple, points.tolist())))


def heading(arc: MonotoneArc, point: AlgebraicPoint, target: AlgebraicPoint) -> complex:
    """The unit tangent with which a sloped arc leaves one of its points for another.

    It is the direction of a very short chord, which serves at singular points too.
    """
    is_rightward = compare(point.x, target.x) < 0
    inner = between(point.x, target.x) if is_rightward else between(target.x, point.x)
    bits = next(b for b in count(8, 32) if abs(inner - point.x.rounded(b)) > power_of_two(2 - b))
    bits += 2 * _PROBE_BITS
    x = point.x.rounded(bits)
    across = (inner - x) * power_of_two(-_PROBE_BITS)
    up = arc.height(Algebraic.of(x + across)).rounded(bits) - point.y.rounded(bits)
    shares = (to_double(step / max(abs(across), abs(up))) for step in (across, up))
    chord = complex(*(share if abs(share) > _UPRIGHT else 0.0 for share in shares))
    return chord / abs(chord)


def are_even(weights: Sequence[float]) -> bool:
    """A weight near 0 may put its point far off, and a reader's default snap grows with that."""
    return _WEIGHT_RANGE * min(weights) > min(weights[0], weights[-1])


def trimmed(
    span: ParametricSpan, low: Fraction, high: Fraction, splits: int | None = None
) -> list[Net] | None:
    """The span between two parameters, split until the weights are positive and even."""
    if splits is None:
        # A high power of 1 + t**2 has positive weights only on short ranges near 0.
        is_high = span.degree > _HIGH_DEGREE
        splits = _MAX_SPLITS + is_high * int(span.degree * abs(high - low)).bit_length()
    xs, ys, weights = control_points((span.x, span.y, span.weight), low, high)
    # Where weights grow very fast, one may be near 0 for its place and still be above the first.
    is_steep = span.degree > _HIGH_DEGREE and max(weights) > min(weights) << _STEEPEST_BITS
    if min(weights) > 0 and ((are_even(weights) and not is_steep) or not splits):
        points = [(_ratio(x, w), _ratio(y, w)) for x, y, w in zip(xs, ys, weights)]
        shares = [_ratio(weight, weights[0]) for weight in weights]
        return [Net(points, None if span.is_polynomial else shares)]
    middle = (low + high) / 2
    first = trimmed(span, low, middle, splits - 1) if splits else None
    second = first and trimmed(span, middle, high, splits - 1)
    return first + second if first and second else None


def _ratio(top: int, bottom: int) -> float:
    """The nearest double. Reducing the fraction first would cost far more, at a high degree."""
    try:
        return top / bottom + 0.0
    except OverflowError:
        return math.inf if top > 0 else -math.inf


def trimmed_between(span: ParametricSpan, first: Part, last: Part) -> list[Net] | None:
    """The span from the start of one of its parts to the end of another."""
    limits = []
    for part, is_right in ((first, first.is_backward), (last, not last.is_backward)):
        times = part.arc.parameters_at(part.left, part.right)
        if times is None or times[is_right].infinite:
            return None
        limits.append(to_fraction(times[is_right].rounded(_PARAMETER_BITS)))
    return trimmed(span, limits[0], limits[1])


def _by_parameter(
    arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint, slack: float
) -> list[Net] | None:
    span, times = arc.piece.parametric_span, arc.parameters_at(start, end)
    if span is None or times is None:
        return None
    if any(t.infinite for t in times):
        span, times = span.with_infinity_near(times)
    low, high = (to_fraction(t.rounded(_PARAMETER_BITS)) for t in times)
    step = Fraction(1, 2**_PARAMETER_BITS)
    for time in (low, high):
        # What rounding a parameter adds or drops lies in the hull of these control points.
        nets = trimmed(span, time - step, time + step, 0)
        if not nets or not math.hypot(*np.ptp(nets[0].points, axis=0)) <= slack / 256:
            return None
    return trimmed(span, low, high)


def _by_equation(
    arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint, slack: float
) -> list[Net]:
    """Halves each part that is monotone in x and y until a tube, or its own box, is thin enough."""
    bits = _GRID_BITS - magnitude(to_fmpq(slack))
    nets = []
    pending = [(a, midway(arc, a, b), b, 0) for a, b in pairwise(arc.stations(start, end))][::-1]
    while pending:
        checkpoint()
        a, middle, b, depth = pending.pop()
        stops = [a, midway(arc, a, middle), middle, midway(arc, middle, b), b]
        points = [(stop.x.rounded(bits), stop.y.rounded(bits)) for stop in stops]
        radius = slack * _TUBE_SHARES[depth % len(_TUBE_SHARES)]
        (x, y), (x_end, y_end) = points[0], points[-1]
        if min(x_end - x, abs(y_end - y)) <= to_fmpq(radius):
            # As control points they are monotone too, so both curves cross the thin box in step.
            nets.append(Net([(to_double(u), to_double(v)) for u, v in points], None))
        elif net := _tube(arc.piece.equation, points, radius):
            nets.append(net)
        else:
            pending += [(middle, stops[3], b, depth + 1), (a, stops[1], middle, depth + 1)]
    return nets


def _tube(equation: Bivariate, points: list[ExactXY], radius: float) -> Net | None:
    """The quartic through five points of a monotone part, if the part is proved to stay by it.

    The part is a graph over its chord, as the quartic is. If the equation has no zero on the two
    walls that are the quartic moved by the radius across the chord, the part stays between them.

    The points are off by under 1/400 of the radius, so the walls go on for 1/256 of it at each end.
    Control points no higher than the chord is long keep the quartic's slope under 9, so its ends
    add under 10/400 of the radius to the distance, and the part starts between the walls.
    """
    (x, y), (x_end, y_end) = points[0], points[-1]
    across, up = x_end - x, y_end - y
    square = across**2 + up**2
    times = [to_double(((u - x) * across + (v - y) * up) / square) for u, v in points[1:-1]]
    sides = [to_double(((v - y) * across - (u - x) * up) / square) for u, v in points[1:-1]]
    if not 0 < times[0] < times[1] < times[2] < 1:
        return None
    inner = range(1, _DEGREE)
    shares = [
        [math.comb(_DEGREE, k) * t**k * (1 - t) ** (_DEGREE - k) for k in inner] for t in times
    ]
    heights = np.linalg.lstsq(shares, sides)[0].tolist()
    if not max(map(abs, heights)) <= 1:
        return None
    rises = [fmpq(0), *map(to_fmpq, heights), fmpq(0)]
    along, rise = fmpq_poly([0, 1]), sum(map(fmpq_poly.__mul__, _BERNSTEIN, rises), fmpq_poly())
    reach = to_fmpq(radius / math.hypot(to_double(across), to_double(up)))
    for wall in (rise - reach, rise + reach):
        xs, ys = x + across * along - up * wall, y + up * along + across * wall
        values = horner([fmpq_poly(row)(xs) for row in equation.rows], ys)
        if not proves_no_root(values.numer(), -reach / 256, 1 + reach / 256):
            return None
    controls = [(fmpq(k, _DEGREE), height) for k, height in enumerate(rises)]
    return Net(
        [
            (to_double(x + across * t - up * h), to_double(y + up * t + across * h))
            for t, h in controls
        ],
        None,
    )
