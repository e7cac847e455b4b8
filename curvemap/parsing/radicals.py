"""The arithmetic of equations. What is a polynomial is expanded, and the rest is kept as written.

Each step is measured when it is made, so an equation past a limit is refused before any root is
cleared.
"""

from collections.abc import Hashable
from fractions import Fraction
from functools import reduce

from flint import fmpz

from ..algebra.radicals.expressions import CHOICES, MAX_CASES, Expression, Operation, Polynomial
from .expansion import (
    MAX_COEFFICIENT_BITS,
    MAX_DEGREE,
    Expansion,
    NotPolynomial,
    Term,
    constant_value,
)
from .names import not_a_function, not_algebraic
from .numbers import MAX_DIGITS

MAX_RADICAL_DEGREE = 100
MAX_STEPS = 2000
# Of all the steps of one equation together.
_MAX_TOTAL_CASES = 32 * MAX_CASES

Part = Term | Expression


class Radicals:
    """The arithmetic of one equation, or of some inequalities.

    A sum has its polynomial first, and so has a product; neither holds its own kind beside it.
    """

    letters = "xy"

    def __init__(self) -> None:
        self.terms = Expansion()
        self._one = self.terms.constant(Fraction(1))
        self._made: dict[Hashable, Expression] = {}
        self._terms_of: dict[Expression, Term] = {}
        self._cases = 0

    def variable(self, name: str) -> Term:
        return self.terms.variable(name)

    def constant(self, value: Fraction) -> Term:
        return self.terms.constant(value)

    def negated(self, term: Part) -> Part:
        if isinstance(term, Term):
            return self.terms.negated(term)
        minus = self.terms.negated(self._one)
        return self.sum([self.product(minus, part) for part in self._summands(term)])

    def sum(self, terms: list[Part]) -> Part:
        if len(terms) == 1:
            return terms[0]
        parts = [part for term in terms for part in self._summands(term)]
        poly = self.terms.sum([part for part in parts if isinstance(part, Term)])
        rest: list[Part] = [part for part in parts if not isinstance(part, Term)]
        if not (rest and poly.poly.is_zero()):
            rest.insert(0, poly)
        return rest[0] if len(rest) == 1 else self._step("sum", rest)

    def product(self, a: Part, b: Part) -> Part:
        if isinstance(a, Term) and isinstance(b, Term):
            return self.terms.product(a, b)
        (first, left), (second, right) = self._factored(a), self._factored(b)
        rest = self._step("product", [left, right]) if left and right else left or right
        poly = self.terms.product(first, second)
        assert rest is not None
        return rest if poly.poly.is_one() else self._step("product", [poly, rest])

    def quotient(self, a: Part, b: Part) -> Part:
        if isinstance(b, Term) and b.poly.is_constant():
            if isinstance(a, Term):
                return self.terms.quotient(a, b)
            return self.product(a, self.terms.quotient(self._one, b))
        return self.product(a, self._step("reciprocal", [b]))

    def power(self, base: Part, exponent: Part) -> Part:
        power = _number(exponent)
        if power is None:
            raise NotPolynomial("an exponent must be a rational number, with no variable in it")
        count, index = power.as_integer_ratio()
        base = self._root(base, index)
        if isinstance(base, Term):
            base = self.terms.raised(base, abs(count))
        elif abs(count) != 1:
            # The cap is far past every limit, and safe to multiply by a float.
            base = self._step("power", [base], min(abs(count), 2**40))
        return self.quotient(self._one, base) if count < 0 else base

    def call(self, name: str, arguments: list[Part]) -> Part:
        if name in ("sqrt", "cbrt"):
            return self._root(arguments[0], 2 if name == "sqrt" else 3)
        if name == "abs":
            value = _number(arguments[0])
            return self._step("abs", arguments) if value is None else self.constant(abs(value))
        if name in ("min", "max"):
            return reduce(lambda a, b: self._extreme(name, a, b), arguments)
        raise NotPolynomial(not_a_function(name) if arguments else not_algebraic(name))

    def _extreme(self, name: str, a: Part, b: Part) -> Part:
        difference = self.sum([a, self.negated(b)])
        if (gap := _number(difference)) is not None:
            return a if (gap > 0) == (name == "max") else b
        return self._step("min" if name == "min" else "max", [a, b, difference])

    def _root(self, radicand: Part, index: int) -> Part:
        if index == 1:
            return radicand
        if index > MAX_RADICAL_DEGREE:
            raise NotPolynomial(
                f"this root would bring a degree above the limit of {MAX_RADICAL_DEGREE}: "
                "if an exponent is rounded, write it as a fraction, such as (1/3)"
            )
        if (value := _number(radicand)) is not None:
            if value < 0 and index % 2 == 0:
                raise NotPolynomial("an even root of a negative number is not real")
            top, bottom = (int(fmpz(abs(part)).root(index)) for part in value.as_integer_ratio())
            if Fraction(top, bottom) ** index == abs(value):
                return self.constant(Fraction(top if value > 0 else -top, bottom))
        return self._step("root", [radicand], index)

    def _summands(self, part: Part) -> list[Part]:
        if isinstance(part, Term) or part.operation != "sum":
            return [part]
        return [self._terms_of.get(operand, operand) for operand in part.operands]

    def _factored(self, part: Part) -> tuple[Term, Expression | None]:
        """A polynomial, and what it is multiplied by."""
        if isinstance(part, Term):
            return part, None
        if part.operation == "product" and part.operands[0] in self._terms_of:
            return self._terms_of[part.operands[0]], part.operands[1]
        return self._one, part

    def expression(self, part: Part) -> Expression:
        if not isinstance(part, Term):
            return part
        self.terms.admit_copy(part)
        key = tuple(part.poly.terms())
        if key not in self._made:
            self._made[key] = Polynomial(part.poly)
            self._terms_of[self._made[key]] = part
        return self._made[key]

    def _step(self, operation: Operation, parts: list[Part], number: int = 0) -> Expression:
        operands = tuple(map(self.expression, parts))
        key = operation, operands, number
        if key not in self._made:
            flag = 1 << len(self._made) if operation in CHOICES else 0
            step = Expression(operation, operands, number=number, flag=flag)
            self._admit(step)
            self._made[key] = step
        return self._made[key]

    def _admit(self, step: Expression) -> None:
        if max(len(self._made) - len(self._terms_of), len(step.operands)) >= MAX_STEPS:
            raise NotPolynomial(
                f"the steps that are not polynomials would pass the limit of {MAX_STEPS}"
            )
        self._cases += len(step.cases) * len(step.operands)
        if len(step.cases) > MAX_CASES or self._cases > _MAX_TOTAL_CASES:
            raise NotPolynomial(
                f"abs, min and max would make too many cases, each with a degree of its own: "
                f"the limit is {MAX_CASES}"
            )
        # Rounding keeps 3 * (1/3) from passing 1.
        degree = round(step.conjugates * max(1.0, step.size.degree), 6)
        if step.conjugates > 1 and degree > MAX_RADICAL_DEGREE:
            raise NotPolynomial(
                f"clearing the roots could bring degree {degree:.0f}, "
                f"above the limit of {MAX_RADICAL_DEGREE}"
            )
        if degree > MAX_DEGREE:
            raise NotPolynomial(f"degree {degree:.0f} is above the limit of {MAX_DEGREE}")
        if step.conjugates * step.size.bits > MAX_COEFFICIENT_BITS:
            raise NotPolynomial(f"a coefficient would pass the limit of {MAX_DIGITS} digits")


def _number(part: Part) -> Fraction | None:
    return constant_value(part) if isinstance(part, Term) else None
