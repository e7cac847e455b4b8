"""GeoPackages, made table by table, so that they can hold what GDAL would not write."""

import gzip
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime
from math import nan, pi

import geopandas
import pyogrio
import pytest
from pytest import approx

import curvemap as cm
from curvemap.jobs import job
from tests.support.files import face_areas, notes, read
from tests.support.gis import SQUARES, TRIANGLE, geopackage, wkb, zipped

CORNERS = [(0, 0), (4, 0), (0, 3)]
RING = [*CORNERS, (0, 0)]
RAISED = [(x, y, 7) for x, y in RING]
HALF_CIRCLE = wkb(8, (0, 0), (1, 1), (2, 0))
OPENED, FLATTENED, EMPTY = "open ring closed", "Z or M dropped", "no geometry"


def one_layer(folder, *geometries, script=""):
    return geopackage(folder / "a.gpkg", {"plots": (-1, geometries)}, script)


@pytest.mark.parametrize(
    "geometry, areas, noted",
    [
        pytest.param(wkb(3, CORNERS), [6], [OPENED], id="open ring"),
        pytest.param(wkb(6, wkb(3, CORNERS[:2])), [], [OPENED], id="ring of two points"),
        pytest.param(wkb(17, RING), [6], [], id="triangle"),
        pytest.param(wkb(1016, wkb(1017, RAISED)), [6], [FLATTENED], id="TIN"),
        pytest.param(wkb(15, wkb(3, RING)), [6], [], id="polyhedral surface"),
        pytest.param(wkb(2003, RAISED), [6], [FLATTENED], id="measured"),
        pytest.param(wkb(3 + 2**31, RAISED, order=">"), [6], [FLATTENED], id="older Z"),
        pytest.param(wkb(3002, *[(*p, nan) for p in RAISED]), [6], [FLATTENED], id="NaN as M"),
        pytest.param(wkb(7, wkb(1, (9, 9)), wkb(3, RING, order=">")), [6], [], id="collection"),
        pytest.param(wkb(2, (1, 2)), [], [], id="line of one point"),
        pytest.param(wkb(6, wkb(3), wkb(3, RING)), [6], [], id="empty part"),
        pytest.param(wkb(1, (nan, nan)), [], [EMPTY], id="empty point"),
        pytest.param(wkb(3), [], [EMPTY], id="empty polygon"),
        pytest.param(None, [], [EMPTY], id="null"),
        pytest.param(wkb(8, (0, 0), (2, 0), (0, 0)), [pi], [], id="circle"),
        pytest.param(wkb(9, HALF_CIRCLE, wkb(2, (2, 0), (0, 0))), [pi / 2], [], id="compound"),
        pytest.param(wkb(12, wkb(10, HALF_CIRCLE)), [pi / 2], [OPENED], id="open curved ring"),
    ],
)
def test_odd_geometry(tmp_path, geometry, areas, noted):
    drawing = cm.read(one_layer(tmp_path, geometry, SQUARES[2].wkb))
    assert face_areas(drawing[:1]) == approx(areas, rel=1e-14)
    assert (face_areas(drawing[1:]), list(notes(drawing))) == ([3], noted)


@pytest.mark.parametrize(
    "geometry, cause",
    [
        (wkb(2, (0, 0), (nan, 1)), "must be finite"),
        (wkb(1, (0, nan)), "must be finite"),
        (TRIANGLE[:-8], "cut short"),
        (b"\1\2\0\0\0\xff\xff\xff\xff", "cut short"),
        (wkb(99), "unknown type 99"),
        (wkb(8, (0, 0), (1, 1)), "3, 5, 7"),
        pytest.param(b"\1\7\0\0\0\1\0\0\0" * 200 + TRIANGLE, "limit of 100", id="deep"),
    ],
)
def test_bad_geometry_is_refused_by_its_feature(tmp_path, geometry, cause):
    with pytest.raises(cm.ReadError, match=f"a.gpkg, layer 'plots', feature 1: .*{cause}"):
        cm.read(one_layer(tmp_path, TRIANGLE, geometry))


