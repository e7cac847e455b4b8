"""Tables as one GeoJSON FeatureCollection (RFC 7946), a feature to a line."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...curves.protocol import properties_of
from ..crs import is_code
from ..export import Export
from ..tables import CELL_NAMES, Coded, Table, TableColumn, as_json, with_nulls
from .coordinates import Notation, geometry_texts

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def _positions(points: Floats) -> list[str]:
    """GEOS spells doubles faster than Python does. The extra point makes a line of a single one."""
    text: str = shapely.to_geojson(shapely.linestrings(np.vstack([points, points[:1]])))
    return text[text.index("[") + 1 :].replace("],[", "] [").split(" ")[:-1]


_NOTATION = Notation(
    positions=_positions,
    comma=",",
    brackets="[%s]",
    point='{"type":"Point","coordinates":%s}',
    line='{"type":"LineString","coordinates":[%s]}',
    lines='{"type":"MultiLineString","coordinates":[%s]}',
    polygon='{"type":"Polygon","coordinates":[%s]}',
    polygons='{"type":"MultiPolygon","coordinates":[%s]}',
)


def _crs_member(crs: str | None) -> dict[str, Any]:
    """RFC 7946 has no such member, and means EPSG:4326; GDAL honours the older named one.

    In that older form, null says that the coordinates have no CRS.
    """
    if crs is None or crs == "EPSG:4326":
        return {} if crs else {"crs": None}
    name = "urn:ogc:def:crs:" + crs.replace(":", "::") if is_code(crs) else crs
    return {"crs": {"type": "name", "properties": {"name": name}}}


def write_geojson(export: Export, path: Path) -> None:
    with path.open("wb") as file:
        file.writelines(geojson_chunks(export))


def _members(export: Export) -> dict[str, Any]:
    """Those of the collection, but for its features."""
    members = {"type": "FeatureCollection", **_crs_member(export.setting.crs)}
    if export.setting.units:
        members["units"] = export.setting.units
    if export.slivers:
        members["slivers_left_out"] = export.slivers
    members["curves"] = [
        {
            "name": curve.name,
            "kind": type(curve).__name__,
            "properties": as_json(properties_of(curve)),
        }
        for curve in export.sheet.scene.dcel.catalogue.curves
    ]
    return members


def geojson_chunks(export: Export) -> Iterator[bytes]:
    yield _utf8(_encode(_members(export)).removesuffix("}") + ',"features":[\n')
    separator = ""
    # No name may hold on to a table while the next is made.
    for features in chain.from_iterable(map(_features, export.tables())):
        yield _utf8(separator + ",\n".join(features))
        separator = ",\n"
    yield b"\n]}\n"


def _utf8(text: str) -> bytes:
    """Half a surrogate pair has no UTF-8, but JSON can escape it."""
    return text.encode("utf-8", "backslashreplace")


def _features(table: Table) -> Iterator[Iterable[str]]:
    properties = ",".join(_encode(name).replace("%", "%%") + ":%s" for name in table.columns)
    feature = (
        f'{{"type":"Feature","id":"{CELL_NAMES[table.layer]}-%d",'
        f'"properties":{{{properties}}},"geometry":%s}}'
    )
    encoders = [_encoder(column) for column in table.columns.values()]
    for rows, geometries in geometry_texts(table, _NOTATION):
        values = [encoder(rows) for encoder in encoders]
        yield map(feature.__mod__, zip(table.cells[rows].tolist(), *values, geometries))


def _encoder(column: TableColumn) -> Callable[[slice], list[Any]]:
    """For a range of rows, it gives values that print as their JSON."""
    if isinstance(column, Coded):
        texts = np.array(list(map(_encode, column.values)), object)
        return lambda rows: texts[column.codes[rows]].tolist()
    if isinstance(column, list):
        return lambda rows: list(map(_encode, column[rows]))
    return lambda rows: with_nulls(column[rows], "null")
