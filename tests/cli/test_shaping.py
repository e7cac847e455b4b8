"""`boolean`, and the options that clean a region and buffer it."""

import json
import math
from pathlib import Path

import ezdxf
import pytest
import shapely

import curvemap as cm
from curvemap.cli import main
from tests.support.files import new_dxf


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    plate("plate.dxf")
    Path("left.wkt").write_text("POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))")
    Path("right.wkt").write_text("POLYGON ((1 1, 4 1, 4 3, 1 3, 1 1))")

    def run(line, *more, status=0):
        assert main([*line.split(), *more]) == status
        captured = capsys.readouterr()
        return captured.out + captured.err

    return run


def plate(path, units=4):
    """40 by 30, with a hole of radius 2 and a pinhole."""
    document, space = new_dxf(units=units)
    space.add_lwpolyline([(0, 0), (40, 0), (40, 30), (0, 30)], close=True)
    space.add_circle((9, 9), 2)
    space.add_circle((20, 20), 0.001)
    document.saveas(path)


def shape(path="out.geojson"):
    features = json.loads(Path(path).read_text())["features"]
    return shapely.MultiPolygon([shapely.geometry.shape(f["geometry"]) for f in features])


@pytest.mark.parametrize(
    ("operation", "area"), [("union", 9), ("intersection", 1), ("difference", 3), ("xor", 8)]
)
def test_each_operation(run, operation, area):
    assert f"area {area}\nwrote" in run(f"boolean {operation} left.wkt right.wkt -o out.geojson")
    assert shape().area == area


def test_an_empty_result_is_written(run):
    assert "0 components" in run("boolean xor left.wkt left.wkt -o out.geojson")
    assert shape().is_empty


def test_the_polygons_of_a_gis_file_are_united_unless_a_rule_is_given(run):
    lines = [Path(name).read_text() for name in ("left.wkt", "right.wkt")]
    Path("both.wkt").write_text("\n".join([*lines, "LINESTRING (0 0, 9 1)"]))
    said = run("boolean intersection both.wkt x<9")
    assert "passes over 1 curve: 2" in said and said.endswith("area 9\n")
    assert run("boolean intersection both.wkt x<9 --fill evenodd").endswith("area 8\n")
    Path("one.wkt").write_text(f"GEOMETRYCOLLECTION ({', '.join(lines)})")
    assert "warning: the rings of 1 feature cross" in run("boolean union one.wkt left.wkt")
    Path("lines.wkt").write_text("LINESTRING (0 0, 1 0, 1 1)\nLINESTRING (0 0, 0 1, 1 1)")
    assert run("boolean difference left.wkt lines.wkt").endswith("area 3\n")


def test_a_snap_closes_the_crack_between_two_files(run):
    Path("near.wkt").write_text("POLYGON ((2.000000001 1, 3 1, 3 5, 2.000000001 5, 2.000000001 1))")
    assert "\nregion: 2 components" in run("boolean union left.wkt near.wkt")
    assert "\nregion: 1 component" in run("boolean union left.wkt near.wkt --snap 1e-6")


def test_a_kerf_keeps_circles_and_units(run):
    said = run(
        "arrange plate.dxf --fill evenodd --clean 0.01 --buffer -0.1 --only outlines -o o.dxf"
    )
    assert "dropped 0 parts and filled 1 hole" in said and "at (19.999, 20)" in said
    space = ezdxf.readfile("o.dxf").modelspace()
    assert sorted(entity.dxftype() for entity in space) == ["CIRCLE", "LWPOLYLINE"]
    assert space.query("CIRCLE")[0].dxf.radius == 2.1
    assert cm.read("o.dxf").units == "mm"


def test_every_command_that_makes_a_region_shapes_it(run):
    mitred = "--buffer 1 --join mitre"
    assert run(f"region 0<x<2&0<y<2 {mitred}").endswith("area 16\n")
    assert run(f"boolean intersection left.wkt right.wkt {mitred}").endswith("area 9\n")
    assert run("region 0<x<2&0<y<0.1 --clean 0.2").endswith("0 components, 0 holes, area 0\n")
    run(f"arrange left.wkt right.wkt --each --fill positive {mitred} -o to --format geojson")
    assert [shape(f"to/{name}.geojson").area for name in ("left", "right")] == [16, 20]


def test_without_a_fill_a_buffer_is_a_stroke(run):
    Path("line.wkt").write_text("LINESTRING (0 0, 3 4)")
    said = run("arrange line.wkt --buffer 1 --cap flat")
    assert "stroked the curves" in said and said.endswith("area 10\n")
    run("arrange line.wkt --buffer 1 --tolerance 1e-4 -o out.geojson")
    assert shape().area == pytest.approx(10 + math.pi, abs=1e-3)


def test_arcs_leave_no_splines(run):
    run("region x^2/4+y^2<1 --buffer 0.1 --arcs --only outlines -o o.dxf")
    assert {entity.dxftype() for entity in ezdxf.readfile("o.dxf").modelspace()} == {"LWPOLYLINE"}


def test_a_rule_that_goes_the_wrong_way_is_doubted(run):
    assert "no outline runs clockwise" in run("arrange left.wkt --fill negative")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("boolean onion left.wkt right.wkt", "union, intersection, difference or xor"),
        ("boolean union - -", "only one of A and B"),
        ("boolean union left.wkt lost.wkt", "lost.wkt: No such file"),
        ("boolean union left.wkt y=x", "no closed curve"),
        ("boolean union left.wkt right.wkt --snap -1", "0 or more, not -1"),
        ("boolean union plate.dxf inches.dxf", "inches.dxf: the inputs have different units"),
        ("boolean union left.wkt right.wkt --only outlines", "only to DXF and SVG"),
        ("arrange left.wkt --clean 1", "needs --fill"),
        ("arrange left.wkt --buffer -1", "without --fill"),
        ("arrange left.wkt --fill evenodd --clean -1", "0 or more, not -1"),
        ("arrange left.wkt --fill evenodd --buffer wide", "--buffer"),
        ("arrange left.wkt --fill evenodd --buffer 1 --cap flat", "a fill has none"),
        ("arrange left.wkt --buffer 1 --join sharp", "'sharp'"),
        ("arrange left.wkt --buffer 1 --mitre-limit 2", "needs --join mitre"),
        ("region x<0 --arcs", "geojson cannot hold arcs"),
        ("region x<0 --join bevel", "needs --buffer"),
    ],
)
def test_a_bad_request_writes_nothing(run, line, cause):
    plate("inches.dxf", units=1)
    assert cause in run(line, "-o", "out.geojson", status=2)
    assert not Path("out.geojson").exists()
