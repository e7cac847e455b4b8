"""Seeded inputs for buffers. A coarse grid makes ties, cusps and handles of no length common."""

import random

import curvemap as cm
from tests.support.distances import assert_buffer_within, assert_stroke_within

DISTANCES = 0.01, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 40


def _point(rng, is_coarse):
    if is_coarse:
        return rng.randint(0, 6), rng.randint(0, 6)
    return round(rng.uniform(0, 6), 3), round(rng.uniform(0, 6), 3)


def _link(rng, start, end, is_coarse):
    kind = rng.choice(["line", "line", "arc", "quadratic", "cubic", "cubic", "stalled", "rational"])
    inner = [_point(rng, is_coarse) for _ in range(rng.randint(1, 4) if kind == "rational" else 2)]
    if kind == "arc" and start != end:
        return cm.Arc.from_bulge(start, end, rng.choice([1, -1, 0.5, -0.25, 3, 1e-5]))
    if kind == "rational":
        weights = [rng.choice([0.5, 1, 3]) for _ in range(len(inner) + 2)]
        return cm.Bezier([start, *inner, end], weights=weights)
    inner = {"quadratic": inner[:1], "cubic": inner, "stalled": [start, inner[0]]}.get(kind, [])
    return cm.Bezier([start, *inner, end]) if inner else cm.Segment(start, end)


def _curve(rng, is_closed):
    is_coarse = rng.random() < 0.6
    points = [_point(rng, is_coarse) for _ in range(rng.randint(3, 6))]
    kind = rng.random()
    if kind < 0.1:
        return cm.Circle(points[0], rng.choice([0.5, 1, 2, 2.5]))
    if kind < 0.2:
        ends = {} if is_closed else {"start": 10, "end": rng.choice([90, 300])}
        return cm.Ellipse(points[0], 3, rng.choice([0.1, 1, 2]), angle=rng.choice([0, 30]), **ends)
    if kind < 0.25:
        return cm.Spline(points, degree=2, periodic=is_closed)
    if kind < 0.5:
        return cm.Polyline(points, closed=is_closed)
    points = points[:4]
    stops = points[1:] + points[:is_closed]
    return cm.Compound([_link(rng, *ends, is_coarse) for ends in zip(points, stops)])


def check_seed(seed):
    """Both sides of the guarantee, for a stroke or for a region that may come of a Boolean."""
    rng = random.Random(seed)
    distance, tolerance = rng.choice(DISTANCES), rng.choice([2e-3, 2e-2])
    arcs = rng.random() < 0.3
    if rng.random() < 0.35:
        curves = [_curve(rng, rng.random() < 0.2) for _ in range(rng.randint(1, 2))]
        return assert_stroke_within(curves, distance, tolerance, arcs=arcs)
    region = cm.Region.from_curves(_curve(rng, True))
    if rng.random() < 0.5:
        other = cm.Region.from_curves(_curve(rng, True))
        region = rng.choice([region.__or__, region.__sub__, region.__xor__])(other)
    return assert_buffer_within(region, rng.choice([1, -1]) * distance, tolerance, arcs=arcs)
