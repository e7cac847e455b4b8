"""Writing a GeoPackage: its columns, its path, and the database that it replaces."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from datetime import UTC, date, datetime, timedelta, timezone

import geopandas
import numpy as np
import pandas
import pytest

import curvemap as cm
from tests.support.files import face_areas
from tests.support.gis import SQUARES, TRIANGLE, geopackage, named, shapefile_parts

MAP = cm.arrange(SQUARES)
HOLDER = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
for line in sys.stdin:
    try:
        for statement in line.split(";"):
            database.execute(statement).fetchall()
        print("done", flush=True)
    except sqlite3.Error as error:
        print(error, flush=True)
database.close()
"""
WAL = "PRAGMA journal_mode = WAL; CREATE TABLE notes (text)"
SPILLED = "PRAGMA cache_size = 1; BEGIN; CREATE TABLE notes AS SELECT zeroblob(99999)"


def rows(path, query):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(query).fetchall()


@contextmanager
def another_program(path):
    """A function that runs statements on its connection, and gives their outcome."""
    command = [sys.executable, "-IS", "-c", HOLDER, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as it:

        def run(statements):
            print(statements, file=it.stdin, flush=True)
            return it.stdout.readline().strip()

        yield run


@pytest.fixture
def old(tmp_path):
    return geopackage(tmp_path / "map.gpkg", {"plots": (-1, [TRIANGLE])})


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    MAP.write(path := tmp_path_factory.mktemp("fresh") / "a.gpkg", layers="faces")
    return path.read_bytes()


@pytest.mark.parametrize(
    "statements",
    [
        WAL,
        f"{WAL}; BEGIN; DELETE FROM plots",
        "BEGIN; SELECT * FROM plots",
        "BEGIN IMMEDIATE",
        SPILLED,
    ],
)
def test_a_database_in_use_is_left_whole(tmp_path, old, statements, monkeypatch):
    monkeypatch.setattr("curvemap.adapters.sqlite_files._WAIT_SECONDS", 0)
    (link := tmp_path / "link.gpkg").symlink_to(old)
    with another_program(old) as run:
        assert run(statements) == "done"
        for path, kind in (old, "gpkg"), (link, "wkt"):
            with pytest.raises(cm.ExportError, match=f"{path.name}: another program has it open"):
                MAP.write(path, format=kind, layers="faces")
        assert run("SELECT * FROM plots") == "done"
    assert (rows(old, "PRAGMA integrity_check"), face_areas(cm.read(old))) == ([("ok",)], [6])
    assert sorted(os.listdir(tmp_path)) == ["link.gpkg", "map.gpkg"]


@pytest.mark.parametrize("statements", [WAL, "BEGIN; SELECT * FROM plots"])
def test_this_program_keeps_its_locks(old, statements, monkeypatch):
    monkeypatch.setattr("curvemap.adapters.sqlite_files._WAIT_SECONDS", 0)
    with closing(sqlite3.connect(old, isolation_level=None)) as held:
        held.executescript(statements)
        with pytest.raises(cm.ExportError, match="has it open"):
            MAP.write(old, layers="faces")
        with another_program(old) as run:
            outcome = run("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE; BEGIN EXCLUSIVE")
        assert outcome == "database is locked"


@pytest.mark.parametrize("mode, statements", [("DELETE", "SELECT * FROM plots"), ("WAL", "")])
def test_an_idle_connection_cannot_harm_the_new_file(old, fresh, mode, statements):
    rows(old, f"PRAGMA journal_mode = {mode}")
    with another_program(old) as run:
        assert run(statements) == "done"
        MAP.write(old, layers="faces")
        assert "readonly" in run("DELETE FROM plots")
    assert (old.read_bytes(), os.listdir(old.parent)) == (fresh, [old.name])


@pytest.mark.parametrize("main", ["kept", "missing", "empty", "text"])
@pytest.mark.parametrize("statements", [WAL, SPILLED])
def test_journals_of_a_stopped_program_go_with_the_old_file(tmp_path, old, fresh, statements, main):
    with closing(sqlite3.connect(old, isolation_level=None)) as held:
        held.executescript(statements)
        (folder := tmp_path / "stopped").mkdir()
        for path in tmp_path.glob("map.gpkg*"):
            shutil.copy(path, folder)
    path = folder / "map.gpkg"
    if main == "missing":
        path.unlink()
    elif main != "kept":
        path.write_text("" if main == "empty" else "text")
    assert set(os.listdir(folder)) - {path.name}
    MAP.write(path, layers="faces")
    assert (path.read_bytes(), os.listdir(folder)) == (fresh, [path.name])


def test_a_damaged_database_is_replaced_unless_it_may_be_in_use(old, fresh):
    damaged = old.read_bytes()[:16] + b"\xff" * 999
    old.write_bytes(damaged)
    MAP.write(old, layers="faces")
    assert old.read_bytes() == fresh
    old.write_bytes(damaged)
    old.with_name("map.gpkg-wal").write_bytes(b"\1" * 99)
    with pytest.raises(cm.ExportError, match=r"map\.gpkg-wal lies beside it"):
        MAP.write(old, layers="faces")
    assert old.read_bytes() == damaged


def test_a_namesake_of_a_journal_beside_another_format_is_kept(tmp_path):
    (tmp_path / "map.wkt-journal").write_text("Monday")
    MAP.write(tmp_path / "map.wkt")
    assert (tmp_path / "map.wkt-journal").read_text() == "Monday"


@pytest.mark.parametrize(
    "name", ["new!/a.zip!b", "a b;c/#1?d=%20;", "zip:/file:x", "vsizip/GPKG:a:b", "Łódź\t/图"]
)
def test_a_path_is_not_a_uri(tmp_path, monkeypatch, fresh, name):
    parts = shapefile_parts(tmp_path, geopandas.GeoDataFrame(geometry=SQUARES, crs=27700))
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / os.path.dirname(name)).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    MAP.write(f"{name}.gpkg", layers="faces")
    assert [path.read_bytes() for path in folder.iterdir()] == [fresh]
    for path, content in named(name, parts).items():
        (tmp_path / path).write_bytes(content)
    assert face_areas(cm.read(f"{name}.gpkg")) == face_areas(cm.read(f"{name}.shp")) == [1, 2, 3]


