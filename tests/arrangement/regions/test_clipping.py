"""The parts of curves that a region holds."""

import math

import pytest
import shapely

import curvemap as cm
from tests.support.files import svg_text
from tests.support.outlines import check_clip, length_of

SQUARE = cm.Region.from_curves(cm.Path("M-1 -1H1V1H-1Z"))
DISC = cm.Region.from_curves(cm.Circle((0, 0), 5))


@pytest.mark.parametrize("seed", range(12))
def test_the_parts_are_as_long_as_the_edges_in_the_region(seed):
    check_clip(seed)


def test_what_is_all_inside_comes_back_as_it_is():
    curves = [
        cm.Polyline([(0, 0), ("1/3", 1), (1, 1), (1, 1), (0, 1)], name="along the top"),
        cm.Circle((0, 0), 1),
        cm.Point(1, 1),
        cm.Implicit("x^4 + y^4 = 1"),
        *SQUARE.arrangement.curves,
    ]
    assert all(part is curve for part, curve in zip(SQUARE.clip(curves), curves, strict=True))


def test_what_is_outside_or_only_touches_gives_nothing():
    assert DISC.clip([cm.Point(5, 0.1), cm.Line((5, 0), (5, 1)), cm.Circle((6, 0), 1), "1"]) == ()
    assert cm.Region.from_faces([]).clip(cm.Segment((0, 0), (1, 1))) == () == DISC.clip([])


def test_parts_keep_the_order_the_direction_and_the_label():
    labels = {"name": "zigzag", "properties": {"layer": "hatch"}}
    zigzag = cm.Polyline([("1/3", 0), (2, 0), (2, 0.5), (0, 0.5), (0, 3)], **labels)
    assert SQUARE.clip([zigzag, cm.Segment((3, 0), (-3, 0))]) == (
        cm.Polyline([("1/3", 0), (1, 0)], **labels),
        cm.Polyline([(1, 0.5), (0, 0.5), (0, 1)], **labels),
        cm.Segment((1, 0), (-1, 0)),
    )


def test_a_part_across_a_seam_is_one_curve():
    ring = cm.Polyline([(0, 0), (2, 0), (2, 2), (0, 2)], closed=True)
    assert SQUARE.clip(ring) == (cm.Polyline([(0, 1), (0, 0), (1, 0)]),)
    path = cm.Path("M0 0H2V2H0Z M0 0L-.5 0")
    assert [part.data for part in SQUARE.clip(path)] == ["M0 1L0 0L1 0", "M0 0L-0.5 0"]
    spline = cm.Spline([(0, -3), (3, 0), (0, 3), (-3, 0)], periodic=True)
    for side in "x > 0", "x < 0", "y > 0", "y < 0":
        half = cm.Region.from_inequalities(side)
        for curve in spline, cm.Circle((0, 0), 1), cm.Ellipse((0, 0), 2, 1):
            (part,) = half.clip(curve)
            assert type(part) is (cm.Arc if type(curve) is cm.Circle else type(curve))
            assert length_of(part) == pytest.approx(length_of(curve) / 2)


def test_whole_sides_across_a_seam_are_not_the_whole_ring():
    ring = cm.Polyline([(0, 0), (1, 0), (1, 1)], closed=True, bulges=[0, 1, 0])
    assert SQUARE.clip(ring) == (cm.Polyline([(1, 1), (0, 0), (1, 0)]),)


def test_a_point_outside_is_left_out_from_between_two_links():
    first, second = cm.Segment((0, 0), (1, 0)), cm.Segment((1, 0), (1, 1))
    assert SQUARE.clip(cm.Compound([first, cm.Point(5, 5), second])) == (first, second)


def test_parts_of_a_circle_go_anticlockwise_from_the_east():
    band = cm.Region.from_inequalities("-3 < x < 3")
    assert [arc.points[::2] for arc in band.clip(cm.Circle((0, 0), 5))] == [
        ((3, 4), (-3, 4)),
        ((-3, -4), (3, -4)),
    ]


def test_retraced_and_self_crossing_curves_keep_each_pass():
    there_and_back = cm.Polyline([(0, 0), (3, 0), (0.5, 0)])
    assert [part.points for part in SQUARE.clip(there_and_back)] == [
        ((0, 0), (1, 0)),
        ((1, 0), (0.5, 0)),
    ]
    (loop,) = DISC.clip(cm.Bezier([(-6, -6), (12, 6), (-12, 6), (6, -6)]))
    assert type(loop) is cm.Bezier and len(cm.arrange(loop).faces) == 2


def test_a_curve_that_comes_from_a_limit_point_and_turns_back():
    there_and_back = cm.Parametric("t/(1 + t^2)", "t/(1 + t^2)", (None, 1))
    (part,) = cm.Region.from_inequalities("x < 0").clip(there_and_back)
    assert part.parts == (cm.Segment((0, 0), (-0.5, -0.5)), cm.Segment((-0.5, -0.5), (0, 0)))


def test_unbounded_curves_in_an_unbounded_region():
    assert (~DISC).clip(cm.Line((0, 3), (1, 3))) == (
        cm.Ray((-4, 3), (-5, 3)),
        cm.Ray((4, 3), (5, 3)),
    )
    above = cm.Region.from_inequalities("y > 1")
    assert above.clip(cm.Parametric("t", "t^2")) == (
        cm.Parametric("t", "t^2", (None, -1)),
        cm.Parametric("t", "t^2", (1, None)),
    )
    with pytest.raises(cm.CurvemapError, match="goes to infinity"):
        above.clip("y = x^2")


def test_equations_and_geometries():
    assert DISC.clip("y = 3") == (cm.Segment((-4, 3), (4, 3)),)
    assert DISC.clip("(x^2 + y^2)(x - 9) = 0") == (cm.Point(0, 0),)
    assert SQUARE.clip(shapely.MultiPoint([(0, 0), (2, 0)])) == (cm.Point(0, 0),)
    hole = [(0, 0), (0, 0.5), (0.5, 0)]
    frame = shapely.Polygon([(-3, -3), (3, -3), (0, 9)], [hole])
    assert SQUARE.clip(frame) == (cm.Polyline(hole, closed=True),)


def test_each_side_of_an_offset_is_one_part():
    sides = cm.offset(cm.Path("M0 0H3A1 1 0 0 1 3 2H0A2 1 0 0 1 0 0"), 0.25)
    parts = cm.Region.from_inequalities("x > 1").clip(sides)
    assert sorted(map(length_of, parts)) == pytest.approx([4 + r * math.pi for r in (0.75, 1.25)])


def test_units_must_agree():
    def drawing(units):
        root = f'width="9{units}" height="9{units}" viewBox="0 0 9 9"'
        return cm.read(svg_text('<circle r="2"/>', root).encode())

    region = cm.Region.from_curves(drawing("mm"))
    assert len(region.clip(drawing("mm"))) == 1
    with pytest.raises(cm.CurvemapError, match="different units"):
        region.clip(drawing("in"))
