"""Curves that are written as they are keep their kinds, their numbers and their labels."""

import json
import math
import random
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from pytest import approx

import curvemap as cm
from curvemap.curves.protocol import definition_of
from tests.adapters.writers.test_write import AWKWARD, audited

SVG, INKSCAPE = "{http://www.w3.org/2000/svg}", "{http://www.inkscape.org/namespaces/inkscape}"
CONTROLS = [(0, 0), (4, 0.5), (5, 3), (1, 4), (-1, 2)]
SLOT = cm.Polyline([(0, 0), (8, 0), (8, 4), (0, 4)], closed=True, bulges=[0, 0.3, 0, 1])
NURBS = cm.Spline(CONTROLS, knots=[0, 0, 0, 0, 0.3, 1, 1, 1, 1], weights=[2, 1, 0.7, 3, 1])
both = pytest.mark.parametrize("kind", ["dxf", "svg"])


@pytest.fixture
def written(tmp_path):
    def write(curves, kind, **options):
        cm.write(curves, path := tmp_path / f"curves.{kind}", **options)
        return path

    return write


def entities(path):
    return list(audited(path).modelspace())


def elements(path):
    return [e for e in ElementTree.parse(path).iter() if e.tag not in (SVG + "svg", SVG + "g")]


def lines(curves, tolerance):
    return shapely.union_all(cm.arrange(curves, snap=0).to_shapely(tolerance).edges)


def distance(first, second, accuracy=1e-5):
    """Between two sets of curves, from each one's vertices to the other, by their maps."""
    pair = lines(first, accuracy), lines(second, accuracy)
    return max(
        shapely.distance(shapely.points(shapely.get_coordinates(a)[::7]), b).max()
        for a, b in (pair, pair[::-1])
    )


@pytest.mark.parametrize(
    ("curve", "kind"),
    [
        (cm.Segment((0.1, 0.2), (3, -4e-7)), "LINE"),
        (cm.Circle((9.1, 9), 0.1), "CIRCLE"),
        (cm.Arc.from_centre((1.5, 2), 3.3, 300.7, 30.123456789012344), "ARC"),
        (SLOT, "LWPOLYLINE"),
        (cm.Polyline([(0, 0), (1, 0.1)], bulges=[-0.123456789]), "LWPOLYLINE"),
        (cm.Polyline([(0, 0), (1, 0), (1, 1), (0, 0), (0, 0), (-1, 0)]), "LWPOLYLINE"),
        (cm.Polyline(np.array([(0.0, 0.0), (1, 0), (1, 1)]), closed=True), "LWPOLYLINE"),
        (cm.Ellipse.from_axes((1, 2), (-3, 4), (-2, -1.5)), "ELLIPSE"),
        (cm.Ellipse((1, 2), 4, 1, start=10, end=250), "ELLIPSE"),
        (NURBS, "SPLINE"),
        (cm.Spline(CONTROLS, degree=2, knots=range(8)), "SPLINE"),
        (cm.Ray((1, 2), (1, 1)), "RAY"),
        (cm.Line((1, 2), (1.6, 2.8)), "XLINE"),
    ],
    ids=repr,
)
def test_dxf_gives_back_the_very_curve(written, curve, kind):
    path = written(curve, "dxf")
    assert [entity.dxftype() for entity in entities(path)] == [kind]
    assert list(map(definition_of, cm.read(path))) == [definition_of(curve)]


