"""How one arc leaves a point at which its algebraic curve may have other branches.

A quantity along the arc is one root of a polynomial that a resultant gives. Close enough to the
point, no root crosses certain walls any more, so one sample there says how the quantity ends.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from ...algebra.balls import ball_bounds, ball_sign, doubling, power_of_two, precision
from ...algebra.bivariate import PLANE, Bivariate
from ...algebra.factoring import irreducible_factors
from ...algebra.fibres import Fibre
from ...algebra.limits import beside, walls_between
from ...algebra.reals import MINUS_INFINITY, PLUS_INFINITY, Algebraic, Real, compare
from ...algebra.systems import System
from ...caching import cached_property
from ..points import AlgebraicPoint
from ..protocol import MonotoneArc

_SPACE = fmpq_mpoly_ctx.get(("x", "y", "value"), "lex")


class Germ:
    """A sloped arc, from one of its finite points towards an x before which it is not critical.

    The point must know its multiplicity.
    """

    def __init__(self, arc: MonotoneArc, point: AlgebraicPoint, towards: Real) -> None:
        self._arc, self._point, self._towards = arc, point, towards
        self.side = compare(towards, point.x)
        self._equation = arc.piece.equation

    def slope(self) -> Real:
        """The limit of dy/dx."""
        if self._point.multiplicity == 1:
            return _PlainSlope(self._equation, self._point, self._slope_among_roots)
        return self._slope_among_roots()

    def _slope_among_roots(self) -> Real:
        across, up = self._chord_normal() or (self._equation.dx, self._equation.dy)
        slopes = self._values(_lifted(across) + _SPACE.gen(2) * _lifted(up))
        roots = Fibre(System(slopes, slopes.dy), self._point.x).roots
        walls = walls_between(roots)
        near = beside(self._point.x, self._towards, filter(None, map(slopes.at_y, walls)))
        y = self._arc.height(Algebraic.of(near))

        def rise_above(wall: fmpq) -> Callable[[int], arb]:
            return lambda bits: -_value(across, near, y, bits) / _value(up, near, y, bits) - wall

        beneath = sum(_sign(rise_above(wall)) > 0 for wall in walls)
        return [MINUS_INFINITY, *roots, PLUS_INFINITY][beneath]

    def _chord_normal(self) -> tuple[Bivariate, Bivariate] | None:
        """If the point is rational. Chords from it have the same limit, for a cheaper resultant."""
        run = self._point.x.exact().minimal_polynomial()
        if run.degree() > 1 or (rise := self._point.y.exact().minimal_polynomial()).degree() > 1:
            return None
        return Bivariate([-rise * run[1]]).transposed, Bivariate([run * rise[1]])

    @cached_property
    def _characteristic(self) -> list[Fraction]:
        """The exponents of its Puiseux series that each bring a new denominator, rising.

        Along it, the powers by which the equation's derivatives in y grow make a Newton polygon.
        A slope of that is an exponent at which some of the n series that still agree part from it.
        At a new denominator those are symmetric about their centroid, where derivative n - 1
        vanishes. So its own series has such a term just if that derivative is on the polygon.
        """
        growths, derivative = {self._point.multiplicity: Fraction(0)}, self._equation
        for order in range(1, self._point.multiplicity):
            derivative = derivative.dy
            growths[order] = self._growth(derivative)
        exponents, sheets = [], 1
        for corner, slope in _newton_polygon(growths):
            if sheets % slope.denominator and growths[corner - 1] - growths[corner] == slope:
                exponents.append(slope)
                sheets = math.lcm(sheets, slope.denominator)
        return exponents

    @property
    def ramification(self) -> int:
        """The order of x along its branch."""
        return math.lcm(*(exponent.denominator for exponent in self._characteristic))

    def order(self, equation: Bivariate) -> int:
        """The intersection multiplicity of its branch with an equation that is not its own."""
        return int(self.ramification * self._growth(equation))

    @cached_property
    def _rise(self) -> Fraction:
        """The power of the step in x that the step in y goes as."""
        return self._growth(Bivariate([self._point.y.exact().minimal_polynomial()]).transposed)

    def overlaps(self, other: "Germ") -> bool:
        is_same_curve = self._equation.key == other._equation.key
        return is_same_curve and self.side == other.side and self._arc.overlaps(other._arc)

    def contact(self, other: "Germ") -> int:
        """The intersection multiplicity of their branches, if these are their closest halves.

        By Halphen's formula, that is its ramification times the sum of the exponents at which it
        parts from each conjugate of the other's series.
        """
        gap = self._gap(other) if self.side == other.side else min(self._rise, other._rise)
        total, agreeing, sheets = gap, other.ramification, 1
        for exponent in other._characteristic:
            sheets = math.lcm(sheets, exponent.denominator)
            parting = agreeing - other.ramification // sheets
            total += parting * min(gap, exponent)
            agreeing -= parting
        return int(self.ramification * total)

    def _gap(self, other: "Germ") -> Fraction:
        """The power of the step in x that its height above the other goes as."""
        x, y, gap = _SPACE.gens()
        values = self._values(_lifted(other._equation).compose(x, y - gap, gap))

        def along(x: fmpq) -> Callable[[int], arb]:
            ours, theirs = (germ._arc.height(Algebraic.of(x)) for germ in (self, other))
            return lambda bits: ours.ball(bits) - theirs.ball(bits)

        is_nearer = compare(self._towards, other._towards) != self.side
        return (self if is_nearer else other)._exponent(values, along)

    def _growth(self, equation: Bivariate) -> Fraction:
        """The power of the step in x that an equation goes as."""
        values = self._values(_SPACE.gen(2) - _lifted(equation))

        def along(x: fmpq) -> Callable[[int], arb]:
            y = self._arc.height(Algebraic.of(x))
            return lambda bits: _value(equation, x, y, bits)

        return self._exponent(values, along)

    def _values(self, relation: fmpq_mpoly) -> Bivariate:
        """A square-free polynomial with no vertical line, in x and the value that is related."""
        resultant = _lifted(self._equation).resultant(relation, "y")
        poly = PLANE.from_dict({(i, k): c for (i, _, k), c in resultant.terms()})
        factors = [factor for factor in irreducible_factors(poly) if factor.degree_y]
        return math.prod(factors[1:], start=factors[0])

    def _exponent(
        self, values: Bivariate, along: Callable[[fmpq], Callable[[int], arb]]
    ) -> Fraction:
        """One of the slopes of Newton's polygon. Powers of the step in between are the walls."""
        step = self._point.x.exact().minimal_polynomial()
        orders = {
            k: Fraction(_times_divided(row, step)) for k, row in enumerate(values.rows) if row
        }
        exponents = [slope for _, slope in _newton_polygon(orders)]
        for low, high in pairwise(exponents):
            top, bottom = _simplest_between(low, high).as_integer_ratio()
            # value ** (2 bottom) = step ** (2 top), with no negative power.
            powers = fmpz_poly(step ** (2 * max(top, 0))), fmpz_poly(step ** (2 * max(-top, 0)))
            wall = Bivariate([-powers[0], *[fmpz_poly()] * (2 * bottom - 1), powers[1]])
            crossings = System(values, wall).elimination(values, wall).resultant
            near = beside(self._point.x, self._towards, [crossings])
            value = along(near)
            if _sign(lambda bits: abs(value(bits)) ** bottom - abs(step(near)) ** top) > 0:  # noqa: B023
                return low
        return exponents[-1]


