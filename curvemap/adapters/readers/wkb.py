"""Well-known binary. shapely reads the common geometries, many at a time.

The rest are read here, as shapely refuses them: arcs, triangles, open rings and one-point lines.
"""

import math
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...curves.base import Curve
from ...curves.chains import Compound
from ...errors import CurvemapError
from ...jobs import checkpoint
from .reading import DROPPED_Z, MAX_DEPTH
from .shapely_arrays import shapely_curves
from .simple_features import Outline, joined

_PATHS = {2: "LINESTRING", 8: "CIRCULARSTRING"}
_POINT, _CURVE_POLYGON = 1, 10
_OF_RINGS = (3, 17)  # a polygon and a triangle
_OF_MEMBERS = (4, 5, 6, 7, 9, 10, 11, 12, 15, 16)
# ISO adds 1000 to a type for Z and 2000 for M. The older form sets these bits.
_Z_BIT, _M_BIT, _SRID_BIT = 1 << 31, 1 << 30, 1 << 29
# How lines and polygons start, and whether they then have a Z or an M.
_COMMON = {
    struct.pack("<BI", 1, kind + extra): extra > 0
    for kind in (2, 3, 5, 6)
    for extra in (0, 1000, 2000, 3000, _Z_BIT)
}

NotedCurve = tuple[Curve, Sequence[str]]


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
    parser = _Parser(blob)
    try:
        return parser.geometry(0), list(parser.outline.notes)
    except struct.error:
        raise CurvemapError("its geometry is cut short") from None


class _Parser:
    def __init__(self, blob: bytes) -> None:
        self.outline = Outline()
        self._blob, self._offset = blob, 0
        self._order = "<"

    def geometry(self, depth: int) -> Curve:
        if depth > MAX_DEPTH:
            raise CurvemapError(f"collections are nested deeper than the limit of {MAX_DEPTH}")
        kind, width = self._header()
        if kind == _POINT:
            return self._path("POINT", 1, width)
        (count,) = self._take("I")
        if kind in _PATHS:
            return self._path(_PATHS[kind], count, width)
        if kind in _OF_RINGS:
            return joined([self._path("ring", self._take("I")[0], width) for _ in range(count)])
        return joined([self._member(kind, depth) for _ in range(count)])

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(self._order + layout, self._blob, self._offset)
        self._offset += struct.calcsize(self._order + layout)
        return values

    def _header(self) -> tuple[int, int]:
        """The type, and how many numbers each position has."""
        (order,) = self._take("B")
        self._order = "<" if order else ">"
        (code,) = self._take("I")
        extras, kind = divmod(code & ~(_Z_BIT | _M_BIT | _SRID_BIT), 1000)
        if order > 1 or extras > 3 or kind not in (_POINT, *_PATHS, *_OF_RINGS, *_OF_MEMBERS):
            raise CurvemapError(f"its geometry is damaged, or of the unknown type {code}")
        if code & _SRID_BIT:
            self._take("I")
        return kind, 2 + (extras.bit_count() or (code & (_Z_BIT | _M_BIT)).bit_count())

    def _member(self, kind: int, depth: int) -> Curve:
        if kind != _CURVE_POLYGON:
            return self.geometry(depth + 1)
        self.outline.start_ring()
        return self.outline.closed(self.geometry(depth + 1))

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