@pytest.mark.parametrize(
    ("curve", "kinds"),
    [
        (cm.Point(1, 2), "POINT"),
        (cm.Circle((1, 2), 0), "POINT"),
        (cm.Compound([]), ""),
        ("x^2 + y^2 = 2", "CIRCLE"),
        ("x^2 + xy + y^2 = 2", "ELLIPSE"),
        ("(x - y - 9)(x^4 + y^4 - 1)(x^2 + y^2) = 0", "POINT SPLINE XLINE"),
        (cm.Parametric("t", "t^5", (-1, 1)), "SPLINE"),
        (cm.Parametric("t", "2t", (None, 1)), "RAY"),
        (shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 2, 2), "LWPOLYLINE LWPOLYLINE"),
        (cm.Path("M0 0H2V1C1 2 1 2 0 1ZM5 5h1"), "LINE LINE LWPOLYLINE SPLINE"),
        # An ARC would leave gaps at its joints, and readers mistake the others.
        (cm.Path("M0 0A1 1 0 0 1 1 1Q0 1 0 0"), "LWPOLYLINE SPLINE"),
        (cm.Arc.from_bulge((0, 0), (1, 0), 1e-6), "LWPOLYLINE"),
        (cm.Ellipse((0, 0), 2, 1, start=0, end=359.8), "SPLINE"),
        (cm.Ellipse((0, 0), 2, 1e-8), "SPLINE"),
    ],
    ids=repr,
)
def test_the_entities_of_other_curves(written, curve, kinds):
    assert sorted(e.dxftype() for e in entities(written(curve, "dxf"))) == kinds.split()


def test_a_clockwise_arc_covers_the_same_points(written):
    (arc,) = entities(written(cm.Arc((0, 2), (2, 0), (0, -2)), "dxf"))
    assert (arc.dxf.start_angle, arc.dxf.end_angle, arc.dxf.radius) == (270, 90, 2)


def test_a_ray_that_ends_at_its_last_parameter_points_back(written):
    (ray,) = entities(written(cm.Parametric("3t", "4t", (None, 1)), "dxf"))
    assert (ray.dxf.start.vec2, ray.dxf.unit_vector.vec2) == ((3, 4), (-0.6, -0.8))


@pytest.mark.parametrize(
    "curve",
    [
        cm.Path("M0 0H2A1 1 0 0 0 4 0V3H0Z"),
        cm.Compound(
            [
                cm.Segment((0, 0), (2, 0)),
                cm.Compound([cm.Arc((2, 0), (3, 1), (4, 0))]),
                cm.Polyline([(4, 0), (4, 3), (0, 3), (0, 0)]),
            ]
        ),
    ],
)
def test_joined_lines_and_arcs_are_one_closed_polyline(written, curve):
    (polyline,) = entities(written(curve, "dxf"))
    assert polyline.closed
    assert polyline.get_points("xyb") == [(0, 0, 0), (2, 0, -1), (4, 0, 0), (4, 3, 0), (0, 3, 0)]


def test_rings_that_start_at_one_point_stay_apart(written):
    path = cm.Path("M0 0H1V1ZH-1V-1Z")
    for curve in (path, cm.Compound(path.parts)):
        assert [(len(e), e.closed) for e in entities(written(curve, "dxf"))] == [(3, True)] * 2


@pytest.mark.parametrize(
    "curve",
    [
        cm.Bezier(CONTROLS, weights=[2, 1, 3, 1, 0.5]),
        cm.Spline(CONTROLS, periodic=True),
        cm.Spline(CONTROLS, periodic=True, knots=[1, 2, 2.5, 4, 7, 8], weights=[1, 2, 1, 3, 1]),
        cm.Spline(CONTROLS, degree=2, periodic=True, knots=[Fraction(k, 3) for k in range(6)]),
    ],
    ids=repr,
)
def test_ezdxf_finds_the_same_points_on_a_spline(written, curve):
    (spline,) = entities(path := written(curve, "dxf"))
    is_periodic = isinstance(curve, cm.Spline)
    low, high = map(float, (curve.knots[0], curve.knots[-1]) if is_periodic else (0, 1))
    tool, knots = spline.construction_tool(), list(spline.knots)
    scale = tool.max_t / (knots[-1] - knots[0])
    for t in np.linspace(low, high, 9)[1:-1]:
        assert tuple(tool.point((t - knots[0]) * scale).vec2) == approx(curve.point_at(t))
    assert spline.closed == is_periodic
    assert len(cm.arrange(cm.read(path), snap=0).faces) == len(cm.arrange(curve).faces)


