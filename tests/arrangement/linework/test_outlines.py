"""Outlines and edges as true curves."""

import math
import pickle
from fractions import Fraction

import pytest
import shapely

import curvemap as cm
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.linework.outlines.courses import (
    CORNER,
    DRAWN,
    HIDDEN,
    backwards,
    rings_of,
)
from tests.support.checks import exactly
from tests.support.outlines import (
    assert_refills,
    check_edges,
    check_outlines,
    leaves,
    length_of,
)

CONTROLS = [(0, 0), (4, 0), (5, 3), (2, 5), (-1, 3)]
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


def fill(*curves, rule="nonzero"):
    return cm.Region.from_curves([cm.Path(c) if type(c) is str else c for c in curves], rule=rule)


def box(left, bottom, right, top, **labels):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return fill(cm.Polyline(corners, closed=True, **labels))


def winding(outline):
    return sum(face.winding for face in cm.arrange(outline).faces)


@pytest.mark.parametrize("seed", range(30))
def test_outlines_close_and_refill_alike_by_either_tier(seed):
    check_outlines(seed)


@pytest.mark.parametrize("seed", range(12))
def test_an_edge_curve_has_its_ends_and_its_length(seed):
    check_edges(seed)


@pytest.mark.parametrize("fast", [True, False])
def test_courses_follow_spans_and_know_their_joints(fast):
    path = cm.Path("M0 0H2V1H0Z M1 0H3V1H1Z")
    dcel = Dcel.of([path], fast=fast)
    (ring,) = rings_of(dcel, dcel.bounded_faces)
    assert [(own.span, own.whole, own.joint, own.start) for own in ring.courses] == [
        (0, True, DRAWN, (0, 0)),
        (4, False, HIDDEN, (2, 0)),
        (5, True, DRAWN, (3, 0)),
        (6, False, DRAWN, (3, 1)),
        (2, True, HIDDEN, (2, 1)),
        (3, True, DRAWN, (0, 1)),
    ]
    assert backwards(backwards(ring.courses)) == ring.courses


def test_a_cut_bezier_has_its_parameters_and_its_net():
    dcel = Dcel.of([cm.Path("M2 0Q1 2 0 0Z"), cm.Segment((1, -1), (1, 2))])
    rings = rings_of(dcel, dcel.bounded_faces.cumsum() - 1)
    (left,) = (own for own in rings[0].courses if own.net)
    assert (left.times, left.net, left.joint) == ((0.5, 1), [(1, 1), (0.5, 1), (0, 0)], CORNER)


@pytest.mark.parametrize(
    "curve",
    [
        cm.Circle(("1/3", 0), "1/7", name="hole"),
        cm.Ellipse.from_axes((0, 0), (3, 1), (1, -2), properties={"layer": "cut"}),
        cm.Polyline([(2, 0), (0, 0), (0, "7/3"), (4, 4), (4, 4), (4, 0)], closed=True, name="a"),
        cm.Polyline([(0, 0), (0, 0), (4, 0), (4, 4), (0, 0), (0, 0)]),
        cm.Polyline([(1, 0), (-1, 0)], closed=True, bulges=[1, 1]),
        cm.Compound([cm.Arc((0, 0), (1, 2), (3, 0)), cm.Bezier([(3, 0), (1, -4), (0, 0)])]),
        cm.Compound([cm.Spline(CONTROLS[::-1], periodic=True)], name="spline"),
    ],
    ids=repr,
)
@pytest.mark.parametrize("arrange", [cm.arrange, exactly])
def test_an_outline_that_nothing_shown_crosses_is_the_curve_itself(curve, arrange):
    faces = arrange([curve, cm.Line((0.3, 0), (0.4, 1))]).faces
    (outline,) = cm.Region.from_faces(face for face in faces if face.bounded).outlines()
    assert outline is curve


def test_rings_of_polygons_and_subpaths_keep_their_start_and_direction():
    hole = [(1, 2), (2, 2), (2, 1)]
    polygon = cm.Region.from_shapely(shapely.Polygon(SQUARE[::-1], [hole]))
    path = fill("M0 4H4V0H0Z M1 2H2V1Z", rule="evenodd")
    rings = cm.Polyline(SQUARE[::-1], closed=True), cm.Polyline(hole, closed=True)
    assert polygon.outlines() == path.outlines() == rings


