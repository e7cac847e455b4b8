"""What `overlay` and `dissolve` take as layers, and what becomes of attributes."""

import json
import math
import pickle
from datetime import UTC, date, datetime

import geopandas
import pandas
import pyogrio
import pyproj
import pytest
import shapely

import curvemap as cm
from tests.support.files import dxf_text
from tests.support.gis import geopackage, wkb
from tests.support.layers import frame, layer

HOWS = "intersection", "union", "identity", "difference", "symmetric_difference"
LEFT, RIGHT = shapely.box(0, 0, 2, 2), shapely.box(1, 0, 3, 2)
RING = shapely.LineString(LEFT.exterior.coords)


def properties(result):
    return [feature["properties"] for feature in result.__geo_interface__["features"]]


@pytest.mark.parametrize("suffix", [".geojson", ".gpkg", ".shp"])
def test_files_give_what_their_data_frames_give(tmp_path, suffix):
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for seed, path in enumerate(paths):
        layer(seed)[["id", "code", "share", "geometry"]].to_file(path, index=False)
    ours = cm.overlay(paths[0], str(paths[1])).to_geopandas()
    theirs = cm.overlay(*map(geopandas.read_file, paths)).to_geopandas()
    assert ours.crs == theirs.crs == 27700
    pandas.testing.assert_frame_equal(ours, theirs)


@pytest.mark.parametrize(
    "source",
    [
        frame([RING]),
        geopandas.GeoSeries([RING]),
        [RING],
        [shapely.LinearRing(RING.coords)],
        [RING.__geo_interface__],
        [shapely.MultiLineString([RING.coords[:3], RING.coords[2:]])],
        cm.read(RING.wkt.encode()),
        cm.read(RING.wkb),
        cm.read(shapely.to_geojson(RING).encode()),
        cm.read(f'WKT\n"{RING.wkt}"'.encode()),
        [cm.read(RING.wkb)[0].transformed([0, 1, 1, 0, 0, 0])],
    ],
)
def test_a_closed_line_stays_a_line(source):
    result = cm.overlay(source, [RIGHT], how="intersection")
    assert (result.areas.tolist(), result.lengths.tolist()) == ([0], [4])


def test_a_closed_line_in_a_geopackage_stays_a_line(tmp_path):
    circle = wkb(8, (0, 0), (2, 0), (0, 0))
    path = geopackage(tmp_path / "a.gpkg", {"roads": (1, [RING.wkb, circle, wkb(10, circle)])})
    result = cm.dissolve(path)
    assert [*result.areas, *result.lengths] == pytest.approx([math.pi, 0, 0, 8 + 2 * math.pi])


@pytest.mark.parametrize("read", [list, lambda own: cm.read(own[0].wkt.encode())])
def test_the_members_of_a_collection_may_overlap_and_differ(read):
    members = [LEFT, RIGHT, shapely.LineString([(0, 5), (1, 5)]), shapely.Point(9, 9)]
    result = cm.overlay(read([shapely.GeometryCollection(members)]))
    assert properties(result) == [
        {"count": 1, "ids": "0", "area": 6, "length": None},
        {"count": 1, "ids": "0", "area": None, "length": 1},
        {"count": 1, "ids": "0", "area": None, "length": None},
    ]


def test_a_drawing_gives_polygons_where_it_is_closed():
    text = dxf_text("0 CIRCLE 8 well 10 0 20 0 40 1 0 LINE 8 road 10 -1 20 1 11 3 21 1")
    result = cm.overlay(cm.read(text.encode()), [LEFT], how="intersection")
    assert result.columns["layer"] == ["well", "road"]
    assert [*result.areas, *result.lengths] == pytest.approx([math.pi / 4, 0, 0, 2])


VALUES = {
    "code": "007",
    "formula": '=1+"1"',
    "count": 3,
    "huge": 2**62 + 1,
    "share": 1.0,
    "is_wet": True,
    "day": date(2020, 2, 29),
    "moment": datetime(2020, 1, 2, 3, 4, tzinfo=UTC),
    "tags": ["a", 1],
    "fid": "mine",
    "Area": "stale",
}
TYPED = cm.overlay([cm.Circle((0, 0), 1, properties=VALUES)], [cm.Circle((9, 0), 1)])


