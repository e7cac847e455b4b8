"""Factors polynomials in x and y over the rationals.

FLINT lifts the factors of a specialisation at a small integer, and takes exponential time if that
has many which the polynomial lacks, as x^90 + y^90 - 1 does at 0. So a high degree is first tested
for irreducibility at other integers, and is otherwise factored with one of those as the origin.
"""

from flint import fmpq, fmpq_mpoly

from .bivariate import Bivariate

_PLAIN_DEGREE = 16
_PROBES = (2, -3, 5, 11)


def irreducible_factors(poly: fmpq_mpoly) -> list[Bivariate]:
    """The distinct irreducible factors, in an order that depends on them alone.

    The rational type is used because FLINT's integer one overflows on some 32-bit coefficients.
    """
    if poly.total_degree() <= _PLAIN_DEGREE:
        factors = [Bivariate.from_flint(factor) for factor, _ in poly.factor()[1]]
    else:
        factors = [factor for part, _ in poly.factor_squarefree()[1] for factor in _split(part)]
    return sorted(factors, key=lambda factor: (factor.degree, factor.key))


def _split(poly: fmpq_mpoly) -> list[Bivariate]:
    """For a square-free polynomial."""
    whole = Bivariate.from_flint(poly)
    if _is_eisenstein(whole) or _is_eisenstein(whole.transposed):
        return [whole]
    across, count = _plainest_x(whole)
    if count == 1 and whole.content.degree() == 0:
        return [whole]
    x, y = poly.context().gens()
    up = _plainest_x(whole.transposed)[0]
    factors = poly.compose(x + across, y + up).factor()[1]
    return [Bivariate.from_flint(factor.compose(x - across, y - up)) for factor, _ in factors]


def _is_eisenstein(poly: Bivariate) -> bool:
    """Whether it is irreducible because some factor in x divides every row but the last, and the
    first just once. That is so for most sums of a power of y and a part in x."""
    shared = Bivariate(poly.rows[:-1]).content
    if shared.degree() < 1 or not poly.rows[0] or poly.content.degree() > 0:
        return False
    parts = poly.rows[0].factor_squarefree()[1]
    return any(power == 1 and part.gcd(shared).degree() > 0 for part, power in parts)


def _plainest_x(poly: Bivariate) -> tuple[int, int]:
    """An x at which the degree in y is kept and the factors are fewest, and how many they are."""
    best = _PROBES[0], poly.degree + 1
    for x in _PROBES:
        fibre = poly.at_x(fmpq(x))
        if fibre.degree() == poly.degree_y and best[1] > 1:
            count = sum(power for _, power in fibre.factor()[1])
            best = min(best, (x, count), key=lambda probe: probe[1])
    return best