def test_an_overlapped_outline_survives_whole():
    plate = cm.Polyline([(0, 0), (1, 0), *SQUARE[1:]], closed=True)
    inner = cm.Polyline([(0, 0), (3, 0), (3, 4), (0, 4)], closed=True)
    assert fill(inner, plate).outlines() == (plate,)


def test_separate_lines_keep_their_nodes():
    corners = [(0, 0), (0, 4), (4, 4), (4, 0), (1, 0)]
    lines = map(cm.Segment, corners, corners[1:] + corners[:1])
    assert fill(*lines).outlines() == (cm.Polyline(corners, closed=True),)


def test_a_point_between_two_links_is_no_part_of_their_outline():
    (outline,) = fill("M0 0H1V1 M5 5h0 M1 1H0V0").outlines()
    assert outline.points == ((0, 0), (1, 0), (1, 1), (0, 1))


def test_hidden_corners_go_and_the_users_nodes_stay():
    grid = cm.Region.union_all(box(x, y, x + 1, y + 1) for x in range(4) for y in range(4))
    assert grid.outlines() == (cm.Polyline(SQUARE, closed=True),)
    (outline,) = (fill("M0 0H1H4V4H0Z") - box(3, 3, 5, 5)).outlines()
    assert outline.points == ((0, 0), (1, 0), (4, 0), (4, 3), (3, 3), (3, 4), (0, 4))


def test_a_circle_or_an_ellipse_that_is_made_of_pieces_is_whole():
    assert fill("M1 0A1 1 0 0 1 -1 0Z M-1 0A1 1 0 0 1 1 0Z").outlines() == (cm.Circle((0, 0), 1),)
    arcs = [cm.Arc.from_centre((1, 2), 3, a, a + 120) for a in (0, 120, 240)]
    assert fill(*arcs).outlines() == (cm.Circle((1, 2), 3),)
    (oval,) = fill("M2 0A2 1 0 0 1 -2 0Z M-2 0A2 1 0 0 1 2 0Z").outlines()
    assert type(oval) is cm.Ellipse and fill(oval) == fill(cm.Ellipse((0, 0), 2, 1))


def test_arcs_of_one_circle_become_one():
    (outline,) = fill("M0 0H5A5 5 0 0 1 0 5Z M0 0V5A5 5 0 0 1 -5 0Z").outlines()
    assert outline == cm.Polyline([(5, 0), (-5, 0)], closed=True, bulges=[1, 0])


def test_a_shell_runs_the_way_that_most_of_it_ran_and_a_cut_hole_against_it():
    plate = cm.Polyline([(0, 0), (0, 9), (9, 9), (9, 0)], closed=True)
    kept = cm.Polyline([(6, 6), (6, 7), (7, 7)], closed=True)
    region = (fill(plate) | box(8, 1, 10, 2)) - box(1, 1, 3, 3) - box(2, 2, 4, 4) - fill(kept)
    shell, cut, untouched = assert_refills(region)
    assert (winding(shell), winding(cut), untouched) == (-1, 1, kept)
    (shell,) = (fill(plate) | box(8, 1, 40, 2)).outlines()
    assert winding(shell) == 1


def test_a_cut_outline_is_labelled_as_most_of_it_was():
    plate = box(0, 0, 9, 9, name="plate", properties={"layer": "cut"})
    notch = fill(cm.Circle((0, 4), 1, name="notch"))
    for region in plate - notch, notch | plate:
        (outline,) = region.outlines()
        assert (outline.name, dict(outline.properties)) == ("plate", {"layer": "cut"})
    assert (plate & notch).outlines()[0].name == "notch"


def test_the_users_nodes_stay_exact_beside_rounded_ends():
    region = box(0, 0, "1/3", 1) - box(0.3, 0.4, 1, 0.5)
    points = region.outlines()[0].points
    assert points[1:3] == ((Fraction(1, 3), 0), (Fraction(repr(1 / 3)), Fraction(2, 5)))


def test_an_arc_between_rational_points_keeps_its_circle():
    quarter = fill(cm.Circle((0, 0), 5)) & box(0, 0, 9, 9)
    assert fill(*quarter.outlines()) == quarter


