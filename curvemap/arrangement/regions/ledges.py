"""Evens out the ledges that a snap leaves where two borders part.

A *ledge* is a row of short straight sides near both borders, none of which an operand was drawn
with. A long straight side that starts on one is made to start at its other end instead, by flipping
the thin polygon between the old side and the new. No point of the side moves further than its ends.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import ints
from ...curves.base import Curve
from ...curves.chains import Polyline
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
from ..linework.conics import XY
from ..linework.outlines.courses import HIDDEN, Course, bounded_rings
from ..linework.outlines.outliner import labelled_as
from ..queries.location import Locator
from .booleans import FaceSet
from .filling import Filling
from .nearness import Border
from .vertex_spots import exact_spots

# In radians. A side that had to tilt more would be seen to, so its ledge stays.
_MOST_TILT = 1e-4


class _Side(NamedTuple):
    """A ring from one node to the next."""

    course: Course  # its longest
    vertex: int  # at its start
    start: XY
    is_step: bool  # of a ledge
    is_firm: bool  # some of it is the first operand's, so it moves only if its neighbour cannot
    leeway: float  # how far either end may move


def without_ledges(
    result: FaceSet, operands: tuple[FaceSet, FaceSet], borders: tuple[Border, Border]
) -> FaceSet:
    """The operands are on the result's map. A ledge stays if other boundary is in the way."""
    dcel = result.dcel
    patches = list(_Patcher(operands, borders).patches(result))
    if not patches:
        return result
    alone = Dcel.of(patches)
    both = Dcel.of([*dcel.catalogue.curves, *patches], [dcel, alone])
    finer = FaceSet(both, result.chosen[lineage(both, dcel).faces])
    is_patch = Filling(alone).inside_any()[lineage(both, alone).faces]
    parts, _ = FaceSet(both, is_patch).parts()
    blocked = both.sides[finer.boundary & is_patch[both.sides].all(axis=1), 0]
    return FaceSet(both, finer.chosen ^ (is_patch & ~np.isin(parts, parts[blocked])))


class _Patcher:
    """A *patch* is a side's new line, run as the side was drawn, and the way back along the old."""

    def __init__(self, operands: tuple[FaceSet, FaceSet], borders: tuple[Border, Border]) -> None:
        self._dcel, self._borders, self._reach = operands[0].dcel, borders, borders[0].reach
        self._boundaries = [operand.boundary for operand in operands]
        self._locator = Locator(self._dcel)

    def patches(self, result: FaceSet) -> Iterator[Curve]:
        for ring in bounded_rings(self._dcel, result.chosen, False)[0]:
            checkpoint()
            courses = ring.courses
            if all(math.dist(course.start, course.end) > self._reach for course in courses):
                continue
            nodes = [k for k, course in enumerate(courses) if course.joint != HIDDEN]
            limits = pairwise([*nodes, *(k + len(courses) for k in nodes[:1])])
            two_laps = courses + courses
            sides = [self._side(two_laps[low:stop]) for low, stop in limits]
            for side, passed in _moves(sides):
                spots = exact_spots(self._locator, self._dcel, ints(own.vertex for own in passed))
                corners = [spot for spot in spots if spot]
                if len(corners) == len(spots):
                    patch = Polyline(corners[:: -1 if side.course.along else 1], closed=True)
                    yield labelled_as(patch, self._dcel.catalogue.curves[side.course.curve])

    def _is_given(self, course: Course) -> bool:
        """Whether it is a whole span of an operand's boundary, rather than a part or a rung."""
        curve = self._dcel.catalogue.curves[course.curve]
        edges = [half // 2 for half in course.halves]
        return course.whole and any(
            id(curve) in border.dcel.curve_numbers and is_edge[edges].all()
            for border, is_edge in zip(self._borders, self._boundaries)
        )

    def _side(self, courses: list[Course]) -> _Side:
        first, last = courses[0], courses[-1]
        edges = [half // 2 for course in courses for half in course.halves]
        length = math.dist(first.start, last.end)
        is_straight = self._dcel.catalogue.straight[first.first_arc]
        is_long = length > self._reach
        is_step = (
            is_straight
            and not is_long
            and not self._is_given(first)
            and all(border.is_near(np.array([first.start]))[0] for border in self._borders)
        )
        return _Side(
            max(courses, key=lambda course: math.dist(course.start, course.end)),
            first.start_vertex,
            first.start,
            bool(is_step),
            bool(self._boundaries[0][edges].any()),
            min(self._reach, _MOST_TILT * length) if is_straight and is_long else -math.inf,
        )


def _moves(sides: list[_Side]) -> Iterator[tuple[_Side, list[_Side]]]:
    """Each side of a ring that moves; and the sides whose starts run from its new start to end."""
    count = len(sides)
    lasting = [k for k, side in enumerate(sides) if not side.is_step]
    if len(lasting) < 3:
        return
    starts, stops = {k: k for k in lasting}, {k: k + 1 for k in lasting}
    for before, after in pairwise([*lasting, lasting[0] + count]):
        ledge = [sides[k % count].start for k in range(before + 1, after + 1)]
        coming, leaving = sides[before], sides[after % count]
        may_come_further = _spread(ledge, ledge[-1]) <= coming.leeway
        may_leave_sooner = _spread(ledge, ledge[0]) <= leaving.leeway
        if may_come_further and (leaving.is_firm or not may_leave_sooner):
            stops[before] = after
        elif may_leave_sooner:
            starts[after % count] -= len(ledge) - 1
    for k in lasting:
        if stops[k] - starts[k] > 1:
            yield sides[k], [sides[n % count] for n in range(starts[k], stops[k] + 1)]


def _spread(points: list[XY], centre: XY) -> float:
    return max(math.dist(point, centre) for point in points)
