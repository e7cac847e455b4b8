"""CSV with a column of WKT. Each row is one curve, and its other cells are its properties."""

import csv
from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from typing import Any, NamedTuple

from ...curves.base import Curve
from ...curves.chains import Compound
from ...jobs import checkpoint
from ...messages import described
from . import csv_layout
from .csv_layout import NULLS, Layout, is_balanced, is_geometry, is_geometry_name
from .decoding import decode
from .geo_interface import NO_FEATURES, NO_GEOMETRY, as_feature, is_wanted
from .reading import Reading, listed_names
from .sidecars import OF_CSV, crs_of_prj, read_sidecars, sidecar_text
from .wkt import GEOMETRY, wkt_curve

# Excel keeps this many characters of a cell, or a few less if it spills the rest into the next row.
_EXCEL_LIMIT = 32_767
_EXCEL_CUTS = range(_EXCEL_LIMIT - 17, _EXCEL_LIMIT + 1)
_BOOLEANS = {"1": True, "true": True, "0": False, "false": False}
# By how the name of a type starts in a .csvt file, where the first that fits counts.
_TYPES: dict[str, Callable[[str], Any]] = {
    "integer(boolean)": lambda text: _BOOLEANS[text.lower()],
    "integer": int,
    "real": float,
    "datetime": lambda text: datetime.fromisoformat(text.replace("/", "-")),
    "date": lambda text: date.fromisoformat(text.replace("/", "-")),
    "time": time.fromisoformat,
}


class _Row(NamedTuple):
    place: str
    cells: list[str]


def read_csv(data: bytes, reading: Reading) -> None:
    text, delimiters = csv_layout.without_separator_line(decode(data, reading))
    with csv_layout.fields_up_to(len(text)):
        layout = csv_layout.find_layout(text, delimiters)
        if layout.column is None:
            raise reading.error(
                None,
                "no column holds geometry as WKT, such as POLYGON ((0 0, 1 0, 0 1, 0 0)); "
                f"its columns are: {listed_names(name[:40] for name in layout.names)}",
            )
        rows = list(_rows(text, layout, reading))
    if not rows:
        reading.note(NO_FEATURES, "the file")
    elif not text.endswith("\n") and len(rows[-1].cells) < len(rows[0].cells):
        raise reading.error(rows[-1].place, "the last row lacks cells: the file seems cut short")
    sidecars = read_sidecars(reading, OF_CSV)
    if ".prj" in sidecars:
        reading.crs = crs_of_prj(sidecars[".prj"], reading, "the file")
    names = _property_names(layout.names)
    column = _geometry_column(layout.column, names, rows, reading)
    types = _types(sidecars.get(".csvt"), len(names), reading)
    for row in rows:
        checkpoint()
        geometry = row.cells[column].strip() if column < len(row.cells) else ""
        _check_row(row, geometry, len(names), reading)
        cells = row.cells + [""] * (len(names) - len(row.cells))
        properties = {
            name: _value(cells[k], types[k], row.place, reading)
            for k, name in enumerate(names)
            if k != column and (cells[k] or layout.names[k].strip())
        }
        if is_wanted(properties, reading):
            reading.curves.append(as_feature(_curve(geometry, row.place, reading), properties))


def _rows(text: str, layout: Layout, reading: Reading) -> Iterator[_Row]:
    """Those of data."""
    reader = csv.reader(
        csv_layout.lines_of(text),
        delimiter=layout.delimiter,
        skipinitialspace=layout.is_padded,
        strict=True,
    )
    line = 1
    if layout.header is None:
        reading.note("no header, so the columns are numbered", "the file")
    try:
        for number, cells in enumerate(reader):
            checkpoint()
            place, line = f"line {line}", reader.line_num + 1
            if number == layout.header or not any(map(str.strip, cells)):
                continue
            if layout.header is not None and number < layout.header:
                reading.note("row above the header left out", place)
            elif cells == layout.names:
                reading.note("repeated header left out", place)
            else:
                yield _Row(place, cells)
    except csv.Error as error:
        cause = f"a quote is out of place ({error})"
        if "end of data" in str(error):
            cause = "a quote is never closed: the file seems cut short"
        raise reading.error(f"line {line}", cause) from None


def _property_names(header: list[str]) -> list[str]:
    """A column whose name is blank, or taken, is told apart by its number."""
    names: dict[str, None] = {}
    for number, given in enumerate(header, 1):
        name = given.strip() or f"field_{number}"
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def _geometry_column(first: int, names: list[str], rows: list[_Row], reading: Reading) -> int:
    """Of several columns of WKT, the one that is named for it, or else the first."""
    columns = []
    for k in range(len(names)):
        cells = (row.cells[k] for row in rows if k < len(row.cells))
        filled = (cell for cell in cells if cell.strip().lower() not in NULLS)
        if k == first or is_geometry(next(filled, "")):
            columns.append(k)
    chosen = min(columns, key=lambda k: not is_geometry_name(names[k]), default=first)
    for other in columns:
        if other != chosen:
            message = f"WKT kept as text, as the geometry is in {described(names[chosen])}"
            reading.note(message, f"column {described(names[other])}")
    return chosen


def _types(csvt: bytes | None, count: int, reading: Reading) -> list[Callable[[str], Any]]:
    """Only a .csvt file, which QGIS can write, makes a column anything but text."""
    if csvt is None:
        return [str] * count
    kinds = sidecar_text(csvt).lower().replace(";", ",").replace("\t", ",").split(",")
    if len(kinds) != count:
        reading.note("its .csvt file does not fit its columns, so all are text", "the file")
        return [str] * count
    return [
        next((_TYPES[start] for start in _TYPES if kind.strip('" ').startswith(start)), str)
        for kind in kinds
    ]


def _value(cell: str, convert: Callable[[str], Any], place: str, reading: Reading) -> Any:
    try:
        return convert(cell) if cell else None
    except (KeyError, ValueError):
        reading.note("a value that is not of its column's type kept as text", place)
        return cell


def _check_row(row: _Row, geometry: str, width: int, reading: Reading) -> None:
    if len(geometry) in _EXCEL_CUTS and not is_balanced(geometry):
        raise reading.error(
            row.place,
            f"the geometry is cut short at {len(geometry):,} characters, as Excel cuts any cell "
            f"to {_EXCEL_LIMIT:,}: export the file again, and do not save it from a spreadsheet",
        )
    is_misplaced = len(row.cells) < width and not geometry and any(map(GEOMETRY.search, row.cells))
    if is_misplaced or any(map(str.strip, row.cells[width:])):
        raise reading.error(
            row.place,
            f"the row has {len(row.cells)} cells, but the table has {width} columns: "
            "each needs a cell, and one that holds the delimiter must be in double quotes",
        )


def _curve(geometry: str, place: str, reading: Reading) -> Curve:
    if geometry.lower() in NULLS:
        reading.note(NO_GEOMETRY, place)
        return Compound([])
    return wkt_curve(geometry, reading, place)
