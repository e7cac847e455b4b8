"""Orders, Milnor numbers and types, against Arnold's normal forms."""

import pytest

import curvemap as cm

NORMAL_FORMS = [
    ("x^2 + y^2", 2, 1, "A1"),
    ("x y", 2, 1, "A1"),
    ("x^2 - y^3", 2, 2, "A2"),
    ("y^2 - x^4", 2, 3, "A3"),
    ("(y - x^2)^2 - x^7", 2, 6, "A6"),
    ("x (x^2 - y^2)", 3, 4, "D4"),
    ("x (y^2 - x^3)", 3, 5, "D5"),
    ("y (x^2 - y^4)", 3, 6, "D6"),
    ("y^3 - x^4", 3, 6, "E6"),
    ("y (y^2 - x^3)", 3, 7, "E7"),
    ("y^3 - x^5", 3, 8, "E8"),
    ("y (y - x^2) (y + x^2)", 3, 10, None),
    ("x^4 - y^4", 4, 9, None),
]


def invariants(curve):
    return [(p.order, p.milnor_number, p.type) for p in cm.analyze(curve).singular]


@pytest.mark.parametrize("form", NORMAL_FORMS, ids=lambda form: form[0])
def test_normal_forms_at_rational_and_irrational_points(form):
    text, expected = form[0], form[1:]
    assert invariants(text) == invariants(f"({text})^2") == [expected]
    moved = text.replace("y", "(y - X)").replace("x", "(x^2 - 2)")
    assert invariants(moved) == [expected] * 2


@pytest.mark.parametrize("form", NORMAL_FORMS, ids=lambda form: form[0])
def test_conjugate_branches_do_not_count(form):
    """With x and y swapped, a point whose one real branch has a tangent is still a vertex."""
    text = form[0].replace("y", "Y").replace("x", "y").replace("Y", "(sqrt(2) x)")
    points = cm.analyze(text).critical_points
    found = [(p.order, p.milnor_number, p.type) for p in points if (p.x, p.y) == (0, 0)]
    assert found == [form[1:]]


@pytest.mark.parametrize(
    ("equation", "types"),
    [
        ("y^2 = sqrt(2) x^2 (x^2 + 1)", ["A1"]),
        ("y^2 = sqrt(1 + sqrt(2)) x^3 / (1 + x^2)", ["A2"]),
        ("(y - sqrt(2))^2 = sqrt(2) (x^2 - 3)^3", ["A2", "A2"]),
        ("(y^2 - sqrt(2) x^3)^2", [None]),
    ],
)
def test_algebraic_constants(equation, types):
    assert [name for _, _, name in invariants(equation)] == types


def test_one_real_branch_of_high_order():
    assert invariants(cm.Parametric("t^4", "t^5")) == [(4, 12, None)]
    assert [p.type for p in cm.analyze(cm.Parametric("t^4", "t^3")).critical_points] == ["E6"]


def test_points_above_one_x_are_told_apart():
    cusps_and_nodes = "((y - 1)^2 - (x^2 - 2)^3) (y + 5 - x) (x^2 - 2)"
    points = [p for p in cm.analyze(cusps_and_nodes).singular if p.x == 2**0.5]
    assert [p.type for p in points] == ["A1", "D5"]


def test_deep_singularities():
    assert invariants("(y - x^8)^2 = y^16") == [(2, 127, "A127")]
    assert invariants("x^12 - y^12 + (x^2 + y^2)^7") == [(12, 121, None)]


def test_complex_branches_of_an_equation_count():
    assert invariants("x (x^2 + y^2)") == [(3, 4, "D4")]


def test_a_near_node_is_no_cusp():
    assert invariants("y^2 = x^3 + 1e-80 x^2") == [(2, 1, "A1")]


def test_the_singular_system_has_tjurina_numbers():
    topology = cm.analyze("x^5 + y^5 + x^2 y^2")
    assert topology.singular[0].milnor_number == 11
    assert [s.multiplicity for s in topology.singular_system().solutions] == [10]


def test_smooth_points_and_ends():
    topology = cm.analyze(cm.Arc((0, 1), (1, 0), (0, -1)))
    points = [*topology.extreme, *cm.analyze("x = y^3").extreme, *topology.ends]
    found = [(p.order, p.milnor_number, p.type) for p in points]
    assert found == [(1, 0, None)] * 2 + [(None, None, None)] * 2


@pytest.mark.parametrize(
    ("curve", "types"),
    [
        (cm.Parametric("t^2 - 1", "t^3 - t"), ["A1"]),
        (cm.Parametric("t^2 - 1", "t^3 - t", (-1, 2)), [None]),
        (cm.Polyline([(0, 0), (2, 2), (2, 0), (0, 2)]), ["A1", None, None]),
        (cm.Offset(cm.Parametric("t", "t^2"), 1), ["A2", "A1", "A2"]),
        (cm.Point((1, 1)), [None]),
        ("x^(2/3) + y^(2/3) = 1", ["A2"] * 4),
        ("|x| = |y|", ["A1"]),
        ("y = |x|", [None]),
    ],
    ids=repr,
)
def test_a_part_of_an_algebraic_curve_must_have_all_its_branches(curve, types):
    found = invariants(curve)
    assert [name for _, _, name in found] == types
    assert all(name or order is milnor is None for order, milnor, name in found)
