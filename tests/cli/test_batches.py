"""`arrange --each`, time limits on reading, and signals."""

import gzip
import json
import math
import os
import pty
import signal
import subprocess
import sys
import time
from multiprocessing import get_start_method

import pytest

import curvemap as cm
from curvemap.cli import main, tasks
from curvemap.cli.signals import interrupted_at_timeout
from curvemap.jobs import job
from tests.support.files import dxf_text

ARRAY = dxf_text(
    "0 INSERT 2 B 10 0 20 0 70 500 71 500 44 3 45 3",
    "0 SECTION 2 BLOCKS 0 BLOCK 2 B 10 0 20 0 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK 0 ENDSEC",
)
forks = pytest.mark.skipif(get_start_method() != "fork", reason="the workers need our mock")


def disc(radius):
    return dxf_text(f"0 CIRCLE 8 0 10 0 20 0 40 {radius}")


@pytest.fixture
def each(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in [("a.dxf", disc(1)), ("bad.dxf", disc(2)[:30]), ("c.dxf", disc(3))]:
        (tmp_path / name).write_text(text)

    def each(*words, status):
        assert main(["arrange", *words, "--each", "-o", "out", "--format", "geojson"]) == status
        return capsys.readouterr()

    return each


def radii(folder):
    """Of the disc in each file."""
    faces = {
        path.stem: json.loads(path.read_text())["features"][0] for path in folder.glob("out/*")
    }
    return {
        name: round((face["properties"]["area"] / math.pi) ** 0.5) for name, face in faces.items()
    }


@pytest.mark.parametrize("how", [[], ["--workers", "2"]])
def test_a_bad_file_stops_no_other(each, tmp_path, how):
    out, err = each("a.dxf", "bad.dxf", "gone", "c.dxf", *how, status=2)
    assert radii(tmp_path) == {"a": 1, "c": 3}
    assert "converted 2 of 4 files" in out and "cut short" in err
    assert err.endswith("2 files failed: bad.dxf, gone\n")


def test_on_a_cluster(each, tmp_path):
    from distributed import LocalCluster
    from geopandas import GeoDataFrame
    from shapely import Point

    GeoDataFrame(geometry=[Point(0, 0).buffer(5)], crs=27700).to_file(tmp_path / "d.shp")
    (tmp_path / "d.shp.gz").write_bytes(gzip.compress((tmp_path / "d.shp").read_bytes()))
    options = {"processes": False, "n_workers": 1, "dashboard_address": None, "protocol": "tcp://"}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        names = ["a.dxf", "bad.dxf", "gone.dxf", "d.shp", "d.shp.gz"]
        out, err = each(*names, "--scheduler", cluster.scheduler_address, status=2)
    assert radii(tmp_path) == {"a": 1, "d": 5, "d-2": 5}
    assert "read d.shp.gz: 1 curve, EPSG:27700" in out
    assert "read d.shp: 1 curve, EPSG:27700" in out and "failed gone.dxf: No such file" in err


@forks
def test_a_file_that_kills_its_worker_fails_alone(each, tmp_path, monkeypatch):
    def read_drawing(path, *arguments, read=tasks.read_drawing):
        return os._exit(1) if path == "bad.dxf" else read(path, *arguments)

    monkeypatch.setattr(tasks, "read_drawing", read_drawing)
    _, err = each("a.dxf", "bad.dxf", "c.dxf", "--workers", "2", status=2)
    assert radii(tmp_path) == {"a": 1, "c": 3}
    assert "failed bad.dxf: its worker died" in err


def test_the_timeout_is_for_each_file_and_covers_reading(each, tmp_path):
    (tmp_path / "array.dxf").write_text(ARRAY)
    each("a.dxf", status=0)  # so that nothing is left to import
    _, err = each("array.dxf", "c.dxf", "--timeout", "1", status=2)
    assert "failed array.dxf: the job did not finish within its timeout" in err
    assert radii(tmp_path) == {"a": 1, "c": 3}


def test_a_timeout_that_strikes_in_a_finalizer_is_not_lost():
    class Slow:
        def __del__(self):
            time.sleep(60)

    with pytest.raises(cm.TimeLimitError), job(timeout=0.05), interrupted_at_timeout():
        Slow()
        time.sleep(60)


def test_results_of_one_name_are_kept_apart(each, tmp_path):
    (tmp_path / "old").mkdir()
    for name, radius in [("old/A.dxf", 4), ("a-2.dxf", 5)]:
        (tmp_path / name).write_text(disc(radius))
    each("a.dxf", "old/A.dxf", "a-2.dxf", "a.dxf", status=0)
    assert radii(tmp_path) == {"a": 1, "A-3": 4, "a-2": 5}


def test_no_input_is_replaced(each, tmp_path, capsys):
    assert main(["arrange", "a.dxf", "--each", "-o", ".", "--format", "dxf"]) == 2
    assert "would replace the input" in capsys.readouterr().err
    assert (tmp_path / "a.dxf").read_text() == disc(1)


def test_doubts_are_summed_up(each, tmp_path):
    (tmp_path / "open.wkt").write_text("LINESTRING (0 0, 9 0, 9 9, 0 0.1)")
    out, _ = each("a.dxf", "open.wkt", "--fill", "evenodd", status=0)
    assert "open.wkt: warning: " in out and out.endswith("2 of 2 files; in doubt: open.wkt\n")


@pytest.mark.parametrize(
    "words, cause",
    [
        ("-o out", "needs --format"),
        ("-o c.dxf --format svg", "it is a file"),
        ("-o - --format svg", "cannot take -"),
        ("--workers 0", "workers must be"),
    ],
)
def test_bad_options(each, capsys, words, cause):
    assert main(["arrange", "a.dxf", "--each", *words.split()]) == 2
    assert cause in capsys.readouterr().err


def test_a_terminal_gets_a_bar(each, monkeypatch):
    screen, terminal = pty.openpty()
    monkeypatch.setenv("TERM", "xterm")
    with open(terminal, "w") as stream, open(screen, "rb", 0) as shown:
        monkeypatch.setattr(sys, "stderr", stream)
        each("a.dxf", "c.dxf", status=0)
        stream.flush()
        assert b"50%" in shown.read(4096)


def test_the_timeout_covers_waiting_on_a_pipe(monkeypatch, capsys):
    source, sink = os.pipe()
    with open(source) as stream, open(sink, "w"):
        monkeypatch.setattr(sys, "stdin", stream)
        assert main(["arrange", "-", "--timeout", "0.1"]) == 2
    assert "timeout of 0.1 s" in capsys.readouterr().err


# The command, with a writer that waits for ever in its scratch folder.
STALLED = """
import os, sys, time
from curvemap.adapters.writers import wkt
from curvemap.cli import main
def stall(export, path):
    path.write_text("half")
    os.write(1, b"stalled\\n")
    time.sleep(250)
wkt.write_wkt = stall
sys.exit(main(sys.argv[1:]))
"""


@forks
@pytest.mark.parametrize(
    "words, ending",
    [
        ("-o out/a.wkt", signal.SIGTERM),
        ("c.dxf --each -o out --format wkt --workers 2", signal.SIGTERM),
        ("c.dxf --each -o out --format wkt --workers 2", signal.SIGKILL),
    ],
)
def test_a_signal_leaves_no_workers_and_no_scratch(each, tmp_path, words, ending):
    for folder in ("out", "scratch"):
        (tmp_path / folder).mkdir()
    command = [sys.executable, "-c", STALLED, "arrange", "a.dxf", *words.split()]
    environment = os.environ | {"TMPDIR": str(tmp_path / "scratch")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, text=True) as program:
        assert any("stalled" in line for line in program.stdout)
        assert [*tmp_path.glob("out/*"), *tmp_path.glob("scratch/*")]
        program.send_signal(ending)
        program.stdout.read()  # which ends only when every worker has
    if ending == signal.SIGTERM:
        assert program.returncode == 143
        assert not [*tmp_path.glob("out/*"), *tmp_path.glob("scratch/*")]
