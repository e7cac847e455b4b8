"""Gaps close, no point moves further than `snap`, and every weld and loose end is reported."""

import math
from fractions import Fraction

import numpy as np
import pytest
import shapely
from checks import areas
from files import dxf_text, face_areas, read, svg_text
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import curvemap as cm

GAPPED = [cm.Polyline([(0, 0), (4, 0), (4, 3)]), cm.Segment((4, 3), (0, 0.001))]
TARGETS = [
    cm.Segment((-3, 1), (3, 1)),
    cm.Circle((0, 0), 1),
    cm.Arc((1, 0), (0, 1), (-1, 0)),
    cm.Ellipse((0, 0), 2, 1),
    cm.Bezier([(-1, 0), (0, 2), (1, 0)]),
    cm.Implicit("y = 1 - x^4"),
]


def test_ends_within_the_distance_are_welded_and_reported():
    arrangement = cm.arrange(GAPPED, snap=0.001)
    assert (areas(arrangement), arrangement.loose_ends) == ([6], ())
    assert arrangement.welds == ((1, (0, 0.001), (0, 0), 0.001),)
    assert arrangement.snap == 0.001


@pytest.mark.parametrize("snap", [None, 0, 0.0007])
def test_otherwise_nothing_moves_and_the_gap_is_reported(snap):
    arrangement = cm.arrange(GAPPED, snap=snap)
    assert (list(arrangement.curves), arrangement.welds, areas(arrangement)) == (GAPPED, (), [])
    assert [(end.x, end.y, end.gap) for end in arrangement.loose_ends] == [
        (0, 0, approx(0.001)),
        (0, 0.001, approx(0.001)),
    ]


@pytest.mark.parametrize("miss", [0.001, -0.001])
@pytest.mark.parametrize("target", TARGETS, ids=repr)
def test_an_end_is_brought_onto_a_curve_that_stays(target, miss):
    arrangement = cm.arrange([target, cm.Segment((0.5, 5), (0, 1 + miss))], snap=0.002)
    assert arrangement.curves[0] == target
    assert [v.degree for v in arrangement.vertices if v.curves == (0, 1)] == [3]
    assert [weld.distance for weld in arrangement.welds] == approx([0.001])


@pytest.mark.parametrize("target", TARGETS, ids=repr)
def test_the_gap_to_a_curve(target):
    ends = cm.arrange([target, cm.Segment((0, 5), (0, 1.25))]).loose_ends
    assert [end.gap for end in ends if end.y == 1.25] == approx([0.25])


def test_a_segment_moves_rather_than_an_arc():
    arc = cm.Arc.from_centre((0, 0), 1, 10, 170)
    chord = cm.Segment((0.9848, 0.1736), (-0.9848, 0.1736), name="chord", properties={"a": 1})
    arrangement = cm.arrange([chord, arc], snap=0.001)
    assert arrangement.curves[1] == arc
    assert (arrangement.curves[0].name, arrangement.curves[0].properties) == ("chord", {"a": 1})
    assert len(areas(arrangement)) == 1


def test_the_default_is_a_millionth_of_the_diagonal_for_dxf_and_svg_only(tmp_path):
    dxf = "0 LINE 10 0 20 0 11 400 21 0 0 LINE 10 400 20 0 11 400 21 300 0 LINE 10 400 20 300 11 0"
    for text in (
        dxf_text(f"{dxf} 21 0.0004"),
        svg_text('<path fill="none" stroke="red" d="M0 0H400V300L0 .0004"/>'),
    ):
        drawing = read(tmp_path, text)
        assert cm.arrange(drawing).snap == 0.0005
        assert (face_areas(drawing), face_areas(drawing, snap=0)) == ([60000], [])
    assert face_areas(read(tmp_path, "LINESTRING (0 0, 400 0, 400 300, 0 0.0004)")) == []


def test_a_chain_of_near_ends_does_not_collapse():
    comb = [cm.Segment((Fraction(k * 9, 1000), 0), (k - 10, 50)) for k in range(20)]
    arrangement = cm.arrange(comb, snap=0.01)
    assert len(arrangement.welds) >= 10
    for before, after in zip(comb, arrangement.curves):
        assert drift(before, after) <= 0.01


