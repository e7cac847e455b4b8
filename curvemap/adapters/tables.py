"""A map's faces, edges and vertices as tables of scalars, for every format that has attributes."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..algebra.balls import to_double
from ..arguments import is_iterable
from ..arrangement.dcel.dcel import Dcel
from ..arrangement.dcel.measures import Measures
from ..arrangement.linework.sheet import Sheet
from ..arrays import Bools, Floats, Groups, Ints, distinct, run_starts
from ..curves.base import Curve
from ..curves.protocol import properties_of
from ..errors import CurvemapError
from ..messages import described
from .geometries import GeometryArray, edge_geometries, face_geometries, vertex_geometries

LAYERS = ("faces", "edges", "vertices")
OUTLINES = "outlines"  # a further layer, of whole curves, which no table holds
CELL_NAMES = dict(zip(LAYERS, ("face", "edge", "vertex")))
_GEOMETRIES = dict(zip(LAYERS, (face_geometries, edge_geometries, vertex_geometries)))

Scalar = str | int | float | bool | None

# A user's property of one of these names, in any letter case, gets a prefix.
_RESERVED = {
    *("id", "fid", "geom", "geometry", "cell", "index", "curves", "name", "bounded", "kind"),
    *("start_vertex", "end_vertex", "left_face", "right_face", "degree", "face", "area"),
}
_PREFIX = "source_"


class Coded(NamedTuple):
    """A column that repeats itself: row k holds `values[codes[k]]`."""

    values: list[Scalar]
    codes: Ints
    originals: list[Any] | None = None  # of the values, for a format that has dates or bytes


# In an array, a negative integer or a float that is not finite stands for null.
TableColumn = list[Scalar] | Coded | Ints | Floats
TableColumns = dict[str, TableColumn]


class Table(NamedTuple):
    """A row for each of `cells`, which rise."""

    layer: str
    sheet: Sheet
    cells: Ints
    columns: TableColumns

    def geometries(self) -> GeometryArray:
        return _GEOMETRIES[self.layer](self.sheet)[self.cells]


def scalars(column: TableColumn) -> list[Scalar]:
    if isinstance(column, Coded):
        return [column.values[code] for code in column.codes.tolist()]
    return column if isinstance(column, list) else with_nulls(column, None)


def with_nulls(numbers: Ints | Floats, null: Scalar) -> list[Scalar]:
    is_null = ~np.isfinite(numbers) if numbers.dtype == float else numbers < 0
    values: list[Scalar] = np.where(is_null, np.array(null, object), numbers).tolist()
    return values


def checked_layers(layers: str | Iterable[str] | None) -> list[str]:
    """Some of `LAYERS`, or `OUTLINES` alone."""
    given = LAYERS if layers is None else layers
    chosen = list(given) if is_iterable(given) and not isinstance(given, str) else [given]
    known = (*LAYERS, OUTLINES)
    if not chosen or not all(isinstance(layer, str) and layer in known for layer in chosen):
        raise CurvemapError(
            f"the layers are faces, edges and vertices, or outlines, not {described(layers)}"
        )
    if OUTLINES in chosen and len(set(chosen)) > 1:
        raise CurvemapError(
            "the layer outlines is written alone, since a cutter would cut the lines of other "
            "layers too: write those to another file"
        )
    return [layer for layer in known if layer in chosen]


def table(layer: str, sheet: Sheet, measures: Measures) -> Table:
    """Cells that are outside the bounds, or not chosen, have no row."""
    dcel = sheet.scene.dcel
    if layer == "faces":
        cells = _once_each(sheet.walks.faces)
        columns = _face_columns(sheet, measures, cells)
    elif layer == "edges":
        cells = _once_each(sheet.scene.parents.edges[sheet.drawn_edges])
        columns = _edge_columns(dcel, sheet.content.faces, cells)
    else:
        cells = np.flatnonzero(~np.isnan(sheet.vertices[:, 0]))
        columns = _vertex_columns(dcel, dcel.finite_vertices[cells])
    kind = Coded([CELL_NAMES[layer]], np.zeros(len(cells), np.int64))
    return Table(layer, sheet, cells, {"cell": kind, "index": cells, **columns})


def _once_each(rising: Ints) -> Ints:
    return rising[run_starts(rising)]


def _flags(values: Bools) -> Coded:
    return Coded([False, True], values.astype(np.int64))


def _face_columns(sheet: Sheet, measures: Measures, rows: Ints) -> TableColumns:
    dcel, labels, count = sheet.scene.dcel, sheet.content.faces, sheet.content.face_count
    halves = np.arange(2 * dcel.edge_count)
    total = len(dcel.catalogue.curves) or 1
    owners = labels[dcel.face[halves]].astype(np.int64)
    halves = halves[(owners >= 0) & (owners != owners[halves ^ 1])]
    places, curves = dcel.edge_curves.of(halves // 2)
    pairs = np.divmod(distinct(owners[halves[places]] * total + curves), total)
    return {
        "bounded": _flags(~np.isin(rows, labels[~dcel.bounded_faces])),
        "area": _areas(measures, labels, count, rows),
        "curves": [_listed(indices) for indices in _lists(Groups(count, *pairs), rows)],
    }


def _areas(measures: Measures, labels: Ints, count: int, rows: Ints) -> Floats:
    """Of the faces that have each of these labels, together."""
    faces = np.flatnonzero(np.isin(labels, rows))
    areas = measures.quick_areas[faces]
    slow = np.isnan(areas)
    areas[slow] = [measures.area_if_cheap(face) for face in faces[slow].tolist()]
    return np.bincount(labels[faces], areas, count)[rows].astype(float)


def _edge_columns(dcel: Dcel, labels: Ints, edges: Ints) -> TableColumns:
    curves = dcel.catalogue.curves
    owners, codes = _distinct_lists(dcel.edge_curves, edges)
    return {
        "start_vertex": dcel.finite_number[dcel.start[edges]],
        "end_vertex": dcel.finite_number[dcel.end[edges]],
        "left_face": labels[dcel.sides[edges, 0]],
        "right_face": labels[dcel.sides[edges, 1]],
        "bounded": _flags(dcel.bounded_edges[edges]),
        **_sources(curves, owners, codes),
        **_properties(curves, owners, codes),
    }


def _vertex_columns(dcel: Dcel, vertices: Ints) -> TableColumns:
    curves = dcel.catalogue.curves
    lone = dcel.degree[vertices] == 0
    columns: TableColumns = {
        "degree": dcel.degree[vertices],
        "face": np.where(lone, dcel.surrounding_face(vertices), -1),
        **_sources(curves, *_distinct_lists(dcel.vertex_curves, vertices)),
    }
    if lone.any():
        owners, lone_codes = _distinct_lists(dcel.vertex_curves, vertices[lone])
        codes = np.full(len(vertices), len(owners))
        codes[lone] = lone_codes
        columns |= _properties(curves, [*owners, ()], codes)
    return columns


def _sources(curves: Sequence[Curve], owners: list[tuple[int, ...]], codes: Ints) -> TableColumns:
    """The indices and names of the curves, where row k lies on those of `owners[codes[k]]`."""
    names = [curve.name for curve in curves]
    joined: list[Scalar] = [None] * len(owners)
    if any(name is not None for name in names):
        named = (dict.fromkeys(names[k] for k in group) for group in owners)
        joined = [
            "; ".join(name for name in labels if name is not None) or None for labels in named
        ]
    return {"curves": Coded(list(map(_listed, owners)), codes), "name": Coded(joined, codes)}


def _properties(
    curves: Sequence[Curve], owners: list[tuple[int, ...]], codes: Ints
) -> TableColumns:
    """Where curves disagree on a property, the first one's shows."""
    names = _column_names(key for curve in curves for key in properties_of(curve))
    merged = [
        {key: value for k in reversed(group) for key, value in properties_of(curves[k]).items()}
        for group in (owners if names else ())
    ]
    columns: TableColumns = {}
    for key, name in names.items():
        originals = [_native(properties.get(key)) for properties in merged]
        columns[name] = Coded(list(map(scalar, originals)), codes, originals)
    return columns


