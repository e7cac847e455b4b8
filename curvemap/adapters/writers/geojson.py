"""Tables as one GeoJSON FeatureCollection (RFC 7946), a feature to a line."""

import json
import re
from collections.abc import Sequence
from typing import Any

import shapely

from ..tables import Table

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def crs_member(crs: str | None) -> dict[str, Any]:
    """RFC 7946 has no such member, and means EPSG:4326; GDAL honours the older named one.

    In that older form, null says that the coordinates have no CRS.
    """
    if crs is None or crs == "EPSG:4326":
        return {} if crs else {"crs": None}
    name = "urn:ogc:def:crs:" + crs.replace(":", "::") if re.fullmatch(r"\w+:\w+", crs) else crs
    return {"crs": {"type": "name", "properties": {"name": name}}}


def geojson_text(tables: Sequence[Table], members: dict[str, Any]) -> str:
    """`members` are further members of the collection."""
    features = []
    for table in tables:
        rows = zip(table.ids, shapely.to_geojson(table.geometries), *table.columns.values())
        for name, geometry, *values in rows:
            properties = _encode(dict(zip(table.columns, values)))
            features.append(
                f'{{"type":"Feature","id":"{name}","properties":{properties},"geometry":{geometry}}}'
            )
    head = _encode({"type": "FeatureCollection", **members})[:-1]
    text = head + ',"features":[\n' + ",\n".join(features) + "\n]}\n"
    # Half a surrogate pair has no UTF-8, but JSON can escape it.
    return text.encode("utf-8", "backslashreplace").decode()
