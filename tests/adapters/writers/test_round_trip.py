"""A DXF or SVG file reads back with the area that was written, whoever reads it."""

import math
from fractions import Fraction
from itertools import pairwise
from xml.etree import ElementTree

import ezdxf
import pytest
from pytest import approx

import curvemap as cm
from tests.support import round_trips
from tests.support.files import new_dxf, read, read_dxf, svg_text

both_formats = pytest.mark.parametrize("kind", ["dxf", "svg"])


def filled(*curves):
    return cm.Region.from_curves(curves)


def area_read_back(region, path):
    region.write(path)
    return cm.Region.from_curves(cm.read(path)).area


def entities(region, path):
    region.write(path)
    document = ezdxf.readfile(path)
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    return list(document.modelspace())


def ellipse_in_parts(*cuts, centre=(0, 0), a=2, b=1, angle=0):
    parts = zip(cuts, cuts[1:] + cuts[:1])
    return filled(*(cm.Ellipse(centre, a, b, angle=angle, start=s, end=e) for s, e in parts))


@pytest.mark.parametrize("seed", [*range(1, 9), *range(13, 21), 22, 46, 49, 54, 85, 172, 192, 288])
def test_seeded_regions_and_their_maps(tmp_path, seed):
    region, bounds = round_trips.seeded(seed)
    for path in (tmp_path / "a.dxf", tmp_path / "a.svg"):
        assert round_trips.region_trip(region, path, bounds).holds
        if all(edge.bounded for edge in region.arrangement.edges):
            assert round_trips.map_trip(region.arrangement, path).holds


@both_formats
@pytest.mark.parametrize("start", [0, 30, 180])
@pytest.mark.parametrize("degrees", ["1e-3", "1e-6", "-1e-6", "1e-9", "-1e-13"])
def test_a_tiny_elliptical_arc_is_no_whole_turn(tmp_path, kind, start, degrees):
    region = ellipse_in_parts(*sorted([start, start + Fraction(degrees), 270]))
    assert area_read_back(region, tmp_path / f"a.{kind}") == approx(2 * math.pi, rel=1e-6)


@pytest.mark.parametrize("degrees", ["1e-2", "1e-5", "-1e-5", "1e-8"])
def test_ezdxf_finds_the_length_of_an_ellipse_with_a_tiny_part(tmp_path, degrees):
    written = entities(ellipse_in_parts(*sorted([0, Fraction(degrees), 200])), tmp_path / "a.dxf")
    paths = [list(entity.flattening(1e-4)) for entity in written]
    length = sum(a.distance(b) for path in paths for a, b in pairwise(path))
    assert length == approx(9.688448, rel=1e-4)  # 8 E(3/4)
    for entity in written:
        if entity.dxftype() == "ELLIPSE":
            assert 1e-3 < entity.construction_tool().param_span < math.tau - 0.03


@both_formats
@pytest.mark.parametrize(
    "a, b",
    [
        (2e-13, 1e-13),
        (2e-100, 1e-100),
        (2e120, 1e120),
        (1, 1e-7),
        (1e-7, 1),
        (1e3, 1e-4),
        (1e3, 1e-9),
    ],
)
def test_ellipses_of_any_size_and_flatness(tmp_path, kind, a, b):
    region = filled(cm.Ellipse((0, 0), a, b))
    assert area_read_back(region, tmp_path / f"a.{kind}") / (a * b) == approx(math.pi, rel=1e-8)
    if kind == "dxf":
        assert {e.dxftype() for e in entities(region, tmp_path / "a.dxf")} == {"SPLINE"}


@both_formats
@pytest.mark.parametrize("x, b", [(1e11, 1), (1e6, 1e-4)])
def test_an_elliptical_outline_closes_far_from_the_origin(tmp_path, kind, x, b):
    region = ellipse_in_parts(10, 100, 250, centre=(x, x / 3), b=b, angle=30)
    rounding = 10 * 4 * math.ulp(x)  # the perimeter times a few spacings
    assert area_read_back(region, tmp_path / f"a.{kind}") == approx(2 * math.pi * b, abs=rounding)


def test_an_ellipse_does_not_end_beside_a_corner_that_is_not_its_own(tmp_path):
    """Its computed end would be welded to the arc's end, and leave the short side's open."""
    top = cm.Ellipse((0, 0), 2, 1, start=0, end=180)
    side = cm.Polyline([(-2, 0), (2 - 1e-7, 0), (2, 0)], bulges=[0.5, 0])
    region = filled(top, side)
    assert {e.dxftype() for e in entities(region, tmp_path / "a.dxf")} == {"SPLINE", "LWPOLYLINE"}
    segment = 2.5**2 * math.asin(0.8) - 2 * 1.5
    assert area_read_back(region, tmp_path / "a.dxf") == approx(math.pi + segment, rel=1e-6)


@both_formats
@pytest.mark.parametrize("radius", [10**5, 10**9, 10**13])
def test_a_small_part_of_a_huge_circle(tmp_path, kind, radius):
    """The window holds the whole circle. The lens is a half disc, less a third over the radius."""
    region = filled(cm.Circle((0, 0), 1)) & filled(cm.Circle((0, radius), radius))
    expected = math.pi / 2 - 1 / (3 * radius)
    assert area_read_back(region, tmp_path / f"a.{kind}") == approx(expected, rel=1e-7)


