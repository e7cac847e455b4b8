"""GeoJSON, WKT, GeoPackage and Shapefile, and lists of equations."""

import json
import zipfile
from math import pi

import geopandas
import pytest
import shapely
from pytest import approx

import curvemap as cm
from tests.support.files import SEEDS, face_areas, notes, read

RING = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]
HOLE = [[1, 1], [1, 2], [2, 2], [2, 1], [1, 1]]
POLYGON = {"type": "Polygon", "coordinates": [RING, HOLE]}


def feature(geometry, **properties):
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def named(crs):
    return {"crs": {"type": "name", "properties": {"name": crs}}}


def test_a_curve_for_each_feature(tmp_path):
    line = {"type": "MultiLineString", "coordinates": [[[3, -1, 9], [3, 5, 9]]]}
    text = collection(feature(POLYGON, name="park", code="007"), feature(None), feature(line))
    drawing = read(tmp_path, text)
    assert [curve.name for curve in drawing] == ["park", None, None]
    assert drawing[0].properties == {"name": "park", "code": "007"}
    assert face_areas(drawing) == [1, 4, 11]
    assert [tuple(note) for note in drawing.report] == [("Z or M dropped", ("feature 2",))]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(POLYGON),
        json.dumps({"type": "GeometryCollection", "geometries": [POLYGON]}),
        json.dumps({"type": "MULTIPOLYGON", "coordinates": [[RING, HOLE]]}),
        "".join(f"\x1e{json.dumps({**POLYGON, 'coordinates': [r]})}\n" for r in (RING, HOLE)),
    ],
)
def test_forms_of_geojson(tmp_path, text):
    assert face_areas(read(tmp_path, text)) == [1, 15]


@pytest.mark.parametrize(
    "members, crs",
    [
        ({}, "EPSG:4326"),
        ({"crs": None}, None),
        (named("urn:ogc:def:crs:EPSG::27700"), "EPSG:27700"),
        (named(" epsg:3857\n"), "EPSG:3857"),
        (named("urn:ogc:def:crs:OGC:1.3:CRS84"), "EPSG:4326"),
        ({"crs": {"type": "EPSG", "properties": {"code": 2154}}}, "EPSG:2154"),
    ],
)
def test_crs_of_geojson(tmp_path, members, crs):
    drawing = read(tmp_path, collection(feature(POLYGON), **members))
    assert drawing.crs == cm.arrange(drawing).crs == crs


def test_positions_off_the_globe_have_no_crs_and_say_so(tmp_path):
    drawing = read(tmp_path, '{"type": "Point", "coordinates": [530000, 180000]}')
    assert drawing.crs is None
    assert "no CRS" in drawing.report[0].message


@pytest.mark.parametrize(
    "text, found",
    [
        ("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1))", [1, 15]),
        ("multipolygon(((0 0,1 0,0 2,0 0)),EMPTY,((5 0,7 0,5 2,5 0)))", [1, 2]),
        ("CIRCULARSTRING (0 0, 2 0, 0 0)", [pi]),
        ("CIRCULARSTRING (0 0, 1 1, 2 0, 1 0, 0 0)", [pi / 2]),
        ("COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0), (2 0, 1 -1, 0 0))", [pi / 2 + 1]),
        ("CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0), (0 0, 1 0, 0 2, 0 0))", [1, 25 * pi - 1]),
        ("MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0)))", [pi]),
        (
            "LINESTRING (0 0, 2 0, 0 2)\nGEOMETRYCOLLECTION (LINESTRING (0 2, 0 0), POINT (9 9))",
            [2],
        ),
    ],
)
def test_wkt(tmp_path, text, found):
    assert face_areas(read(tmp_path, text)) == approx(found)


@pytest.mark.parametrize("text", ["POINT Z (1 2 3)", "POINTM(1 2 3)", "POINT ZM (1 2 3 NaN)"])
def test_wkt_drops_z_and_m_and_keeps_its_srid(tmp_path, text):
    drawing = read(tmp_path, f"SRID=2154;{text}")
    assert (list(drawing), drawing.crs) == ([cm.Point(1, 2)], "EPSG:2154")
    assert notes(drawing) == {"Z or M dropped": 1}


