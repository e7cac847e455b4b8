"""Tables as well-known text, a geometry to a line, with doubles that read back exactly."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ...arrangement.model import Setting
from ...arrays import Floats
from ..tables import Table, Tabular
from .coordinates import Notation, geometry_texts
from .curved import Geometry, curved_geometries


def _positions(points: Floats) -> list[str]:
    return list(map("%r %r".__mod__, zip(*(points.T + 0.0).tolist())))


_NOTATION = Notation(
    positions=_positions,
    comma=", ",
    brackets="(%s)",
    member_point="(%s)",
    point="POINT (%s)\n",
    points="MULTIPOINT (%s)\n",
    line="LINESTRING (%s)\n",
    lines="MULTILINESTRING (%s)\n",
    polygon="POLYGON (%s)\n",
    polygons="MULTIPOLYGON (%s)\n",
)


def _srid_prefix(crs: str | None) -> str:
    """An EPSG code is written as PostGIS writes it. The format has no place for another CRS."""
    authority, _, code = (crs or "").partition(":")
    return f"SRID={code};" if authority == "EPSG" and code.isdecimal() else ""


def omitted_crs(setting: Setting) -> str | None:
    if setting.crs and not _srid_prefix(setting.crs):
        return "left out the CRS, as WKT has a place only for an EPSG code"
    return None


def _text(geometry: Geometry, *, is_member: bool = False) -> str:
    kind, members = geometry
    if isinstance(members, list):
        items = [_text(member, is_member=True) for member in members]
    else:
        items = _positions(members)
    tag = "" if is_member and kind in ("LINESTRING", "POLYGON") else f"{kind} "
    return f"{tag}({', '.join(items)})"


def _batches(table: Table) -> Iterator[list[str]]:
    if curved := curved_geometries(table):
        return ([_text(geometry) + "\n"] for geometry in curved)
    return (texts for _, texts in geometry_texts(table, _NOTATION))


def write_wkt(export: Tabular, path: Path) -> None:
    prefix = _srid_prefix(export.setting.crs)
    with path.open("wb") as file:
        for geometries in chain.from_iterable(map(_batches, export.tables())):
            text = prefix + prefix.join(geometries)
            file.write(text.replace(".0 ", " ").replace(".0,", ",").replace(".0)", ")").encode())
        if not file.tell():  # an empty file would look like one that was lost
            file.write(f"{prefix}GEOMETRYCOLLECTION EMPTY\n".encode())
