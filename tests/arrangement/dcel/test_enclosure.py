"""Which closed curves enclose a face, and the chains between junctions."""

import json

import numpy as np
import pytest
import shapely

import curvemap as cm
from tests.support.layers import layer

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.mark.parametrize("seed", range(20))
def test_inside_agrees_with_a_test_of_each_point(seed):
    polygons = layer(seed, count=10).geometry.tolist()
    circles = [cm.Circle((3 * k + seed % 3, 5), 2 + k) for k in range(3)]
    arrangement = cm.arrange([*polygons, *circles, cm.Segment((-9, 0), (20, 7)), "y = x"])
    for face in arrangement.faces:
        x, y = face.interior_point
        holders = [own.contains(shapely.Point(x, y)) for own in polygons]
        holders += [(x - c.centre[0]) ** 2 + (y - 5) ** 2 < c.radius**2 for c in circles]
        assert face.inside == tuple(np.flatnonzero(holders))


@pytest.mark.parametrize(
    ("curve", "area"),
    [
        (cm.Polyline(SQUARE, closed=True), 16),
        (cm.Polyline([*SQUARE, (0, 0)]), 16),
        (cm.Polyline(SQUARE), 0),
        (cm.Polyline([(-1, 0), *SQUARE, (0, 0)]), 0),
        (cm.Polyline([*SQUARE, (0, 0), (-1, 0)]), 0),
        (cm.Path("M0 0H4V4H0ZM1 1H2V2H1Z"), 15),
        (cm.Path("M0 0H4V4H0ZM9 9L8 7"), 16),
        (cm.Path("M0 0H4V4H0ZL4 4"), 16),
        (cm.Path("M0 0H4M0 4H4M9 9L8 7M0 0V4M4 0V4"), 16),
        (
            shapely.GeometryCollection([shapely.box(0, 0, 4, 4), shapely.LineString(SQUARE[::2])]),
            16,
        ),
        (cm.Bezier([(0, 0), (3, 0), (0, 3), (0, 0)]), 1.35),
        (cm.Bezier([(0, 0), (9, 3), (-6, 3), (3, 0)]), 0),
        (cm.Implicit("(x^2 + y^2 - 1) (x^2 + y^2 - 4)"), 3 * np.pi),
        (cm.Implicit("y^2 = x^3 - x"), 0),
        (cm.Implicit("(y - 1) (y + 1)"), 0),
        (cm.offset(cm.Circle((0, 0), 2), 1), None),
    ],
)
def test_what_counts_as_closed(curve, area):
    arrangement = cm.arrange([cm.Segment((0, 0), (0, 4)), curve])
    assert {face.inside for face in arrangement.faces} <= {(), (1,)}
    enclosed = sum(face.area for face in arrangement.faces if face.inside)
    assert enclosed == pytest.approx(cm.Region.from_curves(curve).area if area is None else area)


def test_an_outline_that_a_weld_closes_encloses():
    outline = cm.Polyline([*SQUARE, (0, 0.001)])
    assert cm.arrange(outline, snap=0.01).faces[1].inside == (0,)


def test_one_face_of_deeply_nested_shapes_does_not_cost_them_all():
    """All of the answers together would be over a billion numbers."""
    arrangement = cm.arrange([cm.Circle((0, 0), k + 1) for k in range(50_000)])
    assert arrangement.faces[2].inside == (49_998, 49_999)
    assert arrangement.faces[-1].inside == tuple(range(50_000))


def chains(result, **options):
    features = json.loads(result.to_geojson(layers="chains", **options))["features"]
    return [(own["properties"], shapely.geometry.shape(own["geometry"])) for own in features]


@pytest.mark.parametrize("seed", range(10))
def test_chains_are_the_merged_edges_with_their_faces(seed):
    inputs = [*layer(seed).geometry, *layer(seed, "line", 2).geometry, cm.Circle((30, 0), 1)]
    arrangement = cm.arrange(inputs)
    faces, edges, vertices = arrangement.to_shapely()
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges)))
    found = chains(arrangement)
    assert sorted(line.length for _, line in found) == pytest.approx(sorted(shapely.length(merged)))
    for row, line in found:
        assert shapely.get_point(line, [0, -1]).tolist() == [
            vertices[row["start_vertex"]],
            vertices[row["end_vertex"]],
        ]
        for start, end in zip(np.array(line.coords), np.array(line.coords)[1:]):
            middle, left = (start + end) / 2, (end - start)[::-1] * (-1e-6, 1e-6)
            assert faces[row["left_face"] or 0].contains(shapely.Point(middle + left))
            assert faces[row["right_face"] or 0].contains(shapely.Point(middle - left))
        on_it = (edge for edge, own in zip(arrangement.edges, edges) if line.covers(own))
        assert row["curves"] == ",".join(map(str, sorted({k for e in on_it for k in e.curves})))


def test_chains_end_at_infinity_and_are_cut_by_bounds():
    ((row, line),) = chains(cm.arrange("x = y^2"), bounds=(1, -9, 9, 9))
    assert (row["start_vertex"], row["end_vertex"], row["bounded"]) == (None, None, False)
    assert line.geom_type == "MultiLineString" and len(line.geoms) == 2
    assert len(chains(cm.arrange(["y = 0", "y = 1"]))) == 2


def test_a_regions_chains_are_its_rings():
    region = cm.Region.from_shapely([shapely.box(0, 0, 2, 2), shapely.box(1, 1, 3, 3)])
    ((row, line),) = chains(region)
    assert (line.is_ring, line.length, row["left_face"], row["right_face"]) == (True, 12, 0, None)
    assert not chains(cm.arrange([]))


def test_only_tables_hold_chains(tmp_path):
    with pytest.raises(cm.ExportError, match="only to GeoJSON, GeoPackage and WKT, not to svg"):
        cm.arrange([]).write(tmp_path / "map.svg", layers="chains")
