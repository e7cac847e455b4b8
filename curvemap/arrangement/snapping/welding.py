"""Welds ends that are within a distance of each other, then brings ends onto near curves.

The corners of polylines and paths count as ends towards other curves. No point moves further than
the distance. Where a curve cannot be moved within that, or others already rest on it, or moving it
would cut off a sliver, a short segment bridges the gap instead. A corner stays where it is if a
bridge would cut one off too, as the curves then meet already.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import shapely

from ...algebra.balls import to_fmpq
from ...curves.affine import cross, dot, minus
from ...curves.base import Curve
from ...curves.implicit import Implicit
from ...curves.numbers import ExactPoint
from ...curves.straight import Segment
from ...errors import CurvemapError
from ..arrays import Groups
from .moving import FIXED, ends_of, firmness, links_of, moved, reassembled
from .nearest import (
    LARGEST,
    SpanIndex,
    as_diagonals,
    distance,
    is_clearly_far,
    nearest,
    outer_boxes,
    rational_spans,
    rounded,
    squared_distance,
)
from .slivers import count_slivers

_DEFAULT_SHARE = 1e-6
_STEEP = Fraction(1, 4)  # the slope at which a segment is clearly not tangent to a curve


class Weld(NamedTuple):
    """An end or a corner of a curve was at `start`, and now reaches `end`."""

    curve: int
    start: tuple[float, float]
    end: tuple[float, float]
    distance: float


@dataclass(eq=False)
class _Joint:
    """Ends of links that are at one point."""

    point: ExactPoint
    ends: list[tuple[int, int]] = field(default_factory=list)  # link, and which of its ends
    firmness: int = 0
    settled: bool = False
    # By link: where the joint was, what the link was, and its nearest point then.
    feet: dict[int, tuple[ExactPoint, Curve, ExactPoint | None]] = field(default_factory=dict)


def default_distance(curves: Sequence[Curve]) -> Fraction:
    """A millionth of the diagonal of the bounded curves, to two digits."""
    boxes = outer_boxes([link for curve in curves for link in links_of(curve)])
    boxes = boxes[np.isfinite(boxes).all(axis=1)]
    size = math.dist(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)) if len(boxes) else 0
    return Fraction(f"{_DEFAULT_SHARE * size:.1e}") if math.isfinite(size) else Fraction(0)


def weld(
    curves: Sequence[Curve], limits: Sequence[Fraction]
) -> tuple[tuple[Curve, ...], tuple[Weld, ...]]:
    """Each curve has its own distance; a curve whose distance is 0 stays as it is."""
    if not any(limits):
        return tuple(curves), ()
    welder = _Welder(curves, limits)
    welder.join_ends()
    welder.rest_on_curves()
    return welder.result()


class _Welder:
    def __init__(self, curves: Sequence[Curve], limits: Sequence[Fraction]) -> None:
        self._curves, self._limits, self._reach = curves, limits, float(max(limits))
        owned = [(k, link) for k, curve in enumerate(curves) for link in links_of(curve)]
        self._owners = [owner for owner, _ in owned]
        self._originals = [link for _, link in owned]
        self._links = list(self._originals)
        self._old = [ends_of(link) for link in self._links]
        self._new = [list(ends) for ends in self._old]  # where each link now ends
        self._reached = [list(ends) for ends in self._old]  # the same, with bridges
        self._frozen = [not limits[owner] for owner in self._owners]
        joints: dict[tuple[tuple[int, int], ...], _Joint] = {}
        for link, ends in enumerate(self._old):
            for side, (x, y) in enumerate(ends):
                name = x.as_integer_ratio(), y.as_integer_ratio()
                joint = joints.get(name) or joints.setdefault(name, _Joint((x, y)))
                joint.ends.append((link, side))
                own = FIXED if self._frozen[link] else firmness(self._links[link])
                joint.firmness = max(joint.firmness, own)
        self._joints = list(joints.values())
        for joint in self._joints:
            if max(map(abs, rounded(joint.point))) > LARGEST:
                raise CurvemapError(
                    f"curve {self._curves_at(joint)[0]}: gaps cannot be closed at coordinates "
                    f"past {LARGEST:g}: set snap to 0"
                )

    def _places(self) -> np.ndarray:
        return np.array([rounded(joint.point) for joint in self._joints]).reshape(-1, 2)

    def _curves_at(self, joint: _Joint) -> list[int]:
        return [self._owners[link] for link, _ in joint.ends]

    def _may_reach(self, joint: _Joint, point: ExactPoint) -> bool:
        return all(
            squared_distance(self._old[link][side], point)
            <= to_fmpq(self._limits[self._owners[link]]) ** 2
            for link, side in joint.ends
        )

    def join_ends(self) -> None:
        """The firmest joints stay, and each takes all free ones within reach, so none travels."""
        joints, places = self._joints, self._places()
        reach = self._reach * 1.001 + np.abs(places) * 1e-15
        tree = shapely.STRtree(as_diagonals(np.hstack([places, places])))
        near = Groups(
            len(joints), *tree.query(as_diagonals(np.hstack([places - reach, places + reach])))
        )
        crowded = np.flatnonzero(near.counts > 1).tolist()
        crowded.sort(key=lambda k: (-joints[k].firmness, -len(joints[k].ends), joints[k].point))
        done = set()
        for number in crowded:
            if number in done:
                continue
            done.add(number)
            joint = joints[number]
            others = [k for k in near[number] if k not in done]
            others.sort(
                key=lambda k: (squared_distance(joints[k].point, joint.point), joints[k].point)
            )
            for k in others:
                beside = [link for link, _ in joint.ends]
                is_needed = min(len(joints[k].ends), len(beside)) == 1
                if self._may_join(joints[k], joint) and self._close(
                    joints[k], joint.point, beside, may_bend=True, is_needed=is_needed
                ):
                    joint.ends += joints[k].ends
                    joints[k].ends = []
                    done.add(k)
        self._joints = [joint for joint in joints if joint.ends]

    def _may_join(self, joint: _Joint, target: _Joint) -> bool:
        first, second = self._curves_at(joint), self._curves_at(target)
        # A curve's own corners are not gaps, however close they are.
        if len({*first, *second}) == 1 and max(len(first), len(second)) > 1:
            return False
        return self._may_reach(joint, target.point)

    def _close(
        self, joint: _Joint, point: ExactPoint, beside: list[int], may_bend: bool, is_needed: bool
    ) -> bool:
        """Takes the joint to the point in a way that adds no sliver among the links beside it.

        If there is none, it goes there all the same if that is needed, to leave no loose end.
        """
        links = sorted({*beside, *(link for link, _ in joint.ends)})
        before = self._drawn(links)
        start, kept = joint.point, [(self._links[k], self._new[k], self._reached[k]) for k in links]
        is_safe = may_bend and len(before) == 2 and self._is_plain(joint, point, beside)
        allowed = None
        for bends in (True, False) if may_bend else (False,):
            self._move(joint, point, bends)
            slivers = 0 if is_safe else count_slivers(self._drawn(links), self._reach)
            if slivers and allowed is None:
                allowed = count_slivers(before, self._reach)
            if slivers <= (allowed or 0):
                return True
            joint.point = start
            for k, state in zip(links, kept):
                self._links[k], self._new[k], self._reached[k] = state
        if is_needed:
            self._move(joint, point, may_bend)
        return is_needed

    def _is_plain(self, joint: _Joint, point: ExactPoint, beside: list[int]) -> bool:
        """The commonest welds of two links, which are not worth the cost of a map."""
        if len(joint.ends) > 1:
            return False
        own, other = self._links[joint.ends[0][0]], self._links[beside[0]]
        if point in self._new[beside[0]] or type(own) is type(other) is Segment:
            return True
        if not isinstance(own, Segment):
            return False
        heading, normal = minus(*own.points), minus(point, joint.point)
        return abs(dot(heading, normal)) > _STEEP * abs(cross(heading, normal))

    def _drawn(self, links: list[int]) -> list[Curve]:
        """As they now are, with their bridges."""
        ends = (pair for k in links for pair in zip(self._new[k], self._reached[k]))
        return [*(self._links[k] for k in links), *(Segment(a, b) for a, b in ends if a != b)]

    def _move(self, joint: _Joint, point: ExactPoint, may_bend: bool) -> None:
        """Without `may_bend`, the links stay and one bridge leads on from them."""
        bearer = max(joint.ends, key=lambda end: self._freedom(end, joint))
        for link, side in joint.ends if may_bend else [bearer]:
            self._reached[link] = list(self._reached[link])
            self._reached[link][side] = point
            ends = list(self._new[link])
            ends[side] = point
            limit = self._limits[self._owners[link]]
            found = may_bend and moved(self._originals[link], self._old[link], ends, limit)
            if found:
                self._links[link], self._new[link] = found, ends
        joint.point = point

    def _freedom(self, end: tuple[int, int], joint: _Joint) -> tuple[bool, Fraction, bool]:
        """A bridge starts best from an end that has none yet, and that has not moved."""
        link, side = end
        is_unbridged = self._reached[link][side] == self._new[link][side]
        return is_unbridged, self._limits[self._owners[link]], self._old[link][side] == joint.point

    def rest_on_curves(self) -> None:
        """A link's own ends are settled before another end comes to rest on it."""
        places = self._places()
        # Links move while this goes on, so the search reaches twice as far.
        near = SpanIndex(self._links).near(places, 2 * self._reach)
        targets: dict[_Joint, list[int]] = {}
        joints_of: dict[int, list[_Joint]] = {}
        for number, (joint, (x, y)) in enumerate(zip(self._joints, places.tolist())):
            for link, _ in joint.ends:
                joints_of.setdefault(link, []).append(joint)
            others = set(near[number]).difference(link for link, _ in joint.ends)
            if others and joint.firmness < FIXED:
                close = sorted(k for k in others if self._is_target(joint, k, x, y))
                if close:
                    targets[joint] = close
        for first in sorted(targets, key=lambda joint: joint.point):
            pending = [(first, False)]
            while pending:
                joint, ready = pending.pop()
                if ready:
                    self._rest(joint, targets[joint])
                elif joint in targets and not joint.settled:
                    joint.settled = True
                    pending.append((joint, True))
                    pending += [(j, False) for k in targets[joint] for j in joints_of.get(k, ())]

    def _is_target(self, joint: _Joint, link: int, x: float, y: float) -> bool:
        curve, reach = self._owners[link], 2 * self._reach
        if is_clearly_far(self._links[link], (x, y), reach):
            return False
        own = [k for k, _ in joint.ends if self._owners[k] == curve]
        if len(own) > 1 or (isinstance(self._links[link], Implicit) and len(joint.ends) > 1):
            return False
        # An end does not fold back onto the last short stretch of its own curve.
        for k in own:
            between = range(min(k, link) + 1, max(k, link))
            if all(
                distance(end, joint.point) <= reach for n in between for end in self._new[n]
            ) and any(distance(end, joint.point) <= reach for end in self._new[link]):
                return False
        foot = self._foot(joint, link)
        return foot is not None and distance(foot, joint.point) <= reach

    def _foot(self, joint: _Joint, link: int) -> ExactPoint | None:
        point, curve, known = joint.point, self._links[link], joint.feet.get(link)
        if known is None or known[0] is not point or known[1] is not curve:
            feet = filter(None, (nearest(span, point) for span in rational_spans(curve)))
            foot = min(feet, key=lambda p: squared_distance(p, point), default=None)
            known = joint.feet[link] = point, curve, foot
        return known[2]

    def _rest(self, joint: _Joint, links: list[int]) -> None:
        feet = [(self._foot(joint, link), link) for link in links]
        gap, foot, link = min((squared_distance(p, joint.point), p, k) for p, k in feet if p)
        if gap > to_fmpq(max(self._limits[curve] for curve in self._curves_at(joint))) ** 2:
            return
        if gap:
            is_free = not any(self._frozen[own] for own, _ in joint.ends)
            may_bend = is_free and self._may_reach(joint, foot)
            if not self._close(joint, foot, links, may_bend, is_needed=len(joint.ends) == 1):
                return
        self._frozen[link] = True

    def result(self) -> tuple[tuple[Curve, ...], tuple[Weld, ...]]:
        by_curve = Groups(
            len(self._curves), np.array(self._owners, int), np.arange(len(self._owners))
        )
        curves, welds = list(self._curves), {}
        for curve in sorted(
            {self._owners[k] for k, ends in enumerate(self._old) if ends != self._reached[k]}
        ):
            bridges = {}
            for link in by_curve[curve]:
                for old, new, reached in zip(self._old[link], self._new[link], self._reached[link]):
                    if old != reached:
                        welds[curve, old] = Weld(
                            curve, rounded(old), rounded(reached), distance(old, reached)
                        )
                    if new != reached:
                        bridges[new, reached] = Segment(new, reached)
            links = [self._links[link] for link in by_curve[curve]]
            curves[curve] = reassembled(curves[curve], links, list(bridges.values()))
        return tuple(curves), tuple(welds.values())
