"""Tables as well-known text, a geometry to a line, with doubles that read back exactly."""

from itertools import chain, repeat
from pathlib import Path

from ...arrangement.model import Setting
from ...arrays import Floats
from ..export import Export
from .coordinates import Notation, geometry_texts


def _positions(points: Floats) -> list[str]:
    return list(map("%r %r".__mod__, zip(*(points.T + 0.0).tolist())))


_NOTATION = Notation(
    positions=_positions,
    comma=", ",
    brackets="(%s)",
    point="POINT (%s)\n",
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


def write_wkt(export: Export, path: Path) -> None:
    prefix = _srid_prefix(export.setting.crs)
    batches = chain.from_iterable(map(geometry_texts, export.tables(), repeat(_NOTATION)))
    with path.open("wb") as file:
        for _, geometries in batches:
            text = prefix + prefix.join(geometries)
            file.write(text.replace(".0 ", " ").replace(".0,", ",").replace(".0)", ")").encode())
        if not file.tell():  # an empty file would look like one that was lost
            file.write(f"{prefix}GEOMETRYCOLLECTION EMPTY\n".encode())
