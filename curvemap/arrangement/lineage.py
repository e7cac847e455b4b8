"""Which cell of a map holds each cell of a finer map, one that has its curves and others too."""

from typing import NamedTuple

import numpy as np

from ..algebra.intervals import Ints
from ..errors import InvariantError
from .arrays import components
from .planar import PlanarMap

# A dimension, 0, 1 or 2, and the map's own number for a vertex, an edge or a face.
CellId = tuple[int, int]


class Lineage(NamedTuple):
    """By the finer map's cells; -1 where the cell is not part of one of its own dimension."""

    vertices: Ints
    edges: Ints
    faces: Ints


def lineage(child: PlanarMap, parent: PlanarMap) -> Lineage:
    """No coordinates are compared: both maps list their vertices in the same order."""
    noding, events = child.noding, child.noding.events
    arcs = child.catalogue.counterparts(parent.catalogue)
    old = arcs >= 0
    meetings = noding.vertex_of[events.first_meeting :][old[events.meeting_arcs].all(axis=1)]
    inherited = np.zeros(noding.vertex_count, bool)
    for vertices in (noding.arc_start[old], noding.arc_end[old], meetings[meetings >= 0], [0, -1]):
        inherited[vertices] = True
    if inherited.sum() != parent.noding.vertex_count:
        raise InvariantError("adding curves to a map has changed the vertices that it had")
    latest = np.cumsum(inherited) - 1
    covers = np.flatnonzero(old[noding.cover_arcs])
    own = child.renumbering[noding.cover_edges[covers]]
    edges = np.full(child.edge_count, -1)
    found = parent.noding.edge_from(arcs[noding.cover_arcs[covers]], latest[child.start[own]])
    edges[own] = parent.renumbering[found]
    sides = child.face[: 2 * child.edge_count].reshape(-1, 2)
    merged = components(child.face_count, *sides[edges < 0].T)
    faces = np.zeros(child.face_count, np.int64)
    faces[merged[sides[own]]] = parent.face.reshape(-1, 2)[edges[own]]
    return Lineage(np.where(inherited, latest, -1), edges, faces[merged])


def parent_cell(child: PlanarMap, parents: Lineage, cell: CellId) -> CellId:
    """The parent's cell that holds one of the child's."""
    dimension, index = cell
    if dimension == 0:
        if parents.vertices[index] >= 0:
            return 0, int(parents.vertices[index])
        edges = child.fans[child.fan_offsets[index] : child.fan_offsets[index + 1]] // 2
        if not len(edges):
            return 2, int(parents.faces[child.face[2 * child.below[index]]])
        dimension, index = 1, int(edges[parents.edges[edges].argmax()])
    if dimension == 1 and parents.edges[index] >= 0:
        return 1, int(parents.edges[index])
    return 2, int(parents.faces[index if dimension == 2 else child.face[2 * index]])
