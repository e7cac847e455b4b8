"""Envelopes, against the heights of the input itself."""

import copy
import math
import random
from fractions import Fraction
from itertools import pairwise

import pytest

import curvemap as cm

INF = math.inf


def random_curves(seed):
    """Each with a function that gives its extreme heights at an x. A small grid makes ties."""
    draw = random.Random(seed)

    def straight():
        (x, y), (u, v) = ends = sorted((draw.randint(-3, 3), draw.randint(-3, 3)) for _ in "ab")
        is_ray = ends[0] != ends[1] and draw.random() < 0.2
        way = draw.choice([1, -1])
        curve = cm.Ray(*ends[::way]) if is_ray else cm.Segment(*ends)
        before, after = is_ray and way < 0, is_ray and way > 0

        def heights(at):
            if x == u:
                return [-INF if before else y, INF if after else v] if at == x else []
            is_within = (before or x <= at) and (after or at <= u)
            return [y + (v - y) * (at - x) / (u - x)] if is_within else []

        return curve, heights

    def hyperbola():
        pole, size = draw.randint(-3, 3), draw.choice([-2, 1, 4])
        curve = cm.Implicit(f"y (x - ({pole})) = {size}")
        return curve, lambda at: [] if at == pole else [size / (at - pole)]

    return [draw.choice([straight] * 6 + [hyperbola])() for _ in range(draw.randint(1, 7))]


@pytest.mark.parametrize("seed", range(30))
def test_against_the_heights_of_the_input(seed):
    curves, heights = zip(*random_curves(seed))
    arrangement = cm.arrange(curves)
    xs = sorted({-99, 99, *range(-3, 4), *(vertex.x for vertex in arrangement.vertices)})
    for envelope, pick in (arrangement.lower_envelope(), min), (arrangement.upper_envelope(), max):

        def extreme(x, pick=pick):
            return pick((y for at in heights for y in at(x)), default=None)

        rows = list(zip(envelope, envelope.ranges))
        assert all(a < b for _, (a, b) in rows)
        for (edge, (_, stop)), (following, (start, _)) in pairwise(rows):
            assert stop < start or (stop == start and edge != following)
        for x in (Fraction(a + b) / 2 for a, b in pairwise(xs)):
            expected = [] if extreme(x) is None else [arrangement.locate((x, extreme(x)))]
            assert [edge for edge, (a, b) in rows if a < x < b] == expected
        for vertex in arrangement.vertices:
            if (x := vertex.exact_x.rational) is not None:
                assert (vertex in envelope.vertices) == (vertex.exact_y == extreme(x))


def test_an_edge_that_is_hidden_in_the_middle_comes_twice():
    arrangement = cm.arrange(["y = 5", "x^2 + y^2 = 2", cm.Point(3, 0)])
    lower = arrangement.lower_envelope()
    assert lower[0] == lower[2] == arrangement.upper_envelope()[0]
    (far, left), _, (right, _) = lower.exact_ranges
    assert far is None and left < 0 < right and left.minimal_polynomial.coeffs() == [-2, 0, 1]
    assert lower.vertices == tuple(arrangement.vertices)
    assert copy.copy(lower).ranges == lower.ranges


@pytest.mark.parametrize("curves", [[], ["x = 0"], ["x^2 = 2"]])
def test_what_has_no_width_has_no_envelope(curves):
    lower = cm.arrange(curves).lower_envelope()
    assert lower == lower.ranges == lower.vertices == ()
