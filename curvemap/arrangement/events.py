"""Every point that must become a vertex, and every overlap, found before the sweep."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..algebra.intervals import Bools, Ints, quietly
from ..jobs import counting
from ..topology.pieces import FAR_LEFT, FAR_RIGHT, Point
from .arrays import ints, joined
from .candidates import candidate_pairs
from .catalogue import Catalogue
from .crossing_points import CrossingPoints
from .families.beziers import Beziers
from .families.closed_forms import Crossings, circle_pairs, line_circle_pairs, line_pairs
from .families.cubics import Cubics
from .families.implicits import Implicits, implicit_pairs
from .families.round import Circles
from .families.straight import Lines
from .families.subdivision import bezier_pairs, line_bezier_pairs
from .points import PointBatch, PointTable

Solver = Callable[[Any, Any, Ints, Ints], Crossings]

_SOLVERS: dict[tuple[type, type], Solver] = {
    (Lines, Lines): line_pairs,
    (Lines, Circles): line_circle_pairs,
    (Lines, Beziers): line_bezier_pairs,
    (Lines, Cubics): line_bezier_pairs,
    (Cubics, Cubics): bezier_pairs,
    (Cubics, Beziers): bezier_pairs,
    (Beziers, Beziers): bezier_pairs,
    (Implicits, Implicits): implicit_pairs,
    (Circles, Circles): circle_pairs,
}
# Pairs in one batch: few enough that its arrays stay in the processor's cache.
_BATCH = 1 << 14


class Events:
    """The points are the far left and right, then the ends of arcs, then the meetings.

    The same point may be listed many times.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue, self._crossing_points = catalogue, CrossingPoints(catalogue)
        self._batches: list[PointBatch] = []
        self._arcs: list[Ints] = []
        self._transversal: list[Bools] = []
        self.exact_pairs = 0  # how many the fast tier left
        self._solve_exactly(self._solve_batches(*candidate_pairs(catalogue)))
        tables = [family.arcs for family in catalogue.families]
        ends = [PointBatch.of([FAR_LEFT, FAR_RIGHT], catalogue.keys), *(t.ends for t in tables)]
        self.points = PointTable(ends + self._batches, catalogue.keys)
        bases = self.points.starts[1:]
        self.start = joined(table.start + base for table, base in zip(tables, bases))
        self.end = joined(table.end + base for table, base in zip(tables, bases))
        self.first_meeting = self.points.starts[len(ends)]
        self.meeting_arcs = np.concatenate(self._arcs)
        self.transversal = np.concatenate(self._transversal)

    def _solve_batches(self, first: Ints, second: Ints) -> list[tuple[int, int]]:
        """Returns the pairs that are left."""
        catalogue, left = self._catalogue, np.ones(len(first), bool)
        starts, families = catalogue.piece_starts, catalogue.families
        kinds = [np.searchsorted(starts, pieces, side="right") - 1 for pieces in (first, second)]
        for a, b in zip(*np.triu_indices(len(families))):
            solver = _SOLVERS.get((type(families[a]), type(families[b])))
            if solver is None:
                continue
            chosen = np.flatnonzero((kinds[0] == a) & (kinds[1] == b))
            for start in counting("batches", range(0, len(chosen), _BATCH)):
                rows = chosen[start : start + _BATCH]
                pieces = first[rows] - starts[a], second[rows] - starts[b]
                with quietly():
                    found = solver(families[a], families[b], *pieces)
                left[rows] = ~found.settled
                self._add(found, catalogue.arc_starts[a], catalogue.arc_starts[b])
        return sorted(zip(first[left].tolist(), second[left].tolist()))

    def _add(self, found: Crossings, first_base: int, second_base: int) -> None:
        points, boxes = self._crossing_points, found.boxes
        arcs = np.column_stack([found.first + first_base, found.second + second_base])

        def exact(row: int) -> Point:
            return points.exact(arcs[row].tolist(), boxes[row].tolist())

        self._batches.append(PointBatch(boxes, found.keys, exact, found.polish))
        self._arcs.append(arcs)
        self._transversal.append(np.ones(len(arcs), bool))

    def _solve_exactly(self, pairs: list[tuple[int, int]]) -> None:
        catalogue = self._catalogue
        self.exact_pairs = len(pairs)
        for family, start in zip(catalogue.families, catalogue.piece_starts):
            pairs += [(start + piece, start + piece) for piece in family.tangled()]
        first_arc: list[int] = catalogue.first_arc.tolist()
        points, arcs, transversal, overlaps = [], [], [], []
        for first, second in counting("exact pairs", pairs):
            contact, a, b = catalogue.contact(first, second), first_arc[first], first_arc[second]
            for meeting in contact.meetings:
                points.append(meeting.point)
                arcs += [a + meeting.first, b + meeting.second]
                transversal.append(meeting.transversal)
            for i, j in contact.overlaps:
                overlaps += [a + i, b + j]
        self._batches.append(PointBatch.of(points, catalogue.keys))
        self._arcs.append(ints(arcs).reshape(-1, 2))
        self._transversal.append(np.array(transversal, bool))
        self.overlaps = ints(overlaps).reshape(-1, 2)
