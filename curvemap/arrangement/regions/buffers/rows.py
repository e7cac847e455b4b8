"""The steps that a span's row stands for, wholly or between two of its points."""

import cmath
import math
from itertools import pairwise

from ....curves.base import Curve
from ....curves.plain import Numbers, Plain, fractions, quotient, ratio, scaled
from ....curves.protocol import rows_of
from ....curves.rows import BEZIER, CIRCLE, CIRCULAR, ELLIPSE, LINE, POLYLINE, RATIONAL, Row
from ....curves.turns import Turn, doubles
from .spots import Spot, are_same, spot_at
from .steps import Circular, Curved, Step, Straight

# The ends of an arc may not show whether it is tiny or nearly whole, if its chord is under this
# share of their coordinates; or for an ellipse, of its radii.
_NOISE, _LEAST_CHORD = 2.0**-40, 2.0**-20
_WIDEST_SWEEP = 0.51 * math.pi  # of an ellipse's quadratic
_ELLIPSE_ULPS = 16


def span_rows(curve: Curve) -> list[Row | Straight]:
    """By span. A polyline's sides are steps already."""
    spans: list[Row | Straight] = []
    for row in rows_of(curve):
        if row[0] != POLYLINE:
            spans.append(row)
            continue
        numbers = row[2] if isinstance(row[2], tuple | list) else row[2].ravel().tolist()
        spots = list(map(spot_at, numbers[::2], numbers[1::2]))
        if row[1] or len(spots) == 1:
            spots.append(spots[0])
        spans += map(Straight, spots, spots[1:])
    return spans


def whole_steps(row: Row | Straight, room: float) -> list[Step] | None:
    """As it was drawn. None if only the exact tier knows it, or doubles miss it by over `room`."""
    if isinstance(row, Straight):
        return [row]
    kind = row[0]
    if kind == BEZIER and len(row) == 5:
        return [Straight(spot_at(*row[1:3]), spot_at(*row[3:]))]
    if kind == BEZIER:
        return [Curved(tuple(doubles(row[1:])))]
    if kind == RATIONAL:
        numbers = doubles([value for point in zip(row[1::3], row[2::3]) for value in point])
        weights = fractions(row[3::3])
        shares = tuple(float(weight / max(weights)) for weight in weights)
        return [Curved(tuple(numbers), shares)] if min(shares) > 1e-12 else None
    if kind == CIRCULAR and len(row) > 5:
        start, end = spot_at(*row[5:7]), spot_at(*row[7:])
        arc = circular_part(row, start, end, True, True)
        return [arc or Circular(start, end, spot_at(*row[2:4]), row[4], Turn(row).sweep)]
    if kind in (CIRCLE, CIRCULAR):
        start = spot_at(*Turn(row).start)
        return [circular_turn(row, start, start, True, math.tau)]
    if kind == ELLIPSE:
        turn = Turn(row)
        sweep = math.tau if turn.is_whole else abs(turn.sweep)
        return elliptic_part(row, turn.start, turn.end, room, sweep)
    return None


def circular_turn(row: Row, start: Spot, end: Spot, along: bool, sweep: float) -> Circular:
    """For a CIRCLE or CIRCULAR row, and a positive sweep."""
    centre, square, sense = _circle_of(row, along)
    return Circular(start, end, centre, square, sense * sweep)


def _circle_of(row: Row, along: bool) -> tuple[Spot, Plain, int]:
    """The centre, the radius squared, and 1 if the way of travel is anticlockwise or else -1."""
    if row[0] == CIRCLE:
        top, bottom = ratio(row[3])
        return spot_at(row[1], row[2]), quotient(top * top, bottom * bottom), 1 if along else -1
    return spot_at(row[2], row[3]), row[4], 1 if along != row[1] else -1


