"""Subresultants, lifting from primes, sets of points and local rings."""

import math
from itertools import islice

import pytest
from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

import curvemap as cm
from curvemap.algebra.bivariate import Bivariate
from curvemap.algebra.ideals import solve_pair
from curvemap.algebra.lifting import Lifting, primes, quotient_modulo, reduction
from curvemap.algebra.point_sets import ABSCISSA, ORDINATE, PointSet
from curvemap.algebra.resultants import Elimination
from curvemap.algebra.subresultants import subresultants

MANY_PRIMES = math.prod(islice(primes(), 5))


def poly(text):
    return Bivariate.from_flint(cm.Implicit(text).polynomial)


def by_determinants(high, low, index):
    p, q = len(high) - 1, len(low) - 1
    shifted = [
        fmpz_poly(row).left_shift(k)
        for row, count in ((high, q - index), (low, p - index))
        for k in reversed(range(count))
    ]
    leading = range(p + q - index - 1, index, -1)
    return [
        fmpz_mat([[row[k] for k in (*leading, power)] for row in shifted]).det()
        for power in range(index + 1)
    ]


@pytest.mark.parametrize(
    "pair", [("y^5 + x y^4 + x y - 3", "2y^4 + x y^3 - x"), ("y^6 + x y + 1", "x y^4 + y^2 + x^2")]
)
def test_subresultants_are_their_determinants_where_degrees_drop_too(pair):
    high, low = map(poly, pair)
    for index, found in subresultants(Elimination(high, low), range(4)).items():
        for x in (-1, 0, 1, 100):
            expected = by_determinants(high.at_integer(x), low.at_integer(x), index)
            assert fmpz_poly(found.at_integer(x)) == fmpz_poly(expected)


def test_fractions_are_lifted_past_primes_that_divide_them():
    exact = fmpq_poly([fmpq(-(3**100), 7), fmpq(1, MANY_PRIMES)])
    lifting = Lifting(lambda prime: (image := reduction(exact, prime)) and [image])
    assert lifting.within(500) == [exact]


def test_a_quotient_that_looks_small_modulo_the_first_primes_is_checked():
    top = fmpz_poly([1, MANY_PRIMES])
    assert quotient_modulo(top, fmpz_poly([1]), fmpz_poly([-2, 0, 1])) == top


def test_a_value_that_many_primes_divide_is_not_zero():
    assert not PointSet.of(fmpq(MANY_PRIMES), fmpq(0)).lies_on(poly("x"))
    assert not PointSet.of(fmpq(0), fmpq(0)).lies_on(poly(f"x + {MANY_PRIMES}"))
    ((points, _),) = solve_pair(poly(f"x^2 - 2 * {MANY_PRIMES}^2"), poly("y"), ABSCISSA)
    assert not points.lies_on(poly("x"))
    assert points.lies_on(poly(f"x^2 + y - 2 * {MANY_PRIMES}^2"))


def test_a_projection_lifted_from_primes_is_the_one_from_subresultants():
    pair = poly("123456789x^3 - 987654321x y^2 + 55555y - 7"), poly("3y^3 + 1e12 x^2 y - 11x + 1")
    ((direct, _),), ((other, _),) = (solve_pair(*pair, form) for form in (ORDINATE, ABSCISSA))
    assert (direct.form, other.form) == (ORDINATE, ABSCISSA)
    assert other.projected(ORDINATE) == direct.projected(ORDINATE)
