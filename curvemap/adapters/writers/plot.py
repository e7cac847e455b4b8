"""What the drawing formats share: which rings and edges to write, and the curves behind them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...arrangement.linework.conics import XY
from ...arrangement.linework.shapes import Shapes
from ...arrangement.linework.sheet import Sheet
from ...arrays import run_starts
from ...curves.protocol import layer_of


class Plot:
    """Edges and half-edges are those of the drawn map, and curves are indices into `curves`.

    `sources` has the curves of each edge, which are none for a part of the frame. `curve_layers`
    has each curve's own layer, whereas `layers` are the kinds of cell to write.
    """

    def __init__(self, sheet: Sheet, layers: list[str]) -> None:
        self.sheet = sheet
        self.layers = layers
        scene = sheet.scene
        self._is_written = np.zeros(scene.drawn.edge_count, bool)
        if "faces" in layers:
            self._is_written[sheet.walks.halves // 2] = True
        if "edges" in layers:
            self._is_written[sheet.drawn_edges] = True
        self.shapes = Shapes(scene, self._is_written)
        self.curves = scene.dcel.catalogue.curves
        self.curve_layers = list(map(layer_of, self.curves))
        groups = scene.dcel.edge_curves
        values = tuple(groups.values.tolist())
        by_parent = [values[start:stop] for start, stop in pairwise(groups.offsets.tolist())]
        parents = scene.parents.edges[: scene.drawn.edge_count].tolist()
        self.sources: list[tuple[int, ...]] = [
            by_parent[parent] if parent >= 0 else () for parent in parents
        ]

    def faces(self) -> Iterator[tuple[int, list[list[int]]]]:
        """Each face with the half-edges of its rings. The window's rim is a ring of none."""
        if "faces" not in self.layers:
            return
        walks = self.sheet.walks
        halves, ring_limits = walks.halves.tolist(), walks.limits.tolist()
        firsts = np.flatnonzero(run_starts(walks.faces))
        limits = pairwise([*firsts.tolist(), len(ring_limits) - 1])
        for face, (start, stop) in zip(walks.faces[firsts].tolist(), limits):
            yield face, [halves[a:b] for a, b in pairwise(ring_limits[start : stop + 1])]

    def edges(self) -> list[int]:
        return self.sheet.drawn_edges.tolist() if "edges" in self.layers else []

    def curved_edges(self) -> list[int]:
        """Those that are written, alone or round a face, and are not straight."""
        return np.flatnonzero(self._is_written & ~self.shapes.is_straight).tolist()

    def points(self) -> Iterator[tuple[XY, int]]:
        """Each with its first curve. Beside edges or faces, only the isolated ones."""
        if "vertices" not in self.layers:
            return
        scene, dcel = self.sheet.scene, self.sheet.scene.dcel
        is_wanted = np.zeros(dcel.noding.vertex_count + 1, bool)  # the last is for no parent
        is_wanted[dcel.finite_vertices[self.sheet.content.vertices]] = True
        if self.layers != ["vertices"]:
            is_wanted[:-1] &= dcel.degree == 0
        drawn = np.flatnonzero(scene.selection.vertices & is_wanted[scene.parents.vertices])
        if len(drawn):
            groups = dcel.vertex_curves
            curves = groups.values[groups.offsets[scene.parents.vertices[drawn]]]
            yield from zip(map(tuple, self.shapes.points[drawn].tolist()), curves.tolist())
