"""A map as DXF that keeps its true curves.

A ring of lines and arcs is one closed polyline with bulges. Other rings are open polylines,
ellipses and splines end to end. The entities of each face, holes included, form a group.
"""

import json
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

import numpy as np

from ....arrangement.linework.conics import XY, Elliptic
from ....curves.base import Curve
from ....curves.protocol import has_control_points, properties_of
from ...export import Export
from ...tables import as_json
from ..plot import Plot
from .document import BULGE, CORNER, Document, Entity, point, polyline, spline
from .ellipses import elliptical_entities

MAX_DEGREE = 25
_NOT_DETAILS = {"layer", "handle"}


def write_dxf(export: Export, path: Path) -> None:
    document = Document(export.setting.units)
    _Writer(document, Plot(export.sheet, export.layers)).write()
    path.write_bytes(document.text(export.sheet.scene.window).encode())


class _Writer:
    def __init__(self, document: Document, plot: Plot) -> None:
        self._document, self._plot = document, plot
        self._forms = _Forms(plot)
        self._labels = _Labels(plot)
        # By sorted edges, so that a shared ring is written once. Unlike sets and lists, tuples of
        # plain values cost the garbage collector nothing.
        self._handles: dict[tuple[int, ...], str] = {}
        # The layers that each edge has been written on.
        self._written: list[tuple[str | None, ...]] = [()] * len(plot.sources)

    def write(self) -> None:
        plot, document = self._plot, self._document
        for face, rings in plot.faces():
            members = [handle for halves in rings for handle in self._ring(halves)]
            document.add_group(f"FACE_{face}", members)
        for edge in plot.edges():
            for curve in plot.sources[edge]:
                if (layer := plot.curve_layers[curve]) not in self._written[edge]:
                    self._written[edge] += (layer,)
                    details = self._labels.details(plot.sources[edge])
                    document.add(self._forms.entity([2 * edge], False), layer, details)
        for place, curve in plot.points():
            document.add(point(place), plot.curve_layers[curve], self._labels.details([curve]))

    def _ring(self, halves: list[int]) -> list[str]:
        if not halves:
            corners = self._plot.sheet.scene.window.corners
            return [self._document.add(polyline(_corners(corners), len(corners), True))]
        runs = self._forms.runs(halves)
        return [self._run(run, len(runs) == 1) for run in runs]

    def _run(self, halves: list[int], closed: bool) -> str:
        edges = [half >> 1 for half in halves]
        if (key := tuple(sorted(set(edges)))) not in self._handles:
            sources, written = self._plot.sources, self._written
            curves = [curve for edge in edges for curve in sources[edge]]
            layer = self._labels.commonest_layer(curves)
            for edge in edges:
                written[edge] += (layer,)
            entity = self._forms.entity(halves, closed)
            self._handles[key] = self._document.add(entity, layer, self._labels.details(curves))
        return self._handles[key]


class _Forms:
    """Each edge is either a stretch of polyline or an entity of its own."""

    def __init__(self, plot: Plot) -> None:
        shapes = plot.shapes
        self._origins: list[int] = shapes.origins.tolist()
        self._vertices = list(map(CORNER.__mod__, zip(*shapes.points.T.tolist())))
        # By half-edge: its corners but the last, and how many they are.
        self._stretches = [self._vertices[vertex] for vertex in self._origins]
        self._counts = [1] * len(self._origins)
        self._curved: dict[int, Entity] = {}  # by half-edge
        arcs = np.flatnonzero(shapes.bulges)
        for edge, bulge in zip(arcs.tolist(), shapes.bulges[arcs].tolist()):
            self._stretches[2 * edge] += BULGE % bulge
            self._stretches[2 * edge + 1] += BULGE % -bulge
        elliptical: dict[int, Elliptic] = {}
        further_corners: list[XY] = []
        for edge in plot.curved_edges():
            if shapes.is_circular[edge]:
                continue
            curve = plot.curves[plot.sources[edge][0]]
            if not has_control_points(curve) and (arc := shapes.elliptic(edge)):
                elliptical[edge] = arc
            elif nets := shapes.nets(edge, MAX_DEGREE):
                self._curved[2 * edge] = self._curved[2 * edge + 1] = spline(nets)
            else:
                inner = shapes.flattened(edge)[1:-1]
                self._stretches[2 * edge] += _corners(inner)
                self._stretches[2 * edge + 1] += _corners(reversed(inner))
                self._counts[2 * edge] = self._counts[2 * edge + 1] = len(inner) + 1
                further_corners += inner
        for edge, entity in elliptical_entities(elliptical, shapes, further_corners).items():
            self._curved[2 * edge] = self._curved[2 * edge + 1] = entity

    def runs(self, halves: list[int]) -> list[list[int]]:
        """A ring, cut into the half-edges of each of its entities."""
        if self._curved.keys().isdisjoint(halves):
            return [halves]
        runs: list[list[int]] = []
        for is_curved, group in groupby(halves, self._curved.__contains__):
            run = list(group)
            runs += [[half] for half in run] if is_curved else [run]
        return runs

    def entity(self, halves: list[int], closed: bool) -> Entity:
        if halves[0] in self._curved:
            return self._curved[halves[0]]
        corners = "".join(map(self._stretches.__getitem__, halves))
        count = sum(map(self._counts.__getitem__, halves))
        if closed:
            return polyline(corners, count, True)
        return polyline(corners + self._vertices[self._origins[halves[-1] ^ 1]], count + 1, False)


class _Labels:
    """What an entity says of the curves that it lies on, which are given by index."""

    def __init__(self, plot: Plot) -> None:
        self._layers = plot.curve_layers
        self._has_one_layer = len(set(self._layers)) == 1
        # Keyed by identity too, since one curve may have been given twice.
        self._details = {
            index: (id(curve), details_of(curve))
            for index, curve in enumerate(plot.curves)
            if has_details(curve)
        }

    def commonest_layer(self, curves: list[int]) -> str | None:
        if not curves:
            return None
        if self._has_one_layer:
            return self._layers[0]
        layers = [self._layers[curve] for curve in curves]
        if layers.count(layers[0]) * 2 >= len(layers):
            return layers[0]
        return Counter(layers).most_common(1)[0][0]

    def details(self, curves: Iterable[int]) -> str:
        """A JSON list of their names and properties; empty if they have none worth keeping."""
        if not self._details:
            return ""
        items = dict(filter(None, map(self._details.get, curves)))
        return f"[{', '.join(items.values())}]" if items else ""


def has_details(curve: Curve) -> bool:
    """Whether it has labels that an entity's layer and handle do not stand for."""
    return curve.name is not None or not properties_of(curve).keys() <= _NOT_DETAILS


def details_of(curve: Curve) -> str:
    """As ASCII JSON, which no line break or control character can get into."""
    text = json.dumps({"name": curve.name, "properties": as_json(properties_of(curve))})
    return text.replace("^", "\\u005e")


def _corners(points: Iterable[XY]) -> str:
    return "".join(map(CORNER.__mod__, points))
