"""What results must satisfy, for the tests to share."""

import json
import math
from fractions import Fraction
from functools import cache

import numpy as np
import shapely

import curvemap as cm
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.model import Model
from tests.support import DATA
from tests.support.nearness import Surroundings
from tests.support.oracles import zeros_on_verticals
from tests.support.summaries import structure


def cases(name):
    lines = (DATA / "cases" / f"{name}.jsonl").read_text().splitlines()
    return {case["name"]: case for case in map(json.loads, lines)}


def curve_of(spec):
    ((kind, data),) = spec.items()
    if kind in ("implicit", "bezier"):
        return cm.Implicit(data) if kind == "implicit" else cm.Bezier(data)
    return {"segment": cm.Segment, "arc": cm.Arc, "circle": cm.Circle}[kind](*data)


def exactly(curves):
    """The arrangement with every decision left to the exact tier."""
    return cm.Arrangement(Model(Dcel.of(curves, fast=False)))


def exact_pairs(arrangement):
    """How many pairs the kernel handed over."""
    return arrangement._model.dcel.noding.exact_pairs


def assert_faithful(arrangement, tolerance=None, bounds=None):
    faces, edges, vertices = arrangement.to_shapely(tolerance, bounds)
    window = bounds or arrangement.window
    assert (len(faces), len(edges), len(vertices)) == tuple(
        map(len, (arrangement.faces, arrangement.edges, arrangement.vertices))
    )
    if bounds is None:
        for shapes, kind in ((faces, 3), (edges, 1), (vertices, 0)):
            assert (shapely.get_type_id(shapes) == kind).all()
            assert not shapely.is_empty(shapes).any()
    limit = tolerance or 1e-4 * math.dist(window[:2], window[2:])
    assert_near_curves(arrangement, edges, limit)
    faces, edges, vertices = (part[~shapely.is_empty(part)] for part in (faces, edges, vertices))
    # GEOS's own products underflow in a tiny window. A power of two scales it exactly.
    unit = 2.0 ** min(math.frexp(max(map(abs, window)))[1], 0)
    polygons, lines = (shapely.transform(part, lambda xy: xy / unit) for part in (faces, edges))
    assert shapely.is_valid(polygons).all(), set(shapely.is_valid_reason(polygons))
    assert shapely.coverage_is_valid(polygons)
    assert tuple(shapely.total_bounds(faces)) == tuple(window)
    assert math.isclose(shapely.area(faces).sum(), shapely.box(*window).area, rel_tol=1e-6)
    assert len({(p.x, p.y) for p in vertices}) == len(vertices)
    if len(edges):
        assert shapely.multilinestrings(shapely.get_parts(lines)).is_simple
    samples = shapely.points(points_on(arrangement, window))
    if len(samples):
        distances = shapely.STRtree([*edges, *vertices]).query_nearest(
            samples, return_distance=True
        )
        assert distances[1].max() <= limit


def assert_near_curves(arrangement, lines, limit, most=24):
    """Some nodes and some chords' midpoints of the exported edges are near their own curves."""
    parts, edge_of_part = shapely.get_parts(lines, return_index=True)
    nodes, part_of_node = shapely.get_coordinates(parts, return_index=True)
    chords = np.flatnonzero(part_of_node[1:] == part_of_node[:-1])
    longest = chords[np.argsort(np.hypot(*(nodes[chords + 1] - nodes[chords]).T))[-most // 3 :]]
    rng = np.random.default_rng(0)
    pairs = [(k, k) for k in rng.permutation(len(nodes))[: most // 3]]
    pairs += [(k, k + 1) for k in {*longest, *rng.permutation(chords)[:most]}]
    surroundings = cache(lambda index: Surroundings(arrangement.curves[index], limit))
    for first, second in sorted(pairs):
        point = [(Fraction(a) + Fraction(b)) / 2 for a, b in zip(nodes[first], nodes[second])]
        edge = arrangement.edges[int(edge_of_part[part_of_node[first]])]
        for index in edge.curves:
            assert point in surroundings(index), f"{edge} strays at {[*map(float, point)]}"


def points_on(arrangement, window):
    """Points of the curves inside the window, from their own parameters or equations."""
    found = []
    for curve in arrangement.curves[:50]:
        if isinstance(curve, cm.Implicit):
            found += zeros_on_verticals(curve.polynomial, window)
        elif curve._domain is not None:
            low, high = curve._domain
            high = 361 if curve._is_loop else (low or 0) + 3.1 if high is None else high
            low = high - (360 if curve._is_loop else 6.3) if low is None else low
            shares = np.linspace(0.0013, 0.9971, 23)
            found += [curve.point_at(float(low) + s * float(high - low)) for s in shares]
    found = np.array(found).reshape(-1, 2)
    return found[((found > window[:2]) & (found < window[2:])).all(axis=1)]


def assert_measured(arrangement):
    """True areas and lengths agree with those of a fine export, and parameters with points."""
    size = math.dist(arrangement.window[:2], arrangement.window[2:])
    tolerance = max(1e-5 * size, 1e-12 * max(map(abs, arrangement.window)))
    faces, edges, _ = arrangement.to_shapely(tolerance)
    for face, polygon in zip(arrangement.faces, faces):
        if face.bounded:
            assert abs(face.area - polygon.area) <= tolerance * polygon.length
    for edge, line in zip(arrangement.edges, edges):
        if edge.bounded:
            assert -tolerance <= edge.length - line.length <= 50 * tolerance
        for cover in edge.covers:
            curve = arrangement.curves[cover.curve]
            for vertex, t in ((edge.start, cover.start), (edge.end, cover.end)):
                if vertex and t is not None and math.isfinite(t):
                    low, high = curve._domain
                    t = min(
                        max(t, -math.inf if low is None else low),
                        math.inf if high is None else high,
                    )
                    assert math.dist(curve.point_at(t), (vertex.x, vertex.y)) <= tolerance


def assert_sound(curves):
    """The validator, both tiers against each other, and the export, whole and clipped."""
    arrangement = cm.arrange(curves)
    arrangement.validate()
    assert structure(arrangement) == structure(exactly(curves))
    assert_faithful(arrangement)
    assert_faithful(arrangement, bounds=(-1, -1, 1, 2))
    return arrangement


def arrays_of(arrangement):
    dcel = arrangement._model.dcel
    arrays = dcel.start, dcel.end, dcel.arc, dcel.face, dcel.coordinates
    return [array.tobytes() for array in (*arrays, dcel.noding.point_of)]
