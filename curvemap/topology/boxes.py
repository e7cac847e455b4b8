"""Rational boxes round critical points and asymptotes (Cheng et al., section 3).

The curve is given as its distinct irreducible factors, without vertical lines. Sides lie on
dyadic grids, so a box depends on the curve alone.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from ..algebra.balls import (
    Bounds,
    ball_over,
    ball_sign,
    doubling,
    magnitude,
    power_of_two,
    precision,
    to_fraction,
)
from ..algebra.bivariate import Bivariate
from ..algebra.fibres import Fibre
from ..algebra.isolation import root_bound_exponent
from ..algebra.reals import ORDER_KEY, Algebraic, Real, compare, position
from ..algebra.systems import System
from .pieces import Piece, Point


class Box(NamedTuple):
    """A closed rectangle with rational sides."""

    xmin: Fraction
    ymin: Fraction
    xmax: Fraction
    ymax: Fraction


def box_of(across: Bounds, up: Bounds) -> Box:
    return Box(*map(to_fraction, (across[0], up[0], across[1], up[1])))


def around(value: Real, bits: int) -> Bounds:
    """An interval 2**(1 - bits) wide, with the value in its middle half."""
    middle, step = value.rounded(bits), power_of_two(-bits)
    return middle - step, middle + step


def clearance(value: Real, neighbours: Sequence[Real]) -> int:
    """Bits from which on the interval `around` the value keeps to its own side of the midpoints."""
    bits = 4
    for other in neighbours:
        while not other.infinite:
            if abs(value.rounded(bits) - other.rounded(bits)) > power_of_two(2 - bits):
                break
            bits += max(2, bits // 2)
    return bits


def critical_box(
    factors: Sequence[Bivariate], point: Point, multiplicity: int, x_bits: int, y_bits: int
) -> Box:
    """A box in which the derivative in y of this order has no zero, and whose top and bottom the
    curve does not meet.

    If no other critical point shares its x-range, each half-branch leaves through a side, once.
    """
    while True:
        up = around(point.y, y_bits)
        enough = multiplicity * y_bits + x_bits
        for extra in (8, 32 + y_bits, 128 + 4 * y_bits):
            bits = max(x_bits, multiplicity * y_bits + extra)
            across = around(point.x, bits)
            with precision(2 * (enough + extra) + 64):
                if _isolates(factors, across, up, multiplicity):
                    return box_of(across, up)
        y_bits += max(6, y_bits // 2)


def _isolates(factors: Sequence[Bivariate], across: Bounds, up: Bounds, multiplicity: int) -> bool:
    x, half = ball_over(*across), arb((up[1] - up[0]) / 2)
    shift = arb_poly([(up[0] + up[1]) / 2, 1])
    local = math.prod((factor.at_ball(x)(shift) for factor in factors), start=arb_poly([1]))
    if not (ball_sign(local(half)) and ball_sign(local(-half))):
        return False
    for _ in range(multiplicity):
        local = local.derivative()
    return bool(ball_sign(local(half.union(-half))))


def asymptote_box(pieces: Sequence[Piece], x: Real, bits: int, down: int, up: int) -> Box:
    """A box out of whose bottom and top only the escaping branches leave, each once."""
    across = around(x, bits)
    on_sides = (piece.equation.at_x(side) for piece in pieces for side in across)
    exponent = max(root_bound_exponent(poly) for poly in on_sides)
    for extra in doubling(1):
        height = power_of_two(max(exponent, 0) + extra - 1)
        if [_crossings(pieces, across, y) for y in (-height, height)] == [down, up]:
            return box_of(across, (-height, height))
    raise AssertionError


def _crossings(pieces: Sequence[Piece], across: Bounds, y: fmpq) -> int:
    level = Bivariate.from_terms({(0, 1): fmpq(1), (0, 0): -y})
    low, high = map(Algebraic.of, across)
    xs = [hit.point.x for piece in pieces for hit in piece.hits(level) or []]
    xs = sorted((x for x in xs if compare(low, x) <= 0 <= compare(high, x)), key=ORDER_KEY)
    return len(xs) - sum(compare(a, b) == 0 for a, b in pairwise(xs))


def multiplicity_in(equation: Bivariate, point: Point) -> int:
    """Of the point's y as a root above its x; 0 if it is none."""
    fibre = Fibre(System(equation, equation.dy), point.x)
    index, found = position(point.y, fibre.roots)
    return fibre.multiplicities[index] if found else 0


def bits_for(width: fmpq) -> int:
    """Bits from which on an interval `around` a value is no wider than this."""
    return 2 - magnitude(width)
