"""One pass from left to right that puts the edges in their vertical order.

Vertices come in (x, y) order, as if the sweep line leaned a little, so a vertical edge is the
highest to leave its lower end. A frame of edges at infinity closes the plane into a disc. Every
step checks that the edges which end at a vertex are neighbours on the sweep line.
"""

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..algebra.intervals import Bools, Floats, Interval, Ints, quietly
from ..algebra.reals import Algebraic, Real, between, compare
from ..errors import InvariantError
from ..jobs import counting
from .arrays import Groups, ranges
from .noding import Noding
from .ranking import rank
from .status import Status

# Vertices between two reports of progress.
_STRIDE = 1 << 13


class Order(NamedTuple):
    """Edges are the noding's, then the frame's along the bottom, then along the top."""

    start: Ints
    end: Ints
    top_frame: int  # its first edge
    leaving: Ints  # all edges, by their start and then from bottom to top
    arriving: Ints  # the same by their end
    below: Ints  # by vertex: the nearest edge that does not touch it, or -1
    above: Ints
    levels: Callable[[], list[int]]  # see Status


def sweep(noding: Noding) -> Order:
    count, last = noding.vertex_count, noding.vertex_count - 1
    bottom, top = (np.flatnonzero(noding.escape == side) for side in (-1, 1))
    start = np.concatenate([noding.start, [0], bottom, [0], top])
    end = np.concatenate([noding.end, bottom, [last], top, [last]])
    top_frame = len(noding.start) + len(bottom) + 1
    lefts = Groups(count, end, np.arange(len(end)))
    plain = _plain_crossings(noding, lefts, np.bincount(start, minlength=count))
    rights = _leaving_order(noding, start, top_frame, plain)
    status = Status(len(start))
    below, above = _run(status, noding, lefts, rights, plain, _Sides(noding, top_frame, len(start)))
    crossings = np.flatnonzero(plain)
    for place in (0, 1):
        lower_or_upper = lefts.values[lefts.offsets[crossings] + 1 - place]
        rights.values[rights.offsets[crossings] + place] = lower_or_upper + 1
    return Order(start, end, top_frame, rights.values, lefts.values, below, above, status.levels)


def _plain_crossings(noding: Noding, lefts: Groups, right_counts: Ints) -> Bools:
    """Vertices where two strands pass through each other, and nothing else happens."""
    plain: Bools = noding.crossed & (lefts.counts == 2) & (right_counts == 2)
    goes_on = np.append(noding.edge_strand[1:] == noding.edge_strand[:-1], False)
    places = lefts.offsets[:-1][plain]
    plain[plain] = goes_on[lefts.values[places]] & goes_on[lefts.values[places + 1]]
    return plain


def _leaving_order(noding: Noding, start: Ints, top_frame: int, plain: Bools) -> Groups:
    """Edges from one vertex are compared at an x before any of them ends."""
    real, count = len(noding.start), noding.vertex_count
    sloped = np.flatnonzero(noding.catalogue.sloped[noding.arc] & ~plain[noding.start])
    edges = sloped[np.bincount(start[sloped], minlength=count)[start[sloped]] > 1]
    origin, arcs, nearest = start[edges], noding.arc[edges], np.full(count, count)
    np.minimum.at(nearest, origin, noding.end[edges])
    low, high = noding.boxes[origin, 2], noding.boxes[nearest[origin], 0]
    probes: dict[int, Real] = {}

    def height(row: int) -> Real:
        vertex = int(origin[row])
        if vertex not in probes:
            limits = noding.point(vertex).x, noding.point(nearest[vertex]).x
            probes[vertex] = Algebraic.of(between(*limits))
        return noding.catalogue.arc(arcs[row]).height(probes[vertex])

    with quietly():
        x = _probes(low, high)
        y = noding.catalogue.heights(arcs, Interval(x, np.zeros(len(x))))
        ranks = rank(y.low, y.high, height, groups=origin)
    if len(ranks) and ranks.max() + 1 < len(ranks):
        vertex = origin[np.flatnonzero(np.bincount(ranks)[ranks] > 1)[0]]
        raise InvariantError(f"two edges from {_where(noding, vertex)} meet unnoticed")
    upright = np.flatnonzero(~noding.catalogue.sloped[noding.arc])
    unranked = noding.catalogue.sloped[noding.arc]
    unranked[edges] = False
    ranked, frame = edges[np.argsort(ranks)], np.arange(real, len(start))
    bottom, top = frame[frame < top_frame], frame[frame >= top_frame]
    order = np.concatenate([bottom, np.flatnonzero(unranked), ranked, upright, top])
    return Groups(count, start[order], order)


def _probes(low: Floats, high: Floats) -> Floats:
    """A double strictly inside each interval, or NaN."""
    x = np.where(np.isinf(low), high - np.abs(high) - 1, low / 2 + high / 2)
    x = np.where(np.isinf(high), np.where(np.isinf(low), 0, low + np.abs(low) + 1), x)
    return np.where((low < x) & (x < high), x, np.nan)


