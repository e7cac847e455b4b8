"""Reads the formulas of a parametric curve: quotients of polynomials in t, or in its sines."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq_poly, fmpz_poly

from ..algebra.balls import to_fraction
from ..arguments import is_sympy
from ..errors import CurvemapError, EquationError
from ..messages import described
from .expansion import Expansion, NotPolynomial, Term
from .half_angles import HalfAngle, Ratio, rationalized, univariate
from .numbers import exact
from .parser import parse
from .polynomials import from_sympy
from .radians import Radians
from .waves import Wave, Waves

_HALF = Fraction(1, 2)
# Each is a product of these powers of the sine and the cosine.
_TRIGONOMETRIC = {
    "sin": (1, 0), "cos": (0, 1), "tan": (1, -1), "cot": (-1, 1), "sec": (0, -1), "csc": (-1, 0),
}  # fmt: skip

_NOT_ALGEBRAIC = (
    "t appears both inside and outside a trigonometric function, as in a cycloid or a spiral, and "
    "that gives no algebraic curve"
)
_STRAY_PI = "pi is not a rational number: outside a sine or a cosine, write a decimal for it"
_IRRATIONAL = "a coefficient is not a rational number: write a decimal or a fraction for it"


class Formulas(NamedTuple):
    """The coordinates as functions of t; or with `half_angle`, of the parameter that it gives."""

    x: Ratio
    y: Ratio
    half_angle: HalfAngle | None


class _Quotient(NamedTuple):
    top: Term
    bottom: Term

    def terms(self) -> dict[tuple[int, ...], Fraction] | None:
        """By the powers of t and pi, if it is a polynomial."""
        poly, rest = divmod(self.top.poly, self.bottom.poly)
        return None if rest else {tuple(map(int, k)): to_fraction(c) for k, c in poly.terms()}

    @property
    def rational(self) -> Fraction | None:
        terms = self.terms()
        if terms is None or terms.keys() - {(0, 0)}:
            return None
        return terms.get((0, 0), Fraction(0))


class _Quotients:
    """The arithmetic of rational functions in t and pi, which are x and y in its polynomials."""

    def __init__(self) -> None:
        self._terms = Expansion()
        self._one = self._terms.constant(Fraction(1))

    def variable(self, name: str) -> _Quotient:
        return _Quotient(self._terms.variable(name), self._one)

    def adopted(self, poly: fmpz_poly | fmpq_poly) -> _Quotient:
        terms = {(k, 0): exact(c) for k, c in enumerate(poly.coeffs()) if c}
        return _Quotient(self._terms.adopted(terms), self._one)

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
            base = self.quotient(self.constant(Fraction(1)), base)
            power = self._terms.negated(power)
        return _Quotient(*(self._terms.power(part, power) for part in base))


_Value = _Quotient | Wave


class _Arithmetic:
    """A value is a `Wave` only if it needs to be one."""

    letters = "t"

    def __init__(self) -> None:
        self._quotients, self._waves = _Quotients(), Waves()

    def read(self, source: Any, name: str, what: str = "a coordinate's formula") -> _Value:
        """From text, sympy, python-flint or a number. Text may start with `name =`."""
        if isinstance(source, str):
            return parse(source, self, what, has_sides=False, named=name)
        with _reading(what):
            if is_sympy(source):
                return from_sympy(source, self)
            if isinstance(source, fmpz_poly | fmpq_poly):
                return self._quotients.adopted(source)
            return self.constant(exact(source, "a coordinate that is not a formula"))

    def variable(self, name: str) -> _Value:
        return self._quotients.variable("x")

    def constant(self, value: Fraction) -> _Value:
        return self._quotients.constant(value)

    def negated(self, term: _Value) -> _Value:
        if isinstance(term, Wave):
            return term._replace(top=-term.top)
        return self._quotients.negated(term)

    def sum(self, terms: list[_Value]) -> _Value:
        plain = [term for term in terms if isinstance(term, _Quotient)]
        if len(plain) == len(terms):
            return self._quotients.sum(plain)
        return self._simplest(reduce(self._waves.sum, _as_waves(*terms)))

    def product(self, a: _Value, b: _Value) -> _Value:
        if isinstance(a, _Quotient) and isinstance(b, _Quotient):
            return self._quotients.product(a, b)
        return self._simplest(self._waves.product(*_as_waves(a, b)))

    def quotient(self, a: _Value, b: _Value) -> _Value:
        if isinstance(a, _Quotient) and isinstance(b, _Quotient):
            return self._quotients.quotient(a, b)
        dividend, divisor = _as_waves(a, b)
        return self.product(dividend, self._waves.power(divisor, -1))

    def power(self, base: _Value, exponent: _Value) -> _Value:
        power = exponent.rational
        if power is None:
            raise NotPolynomial("an exponent must be a rational number, with no variable in it")
        if power.denominator == 2 and (value := base.rational) is not None and value >= 0:
            base, power = self._simplest(self._waves.square_root(value)), 2 * power
        if power.denominator != 1:
            raise NotPolynomial("an exponent must be a whole number, and roots are not rational")
        if isinstance(base, Wave):
            return self._simplest(self._waves.power(base, power.numerator))
        return self._quotients.power(base, self._quotients.constant(power))

    def call(self, name: str, arguments: list[_Value]) -> _Value:
        if name == "pi":
            return self._quotients.variable("y")
        if name == "sqrt" and (value := arguments[0].rational) is not None and value >= 0:
            return self._simplest(self._waves.square_root(value))
        if name not in _TRIGONOMETRIC:
            raise NotPolynomial(
                f"{name!r} is a function that gives no rational curve: a formula may have sines, "
                "cosines and their quotients, and square roots of positive numbers"
            )
        frequency, half_turns = _angle(name, arguments[0])
        waves = self._waves
        sine, cosine = (
            waves.power(waves.cosine(frequency, half_turns - lag), power)
            for lag, power in zip((_HALF, Fraction(0)), _TRIGONOMETRIC[name])
        )
        return self.product(sine, cosine)

    def _simplest(self, wave: Wave) -> _Value:
        return wave if wave.rational is None else self.constant(wave.rational)


def _as_waves(*values: _Value) -> list[Wave]:
    waves = []
    for value in values:
        if isinstance(value, Wave):
            waves.append(value)
        elif (rational := value.rational) is not None:
            waves.append(Wave.constant(rational))
        elif not any(isinstance(other, Wave) and other.degree for other in values):
            raise NotPolynomial(_IRRATIONAL)
        else:
            has_t = any(term.poly.degrees()[0] > 0 for term in value)
            raise NotPolynomial(_NOT_ALGEBRAIC if has_t else _STRAY_PI)
    return waves


def _angle(name: str, argument: _Value) -> tuple[Radians, Fraction]:
    """Its frequency, and its phase in half turns."""
    terms = argument.terms() if isinstance(argument, _Quotient) else None
    if terms is not None:
        rational, half_turns, phase = (terms.pop(k, Fraction(0)) for k in ((1, 0), (1, 1), (0, 1)))
        if not terms and not (rational and half_turns):
            return Radians(rational, half_turns), phase
    raise NotPolynomial(
        f"the argument of {name!r} must be a rational multiple of t or of pi t, plus a rational "
        "multiple of pi, as in 3t/2 + pi/4"
    )


@contextmanager
def _reading(what: str) -> Iterator[None]:
    try:
        yield
    except NotPolynomial as error:
        raise EquationError(f"in {what}, {error}") from None


def cartesian_formulas(x: Any, y: Any) -> Formulas:
    arithmetic = _Arithmetic()
    across, up = arithmetic.read(x, "x"), arithmetic.read(y, "y")
    with _reading("its formulas"):
        return _formulas(across, up)


def polar_formulas(radius: Any) -> Formulas:
    arithmetic = _Arithmetic()
    size, t = arithmetic.read(radius, "r", "the radius's formula"), arithmetic.variable("t")
    with _reading("its polar form"):
        x, y = (arithmetic.product(size, arithmetic.call(name, [t])) for name in ("cos", "sin"))
        return _formulas(x, y)


def _formulas(x: _Value, y: _Value) -> Formulas:
    if isinstance(x, _Quotient) and isinstance(y, _Quotient):
        return Formulas(_ratio(x), _ratio(y), None)
    waves = _as_waves(x, y)
    if not any(wave.degree for wave in waves):
        raise NotPolynomial(_IRRATIONAL)
    return Formulas(*rationalized(*waves))


def _ratio(quotient: _Quotient) -> Ratio:
    if any(term.poly.degrees()[1] > 0 for term in quotient):
        raise NotPolynomial(_STRAY_PI)
    return univariate(quotient.top.poly), univariate(quotient.bottom.poly)


def to_radians(source: Any, what: str) -> Radians:
    """From any number, or from text or sympy with pi in it."""
    if isinstance(source, float | np.floating) or getattr(source, "is_Float", False):
        value = exact(source, what)
        return (
            Radians.of_float(float(source))
            if abs(value) < 1e300 and value == exact(float(source))
            else Radians(value)
        )
    if not (isinstance(source, str) or is_sympy(source)):
        return Radians(exact(source, what))
    with suppress(CurvemapError):
        return Radians(exact(source, what))
    formula = _Arithmetic().read(source, "t", what)
    terms = formula.terms() if isinstance(formula, _Quotient) else None
    if terms is None or terms.keys() - {(0, 0), (0, 1)}:
        raise CurvemapError(
            f"{what} must be a rational number or a rational multiple of pi, or their sum, "
            f"not {described(source)}"
        )
    return Radians(*(terms.get(powers, Fraction(0)) for powers in ((0, 0), (0, 1))))
