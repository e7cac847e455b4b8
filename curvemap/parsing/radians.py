"""Numbers such as 2 pi / 3, which may be angles, frequencies or phases."""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from ..algebra.balls import ball_sign, doubling, precision, to_double, to_fmpq
from .numbers import exact, spelled

# A float stands for a multiple of pi with at most this denominator, if it is within a few
# roundings of one. Up to the size given, fewer than one in 10**6 of all floats are.
MAX_DENOMINATOR = 360
_ROUNDINGS = 4
_LARGEST = 1e4

_ZERO = Fraction(0)


class Radians(NamedTuple):
    """rational + half_turns * pi. Since pi is irrational, equal numbers have equal parts."""

    rational: Fraction = _ZERO
    half_turns: Fraction = _ZERO

    @staticmethod
    def of_float(value: float) -> "Radians":
        """The multiple of pi that arithmetic on `math.pi` would round to it; else its decimal."""
        if abs(value) < _LARGEST:
            multiple = Radians(_ZERO, Fraction(value / math.pi).limit_denominator(MAX_DENOMINATOR))
            if multiple.half_turns and abs(float(multiple) - value) <= _ROUNDINGS * math.ulp(value):
                return multiple
        return Radians(exact(value))

    def ball(self) -> arb:
        return arb(to_fmpq(self.rational)) + arb.pi() * to_fmpq(self.half_turns)

    def plus(self, other: "Radians", times: int = 1) -> "Radians":
        return Radians(*(own + times * part for own, part in zip(self, other)))

    @property
    def sign(self) -> int:
        for bits in doubling(64):
            with precision(bits):
                if (side := ball_sign(self.ball())) or not any(self):
                    return side
        raise AssertionError

    def __float__(self) -> float:
        with precision(128):
            return to_double(self.ball().mid().fmpq() if self.half_turns else self.rational)

    def __str__(self) -> str:
        """As a formula."""
        top, bottom = self.half_turns.as_integer_ratio()
        multiple = {1: "pi", -1: "-pi"}.get(top, f"{top}pi") + f"/{bottom}" * (bottom > 1)
        parts = [str(to_fmpq(self.rational))] * bool(self.rational) + [multiple] * bool(top)
        return " + ".join(parts).replace("+ -", "- ") or "0"

    def spelled(self) -> str:
        """As Python source for an end of an interval."""
        return repr(str(self)) if self.half_turns else spelled(self.rational)
