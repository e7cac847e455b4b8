"""A region's boundary, or some curves, as chains of steps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ....algebra.balls import to_fraction
from ....algebra.reals import Algebraic, between, compare
from ....arrays import Bools, Ints
from ....curves.base import Curve
from ....curves.path import Path, rows_by_subpath
from ....curves.rows import CIRCLE, CIRCULAR, ELLIPSE, Row
from ....errors import CurvemapError
from ....jobs import checkpoint
from ...dcel.dcel import Dcel
from ...linework.conics import Conic
from ...linework.fitting.cubics import Cubic, cubics_along, cubics_of_span
from ...linework.outlines.courses import HIDDEN, Course, bounded_rings
from .rows import (
    circular_part,
    circular_turn,
    elliptic_part,
    meeting,
    on_line,
    span_rows,
    whole_steps,
)
from .spots import Spot, are_same, spot_at
from .steps import Circular, Curved, Step, Straight

# Of the error, what may be spent on standing in for a curve that is no Bézier in doubles.
_FIT_SHARE = 1 / 4


class Chain(NamedTuple):
    """Steps end to end, but for rounding."""

    steps: list[Step]
    is_closed: bool
    source: Curve  # whose name and properties its buffer takes
    is_against: bool = False  # it runs against most of the curves that it was drawn as
    is_hole: bool = False
    label: int = 0

    def reversed(self) -> "Chain":
        steps = [step.reversed() for step in reversed(self.steps)]
        return Chain(
            steps, self.is_closed, self.source, not self.is_against, not self.is_hole, self.label
        )


class Source:
    """The steps of one map's curves, within a share of `error`."""

    def __init__(self, dcel: Dcel, error: float) -> None:
        self._dcel, self._catalogue = dcel, dcel.catalogue
        self._room = _FIT_SHARE * error
        self._rows: dict[int, list[Row | Straight]] = {}

    def boundary(self, faces: Bools | Ints) -> list[Chain]:
        """Simple rings, with the faces on their left. `faces` has flags or labels."""
        rings, unbounded = bounded_rings(self._dcel, faces, not self._catalogue.foreign)
        if unbounded:
            raise CurvemapError(
                "the boundary goes to infinity, so it cannot be offset: "
                "intersect the region with a bounded one first"
            )
        chains = []
        for is_shell, label, _, courses in rings:
            checkpoint()
            balance = sum(course.length if course.along else -course.length for course in courses)
            source = self._catalogue.curves[courses[0].curve]
            chains.append(
                Chain(self._ring(courses), True, source, balance < 0, not is_shell, label)
            )
        return chains

    def strokes(self) -> Iterator[Chain]:
        """Each curve's spans as they were drawn, cut at gaps and between subpaths."""
        dcel = self._dcel
        if not dcel.bounded_edges.all():
            first = dcel.edge_curves[int(dcel.bounded_edges.argmin())][0]
            raise CurvemapError(
                f"curve {first} goes to infinity, so it has no buffer: clip it to a region first"
            )
        for number, curve in enumerate(self._catalogue.curves):
            checkpoint()
            runs: list[list[Step]] = []
            starts = _subpath_starts(curve)
            for span, steps in self._stretches(number):
                if runs and span not in starts and runs[-1][-1].end[:2] == steps[0].start[:2]:
                    runs[-1] += steps
                else:
                    runs.append(steps)
            for steps in runs:
                is_there_and_back = len(steps) == 2 and set(map(type, steps)) == {Straight}
                is_closed = steps[0].start[:2] == steps[-1].end[:2] and not is_there_and_back
                yield Chain(steps, is_closed, curve)

    def _rows_of(self, curve: int) -> list[Row | Straight]:
        if curve not in self._rows:
            self._rows[curve] = span_rows(self._catalogue.curves[curve])
        return self._rows[curve]

    def _ring(self, courses: list[Course]) -> list[Step]:
        steps: list[Step] = []
        for k, course in enumerate(courses):
            own = self._whole(course) if course.whole else None
            if own is None:
                own = self._part(courses[k - 1], course, courses[(k + 1) % len(courses)])
            if steps and course.joint == HIDDEN and (both := _as_one(steps[-1], own[0])):
                steps[-1:] = both, *own[1:]
            else:
                steps += own
        if len(steps) > 1 and courses[0].joint == HIDDEN and (both := _as_one(steps[-1], steps[0])):
            steps = [both, *steps[1:-1]]
        return steps

    def _whole(self, course: Course) -> list[Step] | None:
        steps: list[Step] = []
        rows = self._rows_of(course.curve)
        for number in range(course.number, course.number + course.length):
            row = rows[number]
            own = [row] if isinstance(row, Straight) else self._span(course.curve, number)
            if own is None:
                return None
            steps += own
        return steps if course.along else [step.reversed() for step in reversed(steps)]

    def _span(self, curve: int, number: int) -> list[Step] | None:
        """None for a span with no parameter, such as an equation's."""
        steps = whole_steps(self._rows_of(curve)[number], self._room)
        if steps is not None:
            return steps
        span = self._catalogue.exact.piece(curve, number).parametric_span
        if span and span.finite_range:
            return self._fitted(cubics_of_span(span, self._room))
        return None

    def _fitted(self, cubics: list[Cubic]) -> list[Step]:
        return [Curved(cubic, (), self._room) for cubic in cubics]

    def _part(self, before: Course, course: Course, after: Course) -> list[Step]:
        row = self._rows_of(course.curve)[course.number]
        start, end = spot_at(*course.start), spot_at(*course.end)
        if course.length > 1:
            return self._walk(course.halves)
        if self._catalogue.straight[course.first_arc]:
            first = self._corner(row, before, course.start_vertex, start)
            return [Straight(first, self._corner(row, after, course.end_vertex, end))]
        if course.net:
            numbers = tuple(value for point in course.net for value in point)
            return [Curved(numbers, tuple(course.weights or ()))]
        if row[0] in (CIRCLE, CIRCULAR):
            return [self._arc(row, course.halves, course.along)]
        if row[0] == ELLIPSE:
            tail, head = (course.start, course.end)[:: 1 if course.along else -1]
            if steps := elliptic_part(row, tail, head, self._room):
                return steps if course.along else [step.reversed() for step in reversed(steps)]
        return self._walk(course.halves)

    def _corner(self, row: Row | Straight, other: Course, vertex: int, rounded: Spot) -> Spot:
        """Where a straight course meets another: exactly, if that is straight there too."""
        is_before = vertex == other.end_vertex
        if not self._catalogue.straight[other.last_arc if is_before else other.first_arc]:
            return on_line(row, rounded)
        number = other.number + (other.length - 1 if is_before == other.along else 0)
        beside = self._rows_of(other.curve)[number]
        return meeting(row, beside, rounded) or self._exactly(vertex, rounded)

    def _exactly(self, vertex: int, rounded: Spot) -> Spot:
        point = self._dcel.noding.point(vertex)
        x, y = point.x.rational, point.y.rational
        return rounded if x is None or y is None else spot_at(to_fraction(x), to_fraction(y))

    def _spots(self, halves: Sequence[int]) -> list[Spot]:
        dcel = self._dcel
        vertices = dcel.origin[[*halves, halves[-1] ^ 1]]
        return [spot_at(x, y) for x, y in dcel.coordinates[vertices].tolist()]

    def _arc(self, row: Row, halves: Sequence[int], along: bool) -> Circular:
        start, *inner, end = self._spots(halves)
        if arc := circular_part(row, start, end, along):
            return arc
        # An arc that all but closes passes the far side of its circle.
        arc = circular_turn(row, start, end, along, math.tau)
        radius = math.dist(start[:2], arc.centre[:2])
        is_wide = any(math.dist(start[:2], spot[:2]) > radius for spot in inner)
        return arc if is_wide else arc._replace(sweep=0.0)

    def _walk(self, halves: Sequence[int]) -> list[Step]:
        """Along one foreign piece, which may well be a line or a circle."""
        dcel = self._dcel
        arcs = dcel.arc[[half // 2 for half in halves]]
        pieces = set(self._catalogue.piece_of[arcs].tolist())
        if len(pieces) == 1:
            if self._catalogue.straight[arcs].all():
                start, *_, end = self._spots(halves)
                first, last = dcel.origin[[halves[0], halves[-1] ^ 1]].tolist()
                return [Straight(self._exactly(first, start), self._exactly(last, end))]
            arc, left, right = dcel.exact_edge(halves[0] // 2)
            if (conic := Conic.of(arc.piece.equation)) and (circle := conic.circle()):
                row = CIRCULAR, False, *circle
                # An arc that follows a parameter does not say which half it is on.
                x = between(left.x, right.x)
                is_upper = compare(arc.height(Algebraic.of(x)), Algebraic.of(conic.midline(x))) > 0
                return [self._arc(row, halves, is_upper == bool(halves[0] % 2))]
        return self._fitted(cubics_along(dcel, halves, self._room))

    def _stretches(self, curve: int) -> Iterator[tuple[int, list[Step]]]:
        """Each with the number of its span."""
        for number in range(len(self._rows_of(curve))):
            if steps := self._span(curve, number):
                yield number, steps
            else:
                span = self._catalogue.span_offsets[curve] + number
                for steps in self._branches(int(self._catalogue.span_piece[span])):
                    yield number, steps

    def _branches(self, piece: int) -> Iterator[list[Step]]:
        """A foreign piece's isolated points, and its edges from junction to junction."""
        dcel, noding = self._dcel, self._dcel.noding
        edges = set[int]()
        for arc in self._catalogue.arc_numbers(piece):
            own = dcel.renumbering[noding.kernel.first_edge[arc] : noding.kernel.stop_edge[arc]]
            edges.update(own.tolist())
            if not len(own):
                spot = spot_at(*dcel.coordinates[noding.arc_start[arc]].tolist())
                yield [Straight(spot, spot)]
        for halves in _walks(dcel.origin, edges):
            yield self._walk(halves)


def _subpath_starts(curve: Curve) -> set[int]:
    """As numbers of spans."""
    return set(accumulate(map(len, rows_by_subpath(curve)))) if isinstance(curve, Path) else set()


def _walks(origins: Ints, edges: set[int]) -> Iterator[list[int]]:
    """The half-edges of each path between junctions or ends, and then of each loop."""
    leaving = defaultdict[int, list[int]](list)
    halves = [half for edge in sorted(edges) for half in (2 * edge, 2 * edge + 1)]
    origin: dict[int, int] = dict(zip(halves, origins[halves].tolist()))
    for half in halves:
        leaving[origin[half]].append(half)
    left = set(edges)
    for half in sorted(halves, key=lambda half: len(leaving[origin[half]]) == 2):
        walk = []
        while half // 2 in left:
            left.remove(half // 2)
            walk.append(half)
            onward = leaving[origin[half ^ 1]]
            if len(onward) == 2:
                half = sum(onward) - (half ^ 1)
        if walk:
            yield walk


def _as_one(before: Step, after: Step) -> Step | None:
    """For two steps on one line or one conic."""
    if isinstance(before, Straight) and isinstance(after, Straight):
        return Straight(before.start, after.end)
    if not (isinstance(before, Circular) and isinstance(after, Circular)):
        return None
    is_same = are_same(before.centre, after.centre) and before.sweep * after.sweep > 0
    both = Circular(before.start, after.end, *before[2:4], before.sweep + after.sweep)
    return both if is_same else None
