"""An arc as the commands of SVG path data, from which a reader has to work out its centre."""

import math
from collections.abc import Callable

from .plain import Plain, fractions, negated
from .rows import Row
from .turns import XY, Turn

# With h for half of the sweep, an error in the ends or the radii moves the centre by 1 / cos h
# times as much, and near a whole turn an error in the ends moves it by 1 / sin h times as much.
_LEAST_DIVISOR = 1e-4
_HALF_TURN = 1e-13  # a cosine of h under this is taken for 0, which moves the arc by as many radii
_SHRINKING_ULPS = 16


def arc_commands(row: Row, spell: Callable[[Plain], str], *, y_down: bool = False) -> str:
    """For a row that `Turn` takes: one command, or two halves if one would misplace the centre."""
    turn = Turn(row)
    half = abs(turn.sweep) / 2
    is_nearly_whole = half > 1 and math.sin(half) < _LEAST_DIVISOR
    is_halved = (
        turn.is_whole
        or (is_nearly_whole and not turn.has_exact_ends)
        or _HALF_TURN <= abs(math.cos(half)) < _LEAST_DIVISOR
    )
    if is_halved and _HALF_TURN <= math.cos(half / 2) < _LEAST_DIVISOR:
        count = 3  # its halves would be nearly half turns
    else:
        count = 2 if is_halved else 1
    stops = turn.stops(count)
    ends: list[tuple[Plain, ...]] = [*stops[1:-1], turn.end if turn.is_whole else row[-2:]]
    (wide, high), tilt = turn.radii, turn.tilt
    if abs(tilt) > 45:
        wide, high, tilt = high, wide, tilt - math.copysign(90, tilt)
    is_half_turn = abs(math.cos(half / count)) < _HALF_TURN
    is_large = half / count > math.pi / 2 and not is_half_turn
    is_rising = turn.is_clockwise == y_down
    commands = []
    for before, after, (x, y) in zip(stops, stops[1:], ends):
        radii = _short_of(before, after, (wide, high), tilt) if is_half_turn else (wide, high)
        shape = " ".join(map(spell, (*radii, negated(tilt) if y_down else tilt)))
        end = f"{spell(x)} {spell(negated(y) if y_down else y)}"
        commands.append(f"A{shape} {is_large:d} {is_rising:d} {end}")
    return "".join(commands)


def _short_of(start: XY, end: XY, radii: XY, tilt: float) -> XY:
    """Radii that do not reach further than a half turn between these ends needs.

    A reader scales up radii that fall short, and so finds the very half turn. Radii that are too
    long by one rounding would move the centre by the square root of that.
    """
    x, y, x_end, y_end, wide, high = fractions(start + end + radii)
    if not tilt and ((x_end - x) * high) ** 2 + ((y_end - y) * wide) ** 2 >= (2 * wide * high) ** 2:
        return radii
    blur = _SHRINKING_ULPS * math.ulp(max(map(abs, start + end + radii)))
    share = 1 - blur / max(min(radii), 2 * blur)
    return share * radii[0], share * radii[1]
