"""`skip_open`: the material of drawings that hold more than closed outlines."""

import math
import pickle
import random
from itertools import product

import pytest
import shapely

import curvemap as cm
from curvemap import Circle, Polyline, Segment
from tests.support.cutting import box, closed, corners, fill, lines

PLATE = [(0, 0), (10, 0), (20, 0), (20, 10), (10, 10), (0, 10)]
BEND = Segment((10, 0), (10, 10))
TRAY = [(1, 0), (4, 0), (4, 1), (5, 1), (5, 4), (4, 4)]
TRAY += [(5 - x, 5 - y) for x, y in TRAY]
U = [(0, 0), (9, 0), (9, 9), (6, 9), (6, 3), (3, 3), (3, 9), (0, 9)]
PI = math.pi


def whole(points):
    return [closed(points)]


def grid(size):
    """Unit squares that share all their cuts, each cut drawn once."""
    places = list(product(range(size + 1), range(size)))
    return [
        Segment(*ends) for a, b in places for ends in (((a, b), (a, b + 1)), ((b, a), (b + 1, a)))
    ]


def cases(outline):
    """By name: the curves that make the material, those that are passed over, and the area."""
    diamond = [(10, 3), (12, 5), (10, 7), (8, 5)]
    hole = corners(8, 4, 4, 2)
    return {
        "bend between corners": (outline(PLATE), [BEND], 200),
        "bend between sides": (outline(PLATE), [Segment((5, 0), (5, 10))], 200),
        "bend from corner to side": (outline(PLATE), [Segment((0, 0), (5, 10))], 200),
        "bend through a hole": ([*outline(PLATE), Circle((10, 5), 1)], [BEND], 200 - PI),
        "bend beside a hole": ([*outline(PLATE), Circle((5, 5), 1)], [BEND], 200 - PI),
        "bend that stops at a hole": (
            outline(PLATE) + outline(diamond),
            [Segment((10, 0), (10, 3)), Segment((10, 7), (10, 10))],
            192,
        ),
        "one line to a hole": (outline(PLATE) + outline(hole), [Segment((0, 0), (8, 4))], 192),
        "curved wall": (outline(PLATE), [cm.Bezier([(10, 0), (14, 5), (10, 10)])], 200),
        "wall with a corner": (outline(PLATE), [Polyline([(10, 0), (12, 5), (10, 10)])], 200),
        "walls that meet": (
            outline(PLATE),
            [Segment(corner, (9, 5)) for corner in PLATE[:3]],
            200,
        ),
        "diagonals": (outline(PLATE), [Segment((0, 0), (20, 10)), Segment((20, 0), (0, 10))], 200),
        "crossing bends": (
            outline(corners(0, 0, 3, 3)),
            [Segment(*ends) for k in (1, 2) for ends in (((k, 0), (k, 3)), ((0, k), (3, k)))],
            9,
        ),
        "tray": (outline(TRAY), lines(corners(1, 1, 3, 3)), 21),
        "tray with a drain": (
            [*outline(TRAY), Circle((2, 2), 0.5)],
            lines(corners(1, 1, 3, 3)),
            21 - PI / 4,
        ),
        "bend across a notch": (outline(U), [Segment((0, 6), (9, 6))], 63),
        "two bends between holes": (
            outline(PLATE) + outline(corners(2, 2, 1, 6)) + outline(corners(17, 2, 1, 6)),
            [Segment((3, y), (17, y)) for y in (4, 6)],
            188,
        ),
        "centre lines": (
            [*outline(PLATE), Circle((5, 5), 1)],
            [Segment((-1, 5), (21, 5)), cm.Line((5, 0), (5, 1)), cm.Ray((0, 0), (-1, 0))],
            200 - PI,
        ),
        "part in a window": (
            outline(corners(-9, -9, 38, 28)) + outline(corners(-4, -4, 28, 18)) + outline(PLATE),
            [BEND],
            38 * 28 - 28 * 18 + 200,
        ),
    }


@pytest.mark.parametrize("outline", [whole, lines])
@pytest.mark.parametrize("name", cases(whole))
def test_inner_lines_are_passed_over_in_any_order(name, outline):
    kept, extra, area = cases(outline)[name]
    curves = kept + extra
    for seed in range(3):
        material = fill(curves)
        assert material.area == pytest.approx(area)
        assert {id(curves[k]) for k in material.skipped} == set(map(id, extra))
        random.Random(seed).shuffle(curves)


@pytest.mark.parametrize("outline", [whole, lines])
@pytest.mark.parametrize("rule", ["evenodd", "nonzero"])
@pytest.mark.parametrize(
    "beside, area",
    [
        (Polyline([(10, 0), (20, 0), (20, 10), (10, 10)]), 200),
        (Polyline([(10, 2), (15, 2), (15, 8), (10, 8)]), 130),
        (Polyline([(10, 0), (10, 10)], bulges=[1]), 100 + 12.5 * PI),
    ],
)
def test_a_part_that_shares_a_cut_is_material(outline, rule, beside, area):
    holes = [box(4, 4, 1, 1), box(11, 4, 1, 1)]
    if rule == "nonzero":
        holes = [closed(hole.points[::-1]) for hole in holes[:1]] + holes[1:]
    material = fill([*outline(corners(0, 0, 10, 10)), beside, *holes], rule=rule)
    assert (material.area, len(material.holes)) == (pytest.approx(area - 2), 2)
    assert material.skipped == ((0,) if outline is whole else (1,))


