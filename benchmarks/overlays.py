"""Two layers of parcels, from data frames to a data frame, against geopandas."""

import statistics

import numpy as np
import shapely

import curvemap as cm
from benchmarks.measuring import alone, show, timed

RUNS = 5
SIZES = 10_000, 100_000


def parcels(count, seed):
    """Quadrilaterals that tile, about 30 m wide, with corners in centimetres."""
    import geopandas  # here, so that the other groups need no extra

    columns = 100 if count <= 10_000 else 250
    grid = np.meshgrid(np.arange(columns + 1), np.arange(count // columns + 1))
    corners = np.stack(grid, -1) * 30.0 + (400_000 + 13 * seed, 300_000 + 13 * seed)
    corners = (corners + np.random.default_rng(seed).uniform(-9, 9, corners.shape)).round(2)
    rings = np.stack([corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]], 2)
    attributes = {"id": np.arange(count), "owner": [f"owner {k % 997}" for k in range(count)]}
    geometries = shapely.polygons(rings.reshape(-1, 4, 2))
    return geopandas.GeoDataFrame(attributes, geometry=geometries, crs=27700)


def ours(first, second, how):
    return cm.overlay(first, second, how=how).to_geopandas()


def theirs(first, second, how):
    return first.overlay(second, how=how, keep_geom_type=True)


def measured(route, count, how):
    layers = parcels(count, 0), parcels(count, 1)
    route(*(layer[:9] for layer in layers), how)  # so that neither pays for imports
    seconds, result = timed(route, *layers, how)
    # Rounding leaves geopandas specks wherever a parcel is wholly covered.
    return seconds, (result.area > 1e-6).sum(), result.area.sum()


def overlays(_):
    for how in "intersection", "union":
        # The sizes take turns, so that a change in the machine's load falls on both.
        rounds = [[alone(measured, ours, count, how) for count in SIZES] for _ in range(RUNS)]
        small, large = zip(*rounds)
        fewer, own = (statistics.median(run.value[0] for run in runs) for runs in (small, large))
        (_, rows, area), megabytes = large[0]
        other, other_rows, other_area = alone(measured, theirs, SIZES[1], how).value
        agrees = rows == other_rows and np.isclose(area, other_area, rtol=1e-9)
        figures = f"{own:.2f} s; geopandas {other:.2f} s; {rows} and {other_rows} rows"
        yield show(f"{how} of 100,000 parcels", figures, "no slower", own <= other and agrees)
        figures = f"{megabytes:.0f} MB; {fewer:.2f} s for 10,000: {own / fewer:.1f}x"
        is_met = megabytes <= 2000 and own <= 13 * fewer
        yield show("  its memory and growth", figures, "2 GB, 13x", is_met)
