"""Curves straight from the coordinate arrays of shapely geometries, many at a time.

They are the curves that the geometries' `__geo_interface__` gives, which costs a tuple for each
point. Whatever is unusual, such as an empty part or a NaN, is left to that route.
"""

import sys
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ...arguments import is_loaded_instance
from ...curves.base import Curve
from ...curves.protocol import typed_as
from ...curves.unchecked import unchecked_compound, unchecked_polyline

_LINES = frozenset(("LineString", "LinearRing", "MultiLineString"))
_POLYGONS = frozenset(("Polygon", "MultiPolygon"))


def is_shapely(source: object) -> bool:
    return is_loaded_instance(source, "shapely", "Geometry")


def shapely_curves(sources: Sequence[Any]) -> dict[int, Curve]:
    """By `id`, the curves of those sources that are plain lines or polygons."""
    curves: dict[int, Curve] = {}
    shapely = sys.modules.get("shapely")
    if shapely is None:
        return curves
    geometries = [source for source in sources if isinstance(source, shapely.Geometry)]
    for kinds in _LINES, _POLYGONS:
        chosen = [g for g in geometries if type(g).__name__ in kinds and not g.is_empty]
        if chosen:
            curves.update(zip(map(id, chosen), _curves(shapely, chosen, kinds is _POLYGONS)))
    return curves


def _curves(shapely: Any, geometries: list[Any], are_polygons: bool) -> list[Curve]:
    """A curve for each geometry, or none at all."""
    paths = np.array(geometries, object)
    sizes = []  # of the groups at each level, from the outside in
    if any(type(geometry).__name__.startswith("Multi") for geometry in geometries):
        sizes.append(shapely.get_num_geometries(paths))
        paths = shapely.get_parts(paths)
    if are_polygons and (holes := shapely.get_num_interior_rings(paths)).any():
        if shapely.is_empty(paths).any():
            return []
        sizes.append(holes + 1)
        paths = shapely.get_rings(paths)
    coordinates = np.ascontiguousarray(shapely.get_coordinates(paths))
    counts = shapely.get_num_coordinates(paths).tolist()
    if not all(counts) or not np.isfinite(coordinates).all():
        return []
    curves: list[Curve] = []
    for start, end in pairwise(accumulate(counts, initial=0)):
        closed = end - start > 2 and coordinates[start].tolist() == coordinates[end - 1].tolist()
        curves.append(unchecked_polyline(coordinates[start : end - closed], closed))
    for level in reversed(sizes):
        curves = [
            curves[start] if end - start == 1 else unchecked_compound(curves[start:end])
            for start, end in pairwise(accumulate(level.tolist(), initial=0))
        ]
    return [typed_as(curve, "polygon" if are_polygons else "line") for curve in curves]


def frame_features(frame: Any) -> list[dict[str, Any]]:
    """A GeoDataFrame's features, whose geometries stay shapely's."""
    blank = frame.copy()
    blank[frame.geometry.name] = type(frame.geometry)([None] * len(frame), crs=frame.crs).array
    features = list(blank.iterfeatures(na="null"))
    for feature, geometry in zip(features, frame.geometry.array):
        feature["geometry"] = geometry or None
    return features
