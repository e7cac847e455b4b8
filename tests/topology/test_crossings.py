"""The search among bends, against elimination; and samples, against the curve itself."""

import math

import numpy as np
import pytest
import shapely
from flint import fmpq

import curvemap as cm
from curvemap import Parametric
from curvemap.curves.protocol import spans_of
from curvemap.topology.pieces import parametric
from curvemap.topology.pieces.registry import piece_of

LOOPS = Parametric("2 cos t + cos 3t", "2 sin t + sin 3t")
ASTROID = Parametric("cos(t)^3", "sin(t)^3")


def cells(curves):
    arrangement = cm.arrange(curves)
    vertices = [(vertex.exact_x, vertex.exact_y) for vertex in arrangement.vertices]
    return vertices, [(edge.start.index, edge.end.index, edge.curves) for edge in arrangement.edges]


@pytest.mark.parametrize(
    "curves, is_decided",
    [
        ([LOOPS], True),
        ([LOOPS.transformed([1, 2, 0, 1, 3, 4])], True),
        ([Parametric("sin 3t", "sin 2t")], True),
        ([Parametric.polar("cos 2t")], True),
        ([Parametric.polar("1 + 2 cos t", ("pi/3", "7pi/4"))], True),
        ([ASTROID, Parametric("1/3 + cos(t)/2", "sin(t)/2")], True),
        ([Parametric("cos(t)^3", "sin(t)^3", (k, k + math.pi)) for k in (0, math.pi)], True),
        ([ASTROID, Parametric("cos(t)/2", "sin(t)/2")], False),
        ([Parametric("cos t", "cos 2t")], False),
    ],
)
def test_it_agrees_with_elimination_or_abstains(curves, is_decided, monkeypatch):
    expected, search, answers = cells(curves), parametric.meetings_of, []

    def recorded(*arguments):
        answers.append(search(*arguments))
        return answers[-1]

    monkeypatch.setattr(parametric, "_HIGH_DEGREE", 0)
    monkeypatch.setattr(parametric, "meetings_of", recorded)
    assert cells(curves) == expected
    assert answers and (None not in answers) == is_decided


@pytest.mark.parametrize("other", [Parametric("t", "t^2"), Parametric("10 cos t", "10 sin t")])
def test_a_plain_path_meets_a_gear_where_its_equation_does(other):
    gear = Parametric("9 cos t - cos 9t", "9 sin t - sin 9t")
    places = [
        [(point.x, point.y) for point in cm.intersect(gear, curve).points]
        for curve in (other, other.equation)
    ]
    assert places[0] and places[0] == places[1]


@pytest.mark.parametrize("curve", [LOOPS, ASTROID])
def test_samples_keep_within_the_slack_and_need_much_of_it(curve):
    (span,) = spans_of(curve)
    chords = []
    for arc in piece_of(span).arcs:
        points = arc.start, *arc.samples(arc.start, arc.end, fmpq(1, 500)), arc.end
        chords.append([(float(point.x), float(point.y)) for point in points])
        assert chords[-1] == sorted(chords[-1])
    dense = shapely.points([curve.point_at(t) for t in np.linspace(0, 6.28, 300)])
    assert 1 / 4000 < shapely.distance(dense, shapely.MultiLineString(chords)).max() < 1 / 500
