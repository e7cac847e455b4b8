"""Systems of equations, and their rational univariate representations."""

import pickle
import random
from fractions import Fraction
from functools import partial
from itertools import combinations

import pytest
from flint import fmpq_poly

import curvemap as cm
from benchmarks import workloads
from tests.support.checks import cases

WORKED_EXAMPLE = "y^4 - 6y^2 x + x^2 - 4y^2 x^2 + 24x^3"
T = fmpq_poly([0, 1])
SMALL_CURVES = {
    name: curve
    for name, case in cases("topology").items()
    if (curve := cm.Implicit(case["curves"][0]["implicit"])).degree <= 5
}


def places(points):
    return [(point.x, point.y) for point in points]


def test_worked_example_of_cheng_et_al():
    topology = cm.analyze(WORKED_EXAMPLE)
    singular, extreme = topology.singular_system(), topology.extreme_system(form=(0, 1))
    assert singular.form == extreme.form == (0, 1)
    assert singular.polynomial == T**3
    assert extreme.polynomial == T**5 - 19 * T**3 + 70 * T
    assert 24 * extreme.denominator == 120 * T**4 - 1368 * T**2 + 1680
    assert 24 * extreme.x_numerator == 143 * T**4 - 1133 * T**2 - 70
    assert 24 * extreme.y_numerator == 912 * T**3 - 6720 * T
    assert [s.multiplicity for s in singular.solutions + extreme.solutions] == [3, 1, 1, 1, 1, 1]


@pytest.mark.parametrize("name", SMALL_CURVES)
def test_the_systems_agree_with_analyze(name):
    topology = cm.analyze(SMALL_CURVES[name])
    extreme = topology.extreme_system().solutions
    assert places(topology.singular_system().solutions) == places(topology.singular)
    assert places(extreme) == places(topology.extreme)
    # Teissier's formula.
    assert [s.multiplicity + 1 for s in extreme] == [p.multiplicity for p in topology.extreme]


@pytest.mark.parametrize("equation", [WORKED_EXAMPLE, "y^3 - x^5", "(x^2 + y^2)^3 - 4x^2 y^2"])
def test_teissier_formula_at_singular_points(equation):
    f = cm.Implicit(equation).polynomial
    f_x, f_y = f.derivative(0), f.derivative(1)
    # Powers of f cut the gradient's zeros down to the curve, and leave the Milnor numbers.
    gradient = [f_x, f_y] if f_x.gcd(f_y).is_constant() else [f_x, f_y, f**2]
    critical, milnor = (
        {(s.x, s.y): s.multiplicity for s in cm.solve(system).solutions}
        for system in ([f, f_y], gradient)
    )
    (point,) = cm.analyze(f).singular
    assert point.multiplicity == critical[0, 0] - milnor[0, 0] + 1


def test_form_is_checked():
    grid = ["x^2 = 1", "y^2 = 1"]
    assert cm.solve(grid).form == (2, 1)
    assert places(cm.solve(grid, form=("1/3", 1)).solutions) == [(-1, -1), (-1, 1), (1, -1), (1, 1)]
    with pytest.raises(cm.CurvemapError, match="does not separate"):
        cm.solve(grid, form=(1, 1))
    with pytest.raises(cm.CurvemapError, match="does not separate"):
        cm.solve(["x^2 + 1", "y"], form=(0, 1))


def test_multiplicities_are_those_of_the_ideal():
    assert [s.multiplicity for s in cm.solve(["x^2", "x y", "y^2"]).solutions] == [3]
    assert [s.multiplicity for s in cm.solve(["(y - x^3)^2", "y"]).solutions] == [6]
    fat = cm.solve(["(u^2 - 2)^3", "(u^2 - 2)(v - u)", "(v - u)^2"], variables=("u", "v"))
    assert [s.multiplicity for s in fat.solutions] == [4, 4]


def test_solutions_on_one_line_do_not_pass_for_their_centroid():
    system = cm.solve(["x^3 = x", "y^3 = 2"])
    assert system.form == (1, 1)
    assert places(system.solutions) == [(x, pytest.approx(2 ** (1 / 3))) for x in (-1, 0, 1)]


def test_a_dense_curve_of_high_degree():
    topology = cm.analyze(workloads.polynomial(random.Random(0), 10, 32))
    assert places(topology.singular_system().solutions) == places(topology.singular)
    assert places(topology.extreme_system().solutions) == places(topology.extreme)


def test_timeouts():
    topology = cm.analyze(WORKED_EXAMPLE)
    for call in (topology.singular_system, topology.extreme_system, partial(cm.solve, ["x", "y"])):
        with pytest.raises(cm.TimeLimitError):
            call(timeout=1e-9)


def test_systems_without_real_solutions():
    assert cm.solve(["x", "x - 1"]).polynomial == 1
    assert cm.solve(["x", "x - 1"]).solutions == ()
    system = cm.solve(["x^2 + y^2 + 1", "x - y"])
    assert (system.polynomial.degree(), system.solutions) == (2, ())


def test_boxes_are_disjoint_and_refine():
    solutions = cm.solve(["(x^2 - 2)(x^2 - 2 - 1e-30)", "y^2 = 3e-40"]).solutions
    assert len(solutions) == 8
    for a, b in combinations((s.box for s in solutions), 2):
        assert a.xmax < b.xmin or a.ymax < b.ymin
    for solution in solutions:
        box = solution.refine("1e-60")
        assert max(box.xmax - box.xmin, box.ymax - box.ymin) <= Fraction(1, 10**60)
        assert box.xmin < solution.exact_x < box.xmax and box.ymin < solution.exact_y < box.ymax


def test_pickles():
    system = cm.solve(["x^2 + y^2 = 3", "x y = 1"])
    assert places(pickle.loads(pickle.dumps(system)).solutions) == places(system.solutions)


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        (["x y", "x (y - 1)"], "not zero-dimensional: every equation has the factor x"),
        (["x^2 + y^2"], "not zero-dimensional"),
        ([], "no equations"),
        ("x = y", "must be a sequence"),
        (["x", "sin(y)"], "equation 1"),
        (["x", "y = sqrt(x + 1)"], "equation 1: it is not a polynomial"),
    ],
)
def test_bad_systems(equations, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        cm.solve(equations)


def test_drawn_curves_have_no_systems():
    with pytest.raises(cm.CurvemapError, match="only an implicit curve"):
        cm.analyze(cm.Segment((0, 0), (1, 1))).singular_system()
