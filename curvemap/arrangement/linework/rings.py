"""The boundary of each face as simple rings, as a valid polygon needs them."""

import numpy as np

from ...algebra.intervals import Ints
from ..arrays import cycles, inverse, ranges
from ..planar import PlanarMap


def rings(planar: PlanarMap, regions: Ints) -> tuple[Ints, Ints, Ints]:
    """The half-edges of the rings, the ring of each, and the face of each ring.

    `regions` renames the faces, or has -1 for one to leave out. Faces that it gives one name must
    be connected through edges.

    Rings are in order of face, a shell before its holes, and keep the face on their left. Edges
    with one face on both sides are left out. Where a face touches itself, each ring stays with
    what is on its right, which splits the boundary into rings that only touch.
    """
    face, total = regions[planar.face], len(planar.face)
    halves = np.arange(2 * planar.edge_count)
    halves = halves[(face[halves] >= 0) & (face[halves] != face[halves ^ 1])]
    place = inverse(planar.fans)
    departures = face[halves] * total + place[halves]
    order = np.argsort(departures)
    departures, base, head = departures[order], face[halves] * total, planar.origin[halves ^ 1]
    onward = np.searchsorted(departures, base + place[halves ^ 1])
    wraps = np.flatnonzero(
        np.append(departures, np.iinfo(np.int64).max)[onward] >= base + planar.fan_offsets[head + 1]
    )
    onward[wraps] = np.searchsorted(departures, base[wraps] + planar.fan_offsets[head[wraps]])
    # Cycles come in order of their first edge, and a face's first edge is on its shell.
    members, limits = cycles(order[onward])
    ring_faces = face[halves[members[limits[:-1]]]]
    by_face = np.argsort(ring_faces, kind="stable")
    ring, places = ranges(limits[by_face], limits[by_face + 1])
    return halves[members[places]], ring, ring_faces[by_face]
