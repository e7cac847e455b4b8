"""Exact offsets: their equations, their topology and their measures."""

import math
import pickle

import numpy as np
import pytest
import shapely

import curvemap as cm
from tests.support.checks import assert_faithful, assert_measured, assert_sound
from tests.support.summaries import areas, counts, structure

PARABOLA = cm.Parametric("t", "t^2")
UPRIGHT = (1, -1, 1, 1, 0, 0)
BOUNDED = {
    "swallowtail-cut-short": (cm.Parametric("t", "t^2", ("-1/5", 2)), 1),
    "one-branch-through-the-node": (cm.Parametric("t", "t^2", ("1/2", 2)), 1),
    "vanishing-swallowtail": (cm.Parametric("t", "t^2", (-1, 1)), "1/2"),
    "cusp": (cm.Parametric("t^2", "t^3", (-1, 1)), "1/4"),
    "folded": (cm.Parametric("t^2", "t^4", (-1, "1/2")), 1),
    "loop": (cm.Bezier([(0, 0), (3, 2), (-1, 2), (2, 0)]), "1/10"),
    "rational": (cm.Bezier([(2, 0), (2, 1), (0, 1)], weights=[1, 1, 2]), "3/4"),
    "rational-normal": (cm.Parametric("t^3 - 3t", "3t^2", (-2, 2)), "1/2"),
    "irrational-circle": (cm.Parametric("(1+2t-t^2)/(1+t^2)", "(t^2+2t-1)/(1+t^2)", (-2, 1)), 1),
    "slanted": (cm.Segment((0, 0), (1, 1)), 1),
    "vertical": (cm.Bezier([(0, 0), (0, 3), (0, 1)]), 2),
}


def sampled(curve, distance):
    """Both sides, by differences in doubles."""
    low, high = map(float, curve._domain)
    points = np.array([curve.point_at(t) for t in np.linspace(low, high, 3001)])
    steps = np.diff(points, axis=0)
    sizes = np.hypot(*steps.T)
    kept = sizes > 1e-12
    normals = steps[kept, ::-1] * (1, -1) / sizes[kept, None]
    middles = ((points[1:] + points[:-1]) / 2)[kept]
    return shapely.points(np.vstack([middles + s * distance * normals for s in (1, -1)]))


def farthest(points, shapes):
    return shapely.STRtree(shapes).query_nearest(points, return_distance=True)[1].max()


def test_offset_of_the_parabola():
    curve = cm.offset(PARABOLA, 1)
    left, node, right = cm.analyze(curve).critical_points
    assert [(p.kind, p.left, p.right) for p in (left, node, right)] == [
        ("singular", 0, 2),
        ("singular", 2, 2),
        ("singular", 2, 0),
    ]
    assert (node.exact_x, node.exact_y) == (0, 1.25)
    assert right.x == -left.x == pytest.approx(0.5 * (2 ** (2 / 3) - 1) ** 1.5, rel=1e-14)
    arrangement = assert_sound([curve])
    assert len(arrangement.faces) == 4
    assert_measured(arrangement)


def test_offset_of_the_quintic():
    curve = cm.offset(cm.Parametric("t^5 + t^2 - 3t", "t^3/4 - t^2 + 1"), 1)
    equation = curve.equation.polynomial
    assert (len(equation), equation.degrees()) == (158, (14, 18))
    arrangement = cm.arrange([curve])
    arrangement.validate()
    assert sum(not edge.bounded for edge in arrangement.edges) == 4
    assert {vertex.degree for vertex in arrangement.vertices} == {2, 4}


def test_isolated_points_of_the_equation_are_left_out():
    curve = cm.offset(PARABOLA, "1/4")
    assert [vertex.degree for vertex in cm.arrange([curve.equation]).vertices] == [0]
    assert len(cm.arrange([curve]).vertices) == 0


@pytest.mark.parametrize("name", BOUNDED)
def test_is_the_sampled_offset_and_no_more(name):
    base, distance = BOUNDED[name]
    curve = cm.offset(base, distance)
    arrangement = cm.arrange([curve])
    arrangement.validate()
    assert_faithful(arrangement)
    assert_measured(arrangement)
    _, edges, vertices = arrangement.to_shapely(1e-3)
    samples = sampled(base, float(curve._distance))
    assert farthest(samples, edges) < 2e-3
    drawn = shapely.points(shapely.get_coordinates([*edges, *vertices]))
    assert farthest(drawn, samples) < 2e-2
    assert all(vertex.degree for vertex in arrangement.vertices)


