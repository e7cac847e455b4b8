"""The real roots of outer(inner(x)), found without multiplying it out.

The discriminant of a sum of a part in x and a part in y is such a composition. Its degree is the
product of theirs, but its roots are those of inner(x) = t, for the few real roots t of the outer.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb_poly, fmpz_poly

from .balls import Enclosure, ball_bounds, ball_over, ball_sign, doubling, power_of_two, precision
from .reals import (
    Algebraic,
    Power,
    Root,
    identify,
    position,
    real_roots,
    roots_of_product,
    simple_roots,
)
from .refinement import contracted
from .root_filter import roots_of_balls

# Below this degree, a composition is cheap to multiply out.
_LAZY_DEGREE = 120
_KERNEL_BITS = 128


class Factor(NamedTuple):
    """The polynomial outer(inner(x))**power. With no inner, it is outer(x)**power."""

    outer: fmpz_poly
    power: int
    inner: fmpz_poly | None = None

    @property
    def expanded(self) -> Power:
        return self.outer if self.inner is None else composed(self.outer, self.inner), self.power


def composed(outer: fmpz_poly, inner: fmpz_poly) -> fmpz_poly:
    return outer.inflate(inner.degree()) if _is_power_of_x(inner) else outer(inner)


def _is_power_of_x(poly: fmpz_poly) -> bool:
    return poly == fmpz_poly([1]).left_shift(poly.degree())


class Preimage(Algebraic):
    """A simple root of inner(x) = target. Its own polynomial is made only if it is asked for."""

    __slots__ = ("_poly", "inner", "target")

    def __init__(self, inner: fmpz_poly, target: Algebraic, interval: Enclosure) -> None:
        """The inner must take no other number of the interval to a conjugate of the target."""
        self.inner, self.target, self.interval = inner, target, interval
        self._poly: fmpz_poly | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Preimage, (self.inner, self.target, self.interval)

    @property
    def poly(self) -> fmpz_poly:
        if self._poly is None:
            whole = composed(self.target.poly, self.inner)
            self._poly = whole // whole.gcd(whole.derivative())
        return self._poly

    @poly.setter
    def poly(self, factor: fmpz_poly) -> None:
        self._poly = factor

    def is_root_of(self, poly: fmpz_poly) -> bool:
        with precision(_KERNEL_BITS):
            return not ball_sign(poly(ball_over(*self.interval))) and super().is_root_of(poly)

    def _narrow(self, bits: int) -> None:
        for working in doubling(max(bits, _KERNEL_BITS) + 64):
            with precision(working):
                level = arb_poly(self.inner) - self.target.ball(working)
                low, high = self.interval = contracted(level, *self.interval, bits)
            if high - low <= power_of_two(-bits):
                return


def roots_of_factors(factors: Sequence[Factor]) -> list[Root]:
    """The distinct real roots of a product that is not zero, in rising order."""
    plain: list[Power] = []
    further: list[Root] = []
    for factor in factors:
        outer, power, inner = factor
        if inner is None or _is_power_of_x(inner) or outer.degree() * inner.degree() < _LAZY_DEGREE:
            plain.append(factor.expanded)
            continue
        for target in simple_roots(outer):
            preimages = _preimages(target, inner)
            if preimages is None:
                preimages = _multiplied_out(target, inner)
            further += [Root(x, power * count) for x, count in preimages]
    roots = roots_of_product(plain)
    for x, power in further:
        index, is_known = position(x, [root.value for root in roots])
        if is_known:
            roots[index] = Root(roots[index].value, roots[index].multiplicity + power)
        else:
            roots.insert(index, Root(x, power))
    return roots


def _preimages(target: Algebraic, inner: fmpz_poly) -> list[Root] | None:
    """The roots of inner(x) = target, if they are proved simple and the target is irrational."""
    low, high = target.interval
    with precision(2 * _KERNEL_BITS):
        intervals = roots_of_balls(arb_poly(inner) - target.ball(_KERNEL_BITS))
        slopes = [inner.derivative()(ball_over(*interval)) for interval in intervals or []]
    # Newton's method closes in only where the slope is nearly constant.
    if intervals is None or low == high or any(s.rel_accuracy_bits() < 4 for s in slopes):
        return None
    preimages = [Preimage(inner, target, interval) for interval in intervals]
    for x in preimages:
        # Once its image is inside the target's first interval, it isolates the root.
        for bits in doubling(_KERNEL_BITS):
            with precision(2 * bits):
                least, most = ball_bounds(inner(x.ball(bits)))
            if low < least and most < high:
                break
    return [Root(x, 1) for x in preimages]


def _multiplied_out(target: Algebraic, inner: fmpz_poly) -> list[Root]:
    """The same for any target: those preimages of its conjugates that are its own."""
    minimal = target.minimal_polynomial()
    conjugates = simple_roots(minimal)
    own = identify(target, conjugates)
    roots = real_roots(composed(minimal, inner))
    return [root for root in roots if _conjugate_of(root.value, inner, conjugates) == own]


def _conjugate_of(x: Algebraic, inner: fmpz_poly, conjugates: list[Algebraic]) -> int:
    """Which of some distinct numbers inner(x) is, given that it is one of them."""
    for bits in doubling(_KERNEL_BITS):
        with precision(2 * bits):
            image = inner(x.ball(bits))
            near = [k for k, value in enumerate(conjugates) if image.overlaps(value.ball(bits))]
        if len(near) == 1:
            break
    return near[0]
