"""The planar map, as the arrays of a doubly connected edge list.

Guarantees:

1. Vertices are in exact (x, y) order. The first and the last stand for the far left and right, and
   one with an `escape` for an end of a vertical line.
2. Edge e runs from a lower vertex to a higher. Its half-edge 2 e runs that way and 2 e + 1 back,
   and each has its face on its left.
3. The real edges come first. After them is a frame at infinity, so that every face is closed.
4. The numbering depends on the curves alone. Saved regions rely on it.

`kernel/dcel/dcel.h` has the details. An array is copied from the kernel when it is first read.
"""

from collections.abc import Sequence

import numpy as np

from ..._kernel import Map
from ...arrays import (
    Bools,
    Floats,
    Groups,
    Ints,
    components,
    cycles,
    distinct_pairs,
    inverse,
    renumbered,
)
from ...caching import cached_property, from_kernel
from ...curves.base import Curve
from ...topology.points import AlgebraicPoint
from ...topology.protocol import MonotoneArc
from ..filters.supports import Supports
from ..noding.catalogue import Catalogue
from ..noding.noding import Noding

OUTSIDE = -1  # the face beyond the frame


class Dcel:
    """The vertices, edges and faces of some curves, with a frame of edges at infinity."""

    edge_count = from_kernel[int]()  # the real edges, without the frame
    face_count = from_kernel[int]()
    start = from_kernel[Ints]()  # by edge, the frame's too
    end = from_kernel[Ints]()
    arc = from_kernel[Ints]()  # by real edge, the catalogue's arc that it lies on
    levels = from_kernel[Ints]()  # by edge; it orders two edges that one vertical line cuts
    renumbering = from_kernel[Ints]()  # by the noding's edge, its number here
    bounded_edges = from_kernel[Bools]()  # by real edge
    leaving = from_kernel[Ints]()  # all edges, by their start and then from bottom to top
    departures = from_kernel[Ints]()  # by vertex, its first place in `leaving`
    arriving = from_kernel[Ints]()  # all edges, by their end and then from bottom to top
    arrivals = from_kernel[Ints]()  # by vertex, its first place in `arriving`
    below = from_kernel[Ints]()  # by vertex, the nearest edge below that does not touch it
    above = from_kernel[Ints]()  # and the nearest such edge above
    fans = from_kernel[Ints]()  # the half-edges that leave each vertex, from `fan_offsets` on
    following = from_kernel[Ints]()  # by half-edge, the next one round its face
    face = from_kernel[Ints]()  # by half-edge
    first_edge = from_kernel[Ints]()  # by face, an edge under it on its outer boundary

    def __init__(self, noding: Noding) -> None:
        self.noding, self.catalogue = noding, noding.catalogue
        self.kernel = Map(noding.kernel, noding.oracle())

    @staticmethod
    def of(curves: Sequence[Curve], earlier: Sequence["Dcel"] = (), *, fast: bool = True) -> "Dcel":
        """The map of some curves. Exact work that the `earlier` maps have done for them is reused.

        With `fast` off, every geometric decision is the exact tier's.
        """
        return Dcel(Noding(Catalogue(curves, [m.catalogue for m in earlier], fast=fast)))

    @cached_property
    def curve_numbers(self) -> dict[int, int]:
        """By the id of each curve."""
        curves = self.catalogue.curves
        return dict(zip(map(id, curves), range(len(curves))))

    @cached_property
    def origin(self) -> Ints:
        """By half-edge, the vertex that it leaves."""
        return np.column_stack([self.start, self.end]).ravel()

    @cached_property
    def fan_offsets(self) -> Ints:
        return self.departures + self.arrivals

    def fan(self, vertex: int) -> list[int]:
        """The half-edges that leave a vertex, anticlockwise from just after straight down."""
        start, stop = self.fan_offsets[vertex], self.fan_offsets[vertex + 1]
        halves: list[int] = self.fans[start:stop].tolist()
        return halves

    @cached_property
    def sides(self) -> Ints:
        """By real edge, the faces on its left, which is above it, and on its right."""
        return self.face[: 2 * self.edge_count].reshape(-1, 2)

    @cached_property
    def boundaries(self) -> tuple[Groups, Groups]:
        """The half-edges of each cycle; and the cycles of each face, the outer one first."""
        members, starts = cycles(self.following)
        cycle = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        outer = cycle[inverse(members)[2 * self.first_edge]]
        faces = self.face[members[starts[:-1]]]
        holes = np.setdiff1d(np.flatnonzero(faces != OUTSIDE), outer)
        chosen = np.concatenate([outer, holes])
        return Groups(len(faces), cycle, members), Groups(self.face_count, faces[chosen], chosen)

    @cached_property
    def degree(self) -> Ints:
        return np.diff(self.fan_offsets)

    @cached_property
    def finite_vertices(self) -> Ints:
        return np.flatnonzero(self.noding.finite)

    @cached_property
    def finite_number(self) -> Ints:
        """By vertex: its place among the finite ones, or -1."""
        return np.where(self.noding.finite, np.cumsum(self.noding.finite) - 1, -1)

    @cached_property
    def bounded_faces(self) -> Bools:
        """By face. A face is unbounded if one of its half-edges leaves a vertex at infinity."""
        bounded = np.ones(self.face_count + 1, bool)
        bounded[self.face[~self.noding.finite[self.origin]]] = False
        return bounded[:-1]

    def surrounding_face(self, vertices: Ints | int) -> Ints:
        """The face round each of some vertices that have no edges."""
        faces: Ints = self.face[2 * self.below[vertices]]
        return faces

    @cached_property
    def isolated(self) -> Groups:
        """By face, the vertices in it that have no edges."""
        vertices = np.flatnonzero(self.degree == 0)
        return Groups(self.face_count, self.surrounding_face(vertices), vertices)

    @cached_property
    def component_labels(self) -> tuple[Ints, Ints]:
        """For the finite vertices and for the edges. Nothing connects at infinity."""
        count = len(self.finite_vertices)
        edges = np.arange(2 * self.edge_count)
        vertices = self.finite_number[self.origin[edges]]
        kept = vertices >= 0
        labels = components(count + self.edge_count, vertices[kept], count + edges[kept] // 2)
        labels = renumbered(labels)
        return labels[:count], labels[count:]

    @cached_property
    def edge_arcs(self) -> Groups:
        """By real edge, all the arcs that cover it."""
        arcs, edges = self.noding.covers
        return Groups(self.edge_count, self.renumbering[edges], arcs)

    @cached_property
    def edge_curves(self) -> Groups:
        """By real edge, the input curves that cover it, rising."""
        return self._curves_of(self.edge_arcs)

    @cached_property
    def vertex_curves(self) -> Groups:
        """By vertex, the input curves that hold it, rising."""
        return self._curves_of(self.noding.arcs_at)

    def _curves_of(self, arcs: Groups) -> Groups:
        rows, curves = self.catalogue.users.of(self.catalogue.piece_of[arcs.values])
        return Groups(len(arcs.counts), *distinct_pairs(arcs.keys[rows], curves))

    @cached_property
    def coordinates(self) -> Floats:
        """By vertex, rounded; infinite past the range of doubles."""
        return self.noding.kernel.coordinates(self.noding.oracle())

    @cached_property
    def supports(self) -> Supports:
        """What the kernel's tubes need of each foreign arc."""
        return Supports()

    def exact_edge(self, edge: int) -> tuple[MonotoneArc, AlgebraicPoint, AlgebraicPoint]:
        """A real edge as the exact tier has it: its arc, and the points that it runs between."""
        point = self.noding.point
        return self.catalogue.arc(self.arc[edge]), point(self.start[edge]), point(self.end[edge])
