"""Which parts of some polynomial curves are the closure of an expression's zeros.

Each curve is cut by vertical lines, at its own critical points and where it meets its cutters.
Between two cuts a branch is all zeros or none, so one exact test decides it. A point on a cut
is then a limit of chosen branches, or is tested by itself.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from ..algebra.bivariate import Bivariate
from ..algebra.fibres import Fibre
from ..algebra.limits import branch_limits
from ..algebra.radicals.expressions import Polynomial
from ..algebra.radicals.signs import Site
from ..algebra.radicals.zeros import Zeros
from ..algebra.reals import (
    MINUS_INFINITY,
    PLUS_INFINITY,
    ZERO,
    Algebraic,
    Real,
    between,
    identify,
    merged,
    position,
    simple_roots,
)
from ..algebra.systems import System
from ..jobs import checkpoint
from .spans.selected import BranchChain, BranchStretch, ChainPoint


class Selection(NamedTuple):
    """What is chosen of one irreducible curve. Without y, its chains have x and y swapped."""

    curve: Bivariate
    chains: list[BranchChain]
    is_whole: bool  # it is all of the curve, and the curve's polynomial describes it truly


class _Strip(NamedTuple):
    probe: fmpq
    branch_count: int
    chosen: list[int]  # their ranks from the bottom


def selections(zeros: Zeros) -> list[Selection]:
    """One for each curve that has a part in them. The zeros must not fill an area."""
    sweeps = [_Sweep(zeros, curve) for curve in zeros.curves if not zeros.is_pole(curve)]
    sweeps = [sweep for sweep in sweeps if sweep.arcs or sweep.points]
    chosen = []
    for number, sweep in enumerate(sweeps):
        # A point that is isolated on one curve may lie on an arc of another, or be its point too.
        points = [
            point
            for point in sweep.points
            if not any(
                other.holds(*sweep.in_plane(point.x, point.y), as_isolated=k < number)
                for k, other in enumerate(sweeps)
                if k != number
            )
        ]
        if chains := sweep.arcs + [BranchChain(point, []) for point in points]:
            is_whole = sweep.is_whole and len(points) == len(sweep.points)
            chosen.append(Selection(sweep.curve, chains, is_whole))
    return chosen


class _Sweep:
    """Over one curve from left to right; or upwards, if it is made of vertical lines."""

    def __init__(self, zeros: Zeros, curve: Bivariate) -> None:
        self._zeros, self.curve = zeros, curve
        self._poly = self._turned(curve)
        self._critical = System(self._poly, self._poly.dy)
        self._singular_xs = [root.value for root in self._critical.abscissae]
        self._cuts: list[Real] = list(self._singular_xs)
        for cutter in zeros.cutters(curve):
            checkpoint()
            meetings = System(self._poly, self._turned(cutter)).abscissae
            self._cuts = merged(self._cuts, (root.value for root in meetings))
        sides = pairwise([MINUS_INFINITY, *self._cuts, PLUS_INFINITY])
        self._strips = [self._strip(low, high) for low, high in sides]
        self.is_whole = all(len(strip.chosen) == strip.branch_count for strip in self._strips)

        self.points: list[ChainPoint] = []
        self._columns: list[tuple[Fibre, dict[int, bool]]] = []  # by root held, whether alone
        self.arcs = [
            BranchChain(ChainPoint(MINUS_INFINITY, ZERO), []) for _ in self._strips[0].chosen
        ]
        arriving = list(self.arcs)
        for x, (left, right) in zip(self._cuts, pairwise(self._strips)):
            checkpoint()
            arriving = self._cross(x, left, right, arriving)
        last = self._strips[-1]
        for chain, rank in zip(arriving, last.chosen):
            chain.stretches.append(BranchStretch(last.probe, rank, ChainPoint(PLUS_INFINITY, ZERO)))

    def _turned(self, poly: Bivariate) -> Bivariate:
        return poly if self.curve.degree_y else poly.transposed

    def in_plane(self, x: Real, y: Real) -> tuple[Real, Real]:
        """From the sweep's coordinates to the plane's, or back."""
        return (x, y) if self.curve.degree_y else (y, x)

    def _is_zero(self, x: Real, y: Real) -> bool:
        return Site(*self.in_plane(x, y)).is_zero_of(self._zeros.expression)

    def _strip(self, low: Real, high: Real) -> _Strip:
        while True:
            probe = between(low, high)
            high = x = Algebraic.of(probe)
            fibre = self._poly.at_x(probe)
            heights = simple_roots(fibre)
            chosen = [rank for rank, y in enumerate(heights) if self._is_zero(x, y)]
            # A zero where another curve crosses may be that curve's alone.
            others = (self._turned(c) for c in self._zeros.curves if c is not self.curve)
            if not chosen or all(fibre.gcd(other.at_x(probe)).degree() == 0 for other in others):
                return _Strip(probe, len(heights), chosen)

    def _cross(
        self, x: Real, left: _Strip, right: _Strip, arriving: list[BranchChain]
    ) -> list[BranchChain]:
        """Takes the chains of the left strip over a cut. Returns those of the right one."""
        is_plain = not position(x, self._singular_xs)[1]
        fibre = Fibre(self._critical, x, left.branch_count if is_plain else None)
        ending, starting = (
            strip.chosen if is_plain else list(self._limits(fibre, strip))
            for strip in (left, right)
        )
        heights = [MINUS_INFINITY, *fibre.roots, PLUS_INFINITY]
        held: dict[int, bool] = {}
        leaving = []
        for index, y in enumerate(heights, -1):
            ends = [k for k, limit in enumerate(ending) if limit == index]
            count = starting.count(index)
            spot = ChainPoint(x, y)
            goes_on = len(ends) == count == 1 and not y.infinite
            if goes_on and fibre.multiplicities[index] > 1:
                # A point where only conjugate branches cross is no vertex.
                goes_on = Site(x, y).is_regular_for(self._zeros.expression)
            for k in ends:
                arriving[k].stretches.append(BranchStretch(left.probe, left.chosen[k], spot))
            fresh = [] if goes_on else [BranchChain(spot, []) for _ in range(count)]
            self.arcs += fresh
            leaving += [arriving[ends[0]]] if goes_on else fresh
            if y.infinite:
                continue
            if ends or count:
                held[index] = False
            elif self._is_zero(x, y):
                held[index] = True
                self.points.append(spot)
            if self.is_whole:
                self.is_whole = index in held and not self._may_hide_branches(fibre, index)
        self._columns.append((fibre, held))
        return leaving

    def _may_hide_branches(self, fibre: Fibre, index: int) -> bool:
        """Whether complex conjugates may pass through a point, as those of y = cbrt(2) x do.

        The polynomial would then make too much of it. At a double point there is no room for them.
        """
        if self._zeros.expression.conjugates == 1 or fibre.multiplicities[index] < 3:
            return False
        site, across = Site(fibre.x, fibre.roots[index]), self._poly.dx
        derivatives = across, across.dx, across.dy
        return all(site.is_zero_of(Polynomial(poly.to_flint())) for poly in derivatives)

    def _limits(self, fibre: Fibre, strip: _Strip) -> Iterator[int]:
        """The root of a fibre that each chosen branch of a strip beside it runs into."""
        if strip.chosen:
            limits = branch_limits(self._poly, fibre.x, fibre.roots, Algebraic.of(strip.probe))
            yield from (limits[rank] for rank in strip.chosen)

    def holds(self, x: Real, y: Real, *, as_isolated: bool) -> bool:
        """Whether a point of the plane is on a chosen arc; or, if asked, is an isolated point."""
        if not Site(x, y).is_zero_of(Polynomial(self.curve.to_flint())):
            return False
        x, y = self.in_plane(x, y)
        index, is_on_cut = position(x, self._cuts)
        if is_on_cut:
            fibre, held = self._columns[index]
            is_alone = held.get(identify(y, fibre.roots))
            return is_alone is not None and (as_isolated or not is_alone)
        strip = self._strips[index]
        return identify(y, Fibre(self._critical, x, strip.branch_count).roots) in strip.chosen