def test_trimmed_branches_leave_no_vertex():
    topology = cm.analyze(cm.offset(*BOUNDED["one-branch-through-the-node"]))
    assert (len(topology.ends), len(topology.arrangement.vertices)) == (4, 4)
    assert topology.ends[0].x == pytest.approx(0.5 - math.sqrt(0.5), rel=1e-14)


def test_closed_curves_close_at_the_infinite_parameter():
    ellipse = cm.Parametric("4t/(1 + t^2)", "(1 - t^2)/(1 + t^2)")
    curve = cm.offset(ellipse, "1/4")
    topology = cm.analyze(curve)
    assert [p.x for p in topology.critical_points] == [-2.25, -1.75, 1.75, 2.25]
    assert (topology.ends, topology.singular) == ((), ())
    arrangement = cm.arrange([curve])
    assert_faithful(arrangement)
    perimeter = sum(edge.length for edge in cm.arrange([ellipse]).edges)
    assert min(areas(arrangement)) == pytest.approx(2 * math.pi - perimeter / 4 + math.pi / 16)
    assert sum(edge.length for edge in arrangement.edges) == pytest.approx(2 * perimeter, rel=1e-9)


def test_circle_at_its_own_radius_gives_its_centre():
    curve = cm.offset(cm.Parametric("(1 - t^2)/(1 + t^2)", "2t/(1 + t^2)"), 1)
    points = cm.analyze(curve).critical_points
    assert [(p.x, p.kind) for p in points] == [(-2, "extreme"), (0, "singular"), (2, "extreme")]
    assert curve.equation.degree == 4


@pytest.mark.parametrize(("distance", "radii"), [(1, (3, 1)), (2, (4, 0)), (3, (5, 1))])
@pytest.mark.parametrize("matrix", [(1, 0, 0, 1, 0, 0), UPRIGHT, (2, 1, 0, -1, 5, 0)])
def test_a_rational_radius_gives_plain_circles(distance, radii, matrix):
    curve = cm.offset(cm.Circle((1, 2), 2), distance).transformed(matrix)
    circles = [cm.Circle((1, 2), radius).transformed(matrix) for radius in radii]
    alone = assert_sound([curve])
    assert not alone._model.dcel.catalogue.foreign
    for others in (circles, [curve.equation]):
        together = cm.arrange([curve, *others])
        assert counts(together) == counts(alone)
        assert all(len(edge.curves) == 2 for edge in together.edges)


@pytest.mark.parametrize(("distance", "inner"), [(5, [(0, 0)]), (10, [(-5, 0), (-3, -4)])])
def test_the_inner_side_of_an_arc_passes_through_its_centre(distance, inner):
    arrangement = cm.arrange(cm.offset(cm.Arc((3, 4), (4, 3), (5, 0)), distance))
    scale = 1 + distance // 5
    outer = [(3 * scale, 4 * scale), (5 * scale, 0)]
    assert [(vertex.x, vertex.y) for vertex in arrangement.vertices] == inner + outer
    assert len(arrangement.edges) == len(inner)


@pytest.mark.parametrize("bulge", [0.5, -1, 3, -40])
@pytest.mark.parametrize("share", [0.5, 2])
def test_arcs_of_irrational_radius(bulge, share):
    arc = cm.Arc.from_bulge((0, 0), (1, 1), bulge)
    centre = np.array(arc.centre, float)
    radius = math.hypot(*centre)
    distance = round(share * radius, 2)
    arrangement = cm.arrange(cm.offset(arc, distance))
    scales = 1 + distance / radius, 1 - distance / radius
    ends = sorted(tuple(centre + k * (end - centre)) for end in (0, 1) for k in scales)
    assert np.allclose([(end.x, end.y) for end in arrangement.loose_ends], ends, rtol=1e-12)
    length = 4 * math.atan(abs(bulge)) * radius * sum(map(abs, scales))
    assert sum(edge.length for edge in arrangement.edges) == pytest.approx(length, rel=1e-9)


