"""A curve in the projective plane: its points at infinity, and a chart in which they are plain."""

from collections.abc import Iterator
from itertools import count, product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ...algebra.bivariate import PLANE
from ...algebra.reals import ZERO, Algebraic, Real, real_roots

_SPACE = fmpq_mpoly_ctx.get(("x", "y", "z"), "lex")

Matrix = tuple[tuple[int, int, int], ...]


class PlainChart(NamedTuple):
    matrix: Matrix  # takes the chart's (x : y : z) to the given ones
    equation: fmpq_mpoly  # at z = 1
    at_infinity: fmpq_poly  # at (1 : y : 0)


def homogenized(poly: fmpq_mpoly, with_line_at_infinity: bool) -> fmpq_mpoly:
    degree = poly.total_degree() + with_line_at_infinity
    return _SPACE.from_dict({(i, j, degree - i - j): c for (i, j), c in poly.terms()})


def singular_direction(form: fmpq_mpoly) -> tuple[Real, Real] | None:
    """The x and y of a real singular point (x : y : 0) of a square-free form, if it has one."""
    if form.is_constant():
        return None
    one = Algebraic.of(fmpq(1))
    gradient = [form.derivative(axis) for axis in range(3)]
    if not any(part(0, 1, 0) for part in gradient):
        return ZERO, one
    along_x, along_y, along_z = map(_at_infinity, gradient)
    roots = real_roots(along_x.gcd(along_y).gcd(along_z).numer())
    return (one, roots[0].value) if roots else None


def plain_chart(form: fmpq_mpoly) -> PlainChart:
    """The curve after a projective change of coordinates, the identity if that serves.

    There the line at infinity crosses the real curve simply, and not in the direction of the
    y-axis. The form must be square-free.
    """
    x, y, z = _SPACE.gens()
    for a, b, c in _small_triples():
        moved = form.compose(x + a * y, y, z + b * x + c * y)
        slopes = _at_infinity(moved)
        if slopes.degree() == form.total_degree() and not real_roots(
            slopes.gcd(slopes.derivative()).numer()
        ):
            equation = PLANE.from_dict({powers[:2]: value for powers, value in moved.terms()})
            return PlainChart(((1, a, 0), (0, 1, 0), (b, c, 1)), equation, slopes)
    raise AssertionError


def _at_infinity(form: fmpq_mpoly) -> fmpq_poly:
    """form(1, y, 0)."""
    terms = {int(j): c for (_, j, k), c in form.terms() if k == 0}
    return fmpq_poly([terms.get(j, fmpq(0)) for j in range(max(terms, default=0) + 1)])


def _small_triples() -> Iterator[tuple[int, ...]]:
    for size in count():
        triples = product(range(-size, size + 1), repeat=3)
        shell = (triple for triple in triples if max(map(abs, triple)) == size)
        yield from sorted(shell, key=lambda triple: sum(map(abs, triple)))