@pytest.mark.parametrize("bulge", [1e-6, 1e-8, 1e-15])
def test_svg_has_no_arc_too_gentle_for_its_cosine(tmp_path, bulge):
    region = filled(cm.Polyline([(0, 0), (2, 0), (1, 1)], closed=True, bulges=[bulge, 0, 0]))
    assert area_read_back(region, path := tmp_path / "a.svg") == approx(
        1 + 4 * bulge / 3, rel=1e-13
    )
    assert "A" not in ElementTree.parse(path).find(".//*[@d]").get("d")


@both_formats
def test_a_lens_between_a_gentle_arc_and_its_chord_is_kept(tmp_path, kind):
    region = filled(cm.Polyline([(0, 0), (3, 0)], closed=True, bulges=[1e-10, 0]))
    assert area_read_back(region, tmp_path / f"a.{kind}") / 1e-10 == approx(3, rel=1e-9)


def test_dxf_has_no_bulge_too_gentle_for_its_angles(tmp_path):
    region = filled(cm.Polyline([(0, 0), (2, 1), (1, 3)], closed=True, bulges=[1e-10, 0, 1e-8]))
    (ring,) = entities(region, tmp_path / "a.dxf")
    assert sorted(abs(bulge) for (bulge,) in ring.get_points("b")) == approx(
        [0, 0, 1e-8], abs=1e-17
    )


@both_formats
@pytest.mark.parametrize("scale", [Fraction(10) ** 200, Fraction(10) ** -200], ids=["huge", "tiny"])
def test_a_circle_whose_squared_radius_is_beyond_doubles(tmp_path, kind, scale):
    filled(cm.Implicit("x^2 + y^2 = 1").transformed((scale, 0, 0, scale, 0, 0))).write(
        path := tmp_path / f"a.{kind}"
    )
    back = [curve.transformed((1 / scale, 0, 0, 1 / scale, 0, 0)) for curve in cm.read(path)]
    assert filled(*back).area == approx(math.pi, rel=1e-9)


@both_formats
def test_an_ellipse_thinner_than_doubles_grows_no_spike(tmp_path, kind):
    needle = cm.Ellipse((1, 0), 1e-17, 1)
    curves = [needle, cm.Segment((0, 0.5), (2, 0.5)), cm.Circle((1e9, 0), 1)]
    cm.Region.from_faces(cm.arrange(curves).faces[1:3]).write(path := tmp_path / f"a.{kind}")
    assert cm.arrange(cm.read(path), snap=0).window.diagonal < 4


@both_formats
def test_a_needle_far_from_the_origin_is_not_flattened_to_a_line(tmp_path, kind):
    region = filled(cm.Ellipse((1e6, 1e6), 2, 1e-6, angle=60))
    rounding = 8 * 4 * math.ulp(1e6)
    assert area_read_back(region, tmp_path / f"a.{kind}") == approx(2e-6 * math.pi, abs=rounding)


def test_a_control_point_is_not_put_far_off_by_a_weight_near_0(tmp_path):
    """The default snap grows with the control points. This one's middle weight would be 1e-12."""
    reach = 1 - Fraction(1, 10**12)
    arch = cm.Parametric("(1-t^2)/(1+t^2)", "2*t/(1+t^2)", (-reach, reach))
    needle = arch.transformed((0, 1e-11, 1, 0, 1000, 0))
    cm.arrange(needle).write(path := tmp_path / "a.dxf")
    assert cm.arrange(cm.read(path)).snap < 1e-5


@pytest.mark.parametrize("width", ["1e-7", "1e-9", "1e-10"])
def test_a_short_arc_of_a_hyperbola_has_its_apex_between_its_ends(tmp_path, width):
    cuts = [cm.Segment((x, 0), (x, 2)) for x in (Fraction(9, 7), Fraction(9, 7) + Fraction(width))]
    cm.arrange(["x^2 - 3*y^2 = 1", *cuts]).write(path := tmp_path / "a.dxf", layers="edges")
    nets = [spline.control_points for spline in ezdxf.readfile(path).modelspace().query("SPLINE")]
    ((start, apex, end),) = (net for net in nets if math.dist(net[0], net[-1]) < 1e-6)
    assert apex == approx((start + end) / 2, abs=1e-13)


@pytest.mark.parametrize(
    "code, millimetres",
    [(2, 304.8), (6, 1000), (7, 1e6), (9, 0.0254), (12, 1e-6), (21, 1200_000 / 3937)],
)
def test_svg_states_the_true_size_of_units_that_it_lacks(tmp_path, code, millimetres):
    document, space = new_dxf(units=code)
    space.add_circle((0, 0), 2)
    cm.arrange(read_dxf(tmp_path, document)).write(path := tmp_path / "a.svg")
    root = ElementTree.parse(path).getroot()
    width = float(root.get("width").removesuffix("mm"))
    assert width / float(root.get("viewBox").split()[2]) == approx(millimetres, rel=1e-14)
    assert cm.read(path).units == cm.read(tmp_path / "part.dxf").units


@pytest.mark.parametrize("units, to_the_inch", [("px", 96), ("pt", 72), ("pc", 6)])
def test_dxf_names_the_units_that_it_has_no_code_for(tmp_path, units, to_the_inch):
    root = f'width="9{units}" height="9{units}" viewBox="0 0 9 9"'
    region = cm.Region.from_curves(read(tmp_path, svg_text('<circle r="2"/>', root)))
    assert area_read_back(region, tmp_path / "a.dxf") == approx(4 * math.pi)
    document = ezdxf.readfile(tmp_path / "a.dxf")
    stated = dict(document.header.custom_vars)
    assert (document.units, stated["Units"]) == (0, units)
    assert cm.read(tmp_path / "a.dxf").units == units
    assert float(stated["Millimetres per unit"]) == approx(25.4 / to_the_inch)
