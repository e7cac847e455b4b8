"""Outlines as subpaths: the calls that draw them with a pen, or spell them as path data.

A subpath of the input that is an outline as it stands is handed back, call for call. In any other
outline, the points that TrueType implied stay implied wherever they are still halfway.
"""

from collections.abc import Callable, Iterator, Sequence

from ...arrays import Bools
from ...curves.base import Curve
from ...curves.chains import Compound
from ...curves.path import Path, implied_legs_of, subpath_over
from ...curves.plain import Numbers, flattened
from ...curves.protocol import rows_of
from ...curves.rows import BEZIER, POLYLINE
from ...curves.subpaths import (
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
from ...curves.turns import doubles
from ...jobs import checkpoint
from ...parsing.numbers import Number
from ..dcel.dcel import Dcel
from .conics import Net
from .contours import contours
from .courses import HIDDEN, Course
from .links import Links
from .outlines import Outline, Outliner, outlines_of


class PenCalls:
    """Makes subpaths of one map's outlines."""

    def __init__(self, dcel: Dcel, outliner: Outliner, tolerance: Number | None) -> None:
        self._dcel, self._curves, self._outliner = dcel, dcel.catalogue.curves, outliner
        self._links = Links(self._curves)
        self._given_tolerance = tolerance
        self._tolerance = outliner.lazy_tolerance(tolerance)
        self._implied: set[Leg] = set()  # those of the curves that are `_searched`
        self._searched: set[int] = set()

    def exact(self, faces: Bools) -> list[Subpath]:
        """With arcs. Holes run against their shells, so that either rule fills them alike."""
        subpaths = []
        for outline in outlines_of(self._dcel, faces, opposed=True):
            checkpoint()
            if subpath := self._as_given(outline) or self._traced(outline):
                subpaths.append(subpath)
        return subpaths

    def for_pen(self, faces: Bools) -> list[Call]:
        """With cubics for the arcs, and only ints and doubles for numbers."""
        calls: list[Call] = []
        for subpath in self.exact(faces):
            for call in subpath:
                verb, operands = call
                if verb == ARC:
                    _, fitted = _fitted(operands[0], self._tolerance)
                    calls += fitted
                else:
                    calls.append(call if _are_native(operands) else _rounded(call))
        return calls

    def _as_given(self, outline: Outline) -> Subpath | None:
        course = outline.courses[0]
        if len(outline.courses) > 1 or not (course.whole and course.along):
            return None
        path, first = self._path_of(course)
        subpath = path and subpath_over(path, first, first + course.length)
        return subpath and (*subpath[:-1], CLOSING)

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
            links = self._outliner.links(outline, self._given_tolerance)
            calls = _calls_of_links(links, self._tolerance)
        if len(calls) < 3 and all(verb == LINE for verb, _ in calls):
            return None
        for course in outline.courses:
            if course.curve not in self._searched:
                self._searched.add(course.curve)
                self._implied.update(_implied_legs(self._curves[course.curve]))
        return closed_subpath(calls, self._implied)

    def _calls_of_courses(self, courses: list[Course]) -> list[Call] | None:
        """Without making links. None unless all are plain steps of paths, as a glyph's are."""
        calls: list[Call] = []
        start = None
        for course in courses:
            path, first = self._path_of(course)
            if path is None:
                return None
            rows = rows_of(path)[first : first + course.length]
            if any(row[0] != BEZIER and row[0] != POLYLINE for row in rows):
                return None
            way = 1 if course.along else -1
            own = [call_of_row(row, course.along) for row in rows[::way]]
            if not course.whole:
                if course.start == course.end or (own[0][0] != LINE and course.net is None):
                    return None
                end = own[0][1][-1] if course.to_end else course.end
                verb = own[0][0]
                controls = course.net[1:-1] if course.net and verb != LINE else []
                if len(controls) != len(own[0][1]) - 1:  # the kernel has lowered its degree
                    return None
                own = [(verb, (*controls, end))]
            if course.joint == HIDDEN:
                if not calls or calls.pop()[0] != LINE or own[0][0] != LINE:
                    return None
            elif course.from_end:  # the user's own node is better than its doubles
                node = call_of_row(rows[::way][0], not course.along)[1][-1]
                if calls:
                    calls[-1] = with_end(calls[-1], node)
                else:
                    start = node
            calls += own
        if start is not None:
            calls[-1] = with_end(calls[-1], start)
        return calls


def _calls_of_links(links: Sequence[Curve], tolerance: Callable[[], float]) -> list[Call]:
    """For links that close. An arc's ends stay exact, even beside cubics that are in doubles."""
    drawn = [exact_calls(link) or _fitted(link, tolerance) for link in links]
    for (_, calls), (start, following) in zip(drawn, drawn[1:] + drawn[:1]):
        if following[0][0] == ARC and calls[-1][0] != ARC:
            calls[-1] = with_end(calls[-1], start)
    return [call for _, calls in drawn for call in calls]


def _fitted(link: Curve, tolerance: Callable[[], float]) -> tuple[Numbers, list[Call]]:
    """Its start, and lines and Béziers in doubles."""
    parts = contours(link, tolerance(), arcs=False)
    nets = (step.points for part in parts for step in part.steps if isinstance(step, Net))
    return parts[0].start, [call_of_step(flattened(points[1:])) for points in nets]


def _implied_legs(curve: Curve) -> Iterator[Leg]:
    if isinstance(curve, Path):
        yield from implied_legs_of(curve)
    elif isinstance(curve, Compound):
        for part in curve.parts:
            yield from _implied_legs(part)


def _are_native(points: tuple[Numbers | None, ...]) -> bool:
    for point in points:
        if point and not (type(point[0]) in NATIVE and type(point[1]) in NATIVE):
            return False
    return True


def _rounded(call: Call) -> Call:
    verb, points = call
    return verb, tuple(point and tuple(doubles(point)) for point in points)
