"""A span that is one point."""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from flint import fmpq, fmpz_poly

from ...algebra.balls import precision
from ...algebra.bivariate import Bivariate
from ...algebra.factoring import irreducible_factors
from ...algebra.multiplicity import multiplicity_in
from ...parsing.numbers import RationalPoint
from ..algebraic_numbers import ExactPoint, real_of
from ..places import place_of
from ..rows import FOREIGN, POLYLINE, Row
from .base import Span
from .circle import circle_equation

_BITS = 128


@dataclass(frozen=True, slots=True)
class PointSpan(Span):
    """An irrational one has no ends, so no weld moves it or takes it for a target."""

    point: ExactPoint

    is_point: ClassVar[bool] = True

    @property
    def support(self) -> Bivariate:
        """A circle of no radius; or in general, the sum of the squares of two minimal polynomials.

        Either has only isolated real points, so no curve of any length shares it.
        """
        for point in self.finite_ends():
            return circle_equation(*place_of(*point), fmpq(0))
        across, up = (real_of(c).exact().minimal_polynomial() ** 2 for c in self.point)
        constant, *others = (fmpz_poly([c]) for c in up.coeffs())
        factors = irreducible_factors(Bivariate([across + constant, *others]).to_flint())
        return factors[0] if len(factors) == 1 else next(filter(self.lies_on, factors))

    def lies_on(self, equation: Bivariate) -> bool:
        x, y = map(real_of, self.point)
        if x.rational is not None:
            return y.is_root_of(equation.at_x(x.rational))
        with precision(2 * _BITS):
            if not equation.at_ball(x.ball(_BITS))(y.ball(_BITS)).contains(0):
                return False
        if x.is_root_of(equation.content):
            return True
        return equation.degree_y > 0 and multiplicity_in(equation, x, y) > 0

    def finite_ends(self) -> list[RationalPoint]:
        x, y = self.point
        return [(x, y)] if isinstance(x, Fraction) and isinstance(y, Fraction) else []

    def ends_as_run(self, clockwise: bool) -> list[RationalPoint]:
        return self.finite_ends() * 2

    def row(self, clockwise: bool) -> Row:
        return (POLYLINE, False, self.point) if self.finite_ends() else (FOREIGN,)

    def is_whole(self, degree: int) -> bool:
        return bool(self.finite_ends())
