"""The planar map, in arrays.

Its numbering depends only on the vertices and edges, not on the order or kind of the curves.
Vertices go in (x, y) order, those at infinity among them. Edges go by their start, then from
bottom to top; the frame's edges come after the real ones. Faces go in the order that the sweep
meets them. Half-edge 2e runs along edge e with the face above it on its left; 2e + 1 runs back.
"""

from collections.abc import Sequence

import numpy as np

from ..algebra.intervals import Bools, Floats, Ints
from ..caching import cached_property
from ..curves.base import Curve
from ..topology.pieces import MonotoneArc, Point
from .arrays import Groups, components, cycles, distinct, ints, inverse, offsets, renumbered
from .catalogue import Catalogue
from .noding import Noding
from .sweep import sweep

OUTSIDE = -1  # the face beyond the frame


class PlanarMap:
    def __init__(self, noding: Noding) -> None:
        self.noding, self.catalogue = noding, noding.catalogue
        order = sweep(noding)
        self.edge_count = real = len(noding.start)
        is_real = order.leaving < real
        former = np.concatenate([order.leaving[is_real], np.arange(real, len(order.start))])
        self.renumbering = number = np.append(inverse(former), -1)  # from the noding's edges
        self.start: Ints = order.start[former]
        self.end: Ints = order.end[former]
        self.arc: Ints = noding.arc[former[:real]]
        self.leaving: Ints = number[order.leaving]
        self.arriving: Ints = number[order.arriving]
        self.below: Ints = number[order.below]
        self.above: Ints = number[order.above]
        self.departures = offsets(np.bincount(self.start, minlength=noding.vertex_count))
        self.arrivals = offsets(np.bincount(self.end, minlength=noding.vertex_count))
        self._former, self._levels = former, order.levels
        self._find_faces(order.top_frame)

    @staticmethod
    def of(
        curves: Sequence[Curve], earlier: Sequence["PlanarMap"] = (), *, fast: bool = True
    ) -> "PlanarMap":
        return PlanarMap(Noding(Catalogue(curves, [m.catalogue for m in earlier], fast=fast)))

    def _find_faces(self, top_frame: int) -> None:
        """Across a vertex, the gap above its edges on the left is the gap above on the right."""
        place = inverse(self.leaving)
        sides = []
        for edges, limits in ((self.arriving, self.arrivals), (self.leaving, self.departures)):
            top = np.where(np.diff(limits) > 0, edges[limits[1:] - 1], self.below)
            sides.append(place[top[1:-1]])
        labels = components(len(place), *sides)
        faces = renumbered(labels)[place]
        outside = faces[top_frame]
        faces = np.where(faces == outside, OUTSIDE, faces - (faces > outside))
        firsts = self.leaving[labels == np.arange(len(labels))]
        self.first_edge: Ints = firsts[firsts != top_frame]  # by face: it is on the outer boundary
        self.face_count = len(self.first_edge)
        under = np.roll(self.leaving, 1)
        lowest = np.flatnonzero(np.diff(self.departures))
        under[self.departures[lowest]] = self.below[lowest]
        self.face: Ints = np.column_stack([faces, np.append(faces, OUTSIDE)[under[place]]]).ravel()

    @cached_property
    def levels(self) -> Ints:
        """By edge. Of two that the sweep line cuts at once, the upper has the higher level."""
        found: Ints = ints(self._levels())[self._former]
        return found

    @cached_property
    def origin(self) -> Ints:
        return np.column_stack([self.start, self.end]).ravel()

    @cached_property
    def fan_offsets(self) -> Ints:
        return self.departures + self.arrivals

    @cached_property
    def fans(self) -> Ints:
        """The half-edges that leave each vertex, anticlockwise from just after straight down."""
        places, fans = np.arange(len(self.start)), np.empty(len(self.origin), np.int64)
        fans[places + self.arrivals[self.start[self.leaving]]] = 2 * self.leaving
        vertices = self.end[self.arriving]
        fans[self.fan_offsets[vertices + 1] - 1 - (places - self.arrivals[vertices])] = (
            2 * self.arriving + 1
        )
        return fans

    @cached_property
    def following(self) -> Ints:
        """The next half-edge round the same face."""
        twins = np.arange(len(self.origin)) ^ 1
        place, vertex = inverse(self.fans)[twins], self.origin[twins]
        wraps = place == self.fan_offsets[vertex]
        after: Ints = np.where(wraps, self.fan_offsets[vertex + 1], place)
        return self.fans[after - 1]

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
        bounded = np.ones(self.face_count + 1, bool)
        bounded[self.face[~self.noding.finite[self.origin]]] = False
        return bounded[:-1]

    @cached_property
    def bounded_edges(self) -> Bools:
        return (self.noding.finite[self.start] & self.noding.finite[self.end])[: self.edge_count]

    def surrounding_face(self, vertices: Ints) -> Ints:
        """Of vertices with no edges."""
        return self.face[2 * self.below[vertices]]

    @cached_property
    def isolated(self) -> Groups:
        """By face, the vertices in it that have no edges."""
        vertices = np.flatnonzero(self.degree == 0)
        return Groups(self.face_count, self.surrounding_face(vertices), vertices)

    @cached_property
    def component_labels(self) -> tuple[Ints, Ints]:
        """For the finite vertices and for the edges. Nothing connects at infinity."""
        count, edges = len(self.finite_vertices), np.arange(2 * self.edge_count)
        vertices = self.finite_number[self.origin[edges]]
        kept = vertices >= 0
        labels = components(count + self.edge_count, vertices[kept], count + edges[kept] // 2)
        labels = renumbered(labels)
        return labels[:count], labels[count:]

    @cached_property
    def edge_arcs(self) -> Groups:
        noding = self.noding
        return Groups(self.edge_count, self.renumbering[noding.cover_edges], noding.cover_arcs)

    @cached_property
    def edge_curves(self) -> Groups:
        return self._curves_of(self.edge_arcs)

    @cached_property
    def vertex_curves(self) -> Groups:
        return self._curves_of(self.noding.arcs_at)

    def _curves_of(self, arcs: Groups) -> Groups:
        count, total = len(arcs.counts), len(self.catalogue.curves) or 1
        rows, curves = self.catalogue.users.of(self.catalogue.piece_of[arcs.values])
        cells = np.repeat(np.arange(count), arcs.counts)[rows]
        return Groups(count, *np.divmod(distinct(cells * total + curves), total))

    @cached_property
    def coordinates(self) -> Floats:
        """By vertex, rounded; infinite past the range of doubles."""
        return self.noding.events.points.doubles(self.noding.point_of)

    def exact_edge(self, edge: int) -> tuple[MonotoneArc, Point, Point]:
        point = self.noding.point
        return self.catalogue.arc(self.arc[edge]), point(self.start[edge]), point(self.end[edge])
