"""Curves that are known by exact or noisy values."""

import math
import pickle
import random
from fractions import Fraction

import networkx
import numpy as np
import pytest
import shapely
from flint import fmpq, fmpq_poly

import curvemap as cm
from curvemap.algebra.balls import to_fmpq
from curvemap.topology.by_values import pencils
from tests.support.checks import cases
from tests.support.resultants import no_resultants

APPENDIX = cases("by_values")
EXAMPLE_1 = (
    "-3 + 12x^2 - 18x^4 + 12x^6 - 3x^8 + 12y^2 - 28y^2 x^2 + 20y^2 x^4 - 4y^2 x^6"
    "+ 2y^4 + 12y^4 x^2 + 2y^4 x^4 - 12y^6 + 4y^6 x^2 + y^8"
)
EXAMPLE_2 = EXAMPLE_1.replace("x", "(x - 2y)")
EXTREMES = [1.2531054640, 1.4608761201, 7.0217988481]
PARAMETERS = [-1.557045304, 0, 0.6280848919, 4 / 3, 1.817849301, 2]


def function_of(equation):
    poly = cm.Implicit(equation).polynomial
    return lambda x, y: poly(to_fmpq(x), to_fmpq(y))


def path_of(case, number=Fraction):
    polys = [[Fraction(c) for c in case[axis]] for axis in "xy"]
    return lambda t: [number(sum(c * t**k for k, c in enumerate(poly))) for poly in polys]


def rounded(value):
    """A seventh, so that whole values are not exact in doubles."""
    return float(value / 7)


def assert_alike(estimate, topology, tolerance=1e-8):
    assert topology.certified and not estimate.certified
    assert len(estimate.critical_points) == len(topology.critical_points)
    for found, true in zip(estimate.critical_points, topology.critical_points):
        assert (found.kind, found.left, found.right) == (true.kind, true.left, true.right)
        assert (found.x, found.y) == pytest.approx((true.x, true.y), rel=tolerance, abs=tolerance)
    graph, arrangement = estimate.to_networkx(), topology.arrangement
    bounded = sum(face.bounded for face in arrangement.faces)
    parts = networkx.number_connected_components(graph)
    assert graph.number_of_edges() - len(graph) + parts == bounded
    loose = sum((edge.start is None) + (edge.end is None) for edge in arrangement.edges)
    assert sum(end is None for _, end in estimate.edges) == loose


@pytest.mark.parametrize("number", [int, float, rounded])
def test_example_2(number):
    f, nodes = function_of(EXAMPLE_2), (range(-8, 9), range(-4, 5))
    table = [[number(int(f(x, y))) for y in nodes[1]] for x in nodes[0]]
    assert table[0][:3] == [number(value) for value in (17085, 15552, -183795)]
    with no_resultants():
        found = cm.ImplicitValues(table, 8, nodes=nodes).analyze()
        singular = [c for point in found.singular for c in (point.x, point.y)]
        extreme = [point.x for point in found.extreme]
        assert found.extreme[-1].y == pytest.approx(3.3476041758252916, abs=1e-10)
    assert (found.certified, found.method) == (number is int, "pencil")
    assert singular == pytest.approx([-1, 0, 1, 0], abs=1e-10)
    expected = sorted(sign * x for x in EXTREMES for sign in (-1, 1))
    assert extreme == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("number", [Fraction, float])
def test_example_3(number):
    nodes = [-4, -3, -1, 1, 3, 4, 5, 6, 7, 8, 9]
    points = list(map(path_of(APPENDIX["2"], number), nodes))
    assert points[0] == [number(Fraction(16384, 3)), -96]
    with no_resultants():
        found = cm.ParametricValues(points, (6, 3), nodes=nodes).analyze()
        assert found.critical_parameters == pytest.approx(PARAMETERS, abs=1e-9)
    assert (found.certified, found.method) == (number is Fraction, "pencil")


@pytest.mark.parametrize("number", [Fraction, float])
def test_example_4(number):
    nodes = [-4, -3, -1, 1, 3, 4, 5, 6, 7]
    points = list(map(path_of(APPENDIX["2"], number), nodes))
    with no_resultants():
        found = cm.ParametricValues(points, (6, 3), nodes=nodes).analyze(implicit=True)
        places = [c for point in found.critical_points for c in (point.x, point.y)]
    assert (found.certified, found.method) == (number is Fraction, "pencil")
    # The paper's points of Example 3.
    expected = [-31.91248931, -8.623665348, -0.7074367101, -0.5412076571, -0.5394877248]
    assert places == pytest.approx([*expected, -0.601930843, 0, -32 / 27, 0, 0], abs=1e-7)
    if found.certified:
        f = found.curve.polynomial
        corners = [f(x, y) * 729 for x in (10, 16) for y in (10, 16)]
        assert corners == [1980353000, 26061267032, 1771178816, 24828342272]
        assert f(12, 11) == fmpq(39952717, 9)


