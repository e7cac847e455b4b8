"""The algebra of a rational path's offsets: their coordinates as functions of t, and equation."""

from fractions import Fraction
from itertools import count

from flint import arb, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from ..algebra.balls import precision, to_fmpq
from ..algebra.bivariate import PLANE, Bivariate, horner
from ..algebra.factoring import irreducible_factors
from ..algebra.quotients import Quotient
from ..algebra.surds import Surd
from ..caching import cached_property
from .affine import Affine
from .rational import simplest_stretch
from .spans.base import Span
from .spans.offset import OffsetSpan
from .spans.parametric import ParametricSpan

SIDES = (1, -1)

_SPACE = fmpq_mpoly_ctx.get(("x", "y", "t"), "lex")


class Normals:
    """The path moves along `direction`, times `pace`; the direction is never zero.

    So the normal turns continuously through a cusp, where the pace changes sign.
    """

    def __init__(self, path: ParametricSpan, distance: Fraction, affine: Affine) -> None:
        self.span = OffsetSpan(path, distance, affine)
        self.distance = to_fmpq(distance)
        x, y, self.weight = path.polys
        self._tops = x, y
        u, v = (top.derivative() * self.weight - top * self.weight.derivative() for top in (x, y))
        self.pace = u.gcd(v)  # over the square of the weight
        self.direction = u, v = u // self.pace, v // self.pace
        self.radicand = u * u + v * v

    def _linear(self, x: fmpz_poly, y: fmpz_poly) -> tuple[fmpq_poly, fmpq_poly]:
        a, b, d, e = map(to_fmpq, self.span.affine.linear)
        across, up = fmpq_poly(x), fmpq_poly(y)
        return a * across + b * up, d * across + e * up

    @cached_property
    def tangent(self) -> tuple[fmpq_poly, fmpq_poly]:
        """The direction of both offsets, after the affine map."""
        return self._linear(*self.direction)

    @cached_property
    def _centres(self) -> list[fmpq_poly]:
        """The path's numerators, after the affine map."""
        shifts = (to_fmpq(c) * fmpq_poly(self.weight) for c in self.span.affine.shift)
        return [top + shift for top, shift in zip(self._linear(*self._tops), shifts)]

    def _normal(self, side: int) -> list[fmpq_poly]:
        u, v = self.direction
        return [part * self.distance * side for part in self._linear(v, -u)]

    def coordinates(self, side: int) -> list[Surd]:
        """x and y on one side."""
        return [
            Surd(Quotient(top.numer(), self.weight * top.denom()), shift, self.radicand)
            for top, shift in zip(self._centres, self._normal(side))
        ]

    def spans(self) -> list[Span]:
        """A path with a rational unit normal has two offsets that are paths themselves."""
        content, factors = self.radicand.factor_squarefree()
        if not content.is_square() or any(power % 2 for _, power in factors):
            return [self.span]
        length, weight = fmpq_poly(self.radicand.sqrt()), fmpq_poly(self.weight)
        path = self.span.path
        sides = []
        for side in SIDES:
            x, y = (c * length + n * weight for c, n in zip(self._centres, self._normal(side)))
            sides.append(simplest_stretch(x, y, weight * length, *path.ends).span)
        return sides

    def along(self, equation: Bivariate) -> tuple[fmpq_poly, fmpq_poly]:
        """a and b, where the equation's numerator on a side is a + side * b * sqrt(radicand)."""
        weight, radicand = fmpq_poly(self.weight), fmpq_poly(self.radicand)
        bases = [(n * weight, c) for c, n in zip(self._centres, self._normal(1))]
        bases.append((fmpq_poly(), weight))
        total = fmpq_poly(), fmpq_poly()
        for (i, j), c in equation.to_flint().terms():
            a, b = fmpq_poly([c]), fmpq_poly()
            for (p, q), power in zip(bases, (i, j, equation.degree - i - j)):
                for _ in range(power):
                    a, b = a * p + b * q * radicand, a * q + b * p
            total = total[0] + a, total[1] + b
        return total

    def equations(self) -> list[Bivariate]:
        """The irreducible equation of each side; the two may be the same."""
        factors = irreducible_factors(self._resultant())
        return [_vanishing(factors, *self.coordinates(side)) for side in SIDES]

    def _resultant(self) -> fmpq_mpoly:
        """Of the circle round the path's point, and the normal there. It may have idle factors."""
        x, y, t = _SPACE.gens()
        x_top, y_top, weight, u, v = (
            horner([_SPACE.constant(c) for c in poly.coeffs()], t)
            for poly in (*self._tops, self.weight, *self.direction)
        )
        across, up = x * weight - x_top, y * weight - y_top
        circle = across**2 + up**2 - (self.distance * weight) ** 2
        normal = u * across + v * up
        # A factor in t alone, as circular curves have, would make the resultant vanish.
        resultant = _primitive(circle).resultant(_primitive(normal), "t")
        a, b, d, e, x_off, y_off = map(to_fmpq, self.span.affine.inverse)
        x, y = PLANE.gens()
        return resultant.compose(a * x + b * y + x_off, d * x + e * y + y_off, 0 * x, ctx=PLANE)


def _primitive(poly: fmpq_mpoly) -> fmpq_mpoly:
    columns: dict[tuple[int, ...], fmpq_mpoly] = {}
    for powers, c in poly.terms():
        term = _SPACE.from_dict({(0, 0, powers[2]): c})
        columns[powers[:2]] = columns.get(powers[:2], 0) + term
    content = _SPACE.constant(0)
    for column in columns.values():
        content = content.gcd(column)
    return poly / content


def _vanishing(factors: list[Bivariate], x: Surd, y: Surd) -> Bivariate:
    """One factor vanishes all along the side, so it is enough to rule out the others."""
    for step in count(1):
        if len(factors) == 1:
            break
        with precision(64 * step):
            t = arb(step) / 7
            across, up = x.ball(t), y.ball(t)
            if across.is_finite() and up.is_finite():
                factors = [f for f in factors if f.at_ball(across)(up).contains(0)]
    return factors[0]
