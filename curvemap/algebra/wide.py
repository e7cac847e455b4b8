"""Arrays of double-double numbers, about 32 digits each.

They polish coordinates whose enclosures are already proved, and never decide anything.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .intervals import Floats

Ratio = tuple[int, int]

_SPLITTER = 2.0**27 + 1


def ratio_to_double(ratio: Ratio) -> float:
    """The nearest double, or an infinity past their range."""
    try:
        return ratio[0] / ratio[1]
    except OverflowError:
        return np.inf if ratio[0] > 0 else -np.inf


def _remainder(ratio: Ratio, rounded: float) -> float:
    if rounded in (np.inf, -np.inf):
        return np.nan
    top, bottom = rounded.as_integer_ratio()
    return (ratio[0] * bottom - top * ratio[1]) / (ratio[1] * bottom)


class Wide:
    """mid + rest, where mid is the nearest double."""

    __slots__ = ("mid", "rest")
    __array_ufunc__ = None

    def __init__(self, mid: Floats, rest: Floats) -> None:
        self.mid = mid + rest
        self.rest = rest - (self.mid - mid)

    @staticmethod
    def of(ratios: Iterable[Ratio]) -> "Wide":
        parts = [(mid := ratio_to_double(ratio), _remainder(ratio, mid)) for ratio in ratios]
        return Wide(*np.array(parts).reshape(-1, 2).T)

    def __getitem__(self, index: Any) -> "Wide":
        return Wide(self.mid[index], self.rest[index])

    def __neg__(self) -> "Wide":
        return Wide(-self.mid, -self.rest)

    def __add__(self, other: "Wide | Floats | float") -> "Wide":
        other = _widened(other)
        total = self.mid + other.mid
        share = total - self.mid
        lost = (self.mid - (total - share)) + (other.mid - share)
        return Wide(total, lost + (self.rest + other.rest))

    def __sub__(self, other: "Wide | Floats | float") -> "Wide":
        return self + -other

    def __mul__(self, other: "Wide | Floats | float") -> "Wide":
        other = _widened(other)
        product = self.mid * other.mid
        (a, b), (c, d) = _halves(self.mid), _halves(other.mid)
        lost = ((a * c - product) + a * d + b * c) + b * d
        return Wide(product, lost + (self.mid * other.rest + self.rest * other.mid))

    def __truediv__(self, other: "Wide") -> "Wide":
        guess = self.mid / other.mid
        return Wide(guess, (self - other * guess).mid / other.mid)

    def sqrt(self) -> "Wide":
        guess = np.sqrt(self.mid)
        return Wide(guess, (self - _widened(guess) * guess).mid / (2 * guess))


def _widened(value: Wide | Floats | float) -> Wide:
    return value if isinstance(value, Wide) else Wide(np.asarray(value, float), np.zeros(()))


def _halves(value: Floats) -> tuple[Floats, Floats]:
    """Dekker's split into two numbers of 26 bits, whose products are exact."""
    scaled = value * _SPLITTER
    top = scaled - (scaled - value)
    return top, value - top
