"""A map as DXF that keeps its true curves.

A ring of lines and arcs is one closed polyline with bulges. Other rings are open polylines,
ellipses and splines end to end. The entities of each face, holes included, form a group.
"""

import io
import json
import math
import re
import threading
from collections import Counter
from collections.abc import Iterable
from itertools import chain, count, groupby
from typing import Any

import ezdxf
from ezdxf.filemanagement import new

from ...arrangement.linework.shapes import Elliptic, Net
from ...curves.base import Curve
from ...curves.splines import ControlledCurve
from ..tables import plain
from ..units import DXF_UNITS
from .outlines import Outlines, Ring, layer_of

Corner = tuple[float, float, float]  # x, y, and the bulge of the way on
Form = list[Corner] | Elliptic | list[Net]

_APPLICATION = "CURVEMAP"
_MAX_DEGREE = 25
_MAX_TEXT = 250
_MAX_EXTENDED = 15_000  # AutoCAD refuses a file in which an entity has over 16 KB of extended data
_NOT_IN_NAMES = re.compile('[<>/\\\\":;?*|=`,^\0-\x1f\ud800-\udfff]')
# ezdxf's options are global. Fixed dates and GUIDs make the same map give the same bytes.
_OPTIONS_LOCK = threading.Lock()


def dxf_bytes(outlines: Outlines, units: str | None) -> bytes:
    with _OPTIONS_LOCK:
        options: Any = ezdxf.options  # type: ignore[attr-defined]
        before = options.write_fixed_meta_data_for_testing
        options.write_fixed_meta_data_for_testing = True
        try:
            document = new("R2010", units=DXF_UNITS.index(units) if units in DXF_UNITS else 0)
            _Writer(document, outlines).write()
            document.classes.add_required_classes(document.dxfversion)
            classes = document.classes.classes
            document.classes.classes = {key: classes[key] for key in sorted(classes)}
            text = io.StringIO()
            document.write(text)
        finally:
            options.write_fixed_meta_data_for_testing = before
    return text.getvalue().encode()


