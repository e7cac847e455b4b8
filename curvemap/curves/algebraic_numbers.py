"""Real algebraic numbers, as users get them and hand them back."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Rational
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..algebra.arithmetic import positive_root_of, power_of, product_of, reciprocal_of, sum_of
from ..algebra.balls import doubling, precision, to_fmpq, to_fraction
from ..algebra.reals import (
    ZERO,
    Algebraic,
    Real,
    around,
    bits_for,
    compare,
    identify,
    real_roots,
    simple_roots,
)
from ..arguments import is_sympy
from ..caching import cached_property
from ..errors import CurvemapError, ExportError
from ..messages import described, shortened
from ..parsing.numbers import (
    MAX_DIGITS,
    MaybeRational,
    Number,
    coordinates_of,
    exact,
    exact_numbers,
    spelled,
)

if TYPE_CHECKING:
    from sympy import Expr

# Of the polynomial that one step of arithmetic has to factor.
MAX_NUMBER_DEGREE = 1024

_ROUNDED = (float, Decimal, np.floating)
_NUMBERS = (Rational, fmpq, fmpz, *_ROUNDED)

_Operator = Callable[["AlgebraicNumber", Any], "AlgebraicNumber"]


def positive_width(width: Number) -> fmpq:
    value = exact(width, "the width")
    if value <= 0:
        raise CurvemapError(f"the width must be positive, not {shortened(spelled(value))}")
    return to_fmpq(value)


def double(value: Real) -> float:
    nearest = float(value)
    if math.isinf(nearest):
        raise ExportError("the coordinate is beyond the range of doubles: use its exact value")
    return nearest


def shown(value: Real, digits: int = 12) -> str:
    """For people, at any size."""
    rounded = float(value)
    if 1e-300 < abs(rounded) < math.inf or value.equals(fmpq(0)):
        return f"{rounded:.{digits}g}"
    with precision(64):
        ball = next(b for b in map(value.ball, doubling(64)) if b.rel_accuracy_bits() > 55)
        return ball.str(digits, radius=False)


class _DivisionByZero(CurvemapError, ZeroDivisionError):
    """It is bad input, and what Python's own numbers raise."""


def _sum(a: "AlgebraicNumber", b: "AlgebraicNumber") -> "AlgebraicNumber":
    return AlgebraicNumber(sum_of(*_admitted(a, b)))


def _product(a: "AlgebraicNumber", b: "AlgebraicNumber") -> "AlgebraicNumber":
    if a._value is b._value:
        return _power(a, _rational(2))
    return AlgebraicNumber(product_of(*_admitted(a, b)))


def _reciprocal(a: "AlgebraicNumber") -> "AlgebraicNumber":
    if not a:
        raise _DivisionByZero("division by zero")
    return AlgebraicNumber(reciprocal_of(a._minimal))


def _power(base: "AlgebraicNumber", exponent: "AlgebraicNumber") -> "AlgebraicNumber":
    ratio = exponent.rational
    if ratio is None:
        raise CurvemapError(f"an exponent must be rational, not {exponent!r}")
    top, bottom = ratio.as_integer_ratio()
    if top < 0:
        base, top = _reciprocal(base), -top
    if bottom % 2 == 0 and base < 0:
        raise CurvemapError(f"the power {spelled(ratio)} of the negative {base!r} is not real")
    if base.rational in (0, 1, -1):
        return base if top % 2 else abs(base) if top else _rational(1)
    poly = base._minimal.poly
    _check_degree(
        poly.degree() * bottom if bottom > 1 else 1, "write a root's exponent as a Fraction"
    )
    if top > MAX_DIGITS / math.log10(sum(abs(int(c)) for c in poly.coeffs()) - 1):
        raise CurvemapError(f"this power would pass the limit of {MAX_DIGITS} digits")
    power = AlgebraicNumber(power_of(base._minimal, top))
    if bottom == 1:
        return power
    root = AlgebraicNumber(positive_root_of(abs(power)._minimal, bottom))
    return -root if power < 0 else root


def _admitted(a: "AlgebraicNumber", b: "AlgebraicNumber") -> tuple[Algebraic, Algebraic]:
    if a.rational is None and b.rational is None:
        _check_degree(a._minimal.poly.degree() * b._minimal.poly.degree(), "use floats or `refine`")
    return a._minimal, b._minimal


