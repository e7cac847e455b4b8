"""The real eigenvalues of a Bézout pencil as exact numbers, with their multiplicities.

Gerschgorin's theorem encloses all eigenvalues in boxes, and counts those in each. What balls alone
cannot show, that two numbers are equal, follows from gap theorems: algebraic numbers of bounded
degree and Mahler measure that are close enough are the same.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb, fmpq, fmpz_poly

from ...algebra.balls import (
    Enclosure,
    ball_bounds,
    doubling,
    magnitude,
    power_of_two,
    precision,
    to_fmpq,
    to_fraction,
)
from ...algebra.quotients import Quotient
from ...algebra.reals import Algebraic, Real, identify, real_roots
from ...algebra.resultants import Elimination
from ...caching import cached_property
from .companions import approximation
from .pencils import Pencil, Undecided, bit_size

# Past this many bits, proving two numbers equal costs far more than the resultant.
_MOST_GAP_BITS = 1 << 14
_BOX_BITS = 256
# From a box this small beside its clearance, each Newton step at least halves the interval.
_ROOM = 1 << 12
_GUESSED_DENOMINATOR = 1 << 20


class Conjugates(NamedTuple):
    """Balls round all roots of an integer polynomial, and round its leading coefficient."""

    leading: arb
    balls: list[acb]

    def measure_bits(self, top: fmpz_poly, bottom: fmpz_poly) -> int:
        """A bound on the Mahler measure of an integer polynomial with the roots top / bottom.

        That is the product of bottom(root) x - top(root), times a power of the leading coefficient.
        """
        with precision(_BOX_BITS):
            sizes = (abs(top(ball)).upper().max(abs(bottom(ball)).upper()) for ball in self.balls)
            scale = self.leading ** max(top.degree(), bottom.degree())
            return bit_size(math.prod(sizes, start=scale))


class RealEigenvalue(NamedTuple):
    value: Real
    multiplicity: int
    clearance: fmpq  # no other eigenvalue, real or not, is this near


class Eigenvalues:
    """Those of one pencil; `real` are rising. Raises `Undecided` if they are not proved."""

    def __init__(self, pencil: Pencil) -> None:
        if pencil.is_too_large or pencil.is_singular:
            raise Undecided("the pencil is too large, or singular")
        self.pencil = pencil
        self.count = pencil.highest.power
        boxes = _boxes(pencil)
        balls = [box for box, count in boxes for _ in range(count)]
        self.conjugates = Conjugates(pencil.highest.coefficient, balls)
        self.measure_bits = self.conjugates.measure_bits(fmpz_poly([0, 1]), fmpz_poly([1]))
        on_axis = (box for box in boxes if box.ball.imag.contains(0))
        real = (self._proved(box, boxes) for box in on_axis)
        self.real = sorted(real, key=lambda root: root.value.interval)

    def _proved(self, box: "_Box", boxes: list["_Box"]) -> RealEigenvalue:
        """A box with one eigenvalue is its own mirror image, so that eigenvalue is real."""
        low, high = ball_bounds(box.ball.real)
        with precision(_BOX_BITS):
            gaps = [
                abs(box.ball - other.ball).lower().fmpq() for other in boxes if other is not box
            ]
        clearance = min(gaps, default=1 + abs(high))
        if _ROOM * self.count * (high - low) > clearance:
            raise Undecided("two eigenvalues are too close to part")
        guess = to_fmpq(
            Fraction.limit_denominator(to_fraction(low + high) / 2, _GUESSED_DENOMINATOR)
        )
        if low == high or (low <= guess <= high and self.pencil.multiplicity(guess) == box.size):
            return RealEigenvalue(Algebraic.of(guess), box.size, clearance)
        value = Eigenvalue(self, (low, high), box.size, clearance)
        if box.size > 1:
            value.prove_single()
        return RealEigenvalue(value, box.size, clearance)

    @cached_property
    def expanded(self) -> list[Algebraic]:
        """The real eigenvalues as roots of the determinant, for whoever asks for a polynomial."""
        both = Elimination(self.pencil.first, self.pencil.second)
        return [root.value for root in real_roots(both.resultant * both.high.rows[-1])]


class _Box(NamedTuple):
    ball: acb
    size: int  # how many eigenvalues it holds


def _boxes(pencil: Pencil) -> list[_Box]:
    """Disjoint boxes that hold all finite eigenvalues. Those on the real axis are symmetric.

    Gerschgorin's disc for a node is within as many times its correction as there are nodes.
    """
    nodes, corrections = approximation(pencil)
    boxes = [_Box(acb(0), pencil.lowest.power)] if pencil.lowest.power else []
    with precision(_BOX_BITS):
        for node, correction in zip(nodes, corrections):
            # The last term keeps the eigenvalue off the box's sides.
            reach = arb(0, (len(nodes) * abs(correction) + abs(node) * 2.0**-80).upper())
            boxes = _with_box(boxes, _Box(node + acb(reach, reach), 1))
    return boxes


def _with_box(boxes: list[_Box], new: _Box) -> list[_Box]:
    ball = new.ball.union(new.ball.conjugate()) if new.ball.imag.contains(0) else new.ball
    for index, box in enumerate(boxes):
        if box.ball.overlaps(ball):
            merged = _Box(box.ball.union(ball), box.size + new.size)
            return _with_box(boxes[:index] + boxes[index + 1 :], merged)
    return [*boxes, _Box(ball, new.size)]


class Eigenvalue(Real):
    """The only eigenvalue in its interval. It narrows by Newton's method on the matrix."""

    __slots__ = ("_clearance", "_loss", "_multiplicity", "among")

    def __init__(
        self, among: Eigenvalues, interval: Enclosure, multiplicity: int, clearance: fmpq
    ) -> None:
        self.among, self.interval = among, interval
        self._multiplicity, self._clearance = multiplicity, clearance
        self._loss = 1  # the working precision that has been needed, for each bit of an offset

    def exact(self) -> Algebraic:
        roots = self.among.expanded
        return roots[identify(self, roots)]

    def equals(self, value: fmpq) -> bool:
        low, high = self.interval
        return low <= value <= high and self.among.pencil.minor(value) == 0

    def is_root_of(self, poly: fmpz_poly) -> bool:
        if poly.degree() < 1:
            return poly.is_zero()
        return self.annuls(poly, poly.degree(), sum(map(abs, poly.coeffs())).bit_length())

    def annuls(self, function: Callable[[arb], arb], degree: int, size_bits: int) -> bool:
        """Whether an integer polynomial, which is below 2**size_bits on the unit circle, is 0 here.

        If it is not, then its resultant with the minimal polynomial is at least 1, which bounds
        the value from below (Liouville). A power of that polynomial divides the determinant.
        """
        among = self.among
        gap = (among.count * size_bits + degree * among.measure_bits) // self._multiplicity + 1
        bits = 64
        while True:
            with precision(bits + size_bits):
                value = function(self.ball(bits))
            if not value.contains(0):
                return False
            missing = gap + bit_size(value) if value.is_finite() else bits
            if missing <= 0 or value.is_zero():
                return True
            bits += min(3 * bits, missing + 32)

    def _narrow(self, bits: int) -> None:
        """The other eigenvalues pull little, so the pull at a point nearby gives the distance."""
        others = self.among.count - self._multiplicity
        # From this far away, one step is enough.
        last_step = (magnitude(self._clearance / self.among.count) - bits) // 2 - 6
        while (width := self.interval[1] - self.interval[0]) > power_of_two(-bits):
            offset = power_of_two(max(magnitude(width) + 1, last_step))
            accuracy = magnitude(self._clearance / offset) + 8
            x = ((self.interval[1] / offset).ceil() + 1) * offset
            pull = self._pull(x, offset, accuracy)
            with precision(accuracy + 64):
                distance = self._multiplicity / (pull + arb(0, 2 * others / self._clearance))
            if not distance.is_finite():
                raise Undecided("a cluster of eigenvalues is not one")
            near, far = ball_bounds(distance)
            low, high = max(x - far, self.interval[0]), min(x - near, self.interval[1])
            if not 0 < high - low < width / 2:
                raise Undecided("a cluster of eigenvalues is not one")
            self.interval = low, high

    def _pull(self, x: fmpq, offset: fmpq, accuracy: int) -> arb:
        """To a relative accuracy, at a point about this offset from the eigenvalue."""
        depth = max(magnitude((abs(x) + self._clearance) / offset), 32)
        for loss in doubling(self._loss):
            with precision(loss * depth + accuracy + 128):
                pull = self.among.pencil.pull(arb(x))
            if pull.is_finite() and pull.rel_accuracy_bits() >= accuracy:
                self._loss = loss
                return pull
            if loss > 8 * self._multiplicity + self.among.pencil.minor_bits():
                break
        raise Undecided("the matrix is singular beside an eigenvalue")

    def prove_single(self) -> None:
        """Proves that the eigenvalues of its box are one, which narrowing has only assumed.

        Distinct ones are at least Mahler's bound apart. Some eigenvalue is within count / pull of
        any point, so two points with a great pull are next to the same one, which is too near to
        the axis to have a distinct mirror image. The two pulls then give its multiplicity.
        """
        count = self.among.count
        gap = (count - 1) * self.among.measure_bits + (count + 2) * count.bit_length() // 2 + 1
        gap = max(gap, 2 - magnitude(self._clearance))
        if gap > _MOST_GAP_BITS:
            raise Undecided("the gap between eigenvalues may be too small")
        bits = gap + 2 * count.bit_length() + 8
        separation, offset = power_of_two(-gap), power_of_two(-bits)
        centre = (self.bounds(bits + 2)[0] / offset).floor() * offset
        pulls = [self._pull(centre + side * offset, offset, 32) for side in (-2, 3)]
        with precision(64):
            reaches = [count / abs(pull) for pull in pulls]
            left, right = (1 / (pull + arb(0, 2 * count / separation)) for pull in pulls)
            multiplicity = (arb(5 * offset) / (right - left)).unique_fmpz()
            is_near = all(reach < arb(separation) / 4 for reach in reaches)
        if not is_near or multiplicity != self._multiplicity:
            raise Undecided("a cluster of eigenvalues is not one")


def values_agree(
    function: Quotient, arguments: tuple[Real, Real], values: tuple[Real, Real]
) -> bool:
    """Whether a function has the same value at two irrational numbers, without their resultant.

    Distinct roots of integer polynomials of degrees m and n, and of Mahler measures M and N, are
    at least 2**(-m n) M**-n N**-m apart.
    """

    def are_near(bits: int) -> bool:
        (a, b), (c, d) = (value.bounds(bits + 1) for value in values)
        return a <= d and c <= b

    if not (are_near(48) and are_near(128)):
        return False
    families = [_conjugates(argument) for argument in arguments]
    m, n = (len(family.balls) for family in families)
    first, second = (family.measure_bits(function.top, function.bottom) for family in families)
    gap = m * n + n * first + m * second + 1
    if gap > _MOST_GAP_BITS:
        raise Undecided("the gap between two critical lines may be too small")
    return are_near(gap)


def _conjugates(value: Real) -> Conjugates:
    if isinstance(value, Eigenvalue):
        return value.among.conjugates
    poly = value.exact().minimal_polynomial()
    with precision(64):
        roots: Any = poly.complex_roots()
        return Conjugates(arb(poly.leading_coefficient()), [root for root, _ in roots])