class _PlainSlope(Real):
    """At a point that is not critical, balls give it. The resultant waits for an exact test."""

    __slots__ = ("_equation", "_point", "_solve")

    def __init__(self, equation: Bivariate, point: AlgebraicPoint, solve: Callable[[], Real]):
        self._equation, self._point, self._solve = equation, point, cache(solve)
        self._narrow(16)

    def _narrow(self, bits: int) -> None:
        for working in doubling(max(2 * bits, 64)):
            with precision(2 * working):
                x, y = self._point.x.ball(working), self._point.y.ball(working)
                slope = -self._equation.dx.at_ball(x)(y) / self._equation.dy.at_ball(x)(y)
            if slope.is_finite() and slope.rad().fmpq() <= power_of_two(-bits - 1):
                self.interval = ball_bounds(slope)
                return

    def exact(self) -> Algebraic:
        return self._solve().exact()


def _lifted(poly: Bivariate) -> fmpq_mpoly:
    return poly.to_flint().project_to_context(_SPACE)


def _value(poly: Bivariate, x: fmpq, y: Real, bits: int) -> arb:
    return poly.at_ball(arb(x))(y.ball(bits))


def _sign(number: Callable[[int], arb]) -> int:
    """Of a number that is not zero, given its balls."""
    for bits in doubling(64):
        with precision(2 * bits):
            if sign := ball_sign(number(bits)):
                return sign
    raise AssertionError


def _newton_polygon(orders: dict[int, Fraction]) -> Iterator[tuple[int, Fraction]]:
    """Each side's higher power and its slope, which is the order of some roots; rising.

    `orders` are those of a polynomial's coefficients, by power.
    """
    corner = max(orders)
    while lower := [k for k in orders if k < corner]:
        slope, end = min(((orders[k] - orders[corner]) / (corner - k), k) for k in lower)
        yield corner, slope
        corner = end


def _times_divided(poly: fmpz_poly, factor: fmpz_poly) -> int:
    count, rest = 0, fmpq_poly(poly)
    while (rest % factor).is_zero():
        count, rest = count + 1, rest // factor
    return count


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    bottom = 1
    while (top := math.floor(low * bottom) + 1) >= high * bottom:
        bottom += 1
    return Fraction(top, bottom)
