"""Large resultants and principal subresultant coefficients, modulo many small primes at once.

Residues are whole numbers in doubles, small enough that every product and sum here is exact.
Axes are the power of y, the prime, and the node at which x is evaluated.
"""

import math
from functools import cache

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from ..arrays import Floats
from ..jobs import checkpoint
from .bivariate import Bivariate

# Residues lie within 2**23 + 1 of zero, so this many products of two add up exactly.
MAX_TERMS = 120
MAX_PRIMES = 4000
# Two steps of Horner's rule stay exact at nodes below 2**14.
MAX_DEGREE = 15_000
_PRIME_BITS = 24
# Small integers are where sparse polynomials are special, so the nodes start further out.
_FIRST_NODE = 1009
# Lanes in one pass: few enough to stay in the processor's cache.
_LANES = 3000

ResidueTask = tuple[Bivariate, Bivariate, int, int, list[int]]


def primes_for(high: Bivariate, low: Bivariate) -> tuple[list[int], int]:
    """Primes, with spares, and the bits of a bound on the resultant's coefficients (Hadamard's)."""
    bits = 2
    for poly, rows in ((high, low.degree_y), (low, high.degree_y)):
        norm = sum(sum(abs(int(c)) for c in row.coeffs()) ** 2 for row in poly.rows)
        bits += math.ceil(math.log2(norm) * rows / 2) + 1
    count = int(bits / (_PRIME_BITS - 0.01) * 1.02) + 3
    return _primes(1 << count.bit_length())[:count] if count <= MAX_PRIMES else [], bits


@cache
def _primes(count: int) -> list[int]:
    odd = (n for n in range((1 << _PRIME_BITS) - 1, 0, -2) if fmpz(n).is_prime())
    return [next(odd) for _ in range(count)]