def _check_degree(degree: int, advice: str) -> None:
    if degree > MAX_NUMBER_DEGREE:
        raise CurvemapError(
            f"the exact result may have degree {shortened(str(fmpz(degree)))}, which is above the "
            f"limit of {MAX_NUMBER_DEGREE}: {advice}"
        )


def _operators(
    operation: Callable[["AlgebraicNumber", "AlgebraicNumber"], "AlgebraicNumber"],
) -> tuple[_Operator, _Operator]:
    """An operator's method, and its reflection."""

    def forward(self: "AlgebraicNumber", other: Any) -> Any:
        number = _operand(other)
        return NotImplemented if number is None else operation(self, number)

    def reflected(self: "AlgebraicNumber", other: Any) -> Any:
        number = _operand(other)
        return NotImplemented if number is None else operation(number, self)

    return forward, reflected


class AlgebraicNumber(MaybeRational):
    """A real algebraic number. Its comparisons and its arithmetic are exact.

    It has `+`, `-`, `*`, `/`, `abs` and rational powers, with others and with any kind of number.
    A float means the decimal that Python prints for it, and odd roots of negatives are real. A step
    whose operands' degrees multiply to more than 1,024 raises CurvemapError.

    >>> import curvemap as cm
    >>> x = cm.analyze("x^2 + y^2 = 2").extreme[1].exact_x
    >>> x.minimal_polynomial, x.to_sympy(), 1.414 < x < 1.415
    (x^2 + (-2), sqrt(2), True)
    >>> (x + 1) * (x - 1), (x**0.5).minimal_polynomial
    (<AlgebraicNumber 1>, x^4 + (-2))
    """

    def __init__(self, value: Real) -> None:
        self._value = value

    @cached_property
    def _root(self) -> tuple[fmpz_poly, int]:
        """The minimal polynomial, and which of its real roots this is."""
        poly = self._minimal.poly
        return poly, identify(self._value, simple_roots(poly))

    @cached_property
    def _minimal(self) -> Algebraic:
        """As a root of its minimal polynomial, so that it is known whether it is rational."""
        value = self._value.exact()
        poly = value.minimal_polynomial()
        return simple_roots(poly)[0] if poly.degree() == 1 else Algebraic(poly, value.interval)

    @property
    def minimal_polynomial(self) -> fmpz_poly:
        """Irreducible, with coprime integer coefficients of which the leading one is positive."""
        return fmpz_poly(self._minimal.poly)

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """A closed interval that holds this root of the minimal polynomial and no other."""
        low, high = simple_roots(self._root[0])[self._root[1]].interval
        return to_fraction(low), to_fraction(high)

    @property
    def rational(self) -> Fraction | None:
        """The value, if it is rational."""
        value = self._minimal.rational
        return None if value is None else to_fraction(value)

    def refine(self, width: Number) -> tuple[Fraction, Fraction]:
        """An isolating interval no wider than this.

        Parameters
        ----------
        width : positive number

        Returns
        -------
        (Fraction, Fraction)

        Raises
        ------
        CurvemapError
            If the width is not positive.

        Examples
        --------
        >>> import curvemap as cm
        >>> x = cm.analyze("x^2 + y^2 = 2").extreme[1].exact_x
        >>> low, high = x.refine("1e-40")
        >>> low < x < high, high - low <= 1e-40
        (True, True)
        """
        low, high = map(to_fraction, around(self._value, bits_for(positive_width(width))))
        outer = self.interval
        return max(low, outer[0]), min(high, outer[1])

    def to_sympy(self) -> "Expr":
        """The same number in sympy.

        Returns
        -------
        sympy.Expr
            A Rational, a quadratic surd or a CRootOf.

        Examples
        --------
        >>> import curvemap as cm
        >>> x = cm.analyze("x^2 + y^2 = 2").extreme[1].exact_x
        >>> x.to_sympy()
        sqrt(2)
        """
        import sympy

        poly, index = self._root
        coefficients = [int(c) for c in reversed(poly.coeffs())]
        root = sympy.Poly(coefficients, sympy.Symbol("x"))
        return sympy.CRootOf(root, index, radicals=poly.degree() <= 2)

    def __float__(self) -> float:
        return double(self._value)

    def _sympy_(self) -> "Expr":
        """sympy calls this on the operands of its own operators, and would else take the float."""
        return self.to_sympy()

    def __reduce__(self) -> tuple[Any, ...]:
        return from_definition, (definition_of(self),)

    def _compare(self, other: object, holds: Callable[[int, int], bool]) -> Any:
        if isinstance(other, _ROUNDED) and (other != other or abs(other) == math.inf):
            return NotImplemented if other != other else holds(0, 1 if other > 0 else -1)
        number = _operand(other)
        return NotImplemented if number is None else holds(compare(self._value, number._value), 0)

    def __eq__(self, other: object) -> Any:
        return self._compare(other, operator.eq)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __bool__(self) -> bool:
        return compare(self._value, ZERO) != 0

    __add__, __radd__ = _operators(_sum)
    __sub__, __rsub__ = _operators(lambda a, b: _sum(a, -b))
    __mul__, __rmul__ = _operators(_product)
    __truediv__, __rtruediv__ = _operators(lambda a, b: _product(a, _reciprocal(b)))
    __pow__, __rpow__ = _operators(_power)

    def __neg__(self) -> "AlgebraicNumber":
        return self * -1

    def __pos__(self) -> "AlgebraicNumber":
        return self

    def __abs__(self) -> "AlgebraicNumber":
        return -self if self < 0 else self

    def __hash__(self) -> int:
        return hash(float(self._value) if self.rational is None else self.rational)

    def __repr__(self) -> str:
        value = self._value.rational
        text = f"about {shown(self._value)}" if value is None else shortened(str(value))
        return f"<AlgebraicNumber {text}>"


