"""Points along any sloped arc, such that the polyline through them is provably close to it.

Between two consecutive points the arc is monotone in x and y, and either its box is thin or it
stays in a strip round the chord. Further points of the arc may therefore be put in between: the
polyline is then within twice `slack` of the arc, in both directions.
"""

from itertools import pairwise

from flint import fmpq

from ..algebra.balls import magnitude, power_of_two
from ..algebra.bivariate import Bivariate
from ..algebra.isolation import proves_no_root
from ..algebra.reals import Algebraic, between
from .points import AlgebraicPoint
from .protocol import MonotoneArc

# Another branch that runs along the edge of one strip is clear of the next one tried.
_STRIP_SHARES = (fmpq(31, 32), fmpq(3, 4), fmpq(7, 8))


def trace(
    arc: MonotoneArc, start: AlgebraicPoint, end: AlgebraicPoint, slack: fmpq
) -> list[AlgebraicPoint]:
    """The points strictly between two finite points of the arc, left to right."""
    if arc.straight:
        return []
    if (own := arc.samples(start, end, slack)) is not None:
        return own
    equation = arc.piece.equation
    points = []
    pending = [(a, b, 0) for a, b in pairwise(arc.stations(start, end))][::-1]
    while pending:
        a, b, depth = pending.pop()
        if _is_flat(equation, a, b, slack * _STRIP_SHARES[depth % len(_STRIP_SHARES)]):
            points.append(b)
        else:
            middle = midway(arc, a, b)
            pending += [(middle, b, depth + 1), (a, middle, depth + 1)]
    return points[:-1]


def midway(arc: MonotoneArc, a: AlgebraicPoint, b: AlgebraicPoint) -> AlgebraicPoint:
    """A point of the arc at a short rational x, roughly halfway between two others."""
    x = Algebraic.of(between(a.x, b.x))
    return AlgebraicPoint(x, arc.height(x))


def _is_flat(equation: Bivariate, a: AlgebraicPoint, b: AlgebraicPoint, slack: fmpq) -> bool:
    """Whether a part that is monotone in y is proved to stay within the slack of its chord.

    Either its box is that thin, or the equation has no zero on the two lines at that distance from
    the chord. The part starts between those lines, so it then stays between them.
    """
    bits = 10 - magnitude(slack)
    step = power_of_two(-bits)
    x, y, x_end, y_end = (value.rounded(bits) for value in (a.x, a.y, b.x, b.y))
    width, rise = x_end - x, y_end - y
    if min(width, abs(rise)) <= slack:
        return True
    # A lower bound on the chord's length, which turns a distance into a vertical one.
    chord = max(width, abs(rise), (width + abs(rise)) * fmpq(7, 10))
    slope, reach = rise / width, slack * chord / width
    return all(
        proves_no_root(equation.on_line(y - slope * x + shift, slope), x - step, x_end + step)
        for shift in (-reach, reach)
    )
