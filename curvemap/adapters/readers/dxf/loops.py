"""Closes the edges of a hatch's loop exactly.

The file says that they make a loop, but gives arcs by angles, so their ends miss their neighbours'
by a rounding. Some programs also list the edges out of order, or backwards.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain

from ....curves.base import Curve
from ....curves.chains import Compound
from ....curves.places import Place, fractions_of, rounded
from ....curves.protocol import ends_of, firmness_of, with_ends
from ....curves.straight import Segment
from ....jobs import checkpoint

# As a share of the size of the ends' box. Across a wider gap, no end is moved.
_ROUNDING = 1e-6


def closed_loop(edges: list[Curve], notes: list[str]) -> Curve:
    """Of two near ends, the firmer stays, as in a weld. A line bridges any other gap."""
    loops = [edge for edge in edges if not ends_of(edge)]
    links = [edge for edge in edges if ends_of(edge)]
    # The ends of link k are 2k and 2k + 1.
    ends = [end for link in links for end in ends_of(link)]
    points = list(map(rounded, ends))
    reach = _ROUNDING * math.hypot(*(max(axis) - min(axis) for axis in zip(*points)))
    joints = list(_joints(points, reach))
    targets = list(ends)
    for joint in joints:
        softer, firmer = sorted(joint, key=lambda end: firmness_of(links[end // 2]))
        if softer // 2 != firmer // 2 and math.dist(points[softer], points[firmer]) <= reach:
            targets[softer] = ends[firmer]
    for k, link in enumerate(links):
        checkpoint()
        own = slice(2 * k, 2 * k + 2)
        moved = with_ends(link, ends[own], targets[own], Fraction(2 * reach))
        if moved is not None and ends_of(moved) == targets[own]:
            links[k], ends[own] = moved, targets[own]
    runs = [[link] for link in links]
    for end, other in joints:
        if ends[end] != ends[other]:
            runs[end // 2].append(_bridge(ends[end], ends[other]))
    if any(_is_gap(points[end], points[other], reach) for end, other in joints):
        notes.append("gap in a hatch's boundary closed with a line")
    parts = [*chain.from_iterable(runs), *loops]
    return parts[0] if len(parts) == 1 else Compound(parts)


def _bridge(start: Place, end: Place) -> Segment:
    return Segment(fractions_of(start), fractions_of(end))


def _is_gap(first: tuple[float, float], second: tuple[float, float], reach: float) -> bool:
    return math.dist(first, second) > reach


def _joints(points: list[tuple[float, float]], reach: float) -> Iterator[tuple[int, int]]:
    """Pairs all ends: first in the file's order, then by nearness, and the widest gaps last."""
    loose: list[int] = []
    for end in range(1, len(points), 2):
        following = (end + 1) % len(points)
        if _is_gap(points[end], points[following], reach):
            loose += end, following
        else:
            yield end, following
    for limit in (reach, math.inf):
        waiting, loose = loose[::-1], []
        while waiting:
            checkpoint()
            end = waiting.pop()
            gaps = [math.dist(points[end], points[other]) for other in waiting]
            if gaps and min(gaps) <= limit:
                yield end, waiting.pop(gaps.index(min(gaps)))
            else:
                loose.append(end)
