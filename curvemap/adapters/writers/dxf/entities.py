"""A map as DXF that keeps its true curves.

A ring of lines and arcs is one closed polyline with bulges. Other rings are open polylines,
ellipses and splines end to end. The entities of each face, holes included, form a group.
"""

import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ....curves.base import Curve
from ....curves.protocol import properties_of
from ...columns import as_json
from ...export import Export
from ..plot import Plot
from .document import Document, point, polyline
from .forms import Forms, corners_of

_NOT_DETAILS = {"layer", "handle"}


def write_dxf(export: Export, path: Path) -> None:
    document = Document(export.setting.units)
    _Writer(document, Plot(export.sheet, export.layers)).write()
    path.write_bytes(document.text(export.sheet.scene.window).encode())


class _Writer:
    def __init__(self, document: Document, plot: Plot) -> None:
        self._document, self._plot = document, plot
        self._forms = Forms(plot)
        self._labels = _Labels(plot)
        # By sorted runs, so that a shared ring is written once. Unlike sets and lists, tuples of
        # plain values cost the garbage collector nothing.
        self._handles: dict[tuple[int, ...], str] = {}
        # The layers that each run has been written on.
        self._written: list[tuple[str | None, ...]] = [()] * len(plot.sources)

    def write(self) -> None:
        plot, document = self._plot, self._document
        for face, rings in plot.faces():
            members = [handle for halves in rings for handle in self._ring(halves)]
            document.add_group(f"FACE_{face}", members)
        for run in plot.edges():
            for curve in plot.sources[run]:
                if (layer := plot.curve_layers[curve]) not in self._written[run]:
                    halves = self._forms.halves_with(run)
                    self._add(halves, False, layer, self._curves_of(halves))
        for place, curve in plot.points():
            document.add(point(place), plot.curve_layers[curve], self._labels.details([curve]))

    def _ring(self, halves: list[int]) -> list[str]:
        if not halves:
            corners = self._plot.sheet.scene.window.corners
            return [self._document.add(polyline(corners_of(corners), len(corners), True))]
        parts = self._forms.parts(halves)
        return [self._part(part, len(parts) == 1) for part in parts]

    def _part(self, halves: list[int], closed: bool) -> str:
        if (key := tuple(sorted({half >> 1 for half in halves}))) not in self._handles:
            curves = self._curves_of(halves)
            layer = self._labels.commonest_layer(curves)
            self._handles[key] = self._add(halves, closed, layer, curves)
        return self._handles[key]

    def _curves_of(self, halves: list[int]) -> list[int]:
        sources = self._plot.sources
        return [curve for half in halves for curve in sources[half >> 1]]

    def _add(self, halves: list[int], closed: bool, layer: str | None, curves: list[int]) -> str:
        written = self._written
        for half in halves:
            written[half >> 1] += (layer,)
        entity = self._forms.entity(halves, closed)
        return self._document.add(entity, layer, self._labels.details(curves))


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
