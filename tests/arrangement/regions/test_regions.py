"""Regions and their Boolean algebra."""

import json
import math
import random
from fractions import Fraction

import numpy as np
import pytest
import shapely
import sympy

import curvemap as cm
from curvemap import Region
from curvemap.arrangement.regions import booleans, trimming
from curvemap.cli import main
from tests.support.generators import point, points, polynomial

where = Region.from_inequalities
DISC = "x^2 + y^2 <= 1"
STAR = [(0, 10), (6, -8), (-9, 3), (9, 3), (-6, -8)]


def bounded_region(rng):
    kind = rng.randrange(4)
    if kind == 0:
        return Region.from_curves(cm.Circle(point(rng, 1), rng.randint(1, 2)))
    if kind == 1:
        bulges = [rng.choice([0, 0, 1, -1]) for _ in range(4)]
        outline = cm.Polyline(points(rng, 4), closed=True, bulges=bulges)
        return Region.from_curves(outline, rule=rng.choice(["evenodd", "nonzero"]))
    if kind == 2:
        return Region.from_curves(cm.Spline(points(rng, 4), degree=2, periodic=True))
    return where(f"-2 < x < 2 and -1 < y < 2 and {polynomial(rng, 2)} > 0")


@pytest.mark.parametrize("seed", range(12))
def test_the_boolean_laws_hold(seed):
    rng = random.Random(seed)
    a, b, c = (bounded_region(rng) for _ in range(3))
    assert ~(a | b) == ~a & ~b
    assert a & (b | c) == (a & b) | (a & c)
    assert a ^ b == (a - b) | (b - a)
    assert (a | b) & a == a
    assert a & b <= a <= a | c
    assert (a & ~a).is_empty and not (a | ~a).bounded
    assert Region.union_all([a, b, c]) == c | (b | a)
    assert a.area + b.area == pytest.approx((a | b).area + (a & b).area, rel=2e-9)
    shape = (a ^ c).to_shapely()
    assert shape.is_valid and abs(shape.area - (a ^ c).area) <= 2e-3 * shape.length


def test_different_regions_are_unequal():
    disc, larger = where(DISC), where("x^2 + y^2 <= 1 + 1e-30")
    assert disc != larger and disc < larger and larger > disc and not disc < disc
    assert larger.contains(disc) and not disc.contains(larger)
    assert (larger - disc).area == pytest.approx(math.pi * 1e-30, rel=1e-9, abs=0)


def test_a_disc_intersected_with_itself_has_area_pi():
    disc = Region.from_curves(cm.Circle((0, 0), 1))
    assert (disc & where(DISC)).area == pytest.approx(math.pi, rel=1e-12)
    assert disc.perimeter == pytest.approx(math.tau)


def test_a_square_united_with_itself_keeps_its_area():
    first, second = (Region.from_shapely(shapely.box(100, 100, 200, 200)) for _ in range(2))
    assert (first | second).area == 10000


def test_a_chain_of_operations_does_not_drift():
    region = disc = where(DISC)
    for k in range(1, 12):
        bite = Region.from_curves(cm.Circle((1, Fraction(k, 7)), Fraction(1, 3)))
        region = (region - bite) | (bite & disc)
    assert region == disc
    assert len(region.arrangement.curves) < 8


@pytest.mark.parametrize(
    "text",
    [
        "1 < x < 2 and 0 <= y <= 3",
        "2 > x > 1 & (y ≥ 0) && [y ≤ 3]",
        "not (x <= 1 or x >= 2 or (y - 3)y > 0)",
        "(x - 1)(x - 2) < 0 AND NOT NOT ((0 < y) and ~(y > 3)) and x != 1.5",
        "1 < x < 2 and 0 < y < 3 or x^2 + y^2 <= 0 or 2 < 1",
    ],
)
def test_spellings_of_one_rectangle(text):
    assert where(text) == Region.from_shapely(shapely.box(1, 0, 2, 3))


def test_sympy_relations():
    x, y = sympy.symbols("x y")
    assert where((x**2 + y**2 <= 4) & ~(y <= x**2)) == where("x^2 + y^2 <= 4 and y > x^2")
    assert where(sympy.Xor(x > 0, y > 0)) == where("xy < 0")
    assert where(sympy.Implies(x > 0, y > 0)) == where("x < 0 or y > 0")
    assert where(sympy.false).is_empty and (~where(sympy.true)).is_empty


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 1", "column 3 .* no area"),
        ("x + y", "expected <"),
        ("x < 1 and", "ends after 'and'"),
        ("(x < 1", "never closed"),
        ("sin(x) < 1", "'sin' is a function"),
        ("", "empty"),
        ("(" * 300 + "x < 1" + ")" * 300, "nesting"),
        ("(x + y + 1)^100000 > 0", "limit"),
    ],
)
def test_bad_inequalities_name_the_cause(text, cause):
    with pytest.raises(cm.EquationError, match=cause):
        where(text)


