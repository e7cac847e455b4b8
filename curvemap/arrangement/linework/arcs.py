"""A scene's circular edges as arcs through three doubles each, as GIS formats hold them.

Each edge is spelled once, so neighbours share it point for point. Three rounded points give a
slightly different circle, and other curves are flattened, so an arc could cross a neighbour. All
that will be written is therefore arranged again, exactly, until it has the scene's faces:

1. Of lines and arcs that cross, as they may in a cusp, the tightest arc is made a little flatter.
2. An arc that still crosses, or that crosses a flattened curve, is flattened itself.

That ends, since the scene's polylines cross nothing.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import quietly
from ...arrays import Floats, Groups, Ints, distinct, joined, offsets, ranges, run_starts
from ...curves.protocol import given_middle_of
from ...jobs import checkpoint
from ..dcel.routes import along_spans
from .ellipses import are_circles, edge_ellipses
from .links import Links
from .scene import Scene
from .shapes import Lines, Polygons, Shapes, places_along
from .trial import Trial

# In steps between doubles. These choose only how an edge is spelled.
_LEAST_RISE = 16  # over its chord, for three points to describe an arc
_EASINGS = np.array([0, 4, 2**7, 2**12, 2**17])  # of an arc's middle, towards its centre


class Stretch(NamedTuple):
    """A part of a ring or a line: a polyline, or arcs that each add a middle and an end."""

    is_circular: bool
    points: Floats


class Arcs:
    """For all the shapes of one file.

    With `joins`, an arc that nothing cuts is not cut at its extremes of x either.

    A *link* is what is spelled as one: a drawn edge, or the edges of such an arc. It is known by
    the least of them, and runs the way that one does. Arrays are by edge.
    """

    def __init__(self, scene: Scene, written: Iterable[Shapes], *, joins: bool) -> None:
        self._scene, self._drawn = scene, scene.drawn
        drawn, count = scene.drawn, scene.drawn.edge_count
        self._is_shown = np.zeros(count, bool)
        self._is_shown[joined(shapes.halves >> 1 for shapes in written)] = True
        self._is_straight = drawn.catalogue.straight[drawn.arc[:count]]
        ellipses = edge_ellipses(drawn, self._is_shown & ~self._is_straight)
        self._is_circular = are_circles(ellipses) & self._is_shown
        if not self._is_circular.any():
            return
        self._centres, self._radii = ellipses[:, :2], ellipses[:, 2]
        self._places = scene.polylines.coordinates
        self._own_ends = drawn.origin[: 2 * count].reshape(-1, 2)
        self._own_middles, self._rises = self._halfway(ellipses[:, 5])
        self._spacings = np.spacing(np.abs(self._places[self._own_ends]).max(axis=(1, 2)))
        self._is_circular &= self._rises > _LEAST_RISE * self._spacings
        self._link = np.arange(count)
        self._ends, self._middles = self._own_ends.copy(), self._own_middles.copy()
        self._easings = np.zeros(count, np.int64)  # by link
        self._keep_uncut_arcs(joins)
        while self._is_circular.any() and self._mend():
            checkpoint()

    def are_in(self, shapes: Shapes) -> bool:
        return bool(self._is_circular[shapes.halves >> 1].any())

    def stretches(self, shapes: Polygons | Lines) -> list[list[Stretch]]:
        """By ring or line. A ring ends with its first point."""
        if isinstance(shapes, Lines):
            halves, walks, count = shapes.halves, np.cumsum(shapes.opens) - 1, len(shapes.owners)
        else:
            halves, limits = shapes.walks.halves, shapes.walks.limits
            walks, count = ranges(limits[:-1], limits[1:])[0], len(limits) - 1
        # Of a link's edges, the one that reaches its end stands for all.
        edges, sides = np.divmod(halves ^ 1, 2)
        is_last = self._ends[edges, sides] == self._own_ends[edges, sides]
        halves, walks = halves[is_last], walks[is_last]
        is_circular = self._is_circular[halves >> 1]
        opens = run_starts(2 * walks + is_circular)
        points, limits = self._paths()
        numbers, places = places_along(limits, halves, opens)
        paths = np.split(points[places], np.flatnonzero(run_starts(numbers))[1:])
        by_walk: list[list[Stretch]] = [[] for _ in range(count)]
        stretches = map(Stretch, is_circular[opens].tolist(), paths)
        for walk, stretch in zip(walks[opens].tolist(), stretches):
            by_walk[walk].append(stretch)
        corners = self._scene.window.corners
        return [own or [Stretch(False, np.array([*corners, corners[0]]))] for own in by_walk]

    def _halfway(self, sides: Floats) -> tuple[Floats, Floats]:
        """The middle of each edge, and its rise over the chord. None is over half a turn."""
        start, end = self._places[self._own_ends].transpose(1, 0, 2)
        with quietly():
            along, middle = (end - start) / 2, start / 2 + end / 2
            reach = np.hypot(*along.T)
            shares = reach / (self._radii + np.hypot(*(middle - self._centres).T))
            return middle + along[:, ::-1] * (-1, 1) * (sides * shares)[:, None], reach * shares

    def _keep_uncut_arcs(self, joins: bool) -> None:
        """They get the three points that they were given by, and so stay the very same arcs."""
        drawn, catalogue = self._drawn, self._drawn.catalogue
        pieces = distinct(catalogue.piece_of[drawn.arc[np.flatnonzero(self._is_circular)]])
        routes = along_spans(drawn, np.sort(catalogue.piece_span[pieces]))
        edges, starts = routes.halves >> 1, run_starts(routes.owners)
        is_plain = np.ones(len(edges), bool)
        if not starts.all():
            joints = drawn.origin[routes.halves[~starts]]
            # Just two arcs hold an extreme of x that nothing else touches, and both end there.
            is_extreme = routes.halves[~starts] & 1 != routes.halves[np.roll(~starts, -1)] & 1
            is_plain[~starts] = joins & is_extreme & (drawn.noding.arcs_at.counts[joints] == 2)
        is_plain &= self._is_shown[edges]
        is_uncut = ~np.isin(routes.owners, routes.owners[~is_plain])
        owners, halves = routes.owners[is_uncut], routes.halves[is_uncut]
        firsts = np.flatnonzero(run_starts(owners))
        given = Links(catalogue.curves)
        for span, own in zip(owners[firsts].tolist(), np.split(halves, firsts[1:])):
            checkpoint()
            if middle := given_middle_of(given.at(*catalogue.span_id(span)).link):
                ends = drawn.origin[[own[0], own[-1] ^ 1]]
                self._ends[own >> 1] = np.where(own[:, None] & 1, ends[::-1], ends)
                self._middles[own >> 1], self._link[own >> 1] = middle, own.min() >> 1
                self._is_circular[own >> 1] = True

    def _paths(self) -> tuple[Floats, Ints]:
        """Points, and by edge the limits of those of its link."""
        lines, count = self._scene.polylines, len(self._link)
        counts = np.where(self._is_circular, 3, np.diff(lines.offsets)[:count])
        limits = offsets(counts)
        points = np.empty((limits[-1], 2))
        flat, arcs = np.flatnonzero(~self._is_circular), np.flatnonzero(self._is_circular)
        nodes = lines.nodes[ranges(lines.offsets[flat], lines.offsets[flat + 1])[1]]
        points[ranges(limits[flat], limits[flat + 1])[1]] = self._places[nodes]
        links = self._link[arcs]
        shares = _EASINGS[self._easings[links]] * self._spacings[links] / self._radii[links]
        middles = self._middles[arcs]
        points[limits[arcs] + 1] = middles + (self._centres[links] - middles) * shares[:, None]
        for side in (0, 1):
            points[limits[arcs] + 2 * side] = self._places[self._ends[arcs, side]]
        return points + 0.0, limits

    def _mend(self) -> bool:
        """Eases or flattens the arcs that would spoil the map. Returns whether there were any."""
        links = np.flatnonzero(self._is_shown & (self._link == np.arange(len(self._link))))
        points, limits = self._paths()
        trial = Trial(points, limits[links], limits[links + 1], self._is_circular[links])
        return (
            self._flatten(links[trial.degenerate])
            or self._part(trial.crossings(), links)
            or self._flatten(links[trial.misplaced(self._drawn.sides[links])])
        )

    def _part(self, crossings: Groups, links: Ints) -> bool:
        """Returns whether any of the crossings has an arc."""
        eased, flattened = set[int](), list[int]()
        for vertex in np.flatnonzero(crossings.counts).tolist():
            own = links[crossings[vertex]]
            arcs = own[self._is_circular[own]]
            if not (self._is_circular[own] | self._is_straight[own]).all():
                flattened += arcs.tolist()
            elif len(arcs):
                eased.add(int(arcs[self._radii[arcs].argmin()]))
        for link in eased:
            step = self._easings[link] + 1
            shift = _EASINGS[step] * self._spacings[link] if step < len(_EASINGS) else math.inf
            if shift < min(self._scene.tolerance, self._rises[link]) / 2:
                self._easings[link] = step
            else:
                flattened.append(link)
        return self._flatten(np.array(flattened, np.int64)) or bool(eased)

    def _flatten(self, links: Ints) -> bool:
        """Returns whether any of them was an arc."""
        edges = np.flatnonzero(np.isin(self._link, links) & self._is_circular)
        self._is_circular[edges] = False
        self._link[edges], self._ends[edges] = edges, self._own_ends[edges]
        return bool(len(edges))
