"""A patch's bound holds against exact coefficients, and what it proves of zeros is true."""

import random

import pytest
from flint import fmpq

from curvemap import _kernel
from curvemap.algebra.balls import to_fmpq
from tests.support.equation_scenes import X, Y, dense


def rows_of(poly):
    terms, degree = poly.to_dict(), int(poly.total_degree())
    values = [
        [terms.get((i, j), fmpq(0)) for i in range(degree + 1 - j)] for j in range(degree + 1)
    ]
    return [[(int(c.p), int(c.q)) for c in row] for row in values]


def halves_towards(point, count):
    """The halves that close in on a point, each axis in turn."""
    point, halves = list(point), []
    for step in range(count):
        is_upper = point[step % 2] > 0
        point[step % 2] = 2 * point[step % 2] + (-1 if is_upper else 1)
        halves.append((step % 2 == 1, is_upper))
    return halves


@pytest.mark.parametrize("degree", [2, 3, 7])
@pytest.mark.parametrize("count", [0, 1, 6, 40])
def test_a_patch_is_within_its_error_of_the_true_polynomial(degree, count):
    rng = random.Random(degree)
    for _ in range(5):
        # Whole numbers start without error, so that all of it is the halving's own.
        poly = dense(rng, degree, 2**52) / (1 if count else 3)
        halves = [(rng.random() < 0.5, rng.random() < 0.5) for _ in range(count)]
        terms, error, _ = _kernel.probe_patch(rows_of(poly), halves)
        for is_v, is_upper in halves:
            side = 1 if is_upper else -1
            poly = poly.compose(X, (Y + side) / 2) if is_v else poly.compose((X + side) / 2, Y)
        lost = sum(abs(c - to_fmpq(terms[j * (degree + 1) + i])) for (i, j), c in poly.terms())
        assert lost <= to_fmpq(error) < 2**16


@pytest.mark.parametrize("seed", range(12))
def test_no_zero_is_denied_and_no_two_are_taken_for_one(seed):
    rng = random.Random(seed)
    x, y = (fmpq(rng.randint(-999, 999), 1001) for _ in range(2))
    gap = fmpq(1, 10 ** (seed + 1))
    # Both pass through (x, y) and (x + gap, y + gap).
    first, second = (
        (X - x) * (X - x - gap) * dense(rng, seed % 3) + (Y - y - X + x) * dense(rng, 1)
        for _ in range(2)
    )
    verdicts = set()
    for count in range(0, 130, 3):
        halves = halves_towards((x, y), count)
        assert not _kernel.probe_patch(rows_of(first), halves)[2]
        verdict = _kernel.probe_common_zeros(rows_of(first), rows_of(second), halves)
        holds_both = halves == halves_towards((x + gap, y + gap), count) and max(x, y) + gap < 1
        assert verdict in ([None] if holds_both else [None, 1])
        verdicts.add(verdict)
    assert 1 in verdicts or seed > 4
