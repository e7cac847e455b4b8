"""Tables as well-known text, a geometry to a line, with doubles that read back exactly."""

from collections.abc import Sequence
from typing import Any

import shapely

from ..tables import Table


def wkt_text(tables: Sequence[Table], crs: str | None) -> str:
    """An EPSG code is written as PostGIS writes it."""
    prefix = f"SRID={crs[5:]};" if crs and crs.startswith("EPSG:") else ""
    shapes = (shapely.geometry.mapping(shape) for table in tables for shape in table.geometries)
    return "".join(f"{prefix}{s['type'].upper()} {_nested(_listed(s))}\n" for s in shapes)


def _listed(shape: dict[str, Any]) -> Any:
    return [shape["coordinates"]] if shape["type"] == "Point" else shape["coordinates"]


def _nested(items: Any) -> str:
    if isinstance(items[0], float):
        return " ".join(map(number, items))
    return f"({', '.join(map(_nested, items))})"


def number(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")
