"""The equations of the curves that are not given by one."""

import math

from ..algebra.bivariate import PLANE, Bivariate
from ..errors import EquationError
from ..jobs import checkpoint
from ..parsing.expansion import MAX_DEGREE, MAX_EXPANDED_BITS
from .base import Curve
from .implicit import Implicit
from .spans.point import PointSpan


class Implicitizable(Curve):
    """A curve that lies on the supports of its spans."""

    @property
    def equation(self) -> Implicit:
        """The least algebraic curve over the rationals that holds it, whole and untrimmed.

        It has one irreducible factor for each distinct curve that a part of it lies on, and coprime
        integer coefficients. A point that is on none of those gives a circle of no radius. Past
        the limits on equations, it raises EquationError.

        >>> import curvemap as cm
        >>> cm.Parametric("t^2 - 1", "t^3 - t").equation
        Implicit('-x^3 - x^2 + y^2')
        >>> cm.Polyline([(1, 0), (0, 0), (0, 1), (0, 2)]).equation
        Implicit('x*y')
        """
        with self._checking():
            polys = (factor.to_flint() for factor in _distinct_supports(self))
            return Implicit(math.prod(polys, start=PLANE.constant(1)))


def _distinct_supports(curve: Curve) -> list[Bivariate]:
    factors: list[Bivariate] = []

    def add(support: Bivariate) -> None:
        checkpoint()
        if all(support.key != factor.key for factor in factors):
            factors.append(support)
            _check_size(factors)

    for link in curve._links():
        for support in link._supports():
            add(support)
    for span in curve._spans():
        if span.is_point and not (isinstance(span, PointSpan) and any(map(span.lies_on, factors))):
            add(span.support)
    return factors


def _check_size(factors: list[Bivariate]) -> None:
    """Refuses their product before it is expanded."""
    degree = sum(factor.degree for factor in factors)
    if degree > MAX_DEGREE:
        raise EquationError(f"the degree of its equation is above the limit of {MAX_DEGREE}")
    bits = sum(max(row.height_bits() for row in factor.rows) for factor in factors)
    if bits * math.comb(degree + 2, 2) > MAX_EXPANDED_BITS:
        megabytes = MAX_EXPANDED_BITS // 2**23
        raise EquationError(f"its equation would pass the limit of {megabytes} MB")
