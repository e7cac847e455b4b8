"""Well-known binary. shapely reads the common geometries, many at a time.

The rest are read here, as shapely refuses them: arcs, triangles, open rings and one-point lines.
"""

import math
import re
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...curves.base import Curve
from ...curves.chains import Compound
from ...errors import CurvemapError
from ...jobs import checkpoint
from ..wkb_types import WKB_TYPES
from .decoding import decode
from .reading import DROPPED_Z, MAX_DEPTH, Reading
from .shapely_arrays import shapely_curves
from .simple_features import Outline, collection, joined, of_type

# ISO adds 1000 to a type for Z and 2000 for M. The older form sets these bits.
_Z_BIT, _M_BIT, _SRID_BIT = 1 << 31, 1 << 30, 1 << 29
# How lines and polygons start, and whether they then have a Z or an M.
_COMMON = {
    struct.pack("<BI", 1, kind + extra): extra > 0
    for kind in (2, 3, 5, 6)
    for extra in (0, 1000, 2000, 3000, _Z_BIT)
}

_EXTRAS = (1000, 2000, 3000, *range(0, 1 << 32, _SRID_BIT))

MAGIC = tuple(
    struct.pack(f"{order}BI", order == "<", kind + extra)
    for order in "<>"
    for kind in WKB_TYPES
    for extra in _EXTRAS
)
# As PostGIS prints it.
HEXADECIMAL = re.compile(r"\s*(?:\\x|0x)?0[01][\da-f]{16,}+(?:[ \t]*[\r\n]|\s*\Z)", re.I)

NotedCurve = tuple[Curve, Sequence[str]]


def read_wkb(data: bytes, reading: Reading) -> None:
    """Geometries end to end; or in hexadecimal, one to a line."""
    if data.startswith(MAGIC):
        _add_geometries(data, None, reading)
        return
    for number, line in enumerate(decode(data, reading).splitlines(), 1):
        try:
            blob = bytes.fromhex(line.strip().lower().removeprefix("\\x").removeprefix("0x"))
        except ValueError:
            raise reading.error(f"line {number}", "it is not WKB in hexadecimal") from None
        _add_geometries(blob, f"line {number}", reading)


def _add_geometries(blob: bytes, line: str | None, reading: Reading) -> None:
    parser = _Parser(blob)
    while parser.offset < len(blob):
        place = line or f"byte {parser.offset}"
        with reading.at(place):
            curve, notes = parser.noted_curve()
        crs = f"EPSG:{parser.srid}" if parser.srid > 0 else reading.crs
        if reading.crs not in (None, crs):
            raise reading.error(place, f"{crs} differs from {reading.crs} before it")
        reading.crs = crs
        reading.curves.append(curve)
        for message in notes:
            reading.note(message, place)


def common_curves(blobs: Sequence[bytes | None]) -> dict[int, NotedCurve]:
    """By their places in the list, what `wkb_curve` gives for the plain lines and polygons."""
    chosen = {k: blob for k, blob in enumerate(blobs) if blob and blob[:5] in _COMMON}
    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(np.array([*chosen.values()], object), "ignore").tolist()
    curves = shapely_curves(geometries)
    return {
        k: (curves[id(geometry)], (DROPPED_Z,) if _COMMON[blob[:5]] else ())
        for (k, blob), geometry in zip(chosen.items(), geometries)
        if id(geometry) in curves
    }


def wkb_curve(blob: bytes) -> NotedCurve:
    return _Parser(blob).noted_curve()


class _Parser:
    def __init__(self, blob: bytes) -> None:
        self.outline = Outline()
        self.offset = self.srid = 0
        self._blob = blob
        self._order = "<"

    def noted_curve(self) -> NotedCurve:
        """Of the next geometry."""
        self.outline.notes.clear()
        try:
            return self._geometry(0), list(self.outline.notes)
        except struct.error:
            raise CurvemapError("its geometry is cut short") from None

    def _geometry(self, depth: int) -> Curve:
        if depth > MAX_DEPTH:
            raise CurvemapError(f"collections are nested deeper than the limit of {MAX_DEPTH}")
        kind, width = self._header()
        if kind == "POINT":
            return self._path(kind, 1, width)
        (count,) = self._take("I")
        if kind in ("LINESTRING", "CIRCULARSTRING"):
            return of_type(kind, self._path(kind, count, width))
        if kind in ("POLYGON", "TRIANGLE"):
            parts = [self._path("ring", self._take("I")[0], width) for _ in range(count)]
        else:
            parts = [self._member(kind, depth) for _ in range(count)]
        return collection(parts) if kind == "GEOMETRYCOLLECTION" else of_type(kind, joined(parts))

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(self._order + layout, self._blob, self.offset)
        self.offset += struct.calcsize(self._order + layout)
        return values

    def _header(self) -> tuple[str, int]:
        """The type, and how many numbers each position has."""
        (order,) = self._take("B")
        self._order = "<" if order else ">"
        (code,) = self._take("I")
        extras, kind = divmod(code & ~(_Z_BIT | _M_BIT | _SRID_BIT), 1000)
        if order > 1 or extras > 3 or kind not in WKB_TYPES:
            raise CurvemapError(f"its geometry is damaged, or of the unknown type {code}")
        if code & _SRID_BIT:
            (self.srid,) = self._take("i")
        return WKB_TYPES[kind], 2 + (extras.bit_count() or (code & (_Z_BIT | _M_BIT)).bit_count())

    def _member(self, kind: str, depth: int) -> Curve:
        if kind != "CURVEPOLYGON":
            return self._geometry(depth + 1)
        self.outline.start_ring()
        return self.outline.closed(self._geometry(depth + 1))

    def _path(self, kind: str, count: int, width: int) -> Curve:
        checkpoint()
        numbers = self._take(f"{count * width}d")
        if width > 2:
            numbers = tuple(number for k, number in enumerate(numbers) if k % width < 2)
        # An empty point has no count to say so.
        if not numbers or (kind == "POINT" and all(map(math.isnan, numbers))):
            return Compound([])
        if not all(map(math.isfinite, numbers)):
            raise CurvemapError("a position's x and y must be finite, not NaN or infinite")
        if width > 2:
            self.outline.notes[DROPPED_Z] = None
        return self.outline.path(kind, numbers)