@pytest.mark.parametrize("knots", [[0, 0, 1, 2, 3, 3], [0, 1, 1, 1, 2, 3]])
def test_a_periodic_spline_that_its_knots_break_stays_open(written, knots):
    curve = cm.Spline(CONTROLS, degree=2, periodic=True, knots=knots)
    assert distance(curve, cm.read(written(curve, "dxf")), 1e-3) < 2e-3


@pytest.mark.parametrize(
    ("curve", "tag", "attributes"),
    [
        (cm.Circle((1, 2), 0.1), "circle", {"cx": "1", "cy": "-2", "r": "0.1"}),
        (cm.Ellipse((1, 2), 1, 3), "ellipse", {"rx": "1", "ry": "3"}),
        (cm.Ellipse((1, 2), 3, 1, angle=20), "ellipse", {"transform": "rotate(-20 1 -2)"}),
        (cm.Point(1, 2), "path", {"d": "M1 -2L1 -2"}),
        (cm.Arc((0, 2), (2, 0), (0, -2)), "path", {"d": "M0 -2A2 2 0 0 1 0 2"}),
        (cm.Polyline([(2, 1), (0, 0), (0, 1)], closed=True), "path", {"d": "M2 -1L0 0L0 -1Z"}),
        (
            cm.Path("M1 1Q2 0 3 1C4 2 2 5 1 3A3 2 17 1 0 0 2ZM7 7h1"),
            "path",
            {"d": "M1 -1Q2 0 3 -1C4 -2 2 -5 1 -3A3 2 -17 1 1 0 -2ZM7 -7L8 -7"},
        ),
        (cm.Spline(CONTROLS[:4], degree=2), "path", {"d": "M0 0Q4 -0.5 4.5 -1.75Q5 -3 1 -4"}),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_svg_has_a_curves_own_commands(written, curve, tag, attributes):
    (element,) = elements(written(curve, "svg"))
    assert element.tag == SVG + tag
    assert attributes.items() <= element.attrib.items()
    assert element.get("fill") == "none"


def random_ring(rng):
    """Of every kind of step, round the origin, with corners that are no doubles."""
    angles = sorted(rng.sample(range(0, 360, 30), 6))
    corners = [cm.Circle((0, 0), 50).point_at(angle) for angle in angles]
    corners = [(Fraction(round(7 * x), 7), Fraction(round(3 * y), 3)) for x, y in corners]
    parts = []
    for a, b in zip(corners, corners[1:] + corners[:1]):
        near = [(p[0] + rng.randint(1, 3), p[1] + rng.randint(1, 3)) for p in (a, b)]
        bulge = rng.choice([-0.1, 0.4, 1, 1e-5])
        choices = cm.Segment(a, b), cm.Arc.from_bulge(a, b, bulge), cm.Bezier([a, *near, b])
        parts.append(rng.choice([*choices, cm.Spline([a, *near, b], degree=2)]))
    return cm.Compound(parts)


@both
@pytest.mark.parametrize("seed", range(4))
def test_joints_stay_exactly_closed(written, kind, seed):
    ring = random_ring(random.Random(seed))
    if kind == "svg":
        ring = ring.transformed([1, "1/3", 0, 0.7, 0, 0])
    back = cm.Region.from_curves(cm.read(written(ring, kind)), snap=0)
    assert back.area == approx(cm.Region.from_curves(ring).area, rel=1e-9)


@both
@pytest.mark.parametrize("sweep", [1e-7, 1e-3, 179.9999, 180, 180.0001, 359.999, 360 - 1e-11])
@pytest.mark.parametrize("squash", [1, 0.3])
def test_an_arc_of_any_sweep_stays_where_it_was(written, kind, sweep, squash):
    start = Fraction(100, 7)
    arc = cm.Ellipse((5, 1), 3, 3 * squash, angle=33, start=start, end=start + Fraction(sweep))
    back = cm.arrange(cm.read(written([arc, cm.Segment((20, 0), (21, 0))], kind))[0], snap=0)
    frame = np.linalg.inv(np.array(arc.axes, float).T)
    points = shapely.get_coordinates(back.to_shapely().edges) - (5, 1)
    assert np.hypot(*(frame @ points.T)) == approx(1, abs=1e-10)
    length = math.fsum(edge.length for edge in cm.arrange(arc).edges)
    assert math.fsum(edge.length for edge in back.edges) == approx(length, rel=1e-5)


@both
def test_an_ellipse_as_thin_as_the_step_of_doubles_keeps_its_tips(written, kind):
    needle = cm.Ellipse((0, 1e6), 5, 5e-10, angle=20, start=90, end=423)
    edges = cm.arrange(cm.read(written(needle, kind, tolerance=1e-3))).to_shapely(1e-4).edges
    tip = 5 * math.cos(math.radians(20))
    assert shapely.total_bounds(edges)[::2] == approx([-tip, tip], abs=1.1e-3)


@pytest.mark.parametrize(
    ("curve", "kind"),
    [
        (NURBS, "svg"),
        (cm.Bezier([(k, k * k % 7) for k in range(7)]), "svg"),
        (cm.Implicit("(x^2 + y^2)^2 = 9(x^2 - y^2)"), "dxf"),
        (cm.offset(cm.Bezier([(0, 0), (1, 2), (2, 0)]), 0.3), "svg"),
        (cm.Parametric("3/(1 + t^4)", "3t/(1 + t^4)"), "dxf"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_a_format_lacks_becomes_few_cubics(written, curve, kind):
    back = cm.read(written(curve, kind, tolerance=0.002))
    assert distance(curve, back, 2e-4) <= 0.002 + 4e-4
    parts = [part for own in back for part in getattr(own, "parts", [own])]
    assert sum(len(part.points) // 3 for part in parts) <= 12


def test_a_degree_that_dxf_lacks_becomes_a_cubic_spline(written):
    curve = cm.Bezier([(k, k * k % 7) for k in range(31)])
    (spline,) = entities(written(curve, "dxf", tolerance=1e-3))
    drawn = shapely.LineString([tuple(point.vec2) for point in spline.flattening(1e-4)])
    assert spline.dxf.degree == 3
    assert max(drawn.distance(shapely.Point(curve.point_at(k / 40))) for k in range(41)) < 1.2e-3


def test_the_page_holds_the_curves_and_not_their_control_points(written):
    curve = cm.Bezier([(0, 0), (5, 1000), (10, 0)], weights=[1, 0.01, 1])
    x, y, width, height = map(
        float, ElementTree.parse(written(curve, "svg")).getroot().get("viewBox").split()
    )
    assert -2 < x < 0 < 10 < x + width < 12
    assert -12 < y < -curve.point_at(0.5)[1] < 0 < y + height < 2


@pytest.mark.parametrize("curve", [SLOT, cm.Ellipse((1, 2), 3, 1, angle=20, start=9, end=300)])
def test_the_page_of_arcs_is_the_window_of_their_map(written, curve):
    xmin, ymin, xmax, ymax = cm.arrange(curve).window
    box = ElementTree.parse(written(curve, "svg")).getroot().get("viewBox").split()
    assert list(map(float, box)) == [xmin, -ymax, xmax - xmin, ymax - ymin]


@pytest.mark.parametrize("text", AWKWARD, ids=lambda text: text[:12])
def test_labels_stay_text(written, text):
    properties = {"layer": text, "note": text}
    curves = [
        cm.Circle((0, 0), 1, name=text, properties=properties),
        cm.Path("M0 0H1Q2 2 3 0", name=text, properties=properties),
    ]
    (layer,) = ElementTree.parse(written(curves, "svg")).getroot()
    assert layer.get(INKSCAPE + "label") == text
    assert [(e[0].text, json.loads(e.get("data-properties"))) for e in layer] == [
        (text, properties)
    ] * 2
    held = entities(written(curves, "dxf"))
    assert len(held) == 3 and len({entity.dxf.layer for entity in held} - {"0"}) == 1
    for entity in held if len(text) < 1000 else ():
        details = "".join(tag.value for tag in entity.get_xdata("CURVEMAP"))
        assert json.loads(details) == [{"name": text, "properties": properties}]


@both
@pytest.mark.parametrize("units", ["mm", "in", "ft", "px", None])
def test_units_and_layers_are_kept(written, tmp_path, kind, units):
    curves = [cm.Circle((0, 0), k, properties={"layer": name}) for k, name in enumerate("ABA", 1)]
    cm.write(cm.read(written(curves, kind, units=units)), again := tmp_path / "again", format=kind)
    drawing = cm.read(again)
    assert drawing.units == units
    assert {c.radius: c.properties["layer"] for c in drawing} == {1: "A", 2: "B", 3: "A"}


def test_strokes_are_hairlines_with_a_colour_for_each_layer(written):
    curves = [cm.Circle((0, 0), 1, properties={"layer": name}) for name in "ABA"]
    held = elements(written(curves, "svg", units="cm"))
    assert {element.get("stroke-width") for element in held} == {"0.00254"}
    assert len({element.get("stroke") for element in held}) == 2


@both
def test_nothing_is_welded_or_merged(written, kind):
    given = [cm.Segment((0, 0), (9, 0)), cm.Segment((9, 1e-9), (0, 5)), cm.Segment((0, 0), (9, 0))]
    again = cm.read(written(cm.read(written(given, "dxf")), kind))
    assert [curve.points for curve in again] == [curve.points for curve in given]


@both
def test_no_curves_make_an_empty_file(written, kind):
    assert len(cm.read(written([], kind))) == 0


@pytest.mark.parametrize(
    ("curves", "name", "options", "message"),
    [
        (SLOT, "a.geojson", {}, "only to DXF and SVG, not to geojson"),
        (SLOT, "a.cnc", {}, "use one of dxf, svg$"),
        ([SLOT, cm.Ray((0, 0), (1, 1))], "a.svg", {}, "curve 1, Ray.*unbounded"),
        ([SLOT, "y = x^2"], "a.dxf", {}, "curve 1, Implicit.*unbounded"),
        (cm.Parametric("t", "1/t", (-1, 1)), "a.dxf", {}, "unbounded"),
        (cm.Segment((0, 0), (10**400, 0)), "a.dxf", {}, "beyond the range of doubles"),
        (cm.Circle((1e308, 0), 1e308), "a.svg", {}, "beyond the range of doubles"),
        (SLOT, "a.dxf", {"tolerance": 0}, "must be positive"),
        (NURBS, "a.svg", {"tolerance": 1e-30}, "cannot honour"),
        (SLOT, "a.dxf", {"units": "inch"}, "'inch' are unknown"),
        (SLOT, "a.dxf", {"units": 4}, "must be a name"),
        (cm.Region.from_curves(SLOT), "a.dxf", {}, 'layers="outlines"'),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_refusal_leaves_the_old_file(tmp_path, curves, name, options, message):
    (path := tmp_path / name).write_text("old")
    with pytest.raises(cm.CurvemapError, match=message):
        cm.write(curves, path, **options)
    assert [own.read_text() for own in tmp_path.iterdir()] == ["old"]


def test_units_do_not_overrule_a_drawings(written):
    with pytest.raises(cm.CurvemapError, match="different units, mm and in"):
        written(cm.read(written(SLOT, "dxf", units="mm")), "svg", units="in")
