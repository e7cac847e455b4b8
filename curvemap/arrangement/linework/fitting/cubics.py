"""Few cubics in place of curves that a pen or a format cannot hold.

Guarantees:

1. The cubics run end to end, the way that the curve does, between its own rounded ends.
2. Their Fréchet distance from the curve is proved to be within the tolerance, rounding included.
3. They share their tangents wherever the curve is smooth, and a corner or a cusp between two edges
   or Béziers is a joint.

A tolerance that doubles cannot honour raises ExportError.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ....curves.spans.base import Span
from ....errors import ExportError
from ....topology.pieces.registry import piece_of
from ...dcel.dcel import Dcel
from ..conics import XY, Elliptic, Net
from .guides import (
    SMOOTH_TURN,
    Chords,
    Part,
    guide,
    heading,
    on_one_arc,
    parts_of,
    traced_guide,
    trimmed,
)
from .search import Points, Search, flattened

Cubic = tuple[float, ...]  # x and y of each of the four control points

# Of the tolerance: from the curve to its guide, from that to a polyline, and the most for rounding.
_GUIDE_SHARE, _POLYLINE_SHARE, _ROUNDING_SHARE = 1 / 16, 1 / 8, 1 / 2
# Of a curve's own size, so that one far under the tolerance still keeps its shape.
_COARSEST = 1 / 256
_FINEST_ULPS = 4096
_WIDEST_SWEEP = math.pi / 2 * (1 + 1e-9)
_MOST_SPLITS = 60


class _Stretch(NamedTuple):
    """Béziers that join smoothly, with the unit tangents at their two ends."""

    nets: Sequence[Net | Chords]
    leaving: complex
    arriving: complex


def net_of(cubic: Cubic) -> Net:
    return Net(list(zip(cubic[::2], cubic[1::2])), None)


def cubics_along(dcel: Dcel, halves: Sequence[int], tolerance: float) -> list[Cubic]:
    """For consecutive bounded half-edges, which may close."""
    parts = parts_of(dcel, halves)
    stops = [halves[0], *(own[-1] ^ 1 for own in on_one_arc(dcel, halves))]
    places = dcel.coordinates[dcel.origin[stops]].tolist()
    if _kept_in_shape(tolerance, places) < tolerance:
        turns = (p for arc, a, b, _ in parts if arc.sloped for p in arc.stations(a, b)[1:-1])
        tolerance = _kept_in_shape(tolerance, places + [[float(p.x), float(p.y)] for p in turns])
    _rounding(places, tolerance)  # before a guide is traced in vain
    stretches = [_guided(dcel, part, tolerance) for part in parts]
    return _fitted(stretches, [(x, y) for x, y in places], tolerance)


def cubics_of_nets(nets: Sequence[Net], tolerance: float) -> list[Cubic]:
    """For consecutive Béziers of any degree, whose weights are positive."""
    tolerance = _kept_in_shape(tolerance, [point for net in nets for point in net.points])
    places = [nets[0].points[0], *(net.points[-1] for net in nets)]
    return _fitted([_Stretch([net], *net.headings) for net in nets], places, tolerance)


def cubics_of_span(span: Span, tolerance: float) -> list[Cubic]:
    """For a span with a rational parameter, in the order of that."""
    path = piece_of(span).parametric_span
    if path is None or path.low is None or path.high is None:
        raise ExportError("a curve needs a parameter with a finite range to be drawn as cubics")
    nets = trimmed(path, path.low, path.high, _MOST_SPLITS)
    if nets is None:
        raise ExportError("a curve with a pole cannot be drawn as cubics")
    return cubics_of_nets(nets, tolerance)


def cubics_of_arc(arc: Elliptic, tolerance: float) -> list[Cubic]:
    """For equal parts of an arc, each of at most a quarter turn. It may sweep three quarters.

    With handles of 4/3 tan(s / 4), the cubic for a sweep s of the unit circle turns steadily, and
    the square of its distance from the centre exceeds 1 by at most 4/27 sin⁶(s / 4) / cos²(s / 4).
    It is off by half of that, and an ellipse stretches that by at most its major radius.
    """
    start, end, half = complex(*arc.start), complex(*arc.end), arc.sweep / 2
    along = (end - start) / 2
    across = complex(*arc.axes.turned((along.real, along.imag)))
    top = start + along + math.tan(half / 2) * across
    limit = tolerance - _rounding([arc.start, arc.end, (top.real, top.imag)], tolerance)
    count = max(1, math.ceil(abs(arc.sweep) / _WIDEST_SWEEP))
    while True:
        quarter = half / (2 * count)
        if arc.axes.radius * 2 / 27 * math.sin(quarter) ** 6 / math.cos(quarter) ** 2 <= limit:
            break
        count += 1
    # Angles are from the middle of the arc, and points from that of its chord.
    angles = [half * (2 * k / count - 1) for k in range(count + 1)]
    sine, reach = math.sin(half), 4 / 3 * math.tan(quarter)
    rises = (2 * math.sin((half + a) / 2) / sine * math.sin((half - a) / 2) for a in angles)
    joints = [
        start + (along * (1 + math.sin(a) / sine) + across * r) for a, r in zip(angles, rises)
    ]
    joints[0], joints[-1] = start, end
    handles = [reach / sine * (along * math.cos(a) - across * math.sin(a)) for a in angles]
    return [
        _cubic([a, a + leaving, b - arriving, b])
        for (a, leaving), (b, arriving) in pairwise(zip(joints, handles))
    ]


def _cubic(controls: Sequence[complex]) -> Cubic:
    return tuple(value + 0.0 for point in controls for value in (point.real, point.imag))


def _size_and_spacing(points: Sequence[Sequence[float]]) -> tuple[float, float]:
    """The diagonal of their box, and the step between doubles at the furthest of them."""
    xs, ys = zip(*points)
    size = math.hypot(max(xs) - min(xs), max(ys) - min(ys))
    return size, math.ulp(max(map(abs, xs + ys)) + size)


def _kept_in_shape(tolerance: float, points: Sequence[Sequence[float]]) -> float:
    size, spacing = _size_and_spacing(points)
    return min(tolerance, max(_COARSEST * size, _FINEST_ULPS * spacing, 1e-290))


def _rounding(points: Sequence[Sequence[float]], tolerance: float) -> float:
    """A bound on what doubles add to the distance, for a curve in the hull of these points.

    The guide's control points, the ends and the cubics' are each rounded once where they lie, by
    under one spacing. All else is worked out from a point of the curve, in a few dozen operations
    on numbers of a few times its size.
    """
    size, spacing = _size_and_spacing(points)
    error = 4 * spacing + 128 * 2.0**-53 * size
    if not error <= _ROUNDING_SHARE * tolerance:
        raise _too_fine(tolerance)
    return error


def _too_fine(tolerance: float) -> ExportError:
    return ExportError(f"doubles cannot keep cubics within {tolerance:.3g} of this curve")


def _guided(dcel: Dcel, part: Part, tolerance: float) -> _Stretch:
    arc, left, right, is_backward = part
    chords = traced_guide(dcel, part, (_GUIDE_SHARE + _POLYLINE_SHARE) * tolerance)
    nets: Sequence[Net | Chords] = (
        [chords] if chords else guide(arc, left, right, _GUIDE_SHARE * tolerance)
    )
    if arc.straight or not arc.sloped:
        leaving, arriving = Net(nets[0].points, None).headings
    else:
        leaving, arriving = heading(arc, left, right), -heading(arc, right, left)
    if is_backward:
        return _Stretch([net.reversed() for net in reversed(nets)], -arriving, -leaving)
    return _Stretch(nets, leaving, arriving)


def _fitted(stretches: list[_Stretch], places: list[XY], tolerance: float) -> list[Cubic]:
    """`places` are where the stretches start and end."""
    controls = [point for stretch in stretches for net in stretch.nets for point in net.points]
    limit = (1 - _GUIDE_SHARE - _POLYLINE_SHARE) * tolerance - _rounding(controls, tolerance)
    turns = (abs(after.leaving - before.arriving) for before, after in pairwise(stretches))
    corners = [0, *(k for k, turn in enumerate(turns, 1) if turn > SMOOTH_TURN), len(stretches)]
    cubics: list[Cubic] = []
    for first, stop in pairwise(corners):
        nets = list(chain.from_iterable(stretch.nets for stretch in stretches[first:stop]))
        whole = _Stretch(nets, stretches[first].leaving, stretches[stop - 1].arriving)
        cubics += _smooth_cubics(whole, places[first], places[stop], tolerance, limit)
    return cubics


def _smooth_cubics(
    stretch: _Stretch, start: XY, end: XY, tolerance: float, limit: float
) -> Iterator[Cubic]:
    """A guide's own ends are within its slack of the curve's, so those can take their place."""
    net, *others = stretch.nets
    if not others and isinstance(net, Net) and net.weights is None and len(net.points) <= 4:
        yield tuple(chain(*Net([start, *net.points[1:-1], end], None).raised(3).points))
        return
    first, last = complex(*start), complex(*end)
    unit = math.ldexp(1, math.frexp(tolerance)[1])
    parts: list[Points] = [np.zeros(1, complex)]
    for net in stretch.nets:
        points = (np.array([complex(*point) for point in net.points]) - first) / unit
        if isinstance(net, Chords):
            parts.append(points[1:])
            continue
        weights = np.array(net.weights or [1.0] * len(points))
        part = flattened(points, weights / weights.max(), _POLYLINE_SHARE * tolerance / unit)
        if part is None:
            raise _too_fine(tolerance)
        parts.append(part)
    polyline = np.concatenate(parts)
    polyline[-1] = (last - first) / unit
    search = Search(polyline, stretch.leaving, stretch.arriving, limit / unit)
    controls = first + unit * np.array(list(search.cubics()))
    controls[0, 0], controls[-1, -1] = first, last
    yield from map(_cubic, controls.tolist())
