"""Curves from SVG path data."""

import json
import math
import pickle
import random
from fractions import Fraction

import pytest

import curvemap as cm
from curvemap.adapters.saved import checksum

SAME = [1, 0, 0, 1, 0, 0]
MIXED = "M1 0A1 1 0 0 1-1 0a1 2 30 0 1 2 0z m4 5h1v.1q-1 1-1 0c0-1 1-1 0 -.1Z M9 9l1 1"


def respelled(path):
    return cm.Path(path.transformed(SAME).data)


def test_each_step_is_a_part_with_y_as_written():
    path = cm.Path("m.1 .2 .2 1H2V3q1 0 1 1t1 1C5 5 6 5 6 6s1 1 2 0z")
    assert path.parts == (
        cm.Segment((0.1, 0.2), (0.3, 1.2)),
        cm.Segment((0.3, 1.2), (2, 1.2)),
        cm.Segment((2, 1.2), (2, 3)),
        cm.Bezier([(2, 3), (3, 3), (3, 4)]),
        cm.Bezier([(3, 4), (3, 5), (4, 5)]),
        cm.Bezier([(4, 5), (5, 5), (6, 5), (6, 6)]),
        cm.Bezier([(6, 6), (6, 7), (7, 7), (8, 6)]),
        cm.Segment((8, 6), (0.1, 0.2)),
    )
    assert path.point_at(2.5) == (2, 2.1)


def test_covers_give_the_parameter():
    edges = cm.arrange([cm.Path("M9 9V8M0 0H4"), cm.Segment((1, -1), (1, 1))]).edges
    assert edges[0].covers == (cm.Cover(0, 1, 1.25),)


def test_a_decimal_is_exact_however_long():
    digits = "0.1234567890123456789012345678901"
    path = cm.Path(f"M0 0l{digits} 1e-400")
    assert path.parts[0].points[1] == (Fraction(digits), Fraction(1, 10**400))
    assert respelled(path) == path


def test_the_text_comes_back_and_its_spelling_does_not_count():
    path = cm.Path(" m0,0 2,0\nv1 z ", name="a", properties={"b": 1})
    assert path.data == " m0,0 2,0\nv1 z "
    other = cm.Path("M0 0L2 0L2 1Z", name="a", properties={"b": 1})
    assert path == other and hash(path) == hash(other)
    assert path.transformed(SAME).data == other.data and path.transformed(SAME).name == "a"
    assert cm.Path("M0 0H1H2") != cm.Path("M0 0H1M1 0H2") != cm.Path("M0 0H1M1 0H2", name="a")


@pytest.mark.parametrize(
    ("data", "column", "cause"),
    [
        ("L1 1", 1, "a moveto first, not 'L1 1'"),
        ("  none", 3, "a moveto first"),
        ("z", 1, "a moveto first"),
        ("M0 0 L1,  x", 11, "a number, not 'x'"),
        ("M0 0L1", 7, "a number, not its end"),
        ("M0 0L1 1 X2", 10, "a number or a command"),
        ("M0 0Z 1 1", 7, "a command"),
        ("M0 0A1 1 0 2 0 1 1", 12, "a flag"),
        ("M0 0L1 nan", 8, "a number"),
        ("M0 0L1 1e99999", 8, "at most 30000 digits"),
    ],
)
def test_an_error_points_at_its_column(data, column, cause):
    with pytest.raises(cm.EquationError, match=f"Path 'a': column {column} of .*{cause}") as caught:
        cm.Path(data, name="a")
    assert caught.value.column == column


@pytest.mark.parametrize("data", [None, b"M0 0", 3])
def test_the_data_must_be_text(data):
    with pytest.raises(cm.WrongTypeError, match="must be text"):
        cm.Path(data)


@pytest.mark.parametrize("data", ["", " ", "M1 1", "M1 1Z M2 2", "M1 1A1 1 0 0 0 1 1"])
def test_paths_that_draw_nothing(data):
    path = cm.Path(data)
    assert path.parts == () and not cm.arrange(path).vertices
    assert cm.Region.from_curves(path).is_empty


def test_a_step_of_no_length_is_a_point():
    assert len(cm.arrange(cm.Path("M1 1h0")).vertices) == 1
    assert cm.Region.from_curves(cm.Path("M0 0H2h0V1c0 0 0 0 0 0H0Z")).area == 2


def test_a_step_after_a_close_starts_where_that_subpath_did():
    assert cm.Path("M1 1H2V2zh-1").transformed(SAME).data == "M1 1L2 1L2 2ZM1 1L0 1"


