"""Finds the table in a CSV file: its delimiter, its header, and its column of WKT."""

import csv
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...jobs import checkpoint
from .wkt import GEOMETRY, SIGNATURE

_DELIMITERS = ",;\t|"
_NAMES = r"e?wkt|wkt[ _]?geom(?:etry)?|(?:the_)?geom(?:etry)?(?:[ _]?wkt)?|st_as(?:text|ewkt)"
_GEOMETRY_NAME = re.compile(_NAMES, re.I)
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t ]*(?:\n|$)', re.I)
_GEOMETRY_CELL = re.compile(rf'(?:^|[{_DELIMITERS}]) *+"? *+{GEOMETRY.pattern}', re.I | re.M)
_COORDINATES = re.compile(r"[(,]\s*+[-+.\d]++\s++[-+.\d]|\d\s++[-+.\d]++\s*[,)]")
# Words between delimiters, with none of the signs that an equation would have.
_WORDS = re.compile(r"(?!.*(?:[=^+*:]|\s-\s|\b(?:min|max)[(\\]))[^,;\t]*+[,;\t].*\S")
_HEADER_LINES = 100  # to look through for the header of a table that has no geometry
_FIELD_LIMIT_LOCK = threading.Lock()

# What databases and statistics programs write for no value.
NULLS = ("", "null", "none", "nan", "na", "n/a", "\\n")
# A line that names the delimiter, or a header that names the geometry.
OPENING = re.compile(
    r'"?sep=\W"?[,;\t ]*[\r\n]'
    rf'|(?:[^\r\n#]*[{_DELIMITERS}])? *+"?(?:{_NAMES})"? *+[{_DELIMITERS}\r\n]',
    re.I,
)


class Layout(NamedTuple):
    delimiter: str
    is_padded: bool  # a space follows each delimiter
    header: int | None  # the number of that row, from 0
    names: list[str]  # as the header has them; blank if there is none
    column: int | None  # where the first geometry is, or else where one is named


def is_geometry_name(name: str) -> bool:
    return _GEOMETRY_NAME.fullmatch(name.strip()) is not None


def is_geometry(cell: str) -> bool:
    """By how it starts."""
    return GEOMETRY.match(cell.lstrip()) is not None


def is_balanced(cell: str) -> bool:
    return cell.count("(") == cell.count(")")


def starts_as_table(start: str) -> bool:
    """For text that starts as WKT: whether that is a header, or has other cells beside it."""
    start = _without_comments(start)
    line = _first_line(start).partition("#")[0]
    if not is_geometry(start.lstrip('"')):
        return _GEOMETRY_CELL.search(start) is not None and not _COORDINATES.search(line)
    for delimiter in _DELIMITERS:
        first, *others = next(csv.reader([line], delimiter=delimiter)) or [""]
        beside = next(filter(None, map(str.strip, others)), "")
        if is_geometry(first) and is_balanced(first) and beside:
            return not SIGNATURE.match(beside)
    return False


def holds_table(start: str) -> bool:
    """For text of no other format: whether it is more like a table than a list of equations."""
    start = _without_comments(start)
    return bool(_GEOMETRY_CELL.search(start) or _WORDS.match(_first_line(start)))


def _without_comments(text: str) -> str:
    return re.sub(r"(?:^|(?<=[\r\n]))[ \t]*+#[^\r\n]*", "", text).lstrip()


def _first_line(text: str) -> str:
    return re.split(r"[\r\n]", text, maxsplit=1)[0]


@contextmanager
def fields_up_to(size: int) -> Iterator[None]:
    """The csv module has one limit for the whole process, so it is put back."""
    with _FIELD_LIMIT_LOCK:
        before = csv.field_size_limit()
        csv.field_size_limit(max(before, min(size, 2**31 - 1)))
        try:
            yield
        finally:
            csv.field_size_limit(before)


def without_separator_line(text: str) -> tuple[str, str]:
    """The text, with that line of Excel's blank; and the delimiters that it may have."""
    match = _SEPARATOR_LINE.match(text)
    return ("\n" + text[match.end() :], match[1]) if match else (text, _DELIMITERS)


def find_layout(text: str, delimiters: str) -> Layout:
    """Under the right delimiter, the first geometry is whole and its row is like the header."""
    first = _GEOMETRY_CELL.search(text)
    # A wrong delimiter finds no geometry, and need not look through the whole file for one.
    last_line = text.count("\n", 0, first.end()) + 1 if first else _HEADER_LINES
    trials = (
        _trial(text, delimiter, is_padded, last_line)
        for delimiter in delimiters
        for is_padded in (False, True)
    )
    return max(trials, key=lambda trial: trial[0])[1]


def _trial(
    text: str, delimiter: str, is_padded: bool, last_line: int
) -> tuple[tuple[int, ...], Layout]:
    """How well the delimiter fits, and the layout that it gives."""
    rows = csv.reader(lines_of(text), delimiter=delimiter, skipinitialspace=is_padded)
    above: list[list[str]] = []
    column = None
    for row in rows:
        checkpoint()
        column = next((k for k, cell in enumerate(row) if is_geometry(cell)), None)
        if column is not None:
            break
        above.append(row)
        if rows.line_num > last_line:
            break
    if column is None:
        return _without_geometry(above, delimiter, is_padded)
    header = _header(above, column)
    names = [""] * len(row) if header is None else above[header]
    is_whole = is_balanced(row[column]) and row[column].rstrip().upper().endswith((")", "EMPTY"))
    # Unquoted, the SRID of a geometry is a cell of its own between semicolons.
    is_split = column > 0 and row[column - 1].lstrip().upper().startswith("SRID=")
    fit = (
        2,
        any(map(is_geometry_name, names[column : column + 1])),
        is_whole and not is_split,
        len(names) == len(row) and (header is not None or not any(map(any, above))),
        min(len(names), len(row)),
        not any(name.startswith(" ") for name in names),
    )
    return fit, Layout(delimiter, is_padded, header, names, column)


def _without_geometry(
    rows: list[list[str]], delimiter: str, is_padded: bool
) -> tuple[tuple[int, ...], Layout]:
    for number, row in enumerate(rows):
        for column, name in enumerate(row):
            if is_geometry_name(name):
                return (1, len(row)), Layout(delimiter, is_padded, number, row, column)
    names = max(rows, key=len, default=[])
    return (0, len(names)), Layout(delimiter, is_padded, None, names, None)


def _header(above: list[list[str]], column: int) -> int | None:
    """Of the rows above the first geometry, some may be titles, and some data that lack one.

    The header is the one that names the geometry, or else the fullest. Of equals, it is the first
    after the last blank row.
    """
    ranks, blanks = {}, 0
    for number, row in enumerate(above):
        filled = sum(bool(cell.strip()) for cell in row)
        blanks += not filled
        name = row[column].strip() if column < len(row) else ""
        # A row with a misspelt geometry must be refused, and not pass for a title or a header.
        if _COORDINATES.search(name):
            break
        # A header that is too short for the data still counts, so that the data are refused.
        if name.lower() not in NULLS or (filled and column >= len(row)):
            ranks[number] = is_geometry_name(name), filled, blanks
    return max(ranks, key=ranks.__getitem__, default=None)


def lines_of(text: str) -> Iterator[str]:
    """With their ends, one at a time, and without a copy of the text."""
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
