"""A span that is all the zeros of a polynomial."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq_poly, fmpz_poly

from ...algebra.balls import to_fmpq, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.reals import real_roots
from ...parsing.numbers import RationalPoint
from ..places import Place, fractions_of, place_of
from ..vectors import plus
from .base import Span


@dataclass(frozen=True, slots=True)
class ImplicitSpan(Span):
    """All real zeros of a polynomial, which must be irreducible over the rationals."""

    poly: Bivariate

    @property
    def identity(self) -> Hashable:
        return ImplicitSpan, self.poly.key

    @property
    def support(self) -> Bivariate:
        return self.poly

    def finite_ends(self) -> list[RationalPoint]:
        return []

    def feet(self, point: Place) -> list[Place]:
        return [place_of(*foot) for foot in _just_past(self.poly, fractions_of(point))]

    def is_whole(self, degree: int) -> bool:
        return True


def _just_past(equation: Bivariate, point: RationalPoint) -> list[RationalPoint]:
    """Where the line along the gradient meets the curve, or just past that if irrational."""
    poly = equation.to_flint()
    x, y = map(to_fmpq, point)
    slopes = [poly.derivative(axis)(x, y) for axis in (0, 1)]
    if poly(x, y) == 0 or not any(slopes):
        return [point] if poly(x, y) == 0 else []
    size = max(map(abs, slopes))
    across, up = (Fraction(round(float(slope / size) * 2**30), 2**30) for slope in slopes)
    lines = fmpq_poly([x, to_fmpq(across)]), fmpq_poly([y, to_fmpq(up)])
    scale = lines[0].denom() * lines[1].denom()
    along = equation.along(
        (lines[0] * scale).numer(), (lines[1] * scale).numer(), fmpz_poly([scale])
    )
    steps = (
        Fraction(float(t)) * (1 + Fraction(1, 2**40))
        if t.rational is None
        else to_fraction(t.rational)
        for t, _ in real_roots(along)
    )
    return [plus(point, (across, up), step) for step in steps]
