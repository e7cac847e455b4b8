import math
import pickle
import random
import re
from fractions import Fraction

import pytest
import shapely

import curvemap as cm
from tests.support.buffer_cases import check_seed
from tests.support.distances import assert_buffer_within, assert_stroke_within

fill = cm.Region.from_curves


def polygon(*points):
    return fill(cm.Polyline(points, closed=True))


def box(xmin, ymin, xmax, ymax):
    return polygon((xmin, ymin), (xmax, ymin), (xmax, ymax), (xmin, ymax))


def disc(x, y, radius):
    return fill(cm.Circle((x, y), radius))


def commands(region):
    return "".join(re.findall("[LQCA]", region.to_path().data))


def link_count(region):
    return len(region.to_path().parts)


def turned(region):
    """By an angle whose sides have irrational lengths, and then are √2 times as long."""
    return region.transformed([1, -1, 1, 1, 0, 0])


def placed(region, angle, x=3.1, y=7.7):
    """Turned and moved in doubles, so that its ties hold only to the last place."""
    cosine, sine = math.cos(angle), math.sin(angle)

    def moved(outline):
        points = [(x + u * cosine - v * sine, y + u * sine + v * cosine) for u, v in outline.points]
        return cm.Polyline(points, closed=True, bulges=outline.bulges)

    return fill([moved(outline) for outline in region.outlines()])


PLATE = box(0, 0, 40, 30)
TRIANGLE = polygon((0, 0), (12, 0), (12, 5))
BLOB = fill(cm.Path("M0 0C3 1 4 2 0 3.5C-1 3 -1 1 0 0Z"))


@pytest.mark.parametrize("seed", range(150))
def test_both_sides_of_the_guarantee(seed):
    check_seed(seed)


@pytest.mark.parametrize("excess", [-0.03, 0.03])
def test_the_check_of_the_guarantee_can_fail(monkeypatch, excess):
    true = cm.Region.buffer
    monkeypatch.setattr(cm.Region, "buffer", lambda own, d, **more: true(own, d + excess, **more))
    with pytest.raises(AssertionError):
        assert_buffer_within(BLOB, 0.5, 0.01)


class TestExactness:
    def test_a_kerf_keeps_its_circles(self):
        grown = (PLATE - disc(9, 9, 2)).buffer(0.1)
        assert grown.area == pytest.approx(1214 + math.pi * (0.01 - 1.9**2), rel=1e-12)
        assert cm.Circle((9, 9), 1.9) in grown.outlines()

    def test_a_rational_offset_need_not_be_a_decimal(self):
        third = Fraction(1, 3)
        assert TRIANGLE.buffer(third).buffer(-third) == TRIANGLE
        assert TRIANGLE.buffer(-1) == polygon((5, 1), (11, 1), (11, 3.5))
        assert TRIANGLE.buffer(1, join="mitre", mitre_limit=9) == polygon(
            (-5, -1), (13, -1), (13, 6.5)
        )

    def test_a_corner_that_a_boolean_made_is_exact(self):
        cut = TRIANGLE & box(1, -1, 20, 20)
        drawn = polygon((1, 0), (12, 0), (12, 5), (1, "5/12"))
        assert cut.buffer(1) == drawn.buffer(1)

    def test_parts_of_circles_keep_their_centres(self):
        assert (disc(0, 0, 5) & disc(1, 0, 5)).buffer(-1) == disc(0, 0, 4) & disc(1, 0, 4)

    def test_lines_and_circles_that_are_given_as_equations(self):
        assert cm.Region.from_inequalities("x^2 + y^2 < 4").buffer(1) == disc(0, 0, 3)
        half = cm.Region.from_inequalities("x^2 + y^2 < 4 and y > 0")
        assert half.buffer(-0.5) == disc(0, 0, 1.5) & box(-2, 0.5, 2, 2)

    @pytest.mark.parametrize("distance", [0.5, -0.5])
    def test_smooth_joints_with_irrational_offsets_stay_clean(self, distance):
        slot = turned(
            fill(cm.Polyline([(0, 0), (4, 0), (4, 2), (0, 2)], closed=True, bulges=[0, 1, 0, 1]))
        )
        grown = slot.buffer(distance)
        (outline,) = grown.outlines()
        radius = math.sqrt(2) + distance
        assert len(outline.parts) == 4
        assert grown.area == pytest.approx(
            8 * math.sqrt(2) * radius + math.pi * radius**2, rel=1e-13
        )

    def test_a_joint_that_has_lost_digits_gets_no_tiny_arc(self):
        oval = fill(cm.Path("M0 -9C5 -9.001 9 -5 9 0C9.001 5 5 9 0 9C-9 9.001 -9 -9 0 -9Z"))
        assert set(commands(assert_buffer_within(oval, 0.5, 0.01))) == {"C"}

    def test_an_arc_of_a_vast_circle(self):
        # Its radius is rational, and the box cuts it at irrational points.
        dome = fill(
            cm.Polyline([(-5, -1), (5, -1), (5, 0), (-5, 0)], closed=True, bulges=[0, 0, 1e-12, 0])
        )
        grown = (dome & box(-1, -1, 2, 2)).buffer(1, tolerance=1e-9)
        assert grown.area == pytest.approx(11 + math.pi, abs=1e-9)

    def test_the_result_runs_as_its_source_did_and_keeps_its_layer(self):
        points = [(0, 0), (0, 5), (12, 0)]
        clockwise = fill(cm.Polyline(points, closed=True, properties={"layer": "cut"}))
        (outline,) = clockwise.buffer(-1).outlines()
        assert outline.points == ((1, 1), (1, 3.5), (7, 1))
        assert outline.properties == {"layer": "cut"}


