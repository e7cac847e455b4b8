"""Linework as shapely geometries."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..algebra.intervals import Ints
from ..arrangement.linework.sheet import Sheet

GeometryArray = NDArray[np.object_]


class Geometries(NamedTuple):
    """Three arrays, index for index with a map's faces, edges and vertices."""

    faces: GeometryArray
    edges: GeometryArray
    vertices: GeometryArray


def face_geometries(sheet: Sheet) -> GeometryArray:
    rings, polygon_faces = sheet.polygons
    polygons = np.zeros(0, object)
    if len(polygon_faces):
        closed = shapely.linearrings(rings.points, indices=rings.part)
        polygons = shapely.polygons(closed, indices=rings.owner)
    count = sheet.content.face_count
    return _gathered(polygons, polygon_faces, count, shapely.Polygon(), shapely.multipolygons)


def edge_geometries(sheet: Sheet) -> GeometryArray:
    lines, strings = sheet.lines, np.zeros(0, object)
    if len(lines.owner):
        strings = shapely.linestrings(lines.points, indices=lines.part)
    count = sheet.scene.planar.edge_count
    return _gathered(strings, lines.owner, count, shapely.LineString(), shapely.multilinestrings)


def vertex_geometries(sheet: Sheet) -> GeometryArray:
    points: GeometryArray = shapely.points(sheet.vertices)
    points[np.isnan(sheet.vertices[:, 0])] = shapely.Point()
    return points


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