@pytest.mark.parametrize(
    "script, cause",
    [
        ("UPDATE plots SET geom = 'POINT (1 2)'", "geometry is damaged"),
        ("DROP TABLE plots", "no such table"),
        ("ALTER TABLE plots RENAME geom TO shape", "no such column"),
        ("DELETE FROM gpkg_geometry_columns", "which column is its geometry"),
    ],
)
def test_tables_that_disagree(tmp_path, script, cause):
    with pytest.raises(cm.ReadError, match=cause):
        cm.read(one_layer(tmp_path, TRIANGLE, script=script))


def test_a_null_does_not_retype_its_column(tmp_path):
    columns = {
        "INTEGER": ("9007199254740993", 2**53 + 1),
        "TINYINT": ("3", 3),
        "BOOLEAN": ("1", True),
        "REAL": ("2", 2.0),
        "TEXT": ("'007'", "007"),
        "BLOB": ("x'00ff'", b"\0\xff"),
        "DATE": ("'1520-01-31'", date(1520, 1, 31)),
        "DATETIME": ("'2020-01-31T10:20:30.000Z'", datetime(2020, 1, 31, 10, 20, 30, tzinfo=UTC)),
    }
    script = "".join(
        f"ALTER TABLE plots ADD a{kind} {kind}; UPDATE plots SET a{kind} = {text} WHERE fid = 1;"
        for kind, (text, _) in columns.items()
    )
    filled, blank = cm.read(one_layer(tmp_path, TRIANGLE, TRIANGLE, script=script))
    expected = {"layer": "plots"} | {f"a{kind}": value for kind, (_, value) in columns.items()}
    assert repr(dict(filled.properties)) == repr(expected)
    assert blank.properties == dict.fromkeys(expected) | {"layer": "plots"}


def test_values_that_belie_their_column_are_kept(tmp_path):
    script = """ALTER TABLE plots ADD day DATE; ALTER TABLE plots ADD name TEXT;
        UPDATE plots SET day = 'spring', name = CAST(x'41ff' AS TEXT)"""
    drawing = cm.read(one_layer(tmp_path, TRIANGLE, script=script))
    assert (drawing[0].properties["day"], drawing[0].name) == ("spring", "A\ufffd")
    assert list(notes(drawing)) == ["bytes that are not UTF-8 replaced"]


def test_a_table_without_geometry_is_noted(tmp_path):
    script = "CREATE TABLE owners (name); INSERT INTO gpkg_contents VALUES ('owners', 'attributes')"
    drawing = cm.read(geopackage(tmp_path / "a.gpkg", {"plots": (1, [])}, script))
    assert (len(drawing), drawing.crs) == (0, "EPSG:27700")
    assert list(map(str, drawing.report)) == [
        "a table without geometry left out: 1 (table 'owners')",
        "no features: 1 (layer 'plots')",
    ]


def test_layers_are_chosen_and_their_crss_compared(tmp_path):
    layers = {
        "spare": (2, []),
        "Parks": (1, [TRIANGLE]),
        "roads": (2, [TRIANGLE]),
        "sketch": (0, [TRIANGLE]),
    }
    path = geopackage(tmp_path / "a.gpkg", layers)
    with pytest.raises(cm.ReadError, match=r"'roads': .*'Parks', EPSG:3857 against EPSG:27700"):
        cm.read(path)
    drawing = cm.read(path, exclude_layers="ROADS")
    assert [curve.properties["layer"] for curve in drawing] == ["Parks", "sketch"]
    assert (drawing.crs, drawing.report[0].places) == ("EPSG:27700", ("layer 'sketch'",))
    assert cm.read(path, layers="sketch").crs is None
    with pytest.raises(
        cm.ReadError, match=r"no layer 'lakes'.*'Parks', 'roads', 'sketch', 'spare'"
    ):
        cm.read(path, exclude_layers=["roads", "lakes"])