@pytest.mark.parametrize(
    ("function", "formulas"),
    [
        (lambda t: (t * t + 1, t**3 + t), "t^2+1,t^3+t"),  # t = ±i gives an isolated point
        (lambda t: (3 * t / (1 + t**3), 3 * t * t / (1 + t**3)), "3t/(1+t^3),3t^2/(1+t^3)"),
        (lambda t: (t * t, 1 / (t - 1)), "t^2,1/(t-1)"),
        (lambda t: (2, t), "2,t"),
    ],
)
def test_values_of_the_implicit_equation(function, formulas):
    topology = cm.ParametricValues(function, 4, denominator=3).analyze(implicit=True)
    ours, theirs = (
        c.polynomial for c in (topology.curve, cm.Parametric(*formulas.split(",")).equation)
    )
    assert ours * theirs.leading_coefficient() == theirs * ours.leading_coefficient()
    noisy = cm.ParametricValues(lambda t: list(map(float, function(t))), 4, denominator=3)
    assert_alike(noisy.analyze(implicit=True), topology)


@pytest.mark.parametrize("number", [int, float])
def test_a_point_has_no_implicit_equation(number):
    with pytest.raises(cm.CurvemapError, match="all one point"):
        cm.ParametricValues(lambda t: (number(1), number(2)), 2).analyze(implicit=True)


@pytest.mark.parametrize("name", APPENDIX)
def test_appendix(name):
    case = APPENDIX[name]
    polys = [fmpq_poly([fmpq(c) for c in case[axis]]) for axis in "xy"]
    degrees = [poly.degree() for poly in polys]
    exact, noisy = (cm.ParametricValues(path_of(case, n), degrees) for n in (Fraction, float))
    assert exact.curve == cm.Parametric(*polys)
    with no_resultants():
        estimate, topology = noisy.analyze(), exact.analyze()
        assert estimate.method == topology.method == "pencil"
        assert_alike(estimate, topology, 1e-5)


@pytest.mark.parametrize(
    "equation",
    [
        EXAMPLE_1,
        "y^4 - 6y^2 x + x^2 - 4y^2 x^2 + 24x^3",
        "((x - 1/3)^2 + y^2 - 1)((x - 7/3)^2 + y^2 - 1)",
        "(y - 1/3)^2 - (x - 1/5)^3",
        "(x - 1/3)^2 + (y - 1/9)^2",
        "(x - 1/3)(x^2 + y^2 - 2)",
        "(x^2 + 1)(y^3 - x)(x - 5)",
        "x y - 1",
        "x^2 - 2",
        "x^2 + y^2 + 1",
        "1",
    ],
)
def test_noisy_curves_need_no_generic_position(equation):
    f, bound = function_of(equation), cm.Implicit(equation).degree + 1
    estimate = cm.ImplicitValues(lambda x, y: rounded(f(x, y)), bound).analyze()
    assert_alike(estimate, cm.analyze(equation))
    places = [point[:2] for point in estimate.points]
    lines = [[places[a], places[b]] for a, b in estimate.edges if b is not None]
    assert shapely.MultiLineString(lines).is_simple


def test_exact_interpolation_would_break_the_node_apart():
    f = function_of("(y - 1/3)^2 - (x - 1/7)^2 (x + 1)")
    values = [cm.ImplicitValues(lambda x, y: float(f(x, y)), (3, 2), noise=n) for n in (None, 0)]
    assert len(values[0].analyze().singular) == 1
    with pytest.raises(cm.CurvemapError, match="no polynomial within"):
        values[1].analyze()
    with pytest.raises(cm.CurvemapError, match="noisy values give no exact curve"):
        _ = values[0].curve
    nodes = range(4), range(3)
    literal = cm.ImplicitValues(lambda x, y: float(f(x, y)), (3, 2), nodes=nodes, noise=0)
    assert literal.analyze().singular == ()


def test_stated_noise():
    equation, generator = "(y - 1/3)^2 - (x - 1/7)^2 (x + 1)", random.Random(1)
    f, nodes = function_of(equation), [np.linspace(-2, 2, 7)] * 2
    table = [
        [float(f(x, y)) * (1 + generator.uniform(-1e-7, 1e-7)) for y in nodes[1]] for x in nodes[0]
    ]
    with pytest.raises(cm.NoiseError, match="raise the bounds or the noise"):
        cm.ImplicitValues(table, 3, nodes=nodes).analyze()
    for values in (
        cm.ImplicitValues(table, 3, nodes=nodes, noise=1e-7),
        cm.ImplicitValues(np.array(table, np.float32), 3, nodes=nodes),
    ):
        assert_alike(values.analyze(), cm.analyze(equation), 1e-4)


