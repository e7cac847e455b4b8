"""Glues a map into the projective plane, and reads off the nesting of its ovals.

Assumes one curve with no singular point, in a chart where each branch at the far right goes on
as the one at the far left that has the same slope, and no branch leaves upwards or downwards.
"""

from collections.abc import Iterable

import numpy as np

from ...arrays import components, joined
from ...errors import InvariantError
from ..dcel.dcel import Dcel

Nesting = tuple["Nesting", ...]  # for each oval, the ovals directly inside it


def nesting_of(dcel: Dcel) -> tuple[bool, Nesting]:
    """Whether there is a pseudo-line, and the outermost ovals."""
    # From bottom to top, between two edges of the frame.
    at_left = dcel.leaving[: dcel.departures[1]]
    at_right = dcel.arriving[dcel.arrivals[-2] :]
    labels = dcel.component_labels[1]
    leaving, returning = labels[at_right[1:-1]], labels[at_left[1:-1]][::-1]
    circuit = components(int(labels.max(initial=-1)) + 1, leaving, returning)
    out_of, into = dcel.face[2 * at_right[:-1]], dcel.face[2 * at_left[:-1]][::-1]
    count = dcel.face_count
    region = components(count, out_of, into)
    circuits, edges = np.unique(circuit[labels], return_index=True)
    one_sided = np.bincount(circuit[leaving], minlength=len(circuit))[circuits] % 2 == 1
    if one_sided.any():
        outside = region[dcel.sides[edges[one_sided], 0]]
    else:
        # On the sphere that covers the plane twice, only the outside is joined to its antipode.
        sphere = components(2 * count, joined([out_of, into]), joined([into, out_of]) + count)
        outside = np.unique(region[sphere[:count] == sphere[count:]])
    ovals = edges[~one_sided]
    if len(outside) != 1 or len(np.unique(region)) != len(ovals) + 1:
        raise InvariantError("the regions between the ovals do not form a tree")
    neighbours: dict[int, list[int]] = {}
    for a, b in region[dcel.sides[ovals]].tolist():
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)

    def inside(current: int, parent: int) -> Nesting:
        nests = (inside(other, current) for other in neighbours.get(current, []) if other != parent)
        return sorted_nests(nests)

    return bool(one_sided.any()), inside(int(outside[0]), -1)


def sorted_nests(nests: Iterable[Nesting]) -> Nesting:
    return tuple(sorted(nests, key=lambda nest: (count_ovals(nest), nest)))


def count_ovals(nesting: Nesting) -> int:
    return len(nesting) + sum(map(count_ovals, nesting))
