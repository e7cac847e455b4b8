"""Circular arcs through GeoPackage, WKT and WKB."""

import math
import shutil
import sqlite3
import subprocess
from contextlib import closing
from fractions import Fraction

import numpy as np
import pyogrio
import pytest
import shapely

import curvemap as cm
from tests.support.gis import wkb

PLOT = (
    "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0.1, -2.3 1.7, 0 7), (0 7, 9 7, 9 0, 0 0.1)))"
)
CURVED = {f"gpkg_geom_{kind}" for kind in ("CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON")}


def rows(path, query):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(query).fetchall()


def areas(arrangement):
    return sorted(face.area for face in arrangement.faces if face.bounded)


def read_back(result, path, **options):
    result.write(path, arcs=True, **options)
    return cm.arrange(cm.read(path))


def scattered(seed):
    """On a grid, so that many are tangent; turned, so that doubles do not hold the contacts."""
    rng = np.random.default_rng(seed)
    curves = [cm.Circle(rng.integers(0, 6, 2), rng.integers(1, 4)) for _ in range(5)]
    curves += [cm.Polyline([(0, 0), (6, 0), (6, 4), (0, 4)], closed=True, bulges=[0, 1, 0, 0.3])]
    matrix = [0.6, -0.8, 0.8, 0.6, 1000.1 * (seed % 3), 0] if seed % 2 else [1, 0, 0, 1, 0, 0]
    return [curve.transformed(matrix) for curve in curves]


@pytest.mark.parametrize("layer", ["faces", "edges", "chains"])
@pytest.mark.parametrize("seed", range(12))
def test_tangent_arcs_read_back_with_the_same_faces(tmp_path, seed, layer):
    arrangement = cm.arrange(scattered(seed))
    again = read_back(arrangement, tmp_path / ("map.wkt" if seed else "map.gpkg"), layers=layer)
    assert areas(again) == pytest.approx(areas(arrangement), rel=1e-7)


def test_an_arc_that_nothing_cuts_keeps_its_three_points(tmp_path):
    plots = cm.read(f"{PLOT} POLYGON ((5 -1, 6 -1, 6 9, 5 9, 5 -1))".encode())
    cm.overlay(plots).write(tmp_path / "plots.wkt", arcs=True)
    assert "CIRCULARSTRING (0 7, -2.3 1.7, 0 0.1)" in (tmp_path / "plots.wkt").read_text()
    cm.dissolve(plots[:1]).write(tmp_path / "plots.gpkg", arcs=True)
    assert not len(cm.overlay(tmp_path / "plots.gpkg", plots[:1], how="symmetric_difference"))


def test_a_line_keeps_its_arcs_and_its_direction(tmp_path):
    text = "COMPOUNDCURVE ((9 9, 0 7), CIRCULARSTRING (0 7, -2.3 1.7, 0 0.1, 3 -1, 2 -4))\n"
    cm.dissolve(cm.read(text.encode())).write(tmp_path / "road.wkt", arcs=True)
    assert (tmp_path / "road.wkt").read_text() == text


def test_other_curves_are_flattened(tmp_path):
    curves = [cm.Ellipse((9, 0), 2, 1), "x^2 + y^2 = 2"]
    cm.arrange(curves).write(tmp_path / "map.wkt", arcs=True, layers="faces")
    outside, disc, ellipse = (tmp_path / "map.wkt").read_text().splitlines()
    assert outside.count("CIRCULARSTRING") == disc.count("CIRCULARSTRING") == 1
    assert shapely.from_wkt(ellipse).area == pytest.approx(2 * math.pi, rel=1e-2)
    assert areas(cm.arrange(cm.read(disc.encode()))) == pytest.approx([2 * math.pi], rel=1e-14)


def test_an_arc_is_flattened_where_it_would_cross_a_flattened_curve(tmp_path):
    curves = [cm.Ellipse((0, 0), 1.001, 1.002), cm.Circle((0, 0), 1), cm.Circle((0, 0), 0.5)]
    again = read_back(cm.arrange(curves), tmp_path / "map.wkt", layers="faces", tolerance=0.01)
    assert len(areas(again)) == 3 and pytest.approx(math.pi / 4, rel=1e-14) in areas(again)


@pytest.mark.parametrize("gap", ["1e-15", "1e-16", "1e-17", "1e-30"])
def test_arcs_that_doubles_cannot_part_keep_their_order(tmp_path, gap):
    arcs = [cm.Arc((0, 0), (1, 1 + k * Fraction(gap)), (3, 0)) for k in range(3)]
    arrangement = cm.arrange([*arcs, cm.Segment((0, 0), (3, 0))])
    arrangement.write(tmp_path / "map.wkt", arcs=True, layers="faces")
    assert cm.overlay(tmp_path / "map.wkt").columns["ids"] == ["0", "1", "2"]


def test_a_curve_that_is_not_written_flattens_no_arc(tmp_path):
    inner = cm.overlay([cm.Circle((0, 0), 1)], [cm.Ellipse((0, 0), 1.001, 1.002)], how="identity")
    again = read_back(inner, tmp_path / "map.wkt", tolerance=0.01)
    assert areas(again) == pytest.approx([math.pi], rel=1e-14)