@pytest.mark.parametrize(
    "text, note",
    [
        ("POLYGON ((0 0 1 9, 4 0 1 9, 0 3 1 9, 0 0 1 9))", "Z or M dropped"),  # as PostGIS has it
        (
            "GEOMETRYCOLLECTION Z (POINT Z (9 9 1), POLYGON ((0 0, 4 0, 0 3, 0 0)))",
            "Z or M dropped",
        ),
        ('{"type": "LineString", "coordinates": [[0,0], [4,0,1], [0,3], [0,0]]}', "Z or M dropped"),
        ("CURVEPOLYGON (COMPOUNDCURVE ((0 0, 4 0), (4 0, 0 3)))", "open ring closed"),
        (
            '{"type": "Polygon", "id": 1, "id": 2, "coordinates": [[[0,0], [4,0], [0,3], [0,0]]]}',
            "a repeated member's last value taken",
        ),
    ],
)
def test_what_is_odd_but_clear_is_read_with_a_note(tmp_path, text, note):
    drawing = read(tmp_path, text)
    assert (face_areas(drawing), notes(drawing)) == ([6], {note: 1})


def test_the_layer_property_selects_features(tmp_path):
    lifted = {"type": "Point", "coordinates": [1, 2, 3]}
    text = collection(feature(POLYGON, layer="Cut"), feature(None), feature(lifted, layer="Etch"))
    assert [c.properties for c in read(tmp_path, text, layers="cut")] == [{"layer": "Cut"}]
    rest = read(tmp_path, text, exclude_layers="cut")
    assert (len(rest), rest.report[0].places) == (2, ("feature 2",))


def test_equations(tmp_path):
    drawing = read(tmp_path, "# two\n\nunit circle: x^2 + y^2 = 1  # note: round\ny = x\n")
    assert list(drawing) == [cm.Implicit("x^2+y^2-1", name="unit circle"), cm.Implicit("y - x")]


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{"a": 1}', "not GeoJSON"),
        ('{"type": "Blob"}', "feature 0: 'Blob' is not a type"),
        ('{"type": "Point", "coordinates": [1]}', "an x and a y"),
        ('{"type": "Point", "coordinates": [1, NaN]}', "finite"),
        ('{"type": "Polygon", "coordinates": [[0, 0]]}', "an x and a y"),
        ('{"type": "FeatureCollection"}', "needs a list"),
        (collection(**named("")), "does not name a CRS"),
        (collection(**named("EPSG:1")) + collection(**named("EPSG:2")), "differs"),
        pytest.param('{"type":' + "[" * 10**5, "nested too deeply", id="deep JSON"),
        ("POINT (1 2)\nLINESTRING (0 0, 1)", "line 2, column 19: expected a number"),
        ("POLYGON ((0 0, 4 0 4 4, 0 4, 0 0))", "column 16: a position has 4 numbers.* comma"),
        ("POLYGON ((0 0 4 0, 4 4, 0 4, 0 0))", "has 2 numbers, but those before it have 4"),
        ("LINESTRING (0 0 4 4)", "only position has 4 numbers"),
        ("MULTIPOINT (0 0 4 4)", "only position has 4 numbers"),
        ("MULTIPOINT (0 0, 1 1 4 4)", "has 4 numbers"),
        ("LINESTRING (0 0 1 1 2 2)", "more than 4 numbers"),
        ("LINESTRING (0 0, 1 1 1)", "has 3 numbers"),
        ("LINESTRING Z (0 0, 1 1)", "Z calls for 3"),
        ("POINTM (0 0 1 1)", "M calls for 3"),
        ("MULTILINESTRING ((0 0, 1 1), (2 2 3 3, 4 4 5 5))", "has 4 numbers"),
        ("COMPOUNDCURVE ((0 0, 1 1), CIRCULARSTRING (1 1 2 2, 3 1 4 0, 5 1 6 0))", "has 4 numbers"),
        ("POLYGON ((0 0, 4 0, 0 4, 0 0) (1 1, 2 1, 1 2, 1 1))", "expected ',' or"),
        ('{"type": "LineString", "coordinates": [[0, 0], [4, 0, 4, 4]]}', "differ in length"),
        ('{"type": "LineString", "coordinates": [[0, 0, 4, 4]]}', "brackets missing"),
        ('{"type": "LineString", "coordinates": [[0, 0], [4, 0, [4, 4]]]}', "must be numbers"),
        ('{"type": "LineString", "coordinates": [[[0, 0], [4, 0]]]}', "must be a number"),
        ('{"type": "Point", "coordinates": [0, 0], "coordinates": [1, 1]}', "two different"),
        (collection(feature(POLYGON))[:-1] + ', "features": []}', "two different 'features'"),
        ("CIRCULARSTRING (0 0, 1 1)", "3, 5, 7"),
        ("COMPOUNDCURVE (POINT (0 0))", "expected '\\(' or LINESTRING"),
        ("SRID=1;POINT (0 0)\nSRID=2;POINT (0 0)", "differs"),
        pytest.param("GEOMETRYCOLLECTION (" * 5000, "limit of 100", id="deep WKT"),
        ("y = x\nbad: y = sin(x)", "line 2: column 10"),
        (b"AC1027\0\0\0\0", "DWG"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "it is not DXF"),
        (" \n", "empty"),
    ],
)
def test_malformed(tmp_path, text, cause):
    with pytest.raises(cm.ReadError, match=f"input.*{cause}"):
        read(tmp_path, text)


