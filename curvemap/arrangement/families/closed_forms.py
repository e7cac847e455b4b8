"""Pairs of lines and circles, in batches.

A pair is settled when each of its meetings is proved to be a simple crossing inside two arcs, or
is an end that both pieces were given.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Floats, Interval, Ints
from ..points import boxes_of, boxes_round, no_keys
from .round import OFF, UNKNOWN, Circles
from .straight import Lines
from .vectors import Number, Vector, choose

_BRANCHES = (-1.0, 1.0)


class Crossings(NamedTuple):
    """Each box holds one meeting of its two arcs, and only one."""

    settled: Bools  # by pair
    first: Ints  # arcs
    second: Ints
    boxes: Floats
    keys: Ints
    polish: Callable[[Ints], Floats]


def shared_ends(first: Ints, second: Ints) -> Bools:
    """From rows of four keys: whether end k of the first is end m of the second, at [:, k, m]."""
    a, b = first.reshape(-1, 2, 1, 2), second.reshape(-1, 1, 2, 2)
    same = (a == b) & (a >= 0)
    both: Bools = same[..., 0] & same[..., 1]
    return both


def given_ends(lines: Lines, pieces: Ints) -> Ints:
    """Keys for `shared_ends`; a point that the line runs on past is no end."""
    return np.where(np.repeat(lines.endless[pieces], 2, axis=1), -1, lines.names[pieces])


def line_pairs(lines: Lines, _: Lines, first: Ints, second: Ints) -> Crossings:
    start, step = lines.start, lines.step
    a, b, offset = step[first], step[second], start[second] - start[first]
    turn = a.cross(b)
    straddles = []
    for level, heading, pieces in (
        (a.cross(offset), turn, second),
        (offset.cross(b), -turn, first),
    ):
        before, after = lines.endless[pieces].T
        near = np.where(before, -heading.sign, level.sign)
        straddles.append(near * np.where(after, heading.sign, (level + heading).sign))
    crossing = (straddles[0] < 0) & (straddles[1] < 0)
    settled = crossing | (straddles[0] > 0) | (straddles[1] > 0)
    rest = np.flatnonzero(~settled)
    shared = shared_ends(given_ends(lines, first[rest]), given_ends(lines, second[rest]))
    in_a_row = shared[:, 0, 1] | shared[:, 1, 0]
    settled[rest] = in_a_row | (shared.any(axis=(1, 2)) & (turn.sign[rest] != 0))
    first, second = first[crossing], second[crossing]

    def meeting(start: Vector[Number], step: Vector[Number], i: Ints, j: Ints) -> Vector[Number]:
        return start[i] + step[i] * ((start[j] - start[i]).cross(step[j]) / step[i].cross(step[j]))

    points = meeting(start, step, first, second)
    boxes, keys = boxes_of(points.x, points.y), no_keys(len(first))
    for pieces in (first, second):
        take_levels(lines, pieces, boxes, keys)

    def polish(rows: Ints) -> Floats:
        return meeting(*lines.wide, first[rows], second[rows]).rows

    return Crossings(settled, first, second, boxes, keys, polish)


def take_levels(lines: Lines, pieces: Ints, boxes: Floats, keys: Ints) -> None:
    """A point on a vertical or horizontal line has one of that line's own coordinates."""
    for axis in (0, 1):
        rows = np.flatnonzero(lines.level[pieces, axis])
        keys[rows, axis] = lines.names[pieces[rows], axis]
        boxes[rows, axis::2] = boxes_round(lines.doubles[pieces[rows], axis : axis + 1])


def _along_line(
    offset: Vector[Number], step: Vector[Number], square: Number
) -> tuple[Number, Number, Number]:
    """The line meets the circle at the parameters (middle ± sqrt(discriminant)) / scale."""
    scale, moment = step.dot(step), offset.cross(step)
    return -offset.dot(step), scale * square - moment * moment, scale


