"""Where the branches of a curve go as x nears a number."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from flint import fmpq, fmpz_poly

from .bivariate import Bivariate
from .reals import (
    MINUS_INFINITY,
    ORDER_KEY,
    PLUS_INFINITY,
    Algebraic,
    Real,
    between,
    compare,
    position,
    roots_between,
    simple_roots,
)


def beside(x: Real, bound: Real, polys: Iterable[fmpz_poly]) -> fmpq:
    """A rational on the way from x to the bound, before any root of these non-zero polynomials."""
    is_right = compare(x, bound) < 0
    for poly in polys:
        if is_right:
            bound = [*roots_between(poly, x, bound, factor=False), bound][0]
        else:
            bound = [bound, *roots_between(poly, bound, x, factor=False)][-1]
    return between(*sorted((x, bound), key=ORDER_KEY))


def walls_between(roots: Sequence[Real]) -> list[fmpq]:
    """A rational below, between and above some rising numbers."""
    return [between(low, high) for low, high in pairwise([MINUS_INFINITY, *roots, PLUS_INFINITY])]


def branch_limits(poly: Bivariate, x: Real, roots: Sequence[Real], bound: Real) -> list[int]:
    """For each branch between x and the bound, from the bottom, the index of its limit at x.

    `roots` are the real ones at x, and -1 and their number stand for the infinities. No root of
    the discriminant may lie between x and the bound.
    """
    walls = walls_between(roots)
    near = beside(x, bound, map(poly.at_y, walls))
    fences = list(map(Algebraic.of, walls))
    return [position(height, fences)[0] - 1 for height in simple_roots(poly.at_x(near))]
