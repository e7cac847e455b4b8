"""Rational functions of sines and cosines, in exact arithmetic that keeps to the limits.

With z = exp(i f t) for one frequency f, each is a quotient of polynomials in z. A phase that is a
rational multiple of pi is a power of a root of unity, and so the coefficients are polynomials in
that root, reduced by its minimal polynomial. In FLINT's plane, x is z and y is the root.
"""

import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from flint import fmpq_mpoly, fmpz, fmpz_poly

from ..algebra.balls import to_fmpq, to_fraction
from ..algebra.bivariate import PLANE
from ..jobs import checkpoint
from .expansion import MAX_DEGREE, MAX_EXPANDED_BITS, NotPolynomial
from .numbers import MAX_DIGITS
from .radians import MAX_DENOMINATOR, Radians

Z, ROOT = PLANE.gens()
_ONE = PLANE.constant(1)
_TERM_OVERHEAD_BITS = 64


class Wave(NamedTuple):
    """top / bottom. They have no common factor over the rationals, and `bottom` is not zero."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly
    frequency: Radians  # positive, and rational or a multiple of pi; 0 for a constant
    order: int  # of the root of unity: a multiple of 4, so that i is a power of it

    @staticmethod
    def constant(value: Fraction) -> "Wave":
        return Wave(PLANE.constant(to_fmpq(value)), _ONE, Radians(), 4)

    @property
    def degree(self) -> int:
        return int(max(self.top.degrees()[0], self.bottom.degrees()[0]))

    @property
    def rational(self) -> Fraction | None:
        if self.top.is_constant() and self.bottom.is_constant():
            return to_fraction(self.top(0, 0) / self.bottom(0, 0))
        return None


@cache
def cyclotomic(order: int) -> fmpq_mpoly:
    """The minimal polynomial of the root of unity."""
    return PLANE.from_dict({(0, k): c for k, c in enumerate(fmpz_poly.cyclotomic(order).coeffs())})


def gauss_sum(prime: int, order: int) -> fmpq_mpoly:
    """The positive square root of a prime. The order is a multiple of 4 times the prime."""
    if prime == 2:
        return ROOT ** (order // 8) + ROOT ** (7 * order // 8)
    # The sum is the root for a prime that is 1 modulo 4, and else i times the root.
    turn = 0 if prime % 4 == 1 else 3 * order // 4
    powers = ((k * k * order // prime + turn) % order for k in range(prime))
    return sum((ROOT**power for power in powers), 0 * _ONE)


def in_common(a: Wave, b: Wave) -> tuple[Wave, Wave]:
    """The same two, with one frequency and one root of unity."""
    parts = zip(a.frequency, b.frequency)
    frequency = Radians(*(to_fraction(to_fmpq(p).gcd(to_fmpq(q))) for p, q in parts))
    if all(frequency):
        raise NotPolynomial("sines of t and of pi t have no common period")
    order = _checked_order(math.lcm(a.order, b.order))

    def lifted(wave: Wave) -> Wave:
        step = int(max(wave.frequency) / max(frequency)) if wave.degree else 1
        _check_degree(step * wave.degree)
        steps = [step, order // wave.order]
        top, bottom = (poly.inflate(steps) % cyclotomic(order) for poly in wave[:2])
        return Wave(top, bottom, frequency, order)

    return lifted(a), lifted(b)


class Waves:
    """The arithmetic of one curve."""

    def __init__(self) -> None:
        self._spent = 0

    def cosine(self, frequency: Radians, half_turns: Fraction) -> Wave:
        """cos(frequency t + half_turns pi)"""
        if frequency.sign < 0:
            frequency, half_turns = Radians().plus(frequency, -1), -half_turns
        turns = half_turns / 2 % 1
        order = _checked_order(math.lcm(4, turns.denominator))
        z, power = Z if any(frequency) else _ONE, int(turns * order)
        return self._made(z * z * ROOT**power + ROOT ** (order - power), 2 * z, frequency, order)

    def square_root(self, value: Fraction) -> Wave:
        """Of a number that is not negative."""
        rest, root = fmpz(value.numerator * value.denominator), Fraction(1, value.denominator)
        primes = [p for p in range(2, MAX_DENOMINATOR) if rest and fmpz(p).is_prime()]
        unpaired = [p for p in primes if _has_odd_power(rest, p)]
        rest //= math.prod(unpaired)
        order = _checked_order(4 * math.prod(unpaired) if rest.is_square() else math.inf)
        top = math.prod((gauss_sum(p, order) for p in unpaired), start=_ONE * rest.isqrt())
        return self._made(top * to_fmpq(root), _ONE, Radians(), order)

    def sum(self, a: Wave, b: Wave) -> Wave:
        a, b = in_common(a, b)
        return self._made(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom, *a[2:])

    def product(self, a: Wave, b: Wave) -> Wave:
        a, b = in_common(a, b)
        return self._made(a.top * b.top, a.bottom * b.bottom, *a[2:])

    def power(self, base: Wave, exponent: int) -> Wave:
        if exponent < 0:
            if base.top.is_zero():
                raise NotPolynomial("division by zero")
            base = base._replace(top=base.bottom, bottom=base.top)
        _check_degree(base.degree * abs(exponent))
        power = Wave.constant(Fraction(1))
        for place in reversed(range(abs(exponent).bit_length())):
            power = self.product(power, power)
            if abs(exponent) >> place & 1:
                power = self.product(power, base)
        return power

    def _made(self, top: fmpq_mpoly, bottom: fmpq_mpoly, frequency: Radians, order: int) -> Wave:
        """Its operands were within the limits, so it is at most twice as far out as those."""
        checkpoint()
        top, bottom = top % cyclotomic(order), bottom % cyclotomic(order)
        shared = top.gcd(bottom) * bottom.leading_coefficient()
        wave = Wave(top / shared, bottom / shared, frequency, order)
        _check_degree(wave.degree)
        sizes = [c.height_bits() for poly in wave[:2] for c in poly.coeffs()]
        if max(sizes) > MAX_DIGITS * math.log2(10) + 1:
            raise NotPolynomial(f"a coefficient would pass the limit of {MAX_DIGITS} digits")
        self._spent += sum(sizes) + len(sizes) * _TERM_OVERHEAD_BITS
        if self._spent > MAX_EXPANDED_BITS:
            raise NotPolynomial(
                f"expanding it would pass the limit of {MAX_EXPANDED_BITS // 2**23} MB"
            )
        return wave if wave.degree else wave._replace(frequency=Radians())


def _has_odd_power(number: fmpz, prime: int) -> bool:
    power = number.gcd(fmpz(prime) ** number.bit_length())
    return not power.is_square()


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        size = f"degree {degree}" if degree < 10**12 else "the degree"
        raise NotPolynomial(
            f"over the common period of the sines, {size} is above the limit of {MAX_DEGREE}"
        )


def _checked_order(order: float) -> int:
    if order > MAX_DENOMINATOR:
        raise NotPolynomial(
            "its phases and square roots would need a turn to be divided into more than the limit "
            f"of {MAX_DENOMINATOR} parts"
        )
    return int(order)
