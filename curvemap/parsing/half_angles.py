"""Finds the rational curve that two functions of sines and cosines trace.

Its parameter is u = tan(angle / 2) / sqrt(twist), where angle = frequency t - phase pi. The phase
and the twist are chosen to make all coefficients rational: sin(3t + pi/4) and sin(2t) need a phase,
and sin(t + pi/3) and sin(t) need a twist of 3.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_poly, fmpz

from ..algebra.bivariate import PLANE
from ..jobs import checkpoint
from .expansion import NotPolynomial
from .radians import Radians
from .waves import ROOT, Wave, Z, cyclotomic, gauss_sum, in_common

Ratio = tuple[fmpq_poly, fmpq_poly]  # a numerator and a denominator


class HalfAngle(NamedTuple):
    """The change of parameter from t to u. One turn of the angle is the curve's least period."""

    frequency: Radians
    phase: Fraction
    twist: int


def rationalized(x: Wave, y: Wave) -> tuple[Ratio, Ratio, HalfAngle]:
    """The two coordinates as functions of u."""
    waves = _with_least_period(list(in_common(x, y)))
    _, _, frequency, order = waves[0]
    # Where u is 0, the point must be rational.
    shifts = [k for k in range(order) if all(_may_be_rational_at(wave, k) for wave in waves)]
    for twist, imaginary in _twists(order):
        for shift in shifts:
            checkpoint()
            over, under = ROOT**shift * (1 + imaginary * Z), 1 - imaginary * Z
            across, up = (_ratio(*_substituted(wave, over, under)) for wave in waves)
            if across and up:
                return across, up, HalfAngle(frequency, Fraction(2 * shift, order), twist)
    raise NotPolynomial(
        "with these phases or square roots the curve has no parametrization with rational "
        "coefficients: write sin(t + a) as c sin(t) + s cos(t), with decimals for c and s"
    )


def _with_least_period(waves: list[Wave]) -> list[Wave]:
    for step in range(max(wave.degree for wave in waves), 1, -1):
        checkpoint()
        shorter = [own for wave in waves if (own := _deflated(wave, step))]
        if len(shorter) == len(waves):
            return shorter
    return waves


def _deflated(wave: Wave, step: int) -> Wave | None:
    """As a function of z**step, if it is one. Any class of its terms then has the same ratio."""
    residue = wave.bottom.degrees()[0] % step
    top, bottom = (
        PLANE.from_dict({(i // step, j): c for (i, j), c in poly.terms() if i % step == residue})
        for poly in wave[:2]
    )
    steps = [step, 1]
    gap = wave.top * bottom.inflate(steps) - wave.bottom * top.inflate(steps)
    if gap % cyclotomic(wave.order):
        return None
    return Wave(top, bottom, Radians().plus(wave.frequency, step), wave.order)


def _may_be_rational_at(wave: Wave, shift: int) -> bool:
    """At z = ROOT**shift."""
    top, bottom = (
        sum((c * ROOT ** ((i * shift + j) % wave.order) for (i, j), c in poly.terms()), 0 * ROOT)
        % cyclotomic(wave.order)
        for poly in wave[:2]
    )
    return bottom.is_zero() or _ratio(top, bottom) is not None


def _twists(order: int) -> Iterator[tuple[int, fmpq_mpoly]]:
    """Each square-free number whose root is in the field, with i times that root."""
    primes = [int(p) for p, _ in fmpz(order // 4).factor()]
    for count in range(len(primes) + 1):
        for chosen in combinations(primes, count):
            root = math.prod((gauss_sum(p, order) for p in chosen), start=ROOT ** (order // 4))
            yield math.prod(chosen), root % cyclotomic(order)


def _substituted(wave: Wave, over: fmpq_mpoly, under: fmpq_mpoly) -> list[fmpq_mpoly]:
    """Its numerator and denominator at z = over / under, both times one power of `under`."""
    modulus = cyclotomic(wave.order)
    rows = [[0 * ROOT] * (wave.degree + 1) for _ in range(2)]
    for own, poly in zip(rows, wave[:2]):
        for (i, j), c in poly.terms():
            own[i] = own[i] + c * ROOT**j
    totals, power = [0 * ROOT] * 2, ROOT**0
    for k in range(wave.degree, -1, -1):
        checkpoint()
        totals = [(total * over + own[k] * power) % modulus for total, own in zip(totals, rows)]
        power = power * under % modulus
    return totals


def _ratio(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Ratio | None:
    """Their quotient, if its coefficients are rational. Each power of the root then has it too."""
    power = int(bottom.degrees()[1])
    above, below = (
        PLANE.from_dict({(i, 0): c for (i, j), c in poly.terms() if j == power})
        for poly in (top, bottom)
    )
    return (univariate(above), univariate(below)) if top * below == bottom * above else None


def univariate(poly: fmpq_mpoly) -> fmpq_poly:
    """For a polynomial in its first variable alone."""
    terms = {int(powers[0]): c for powers, c in poly.terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms, default=0) + 1)])
