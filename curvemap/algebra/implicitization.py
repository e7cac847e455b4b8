"""The equation of a curve that rational functions trace."""

from itertools import count, islice

from flint import fmpq, fmpq_mat, fmpz_poly

from ..caching import cached_property
from ..jobs import checkpoint
from .bivariate import PLANE, Bivariate
from .quotients import Quotient

_LAZY_DEGREE = 9
_PROBES = fmpq(3, 7), fmpq(-11, 5)


def implicit_equation(x: Quotient, y: Quotient) -> Bivariate:
    """The irreducible polynomial that vanishes at every (x(t), y(t)). They are not both constant.

    The resultant of the two coordinates' level sets is a power of it, which is the first power
    unless the parametrization is improper. That resultant is interpolated on a grid.
    """
    (xs, x_levels), (ys, y_levels) = _levels(x, y.degree + 1), _levels(y, x.degree + 1)
    values = []
    for first in x_levels:
        checkpoint()
        values.append([first.resultant(second) for second in y_levels])
    by_power_of_x = _vandermonde(xs).solve(fmpq_mat(values))
    checkpoint()
    rows = _vandermonde(ys).solve(by_power_of_x.transpose()).tolist()
    resultant = PLANE.from_dict(
        {(i, j): c for j, row in enumerate(rows) for i, c in enumerate(row) if c}
    )
    ((factor, _),) = resultant.factor_squarefree()[1]
    return Bivariate.from_flint(factor)


def lazy_equation(x: Quotient, y: Quotient, degree: int) -> Bivariate:
    """The same, for a parametrization of this degree. If that is high, the work is put off."""
    is_lazy = degree >= _LAZY_DEGREE and is_surely_proper(x, y)
    return _LazyEquation(x, y, degree) if is_lazy else implicit_equation(x, y)


class _LazyEquation(Bivariate):
    """Of a proper parametrization, whose degree it has. That is often all that is asked."""

    def __init__(self, x: Quotient, y: Quotient, degree: int) -> None:
        self._coordinates = x, y
        self.degree = degree

    @cached_property
    def rows(self) -> list[fmpz_poly]:  # type: ignore[override]
        return implicit_equation(*self._coordinates).rows


def is_surely_proper(x: Quotient, y: Quotient) -> bool:
    """It is if some point has one parameter, counted with multiplicity and with infinity."""
    for t in _PROBES:
        if x.bottom(t) and y.bottom(t):
            across, up = x.level(x(t)), y.level(y(t))
            is_finite = across.degree() == x.degree or up.degree() == y.degree
            if is_finite and across.gcd(up).degree() == 1:
                return True
    return False


def _levels(function: Quotient, size: int) -> tuple[list[int], list[fmpz_poly]]:
    """Small integers and their level sets, none of which loses its leading term."""
    levels = ((value, function.level(fmpq(value))) for value in count(-(size // 2)))
    whole = list(islice((pair for pair in levels if pair[1].degree() == function.degree), size))
    return [value for value, _ in whole], [level for _, level in whole]


def _vandermonde(nodes: list[int]) -> fmpq_mat:
    return fmpq_mat([[node**power for power in range(len(nodes))] for node in nodes])
