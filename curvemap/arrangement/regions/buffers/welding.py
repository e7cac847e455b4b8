"""Takes out of a buffer's boundary what a tie leaves once it is rounded.

That is links a few roundings long, and hairs and cracks as thin. They are right within the
tolerance, but they stop a cutter, and their sides cross when they are written as doubles.
"""

import cmath
import math
from collections import deque
from typing import NamedTuple

from ...._kernel import may_need_welds
from ....curves.base import Curve
from ....curves.circular import Circle
from ....curves.plain import fraction, fractions
from ....jobs import checkpoint
from ..booleans import FaceSet
from .bands import WIDEST_SWEEP
from .offsets import Outline, filled
from .sources import Chain, Source
from .spots import Spot, spot_at
from .steps import Circular, Curved, Step, Straight, radius_of
from .style import ROUNDING_SLACKS
from .tracing import Tracing

# A link drifts by up to 4 slacks, and each end then moves by 4 to close a gap. The middle of an arc
# moves under 3 times as far as its ends, and tracing it costs 2 more. The raw outline's own
# rounding is 4.
_MOST_SLACKS = 32


class Link(NamedTuple):
    step: Step
    drift: float = 0.0  # from the steps that it stands for
    gap: float | None = None  # from the link before it, if something between them was taken out


def welded(faces: FaceSet, slack: float, room: float) -> FaceSet:
    """No point moves by more than `room`, with the rounding that it already has."""
    reach = ROUNDING_SLACKS * slack
    if room / 2 < _MOST_SLACKS * slack or not may_need_welds(
        faces.dcel.kernel, faces.chosen, reach
    ):
        return faces
    # A source spends a quarter of its error.
    rings = Source(faces.dcel, 2 * room).boundary(faces.chosen)
    mended = [_Mender(reach).ring(ring.steps) for ring in rings]
    if all(len(steps) == len(ring.steps) for steps, ring in zip(mended, rings)):
        return faces
    outlines = [_outline(ring._replace(steps=steps), slack) for steps, ring in zip(mended, rings)]
    return filled(outlines, bool(faces.chosen[0]))


class _Mender:
    """For one ring. Each mend leaves a step fewer."""

    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._links = deque[Link]()
        self._gap: float | None = None  # after the last link

    def ring(self, steps: list[Step]) -> list[Step]:
        checkpoint()
        links = self._links
        for step in steps:
            self._add(Link(step))
        while count := len(links):
            self._add(links.popleft())
            if len(links) == count:
                break
        return steps if len(links) == len(steps) else [link.step for link in links]

    def _add(self, link: Link) -> None:
        if self._gap is not None:
            link, self._gap = link._replace(gap=self._gap + (link.gap or 0)), None
        while True:
            gap = (link.gap or 0) + link.drift + _size(link.step)
            if gap <= self._reach:
                self._gap = gap
                return
            if not (self._links and (both := self._as_one(self._links[-1], link))):
                self._links.append(link)
                return
            self._links.pop()
            link, self._gap = both, 0.0

    def _as_one(self, before: Link, after: Link) -> Link | None:
        """For two that fold back on each other, or two sides in line that a mend has joined."""
        first, second = before.step, after.step
        step: Step
        if isinstance(first, Straight) and isinstance(second, Straight):
            start, tip, end = (complex(*spot[:2]) for spot in (*first, second.end))
            if start == tip or end == tip:
                return None
            is_fold = abs(cmath.phase((end - tip) / (start - tip))) < math.pi / 2
            if not is_fold and after.gap is None:
                return None
            longest = max(abs(tip - start), abs(end - tip), abs(end - start))
            # The least height of their triangle
            drift = abs(((end - tip) / longest * (start - tip).conjugate()).imag)
            step = Straight(first.start, second.end)
        elif isinstance(first, Circular) and isinstance(second, Circular):
            if first.sweep * second.sweep > 0:
                return None
            drift = math.dist(first.centre[:2], second.centre[:2])
            drift += abs(radius_of(first.square)[0] - radius_of(second.square)[0])
            step = Circular(first.start, second.end, *first[2:4], first.sweep + second.sweep)
        else:
            return None
        drift += max(before.drift, after.drift) + (after.gap or 0)
        return Link(step, drift, before.gap or 0.0) if drift <= self._reach else None


def _size(step: Step) -> float:
    """No point of it is further from its start."""
    if isinstance(step, Curved):
        points = zip(step.numbers[::2], step.numbers[1::2])
        return max(math.dist(point, step.numbers[:2]) for point in points)
    if isinstance(step, Circular) and abs(step.sweep) > math.pi:
        return 2 * radius_of(step.square)[0]
    return math.dist(step.start[:2], step.end[:2])


def _outline(ring: Chain, slack: float) -> Outline:
    steps = ring.steps
    if len(steps) == 1 and isinstance(whole := steps[0], Circular) and abs(whole.sweep) > math.pi:
        rough, exact = radius_of(whole.square)
        circle = Circle(fractions(whole.centre[2:]), fraction(exact) if exact else rough)
        return Outline(circle, whole.sweep < 0, ring.source)
    return Outline(_traced(ring, slack) if steps else None, ring.is_against, ring.source)


def _traced(ring: Chain, slack: float) -> Curve | None:
    steps = ring.steps
    joints = list(map(_joint, steps, [*steps[1:], steps[0]]))
    tracing = Tracing(joints[-1], slack, ring.is_against)
    for step, start, end in zip(steps, [joints[-1], *joints], joints):
        if isinstance(step, Straight):
            tracing.line_to(end)
        elif isinstance(step, Curved):
            tracing.cubic_to(end, step.numbers[2:4], step.numbers[4:-2])
        elif _is_on(start, step) and _is_on(end, step):
            tracing.exact_arc_to(end, (*step.centre[2:], step.square), step.sweep < 0)
        elif abs(step.sweep) > WIDEST_SWEEP and not _fixes_centre(start, end, step, slack):
            centre = complex(*step.centre[:2])
            middle = centre + (complex(*start[:2]) - centre) * cmath.rect(1, step.sweep / 2)
            tracing.arc_to(spot_at(middle.real, middle.imag), step.sweep / 2)
            tracing.arc_to(end, step.sweep / 2)
        else:
            tracing.arc_to(end, step.sweep)
    return tracing.finish()


def _joint(before: Step, after: Step) -> Spot:
    """An exact arc keeps its end, and else an upright or level side stays so."""
    ends = (before, before.end), (after, after.start)
    for step, spot in ends:
        if isinstance(step, Circular) and step.has_true_ends:
            return spot
    _, _, x, y = before.end if isinstance(after, Curved) else after.start
    for step, spot in ends:
        if isinstance(step, Straight):
            x = spot[2] if step.start[0] == step.end[0] else x
            y = spot[3] if step.start[1] == step.end[1] else y
    return spot_at(x, y)


def _fixes_centre(start: Spot, end: Spot, arc: Circular, slack: float) -> bool:
    """Whether the arc of its sweep between these ends has all but the same centre."""
    first, last = complex(*start[:2]), complex(*end[:2])
    spoke = (last - first) * complex(1, 1 / math.tan(arc.sweep / 2)) / 2
    return abs(first - complex(*arc.centre[:2]) + spoke) <= slack


def _is_on(spot: Spot, arc: Circular) -> bool:
    x, y, x_centre, y_centre, square = fractions((*spot[2:], *arc.centre[2:], arc.square))
    return (x - x_centre) ** 2 + (y - y_centre) ** 2 == square
