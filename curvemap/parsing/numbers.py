"""How the numbers that users give become exact rationals."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational
from typing import Any, SupportsFloat

import numpy as np
from flint import fmpq, fmpz

from .._kernel import shortest_decimal
from ..arguments import is_iterable, is_sympy
from ..errors import CurvemapError, WrongTypeError
from ..messages import counted, described

Number = SupportsFloat | str
PointLike = Iterable[Number]
RationalPoint = tuple[Fraction, Fraction]

MAX_DIGITS = 30_000

_DECIMAL = re.compile(r"([-+]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?")


class MaybeRational(ABC):
    """An exact real number, which may stand for a rational if it is one."""

    @property
    @abstractmethod
    def rational(self) -> Fraction | None:
        """The value, if it is rational."""


def exact(value: Any, what: str = "a number") -> Fraction:
    """The rational that a number means. A float means the decimal that Python prints for it."""
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            raise CurvemapError(f"{what} must be finite, not {value}")
        digits, exponent = shortest_decimal(value)
        return Fraction(digits * 10**exponent) if exponent > 0 else Fraction(digits, 10**-exponent)
    if isinstance(value, str | Decimal | np.floating):
        return _from_text(str(value), what)
    if isinstance(value, bool | np.bool_):
        raise WrongTypeError(f"{what} must be a number, not {value}")
    if isinstance(value, Integral | fmpz):
        return Fraction(int(value))
    if isinstance(value, Rational | fmpq):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, MaybeRational):
        if value.rational is None:
            raise CurvemapError(f"{what} must be rational, not {value!r}: `float` rounds it")
        return value.rational
    if is_sympy(value):
        if not getattr(value, "is_Float", False):
            raise CurvemapError(f"{what} must be a finite rational number, not {value}")
        # sympy's Floats are equal only if their precisions are.
        is_double = 1e-300 < abs(value) < 1e300 and value == type(value)(float(value), precision=53)
        return exact(float(value) if is_double else str(value), what)
    raise WrongTypeError(f"{what} must be a number, not {described(value)}")


def exact_point(point: Any, what: str = "a point") -> RationalPoint:
    """An (x, y) pair of numbers, or a shapely Point."""
    if type(point) is tuple and len(point) == 2 and type(point[0]) is type(point[1]) is Fraction:
        return point
    x, y = coordinates_of(point, what)
    return exact(x, f"the x of {what}"), exact(y, f"the y of {what}")


def coordinates_of(point: Any, what: str) -> tuple[Any, Any]:
    """The two members of a pair or a shapely Point, not yet checked."""
    if getattr(point, "geom_type", None) == "Point" and not point.is_empty:
        point = point.x, point.y
    try:
        x, y = list[Any]() if isinstance(point, (str, bytes, dict, set)) else point
    except (TypeError, ValueError):
        raise WrongTypeError(f"{what} must be an (x, y) pair, not {described(point)}") from None
    return x, y


def exact_points(points: Any, least: int = 1) -> tuple[RationalPoint, ...]:
    if isinstance(points, str) or not is_iterable(points):
        raise WrongTypeError(f"the points must be (x, y) pairs, not {described(points)}")
    rows = points.tolist() if isinstance(points, np.ndarray) and points.dtype == float else points
    rational = tuple(exact_point(point, f"point {k}") for k, point in enumerate(rows))
    if len(rational) < least:
        raise CurvemapError(f"it needs at least {counted(least, 'point')}, not {len(rational)}")
    return rational


def exact_numbers(values: Any, what: str, count: int | None = None) -> tuple[Fraction, ...]:
    """`what` is the singular of what they are."""
    if isinstance(values, str) or not is_iterable(values):
        raise WrongTypeError(f"the {what}s must be a sequence of numbers, not {described(values)}")
    rationals = tuple(exact(value, f"{what} {k}") for k, value in enumerate(values))
    if count is not None and len(rationals) != count:
        raise CurvemapError(f"it needs {count} {what}s, not {len(rationals)}")
    return rationals


def decimal(text: str) -> Fraction | None:
    """The value of a decimal such as -1.5e-3, or None if the text is not one.

    Raises OverflowError past the limit on digits, before doing the work.
    """
    match = _DECIMAL.fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    minus, whole, fraction, exponent = match.groups("")
    digits = whole + fraction
    if len(exponent) > 12 or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise OverflowError(f"a number may have at most {MAX_DIGITS} digits")
    # FLINT reads the digits because int() refuses more than 4300 of them.
    top = int(fmpz(digits)) * (-1 if minus == "-" else 1)
    shift = int(exponent or 0) - len(fraction)
    power = 10 ** abs(shift) if abs(shift) < 1000 else int(fmpz(10) ** abs(shift))  # for speed
    return Fraction(top * power) if shift >= 0 else Fraction(top, power)


def spelled(value: Fraction) -> str:
    """The number as Python source that `exact` reads back."""
    if value.denominator == 1:
        return str(fmpz(value.numerator))
    if abs(value) < 1e300 and exact(float(value)) == value:
        return repr(float(value))
    return f"'{fmpq(value.numerator, value.denominator)}'"


def spelled_all(values: Iterable[Any]) -> str:
    """Numbers, or nested sequences of them, as far as a `repr` shows them."""
    shown = islice(values, 30)
    return ", ".join(
        spelled(v) if isinstance(v, Fraction) else f"({spelled_all(v)})" for v in shown
    )


def _from_text(text: str, what: str) -> Fraction:
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        numerator, denominator = decimal(top.strip()), decimal(bottom.strip() if slash else "1")
    except OverflowError as error:
        raise CurvemapError(f"{what} is too long: {error}") from None
    if numerator is None or not denominator:
        raise CurvemapError(f"{what} must be a finite number, not {described(text)}")
    return numerator / denominator
