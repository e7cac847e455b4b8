"""What is written opens in other tools, and reads back as the same map."""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import geopandas
import pyogrio
import pytest
import shapely
from pytest import approx

import curvemap as cm
from curvemap.adapters.writers import coordinates
from curvemap.arrangement.linework.scene import Scene
from tests.support.files import SEEDS, face_areas, new_dxf, read, read_dxf
from tests.support.summaries import areas

FORMATS = ["geojson", "gpkg", "wkt", "dxf", "svg"]
SLOT = cm.Polyline([(0, 0), (8, 0), (8, 4), (0, 4)], closed=True, bulges=[0, 1, 0, 1])
PLATE = [SLOT, cm.Circle((2, 2), 1)]
MAPS = {
    "plate": PLATE,
    "circles": [cm.Circle((k / 3, k % 2), 1) for k in range(4)],
    "tangent circles": [
        cm.Circle((f"{3 * k}/7", f"{4 * k}/7"), f"{abs(35 - 5 * k)}/7") for k in (0, 1, 3, 4, 9, 12)
    ],
    "inscribed": [
        cm.Circle(("1/3", "1/7"), 5).transformed((1, 0, 0, 1, 1000, 0)),
        cm.Polyline([(7, 1), (-1, 7), (-7, -1), (1, -7)], closed=True).transformed(
            (1, 0, 0, 1, "3001/3", "1/7")
        ),
    ],
    "ellipses": [cm.Ellipse((0, 0), 3, 1, angle=20), cm.Ellipse((1, 0), 1, 2), SLOT],
    "loop": [cm.Bezier([(0, 0), (5, 3), (-2, 3), (3, 0)]), cm.Segment((-1, 0.5), (4, 0.3))],
    "spline": [cm.Spline([(0, 0), (4, 0), (5, 3), (1, 4), (-1, 2)], periodic=True), SLOT],
    "conic": [cm.Bezier([(0, 0), (1, 2), (3, 0)], weights=[1, 0.5, 1]), cm.Segment((0, 0), (3, 0))],
}
AWKWARD = [
    "007",
    "=1+1",
    '"><script>alert(1)</script>&amp;]]>',
    "'); DROP TABLE edges; --",
    "a\n  0\nEOF\r\n",
    "外形 é 🙂 ^J \\P \\U+0041",
    "long " * 4000,
]


def written(tmp_path, curves, kind, **options):
    cm.arrange(curves).write(path := tmp_path / f"map.{kind}", **options)
    return path


def audited(path):
    document = ezdxf.readfile(path)
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    return document


def features(path, cell):
    found = json.loads(path.read_bytes())["features"]
    return [f["properties"] for f in found if f["properties"]["cell"] == cell]


@pytest.mark.parametrize("kind", ["dxf", "svg"])
@pytest.mark.parametrize("name", MAPS)
def test_true_curves_read_back_to_the_same_faces(tmp_path, name, kind):
    path = written(tmp_path, MAPS[name], kind)
    if kind == "dxf":
        audited(path)
    assert face_areas(cm.read(path)) == approx(face_areas(MAPS[name]), rel=1e-8)


@pytest.mark.parametrize("kind", ["dxf", "svg", "geojson", "wkt", "gpkg"])
def test_what_a_format_cannot_hold_is_written_within_tolerance(tmp_path, kind):
    path = written(tmp_path, ["x^4 + y^4 = 1"], kind, tolerance=0.01, outside=False)
    (area,) = face_areas(cm.read(path))
    assert area == approx(3.7081493546, abs=0.01 * 7.02)


@pytest.mark.parametrize("kind", ["dxf", "svg"])
@pytest.mark.parametrize(
    "side",
    [
        *(cm.Arc.from_bulge((0, 0), (2, 0), bulge) for bulge in (1e-9, 1e-16, 1e-200)),
        *(cm.Ellipse((1, 0), 1, b, start=180, end=360) for b in (1e-5, 1e-11, 1e-200)),
        cm.Arc.from_bulge((0, 0), (1, 0), 1e-12).transformed((2, 0, 0, 1, 0, 0)),
    ],
)
def test_curves_that_are_all_but_straight(tmp_path, side, kind):
    curves = [side, cm.Polyline([(2, 0), (1, 1), (0, 0)])]
    path = written(tmp_path, curves, kind)
    if kind == "dxf":
        audited(path)
    assert face_areas(cm.read(path), snap=1e-6) == approx(face_areas(curves), rel=1e-8)


def test_a_rational_cubic_is_kept_by_dxf_and_fitted_for_svg(tmp_path):
    cubic = cm.Bezier([(0, 0), (0, 2), (3, 3), (3, 0)], weights=[1, 2, 5, 1])
    curves = [cubic, cm.Segment((0, 0), (3, 0))]
    for kind, error in (("dxf", 1e-8), ("svg", 0.01)):
        path = written(tmp_path, curves, kind, tolerance=0.001)
        assert face_areas(cm.read(path)) == approx(face_areas(curves), abs=error)


