"""Tables as one GeoJSON FeatureCollection (RFC 7946), a feature to a line."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ..columns import Coded, TableColumn, with_nulls
from ..crs import is_code
from ..tables import CELL_NAMES, Table, Tabular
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
    member_point="%s",
    point='{"type":"Point","coordinates":%s}',
    points='{"type":"MultiPoint","coordinates":[%s]}',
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


def write_geojson(export: Tabular, path: Path) -> None:
    with path.open("wb") as file:
        file.writelines(geojson_chunks(export))


def _members(export: Tabular) -> dict[str, Any]:
    """Those of the collection, but for its features."""
    members = {"type": "FeatureCollection", **_crs_member(export.setting.crs)}
    if export.setting.units:
        members["units"] = export.setting.units
    return members | export.members()


def geojson_chunks(export: Tabular) -> Iterator[bytes]:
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
    # Only a map's cells get an id. GDAL would make a column of it, among the user's own.
    identifier = f'"id":"{CELL_NAMES[table.layer]}-%d",' if table.layer in CELL_NAMES else ""
    feature = f'{{"type":"Feature",{identifier}"properties":{{{properties}}},"geometry":%s}}'
    encoders = [_encoder(column) for column in table.columns.values()]
    for rows, geometries in geometry_texts(table, _NOTATION):
        values = [encoder(rows) for encoder in encoders]
        if identifier:
            values.insert(0, table.cells[rows].tolist())
        yield map(feature.__mod__, zip(*values, geometries))


def _encoder(column: TableColumn) -> Callable[[slice], list[Any]]:
    """For a range of rows, it gives values that print as their JSON."""
    if isinstance(column, Coded):
        texts = np.array(list(map(_encode, column.values)), object)
        return lambda rows: texts[column.codes[rows]].tolist()
    if isinstance(column, list):
        return lambda rows: list(map(_encode, column[rows]))
    return lambda rows: with_nulls(column[rows], "null")