class _Writer:
    def __init__(self, document: Any, outlines: Outlines) -> None:
        self._document, self._space = document, document.modelspace()
        self._outlines, self._shapes = outlines, outlines.shapes
        self._forms: dict[int, Form] = {}
        self._entities: dict[frozenset[int], Any] = {}  # so that a shared ring is written once
        self._written: set[tuple[int, str | None]] = set()
        self._layers: dict[str | None, str] = {None: "0", "0": "0"}
        document.appids.add(_APPLICATION)

    def write(self) -> None:
        outlines, window = self._outlines, self._outlines.sheet.scene.window
        for face, rings in outlines.faces():
            entities = [entity for ring in rings for entity in self._ring(ring)]
            self._document.groups.new(f"FACE_{face}").set_data(entities)
        for edge in outlines.edges():
            for curve in outlines.sources(edge):
                if (edge, layer_of(curve)) not in self._written:
                    self._entity([2 * edge], False, curve)
        for point, curve in outlines.points():
            self._label(self._space.add_point(point), layer_of(curve), [curve])
        centre = (window.xmin + window.xmax) / 2, (window.ymin + window.ymax) / 2
        self._document.set_modelspace_vport(window.diagonal, centre)

    def _ring(self, ring: Ring) -> list[Any]:
        if not ring.halves:
            return [
                self._space.add_lwpolyline(self._outlines.sheet.scene.window.corners, close=True)
            ]
        runs: list[list[int]] = []
        for is_plain, run in groupby(ring.halves, lambda half: _is_polyline(self._form(half // 2))):
            halves = list(run)
            runs += [halves] if is_plain else [[half] for half in halves]
        found = []
        for halves in runs:
            edges = frozenset(half // 2 for half in halves)
            if edges not in self._entities:
                sources = [curve for half in halves for curve in self._outlines.sources(half // 2)]
                layers = Counter(map(layer_of, sources))
                source = max(sources, key=lambda curve: layers[layer_of(curve)], default=None)
                self._entities[edges] = self._entity(halves, len(runs) == 1, source)
            found.append(self._entities[edges])
        return found

    def _form(self, edge: int) -> Form:
        if edge not in self._forms:
            self._forms[edge] = self._find_form(edge)
        return self._forms[edge]

    def _find_form(self, edge: int) -> Form:
        shapes, (start, end) = self._shapes, self._shapes.ends(edge)
        if shapes.is_straight(edge):
            return [(*start, 0.0), (*end, 0.0)]
        arc = shapes.circular(edge)
        if arc:
            return [(*start, arc.bulge(shapes.easing(edge))), (*end, 0.0)]
        is_spline = isinstance(self._outlines.sources(edge)[0], ControlledCurve)
        found = (not is_spline and shapes.elliptic(edge)) or shapes.nets(edge, _MAX_DEGREE)
        return found or [(*point, 0.0) for point in shapes.flattened(edge)]

    def _entity(self, halves: list[int], closed: bool, source: Curve | None) -> Any:
        form: Any = self._form(halves[0] // 2)
        if isinstance(form, Elliptic):
            first = (form.start + min(form.sweep, 0)) % math.tau
            last = (first + abs(form.sweep)) % math.tau
            entity = self._space.add_ellipse(form.centre, form.major, form.ratio, first, last)
        elif _is_polyline(form):
            entity = self._space.add_lwpolyline(self._corners(halves, closed), "xyb", close=closed)
        else:
            entity = self._spline(form)
        if source is not None:
            layer = layer_of(source)
            sources = (curve for half in halves for curve in self._outlines.sources(half // 2))
            self._label(entity, layer, {id(curve): curve for curve in sources}.values())
            self._written.update((half // 2, layer) for half in halves)
        return entity

    def _corners(self, halves: list[int], closed: bool) -> list[Corner]:
        found: list[Corner] = []
        for half in halves:
            corners: Any = self._form(half // 2)
            if half % 2:
                bulges = [-bulge + 0.0 for _, _, bulge in corners[-2::-1]] + [0.0]
                corners = [(x, y, bulge) for (x, y, _), bulge in zip(corners[::-1], bulges)]
            found[-1:] = corners
        return found[:-1] if closed else found

    def _spline(self, nets: list[Net]) -> Any:
        degree, points, weights = len(nets[0].points) - 1, nets[0].points[:1], [1.0]
        for net in nets:
            points += net.points[1:]
            weights += [weights[-1] * weight for weight in (net.weights or [])[1:]]
        knots = [0, *(k for k in range(len(nets) + 1) for _ in range(degree)), len(nets)]
        if nets[0].weights:
            return self._space.add_rational_spline(points, weights, degree, knots)
        return self._space.add_open_spline(points, degree, knots)

    def _label(self, entity: Any, layer: str | None, curves: Iterable[Curve]) -> None:
        entity.dxf.layer = self._layer(layer)
        details = [
            {"name": curve.name, "properties": plain(curve._properties)}
            for curve in curves
            if curve.name is not None or curve.properties.keys() - {"layer", "handle"}
        ]
        # As ASCII JSON, which no line break or control character can get into.
        text = json.dumps(details).replace("^", "\\u005e")
        chunks = [text[k : k + _MAX_TEXT] for k in range(0, len(text), _MAX_TEXT)]
        if len(text) > _MAX_EXTENDED:
            record = entity.new_extension_dict().add_xrecord(_APPLICATION)
            record.reset([(1, chunk) for chunk in chunks])
        elif details:
            entity.set_xdata(_APPLICATION, [(1000, chunk) for chunk in chunks])

    def _layer(self, name: str | None) -> str:
        if name not in self._layers:
            allowed = _NOT_IN_NAMES.sub("_", name or "")[:_MAX_TEXT].strip() or "_"
            # Names that differ only in letter case, or in what was replaced, stay apart.
            taken = {used.casefold() for used in self._layers.values()}
            choices = chain([allowed], (f"{allowed}_{number}" for number in count(2)))
            self._layers[name] = free = next(c for c in choices if c.casefold() not in taken)
            if free not in self._document.layers:
                self._document.layers.add(free)
        return self._layers[name]


def _is_polyline(form: Form) -> bool:
    return not isinstance(form, Elliptic) and not isinstance(form[0], Net)
