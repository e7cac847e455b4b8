"""Sums, products and powers of real algebraic numbers, each as the root of a polynomial again."""

import math
from collections.abc import Callable

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from .balls import ball_bounds, doubling, magnitude, precision
from .bivariate import Bivariate
from .quotients import Quotient, of_reciprocal
from .reals import Algebraic, simple_roots
from .resultants import Elimination

_VARIABLE = fmpz_poly([0, 1])


def sum_of(a: Algebraic, b: Algebraic) -> Algebraic:
    if a.rational is not None and b.rational is None:
        a, b = b, a
    if b.rational is not None:
        return _linear(a, fmpq(1), b.rational)
    # The polynomial of b at x - y: its Taylor series about x.
    rows, derivative = [], b.poly
    for power in range(b.poly.degree() + 1):
        rows.append(derivative * (-1) ** power // math.factorial(power))
        derivative = derivative.derivative()
    return _root_at(_eliminated(a, rows), lambda x, y: x + y, a, b)


def product_of(a: Algebraic, b: Algebraic) -> Algebraic:
    if a.rational is not None and b.rational is None:
        a, b = b, a
    if b.rational is not None:
        return _linear(a, b.rational, fmpq(0))
    # The polynomial of b at x / y, without denominators.
    rows = [c * _VARIABLE**power for power, c in enumerate(b.poly.coeffs())]
    return _root_at(_eliminated(a, rows[::-1]), lambda x, y: x * y, a, b)


def reciprocal_of(a: Algebraic) -> Algebraic:
    """For a number other than 0."""
    if a.rational is not None:
        return Algebraic.of(1 / a.rational)
    return _root_at(of_reciprocal(a.poly, a.poly.degree()), lambda x: 1 / x, a)


def power_of(a: Algebraic, exponent: int) -> Algebraic:
    """For an exponent of 0 or more. The degree does not grow."""
    if a.rational is not None:
        return Algebraic.of(a.rational**exponent)
    rest, modulus = fmpq_poly([1]), fmpq_poly(a.poly)
    for bit in f"{exponent:b}":
        rest = (rest * rest).left_shift(int(bit)) % modulus
    if rest.degree() < 1:
        return Algebraic.of(rest[0])
    return _root_at(_eliminated(a, Quotient.of(rest).levels().rows), lambda x: x**exponent, a)


def positive_root_of(a: Algebraic, index: int) -> Algebraic:
    """For a positive number."""
    return _root_at(a.poly.inflate(index), lambda x: x.root(index), a)


def _linear(a: Algebraic, slope: fmpq, offset: fmpq) -> Algebraic:
    if a.rational is not None or slope == 0:
        return Algebraic.of(a.interval[0] * slope + offset)
    low, high = sorted(end * slope + offset for end in a.interval)
    return Algebraic(fmpq_poly(a.poly)(fmpq_poly([-offset, 1]) / slope).numer(), (low, high))


def _eliminated(a: Algebraic, rows: list[fmpz_poly]) -> fmpz_poly:
    """It is zero at each x where the polynomial with these rows is zero for y = a."""
    constants = Bivariate(fmpz_poly([c]) for c in a.poly.coeffs())
    return Elimination(constants, Bivariate(rows)).resultant


def _root_at(poly: fmpz_poly, formula: Callable[..., arb], *arguments: Algebraic) -> Algebraic:
    return root_among([factor for factor, _ in poly.factor()[1]], formula, *arguments)


def root_among(
    factors: list[fmpz_poly], formula: Callable[..., arb], *arguments: Algebraic
) -> Algebraic:
    """The formula's value, which is a root of one of these irreducible polynomials.

    A factor that has no zero in the value's ball is not that. One whose derivative has none
    there has no other root there.
    """
    size = max((magnitude(abs(end) + 1) for a in arguments for end in a.interval), default=0)
    for bits in doubling(64):
        with precision(2 * bits + size):
            ball = formula(*(number.ball(bits) for number in arguments))
            if not ball.is_finite():
                continue
            factors = [factor for factor in factors if factor(ball).contains(0)]
            if len(factors) > 1 or factors[0].derivative()(ball).contains(0):
                continue
        (factor,) = factors
        if factor.degree() == 1:
            return simple_roots(factor)[0]
        return Algebraic(factor, ball_bounds(ball))
    raise AssertionError
