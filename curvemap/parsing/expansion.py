"""Polynomial arithmetic that measures each result first, and refuses what is too large."""

import math
from fractions import Fraction
from typing import NamedTuple, Protocol, TypeVar

from flint import fmpq, fmpq_mpoly

from ..algebra.balls import to_fmpq
from ..algebra.bivariate import PLANE
from .numbers import MAX_DIGITS

MAX_DEGREE = 400
MAX_NESTING = 200
# Of all the intermediate results of one equation together, so many large steps are refused too.
MAX_EXPANDED_BITS = 2**29

MAX_COEFFICIENT_BITS = MAX_DIGITS * math.log2(10) + 1
_TERM_OVERHEAD_BITS = 64


class NotPolynomial(Exception):
    """A step has no result within the limits. The reader adds where."""


class Term(NamedTuple):
    """A polynomial, with bounds on the logarithms of a denominator and of the norm above it."""

    poly: fmpq_mpoly
    top_bits: float
    denominator: int


Value = TypeVar("Value")


class Arithmetic(Protocol[Value]):
    """What a reader of formulas builds its result with."""

    letters: str  # the variables

    def variable(self, name: str) -> Value: ...
    def constant(self, value: Fraction) -> Value: ...
    def negated(self, term: Value) -> Value: ...
    def sum(self, terms: list[Value]) -> Value: ...
    def product(self, a: Value, b: Value) -> Value: ...
    def quotient(self, a: Value, b: Value) -> Value: ...
    def power(self, base: Value, exponent: Value) -> Value: ...
    def call(self, name: str, arguments: list[Value]) -> Value: ...  # pi has no arguments


class Expansion:
    """Polynomials in x and y, which one formula's arithmetic is built on."""

    def __init__(self) -> None:
        self._spent = 0.0

    def variable(self, name: str) -> Term:
        return Term(PLANE.gen("xy".index(name)), 0.0, 1)

    def constant(self, value: Fraction) -> Term:
        top_bits = math.log2(abs(value.numerator) or 1)
        self._admit(0, 1, top_bits, math.log2(value.denominator))
        return Term(PLANE.constant(to_fmpq(value)), top_bits, value.denominator)

    def adopted(self, terms: dict[tuple[int, int], Fraction]) -> Term:
        """A polynomial that is already expanded."""
        self._admit(max((i + j for i, j in terms), default=0), 0, 0, 0)
        x, y = PLANE.gens()
        constants = ((self.constant(c), x**i * y**j) for (i, j), c in terms.items())
        return self.sum([term._replace(poly=term.poly * monomial) for term, monomial in constants])

    def admit_copy(self, term: Term) -> None:
        self._admit(0, len(term.poly), term.top_bits, 0)

    def negated(self, term: Term) -> Term:
        self.admit_copy(term)
        return term._replace(poly=-term.poly)

    def sum(self, terms: list[Term]) -> Term:
        if len(terms) <= 1:
            return terms[0] if terms else self.constant(Fraction(0))
        denominator = 1
        for other in {term.denominator for term in terms}:
            denominator = math.lcm(denominator, other)
            self._admit(0, 0, 0, math.log2(denominator))
        bottom_bits = math.log2(denominator)
        largest = max(term.top_bits - math.log2(term.denominator) for term in terms)
        top_bits = largest + bottom_bits + math.log2(len(terms))
        polys = [term.poly for term in terms]
        self._admit(0, sum(map(len, polys)), top_bits, bottom_bits)
        while len(polys) > 1:
            unpaired = polys[-1:] if len(polys) % 2 else []
            polys = [a + b for a, b in zip(polys[::2], polys[1::2])] + unpaired
        return Term(polys[0], top_bits, denominator)

    def product(self, a: Term, b: Term) -> Term:
        degree = int(a.poly.total_degree() + b.poly.total_degree())
        count = min(len(a.poly) * len(b.poly), _monomials(degree))
        denominator = a.denominator * b.denominator
        self._admit(degree, count, a.top_bits + b.top_bits, math.log2(denominator))
        return Term(a.poly * b.poly, a.top_bits + b.top_bits, denominator)

    def quotient(self, a: Term, b: Term) -> Term:
        divisor = constant_value(b)
        if divisor is None:
            raise NotPolynomial("division by a polynomial: multiply both sides by it instead")
        if divisor == 0:
            raise NotPolynomial("division by zero")
        return self.product(a, self.constant(1 / divisor))

    def power(self, base: Term, exponent: Term) -> Term:
        power = constant_value(exponent)
        if power is None:
            raise NotPolynomial("a variable in an exponent does not give a polynomial")
        if power.denominator != 1:
            raise NotPolynomial("an exponent must be a whole number, and roots are not rational")
        if power < 0:
            return self.quotient(self.constant(Fraction(1)), self.raised(base, -power.numerator))
        return self.raised(base, power.numerator)

    def raised(self, base: Term, n: int) -> Term:
        """To a power that is not negative."""
        value = constant_value(base)
        if value is not None:
            if value in (0, 1, -1):
                least_of_its_parity = 2 - n % 2 if n else 0
                return self.constant(value**least_of_its_parity)
            base = self.constant(value)
        degree = int(base.poly.total_degree()) * n
        n = min(n, 2**40)  # far past every limit, and safe to multiply by a float
        count = 1 if len(base.poly) == 1 else _monomials(min(degree, MAX_DEGREE))
        self._admit(degree, count, base.top_bits * n, math.log2(base.denominator) * n)
        return Term(base.poly**n, base.top_bits * n, base.denominator**n)

    def _admit(self, degree: int, count: int, top_bits: float, bottom_bits: float) -> None:
        """Counts a result of this size against the limits, before it is worked out."""
        if degree > MAX_DEGREE:
            size = f"degree {degree}" if degree < 10**12 else "the degree"
            raise NotPolynomial(f"{size} is above the limit of {MAX_DEGREE}")
        if max(top_bits, bottom_bits) > MAX_COEFFICIENT_BITS:
            raise NotPolynomial(f"a coefficient would pass the limit of {MAX_DIGITS} digits")
        self._spent += count * (top_bits + _TERM_OVERHEAD_BITS) + bottom_bits
        if self._spent > MAX_EXPANDED_BITS:
            megabytes = MAX_EXPANDED_BITS // 2**23
            raise NotPolynomial(f"expanding the equation would pass the limit of {megabytes} MB")


def _monomials(degree: int) -> int:
    return (degree + 1) * (degree + 2) // 2


def constant_value(term: Term) -> Fraction | None:
    if not term.poly.is_constant():
        return None
    value = fmpq(0) if term.poly.is_zero() else term.poly.leading_coefficient()
    return Fraction(int(value.p), int(value.q))
