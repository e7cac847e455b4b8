"""The kernel's roots, and the uses of symmetry and sparsity, against plain exact algebra."""

import math
import pickle
import random

import pytest
from flint import arb, arb_poly, fmpq, fmpz_poly

import curvemap as cm
from curvemap.algebra import compositions, systems
from curvemap.algebra.balls import precision
from curvemap.algebra.bivariate import Bivariate
from curvemap.algebra.compositions import Factor, Preimage, roots_of_factors
from curvemap.algebra.factoring import irreducible_factors
from curvemap.algebra.fibres import Fibre
from curvemap.algebra.reals import compare, real_roots
from curvemap.algebra.resultants import Elimination, principal_coefficients
from curvemap.algebra.root_filter import roots_of_balls, roots_of_integers
from curvemap.jobs import _packed
from tests.support.equation_scenes import X, Y, symmetric
from tests.support.summaries import counts, structure

T = fmpz_poly([0, 1])


def true_roots(poly):
    with precision(600):
        roots = [(root.real, count) for root, count in poly.complex_roots() if root.imag == 0]
    return sorted(roots, key=lambda root: root[0].mid())


@pytest.mark.parametrize("scale", [fmpq(1), fmpq(3) ** 200, fmpq(7) ** -300])
@pytest.mark.parametrize("gap", [1, 10**6, 10**11, 10**14, 10**30])
def test_the_kernel_encloses_every_root_or_abstains(gap, scale):
    rng = random.Random(gap)
    roots = {fmpq(rng.randint(-99, 99), 7) for _ in range(5)} | {fmpq(0), fmpq(1, 3)}
    roots = sorted(scale * root for root in roots | {fmpq(1, 3) + fmpq(1, gap)})
    poly = math.prod((root.q * T - root.p for root in roots), start=(T * scale.q) ** 2 + scale.p**2)
    intervals = roots_of_integers(poly)
    assert intervals or gap > 10**6
    if intervals is not None:
        assert all(low < root < high for (low, high), root in zip(intervals, roots, strict=True))


@pytest.mark.parametrize("blur", [1e-25, 1e-12, 1e-5])
def test_roots_hold_for_every_polynomial_in_the_balls(blur):
    with precision(200):
        intervals = roots_of_balls(arb_poly([arb(-2, blur), 0, 1]))
        for square in 2 - arb(blur), 2 + arb(blur):
            assert intervals[1][0] < square.sqrt() < intervals[1][1]
        assert roots_of_balls(arb_poly([arb(blur / 2, blur), 0, 1])) is None
        assert roots_of_balls(arb_poly([-1, 1, arb(blur / 2, blur)])) is None


@pytest.mark.parametrize(
    "poly",
    [
        (T**30 - 2**30) * (T**30 - 3) ** 2 * T**3,
        (T**25 + 32**5) * (T**25 - 7) * (10**40 * T**25 - 7 * 10**40 - 1),
        T**64 - 5 * T**32 + 3 * T**16 + 1,
    ],
)
def test_a_sparse_polynomial_has_the_roots_that_flint_finds(poly):
    with precision(600):
        for root, (ball, count) in zip(real_roots(poly), true_roots(poly), strict=True):
            assert root.multiplicity == count and root.value.ball(300).overlaps(ball)


@pytest.mark.parametrize(
    "equation",
    [
        X**6 + X**2 * Y**4 - Y**5 + Y * X**4 - 1,
        (X**5 - X + 1) + (Y**6 - 3 * Y**2 + Y),
        X**40 + Y**37 - 3 * X * Y,
        X**33 * Y + X * Y**33 - 1,
    ],
)
def test_a_reduced_elimination_has_the_same_subresultants(equation):
    poly = Bivariate.from_flint(equation)
    for other in poly.dx, poly.dy:
        elimination = Elimination(poly, other)
        expected = principal_coefficients(poly.rows, other.rows)
        for index in range(other.degree_y + 1):
            assert elimination.principal_coefficient(index) == expected.get(index, fmpz_poly())


@pytest.mark.parametrize(
    "outer", [T**3 - 4 * T + 1, (T - 2) * (T**2 - 2), (T**2 - 32) * (T**2 - 3)]
)
def test_a_composition_has_the_roots_of_its_expansion(outer, monkeypatch):
    monkeypatch.setattr(compositions, "_LAZY_DEGREE", 0)
    # The first turns at the height 2, and the second at √32.
    for inner in T**3 - 3 * T, T**3 - 6 * T:
        shared = outer(inner).factor()[1][0][0]
        roots = roots_of_factors([Factor(outer, 2, inner), Factor(shared, 1)])
        expected = real_roots(outer(inner) ** 2 * shared)
        for (x, count), root in zip(pickle.loads(_packed(roots)), expected, strict=True):
            assert compare(x, root.value) == 0 and count == root.multiplicity
    assert isinstance(roots_of_factors([Factor(outer, 1, T**3 - T)])[0].value, Preimage)


def outline(equation):
    arrangement, topology = cm.arrange(equation), cm.analyze(equation)
    points = [(p.left, p.right, p.multiplicity, p.kind, p.box) for p in topology.critical_points]
    return structure(arrangement), arrangement.window, points


@pytest.mark.parametrize("seed", range(16))
def test_the_shortcuts_change_no_result(seed, monkeypatch):
    equation = symmetric(seed)
    monkeypatch.setattr(compositions, "_LAZY_DEGREE", 0)
    found = outline(equation)
    monkeypatch.setattr(systems, "_DEFLATED_DEGREE", math.inf)
    monkeypatch.setattr(Elimination, "_reduction", None)
    monkeypatch.setattr(Fibre, "_by_kernel", lambda _: None)
    assert found == outline(equation)


@pytest.mark.parametrize(
    ("text", "faces"),
    [("x^400 + y^400 = 1", 2), ("x^200 + y^200 = x y", 3), ("x^200 + y^200 - x - y = 1", 2)],
)
def test_sparse_curves_of_high_degree(text, faces):
    arrangement = cm.arrange(text, timeout=20)
    assert counts(arrangement)["faces"] == faces
    assert 1 < arrangement.window.ymax < 1.5


@pytest.mark.parametrize(
    ("poly", "count"),
    [
        (Y**20 - X**20 + 1, 1),
        (Y**20 - (X + 1) ** 2, 2),
        (X * (Y**20 + X + 1), 2),
        (Y**20 - X * Y, 2),
    ],
)
def test_eisensteins_criterion_claims_no_product(poly, count):
    assert len(irreducible_factors(poly)) == count
