"""The layer `outlines` holds each ring once, as closed curves, in an order to cut."""

import math
import random

import pytest
import shapely
from pytest import approx

import curvemap as cm
from curvemap.arrangement.model import Model
from curvemap.cli import main
from tests.adapters.writers.test_write import audited

both = pytest.mark.parametrize("kind", ["dxf", "svg"])


def box(x, y, x_end, y_end, layer="CUT"):
    corners = [(x, y), (x_end, y), (x_end, y_end), (x, y_end)]
    return cm.Polyline(corners, closed=True, properties={"layer": layer})


def circles(*radii):
    return [cm.Circle((0, 0), radius) for radius in radii]


PLATE = [box(0, 0, 40, 30), cm.Circle((9, 9), 2, properties={"layer": "DRILL"})]


@pytest.fixture
def outlines(tmp_path):
    def write(result, kind="dxf", **options):
        written = result.write(path := tmp_path / f"cut.{kind}", layers="outlines", **options)
        if kind == "dxf":
            audited(path)
        return written, cm.read(path)

    return write


@both
def test_a_hole_is_a_circle_on_its_layer_and_comes_first(outlines, tmp_path, kind):
    cm.write(PLATE, source := tmp_path / "plate.dxf", units="in")
    written, drawing = outlines(cm.Region.from_curves(cm.read(source)), kind)
    assert (written, drawing.units) == ((1, ()), "in")
    hole, shell = drawing
    assert (hole.centre, hole.radius, hole.properties["layer"]) == ((9, 9), 2, "DRILL")
    assert (shell.points, shell.closed, shell.properties["layer"]) == (PLATE[0].points, True, "CUT")


def test_in_svg_the_layer_of_the_holes_comes_before_that_of_the_shells(outlines):
    _, drawing = outlines(cm.Region.from_curves([*PLATE, box(50, 0, 60, 9)]), "svg")
    assert [curve.properties["layer"] for curve in drawing] == ["DRILL", "CUT", "CUT"]


def test_no_scene_is_drawn(outlines, monkeypatch):
    monkeypatch.delattr(Model, "scene")
    assert len(outlines(cm.Region.from_curves(PLATE))[1]) == 2


def test_a_cut_outline_of_lines_and_arcs_is_one_closed_polyline(outlines):
    bitten = cm.Region.from_curves(PLATE[0]) - cm.Region.from_curves(cm.Circle((1, 1), 3))
    _, (shell,) = outlines(bitten)
    assert shell.closed and len(shell.points) == 5
    assert cm.Region.from_curves(shell).area == approx(bitten.area, rel=1e-14)


@pytest.mark.parametrize("seed", range(5))
def test_each_outline_comes_once_and_after_all_that_it_encloses(outlines, seed):
    rng = random.Random(seed)
    corners = [(rng.randrange(12), rng.randrange(12), rng.choice([1, 1, 3, 9])) for _ in range(9)]
    boxes = [box(x - size, y - size, x + size, y + size) for x, y, size in corners]
    region = cm.Region.from_curves(boxes)
    for result in (region, ~region, region.arrangement):
        rings = [shapely.Polygon(curve.points) for curve in outlines(result)[1]]
        assert not any(a.covers(b) for k, a in enumerate(rings) for b in rings[k + 1 :])
    assert cm.Region.from_curves(outlines(region)[1]) == region


def test_a_map_gives_the_rings_of_its_bounded_faces(outlines):
    nested = cm.arrange([*circles(1, 3, 2), cm.Segment((0, 0), (0, 0.5)), cm.Line((9, 0), (9, 1))])
    written, drawing = outlines(nested)
    assert (written.faces, [circle.radius for circle in drawing]) == (3, [1, 2, 3])
    lens = cm.arrange([cm.Circle((0, 0), 1), cm.Circle((1, 0), 1)])
    assert [len(outlines(lens, outside=outside)[1]) for outside in (None, True)] == [3, 4]


def test_min_area_leaves_out_a_part_with_its_holes(outlines):
    region = cm.Region.from_curves([*circles(1, 1.1), box(5, 0, 9, 9)])
    written, drawing = outlines(region, min_area=1)
    assert (written, [type(curve) for curve in drawing]) == ((1, (0,)), [cm.Polyline])


@both
def test_bounds_cut_exactly_and_keep_the_layer(outlines, kind):
    region = cm.Region.from_curves([*PLATE, box(50, 0, 60, 9)])
    written, (outline,) = outlines(region, kind, bounds=(9, 1, 30, 20))
    assert (written.faces, outline.properties["layer"]) == (1, "DRILL")
    assert cm.Region.from_curves(outline).area == approx(21 * 19 - 2 * math.pi, rel=1e-14)


def test_an_unbounded_region_is_closed_by_the_bounds(outlines):
    outside = ~cm.Region.from_curves(circles(1))
    assert [type(curve) for curve in outlines(outside)[1]] == [cm.Circle]
    written, (hole, rim) = outlines(outside, bounds=(-9, -9, 9, 9))
    assert (written.faces, hole.radius, cm.Region.from_curves(rim).area) == (1, 1, 18 * 18)
    bowl = cm.Region.from_inequalities("y > x^4")
    with pytest.raises(cm.ExportError, match="give bounds"):
        outlines(bowl)
    for tolerance in (1e-2, 1e-6):
        _, drawing = outlines(bowl, bounds=(-2, -1, 2, 1), tolerance=tolerance)
        assert cm.Region.from_curves(drawing, snap=0).area == approx(1.6, abs=4 * tolerance)


@both
def test_an_empty_region_has_no_outlines(outlines, kind):
    written, drawing = outlines(cm.Region.from_faces([]), kind)
    assert (written.faces, len(drawing)) == (0, 0)


def test_what_cannot_hold_outlines_says_what_can(tmp_path):
    region = cm.Region.from_curves(PLATE)
    for kind in ("geojson", "gpkg", "wkt", "html", "png"):
        with pytest.raises(cm.ExportError, match=f"only to DXF and SVG, not to {kind}"):
            region.write(tmp_path / f"cut.{kind}", layers="outlines")
    with pytest.raises(cm.ExportError, match="only to DXF and SVG"):
        region.to_geojson(layers="outlines")
    with pytest.raises(cm.ExportError, match="only to DXF and SVG"):
        region.to_geopandas("outlines")
    with pytest.raises(cm.CurvemapError, match="written alone"):
        region.write(tmp_path / "cut.dxf", layers=["faces", "outlines"])
    assert not list(tmp_path.iterdir())


def test_the_command_writes_only_outlines(tmp_path):
    cm.write(PLATE, source := tmp_path / "plate.svg")
    cut = tmp_path / "cut.dxf"
    main(["arrange", str(source), "--fill", "evenodd", "--only", "outlines", "-o", str(cut)])
    assert [entity.dxftype() for entity in audited(cut).modelspace()] == ["CIRCLE", "LWPOLYLINE"]