def test_a_null_does_not_retype_its_column(tmp_path):
    noon = datetime(2020, 1, 31, 12)
    columns = {
        "big": pandas.array([2**53 + 1, None, -(2**63)]),
        "ok": pandas.array([True, None, False]),
        "depth": pandas.array([2.0, None, 0.5], "Float64"),
        "code": pandas.array(["007", None, ""], "string"),
        "day": [noon.date(), None, date(1520, 1, 1)],
        "local": pandas.to_datetime([noon, None, noon]),
        "zoned": [
            noon.replace(tzinfo=timezone(timedelta(hours=2))),
            None,
            noon.replace(tzinfo=UTC),
        ],
    }
    arrangement = cm.arrange(geopandas.GeoDataFrame(columns, geometry=SQUARES))
    arrangement.write(tmp_path / "map.gpkg")
    edges = cm.read(tmp_path / "map.gpkg", layers="edges")
    first, blank, _ = {edge.properties["curves"]: edge.properties for edge in edges}.values()
    assert repr([first[name] for name in columns]) == repr(
        [2**53 + 1, True, 2.0, "007", noon.date(), noon, noon.replace(hour=10, tzinfo=UTC)]
    )
    assert [blank[name] for name in columns] == [None] * 7
    frame = arrangement.to_geopandas("edges")
    assert [frame[name].dtype.kind for name in columns] == list("ibfOOMM")
    assert frame["big"].dropna().unique().tolist() == [2**53 + 1, -(2**63)]
    types = dict(
        rows(tmp_path / "map.gpkg", "SELECT name, type FROM pragma_table_info('vertices')")
    )
    assert types["face"] == "INTEGER"  # though it holds only nulls


@pytest.mark.parametrize(
    "values, expected",
    [
        ([2**53 + 1, 0.5], ["9007199254740993", "0.5"]),
        ([2**63, None], ["9223372036854775808", None]),
        ([b"\0\xff", None], ["00ff", None]),
        ([datetime(2020, 1, 31, microsecond=1), pandas.NaT], ["2020-01-31 00:00:00.000001", None]),
        ([np.int64(7), pandas.NA], [7, None]),
        ([np.datetime64("2020-01-31", "ns"), np.nan], [datetime(2020, 1, 31), None]),
    ],
)
def test_no_value_is_rounded_or_mistaken(tmp_path, values, expected):
    curves = [cm.Point(k, 0, properties={"v": value}) for k, value in enumerate(values)]
    cm.arrange(curves).write(tmp_path / "map.gpkg", layers="vertices")
    assert [curve.properties["v"] for curve in cm.read(tmp_path / "map.gpkg")] == expected


def test_no_property_takes_a_column_of_any_layer(tmp_path):
    def columns(properties):
        curves = [
            cm.Circle((0, 0), 1, properties=properties),
            cm.Point(0, 0, properties=properties),
        ]
        features = json.loads(cm.arrange(curves).to_geojson())["features"]
        return [feature["properties"] for feature in features]

    # The first release wrote a property `inside` under that name, so programs look for it there.
    assert {row["inside"] for row in columns({"inside": "mine"}) if row["cell"] == "edge"} == {
        "mine"
    }
    taken = {name for row in columns({}) for name in row} - {"inside"}
    own = dict.fromkeys(("Area", *sorted(taken)), "mine") | {"source_area": "theirs"}
    found = columns(own)
    assert "area" in taken
    assert "mine" not in [row[name] for row in found for name in row if name.lower() in taken]
    edge = next(row for row in found if row["cell"] == "edge")
    assert (list(edge.values()).count("mine"), edge["source_area"]) == (len(own) - 1, "theirs")