def drift(before, after):
    """From sampled points of the new curve to a fine outline of the old, and the other way."""
    first, second = (outline(curve) for curve in (before, after))
    return max(
        shapely.distance(shapely.points(shapely.get_coordinates(a)), b).max()
        for a, b in ((first, second), (second, first))
    )


def outline(curve):
    if isinstance(curve, cm.Compound | cm.Polyline):
        return shapely.GeometryCollection([outline(part) for part in curve.parts])
    if isinstance(curve, cm.Point):
        return shapely.Point(curve.x, curve.y)
    count = 2 if isinstance(curve, cm.Segment) else 60
    return shapely.LineString([curve.point_at(t) for t in np.linspace(0, 1, count)])


NEAR_A_GRID = st.builds(
    lambda whole, part: whole + Fraction(part, 100), st.integers(0, 2), st.integers(-9, 9)
)
POINTS = st.tuples(NEAR_A_GRID, NEAR_A_GRID)
ENDS = st.lists(POINTS, min_size=2, max_size=2, unique=True)
CURVES = st.one_of(
    ENDS.map(lambda ends: cm.Segment(*ends)),
    st.builds(lambda ends, b: cm.Arc.from_bulge(*ends, b), ENDS, st.sampled_from([-1, 0.2, 0.5])),
    st.lists(POINTS, min_size=3, max_size=3).map(cm.Bezier),
    st.builds(cm.Polyline, st.lists(POINTS, min_size=3, max_size=4), closed=st.booleans()),
)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(CURVES, min_size=2, max_size=6))
def test_no_point_moves_further_than_snap(curves):
    arrangement = cm.arrange(curves, snap=0.1)
    arrangement.validate(geometry=False)
    moved = {weld.curve for weld in arrangement.welds}
    assert all(weld.distance <= 0.1 + 1e-15 for weld in arrangement.welds)
    for index, (before, after) in enumerate(zip(curves, arrangement.curves)):
        # The outlines are themselves up to 0.001 off their curves.
        assert drift(before, after) <= 0.102 if index in moved else before == after


def test_a_tangent_line_reaches_its_circle_without_a_sliver():
    line = cm.Segment((-5, 1.0000001), (0.0001, 1.0000001))
    arrangement = cm.arrange([cm.Circle((0, 0), 1), line], snap=1e-5)
    assert areas(arrangement) == approx([math.pi])
    assert [end.x for end in arrangement.loose_ends] == [-5]


def test_outlines_that_already_meet_gain_no_sliver():
    track = cm.Polyline([(0, -1), (5, -1), (5, 1), (0, 1)], closed=True, bulges=[0, 1, 0, 1])
    curves = [track, cm.Circle((5.000003, 0.000002), 1)]
    assert len(face_areas(curves, snap=1e-4)) <= len(face_areas(curves))


def test_a_spline_shorter_than_the_gap_makes_no_loop():
    stub = cm.Bezier([(0, 0), (0.001, 0.002), (0.002, 0.002), (0.003, 0)])
    arcs = [cm.Arc.from_bulge((-1, 0), (0, 0), 0.1), cm.Arc.from_bulge((0.003, 0), (1, 0), 0.1)]
    arrangement = cm.arrange([stub, *arcs], snap=0.01)
    assert (areas(arrangement), len(arrangement.components)) == ([], 1)


@pytest.mark.parametrize("snap", [-1, math.nan, "wide"])
def test_a_bad_distance(snap):
    with pytest.raises(cm.CurvemapError, match="snap"):
        cm.arrange(GAPPED, snap=snap)


def test_coordinates_that_doubles_cannot_hold():
    curves = [cm.Segment((0, 0), ("1e400", 0)), cm.Segment((0, 1), (0, 5))]
    assert [end.gap for end in cm.arrange(curves).loose_ends] == [1, 1, 4, math.inf]
    with pytest.raises(cm.CurvemapError, match=r"curve 0: .* set snap to 0"):
        cm.arrange(curves, snap=0.1)
