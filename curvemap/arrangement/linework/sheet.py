"""What an export shows of a scene, as flat arrays that any format can be written from."""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...caching import cached_property
from ..dcel.dcel import Dcel
from ..dcel.routes import Routes
from .scene import Scene
from .shapes import Lines, Points, Polygons, Walks, places_of_vertices


class Content(NamedTuple):
    """The cells to show. Neighbouring faces with one number are shown as one; -1 hides a face."""

    faces: Ints
    face_count: int
    edges: Bools
    vertices: Bools  # the finite ones

    @staticmethod
    def whole(dcel: Dcel) -> "Content":
        edges, vertices = (np.ones(n, bool) for n in (dcel.edge_count, len(dcel.finite_vertices)))
        return Content(np.arange(dcel.face_count), dcel.face_count, edges, vertices)


class Sheet:
    def __init__(self, scene: Scene, content: Content) -> None:
        self.scene, self.content = scene, content

    @cached_property
    def vertices(self) -> Floats:
        """By finite vertex; NaN for one that is not shown."""
        places = places_of_vertices(self.scene)[self.scene.dcel.finite_vertices]
        return np.where(self.content.vertices[:, None], places, np.nan)

    @cached_property
    def points(self) -> Points:
        """Owned by finite vertices."""
        shown = np.flatnonzero(self.content.vertices)
        return Points(self.scene, shown, self.scene.dcel.finite_vertices[shown])

    @cached_property
    def lines(self) -> Lines:
        """Owned by edges."""
        edges = np.flatnonzero(self.content.edges)
        return Lines(self.scene, Routes(edges, 2 * edges))

    @cached_property
    def polygons(self) -> Polygons:
        """Owned by the numbers of the faces."""
        faces = np.flatnonzero(self.content.faces >= 0)
        return Polygons(self.scene, self.content.faces[faces], faces)

    @cached_property
    def drawn_edges(self) -> Ints:
        """The parts of the edges that are shown, in order of edge."""
        return self.lines.halves >> 1

    @property
    def walks(self) -> Walks:
        return self.polygons.walks
