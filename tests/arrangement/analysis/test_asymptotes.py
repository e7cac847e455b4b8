"""Oblique and horizontal asymptotes."""

import math
import random
from fractions import Fraction

import pytest

import curvemap as cm
from tests.support.methods import X, Y, degenerate

ROOT_2 = math.sqrt(2)


def lines(curve):
    return [
        (a.slope, a.intercept, a.left_below, a.left_above, a.right_below, a.right_above)
        for a in cm.analyze(curve).oblique_asymptotes
    ]


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        ("x^3 + y^3 = 3x y", [(-1, -1, 0, 1, 0, 1)]),
        ("y^2 - 2x^2 = 1", [(-ROOT_2, 0, 0, 1, 1, 0), (ROOT_2, 0, 1, 0, 0, 1)]),
        ("((y - x)^2 - 2) x = 1", [(1, -ROOT_2, 0, 1, 1, 0), (1, ROOT_2, 1, 0, 0, 1)]),
        ("x y^2 = 1", [(0, 0, 0, 0, 1, 1)]),
        ("y (x y - 1)^2 (x y - 2)", [(0, 0, 2, 0, 0, 2)]),
        ("(x y - 1) (x (y - 1e-40) + 1)", [(0, 0, 1, 0, 0, 1), (0, 1e-40, 0, 1, 1, 0)]),
        ("y (x - 1e30) = 1e60 y^2 + 1", [(0, 0, 1, 0, 0, 1), (1e-60, -1e-30, 0, 1, 1, 0)]),
        (cm.Parametric("t", "t + 1/t", (1, None)), [(1, 0, 0, 0, 0, 1)]),
        (cm.Parametric("t^2", "1/t^2"), [(0, 0, 0, 0, 0, 1)]),
        ("y = sqrt(x^2 + 1)", [(-1, 0, 0, 1, 0, 0), (1, 0, 0, 0, 0, 1)]),
        ("y = sqrt(2) x + 1/x", [(ROOT_2, 0, 1, 0, 0, 1)]),
    ],
    ids=repr,
)
def test_lines_and_the_branches_that_follow_them(curve, expected):
    assert lines(curve) == expected


@pytest.mark.parametrize(
    "curve",
    ["y = x^2", "(y - x)^2 = x", "x^2 (y - x)^2 + 1", "y^2 = 2x^2", "y = x + sqrt(x)", "y = |x|"],
)
def test_parabolic_complex_and_straight_branches_have_none(curve):
    assert lines(curve) == []


def test_horizontal_ones_are_among_them_and_values_are_exact():
    topology = cm.analyze("(3x y - x - 1) (x^2 - y^2 - 1)")
    (line,) = topology.horizontal_asymptotes
    assert line is topology.oblique_asymptotes[1]
    assert (line.exact_slope, line.exact_intercept) == (0, Fraction(1, 3))
    assert repr(line).endswith("left 1 below and 0 above, right 0 below and 1 above>")


@pytest.mark.parametrize("seed", range(20))
def test_a_shear_turns_vertical_asymptotes_into_oblique_ones(seed):
    poly = degenerate(random.Random(seed)) * (X * Y**2 - 1)
    vertical = [
        (2, a.x, a.left_down, a.right_down, a.left_up, a.right_up)
        for a in cm.analyze(poly).asymptotes
    ]
    assert [line for line in lines(poly.compose(Y - 2 * X, X)) if line[0] == 2] == vertical
