"""Merges the events into vertices in exact (x, y) order, and cuts the arcs into edges there.

Arcs that overlap form a strand, which is one analytic branch, so it has one edge between any two
of its consecutive vertices. Vertices include the ends at infinity: the first is the far left,
the last is the far right, and a column may start and stop with one.
"""

import numpy as np

from ..algebra.intervals import Bools, Floats, Ints
from ..algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Real
from ..caching import cached_property
from ..topology.pieces import Point
from .arrays import Groups, components, distinct, offsets, ranges, renumbered, run_starts
from .catalogue import Catalogue
from .events import Events
from .ranking import rank


class Noding:
    """Edges are numbered along each strand, so edge e + 1 continues edge e where it goes on."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.events = events = Events(catalogue)
        self.strand = components(len(events.start), *events.overlaps.T)
        strands = self.strand[events.meeting_arcs]
        real = np.flatnonzero(strands[:, 0] != strands[:, 1])
        meetings = events.first_meeting + real
        # A sighting says that a point is on a strand.
        points = np.concatenate([events.start, events.end, meetings, meetings])
        on = np.concatenate([self.strand, self.strand, *strands[real].T])
        self._merge(np.concatenate([np.arange(events.first_meeting), meetings]), points, on)
        self._cut(on, self.vertex_of[points])
        self.crossed = np.zeros(self.vertex_count, bool)  # some two strands cross simply here
        self.crossed[self.vertex_of[meetings[events.transversal[real]]]] = True

    def _merge(self, live: Ints, sighted: Ints, strands: Ints) -> None:
        """Only points that share a column can be one vertex, and they are usually few."""
        count, ranks = len(self.events.points), self._rank(live, 0, None)
        column, sizes = np.full(count, -1), np.bincount(ranks)
        column[live] = ranks
        is_crowded = np.append(sizes > 1, False)[column]
        crowd, own = np.flatnonzero(is_crowded), is_crowded[sighted]
        level = self._levels(
            crowd, column[crowd], np.searchsorted(crowd, sighted[own]), strands[own]
        )
        # Levels count on through all crowded columns, so each column's are shifted to start at 0.
        lowest = np.full(len(sizes), len(crowd))
        np.minimum.at(lowest, column[crowd], level)
        level -= lowest[column[crowd]]
        sizes[:] = 1
        np.maximum.at(sizes, column[crowd], level + 1)
        # By point; -1 for a meeting that is no event.
        self.vertex_of: Ints = np.append(offsets(sizes)[:-1], -1)[column]
        self.vertex_of[crowd] += level
        self.column: Ints = np.repeat(np.arange(len(sizes)), sizes)
        self.vertex_count = len(self.column)
        self.point_of: Ints = np.full(self.vertex_count, count)  # an end of an arc, if it is one
        np.minimum.at(self.point_of, self.vertex_of[live], live)

    def _levels(self, points: Ints, columns: Ints, sighted: Ints, strands: Ints) -> Ints:
        """Ranks by column and then by y. `sighted` are places among the points."""
        # A sloped strand has one point in each column.
        sloped = np.flatnonzero(self.catalogue.sloped[strands])
        codes = strands[sloped] * len(self.events.points) + columns[sighted[sloped]]
        order = np.argsort(codes)
        ordered, repeats = sighted[sloped[order]], np.flatnonzero(~run_starts(codes[order]))
        leader = components(len(points), ordered[repeats], ordered[repeats - 1])
        leaders = np.flatnonzero(leader == np.arange(len(points)))
        return self._rank(points[leaders], 1, columns[leaders])[renumbered(leader)]

    def _rank(self, points: Ints, axis: int, groups: Ints | None) -> Ints:
        table = self.events.points

        def value_of(row: int) -> Real:
            point = table.exact(int(points[row]))
            return point.y if axis else point.x

        low, high = table.boxes[points, axis], table.boxes[points, axis + 2]
        return rank(low, high, value_of, table.keys[points, axis], groups)

    def _cut(self, strands: Ints, vertices: Ints) -> None:
        stops = distinct(strands * self.vertex_count + vertices)
        strand, vertex = np.divmod(stops, self.vertex_count)
        goes_on = np.flatnonzero(strand[1:] == strand[:-1])
        self.start: Ints = vertex[goes_on]
        self.end: Ints = vertex[goes_on + 1]
        self.edge_strand: Ints = strand[goes_on]
        self._edge_codes = stops[goes_on]
        self.arc_start: Ints = self.vertex_of[self.events.start]
        self.arc_end: Ints = self.vertex_of[self.events.end]
        base = self.strand * self.vertex_count
        first, last = (
            np.searchsorted(self._edge_codes, base + ends)
            for ends in (self.arc_start, self.arc_end)
        )
        self.cover_arcs, self.cover_edges = ranges(first, last)
        self.arc: Ints = np.full(len(goes_on), len(self.strand))  # one that covers each edge
        np.minimum.at(self.arc, self.cover_edges, self.cover_arcs)

    def edge_from(self, arcs: Ints, vertices: Ints) -> Ints:
        """The edge of each arc that starts at the vertex, or last before it."""
        codes = self.strand[arcs] * self.vertex_count + vertices
        return np.searchsorted(self._edge_codes, codes, side="right") - 1

    def point(self, vertex: int) -> Point:
        return self.events.points.exact(int(self.point_of[vertex]))

    @cached_property
    def boxes(self) -> Floats:
        return self.events.points.boxes[self.point_of]

    @cached_property
    def escape(self) -> Ints:
        """By vertex: -1 at the bottom of a column, 1 at the top, and 0 otherwise."""
        keys, names = self.events.points.keys[self.point_of, 1], self.catalogue.keys
        top, bottom = (keys == names.of_real(far) for far in (PLUS_INFINITY, MINUS_INFINITY))
        direction: Ints = top.astype(np.int64) - bottom
        return direction

    @cached_property
    def finite(self) -> Bools:
        finite: Bools = self.escape == 0
        finite[[0, -1]] = False
        return finite

    @cached_property
    def arcs_at(self) -> Groups:
        """By vertex, the arcs that hold it, some more than once."""
        arcs, edges = np.arange(len(self.strand)), self.cover_edges
        vertices = np.concatenate([self.arc_start, self.end[edges]])
        return Groups(self.vertex_count, vertices, np.concatenate([arcs, self.cover_arcs]))
