"""Circles and their arcs in arrays."""

from collections.abc import Sequence

import numpy as np

from ...algebra.intervals import ROUNDING, TINY, Bools, Floats, Interval, Ints, quietly
from ...algebra.wide import Wide, ratio_to_double
from ...caching import cached_property
from ...topology.circles import FIRST_END, RIGHTMOST, CirclePiece, layout
from ...topology.pieces import Point
from ..arrays import distinct, ints, ranges
from ..points import Keys, PointBatch, boxes_of, boxes_round, no_keys
from ..ranking import NO_KEY
from .base import ArcTable, Family, Plan, Turns
from .vectors import Vector

OFF, UNKNOWN = -1, -2

# However coarse the tolerance, a small circle is still drawn as an octagon.
_WIDEST_STEP = np.pi / 4


class Circles(Family):
    pieces: Sequence[CirclePiece]

    def __init__(self, pieces: Sequence[CirclePiece], keys: Keys) -> None:
        super().__init__(pieces, keys)
        spans = [piece.span for piece in pieces]
        self._centres = [c.as_integer_ratio() for span in spans for c in span.centre]
        self._squares = [span.radius_squared.as_integer_ratio() for span in spans]
        self._centre_names = keys.of_ratios(self._centres).reshape(-1, 2)
        self.whole = np.array([span.ends is None for span in spans], bool)
        ends = [c.as_integer_ratio() for span in spans for end in span.ends or () for c in end]
        self.names = np.full((len(spans), 4), NO_KEY)  # of the ends, anticlockwise
        self.names[~self.whole] = keys.of_ratios(ends).reshape(-1, 4)
        doubles = keys.doubles
        self._end_doubles = doubles[self.names]
        with quietly():
            self.centre = Vector.of(Interval.rounded(doubles[self._centre_names]))
            self.square = Interval.rounded(np.array([*map(ratio_to_double, self._squares)]))
            self.radius = self.square.sqrt()
            first, second = (Interval.rounded(end) for end in np.hsplit(self._end_doubles, 2))
            self.first_end = Vector.of(first)
            self.chord = Vector.of(second - first)  # an arc lies on its right
        layouts = [layout(span) for span in spans]
        self._counts = ints(map(len, layouts))
        rows = ints(item for arcs in layouts for arc in arcs for item in arc).reshape(-1, 3)
        self._upper: Bools = rows[:, 0] > 0
        self._marks = rows[:, 1:] + 4 * np.repeat(np.arange(len(spans)), self._counts)[:, None]

    @staticmethod
    def rough_x(piece: CirclePiece) -> float:
        return ratio_to_double(piece.span.centre[0].as_integer_ratio())

    @cached_property
    def wide(self) -> tuple[Vector[Wide], Wide]:
        """`centre` and `square` again."""
        centre = Vector(Wide.of(self._centres[::2]), Wide.of(self._centres[1::2]))
        return centre, Wide.of(self._squares)

    @cached_property
    def arcs(self) -> ArcTable:
        used = distinct(self._marks.ravel())
        pieces, marks = np.divmod(used, 4)
        given = marks >= FIRST_END
        outward = np.where(marks == RIGHTMOST, 1.0, -1.0)
        batch = self._rim(pieces, outward, 0)
        ends = 2 * pieces[given] + marks[given] - FIRST_END
        batch.boxes[given] = boxes_round(self._end_doubles.reshape(-1, 2)[ends])
        batch.keys[given] = self.names.reshape(-1, 2)[ends]
        batch = batch._replace(exact=lambda k: self.pieces[pieces[k]].landmarks[marks[k]])
        start, end = np.searchsorted(used, self._marks).T
        sloped = np.ones(len(start), bool)
        return ArcTable(self._counts, batch, start, end, sloped, ~sloped)

    def _rim(self, pieces: Ints, outward: Floats, axis: int) -> PointBatch:
        """The points one radius from the centres, along an axis."""

        def polish(rows: Ints) -> Floats:
            centre, square = self.wide[0][pieces[rows]], self.wide[1][pieces[rows]]
            found = centre.rows
            found[:, axis] = ((centre.x, centre.y)[axis] + square.sqrt() * outward[rows]).mid
            return found

        def exact(row: int) -> Point:
            return self.pieces[int(pieces[row])].rim(axis)[int(outward[row] > 0)]

        place = [self.centre.x[pieces], self.centre.y[pieces]]
        names = no_keys(len(pieces))
        names[:, 1 - axis] = self._centre_names[pieces, 1 - axis]
        with quietly():
            place[axis] += self.radius[pieces] * outward
            return PointBatch(boxes_of(*place), names, exact, polish)

    @cached_property
    def turns_are_costly(self) -> Bools:
        return np.zeros(len(self.pieces), bool)

    @cached_property
    def _x_ranges(self) -> Floats:
        """By arc: bounds on the start's x, then on the end's."""
        boxes = self.arcs.ends.boxes
        return np.hstack([boxes[self.arcs.start, ::2], boxes[self.arcs.end, ::2]])

    def turns(self, *, costly_too: bool) -> Turns:
        """An arc that ends within rounding of its top is given that too, which does no harm."""
        with quietly():
            x = self.centre.x[self.piece_of]
            passed = ~((x.high < self._x_ranges[:, 0]) | (self._x_ranges[:, 3] < x.low))
        arcs = np.flatnonzero(passed)
        return Turns(arcs, self._rim(self.piece_of[arcs], self._outward(arcs), 1))

    def _outward(self, arcs: Ints) -> Floats:
        return np.where(self._upper[arcs], 1.0, -1.0)

    def place(self, pieces: Ints, points: Vector[Interval]) -> Ints:
        """For points of the whole circles: the arc that each is strictly inside, OFF or UNKNOWN."""
        half = (points.y - self.centre.y[pieces]).sign
        low, high = points.x.low, points.x.high
        found = np.full(len(pieces), OFF)
        for offset in range(int(self._counts.max())):
            rows = np.flatnonzero(self._counts[pieces] > offset)
            arcs = self.first_arc[pieces[rows]] + offset
            limits, agrees = self._x_ranges[arcs].T, half[rows] * self._outward(arcs)
            possible = (agrees >= 0) & (limits[0] <= high[rows]) & (low[rows] <= limits[3])
            inside = (agrees > 0) & (limits[1] < low[rows]) & (high[rows] < limits[2])
            found[rows[possible]] = np.where(inside, arcs, UNKNOWN)[possible]
        return found

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        pieces = self.piece_of[arcs]
        across = x - self.centre.x[pieces]
        rise = (self.square[pieces] - across * across).sqrt()
        return self.centre.y[pieces] + rise * self._outward(arcs)

    @cached_property
    def _scalars(self) -> memoryview:
        x, y = self.centre.x, self.centre.y
        by_piece = np.column_stack([x.mid, y.mid, self.square.mid, np.maximum(x.rad, y.rad)])
        return np.column_stack([by_piece[self.piece_of], self._upper]).ravel().data

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        x_centre, y_centre, square, centre_error, upper = self._scalars[5 * arc : 5 * arc + 5]
        across, up = x - x_centre, y - y_centre
        error += centre_error
        reach = across * across + up * up
        doubt = 2.01 * error * (abs(across) + abs(up) + error) + TINY
        doubt += 8 * ROUNDING * (reach + square)
        if reach - square < -doubt:
            return -1 if upper else 1
        if reach - square > doubt and abs(up) > 2 * error:
            return 1 if up > 0 else -1
        return 0

    def plan(self, arcs: Ints, slack: float, most: Floats) -> Plan:
        # Further points only bring a convex arc's polyline closer, so all the slack can be used.
        pieces, boxes = self.piece_of[arcs], self.arcs.ends.boxes
        centre, radius = self.centre[pieces], self.radius[pieces]
        first, last = (
            np.arctan2(end[:, 0] - centre.x.mid, np.abs(end[:, 1] - centre.y.mid))
            for end in (boxes[self.arcs.start[arcs]], boxes[self.arcs.end[arcs]])
        )
        step = np.minimum(4 * np.arcsin(np.minimum(np.sqrt(slack / radius.mid), 1)), _WIDEST_STEP)
        chords = np.ceil((last - first) / step - 1e-9)
        planned = (chords <= most) & (centre.x.rad + centre.y.rad + radius.rad < slack / 1024)
        chords = np.where(planned, np.maximum(chords, 1), 1)
        rows, steps = ranges(np.ones(len(arcs), np.int64), chords.astype(np.int64))
        angle = first[rows] + (last - first)[rows] * steps / chords[rows]
        x = centre.x.mid[rows] + radius.mid[rows] * np.sin(angle)
        y = centre.y.mid[rows] + (radius.mid * self._outward(arcs))[rows] * np.cos(angle)
        return Plan(planned, arcs[rows], x, y)

    def measures(self, arcs: Ints, a: Interval, b: Interval) -> tuple[Interval, Interval]:
        pieces = self.piece_of[arcs]
        square, centre = self.square[pieces], self.centre[pieces]
        first, second = Vector.of(a) - centre, Vector.of(b) - centre
        sine, cosine = first.cross(second), first.dot(second)
        mid = np.arctan2(np.abs(sine.mid), cosine.mid)
        angle = Interval.rounded(mid, 2 * (sine.rad + cosine.rad) / square.mid + 8 * ROUNDING * mid)
        excess_error = angle.rad * angle.size**2 / 2 + 8 * ROUNDING * mid
        excess = Interval.rounded(mid - np.sin(mid), excess_error)
        return square * excess * (self._outward(arcs) / 2), self.radius[pieces] * angle
