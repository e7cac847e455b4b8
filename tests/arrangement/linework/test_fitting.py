"""Fitted cubics are few, smooth, and within their tolerance of curves whose points are known."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

import curvemap as cm
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.linework.conics import Axes, Elliptic, Net
from curvemap.arrangement.linework.fitting.cubics import (
    cubics_along,
    cubics_of_arc,
    cubics_of_nets,
    cubics_of_span,
    net_of,
)
from curvemap.arrangement.linework.fitting.guides import guide
from curvemap.arrangement.linework.fitting.search import flattened
from curvemap.curves.protocol import spans_of

TURN = np.linspace(0, math.tau, 4001)
COS, SIN = np.cos(TURN), np.sin(TURN)


def points_of(net, count=60):
    times, degree = np.linspace(0, 1, count)[:, None], len(net.points) - 1
    shares = np.hstack(
        [math.comb(degree, k) * times**k * (1 - times) ** (degree - k) for k in range(degree + 1)]
    ) * (net.weights or 1)
    return shares @ np.array(net.points) / shares.sum(axis=1, keepdims=True)


def sampled(cubics, count=60):
    return np.vstack([points_of(net_of(cubic), count) for cubic in cubics])


def hausdorff(first, second):
    def furthest(points, line):
        tree = shapely.STRtree(shapely.linestrings(np.stack([line[:-1], line[1:]], axis=1)))
        return tree.query_nearest(shapely.points(points), return_distance=True)[1].max()

    return max(furthest(first, second), furthest(second, first))


def outer_ring(curve):
    dcel = Dcel.of([curve])
    cycles, by_face = dcel.boundaries
    return dcel, cycles[by_face[0][-1]]


def corner_count(cubics):
    """Of a closed chain, which must be exactly end to end."""
    count = 0
    for before, after in pairwise([*cubics, cubics[0]]):
        assert before[6:] == after[:2]
        count += abs(net_of(before).headings[1] - net_of(after).headings[0]) > 1e-6
    return count


def off_squircle(points):
    """The distance from x^4 + y^4 = 1, to the first order."""
    x, y = points.T
    return (np.abs(x**4 + y**4 - 1) / np.hypot(4 * x**3, 4 * y**3)).max()


@pytest.mark.parametrize("tolerance, most", [(1e-2, 4), (1e-4, 12), (1e-7, 40)])
def test_few_smooth_cubics_use_most_of_their_tolerance(tolerance, most):
    cubics = cubics_along(*outer_ring(cm.Implicit("x^4 + y^4 = 1")), tolerance)
    assert len(cubics) <= most
    assert corner_count(cubics) == 0
    assert cubics[0][:2] in [(-1, 0), (1, 0)]
    assert tolerance / 4 < off_squircle(sampled(cubics)) < tolerance


@pytest.mark.parametrize(
    "equation, xs, ys, corners",
    [
        ("(x^2 + y^2 - 1)^3 + 27*x^2*y^2 = 0", COS**3, SIN**3, 4),
        ("(x^2 + y^2)^2 = x^2 - y^2", COS / (1 + SIN**2), SIN * COS / (1 + SIN**2), 2),
        ("(x^2 + y^2 - x)^2 = x^2 + y^2", (1 + COS) * COS, (1 + COS) * SIN, 1),
        ("x^2 + 10000*y^2 = 1", COS, SIN / 100, 0),
    ],
    ids=["cusps", "node", "inward cusp", "needle"],
)
def test_only_singular_points_are_corners(equation, xs, ys, corners):
    cubics = cubics_along(*outer_ring(cm.Implicit(equation)), 1e-3)
    assert len(cubics) <= 12
    assert corner_count(cubics) == corners
    assert hausdorff(sampled(cubics), np.column_stack([xs, ys])) < 1e-3


def test_an_offset_keeps_its_distance():
    base = Net([(0, 0), (1, 2), (3, 2), (4, 0)], None)
    dcel = Dcel.of([cm.offset(cm.Bezier(base.points), 0.3)])
    line = shapely.linestrings(points_of(base, 2000))
    for edge in range(dcel.edge_count):
        cubics = cubics_along(dcel, [2 * edge + 1], 1e-4)
        assert cubics[0][:2] == tuple(dcel.coordinates[dcel.end[edge]])
        distances = shapely.distance(shapely.points(sampled(cubics, 20)), line)
        assert distances == approx(0.3, abs=1e-4)


def test_a_chain_may_mix_kinds():
    dcel = Dcel.of(
        [cm.Polyline([(0, 0), (8, 0), (8, 4), (0, 4)], closed=True, bulges=[0, 1, 0, 0])]
    )
    cycles, by_face = dcel.boundaries
    cubics = cubics_along(dcel, cycles[by_face[1][0]], 1e-3)
    arc = np.column_stack([8 + 2 * SIN, 2 - 2 * COS])[:2001]
    assert corner_count(cubics) == 2
    assert hausdorff(sampled(cubics), np.vstack([(0, 0), arc, (0, 4), (0, 0)])) < 1e-3


@pytest.mark.parametrize("slack", [1e-3, 1e-8])
def test_a_guide_stays_within_its_slack(slack):
    nets = guide(*Dcel.of([cm.Implicit("x^4 + y^4 = 1")]).exact_edge(0), slack)
    assert len(nets) < 150
    assert slack / 10 < off_squircle(np.vstack(list(map(points_of, nets)))) < slack


def test_a_polyline_stays_within_its_slack():
    inner = flattened(np.array([1, 1 + 1j, 1j]), np.array([1, math.sqrt(0.5), 1]), 1e-6)
    assert np.abs(inner) == approx(1, abs=1e-15)
    assert 1e-7 < 1 - np.abs(inner[1:] + inner[:-1]).min() / 2 < 1e-6


@pytest.mark.parametrize("seed", range(6))
def test_seeded_rational_beziers(seed):
    rng = random.Random(seed)
    points = [(rng.uniform(0, 1), rng.uniform(0, 1)) for _ in range(rng.randint(3, 9))]
    net = Net(points, [rng.uniform(0.3, 3) for _ in points])
    cubics = cubics_of_nets([net], 1e-3)
    assert (cubics[0][:2], cubics[-1][6:]) == (points[0], points[-1])
    assert len(cubics) <= 10
    assert hausdorff(sampled(cubics), points_of(net, 1000)) < 1e-3


def test_a_curve_that_doubles_back_is_followed_back():
    """Its chord would be as near to it, but not in Fréchet distance."""
    net = Net([(0, 0), (4, 0), (-6, 1e-6), (6, 0), (1, 0)], None)
    lengths = [
        np.abs(np.diff(points[:, 0])).sum()
        for points in (points_of(net, 2000), sampled(cubics_of_nets([net], 1e-3), 300))
    ]
    assert lengths[0] > 3
    assert lengths[1] == approx(lengths[0], abs=0.02)


@pytest.mark.parametrize("scale, shift", [(1e-200, 0), (1e200, 0), (1, 1e9)])
def test_any_scale_and_place(scale, shift):
    net = Net([(shift + scale * x, scale * y) for x, y in [(1, 0), (1, 1), (0, 1)]], [1, 1, 2])
    points = (sampled(cubics_of_nets([net], 1e-5 * scale)) - (shift, 0)) / scale
    assert np.hypot(*points.T) == approx(1, abs=1e-5)


def test_a_span_keeps_its_direction():
    (span,) = spans_of(cm.Parametric("(1-t^2)/(1+t^2)", "2*t/(1+t^2)", (-3, 3)))
    cubics = cubics_of_span(span, 1e-5)
    assert (cubics[0][:2], cubics[-1][6:]) == ((-0.8, -0.6), (-0.8, 0.6))
    assert np.hypot(*sampled(cubics).T) == approx(1, abs=1e-5)


@pytest.mark.parametrize("tolerance, count", [(1, 2), (2.73e-4, 2), (2.72e-4, 3), (1e-9, 17)])
@pytest.mark.parametrize("way", [1, -1])
def test_the_bound_for_an_arc_is_sharp(tolerance, count, way):
    """A quarter of the unit circle is off by 2.7253e-4."""
    arc = Elliptic(Axes((0, 0), (1, 0), 1), (1, 0), (-1, 0), way * math.pi)
    points = sampled(cubics := cubics_of_arc(arc, tolerance))
    assert len(cubics) == count
    assert np.hypot(*points.T) == approx(1, abs=tolerance)
    assert (way * points[:, 1]).min() == 0


def test_an_arc_of_a_tilted_ellipse():
    points = np.outer(COS, (3, 4))[:2501] + np.outer(SIN, (-0.8, 0.6))[:2501]
    arc = Elliptic(Axes((0, 0), (3, 4), 0.2), (3, 4), tuple(points[-1]), TURN[2500])
    assert hausdorff(sampled(cubics_of_arc(arc, 1e-3), 200), points) < 1e-3


def test_a_point_is_one_cubic():
    assert cubics_of_nets([Net([(1, 2)] * 6, None)], 1e-3) == [(1, 2) * 4]


def test_what_cannot_be_fitted_is_refused():
    with pytest.raises(cm.ExportError, match="doubles cannot keep"):
        cubics_along(*outer_ring(cm.Implicit("x^4 + y^4 = 1")), 1e-15)
    with pytest.raises(cm.ExportError, match="pole"):
        cubics_of_span(*spans_of(cm.Parametric("t", "1/(3*t - 1)", (0, 1))), 1e-3)
