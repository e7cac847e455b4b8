"""Pairs of Béziers, and of a segment and a Bézier, in batches.

Both curves are subdivided until each pair of parts is proved to be apart, to share only an end,
or to cross once. They cross once if each runs right through the strip that holds the other, and
no tangent of one is parallel to a tangent of the other.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Floats, Ints
from ...algebra.wide import Wide
from ..points import no_keys
from . import nets
from .beziers import PARAMETER_ERROR, Beziers, net_error
from .closed_forms import Crossings, shared_ends, take_levels
from .straight import Lines
from .vectors import Vector

# Off centre, since symmetric drawings cross at simple parameters, where no part would own them.
_SPLIT = 0.5 - 2.0**-6 - 2.0**-19
_MAX_DEPTH = 26
# Tangent and overlapping curves leave ever more parts in doubt.
_MAX_PARTS = 96


class Operand(NamedTuple):
    """One side of each pair."""

    nets: Floats
    error: Floats
    names: Ints
    repeats: Ints
    place: Callable[[Ints, Floats, Floats], Ints]  # takes pairs' rows
    wide_at: Callable[[Ints, Wide], Vector[Wide]]


class Parts(NamedTuple):
    nets: Floats
    low: Floats
    high: Floats

    def chosen(self, rows: Bools) -> "Parts":
        return Parts(self.nets[..., rows], self.low[rows], self.high[rows])

    def halves(self, pattern: tuple[int, ...]) -> "Parts":
        middle = self.low + (self.high - self.low) * _SPLIT
        halves = nets.split(self.nets, _SPLIT), (self.low, middle), (middle, self.high)
        return Parts(*(np.concatenate([own[k] for k in pattern], axis=-1) for own in halves))


def bezier_pairs(first: Beziers, second: Beziers, i: Ints, j: Ints) -> Crossings:
    return _solve(_of_beziers(first, i), _of_beziers(second, j))


def line_bezier_pairs(lines: Lines, beziers: Beziers, i: Ints, j: Ints) -> Crossings:
    net = np.ones((3, 2, len(i)))
    net[:2] = lines.doubles[i].reshape(-1, 2, 2).T
    error = np.where(lines.endless[i].any(axis=1), np.nan, net_error(net))

    def wide_at(rows: Ints, t: Wide) -> Vector[Wide]:
        return lines.wide[0][i[rows]] + lines.wide[1][i[rows]] * t

    repeats = np.ones((len(i), 2), np.int64)
    segments = Operand(net, error, lines.names[i], repeats, lambda rows, *_: i[rows], wide_at)
    found = _solve(segments, _of_beziers(beziers, j))
    take_levels(lines, found.first, found.boxes, found.keys)
    return found


def _of_beziers(family: Beziers, pieces: Ints) -> Operand:
    return Operand(
        family.nets[..., pieces],
        family.error[pieces],
        family.names[pieces],
        family.repeats[pieces],
        lambda rows, low, high: family.place(pieces[rows], low, high),
        lambda rows, t: family.wide_at(pieces[rows], t),
    )


def _solve(first: Operand, second: Operand) -> Crossings:
    error = first.error + second.error
    settled = ~np.isnan(error)
    rows, ranges = _isolate(first, second, error, settled)
    a, b, error = first.nets[..., rows], second.nets[..., rows], error[rows]
    times = ranges.mean(axis=1)
    for _ in range(6):
        (p, along_a), (q, along_b) = nets.evaluate(a, times[0]), nets.evaluate(b, times[1])
        times = np.clip(times + _newton_step(q - p, along_a, along_b), ranges[:, 0], ranges[:, 1])
    # The same proof again, for parts so short that their hull is a tight box.
    speeds = np.hypot(*along_a), np.hypot(*along_b)
    reach = 16 * error * np.array(speeds[::-1]) / np.abs(nets.cross(along_a, along_b))
    low, high = times - reach, times + reach
    hulls = [nets.points(nets.part(net, low[k], high[k])) for k, net in enumerate((a, b))]
    proved = _through(hulls[0], hulls[1], error)[1] & _through(hulls[1], hulls[0], error)[1]
    proved &= (
        (ranges[:, 0] + PARAMETER_ERROR < low) & (high < ranges[:, 1] - PARAMETER_ERROR)
    ).all(0)
    arcs = first.place(rows, low[0], high[0]), second.place(rows, low[1], high[1])
    settled[rows[~proved | (arcs[0] < 0) | (arcs[1] < 0)]] = False
    kept = np.flatnonzero(settled[rows])
    boxes = np.vstack([hulls[0].min(axis=1) - error, hulls[0].max(axis=1) + error]).T[kept]

    def polish(chosen: Ints) -> Floats:
        chosen = kept[chosen]
        s, t = (Wide(own[chosen], np.zeros(len(chosen))) for own in times)
        for _ in range(2):
            gap = second.wide_at(rows[chosen], t) - first.wide_at(rows[chosen], s)
            step = _newton_step(gap.rows.T, along_a[:, chosen], along_b[:, chosen])
            s, t = s + step[0], t + step[1]
        return first.wide_at(rows[chosen], s).rows

    return Crossings(settled, arcs[0][kept], arcs[1][kept], boxes, no_keys(len(kept)), polish)


def _newton_step(gap: Floats, along_a: Floats, along_b: Floats) -> Floats:
    steps = np.array([nets.cross(gap, along_b), nets.cross(gap, along_a)])
    return steps / nets.cross(along_a, along_b)


def _isolate(first: Operand, second: Operand, error: Floats, settled: Bools) -> tuple[Ints, Floats]:
    """Each crossing's pair, and the ranges of parameters in which it is the only one.

    Clears `settled` for the pairs that stay in doubt.
    """
    shared, rows = shared_ends(first.names, second.names), np.flatnonzero(settled)
    a, b = (
        Parts(o.nets[..., rows], np.zeros(len(rows)), np.ones(len(rows))) for o in (first, second)
    )
    found_rows, found_ranges = [rows[:0]], [np.zeros((2, 2, 0))]
    for _ in range(_MAX_DEPTH):
        p, q, doubt = nets.points(a.nets), nets.points(b.nets), error[rows]
        (a_clear, a_through), (b_clear, b_through) = _through(p, q, doubt), _through(q, p, doubt)
        gaps = np.maximum(p.min(axis=1) - q.max(axis=1), q.min(axis=1) - p.max(axis=1))
        done = a_clear | b_clear | (gaps.max(axis=0) > doubt)
        for end_a, end_b in np.argwhere(shared.any(axis=0)).tolist():
            at_ends = (a[1 + end_a] == end_a) & (b[1 + end_b] == end_b)
            own = np.flatnonzero(shared[rows, end_a, end_b] & at_ends)
            repeats = first.repeats[rows[own], end_a], second.repeats[rows[own], end_b]
            outward = p[:, :: 1 - 2 * end_a, own], q[:, :: 1 - 2 * end_b, own]
            done[own] |= _part_ways(*outward, *repeats, doubt[own])
        once = np.flatnonzero(a_through & b_through)
        once = once[_never_parallel(p[..., once], q[..., once], doubt[once])]
        found_rows.append(rows[once])
        found_ranges.append(np.array([[a.low, a.high], [b.low, b.high]])[..., once])
        done[once] = True
        settled &= np.bincount(rows[~done], minlength=len(settled)) <= _MAX_PARTS
        going = ~done & settled[rows]
        rows = np.tile(rows[going], 4)
        if not len(rows):
            break
        a, b = a.chosen(going).halves((0, 0, 1, 1)), b.chosen(going).halves((0, 1, 0, 1))
    settled[rows] = False
    return np.concatenate(found_rows), np.concatenate(found_ranges, axis=-1)


def _through(points: Floats, other: Floats, error: Floats) -> tuple[Bools, Bools]:
    """Whether a part misses the strip that holds the other, and whether it runs right through."""
    along = nets.unit(other[:, -1:] - other[:, :1])
    strip, levels = (nets.cross(along, own - other[:, :1]) for own in (other, points))
    bottom, top = strip.min(axis=0) - 2 * error, strip.max(axis=0) + 2 * error
    clear = (levels.min(axis=0) > top) | (levels.max(axis=0) < bottom)
    ends = levels[[0, -1]]
    return clear, (ends.min(axis=0) < bottom) & (ends.max(axis=0) > top)


def _never_parallel(p: Floats, q: Floats, error: Floats) -> Bools:
    """Every tangent is in the cone of the control polygon's sides."""
    a, b = np.diff(p, axis=1)[:, :, None], np.diff(q, axis=1)[:, None]
    turns = nets.cross(a, b)
    doubt = 2 * error * (np.abs(a).sum(axis=0) + np.abs(b).sum(axis=0) + 4 * error)
    proved: Bools = (turns > doubt).all(axis=(0, 1)) | (turns < -doubt).all(axis=(0, 1))
    return proved


def _part_ways(p: Floats, q: Floats, p_repeats: Ints, q_repeats: Ints, error: Floats) -> Bools:
    """Whether a line through the first point of both has the rest of each on its own side."""
    p, q = p - p[:, :1], q - q[:, :1]
    normal = nets.unit(nets.unit(p[:, -1:]) - nets.unit(q[:, -1:]))
    proved = np.ones(len(error), bool)
    for offsets, repeats in ((p, p_repeats), (-q, q_repeats)):
        is_end = np.arange(offsets.shape[1])[:, None] < repeats
        proved &= (((offsets * normal).sum(axis=0) > 4 * error) | is_end).all(axis=0)
    return proved
