"""The polynomial curves on which an expression's zeros lie, and whether they fill an area."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from flint import fmpq, fmpq_mpoly, fmpz_poly

from ...caching import cached_property
from ...jobs import checkpoint
from ..bivariate import Bivariate
from ..factoring import irreducible_factors
from ..limits import walls_between
from ..reals import Algebraic, Real, merged, real_roots
from ..systems import System
from .expressions import Expression, Polynomial
from .norms import Norm, Numbers, norms_of
from .signs import Site

# Any point would do. A norm that is zero here by chance only costs time.
_PLAIN_POINT: Numbers = {"x": 1009, "y": -617}


class Zeros:
    """Each list of curves holds distinct irreducible polynomials, in an order of their own."""

    def __init__(self, expression: Expression) -> None:
        self.expression = expression

    @cached_property
    def _norms(self) -> list[Norm]:
        return norms_of(self.expression)

    @cached_property
    def _guard_norms(self) -> list[Norm]:
        return [norm for guard in self.expression.guards for norm in norms_of(guard)]

    @cached_property
    def _seams(self) -> list[Bivariate]:
        """Off these curves the expression is analytic, or else undefined all round."""
        return _factors(norm.lowest() for norm in self._guard_norms)

    @cached_property
    def curves(self) -> list[Bivariate]:
        """They hold every zero, except those inside an area of zeros."""
        polys = [norm.lowest() for norm in self._norms]
        if _any_is_zero(self._norms):
            polys += [seam.to_flint() for seam in self._seams]
        return _factors(polys)

    def is_pole(self, curve: Bivariate) -> bool:
        """True only if a divisor is zero all along the curve."""
        divisors = (s.operands[0] for s in self.expression.steps if s.operation == "reciprocal")
        poly = curve.to_flint()
        return any(isinstance(d, Polynomial) and (d.poly % poly).is_zero() for d in divisors)

    def cutters(self, curve: Bivariate) -> list[Bivariate]:
        """Curves that cut the arcs of one of `curves` into parts of two kinds.

        A part is all zeros, or has none but where another of `curves` meets it. For if the
        expression is analytic round a zero, its complex zeros there are branches of `curves`.
        """
        if all(seam.key != curve.key for seam in self._seams):
            return self._seams
        # Along a seam it is analytic in one direction only, so its own zeros must be cut at too.
        poly = curve.to_flint()
        own = [norm for norm in self._norms if (norm.poly % poly).is_zero()]
        return _factors(norm.lowest(poly) for norm in self._guard_norms + own)

    def point_of_area(self) -> tuple[fmpq, fmpq] | None:
        """A point round which the expression is zero, if there is any.

        Between the seams it is zero throughout, or only on `curves`.
        """
        if not (
            _any_is_zero(norms_of(self.expression, _PLAIN_POINT)) and _any_is_zero(self._norms)
        ):
            return None
        for x, y in _point_of_each_cell(self._seams, self.curves):
            if Site(Algebraic.of(x), Algebraic.of(y)).is_zero_of(self.expression):
                return x, y
        return None


def _any_is_zero(norms: list[Norm]) -> bool:
    """Whether some conjugate is zero everywhere."""
    return any(norm.poly.is_zero() for norm in norms)


def _factors(polys: Iterable[fmpq_mpoly]) -> list[Bivariate]:
    factors: dict[object, Bivariate] = {}
    for poly in {repr(poly): poly for poly in polys if not poly.is_constant()}.values():
        checkpoint()
        factors.update((factor.key, factor) for factor in irreducible_factors(poly))
    return sorted(factors.values(), key=lambda factor: (factor.degree, factor.key))


def _point_of_each_cell(
    borders: list[Bivariate], avoided: list[Bivariate]
) -> Iterator[tuple[fmpq, fmpq]]:
    """At least one in each open cell between the borders, on none of the avoided curves.

    The borders must be among those.
    """
    sloped = [border for border in borders if border.degree_y]
    pairs = [*((border, border.dy) for border in sloped), *combinations(sloped, 2)]
    xs = _roots(curve.rows[0] for curve in avoided if not curve.degree_y)
    for pair in pairs:
        checkpoint()
        xs = merged(xs, (root.value for root in System(*pair).abscissae))
    for x in walls_between(xs):
        for y in walls_between(_roots(curve.at_x(x) for curve in avoided)):
            yield x, y


def _roots(polys: Iterable[fmpz_poly]) -> list[Real]:
    return merged([], (root.value for poly in polys for root in real_roots(poly)))
