"""What the drawing formats share: which rings and edges to write, and the curves behind them."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ...arrangement.linework.shapes import XY, Shapes
from ...arrangement.linework.sheet import Sheet
from ...curves.base import Curve


class Ring(NamedTuple):
    halves: list[int]  # of the drawn map; none for the window's rim
    is_shell: bool


class Outlines:
    def __init__(self, sheet: Sheet, layers: list[str]) -> None:
        self.sheet, self.layers, self.shapes = sheet, layers, Shapes(sheet.scene)

    def faces(self) -> Iterator[tuple[int, list[Ring]]]:
        if "faces" not in self.layers:
            return
        halves, limits, shells, faces = (part.tolist() for part in self.sheet.walks)
        rings = (Ring(halves[a:b], shell) for (a, b), shell in zip(pairwise(limits), shells))
        for face, own in groupby(zip(faces, rings), lambda pair: pair[0]):
            yield face, [ring for _, ring in own]

    def edges(self) -> list[int]:
        return self.sheet.drawn_edges.tolist() if "edges" in self.layers else []

    def points(self) -> Iterator[tuple[XY, Curve]]:
        """Beside edges or faces, only the isolated ones."""
        planar, places = self.sheet.scene.planar, self.sheet.vertices
        lone = (planar.degree[planar.finite_vertices] == 0) | (self.layers == ["vertices"])
        for index in np.flatnonzero(lone & ~np.isnan(places[:, 0]) & ("vertices" in self.layers)):
            (x, y), owners = (
                places[index].tolist(),
                planar.vertex_curves[planar.finite_vertices[index]],
            )
            yield (x, y), planar.catalogue.curves[owners[0]]

    def owners(self, edge: int) -> list[int]:
        """The input curves of a drawn edge; none for a part of the frame."""
        scene = self.sheet.scene
        parent = scene.parents.edges[edge]
        return [] if parent < 0 else scene.planar.edge_curves[parent]

    def sources(self, edge: int) -> list[Curve]:
        return [self.sheet.scene.planar.catalogue.curves[k] for k in self.owners(edge)]


def layer_of(curve: Curve) -> str | None:
    layer = curve.properties.get("layer")
    return None if layer is None else str(layer)
