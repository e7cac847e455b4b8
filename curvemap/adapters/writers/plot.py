"""What the drawing formats share: which rings and edges to write, and the curves behind them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...arrangement.linework.conics import XY
from ...arrangement.linework.plotting.runs import rings_as_drawn
from ...arrangement.linework.plotting.shapes import Shapes
from ...arrangement.linework.sheet import Sheet
from ...arrays import Ints, ints, run_starts
from ...curves.protocol import layer_of


class Plot:
    """Runs and half-runs are those of `shapes`, and curves are indices into `curves`.

    `sources` has the curves of each run, which are none for a part of the frame. `curve_layers`
    has each curve's own layer, whereas `layers` are the kinds of cell to write.
    """

    def __init__(self, sheet: Sheet, layers: list[str]) -> None:
        self.sheet = sheet
        self.layers = layers
        scene = sheet.scene
        self.curves = scene.dcel.catalogue.curves
        self.curve_layers = list(map(layer_of, self.curves))
        groups = scene.dcel.edge_curves
        values = tuple(groups.values.tolist())
        by_parent = [values[start:stop] for start, stop in pairwise(groups.offsets.tolist())]
        by_parent.append(())
        parents = scene.parents.edges[: scene.drawn.edge_count]
        self.shapes = Shapes(scene, self._kinds(by_parent), joins=True)
        runs = self.shapes.runs
        self.sources = [by_parent[parent] for parent in parents[runs.firsts[::2] >> 1].tolist()]
        owners = parents[runs.halves >> 1].tolist()
        for run in np.flatnonzero(np.diff(runs.limits) > 1).tolist():
            own = owners[runs.limits[run] : runs.limits[run + 1]]
            self.sources[run] = tuple(sorted({k for parent in own for k in by_parent[parent]}))

    def _kinds(self, sources: list[tuple[int, ...]]) -> Ints:
        """By edge. Those that go on different layers of the file are of different kinds."""
        sheet = self.sheet
        kinds = np.full(sheet.scene.drawn.edge_count, -1)
        if "faces" in self.layers:
            kinds[sheet.walks.halves // 2] = 0
        if "edges" in self.layers:
            kinds[sheet.drawn_edges] = 1
            if len(set(self.curve_layers)) > 1:
                numbers: dict[frozenset[str | None], int] = {}
                parents = sheet.scene.parents.edges[sheet.drawn_edges].tolist()
                names = (frozenset(map(self.curve_layers.__getitem__, sources[k])) for k in parents)
                kinds[sheet.drawn_edges] += ints(numbers.setdefault(k, len(numbers)) for k in names)
        return kinds

    def faces(self) -> Iterator[tuple[int, list[list[int]]]]:
        """Each face with the half-runs of its rings. The window's rim is a ring of none."""
        if "faces" not in self.layers:
            return
        walks, shapes = self.sheet.walks, self.shapes
        rings = rings_as_drawn(self.sheet.scene.drawn, walks, shapes.runs, shapes.passes)
        firsts = np.flatnonzero(run_starts(walks.faces))
        limits = pairwise([*firsts.tolist(), len(rings)])
        for face, (start, stop) in zip(walks.faces[firsts].tolist(), limits):
            yield face, rings[start:stop]

    def edges(self) -> list[int]:
        """The runs of the layer of edges."""
        edges = self.sheet.drawn_edges if "edges" in self.layers else ints([])
        return list(dict.fromkeys(self.shapes.runs.of_edge[edges].tolist()))

    def curved_runs(self) -> list[int]:
        return np.flatnonzero(~self.shapes.is_straight).tolist()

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
