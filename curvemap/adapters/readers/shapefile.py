"""Shapefile, through GDAL, which would read what is left of a damaged one: so it is checked first.

The .shp file holds the shapes, the .shx an index of them, and the .dbf a row for each.
"""

import io
import struct
import zipfile
from collections.abc import Mapping

import numpy as np

from ...errors import CurvemapError
from ...jobs import checkpoint
from . import dbase
from .gdal import gdal_layer
from .layers import Layer, layer_place
from .reading import Reading
from .sidecars import crs_of_prj, sidecar_text

MAGIC = b"\0\0\x27\x0a"

_HEADER_SIZE = 100
_RECORD = struct.Struct(">II")  # a number or an offset, and a length; both in 2-byte words
_NULL = 0
_POINTS, _MULTIPOINTS = (1, 11, 21), (8, 18, 28)


def shapefile_layer(
    name: str, shp: bytes, sidecars: Mapping[str, bytes], reading: Reading
) -> Layer:
    place = layer_place(name)
    with reading.at(place):
        _check_header(shp, ".shp")
        shx = sidecars[".shx"] if ".shx" in sidecars else _index(shp)
        offsets = _record_offsets(shp, shx)
        deleted = dbase.deleted_rows(sidecars[".dbf"]) if ".dbf" in sidecars else None
        if deleted is not None and len(deleted) != len(offsets):
            raise CurvemapError(
                f"it has {len(offsets)} shapes but its .dbf file has {len(deleted)} rows, "
                "so the files do not belong together"
            )
    if ".shx" not in sidecars:
        reading.note("no .shx file, so the shapes read in turn", place)
    files = {".shp": shp, ".shx": shx}
    if deleted is None:
        reading.note("no .dbf file, so no properties", place)
    else:
        files[".dbf"] = sidecars[".dbf"]
        for row in np.flatnonzero(deleted).tolist():
            reading.note("deleted record left out", f"{place}, record {row}")
        offsets = [offset for offset, is_gone in zip(offsets, deleted.tolist()) if not is_gone]
    prj = sidecars.get(".prj")
    # Only GDAL reads the form that ArcInfo wrote. With WKT, it would settle for a near match.
    if prj is not None and sidecar_text(prj).lower().startswith("projection"):
        files[".prj"] = prj
    layer = _read(name, files, sidecars.get(".cpg"), reading)
    _check_all_read(layer, shp, offsets, reading)
    if layer.crs is not None:
        reading.note("the CRS of an ArcInfo .prj file taken as GDAL identifies it", place)
    elif prj is not None:
        return layer._replace(crs=crs_of_prj(prj, reading, place))
    return layer


def _read(name: str, files: Mapping[str, bytes], cpg: bytes | None, reading: Reading) -> Layer:
    bundle = io.BytesIO()
    with zipfile.ZipFile(bundle, "w") as archive:
        for extension, content in files.items():
            archive.writestr("shapes" + extension, content)
    # ADJUST_TYPE keeps the integers of a wide column from becoming floats.
    options = {"encoding": dbase.UNDECODED, "ADJUST_TYPE": "YES"}
    layer = gdal_layer(bundle.getvalue(), name, reading, **options)
    if ".dbf" not in files:
        return layer
    declared = None if cpg is None else sidecar_text(cpg)
    columns = dbase.decoded(layer.columns, files[".dbf"], declared, reading, layer_place(name))
    return layer._replace(columns=columns)


def _check_header(data: bytes, extension: str) -> None:
    if not data.startswith(MAGIC) and not MAGIC.startswith(data):
        raise CurvemapError(f"its {extension} file is damaged, or is not part of a Shapefile")
    stated = max(2 * int.from_bytes(data[24:28]), _HEADER_SIZE)
    if len(data) < stated:
        raise CurvemapError(
            f"its {extension} file is cut short: it has {len(data)} bytes of {stated}"
        )


def _index(shp: bytes) -> bytes:
    """The .shx file of shapes that follow one another with no gap."""
    entries: list[bytes] = []
    offset, end = _HEADER_SIZE, 2 * int.from_bytes(shp[24:28])
    while offset + _RECORD.size <= len(shp):
        checkpoint()
        number, words = _RECORD.unpack_from(shp, offset)
        if number != len(entries) + 1:
            break
        entries.append(_RECORD.pack(offset // 2, words))
        offset += _RECORD.size + 2 * words
    if offset < end:
        raise CurvemapError(f"it has no .shx file, and no shape starts at byte {offset}")
    words = (_HEADER_SIZE + _RECORD.size * len(entries)) // 2
    return shp[:24] + words.to_bytes(4) + shp[28:_HEADER_SIZE] + b"".join(entries)


def _record_offsets(shp: bytes, shx: bytes) -> list[int]:
    """Of each shape's content, in bytes, if the index agrees with the shapes."""
    _check_header(shx, ".shx")
    listing = shx[_HEADER_SIZE : 2 * int.from_bytes(shx[24:28])]
    if len(listing) % _RECORD.size:
        raise CurvemapError("its .shx file is cut short in the middle of an entry")
    offsets, last_end = [], _HEADER_SIZE
    for number, (start, words) in enumerate(_RECORD.iter_unpack(listing)):
        content = 2 * start + _RECORD.size
        if content + 2 * words > len(shp):
            raise CurvemapError(f"its .shp file is cut short: shape {number} lies past the end")
        # Some programs count the record's own header in the index.
        own_words = int.from_bytes(shp[content - 4 : content])
        if content <= _HEADER_SIZE or words - own_words not in (0, _RECORD.size // 2):
            raise CurvemapError(f"its .shx and .shp files disagree on shape {number}")
        offsets.append(content)
        last_end = max(last_end, content + 2 * own_words)
    # Editing may leave unused bytes after the last shape, but not the next shape.
    if shp[last_end : last_end + 4] == (len(offsets) + 1).to_bytes(4):
        raise CurvemapError(f"its .shx file lists only the first {len(offsets)} of its shapes")
    return offsets


def _check_all_read(layer: Layer, shp: bytes, offsets: list[int], reading: Reading) -> None:
    """GDAL gives no geometry, and no warning, for a shape that it cannot read."""
    if len(layer.geometries) != len(offsets):
        cause = f"GDAL reads {len(layer.geometries)} of its {len(offsets)} shapes"
        raise reading.error(layer_place(layer.name), cause)
    for number, (geometry, offset) in enumerate(zip(layer.geometries, offsets)):
        if geometry is None and not _is_empty(shp, offset):
            raise reading.error(layer_place(layer.name, number), "its shape is damaged")


def _is_empty(shp: bytes, offset: int) -> bool:
    kind = int.from_bytes(shp[offset : offset + 4], "little")
    if kind == _NULL or kind in _POINTS:
        return kind == _NULL
    # The count of points follows the type and a box, and then the count of any parts.
    start = offset + (36 if kind in _MULTIPOINTS else 40)
    return not any(shp[start : start + 4])
