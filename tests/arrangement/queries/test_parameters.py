"""The parameters of an intersection's points."""

import math

import pytest

import curvemap as cm
from tests.support.files import read
from tests.support.generators import degenerate

SQUARE = cm.Polyline([(0, 0), (2, 0), (2, 2), (0, 2)], closed=True)
NODE = cm.Parametric("t^2 - 1", "t^3 - t")


@pytest.mark.parametrize(
    ("curve", "equation", "parameters"),
    [
        (SQUARE, "y = x", [[0], [2]]),
        (SQUARE, "y = 0.2", [[3.9], [1.1]]),
        (cm.Polyline([(0, 0), (2, 0), (0, 0)]), "x(x - 1)(x - 2) = 0", [[0], [0.5, 1.5], [1]]),
        (cm.Polyline([(0, 0), (1, 1), (1, 1), (2, 0)]), "y = 1", [[2]]),
        (cm.Polyline([(0, 0), (2, 0), (2, 2), (1, 0)]), "x = 1", [[0.5, 3]]),
        (cm.Circle((0, 0), 1), "y(2y - 1) = 0", [[180], [150], [30], [0]]),
        (cm.Arc((-1, 0), (0, 1), (1, 0)), "y(2y - 1) = 0", [[0], [1 / 6], [5 / 6], [1]]),
        (cm.Ellipse((0, 0), 2, 1, start=300, end=90), "x = 1", [[300], [420]]),
        (cm.Bezier([(0, 0), (3, 1), (1, 3), (0, 0)]), "x + y = 0", [[0]]),
        (cm.Spline(SQUARE.points, degree=1, periodic=True), "y = x", [[0], [2]]),
        (NODE, "x = 0", [[-1, 1]]),
        (cm.Segment((1, 1), (1, 1)), "y = x", [[0]]),
        (cm.Point(1, 1), "y = x", [[None]]),
        ("y^2 = x^3 + x^2", "x = 0", [[None]]),
    ],
)
def test_each_pass_counts_once(curve, equation, parameters):
    points = cm.intersect(curve, equation).points
    assert [list(point.parameters) for point in points] == [
        [(t, None) for t in passes] for passes in parameters
    ]


def test_each_pass_is_paired_with_each():
    (point,) = cm.intersect(NODE, cm.Polyline([(0, -1), (0, 1), (0, -3)])).points
    assert point.parameters == ((-1, 0.5), (-1, 1.25), (1, 0.5), (1, 1.25))


def test_the_end_before_a_jump_gives_its_own_point():
    path = cm.Compound([cm.Segment((0, 0), (1, 0)), cm.Segment((5, 5), (6, 6))])
    ((parameter, _),) = cm.intersect(path, "x = 1").points[0].parameters
    assert path.point_at(parameter) == pytest.approx((1, 0))


def test_a_drawing_is_one_curve(tmp_path):
    drawing = read(tmp_path, "LINESTRING (0 0, 2 2)\nLINESTRING (0 2, 2 0)", "cross.wkt")
    points = cm.intersect(drawing, "x = 0.5").points
    assert [point.parameters for point in points] == [((0.25, None),), ((1.25, None),)]


def test_the_parameters_give_the_point():
    checked = 0
    for seed in range(120):
        curves = degenerate(seed, most=2)
        for point in cm.intersect(*curves).points:
            for curve, t in (both for pair in point.parameters for both in zip(curves, pair)):
                if t is not None and math.isfinite(t):
                    assert math.dist(curve.point_at(t), (point.x, point.y)) < 1e-12
                    checked += 1
    assert checked > 100


@pytest.mark.parametrize(
    ("dot", "parameter"),
    [
        (cm.Ellipse((0, 0), 2, 1, start=30, end=30), 30),
        (cm.Compound([cm.Segment((0, 9), (1, 9)), cm.Ellipse((0, 0), 2, 1, start=37, end=37)]), 1),
        (cm.Parametric("1", "0", (2, 3)), 2),
        (cm.Spline([(1, 0)] * 2, degree=1, knots=[5, 5, 6, 6]), 5),
    ],
)
def test_a_curve_of_no_length_gives_its_first_parameter(dot, parameter):
    other = getattr(dot, "parts", [dot])[-1]
    (point,) = cm.intersect(dot, other).points
    assert point.parameters[0][0] == parameter