def residues(task: ResidueTask) -> dict[int, Floats]:
    """By prime: the principal subresultant coefficient of this index, of at most this degree.

    A prime is left out if a remainder's degree is lower at some node than at the others.
    """
    high, low, index, degree, primes = task
    nodes = np.arange(degree + 1.0) + _FIRST_NODE
    polys = [_coefficients(poly, primes) for poly in (high, low)]
    size = max(1, _LANES // len(nodes))
    passes = []
    for start in range(0, len(primes), size):
        checkpoint()
        field = _Field(primes[start : start + size])
        a, b = field.evaluated([poly[start : start + size] for poly in polys], nodes)
        passes.append(_remainders(field, a, b, index))
    top, bottom, checks = np.concatenate(passes, axis=1)
    coefficients = _interpolated(primes, top, bottom)
    return {p: row for p, row, good in zip(primes, coefficients, checks.all(axis=1)) if good}


def chinese_remainder(images: dict[int, Floats], bits: int) -> fmpz_poly | None:
    """By the Chinese remainder theorem; None if too few primes are left."""
    modulus = math.prod(images)
    if modulus.bit_length() <= bits:
        return None
    weights = fmpz_mat([[(modulus // p) * pow(modulus // p, -1, p) for p in images]])
    sums = weights * fmpz_mat(np.array(list(images.values())).astype(np.int64).tolist())
    whole, half = fmpz(modulus), fmpz(modulus // 2)
    return fmpz_poly([(value + half) % whole - half for value in sums.entries()])


class _Field:
    def __init__(self, primes: list[int], trailing_axes: int = 1) -> None:
        self.primes = np.array(primes, float).reshape(-1, *[1] * trailing_axes)
        self._reciprocals = 1 / self.primes

    def reduced(self, values: Floats) -> Floats:
        """In place."""
        quotients = values * self._reciprocals
        np.rint(quotients, out=quotients)
        quotients *= self.primes
        values -= quotients
        return values

    def inverse(self, values: Floats) -> Floats:
        """Of rows of residues, one for each prime. A prime with a zero among them gets zeros.

        The inverses of two rows come from that of their product, so only one row is inverted.
        """
        half = len(values) // 2
        if half == 0:
            pairs = zip(values[0].astype(np.int64).tolist(), self.primes.astype(np.int64).tolist())
            return self.reduced(np.array([[pow(value, p - 2, p) for value, p in pairs]], float))
        first, second, odd = values[:half], values[half : 2 * half], values[2 * half :]
        both = self.inverse(np.concatenate([self.reduced(first * second), odd]))
        return self.reduced(
            np.concatenate([both[:half] * second, both[:half] * first, both[half:]])
        )

    def evaluated(self, polys: list[Floats], nodes: Floats) -> list[Floats]:
        powers = np.ones((max(poly.shape[2] for poly in polys), len(self.primes), len(nodes)))
        for power in range(1, len(powers)):
            self.reduced(np.multiply(powers[power - 1], nodes, out=powers[power]))
        values = (poly @ powers[: poly.shape[2]].transpose(1, 0, 2) for poly in polys)
        return [self.reduced(value.transpose(1, 0, 2).copy()) for value in values]


def _coefficients(poly: Bivariate, primes: list[int]) -> Floats:
    """By prime, power of y and power of x."""
    numbers = [int(row[i]) for row in poly.rows for i in range(poly.degree_x + 1)]
    values = np.array(numbers, np.int64 if max(map(abs, numbers)) < 2**62 else object)
    moduli = np.array(primes, values.dtype)[:, None]
    residues: Floats = ((values + moduli // 2) % moduli - moduli // 2).astype(float)
    return residues.reshape(len(primes), len(poly.rows), -1)


def _remainders(field: _Field, a: Floats, b: Floats, index: int) -> Floats:
    """Euclid's algorithm without division: the coefficient's numerator and denominator, and a
    number that is zero wherever a leading coefficient was."""
    top, bottom, factor = (np.ones_like(a[0]) for _ in range(3))
    while len(b) - 1 > index:
        top = -top if (len(a) - 1 - index) * (len(b) - 1 - index) % 2 else top
        a, gain = _pseudo_remainder(field, a, b)
        factor = field.reduced(factor * gain)
        bottom = field.reduced(bottom * factor)
        while len(a) > index and not a[-1].any():
            a = a[:-1]
            top = field.reduced(top * b[-1])
            bottom = field.reduced(bottom * factor)
        if len(a) <= index:
            return np.array([0 * top, bottom, factor])
        a, b = b, a
    for _ in range(len(a) - len(b)):
        top = field.reduced(top * b[-1])
    return np.array([field.reduced(top * factor), bottom, factor])


def _pseudo_remainder(field: _Field, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """And the power of the divisor's leading coefficient that it is too large by."""
    if len(a) == len(b) + 1:
        # Both steps of the usual case at once.
        products = [b[-1] * b[-1], a[-1] * b[-1], a[-2] * b[-1] - a[-1] * b[-2]]
        gain, first, second = field.reduced(np.array(products))
        a = a[:-2] * gain - second * b[:-1]
        a[1:] -= first * b[:-2]
        return field.reduced(a), gain
    gain = np.ones_like(a[0])
    while len(a) >= len(b):
        rest = a[:-1] * b[-1]
        rest[len(a) - len(b) :] -= a[-1] * b[:-1]
        a, gain = field.reduced(rest), field.reduced(gain * b[-1])
    return a, gain


def _interpolated(primes: list[int], top: Floats, bottom: Floats) -> Floats:
    """Through the quotients at the nodes: Newton's forward differences, then Horner's rule."""
    field = _Field(primes, 0)
    count = top.shape[1]
    values = field.reduced(top.T * field.inverse(bottom.T.copy())).copy()
    for order in range(1, count):
        values[order:] = values[order:] - values[order - 1 : -1]
        if order % 24 == 0:
            checkpoint()
            field.reduced(values)
    values = field.reduced(field.reduced(values) * field.inverse(_factorials(field, count)))
    for order in reversed(range(count)):
        values[order:-1] -= values[order + 1 :] * (order + _FIRST_NODE)
        if order % 2 == 0:
            field.reduced(values[order:])
    return values.T


def _factorials(field: _Field, count: int) -> Floats:
    """A row for each number from 0 on. Each pass doubles the length of the products."""
    products = np.maximum(np.arange(count), 1.0)[:, None].repeat(len(field.primes), axis=1)
    for step in (1 << power for power in range((count - 1).bit_length())):
        products[step:] = field.reduced(products[step:] * products[:-step])
    return products