def circular_part(
    row: Row, start: Spot, end: Spot, along: bool, is_whole: bool = False
) -> Circular | None:
    """None if its ends are too near to tell its sweep."""
    centre, square, sense = _circle_of(row, along)
    spoke = complex(start[0] - centre[0], start[1] - centre[1])
    chord = complex(end[0] - start[0], end[1] - start[1])
    if not (abs(chord) > _NOISE * (abs(start[0]) + abs(start[1])) and spoke):
        return None
    sweep = sense * cmath.phase(1 + chord / spoke) % math.tau
    return Circular(start, end, centre, square, sense * sweep, is_whole)


def elliptic_part(
    row: Row,
    start: tuple[float, float],
    end: tuple[float, float],
    room: float,
    sweep: float | None = None,
) -> list[Step] | None:
    """Rational quadratics, as it was drawn. `sweep` is needed if the ends are close together."""
    a, b, d, e, x, y = doubles(row[1:7])
    centre, first, second = complex(x, y), complex(a, d), complex(b, e)
    slant = second / first
    if not slant.imag:
        return None

    def unit(point: tuple[float, float]) -> complex:
        spoke = (complex(*point) - centre) / first
        up = spoke.imag / slant.imag
        return complex(spoke.real - up * slant.real, up)

    def image(angle: float, reach: float = 1.0) -> complex:
        return centre + (first * math.cos(angle) + second * math.sin(angle)) * reach

    low = cmath.phase(unit(start))
    if sweep is None:
        if not abs(unit(end) - unit(start)) > _LEAST_CHORD:
            return None
        sweep = (cmath.phase(unit(end)) - low) % math.tau
    count = max(1, math.ceil(sweep / _WIDEST_SWEEP))
    half = sweep / count / 2
    joints = [image(low + 2 * k * half) for k in range(count + 1)]
    # A curve moves no further than its control points. Each is a few roundings from the ellipse.
    spent = _ELLIPSE_ULPS * math.ulp(abs(centre) + abs(first) + abs(second))
    spent += max(abs(joints[0] - complex(*start)), abs(joints[-1] - complex(*end)))
    if not spent <= room:
        return None
    joints[0], joints[-1] = complex(*start), complex(*end)
    weight = math.cos(half)
    steps: list[Step] = []
    for k, (before, after) in enumerate(pairwise(joints)):
        apex = image(low + (2 * k + 1) * half, 1 / weight)
        numbers = before.real, before.imag, apex.real, apex.imag, after.real, after.imag
        steps.append(Curved(numbers, (1.0, weight, 1.0), spent))
    return steps


def on_line(row: Row | Straight, spot: Spot) -> Spot:
    """The foot of a rounded point on a straight span, if that line has a rational offset."""
    if not (ends := _line_of(row)):
        return spot
    (x, y, x_end, y_end, x_spot, y_spot), scale = scaled(ends + spot[2:])
    across, up = x_end - x, y_end - y
    square = across * across + up * up
    if math.isqrt(square) ** 2 != square:
        return spot
    return _along(x, y, across, up, scale, (x_spot - x) * across + (y_spot - y) * up, square)


def meeting(first: Row | Straight, second: Row | Straight, rounded: Spot) -> Spot | None:
    """Exactly where two straight spans meet, if their rows tell."""
    if not ((ends := _line_of(first)) and (others := _line_of(second))):
        return None
    (x, y, x_end, y_end, u, v, u_end, v_end), scale = scaled(ends + others)
    across, up = x_end - x, y_end - y
    turn = across * (v_end - v) - up * (u_end - u)
    if not turn:
        return on_line(first, rounded)
    share = (u - x) * (v_end - v) - (v - y) * (u_end - u)
    return _along(x, y, across, up, scale, share if turn > 0 else -share, abs(turn))


def _line_of(row: Row | Straight) -> Numbers:
    """Two different points of it, or nothing."""
    if isinstance(row, Straight):
        return () if are_same(*row) else row.start[2:] + row.end[2:]
    return row[1:5] if row[0] == LINE else ()


def _along(x: int, y: int, across: int, up: int, scale: int, top: int, bottom: int) -> Spot:
    """The point top / bottom of the way along a step, all of which is over `scale`."""
    return spot_at(
        quotient(x * bottom + across * top, scale * bottom),
        quotient(y * bottom + up * top, scale * bottom),
    )