def edge_heights(noding: Noding) -> tuple[Floats, Floats]:
    """Bounds on the y of each edge."""
    catalogue, boxes, start, end = noding.catalogue, noding.boxes, noding.start, noding.end
    low, high = (
        np.minimum(boxes[start, 1], boxes[end, 1]),
        np.maximum(boxes[start, 3], boxes[end, 3]),
    )
    turn_arcs, turns = catalogue.turns(costly_too=False)
    # Each turn is on the edges of its arc whose ranges of x may hold it.
    x_low, x_high = np.minimum.accumulate(boxes[::-1, 0])[::-1], np.maximum.accumulate(boxes[:, 2])
    first = np.searchsorted(x_high, turns.boxes[:, 0]) - 1
    last = np.searchsorted(x_low, turns.boxes[:, 2], side="right") - 1
    limits = noding.arc_start[turn_arcs], noding.arc_end[turn_arcs] - 1
    first, last = (noding.edge_from(turn_arcs, np.clip(v, *limits)) for v in (first, last))
    own, edges = ranges(first, np.maximum(first, last) + 1)
    np.minimum.at(low, edges, turns.boxes[own, 1])
    np.maximum.at(high, edges, turns.boxes[own, 3])
    unknown = catalogue.turns_are_costly[noding.arc] | (start == 0) | (end == len(boxes) - 1)
    low[unknown], high[unknown] = -np.inf, np.inf
    return low, high


class _Sides:
    """Tells whether an edge on the sweep line is under a vertex that it does not hold."""

    def __init__(self, noding: Noding, top_frame: int, edge_count: int) -> None:
        self._noding = noding
        frame = np.where(np.arange(len(noding.start), edge_count) < top_frame, -np.inf, np.inf)
        self._low, self._high = (np.append(y, frame).data for y in edge_heights(noding))
        self._x_low, self._y_low, self._x_high, self._y_high = (s.data for s in noding.boxes.T)
        self._arc, self._column = noding.arc.data, noding.column.data
        self._start, self._end = noding.start.data, noding.end.data
        self._top_frame = top_frame

    def is_under(self, edge: int, vertex: int) -> bool:
        y_low, y_high = self._y_low[vertex], self._y_high[vertex]
        if self._high[edge] < y_low:
            return True
        if y_high < self._low[edge]:
            return False
        if edge >= len(self._arc):
            return edge < self._top_frame
        column = self._column[vertex]
        if self._column[self._start[edge]] == column:
            return True
        if self._column[self._end[edge]] == column:
            return False
        x_low, arc, noding = self._x_low[vertex], self._arc[edge], self._noding
        error = max(self._x_high[vertex] - x_low, y_high - y_low) * 1.001
        side = noding.catalogue.side(arc, x_low, y_low, error)
        if side == 0:
            point = noding.point(vertex)
            side = compare(point.y, noding.catalogue.arc(arc).height(point.x))
        if side == 0:
            raise InvariantError(f"{_where(noding, vertex)} lies on an edge unnoticed")
        return side > 0


def _run(
    status: Status, noding: Noding, lefts: Groups, rights: Groups, plain: Bools, sides: _Sides
) -> tuple[Ints, Ints]:
    """Sorts `lefts` in place. Returns the edges below and above each vertex."""
    held, up, down, slot_of = status.held, status.up, status.down, status.slot_of
    arriving, leaving = lefts.values.data, rights.values.data
    arrivals, departures = lefts.offsets.data, rights.offsets.data
    neighbours = np.empty((2, len(plain)), np.int64)
    below, above, is_under = neighbours[0].data, neighbours[1].data, sides.is_under
    flags = plain.tobytes()
    stages = counting("sweep", range(0, len(flags), _STRIDE))
    for vertex, is_plain in enumerate(chain.from_iterable(flags[k : k + _STRIDE] for k in stages)):
        first = arrivals[vertex]
        if is_plain:
            a, b = arriving[first], arriving[first + 1]
            lower, upper = slot_of[a], slot_of[b]
            if up[lower] != upper:
                a, b, lower, upper = b, a, upper, lower
                if up[lower] != upper:
                    raise _apart(noding, vertex)
                arriving[first], arriving[first + 1] = a, b
            held[lower], held[upper] = b + 1, a + 1
            slot_of[b + 1], slot_of[a + 1] = lower, upper
            below[vertex], above[vertex] = held[down[lower]], held[up[upper]]
            continue
        stop = arrivals[vertex + 1]
        if first == stop:
            slot = status.last_under(is_under, vertex)
            over = up[slot]
        else:
            slot = down[slot_of[arriving[first]]]
            ending = set(arriving[first:stop]) if stop - first > 1 else ()
            while held[slot] in ending:
                slot = down[slot]
            over = up[slot]
            for place in range(first, stop):
                if ending and held[over] not in ending:
                    raise _apart(noding, vertex)
                arriving[place], over = held[over], up[over]
        below[vertex], above[vertex] = held[slot], held[over]
        for edge in leaving[departures[vertex] : departures[vertex + 1]]:
            if up[slot] == over:
                slot = status.insert_above(slot, edge)
            else:
                slot_of[edge] = slot = up[slot]
                held[slot] = edge
        while up[slot] != over:
            status.remove(up[slot])
    return neighbours[0], neighbours[1]


def _apart(noding: Noding, vertex: int) -> InvariantError:
    return InvariantError(f"the edges that end at {_where(noding, vertex)} are not neighbours")


def _where(noding: Noding, vertex: int) -> str:
    point = noding.point(vertex)
    return f"({float(point.x)}, {float(point.y)})"
