"""Polylines that keep the exact vertical order of the edges.

Polylines that are monotone in x are planar, and in the right order, if every node is strictly on
the right side of the edge straight above it and of the one straight below. Where doubles do not
prove that, the other edge gets a node at the same tick; nodes of one tick are then spread apart.
"""

import math
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import TINY, Bools, Floats, Ints
from ..arrays import distinct, joined, offsets
from ..planar import PlanarMap
from ..window import Window
from .samples import SPREAD, Sampling
from .spacing import FIXED, FREE, GIVEN, spread

# Shewchuk's bound for the orientation of three points, rounded up.
_ORIENTATION_ERROR = 4e-16


class Polylines(NamedTuple):
    """The first nodes are the map's vertices. Edge e passes `nodes[offsets[e]:offsets[e + 1]]`."""

    coordinates: Floats
    nodes: Ints
    offsets: Ints


class Selection(NamedTuple):
    """The bounded edges to draw, with their vertices and others; and those on the window's rim."""

    edges: Bools
    vertices: Bools
    rim: Ints  # horizontal edges


class _Neighbours:
    """Which edge is straight above, or below, each drawn edge at each tick."""

    def __init__(self, planar: PlanarMap, selection: Selection, tick: Ints, count: int) -> None:
        # After each vertex, the edges from the one below it to the one above are new neighbours.
        vertices = np.flatnonzero(selection.vertices)
        firsts, stops = planar.departures[vertices], planar.departures[vertices + 1]
        leaving = planar.leaving[selection.vertices[planar.start[planar.leaving]]]
        limits = offsets(stops - firsts)
        lower = np.insert(leaving, limits[:-1], planar.below[vertices])
        upper = np.insert(leaving, limits[1:], planar.above[vertices])
        ticks = np.repeat(tick[vertices], stops - firsts + 1)
        self._count, self._tables = count, {}
        for side, (own, other) in ((1, (lower, upper)), (-1, (upper, lower))):
            codes = own * count + ticks
            order = np.argsort(codes, kind="stable")
            self._tables[side] = codes[order], np.where(selection.edges[other], other, -1)[order]

    def at(self, edges: Ints, ticks: Ints, side: int) -> Ints:
        """-1 if there is none, or if a vertex is nearer, whose own condition then serves."""
        codes, others = self._tables[side]
        wanted = edges * self._count + ticks
        latest = np.searchsorted(codes, wanted, side="right") - 1
        return np.where(codes[latest] == wanted, -1, others[latest])


