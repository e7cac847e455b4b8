"""The analyze and arrange commands, on equations."""

import errno
import io
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import curvemap as cm
from curvemap.cli import main

CURVES = ["x^2 + y^2 = 1", "y = x"]
SUMMARY = "2 curves: 4 vertices, 7 edges, 4 faces (2 bounded)\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(words), *capsys.readouterr())


def test_analyze_prints_tables(run):
    status, out, err = run("analyze", "(y^2 - x^3 - x^2)(x + 3)((x + 3)y - 1e9)")
    rows = [line.split() for line in out.splitlines()]
    assert (status, err) == (0, "")
    assert "1 extreme point, 1 vertical asymptote, 1 vertical line" in out
    assert ["extreme", "-1", "0", "2", "0", "2"] in rows
    assert ["singular", "0", "0", "2", "2", "2"] in rows
    assert ["-3", "1", "0", "0", "1"] in rows and rows[-1] == ["-3"]


def test_analyze_prints_json_with_exact_boxes(run):
    status, out, _ = run("analyze", "--json", "x y^2 = x - 1")
    found, topology = json.loads(out), cm.analyze("x y^2 = x - 1")
    (point,), (asymptote,) = found["critical_points"], found["asymptotes"]
    assert tuple(map(Fraction, point.pop("box"))) == topology.extreme[0].box
    assert point == {"kind": "extreme", "x": 1, "y": 0, "multiplicity": 2, "left": 0, "right": 2}
    assert (status, asymptote["left_up"], asymptote["right_up"]) == (0, 1, 0)


def test_analyze_reports_a_point_beyond_doubles(run):
    assert "e+5000" in run("analyze", "x - 1e5000 = y^2")[1]
    assert (
        json.loads(run("analyze", "--json", "x-1e5000=y^2")[1])["critical_points"][0]["x"] is None
    )


def test_arrange_without_a_file_only_summarises(run):
    assert run("arrange", *CURVES) == (0, SUMMARY, "")
    assert not os.listdir()


def test_arrange_writes_or_streams_the_same_map(run):
    assert run("arrange", *CURVES, "-o", "map.geojson")[1].startswith(SUMMARY)
    text = Path("map.geojson").read_text()
    assert text == cm.arrange([cm.Implicit(c, name=c) for c in CURVES]).to_geojson()
    assert run("arrange", *CURVES, "-o", "-") == (0, text, SUMMARY)
    assert os.listdir() == ["map.geojson"]


def test_analyze_streams_its_map_apart_from_its_table(run):
    _, out, err = run("analyze", "x = y^2", "-o", "-")
    assert len(json.loads(out)["features"]) == 5 and "extreme" in err


@pytest.mark.parametrize("text", ["-x+y^2", "-y^2 = -x", "-(x-y^2)", "-1x+y²", "--x-y^2", "−x+yy"])
def test_an_equation_may_start_with_a_minus_sign(run, text):
    assert run("analyze", text) == run("analyze", "--", text) == run("analyze", "x = y^2")
    assert json.loads(run("arrange", text, "-o", "-")[1])["curves"][0]["name"] == text


def test_bounds_may_be_negative(run):
    out = run("arrange", "1", "--bounds", "-2", "-1/2", "-1", "3", "-o", "-")[1]
    (ring,) = json.loads(out)["features"][0]["geometry"]["coordinates"]
    assert (min(ring), max(ring)) == ([-2, -0.5], [-1, 3])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "command"),
        (["draw"], "draw"),
        (["analyze"], "Missing"),
        (["arrange"], "Missing"),
        (["analyze", "x", "y"], "extra"),
        (["analyze", "x", "--colour"], "--colour"),
        (["analyze", ""], "empty"),
        (["analyze", "-x + sin(y)"], "column 6"),
        (["analyze", "x\n+z"], "unknown name"),
        (["analyze", "9^9^9"], "limit"),
        (["analyze", "x", "--json", "-o", "m.json"], "one of them"),
        (["arrange", "x", "0 = 0"], "every point"),
        (["arrange", "x", "-o"], "-o"),
        (["arrange", "x", "-o", "map.xyz"], "format"),
        (["arrange", "x", "-o", "no/map.geojson"], "cannot write"),
        (["arrange", "x", "-o", "m.json", "--tolerance", "-1"], "positive"),
        (["arrange", "x", "-o", "m.json", "--tolerance", "fine"], "number"),
        (["arrange", "x", "-o", "m.json", "--bounds", "1", "1", "0", "0"], "xmin < xmax"),
        (["arrange", "x = 1e400", "-o", "m.json"], "range of doubles"),
    ],
)
def test_a_user_error_is_one_line_and_status_2(run, words, cause):
    status, _, err = run(*words)
    assert status == 2 and err.count("\n") == 1
    assert err.startswith("curvemap: error: ") and cause in err
    assert not os.listdir()


@pytest.mark.parametrize(("output", "module"), [("m.gpkg", "pyogrio"), ("m.png", "matplotlib")])
def test_a_missing_extra_is_reported_before_any_work(run, monkeypatch, output, module):
    monkeypatch.setitem(sys.modules, module, None)
    status, out, err = run("arrange", *CURVES, "-o", output)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "pip install" in err and module in err


def test_a_failed_write_leaves_the_file_whole(run, monkeypatch):
    class FullDisk(io.FileIO):
        def write(self, data):
            super().write(data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")

    def opened(path, mode="r", *arguments, original=Path.open, **options):
        return FullDisk(path, mode) if mode == "wb" else original(path, mode, *arguments, **options)

    Path("map.geojson").write_text("precious")
    assert run("arrange", *CURVES, "-o", "map.geojson", "--tolerance", "1e-30")[0] == 2
    monkeypatch.setattr(Path, "open", opened)
    status, _, err = run("arrange", *CURVES, "-o", "map.geojson")
    assert status == 2 and "No space left" in err
    assert os.listdir() == ["map.geojson"] and Path("map.geojson").read_text() == "precious"


def test_the_module_runs_as_a_program():
    command, root = (
        [sys.executable, "-m", "curvemap", "analyze", "x + z"],
        Path(cm.__file__).parents[1],
    )
    done = subprocess.run(command, capture_output=True, text=True, cwd=root)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("words", "line"),
    [
        (("arrange", "-u=v", "curves.txt"), "2 curves: 1 vertex, 3 edges, 3 faces"),
        (("region", r"|u| + |v| \le 1"), "area 2"),
        (("boolean", "union", r"|u| + |v| \le 1", "max(|u|, |v - 1|) = 1/2"), "area 2.75"),
    ],
)
def test_other_variables(run, words, line):
    Path("curves.txt").write_text("v = sqrt(u);")
    status, out, err = run(*words, "--variables", "u,v")
    assert (status, err) == (0, "")
    assert line in out
