"""A span that is some of the zeros of a polynomial: those at which an expression is zero too."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ...algebra.bivariate import Bivariate
from ...algebra.reals import Algebraic, Real, position, real_roots
from ...parsing.numbers import RationalPoint
from ..places import Place
from .base import Span
from .implicit import ImplicitSpan

_FOOT_BITS = 256  # a foot is only advice: the map that a weld gives is exact either way


class ChainPoint(NamedTuple):
    """A point, or an end at infinity; if its x is infinite, its y says nothing."""

    x: Real
    y: Real


class BranchStretch(NamedTuple):
    """The branch with this many others below it at the probe, on from where the last one stops."""

    probe: fmpq
    rank: int
    end: ChainPoint


class BranchChain(NamedTuple):
    """An analytic function of x, stretch by stretch; or with no stretches, an isolated point."""

    start: ChainPoint
    stretches: list[BranchStretch]

    @property
    def end(self) -> ChainPoint:
        return self.stretches[-1].end if self.stretches else self.start


@dataclass(frozen=True, slots=True, eq=False)
class SelectedSpan(Span):
    """Parts of an irreducible curve that meet only at their ends.

    If the polynomial has no y in it, the chains are told with x and y swapped.
    """

    poly: Bivariate
    chains: list[BranchChain]
    is_straight: bool  # the polynomial's complex zeros are lines

    @property
    def support(self) -> Bivariate:
        return self.poly

    def finite_ends(self) -> list[RationalPoint]:
        """None, as for a whole equation: no outline runs through them, and no weld moves them."""
        return []

    def feet(self, point: Place) -> list[Place]:
        feet = ImplicitSpan(self.poly).feet(point)
        return [foot for foot in feet if self._has_nearest_branch(*foot)]

    def _has_nearest_branch(self, x: fmpq, y: fmpq) -> bool:
        """Whether it holds the branch that is nearest to a point, straight above or below."""
        poly, (x, y) = (self.poly, (x, y)) if self.poly.degree_y else (self.poly.transposed, (y, x))
        gaps = [abs(root.value.rounded(_FOOT_BITS) - y) for root in real_roots(poly.at_x(x))]
        for chain in self.chains if gaps else ():
            stops = [chain.start.x, *(stretch.end.x for stretch in chain.stretches)]
            index = position(Algebraic.of(x), stops)[0] - 1
            is_over = 0 <= index < len(chain.stretches)
            if is_over and chain.stretches[index].rank == gaps.index(min(gaps)):
                return True
        return False