def line_circle_pairs(lines: Lines, circles: Circles, first: Ints, second: Ints) -> Crossings:
    start, step = lines.start[first], lines.step[first]
    offset = start - circles.centre[second]
    middle, discriminant, scale = _along_line(offset, step, circles.square[second])
    shared = np.asarray(shared_ends(given_ends(lines, first), circles.names[second]).any(axis=2))
    # From a shared end, a line can meet the arc again only on the arc's side of its chord.
    heading = circles.chord[second].cross(step).sign
    apart = discriminant.negative | shared.all(axis=1)
    apart |= (shared[:, 0] & (heading > 0)) | (shared[:, 1] & (heading < 0))
    root = discriminant.sqrt()
    before, after = lines.endless[first].T
    ts = [(middle + root * branch) / scale for branch in _BRANCHES]
    places, points = [], []
    for t, other in zip(ts, ts[::-1]):
        from_start, to_end = np.where(before, 1, t.sign), np.where(after, 1, -(t - 1.0).sign)
        points.append(start + step * t)
        place = circles.place(second, points[-1])
        place[(from_start * to_end == 0) & (place != OFF)] = UNKNOWN
        is_end = (shared[:, 0] & (other.sign != 0)) | (shared[:, 1] & ((other - 1.0).sign != 0))
        place[(from_start < 0) | (to_end < 0) | is_end] = OFF
        places.append(place)
    clear = (ts[1] - ts[0]).positive & discriminant.positive & _boxes_apart(*points)
    settled, rows, branch = _settle(apart, clear, np.array(places))
    first, second, found = first[rows], second[rows], choose(branch > 0, *_rows(points, rows))
    boxes, keys = boxes_of(found.x, found.y), no_keys(len(rows))
    take_levels(lines, first, boxes, keys)

    def polish(chosen: Ints) -> Floats:
        start, step = (numbers[first[chosen]] for numbers in lines.wide)
        centre, square = circles.wide
        offset = start - centre[second[chosen]]
        middle, discriminant, scale = _along_line(offset, step, square[second[chosen]])
        return (start + step * ((middle + discriminant.sqrt() * branch[chosen]) / scale)).rows

    arcs = np.where(branch > 0, places[1][rows], places[0][rows])
    return Crossings(settled, first, arcs, boxes, keys, polish)


def _common_chord(
    centre: Vector[Number], square: Number, first: Ints, second: Ints
) -> tuple[Vector[Number], Number, Number, Number]:
    """The circles meet at (step * along ± step.turned * sqrt(discriminant)) / scale."""
    step = centre[second] - centre[first]
    distance = step.dot(step)
    along = square[first] - square[second] + distance
    return step, along, distance * square[first] * 4.0 - along * along, distance * 2.0


def circle_pairs(circles: Circles, _: Circles, first: Ints, second: Ints) -> Crossings:
    step, along, discriminant, scale = _common_chord(circles.centre, circles.square, first, second)
    apart = discriminant.negative
    shared = shared_ends(circles.names[first], circles.names[second]).sum(axis=(1, 2))
    joined = np.flatnonzero(shared)
    # Past a shared end, the other meeting is one way along the common chord, and each arc allows
    # only one way.
    ways = [circles.chord[pieces[joined]].dot(step[joined]).sign for pieces in (first, second)]
    apart[joined] |= (ways[0] * ways[1] < 0) | ((shared[joined] == 2) & scale[joined].positive)
    live = np.flatnonzero(~apart)
    first, second, step, scale = first[live], second[live], step[live], scale[live]
    foot = circles.centre[first] + step * (along[live] / scale)
    reach = step.turned * (discriminant[live].sqrt() / scale)
    points = [foot - reach, foot + reach]
    places = np.array([[circles.place(k, point) for k in (first, second)] for point in points])
    merged = np.where((places == OFF).any(axis=1), OFF, places.min(axis=1))
    clear = discriminant[live].positive & _boxes_apart(*points)
    apart[live], rows, branch = _settle(np.zeros(len(live), bool), clear, merged)
    first, second, found = first[rows], second[rows], choose(branch > 0, *_rows(points, rows))

    def polish(chosen: Ints) -> Floats:
        centre, square = circles.wide
        step, along, discriminant, scale = _common_chord(
            centre, square, first[chosen], second[chosen]
        )
        reach = step.turned * (discriminant.sqrt() * branch[chosen] / scale)
        return (centre[first[chosen]] + step * (along / scale) + reach).rows

    arcs = places[(branch > 0).astype(int), :, rows]
    return Crossings(
        apart, arcs[:, 0], arcs[:, 1], boxes_of(found.x, found.y), no_keys(len(rows)), polish
    )


def _boxes_apart(a: Vector[Interval], b: Vector[Interval]) -> Bools:
    gap = b - a
    # Twice the radius allows for the outward rounding of the boxes.
    return (np.abs(gap.x.mid) > 4 * gap.x.rad) | (np.abs(gap.y.mid) > 4 * gap.y.rad)


def _rows(points: list[Vector[Interval]], rows: Ints) -> tuple[Vector[Interval], Vector[Interval]]:
    return points[1][rows], points[0][rows]


def _settle(apart: Bools, clear: Bools, places: Ints) -> tuple[Bools, Ints, Floats]:
    """From the places of two candidates a pair: what is settled; the crossings' pairs, branches."""
    crossing = ~apart & clear & (places != UNKNOWN).all(axis=0)
    which, rows = np.nonzero((places >= 0) & crossing)
    return apart | crossing | (places == OFF).all(axis=0), rows, np.array(_BRANCHES)[which]
