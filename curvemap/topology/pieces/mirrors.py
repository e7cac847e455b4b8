"""The mirror symmetries of a parametric path.

A point and its mirror image share a coordinate. At a high degree it is costly to prove two numbers
equal, so both points are given the very same number instead.
"""

from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ...algebra.arithmetic import product_of
from ...algebra.balls import doubling
from ...algebra.quotients import Quotient, of_reciprocal
from ...algebra.reals import Algebraic, Real, compare
from ..points import AlgebraicPoint

_KEY_BITS = 48

Axes = tuple[Quotient, Quotient]


class Mirror(NamedTuple):
    """A change of parameter that keeps one coordinate, and reflects the other in a level."""

    change: Quotient
    kept: int  # the axis
    level: fmpq


def mirrors_of(axes: Axes) -> list[Mirror]:
    """Those by -t and 1 / t, which is how curves of sines and cosines have them."""
    t, one = fmpz_poly([0, 1]), fmpz_poly([1])
    negated = [Quotient(axis.top(-t), axis.bottom(-t)) for axis in axes]
    inverted = [axis.inverted() for axis in axes]
    mirrors = []
    for change, images in ((Quotient(-t, one), negated), (Quotient(one, t), inverted)):
        for kept in (0, 1):
            gap = _sum(axes[kept], images[kept], -1)
            total = _sum(axes[1 - kept], images[1 - kept], 1)
            if gap.top.is_zero() and total.degree <= 0:
                mirrors.append(Mirror(change, kept, total(fmpq(0)) / 2))
    return mirrors


def _sum(a: Quotient, b: Quotient, times: int) -> Quotient:
    return Quotient(a.top * b.bottom + times * b.top * a.bottom, a.bottom * b.bottom)


class MirroredPoints:
    """Makes a path's points, and remembers them for their images."""

    def __init__(self, axes: Axes) -> None:
        self._axes, self.mirrors = axes, mirrors_of(axes)
        self._known: dict[fmpq, tuple[Real, AlgebraicPoint]] = {}  # by rounded parameter

    def at(self, t: Real) -> AlgebraicPoint:
        if (
            not (self.mirrors and isinstance(t, Algebraic))
            or t.rational is not None
            or t.equals(fmpq(0))
        ):
            return AlgebraicPoint(self._axes[0].at(t), self._axes[1].at(t))
        shared = {}
        for change, kept, _ in self.mirrors:
            image = _changed(t, change)
            other, point = self._known.get(image.rounded(_KEY_BITS), (None, None))
            if other and point and compare(other, image) == 0:
                shared[kept] = point.y if kept else point.x
        x, y = (shared.get(k) or axis.at(t) for k, axis in enumerate(self._axes))
        point = AlgebraicPoint(x, y)
        self._known[t.rounded(_KEY_BITS)] = t, point
        return point


def _changed(t: Algebraic, change: Quotient) -> Algebraic:
    """For a t other than 0."""
    if change.bottom.is_one():
        return product_of(t, Algebraic.of(fmpq(-1)))
    low, high = next(ends for ends in map(t.bounds, doubling(8)) if ends[0] * ends[1] > 0)
    return Algebraic(of_reciprocal(t.poly, t.poly.degree()), (1 / high, 1 / low))