def test_an_elliptical_arc_is_the_sampled_offset():
    arc = cm.Ellipse((1, 0), 2, 1, angle=90, start=-90, end=180)
    _, edges, _ = cm.arrange(cm.offset(arc, 0.75)).to_shapely(1e-3)
    samples = sampled(arc, 0.75)
    assert farthest(samples, edges) < 2e-3
    assert farthest(shapely.points(shapely.get_coordinates(edges)), samples) < 2e-2


@pytest.mark.parametrize("distance", [1, 2])
def test_a_whole_circle_of_irrational_radius(distance):
    curve = cm.offset(cm.Ellipse.from_axes((0, 0), (1, 1), (-1, 1)), distance)
    square = distance**2
    expected = cm.Implicit(f"(x^2 + y^2 - 2 - {square})^2 = 8 * {square}")
    assert curve.equation.polynomial == expected.polynomial
    ring = 4 * math.pi * math.sqrt(2) * distance
    assert cm.Region.from_curves(curve).area == pytest.approx(ring, rel=1e-12)


# The radii of curvature run from 1/2 to 4. Between those the inner side has four cusps, and two
# nodes unless the distance is between the half axes, at which it touches itself in the centre.
@pytest.mark.parametrize(
    ("distance", "singular", "faces"),
    [(0.5, 0, 3), (0.75, 6, 5), (1, 5, 4), (1.5, 4, 3), (2, 5, 4), (3, 6, 5), (5, 0, 3)],
)
def test_swallowtails_of_an_ellipse(distance, singular, faces):
    topology = cm.analyze(cm.offset(cm.Ellipse((0, 0), 2, 1), distance))
    topology.arrangement.validate()
    assert (len(topology.singular), len(topology.arrangement.faces)) == (singular, faces)
    assert topology.ends == ()
    steiner = 2 * math.pi + 9.688448220547675 * distance + math.pi * distance**2
    assert sum(areas(topology.arrangement)) == pytest.approx(steiner, rel=1e-8)


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_both_branches_count_where_an_ellipse_has_no_finite_parameter(angle):
    curve = cm.offset(cm.Ellipse((0, 0), 2, 1, angle=angle), 1)
    (centre,) = (point for point in cm.intersect(curve, "y = x").points if point.x == 0)
    assert centre.multiplicity == 2


@pytest.mark.parametrize("rise", [0, 4], ids=["rational", "irrational"])
@pytest.mark.parametrize("way", [1, -1])
def test_the_sides_of_a_slot_close(rise, way):
    across = (-rise / 4, 1)
    corners = [(0, 0), (4, rise), (4 + across[0], rise + 1), across]
    slot = cm.Polyline([(x, way * y) for x, y in corners], closed=True, bulges=[0, way] * 2)
    perimeter = 2 * math.hypot(4, rise) + math.pi * math.hypot(*across)
    curve = cm.offset(slot, 0.25)
    assert cm.Region.from_curves(curve).area == pytest.approx(perimeter / 2, rel=1e-12)
    assert sorted(face.winding for face in cm.arrange(curve).faces) == [0, 0, 1]


@pytest.mark.parametrize("suffix", ["json", "svg", "dxf", "wkt"])
def test_a_path_of_every_kind_is_saved_and_written(suffix, tmp_path):
    path = cm.Path("M0 0H3A1 1 0 0 1 3 2H0A2 1 0 0 1 0 0")
    curve = pickle.loads(pickle.dumps(cm.offset(path, 0.25).transformed((0, 1, 1, 0, 1, 0))))
    region, file = cm.Region.from_curves(curve), tmp_path / f"verge.{suffix}"
    assert region.area == pytest.approx((6 + math.pi + 9.688448220547675 / 2) / 2, rel=1e-12)
    if suffix == "json":
        region.save(file)
        assert cm.load(file) == region
    else:
        region.write(file)
        assert cm.Region.from_curves(cm.read(file)).area == pytest.approx(region.area, rel=1e-2)


def test_poles_give_asymptotes():
    curve = cm.offset(cm.Parametric("t", "1/t", (0, None)), "1/2")
    lines = cm.analyze(curve).asymptotes
    assert [(a.x, a.right_up, a.left_up) for a in lines] == [(-0.5, 1, 0), (0.5, 1, 0)]
    assert len(assert_sound([curve]).faces) == 3