class TestJoinsAndCaps:
    @pytest.mark.parametrize("seed", range(40))
    def test_they_are_shapelys(self, seed):
        rng = random.Random(seed)
        points = [(3 * k + rng.randint(0, 1), rng.randint(0, 12)) for k in range(5)]
        join, cap = rng.choice(["round", "mitre", "bevel"]), rng.choice(["round", "square", "flat"])
        limit = rng.choice([0.5, 1.5, 5])
        options = {"quad_segs": 300, "join_style": join, "mitre_limit": limit}
        if seed % 2:
            ours = cm.buffer(cm.Polyline(points), 0.25, join=join, cap=cap, mitre_limit=limit)
            theirs = shapely.LineString(points).buffer(0.25, cap_style=cap, **options)
        else:
            shape, distance = (
                shapely.Polygon([*points, (14, -3), (-1, -3)]),
                rng.choice([0.3, -0.3]),
            )
            ours = cm.Region.from_shapely(shape).buffer(distance, join=join, mitre_limit=limit)
            theirs = shape.buffer(distance, **options)
        assert (ours.to_shapely(1e-6) ^ theirs).area < 1e-4

    @pytest.mark.parametrize("cap, area", [("round", math.pi), ("square", 4), ("flat", 0)])
    def test_a_point(self, cap, area):
        assert cm.buffer(cm.Point(1, 2), 1, cap=cap).area == pytest.approx(area)

    @pytest.mark.parametrize("cap, ends", [("round", math.pi), ("square", 4), ("flat", 0)])
    def test_caps_on_curves(self, cap, ends):
        for curve in cm.Arc((5, 0), (3, 4), (0, 5)), cm.Bezier([(0, 0), (6, 0), (9, 3), (9, 9)]):
            length = sum(edge.length for edge in cm.arrange(curve).edges)
            stroke = cm.buffer(curve, 1, cap=cap, tolerance=1e-6)
            assert stroke.area == pytest.approx(2 * length + ends, abs=1e-4)

    def test_a_line_that_turns_straight_back(self):
        line = cm.Polyline([(3, 5), (5, 7), (3, 5)])
        assert cm.buffer(line, 1, join="bevel").area == pytest.approx(4 * 2**0.5 + math.pi / 2)

    @pytest.mark.parametrize("parts", [("M0 0H4", "M4 0V4"), ("M0 0H4V4H0Z", "M0 0H-4V-4H0Z")])
    def test_subpaths_that_touch_are_not_joined(self, parts):
        whole, apart = cm.Path("".join(parts)), list(map(cm.Path, parts))
        options = {"cap": "square", "join": "bevel"}
        assert cm.buffer(whole, 1, **options) == cm.buffer(apart, 1, **options)

    @pytest.mark.parametrize("distance", [0.3, -0.3])
    @pytest.mark.parametrize(
        "data",
        [
            "M0 0H4V4A4 4 0 0 0 0 0Z",
            "M0 0H4V4C4 2 2 0 0 0Z",
            "M0 0A2 2 0 0 1 -2 2H-4V-1H4V2H2A2 2 0 0 1 0 0Z",
        ],
    )
    def test_rounding_does_not_decide_the_mitre_at_a_cusp(self, data, distance):
        region = fill(cm.Path(data))
        area = region.to_shapely(1e-6).buffer(distance, join_style="mitre").area
        for angle in range(6):
            cosine, sine = math.cos(angle), math.sin(angle)
            own = region.transformed([cosine, -sine, sine, cosine, 0, 0])
            assert own.buffer(distance, join="mitre").area == pytest.approx(area, abs=0.01)

    def test_a_closed_curve_gives_a_band(self):
        assert cm.buffer(cm.Circle((0, 0), 2), 1) == disc(0, 0, 3) - disc(0, 0, 1)
        assert cm.buffer(cm.Circle((0, 0), 2), 2) == disc(0, 0, 4)


