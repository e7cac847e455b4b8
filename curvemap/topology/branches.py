"""The branches of a parametric curve through a point, and their orders of contact.

A path may use only some of its equation's branches there, and may pause on one or pass along it
several times. Each branch that it uses counts once, however it is parametrised.
"""

from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq_mpoly, fmpz_poly

from ..algebra.bivariate import PLANE, Bivariate, horner
from ..algebra.multiplicity import intersection_multiplicity
from ..algebra.reals import ZERO, Real
from .boxes import multiplicity_in
from .paths import PathPiece
from .pieces import Point


class Branch(NamedTuple):
    """(x, y) / weight near a finite parameter."""

    polys: list[fmpz_poly]
    t: Real

    @staticmethod
    def at(piece: PathPiece, t: Real) -> "Branch":
        """Near an infinite parameter, 1 / t takes its place."""
        polys = [fmpz_poly(list(poly)) for poly in piece.span[:3]]
        if not t.infinite:
            return Branch(polys, t)
        degree = max(poly.degree() for poly in polys)
        return Branch([fmpz_poly([p[k] for k in range(degree, -1, -1)]) for p in polys], ZERO)

    def laps(self, other: "Branch") -> int:
        """How many of the other's nearby parameters give each point of this; 0 if none does."""
        shared = fmpq_mpoly.gcd(*self._gaps(other))
        if shared.is_constant():
            return 0
        return multiplicity_in(Bivariate.from_flint(shared), Point(self.t, other.t))

    def order(self, equation: Bivariate) -> int:
        """The intersection multiplicity with an equation that does not hold all along it."""
        poly, count = equation.along(*self.polys), 0
        while self.t.is_root_of(poly):
            poly, count = poly.derivative(), count + 1
        return count // self.laps(self)

    def contact(self, other: "Branch") -> int:
        """The intersection multiplicity with another branch through its point; 0 with itself."""
        if self.laps(other):
            return 0
        gaps = self._gaps(other)
        first, second = (Bivariate.from_flint(gap / fmpq_mpoly.gcd(*gaps)) for gap in gaps)
        count = intersection_multiplicity(first, second, self.t, other.t)
        return count // (self.laps(self) * other.laps(other))

    def _gaps(self, other: "Branch") -> list[fmpq_mpoly]:
        """The numerators of the differences in x and in y, in the two parameters."""
        own, theirs = (
            [horner([PLANE.constant(c) for c in poly.coeffs()], t) for poly in branch.polys]
            for branch, t in zip((self, other), PLANE.gens())
        )
        return [own[axis] * theirs[2] - theirs[axis] * own[2] for axis in (0, 1)]


def branches(piece: PathPiece, parameters: Iterable[Real]) -> list[Branch]:
    """The distinct ones, for some parameters that all give one point."""
    found: list[Branch] = []
    for t in parameters:
        branch = Branch.at(piece, t)
        if not any(map(branch.laps, found)):
            found.append(branch)
    return found
