"""Numbers in the form that is cheapest to keep, and arithmetic on them in integers.

A plain number is what a row holds: a float, which stands for its shortest decimal; an int; a
`Fraction`; or a pair (numerator, positive denominator) that need not be in lowest terms. What users
give is never a pair. Python compares a float with the other forms by its binary value, so numbers
may be compared directly only with small integers, or within one type other than pairs.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from math import gcd, isfinite, lcm
from typing import Any

import numpy as np

from .._kernel import shortest_decimal
from ..arguments import is_iterable
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import RationalPoint, coordinates_of, exact

Given = float | int | Fraction
Plain = Given | tuple[int, int]
Numbers = tuple[Plain, ...]

_RATIONAL = frozenset((int, Fraction))
_GIVEN = _RATIONAL | {float}
_LISTS = frozenset((tuple, list))
_TENS = [10**power for power in range(25)]
_POWERS_OF_TEN = frozenset(10**power for power in range(50))
# Every decimal of 15 digits is the shortest decimal of its nearest double.
_SHORT = 10**15
# No shortest decimal has more than 17 digits.
_TOO_LONG = 10**17
# Past this, a pair is reduced, so that repeated arithmetic does not make it grow without need.
_LONG = 1 << 400


def plain(value: Any, what: str) -> Given:
    """A user's number, with the meaning and the errors of `exact`."""
    if isinstance(value, float) and isfinite(value):
        return float(value)
    return value if type(value) is int else exact(value, what)


def plain_point(point: Any, what: str) -> tuple[Given, Given]:
    x, y = point if type(point) is tuple and len(point) == 2 else coordinates_of(point, what)
    if type(x) is float is type(y):
        if isfinite(x + y):
            return x, y
    elif type(x) in _RATIONAL and type(y) in _RATIONAL:
        return x, y
    return plain(x, f"the x of {what}"), plain(y, f"the y of {what}")


def plain_points(points: Any) -> tuple[Given, ...]:
    """One or more points, as x, y, x, y and so on."""
    if type(points) not in _LISTS:
        if isinstance(points, str) or not is_iterable(points):
            raise WrongTypeError(f"the points must be (x, y) pairs, not {described(points)}")
        if isinstance(points, np.ndarray) and points.dtype == float:
            points = points.tolist()
        points = list(points)
    if not points:
        raise CurvemapError("it needs at least 1 point, not 0")
    return ready_pairs(points) or tuple(
        chain.from_iterable(plain_point(point, f"point {k}") for k, point in enumerate(points))
    )


def plain_numbers(values: Any, what: str, count: int | None = None) -> tuple[Given, ...]:
    """`what` is the singular of what they are."""
    if isinstance(values, str) or not is_iterable(values):
        raise WrongTypeError(f"the {what}s must be a sequence of numbers, not {described(values)}")
    numbers = tuple(values)
    if not _are_ready(numbers):
        numbers = tuple(plain(value, f"{what} {k}") for k, value in enumerate(numbers))
    if count is not None and len(numbers) != count:
        raise CurvemapError(f"it needs {count} {what}s, not {len(numbers)}")
    return numbers


def ready_pairs(points: Sequence[Any]) -> tuple[Given, ...] | None:
    """The coordinates of the points, if all are pairs of numbers that need no conversion."""
    if not _LISTS.issuperset(map(type, points)) or set(map(len, points)) != {2}:
        return None
    numbers = tuple(chain.from_iterable(points))
    return numbers if _are_ready(numbers) else None


def _are_ready(values: tuple[Any, ...]) -> bool:
    kinds = set(map(type, values))
    if kinds == {float}:
        return isfinite(sum(values))
    if kinds <= _RATIONAL:
        return True
    return kinds <= _GIVEN and all(isfinite(value) for value in values if type(value) is float)


def ratio(number: Any) -> tuple[int, int]:
    """A plain number's numerator and positive denominator, not always in lowest terms."""
    if type(number) is float:
        digits, exponent = shortest_decimal(number)
        if -25 < exponent <= 0:
            return digits, _TENS[-exponent]
        return (digits * 10**exponent, 1) if exponent > 0 else (digits, 10**-exponent)
    if type(number) is tuple:
        return number
    # A Fraction may hold numpy's integers, which overflow.
    top, bottom = number.as_integer_ratio()
    return int(top), int(bottom)


def scaled(numbers: Iterable[Plain]) -> tuple[list[int], int]:
    """The numerators of some numbers over one denominator, and that denominator."""
    ratios = list(map(ratio, numbers))
    scale = 1
    for _, bottom in ratios:
        if scale % bottom:
            scale = lcm(scale, bottom)
    return [top * (scale // bottom) for top, bottom in ratios], scale


def quotient(top: int, bottom: int) -> Plain:
    """The plain form of top / bottom, for a positive bottom: a float if one stands for it."""
    if bottom in _POWERS_OF_TEN:
        if -_SHORT < top < _SHORT:
            return top / bottom
        if top % 10 and abs(top) > _TOO_LONG:
            return top, bottom
    if top * _TENS[-1] % bottom == 0 and top.bit_length() - bottom.bit_length() < 1000:
        nearest = top / bottom
        digits, power = ratio(nearest)
        if digits * bottom == top * power:
            return nearest
    if bottom > _LONG:
        shared = gcd(top, bottom)
        return top // shared, bottom // shared
    return top, bottom


def negated(number: Plain) -> Plain:
    # Subtraction, unlike a minus sign, makes no negative zero.
    return (-number[0], number[1]) if isinstance(number, tuple) else 0 - number


def are_equal(first: Plain, second: Plain) -> bool:
    if type(first) is type(second) is not tuple:
        return first == second
    (a, b), (c, d) = ratio(first), ratio(second)
    return a * d == b * c


def comparable(numbers: tuple[Given, ...]) -> tuple[Given, ...]:
    """The same numbers in one type, so that Python orders them rightly."""
    return numbers if len(set(map(type, numbers))) == 1 else fractions(numbers)


def fraction(number: Plain) -> Fraction:
    return number if type(number) is Fraction else Fraction(*ratio(number))


def fractions(numbers: Iterable[Plain]) -> tuple[Fraction, ...]:
    return tuple(map(fraction, numbers))


def fraction_points(numbers: Iterable[Plain]) -> tuple[RationalPoint, ...]:
    """The exact points of x, y, x, y and so on."""
    values = map(fraction, numbers)
    return tuple(zip(values, values))


def flattened(points: Iterable[Iterable[Plain]]) -> Numbers:
    return tuple(chain.from_iterable(points))
