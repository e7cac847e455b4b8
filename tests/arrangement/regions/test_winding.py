"""Winding numbers, and the rules that go by their sign."""

import pytest

import curvemap as cm
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.model import Model

SQUARE = cm.Polyline([(0, 0), (2, 0), (2, 2), (0, 2)], closed=True)
MIRROR = (1, 0, 0, -1, 0, 0)
TRIANGLE = [cm.Segment((0, 0), (1, 0)), cm.Segment((1, 0), (0, 1)), cm.Segment((0, 1), (0, 0))]
AT_ODDS = [*TRIANGLE[:2], cm.Segment((0, 0), (0, 1))]


@pytest.mark.parametrize("fast", [True, False])
@pytest.mark.parametrize(
    ("curves", "winding"),
    [
        ([], [0]),
        ([SQUARE, SQUARE], [0, 2]),
        ([SQUARE.transformed(MIRROR)], [0, -1]),
        (TRIANGLE, [0, 1]),
        ([SQUARE, cm.Segment((0, 0), (2, 2))], [0, 1, 1]),
        ([SQUARE, "y = 1"], [0, 0, 1, 1]),
        ([cm.Ellipse((0, 0), 2, 1).transformed(MIRROR)], [0, -1]),
        ([cm.Parametric("(1-t^2)/(1+t^2)", "-2t/(1+t^2)")], [0, -1]),
        (["1 = x^4 + y^4"], [0, 1]),
        (["(x^2 + y^2)^2 = x^2 - y^2"], [0, 1, 1]),
        ([cm.offset(cm.Parametric("t", "t^2/9", (0, 1)), 9), SQUARE], [0, 1]),
        ([cm.offset(cm.Circle((0, 0), 2), 1)], [0, 1, 0]),
        ([cm.offset(cm.Circle((0, 0), 2), 1).transformed(MIRROR)], [0, 1, 0]),
        ([cm.offset(cm.Circle((0, 0), 2), 2)], [0, 1]),
    ],
)
def test_winding_counts_closed_outlines_only(curves, winding, fast):
    dcel = Dcel.of(cm.arrange(curves).curves, fast=fast)
    assert Model(dcel).winding.tolist() == winding


@pytest.mark.parametrize("skip_open", [False, True])
def test_the_rules_take_one_sign(skip_open):
    curves = [
        SQUARE,
        SQUARE.transformed((1, 0, 0, 1, 1, 1)),
        SQUARE.transformed((-1, 0, 0, 1, 1, 0)),
    ]
    areas = [
        cm.Region.from_curves(curves, rule=rule, skip_open=skip_open).area
        for rule in ("positive", "negative", "nonzero")
    ]
    assert areas == [5, 2, 7]


def test_an_equation_winds_with_drawn_curves():
    hole = cm.Ellipse((0, 0), "1/2", "1/4").transformed(MIRROR)
    region = cm.Region.from_curves(["x^4 + y^4 = 1", hole], rule="positive")
    assert region == cm.Region.from_inequalities("x^4 + y^4 < 1 < 4x^2 + 16y^2")


def test_curves_that_run_against_each_other_have_no_winding():
    with pytest.raises(cm.CurvemapError, match=r"\(0.0, 0.0\) branch or run against"):
        _ = cm.arrange(AT_ODDS).faces[1].winding
    with pytest.raises(cm.CurvemapError, match="the negative rule needs"):
        cm.Region.from_curves(AT_ODDS, rule="negative")
    assert cm.Region.from_curves(AT_ODDS, rule="negative", skip_open=True).area == 0.5
