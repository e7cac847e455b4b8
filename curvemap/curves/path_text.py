"""Subpaths as SVG path data, in absolute commands.

A coordinate with a finite decimal is written in full, and any other as its nearest double.
"""

from collections.abc import Iterable, Iterator
from decimal import Context

from flint import fmpz

from ..jobs import checkpoint
from .arc_commands import arc_commands
from .plain import Numbers, Plain, fraction
from .rows import BEZIER, POLYLINE
from .subpaths import CLOSE, Subpath, has_closing_line, rows_of_subpath, start_of

_SHORT = Context(prec=17)  # for numbers beyond the range of doubles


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
            yield arc_commands(row, _spelled)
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
        if abs(top.bit_length() - bottom.bit_length()) < 1000:
            return _spelled(top / bottom)
        return f"{_SHORT.divide(top, bottom):e}"
    text = str(fmpz(digits)).rjust(places + 1, "0")
    point = len(text) - places
    return "-" * (top < 0) + f"{text[:point]}.{text[point:]}".rstrip("0").rstrip(".")
