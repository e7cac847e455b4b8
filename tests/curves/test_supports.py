"""The equations of drawn and parametric curves."""

import random
from fractions import Fraction

import pytest
from flint import fmpq

import curvemap as cm


def is_multiple(curve, text):
    own, other = curve.equation.polynomial, cm.Implicit(text).polynomial
    return own * other.leading_coefficient() == other * own.leading_coefficient()


@pytest.mark.parametrize(
    "curve, expected",
    [
        (cm.Parametric("3t/(1 + t^3)", "3t^2/(1 + t^3)"), "x^3 + y^3 = 3x y"),
        (cm.Parametric("t^4", "t^6 + 1", (1, 2)), "x^3 = (y - 1)^2"),
        (cm.Parametric("(t + 1/t)^2", "t + 1/t"), "x = y^2"),
        (cm.Parametric("1/2", "t^2"), "2x = 1"),
        (cm.Parametric("1/(1 + t^2)", "0"), "y"),
        (cm.Parametric("1", "2"), "(x - 1)^2 + (y - 2)^2"),
        (cm.Bezier([(1, 0), (1, 1), (0, 1)], weights=[1, 1, 2]), "x^2 + y^2 = 1"),
        (cm.Spline([(0, 0), (1, 1), (2, 0), (3, 0)], degree=1), "(y - x)(x + y - 2) y"),
        (cm.Segment((0, 1), (2, 2)), "2y = x + 2"),
        (cm.Ray((3, 1), (3, 0)), "x = 3"),
        (cm.Circle((1, 0), 0.5), "(x - 1)^2 + y^2 = 1/4"),
        (cm.Arc((1, 0), (0, 1), (-1, 0)), "x^2 + y^2 = 1"),
        (cm.Ellipse((0, 0), 2, 1), "x^2 + 4y^2 = 4"),
        (cm.Ellipse((0, 0), 2, 1, start=10, end=50), "x^2 + 4y^2 = 4"),
        (cm.Path("M0 0H1H1H2A1 1 0 0 1 0 0"), "y (x^2 - 2x + y^2)"),
        (cm.Compound([cm.Point(0, 1), cm.Point(5, 0), cm.Line((0, 0), (1, 0))]), "y(x^2+(y-1)^2)"),
        (cm.Path(""), "1"),
    ],
    ids=str,
)
def test_known_equations(curve, expected):
    assert is_multiple(curve, expected)


@pytest.mark.parametrize("degree", [2, 3, 5, 9])
def test_a_rational_bezier_satisfies_an_equation_of_its_own_degree(degree):
    draw = random.Random(degree).randint
    points = [(draw(-99, 99), draw(-99, 99)) for _ in range(degree + 1)]
    curve = cm.Bezier(points, weights=[draw(1, 9) for _ in points])
    equation = curve.equation
    assert equation.degree == degree
    for step in range(degree * degree + 1):
        point = curve._point_at(Fraction(step, degree * degree))
        assert equation.polynomial(*(fmpq(*value.as_integer_ratio()) for value in point)) == 0


def test_too_many_supports_are_refused():
    with pytest.raises(cm.EquationError, match=r"Polyline: .* limit of"):
        _ = cm.Polyline([(k, k * k) for k in range(5000)]).equation
