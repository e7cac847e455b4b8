"""What the arrangement asks of many pieces at once. This base class answers from exact pieces."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Floats, Interval, Ints
from ...caching import cached_property
from ...topology.paths import PathPiece
from ...topology.pieces import Piece, Point
from ...topology.zeros import ZerosPiece
from ..arrays import ints, offsets
from ..points import Keys, PointBatch

EVERYWHERE = np.array([-np.inf, -np.inf, np.inf, np.inf])


class ArcTable(NamedTuple):
    """The arcs of all pieces, in order. `start` and `end` number the points in `ends`."""

    counts: Ints  # by piece
    ends: PointBatch
    start: Ints
    end: Ints
    sloped: Bools
    straight: Bools


class Turns(NamedTuple):
    """Points between which y is monotone, and the arcs that they are on."""

    arcs: Ints
    points: PointBatch


class Plan(NamedTuple):
    """Points near some arcs, left to right on each, whose polylines follow them."""

    planned: Bools  # for each arc asked for
    arcs: Ints
    x: Floats
    y: Floats


class Family:
    """Arc and piece numbers here are the family's own."""

    def __init__(self, pieces: Sequence[Piece], keys: Keys) -> None:
        self.pieces, self.keys = pieces, keys
        # What a solver keeps of its pairs for later maps of the same pieces.
        self.solved: dict[tuple[Piece, Piece], Floats | None] = {}

    @staticmethod
    def rough_x(piece: Any) -> float:
        """Pieces are numbered from left to right, so that large arrays are read in order."""
        return 0.0

    @cached_property
    def arcs(self) -> ArcTable:
        arcs = [arc for piece in self.pieces for arc in piece.arcs]
        numbers: dict[Point, int] = {}
        start = ints(numbers.setdefault(arc.start, len(numbers)) for arc in arcs)
        end = ints(numbers.setdefault(arc.end, len(numbers)) for arc in arcs)
        return ArcTable(
            ints(len(piece.arcs) for piece in self.pieces),
            PointBatch.of(list(numbers), self.keys),
            start,
            end,
            np.array([arc.sloped for arc in arcs], bool),
            np.array([arc.straight for arc in arcs], bool),
        )

    @cached_property
    def first_arc(self) -> Ints:
        return offsets(self.arcs.counts)

    @cached_property
    def piece_of(self) -> Ints:
        return np.repeat(np.arange(len(self.pieces)), self.arcs.counts)

    @cached_property
    def turns_are_costly(self) -> Bools:
        """By piece: finding them would cost as much as the whole analysis."""
        costly = [isinstance(p, ZerosPiece) and p.equation.degree > 2 for p in self.pieces]
        return np.array(costly, bool)

    def turns(self, *, costly_too: bool) -> Turns:
        found = [
            (first + index, point)
            for piece, first, costly in zip(self.pieces, self.first_arc, self.turns_are_costly)
            if costly_too or not costly
            for index, arc in enumerate(piece.arcs)
            for point in arc.turns
        ]
        points = PointBatch.of([point for _, point in found], self.keys)
        return Turns(ints(arc for arc, _ in found), points)

    def tangled(self) -> list[int]:
        """The pieces that may meet or overlap themselves."""
        return [k for k, p in enumerate(self.pieces) if type(p) is PathPiece and p.loops != []]

    def boxes(self) -> Floats:
        """One for each piece; an empty piece's is inside out."""
        table, turns = self.arcs, self.turns(costly_too=False)
        parts = np.vstack(
            [table.ends.boxes[table.start], table.ends.boxes[table.end], turns.points.boxes]
        )
        owners = np.concatenate([self.piece_of, self.piece_of, self.piece_of[turns.arcs]])
        unknown = np.isinf(parts[:, ::2]).any(axis=1) | self.turns_are_costly[owners]
        parts[unknown, 1::2] = EVERYWHERE[1::2]
        low, high = (np.full((len(self.pieces), 2), far) for far in (np.inf, -np.inf))
        np.minimum.at(low, owners, parts[:, :2])
        np.maximum.at(high, owners, parts[:, 2:])
        return np.hstack([low, high])

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        """Of sloped arcs, at some x in each interval that is known to be between the ends."""
        return Interval.unknown(len(arcs))

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        """1 above a sloped arc and -1 below, or 0 if not proved; for a point between its ends."""
        return 0

    def plan(self, arcs: Ints, slack: float, most: Floats) -> Plan:
        """Samples of whole curved arcs, at most `most` each, as `tracing.trace` guarantees them."""
        return Plan(np.zeros(len(arcs), bool), arcs[:0], np.zeros(0), np.zeros(0))

    def measures(self, arcs: Ints, a: Interval, b: Interval) -> tuple[Interval, Interval]:
        """For parts of arcs between rows of x, y: the area from chord up to arc, and the length."""
        return Interval.unknown(len(arcs)), Interval.unknown(len(arcs))
