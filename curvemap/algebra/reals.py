"""Real algebraic numbers that refine on demand and compare exactly.

Every `Real` is exact. Refinement only narrows the interval that it remembers, so no answer
given here depends on what was asked before.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from .balls import (
    Enclosure,
    ball_over,
    doubles_around,
    doubling,
    magnitude,
    nearest_integer,
    power_of_two,
    precision,
    root_bounds,
    sign,
    simple_between,
    to_double,
    to_fmpq,
)
from .isolation import isolate
from .refinement import narrowed, value_at

# Factoring is cheap up to this degree, and shows which roots are rational.
_FACTOR_DEGREE = 24
# Numbers that agree this far are tested for equality before they are refined further.
_SUSPECT_BITS = 128
_QUADRATIC_BITS = 80
# From this degree on, a polynomial in a power of x is solved for that power.
_SPARSE_DEGREE = 24


class Real(ABC):
    """A real algebraic number, or an infinity."""

    __slots__ = ("interval",)
    interval: Enclosure  # closed; the narrowest known so far
    infinite = 0  # the sign of an infinity

    @abstractmethod
    def _narrow(self, bits: int) -> None:
        """Make `interval` at most 2**-bits wide."""

    @abstractmethod
    def exact(self) -> "Algebraic":
        """The same number as a root of a polynomial; this can be costly."""

    def equals(self, value: fmpq) -> bool:
        return self.exact().equals(value)

    def is_root_of(self, poly: fmpz_poly) -> bool:
        if poly.degree() < 1:
            return poly.is_zero()
        with precision(_SUSPECT_BITS):
            if not poly(self.ball(60)).contains(0):
                return False
        return self.exact().is_root_of(poly)

    @property
    def rational(self) -> fmpq | None:
        """The value, if it is already known to be rational."""
        low, high = self.interval
        return low if low == high else None

    def bounds(self, bits: int) -> Enclosure:
        """An enclosure at most 2**-bits wide."""
        low, high = self.interval
        if low != high and high - low > power_of_two(-bits):
            self._narrow(bits)
        return self.interval

    def ball(self, bits: int) -> arb:
        """An enclosure about 2**-bits wide, or as narrow as the working precision allows."""
        return ball_over(*self.bounds(bits))

    def doubles(self) -> tuple[float, float]:
        """Doubles that enclose the number closely."""
        return doubles_around(*self.bounds(60))

    def __float__(self) -> float:
        """The nearest double, or an infinity past their range."""
        for bits in doubling(64):
            low, high = self.bounds(bits)
            below, above = to_double(low), to_double(high)
            if below == above:
                return below + 0.0
            if low <= 0 <= high and self.equals(fmpq(0)):
                return 0.0
            if math.nextafter(below, math.inf) == above:
                tie = (_finite(below) + _finite(above)) / 2
                side = compare(self, Algebraic.of(tie))
                return (below if side < 0 else above if side else to_double(tie)) + 0.0
        raise AssertionError

    def rounded(self, bits: int) -> fmpq:
        """The nearest multiple of 2**-bits; halves go up."""
        step = power_of_two(-bits)
        low, high = (nearest_integer(end / step) for end in self.bounds(bits + 4))
        if low != high and compare(self, Algebraic.of((high - fmpq(1, 2)) * step)) < 0:
            return low * step
        return high * step


def _finite(value: float) -> fmpq:
    return to_fmpq(value) if math.isfinite(value) else power_of_two(1024) * (1 if value > 0 else -1)


class Algebraic(Real):
    """A root of a square-free polynomial: the only one in `interval`, and not at an open end."""

    __slots__ = ("poly",)

    def __init__(self, poly: fmpz_poly, interval: Enclosure) -> None:
        self.poly = poly
        self.interval = interval

    @staticmethod
    def of(value: fmpq) -> "Algebraic":
        return Algebraic(fmpz_poly([-value.p, value.q]), (value, value))

    def exact(self) -> "Algebraic":
        return self

    def equals(self, value: fmpq) -> bool:
        low, high = self.interval
        return low <= value <= high and value_at(self.poly, value, 1) == 0

    def is_root_of(self, poly: fmpz_poly) -> bool:
        low, high = self.interval
        if low == high:
            return poly(low) == 0
        if poly.degree() < 1:
            return poly.is_zero()
        return _changes_sign(self.poly.gcd(poly), low, high)

    def minimal_polynomial(self) -> fmpz_poly:
        """Irreducible and primitive, with a positive leading coefficient."""
        low, high = self.interval
        if low == high:
            return fmpz_poly([-low.p, low.q])
        factors = (factor for factor, _ in self.poly.factor()[1])
        self.poly = next(factor for factor in factors if _changes_sign(factor, low, high))
        return self.poly

    def _narrow(self, bits: int) -> None:
        self.interval = narrowed(self.poly, *self.interval, bits)


class Infinity(Real):
    """An end of the real line. It compares like any number, and has no enclosure."""

    __slots__ = ("infinite",)

    def __init__(self, direction: int) -> None:
        self.infinite = direction

    def __reduce__(self) -> str:
        return "PLUS_INFINITY" if self.infinite > 0 else "MINUS_INFINITY"

    def _narrow(self, bits: int) -> None:
        raise ArithmeticError("infinity has no enclosure")

    def exact(self) -> Algebraic:
        raise ArithmeticError("infinity is not algebraic")

    @property
    def rational(self) -> None:
        return None

    def doubles(self) -> tuple[float, float]:
        return float(self), float(self)

    def __float__(self) -> float:
        return math.inf * self.infinite


MINUS_INFINITY = Infinity(-1)
PLUS_INFINITY = Infinity(1)
ZERO = Algebraic.of(fmpq(0))


def infinity(direction: int) -> Infinity:
    return PLUS_INFINITY if direction > 0 else MINUS_INFINITY


class Root(NamedTuple):
    value: Algebraic
    multiplicity: int


Power = tuple[fmpz_poly, int]  # a polynomial, and its exponent


def real_roots(
    poly: fmpz_poly, within: Enclosure | None = None, *, factor: bool = True
) -> list[Root]:
    """The distinct real roots of a non-zero polynomial in rising order, in a closed interval."""
    return _roots_of_parts(square_free_parts(poly, factor=factor), within)


def square_free_parts(poly: fmpz_poly, *, factor: bool = True) -> list[Power]:
    """Coprime square-free polynomials, whose powers multiply to a multiple of a non-zero one."""
    if poly.degree() < 1:
        return []
    if poly.degree() >= _SPARSE_DEGREE:
        if poly[0] == 0:
            order = next(power for power in range(len(poly)) if poly[power])
            rest = square_free_parts(poly.right_shift(order), factor=factor)
            return [(fmpz_poly([0, 1]), order), *rest]
        deflated, step = poly.deflation()
        if step > 1 and poly.degree() > _FACTOR_DEGREE:
            parts = square_free_parts(deflated, factor=factor)
            return [(part.inflate(step), power) for part, power in parts]
    split = factor and 2 < poly.degree() <= _FACTOR_DEGREE
    return (poly.factor() if split else poly.factor_squarefree())[1]


def roots_of_product(factors: Sequence[Power]) -> list[Root]:
    """The same as `real_roots` of the product of some powers, which is never multiplied out."""
    return _roots_of_parts(coprime_parts(factors))


def coprime_parts(factors: Sequence[Power]) -> list[Power]:
    """The same as `square_free_parts` of such a product."""
    basis: list[Power] = []
    for factor, exponent in factors:
        for part, power in square_free_parts(factor):
            basis = _with_part(basis, part, power * exponent)
    return basis


def _with_part(basis: list[Power], part: fmpz_poly, power: int) -> list[Power]:
    """Coprime square-free polynomials for the product of some, and the power of one more."""
    refined = []
    for other, other_power in basis:
        shared = other.gcd(part)
        if shared.degree() > 0:
            refined.append((shared, power + other_power))
            other, part = other // shared, part // shared
        refined.append((other, other_power))
    return [(poly, own) for poly, own in [*refined, (part, power)] if poly.degree() > 0]


def _roots_of_parts(parts: list[Power], within: Enclosure | None = None) -> list[Root]:
    roots = [Root(root, power) for part, power in parts for root in simple_roots(part, within)]
    if len(parts) > 1:
        roots.sort(key=lambda root: _DISTINCT_KEY(root.value))
    return roots


def simple_roots(poly: fmpz_poly, within: Enclosure | None = None) -> list[Algebraic]:
    """The real roots of a square-free polynomial, in rising order."""
    if poly.degree() == 1:
        value = fmpq(-poly[0], poly[1])
        return [Algebraic.of(value)] if within is None or within[0] <= value <= within[1] else []
    if poly.degree() == 2:
        return [root for root in _quadratic_roots(poly) if within is None or _is_in(root, within)]
    if within is None and poly.degree() >= _SPARSE_DEGREE:
        if poly[0] == 0:
            return sorted([ZERO, *simple_roots(poly.right_shift(1))], key=_DISTINCT_KEY)
        if (deflated := poly.deflation())[1] > 1:
            return _inflated_roots(poly, *deflated)
    intervals = isolate(poly, within)
    # A root that was hit exactly may be an end of its neighbour's interval, so it is divided out.
    for low, high in intervals:
        if low == high:
            poly = poly // fmpz_poly([-low.p, low.q])
    return [Algebraic.of(a) if a == b else Algebraic(poly, (a, b)) for a, b in intervals]


def _inflated_roots(poly: fmpz_poly, deflated: fmpz_poly, step: int) -> list[Algebraic]:
    """For poly(x) = deflated(x**step), which is not zero at zero."""
    powers = [root for root in simple_roots(deflated) if step % 2 or sign_of(root) > 0]
    roots = []
    for power, bounds in zip(powers, roots_apart(powers, step)):
        value = power.rational
        if value is not None:
            top, bottom = abs(value.p).root(step) * sign(value), value.q.root(step)
            if fmpq(top, bottom) ** step == value:
                bounds = (fmpq(top, bottom),) * 2
        roots.append(bounds)
    if step % 2 == 0:
        roots = [(-high, -low) for low, high in reversed(roots)] + roots
    return [Algebraic.of(a) if a == b else Algebraic(poly, (a, b)) for a, b in roots]


def sign_of(value: Real) -> int:
    """For a finite number that is not zero."""
    low, high = value.interval
    return 1 if low > 0 else -1 if high < 0 else compare(value, ZERO, distinct=True)


def roots_apart(values: Sequence[Real], index: int, bits: int = 40) -> list[Enclosure]:
    """Disjoint intervals, clear of zero, round the real roots of some rising numbers but zero.

    A root of even index is the positive one. The numbers are narrowed to `bits` at least.
    """
    for working in doubling(bits):
        enclosures = [value.bounds(working) for value in values]
        if any(low <= 0 <= high for low, high in enclosures):
            continue
        share = 1 + power_of_two(-working - 64)
        proper = ((a, b) if a < b else sorted([a, a * share]) for a, b in enclosures)
        intervals = [root_bounds(low, high, index) for low, high in proper]
        if all(below[1] < above[0] for below, above in pairwise(intervals)):
            return intervals
    raise AssertionError


def _quadratic_roots(poly: fmpz_poly) -> list[Algebraic]:
    c, b, a = (poly if poly[2] > 0 else -poly).coeffs()
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    root, rest = (discriminant << 2 * _QUADRATIC_BITS).sqrtrem()
    centre, scale = -b << _QUADRATIC_BITS, 2 * a << _QUADRATIC_BITS
    if rest == 0:
        return [Algebraic.of(fmpq(centre + step, scale)) for step in (-root, root)]
    lows = centre - root - 1, centre + root
    return [Algebraic(poly, (fmpq(low, scale), fmpq(low + 1, scale))) for low in lows]


def _is_in(value: Algebraic, within: Enclosure) -> bool:
    low, high = value.interval
    if high < within[0] or within[1] < low:
        return False
    if within[0] <= low and high <= within[1]:
        return True
    return compare(Algebraic.of(within[0]), value) <= 0 <= compare(Algebraic.of(within[1]), value)


def compare(a: Real, b: Real, *, distinct: bool = False) -> int:
    """The sign of a - b. `distinct` promises that they differ, which spares the exact test."""
    if a is b:
        return 0
    if a.infinite or b.infinite:
        return (a.infinite > b.infinite) - (a.infinite < b.infinite)
    (a_low, a_high), (b_low, b_high) = a.interval, b.interval
    bits = 8
    while True:
        if a_high < b_low:
            return -1
        if b_high < a_low:
            return 1
        if not distinct and (bits >= _SUSPECT_BITS or _cheap_to_equate(a, b)):
            if _equal(a, b):
                return 0
            distinct = True
        bits *= 4 if bits < _SUSPECT_BITS else 2
        (a_low, a_high), (b_low, b_high) = a.bounds(bits), b.bounds(bits)


ORDER_KEY = cmp_to_key(compare)
_DISTINCT_KEY = cmp_to_key(lambda a, b: compare(a, b, distinct=True))  # type: ignore[arg-type]


def between(low: Real, high: Real) -> fmpq:
    """A short rational strictly between two numbers, the first of which is smaller."""
    if low.infinite and high.infinite:
        return fmpq(0)
    if low.infinite or high.infinite:
        end = (high if low.infinite else low).rounded(0)
        return end - 1 if low.infinite else end + 1
    for bits in doubling(4):
        step = power_of_two(-bits)
        start, stop = low.rounded(bits) + step, high.rounded(bits) - step
        if stop - start > 4 * step:
            return simple_between(start, stop)
    raise AssertionError


def position(value: Real, ordered: Sequence[Real]) -> tuple[int, bool]:
    """How many of the sorted numbers are smaller than `value`, and whether the next equals it."""
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) // 2
        side = compare(value, ordered[middle])
        if side == 0:
            return middle, True
        low, high = (middle + 1, high) if side > 0 else (low, middle)
    return low, False


def identify(value: Real, candidates: Sequence[Real]) -> int:
    """Which of some distinct numbers `value` is, given that it is one of them."""
    left = list(range(len(candidates)))
    for bits in doubling(8):
        if len(left) <= 1:
            break
        low, high = value.bounds(bits)
        left = [k for k in left if _overlap(candidates[k].interval, low, high)]
        if len(left) > 1:
            left = [k for k in left if _overlap(candidates[k].bounds(bits), low, high)]
    (index,) = left
    return index


def _overlap(interval: Enclosure, low: fmpq, high: fmpq) -> bool:
    return interval[0] <= high and low <= interval[1]


def _cheap_to_equate(a: Real, b: Real) -> bool:
    if not (isinstance(a, Algebraic) and isinstance(b, Algebraic)):
        return False
    return a.poly is b.poly or max(a.poly.degree(), b.poly.degree()) <= 4


def _equal(a: Real, b: Real) -> bool:
    """Two isolated roots are equal if the gcd of their polynomials has a root in both intervals."""
    for one, other in ((a, b), (b, a)):
        value = other.rational
        if value is not None:
            return one.equals(value)
    first, second = a.exact(), b.exact()
    (a_low, a_high), (b_low, b_high) = first.interval, second.interval
    if a_low == a_high or b_low == b_high:
        return _equal(first, second)
    low, high = max(a_low, b_low), min(a_high, b_high)
    shared = first.poly if first.poly == second.poly else first.poly.gcd(second.poly)
    return low < high and _changes_sign(shared, low, high)


def _changes_sign(poly: fmpz_poly, low: fmpq, high: fmpq) -> bool:
    return poly.degree() > 0 and sign(value_at(poly, low, 1)) != sign(value_at(poly, high, 1))


def around(value: Real, bits: int) -> Enclosure:
    """An interval 2**(1 - bits) wide, with the value in its middle half."""
    middle = value.rounded(bits)
    step = power_of_two(-bits)
    return middle - step, middle + step


def clearance(value: Real, neighbours: Sequence[Real]) -> int:
    """Bits from which on the interval `around` the value keeps to its own side of the midpoints."""
    bits = 4
    for other in neighbours:
        while not other.infinite:
            if abs(value.rounded(bits) - other.rounded(bits)) > power_of_two(2 - bits):
                break
            bits += max(2, bits // 2)
    return bits


def bits_for(width: fmpq) -> int:
    """Bits from which on an interval `around` a value is no wider than this."""
    return 2 - magnitude(width)


def roots_between(poly: fmpz_poly, low: Real, high: Real, *, factor: bool = True) -> list[Real]:
    """The distinct roots strictly between two numbers, which may be infinite, in rising order."""
    within = None if low.infinite or high.infinite else (low.bounds(8)[0], high.bounds(8)[1])
    roots = (root.value for root in real_roots(poly, within, factor=factor))
    return [t for t in roots if compare(low, t) < 0 < compare(high, t)]


def merged(ordered: Sequence[Real], further: Iterable[Real]) -> list[Real]:
    """Some sorted, distinct numbers, with those of the further ones that are not among them."""
    numbers = list(ordered)
    for value in further:
        index, is_known = position(value, numbers)
        if not is_known:
            numbers.insert(index, value)
    return numbers