@pytest.mark.parametrize(
    "spline",
    [
        cm.Spline(CONTROLS, periodic=True),
        cm.Spline(CONTROLS[::-1], degree=2, periodic=True, knots=[3, 4, 4.5, 7, 8, 10]),
        cm.Spline([*CONTROLS, (0, 0)], weights=[1, 2, 1, 1, 3, 2]),
        cm.Spline([*CONTROLS, (0, 0)], degree=1),
    ],
    ids=repr,
)
@pytest.mark.parametrize("knife", [(-9, 3.1, 9, 9), (-9, -9, 9, 1), (3.5, -9, 9, 9)])
def test_a_cut_spline_is_one_spline_even_across_its_seam(spline, knife):
    for region in fill(spline) - box(*knife), fill(spline) & box(*knife):
        (outline,) = assert_refills(region)
        assert sorted(leaves(outline)) == ["Segment", "Spline"]
        assert pickle.loads(pickle.dumps(outline)) == outline


def test_a_spline_that_returns_to_its_start_at_an_inner_knot():
    spline = cm.Spline([(0, 0), (4, 0), (4, 4), (0, 0), (-3, 1), (-3, -1), (0, 0)], degree=1)
    assert len(assert_refills(fill(spline) - box(3, 1, 5, 2))) == 2


def test_a_straight_span_in_line_with_a_side_leaves_the_rest_of_its_spline():
    spline = cm.Spline([(0, 4), (-3, 2), (0, 0), (2, 0), (2, 4), (0, 4)], degree=1)
    for side in 1, -1:
        assert_refills((fill(spline) | box(1, 0, 5, 1)).transformed([side, 0, 0, 1, 0, 0]))


def test_a_spline_that_is_turned_round_keeps_its_shape():
    spline = cm.Spline(CONTROLS, periodic=True, knots=[0, 1, 3, 4, 7, 9], weights=[1, 2, 1, 3, 1])
    assert_refills(box(-9, -9, 9, 9) - fill(spline))


@pytest.mark.parametrize(
    ("curve", "kind"),
    [
        (cm.Ellipse((0, 0), 3, 2, angle=30), "Ellipse"),
        (cm.Ellipse((0, 0), 3, 1e-9, angle=30), "Ellipse"),
        (cm.Path("M0 -2C4 -2 4 2 0 2Z"), "Bezier"),
        (cm.Bezier([(0, 0), (9, -5), (9, 5), (0, 0)], weights=[1, 2, 3, 1]), "Bezier"),
        (cm.Parametric("4 - 4t^2", "t^3 - t", (-1, 1)), "Parametric"),
    ],
    ids=repr,
)
def test_a_cut_curve_keeps_its_kind(curve, kind):
    (outline,) = assert_refills(fill(curve) & box(1, -9, 9, 9), slack=1e-14)
    assert sorted(leaves(outline)) == sorted([kind, "Segment"])


@pytest.mark.parametrize("gap", [1e-3, 1e-9, 1e-15, 1e-30])
@pytest.mark.parametrize("curve", [cm.Circle((1, 1), 5), cm.Ellipse((1, 1), 5, 2, angle=10)])
def test_an_arc_that_all_but_closes_stays_in_place(curve, gap):
    ends = [(3, 1), (9, 2), (9, 2 + Fraction(gap))]
    assert_refills(fill(curve) - fill(cm.Polyline(ends, closed=True)), slack=1e-13)


def test_what_rounds_to_nothing_is_dropped():
    near = 1 + Fraction(1, 10**30)
    for far in near, 3:
        speck = box(0, 0, near, far) & box(1, 1, 2, 2)
        assert not speck.is_empty and speck.outlines() == ()
    (outline,) = (box(0, 0, near, 1) - fill("M0 2L2 0V2Z")).outlines()
    assert len(outline.points) == 4


