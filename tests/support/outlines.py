"""What must hold of any outlines, edge curves and clipped parts, checked on seeded maps."""

import math
import random

import pytest

import curvemap as cm
from curvemap.arrangement.linework.outlines.outliner import outlines_of
from curvemap.curves.protocol import ends_of, links_of
from tests.support.checks import exactly
from tests.support.generators import KINDS, degenerate, nearly_degenerate, points

DRAWN = tuple(kind for kind in KINDS if kind not in ("implicit", "ray", "line", "parametric"))
FITTING = 1e-6


def curves_of(seed, kinds=tuple(KINDS)):
    return (nearly_degenerate if seed % 3 == 2 else degenerate)(seed, kinds)


def some_faces(arrangement, seed):
    rng = random.Random(seed)
    faces = [face for face in arrangement.faces if rng.random() < 0.7 and face.bounded]
    return cm.Region.from_faces(faces)


def leaves(curve):
    return [type(link).__name__ for link in links_of(curve)]


def assert_end_to_end(curve, closed):
    ends = [own for link in links_of(curve) if (own := ends_of(link))]
    for k in range(not closed, len(ends)):
        assert ends[k - 1][-1] == ends[k][0]


def assert_refills(region, slack=1e-10):
    """`slack` is a distance. Returns the outlines."""
    outlines = region.outlines(tolerance=max(slack, FITTING) if slack > 1e-9 else None)
    for outline in outlines:
        assert type(outline) in (cm.Circle, cm.Ellipse, cm.Polyline, cm.Compound)
        assert_end_to_end(outline, True)
    area = pytest.approx(region.area, rel=1e-8, abs=slack * (region.perimeter + 1))
    assert cm.Region.from_curves(outlines).area == area
    outliner = region._model.outliner
    opposed = [
        cm.Compound(outliner.links(outline, FITTING if slack > 1e-9 else None))
        for outline in outlines_of(*region._set, opposed=True)
    ]
    assert cm.Region.from_curves(opposed, rule="nonzero").area == area
    return outlines


def check_outlines(seed):
    is_drawn = seed % 2 == 0
    curves = curves_of(seed, DRAWN if is_drawn else tuple(KINDS))
    slack = 1e-10 if is_drawn else FITTING
    outlines = assert_refills(some_faces(cm.arrange(curves), seed), slack)
    if is_drawn:
        others = assert_refills(some_faces(exactly(curves), seed), slack)
        assert list(map(leaves, outlines)) == list(map(leaves, others))
        for ours, theirs in zip(outlines, others):
            for link, other in zip(links_of(ours), links_of(theirs)):
                assert ends_of(link) == ends_of(other)


def drawn_length(arrangement, edges, curve=0):
    """Each pass counts."""
    return math.fsum(edge.length for edge in edges for cover in edge.covers if cover.curve == curve)


def length_of(curve):
    arrangement = cm.arrange(curve)
    return drawn_length(arrangement, arrangement.edges)


def check_edges(seed):
    curves = curves_of(seed)
    arrangement = exactly(curves) if seed % 5 == 0 else cm.arrange(curves)
    for edge in arrangement.edges:
        if not edge.bounded:
            try:
                assert type(edge.curve) in (cm.Ray, cm.Line, cm.Parametric)
            except cm.CurvemapError as error:
                assert "infinity" in str(error)
            continue
        curve = edge.curve
        assert_end_to_end(curve, False)
        links = links_of(curve)
        if edge.length > 1e-12:
            ends = ends_of(links[0])[0], ends_of(links[-1])[-1]
            assert [tuple(map(float, end)) for end in ends] == [
                (vertex.x, vertex.y) for vertex in (edge.start, edge.end)
            ]
        is_fitted = any(type(curves[k]) in (cm.Implicit, cm.Parametric) for k in edge.curves)
        assert length_of(curve) == pytest.approx(
            edge.length, rel=1e-2 if is_fitted else 1e-8, abs=1e-10
        )


def check_clip(seed):
    rng = random.Random(seed)
    borders = [cm.Polyline(points(rng, 4), closed=True), cm.Circle((0, 0), rng.randint(1, 2))]
    region = cm.Region.from_curves(rng.sample(borders, rng.randint(1, 2)))
    curves = curves_of(seed)
    is_outside = seed % 4 == 0
    if is_outside:
        curves = curves_of(seed, DRAWN)
        region = ~region
    for curve in [*curves, cm.Compound(curves_of(seed, DRAWN))]:
        both = cm.arrange([curve, *region.arrangement.curves])
        inside = {face for face in both.faces if face.interior_point in region}
        edges = [edge for edge in both.edges if inside.intersection(edge.faces)]
        parts = region.clip(curve, tolerance=FITTING)
        for part in parts:
            if part is not curve:
                assert_end_to_end(part, False)
        is_fitted = type(curve) in (cm.Implicit, cm.Parametric)
        assert sum(map(length_of, parts)) == pytest.approx(
            drawn_length(both, edges), rel=1e-4 if is_fitted else 1e-8, abs=1e-10
        )
