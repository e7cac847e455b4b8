"""Segments, rays and lines in arrays."""

from collections.abc import Sequence

import numpy as np

from ...algebra.intervals import ROUNDING, TINY, Bools, Floats, Interval, Ints, quietly
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, ZERO
from ...algebra.wide import Wide, ratio_to_double
from ...caching import cached_property
from ...topology.lines import LinePiece
from ...topology.pieces import Point
from ..points import Keys, PointBatch, boxes_round
from .base import ArcTable, Family, Turns
from .vectors import Vector, length


class Lines(Family):
    """Each has two points, with columns x, y, x_end, y_end; it may go on past either."""

    pieces: Sequence[LinePiece]

    def __init__(self, pieces: Sequence[LinePiece], keys: Keys) -> None:
        super().__init__(pieces, keys)
        self._ratios = [ratio for piece in pieces for ratio in piece.key[:4]]
        self.names = keys.of_ratios(self._ratios).reshape(-1, 4)
        self.doubles = keys.doubles[self.names]
        self.endless = np.array([[piece.key[k] for piece in pieces] for k in (4, 5)], bool).T
        self.level: Bools = self.names[:, :2] == self.names[:, 2:]  # vertical, horizontal
        with quietly():
            columns = [Interval.rounded(column.copy()) for column in self.doubles.T]
            self.start, self.end = Vector(*columns[:2]), Vector(*columns[2:])
            self.step = self.end - self.start

    @staticmethod
    def rough_x(piece: LinePiece) -> float:
        return ratio_to_double(piece.key[0])

    @cached_property
    def wide(self) -> tuple[Vector[Wide], Vector[Wide]]:
        """`start` and `step` again."""
        x, y, x_end, y_end = (Wide.of(self._ratios[k::4]) for k in range(4))
        return Vector(x, y), Vector(x_end - x, y_end - y)

    @cached_property
    def arcs(self) -> ArcTable:
        count, vertical = len(self.pieces), np.repeat(self.level[:, 0], 2)
        boxes, names = boxes_round(self.doubles.reshape(-1, 2)), self.names.reshape(-1, 2).copy()
        for side, far in enumerate((MINUS_INFINITY, PLUS_INFINITY)):
            endless = self.endless.ravel() & (np.arange(2 * count) % 2 == side)
            sideways, upright = endless & ~vertical, endless & vertical
            boxes[sideways], boxes[upright, 1::2] = (float(far), 0, float(far), 0), float(far)
            names[sideways] = self.keys.of_real(far), self.keys.of_real(ZERO)
            names[upright, 1] = self.keys.of_real(far)
        start, straight = 2 * np.arange(count), np.ones(count, bool)
        ends = PointBatch(boxes, names, self._end)
        return ArcTable(np.ones(count, np.int64), ends, start, start + 1, ~vertical[::2], straight)

    def _end(self, index: int) -> Point:
        (arc,) = self.pieces[index // 2].arcs
        return arc.end if index % 2 else arc.start

    @cached_property
    def turns_are_costly(self) -> Bools:
        return np.zeros(len(self.pieces), bool)

    def turns(self, *, costly_too: bool) -> Turns:
        return Turns(np.zeros(0, np.int64), PointBatch.of([], self.keys))

    @cached_property
    def _slope(self) -> Interval:
        return self.step.y / self.step.x

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        return self.start.y[arcs] + self._slope[arcs] * (x - self.start.x[arcs])

    @cached_property
    def _scalars(self) -> memoryview:
        with quietly():
            x, y, slope = self.start.x, self.start.y, self._slope
            columns = [x.mid, y.mid, slope.mid, slope.rad + 8 * ROUNDING * slope.size]
            columns += [1 + slope.size, y.rad + slope.size * x.rad + TINY]
        return np.column_stack(columns).ravel().data

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        x_start, y_start, slope, slope_error, gain, base_error = self._scalars[
            6 * arc : 6 * arc + 6
        ]
        across = x - x_start
        gap = y - y_start - slope * across
        doubt = 1.001 * (slope_error * abs(across) + gain * error + base_error)
        return 1 if gap > doubt else -1 if gap < -doubt else 0

    def measures(self, arcs: Ints, a: Interval, b: Interval) -> tuple[Interval, Interval]:
        nothing: Floats = np.zeros(len(arcs))
        return Interval(nothing, nothing), length(Vector.of(b - a))
