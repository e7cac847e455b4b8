"""Seeded layers of valid features, on a grid so that corners and sides often coincide."""

import geopandas
import numpy as np
import pandas
import shapely


def _polygon(rng, size):
    x, y = rng.integers(0, size, 2).tolist()
    width, height = rng.integers(1, 6, 2).tolist()
    box = shapely.box(x, y, x + width, y + height)
    match rng.integers(5):
        case 0:
            hull = shapely.MultiPoint(rng.integers(0, 6, (5, 2)) + np.array([x, y])).convex_hull
            return hull if hull.area else box
        case 1:
            return box.buffer(1, join_style="mitre") - box
        case 2:
            return box | shapely.box(x + width, y + height, x + width + 2, y + height + 1)
    return box


def _line(rng, size):
    """It is rectilinear, so that GEOS finds its overlaps and crossings without rounding."""
    x, y = rng.integers(0, size, 2).tolist()
    width, height = (rng.integers(1, 8, 2) * rng.choice([-1, 1], 2)).tolist()
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
    return shapely.LineString(corners[: rng.integers(2, 6)])


def _point(rng, size):
    return shapely.MultiPoint(rng.integers(0, size, (2, 2))).union(shapely.Point()).normalize()


def layer(seed, kind="polygon", count=6, size=10, column="own"):
    """Its features overlap each other. It has columns of many types, and one named `column`."""
    rng = np.random.default_rng(seed)
    make = {"polygon": _polygon, "line": _line, "point": _point}[kind]
    numbers = np.arange(count)
    columns = {
        "id": numbers + 10,
        "code": [f"{k:03}" for k in numbers],
        "share": numbers / 4,
        "is_wet": numbers % 2 == 0,
        "use": pandas.Categorical.from_codes(numbers % 3, ["farm", "wood", "town"]),
        "since": pandas.Timestamp("2020-01-01") + pandas.to_timedelta(numbers, "D"),
        "floors": pandas.array([k or None for k in numbers], "Int16"),
        column: numbers.astype(np.int32),
    }
    geometries = [make(rng, size) for _ in numbers]
    return geopandas.GeoDataFrame(columns, 100 - numbers, geometry=geometries, crs=27700)


def frame(geometries, crs=27700, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=crs)
