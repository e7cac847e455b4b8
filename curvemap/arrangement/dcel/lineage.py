"""Which cell of a map holds each cell of a finer map, one that has its curves and others too."""

from typing import NamedTuple

import numpy as np

from ...arrays import Groups, Ints
from .dcel import Dcel

VERTEX, EDGE, FACE = range(3)
# One of those dimensions, and the map's own number for such a cell.
CellId = tuple[int, int]


class Lineage(NamedTuple):
    """By the finer map's cells; -1 where the cell is not part of one of its own dimension."""

    vertices: Ints
    edges: Ints
    faces: Ints


def lineage(child: Dcel, parent: Dcel) -> Lineage:
    """The child must have the very objects that are the parent's curves."""
    curves = list(map(child.curve_numbers.__getitem__, map(id, parent.catalogue.curves)))
    return Lineage(*child.kernel.lineage(parent.kernel, curves))


def parts_by_parent(parents: Ints, count: int) -> Groups:
    """By the coarser map's cell, its parts, rising. `parents` is as in a `Lineage`."""
    parts = np.flatnonzero(parents >= 0)
    return Groups(count, parents[parts], parts)


def parent_cell(child: Dcel, parents: Lineage, cell: CellId) -> CellId:
    """The parent's cell that holds one of the child's."""
    dimension, index = cell
    if dimension == VERTEX:
        if parents.vertices[index] >= 0:
            return VERTEX, int(parents.vertices[index])
        edges = [half // 2 for half in child.fan(index)]
        if not edges:
            return FACE, int(parents.faces[child.surrounding_face(index)])
        # One of the parent's edges passes through it, or else it is inside a face.
        dimension, index = EDGE, edges[parents.edges[edges].argmax()]
    if dimension == EDGE and parents.edges[index] >= 0:
        return EDGE, int(parents.edges[index])
    return FACE, int(parents.faces[index if dimension == FACE else child.sides[index, 0]])
