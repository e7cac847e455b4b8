"""Where two curves meet."""

from typing import Any, NamedTuple

import numpy as np

from ..arrangement.arrays import Groups, components
from ..arrangement.covers import ContactKind
from ..arrangement.multiplicities import multiplicity
from ..topology.pieces import Point
from .arrangement import arrange
from .cells import Edge, Vertex
from .numbers import Located


class IntersectionPoint(Located):
    """A point that two curves share, away from their overlaps."""

    def __init__(self, vertex: Vertex) -> None:
        self._vertex = vertex

    @property
    def _point(self) -> Point:
        return self._vertex._point

    @property
    def multiplicity(self) -> int | None:
        """The intersection multiplicity: 1 at a simple crossing, 2 at a simple tangency.

        Where a drawn curve has a joint, that of the closer span. None if the curves only continue
        each other along one line, circle or other algebraic curve.
        """
        return multiplicity(self._vertex._model.planar, self._vertex._own, 0, 1)

    @property
    def contact(self) -> ContactKind:
        """Either "crossing" or "touching", as `Vertex.contact` tells them apart."""
        return self._vertex.contact(0, 1)

    def __repr__(self) -> str:
        return f"<{self.contact} at {self._place}, multiplicity {self.multiplicity}>"


class Intersection(NamedTuple):
    """The points, sorted by (x, y); and each connected overlap, as the edges that it is made of."""

    points: tuple[IntersectionPoint, ...]
    overlaps: tuple[tuple[Edge, ...], ...]


def intersect(a: Any, b: Any) -> Intersection:
    """The points and overlaps of two curves.

    >>> intersect("y = x^3", "y = 0").points
    (<crossing at (0, 0), multiplicity 3>,)
    """
    arrangement = arrange([a, b])
    planar = arrangement._model.planar
    shared = np.flatnonzero(planar.edge_curves.counts == 2)
    ends = np.concatenate([planar.start[shared], planar.end[shared]])
    lone = planar.vertex_curves.counts == 2
    lone[ends] = False
    vertices = (arrangement.vertices[int(k)] for k in np.flatnonzero(lone[planar.finite_vertices]))
    finite, count = planar.noding.finite[ends], len(shared)
    own = np.tile(np.arange(count), 2)[finite]
    labels = components(count + len(lone), own, count + ends[finite])[:count]
    groups, edges = Groups(count, labels, shared), arrangement.edges
    return Intersection(
        tuple(map(IntersectionPoint, vertices)),
        tuple(tuple(edges[k] for k in groups[label]) for label in np.unique(labels).tolist()),
    )
