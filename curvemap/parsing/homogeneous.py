"""Reads a homogeneous polynomial in x, y and z, as its part at z = 1 and its degree."""

from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq_mpoly, fmpz_mpoly

from ..arguments import is_sympy
from ..errors import EquationError
from .expansion import Expansion, NotPolynomial, Term
from .names import Head, Variables
from .numbers import exact
from .parser import EVERYWHERE, parse
from .pasted import plain
from .polynomials import from_sympy


class _Graded(NamedTuple):
    term: Term
    degree: int


class _Forms:
    """The arithmetic of homogeneous polynomials, within the limits on polynomials."""

    letters = "xyz"

    def __init__(self) -> None:
        self._terms = Expansion()

    def variable(self, name: str) -> _Graded:
        one = self._terms.constant(Fraction(1))
        return _Graded(one if name == "z" else self._terms.variable(name), 1)

    def constant(self, value: Fraction) -> _Graded:
        return _Graded(self._terms.constant(value), 0)

    def negated(self, term: _Graded) -> _Graded:
        return term._replace(term=self._terms.negated(term.term))

    def sum(self, terms: list[_Graded]) -> _Graded:
        degrees = sorted({degree for term, degree in terms if not term.poly.is_zero()})
        if len(degrees) > 1:
            raise NotPolynomial(
                "a polynomial with z must be homogeneous, "
                f"and this has terms of degrees {degrees[0]} and {degrees[-1]}"
            )
        return _Graded(self._terms.sum([term for term, _ in terms]), max(degrees, default=0))

    def product(self, a: _Graded, b: _Graded) -> _Graded:
        return _Graded(self._terms.product(a.term, b.term), a.degree + b.degree)

    def quotient(self, a: _Graded, b: _Graded) -> _Graded:
        return a._replace(term=self._terms.quotient(a.term, self._as_constant(b)))

    def power(self, base: _Graded, exponent: _Graded) -> _Graded:
        term = self._terms.power(base.term, self._as_constant(exponent))
        count = int(exponent.term.poly(0, 0))
        if count < 0:
            term = self._terms.power(self._as_constant(base), exponent.term)
        return _Graded(term, base.degree * count)

    def call(self, name: str, arguments: list[_Graded]) -> _Graded:
        raise NotPolynomial(f"an equation with z must be a polynomial, so it cannot have {name}")

    def _as_constant(self, value: _Graded) -> Term:
        """At z = 1 a power of z looks like a number, so x stands in for it and is refused."""
        return self._terms.variable("x") if value.degree else value.term


def homogeneous_form(source: Any) -> tuple[fmpq_mpoly, int] | None:
    """None if the source is not an equation with z in it."""
    forms = _Forms()
    try:
        if isinstance(source, str) and _is_in_z(plain(source)):
            graded = parse(source, forms, "the equation", has_sides=True)
        elif is_sympy(source) and any(str(s).lower() == "z" for s in source.free_symbols):
            sides = source.args if getattr(source, "is_Equality", False) else [source]
            first, *others = (from_sympy(side, forms) for side in sides)
            graded = forms.sum([first, *map(forms.negated, others)])
        elif isinstance(source, fmpq_mpoly | fmpz_mpoly) and _uses_z(source):
            graded = _from_flint(source, forms)
        else:
            return None
    except NotPolynomial as error:
        raise EquationError(f"in the equation, {error}") from None
    if graded.term.poly.is_zero():
        raise EquationError(EVERYWHERE)
    return graded.term.poly, graded.degree


def _is_in_z(text: str) -> bool:
    """Whether it has three variables. A start such as `f(u, v, w) =` says how many."""
    head = Head.of(text)
    return len(head.arguments) == 3 if head and len(head.arguments) > 1 else "z" in text.lower()


def _uses_z(poly: Any) -> bool:
    return any(n.lower() == "z" and d > 0 for n, d in zip(poly.context().names(), poly.degrees()))


def _from_flint(poly: Any, forms: _Forms) -> _Graded:
    terms = []
    for powers, c in poly.terms():
        term = forms.constant(exact(c))
        for name, power in zip(poly.context().names(), powers):
            if power and name.lower() not in list(forms.letters):
                raise NotPolynomial(Variables(forms.letters).unknown(name))
            if power:
                factor = forms.power(forms.variable(name.lower()), forms.constant(exact(power)))
                term = forms.product(term, factor)
        terms.append(term)
    return forms.sum(terms)