class _Refinement:
    def __init__(
        self, planar: PlanarMap, selection: Selection, window: Window, tolerance: float
    ) -> None:
        edges, vertices = np.flatnonzero(selection.edges), np.flatnonzero(selection.vertices)
        self._sampling = sampling = Sampling(planar, edges, vertices, tolerance)
        self._scale, self._reach = max(map(abs, window)), SPREAD * tolerance
        if len(selection.rim):
            sampling.fix_sides()
        self._count = count = len(sampling.x)
        self.x = spread(
            sampling.x, np.arange(count) - 1, sampling.firmness, self._scale, self._reach
        )
        self.tick = sampling.vertex_tick
        self._target = np.where(selection.vertices, planar.coordinates[:, 1], 0.0)
        self.y = self._target
        given = planar.noding.point_of < planar.noding.events.first_meeting
        self._firmness = np.where(given, GIVEN, FREE)
        self._firmness[joined([planar.start[selection.rim], planar.end[selection.rim]])] = FIXED
        self._rim_height = np.full(len(planar.start), np.nan)
        self._rim_height[selection.rim] = self._target[planar.start[selection.rim]]
        self._under = np.full(len(self.tick), -1)
        self._neighbours = _Neighbours(planar, selection, self.tick, count)
        self.nodes = np.column_stack([planar.start[edges], planar.end[edges]]).ravel()
        self.codes = np.repeat(edges, 2) * count + self.tick[self.nodes]
        # Rows of a node, an edge, and the side of the node on which that edge must pass.
        self._conditions = self._vertex_conditions(planar, selection)
        self._stale = np.ones(len(planar.start), bool)
        self._add(sampling.edge, sampling.tick, sampling.y)
        while len(wanted := self._unproved()):
            edges, ticks = np.divmod(wanted, count)
            self._add(edges, ticks, sampling.heights(edges, ticks))

    def _vertex_conditions(self, planar: PlanarMap, selection: Selection) -> Ints:
        column, above, drawn = planar.noding.column, planar.above, selection.vertices
        nothing_between = (column[planar.end[above[:-1]]] == column[:-1]) | (
            above[1:] == above[:-1]
        )
        stacked = (column[1:] == column[:-1]) & nothing_between
        lower = np.flatnonzero(stacked & drawn[1:] & drawn[:-1])
        self._under[lower + 1] = lower
        found = []
        for side, edges, covered in (
            (1, above, np.append(stacked, True)),
            (-1, planar.below, np.append(True, stacked)),
        ):
            nodes = np.flatnonzero(drawn & ~covered & selection.edges[edges])
            found.append(np.array([nodes, edges[nodes], np.full(len(nodes), side)]))
        return np.hstack(found)

    def _add(self, edges: Ints, ticks: Ints, y: Floats) -> None:
        """New nodes, in order of edge and tick."""
        nodes, codes = len(self.tick) + np.arange(len(edges)), edges * self._count + ticks
        places = np.searchsorted(self.codes, codes)
        self.codes, self.nodes = (
            np.insert(self.codes, places, codes),
            np.insert(self.nodes, places, nodes),
        )
        on_rim = ~np.isnan(self._rim_height[edges])
        self.tick = np.append(self.tick, ticks)
        self._target = np.append(self._target, np.where(on_rim, self._rim_height[edges], y))
        self.y = np.append(self.y, np.full(len(y), np.nan))
        self._firmness = np.append(self._firmness, np.where(on_rim, FIXED, FREE))
        self._under = np.append(self._under, np.full(len(y), -1))
        self._stale[edges] = True
        found = [self._conditions]
        for side in (1, -1):
            others = self._neighbours.at(edges, ticks, side)
            found.append(np.array([nodes, others, np.full(len(nodes), side)])[:, others >= 0])
        self._conditions = np.hstack(found)

    def _unproved(self) -> Ints:
        """Codes of the nodes that are still wanted."""
        nodes, edges, sides = self._conditions
        rows = np.flatnonzero(self._stale[edges] | np.isnan(self.y[nodes]))
        wanted = edges[rows] * self._count + self.tick[nodes[rows]]
        places = np.searchsorted(self.codes, wanted)
        level = self.codes[places] == wanted
        linked, partners = rows[level], self.nodes[places[level]]
        upward = sides[linked] > 0
        self._under[np.where(upward, partners, nodes[linked])] = np.where(
            upward, nodes[linked], partners
        )
        self._conditions = np.delete(self._conditions, linked, axis=1)
        before = self.y
        self.y = spread(self._target, self._under, self._firmness, self._scale, self._reach)
        moved = self.y != before
        self._stale[self.codes[moved[self.nodes]] // self._count] = True
        nodes, edges, sides = self._conditions[
            :, self._stale[self._conditions[1]] | moved[self._conditions[0]]
        ]
        self._stale[:] = False
        wanted = edges * self._count + self.tick[nodes]
        places = np.searchsorted(self.codes, wanted)
        proved = self._is_on_side(nodes, self.nodes[places - 1], self.nodes[places], sides)
        return distinct(wanted[~proved])

    def _is_on_side(self, nodes: Ints, left: Ints, right: Ints, sides: Ints) -> Bools:
        unit = math.ldexp(1, -math.frexp(self._scale)[1])
        x, y = self.x[self.tick[left]], self.y[left]
        rise = (self.y[right] - y) * unit * ((self.x[self.tick[nodes]] - x) * unit)
        lift = (self.y[nodes] - y) * unit * ((self.x[self.tick[right]] - x) * unit)
        proved: Bools = (rise - lift) * sides > _ORIENTATION_ERROR * (abs(rise) + abs(lift)) + TINY
        return proved


def polylines(
    planar: PlanarMap, selection: Selection, window: Window, tolerance: float
) -> Polylines:
    edge_count = len(planar.start)
    if not selection.vertices.any():
        nothing = np.zeros(edge_count + 1, np.int64)
        return Polylines(np.zeros((len(selection.vertices), 2)), nothing[:0], nothing)
    found = _Refinement(planar, selection, window, tolerance)
    limits = np.searchsorted(found.codes, np.arange(edge_count + 1) * len(found.x))
    return Polylines(np.column_stack([found.x[found.tick], found.y]) + 0.0, found.nodes, limits)
