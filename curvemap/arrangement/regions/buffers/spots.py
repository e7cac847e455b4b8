"""Points of a raw outline: exact where they are rational, and else rounded."""

from ....curves.plain import Plain, are_equal, quotient, ratio
from .style import Style

# Its doubles, for measuring; and the numbers that it stands for.
Spot = tuple[float, float, Plain, Plain]
# A rational vector, as two numerators and a positive denominator.
Way = tuple[int, int, int]

_LONG, _HUGE = 10**15, 10**60


def double(number: Plain) -> float:
    return number[0] / number[1] if isinstance(number, tuple) else float(number)


def spot_at(x: Plain, y: Plain) -> Spot:
    if type(x) is float is type(y):
        return x, y, x, y
    return double(x), double(y), x, y


def are_same(a: Spot, b: Spot) -> bool:
    return a == b or (
        a[0] == b[0] and a[1] == b[1] and are_equal(a[2], b[2]) and are_equal(a[3], b[3])
    )


def beside(spot: Spot, way: Way, style: Style) -> Spot:
    """Exactly so many distances from a spot."""
    x, y, exact_x, exact_y = spot
    across, up, length = way
    if across:
        x, exact_x = _sum(exact_x, across * style.top, length * style.bottom)
    if up:
        y, exact_y = _sum(exact_y, up * style.top, length * style.bottom)
    return x, y, exact_x, exact_y


def _sum(number: Plain, top: int, bottom: int) -> tuple[float, Plain]:
    own_top, own_bottom = ratio(number)
    if bottom % own_bottom:
        top, bottom = top * own_bottom + own_top * bottom, bottom * own_bottom
    else:
        top += own_top * (bottom // own_bottom)
    # One with this many digits is seldom a double's decimal, and need not be written as one.
    return top / bottom, (top, bottom) if _LONG < bottom < _HUGE else quotient(top, bottom)