@pytest.mark.parametrize("seed", ["geojson/features.geojson", "wkt/curved.wkt"])
def test_cut_short_anywhere(tmp_path, seed):
    data = (SEEDS / seed).read_bytes().strip()
    # A list of geometries may end after any of them.
    data = data.split(b"\n")[0] if "wkt" in seed else data
    for length in range(12, len(data)):
        with pytest.raises(cm.ReadError, match=r"line \d+, column \d+"):
            read(tmp_path, data[:length], f"cut.{seed.rpartition('.')[2]}")


@pytest.fixture
def parcels():
    shapes = [shapely.Polygon(RING, [HOLE]), shapely.box(4, 0, 6, 1)]
    return geopandas.GeoDataFrame({"name": ["Straße", "007"]}, geometry=shapes, crs=25832)


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.shp.zip"])
def test_files_from_gdal(tmp_path, parcels, name):
    parcels.to_file(tmp_path / name)
    drawing = cm.read(tmp_path / name)
    assert (drawing.crs, face_areas(drawing)) == ("EPSG:25832", [1, 2, 15])
    assert [curve.name for curve in drawing] == ["Straße", "007"]
    data = (tmp_path / name).read_bytes()
    with pytest.raises(cm.ReadError, match="cut short"):
        read(tmp_path, data[:-40], name)


@pytest.mark.parametrize("part", ["dbf", "shx"])
def test_a_shapefile_with_a_part_cut_short(tmp_path, parcels, part):
    parcels.to_file(tmp_path / "a.shp")
    path = tmp_path / f"a.{part}"
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(cm.ReadError, match=r"a\.shp"):
        cm.read(tmp_path / "a.shp")


def test_layers_of_a_geopackage_with_no_extension(tmp_path, parcels):
    parcels[:1].to_file(tmp_path / "a.gpkg", layer="parks")
    parcels[1:].to_crs(3857).to_file(tmp_path / "a.gpkg", layer="roads")
    data = (tmp_path / "a.gpkg").read_bytes()
    drawing = read(tmp_path, data, layers="roads")
    assert (drawing.crs, [c.properties["layer"] for c in drawing]) == ("EPSG:3857", ["roads"])
    with pytest.raises(cm.ReadError, match="CRS differs"):
        read(tmp_path, data)


def test_gdal_is_given_no_other_format(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.geojson", json.dumps(POLYGON))
    for data in ((tmp_path / "a.zip").read_bytes(), b"id,name\n1,a\n"):
        with pytest.raises(cm.ReadError, match="not a GeoPackage or a Shapefile"):
            read(tmp_path, data, "a.gpkg")


def test_a_missing_file(tmp_path):
    with pytest.raises(cm.ReadError, match=r"gone\.dxf: No such file"):
        cm.read(tmp_path / "gone.dxf")
