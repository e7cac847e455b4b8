"""A span that is some of the zeros of a polynomial: those at which an expression is zero too."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ...algebra.bivariate import Bivariate
from ...algebra.reals import Real
from ...parsing.numbers import RationalPoint
from .base import Span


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
