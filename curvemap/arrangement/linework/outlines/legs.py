"""From courses to links of the user's own kinds, which run exactly end to end.

A *leg* is all that a walk takes of one link in one go, with its hidden cuts undone. A whole link is
kept as it is. Where a cut leg meets a node of the user's it takes that very point, and any other
end is the nearest doubles of its vertex, for both neighbours.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....caching import cached_property
from ....curves.base import Curve
from ....curves.cuts import Cut, Cuttable
from ....curves.places import rounded
from ....curves.plain import Numbers, quotient
from ....curves.protocol import (
    definition_of,
    ends_of,
    is_drawn,
    is_loop,
    is_periodic,
    loop_of,
    part_of,
    range_of_span,
    reverse_of,
    rows_of,
)
from ....curves.rational import RationalCurve
from ....curves.turns import Turn
from ....curves.unchecked import unchecked_segment
from ....errors import ExportError
from ....jobs import checkpoint
from ....parsing.numbers import Number
from ...dcel.dcel import Dcel
from ..conics import XY
from ..links import Linked, Links
from ..scene import checked_tolerance
from ..stand_ins import StandIn
from ..window import BEYOND_DOUBLES, Window, default_window, window_around
from .courses import DRAWN, HIDDEN, Course
from .parameters import NoRationalParameter, parameter_at


@dataclass(slots=True)
class _Leg:
    """Its spans are numbered as in their curve. All else is in the order of travel."""

    linked: Linked
    last_linked: Linked  # another only if it is merged
    first: Course
    last: Course
    first_span: int
    last_span: int
    halves: list[int]  # those of its courses, which are its own unless they are runs
    is_merged: bool = False  # it goes on along other links of the same line or conic
    crosses_seam: bool = False
    start: Numbers | None = None
    end: Numbers | None = None

    @property
    def is_closed(self) -> bool:
        return self.first.start_vertex == self.last.end_vertex

    @property
    def has_one_support(self) -> bool:
        """Several spans of a spline lie on several algebraic curves."""
        return self.is_merged or (self.first_span == self.last_span and not self.crosses_seam)

    @property
    def is_whole(self) -> bool:
        link, first, stop = self.linked
        if self.is_merged or self.crosses_seam or not is_drawn(link):
            return False
        if self.first.from_end and self.last.to_end:
            return abs(self.last_span - self.first_span) + 1 == stop - first
        return is_loop(link) and self.is_closed

    def take(self, following: "_Leg") -> None:
        self.last, self.last_span = following.last, following.last_span
        self.last_linked = following.last_linked
        self.halves += following.halves
        self.is_merged |= following.is_merged
        self.crosses_seam |= following.crosses_seam


class Legs:
    """For the courses of one map."""

    def __init__(self, dcel: Dcel, links: Links) -> None:
        self._dcel, self._links = dcel, links

    def links(
        self, courses: Sequence[Course], closed: bool, tolerance: Number | None
    ) -> list[Cuttable]:
        """Empty if all of them round to nothing. `tolerance` is a user's, for fitting."""
        legs = self._legs(courses, closed)
        if closed and (loop := self._loop(legs, courses)):
            return [loop]
        lasting = [leg for leg in legs if leg.is_whole or not self._vanishes(leg)]
        if not lasting:
            return []
        if not closed:
            lasting[0].start = self._point(legs[0], False)
            lasting[-1].end = self._point(legs[-1], True)
        bridges = [
            self._join(lasting[k - 1], leg, len(lasting) < len(legs)) if k or closed else []
            for k, leg in enumerate(lasting)
        ]
        links = []
        for leg, bridge in zip(lasting, bridges):
            checkpoint()
            links += bridge + self._links_of(leg, tolerance)
        return links

    def _legs(self, courses: Sequence[Course], closed: bool) -> list[_Leg]:
        legs: list[_Leg] = []
        for course in courses:
            first, *others = self._legs_of(course)
            if not (legs and _goes_on(legs[-1], first)):
                legs.append(first)
            legs += others
        if closed and len(legs) > 1 and _goes_on(legs[-1], legs[0]):
            legs[0] = legs.pop()
        return legs

    def _legs_of(self, course: Course) -> Iterator[_Leg]:
        low, stop = course.number, course.number + course.length
        way, halves = 1 if course.along else -1, course.halves.copy()
        for linked in list(self._links.over(course.curve, low, stop))[::way]:
            first, last = (max(low, linked.first), min(stop, linked.stop) - 1)[::way]
            yield _Leg(linked, linked, course, course, first, last, halves)

    def _loop(self, legs: list[_Leg], courses: Sequence[Course]) -> Cuttable | None:
        """The circle or ellipse that a closed walk is, unless it is one curve as it was drawn."""
        link = legs[0].linked.link
        is_one_leg = len(legs) == 1
        if (is_one_leg and legs[0].is_whole) or (len(courses) == 1 and not is_one_leg):
            return None
        loop = loop_of(link) if isinstance(link, Cuttable) else None
        if loop is None and is_one_leg and (legs[0].is_merged or not is_drawn(link)):
            loop = StandIn(self._dcel, legs[0].halves).loop()
        others = (leg.linked.link for leg in legs[1:])
        if loop is None or not all(_is_on_loop(other, loop) for other in others):
            return None
        # The first of its edges is the lower one at its leftmost point.
        clockwise = min(min(course.halves) for course in courses) % 2 == 1
        return loop if Turn(rows_of(loop)[0]).is_clockwise == clockwise else reverse_of(loop)

    def _vanishes(self, leg: _Leg) -> bool:
        start = leg.first.start
        if start != leg.last.end or leg.first.length > 1 or leg.last.length > 1:
            return False
        return all(point == start for point in self._waypoints(leg.halves))

    def _waypoints(self, halves: list[int]) -> tuple[Numbers, ...]:
        if len(halves) == 1:
            return ()
        vertices = self._dcel.origin[halves[1:]]
        left, right = self._dcel.coordinates[[vertices.min(), vertices.max()]].tolist()
        return checked_point(left), checked_point(right)

    def _join(self, before: _Leg, after: _Leg, may_have_gap: bool) -> list[Cuttable]:
        """Gives two legs one point. Whole links that a vanished leg has parted get a bridge."""
        if before.is_whole and after.is_whole:
            end, start = (_node(before, True), _node(after, False)) if may_have_gap else ((), ())
            return [unchecked_segment(end + start)] if end and start and end != start else []
        nodes = _node(before, True), _node(after, False)
        firm, other = nodes[::-1] if after.is_whole else nodes
        before.end = after.start = firm or other or checked_point(after.first.start)
        return []

    def _point(self, leg: _Leg, is_last: bool) -> Numbers | None:
        """An end that has no neighbour; None at infinity."""
        vertex = leg.last.end_vertex if is_last else leg.first.start_vertex
        if not self._dcel.noding.finite[vertex]:
            return None
        return _node(leg, is_last) or checked_point(leg.last.end if is_last else leg.first.start)

    def _links_of(self, leg: _Leg, tolerance: Number | None) -> list[Cuttable]:
        link, along = leg.linked.link, leg.first.along
        if isinstance(link, Cuttable) and leg.is_whole:
            return [link if along else reverse_of(link)]
        is_straight = self._dcel.catalogue.straight[leg.first.first_arc]
        if leg.is_merged and is_straight and is_drawn(link) and leg.start and leg.end:
            return [unchecked_segment(leg.start + leg.end)]
        if not isinstance(link, Cuttable) or (cut := self._cut(leg, link)) is None:
            return self._stand_ins(leg, tolerance)
        parts = part_of(link, cut)
        return parts if along else list(map(reverse_of, parts[::-1]))

    def _stand_ins(self, leg: _Leg, tolerance: Number | None) -> list[Cuttable]:
        """A parametric curve may turn straight back, and each way needs links of its own."""
        halves, dcel = leg.halves, self._dcel
        turns = [k for k in range(1, len(halves)) if halves[k] == halves[k - 1] ^ 1]
        tips = (checked_point(dcel.coordinates[dcel.origin[halves[k]]].tolist()) for k in turns)
        stops = zip([0, *turns, len(halves)], [leg.start, *tips, leg.end])
        links = []
        for (first, start), (stop, end) in pairwise(stops):
            own = halves[first:stop]
            cut = Cut(start, end, self._waypoints(own))
            links += StandIn(dcel, own).links(cut, lambda: self._limit(leg, tolerance))
        return links

    def _limit(self, leg: _Leg, tolerance: Number | None) -> float:
        """A given tolerance need only suit the leg, however far off the rest of the map is."""
        if tolerance is None:
            return checked_tolerance(self._window, None)
        places = self._dcel.coordinates[[*self._dcel.origin[leg.halves], leg.last.end_vertex]]
        box = Window(*places.min(axis=0).tolist(), *places.max(axis=0).tolist())
        return checked_tolerance(window_around(box, is_bounded=True), tolerance)

    @cached_property
    def _window(self) -> Window:
        return default_window(self._dcel)

    def _cut(self, leg: _Leg, link: Cuttable) -> Cut | None:
        """In the link's own direction. None if the link cannot give this part of itself."""
        way = 1 if leg.first.along else -1
        start, end = (leg.start, leg.end)[::way]
        is_straight = self._dcel.catalogue.straight[leg.first.first_arc]
        if not isinstance(link, RationalCurve):
            return Cut(start, end, () if is_straight else self._waypoints(leg.halves))
        if leg.is_merged or (not (start and end) and StandIn(self._dcel, leg.halves).is_straight):
            return None
        try:
            low, high = (
                parameter_at(self._dcel, leg.linked, leg.first, leg.first_span, False),
                parameter_at(self._dcel, leg.linked, leg.last, leg.last_span, True),
            )[::way]
        except NoRationalParameter:
            return None
        cut = Cut(start, end, (), low, high, leg.crosses_seam)
        net, weights = leg.first.net, leg.first.weights
        if net is None or leg.first is not leg.last:
            return cut
        return cut._replace(net=net[::way], weights=weights and weights[::way])