def test_bounds_cut_arcs_into_multisurfaces(tmp_path):
    ring = cm.arrange([cm.Circle((0, 0), 1), cm.Circle((0, 0), 2)])
    path = tmp_path / "map.gpkg"
    read_back(ring, path, layers=["faces", "chains"], bounds=(-3, -0.5, 3, 0.5))
    assert rows(path, "SELECT geometry_type_name FROM gpkg_geometry_columns") == [
        ("MULTISURFACE",),
        ("MULTICURVE",),
    ]
    faces = pyogrio.read_dataframe(path, layer="faces")
    assert faces.count_geometries().tolist() == [2, 1]


@pytest.fixture
def package(tmp_path):
    arrangement = cm.arrange([shapely.box(0, 0, 40, 30), cm.Circle((40, 15), 10)])
    arrangement.write(tmp_path / "map.gpkg", arcs=True)
    return tmp_path / "map.gpkg"


def test_the_extension_is_registered_for_each_type(package):
    query = "SELECT extension_name FROM gpkg_extensions WHERE table_name = 'faces' AND "
    query += "column_name = 'geom' AND scope = 'read-write'"
    assert {name for (name,) in rows(package, query)} == CURVED
    for table, kind in rows(
        package, "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
    ):
        assert (
            kind == {"faces": "CURVEPOLYGON", "edges": "COMPOUNDCURVE", "vertices": "POINT"}[table]
        )
        assert rows(package, f"SELECT type FROM pragma_table_info('{table}')")[1] == (kind,)
    assert rows(package, "PRAGMA integrity_check") == [("ok",)]
    assert pyogrio.read_info(package, "faces")["total_bounds"] == pytest.approx((0, 0, 50, 30))


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="there is no ogrinfo on the PATH")
def test_ogrinfo_sees_true_arcs(package):
    def ogrinfo(*words):
        done = subprocess.run(["ogrinfo", package, *words], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    assert "faces (Curve Polygon)" in ogrinfo() and "edges (Compound Curve)" in ogrinfo()
    assert "CIRCULARSTRING (40 5," in ogrinfo("faces")
    query = "-dialect", "OGRSQL", "-sql", "SELECT OGR_GEOM_AREA FROM faces"
    measured = ogrinfo(*query, "--config", "OGR_ARC_STEPSIZE", "0.01")  # it flattens to measure
    values = [float(line.split("=")[1]) for line in measured.splitlines() if "(Real) =" in line]
    assert sorted(values) == pytest.approx([*[50 * math.pi] * 2, 1200 - 50 * math.pi], rel=1e-7)


def test_a_map_with_no_arcs_is_written_as_ever(tmp_path):
    arrangement = cm.arrange([shapely.box(0, 0, 1, 1), cm.Ellipse((0, 0), 2, 1)])
    for name in "map.gpkg", "map.wkt", "map.dxf":
        arrangement.write(tmp_path / name)
        plain = (tmp_path / name).read_bytes()
        arrangement.write(tmp_path / name, arcs=True)
        assert (tmp_path / name).read_bytes() == plain


def test_geojson_refuses_arcs(tmp_path):
    for result in cm.arrange(cm.Circle((0, 0), 1)), cm.overlay([cm.Circle((0, 0), 1)]):
        with pytest.raises(cm.ExportError, match="geojson cannot hold arcs"):
            result.write(tmp_path / "map.geojson", arcs=True)
    assert not list(tmp_path.iterdir())


ARC = wkb(8, (0, 0), (1, 1), (2, 0))
HALF_DISC = wkb(10, wkb(9, ARC, wkb(2, (2, 0), (0, 0))))
WITH_SRID = b"\1\x0a\0\0\x20\x34\x6c\0\0" + HALF_DISC[5:]


@pytest.mark.parametrize(
    ("data", "count", "crs"),
    [
        (HALF_DISC, 1, None),
        (wkb(10, wkb(9, ARC, wkb(2, (2, 0), (0, 0))), order=">"), 1, None),
        (WITH_SRID + HALF_DISC, 2, "EPSG:27700"),
        (
            f"{WITH_SRID.hex().upper()}\r\n\r\n \\x{HALF_DISC.hex()}".encode("utf-8-sig"),
            2,
            "EPSG:27700",
        ),
    ],
)
def test_wkb_is_read_with_its_arcs(data, count, crs):
    drawing = cm.read(data)
    assert (len(drawing), drawing.crs) == (count, crs)
    assert cm.dissolve(drawing).areas == pytest.approx([math.pi / 2], rel=1e-14)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (HALF_DISC[:-1], "byte 0: its geometry is cut short"),
        (ARC + b"\1\x63\0\0\0", "byte 57: its geometry is damaged"),
        (f"{ARC.hex()}\nroad".encode(), "line 2: it is not WKB"),
        (f"{ARC.hex()}\n{ARC.hex()[:-2]}".encode(), "line 2: its geometry is cut short"),
        (WITH_SRID + WITH_SRID.replace(b"\x34\x6c", b"\x11\x0f"), "EPSG:3857 differs"),
    ],
)
def test_damaged_wkb_is_refused(data, cause):
    with pytest.raises(cm.ReadError, match=cause):
        cm.read(data)
