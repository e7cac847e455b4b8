"""Cells of a scene, gathered into the polygons, lines or points of some owners.

All are cut from the scene's one set of polylines, so neighbours share their borders point for
point. Owners are numbers, which rise. `halves` are the drawn half-edges that the shapes follow.
"""

from typing import NamedTuple

import numpy as np

from ..._kernel import rings
from ...arrays import (
    Bools,
    Floats,
    Ints,
    distinct_pairs,
    offsets,
    ranges_either_way,
)
from ...caching import cached_property
from ..dcel.lineage import parts_by_parent
from ..dcel.routes import Routes
from .scene import Scene


class Parts(NamedTuple):
    """Runs of points, each belonging to an owner. Both numberings rise."""

    points: Floats
    part: Ints  # by point
    owner: Ints  # by part


class Walks(NamedTuple):
    """Rings of drawn half-edges, in order of owner, each shell before its holes.

    A ring with no half-edges is the window's rim.
    """

    halves: Ints
    limits: Ints
    shells: Bools
    faces: Ints  # the owners


class Polygons:
    """Each of the map's `faces` goes to its owner, and may be listed for several."""

    def __init__(self, scene: Scene, owners: Ints, faces: Ints) -> None:
        self.scene = scene
        if scene.drawn is not scene.dcel:
            shown = np.where(scene.inside, scene.parents.faces, -1)
            rows, faces = parts_by_parent(shown, scene.dcel.face_count).of(faces)
            owners = owners[rows]
        owners, faces = distinct_pairs(owners, faces)
        limits = np.searchsorted(owners, np.arange(owners.max(initial=-1) + 2))
        self.walks = Walks(*rings(scene.drawn.kernel, faces, limits, scene.drawn is scene.dcel))
        self.halves = self.walks.halves

    @property
    def owners(self) -> Ints:
        """By polygon."""
        return self.walks.faces[self.walks.shells]

    @cached_property
    def parts(self) -> Parts:
        """Rings owned by polygons, not closed by a repeated point."""
        scene, (halves, limits, shells, _) = self.scene, self.walks
        points, ring = scene.polylines.kernel.ring_points(halves, limits, scene.window)
        return Parts(points, ring, np.cumsum(shells) - 1)


class Lines:
    """Routes on the map. A new line opens wherever one breaks off, or leaves the window."""

    def __init__(self, scene: Scene, routes: Routes) -> None:
        self.scene = scene
        if scene.drawn is not scene.dcel:
            parents = scene.parents.edges
            shown = np.where(scene.selection.edges[: len(parents)], parents, -1)
            routes = routes.refined(shown, scene.dcel.edge_count)
        self.halves, self.opens = routes.halves, routes.opens(scene.drawn)
        self.owners = routes.owners[self.opens]  # by line

    @cached_property
    def parts(self) -> Parts:
        lines = self.scene.polylines
        part, places = places_along(lines.offsets, self.halves, self.opens)
        return Parts(lines.coordinates[lines.nodes[places]], part, self.owners)


class Points:
    """Each of the map's `vertices` goes to its owner, unless it is outside the window."""

    halves: Ints = np.zeros(0, np.int64)

    def __init__(self, scene: Scene, owners: Ints, vertices: Ints) -> None:
        points = places_of_vertices(scene)[vertices]
        is_shown = ~np.isnan(points[:, 0])
        self.owners = owners[is_shown]  # by point
        self.parts = Parts(points[is_shown], np.arange(len(self.owners)), self.owners)


Shapes = Polygons | Lines | Points


def closed_rings(rings: Parts) -> tuple[Floats, Ints]:
    """The points with each ring's first repeated at its end, and the limits of each ring's."""
    limits = offsets(np.bincount(rings.part))
    points = np.insert(rings.points, limits[1:], rings.points[limits[:-1]], axis=0)
    return points, limits + np.arange(len(limits))


def places_along(limits: Ints, halves: Ints, opens: Bools) -> tuple[Ints, Ints]:
    """By point of the lines that open at some of these half-edges: its line, and its place.

    Edge e has the places from `limits[e]` to `limits[e + 1]`.
    """
    edges, are_backwards = halves >> 1, halves & 1 == 1
    # Unless it opens a line, a half-edge starts with the point that the one before it ended with.
    starts = limits[edges] + (~opens & ~are_backwards)
    stops = limits[edges + 1] - (~opens & are_backwards)
    rows, places = ranges_either_way(starts, stops, are_backwards)
    return (np.cumsum(opens) - 1)[rows], places


def places_of_vertices(scene: Scene) -> Floats:
    """By vertex of the map; NaN for one that is outside the window."""
    places = np.full((scene.dcel.noding.vertex_count, 2), np.nan)
    shown = np.flatnonzero(scene.selection.vertices & (scene.parents.vertices >= 0))
    places[scene.parents.vertices[shown]] = scene.polylines.coordinates[shown]
    return places
