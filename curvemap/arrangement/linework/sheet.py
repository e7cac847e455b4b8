"""What an export shows of a scene, as flat arrays that any format can be written from."""

from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Floats, Ints
from ...caching import cached_property
from ..arrays import components, ranges, run_starts
from ..planar import PlanarMap
from .rings import rings
from .scene import Scene


class Content(NamedTuple):
    """The cells to show. Neighbouring faces with one number are shown as one; -1 hides a face."""

    faces: Ints
    face_count: int
    edges: Bools
    vertices: Bools  # the finite ones

    @staticmethod
    def whole(planar: PlanarMap) -> "Content":
        edges, vertices = (
            np.ones(n, bool) for n in (planar.edge_count, len(planar.finite_vertices))
        )
        return Content(np.arange(planar.face_count), planar.face_count, edges, vertices)


class Parts(NamedTuple):
    """Runs of points, each belonging to an owner. Both numberings rise."""

    points: Floats
    part: Ints  # by point
    owner: Ints  # by part


class Walks(NamedTuple):
    """Rings of drawn half-edges, in order of face, each shell before its holes.

    A ring with no half-edges is the window's rim.
    """

    halves: Ints
    limits: Ints
    shells: Bools
    faces: Ints


class Sheet:
    def __init__(self, scene: Scene, content: Content) -> None:
        self.scene, self.content = scene, content

    @cached_property
    def vertices(self) -> Floats:
        """By finite vertex; NaN for one that is not shown."""
        scene = self.scene
        found = np.full((scene.planar.noding.vertex_count, 2), np.nan)
        shown = np.flatnonzero(scene.selection.vertices & (scene.parents.vertices >= 0))
        found[scene.parents.vertices[shown]] = scene.polylines.coordinates[shown]
        return np.where(self.content.vertices[:, None], found[scene.planar.finite_vertices], np.nan)

    @cached_property
    def drawn_edges(self) -> Ints:
        """The parts of the edges that are shown, in order of edge."""
        parents = self.scene.parents.edges
        chosen = np.append(self.content.edges, False)[parents]
        edges = np.flatnonzero(self.scene.selection.edges[: len(parents)] & chosen)
        return edges[np.argsort(parents[edges], kind="stable")]

    @cached_property
    def lines(self) -> Parts:
        """Owned by edges. Parts of one edge that follow on from each other are joined."""
        drawn, lines, edges = self.scene.drawn, self.scene.polylines, self.drawn_edges
        parents = self.scene.parents.edges[edges]
        opens = run_starts(parents)
        opens[1:] |= drawn.start[edges[1:]] != drawn.end[edges[:-1]]
        rows, stops = ranges(lines.offsets[edges] + ~opens, lines.offsets[edges + 1])
        points = lines.coordinates[lines.nodes[stops]]
        return Parts(points, (np.cumsum(opens) - 1)[rows], parents[opens])

    @cached_property
    def walks(self) -> Walks:
        scene, drawn = self.scene, self.scene.drawn
        labels = np.where(scene.inside, self.content.faces[scene.parents.faces], -1)
        left, right = drawn.face[: 2 * drawn.edge_count].reshape(-1, 2).T
        joined = labels[left] == labels[right]
        regions = np.where(labels < 0, -1, components(len(labels), left[joined], right[joined]))
        halves, ring, owners = rings(drawn, regions)
        if drawn is scene.planar and labels[0] >= 0:
            ring, owners = ring + 1, np.append(0, owners)
        order = np.argsort(labels[owners], kind="stable")
        limits = np.searchsorted(ring, np.arange(len(owners) + 1))
        ring, places = ranges(limits[order], limits[order + 1])
        limits = np.searchsorted(ring, np.arange(len(owners) + 1))
        return Walks(halves[places], limits, run_starts(owners[order]), labels[owners[order]])

    @cached_property
    def polygons(self) -> tuple[Parts, Ints]:
        """Rings owned by polygons, not closed by a repeated point; and the face of each polygon."""
        (halves, limits, shells, faces), lines = self.walks, self.scene.polylines
        first, stop = lines.offsets[halves // 2], lines.offsets[halves // 2 + 1]
        rows, stops = ranges(first, stop - 1)
        stops = np.where(halves[rows] % 2, (first + stop - 1)[rows] - stops, stops)
        points = lines.coordinates[lines.nodes[stops]]
        ring = np.repeat(np.arange(len(faces)), np.diff(limits))[rows]
        for rim in np.flatnonzero(np.diff(limits) == 0).tolist():
            place = [int(np.searchsorted(ring, rim))] * 4
            points = np.insert(points, place, self.scene.window.corners, axis=0)
            ring = np.insert(ring, place, rim)
        return Parts(points, ring, np.cumsum(shells) - 1), faces[shells]
