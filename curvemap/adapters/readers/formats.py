"""Tells a file's format, by its content first and then by its name, and calls its reader."""

import gzip
import io
import re
import zlib
from pathlib import Path

from . import wkt
from .decoding import preview
from .equations import read_equations
from .geojson import read_geojson
from .gis import SHAPEFILE, SQLITE, ZIP, read_gis
from .reading import Reading

MAX_UNZIPPED = 256 << 20

EXTENSIONS = {
    **dict.fromkeys((".geojson", ".json", ".geojsonl", ".geojsons"), "geojson"),
    **dict.fromkeys((".svg", ".svgz"), "svg"),
    **dict.fromkeys((".gpkg", ".shp"), "gis"),
    ".dxf": "dxf",
    ".wkt": "wkt",
}
_BINARY_SIGNATURES = {
    b"AutoCAD Binary DXF": "dxf",
    SQLITE: "gis",
    SHAPEFILE: "gis",
    ZIP: "gis",
}
_TEXT_SIGNATURES = {
    "dxf": re.compile(r"\s*(?:999\s*[\r\n]|0\s*[\r\n]\s*(?:SECTION|EOF))", re.I),
    "svg": re.compile(r"\s*<"),
    "geojson": re.compile(r'[\s\x1e]*\{\s*"'),
    "wkt": wkt.SIGNATURE,
}


def read_bytes(data: bytes, reading: Reading, path: Path | None) -> str:
    """Returns the format."""
    if data.startswith(b"\x1f\x8b"):
        data = _unzipped(data, reading)
    kind = _format(data, reading, path)
    if kind == "dxf":
        from .dxf.model_space import read_dxf

        read_dxf(data, reading)
    elif kind == "svg":
        from .svg.rendering import read_svg

        read_svg(data, reading)
    elif kind == "gis":
        read_gis(data, reading, path)
    else:
        {"geojson": read_geojson, "wkt": wkt.read_wkt, "equations": read_equations}[kind](
            data, reading
        )
    return kind


def _format(data: bytes, reading: Reading, path: Path | None) -> str:
    for signature, kind in _BINARY_SIGNATURES.items():
        if data.startswith(signature):
            return kind
    if re.match(rb"AC10\d\d\0", data):
        raise reading.error(None, "this is a DWG file: save it as DXF first")
    start = preview(data)
    if len(data) < 4096 and not start.strip():
        raise reading.error(None, "the file is empty")
    for kind, pattern in _TEXT_SIGNATURES.items():
        if pattern.match(start):
            return kind
    if path is not None and path.suffix.lower() in EXTENSIONS:
        return EXTENSIONS[path.suffix.lower()]
    if "\0" in start or start.startswith("%PDF"):
        formats = "DXF, SVG, GeoJSON, WKT, GeoPackage, Shapefile or a list of equations"
        raise reading.error(None, f"it is not {formats}")
    return "equations"


def _unzipped(data: bytes, reading: Reading) -> bytes:
    try:
        found = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_UNZIPPED + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise reading.error(None, f"its compression is damaged: {error}") from None
    if len(found) > MAX_UNZIPPED:
        raise reading.error(None, f"it unzips to more than the limit of {MAX_UNZIPPED >> 20} MB")
    return found
