"""From a messy file to its parts: `inspect`, the options for reading, and the summary of a fill."""

import json
import math
import shlex

import pytest
import shapely

import curvemap as cm
from curvemap.cli import conversion, main
from tests.support.files import new_dxf


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        assert main(words) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def messy(tmp_path):
    """A sheet, a plate with a gap of 0.05, a hole that is drawn twice, and more that is not cut."""
    document, space = new_dxf()
    document.layers.add("OLD").off()
    sheet = [(-10, -10), (110, -10), (110, 70), (-10, 70)]
    space.add_lwpolyline(sheet, close=True, dxfattribs={"layer": "my sheet"})
    cut = {"layer": "CUT"}
    space.add_lwpolyline([(0, 0), (100, 0), (100, 60), (0, 60), (0, 0.05)], dxfattribs=cut)
    for _ in range(2):
        space.add_circle((20, 20), 5, dxfattribs=cut)
    space.add_circle((50, 20), 5, dxfattribs={"layer": "OLD"})
    space.add_text("A1")
    document.layout("Layout1").add_circle((0, 0), 2)
    document.saveas(tmp_path / "messy.dxf")


def test_inspect_as_json(run, messy):
    found = json.loads(run("inspect", "messy.dxf", "--json").out)
    layers = {layer["name"]: (layer["curves"], layer["hidden"]) for layer in found["layers"]}
    assert (layers["CUT"], layers["my sheet"], layers["OLD"]) == ((3, 0), (1, 0), (0, 1))
    assert (found["units"], found["extent"]) == ("mm", [-10, -10, 110, 70])
    assert found["duplicates"] == {"count": 1, "curves": [3], "length": pytest.approx(10 * math.pi)}
    assert (found["gaps"], found["suggested_snap"]) == ([{"up_to": 0.1, "count": 2}], 0.06)
    options = {option for note in found["notes"] for option in note["options"]}
    assert options == {"--layer OLD", "--layout Layout1"}
    assert "TEXT left out" in [note["message"] for note in found["notes"]]


def test_inspect_for_people(run, messy):
    said = run("inspect", "messy.dxf").out
    for part in ("3  CUT", "0  OLD (1 hidden)", "extent: 120 by 80", "2  up to 0.1", "units: mm"):
        assert part in said
    suggestion = "try --snap 0.06: it closes 2 loose ends"
    assert suggestion in said and suggestion in run("arrange", "messy.dxf").out
    assert "gaps: none" in run("inspect", "messy.dxf", "--snap", "0.06").out


@pytest.mark.parametrize(
    "content, extent",
    [
        ('<svg><circle cx="1" cy="2" r="3"/></svg>', [-2, -5, 4, 1]),
        ('<svg><path d="M0 0C1 -9 2 0 3 0"/></svg>', [0, 0, 3, 4]),
        ("x^2 + 4y^2 = 4\ny = 9x^2 + 5", [-2, -1, 2, 1]),
        ("POINT (1 2)", [1, 2, 1, 2]),
        ("<svg><text>A</text></svg>", None),
    ],
)
def test_the_extent_is_the_true_curves(run, tmp_path, content, extent):
    (tmp_path / "a.txt").write_text(content)
    assert json.loads(run("inspect", "a.txt", "--json").out)["extent"] == pytest.approx(extent)
    assert "a.txt" in run("inspect", "a.txt").out


def test_gis_layers_are_counted_by_table_and_their_crs_is_never_dropped_in_silence(run):
    from geopandas import GeoDataFrame

    crs = "+proj=tmerc +lon_0=7.25 +ellps=GRS80"
    frame = GeoDataFrame({"layer": ["a", "b"]}, geometry=[shapely.Point(0, 0)] * 2, crs=crs)
    frame.to_file("a.gpkg", layer="wells")
    frame.to_file("b.shp")
    layers = json.loads(run("inspect", "a.gpkg", "--json").out)["layers"]
    assert layers == [{"name": "wells", "curves": 2, "hidden": 0}]
    assert "left out the CRS" in run("arrange", "a.gpkg", "b.shp", "-o", "c.wkt").out


def test_units_that_dxf_lacks_are_not_dropped_in_silence(run, tmp_path):
    (tmp_path / "a.svg").write_text('<svg width="9pt" viewBox="0 0 9 9"><circle r="2"/></svg>')
    assert "scale by 0.352777778 for mm" in run("arrange", "a.svg", "-o", "a.dxf").out


def test_a_name_cannot_steer_the_terminal(run, tmp_path):
    point = {"type": "Point", "coordinates": [0, 0]}
    feature = {"type": "Feature", "geometry": point, "properties": {"layer": "a\x1b[2J"}}
    (tmp_path / "a.json").write_text(json.dumps(feature))
    assert r"a\x1b[2J" in run("inspect", "a.json").out


