"""Booleans with a snap."""

import math
import pickle
import random

import numpy as np
import pytest
import shapely

import curvemap as cm
from curvemap.arrangement.model import Model, Setting
from curvemap.arrangement.regions.edge_points import EdgePoints

fill = cm.Region.from_curves


def box(left, bottom, right, top):
    return fill(
        cm.Polyline([(left, bottom), (right, bottom), (right, top), (left, top)], closed=True)
    )


def counts(region):
    return len(region.components), len(region.holes)


def leaf(at):
    start, end = at(0, 0), at(3, 0.5)
    upper, lower = [start, at(1, 2), at(2, -1), end], [end, at(4, -3), at(-1, -3), start]
    return fill([cm.Bezier(upper), cm.Bezier(lower)])


def square(at, **options):
    return fill(cm.Polyline([at(0, 0), at(1, 0), at(1, 1), at(0, 1)], closed=True, **options))


SHAPES = {
    "square": square,
    "bulged": lambda at: square(at, bulges=[0.3, -0.2, 0, 1]),
    "ellipse": lambda at: fill(cm.Ellipse(at(0, 0), 2, 1, angle=30)),
    "cubics": leaf,
    "lens": lambda at: fill(cm.Circle(at(0, 0), 1)) & fill(cm.Circle(at(1, 0.2), 1)),
    "bitten": lambda at: square(at) - fill(cm.Circle(at(1, 0.9), 0.45)),
    "cusps": lambda at: fill([cm.Circle(at(0, 0), 1), cm.Circle(at(0.5, 0), 0.5)]),
    "equation": lambda at: fill("x^4 + y^2 = 1").transformed((1, 0, 0, 1, *at(0, 0))),
}


@pytest.mark.parametrize("noise", [1e-4, 1e-13])
@pytest.mark.parametrize("kind", SHAPES)
def test_a_noisy_copy_is_the_same_region(kind, noise):
    rng = random.Random(2)

    def at(x, y):
        return x + rng.uniform(-noise, noise), y + rng.uniform(-noise, noise)

    shape, copy, snap = SHAPES[kind](at), SHAPES[kind](at), 10 * noise
    assert shape != copy
    assert shape.symmetric_difference(copy, snap=snap).is_empty
    assert shape.intersection(copy, snap=snap) == shape
    sheet = box(-9, -9, 9, 9)
    assert shape.union(sheet - copy, snap=snap) == sheet


@pytest.mark.parametrize("gap", [1e-9, -1e-9, 1e-3, -1e-3])
@pytest.mark.parametrize(("bottom", "top"), [(0, 4), (1, 3), (-1, 5), (2, 6)])
def test_corners_and_sides_meet_either_way_round(gap, bottom, top):
    left, right = box(-1, 0, 0, 4), box(gap, bottom, 1, top)
    for a, b in (left, right), (right, left):
        assert counts(a.union(b, snap=1e-3)) == (1, 0)
        assert a.intersection(b, snap=1e-3).is_empty
        assert a.difference(b, snap=1e-3) == a


def test_only_the_crack_changes():
    left, right = box(0, 0, 1, 1), box(1.000000001, 0, 2, 1) | box(5, 0, 6, 1e-9)
    speck = box(-5, 0, -4, 1) - box(-4.5, 0.5, -4.499999999, 0.500000001)
    union = (left | speck).union(right, snap=1e-6)
    assert union == box(0, 0, 2, 1) | box(5, 0, 6, 1e-9) | speck
    assert pickle.loads(pickle.dumps(union)) == union


def test_a_speck_of_both_operands_is_no_difference():
    specked = box(0, 0, 1, 1) | box(2, 0, 3, 1e-9)
    moved = specked.transformed((1, 0, 0, 1, 0, 1e-8))
    assert specked.symmetric_difference(moved, snap=1e-6).is_empty
    assert specked.union(specked, snap=1e-6) == specked


def test_what_is_wider_than_the_snap_stays():
    left = box(0, 0, 1, 1)
    wedge = fill(cm.Polyline([(1, 0), (2, 0), (2, 1), (1.0011, 1)], closed=True))
    bow = fill(
        cm.Polyline([(1, 0), (2, 0), (2, 1), (1, 1)], closed=True, bulges=[0, 0, 0, -0.0022])
    )
    for right in box(1.0011, 0, 2, 1), wedge, bow:
        assert left.union(right, snap=1e-3) == left | right
    # All of this hole's rim is near both borders, but its middle is not.
    ring = box(-9, -9, 9, 9) - fill(cm.Circle((0, 0), 1.1))
    assert ring.union(ring.transformed((1, 0, 0, 1, 0.01, 0)), snap=1) == ring


