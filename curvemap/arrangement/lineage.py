"""Which cell of a map holds each cell of a finer map, one that has its curves and others too."""

from typing import NamedTuple

from ..algebra.intervals import Ints
from .planar import PlanarMap

# A dimension, 0, 1 or 2, and the map's own number for a vertex, an edge or a face.
CellId = tuple[int, int]


class Lineage(NamedTuple):
    """By the finer map's cells; -1 where the cell is not part of one of its own dimension."""

    vertices: Ints
    edges: Ints
    faces: Ints


def lineage(child: PlanarMap, parent: PlanarMap) -> Lineage:
    """The child must have the very objects that are the parent's curves."""
    curves = list(map(child.curve_numbers.__getitem__, map(id, parent.catalogue.curves)))
    return Lineage(*child.kernel.lineage(parent.kernel, curves))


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