def test_inequalities_nest_up_to_the_limit():
    assert where("not (x > 1 or " * 200 + "y > 0" + ")" * 200) == where("x < 1 and y > 0")


@pytest.mark.parametrize("corners", [STAR, STAR[::-1]])
def test_the_two_rules_differ_at_a_stars_centre(corners):
    star = cm.Polyline(corners, closed=True)
    even, winding = Region.from_curves(star), Region.from_curves(star, rule="nonzero")
    assert (0, 0) not in even and (0, 0) in winding
    assert (len(even.components), len(even.holes), len(winding.components)) == (5, 1, 1)
    assert winding == even | even.holes[0]


def test_direction_decides_a_hole_under_the_nonzero_rule():
    outer, inner = cm.Ellipse((0, 0), 3, 2), cm.Circle((0, 0), 1)
    mirrored = outer.transformed((1, 0, 0, -1, 0, 0))
    assert Region.from_curves([outer, inner], rule="nonzero").area == pytest.approx(6 * math.pi)
    assert Region.from_curves([mirrored, inner], rule="nonzero").area == pytest.approx(5 * math.pi)


def test_open_curves_are_refused_or_listed():
    sides = [cm.Segment((0, 0), (4, 0)), cm.Segment((0, 3), (4, 0)), cm.Segment((0, 3), (0, 0))]
    strays = [cm.Segment((-1, 1), (9, 1)), cm.Line((1, 0), (1, 1))]
    with pytest.raises(
        cm.CurvemapError, match=r"curve 3 is not closed: it has a loose end at \(-1, 1\)"
    ):
        Region.from_curves(sides + strays[:1])
    with pytest.raises(cm.CurvemapError, match="run against each other"):
        Region.from_curves(sides, rule="nonzero")
    with pytest.raises(cm.CurvemapError, match="the rule is"):
        Region.from_curves(sides, rule="odd")
    region = Region.from_curves(sides + strays + sides[:1], skip_open=True)
    assert (region.area, region.skipped) == (pytest.approx(6), (3, 4))


@pytest.mark.parametrize("form", [lambda polygon: polygon, shapely.geometry.mapping])
def test_an_invalid_polygon_is_filled_by_even_odd_with_a_warning(form):
    bow_tie = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    with pytest.warns(UserWarning, match=r"1 invalid .* even-odd .* polygon 1: Self-inter") as got:
        region = Region.from_shapely([shapely.box(5, 0, 6, 1), form(bow_tie)])
    assert (region.area, got[0].filename) == (3, __file__)


def test_polygons_keep_their_holes_and_overlaps_are_united():
    frame = shapely.box(0, 0, 4, 4) - shapely.box(1, 1, 3, 3)
    region = Region.from_shapely(
        [frame, shapely.MultiPolygon([shapely.box(3, 0, 5, 1), shapely.box(7, 0, 8, 1)])]
    )
    assert (region.area, len(region.components), [hole.area for hole in region.holes]) == (
        14,
        2,
        [4],
    )
    with pytest.raises(cm.CurvemapError, match="from polygons"):
        Region.from_shapely(shapely.LineString([(0, 0), (1, 1)]))


def test_chosen_faces_merge_across_their_edges():
    arrangement = cm.arrange(["x^2 + y^2 = 1", "x = 0", "y = 0"])
    region = Region.from_faces(face for face in arrangement.faces if face.bounded)
    assert region == where(DISC) and len(region.to_shapely().geoms) == 1
    assert {edge.curves for edge in region.boundary} == {(0,)}
    with pytest.raises(cm.CurvemapError, match="different arrangements"):
        Region.from_faces([arrangement.faces[0], cm.arrange([]).faces[0]])


def test_the_boundary_is_inside():
    found = where(DISC).contains(np.array([(0.6, 0.8), (1, 0), (0, 0), (0.6, 0.8000000000000002)]))
    assert found.tolist() == [True, True, True, False]


