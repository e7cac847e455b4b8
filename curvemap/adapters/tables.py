"""A map's faces, edges and vertices as tables of scalars, for every format that has attributes."""

import json
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..algebra.balls import to_double
from ..algebra.intervals import Bools, Ints
from ..arrangement.arrays import Groups, distinct
from ..arrangement.linework.sheet import Sheet
from ..arrangement.measures import Measures
from ..arrangement.planar import PlanarMap
from ..curves.base import Curve
from ..curves.numbers import described, is_iterable
from ..errors import CurvemapError
from .geometries import GeometryArray, edge_geometries, face_geometries, vertex_geometries

LAYERS = ("faces", "edges", "vertices")
CELL_NAMES = dict(zip(LAYERS, ("face", "edge", "vertex")))
_GEOMETRIES = dict(zip(LAYERS, (face_geometries, edge_geometries, vertex_geometries)))

Scalar = str | int | float | bool | None
Columns = dict[str, Sequence[Scalar]]

# A user's property of one of these names, in any letter case, gets a prefix.
_RESERVED = {
    *("id", "fid", "geom", "geometry", "cell", "index", "curves", "name", "bounded", "kind"),
    *("start_vertex", "end_vertex", "left_face", "right_face", "degree", "face"),
}
_PREFIX = "source_"


class Table(NamedTuple):
    layer: str
    geometries: GeometryArray
    columns: Columns

    @property
    def ids(self) -> list[str]:
        return [f"{CELL_NAMES[self.layer]}-{index}" for index in self.columns["index"]]


def checked_layers(layers: str | Iterable[str] | None) -> list[str]:
    given = LAYERS if layers is None else layers
    chosen = list(given) if is_iterable(given) and not isinstance(given, str) else [given]
    if not chosen or not all(isinstance(layer, str) and layer in LAYERS for layer in chosen):
        raise CurvemapError(f"the layers are faces, edges and vertices, not {described(layers)}")
    return [layer for layer in LAYERS if layer in chosen]


def table(layer: str, sheet: Sheet, measures: Measures) -> Table:
    """Cells that are outside the bounds, or not chosen, have no row."""
    planar, shapes = sheet.scene.planar, _GEOMETRIES[layer](sheet)
    rows = np.flatnonzero(~shapely.is_empty(shapes))
    columns: Columns = {"cell": [CELL_NAMES[layer]] * len(rows), "index": rows.tolist()}
    if layer == "faces":
        columns |= _face_columns(sheet, measures, rows)
    elif layer == "edges":
        columns |= _edge_columns(planar, sheet.content.faces, rows)
    else:
        columns |= _vertex_columns(planar, planar.finite_vertices[rows])
    return Table(layer, shapes[rows], columns)


def _face_columns(sheet: Sheet, measures: Measures, rows: Ints) -> Columns:
    planar, labels, count = sheet.scene.planar, sheet.content.faces, sheet.content.face_count
    halves, total = np.arange(2 * planar.edge_count), len(planar.catalogue.curves) or 1
    owners = labels[planar.face[halves]]
    halves = halves[(owners >= 0) & (owners != owners[halves ^ 1])]
    places, curves = planar.edge_curves.of(halves // 2)
    pairs = np.divmod(distinct(owners[halves[places]] * total + curves), total)
    members = _lists(Groups(count, labels[labels >= 0], np.flatnonzero(labels >= 0)), rows)
    return {
        "bounded": [all(planar.bounded_faces[face] for face in own) for own in members],
        "area": [scalar(math.fsum(map(measures.area_if_cheap, own))) for own in members],
        "curves": [_listed(own) for own in _lists(Groups(count, *pairs), rows)],
    }


def _edge_columns(planar: PlanarMap, labels: Ints, edges: Ints) -> Columns:
    return {
        "start_vertex": _optional(planar.finite_number[planar.start[edges]]),
        "end_vertex": _optional(planar.finite_number[planar.end[edges]]),
        "left_face": _optional(labels[planar.face[2 * edges]]),
        "right_face": _optional(labels[planar.face[2 * edges + 1]]),
        "bounded": planar.bounded_edges[edges].tolist(),
        **_sources(planar.catalogue.curves, _lists(planar.edge_curves, edges)),
    }


def _vertex_columns(planar: PlanarMap, vertices: Ints) -> Columns:
    lone = planar.degree[vertices] == 0
    curves = _lists(planar.vertex_curves, vertices)
    columns = _sources(planar.catalogue.curves, curves, lone)
    return {
        "degree": planar.degree[vertices].tolist(),
        "face": _optional(np.where(lone, planar.surrounding_face(vertices), -1)),
        **columns,
    }


def _sources(
    curves: Sequence[Curve], owners: list[tuple[int, ...]], described_rows: Bools | None = None
) -> Columns:
    """Indices, names and properties. Where curves disagree on a property, the first one's shows."""
    keys = _column_names(key for curve in curves for key in curve._properties)
    merged: dict[tuple[int, ...], dict[str, Scalar]] = {}
    for group in set(owners):
        names = dict.fromkeys(curves[k].name for k in group if curves[k].name is not None)
        own = {keys[key]: v for k in reversed(group) for key, v in curves[k]._properties.items()}
        merged[group] = {key: scalar(value) for key, value in own.items()}
        merged[group] |= {"curves": _listed(group), "name": "; ".join(map(str, names)) or None}
    rows = [merged[group] for group in owners]
    columns: Columns = {key: [row[key] for row in rows] for key in ("curves", "name")}
    if described_rows is not None:
        rows = [row if shown else {} for row, shown in zip(rows, described_rows.tolist())]
    if described_rows is None or described_rows.any():
        columns |= {key: [row.get(key) for row in rows] for key in keys.values()}
    return columns


def _column_names(keys: Iterable[str]) -> dict[str, str]:
    taken, names = set(_RESERVED), {}
    for key in dict.fromkeys(keys):
        name = key
        while name.casefold() in taken or not name:
            name = _PREFIX + name
        taken.add(name.casefold())
        names[key] = name
    return names


def scalar(value: Any) -> Scalar:
    """Lists and mappings become JSON text; NaN and infinities become null."""
    value = plain(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def plain(value: Any) -> Any:
    """The nearest thing that JSON can hold."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Fraction):
        value = to_double(value)
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value if value is None or isinstance(value, str | int) else str(value)


def _lists(groups: Groups, keys: Ints) -> list[tuple[int, ...]]:
    values, limits = tuple(groups.values.tolist()), groups.offsets
    return [values[a:b] for a, b in zip(limits[keys].tolist(), limits[keys + 1].tolist())]


def _listed(indices: tuple[int, ...]) -> str:
    return ",".join(map(str, indices))


def _optional(indices: Ints) -> list[Scalar]:
    return [None if index < 0 else index for index in indices.tolist()]