@pytest.mark.parametrize(
    ("function", "formulas"),
    [
        (lambda t: ((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)), "(1-t^2)/(1+t^2),2t/(1+t^2)"),
        (lambda t: (3 * t / (1 + t**3), 3 * t * t / (1 + t**3)), "3t/(1+t^3),3t^2/(1+t^3)"),
        (lambda t: (t * t, 1 / (t - 1)), "t^2,1/(t-1)"),
        (lambda t: (1 / (1 + t * t), 1 / (t + t**3)), "1/(1+t^2),1/(t+t^3)"),
        (lambda t: (1 / (1 + t * t), t / (1 + t * t) ** 2), "1/(1+t^2),t/(1+t^2)^2"),
        (lambda t: (2, t), "2,t"),
    ],
)
def test_rational_parametric_curves(function, formulas):
    curve = cm.Parametric(*formulas.split(","))
    assert cm.ParametricValues(function, 3, denominator=4).curve == curve
    noisy = cm.ParametricValues(lambda t: list(map(float, function(t))), 3, denominator=4)
    estimate, topology = noisy.analyze(), cm.analyze(curve)
    assert_alike(estimate, topology)
    assert estimate.critical_parameters == pytest.approx(topology.critical_parameters, abs=1e-9)


def test_rational_implicit_curves():
    def f(x, y):
        return (y * y - x**3 - x * x) / (x - y)

    topology = cm.ImplicitValues(f, (4, 3), denominator=2).analyze()
    assert topology.curve == cm.Implicit("y^2 - x^3 - x^2")
    noisy = cm.ImplicitValues(lambda x, y: rounded(f(x, y)), (4, 3), denominator=2)
    assert_alike(noisy.analyze(), topology)


def test_a_noisy_pencil_that_is_too_large_hands_over(monkeypatch):
    monkeypatch.setattr(pencils, "_MOST_ROWS", 4)
    estimate = cm.ImplicitValues(lambda x, y: float(x * x + y * y - 2), 2).analyze()
    assert (estimate.method, len(estimate.extreme)) == ("resultant", 2)


def test_failed_checks_raise():
    thin_ovals = function_of("2000000 (x^2 + y^2 - 1)^2 + x^3 y - x y^3")
    with pytest.raises(cm.NoiseError, match="do not fix a topology: mapped back"):
        cm.ImplicitValues(lambda x, y: float(thin_ovals(x, y) / 3), 4).analyze()
    with pytest.raises(cm.NoiseError, match="repeated factor"):
        cm.ImplicitValues(lambda x, y: float(x * x + y * y - 1) ** 2, 4).analyze()
    with pytest.raises(cm.NoiseError, match="more than once"):
        cm.ParametricValues(lambda t: (float(t**2), float(t**4)), 4).analyze()


def test_spare_samples_check_the_degree_bounds():
    for number in (Fraction, float):
        with pytest.raises(cm.CurvemapError, match="no polynomial within the degree bounds"):
            cm.ImplicitValues(lambda x, y, n=number: n(x**3 - y), 2).analyze()
        with pytest.raises(cm.CurvemapError, match=r"no rational function .* y\(t\)"):
            cm.ParametricValues(lambda t, n=number: (n(t), n(t**4)), 2, denominator=1).analyze()


def test_results_pickle_and_say_what_they_are():
    values = cm.ImplicitValues(lambda x, y: float(x * x + y * y - 1), 2)
    estimate = values.analyze()
    assert pickle.loads(pickle.dumps(values)).analyze() == estimate
    assert pickle.loads(pickle.dumps(estimate)) == estimate
    assert "not certified" in repr(estimate)


@pytest.mark.parametrize(
    ("values", "degrees", "options", "cause"),
    [
        ([[1, 2], [3, 4]], 1, {}, "need their nodes"),
        ([[1, 2], [3, 4]], 2, {"nodes": ([0, 1], [0, 1])}, "need 3 x-nodes"),
        ([[1, 2], [3, 4]], 1, {"nodes": ([0, 1], [1, 1])}, "y-node 1 is given twice"),
        ([[1, 2], [3]], 1, {"nodes": ([0, 1], [0, 1])}, "a row must have 2 items"),
        (lambda x, y: math.nan, 1, {}, "must be finite"),
        (lambda x, y: 1 / x, 1, {}, "is a pole"),
        (lambda x, y: 0, 1, {}, "every value is zero"),
        (lambda x, y: 1j, 1, {}, "must be a number"),
        (lambda x, y: x, -1, {}, "from 0 to"),
        (lambda x, y: x, 1.5, {}, "whole numbers"),
        (lambda x, y: x, 1, {"noise": -1}, "the noise"),
    ],
)
def test_bad_input(values, degrees, options, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        cm.ImplicitValues(values, degrees, **options)