def test_following_the_warnings_leads_to_the_part(run, messy):
    words = ["arrange", "messy.dxf", "--fill", "evenodd"]
    for expected in ("--exclude-layer 'my sheet'", "--snap 0.06"):
        first = run(*words).out.splitlines()[0]
        assert first.startswith("warning: ") and first.endswith(expected)
        words += shlex.split(expected)
    said = run(*words).out
    assert "warning" not in said and "passes over 1 curve: 2" in said
    assert f"1 component, 1 hole, area {6000 - 25 * math.pi:.10g}" in said


def test_a_map_is_written_though_no_time_is_left_for_advice(run, messy, tmp_path, monkeypatch):
    def run_out(_):
        raise cm.TimeLimitError("too late")

    monkeypatch.setattr(conversion, "snap_suggestion", run_out)
    assert "curvemap inspect looks" in run("arrange", "messy.dxf", "-o", "a.wkt").out
    assert (tmp_path / "a.wkt").exists()


def test_skip_border(run, messy):
    said = run("arrange", "messy.dxf", "--fill", "evenodd", "--snap", "0.1", "--skip-border").out
    assert "1 component, 1 hole, area 5921.4" in said
    assert "needs --fill" in run("arrange", "messy.dxf", "--skip-border", status=2).err


def test_a_layout_is_read_in_place_of_model_space(run, messy):
    said = run("arrange", "messy.dxf", "--layout", "layout1", "--fill", "evenodd").out
    assert f"area {4 * math.pi:.10g}" in said


def test_a_layer_to_leave_out_must_be_in_a_lone_file(run, messy, tmp_path):
    assert "no layer 'CTU'" in run("arrange", "messy.dxf", "--exclude-layer", "CTU", status=2).err
    (tmp_path / "b.wkt").write_text("POINT (1 2)")
    said = run("arrange", "messy.dxf", "b.wkt", "--exclude-layer", "CUT").out
    assert "no such layer to leave out: 1 (CUT)" in said and "2 curves: " in said


@pytest.mark.parametrize("outlined", [False, True])
def test_nothing_to_read_names_the_option_that_would(run, tmp_path, outlined):
    document, space = new_dxf()
    hatch, rings = space.add_hatch(), [[(0, 0), (4, 0), (4, 4), (0, 4)], [(1, 1), (2, 1), (2, 2)]]
    for ring in rings:
        hatch.paths.add_polyline_path(ring)
        if outlined:
            space.add_lwpolyline(ring, close=True)
    document.saveas(tmp_path / "a.dxf")
    if not outlined:
        error = run("arrange", "a.dxf", "-o", "out.dxf", status=2).err
        assert "no curves" in error and "HATCH left out: 1" in error and "--hatches" in error
        assert not (tmp_path / "out.dxf").exists()
        assert repr(cm.read("a.dxf")).endswith("; try hatches=True>")
    assert "area 15.5" in run("arrange", "a.dxf", "--hatches", "--fill", "evenodd").out


def test_loose_ends_are_ringed_only_in_pictures(run, messy, tmp_path):
    run("arrange", "messy.dxf", "-o", "plain.png")
    run("arrange", "messy.dxf", "-o", "ringed.png", "--loose-ends")
    assert (tmp_path / "plain.png").read_bytes() != (tmp_path / "ringed.png").read_bytes()
    assert "loose ends" in run("arrange", "messy.dxf", "-o", "a.dxf", "--loose-ends", status=2).err


@pytest.mark.parametrize("command", ["arrange", "analyze", "inspect"])
@pytest.mark.parametrize("word", ["-v", "-j4", "--snapp", "-snap", "--v", "--fil=1"])
def test_an_unknown_flag_is_not_a_bad_equation(run, command, word):
    assert "No such option" in run(command, "x = y", word, status=2).err


@pytest.mark.parametrize(
    "word",
    ["part", "my part (1)", "cuts/a", "a.gz", "b.7z.x_t", "~/a", "C:\\a", "*.dxf", "частина"],
)
def test_a_missing_file_is_not_a_bad_equation(run, word):
    assert f"{word}: No such file" in run("arrange", word, status=2).err


@pytest.mark.parametrize("word", ["sin(x)", "x + z", "pi = x", "x^^2", "-z"])
def test_a_bad_equation_still_is(run, word):
    assert "column" in run("arrange", word, status=2).err


def test_words_that_start_with_a_minus_sign(run, tmp_path):
    (tmp_path / "-a.wkt").write_text("POINT (1 2)")
    assert "3 curves" in run("arrange", "-a.wkt", "-x", "-y+1").out
    assert "use arrange or inspect" in run("analyze", "-a.wkt", status=2).err
