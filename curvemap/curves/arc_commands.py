"""An arc as the commands of SVG path data, from which a reader has to work out its centre."""

import math
from collections.abc import Callable, Sequence
from decimal import Context
from fractions import Fraction
from itertools import pairwise

from ..parsing.numbers import exact
from .angles import whole_direction
from .plain import Plain, are_equal, fractions, negated, ratio, scaled
from .rows import Row
from .turns import XY, Turn, doubles

Spelling = Callable[[Plain], str]

# With h for half of the sweep, an error in the ends or the radii moves the centre by 1 / cos h
# times as much, and near a whole turn an error in the ends moves it by 1 / sin h times as much.
_LEAST_DIVISOR = 0.02
_HALF_TURN = 1e-14  # a cosine of h under this is taken for 0, which moves the arc by as many radii
_SHRINKING_ULPS = 16
_LONG = Context(prec=34)


def arc_commands(row: Row, spell: Spelling, *, y_down: bool = False) -> str:
    """For a row that `Turn` takes: one command, or two halves if one would misplace the centre."""
    turn = Turn(row)
    half = abs(turn.sweep) / 2
    is_nearly_whole = half > 1 and math.sin(half) < _LEAST_DIVISOR
    if turn.is_whole:
        stops: list[Sequence[Plain]] = [*turn.stops(2)]
    elif is_nearly_whole and not all(map(are_equal, _as_read(row[-4:], spell), row[-4:])):
        stops = [row[-4:-2], turn.stops(2)[1], row[-2:]]
    else:
        stops = [row[-4:-2], row[-2:]]
    (wide, high), tilt = turn.radii, turn.tilt
    if abs(tilt) > 45:
        wide, high, tilt = high, wide, round(tilt - math.copysign(90, tilt), 13)
    cosine = math.cos(half / (len(stops) - 1))
    flags = f"{cosine < -_HALF_TURN:d} {turn.is_clockwise == y_down:d}"
    commands = []
    for start, (x, y) in pairwise(stops):
        if abs(cosine) < _LEAST_DIVISOR and wide and high:
            ends = _as_read((*start, x, y), spell)
            radii = _nearly_half_radii(ends, (wide, high), tilt, abs(cosine), spell)
        else:
            radii = f"{spell(wide)} {spell(high)}"
        end = f"{spell(x)} {spell(negated(y) if y_down else y)}"
        commands.append(f"A{radii} {spell(negated(tilt) if y_down else tilt)} {flags} {end}")
    return "".join(commands)


def _as_read(numbers: Sequence[Plain], spell: Spelling) -> list[Plain]:
    return [number if type(number) is float else exact(spell(number)) for number in numbers]


def _nearly_half_radii(
    ends: Sequence[Plain], radii: XY, tilt: float, cosine: float, spell: Spelling
) -> str:
    """Radii that put the centre `cosine` of them from the chord, as it should be.

    A reader finds it at sqrt(1 - c²), where c is half of the chord in radii. That takes the root
    of any error in them, so they are scaled to give the true c, and get twice the digits. For a
    very half turn they need only fall short, since a reader then scales them up.
    """
    (x, y, x_end, y_end, wide, high), _ = scaled((*ends, *radii))
    along, across, length = whole_direction(*ratio(tilt))
    right, up = x_end - x, y_end - y
    top = ((along * right + across * up) * high) ** 2 + ((along * up - across * right) * wide) ** 2
    bottom = (2 * length * wide * high) ** 2  # c² is top / bottom
    # With a tilt, a reader in doubles may find radii too long that are exactly right.
    if cosine <= _HALF_TURN and (tilt or top < bottom):
        blur = _SHRINKING_ULPS * math.ulp(max(map(abs, doubles((*ends, *radii)))))
        share = 1 - blur / max(min(radii), 2 * blur)
        return f"{spell(share * radii[0])} {spell(share * radii[1])}"
    if not top or abs(math.sqrt(max(bottom - top, 0) / bottom) - cosine) <= _HALF_TURN:
        return f"{spell(radii[0])} {spell(radii[1])}"
    factor = Fraction(top, bottom) / (1 - Fraction(cosine) ** 2)
    squares = (factor * radius**2 for radius in fractions(radii))
    return " ".join(f"{_LONG.sqrt(_LONG.divide(*own.as_integer_ratio())):g}" for own in squares)
