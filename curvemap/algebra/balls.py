"""Helpers for Arb's ball arithmetic, and between balls, rationals and doubles."""

import math
import os
import sys
import threading
from collections.abc import Iterator
from fractions import Fraction

from flint import arb, ctx, fmpq, fmpz

from ..jobs import checkpoint

Enclosure = tuple[fmpq, fmpq]

_TWO = fmpq(2)
_PRECISION_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A worker must not start with the lock held by a thread that it does not have.
    os.register_at_fork(
        before=_PRECISION_LOCK.acquire,
        after_in_parent=_PRECISION_LOCK.release,
        after_in_child=_PRECISION_LOCK.release,
    )


class precision:
    """Work at this precision. FLINT's setting is global, so it is locked and then put back."""

    __slots__ = ("_bits",)

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _PRECISION_LOCK.acquire()
        ctx.prec, self._bits = self._bits, ctx.prec

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._bits
        _PRECISION_LOCK.release()


def doubling(bits: int) -> Iterator[int]:
    """Ever larger precisions, for a step that is known to succeed at some precision."""
    while True:
        checkpoint()
        yield bits
        bits *= 2


def power_of_two(exponent: int) -> fmpq:
    return _TWO**exponent


def nearest_integer(value: fmpq) -> fmpz:
    """The nearest integer; halves go up."""
    return (2 * value.p + value.q) // (2 * value.q)


def magnitude(value: fmpq) -> int:
    """The base-2 logarithm of a non-zero rational's size, give or take 1."""
    return value.p.bit_length() - value.q.bit_length()


def ball_over(low: fmpq, high: fmpq) -> arb:
    return arb(low) if low == high else arb((low + high) / 2, (high - low) / 2)


def ball_bounds(ball: arb) -> Enclosure:
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return middle - radius, middle + radius


def ball_sign(ball: arb) -> int:
    """The sign, or 0 when the ball does not decide it."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def sign(value: fmpq | fmpz) -> int:
    return 1 if value > 0 else -1 if value < 0 else 0


def to_fmpq(value: Fraction | float) -> fmpq:
    """The same number; a float is taken at its binary value."""
    return fmpq(*value.as_integer_ratio())


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_double(value: fmpq | Fraction) -> float:
    """The nearest double, or an infinity past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def doubles_around(low: fmpq, high: fmpq) -> tuple[float, float]:
    """Doubles that enclose the interval."""
    largest = sys.float_info.max
    return (
        math.nextafter(min(to_double(low), largest), -math.inf),
        math.nextafter(max(to_double(high), -largest), math.inf),
    )


def root_bounds(low: fmpq, high: fmpq, index: int) -> Enclosure:
    """Bounds on the real roots of this index of the numbers in a proper interval without zero.

    They are strictly outside those roots, by less than the share that the interval's width is.
    """
    if high < 0:
        least, most = root_bounds(-high, -low, index)
        return -most, -least
    bits = max(magnitude(high / (high - low)), 0)
    with precision(bits + 32 + index.bit_length()):
        slack = arb(1, power_of_two(-bits - 16))
        lower, upper = (arb(end).root(index) * slack for end in (low, high))
        return lower.lower().fmpq(), upper.upper().fmpq()


def simple_between(low: fmpq, high: fmpq) -> fmpq:
    """A dyadic rational with few bits, in the middle half of the open interval."""
    quarter = (high - low) / 4
    low, high = low + quarter, high - quarter
    if low <= 0 <= high:
        return fmpq(0)
    step = power_of_two(magnitude(quarter) + 3)
    while True:
        candidate = (low / step).ceil() * step
        if candidate <= high:
            return candidate
        step /= 2
