"""Both sides of a buffer's guarantee, against distances that GEOS measures to fine polylines."""

import numpy as np
import shapely

import curvemap as cm

FINENESS = 1 / 50  # of the tolerance, for each flattening


def _distances(points, geometry):
    """By a tree of single segments, since GEOS otherwise tries them all."""
    parts = shapely.get_parts(geometry)
    lines = parts[shapely.get_type_id(parts) != shapely.GeometryType.POINT]
    coordinates, owners = shapely.get_coordinates(lines, return_index=True)
    pairs = np.stack([coordinates[:-1], coordinates[1:]], axis=1)[owners[:-1] == owners[1:]]
    dots = parts[shapely.get_type_id(parts) == shapely.GeometryType.POINT]
    tree = shapely.STRtree(np.append(shapely.linestrings(pairs), dots))
    return tree.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1]


def _assert_guarantee(result, signed_distance, seeds, distance, tolerance):
    """All boundary is in the band of doubt, and points to each side of that are placed rightly."""
    doubt = tolerance * (1 + 2 * FINENESS)
    polygons = result.to_shapely(tolerance=FINENESS * tolerance)
    assert polygons.is_valid
    rim = shapely.get_coordinates(
        shapely.segmentize(polygons, max(abs(distance), np.ptp(seeds) / 50))
    )
    rng = np.random.default_rng(0)
    if len(rim):
        assert np.abs(signed_distance(rim) - distance).max() <= doubt
    reaches = (
        rng.choice([0.3, 0.9, 1.0, 1.2], 400) * abs(distance) + rng.uniform(-3, 3, 400) * doubt
    )
    spokes = reaches * np.exp(1j * rng.uniform(0, 2 * np.pi, 400))
    probes = rng.choice(seeds, 400) + np.c_[spokes.real, spokes.imag]
    excess = signed_distance(probes) - distance
    inside = shapely.contains_xy(polygons, *probes.T)
    assert inside[excess < -doubt].all()
    assert not inside[excess > doubt].any()


def assert_buffer_within(region, distance, tolerance, **options):
    result = region.buffer(distance, tolerance=tolerance, **options)
    polygons = region.to_shapely(tolerance=FINENESS * tolerance)
    shapely.prepare(polygons)

    def signed_distance(points):
        signs = np.where(shapely.contains_xy(polygons, *points.T), -1, 1)
        return signs * _distances(points, polygons.boundary)

    if not polygons.is_empty:
        seeds = shapely.get_coordinates(polygons)
        _assert_guarantee(result, signed_distance, seeds, distance, tolerance)
    return result


def assert_stroke_within(curves, distance, tolerance, **options):
    result = cm.buffer(curves, distance, tolerance=tolerance, **options)
    _, edges, vertices = cm.arrange(curves).to_shapely(FINENESS * tolerance)
    lines = shapely.GeometryCollection([*edges, *vertices])
    seeds = shapely.get_coordinates(lines)
    _assert_guarantee(result, lambda points: _distances(points, lines), seeds, distance, tolerance)
    return result
