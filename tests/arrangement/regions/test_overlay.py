"""Overlay and dissolve on seeded layers, against geopandas and against exact areas."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pandas
import pytest
import shapely

import curvemap as cm
from tests.support.layers import frame, layer

HOWS = "intersection", "union", "identity", "difference", "symmetric_difference"


def assert_as_geopandas(first, second, how):
    result = cm.overlay(first, second, how=how)
    ours, theirs = result.to_geopandas(), first.overlay(second, how=how, keep_geom_type=True)
    dimension = shapely.get_dimensions(first.geometry.iloc[0])
    # Rounding leaves GEOS specks where a feature is covered, and so loses it some types.
    is_real = [np.ones(len(theirs), bool), theirs.length > 1e-9, theirs.area > 1e-9][dimension]
    has_rows = is_real.all() and len(theirs) == len(first.overlay(second, how, False))
    theirs = theirs[is_real].reset_index(drop=True)
    assert list(ours.columns) == list(theirs.columns) and ours.crs == theirs.crs
    pandas.testing.assert_frame_equal(
        *(pandas.DataFrame(own.drop(columns="geometry")) for own in (ours, theirs)),
        check_dtype=bool(has_rows and len(theirs)),
    )
    assert ours.is_valid.all()
    assert result.areas == pytest.approx(theirs.area.values, rel=1e-9)
    if dimension == 2:
        assert (ours.symmetric_difference(theirs).area < 1e-9).all()
    else:
        assert result.lengths == pytest.approx(theirs.length.values, rel=1e-9)
        assert (ours.buffer(1e-9).covers(theirs) & theirs.buffer(1e-9).covers(ours)).all()


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("seed", range(12))
def test_polygons_give_the_rows_of_geopandas(seed, how):
    assert_as_geopandas(layer(seed, column="ours"), layer(seed + 1000, column="theirs"), how)


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize(
    "kinds", [("line", "polygon"), ("line", "line"), ("point", "polygon"), ("point", "line")]
)
@pytest.mark.parametrize("seed", range(2))
def test_lines_and_points_give_the_rows_of_geopandas(seed, kinds, how):
    assert_as_geopandas(layer(seed, kinds[0], 9), layer(seed + 1000, kinds[1], 9), how)


def exact_area(polygon):
    points = [tuple(map(Fraction, map(repr, xy))) for xy in polygon.exterior.coords]
    return abs(sum(a * d - b * c for (a, b), (c, d) in itertools.pairwise(points))) / 2


def turned_grid(seed, shift):
    """Triangles that tile. Two such grids differ in their last digits."""
    rng = np.random.default_rng(seed)
    corners = np.stack(np.meshgrid(*[np.arange(4.0)] * 2), -1) @ [[0.8, 0.6], [-0.6, 0.8]] + 4e5
    corners += np.random.default_rng(0).uniform(-0.2, 0.2, corners.shape)
    corners += rng.integers(-shift, shift + 1, corners.shape) * math.ulp(4e5)
    a, b, c, d = corners[:-1, :-1], corners[1:, :-1], corners[1:, 1:], corners[:-1, 1:]
    rings = np.concatenate([np.stack(own, 2).reshape(-1, 3, 2) for own in ((a, b, c), (a, c, d))])
    return frame(shapely.polygons(rings), id=range(len(rings)))


@pytest.mark.parametrize("seed", range(4))
def test_slivers_of_one_last_digit_have_their_owners_and_conserve_area(seed):
    first, second = turned_grid(seed, 2), turned_grid(seed + 1000, 2)
    result = cm.overlay(first, second)
    pieces = result.to_geopandas(measures=True)
    assert pieces.is_valid.all() and not pieces.is_empty.any()
    slivers = pieces[pieces["id_1"] != pieces["id_2"]]
    assert len(slivers) > 20 and 0 < slivers["area"].min() < slivers["area"].max() < 1e-9
    for column, own in ("id_1", first), ("id_2", second):
        totals = pieces.groupby(column)["area"].sum()
        assert totals.tolist() == pytest.approx(list(map(exact_area, own.geometry)), rel=1e-9)
    # The slivers alone make up the difference of each triangle and its twin.
    lost, gained = (slivers.groupby(column)["area"].sum() for column in ("id_1", "id_2"))
    change = gained.sub(lost, fill_value=0).reindex(range(len(first)), fill_value=0)
    wanted = [exact_area(b) - exact_area(a) for a, b in zip(first.geometry, second.geometry)]
    assert change.tolist() == pytest.approx(wanted, rel=0, abs=1e-18)


def test_snap_takes_slivers_away():
    result = cm.overlay(turned_grid(1, 2), turned_grid(2, 2), snap=1e-6)
    assert result.columns["id_1"] == result.columns["id_2"] == list(range(18))
    assert result.welds and max(weld.distance for weld in result.welds) < 1e-9


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("seed", range(3))
def test_three_layers_give_each_choice_of_features(seed, how):
    layers = [layer(seed + k, count=3, size=4)[["id", "geometry"]] for k in (0, 100, 200)]
    keeps = {
        "intersection": all,
        "union": any,
        "identity": lambda has: has[0],
        "difference": lambda has: has == [True, False, False],
        "symmetric_difference": lambda has: sum(has) == 1,
    }[how]
    wanted = {}
    for ids in itertools.product(*([*own["id"], None] for own in layers)):
        if keeps([own is not None for own in ids]):
            piece = shapely.box(-9, -9, 99, 99)
            for own, chosen in zip(layers, ids):
                held = own.geometry[own["id"] == chosen]
                piece = piece - own.union_all() if chosen is None else piece & held.iloc[0]
                piece = piece.buffer(0)
            if piece.area > 1e-9:
                wanted[ids[:1] if how == "difference" else ids] = piece.area
    result = cm.overlay(*layers, how=how)
    assert list(result.columns) == (["id"] if how == "difference" else ["id_1", "id_2", "id_3"])
    assert dict(zip(zip(*result.columns.values()), result.areas)) == pytest.approx(wanted)


@pytest.mark.parametrize("seed", range(6))
def test_one_layer_is_cut_by_the_sets_of_features_that_cover_it(seed):
    given = layer(seed, count=8)
    pieces = cm.overlay(given).to_geopandas()
    assert pieces["ids"].is_unique and shapely.coverage_is_valid(pieces.geometry.values)
    assert pieces["area"].sum() == pytest.approx(given.union_all().area)
    assert pieces["area"] @ pieces["count"] == pytest.approx(given.area.sum())
    for _, piece in pieces.iterrows():
        over = given[given.contains(piece.geometry.representative_point())]
        assert piece["ids"] == ",".join(map(str, over.index))
        uses = set(over["use"])
        assert piece["use"] in uses if len(uses) == 1 else pandas.isna(piece["use"])
    overlaps = cm.overlay(given, how="intersection").columns["ids"]
    assert overlaps == pieces["ids"][pieces["count"] > 1].tolist()


@pytest.mark.parametrize("by", ["use", ["is_wet", "use"], None])
@pytest.mark.parametrize("seed", range(3))
def test_dissolve_gives_the_unions_of_geopandas(seed, by):
    given = layer(seed, count=9).astype({"use": str})
    ours, theirs = cm.dissolve(given, by).to_geopandas(), given.dissolve(by, as_index=False)
    for column in [by] if isinstance(by, str) else by or []:
        assert ours[column].tolist() == theirs[column].tolist()
    assert ours.is_valid.all() and ours["count"].sum() == 9
    assert (ours.symmetric_difference(theirs).area < 1e-9).all()
    assert ours["area"].tolist() == pytest.approx(theirs.area.tolist())


def test_dissolved_neighbours_share_curved_borders_point_for_point():
    rng = np.random.default_rng(0)
    wells = [cm.Circle(rng.uniform(0, 5, 2), 1.5) for _ in range(12)]
    pieces = cm.overlay(wells)
    depths = cm.dissolve(pieces, by="count")
    assert shapely.coverage_is_valid(depths.to_shapely())
    assert depths.areas @ depths.columns["source_count"] == pytest.approx(27 * math.pi, rel=1e-9)
    assert sum(depths.columns["count"]) == len(pieces)


def test_a_line_keeps_its_direction_and_is_not_cut_where_others_cross():
    roads = [shapely.LineString([(9, 1), (3, 1), (3, 9)]), shapely.LineString([(4, 3), (2, 3)])]
    cut = cm.overlay(roads, [shapely.box(0, 0, 5, 5)], how="intersection").to_shapely()
    assert shapely.to_wkt(cut).tolist() == [
        "LINESTRING (5 1, 3 1, 3 3, 3 5)",
        "LINESTRING (4 3, 3 3, 2 3)",
    ]


@pytest.mark.parametrize(
    "curve",
    [
        cm.Arc((0, -1), (-1, 0), (0, 1)),
        cm.Arc((0, 1), (-1, 0), (0, -1)),
        cm.Bezier([(0, 0), (-3, 1), (3, 2), (-1, 3)]),
        cm.Bezier([(-1, 3), (3, 2), (-3, 1), (0, 0)]),
        cm.Bezier([((-1) ** k * k, k) for k in range(11)][::-1]),
    ],
)
def test_a_curve_is_one_line_as_it_was_drawn(curve):
    twin = curve.transformed([1, 0, 0, 1, 0, 0])
    (line,) = cm.overlay([curve], [twin, cm.Circle((0, 0), 99)], how="identity").to_shapely()[:1]
    assert [line.coords[0], line.coords[-1]] == [curve.point_at(0), curve.point_at(1)]


def test_lines_are_kept_whichever_layer_they_are_in():
    zone, arc = frame([shapely.box(0, 0, 9, 9)], zone=["a"]), cm.Arc((-2, 0), (0, 2), (2, 0))
    both = cm.overlay(zone, [arc])
    assert both.columns == {"zone": ["a", "a", None]}
    assert both.areas.tolist() == [81, 0, 0]
    assert both.lengths == pytest.approx([0, math.pi, math.pi], rel=1e-12)
    assert cm.overlay([arc], zone).columns == {"zone": ["a", None]}


def test_lines_that_overlap_in_one_layer_are_counted():
    result = cm.overlay([cm.Segment((0, 0), (5, 0)), cm.Segment((9, 0), (3, 0))])
    assert (result.columns["ids"], result.lengths.tolist()) == (["0", "0,1", "1"], [3, 2, 4])


def test_regions_and_earlier_results_stay_exact():
    bowl = cm.Region.from_inequalities("x^2 < y < 1")
    first = cm.overlay([cm.Circle((0, 0), 1, name="disc")], bowl, how="intersection")
    assert not len(cm.overlay(first, [bowl], how="difference"))
    assert first.areas == pytest.approx([(bowl & cm.Region.from_inequalities("x^2+y^2<1")).area])
    road = cm.overlay([cm.Segment((2, 0.5), (-2, 0.5))], first, how="intersection")
    right = cm.overlay(road, cm.Region.from_inequalities("x > 0"), how="identity")
    assert right.columns["name"] == ["disc", "disc"]
    assert right.lengths == pytest.approx([0.5**0.5] * 2)
    assert right.to_shapely()[0].coords[:] == [(0.5**0.5, 0.5), (0, 0.5)]


def test_an_unbounded_row_is_cut_to_the_window():
    rest = cm.overlay(~cm.Region.from_curves(cm.Circle((0, 0), 1)), [cm.Circle((0, 0), 2)])
    assert rest.areas == pytest.approx([3 * math.pi, math.inf, math.pi])
    assert shapely.get_num_interior_rings(rest.to_shapely()).tolist() == [1, 1, 0]
    assert '"area":null' in rest.to_geojson()