@pytest.mark.parametrize("size", [2, 3, 6])
def test_a_nest_of_shared_cuts_keeps_its_inner_parts_and_their_holes(size):
    holes = [Circle((x + 0.5, y + 0.5), 0.25) for x, y in product(range(size), repeat=2)]
    material = fill(grid(size) + holes)
    assert material.area == pytest.approx(size**2 * (1 - PI / 16))
    assert len(material.skipped) == 2 * size * (size - 1)


def test_a_line_across_the_mouth_of_a_notch_adds_nothing():
    material = fill([closed(U), Segment((3, 9), (6, 9))])
    assert (material.area, material.skipped) == (63, (1,))


def test_sides_that_overlap_still_close():
    sides = [Segment((0, 0), (6, 0)), Polyline([(4, 0), (10, 0), (10, 10), (0, 10), (0, 0)])]
    assert fill([*sides, box(1, 1, 1, 1)]).area == 99


@pytest.mark.parametrize("first", [whole, lines])
@pytest.mark.parametrize("second", [whole, lines])
def test_an_outline_that_is_drawn_twice_counts_once(first, second):
    again = second([(20, 10), (20, 0), (0, 0), (0, 10)])
    material = fill([*first(PLATE), Circle((5, 5), 1), Circle((5, 5), 1), *again])
    assert material.area == pytest.approx(200 - PI)
    assert len(first(PLATE)) + 1 in material.skipped


def test_a_polygon_that_fills_anothers_hole_is_no_copy():
    enclave = shapely.box(1, 1, 2, 2)
    assert fill([shapely.box(0, 0, 3, 3) - enclave, enclave]).area == 9


def test_closed_outlines_keep_the_rule():
    assert fill(lines(corners(0, 1, 3, 1)) + lines(corners(1, 0, 1, 3))).area == 4
    assert fill([closed(TRAY), box(1, 1, 3, 3)]).area == 12


def test_nonzero_alternates_where_outlines_have_no_one_direction():
    sides = [Segment((0, 0), (4, 0)), Segment((0, 3), (4, 0)), Segment((0, 3), (0, 0))]
    material = fill([*sides, box(0.5, 0.5, 1, 1)], rule="nonzero")
    assert (material.area, material.skipped) == (5, ())
    ring = fill(["x^4 + y^4 = 81", "x^2 + y^2 = 1"], rule="nonzero")
    assert (2, 0) in ring and (4, 0) not in ring


def test_an_unbounded_curve_encloses_nothing():
    material = fill(["y = x^2", "y = 4", cm.Point(0, 1)])
    assert (material.is_empty, material.skipped) == (True, (0, 1))
    assert fill([]).is_empty


def test_without_skip_open_a_bend_line_is_still_an_error():
    with pytest.raises(cm.CurvemapError, match="do not form closed outlines"):
        cm.Region.from_curves([closed(PLATE), BEND])


def test_the_result_can_be_pickled():
    material = pickle.loads(pickle.dumps(fill([closed(PLATE), BEND])))
    assert (material.area, material.skipped, material.doubts) == (200, (1,), ())


def scribble(rng):
    def point():
        return rng.randrange(5), rng.randrange(5)

    makers = [
        lambda: Segment(point(), point()),
        lambda: Polyline([point() for _ in range(4)], closed=rng.random() < 0.5),
        lambda: Circle(point(), rng.randint(1, 2)),
        lambda: cm.Bezier([point() for _ in range(3)]),
    ]
    return [maker() for maker in rng.choices(makers, [8, 3, 1, 1], k=rng.randint(1, 12))]


@pytest.mark.parametrize("seed", range(60))
def test_any_scribble_has_a_bounded_material_whatever_its_order(seed):
    rng = random.Random(seed)
    curves = scribble(rng)
    for rule in ("evenodd", "nonzero"):
        material = fill(curves, rule=rule)
        assert material.bounded and shapely.is_valid(material.to_shapely())
        assert fill(rng.sample(curves, len(curves)), rule=rule) == material
        assert all(isinstance(doubt, str) for doubt in material.doubts)


@pytest.mark.parametrize("seed", range(20))
def test_distinct_closed_curves_are_filled_as_without_skip_open(seed):
    rng = random.Random(seed)
    points = [[(rng.randrange(30), rng.randrange(30)) for _ in range(5)] for _ in range(4)]
    curves = [*map(closed, points), Circle(points[0][0], 7)]
    for rule in ("evenodd", "nonzero"):
        material = fill(curves, rule=rule)
        assert (material, material.skipped) == (cm.Region.from_curves(curves, rule=rule), ())