# An irrational one is always an `AlgebraicNumber`, and a rational one never.
Coordinate = Fraction | AlgebraicNumber
ExactPoint = tuple[Coordinate, Coordinate]


def real_of(number: Coordinate) -> Real:
    return (number if isinstance(number, AlgebraicNumber) else _rational(number))._value


def as_algebraic(value: Any) -> AlgebraicNumber | None:
    """The number, if it is of a type that may be irrational: this one, or sympy's radicals."""
    if isinstance(value, AlgebraicNumber):
        return value
    return _from_sympy(value) if is_sympy(value) and not value.is_Number else None


def exact_point_of(point: Any, what: str) -> ExactPoint:
    x, y = coordinates_of(point, what)
    return _coordinate(x, f"the x of {what}"), _coordinate(y, f"the y of {what}")


def _coordinate(value: Any, what: str) -> Coordinate:
    number = as_algebraic(value)
    if number is None:
        return exact(value, what)
    return number if number.rational is None else number.rational


def definition_of(number: AlgebraicNumber) -> tuple[tuple[Fraction, ...], int]:
    """Its minimal polynomial from the constant up, and its place among that one's real roots."""
    poly, index = number._root
    return tuple(Fraction(int(c)) for c in poly.coeffs()), index


def from_definition(definition: Any) -> AlgebraicNumber:
    coefficients, index = definition
    poly = fmpq_poly(list(map(to_fmpq, exact_numbers(coefficients, "coefficient")))).numer()
    roots = real_roots(poly, factor=False)
    if type(index) is not int or not 0 <= index < len(roots):
        raise CurvemapError(f"a number's polynomial has no real root {described(index)}")
    return AlgebraicNumber(roots[index].value)


def _rational(value: Fraction | int) -> AlgebraicNumber:
    return AlgebraicNumber(Algebraic.of(fmpq(*value.as_integer_ratio())))


def _operand(value: Any) -> AlgebraicNumber | None:
    if isinstance(value, _NUMBERS):
        return _rational(int(value) if isinstance(value, bool) else exact(value))
    return _from_sympy(value) if is_sympy(value) else as_algebraic(value)


def _from_sympy(value: Any) -> AlgebraicNumber | None:
    """None unless it is made of rationals and real roots by arithmetic."""
    if value.is_Rational or value.is_Float:
        return _rational(exact(value))
    if type(value).__name__ == "ComplexRootOf" and value.is_real:
        return from_definition((value.poly.all_coeffs()[::-1], int(value.index)))
    if not (value.is_Add or value.is_Mul or (value.is_Pow and value.is_real)):
        return None
    operands = [number for number in map(_from_sympy, value.args) if number is not None]
    if len(operands) < len(value.args):
        return None
    return reduce(_sum if value.is_Add else _product if value.is_Mul else _power, operands)