def _goes_on(leg: _Leg, following: _Leg) -> bool:
    """Whether the leg takes in the one that follows it, as it then does."""
    link, first, stop = leg.linked
    joint = following.first.joint
    is_same_link = (leg.last.curve, first) == (following.first.curve, following.linked.first)
    is_inner = joint == DRAWN and is_same_link and isinstance(link, RationalCurve)
    if (joint == HIDDEN and leg.has_one_support and following.has_one_support) or (
        is_inner and not is_drawn(link)
    ):
        leg.is_merged = True
    elif is_inner and _is_at_seam(leg, following):
        leg.crosses_seam = True
    elif not is_inner or stop - first == 1 or leg.is_merged or following.is_merged:
        return False
    else:
        before, after = (leg.last_span, following.first_span)[:: 1 if leg.last.along else -1]
        if after <= before:
            if (before, after) != (stop - 1, first):  # it is back at a knot before its end
                return False
            leg.crosses_seam = True
    leg.take(following)
    return True


def _is_at_seam(leg: _Leg, following: _Leg) -> bool:
    """Of a closed curve of sines and cosines, which is one span."""
    link = leg.linked.link
    if not (isinstance(link, RationalCurve) and is_periodic(link)):
        return False
    is_onward = leg.last.to_end and following.first.from_end
    is_closed = range_of_span(link, 0) == (None, None)
    return is_closed and is_onward and leg.last.along == following.first.along


def _node(leg: _Leg, is_last: bool) -> Numbers | None:
    """The user's own point at one end of a leg, if its link ends there."""
    course, span = (leg.last, leg.last_span) if is_last else (leg.first, leg.first_span)
    link, first, stop = leg.last_linked if is_last else leg.linked
    is_later = is_last == course.along
    if not (course.to_end if is_last else course.from_end) or span != (
        stop - 1 if is_later else first
    ):
        return None
    ends = ends_of(link)
    if len(ends) < 2:
        ends = [end for end in ends if rounded(end) == (course.end if is_last else course.start)]
    if not ends:
        return None
    end = ends[-1 if is_later else 0]
    return tuple(quotient(int(value.p), int(value.q)) for value in end)


def _is_on_loop(link: Curve, loop: Cuttable) -> bool:
    own = loop_of(link) if isinstance(link, Cuttable) else None
    return own is not None and definition_of(own) == definition_of(loop)


def checked_point(point: Sequence[float]) -> XY:
    """The rounded coordinates of a finite vertex."""
    if not all(map(math.isfinite, point)):
        raise ExportError(BEYOND_DOUBLES)
    return point[0], point[1]