def test_values_keep_their_types_in_python_and_geojson():
    assert TYPED.columns == {name: [value, None] for name, value in VALUES.items()}
    first, second = properties(TYPED)
    wanted = VALUES | {"day": "2020-02-29", "moment": "2020-01-02 03:04:00+00:00"}
    wanted |= {"source_Area": wanted.pop("Area"), "area": first["area"]}
    assert json.dumps(first) == json.dumps(wanted)
    assert set(second.values()) == {None, first["area"]}


def test_values_keep_their_types_in_a_geopackage(tmp_path):
    TYPED.write(tmp_path / "typed.gpkg")
    first, second = (dict(curve.properties) for curve in cm.read(tmp_path / "typed.gpkg"))
    wanted = VALUES | {"tags": '["a", 1]', "layer": "polygons", "area": first["area"]}
    wanted |= {"source_Area": wanted.pop("Area"), "source_fid": wanted.pop("fid")}
    assert {k: (type(v), v) for k, v in first.items()} == {
        k: (type(v), v) for k, v in wanted.items()
    }
    assert second["count"] is second["code"] is None


def test_a_null_never_rounds_an_integer():
    assert TYPED.to_geopandas()["huge"][0] == 2**62 + 1
    for column in [2**62 + 1, 1], pandas.array([2**62 + 1, None], "Int64"):
        joined = cm.overlay(frame([LEFT, LEFT], id=column), [RIGHT])
        assert int(joined.to_geopandas()["id"][0]) == joined.columns["id"][0] == 2**62 + 1
    curves = [cm.Circle((0, 0), 1, properties={"id": 2**62 + 1}), cm.Circle((9, 0), 1)]
    assert int(cm.overlay(curves).to_geopandas()["id"][0]) == 2**62 + 1


def test_no_column_is_lost_to_a_suffix(tmp_path):
    first = frame([LEFT], id=[1], id_1=[2], ID=[3]).rename_geometry("shape").assign(geometry="text")
    first[7], first["7"] = "number", "text"
    result = cm.overlay(first, frame([RIGHT], id=[4]), how="intersection")
    names = ["id_1_1", "id_1", "ID", "geometry_1", 7, "7", "id_2"]
    assert list(result.to_geopandas().columns) == [*names, "geometry"]
    result.write(tmp_path / "all.gpkg")
    assert pyogrio.read_dataframe(tmp_path / "all.gpkg").shape == (1, len(names) + 2)
    assert list(properties(result)[0])[:4] == names[:4]


def test_true_measures_are_columns_unless_geopandas_would_have_none():
    left, right = frame([LEFT]), frame([RIGHT])
    assert list(cm.overlay(left, right).to_geopandas()) == ["geometry"]
    assert cm.overlay(left, right).to_geopandas(measures=True)["area"].tolist() == [2, 2, 2]
    assert "area" in cm.overlay(left, [cm.Circle((0, 0), 1)]).to_geopandas()
    assert "area" not in cm.dissolve(left).to_geopandas(measures=False)


def test_a_difference_keeps_the_geometry_column_where_it_was():
    first = frame([LEFT], id=[1]).rename_geometry("shape").assign(last=2)
    ours = cm.overlay(first, frame([RIGHT]), how="difference").to_geopandas()
    assert (list(ours.columns), ours.geometry.name) == (["id", "shape", "last"], "shape")


def test_a_result_does_not_change_with_its_input():
    first = frame([LEFT], id=[1])
    result = cm.overlay(first)
    first.loc[0, "id"] = 2
    assert result.columns["id"] == [1]