class TestHardInput:
    @pytest.mark.parametrize("arcs", [False, True])
    @pytest.mark.parametrize(
        "curve",
        [
            cm.Bezier([(0, 0), (30, 30), (0, 30), (30, 0)]),
            cm.Bezier([(0, 0), (40, 0), (-10, 0), (20, 0)]),
            cm.Bezier([(0, 0), (20, 40), (21, 0)]),
            cm.Parametric("9t^2", "9t^3", (-1, 0.7)),
            cm.Ellipse((0, 0), 20, 5, angle=30, start=0, end=300),
            cm.Bezier([(3 * k, 9 * (-1) ** k) for k in range(11)]),
        ],
    )
    def test_cusps_and_tight_turns(self, curve, arcs):
        stroke = assert_stroke_within(curve, 3, 0.01, arcs=arcs)
        assert len(stroke.components) == 1
        assert not stroke.holes
        assert "C" not in commands(stroke) if arcs else len(commands(stroke)) < 30

    @pytest.mark.parametrize("text", ["x^4 + y^4 <= 1", "y^2 <= x^3 - x^4"])
    def test_the_region_of_an_equation(self, text):
        grown = assert_buffer_within(cm.Region.from_inequalities(text), 0.1, 0.01)
        assert len(commands(grown)) < 20

    def test_the_stroke_of_an_equation_has_its_isolated_points(self):
        stroke = assert_stroke_within("(x^2 + y^2) * (x^2 + 4y^2 - 4) = 0", 0.1, 0.01)
        assert (len(stroke.components), len(stroke.holes)) == (2, 1)

    def test_shrinking_splits_and_vanishes(self):
        pair = disc(0, 0, 5) | disc(8, 0, 5)
        assert [len(pair.buffer(-d).components) for d in (2, 4, 5, 6)] == [1, 2, 0, 0]

    @pytest.mark.parametrize("tolerance", [None, 1e-10])
    def test_a_tie_leaves_no_sliver(self, tolerance):
        bar = cm.buffer(cm.Segment((0, 0), (7, 3)), 1, cap="flat")
        assert bar.buffer(-1, tolerance=tolerance).is_empty
        assert not (box(-9, -9, 19, 19) - bar).buffer(1, tolerance=tolerance).holes

    def test_a_tie_between_curves_leaves_no_specks(self):
        band = cm.buffer(cm.Bezier([(0, 0), (6, 0), (3, 9), (9, 9)]), 1, tolerance=1e-7)
        assert band.buffer(-1).is_empty

    def test_a_hole_that_is_all_but_closed_stays(self):
        assert cm.Circle((9, 9), 1e-6) in (PLATE - disc(9, 9, 1.000001)).buffer(1).outlines()

    def test_a_distance_far_above_the_size(self):
        grown = (polygon((-20, 0), (0, -20), (20, 0), (0, 20)) - BLOB).buffer(70, tolerance=1e-6)
        assert not grown.holes
        assert grown.area == pytest.approx(800 + 5600 * math.sqrt(2) + 4900 * math.pi, rel=1e-12)

    @pytest.mark.parametrize("distance", [300, -40])
    def test_a_rough_boundary_is_grown_in_stages(self, distance):
        rng = random.Random(0)
        spokes = [(100 + rng.uniform(0, 2), math.tau * k / 600) for k in range(600)]
        coast = polygon(*((r * math.cos(a), r * math.sin(a)) for r, a in spokes))
        assert len(assert_buffer_within(coast, distance, 0.05).arrangement.edges) < 20_000

    def test_a_fine_polygon_is_shrunk_past_its_centre(self):
        fine = cm.Region.from_shapely(shapely.Point(0, 0).buffer(1, quad_segs=200))
        vanished = fine.buffer(-2, tolerance=0.01)
        assert vanished.is_empty
        assert len(vanished.arrangement.edges) < 20_000
        assert_buffer_within(fine | box(0, -0.9, 5, 0.9), -0.85, 0.01)

    def test_a_dent_that_is_tighter_than_the_distance(self):
        bite = cm.Region.from_shapely(shapely.Point(20, 30).buffer(2, quad_segs=100))
        assert_buffer_within(PLATE - bite, 3, 0.01)

    @pytest.mark.parametrize("scale", [1e-200, 1e200])
    def test_any_scale(self, scale):
        grown = BLOB.transformed([scale, 0, 0, scale, 0, 0]).buffer(scale / 5)
        back = grown.transformed([1 / scale, 0, 0, 1 / scale, 0, 0])
        assert back.area == pytest.approx(BLOB.buffer(0.2).area, rel=1e-3)

    def test_an_unbounded_region_with_a_bounded_boundary(self):
        assert (~disc(0, 0, 2)).buffer(1) == ~disc(0, 0, 1)
        assert (~disc(0, 0, 2)).buffer(-1) == ~disc(0, 0, 3)
        assert (~disc(0, 0, 2)).buffer(3) == ~cm.Region.from_faces([])

    def test_nothing_changes_nothing(self):
        assert BLOB.buffer(0) == BLOB == BLOB.buffer(1e-300)
        assert cm.buffer(cm.Segment((0, 0), (1, 1)), 0).is_empty
        assert cm.buffer([], 1).is_empty
        assert cm.Region.from_faces([]).buffer(1).is_empty


