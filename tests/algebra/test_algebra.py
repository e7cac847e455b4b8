"""The algebra against determinants, Sturm's theorem and exact rationals."""

import math
import random
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest
from flint import fmpq, fmpz_mat, fmpz_poly

from curvemap.algebra.bivariate import Bivariate
from curvemap.algebra.factoring import irreducible_factors
from curvemap.algebra.intervals import Interval
from curvemap.algebra.isolation import proves_no_root
from curvemap.algebra.reals import Algebraic, between, compare, real_roots
from curvemap.algebra.resultants import Elimination, principal_coefficients
from tests.support.oracles import X, Y, count_roots

T = fmpz_poly([0, 1])


def determinant(high, low, index):
    """The principal subresultant coefficient by its definition, from Sylvester's matrix."""
    p, q = len(high) - 1, len(low) - 1
    size = p + q - 2 * index
    rows = [
        ([0] * shift + poly[::-1] + [0] * size)[:size]
        for poly, count in ((high, q - index), (low, p - index))
        for shift in range(count)
    ]
    return fmpz_mat(rows).det()


def sparse(rng, degree):
    return fmpz_poly([rng.choice([0, 0, 0, 1, -1, 2]) for _ in range(degree)] + [rng.randint(1, 3)])


@pytest.mark.parametrize("seed", range(10))
def test_principal_coefficients_are_determinants(seed):
    rng = random.Random(seed)
    for _ in range(30):
        shared, degree = sparse(rng, rng.randint(0, 2)), rng.randint(1, 6)
        high, low = ((sparse(rng, d) * shared).coeffs() for d in (degree + seed % 4, degree))
        found = principal_coefficients(high, low)
        for index in range(len(low) - 1):
            assert found.get(index, 0) == determinant(high, low, index)


@pytest.mark.parametrize(("p", "q"), [(2, 1), (4, 3), (5, 5), (7, 6), (8, 6), (7, 7)])
def test_elimination_is_determinants_at_every_x(p, q):
    rng = random.Random(p * q)
    # The leading coefficient vanishes at integers where interpolation would like to sample.
    high = Bivariate([*(sparse(rng, 3) for _ in range(p)), T**3 - T])
    low = Bivariate(sparse(rng, 2) for _ in range(q + 1))
    elimination = Elimination(high, low)
    for index, x in product(range(q), (-1000, 77, 10**6)):
        expected = determinant(high.at_integer(x), low.at_integer(x), index)
        assert elimination.principal_coefficient(index)(x) == expected


def test_factoring_takes_32_bit_coefficients():
    factors = irreducible_factors((X + Y + 2**31) ** 2 * (X + Y + 2**33) * 6)
    assert [f.to_flint() for f in factors] == [X + Y + 2**31, X + Y + 2**33]


HARD = {
    "wilkinson": math.prod(T - k for k in range(1, 31)),
    "chebyshev": fmpz_poly.chebyshev_t(41),
    "mignotte": T**30 - 2 * (1000 * T - 1) ** 2,
    "cluster": (T**2 - 2) * (10**80 * T**2 - 2 * 10**80 - 1) * (T**25 - 3),
    "dyadic": math.prod(8 * T - k for k in range(-13, 14)),
    "far and near": (T - 10**60) * (10**60 * T + 1) * (T**27 - T - 1),
    "none": T**26 + 1,
} | {f"random {k}": sparse(random.Random(k), 3 + 2 * k) for k in range(16)}


@pytest.mark.parametrize("name", HARD)
def test_isolation_agrees_with_sturm(name):
    poly = HARD[name]
    roots = [root.value for root in real_roots(poly)]
    assert len(roots) == count_roots(poly, -(10**70), 10**70)
    intervals = [[Fraction(str(end)) for end in root.bounds(300)] for root in roots]
    assert all(a[1] < b[0] for a, b in pairwise(intervals))
    for low, high in intervals:
        assert high - low <= Fraction(1, 2**300) and count_roots(poly, low, high) == 1
    assert len(real_roots(poly, (fmpq(-1, 2), fmpq(1)))) == count_roots(poly, -0.5, 1)


def test_roots_have_multiplicities():
    roots = real_roots((T**2 - 2) ** 3 * T**2 * (T - 1) * (T**2 + 1) ** 4)
    assert [(float(r), k) for r, k in roots] == [(-(2**0.5), 3), (0, 2), (1, 1), (2**0.5, 3)]


def test_no_root_is_proved_only_where_there_is_none():
    assert proves_no_root(T**2 - 2, fmpq(-1), fmpq(1))
    for poly in (T**2 - 2, T - 2, (2 * T - 1) ** 2, (T**2 - 2) ** 2):
        assert not proves_no_root(poly, fmpq(-2), fmpq(2))


def test_comparison_is_exact():
    root = real_roots(T**2 - 2)[1].value
    same = real_roots((T**2 - 2) * (T**29 + 3), factor=False)[-1].value
    above = real_roots(10**200 * T**2 - 2 * 10**200 - 1)[1].value
    assert (compare(root, same), compare(same, above), compare(above, root)) == (0, -1, 1)
    assert 2 < between(root, above) ** 2 < 2 + fmpq(1, 10**200)


def test_doubles_are_the_nearest():
    for k in range(2, 60):
        assert float(real_roots(T**2 - k)[1].value) == math.sqrt(k)
    assert float(Algebraic.of(fmpq(2**53 + 1, 2**53))) == 1
    assert float(Algebraic.of(fmpq(10**400))) == math.inf


def test_an_interval_holds_all_that_rounds_to_its_midpoint():
    doubles = np.array([0, 5e-324, 0.1, -1, 1e300])
    found = Interval.rounded(doubles)
    for mid, radius in zip(found.mid.tolist(), found.rad.tolist()):
        assert Fraction(radius) >= Fraction(math.ulp(mid)) / 2
