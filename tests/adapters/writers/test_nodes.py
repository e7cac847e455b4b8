"""SVG and DXF files of maps have the user's own nodes, and few cubics for what they lack."""

import re
from collections import Counter
from xml.etree import ElementTree

import ezdxf
import pytest
from pytest import approx

import curvemap as cm
from tests.support.files import face_areas

LOOP = cm.Spline([(0, 0), (4, 0), (5, 3), (1, 4), (-1, 2)], periodic=True)
SQUARE = cm.Polyline([(1, 1), (-1, 1), (-1, -1), (1, -1)], closed=True)


def fill(*curves):
    curves = [cm.Path(curve) if isinstance(curve, str) else curve for curve in curves]
    return cm.Region.from_curves(curves, rule="nonzero")


@pytest.fixture
def paths(tmp_path):
    def written(shape, **options):
        shape.write(tmp_path / "a.svg", **options)
        return [path.get("d") for path in ElementTree.parse(tmp_path / "a.svg").findall(".//*[@d]")]

    return written


@pytest.fixture
def entities(tmp_path):
    def written(shape, **options):
        shape.write(tmp_path / "a.dxf", **options)
        return list(ezdxf.readfile(tmp_path / "a.dxf").modelspace())

    return written


def letters(*paths):
    return "".join(re.findall("[LQCA]", "".join(paths)))


@pytest.mark.parametrize(
    "data, expected",
    [
        ("M0 0C3 1 4 2 0 3.5Z", "M0 0C3 -1 4 -2 0 -3.5Z"),
        ("M0 0C3 1 -3 3 0 0Z", "M0 0C3 -1 -3 -3 0 0Z"),
        ("M3 3V0H1H0V3Z", "M3 -3L3 0L1 0L0 0L0 -3Z"),
        ("M0 4Q-3 2 0 0H1A2 2 0 0 1 1 4Z", "M0 -4Q-3 -2 0 0L1 0A2 2 0 0 0 1 -4Z"),
        ("M3 4A5 5 0 1 1 4 3Z", "M3 -4A5 5 0 1 0 4 -3Z"),
        ("M0 0H2V1H0Z M1 0H3V1H1Z", "M0 0L3 0L3 -1L0 -1Z"),
        ("M0 0L1 1L0 2L-1 1Z M1 1L2 2L1 3L0 2Z", "M0 0L2 -2L1 -3L-1 -1Z"),
        ("M1 0V1H0V0Z M1 0H2V1H1Z", "M0 -1L0 0L2 0L2 -1Z"),
        ("M0 0H1H2V2H0Z M1 0L1.5 1H0.5Z", "M0 0L1 0L2 0L2 -2L0 -2Z"),
    ],
)
def test_svg_has_the_nodes_start_and_direction_that_were_drawn(paths, data, expected):
    assert paths(fill(data)) == [expected]


def test_sides_that_are_nearly_in_line_keep_their_corner(paths):
    region = fill("M0 0L1 1L0 2L-1 1Z M1 1L2 2.0000000001L1 3L0 2Z")
    assert letters(*paths(region)) == "LLLL"


def test_a_cut_hole_runs_against_its_shell_and_an_uncut_one_as_drawn(entities):
    holes = fill("M1 1H2V2H1Z") | fill("M4 4H6V6H4Z") | fill("M5 5H7V7H5Z")
    for shell, way in (("M0 0H9V9H0Z", 1), ("M0 0V9H9V0Z", -1)):
        rings = [ring.get_points("xy") for ring in entities(fill(shell) - holes)]
        ways = [-1 if ezdxf.math.has_clockwise_orientation(ring) else 1 for ring in rings]
        assert ways == [way, 1, -way]


def test_a_cubic_cut_by_a_hidden_curve_is_one_cubic(paths, entities):
    region = fill("M0 0C4 0 4 4 0 4Z") & fill("M-1 0.625H9V9H-1Z") | fill("M0 1H1V2H0Z")
    assert letters(*paths(region)).count("C") == 1
    (spline,) = (entity for entity in entities(region) if entity.dxftype() == "SPLINE")
    expected = [(2.25, 0.625), (3.75, 1.75), (3, 4), (0, 4)]  # from t = 1/4 on
    assert [tuple(point)[:2] for point in spline.control_points] == expected


def test_an_arc_is_one_bulge(paths, entities):
    region = fill(cm.Circle((0, 0), 1)) | fill(cm.Circle((1, 0), 1))
    (ring,) = entities(region)
    assert [bulge for (bulge,) in ring.get_points("b")] == approx([3**0.5] * 2, rel=1e-15)
    assert letters(*paths(region)) == "AA"


def test_an_arc_that_all_but_closes_is_cut(entities, tmp_path):
    region = fill(cm.Polyline([(0, 0), (1e-6, 0)], closed=True, bulges=[4e6 / 3, 0]))
    (ring,) = entities(region)
    assert max(abs(bulge) for (bulge,) in ring.get_points("b")) <= 1
    assert face_areas(cm.read(tmp_path / "a.dxf"), snap=0) == approx([region.area], rel=1e-12)


@pytest.mark.parametrize("kind", ["dxf", "svg"])
def test_a_circle_smaller_than_a_step_of_doubles_is_still_a_face(tmp_path, kind):
    fill(cm.Circle((1e6 + 0.1, 0.3), 1e-12)).write(path := tmp_path / f"a.{kind}")
    assert len(cm.arrange(cm.read(path)).faces) == 2


