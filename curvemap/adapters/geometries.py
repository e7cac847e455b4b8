"""Linework as shapely geometries."""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..arrangement.linework.shapes import Lines, Points, Polygons, Shapes, closed_rings
from ..arrangement.linework.sheet import Sheet
from ..arrays import Ints, offsets

GeometryArray = NDArray[np.object_]

_EMPTY_AND_MULTI = {
    Polygons: (shapely.Polygon(), shapely.multipolygons),
    Lines: (shapely.LineString(), shapely.multilinestrings),
    Points: (shapely.Point(), shapely.multipoints),
}


class Geometries(NamedTuple):
    """Three arrays, index for index with a map's faces, edges and vertices."""

    faces: GeometryArray
    edges: GeometryArray
    vertices: GeometryArray


class _Deferred(Geometries):
    """Fills each array when it is first reached: a map's edges cost far more than its faces.

    Every way to an item goes through `_filled`, so this is a `Geometries` like any other.
    """

    # Empty for one that `_make` or `_replace` has made from whole arrays.
    _pending: dict[int, Callable[[], GeometryArray]] = {}  # noqa: RUF012

    def _filled(self, *places: int) -> Geometries:
        arrays = Geometries(*tuple.__iter__(self))
        for place in places or range(len(arrays)):
            if fill := self._pending.get(place):
                arrays[place][:] = fill()
                self._pending.pop(place, None)
        return arrays

    def __getitem__(self, index: Any) -> Any:
        places = range(len(self))[index]
        return self._filled(*([places] if isinstance(places, int) else places))[index]

    def __iter__(self) -> Iterator[GeometryArray]:
        return iter(self._filled())

    def __radd__(self, other: Any) -> Any:
        return other + self._filled()

    def __reduce__(self) -> tuple[Any, ...]:
        return Geometries, tuple(self)


def _through_filled(name: str) -> Callable[..., Any]:
    return lambda self, *arguments: getattr(self._filled(), name)(*arguments)


for _place, _name in enumerate(Geometries._fields):
    setattr(_Deferred, _name, property(operator.itemgetter(_place)))
for _name in ("add", "mul", "rmul", "eq", "ne", "contains", "repr"):
    setattr(_Deferred, f"__{_name}__", _through_filled(f"__{_name}__"))


def geometries(sheet: Sheet) -> Geometries:
    dcel = sheet.scene.dcel
    counts = sheet.content.face_count, dcel.edge_count, len(dcel.finite_vertices)
    arrays = _Deferred(*(np.empty(count, object) for count in counts))
    makers = face_geometries, _edge_geometries, _vertex_geometries
    arrays._pending = {place: partial(make, sheet) for place, make in enumerate(makers)}
    return arrays


def face_geometries(sheet: Sheet) -> GeometryArray:
    return geometries_of(sheet.polygons, sheet.content.face_count)


def _edge_geometries(sheet: Sheet) -> GeometryArray:
    return geometries_of(sheet.lines, sheet.scene.dcel.edge_count)


def _vertex_geometries(sheet: Sheet) -> GeometryArray:
    return geometries_of(sheet.points, len(sheet.content.vertices))


def geometries_of(shapes: Shapes, count: int) -> GeometryArray:
    """By owner. One that has no shape gets an empty geometry."""
    empty, multi = _EMPTY_AND_MULTI[type(shapes)]
    if not len(shapes.owners):
        return np.full(count, empty, object)
    points, part, owner = shapes.parts
    if isinstance(shapes, Polygons):
        closed, limits = closed_rings(shapes.parts)
        rings = offsets(np.bincount(owner))
        singles = shapely.from_ragged_array(shapely.GeometryType.POLYGON, closed, (limits, rings))
    elif isinstance(shapes, Lines):
        singles = shapely.linestrings(points, indices=part)
    else:
        singles = shapely.points(points)
    return _gathered(singles, shapes.owners, count, empty, multi)


def _gathered(
    parts: GeometryArray, owners: Ints, count: int, empty: Any, multi: Callable[..., Any]
) -> GeometryArray:
    """An owner of several has one multi-part geometry."""
    by_cell = np.full(count, empty, object)
    several = np.bincount(owners, minlength=count)[owners] > 1
    by_cell[owners[~several]] = parts[~several]
    if several.any():
        multi(parts[several], indices=owners[several], out=by_cell)
    return by_cell
