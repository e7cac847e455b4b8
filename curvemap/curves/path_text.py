"""Subpaths as SVG path data, in absolute commands.

A number with a finite decimal is written in full, and any other as its nearest double. An arc
that is read back is within about 1e-14 of its radius from where it was, besides that rounding.
"""

import math
from collections.abc import Iterable, Iterator
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction

from flint import fmpz

from ..jobs import checkpoint
from ..parsing.numbers import RationalPoint, exact
from .affine import Affine
from .angles import direction
from .plain import Numbers, Plain, fraction, fraction_points, fractions
from .rows import BEZIER, CIRCULAR, POLYLINE, Row
from .subpaths import CLOSE, Subpath, has_closing_line, rows_of_subpath, start_of
from .vectors import cross, dot, minus, plus, turned

_LONG, _SHORT, _SHORT_DOWN = Context(prec=36), Context(prec=17), Context(16, ROUND_DOWN)
# How far an arc's centre may move, in radii.
_DRIFT = 2.0**-47
# Under this square of half a chord, in radii, a rounded end would swing a large arc round.
_NEARLY_WHOLE = Fraction(1, 1000)


def path_text(subpaths: Iterable[Subpath]) -> str:
    return "".join(command for subpath in subpaths for command in _commands(subpath))


def _commands(subpath: Subpath) -> Iterator[str]:
    yield "M" + _spelled_all(start_of(subpath))
    rows = rows_of_subpath(subpath)
    for row in rows[:-1] if has_closing_line(subpath) else rows:
        checkpoint()
        if row[0] == POLYLINE:
            yield "L" + _spelled_all(row[2][2:])
        elif row[0] == BEZIER:
            yield ("Q" if len(row) == 7 else "C") + _spelled_all(row[3:])
        else:
            yield from _arc_commands(_frame_of(row), *fraction_points(row[-4:]))
    if subpath[-1][0] == CLOSE:
        yield "Z"


def _spelled_all(numbers: Numbers) -> str:
    return " ".join(map(_spelled, numbers))


def _spelled(number: Plain) -> str:
    if isinstance(number, float):
        return repr(number + 0.0).removesuffix(".0")
    value = fraction(number)
    top, bottom = value.as_integer_ratio()
    places = bottom.bit_length() - 1  # no factor is in it more often
    digits, rest = divmod(abs(top) * 10**places, bottom)
    if rest:
        return _spelled_nearly(_LONG.divide(top, bottom))
    text = str(fmpz(digits)).rjust(places + 1, "0")
    point = len(text) - places
    return "-" * (top < 0) + f"{text[:point]}.{text[point:]}".rstrip("0").rstrip(".")


def _spelled_nearly(value: Decimal) -> str:
    return _spelled(float(value)) if abs(value.adjusted()) < 300 else f"{_SHORT.plus(value):e}"


def _as_read(point: RationalPoint) -> RationalPoint:
    return exact(_spelled(point[0])), exact(_spelled(point[1]))


def _frame_of(row: Row) -> Affine:
    """The map that takes an anticlockwise arc of the unit circle to this row's."""
    if row[0] != CIRCULAR:
        return Affine(*fractions(row[1:7]))
    centre, start = fraction_points(row[2:4] + row[5:7])
    a, d = minus(start, centre)
    b, e = (d, -a) if row[1] else (-d, a)
    return Affine(a, b, d, e, *centre)


def _arc_commands(frame: Affine, start: RationalPoint, end: RationalPoint) -> Iterator[str]:
    first, last = map(frame.inverse.point, (start, end))
    is_large = cross(first, last) < 0
    half_chord_squared = (1 - dot(first, last)) / 2
    chord = minus(_as_read(end), _as_read(start))
    if is_large and half_chord_squared < _NEARLY_WHOLE and chord != minus(end, start):
        opposite = plus(frame.shift, minus(frame.shift, start))
        yield from _arc_commands(frame, start, opposite)
        yield from _arc_commands(frame, opposite, end)
        return
    angle = _tilt(frame)
    wide, high = _radii(frame, direction(exact(angle)), chord, half_chord_squared)
    flags = f"{is_large:d} {not frame.reflects:d}"
    yield f"A{wide} {high} {_spelled(angle)} {flags} {_spelled_all(end)}"


def _tilt(frame: Affine) -> float:
    """The angle of whichever axis is nearer to the horizontal, in degrees."""
    a, b, d, e = frame.linear
    cosine, sine = a * a + b * b - d * d - e * e, 2 * (a * d + b * e)  # of twice that, scaled
    size = max(abs(cosine), abs(sine)) * (-1 if cosine < 0 else 1)
    return round(math.degrees(math.atan2(sine / size, cosine / size)) / 2, 13) if size else 0.0


def _radii(
    frame: Affine, axis: RationalPoint, chord: RationalPoint, half_chord_squared: Fraction
) -> list[str]:
    """Doubles, unless those would move the centre.

    A reader finds the centre sqrt(1 - h²) from the chord, where h is half of the chord, all in
    radii. Near a half turn that takes the root of any error. So there the radii are scaled to give
    the true h, and get twice the digits; or they fall short, which readers take for a half turn.
    """
    axes = axis, turned(axis)
    columns = (frame.a, frame.d), (frame.b, frame.e)
    squares = [sum(dot(unit, column) ** 2 for column in columns) for unit in axes]
    spelled = [_spelled_nearly(_root(Fraction(square))) for square in squares]
    radii = list(map(exact, spelled))
    as_read = sum((dot(chord, unit) / radius) ** 2 for unit, radius in zip(axes, radii)) / 4
    wanted, found = (math.sqrt(max(1 - square, 0)) for square in (half_chord_squared, as_read))
    if wanted > 0.5 or not as_read or abs(wanted - found) <= _DRIFT:
        return spelled
    context = _SHORT_DOWN if wanted <= _DRIFT else _LONG
    scaled = (_root(radius * radius * as_read / half_chord_squared) for radius in radii)
    return [_spelled(Fraction(context.next_minus(radius))) for radius in scaled]


def _root(square: Fraction) -> Decimal:
    return _LONG.sqrt(_LONG.divide(*square.as_integer_ratio()))