@pytest.mark.parametrize("weight", [0.1, 0.9, 0.99999, 1.5])
@pytest.mark.parametrize("apex", [(1, 2), (-2, -1), (5, 0.5)])
def test_svg_writes_a_rational_quadratic_as_an_arc_if_it_is_one(tmp_path, apex, weight):
    side = cm.Bezier([(0, 0), apex, (3, 0)], weights=[1, 2 * weight, 4])
    curves = [side, cm.Segment((0, 0), (3, 0)), cm.Segment((1, -3), (1.5, 3))]
    path = written(tmp_path, curves, "svg", tolerance=1e-5, layers="edges")
    letters = Counter("".join(e.get("d", "") for e in ElementTree.parse(path).iter()))
    assert (letters["A"] > 0, 0 < letters["C"] < 16) == (weight < 1, weight > 1)
    error = 1e-8 if weight < 1 else 1e-4
    assert face_areas(cm.read(path)) == approx(face_areas(curves), abs=error)


@pytest.mark.parametrize("kind", ["dxf", "svg"])
@pytest.mark.parametrize("name", MAPS)
def test_drawn_curves_are_written_without_algebra_or_flattening(tmp_path, monkeypatch, name, kind):
    arrangement = cm.arrange(MAPS[name])
    monkeypatch.delattr(Scene, "polylines")
    monkeypatch.delattr(type(arrangement._model.dcel), "exact_edge")
    assert arrangement.write(tmp_path / f"map.{kind}").faces == len(arrangement.faces) - 1


def test_lines_and_arcs_are_closed_polylines_with_bulges(tmp_path):
    document = audited(written(tmp_path, PLATE, "dxf"))
    assert [(e.dxftype(), e.closed, e.has_arc) for e in document.modelspace()] == [
        ("LWPOLYLINE", True, True)
    ] * 2
    assert sorted(len(group) for _, group in document.groups) == [1, 2]


@pytest.mark.parametrize("name, kind", [("ellipses", "ELLIPSE"), ("spline", "SPLINE")])
def test_ellipses_and_splines_stay_what_they_are(tmp_path, name, kind):
    space = audited(written(tmp_path, MAPS[name], "dxf")).modelspace()
    assert {entity.dxftype() for entity in space} == {kind, "LWPOLYLINE"}
    assert max(map(len, space.query("LWPOLYLINE"))) < 8


@pytest.mark.parametrize("rows, points", [(4096, 10_000), (1, 10_000), (3, 5), (4096, 1)])
def test_text_holds_the_shapely_geometry_in_batches_of_any_size(
    tmp_path, monkeypatch, rows, points
):
    monkeypatch.setattr(coordinates, "_BATCH_ROWS", rows)
    monkeypatch.setattr(coordinates, "_BATCH_POINTS", points)
    comb = cm.Polyline([(0, -5), (1, 9), (2, -5), (3, 9), (9, -6)], closed=True)
    curves = [comb, *MAPS["spline"], cm.Circle((6, 1), 0.1), cm.Point((6.5, 1e-5), name="%s")]
    arch = [cm.Bezier([(-4, 1), (-3, height), (-2, 1)]) for height in (4, 5)]
    arrangement, options = cm.arrange([*curves, *arch]), {"bounds": (-5, 0, 7, 2)}
    expected = {
        f"{cell}-{index}": shape
        for cell, shapes in zip(("face", "edge", "vertex"), arrangement.to_shapely(**options))
        for index, shape in enumerate(shapes)
        if not shape.is_empty
    }
    assert len({shape.geom_type for shape in expected.values()}) == 5
    for kind in ("geojson", "wkt"):
        arrangement.write(tmp_path / f"map.{kind}", outside=True, **options)
    text = (tmp_path / "map.geojson").read_text()
    assert text == arrangement.to_geojson(outside=True, **options)
    found = json.loads(text)["features"]
    assert {f["id"]: shapely.geometry.shape(f["geometry"]) for f in found} == expected
    assert [f["id"] for f in found] == ["{cell}-{index}".format(**f["properties"]) for f in found]
    lines = (tmp_path / "map.wkt").read_text().splitlines()
    assert list(shapely.from_wkt(lines)) == list(expected.values())


