"""Rational polynomials from their images modulo primes of one machine word."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count

from flint import fmpq_poly, fmpz, fmpz_poly, nmod_poly

from ..jobs import checkpoint

PRIME_BITS = 61  # every prime here is larger than 2**61

# The images of some polynomials modulo a prime, or None if the prime divides a denominator.
Images = Callable[[int], Sequence[nmod_poly] | None]


def primes() -> Iterator[int]:
    """Always the same ones, in the same order."""
    prime = 1 << PRIME_BITS
    while True:
        checkpoint()
        prime = _next_prime(prime)
        yield prime


@cache
def _next_prime(after: int) -> int:
    return next(n for n in count(after + 1) if fmpz(n).is_prime())


def reduction(poly: fmpq_poly, prime: int) -> nmod_poly | None:
    """None if the prime divides the denominator."""
    denominator = int(poly.denom() % prime)
    return nmod_poly(poly.numer(), prime) * pow(denominator, -1, prime) if denominator else None


def inverse_modulo(poly: nmod_poly, modulus: nmod_poly) -> nmod_poly | None:
    """None if the two have a common factor."""
    common, inverse, _ = (poly % modulus).xgcd(modulus)
    return inverse if common.is_one() else None


class Lifting:
    """The Chinese remainder theorem, one prime at a time, and then rational reconstruction."""

    def __init__(self, images: Images) -> None:
        self._images = ((prime, polys) for prime in primes() if (polys := images(prime)))
        self._modulus = fmpz(1)
        self._residues: list[fmpz_poly] = []

    def within(self, bits: int) -> list[fmpq_poly] | None:
        """The true polynomials, if a denominator and the numerators over it are below 2**bits.

        Two such fractions that agree modulo a number past 2**(2 bits + 1) are equal. If the
        polynomials are larger, the result is None, or only a guess.
        """
        while self._modulus.bit_length() <= 2 * bits + 1:
            self._add(*next(self._images))
        bound = fmpz(1) << bits
        denominator = fmpz(1)
        polys = []
        for residue in self._residues:
            for coefficient in reversed(residue.coeffs()):
                denominator *= self._denominator(coefficient * denominator, bound)
                if denominator > bound:
                    return None
            numerators = [self._centred(c * denominator) for c in residue.coeffs()]
            polys.append(fmpq_poly(numerators, denominator))
        return polys

    def _add(self, prime: int, images: Sequence[nmod_poly]) -> None:
        weight = pow(int(self._modulus % prime), -1, prime)
        residues = self._residues or [fmpz_poly() for _ in images]
        digits = ((image - nmod_poly(old, prime)) * weight for image, old in zip(images, residues))
        self._residues = [
            old + fmpz_poly(list(map(int, digit.coeffs()))) * self._modulus
            for old, digit in zip(residues, digits)
        ]
        self._modulus *= prime

    def _centred(self, value: fmpz) -> fmpz:
        half = self._modulus // 2
        return (value + half) % self._modulus - half

    def _denominator(self, residue: fmpz, bound: fmpz) -> fmpz:
        """Euclid's algorithm, stopped at the first remainder that can be the numerator."""
        checkpoint()
        previous, remainder = self._modulus, abs(self._centred(residue))
        before, factor = fmpz(0), fmpz(1)
        while remainder > bound:
            quotient, rest = divmod(previous, remainder)
            previous, remainder = remainder, rest
            before, factor = factor, before + quotient * factor
        return factor


def quotient_modulo(top: fmpz_poly, bottom: fmpz_poly, modulus: fmpz_poly) -> fmpq_poly:
    """top / bottom modulo a primitive polynomial that is coprime to the bottom.

    The result is often far smaller than the inverse of the bottom, so guesses are lifted from ever
    more primes, until one passes an exact division.
    """

    def images(prime: int) -> list[nmod_poly] | None:
        reduced = nmod_poly(modulus, prime)
        if reduced.degree() < modulus.degree():
            return None
        inverse = inverse_modulo(nmod_poly(bottom, prime), reduced)
        return None if inverse is None else [nmod_poly(top, prime) % reduced * inverse % reduced]

    lifting = Lifting(images)
    bits = modulus.height_bits() + PRIME_BITS // 2
    while True:
        for guess in lifting.within(bits) or ():
            if divides(modulus, guess.numer() * bottom - top * guess.denom()):
                return guess
        bits += bits // 2


def divides(divisor: fmpz_poly, poly: fmpz_poly) -> bool:
    """For a primitive divisor, whose quotient is then whole by Gauss's lemma."""
    checkpoint()
    return (poly % divisor).is_zero()
