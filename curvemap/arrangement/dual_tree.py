"""Candidate pairs where boxes say too little, as among nested circles or long slanting segments.

Pieces are rows of numbers in a k-d tree. Two nodes are dropped together when interval arithmetic
on their ranges proves that no piece of one meets a piece of the other.
"""

import numpy as np

from ..algebra.intervals import Bools, Floats, Interval, Ints, quietly
from .arrays import joined
from .families.base import Family
from .families.round import Circles
from .families.straight import Lines
from .families.vectors import Vector

# The columns of a row: a box; a segment's two ends; a circle's centre and radius.
_BOX, _START, _END, _CENTRE, _RADIUS = slice(0, 4), slice(4, 6), slice(6, 8), slice(8, 10), 10
_WIDTH = 11
_BATCH = 1 << 15


def descriptions(family: Family, boxes: Floats) -> Floats:
    """NaN where a column does not apply. Each number is within a few roundings of the true one."""
    rows = np.full((len(boxes), _WIDTH), np.nan)
    rows[:, _BOX] = boxes
    if isinstance(family, Lines):
        rows[:, 4:8] = np.where(family.endless.any(axis=1, keepdims=True), np.nan, family.doubles)
    elif isinstance(family, Circles):
        rows[:, _CENTRE] = family.centre.rows
        rows[:, _RADIUS] = np.where(family.square.mid > 1e-280, family.radius.mid, np.nan)
    return rows


def undecided_pairs(rows: Floats) -> tuple[Ints, Ints]:
    """Each pair once, with its lower number first."""
    with quietly():
        order, tiers = _tree(rows)
        pending = [(0, np.zeros(1, np.int64), np.zeros(1, np.int64))]
        found = []
        while pending:
            depth, a, b = pending.pop()
            kept = ~_are_apart(*(tuple(side[nodes] for side in tiers[depth]) for nodes in (a, b)))
            a, b = a[kept], b[kept]
            if depth == len(tiers) - 1:
                found.append(np.sort([order[a], order[b]], axis=0)[:, order[a] != order[b]])
                continue
            a, b = joined([2 * a, 2 * a, 2 * a + 1, 2 * a + 1]), joined([2 * b, 2 * b + 1] * 2)
            a, b = a[a <= b], b[a <= b]
            pending += [
                (depth + 1, a[k : k + _BATCH], b[k : k + _BATCH]) for k in range(0, len(a), _BATCH)
            ]
    first, second = np.hstack(found)
    return np.divmod(np.unique(first * len(rows) + second), len(rows))


def _tree(rows: Floats) -> tuple[Ints, list[tuple[Floats, Floats]]]:
    """The piece at each leaf, some twice to fill the tree; and by depth, each node's ranges."""
    depth = (len(rows) - 1).bit_length()
    order = np.arange(1 << depth) * len(rows) >> depth
    # Kinds are kept apart by giving the columns that do not apply a far value.
    places = np.clip(np.nan_to_num(rows, nan=1e200), -1e200, 1e200)
    for level in range(depth):
        nodes = places[order].reshape(1 << level, -1, _WIDTH)
        widest = (nodes.max(axis=1) - nodes.min(axis=1)).argmax(axis=1)
        sorter = np.argsort(nodes[np.arange(1 << level), :, widest], axis=1)
        order = np.take_along_axis(order.reshape(1 << level, -1), sorter, axis=1).ravel()
    error = np.where(np.isinf(rows), 0, np.abs(rows) * 2.0**-50 + 1e-300)[order]
    tiers = [(rows[order] - error, rows[order] + error)]
    for _ in range(depth):
        low, high = tiers[-1]
        tiers.append((np.minimum(low[::2], low[1::2]), np.maximum(high[::2], high[1::2])))
    return order, tiers[::-1]


def _are_apart(a: tuple[Floats, ...], b: tuple[Floats, ...]) -> Bools:
    apart = np.asarray(((a[1][:, 2:4] < b[0][:, :2]) | (b[1][:, 2:4] < a[0][:, :2])).any(axis=1))
    rest = np.flatnonzero(~apart)
    first, second = (Interval.between(low[rest], high[rest]) for low, high in (a, b))
    apart[rest] = _is_clear_of(first, second) | _is_clear_of(second, first)
    return apart


def _is_clear_of(own: Interval, other: Interval) -> Bools:
    clear = np.zeros(len(own.mid), bool)
    for column, test in ((_START.start, _is_on_one_side), (_RADIUS, _is_inside)):
        rows = np.flatnonzero(~np.isnan(own.mid[:, column]))
        if len(rows):
            clear[rows] = test(own[rows], other[rows])
    return clear


def _is_on_one_side(lines: Interval, other: Interval) -> Bools:
    start = Vector.of(lines[:, _START])
    step = Vector.of(lines[:, _END]) - start
    levels = [step.cross(Vector.of(other[:, part]) - start).sign for part in (_START, _END)]
    clear: Bools = levels[0] * levels[1] > 0
    if not np.isnan(other.mid[:, _RADIUS]).all():
        level, radius = step.cross(Vector.of(other[:, _CENTRE]) - start), other[:, _RADIUS]
        clear |= (level * level - step.dot(step) * radius * radius).positive
    return clear


def _is_inside(circles: Interval, other: Interval) -> Bools:
    centre, room = Vector.of(circles[:, _CENTRE]), circles[:, _RADIUS].low
    clear = _reach(Vector.of(other[:, _CENTRE]) - centre) + other[:, _RADIUS].high < room
    if np.isnan(other.mid[:, _RADIUS]).any():
        ends = [Vector.of(other[:, part]) for part in (_START, _END)]
        corners = [Vector(other[:, i], other[:, j]) for i in (0, 2) for j in (1, 3)]
        for points in (ends, corners):
            clear |= np.max([_reach(point - centre) for point in points], axis=0) < room
    return clear


def _reach(vector: Vector[Interval]) -> Floats:
    return np.hypot(vector.x.size, vector.y.size) * (1 + 2.0**-48)
