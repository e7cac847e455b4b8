"""Exact coordinates: their arithmetic, and their way back into queries and curves."""

import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import shapely
import sympy

import curvemap as cm


def root(equation):
    """The greatest real root of a polynomial in x."""
    return cm.arrange([equation, "y = 0"]).vertices[-1].exact_x


TWO, THREE, CUBIC = root("x^2 = 2"), root("x^2 = 3"), root("x^3 = x + 1")
OPERATIONS = operator.add, operator.sub, operator.mul, operator.truediv


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("a, b", [(TWO, THREE), (-CUBIC, TWO), (TWO, -TWO)])
def test_results_have_the_minimal_polynomials_that_sympy_finds(operation, a, b):
    result, expected = operation(a, b), operation(a.to_sympy(), b.to_sympy())
    coefficients = sympy.minimal_polynomial(expected, polys=True).all_coeffs()
    assert list(map(int, result.minimal_polynomial.coeffs())) == coefficients[::-1]
    assert float(result) == pytest.approx(operation(float(a), float(b)), rel=1e-14)


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(
    "tenth", [0.1, Fraction(1, 10), Decimal("0.1"), np.float64(0.1), sympy.Rational(1, 10)]
)
def test_any_rational_may_be_on_either_side(operation, tenth):
    own = root("10x = 1")
    assert operation(TWO, own) == operation(TWO, tenth)
    assert operation(own, TWO) == operation(tenth, TWO)


def test_identities_and_hashes():
    assert (TWO + THREE) ** 2 == 5 + 2 * TWO * THREE
    assert CUBIC**3 - CUBIC == 1 == CUBIC**0 and CUBIC**-5 * CUBIC**5 == 1
    assert (-2 * TWO) ** Fraction(1, 3) == -TWO == -abs(-TWO) and 8 ** root("6x = 1") == TWO
    assert (3 + 2 * TWO) ** 0.5 == 1 + TWO and (TWO - TWO) ** 0.5 == 0 and not TWO - TWO
    assert len({TWO * TWO, 2, TWO, 2 / TWO, TWO + THREE - THREE}) == 2
    assert (TWO + Fraction(1, 10**400)) - TWO == Fraction(1, 10**400)
    assert TWO * 10**400 / THREE > 10**399 and (-TWO / TWO) ** (10**30 + 1) == -1
    assert pickle.loads(pickle.dumps(-CUBIC)) == -CUBIC


@pytest.mark.parametrize(
    "step, cause",
    [
        (lambda: 1 / (TWO * TWO - 2), "division by zero"),
        (lambda: (TWO - TWO) ** -1, "division by zero"),
        (lambda: (-TWO) ** 0.5, "not real"),
        (lambda: TWO**TWO, "exponent must be rational"),
        (lambda: TWO ** (1 / 3), "limit of 1024.*Fraction"),
        (lambda: TWO ** Fraction(1, 20) + THREE ** Fraction(1, 20), "degree 1600.*limit"),
        (lambda: TWO**10**9, "limit of 30000 digits"),
        (lambda: TWO + math.nan, "finite"),
        (lambda: cm.Segment((TWO, 0), (1, 1)), "x of point 0 must be rational"),
    ],
)
def test_errors(step, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        step()


def test_python_sees_its_own_errors():
    with pytest.raises(ZeroDivisionError):
        TWO / 0
    with pytest.raises(TypeError):
        TWO + "1"


CURVES = [
    cm.Circle((0, 0), 2),
    "y = x",
    "x^2 = 3",
    "y^3 = x^2 - 1",
    cm.Bezier([(-2, -2), (0, 5), (1, -4), (2, 2)]),
]


def test_vertices_are_located_in_their_own_map_and_in_coarser_ones():
    fine, coarse = cm.arrange(CURVES[:2]), cm.arrange(CURVES[2:])
    both = fine.overlay(coarse)
    points = [(vertex.exact_x, vertex.exact_y) for vertex in both.vertices]
    assert both.locate(points).indices.tolist() == list(range(len(points)))
    assert not both.locate(np.array(points)).dimension.any()
    for point, vertex in zip(points, both.vertices):
        assert (fine.locate(point), coarse.locate(vertex)) == vertex.parents


def test_the_nearest_doubles_do_not_decide():
    disc, speck = cm.Region.from_curves(cm.Circle((0, 0), 2)), Fraction(1, 10**60)
    points = [(TWO, TWO + step) for step in (-speck, 0, speck)]
    assert disc.contains(points).tolist() == [True, True, False]
    assert cm.Point(THREE, 1) in disc and (THREE + speck, 1) not in disc
    assert [disc.arrangement.above(point) is None for point in points] == [False, True, True]


@pytest.mark.parametrize("curve", [*CURVES, cm.Parametric("t", "t"), cm.Point(-TWO, TWO)], ids=str)
def test_a_point_meets_what_it_is_on_but_its_conjugates_do_not(curve):
    alone = cm.arrange([curve])
    for place in (TWO, TWO), (THREE, -1), (TWO, 1), (-TWO, TWO):
        point = cm.Point(place)
        arrangement = cm.arrange([point, curve])
        arrangement.validate()
        (vertex,) = (vertex for vertex in arrangement.vertices if 0 in vertex.curves)
        assert (vertex.exact_x, vertex.exact_y) == place
        assert (1 in vertex.curves) == (alone.locate(point).dimension < 2)


def test_an_irrational_point_is_a_curve_like_others(tmp_path):
    point = cm.Point(TWO, CUBIC, name="p")
    assert point == cm.Point(sympy.sqrt(2), CUBIC.to_sympy(), name="p") != cm.Point(-TWO, CUBIC)
    assert cm.Point(TWO * TWO, 0.5) == cm.Point(2, 0.5)
    assert point.transformed([1, 1, 0, 2, 3, 0]) == cm.Point(TWO + CUBIC + 3, 2 * CUBIC, name="p")
    arrangement = cm.arrange([point, cm.Compound([point, cm.Circle((0, 0), 3)])], snap=0.01)
    arrangement.save(tmp_path / "map.json")
    for twin in cm.load(tmp_path / "map.json"), pickle.loads(pickle.dumps(arrangement)):
        assert twin.curves == arrangement.curves
    assert shapely.Point(float(TWO), float(CUBIC)) in arrangement.to_shapely().vertices
    assert cm.Region.from_curves(cm.Circle((0, 0), 3)).clip([point])[0] == point
    assert cm.analyze(point).singular[0].exact_y == CUBIC
    assert cm.intersect(point, point.equation).points[0].exact_x == TWO
    cm.write([point], tmp_path / "point.dxf")
    assert repr(float(TWO)) in (tmp_path / "point.dxf").read_text()
    assert cm.buffer([point], 1).area == pytest.approx(math.pi)