@pytest.mark.parametrize("extension", ["geojson", "wkt", "gpkg", "dxf", "svg"])
def test_a_region_goes_through_every_writer(tmp_path, extension):
    ring = where("1 <= x^2 + y^2 <= 4") | where("x^2 + y^2 <= 4 and x^2 + y^2 >= 2 and x > 0")
    assert ring.write(tmp_path / f"ring.{extension}").faces == 1
    again = Region.from_curves(cm.read(tmp_path / f"ring.{extension}"))
    assert len(again.holes) == 1
    assert again.area == pytest.approx(
        3 * math.pi, rel=1e-9 if extension in ("dxf", "svg") else 1e-3
    )


def test_the_region_command(tmp_path, capsys):
    assert (
        main(["region", "-y < -x^2 and x^2 + y^2 <= 2", "-o", str(tmp_path / "out.geojson")]) == 0
    )
    (feature,) = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert feature["properties"]["area"] == pytest.approx(math.pi / 2 + 1 / 3)
    assert "1 component, 0 holes, area 1.90412966" in capsys.readouterr().out


def test_fill_cuts_the_holes_out_of_a_drawing(tmp_path, capsys):
    (tmp_path / "plate.svg").write_text(
        '<svg><rect width="10" height="10"/><circle cx="5" cy="5" r="2"/>'
        '<path d="M-1 5H11" fill="none" stroke="red"/></svg>'
    )
    assert main(["arrange", str(tmp_path / "plate.svg"), "--fill", "evenodd", "-o", "-"]) == 0
    printed = capsys.readouterr()
    (feature,) = json.loads(printed.out)["features"]
    assert len(feature["geometry"]["coordinates"]) == 2
    assert feature["properties"]["area"] == pytest.approx(100 - 4 * math.pi)
    assert "passes over 1 curve: 2" in printed.err


def turned_rectangles(count):
    corners = [(-2, -1), (2, -1), (2, 1), (-2, 1)]
    turns = (Fraction(k, 1000) for k in range(count))
    motions = [
        [c / (1 + t * t) for c in (1 - t * t, -2 * t, 2 * t, 1 - t * t, 0, 0)] for t in turns
    ]
    shape = cm.Polyline(corners, closed=True, name="plate")
    return [shape.transformed(motion) for motion in motions]


@pytest.mark.parametrize("extra", [[], [cm.Circle((2, 0), 0.5)]], ids=["straight", "mixed"])
def test_a_union_of_many_sheds_its_inner_edges_and_stays_the_same_set(extra, tmp_path):
    curves = turned_rectangles(40) + extra
    union = cm.Region.union_all(map(cm.Region.from_curves, curves))
    whole = cm.Region.from_curves(curves, rule="nonzero")
    assert 4 * len(union.arrangement.edges) < len(whole.arrangement.edges)
    assert union == whole and union.area == pytest.approx(whole.area, rel=1e-12)
    assert {curve.name for curve in union.arrangement.curves} - {None} == {"plate"}
    union.save(tmp_path / "union.json")
    assert cm.load(tmp_path / "union.json") == whole


def test_a_cut_that_falls_into_the_boundary_is_not_made(monkeypatch):
    monkeypatch.setattr(trimming, "_share_in", lambda *_: Fraction(1, 3))
    curves = turned_rectangles(40)
    union = cm.Region.union_all(map(cm.Region.from_curves, curves))
    assert union == cm.Region.from_curves(curves, rule="nonzero")


def test_a_line_drawn_twice_counts_once_beside_a_bridge_that_goes_out_and_back():
    square = cm.Polyline([(0, 0), (4, 0), (4, 4), (0, 4)], closed=True)
    bridge = [cm.Segment((4, 4), (5, 5)), cm.Segment((5, 5), (4, 4))]
    curves = [cm.Compound([square, *bridge]), cm.Segment((0, 0), (4, 0))]
    assert cm.Region.from_curves(curves).area == 16


@pytest.mark.parametrize("is_trimmed", [False, True])
def test_shedding_inner_sides_brings_back_no_node(is_trimmed, monkeypatch):
    if is_trimmed:
        monkeypatch.setattr(booleans, "_FEW_EDGES", 0)
        monkeypatch.setattr(booleans, "_MOST_INNER_EDGES", 0)

    def square(x, y):
        corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
        return cm.Region.from_curves([cm.Segment(corners[k - 1], corners[k]) for k in range(4)])

    union = cm.Region.union_all(square(x, y) for x in range(4) for y in range(4))
    assert len(union.arrangement.curves) < 64
    (outline,) = union.outlines()
    assert sorted(outline.points) == [(0, 0), (0, 4), (4, 0), (4, 4)]