def test_cut_short_anywhere(tmp_path):
    data = one_layer(tmp_path, *[TRIANGLE] * 200).read_bytes()
    uncounted = data[:28] + bytes(4) + data[32:]  # as old versions of SQLite left it
    for whole in data, uncounted:
        assert len(read(tmp_path, whole)) == 200
        for length in (20, *range(2048, len(data), 2048), len(data) - 1):
            with pytest.raises(cm.ReadError, match=r"cut short|cannot be read whole"):
                read(tmp_path, whole[:length])
    (tmp_path / "input-journal").touch()
    with pytest.raises(cm.ReadError, match="cut short"):
        read(tmp_path, data[:-1])


def test_changes_in_a_write_ahead_log_are_read(tmp_path):
    path = one_layer(tmp_path, TRIANGLE)
    (link := tmp_path / "link.gpkg").symlink_to(path)
    with closing(sqlite3.connect(path, isolation_level=None)) as held:
        held.execute("PRAGMA journal_mode = WAL")
        held.execute("INSERT INTO plots (geom) SELECT geom FROM plots")
        held.executescript("BEGIN; DELETE FROM plots")
        assert len(cm.read(path)) == len(cm.read(link)) == 2
        copies = {name: (tmp_path / name).read_bytes() for name in ("a.gpkg", "a.gpkg-wal")}
    assert len(read(tmp_path, zipped(copies))) == len(cm.read(path)) == 2


def test_a_change_that_was_stopped_half_way_is_not_read(tmp_path):
    path = one_layer(tmp_path, *[TRIANGLE] * 2000)
    with closing(sqlite3.connect(path, isolation_level=None)) as held:
        held.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE plots SET geom = NULL")
        for suffix in "", "-journal":
            shutil.copy(f"{path}{suffix}", tmp_path / f"stopped.gpkg{suffix}")
    before = (tmp_path / "stopped.gpkg").read_bytes()
    drawing = cm.read(tmp_path / "stopped.gpkg")
    assert (len(drawing), drawing.report) == (2000, ())
    assert (tmp_path / "stopped.gpkg").read_bytes() == before != path.read_bytes()


def test_gzipped_or_zipped(tmp_path):
    data = one_layer(tmp_path, TRIANGLE).read_bytes()
    for content in gzip.compress(data), zipped({"maps/A.GPKG": data}):
        assert face_areas(read(tmp_path, content, "b.gpkg", layers="plots")) == [6]
    both = read(tmp_path, zipped({"a.gpkg": data, "b.gpkg": data}))
    assert [curve.properties["layer"] for curve in both] == ["a.gpkg/plots", "b.gpkg/plots"]
    with pytest.raises(cm.ReadError, match=r"a\.gpkg, byte \d+: the file is cut short"):
        read(tmp_path, zipped({"a.gpkg": data[:-9], "b.gpkg": data}))


def test_another_kind_of_database_is_read_through_gdal(tmp_path):
    frame = geopandas.GeoDataFrame({"name": list("abc")}, geometry=SQUARES, crs=27700)
    pyogrio.write_dataframe(frame, tmp_path / "a.sqlite", driver="SQLite")
    drawing = cm.read(tmp_path / "a.sqlite")
    assert (drawing.crs, drawing[2].name, face_areas(drawing)) == ("EPSG:27700", "c", [1, 2, 3])


def test_the_time_limit_stops_a_view_that_never_ends(tmp_path):
    script = """DROP TABLE plots; CREATE VIEW plots AS WITH RECURSIVE numbers (n) AS
        (SELECT 0 UNION ALL SELECT n + 1 FROM numbers) SELECT n AS geom FROM numbers WHERE n < 0"""
    path = one_layer(tmp_path, script=script)
    with pytest.raises(cm.TimeLimitError), job(timeout=0.05):
        cm.read(path)
