"""Curves given by rational functions of a parameter."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ..algebra.balls import to_fmpq, to_fraction
from ..errors import CurvemapError, EquationError, WrongTypeError
from .affine import Affine
from .base import Domain, Properties
from .equation import Parser
from .expansion import Expansion, NotPolynomial, Term
from .numbers import Number, described, exact, is_sympy, spelled
from .polynomials import from_sympy
from .rational import RationalCurve, Stretch, traced


class Parametric(RationalCurve):
    """The points (x(t), y(t)) for real t, with any point that they tend to as t grows.

    Parameters
    ----------
    x, y : str, sympy expression, number or python-flint polynomial
        Polynomials or rational functions in t. The curve goes to infinity at a pole.
    interval : pair of numbers, optional
        The range of t; an end may be None or infinite. The default is all reals.

    Examples
    --------
    >>> Parametric("t^2", "1/t", (1, None)).point_at(2)
    (4.0, 0.5)
    """

    def __init__(
        self,
        x: Any,
        y: Any,
        interval: Iterable[Number | None] | None = None,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            (x_top, x_bottom), (y_top, y_bottom) = _function(x), _function(y)
            self._interval = _interval(interval)
            self._define(x_top * y_bottom, y_top * x_bottom, x_bottom * y_bottom)

    def _define(self, *polys: fmpq_poly) -> None:
        shared = reduce(fmpq_poly.gcd, polys) * polys[2].leading_coefficient()
        self._polys = tuple(tuple(map(to_fraction, (p / shared).coeffs())) for p in polys)
        self._stretches = self._trace()

    def _flint(self) -> list[fmpq_poly]:
        return [fmpq_poly([to_fmpq(c) for c in poly]) for poly in self._polys]

    @property
    def _domain(self) -> Domain:
        return self._interval

    def _trace(self) -> list[Stretch]:
        x, y, weight = self._flint()
        return [traced(x, y, weight, *self._interval)]

    def _mapped(self, affine: Affine) -> "Parametric":
        (x, y, weight), (a, b, d, e, x_off, y_off) = self._flint(), map(to_fmpq, affine)
        twin = self._redefined(_name=None, _properties={})
        twin._define(a * x + b * y + x_off * weight, d * x + e * y + y_off * weight, weight)
        return twin

    def _definition(self) -> tuple[Any, ...]:
        return self._polys, self._interval

    def _arguments(self) -> str:
        *tops, weight = self._flint()
        texts = []
        for top in tops:
            shared = top.gcd(weight)
            above, below = ((poly / shared).str(var="t") for poly in (top, weight))
            texts.append(repr(above if below == "1" else f"({above}) / ({below})"))
        if self._interval != (None, None):
            texts.append(
                f"({', '.join('None' if t is None else spelled(t) for t in self._interval)})"
            )
        return ", ".join(texts)


def _interval(interval: Any) -> Domain:
    try:
        ends = (None, None) if interval is None else tuple(interval)
    except TypeError:
        ends = ()
    if len(ends) != 2 or isinstance(interval, str):
        raise WrongTypeError(f"the interval must be a pair of numbers, not {described(interval)}")
    low, high = (
        None if end is None or _is(end, far) else exact(end, "an end of the interval")
        for end, far in zip(ends, (-math.inf, math.inf))
    )
    if low is not None and high is not None and low > high:
        raise CurvemapError(f"the interval ({spelled(low)}, {spelled(high)}) runs backwards")
    return low, high


def _is(end: Any, infinity: float) -> bool:
    return (isinstance(end, float) or is_sympy(end)) and bool(end == infinity)


class _Quotient(NamedTuple):
    top: Term
    bottom: Term


class _Quotients:
    """The arithmetic of rational functions in t, within the limits on polynomials."""

    letters = "t"

    def __init__(self) -> None:
        self._terms = Expansion()
        self._one = self._terms.constant(Fraction(1))

    def variable(self, name: str) -> _Quotient:
        return _Quotient(self._terms.variable("x"), self._one)

    def constant(self, value: Fraction) -> _Quotient:
        return _Quotient(self._terms.constant(value), self._one)

    def negated(self, term: _Quotient) -> _Quotient:
        return term._replace(top=self._terms.negated(term.top))

    def sum(self, terms: list[_Quotient]) -> _Quotient:
        return reduce(self._add, terms)

    def _add(self, a: _Quotient, b: _Quotient) -> _Quotient:
        add, times = self._terms.sum, self._terms.product
        if a.bottom.poly == b.bottom.poly:
            return a._replace(top=add([a.top, b.top]))
        top = add([times(a.top, b.bottom), times(b.top, a.bottom)])
        return _Quotient(top, times(a.bottom, b.bottom))

    def product(self, a: _Quotient, b: _Quotient) -> _Quotient:
        return _Quotient(*map(self._terms.product, a, b))

    def quotient(self, a: _Quotient, b: _Quotient) -> _Quotient:
        if b.top.poly.is_constant():
            return self.product(a, _Quotient(self._terms.quotient(b.bottom, b.top), self._one))
        return self.product(a, _Quotient(b.bottom, b.top))

    def power(self, base: _Quotient, exponent: _Quotient) -> _Quotient:
        power = exponent.top if exponent.bottom.poly.is_one() else exponent.bottom
        if power.poly.is_constant() and power.poly(0, 0) < 0:
            base, power = (
                self.quotient(self.constant(Fraction(1)), base),
                self._terms.negated(power),
            )
        return _Quotient(*(self._terms.power(part, power) for part in base))


def _function(source: Any) -> tuple[fmpq_poly, fmpq_poly]:
    """A numerator and a denominator."""
    arithmetic = _Quotients()
    try:
        if isinstance(source, str):
            parser = Parser(source, arithmetic)
            if parser.token.kind == "end":
                raise EquationError("a coordinate's formula is empty", 1)
            found = parser.sum()
            parser.expect_end()
        elif is_sympy(source):
            found = from_sympy(source, arithmetic)
        elif isinstance(source, fmpz_poly | fmpq_poly):
            terms = {(k, 0): exact(c) for k, c in enumerate(source.coeffs()) if c}
            found = arithmetic.constant(Fraction(1))._replace(top=Expansion().adopted(terms))
        else:
            found = arithmetic.constant(exact(source, "a coordinate that is not a formula"))
    except NotPolynomial as error:
        raise EquationError(f"in a coordinate's formula, {error}") from None
    return _univariate(found.top), _univariate(found.bottom)


def _univariate(term: Term) -> fmpq_poly:
    terms = {int(powers[0]): c for powers, c in term.poly.terms()}
    return fmpq_poly([terms.get(k, fmpq(0)) for k in range(max(terms, default=0) + 1)])
