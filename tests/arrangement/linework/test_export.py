"""Exports to shapely and GeoJSON: tolerance, bounds, properties and errors."""

import copy
import json
import math
import pickle
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import curvemap as cm
from tests.support.checks import assert_faithful
from tests.support.generators import degenerate

UNIT = cm.Circle((0, 0), 1)
SCENE = [cm.Circle((0, 0), 3), "x^2 + 2y^2 = 1", "y = x + 3", cm.Point(0.1, 2)]


def features(result, **options):
    def refuse(word):
        raise AssertionError(f"{word} is not JSON")

    return json.loads(result.to_geojson(**options), parse_constant=refuse)["features"]


@pytest.mark.parametrize("tolerance", [10, 0.1, 1e-3, 1e-6])
@pytest.mark.parametrize(
    "curve", [UNIT, cm.Parametric("(1-t^2)/(1+t^2)", "2t/(1+t^2)"), "x^2 + y^2 + 1e-30x^4 = 1"]
)
def test_lines_are_within_the_tolerance_all_along(curve, tolerance):
    _, edges, _ = cm.arrange([curve]).to_shapely(tolerance)
    for points in map(shapely.get_coordinates, edges):
        for samples in (points, (points[1:] + points[:-1]) / 2):
            assert np.abs(np.hypot(*samples.T) - 1).max() <= tolerance
    assert shapely.multilinestrings(edges).is_simple


def test_the_window_holds_every_vertex_and_bounded_edge():
    arrangement = cm.arrange(["y = 1000(1 - x^2)", "y = 0", "(x - 50)y = 1"])
    xmin, ymin, xmax, ymax = arrangement.window
    assert xmin < -1 and xmax > 50 and ymax > 1000
    assert all(xmin < v.x < xmax and ymin < v.y < ymax for v in arrangement.vertices)
    assert_faithful(arrangement)


def test_bounds_leave_cells_empty_or_in_parts():
    arrangement = cm.arrange([UNIT, cm.Circle((9, 0), 1)])
    faces, edges, vertices = arrangement.to_shapely(bounds=(-2, -0.5, 2, 0.5))
    assert shapely.get_num_geometries(faces[0]) == 2 and faces[2].is_empty
    assert faces[1].area == pytest.approx(math.pi / 3 + 3**0.5 / 2, abs=1e-3)
    assert shapely.get_num_geometries(edges[:2]).tolist() == [2, 2]
    assert shapely.is_empty(vertices).tolist() == [False, False, True, True]


def test_bounds_inside_one_face():
    faces, edges, _ = cm.arrange([UNIT]).to_shapely(bounds=(0, 0, 0.5, 0.5))
    assert faces[0].is_empty and faces[1].equals(shapely.box(0, 0, 0.5, 0.5))
    assert shapely.is_empty(edges).all()


@pytest.mark.parametrize("end", [(5, 0), (5, 5), (0, 5), (1, 1), (1, 0), (0.5, 0)])
def test_a_dangling_edge_may_split_the_window(end):
    arrangement = cm.arrange([cm.Segment((-end[0], -end[1]), end)])
    assert_faithful(arrangement, bounds=(-1, -1, 1, 1))
    assert arrangement.to_shapely(bounds=(-1, -1, 1, 1)).faces[0].equals(shapely.box(-1, -1, 1, 1))


@pytest.mark.parametrize("gap", ["0", "1e-16", "-1e-16", "1e-17", "-1e-17", "1e-40", "-1e-40"])
@pytest.mark.parametrize("motion", [(1, 0, 0, 1, 0, 0), (0, 1, 1, 0, 0, 0), (0, -1, -1, 0, 0, 0)])
def test_a_side_of_the_window_may_all_but_touch_curves(gap, motion):
    near = 1 - Fraction(gap)
    curves = [
        cm.Circle((0, 0), near),
        cm.Segment((near, -3), (near, 0.5)),
        cm.Point(near, near),
        cm.Line((0, 0), (near, 1)),
        cm.Bezier([(0, -1), (2 * near, -0.5), (0, 0)]),
    ]
    assert_faithful(cm.arrange([c.transformed(motion) for c in curves]), bounds=(-1, -1, 1, 1))


@pytest.mark.parametrize("seed", range(20))
def test_each_edge_lies_between_its_faces_and_joins_its_vertices(seed):
    arrangement = cm.arrange(degenerate(seed))
    faces, edges, vertices = arrangement.to_shapely()
    sides = {}
    for index, polygon in enumerate(shapely.orient_polygons(faces)):
        for ring in shapely.get_rings(polygon):
            sides |= dict.fromkeys(pairwise(ring.coords), index)
    for edge, line in zip(arrangement.edges, edges):
        path, (left, right) = list(line.coords), edge.faces
        for vertex, end in ((edge.start, path[0]), (edge.end, path[-1])):
            assert vertex is None or vertices[vertex.index].coords[0] == end
        if left != right:
            found = {(sides[a, b], sides[b, a]) for a, b in pairwise(path)}
            assert found == {(left.index, right.index)}
    for face, polygon in zip(arrangement.faces, faces):
        assert all(polygon.contains(vertices[v.index]) for v in face.isolated_points)