def test_curves_of_other_kinds_and_nodes_are_one_border():
    k = 4 * (math.sqrt(2) - 1) / 3
    quarter = cm.Bezier([(1, 0), (1, k), (k, 1), (0, 1)])
    turns = [(1, 0, 0, 1), (0, -1, 1, 0), (-1, 0, 0, -1), (0, 1, -1, 0)]
    cubics = fill([quarter.transformed((*turn, 0, 0)) for turn in turns])  # off by 2.7e-4
    angles = np.arange(200) * math.tau / 200
    polygon = fill(cm.Polyline(np.c_[np.cos(angles), np.sin(angles)], closed=True))  # by 1.2e-4
    disc = fill(cm.Circle((0, 0), 1))
    for other in cubics, polygon:
        assert disc.symmetric_difference(other, snap=3e-4).is_empty
        assert disc.symmetric_difference(other, snap=1e-4).area == pytest.approx(
            (disc ^ other).area
        )


@pytest.mark.parametrize("seed", range(12))
def test_no_border_moves_further_than_the_snap(seed):
    rng = np.random.default_rng(seed)
    rings = [shapely.LinearRing(rng.random((9, 2))) for _ in range(2)]
    a, b = map(fill, rings)
    changed = (a.symmetric_difference(b, snap=0.1) ^ (a ^ b)).to_shapely()
    assert not changed.is_empty
    assert all(ring.buffer(0.1001, quad_segs=64).contains(changed.boundary) for ring in rings)


def test_probes_lie_on_their_edges():
    ellipse = cm.Ellipse((1, 2), 3, 1, angle=30)
    weighted = cm.Bezier([(0, 0), (1, 2), (3, 0)], weights=[1, 3, 2])
    for curve in ellipse, weighted, cm.Implicit("x^4 + y^4 = 1"):
        dcel = cm.arrange([curve, cm.Segment((0.5, -9), (0.5, 9))])._model.dcel
        edges = np.flatnonzero(~dcel.catalogue.straight[dcel.arc[: dcel.edge_count]])
        probes = EdgePoints(dcel, edges).probes(np.arange(len(edges)))
        for x, y in probes[:, 1:-1:5].reshape(-1, 2).tolist():
            assert cm.intersect(curve, cm.Circle((x, y), 1e-14)).points


def test_without_a_snap_they_are_the_operators():
    a, b = box(0, 0, 2, 2), box(1, 1, 3, 2.000000001)
    assert a.union(b) == a | b and a.intersection(b, snap=0) == a & b
    assert a.difference(b) == a - b and a.symmetric_difference(b) == a ^ b
    assert a.union(a - a, snap=1) == a


@pytest.mark.parametrize(
    ("snap", "cause"),
    [
        (-1, "0 or more"),
        (math.nan, "finite"),
        (True, "a number"),
        (5, "wider than both"),
        (1e-17, "too fine"),
        (1e200, "past"),
    ],
)
def test_a_bad_snap_is_refused(snap, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        box(0, 0, 1, 1).union(box(1, 0, 2, 1), snap=snap)


def test_the_other_must_be_a_region():
    with pytest.raises(TypeError, match="expected a region"):
        box(0, 0, 1, 1).union(cm.Circle((0, 0), 1))


def test_two_spellings_of_one_crs_agree():
    pyproj = pytest.importorskip("pyproj")
    crs = pyproj.CRS("+proj=tmerc +lon_0=7.1 +ellps=GRS80")
    dcel, chosen = box(0, 0, 1, 1)._set
    texts = crs.to_wkt(), crs.to_wkt(pretty=True), "EPSG:27700"
    a, b, c = (cm.Region(Model(dcel, Setting(crs=text)), chosen) for text in texts)
    assert (a | b).crs == a.crs != b.crs
    assert a.arrangement.overlay(b.arrangement).crs == a.crs
    with pytest.raises(cm.CurvemapError, match="different CRSs"):
        a.arrangement.overlay(c.arrangement)
    with pytest.raises(cm.CurvemapError, match="different CRSs"):
        a.union(c)


@pytest.mark.parametrize("left", [1 + 1e-9, 1, 1 - 1e-9, 0.5])
@pytest.mark.parametrize(("bottom", "top"), [(1e-9, 1 + 1e-9), (-1e-9, 1 + 1e-9), (1e-9, 1 - 1e-9)])
def test_a_side_takes_up_the_step_between_two_boxes(left, bottom, top):
    (outline,) = box(0, 0, 1, 1).union(box(left, bottom, 2, top), snap=1e-6).outlines()
    corners = [(0, 0), (1, 0), (2, bottom), (2, top), (1, 1), (0, 1)]
    assert outline == cm.Polyline(corners, closed=True)


def test_a_rung_leaves_no_node():
    (outline,) = box(0, 0, 1, 1).union(box(1.000000001, 0.5, 2, 1.5), snap=1e-6).outlines()
    assert len(outline.points) == 8


def test_a_step_stays_if_a_side_would_tilt_or_sweep_over_a_part():
    left = box(0, 0, 1, 1)
    assert left.union(box(1, 0.001, 2, 1), snap=0.01) == left | box(1, 0.001, 2, 1)
    right = box(1, 8e-7, 2, 1) | box(1.2, 6e-7, 1.3, 7e-7)
    assert left.union(right, snap=1e-6) == left | right