def test_a_whole_ellipse_is_one_entity(entities):
    (ellipse,) = entities(fill(cm.Ellipse((1, 2), 3, 1, angle=20)))
    assert (ellipse.dxf.start_param, ellipse.dxf.end_param) == approx((0, 6.283185307179586))


def test_a_spline_is_one_spline(entities, tmp_path):
    arch = cm.Spline([(0, 0), (4, 0), (5, 3), (1, 4), (-1, 2), (-2, 1)])
    (spline,) = entities(cm.arrange(arch))
    assert [tuple(point)[:2] for point in spline.control_points] == list(arch.points)
    assert list(spline.knots) == list(arch.knots)
    assert [entity.dxftype() for entity in entities(fill(LOOP))] == ["SPLINE"]
    cut = fill(LOOP) & fill("M-5 -5H3V9H-5Z")
    assert sorted(entity.dxftype() for entity in entities(cut)) == ["LWPOLYLINE", "SPLINE"]
    assert face_areas(cm.read(tmp_path / "a.dxf")) == approx([cut.area], rel=1e-12)


def test_a_cut_spline_keeps_its_straight_spans(entities, tmp_path):
    points = [(0, 0), (-1, 3), (1, 3), (2, 3), (3, 3), (5, 3), (4, 0)]
    arch = cm.Spline(points, degree=2, weights=[1, 2, 1, 1, 1, 1, 1])
    region = fill(arch, cm.Segment((4, 0), (0, 0))) & fill("M-5 1H9V9H-5Z")
    assert sorted(entity.dxftype() for entity in entities(region)) == ["LWPOLYLINE", "SPLINE"]
    assert face_areas(cm.read(tmp_path / "a.dxf")) == approx([region.area], rel=1e-12)


def test_a_vertex_where_written_edges_meet_stays_a_node(paths):
    arrangement = cm.arrange([cm.Path("M0 0C4 0 4 4 0 4Z"), cm.Segment((0, 2), (3, 2))])
    assert sorted(map(letters, paths(arrangement, layers="edges"))) == [*"CCLLL"]


def test_a_change_of_layer_stays_a_node(paths):
    left = cm.Path("M0 0H1V1H0Z", properties={"layer": "left"})
    region = fill(left) | fill(cm.Path("M1 0H2V1H1Z", properties={"layer": "right"}))
    assert (letters(*paths(region)), len(paths(region, layers="edges"))) == ("LLL", 6)


def test_a_conic_equation_is_one_curve_across_its_extreme(paths, entities):
    region = cm.Region.from_inequalities("x > y^2 and x < 4")
    assert "Q-4 0 4" in paths(region)[0]
    region = cm.Region.from_inequalities("x^2 - y^2 > 1 and x > 0 and x < 2")
    assert [len(e.control_points) for e in entities(region) if e.dxftype() == "SPLINE"] == [3]


def test_an_equation_is_a_few_cubics(paths, entities):
    region = fill(cm.Implicit("x^4 + y^4 = 1"))
    assert re.fullmatch("C{4,12}", letters(*paths(region)))
    (spline,) = entities(region)
    x, y, _ = zip(*spline.flattening(1e-4))
    assert [u**4 + v**4 for u, v in zip(x, y)] == approx([1] * len(x), abs=4 * 3.5e-4)


@pytest.mark.parametrize(
    "curves",
    [
        ["y^2 = x^3 - x^4"],
        ["x^2 = y^3 - y^4"],
        ["x^2 = -y^3 - y^4"],
        ["y^2 = x^4 - x^6"],
        ["(y - x^2)^2 = x^5 - x^6"],
        ["x^4 + y^4 = 1", SQUARE],
        ["x^4 + y^4 = 1", cm.Circle((0, 0), 1)],
        ["x^4 + y^4 = 1", "x^4 + y^4 = 1.0005"],
    ],
    ids=["cusp", "upward", "downward", "tacnode", "beak", "flat", "circle", "close"],
)
def test_cubics_keep_clear_of_their_neighbours(paths, tmp_path, curves):
    arrangement = cm.arrange(curves)
    counts = Counter(letters(*paths(arrangement, layers="edges")))
    assert counts["L"] <= 8 and 0 < counts["C"] < 60
    assert len(cm.arrange(cm.read(tmp_path / "a.svg"), snap=0).faces) == len(arrangement.faces)


@pytest.mark.parametrize("y", [0.98399, 0.984])
def test_an_island_stays_on_its_side(tmp_path, y):
    """The curve passes x = 0.5 at y = 0.983995."""
    arrangement = cm.arrange(["x^4 + y^4 = 1", cm.Circle((0.5, y), 1e-6)])
    arrangement.write(path := tmp_path / "a.dxf", layers="edges")
    back = cm.arrange(cm.read(path), snap=0)
    assert back.locate((0.5 + 2e-6, y)).bounded == (y < 0.983995)


def test_curves_too_close_for_cubics_are_polylines(paths, tmp_path):
    quartics = cm.arrange(["x^4 + y^4 = 1", "x^4 + y^4 = 1.000000000001"])
    assert set(letters(*paths(quartics, layers="edges", tolerance=0.05))) == {"L"}
    assert len(cm.arrange(cm.read(tmp_path / "a.svg"), snap=0).faces) == 3
