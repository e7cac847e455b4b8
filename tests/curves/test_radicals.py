"""Equations that are not polynomials: which arcs they have, and how those mix with the rest."""

import json
import math
import pickle

import pytest

import curvemap as cm
from curvemap.adapters.saved import checksum
from tests.support import formulas
from tests.support.oracles import X, Y


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("y = sqrt(2) x", (0, 1, 2)),
        ("y = cbrt(2) x", (0, 1, 2)),
        ("x = sqrt(2)", (0, 1, 2)),
        ("y = x sqrt(x + 1)", (1, 1, 1)),
        ("y/x = 1/x^2", (0, 2, 3)),
        ("y = x^2/x", (0, 1, 2)),
        ("y = x/|x|", (2, 2, 1)),
        ("y = 0 sqrt(x)", (1, 1, 1)),
        ("y^2/x^2 = x - 1", (1, 2, 2)),
        ("y^2 = x^2 (x - 1) |x|/sqrt(x^2 + y^2 + 1)", (2, 2, 2)),
        ("sqrt(x) + sqrt(y) = 0", (1, 0, 1)),
        ("(x - sqrt(2))^2 + y^2 = 0", (1, 0, 1)),
        ("sqrt(-x^2) = 0", (0, 1, 2)),
        ("sqrt(x) + sqrt(-x) = y^2 - 2", (2, 0, 1)),
        ("sqrt(4x) + 2 sqrt(x) = 0", (0, 1, 2)),
        ("|x - 1| + |x + 1| = -2", (0, 0, 1)),
        ("sqrt((x - 1)^2 + y^2) + sqrt((x + 1)^2 + y^2) = 2", (2, 1, 1)),
        ("sqrt(2) |x| + sqrt(3) |y| = 1", (4, 4, 2)),
        ("max(x, 2 - y - 2y^2) = y", (2, 4, 3)),
    ],
)
def test_cells(text, counts):
    found = cm.arrange([text])
    found.validate()
    assert (len(found.vertices), len(found.edges), len(found.faces)) == counts


def test_seeded_formulas_agree_with_the_oracle():
    outcomes = [formulas.check(seed, most_degree=6) for seed in range(12)]
    assert outcomes.count("curve") >= 5


def test_a_value_that_is_tiny_is_not_zero():
    near = "sqrt(-(x - sqrt(2))^2 - y^2) + x - sqrt(2 + {})"
    assert [len(cm.arrange([near.format(gap)]).vertices) for gap in ("0", "1e-300")] == [1, 0]


@pytest.mark.parametrize(
    ("first", "second", "multiplicity"),
    [
        ("y = sqrt(2) x", "y = 0", 1),
        ("y = sqrt(2) x", "y = -sqrt(2) x", 1),
        ("y = sqrt(2) x", cm.Bezier([(-1, 1), (0, -1), (1, 1)]), 1),
        ("y = cbrt(2) x", "x = 0", 1),
        ("y = sqrt(2) |x|", "y = 0", 1),
        ("y = sqrt(2) x^2", "y = sqrt(3) x^2", 2),
        ("y = x sqrt(x + 1)", "y = x", 2),
        ("y^2 = sqrt(2) x", "x = 0", 2),
        ("y^2 = sqrt(2) x", "y^2 = -sqrt(3) x", 2),
        ("y^2 = sqrt(2) x", "y^2 + y^5 = sqrt(2) x", 5),
        ("y^2 = sqrt(2) x^3", "y = 0", 3),
        ("y^2 = sqrt(2) x^3", "y^2 = sqrt(3) x^3", 6),
    ],
)
def test_conjugates_add_nothing_to_a_multiplicity(first, second, multiplicity):
    assert [p.multiplicity for p in cm.intersect(first, second).points] == [multiplicity]


def test_isolated_points_meet_the_curve_that_they_were_chosen_from():
    points = cm.intersect("y = x^3 + sqrt(-(x^2 - 2)^2)", "y = x^3").points
    assert [point.x for point in points] == [-math.sqrt(2), math.sqrt(2)]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("y = x |x|", []),
        ("y = sqrt(2) |x|", ["singular"]),
        ("y^2 = sqrt(2) x", ["extreme"]),
        ("x = sqrt(2 - y^2)", ["extreme", "end", "end"]),
        ("|x|^1.5 + |y|^1.5 = 1", ["extreme", "extreme"]),
        ("x^2 + (y - |x|^(2/3))^2 = 1", ["extreme", "singular", "singular", "extreme"]),
        ("y = max(x^2 - 2, 0)^2", []),
        ("y = max(x^2 - 2, 0)", ["singular", "singular"]),
        ("y = sqrt(3) |x^2 - 2|", ["singular", "singular"]),
    ],
)
def test_kinds_of_points(text, kinds):
    topology = cm.analyze(text)
    assert [point.kind for point in topology.critical_points + topology.ends] == kinds


