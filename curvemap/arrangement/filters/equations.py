"""What the kernel is told of equations, so that it can find their crossings and heights."""

import math

from ..._kernel import Network
from ...algebra.bivariate import Bivariate
from ...algebra.isolation import root_bound_exponent
from ...algebra.resultants import Elimination
from ...topology.pieces.implicit import ImplicitPiece
from ...topology.protocol import Piece

# Longer coefficients are scaled down, so that products of a few stay within the range of doubles.
_LONGEST_COEFFICIENT = 64
_LARGEST_EXPONENT = 1000


def set_equation(kernel: Network, number: int, piece: Piece) -> None:
    """For the whole curve of an equation, unless its degree or numbers are too large."""
    if not isinstance(piece, ImplicitPiece):
        return
    decomposition = piece.decomposition
    columns = [x.doubles() for x in decomposition.abscissae]
    kernel.set_equation(number, scaled_rows(piece.equation), columns, decomposition.strips)


def scaled_rows(poly: Bivariate) -> list[list[tuple[int, int]]]:
    """The coefficients of a multiple of it, by power of y and then of x, as ratios."""
    scale = 1 << max(0, max(row.height_bits() for row in poly.rows) - _LONGEST_COEFFICIENT)
    return [[(coefficient, scale) for coefficient in row] for row in poly.key]


def box_of_solutions(
    first: Bivariate, second: Bivariate
) -> tuple[float, float, float, float] | None:
    """A box that holds every solution of two equations; None if there is no such box in doubles."""
    reaches = []
    for pair in (first, second), (first.transposed, second.transposed):
        resultant = Elimination(*pair).resultant
        exponent = root_bound_exponent(resultant) if resultant else None
        if exponent is None or abs(exponent) > _LARGEST_EXPONENT:
            return None
        reaches.append(math.ldexp(1, exponent))
    across, up = reaches
    return -across, -up, across, up
