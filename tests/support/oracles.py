"""Answers worked out with python-flint alone, by other routes than curvemap's."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

RING = fmpq_mpoly_ctx.get(("x", "y"), "lex")
X, Y = RING.gens()


def rational(value):
    return fmpq(*Fraction(value).as_integer_ratio())


def restricted(poly, variable, value):
    """The polynomial in the other variable that is left on a vertical or horizontal line."""
    other = 1 - "xy".index(variable)
    terms = {int(k[other]): c for k, c in poly.subs({variable: rational(value)}).terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms, default=0) + 1)])


def count_roots(poly, low, high):
    """The distinct roots in a closed interval, by Sturm's theorem."""
    poly, low, high = fmpq_poly(poly), rational(low), rational(high)
    assert poly != 0
    chain = [poly // poly.gcd(poly.derivative())]
    chain.append(chain[0].derivative())
    while chain[-1] != 0:
        # A positive factor changes no sign, and keeps the coefficients short.
        remainder = chain[-2] % chain[-1]
        chain.append(-remainder / (abs(remainder.leading_coefficient()) or 1))

    def changes(x):
        signs = [value > 0 for value in (p(x) for p in chain) if value != 0]
        return sum(a != b for a, b in pairwise(signs))

    return changes(low) - changes(high) + (poly(low) == 0)


def crossings(poly, box):
    """How often a curve meets the left, bottom, right and top of a box."""
    xmin, ymin, xmax, ymax = box
    return [
        count_roots(restricted(poly, variable, side), *limits)
        for side, (variable, limits) in zip(box, [("x", (ymin, ymax)), ("y", (xmin, xmax))] * 2)
    ]


def without_vertical_lines(poly):
    """Square-free, too."""
    found = RING.constant(1)
    for factor, _ in poly.factor()[1]:
        found *= factor if factor.degrees()[1] else 1
    return found


def zeros_on_verticals(poly, window, count=5):
    """Points of an implicit curve above evenly spaced x."""
    for x in np.linspace(window[0], window[2], count + 2)[1:-1].tolist():
        fibre = restricted(poly, "x", x)
        for root, _ in fibre.numer().complex_roots() if fibre.degree() > 0 else ():
            if root.imag.is_zero():
                yield x, float(root.real)