def test_ids_are_those_of_the_file(tmp_path):
    features = [
        {"type": "Feature", "id": own, "properties": {}, "geometry": shape.__geo_interface__}
        for own, shape in (("west", LEFT), ("east", RIGHT))
    ]
    drawing = cm.read("\n".join(map(json.dumps, features)).encode())
    assert cm.overlay(drawing).columns["ids"] == ["west", "west,east", "east"]
    assert cm.overlay(drawing, [], how="identity").columns == {"id": ["west", "east"]}
    path = geopackage(tmp_path / "a.gpkg", {"plots": (1, [LEFT.wkb, RIGHT.wkb])})
    assert cm.overlay(path).columns == {"count": [1, 2, 1], "ids": ["1", "1,2", "2"]}


def test_dissolve_keeps_nulls_and_tells_types_apart():
    uses = ["b", None, 1, True, "1", "b", None, ["x"]]
    curves = [
        cm.Circle((3 * k, 0), 1, properties={"use": use, "k": k}) for k, use in enumerate(uses)
    ]
    columns = cm.dissolve(curves, "use").columns
    assert columns["use"][-1] is None
    rows = {(repr(use), k, count) for use, k, count in zip(*columns.values())}
    assert rows == {
        *(("'b'", None, 2), ("None", None, 2), ("1", 2, 1)),
        *(("True", 3, 1), ("'1'", 4, 1), ("['x']", 7, 1)),
    }


@pytest.mark.parametrize("how", HOWS)
def test_an_empty_layer_is_noted_and_keeps_its_columns(tmp_path, how):
    full = frame([LEFT], id=[1])
    full[:0].to_file(tmp_path / "empty.gpkg")
    for empty in full[:0], tmp_path / "empty.gpkg":
        for layers, is_first in ((empty, full), True), ((full, empty), False):
            result = cm.overlay(*layers, how=how)
            has_row = how in ("union", "symmetric_difference") or (not is_first and how != HOWS[0])
            assert len(result.to_geopandas()) == len(result) == has_row
            assert list(result.columns) == (["id"] if how == "difference" else ["id_1", "id_2"])
            assert result.report[-1].message == f"layer {2 - is_first}: it is empty"