def test_a_subpath_is_not_closed_unasked():
    with pytest.raises(cm.CurvemapError, match="not closed"):
        cm.Region.from_curves(cm.Path("M0 0H2V1"))
    assert cm.Region.from_curves(cm.Path("M0 0H2V1L0 0")).area == 1


def test_a_transformed_path_is_exact_where_its_data_cannot_be():
    path, matrix = cm.Path(MIXED), [1, "1/3", 0, -1, "1/7", 0]
    image = path.transformed(matrix)
    assert type(image) is cm.Path
    assert image.parts == tuple(part.transformed(matrix) for part in path.parts)


def test_a_weld_leaves_a_path():
    path = cm.Path("M5 5h1v1z M0 0H2Q2 2 1 2A2 2 0 0 1 0 .001", name="a")
    (welded,) = cm.arrange(path, snap=0.01).curves
    assert welded.name == "a" and welded.data.startswith("M5 5L6 5L6 6ZM0 0.001L2 0Q")
    assert len(welded.parts) == len(path.parts) and welded.data.endswith("Z")


def test_a_path_can_be_a_part():
    both = cm.Compound([cm.Path("M0 0H2V1"), cm.Path(""), cm.Segment((2, 1), (0, 0))])
    assert both.point_at(0.75) == (2, 0.5) and cm.Region.from_curves(both).area == 1


def pen_path():
    pen = cm.Pen()
    pen.qCurveTo((0, 0), ("1/3", 0), (1, 1), None)
    pen.closePath()
    return pen.path


@pytest.mark.parametrize(
    "path",
    [cm.Path(MIXED, name="a"), cm.Path(MIXED).transformed([1, "1/3", 0, 1, 0, 0]), pen_path()],
)
def test_pickled_and_saved(path, tmp_path):
    cm.arrange([path, cm.Compound([path])]).save(tmp_path / "map.json")
    alone, within = cm.load(tmp_path / "map.json").curves
    for copy in alone, within.parts[0], pickle.loads(pickle.dumps(path)):
        assert copy == path and copy.data == path.data


@pytest.mark.parametrize(
    "damage",
    [
        lambda calls: calls.pop(),
        lambda calls: calls.pop(0),
        lambda calls: calls.pop(1),  # the arc no longer starts where the pen is
        lambda calls: calls.insert(1, ["lineTo", []]),
        lambda calls: calls.insert(1, ["qCurveTo", [["0", "0"], None]]),
        lambda calls: calls.insert(1, ["fly", [["0", "0"]]]),
    ],
)
def test_a_saved_path_is_checked(damage, tmp_path):
    file = tmp_path / "map.json"
    cm.arrange(cm.Path("M0 0H1A1 1 0 0 1 3 0")).save(file)
    saved = json.loads(file.read_text())
    damage(saved["content"]["curves"][0]["definition"][1][0])
    file.write_text(json.dumps({**saved, "sha256": checksum(saved["content"])}))
    with pytest.raises(cm.ReadError, match="damaged"):
        cm.load(file)


@pytest.mark.parametrize(
    "data",
    [
        "M1 0A1 1 0 0 1 -1 0",
        "M0 0A5 5 0 1 0 1 2",
        "M0 0A1 2 0 0 1 0.5 1",
        "M0 0A3 2 30 1 1 1 1",
        "M0 0A5 5 0 0 1 9.99999999 0",
    ],
)
def test_an_arc_is_spelled_as_it_was_given(data):
    assert cm.Path(data).transformed(SAME).data == data


@pytest.mark.parametrize("seed", range(60))
def test_arcs_near_a_half_or_a_whole_turn_are_read_back_in_place(seed):
    rng = random.Random(seed)
    miss = rng.choice([-1, 1]) * 10 ** rng.uniform(-17, -1) * (seed % 7 != 0)
    x = 2 * math.cos(miss) if seed % 4 else abs(miss) + 1e-15
    entries = [Fraction(rng.randint(3, 9), 7), Fraction(rng.randint(-2, 2), 7)]
    a, b = entries
    matrix = [a, b, -b, a if seed % 2 else 2 * a, Fraction(1, 3), 0]
    flags = f"{int(miss > 0 or not seed % 4)} {seed % 3 % 2}"
    path = cm.Path(f"M0 0A1 1 0 {flags} {x!r} 0Z").transformed(matrix)
    area = cm.Region.from_curves(path).area
    assert cm.Region.from_curves(cm.Path(path.data)).area == pytest.approx(area, rel=1e-13)
    assert path.data.count("A") == 1 or not seed % 4