def test_dxf_handles_are_distinct_and_groups_and_members_name_each_other(tmp_path):
    curves = [*MAPS["ellipses"], cm.Point((9, 9), name="x" * 20_000, properties={"layer": "{a}"})]
    path = written(tmp_path, curves, "dxf")
    lines = path.read_text().splitlines()
    seed, *handles = (int(v, 16) for code, v in zip(lines[::2], lines[1::2]) if code == "  5")
    assert len(set(handles)) == len(handles)
    assert seed > max(handles)
    document = audited(path)
    assert "{a}" in document.layers
    members = {(g.dxf.handle, e.dxf.handle) for _, g in document.groups for e in g}
    assert members == {(g, e.dxf.handle) for e in document.modelspace() for g in e.get_reactors()}


def test_dxf_writes_a_shared_side_on_each_of_its_layers(tmp_path):
    square = cm.Polyline([(0, 0), (1, 0), (1, 1), (0, 1)], closed=True, properties={"layer": "cut"})
    side = cm.Segment((0, 0), (1, 0), properties={"layer": "mark"})
    space = audited(written(tmp_path, [side, square], "dxf")).modelspace()
    assert [(e.dxf.layer, len(e), e.closed) for e in space] == [
        ("cut", 4, True),
        ("mark", 2, False),
    ]


def test_holes_survive(tmp_path):
    for kind in ("geojson", "gpkg"):
        frame = geopandas.read_file(written(tmp_path, PLATE, kind, layers="faces"))
        assert [len(polygon.interiors) for polygon in frame.geometry] == [1, 0]
    polygons = shapely.from_wkt(
        written(tmp_path, PLATE, "wkt", layers="faces").read_text().splitlines()
    )
    assert list(polygons) == list(cm.arrange(PLATE).to_shapely().faces[1:])
    group = ElementTree.parse(written(tmp_path, PLATE, "svg")).find("*[@id='faces']")
    assert (group.get("fill-rule"), [p.get("d").count("Z") for p in group]) == ("evenodd", [2, 1])


@pytest.mark.parametrize("kind", ["dxf", "svg", "geojson"])
@pytest.mark.parametrize("code, units", [(1, "in"), (4, "mm"), (6, "m")])
def test_layers_and_units_survive(tmp_path, kind, code, units):
    document, space = new_dxf(units=code)
    space.add_circle((0, 0), 2, {"layer": "Außen"})
    space.add_line((-2, 0), (2, 0), {"layer": "fold"})
    drawing = cm.read(written(tmp_path, read_dxf(tmp_path, document), kind))
    assert drawing.units == units
    assert {curve.properties.get("layer") for curve in drawing} - {None} == {"Außen", "fold"}


def test_dxf_keeps_layers_apart_whose_names_it_cannot_hold(tmp_path):
    layers = ["a/b", "a:b", "A_B", "", "Defpoints"]
    circles = [cm.Circle((3 * k, 0), 1, properties={"layer": v}) for k, v in enumerate(layers)]
    space = audited(written(tmp_path, circles, "dxf")).modelspace()
    assert [e.dxf.layer for e in space] == ["a_b", "a_b_2", "A_B_3", "_", "Defpoints"]


@pytest.mark.parametrize("epsg", [27700, 4326])
def test_gdal_reads_valid_geometry_with_the_crs(tmp_path, epsg):
    text = f"SRID={epsg};CIRCULARSTRING (0 0, 2 0, 0 0)\nPOLYGON ((1 0, 3 0, 3 3, 1 0))"
    arrangement = cm.arrange(read(tmp_path, text))
    counts = {"faces": 3, "edges": len(arrangement.edges), "vertices": len(arrangement.vertices)}
    for kind in ("geojson", "gpkg", "wkt"):
        arrangement.write(tmp_path / f"map.{kind}")
        assert cm.read(tmp_path / f"map.{kind}").crs == f"EPSG:{epsg}"
    assert pyogrio.list_layers(tmp_path / "map.gpkg").tolist() == [
        ["faces", "Polygon"],
        ["edges", "LineString"],
        ["vertices", "Point"],
    ]
    whole = geopandas.read_file(tmp_path / "map.geojson")
    assert (len(whole), whole.crs.to_epsg()) == (sum(counts.values()), epsg)
    assert whole.is_valid.all()
    for layer, count in counts.items():
        frame = geopandas.read_file(tmp_path / "map.gpkg", layer=layer)
        own = arrangement.to_geopandas(layer)
        assert (len(frame), frame.crs.to_epsg(), own.crs.to_epsg()) == (count, epsg, epsg)
        assert frame.is_valid.all()
        assert (list(frame.geometry), set(frame)) == (list(own.geometry), set(own))


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "wkt"])
def test_a_map_with_no_crs_reads_back_with_none(tmp_path, kind):
    assert cm.read(written(tmp_path, PLATE, kind)).crs is None


@pytest.mark.parametrize("kind", FORMATS)
def test_the_outside_of_a_drawing_is_written_only_if_asked_for(tmp_path, kind):
    arrangement, path = cm.arrange(PLATE), tmp_path / f"map.{kind}"
    for outside, count in ((None, 2), (True, 3)):
        assert arrangement.write(path, outside=outside).faces == count
        assert len(face_areas(cm.read(path))) == count
    assert cm.arrange("x^2 + y^2 = 1").write(path).faces == 2