def _column_names(keys: Iterable[str]) -> dict[str, str]:
    names = {key: key for key in keys}
    taken = set(_RESERVED)
    # A prefixed name does not displace a property that has that name already.
    own = {key.casefold() for key in names}
    for key in names:
        name = key
        while name.casefold() in taken or not name or (name != key and name.casefold() in own):
            name = _PREFIX + name
        taken.add(name.casefold())
        names[key] = name
    return names


def scalar(value: Any) -> Scalar:
    """Lists and mappings become JSON text, bytes hexadecimal, and NaN and infinities null."""
    value = as_json(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def as_json(value: Any) -> Any:
    """The nearest thing that JSON can hold."""
    if value is None or type(value) is str:
        return value
    value = _native(value)
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, Fraction):
        value = to_double(value)
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return value if value is None or isinstance(value, str | int) else str(value)


def _native(value: Any) -> Any:
    """Python's own value for one of numpy's, and None for any library's null."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.datetime64) and isinstance(value.tolist(), int):
        is_exact = value == value.astype("datetime64[us]")
        return value.astype("datetime64[us]").tolist() if is_exact else str(value)
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    is_nan = isinstance(value, float) and math.isnan(value)
    return None if is_nan or type(value).__name__ in ("NAType", "NaTType") else value


def _lists(groups: Groups, keys: Ints) -> Iterator[tuple[int, ...]]:
    """Views make each Python integer only when it is reached."""
    values, starts, stops = groups.values.data, groups.offsets[keys], groups.offsets[keys + 1]
    return (tuple(values[start:stop]) for start, stop in zip(starts.data, stops.data))


def _distinct_lists(groups: Groups, keys: Ints) -> tuple[list[tuple[int, ...]], Ints]:
    """The different lists under these keys, and which of them each key has."""
    numbers: dict[tuple[int, ...], int] = {}
    codes = (numbers.setdefault(members, len(numbers)) for members in _lists(groups, keys))
    by_key = np.fromiter(codes, np.int64, len(keys))
    return list(numbers), by_key


def _listed(indices: tuple[int, ...]) -> str:
    return ",".join(map(str, indices))
