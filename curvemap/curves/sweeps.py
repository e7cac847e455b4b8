"""The range of t of a curve of sines and cosines, in the terms of its rational parameter.

There are three parameters. The user's is t. The curve's polynomials are in u, the `HalfAngle`,
which passes through infinity once in each period. Its span is in v, which is u turned round the
circle so that infinity is off the arc, or at the seam of a closed curve.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from ..algebra.arithmetic import root_among
from ..algebra.balls import (
    doubling,
    magnitude,
    nearest_integer,
    power_of_two,
    precision,
    to_fmpq,
    to_fraction,
)
from ..algebra.fourier import at_quotient, fourier_series
from ..algebra.reals import MINUS_INFINITY, PLUS_INFINITY, between
from ..caching import cached_property
from ..errors import CurvemapError
from ..parsing.half_angles import HalfAngle
from ..parsing.numbers import exact
from ..parsing.radians import MAX_DENOMINATOR, Radians
from .algebraic_numbers import AlgebraicNumber, Coordinate, real_of

Interval = tuple[Radians | None, Radians | None]
Tangent = Coordinate | None  # a value of u or v; None is infinity

# The significant bits of u at an end that is not exact. The angle moves by at most 2**-64 radians.
_END_BITS = 65
_WORKING_BITS = 192


class Sweep:
    """An interval of t. If it holds a period, the curve is closed and is traced once."""

    def __init__(self, half_angle: HalfAngle, interval: Interval) -> None:
        self.half_angle, self.interval = half_angle, interval

    def __reduce__(self) -> tuple[Any, ...]:
        return Sweep, (self.half_angle, self.interval)

    def definition(self) -> tuple[Any, ...]:
        frequency, phase, twist = self.half_angle
        return tuple(frequency), phase, twist, tuple(end and tuple(end) for end in self.interval)

    @staticmethod
    def from_definition(definition: Any) -> "Sweep":
        parts, phase, twist, ends = definition
        frequency = Radians(*map(exact, parts))
        if min(frequency) != 0 or not any(frequency) or type(twist) is not int or twist < 1:
            raise CurvemapError("its frequency and its twist must be positive")
        low, high = (end and Radians(*map(exact, end)) for end in ends)
        return Sweep(HalfAngle(frequency, exact(phase), twist), checked_interval(low, high))

    def backwards(self) -> "Sweep":
        """That of -t, for which u changes sign too."""
        high, low = (end and Radians().plus(end, -1) for end in self.interval)
        return Sweep(self.half_angle._replace(phase=-self.half_angle.phase), (low, high))

    @cached_property
    def _period(self) -> Radians:
        half_turns, rational = (part and 2 / part for part in self.half_angle.frequency)
        return Radians(rational, half_turns)

    @cached_property
    def traced(self) -> tuple[Radians, Radians]:
        """The interval, or its first period."""
        low, high = self.interval
        if low is None:
            low = Radians() if high is None else high.plus(self._period, -1)
        turn = low.plus(self._period)
        return low, turn if high is None or high.plus(turn, -1).sign >= 0 else high

    def holds(self, t: Radians) -> bool:
        """A closed curve takes any t. A value within a rounding of an end passes for that end."""
        low, high = self.traced
        is_inside = t.plus(low, -1).sign >= 0 >= t.plus(high, -1).sign
        is_at_end = any(abs(float(t.plus(end, -1))) <= self._rounding(end) for end in (low, high))
        return self.is_closed or is_inside or is_at_end

    def tangent(self, t: Radians, bits: int = _END_BITS) -> Tangent:
        """u: exact if the angle is a short fraction of a turn, and else to this many bits."""
        frequency, phase, twist = self.half_angle
        if not (frequency.rational * t.rational or frequency.half_turns * t.half_turns):
            half_turns = frequency.rational * t.half_turns + frequency.half_turns * t.rational
            if (half_turns - phase).denominator <= MAX_DENOMINATOR:
                return _exact_tangent((half_turns - phase) / 2 % 1, twist)
        for working in doubling(2 * bits):
            with precision(working):
                ball = (self._angle(t) / 2).tan() / arb(twist).sqrt()
            if ball.is_finite() and ball.rel_accuracy_bits() > bits + 30:
                size = abs(ball.mid().fmpq())
                step = power_of_two(magnitude(size) - bits)
                return to_fraction(nearest_integer(size / step) * step * (1 if ball > 0 else -1))
        raise AssertionError

    def _angle(self, t: Radians) -> arb:
        frequency, phase, _ = self.half_angle
        return frequency.ball() * t.ball() - arb.pi() * to_fmpq(phase)

    @cached_property
    def _arc(self) -> tuple[Tangent, Tangent] | None:
        """u at its ends; None if it is closed. Rounding may close it, or shrink it to a point."""
        low, high = self.traced
        sweep = high.plus(low, -1)
        if sweep == self._period:
            return None
        start, end = self.tangent(low), self.tangent(high)
        if start is None or end is None:
            return start, end
        # An arc of over half a turn must hold 0 or infinity, and a shorter one cannot hold both.
        if sweep.plus(sweep).plus(self._period, -1).sign > 0:
            return (start, end) if start > end or start <= 0 <= end else None
        return (start, end) if start < end or end <= 0 <= start else (start, start)

    @property
    def is_closed(self) -> bool:
        return self._arc is None

    @cached_property
    def _pole(self) -> Fraction | None:
        """The u at which v is infinite. A long one would make all coefficients long."""
        if self._arc is None:
            start = self.tangent(self.traced[0])
            return (
                start
                if isinstance(start, Fraction) and start.denominator < 4 > abs(start)
                else None
            )
        start, end = self._arc
        if start is not None and end is not None and start <= end:
            return None
        above = MINUS_INFINITY if end is None else real_of(end)
        below = PLUS_INFINITY if start is None else real_of(start)
        holds_zero = (end is not None and end >= 0) or (start is not None and start <= 0)
        return to_fraction(between(above, below)) if holds_zero else Fraction(0)

    def _turned(self, u: Tangent) -> Tangent:
        pole = self._pole
        if pole is None:
            return u
        if u is None or u == pole:
            return -pole if u is None else None
        return (pole * pole + Fraction(1, self.half_angle.twist)) / (pole - u) - pole

    def in_v(self, polys: list[fmpq_poly], way: int = 1) -> list[fmpq_poly]:
        """Polynomials in u as ones in v with the same ratios; or with a `way` of -1, back."""
        if self._pole is None:
            return polys
        pole = to_fmpq(self._pole)
        top = fmpq_poly([fmpq(-way, self.half_angle.twist), pole])
        return at_quotient(polys, top, fmpq_poly([pole, way]), max(p.degree() for p in polys))

    @cached_property
    def ends(self) -> tuple[Tangent, Tangent]:
        """v at its ends. Both are infinite if it is closed, and else neither is."""
        start, end = self._arc or (self._pole, self._pole)
        return self._turned(start), self._turned(end)

    @cached_property
    def joint(self) -> Tangent:
        """v where a closed curve starts, if that is not at infinity."""
        return self._turned(self.tangent(self.traced[0])) if self.is_closed else None

    def times(self, first: float, second: float, wraps: bool = False) -> tuple[float, float]:
        """t at the two ends of a part, from v there. It `wraps` if it passes through infinity."""
        low, high = map(float, self.traced)
        start, end = self.ends if self.joint is None else (self.joint, self.joint)
        v_start = -math.inf if start is None else float(start)
        v_end = math.inf if end is None else float(end)
        comes_round = self.joint is not None and max(first, second) <= v_start and not wraps
        with precision(_WORKING_BITS):
            before = self._angle_at(v_start)
            turns = (self._angle(self.traced[0]) - before) / (2 * arb.pi())
            whole = nearest_integer(turns.mid().fmpq()) + comes_round
            shift = arb.pi() * (2 * whole + to_fmpq(self.half_angle.phase))

            def time(v: float) -> float:
                if v == v_start and not comes_round:
                    return low
                if v == v_end:
                    return high
                t = (self._angle_at(v) + shift) / self.half_angle.frequency.ball()
                return 0.0 if t.contains(0) else float(t.mid().fmpq())

            return time(first), time(second) + wraps * float(self._period)

    def _angle_at(self, v: float) -> arb:
        """Give or take whole turns, but continuous in v."""
        root = arb(self.half_angle.twist).sqrt()
        half = arb.pi() / 2 * math.copysign(1, v) if math.isinf(v) else (root * v).atan()
        if self._pole is not None:
            half += (root * to_fmpq(self._pole)).atan() + arb.pi() / 2
        return 2 * half

    def part(self, first: float, second: float) -> "Sweep":
        """Between about these values of t, with ends at which u is rational."""
        low, high = self._plain_end(first, 1), self._plain_end(second, -1)
        return Sweep(self.half_angle, (low, high if high.plus(low, -1).sign > 0 else low))

    def _plain_end(self, time: float, inward: int) -> Radians:
        """An irrational one may be a cusp. It gives way inwards, lest the part turn back there."""
        end = Radians.of_float(time)
        if isinstance(self.tangent(end), AlgebraicNumber):
            return end.plus(Radians(Fraction(self._rounding(end)) / 16), inward)
        return end

    def _rounding(self, t: Radians) -> float:
        return math.ulp(abs(float(t)) + float(self._period))

    def formula(self, top: fmpq_poly, bottom: fmpq_poly) -> str:
        """A quotient of polynomials in u, in sines and cosines of t."""
        shared = top.gcd(bottom)
        top, bottom = top / shared, bottom / shared
        highest = (max(top.degree(), bottom.degree()) + 1) // 2
        above, below = (
            fourier_series(p, highest, fmpq(self.half_angle.twist)) for p in (top, bottom)
        )
        scale = next(iter(below.values()))
        texts = [
            " + ".join(self._term(c / scale, *wave) for wave, c in own.items()) or "0"
            for own in (above, below)
        ]
        return (texts[0] if texts[1] == "1" else "({}) / ({})".format(*texts)).replace("+ -", "- ")

    def _term(self, size: fmpq, name: str, multiple: int) -> str:
        if not multiple:
            return str(size)
        frequency, phase, twist = self.half_angle
        pace = f"{Radians().plus(frequency, multiple)}*t".removeprefix("1*")
        lag = f" + {Radians(half_turns=-multiple * phase % 2)}".removesuffix(" + 0")
        root = f"sqrt({twist})*" * (name == "sin" and twist > 1)
        factor = "-" * (size < 0) + f"{abs(size)}*" * (abs(size) != 1)
        return f"{factor}{root}{name}({pace}{lag})"


def checked_interval(low: Radians | None, high: Radians | None) -> Interval:
    if low is not None and high is not None and high.plus(low, -1).sign < 0:
        raise CurvemapError(f"the interval ({low.spelled()}, {high.spelled()}) runs backwards")
    return low, high


def _exact_tangent(share: Fraction, twist: int) -> Tangent:
    """tan(share pi) / sqrt(twist)"""
    if share in (0, Fraction(1, 2)):
        return None if share else share
    factors = _tangent_polynomials(share.denominator, twist)
    tangent = root_among(factors, lambda: (arb.pi() * to_fmpq(share)).tan() / arb(twist).sqrt())
    return AlgebraicNumber(tangent) if tangent.rational is None else to_fraction(tangent.rational)


@lru_cache(maxsize=64)
def _tangent_polynomials(size: int, twist: int) -> list[fmpz_poly]:
    """The minimal polynomials of the u for which (1 + i sqrt(twist) u)**size is real."""
    poly = fmpz_poly([k % 2 * math.comb(size, k) * (-twist) ** (k // 2) for k in range(size + 1)])
    return [factor for factor, _ in poly.factor()[1]]
