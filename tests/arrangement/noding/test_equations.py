"""The kernel agrees with the exact tier on equations, and decides what it should."""

import random

import pytest

import curvemap as cm
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.model import Model
from tests.support.checks import exact_pairs, exactly
from tests.support.equation_scenes import degenerate_scene, dense, drawn
from tests.support.summaries import structure


def assert_all_fast(curves):
    fast = cm.arrange(curves)
    assert structure(fast) == structure(exactly(fast.curves))
    assert exact_pairs(fast) == 0
    assert any(len(vertex.curves) > 1 for vertex in fast.vertices)


@pytest.mark.parametrize("seed", range(30))
def test_the_tiers_agree_on_degenerate_equations(seed):
    curves = degenerate_scene(seed)
    assert structure(cm.arrange(curves)) == structure(exactly(curves))


@pytest.mark.parametrize("degrees", [(2, 2, 2, 2), (2, 3, 4), (8, 5)])
def test_plain_crossings_of_equations_stay_in_the_kernel(degrees):
    rng = random.Random(1)
    assert_all_fast([cm.Implicit(dense(rng, degree)) for degree in degrees])


def test_plain_crossings_with_drawn_curves_stay_in_the_kernel():
    rng = random.Random(2)

    def spot():
        return round(rng.uniform(-2, 2), 3), round(rng.uniform(-2, 2), 3)

    assert_all_fast([cm.Implicit(dense(rng, 3)), *(drawn(rng, spot) for _ in range(14))])


ORDINARY = {
    "mirrored crossings": ["x^4 + y^4 = 2", "x^2 + 9y^2 = 3"],
    "parabolas": ["y = x^2", "y = 3x^2 - x - 1", "y = x^5 - 2"],
    "shared asymptotes": ["x y = 1", "(x - 1)(y - 1) = -2", "x^2 y^2 + x = 5"],
    "one point at infinity": ["y^2 = x^3 - 2x + 3", "y^2 = x^3 + x - 1"],
    "far away": ["(x - 5000)^4 + (y - 3000)^4 = 2", "(x - 5001)^2 + 3(y - 3000.3)^2 = 1"],
    "tiny": ["x^3 + y^3 = 1e-60", "x^2 + 2y^2 + x y = 3e-40"],
    "nearly tangent": ["x^2 + 2y^2 = 2", "y + y^3 / 100 = 1.01 - 1e-12 + x^2"],
    "an end on the curve": ["y^2 = x^3 + 1", cm.Segment((2, 3), (0, 0))],
    "a tangent end": ["y = x^2", cm.Bezier([(1, 1), (2, 3), (4, 0)])],
    "along an asymptote": ["x y = 1", cm.Line((0, 2), (1, 2)), cm.Ray((3, -1), (3, 0))],
}


@pytest.mark.parametrize("name", ORDINARY)
def test_the_coincidences_of_equations_stay_in_the_kernel(name):
    assert_all_fast(ORDINARY[name])


def test_a_finer_map_takes_over_crossings_and_still_solves_what_was_left():
    rng = random.Random(3)
    # The first two touch, and the first and third run off together.
    curves = ["y = x^2", "x^2 + 2(y + 1)^2 = 2", "y = 5 - 2x^2", *(dense(rng, 3) for _ in range(3))]
    curves = list(map(cm.Implicit, curves))
    first, second = Dcel.of(curves[:4]), Dcel.of(curves[2:5])
    both = Dcel.of(curves[::-1], [first, second])
    again = Dcel.of(curves, [both])
    for dcel in both, again:
        assert structure(cm.Arrangement(Model(dcel))) == structure(exactly(dcel.catalogue.curves))
        assert dcel.noding.exact_pairs == 1