@pytest.mark.parametrize("suffix", [".geojson", ".gpkg", ".wkt"])
def test_no_rows_and_no_columns_are_written(tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    for result in cm.overlay([]), cm.dissolve([], "use"), cm.overlay([LEFT], [], how=HOWS[0]):
        result.write(path)
        assert result.to_geopandas().empty and not len(cm.overlay(path))
    cm.overlay([shapely.MultiPoint([(1, 1), (2, 2)]), cm.Point(9, 9)], [LEFT]).write(path)
    assert shapely.to_wkt(cm.overlay(path).to_shapely()).tolist() == [
        "MULTIPOINT ((1 1), (2 2))",
        "POINT (9 9)",
    ]


def test_what_gives_no_row_or_is_assumed_is_reported():
    flat, raised = shapely.Polygon([(0, 0), (1, 1), (2, 2)]), shapely.force_3d(LEFT)
    result = cm.overlay(frame([None, flat, raised, shapely.Polygon()]), [RIGHT])
    assert [(note.message, note.places) for note in result.report] == [
        ("layer 1: Z or M dropped", ("feature 2",)),
        (
            "layer 1: no row for a feature that is empty, or has collapsed",
            ("feature 0", "feature 1", "feature 3"),
        ),
        ("layer 2: no CRS, so taken to have that of the others", ("the layer",)),
    ]
    assert result.areas.tolist() == [2, 2, 2]
    assert "not snapped" in cm.dissolve(result, snap=0.1).report[0].message


def test_crossing_rings_are_filled_by_even_odd_with_a_warning():
    bow = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    with pytest.warns(UserWarning, match="layer 2: the rings of 1 feature cross.*: 1") as heard:
        result = cm.overlay([LEFT], [RIGHT, bow], how="intersection")
    assert (result.areas.tolist(), heard[0].filename) == ([2, 2], __file__)


@pytest.mark.parametrize(
    "text",
    [
        "POLYGON ((0 0, 1 1, 2 2, 2 0, 1 1, 0 2, 0 0))",
        "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((1 0, 3 0, 3 2, 1 2, 1 0)))",
    ],
)
def test_rings_that_cross_at_corners_or_along_sides_are_warned_of(text):
    with pytest.warns(UserWarning, match="the rings of 1 feature cross"):
        cm.overlay([shapely.from_wkt(text)])


@pytest.mark.parametrize("hole", ["0 0, 2 1, 1 2, 0 0", "0 0, 1 2, 2 1, 0 0", "2 1, 1 2, 0 0, 2 1"])
def test_rings_that_only_touch_are_not(hole):
    polygon = shapely.from_wkt(f"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), ({hole}))")
    assert cm.overlay([polygon]).areas.tolist() == [14.5]


def test_a_crs_with_no_code_is_kept():
    crs = pyproj.CRS("+proj=laea +lat_0=12 +lon_0=34 +ellps=GRS80")
    assert cm.overlay(frame([LEFT], crs), frame([RIGHT], crs)).to_geopandas().crs == crs


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cm.overlay(frame([LEFT]), frame([RIGHT], 3857)), "EPSG:27700 and EPSG:3857"),
        (lambda: cm.overlay(), "at least one layer"),
        (lambda: cm.overlay([LEFT], [RIGHT], how="xor"), "or symmetric_difference, not 'xor'"),
        (lambda: cm.overlay([LEFT], how="difference"), "needs two layers"),
        (lambda: cm.overlay([LEFT], [RIGHT], "union"), "union: No such file"),
        (lambda: cm.overlay([LEFT], [7]), "layer 2: curve 0: expected a curve"),
        (lambda: cm.overlay([frame([LEFT]), frame([RIGHT])]), "an argument of its own"),
        (lambda: cm.overlay(cm.arrange(LEFT)), "expected curves or regions"),
        (lambda: cm.overlay(pandas.DataFrame({"a": [1]})), "no active geometry column"),
        (lambda: cm.overlay(frame([shapely.Point(0, math.inf)])), "layer 1: feature 0"),
        (lambda: cm.overlay([LEFT], snap=-1), "0 or more"),
        (lambda: cm.overlay([LEFT], tolerance=0), "must be positive"),
        (lambda: cm.overlay([LEFT]).write("out.dxf"), "only to GeoJSON, GeoPackage and WKT"),
        (lambda: cm.dissolve(frame([LEFT], id=[1]), "Id"), "no column 'Id'; its columns are: 'id'"),
        (lambda: cm.dissolve(frame([LEFT], id=[1]), {"id"}), "one column or several"),
        (lambda: cm.overlay(layer(0, count=500), timeout=1e-6), "timeout"),
    ],
)
def test_bad_input_is_a_clear_error(call, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        call()


def test_a_file_of_several_layers_needs_a_choice(tmp_path):
    path = geopackage(tmp_path / "a.gpkg", {"plots": (1, [LEFT.wkb]), "zones": (1, [RIGHT.wkb])})
    with pytest.raises(cm.CurvemapError, match="has the layers 'plots', 'zones'"):
        cm.overlay(path)
    assert len(cm.overlay(cm.read(path, layers="plots"), cm.read(path, layers="zones"))) == 3
    assert cm.dissolve(cm.read(path), "layer").columns["layer"] == ["plots", "zones"]


def test_the_tolerance_and_the_options_for_long_jobs_are_taken():
    stages = set()
    discs = [cm.Circle((k, 0), 1) for k in range(3)]
    coarse = cm.overlay(discs, tolerance=0.1, workers=2, progress=lambda s, *_: stages.add(s))
    counts = (shapely.count_coordinates(coarse.to_shapely(own)) for own in (None, 0.1, 1e-4))
    assert next(counts) == next(counts) < next(counts) and stages


def test_a_result_can_be_pickled():
    result = cm.overlay(layer(0), layer(1, "line"), snap=0.01)
    assert pickle.loads(pickle.dumps(result)).to_geojson() == result.to_geojson()