class TestRoundedTies:
    ROUNDED = fill(
        cm.Polyline(
            [(2, 0), (8, 0), (10, 2), (10, 7), (8, 9), (2, 9), (0, 7), (0, 2)],
            closed=True,
            bulges=[0, math.tan(math.pi / 8)] * 4,
        )
    )

    @pytest.mark.parametrize("place", [(0.37,), (2.2,), (1.1, 5e5, 4.1e6)])
    @pytest.mark.parametrize(
        "region, distance",
        [
            (box(0, 0, 10, 9) - box(4, 3, 6, 10), 1),
            (box(0, 0, 6, 6) | box(6, 2, 9, 4), -1),
            (box(0, 0, 9, 4) | box(0, 4, 5, 5), 1),
        ],
    )
    def test_they_leave_no_crack_hair_or_tiny_side(self, region, distance, place):
        exact, rounded = region.buffer(distance), placed(region, *place).buffer(distance)
        assert link_count(rounded) == link_count(exact)
        assert rounded.area == pytest.approx(exact.area, rel=1e-9)

    @pytest.mark.parametrize("distance", [-2, -2 + 1e-15])
    def test_a_fillet_shrinks_to_a_plain_corner(self, distance):
        (outline,) = self.ROUNDED.buffer(distance).outlines()
        assert len(outline.points) == 4

    def test_a_closing_gives_its_corners_back(self):
        assert "L" not in commands(BLOB.buffer(0.5).buffer(-0.5))

    def test_a_curved_slit_closes(self):
        slit = (disc(0, 0, 6) - disc(0, 0, 4)) & box(-3, 0, 9, 9)
        region = box(-9, 0, 9, 9) - slit
        exact, rounded = region.buffer(1), region.buffer(1 - 2e-15)
        assert link_count(rounded) == link_count(exact)

    def test_the_other_outlines_stay_as_they_were(self):
        keyhole = (disc(30, 0, 5) - box(33, -1, 40, 1)) | disc(50, 0, 3)
        grown = (self.ROUNDED | keyhole).buffer(-2 + 1e-15)
        alone = keyhole.buffer(-2 + 1e-15)
        assert alone.outlines()[-1] in grown.outlines()
        assert link_count(grown) == link_count(alone) + 4
        assert grown.area == pytest.approx(30 + alone.area, rel=1e-13)