def test_geojson_winds_by_rfc_7946_and_round_trips():
    arrangement = cm.arrange(SCENE)
    shapes = [shape(feature["geometry"]) for feature in features(arrangement)]
    for read, made in zip(shapes, np.concatenate(arrangement.to_shapely()), strict=True):
        assert read.equals_exact(made, 0)
    polygons = shapes[: len(arrangement.faces)]
    assert all(polygon.exterior.is_ccw for polygon in polygons)
    assert [ring.is_ccw for polygon in polygons for ring in polygon.interiors] == [False]
    assert arrangement.__geo_interface__ == json.loads(arrangement.to_geojson())


def test_geojson_ties_the_cells_together():
    arrangement = cm.arrange(SCENE)
    found = {feature["id"]: feature["properties"] for feature in features(arrangement)}
    assert not any(isinstance(v, list | dict) for row in found.values() for v in row.values())
    for edge in arrangement.edges:
        row, cells = found.pop(f"edge-{edge.index}"), (edge.start, edge.end, *edge.faces)
        links = [row[key] for key in ("start_vertex", "end_vertex", "left_face", "right_face")]
        assert links == [cell and cell.index for cell in cells]
        assert row["curves"] == str(*edge.curves)
    for face in arrangement.faces:
        assert found.pop(f"face-{face.index}")["area"] == (face.area if face.bounded else None)
    for vertex in arrangement.vertices:
        row = found.pop(f"vertex-{vertex.index}")
        assert row["degree"] == vertex.degree
        assert row["face"] == (None if vertex.degree else vertex.faces[0].index)
    assert not found


def test_each_layer_can_be_written_alone():
    arrangement = cm.arrange(SCENE)
    layers = [features(arrangement, layers=name) for name in ("faces", "edges", "vertices")]
    kinds = [{feature["geometry"]["type"] for feature in layer} for layer in layers]
    assert kinds == [{"Polygon"}, {"LineString"}, {"Point"}]
    assert [feature for layer in layers for feature in layer] == features(arrangement)


def test_names_and_properties_reach_the_export():
    properties = {"storey": np.int64(2), "index": "mine", "load": math.nan, "tags": ["a"]}
    wall = cm.Segment((0, 0), (1, 0), name="wäll", properties=properties)
    (edge,) = features(cm.arrange([wall.transformed((2, 0, 0, 2, 0, 0))]), layers="edges")
    expected = {"name": "wäll", "storey": 2, "source_index": "mine", "load": None, "tags": '["a"]'}
    assert edge["properties"].items() >= expected.items()


def test_a_topology_exports_as_its_arrangement_does():
    topology = cm.analyze("y^2 = x^3 + x^2")
    for own, other in zip(topology.to_shapely(), cm.arrange([topology.curve]).to_shapely()):
        assert own.tolist() == other.tolist()
    kinds = [f["properties"].get("kind") for f in topology.__geo_interface__["features"]]
    assert kinds[-2:] == ["extreme", "singular"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tolerance": 0}, "positive"),
        ({"tolerance": math.nan}, "finite"),
        ({"tolerance": 1e-17}, "cannot honour"),
        ({"tolerance": "1e-400"}, "cannot honour"),
        ({"tolerance": 1e-12}, "too many points"),
        ({"bounds": (0, 0, 1)}, "xmin, ymin"),
        ({"bounds": (1, 0, 0, 1)}, "xmin < xmax"),
        ({"bounds": (0, 0, 1, "1e400")}, "range of doubles"),
        ({"bounds": (1, 1, 1 + 1e-15, 1 + 1e-15)}, "cannot honour"),
        ({"layers": "holes"}, "faces, edges, chains and vertices"),
    ],
)
def test_bad_options_are_clear_errors(options, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        cm.arrange([UNIT]).to_geojson(**options)


@pytest.mark.parametrize(
    "far", [cm.Circle(("1e400", 0), 1), "y = 1e400", "(x - 1e400)y = 1", "y = x^2 + 1e400"]
)
def test_a_map_beyond_doubles_can_be_exported_only_in_part(far):
    arrangement = cm.arrange([UNIT, far])
    with pytest.raises(cm.ExportError, match="range of doubles"):
        arrangement.to_shapely()
    faces = arrangement.to_shapely(bounds=(-2, -2, 2, 2)).faces
    assert shapely.is_valid(faces).all() and shapely.area(faces).sum() == pytest.approx(16)


WAYS_IN = {
    "names": lambda g: (g.faces, g.edges, g.vertices),
    "indices": lambda g: (g[0], g[-2], g[2]),
    "slices": lambda g: g[:1] + g[1:],
    "unpacking": lambda g: (lambda *arrays: arrays)(*g),
    "sums": lambda g: ((None,) + g)[1:],  # noqa: RUF005
    "products": lambda g: (g * 2)[3:],
    "reversed": lambda g: tuple(reversed(g))[::-1],
    "mapping": lambda g: tuple(g._asdict().values()),
    "replaced": lambda g: g._replace(),
    "copied": copy.deepcopy,
    "pickled": lambda g: pickle.loads(pickle.dumps(g)),
}


@pytest.mark.parametrize("way", WAYS_IN)
def test_geometries_are_a_named_tuple_however_they_are_reached(way):
    geometries = cm.arrange([cm.Circle((0, 0), 1)]).to_shapely()
    assert isinstance(geometries, tuple)
    kinds = [shapely.get_type_id(array).tolist() for array in WAYS_IN[way](geometries)]
    assert kinds == [[3, 3], [1, 1], [0, 0]]
    assert repr(geometries).startswith("Geometries(faces=array([<POLYGON")
