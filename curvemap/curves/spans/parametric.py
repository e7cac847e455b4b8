"""A span that is traced by rational functions of a parameter."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ...algebra.balls import Enclosure, to_fmpq, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.control_points import control_points
from ...algebra.implicitization import implicit_equation
from ...algebra.quotients import Quotient
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, real_roots
from ...errors import CurvemapError
from ...parsing.numbers import RationalPoint, spelled
from ..places import Place, place_of
from ..rows import BEZIER, FOREIGN, MAX_ROW_DEGREE, RATIONAL, Row
from .base import Span

_FOOT_BITS = 64


@dataclass(frozen=True, slots=True)
class ParametricSpan(Span):
    """(x(t), y(t)) / weight(t) from t = `low` to `high`; None is unbounded. It is not constant.

    The polynomials are integer coefficients, constant term first, with no common factor.
    """

    x: tuple[int, ...]
    y: tuple[int, ...]
    weight: tuple[int, ...]
    low: Fraction | None
    high: Fraction | None

    @property
    def degree(self) -> int:
        return max(len(self.x), len(self.y), len(self.weight)) - 1

    @property
    def is_polynomial(self) -> bool:
        return len(self.weight) == 1

    @property
    def polys(self) -> tuple[fmpz_poly, fmpz_poly, fmpz_poly]:
        """x, y and the weight, for FLINT."""
        return fmpz_poly(list(self.x)), fmpz_poly(list(self.y)), fmpz_poly(list(self.weight))

    @property
    def support(self) -> Bivariate:
        x, y, weight = self.polys
        return implicit_equation(Quotient(x, weight), Quotient(y, weight))

    @property
    def limits(self) -> tuple[Real, Real]:
        """`low` and `high` as real numbers, which may be infinite."""
        low = MINUS_INFINITY if self.low is None else Algebraic.of(to_fmpq(self.low))
        high = PLUS_INFINITY if self.high is None else Algebraic.of(to_fmpq(self.high))
        return low, high

    @property
    def finite_range(self) -> Enclosure | None:
        if self.low is None or self.high is None:
            return None
        return to_fmpq(self.low), to_fmpq(self.high)

    def point_at(self, t: Fraction) -> RationalPoint:
        x, y, weight = (fmpq(poly(to_fmpq(t))) for poly in self.polys)
        if weight == 0:
            raise CurvemapError(f"there is a pole at the parameter {spelled(t)}")
        return to_fraction(x / weight), to_fraction(y / weight)

    def _is_pole(self, t: Fraction) -> bool:
        return fmpz_poly(list(self.weight))(to_fmpq(t)) == 0

    def finite_ends(self) -> list[RationalPoint]:
        ends = (t for t in (self.low, self.high) if t is not None)
        return [self.point_at(t) for t in ends if not self._is_pole(t)]

    def runs_against_piece(self, clockwise: bool) -> bool:
        return False  # its piece has the same parameter

    def row(self, clockwise: bool) -> Row:
        if self.low is None or self.high is None or self.degree > MAX_ROW_DEGREE:
            return (FOREIGN,)
        xs, ys, weights = control_points((self.x, self.y, self.weight), self.low, self.high)
        if min(weights) <= 0:
            return (FOREIGN,)
        row: list[Any] = [BEZIER if self.is_polynomial else RATIONAL]
        for x, y, weight in zip(xs, ys, weights):
            row += (x, weight), (y, weight)
            if not self.is_polynomial:
                row.append(weight)
        return tuple(row)

    def feet(self, point: Place) -> list[Place]:
        ends = [place_of(*end) for end in self.finite_ends()]
        x, y, weight = map(fmpq_poly, self.polys)
        x, y = x - weight * point[0], y - weight * point[1]
        if self._near_roots(x.gcd(y)):
            return [*ends, point]
        # The numerator of half the derivative of the squared distance.
        square = x * x + y * y
        rate = square.derivative() * weight / 2 - square * weight.derivative()
        times = (t for t in self._near_roots(rate) if not self._is_pole(t))
        return ends + [place_of(*self.point_at(t)) for t in times]

    def _near_roots(self, poly: fmpq_poly) -> list[Fraction]:
        """Short rationals in the range, each very close to a root."""
        roots = real_roots(poly.numer(), self.finite_range, factor=False)
        times = (to_fraction(root.value.rounded(_FOOT_BITS)) for root in roots)
        low, high = self.low, self.high
        return [t for t in times if (low is None or low <= t) and (high is None or t <= high)]

    def is_whole(self, degree: int) -> bool:
        # A parametrization of higher degree than its curve may fold back over a part of it.
        return self.low is None and self.high is None and self.degree == degree

    def as_parametric(self) -> "ParametricSpan":
        return self
