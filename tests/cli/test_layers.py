"""`curvemap overlay` and `dissolve`, and what `inspect` and `arrange` say of GIS layers."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import shapely

from curvemap.cli import main
from tests.support.gis import geopackage

PARCELS = [shapely.box(0, 0, 4, 3), shapely.box(4, 0, 8, 3), shapely.box(0, 3, 8, 4)]


def write_layer(name, shapes, crs="EPSG:27700", **columns):
    features = [
        {
            "type": "Feature",
            "properties": {column: values[k] for column, values in columns.items()},
            "geometry": shape.__geo_interface__,
        }
        for k, shape in enumerate(shapes)
    ]
    member = {"type": "name", "properties": {"name": crs}}
    Path(name).write_text(
        json.dumps({"type": "FeatureCollection", "crs": member, "features": features})
    )


def rows(name="out.geojson"):
    return [feature["properties"] for feature in json.loads(Path(name).read_text())["features"]]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_layer("parcels.geojson", PARCELS, id=["01", "02", "03"], owner=["Ash", "Birch", "Ash"])
    write_layer("zones.geojson", [shapely.box(3, 1, 5, 2)], id=[7])
    write_layer("empty.geojson", [])

    def run(line, status=0):
        assert main(shlex.split(line)) == status
        return "".join(capsys.readouterr())

    return run


def test_overlay_needs_no_extra(run):
    hidden = ("geopandas", "pandas", "pyogrio", "pyproj")
    script = f"import sys; sys.modules.update(dict.fromkeys({hidden}));"
    script += "from curvemap.cli import main; sys.exit(main())"
    line = "overlay parcels.geojson zones.geojson --how intersection -o out.geojson"
    done = subprocess.run([sys.executable, "-c", script, *line.split()], capture_output=True)
    assert done.stdout.endswith(b"wrote out.geojson: 2 rows\n"), done.stderr
    assert rows() == [
        {"id_1": "01", "owner": "Ash", "id_2": 7, "area": 1},
        {"id_1": "02", "owner": "Birch", "id_2": 7, "area": 1},
    ]
    assert "EPSG::27700" in Path("out.geojson").read_text()


def test_dissolve(run):
    run("dissolve parcels.geojson --by owner -o out.geojson")
    assert rows() == [
        {"owner": "Ash", "id": None, "count": 2, "area": 20},
        {"owner": "Birch", "id": "02", "count": 1, "area": 12},
    ]
    assert "left out the attributes" in run("dissolve parcels.geojson -o out.wkt")
    assert shapely.from_wkt(Path("out.wkt").read_text().split(";")[1]).equals(
        shapely.box(0, 0, 8, 4)
    )


def test_layers_of_one_geopackage(run):
    geopackage("town.gpkg", {"a:1": (1, [PARCELS[0].wkb]), "b": (1, [shapely.box(3, 1, 5, 2).wkb])})
    assert "as in town.gpkg:NAME" in run("overlay town.gpkg", status=2)
    assert "result: 2 rows" in run("overlay town.gpkg:a:1 town.gpkg:b --how symmetric-difference")


def test_notes_warnings_and_welds_are_said(run):
    assert "empty.geojson: it is empty" in run("overlay parcels.geojson empty.geojson")
    write_layer("bow.geojson", [shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])])
    assert "warning: bow.geojson: the rings of 1 feature cross" in run("overlay bow.geojson")
    write_layer("near.geojson", [shapely.box(0, 0, 4.001, 3)])
    said = run("overlay parcels.geojson near.geojson --how intersection --snap 0.01")
    assert "welds, the longest first" in said and "result: 1 row" in said


@pytest.mark.parametrize("command", ["overlay", "dissolve", "arrange", "boolean union disc.wkt"])
def test_arcs(run, command):
    Path("disc.wkt").write_text("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))")
    run(f"{command} disc.wkt --arcs -o out.wkt")
    assert Path("out.wkt").read_text().startswith("CURVEPOLYGON (CIRCULARSTRING (0 0, 1 -1, 2 0,")
    assert "needs one" in run(f"{command} disc.wkt --arcs", status=2)


def test_a_buffer_of_arcs_goes_to_any_format(run):
    for name in "out.wkt", "out.geojson":
        run(f"arrange zones.geojson --fill evenodd --buffer 1 --arcs -o {name}")
    assert Path("out.wkt").read_text().count("CIRCULARSTRING") == 4 and len(rows()) == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("overlay parcels.geojson web.geojson", "parcels.geojson and web.geojson: the inputs have"),
        ("overlay parcels.geojson lost.geojson", "lost.geojson: No such file"),
        ("overlay parcels.geojson zones.geojson --how xor", "not 'xor'"),
        ("overlay parcels.geojson --arcs", "geojson cannot hold arcs"),
        ("overlay parcels.geojson --format svg", "only to GeoJSON, GeoPackage and WKT"),
        ("overlay empty.geojson empty.geojson", "has no curves"),
        ("overlay - -", "only one of the layers"),
        ("dissolve parcels.geojson --by use", "no column 'use'; its columns are: 'id', 'owner'"),
        ("dissolve parcels.geojson --tolerance -1", "must be positive"),
        ("arrange parcels.geojson --only chains --format dxf", "chains can be written only"),
    ],
)
def test_a_bad_request_writes_nothing(run, line, cause):
    write_layer("web.geojson", PARCELS, "EPSG:3857")
    assert cause in run(f"{line} -o out.geojson", status=2)
    assert not Path("out.geojson").exists()


def test_inspect_lists_gaps_and_overlaps(run):
    notched = PARCELS[1] - shapely.box(4, 1, 4.5, 2) - shapely.box(6, 1, 7, 2)
    road = shapely.LineString([(4.25, -1), (4.25, 5), (-1, 2.9), (4.25, -1)])
    write_layer("rough.geojson", [PARCELS[0], notched, road, shapely.box(0, 2.75, 2, 4)])
    (found,) = json.loads(run("inspect rough.geojson --json"))["coverage"]
    (gap,), (overlap,) = found["gaps"], found["overlaps"]
    assert (gap["area"], gap["features"], found["holes"]) == (0.5, [0, 1], 1)
    assert 4 < gap["x"] < 4.5 and 1 < gap["y"] < 2
    assert (overlap["area"], overlap["features"]) == (pytest.approx(0.5), [0, 3])
    assert 0 < overlap["x"] < 2 and 2.75 < overlap["y"] < 3
    said = run("inspect rough.geojson")
    assert "area 0.5, features 0, 1" in said and "area 0.5, features 0, 3" in said
    assert "gaps: none" not in said
    assert "overlaps between polygons: none" in run("inspect parcels.geojson")


def test_inspect_takes_each_table_by_itself(run):
    boxes = [own.wkb for own in PARCELS]
    geopackage("town.gpkg", {"plots": (1, boxes), "zones": (1, [boxes[0], boxes[1], boxes[1]])})
    plots, zones = json.loads(run("inspect town.gpkg --json"))["coverage"]
    assert (plots["layer"], plots["overlaps"]) == ("plots", [])
    assert [overlap["features"] for overlap in zones["overlaps"]] == [[2, 3]]


def test_arrange_says_when_faces_alone_would_save_most(run):
    write_layer("coast.geojson", [shapely.Point(0, 0).buffer(1, quad_segs=1000)])
    assert "--only faces" in run("arrange coast.geojson -o all.geojson")
    assert "--only faces" not in run("arrange coast.geojson --only faces -o out.geojson")
    assert 2 * Path("out.geojson").stat().st_size < Path("all.geojson").stat().st_size
    assert "--only faces" not in run("arrange parcels.geojson -o out.geojson")
    assert "--only faces" not in run("arrange coast.geojson -o out.dxf")
