"""The real roots of a polynomial by the kernel's double-double balls, which prove or abstain.

An answer lists every real root in rising order. Each is simple, and in an interval that is apart
from the others, and is commonly some 90 bits narrow. None is an abstention.
"""

import math

from flint import arb, arb_poly, fmpq, fmpz_poly

from .._kernel import real_roots
from .balls import Enclosure, ball_bounds, ball_sign

_Term = tuple[int, int, int | None]  # m * 2**e, give or take 2**r

# Bits of a root, past which its ball has none.
_MOST_BITS = 110


def roots_of_integers(poly: fmpz_poly) -> list[Enclosure] | None:
    """No root is at an end of its interval."""
    return _enclosures([(int(coefficient), 0, None) for coefficient in poly.coeffs()])


def roots_of_balls(poly: arb_poly) -> list[Enclosure] | None:
    """The answer holds for every polynomial whose coefficients are in the balls."""
    balls = poly.coeffs()
    if 0 < len(balls) <= 2 and ball_sign(balls[-1]) and balls[0].is_finite():
        return [ball_bounds(-balls[0] / balls[1])] if len(balls) == 2 else []
    return _enclosures(list(map(_term, balls))) if all(map(arb.is_finite, balls)) else None


def _term(ball: arb) -> _Term:
    mantissa, exponent = ball.mid().man_exp()
    radius, scale = ball.rad().man_exp()
    return int(mantissa), int(exponent), int(scale) + radius.bit_length() if radius else None


def _enclosures(terms: list[_Term]) -> list[Enclosure] | None:
    roots = real_roots(terms)
    if roots is None:
        return None
    intervals: list[Enclosure] = []
    for mid, rest, radius, scale in roots:
        # In units of 2**exponent, the radius is under 1, and each truncation loses under 1.
        exponent = max(math.frexp(radius)[1], math.frexp(mid)[1] - _MOST_BITS)
        centre = int(math.ldexp(mid, -exponent)) + int(math.ldexp(rest, -exponent))
        up, down = max(exponent + scale, 0), 1 << max(-exponent - scale, 0)
        low, high = fmpq(centre - 3 << up, down), fmpq(centre + 3 << up, down)
        if intervals and intervals[-1][1] >= low:
            return None
        intervals.append((low, high))
    return intervals