def test_a_far_place_costs_little_precision():
    far = [1, 0, 0, 1, 500_000, 4_100_000]
    gain = BLOB.transformed(far).buffer(5e-5).area - BLOB.area
    assert gain == pytest.approx(BLOB.buffer(5e-5).area - BLOB.area, rel=0.1)
    slivers = BLOB ^ BLOB.transformed([1, 0, 0, 1, 1e-5, 0])
    assert slivers.transformed(far).cleaned(1e-4).is_empty


def test_a_buffer_keeps_its_units_and_can_be_saved(tmp_path):
    drawing = cm.read(b'<svg width="9mm" viewBox="0 0 9 9"><path d="M1 1C5 0 7 9 1 7Z"/></svg>')
    for grown in fill(drawing).buffer(0.5), cm.buffer(drawing, 0.5):
        grown.save(tmp_path / "grown.json")
        assert grown.units == "mm"
        assert cm.load(tmp_path / "grown.json") == grown == pickle.loads(pickle.dumps(grown))


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: cm.Region.from_inequalities("y > x^2").buffer(1), "goes to infinity"),
        (lambda: cm.buffer([cm.Point(0, 0), cm.Ray((0, 0), (1, 1))], 1), "curve 1 goes to inf"),
        (lambda: PLATE.buffer(1, tolerance=1e-20), "cannot honour"),
        (lambda: PLATE.buffer(1e9, tolerance=1e-9), "cannot honour"),
        (lambda: PLATE.buffer(1, tolerance=0), "must be positive"),
        (lambda: PLATE.buffer(1e300), "beyond the range"),
        (lambda: PLATE.buffer(math.nan), "the distance"),
        (lambda: PLATE.buffer(1, join="miter"), "'mitre'"),
        (lambda: PLATE.buffer(1, mitre_limit=0), "mitre limit"),
        (lambda: cm.buffer(cm.Point(0, 0), 1, cap="butt"), "'flat'"),
        (lambda: cm.buffer(cm.Point(0, 0), -1), "must not be negative"),
        (lambda: cm.buffer(cm.Point(1, 1), 1e-15), "as thin as"),
        (lambda: PLATE.cleaned(-1), "must not be negative"),
    ],
)
def test_errors(call, words):
    with pytest.raises(cm.CurvemapError, match=words):
        call()


class TestCleaning:
    def test_it_says_what_went(self):
        pinhole, sliver = disc(5, 5, 0.001), polygon((50, 0), (90, 0), (90, 0.001))
        clean = pickle.loads(pickle.dumps(((PLATE - pinhole) | sliver).cleaned(0.01)))
        assert (clean, clean.filled, clean.dropped) == (PLATE, (pinhole,), (sliver,))
        assert PLATE.filled == PLATE.dropped == ()

    @pytest.mark.parametrize(
        "part",
        [
            box(0, 0, 9, 1),
            disc(0, 0, 0.5),
            disc(0, 0, 9) - disc(0, 0, 8),
            fill(cm.Ellipse((0, 0), 4, 0.5)),
        ],
    )
    def test_a_part_that_is_just_as_wide_stays(self, part):
        assert part.cleaned(1) == part
        assert part.cleaned(1.001).is_empty

    def test_a_thin_arm_of_a_wide_part_stays(self):
        pan = disc(0, 0, 0.6) | box(0, 0, 500, 0.001)
        assert pan.cleaned(1) == pan

    def test_a_pinhole_in_a_speck_leaves_nothing(self):
        speck = disc(0, 0, 0.1) - disc(0, 0, 0.05)
        clean = speck.cleaned(1)
        assert clean.is_empty
        assert (clean.filled, clean.dropped) == ((), (speck,))

    def test_what_is_unbounded_stays(self):
        strip = cm.Region.from_inequalities("0 < y < 0.1 or x^2 + (y - 5)^2 < 0.01")
        assert strip.cleaned(1) == cm.Region.from_inequalities("0 < y < 0.1")

    def test_a_width_of_zero_changes_nothing(self):
        assert disc(0, 0, 1e-9).cleaned(0) == disc(0, 0, 1e-9)