def test_meets_other_curves_only_where_it_is():
    half = cm.offset(cm.Parametric("t", "t^2", (0, None)), 1)
    for line in ("y = 3", cm.Parametric("t^3", "3 + t/100")):
        assert len(cm.intersect(half, line).points) == 2
    touching = cm.intersect(half, cm.Circle((0, -2), 1)).points
    assert [(p.x, p.y) for p in touching] == [(0, -1)]
    assert counts(assert_sound([half, cm.Implicit("x = 1"), cm.Circle((0, 0), 2)]))["faces"] > 4


def test_trimmed_branches_add_no_multiplicity():
    one_branch = cm.offset(*BOUNDED["one-branch-through-the-node"])
    for curve, multiplicity in ((one_branch, 1), (cm.offset(PARABOLA, 1), 2)):
        (node,) = (p for p in cm.intersect(curve, "y = 5/4").points if p.x == 0)
        assert node.multiplicity == multiplicity


def test_parts_of_one_offset_overlap_and_join():
    parts = [cm.offset(cm.Parametric("t", "t^2", ends), 1) for ends in ((None, 0.25), (0, None))]
    whole = counts(cm.arrange([cm.offset(PARABOLA, 1)]))
    arrangement = assert_sound(parts)
    assert counts(arrangement) == whole
    assert sum(len(edge.curves) == 2 for edge in arrangement.edges) == 2
    assert counts(assert_sound([parts[0], parts[0].equation])) == whole


def test_spans_of_a_spline_join_smoothly():
    spline = cm.Spline([(0, 0), (1, 1), (3, 1), (4, 3)], degree=2)
    topology = cm.analyze(cm.offset(spline, "1/10"))
    assert (len(topology.ends), topology.critical_points) == (4, ())


def test_affine_images():
    curve = cm.offset(cm.Parametric("t", "t^2", (-2, 2)), 1)
    (area,) = areas(cm.arrange([curve]))
    image = curve.transformed((2, 1, 0, 3, 5, -1))
    assert areas(assert_sound([image])) == [pytest.approx(6 * area, rel=1e-8)]
    upright = cm.offset(cm.Segment((0, 0), (1, 1)), 1).transformed(UPRIGHT)
    ends = [(p.x, p.y) for p in cm.analyze(upright).ends]
    assert ends == [(x, y) for x in (-math.sqrt(2), math.sqrt(2)) for y in (0, 2)]
    higher = upright.transformed((1, 0, 0, 1, 0, 1))
    assert counts(assert_sound([upright, higher, cm.Implicit("(y - 3/2)(y - 5)")]))["faces"] == 3


def test_is_a_value():
    curve = cm.offset(PARABOLA, 0.5, name="verge").transformed(UPRIGHT)
    assert pickle.loads(pickle.dumps(curve)) == curve
    assert cm.Offset._from_definition(*curve._definition())._labelled("verge", None) == curve
    assert eval(repr(curve), {name: getattr(cm, name) for name in cm.__all__}) == curve
    assert len({curve, cm.offset(PARABOLA, "1/2"), cm.offset(PARABOLA, 0.5)}) == 2


@pytest.mark.parametrize("suffix", ["geojson", "svg", "dxf", "wkt"])
def test_exports(suffix, tmp_path):
    curve = cm.offset(cm.Parametric("t", "t^2", (-2, 2)), 1)
    assert cm.arrange([curve]).write(tmp_path / f"offset.{suffix}").faces >= 1
    assert len(cm.read(tmp_path / f"offset.{suffix}")) >= 1


def test_snapping_leaves_it_alone():
    curves = [cm.offset(cm.Polyline([(0, 0), (1, 1), (3, 2)]), 1), cm.Segment((0, 0), (1, 1))]
    assert structure(cm.arrange(curves, snap="1/1000")) == structure(cm.arrange(curves))


@pytest.mark.parametrize(
    ("curve", "distance", "cause"),
    [
        (PARABOLA, 0, "must be positive"),
        (PARABOLA, math.nan, "must be finite"),
        ("y = x^2", 1, "expected a parametric curve"),
        (cm.Implicit("y = x"), 1, "must be parametric"),
        (cm.Implicit("x^2 + y^2 = 3"), 1, "must be parametric"),
        (cm.offset(cm.Circle((0, 0), 2), 1), 1, "must be parametric"),
        (cm.Circle((0, 0), 0), 1, "no normal"),
        (cm.Bezier([(1, 1), (1, 1)]), 1, "no normal"),
    ],
)
def test_bad_input(curve, distance, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        cm.offset(curve, distance)
