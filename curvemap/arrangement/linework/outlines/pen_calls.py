"""Outlines as subpaths: the calls that draw them with a pen, or spell them as path data.

A subpath of the input that is an outline as it stands is handed back, call for call. In any other
outline, the points that TrueType implied stay implied wherever they are still halfway.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import itemgetter

from ....arrays import Bools
from ....caching import cached_property
from ....curves.base import Curve
from ....curves.chains import Compound
from ....curves.path import Path, implied_legs_of, subpath_over
from ....curves.plain import Numbers, flattened
from ....curves.protocol import rows_of
from ....curves.rows import BEZIER, POLYLINE
from ....curves.subpaths import (
    ARC,
    CLOSING,
    LINE,
    NATIVE,
    Call,
    Leg,
    Subpath,
    call_of_row,
    call_of_step,
    closed_subpath,
    exact_calls,
    with_end,
)
from ....curves.turns import doubles
from ....jobs import checkpoint
from ....parsing.numbers import Number
from ...dcel.dcel import Dcel
from ..conics import Net
from ..links import Links
from ..scene import checked_tolerance, positive_tolerance
from ..sketching.contours import contours
from ..window import default_window
from .courses import HIDDEN, Course
from .outliner import Outline, Outliner, outlines_of

_STEP_KINDS = frozenset((POLYLINE, BEZIER))


class PenCalls:
    """Makes subpaths of one map's outlines."""

    def __init__(self, dcel: Dcel, tolerance: Number | None) -> None:
        positive_tolerance(tolerance)
        self._dcel, self._curves, self._tolerance = dcel, dcel.catalogue.curves, tolerance
        self._implied: set[Leg] = set()  # those of the curves that are `_searched`
        self._searched: set[int] = set()

    @cached_property
    def _links(self) -> Links:
        return Links(self._curves)

    @cached_property
    def _outliner(self) -> Outliner:
        return Outliner(self._dcel)

    @cached_property
    def _limit(self) -> float:
        """The tolerance. Cubics stay few even where it is too fine for lines."""
        return checked_tolerance(default_window(self._dcel), self._tolerance, is_curved=False)

    def exact(self, faces: Bools) -> list[Subpath]:
        """With arcs, in the input's order. Holes run against their shells, to suit either rule."""
        outlines = outlines_of(self._dcel, faces, opposed=True)
        subpaths = []
        for outline in sorted(outlines, key=lambda outline: outline.courses[0].span):
            checkpoint()
            if subpath := self._as_given(outline) or self._traced(outline):
                subpaths.append(subpath)
        return subpaths

    def for_pen(self, faces: Bools) -> list[Call]:
        """With cubics for the arcs, and only ints and doubles for numbers."""
        calls = list(chain.from_iterable(self.exact(faces)))
        if ARC in dict(calls):
            calls = list(chain.from_iterable(map(self._without_arcs, calls)))
        points = filter(None, chain.from_iterable(map(itemgetter(1), calls)))
        are_native = set(map(type, chain.from_iterable(points))).issubset(NATIVE)
        return calls if are_native else list(map(_rounded, calls))

    def _without_arcs(self, call: Call) -> list[Call]:
        verb, operands = call
        return self._fitted(operands[0])[1] if verb == ARC else [call]

    def _as_given(self, outline: Outline) -> Subpath | None:
        course = outline.courses[0]
        if len(outline.courses) > 1 or not (course.whole and course.along):
            return None
        path, first = self._path_of(course)
        subpath = None if path is None else subpath_over(path, first, first + course.length)
        return None if subpath is None else (*subpath[:-1], CLOSING)

    def _path_of(self, course: Course) -> tuple[Path | None, int]:
        """The path that holds all of a course, if one does; and the course's first span in it."""
        curve, first = self._curves[course.curve], 0
        if isinstance(curve, Compound):
            stop = course.number + course.length
            curve, first, _ = self._links.enclosing(course.curve, course.number, stop)[-1]
        return curve if isinstance(curve, Path) else None, course.number - first

    def _traced(self, outline: Outline) -> Subpath | None:
        """None if it rounds to nothing."""
        calls = self._calls_of_courses(outline.courses)
        if calls is None:
            calls = self._calls_of_links(self._outliner.links(outline, self._tolerance))
        if len(calls) < 3 and all(verb == LINE for verb, _ in calls):
            return None
        for course in outline.courses:
            if course.curve not in self._searched:
                self._searched.add(course.curve)
                self._implied.update(_implied_legs(self._curves[course.curve]))
        return closed_subpath(calls, self._implied)

    def _calls_of_links(self, links: Sequence[Curve]) -> list[Call]:
        """An arc's ends stay exact, even beside cubics that are in doubles."""
        drawn = [exact_calls(link) or self._fitted(link) for link in links]
        for (_, calls), (start, following) in zip(drawn, drawn[1:] + drawn[:1]):
            if following[0][0] == ARC and calls[-1][0] != ARC:
                calls[-1] = with_end(calls[-1], start)
        return [call for _, calls in drawn for call in calls]

    def _fitted(self, link: Curve) -> tuple[Numbers, list[Call]]:
        """Its start, and lines and Béziers in doubles."""
        parts = contours(link, self._limit, arcs=False)
        nets = (step.points for part in parts for step in part.steps if isinstance(step, Net))
        return parts[0].start, [call_of_step(flattened(points[1:])) for points in nets]

    def _calls_of_courses(self, courses: list[Course]) -> list[Call] | None:
        """Without making links. None unless all are plain steps of paths, as a glyph's are."""
        calls: list[Call] = []
        start = None
        is_after_cut = not courses[-1].to_end
        for course in courses:
            path, first = self._path_of(course)
            if path is None:
                return None
            along = course.along
            rows = rows_of(path)[first : first + course.length][:: 1 if along else -1]
            if not _STEP_KINDS.issuperset(map(itemgetter(0), rows)):
                return None
            if course.whole:
                own = [call_of_row(row, along) for row in rows]
            elif cut := _call_of_cut(course, call_of_row(rows[0], along)):
                own = [cut]
            else:
                return None
            if course.joint == HIDDEN:
                if not calls or calls.pop()[0] != LINE or own[0][0] != LINE:
                    return None
            elif is_after_cut and course.from_end:  # the user's node is better than its doubles
                node = call_of_row(rows[0], not along)[1][-1]
                if calls:
                    calls[-1] = with_end(calls[-1], node)
                else:
                    start = node
            calls += own
            is_after_cut = not course.to_end
        if start is not None:
            calls[-1] = with_end(calls[-1], start)
        return calls


def _call_of_cut(course: Course, whole: Call) -> Call | None:
    """For a course along a part of this step. None if the kernel has not given it in doubles."""
    verb, points = whole
    x, y = course.end
    if course.start == course.end or not (math.isfinite(x) and math.isfinite(y)):
        return None
    end = points[-1] if course.to_end else course.end
    if verb == LINE:
        return verb, (end,)
    if course.net is None or len(course.net) != len(points) + 1:
        return None
    return verb, (*course.net[1:-1], end)


def _implied_legs(curve: Curve) -> Iterator[Leg]:
    if isinstance(curve, Path):
        yield from implied_legs_of(curve)
    elif isinstance(curve, Compound):
        for part in curve.parts:
            yield from _implied_legs(part)


def _rounded(call: Call) -> Call:
    verb, points = call
    return verb, tuple(point and tuple(doubles(point)) for point in points)
