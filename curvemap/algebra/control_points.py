"""From polynomials in a parameter to the control points of a Bézier curve, in integers."""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from flint import fmpq_poly, fmpz_poly

from .balls import to_fmpq

_MOST_TABULATED = 12


def control_points(
    polys: Sequence[Sequence[int]], low: Fraction, high: Fraction
) -> list[list[int]]:
    """The Bernstein coefficients of some polynomials between two parameters, at one degree.

    All are scaled by one factor, which makes them whole and the last polynomial's first one
    not negative.
    """
    degree = max(map(len, polys)) - 1
    if low != 0 or high != 1:
        line = fmpq_poly([to_fmpq(low), to_fmpq(high - low)])
        moved = (fmpq_poly(list(poly))(line) * line.denom() ** degree for poly in polys)
        polys = [list(map(int, poly.numer().coeffs())) for poly in moved]
    way = -1 if polys[-1] and polys[-1][0] < 0 else 1
    if degree > _MOST_TABULATED:
        return [[way * c for c in _by_shift(poly, degree)] for poly in polys]
    return [
        [way * sum(map(operator.mul, shares, poly)) for shares in _conversion(degree)]
        for poly in polys
    ]


@cache
def _conversion(degree: int) -> list[list[int]]:
    """By control point, what each power adds to it."""
    scale = math.lcm(*(math.comb(degree, k) for k in range(degree + 1)))
    return [
        [math.comb(k, power) * scale // math.comb(degree, power) for power in range(k + 1)]
        for k in range(degree + 1)
    ]


def _by_shift(poly: Sequence[int], degree: int) -> list[int]:
    """The same as by the table. Reversed and shifted by 1, it has them times the binomials."""
    shifted = fmpz_poly([*poly, *[0] * (degree + 1 - len(poly))][::-1])(fmpz_poly([1, 1]))
    binomials = [math.comb(degree, k) for k in range(degree + 1)]
    scale = math.lcm(*binomials)
    return [int(shifted[degree - k] * (scale // binomial)) for k, binomial in enumerate(binomials)]
