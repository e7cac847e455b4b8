"""Which faces some tangled cuts enclose, by counting the cuts that are crossed from outside.

Outlines divide the plane into *rooms*, and the tangled cuts divide a room into *cells*. A cell's
level is the least number of cuts between it and the room's outer wall. The cells of one level or
more fall into groups. The rim of a group is one more outline, unless three or more cells lie round
it: then it is the middle of a tray or of a nest of shared cuts, and not a hole.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ...arrays import Bools, Groups, Ints, components
from ..dcel.dcel import Dcel

LEAST_FLAPS = 3
_UNREACHED = -1


class Rooms:
    """The faces, joined across every edge that is no wall. Each room is named by its least face."""

    def __init__(self, dcel: Dcel, walls: Bools) -> None:
        self.dcel, self.walls = dcel, walls
        self.of_face = components(dcel.face_count, *dcel.sides[~walls].T)
        sides = dcel.sides[walls]
        # By room, the least number of walls between it and infinity.
        self.depth = _distances(self.of_face[sides], self.of_face, ~dcel.bounded_faces)
        left, right = self.depth[self.of_face[sides]].T
        # The walls that lead deeper, each with the face outside it and the face inside.
        self.doors = np.flatnonzero(walls)[left != right]
        self.outer, self.inner = np.where((left < right)[:, None], sides, sides[:, ::-1])[
            left != right
        ].T


def enclosed_by_tangles(rooms: Rooms, cuts: Bools) -> Bools:
    """By face, whether the cuts add an odd number of outlines round it. `cuts` is by edge."""
    dcel = rooms.dcel
    cell_of = components(dcel.face_count, *dcel.sides[~(rooms.walls | cuts)].T)
    pairs = cell_of[dcel.sides[cuts & ~rooms.walls]]
    is_first = ~dcel.bounded_faces
    is_first[rooms.inner] = True
    counts = _outlines_in_room(pairs, _distances(pairs, cell_of, is_first))[cell_of]
    if not counts.any():
        return counts > 0
    # A room lies within as many as the least of the faces round it: a part does not become a hole
    # for having another part beside it.
    outer_rooms, inner_rooms = rooms.of_face[rooms.outer], rooms.of_face[rooms.inner]
    around = dict.fromkeys(rooms.of_face[~dcel.bounded_faces].tolist(), 0)
    order = np.argsort(rooms.depth[inner_rooms], kind="stable")
    for outer, inner, count in np.c_[outer_rooms, inner_rooms, counts[rooms.outer]][order].tolist():
        total = around[outer] + count
        around[inner] = min(around.get(inner, total), total)
    by_room = np.zeros(dcel.face_count, np.int64)
    by_room[list(around)] = list(around.values())
    is_odd: Bools = (by_room[rooms.of_face] + counts) % 2 == 1
    return is_odd


def _distances(pairs: Ints, node_of: Ints, is_source: Bools) -> Ints:
    """By node, the fewest pairs that lead to it from the node of a source face."""
    count = len(node_of)
    neighbours = Groups(count, pairs.ravel(), pairs[:, ::-1].ravel())
    distances = np.full(count, _UNREACHED)
    front, distance = np.unique(node_of[is_source]), 0
    while len(front):
        distances[front] = distance
        _, beside = neighbours.of(front)
        front, distance = np.unique(beside[distances[beside] == _UNREACHED]), distance + 1
    return distances


def _outlines_in_room(pairs: Ints, levels: Ints) -> Ints:
    """By cell, how many of the groups that hold it have an outline for a rim."""
    within: defaultdict[int, list[list[int]]] = defaultdict(list)
    rising: defaultdict[int, list[list[int]]] = defaultdict(list)
    ordered = np.where((levels[pairs[:, 0]] < levels[pairs[:, 1]])[:, None], pairs, pairs[:, ::-1])
    for pair, (low, high) in zip(ordered.tolist(), levels[ordered].tolist()):
        (within if low == high else rising)[high].append(pair)
    groups = _Groups()
    steps: list[tuple[int, int, bool]] = []  # a cell, one outside it, and whether a rim is between
    for level in sorted(rising, reverse=True):
        groups.join(within[level])
        flaps = defaultdict[int, set[int]](set)
        for outer, inner in rising[level]:
            flaps[groups.root(inner)].add(outer)
        for outer, inner in rising[level]:
            steps.append((inner, outer, len(flaps[groups.root(inner)]) < LEAST_FLAPS))
        groups.join(rising[level])
    counts = np.zeros(len(levels), np.int64)
    for inner, outer, is_outline in reversed(steps):
        counts[inner] = counts[outer] + is_outline
    return counts


class _Groups:
    """Disjoint sets that grow level by level."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def root(self, cell: int) -> int:
        parents = self._parents
        while (parent := parents.get(cell, cell)) != cell:
            parents[cell] = parents.get(parent, parent)
            cell = parents[cell]
        return cell

    def join(self, pairs: Iterable[list[int]]) -> None:
        for first, second in pairs:
            self._parents[self.root(first)] = self.root(second)