@pytest.mark.parametrize(
    ("inequalities", "kinds"),
    [
        ("x^2 + y^2 < 2", ["Circle"]),
        ("x^2 + x*y + y^2 < 1", ["Ellipse"]),
        ("x^2 + 3y^2 < 1 and y > x", ["Ellipse", "Segment"]),
        ("x^2 + y^2 < 3 and y > 1", ["Arc", "Segment"]),
        ("x^2 < 2 and y^2 < 3", ["Segment"] * 4),
        ("y^2 < 2x^2 and 0 < x < 1", ["Segment"] * 3),
    ],
)
def test_lines_and_conics_that_are_equations_come_back_as_such(inequalities, kinds):
    (outline,) = assert_refills(cm.Region.from_inequalities(inequalities), slack=1e-14)
    assert sorted(leaves(outline)) == kinds


def test_other_equations_become_few_cubics():
    region = cm.Region.from_inequalities("x^4 + y^4 < 1")
    (coarse,), (fine,) = region.outlines(), region.outlines(tolerance=1e-6)
    assert fill(fine).area == pytest.approx(region.area, abs=8e-6)  # its perimeter is under 8
    assert set(leaves(fine)) == {"Bezier"} and len(coarse.parts) < len(fine.parts) < 50
    assert winding(coarse) == 1


def test_a_parameter_at_infinity_is_no_node():
    disc = fill(cm.Parametric("(1 - t^2)/(1 + t^2)", "2t/(1 + t^2)"))
    assert disc.outlines() == (cm.Circle((0, 0), 1),)
    assert sorted(leaves((disc - box(0.5, -2, 2, 2)).outlines()[0])) == ["Arc", "Segment"]


def test_a_face_has_outlines_without_the_edges_that_hang_into_it():
    plate, hole = cm.Polyline(SQUARE, closed=True), cm.Circle((2, 2), 1)
    faces = cm.arrange([plate, hole, cm.Segment((0, 2), (1, 2)), cm.Ray((4, 1), (5, 1))]).faces
    assert [face.outlines() for face in faces] == [(plate,), (plate, hole), (hole,)]


def test_only_a_bounded_boundary_has_outlines():
    circle = cm.Circle((0, 0), 1)
    assert (~fill(circle)).outlines() == (circle,) and fill().outlines() == ()
    halves = cm.arrange([circle, "y = 0"]).faces
    for unbounded in cm.Region.from_inequalities("y > x"), halves[0]:
        with pytest.raises(cm.CurvemapError, match="goes to infinity"):
            unbounded.outlines()
    assert [len(face.outlines()) for face in halves if face.bounded] == [1, 1]


def test_numbers_that_doubles_cannot_hold_are_refused():
    with pytest.raises(cm.CurvemapError, match="must be positive"):
        fill().outlines(tolerance=0)
    with pytest.raises(cm.ExportError, match="tolerance"):
        cm.Region.from_inequalities("x^4 + y^4 < 1").outlines(tolerance=1e-18)
    with pytest.raises(cm.ExportError, match="range of doubles"):
        (fill(cm.Circle((0, 0), "1e400")) & cm.Region.from_inequalities("y > x")).outlines()


def test_an_edge_runs_from_its_start_with_its_curves_label():
    found = cm.arrange([cm.Segment((3, 1), (0, 0), name="a"), cm.Segment((1, -1), (1, 2))])
    assert found.edges[0].curve == cm.Segment((0, 0), (1, 1 / 3), name="a")
    half = cm.arrange(cm.Circle((0, 0), 2)).edges[1].curve
    assert half.points == ((-2, 0), (0, 2), (2, 0)) and length_of(half) == pytest.approx(
        2 * math.pi
    )


def test_unbounded_edges():
    left, right = (edge.curve for edge in cm.arrange(["y = 2x", cm.Point(1, 2)]).edges)
    assert type(left) is type(right) is cm.Ray and left.points[0] == right.points[0] == (1, 2)
    assert cm.intersect(left, right).points[0].x == 1 and left.points[1][0] < 1
    assert cm.arrange(cm.Line((0, 0), (1, 3))).edges[0].curve == cm.Line((0, 0), (1, 3))
    hyperbola = cm.arrange([cm.Parametric("t", "1/t"), cm.Point(1, 1)])
    assert hyperbola.edges[-1].curve == cm.Parametric("t", "1/t", (1, None))
    with pytest.raises(cm.CurvemapError, match="goes to infinity"):
        _ = cm.arrange("y = x^2").edges[0].curve
