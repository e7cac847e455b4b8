"""The routes that only large polynomials take, against the plain ones."""

import math
import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpz_poly

from curvemap import Implicit
from curvemap.algebra import isolation
from curvemap.algebra.bivariate import Bivariate
from curvemap.algebra.factoring import irreducible_factors
from curvemap.algebra.reals import simple_roots
from curvemap.algebra.resultants import Elimination


def bivariate(rng, degree, bits, step=1):
    powers = [(i, j) for j in range(0, degree + 1, step) for i in range(degree + 1 - j)]
    return Bivariate.from_terms(
        {power: fmpq(rng.randrange(-(2**bits), 2**bits) | 1) for power in powers}
    )


@pytest.mark.parametrize(
    ("degrees", "bits", "step"),
    [((7, 6), 8, 1), ((9, 6), 80, 1), ((7, 7), 30, 1), ((8, 6), 20, 2), ((9, 9), 5, 3)],
)
def test_modular_subresultants_equal_the_exact_ones(degrees, bits, step):
    rng = random.Random(bits)
    elimination = Elimination(*(bivariate(rng, degree, bits, step) for degree in degrees))
    for index in range(degrees[1] + 1):
        assert elimination._modular(index) == elimination._symbolic.get(index, fmpz_poly())


def hard_polynomial(rng):
    """Rational roots on the points of bisection, a tight cluster, and a random factor."""
    roots = {Fraction(rng.randint(-8, 8), 2 ** rng.randint(0, 4)) for _ in range(8)}
    roots |= {Fraction(1, 3) + Fraction(k, 10 ** rng.randint(5, 40)) for k in range(3)}
    noise = fmpz_poly([rng.randrange(-(2**200), 2**200) for _ in range(rng.randint(35, 70))])
    return math.prod(
        (fmpz_poly([-root.numerator, root.denominator]) for root in roots), start=noise
    )


@pytest.mark.parametrize("seed", range(10))
def test_isolation_in_doubles_finds_the_roots_that_the_exact_method_does(seed, monkeypatch):
    poly = hard_polynomial(random.Random(seed))
    monkeypatch.setattr(isolation, "roots_of_integers", lambda _: None)
    filtered = [root.rounded(200) for root in simple_roots(poly)]
    monkeypatch.setattr(isolation, "_FILTERED", ())
    assert filtered == [root.rounded(200) for root in simple_roots(poly)]
    assert len(filtered) == sum(root.imag.is_zero() for root, _ in poly.complex_roots())


@pytest.mark.parametrize(
    ("equation", "degrees"),
    [
        ("x^90 + y^90 - 1", [90]),
        ("(x^90 + y^90 - 1)(x - y)", [1, 90]),
        ("(x^30 - y^30 - 1)^2 (x^2 - 2) y", [1, 2, 30]),
        ("(x^20 - 2)(y^2 + x)", [2, 20]),
        ("x^18 - y^18", [1, 1, 2, 2, 6, 6]),
    ],
)
def test_factors_where_small_integers_mislead(equation, degrees):
    factors = irreducible_factors(Implicit(equation).polynomial)
    assert [factor.degree for factor in factors] == degrees
