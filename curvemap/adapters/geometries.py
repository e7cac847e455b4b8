"""Linework as shapely geometries."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..algebra.intervals import Ints
from ..arrangement.linework.render import Linework

GeometryArray = NDArray[np.object_]


class Geometries(NamedTuple):
    """Three arrays, index for index with a map's faces, edges and vertices."""

    faces: GeometryArray
    edges: GeometryArray
    vertices: GeometryArray


def to_geometries(linework: Linework) -> Geometries:
    lines, rings = linework.lines, linework.rings
    closed = shapely.linearrings(rings.points, indices=rings.part)
    polygons = shapely.polygons(closed, indices=rings.owner)
    strings = (
        shapely.linestrings(lines.points, indices=lines.part) if len(lines.part) else closed[:0]
    )
    vertices = shapely.points(linework.vertices)
    vertices[np.isnan(linework.vertices[:, 0])] = shapely.Point()
    return Geometries(
        _gathered(
            polygons,
            linework.polygon_faces,
            linework.face_count,
            shapely.Polygon(),
            shapely.multipolygons,
        ),
        _gathered(
            strings,
            lines.owner,
            linework.edge_count,
            shapely.LineString(),
            shapely.multilinestrings,
        ),
        vertices,
    )


def _gathered(
    parts: GeometryArray, owners: Ints, count: int, empty: Any, multi: Callable[..., Any]
) -> GeometryArray:
    """A cell that the bounds cut in several is one multi-part geometry."""
    found = np.full(count, empty, object)
    several = np.bincount(owners, minlength=count)[owners] > 1
    found[owners[~several]] = parts[~several]
    if several.any():
        multi(parts[several], indices=owners[several], out=found)
    return found
