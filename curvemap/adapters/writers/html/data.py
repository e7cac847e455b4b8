"""What the page shows of a map, as JSON. `assets/drawing.js` reads it.

Vertices and edges are those of the drawn map. Long arrays are little-endian bytes in base 64, and
coordinates stay doubles.
"""

import base64
import math
from typing import Any

import numpy as np

from ....arrangement.linework.plotting.shapes import Shapes
from ....arrays import Floats, Ints, joined
from ....curves.protocol import layer_of, properties_of
from ... import palette
from ...columns import scalars
from ...export import Export
from ...tables import table
from .nets import controls_of

Json = dict[str, Any]


def page_data(export: Export) -> Json:
    scene, is_region = export.sheet.scene, export.marks.is_region
    none = np.zeros(0, np.int64)
    edges = export.sheet.drawn_edges if "edges" in export.layers or is_region else none
    faint = export.passed_over.drawn_edges if is_region else none
    halves = export.sheet.walks.halves if "faces" in export.layers else none
    is_written = np.zeros(scene.drawn.edge_count, bool)
    is_written[joined([edges, faint, halves // 2])] = True
    shapes, sources = Shapes(scene, np.where(is_written, 0, -1), joins=False), _Sources(export)
    controls = controls_of(shapes, is_written)
    data = {
        "window": scene.window,
        "isCut": scene.drawn is not scene.dcel,
        "isRegion": is_region,
        "units": export.setting.units,
        "snap": export.model.snap,
        "tolerance": scene.tolerance if controls.has_polylines else 0,
        "colours": {"looseEnd": palette.LOOSE_END, "weld": palette.WELD},
        "points": _doubles(np.where(scene.selection.vertices[:, None], shapes.points, 0)),
        "origins": _integers(shapes.origins),
        "controls": _doubles(controls.rows),
        "controlOffsets": _integers(controls.offsets),
        "strokes": _strokes(export, sources, edges, faint),
        "faces": _faces(export, sources),
        **_dots(export),
        "looseEnds": _loose_ends(export, sources),
        "welds": _welds(export, sources),
    }
    return {**data, "layers": sources.legend(), "curves": sources.labels}


def _doubles(values: Floats) -> str:
    return base64.b64encode(values.astype("<f8").tobytes()).decode()


def _integers(values: Ints) -> str:
    return base64.b64encode(values.astype("<i4").tobytes()).decode()


class _Sources:
    """The layers of the input curves, and the labels of those curves that the lists name."""

    def __init__(self, export: Export) -> None:
        self._curves = export.model.dcel.catalogue.curves
        self._is_region = export.marks.is_region
        names = list(map(layer_of, self._curves))
        self._layers = sorted({name for name in names if name is not None})
        numbers: dict[str | None, int] = {name: k for k, name in enumerate(self._layers)}
        self.layer_numbers = [numbers.get(name, -1) for name in names]
        self.labels: dict[int, tuple[int, str | None, str | None]] = {}

    def colour(self, curve: int) -> str:
        """By layer, if there are any. A region's boundary has one colour."""
        if self._is_region:
            return palette.curve_colour(0)
        if self._layers and self.layer_numbers[curve] < 0:
            return palette.NO_LAYER
        return palette.curve_colour(self.layer_numbers[curve] if self._layers else curve)

    def legend(self) -> list[Json]:
        return [
            {"name": name, "colour": None if self._is_region else palette.curve_colour(number)}
            for number, name in enumerate(self._layers)
        ]

    def labelled(self, index: int) -> int:
        """The index, once its curve's layer, name and handle are among the `labels`."""
        curve = self._curves[index]
        handle = properties_of(curve).get("handle")
        label = None if handle is None else str(handle)
        self.labels[index] = self.layer_numbers[index], curve.name, label
        return index


def _strokes(export: Export, sources: _Sources, edges: Ints, faint: Ints) -> list[Json]:
    """The edges of each colour, in the order to paint them."""
    scene = export.sheet.scene
    groups = scene.dcel.edge_curves
    curves = groups.values[groups.offsets[scene.parents.edges[edges]]]
    by_colour = {palette.PASSED_OVER: faint.tolist()}
    for edge, curve in zip(edges.tolist(), curves.tolist()):
        by_colour.setdefault(sources.colour(curve), []).append(edge)
    return [
        {"colour": colour, "edges": _integers(np.array(members))}
        for colour, members in by_colour.items()
    ]


def _faces(export: Export, sources: _Sources) -> Json | None:
    """Face k has the rings from `firstRings[k]` on, and ring r the half-edges from `limits[r]`."""
    if "faces" not in export.layers:
        return None
    walks = export.sheet.walks
    faces = table("faces", export.sheet, export.model)
    indices = faces.cells.tolist()
    curves = (
        str(listed).split(",") if listed else () for listed in scalars(faces.columns["curves"])
    )
    return {
        "halves": _integers(walks.halves),
        "limits": _integers(walks.limits),
        "firstRings": np.searchsorted(walks.faces, faces.cells).tolist(),
        "indices": indices,
        "colours": [palette.face_colour(0 if export.marks.is_region else k) for k in indices],
        "areBounded": scalars(faces.columns["bounded"]),
        "areas": scalars(faces.columns["area"]),
        "layers": [sorted({sources.layer_numbers[int(k)] for k in own} - {-1}) for own in curves],
    }


def _dots(export: Export) -> Json:
    """The isolated points, and the other vertices."""
    scene, dcel = export.sheet.scene, export.model.dcel
    wanted = dcel.finite_vertices[export.sheet.content.vertices & ("vertices" in export.layers)]
    shown = np.flatnonzero(scene.selection.vertices & np.isin(scene.parents.vertices, wanted))
    is_isolated = dcel.degree[scene.parents.vertices[shown]] == 0
    return {"isolated": _integers(shown[is_isolated]), "vertices": _integers(shown[~is_isolated])}


def _loose_ends(export: Export, sources: _Sources) -> Json:
    """Rows of curve, gap, x and y, the smallest gap first; and how many the bounds leave out."""
    model, dcel = export.model, export.model.dcel
    gaps = np.array(model.gaps)
    order = np.argsort(gaps, kind="stable")
    order = order[export.in_window(model.loose_ends[order])]
    ends = model.loose_ends[order]
    curves = dcel.vertex_curves.values[dcel.vertex_curves.offsets[ends]]
    columns = curves.tolist(), gaps[order].tolist(), dcel.coordinates[ends].tolist()
    rows = [
        (sources.labelled(curve), gap if math.isfinite(gap) else None, *place)
        for curve, gap, place in zip(*columns)
    ]
    return {"rows": rows, "beyond": len(gaps) - len(rows)}


def _welds(export: Export, sources: _Sources) -> Json:
    """Likewise, the longest first. A row has where the end was, and then where it is."""
    xmin, ymin, xmax, ymax = export.sheet.scene.window
    rows = [
        (sources.labelled(weld.curve), weld.distance, *weld.start, *weld.end)
        for weld in sorted(export.model.welds, key=lambda weld: -weld.distance)
        if any(xmin <= x <= xmax and ymin <= y <= ymax for x, y in (weld.start, weld.end))
    ]
    return {"rows": rows, "beyond": len(export.model.welds) - len(rows)}
