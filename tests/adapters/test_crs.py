"""A CRS has a code only if it is exactly the coded one, from its source to every output."""

import json

import geopandas
import pyogrio
import pytest
from pyproj import CRS

import curvemap as cm
from tests.support.files import read
from tests.support.gis import SQUARES, TRIANGLE, geopackage, named, shapefile_parts, zipped

UTM = CRS(25832)
SHIFT = 'AUTHORITY["EPSG","7001"]]'
LOOK_ALIKES = {
    "no datum": "+proj=utm +zone=32 +ellps=intl",
    "no datum on WGS 84": "+proj=utm +zone=32 +ellps=WGS84",
    "in feet": "+proj=utm +zone=32 +datum=WGS84 +units=ft",
    "a stale code": UTM.to_wkt("WKT1_GDAL").replace("500000", "400000"),
    "a stale name": UTM.to_wkt("WKT1_ESRI").replace("500000", "400000"),
    "westward": UTM.to_wkt("WKT1_GDAL").replace('"Easting",EAST', '"Westing",WEST'),
}


def arranged(crs):
    return cm.arrange(geopandas.GeoSeries(SQUARES, crs=crs))


@pytest.mark.parametrize("dialect", ["WKT1_ESRI", "WKT1_GDAL"])
@pytest.mark.parametrize("code", ["EPSG:4326", "EPSG:3857", "EPSG:2193", "ESRI:102003"])
def test_a_coded_crs_is_known_in_any_dialect(code, dialect):
    assert arranged(CRS(code).to_wkt(dialect)).crs == code


def test_a_shift_to_wgs84_does_not_hide_a_stated_code():
    text = CRS(27700).to_wkt("WKT1_GDAL").replace(SHIFT, SHIFT + ",TOWGS84[446,-125,542,0,0,0,0]")
    assert CRS(text).is_bound and arranged(text).crs == "EPSG:27700"


@pytest.mark.parametrize("text", LOOK_ALIKES.values(), ids=LOOK_ALIKES)
def test_a_look_alike_keeps_its_own_definition(tmp_path, text):
    arrangement = arranged(text)
    assert CRS(arrangement.crs).equals(text) and "id" not in CRS(arrangement.crs).to_json_dict()
    assert arrangement.to_geopandas().crs.equals(text)
    for kind, crs in {"gpkg": arrangement.crs, "geojson": arrangement.crs, "wkt": None}.items():
        arrangement.write(path := tmp_path / f"map.{kind}", layers="faces")
        assert cm.read(path).crs == crs
    query = "SELECT * FROM gpkg_spatial_ref_sys JOIN gpkg_contents USING (srs_id)"
    (row,) = pyogrio.read_dataframe(tmp_path / "map.gpkg", sql=query).itertuples()
    assert row.organization == "NONE" and CRS(row.definition_12_063).equals(text)
    assert row.definition == "undefined" or CRS(row.definition).equals(text)


def test_a_prj_file_is_not_matched_by_its_name(tmp_path):
    parts = shapefile_parts(tmp_path, geopandas.GeoDataFrame(geometry=SQUARES, crs=UTM))
    text = LOOK_ALIKES["a stale name"]
    assert CRS(read(tmp_path, zipped(named("p", parts | {".prj": text}))).crs).equals(text)
    older = "Projection UTM\nZone 10\nDatum NAD83\nUnits METERS\nSpheroid GRS80\nParameters\n"
    assert read(tmp_path, zipped(named("p", parts | {".prj": older}))).crs == "EPSG:26910"


@pytest.mark.parametrize(
    "definition, crs, noted",
    [
        (UTM.to_wkt("WKT1_ESRI"), "EPSG:25832", 0),
        ('LOCAL_CS["Undefined SRS",LOCAL_DATUM["unknown",32767],UNIT["metre",1]]', None, 0),
        ("undefined", None, 1),
    ],
)
def test_a_geopackage_that_states_no_code(tmp_path, definition, crs, noted):
    script = f"INSERT INTO gpkg_spatial_ref_sys VALUES (9, 'NONE', 9, '{definition}')"
    drawing = cm.read(geopackage(tmp_path / "a.gpkg", {"plots": (9, [TRIANGLE])}, script))
    assert (drawing.crs, len(drawing.report)) == (crs, noted)


def test_layers_may_spell_one_crs_in_two_ways(tmp_path):
    crs = CRS(LOOK_ALIKES["a stale name"])
    rows = f"(8, 'NONE', 8, '{crs.to_wkt('WKT1_ESRI')}'), (9, 'NONE', 9, '{crs.to_wkt()}')"
    layers = {"a": (8, [TRIANGLE]), "b": (9, [TRIANGLE])}
    script = "INSERT INTO gpkg_spatial_ref_sys VALUES " + rows.replace("ETRS89 / UTM", "Our")
    assert crs.equals(cm.read(geopackage(tmp_path / "a.gpkg", layers, script)).crs)


@pytest.mark.parametrize("code", ["ESRI:102003", "IGNF:LAMB93"])
def test_codes_of_other_authorities_survive_a_geopackage(tmp_path, code):
    arranged(code).write(tmp_path / "map.gpkg", layers="faces")
    assert cm.read(tmp_path / "map.gpkg").crs == code


def test_a_geojson_geometry_may_have_its_own_crs(tmp_path):
    def point(code):
        crs = {"type": "name", "properties": {"name": code}}
        geometry = {"type": "Point", "coordinates": [1, 2], "crs": crs}
        return json.dumps({"type": "Feature", "geometry": geometry})

    assert read(tmp_path, point("EPSG:27700")).crs == "EPSG:27700"
    with pytest.raises(cm.ReadError, match="feature 1: its CRS, EPSG:3857, differs"):
        read(tmp_path, point("EPSG:27700") + point("EPSG:3857"))
