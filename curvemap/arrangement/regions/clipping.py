"""The parts of some curves that are in a closed region.

The curves are arranged with the region's own. An edge of that map is kept if the region has a face
on either side of it. A point at which a curve only touches the region is no part.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from operator import attrgetter

import numpy as np

from ...arrays import Bools
from ...curves.base import Curve
from ...curves.chains import Chain, Compound, Polyline
from ...curves.offset import Offset
from ...curves.path import Path, rows_by_subpath
from ...curves.plain import fraction_points
from ...curves.protocol import chain_like, is_drawn, is_loop, parameters_along, span_count_of
from ...curves.spans.base import Passage
from ...curves.straight import Point
from ...curves.unchecked import unchecked_compound
from ...jobs import checkpoint
from ...parsing.numbers import Number
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
from ..linework.links import Links
from ..linework.outlines.courses import DRAWN, Course, backwards, kept_courses, unordered_pieces
from ..linework.outlines.legs import Legs, checked_point
from ..linework.outlines.outliner import labelled_as
from ..linework.scene import positive_tolerance
from .booleans import FaceSet

# Courses that follow each other as their curve was drawn.
Walk = list[Course]


def clipped(region: FaceSet, curves: Sequence[Curve], tolerance: Number | None) -> list[Curve]:
    """In the order of the curves, and along each."""
    positive_tolerance(tolerance)
    own = region.dcel.catalogue.curves
    dcel = Dcel.of([*own, *curves], [region.dcel])
    clipper = _Clipper(dcel, region.chosen[lineage(dcel, region.dcel).faces], tolerance)
    kept = kept_courses(dcel, len(own), clipper.edges)
    whole = kept_courses(dcel, len(own), np.ones_like(clipper.edges))
    return [
        labelled_as(part, curve)
        for number, (curve, courses, everything) in enumerate(zip(curves, kept, whole), len(own))
        for part in clipper.parts(number, courses, everything)
    ]


class _Clipper:
    def __init__(self, dcel: Dcel, faces: Bools, tolerance: Number | None) -> None:
        self._dcel, self._catalogue = dcel, dcel.catalogue
        self._links = Links(dcel.catalogue.curves)
        self._legs = Legs(dcel, self._links)
        self._tolerance = tolerance
        self._faces = faces
        self.edges: Bools = faces[dcel.sides[:, 0]] | faces[dcel.sides[:, 1]]
        self._unordered = set(unordered_pieces(dcel.catalogue))
        self._openings: dict[int, set[int]] = {}  # by curve
        # By piece, the vertices that are arcs of their own.
        self._dots = defaultdict[int, list[int]](list)
        noding = dcel.noding
        for arc in np.flatnonzero(noding.arc_start == noding.arc_end).tolist():
            self._dots[int(dcel.catalogue.piece_of[arc])].append(int(noding.arc_start[arc]))

    def parts(self, number: int, kept: list[Course], everything: list[Course]) -> list[Curve]:
        """Of one curve, from its courses on the kept edges and on all edges."""
        checkpoint()
        dots = list(self._dots_of(number))
        inner_dots = [(span, vertex) for span, vertex in dots if self._holds(vertex)]
        if not (kept or inner_dots):
            return []
        if _edge_count(kept) == _edge_count(everything) and inner_dots == dots:
            return [self._catalogue.curves[number]]
        walks = self._walks(kept)
        if isinstance(self._catalogue.curves[number], Offset):  # its spans come in no order
            walks = self._strung(walks)
        elif len(walks) > 1:
            walks = self._across_seams(walks, self._walks(everything))
        parts = [(walk[0].span, part) for walk in walks for part in self._curves_along(walk)]
        passed = {
            vertex for course in everything for vertex in (course.start_vertex, course.end_vertex)
        }
        parts += [
            (span, self._dot(number, span, vertex))
            for span, vertex in inner_dots
            if vertex not in passed  # a repeated point of a polyline is no part of its own
        ]
        return [part for _, part in sorted(parts, key=lambda pair: pair[0])]

    def _holds(self, vertex: int) -> bool:
        dcel = self._dcel
        around = dcel.face[fan] if (fan := dcel.fan(vertex)) else dcel.surrounding_face(vertex)
        return bool(self._faces[around].any())

    def _dots_of(self, curve: int) -> Iterator[tuple[int, int]]:
        """Each isolated point, as its span and its vertex."""
        if self._dots:
            first, stop = self._catalogue.span_offsets[curve : curve + 2].tolist()
            for span, piece in enumerate(self._catalogue.span_piece[first:stop].tolist(), first):
                yield from ((span, vertex) for vertex in self._dots.get(piece, ()))

    def _dot(self, curve: int, span: int, vertex: int) -> Curve:
        number = span - int(self._catalogue.span_offsets[curve])
        link, first, stop = self._links.at(curve, number)
        if stop - first == 1 and self._catalogue.exact.spans(curve)[number].is_point:
            return link
        return Point(checked_point(self._dcel.coordinates[vertex].tolist()))

    def _meet(self, before: Course, after: Course) -> bool:
        """Whether one span ends where the other starts."""
        at_ends = before.to_end and after.from_end and before.end_vertex == after.start_vertex
        return at_ends and bool(self._dcel.noding.finite[after.start_vertex])

    def _walks(self, courses: list[Course]) -> list[Walk]:
        walks: list[Walk] = []
        for _, own in groupby(courses, attrgetter("span")):
            parts = list(own)
            if self._is_unordered(parts[0]):
                joined = list(map(_as_one, self._strung([[part] for part in parts])))
                walks += ([course] for course in self._in_order(joined))
                continue
            for course in parts:
                if walks and self._follows(walks[-1][-1], course):
                    walks[-1].append(course._replace(joint=DRAWN))
                else:
                    walks.append([course])
        return walks

    def _is_unordered(self, course: Course) -> bool:
        if course.from_end or course.to_end:
            return False
        link = self._links.at(course.curve, course.number).link
        return is_loop(link) or int(self._catalogue.span_piece[course.span]) in self._unordered

    def _follows(self, before: Course, after: Course) -> bool:
        pieces, skipped = self._catalogue.span_piece, range(before.span + 1, after.span)
        repeats = (self._dots.get(pieces[span]) == [after.start_vertex] for span in skipped)
        if not (before.span < after.span and self._meet(before, after) and all(repeats)):
            return False
        if before.curve not in self._openings:
            self._openings[before.curve] = set(_openings(self._catalogue.curves[before.curve], 0))
        return self._openings[before.curve].isdisjoint(range(before.number + 1, after.number + 1))

    def _across_seams(self, walks: list[Walk], subpaths: list[Walk]) -> list[Walk]:
        """The walk that ends a closed subpath goes on with the one that starts it."""
        loops = {own[0].span: own[-1].span for own in subpaths if self._meet(own[-1], own[0])}
        by_last_span = {walk[-1].span: walk for walk in walks if walk[-1].to_end}
        joined = []
        for walk in walks:
            last = by_last_span.get(loops.get(walk[0].span, -1)) if walk[0].from_end else None
            if last is None or last is walk:
                joined.append(walk)
            else:
                last += [walk[0]._replace(joint=DRAWN), *walk[1:]]
        return joined

    def _strung(self, walks: list[Walk]) -> list[Walk]:
        """Walks in any order and direction, joined wherever just two of them end."""
        ending = defaultdict(list)
        for number, walk in enumerate(walks):
            for vertex in (walk[0].start_vertex, walk[-1].end_vertex):
                if self._dcel.noding.finite[vertex]:
                    ending[vertex].append(number)
        unused = dict(enumerate(walks))

        def extended(walk: Walk) -> Walk:
            while len(pair := ending[walk[-1].end_vertex]) == 2 and unused.keys() & pair:
                following = unused.pop(pair[0] if pair[0] in unused else pair[1])
                is_onward = following[0].start_vertex == walk[-1].end_vertex
                walk += following if is_onward else backwards(following)
            return walk

        return [
            backwards(extended(backwards(extended(unused.pop(number)))))
            for number in range(len(walks))
            if number in unused
        ]

    def _in_order(self, courses: list[Course]) -> list[Course]:
        """Parts of a circle or an ellipse go by the angle at which they start."""
        link = self._links.at(courses[0].curve, courses[0].number).link
        if len(courses) == 1 or not is_loop(link):
            return courses

        def angles(course: Course) -> tuple[float, ...]:
            (start,) = fraction_points(checked_point(course.start))
            return parameters_along(link, 0, Passage(start, start, False, None)) or ()

        return sorted(courses, key=angles)

    def _curves_along(self, walk: Walk) -> list[Curve]:
        first, last = walk[0], walk[-1]
        numbers = [course.number for course in walk]
        low, stop = min(numbers), max(numbers) + 1
        nested = self._links.enclosing(first.curve, low, stop)
        start = first.start_vertex
        is_closed = start == last.end_vertex and bool(self._dcel.noding.finite[start])
        is_round = is_closed and self._is_unordered(first)
        is_whole = first.number <= last.number and all(course.whole for course in walk)
        is_whole &= is_drawn(nested[-1].link) or len(walk) == stop - low
        if is_whole or (is_round and is_loop(nested[-1].link)):
            for part, part_first, part_stop in nested:
                if (part_first, part_stop) == (low, stop):
                    return [part]
        links = self._legs.links(walk, is_round, self._tolerance)
        if not links:
            return []
        chains = [part for part, _, _ in nested if isinstance(part, Chain)]
        if chains:
            return [chain_like(chains[-1], links, is_closed and is_whole)]
        return [links[0] if len(links) == 1 else unchecked_compound(links)]


def _as_one(courses: Walk) -> Course:
    """For courses in a row on one span."""
    last, halves = courses[-1], [half for course in courses for half in course.halves]
    return courses[0]._replace(
        end_vertex=last.end_vertex, end=last.end, last_arc=last.last_arc, halves=halves
    )


def _openings(curve: Curve, first: int) -> Iterator[int]:
    """The spans that start a subpath, even if the one before ends there. `first` is the curve's."""
    if isinstance(curve, Path):
        yield from accumulate(map(len, rows_by_subpath(curve)), initial=first)
    elif isinstance(curve, Polyline) and curve.closed:
        yield from (first, first + span_count_of(curve))
    elif isinstance(curve, Compound):
        for part in curve.parts:
            yield from _openings(part, first)
            first += span_count_of(part)


def _edge_count(courses: list[Course]) -> int:
    return sum(len(course.halves) for course in courses)
