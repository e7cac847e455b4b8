"""A span that is traced by rational functions of a parameter."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ...algebra.balls import Enclosure, to_fmpq, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.control_points import control_points
from ...algebra.implicitization import implicit_equation
from ...algebra.quotients import Quotient, of_reciprocal
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Real, around, real_roots
from ...errors import CurvemapError
from ...parsing.numbers import RationalPoint, spelled
from ..algebraic_numbers import AlgebraicNumber, Coordinate, ExactPoint, exact_point_of, real_of
from ..places import Place, fractions_of, place_of
from ..rows import BEZIER, FOREIGN, MAX_ROW_DEGREE, RATIONAL, Row
from .base import Span

_FOOT_BITS = 64
_END_BITS = 128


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
    # The true value of an end that is irrational. `low` or `high` is then a hair outside it.
    irrational_ends: tuple[AlgebraicNumber | None, AlgebraicNumber | None] = None, None
    joint: Coordinate | None = None  # an inner parameter at which it must have a vertex

    @staticmethod
    def between(
        polys: Iterable[tuple[int, ...]], low: Coordinate | None, high: Coordinate | None
    ) -> "ParametricSpan":
        x, y, weight = polys
        first, last = (end if isinstance(end, AlgebraicNumber) else None for end in (low, high))
        return ParametricSpan(x, y, weight, _beside(low, 0), _beside(high, 1), (first, last))

    @property
    def ends(self) -> tuple[Coordinate | None, Coordinate | None]:
        """Its least and greatest parameter, exactly."""
        first, last = self.irrational_ends
        return first or self.low, last or self.high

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
        """Its `ends` as real numbers, which may be infinite."""
        low, high = self.ends
        return (
            MINUS_INFINITY if low is None else real_of(low),
            PLUS_INFINITY if high is None else real_of(high),
        )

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

    def exact_point_at(self, t: Coordinate) -> ExactPoint:
        if isinstance(t, Fraction):
            return self.point_at(t)
        x, y, weight = self.polys
        if real_of(t).is_root_of(weight):
            raise CurvemapError("there is a pole at that parameter")
        values = [AlgebraicNumber(Quotient(top, weight).at(real_of(t))) for top in (x, y)]
        return exact_point_of(values, "the point")

    def with_infinity_near(
        self, times: tuple[Real, Real]
    ) -> "tuple[ParametricSpan, tuple[Real, Real]]":
        """The part from a finite parameter to an infinite one, with both finite instead."""
        way = times[0].infinite or times[1].infinite
        pole = int(next(t for t in times if not t.infinite).rounded(0).p) - 2 * way
        shifted = (poly(fmpz_poly([pole, 1])) for poly in self.polys)
        x, y, weight = (
            tuple(map(int, (of_reciprocal(poly, self.degree) * way**self.degree).coeffs()))
            for poly in shifted
        )
        change = Quotient(fmpz_poly([1]), fmpz_poly([-pole, 1]))
        first, second = (change.limit(t, fmpq(0)) for t in times)
        return ParametricSpan(x, y, weight, None, None), (first, second)

    def _is_pole(self, t: Fraction) -> bool:
        return fmpz_poly(list(self.weight))(to_fmpq(t)) == 0

    def finite_ends(self) -> list[RationalPoint]:
        """Those that are rational points."""
        points = (self._rational_point(t) for t in self.ends if t is not None)
        return [point for point in points if point]

    def ends_as_run(self, clockwise: bool) -> list[RationalPoint]:
        """An irrational one is rounded, so finely that no end that was typed is the same point."""
        x, y, weight = self.polys
        points = []
        for t in self.ends:
            if t is not None and not real_of(t).is_root_of(weight):
                exact = (Quotient(top, weight).at(real_of(t)) for top in (x, y))
                near = (to_fraction(value.rounded(_END_BITS)) for value in exact)
                points.append(self._rational_point(t) or (next(near), next(near)))
        return points

    def _rational_point(self, t: Coordinate) -> RationalPoint | None:
        if isinstance(t, Fraction):
            return None if self._is_pole(t) else self.point_at(t)
        x, y, weight = (fmpq_poly(poly) % fmpq_poly(t.minimal_polynomial) for poly in self.polys)
        if weight.is_zero():
            return None
        across, up = (top[weight.degree()] / weight.leading_coefficient() for top in (x, y))
        return fractions_of((across, up)) if (x, y) == (weight * across, weight * up) else None

    def runs_against_piece(self, clockwise: bool) -> bool:
        return False  # its piece has the same parameter

    def row(self, clockwise: bool) -> Row:
        if self.low is None or self.high is None or self.degree > MAX_ROW_DEGREE:
            return (FOREIGN,)
        if any(self.irrational_ends):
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
        low, high = self.ends
        return [t for t in times if (low is None or low <= t) and (high is None or t <= high)]

    def is_whole(self, degree: int) -> bool:
        # A parametrization of higher degree than its curve may fold back over a part of it.
        return self.low is None and self.high is None and self.degree == degree

    def as_parametric(self) -> "ParametricSpan":
        return self


def _beside(end: Coordinate | None, side: int) -> Fraction | None:
    """The number if it is rational, and else a rational just below (0) or above (1) it."""
    if isinstance(end, AlgebraicNumber):
        return to_fraction(around(real_of(end), _END_BITS)[side])
    return end
