"""Values of a parametric curve's implicit equation, from values of its coordinates (section 7).

At a point (a, b) the equation is the resultant in t of x(t) - a and y(t) - b, which is a number.
The paper writes it as a sum over all ways to split some nodes in two. That sum is Laplace's
expansion of one determinant of values, which is taken here instead.
"""

import math
from itertools import combinations

from flint import arb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly

from ...algebra.balls import precision
from ...jobs import checkpoint
from .ensembles import Noisy, Rows
from .interpolation import Grid, interpolate
from .parametric import Coordinate

Function = tuple[fmpq_poly, fmpq_poly]  # a numerator and a denominator, in lowest terms

_KEPT_BITS = 100


def equation_by_values(x: Function, y: Function) -> fmpq_mpoly:
    """Its degree in x is that of y(t), and the other way round. They must not both be 0."""
    of_x, of_y = (max(poly.degree() for poly in function) for function in (x, y))
    times = _nodes(of_x + of_y)
    xs, ys = _nodes(of_y + 1), _nodes(of_x + 1)
    vandermonde = math.prod((s - t for s, t in combinations(times, 2)), start=fmpq(1))
    across = [_multiples(x, a, of_y, times) for a in xs]
    up = [_multiples(y, b, of_x, times) for b in ys]
    values = []
    for first in across:
        checkpoint()
        values.append([fmpq_mat(first + second).det() / vandermonde for second in up])
    quotient = interpolate(Grid(xs, ys, values), (of_y, of_x), (0, 0))
    assert quotient is not None  # there is no spare node to disagree
    return quotient[0]


def _nodes(count: int) -> list[fmpq]:
    return [fmpq(k - count // 2) for k in range(count)]


def _multiples(function: Function, level: fmpq, count: int, times: list[fmpq]) -> list[list[fmpq]]:
    """Rows of Sylvester's matrix, as values: of the function less the level, times powers of t."""
    top, bottom = function
    values = [top(t) - level * bottom(t) for t in times]
    return [[value * t**power for t, value in zip(times, values)] for power in range(count)][::-1]


def noisy_equation(x: Coordinate, y: Coordinate) -> Noisy:
    """Each copy of the coordinates gives a copy of the equation, so the noise carries over."""
    return Noisy(_rows(equation_by_values(*pair), x.degree) for pair in zip(zip(*x), zip(*y)))


def _rows(poly: fmpq_mpoly, degree_y: int) -> Rows:
    rows = [fmpq_poly() for _ in range(degree_y + 1)]
    with precision(_KEPT_BITS):
        for (i, j), coefficient in poly.terms():
            rows[j][i] = arb(coefficient).mid().fmpq()
    return rows