@pytest.mark.parametrize("kind", FORMATS)
def test_min_area_leaves_slivers_out_and_says_which(tmp_path, kind):
    arrangement = cm.arrange([cm.Circle((0, 0), 1), cm.Circle((5, 0), 0.01)])
    result = arrangement.write(path := tmp_path / f"map.{kind}", min_area=0.001, layers="faces")
    assert result == (1, (2,))
    assert face_areas(cm.read(path)) == approx(areas(arrangement)[1:], rel=0.01)


@pytest.mark.parametrize("text", AWKWARD, ids=lambda text: ascii(text[:8]))
def test_names_and_properties_stay_text(tmp_path, text):
    own = {"note": text, "layer": text}
    curves = [
        cm.Arc((0, 0), (1, 1), (2, 0), name=text, properties=own),
        cm.Segment((0, 0), (2, 0), name="chord", properties={"layer": text}),
    ]
    rows = features(written(tmp_path, curves, "geojson"), "edge")
    frame = geopandas.read_file(written(tmp_path, curves, "gpkg"), layer="edges")
    assert [(r["name"], r["note"]) for r in rows] == [("chord", None), (text, text)]
    assert (frame["name"][1], frame["note"][1]) == (text, text)

    root = ElementTree.parse(written(tmp_path, curves, "svg")).getroot()
    assert Counter(e.tag.rpartition("}")[2] for e in root.iter()).keys() == {
        "svg",
        "g",
        "path",
        "title",
    }
    path = root.findall(".//*[@data-properties]")[1]
    assert (path[0].text, json.loads(path.get("data-properties"))) == (text, own)

    (ring,) = audited(written(tmp_path, curves, "dxf")).modelspace()
    tags = (
        ring.get_extension_dict()["CURVEMAP"].tags
        if len(text) > 9000
        else ring.get_xdata("CURVEMAP")
    )
    details = json.loads("".join(tag.value for tag in tags))
    assert {item["name"]: item["properties"] for item in details} == {
        text: own,
        "chord": {"layer": text},
    }


@pytest.mark.parametrize("kind", FORMATS)
def test_characters_that_no_format_holds(tmp_path, kind):
    text = "a\0b\x1b\ud800"
    curve = cm.Circle((0, 0), 1, name=text, properties={text: text, "layer": text})
    assert len(face_areas(cm.read(written(tmp_path, [curve], kind)))) == 1


def test_properties_do_not_displace_columns(tmp_path):
    own = {"fid": "a", "Geometry": "b", "index": "c", "k": 1, "K": [2]}
    path = written(tmp_path, [cm.Segment((0, 0), (1, 0), properties=own)], "gpkg")
    row = geopandas.read_file(path, layer="edges").iloc[0]
    names = ["index", "source_fid", "source_Geometry", "source_index", "k", "source_K"]
    assert list(row[names]) == [0, "a", "b", "c", 1, "[2]"]


@pytest.mark.parametrize("kind", FORMATS)
def test_the_outside_of_an_empty_map(tmp_path, kind):
    assert cm.arrange([]).write(path := tmp_path / f"map.{kind}", outside=True).faces == 1
    assert len(face_areas(cm.read(path))) == 1


def test_a_failure_leaves_the_old_file(tmp_path):
    path = tmp_path / "map.svg"
    path.write_text("old")
    with pytest.raises(cm.CurvemapError):
        cm.arrange(PLATE).write(path, tolerance=-1)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    with pytest.raises(cm.ExportError, match="cannot write"):
        cm.arrange(PLATE).write(tmp_path / "gone" / "map.svg")


def test_the_same_bytes_from_any_process(tmp_path):
    script = (
        "import sys, curvemap as cm\n"
        "found = cm.arrange([*map(cm.read, sys.argv[1:]), 'x^2 + y^2 = 9'], snap=0.05)\n"
        f"for kind in {FORMATS}: found.write('map.' + kind)"
    )
    inputs = [SEEDS / "dxf" / "entities.dxf", SEEDS / "geojson" / "features.geojson"]
    outputs = []
    for seed in "12":
        (folder := tmp_path / seed).mkdir()
        root = str(Path(cm.__file__).parent.parent)
        environment = {**os.environ, "PYTHONHASHSEED": seed, "PYTHONPATH": root}
        subprocess.run(
            [sys.executable, "-c", script, *inputs], cwd=folder, env=environment, check=True
        )
        outputs.append([(folder / f"map.{kind}").read_bytes() for kind in FORMATS])
    assert [kind for kind, a, b in zip(FORMATS, *outputs) if a != b] == []