def test_the_polynomial_has_no_pole_and_no_idle_factor():
    assert cm.Implicit("y/x = 1/x^2").polynomial == X * Y - 1
    assert cm.Implicit("y = |x^2 + 1|").polynomial == Y - X**2 - 1
    assert cm.Implicit("sqrt(x) = -1").degree == 0


def test_signs_hold_throughout_a_face():
    assert [face.signs for face in cm.arrange(["y = 1/x"]).faces] == [(-1,), (None,), (1,)]
    found = cm.arrange(["y = sqrt(x)", "x = 0"])
    assert [found.locate(p).signs[0] for p in [(-1, 0), (1, 0), (1, 2)]] == [None, -1, 1]


def test_a_closed_curve_encloses_and_transforms():
    curve = cm.Implicit("max(x^2 + y^2, 2|x|) = 3")
    inside = cm.arrange([curve]).locate((0, 0))
    assert (inside.winding, inside.inside) == (1, (0,))
    image = cm.Region.from_curves(curve.transformed([2, 1, 0, -1, 5, 0]), rule="nonzero")
    assert image.area == pytest.approx(2 * inside.area)
    assert cm.Region.from_curves(curve).transformed([2, 1, 0, -1, 5, 0]) == image


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("abs(x) + |y| = 1", cm.Polyline),
        ("|x| + |y| = sqrt(2)", cm.Polyline),
        ("y = sqrt(3) x", cm.Line),
        ("x = sqrt(2) + 0 sqrt(y)", cm.Ray),
        ("x = sqrt(1 - y^2)", cm.Arc),
        ("x = sqrt(2 - y^2)", cm.Arc),
        ("y = sqrt(1 - x^2/4)", cm.Ellipse),
    ],
)
def test_lines_and_conics_are_written_as_such(tmp_path, text, kind):
    cm.write([cm.Implicit(text)], tmp_path / "curve.dxf")
    (written,) = cm.read(tmp_path / "curve.dxf")
    assert type(written) is kind
    lengths = [sum(edge.length for edge in cm.arrange([c]).edges) for c in (text, written)]
    assert lengths[0] == pytest.approx(lengths[1])


def test_an_end_is_welded_onto_the_curve_but_not_onto_its_conjugate():
    ends = [cm.Segment((4, y), (4, 5 * y)) for y in (2.001, -2.001)]
    assert [weld.curve for weld in cm.arrange(["y = sqrt(x)", *ends], snap=0.01).welds] == [1]


def test_is_a_value():
    curve = cm.Implicit("max(|x|, y^(2/5)) = -sqrt(2)/(x - cbrt(y))^2 + 3", name="odd")
    assert (
        eval("cm." + repr(curve))
        == pickle.loads(pickle.dumps(curve))
        == cm.Implicit(curve, name="odd")
    )
    assert curve != cm.Implicit("max(|x|, y^(2/5)) = 3", name="odd")


@pytest.mark.parametrize(("text", "version"), [("y = x^2", 1), ("y = sqrt(2) |x|", 2)])
def test_a_file_has_the_lowest_format_that_holds_it(tmp_path, text, version):
    found = cm.arrange([text, "y = 1"])
    found.save(tmp_path / "map.json")
    assert json.loads((tmp_path / "map.json").read_text())["version"] == version
    loaded = cm.load(tmp_path / "map.json")
    assert (loaded.curves, repr(loaded.edges)) == (found.curves, repr(found.edges))


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([["root", 0, 2]], "damaged"),
        ([["polynomial", [[1, 0], "1"]], ["root", 0, 10**9]], "limit of 100"),
        ([["polynomial", [[1, 0], "1"]], ["sin", 0]], "not a step"),
        ([["polynomial", [[1, 0], "-1"]], ["abs", 0], ["sum", 0, 1]], "whole area"),
    ],
)
def test_saved_steps_are_checked(tmp_path, steps, cause):
    path = tmp_path / "map.json"
    cm.arrange(["y = sqrt(x)"]).save(path)
    document = json.loads(path.read_text())
    document["content"]["curves"][0]["definition"] = steps
    path.write_text(json.dumps(document | {"sha256": checksum(document["content"])}))
    with pytest.raises(cm.ReadError, match=cause):
        cm.load(path)
