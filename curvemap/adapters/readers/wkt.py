"""Well-known text, with its curved types, which shapely does not read."""

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import chain
from typing import TypeVar

from ...curves.base import Curve
from ...curves.chains import Compound
from ...curves.plain import Given
from ...errors import ReadError
from ...jobs import checkpoint
from ...messages import shortened
from ...parsing.numbers import decimal
from .decoding import decode, line_of
from .reading import DROPPED_Z, MAX_DEPTH, Reading
from .simple_features import Outline, Positions, collection, joined, of_type

Item = TypeVar("Item")

# By type: what a member with no type of its own is, and the types that members may have.
_CURVES = ("LINESTRING", "CIRCULARSTRING", "COMPOUNDCURVE")
_MEMBERS: dict[str, tuple[str | None, tuple[str, ...] | None]] = {
    "POLYGON": ("ring", ()),
    "TRIANGLE": ("ring", ()),
    "CURVEPOLYGON": ("ring", _CURVES),
    "COMPOUNDCURVE": ("LINESTRING", _CURVES[:2]),
    "MULTIPOINT": ("POINT", ()),
    "MULTILINESTRING": ("LINESTRING", ()),
    "MULTICURVE": ("LINESTRING", _CURVES),
    "MULTIPOLYGON": ("POLYGON", ()),
    "MULTISURFACE": ("POLYGON", ("POLYGON", "CURVEPOLYGON")),
    "POLYHEDRALSURFACE": ("POLYGON", ()),
    "TIN": ("POLYGON", ()),
    "GEOMETRYCOLLECTION": (None, None),
}
_TYPES = "|".join(("POINT", "LINESTRING", "LINEARRING", "CIRCULARSTRING", *_MEMBERS))
_TYPE = re.compile(rf"({_TYPES})(ZM|Z|M)?")
_TOKEN = re.compile(r"(?:\s|#[^\n]*)*([-+.\w]+|.|$)")
_DECIMAL = r"-?[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+"
_PAIR = rf"\s*+{_DECIMAL}\s++{_DECIMAL}\s*+"
_PLAIN_POSITIONS = re.compile(rf"\(({_PAIR}(?:,{_PAIR})*+)\)")

SIGNATURE = re.compile(
    rf'(?:\s|#[^\n]*\n)*"?(?:SRID\s*=|(?:{_TYPES})\s*(?:ZM|Z|M)?\s*(?:\(|EMPTY))', re.I
)
# Stricter, to tell a geometry from words such as "Point (north)" or "Polygon (2 parts)".
GEOMETRY = re.compile(
    rf"(?:SRID\s*=\s*-?\d+\s*;\s*)?"
    rf"(?:(?:{_TYPES})\s*+(?:ZM|Z|M)?\s*+(?:\([\s(]*+|(?=EMPTY))){{1,{MAX_DEPTH}}}+"
    r"(?:EMPTY\b|[-+.\d][-+.,\de]*+\s++[-+.\d])",
    re.I,
)


def read_wkt(data: bytes, reading: Reading) -> None:
    _Parser(decode(data, reading), reading).read()


def wkt_curve(text: str, reading: Reading, place: str) -> Curve:
    """Of a text that is one geometry, at this place in a file."""
    return _Parser(text, reading, place).only_geometry(place)


class _Parser:
    def __init__(self, text: str, reading: Reading, place: str | None = None) -> None:
        self._text, self._place = text, place
        self._reading = reading
        self._tokens = _TOKEN.finditer(text)
        self._outline = Outline()
        self._tag = ""  # Z, M or ZM
        self._width: int | None = None  # how many numbers each position has, once that is known
        self._token, self._offset = "", 0
        self._advance()

    def read(self) -> None:
        line, counted = 1, 0
        while self._token:
            if self._take(";") or self._take(",") or self._take('"'):
                continue
            line += self._text.count("\n", counted, self._offset)
            counted = self._offset
            self._reading.curves.append(self._whole_geometry(f"line {line}"))

    def only_geometry(self, place: str) -> Curve:
        curve = self._whole_geometry(place)
        if self._token:
            raise self._unexpected("the end of the geometry")
        return curve

    def _whole_geometry(self, place: str) -> Curve:
        with self._reading.at(place):
            self._srid()
            curve = self._geometry(self._type(None), 0)
        for message in self._outline.notes:
            self._reading.note(message, place)
        self._outline.notes.clear()
        return curve

    def _advance(self) -> None:
        match = next(self._tokens, None)
        self._token, self._offset = (
            (match[1].upper(), match.start(1)) if match else ("", len(self._text))
        )

    def _take(self, token: str) -> bool:
        is_next = self._token == token
        if is_next:
            self._advance()
        return is_next

    def _unexpected(self, wanted: str) -> ReadError:
        end = "the end of the cell" if self._place else "the end of the file"
        seen = repr(shortened(self._token, 30)) if self._token else end
        return self._error(f"expected {wanted}, not {seen}")

    def _error(self, cause: str, offset: int | None = None) -> ReadError:
        offset = self._offset if offset is None else offset
        if self._place:
            return self._reading.error(f"{self._place}, character {offset + 1}", cause)
        return self._reading.error(line_of(self._text, offset), cause)

    def _srid(self) -> None:
        if not self._take("SRID"):
            return
        if not self._take("=") or not re.fullmatch("-?[0-9]{1,9}", self._token):
            raise self._unexpected("SRID=number")
        crs = f"EPSG:{int(self._token)}" if int(self._token) > 0 else self._reading.crs
        if self._reading.crs is not None and self._reading.crs != crs:
            raise self._error(f"{crs} differs from {shortened(self._reading.crs)} before it")
        self._reading.crs = crs
        self._advance()
        self._take(";")

    def _type(self, allowed: tuple[str, ...] | None) -> str:
        match = _TYPE.fullmatch(self._token)
        if not match or (allowed is not None and match[1] not in allowed):
            raise self._unexpected(
                "a type of geometry" if allowed is None else " or ".join(("'('", *allowed))
            )
        self._advance()
        tag = match[2] or ""
        if self._token in ("Z", "M", "ZM"):
            tag = self._token
            self._advance()
        # Only the members of a GEOMETRYCOLLECTION may differ in their dimensions.
        if tag or allowed is None:
            self._tag, self._width = tag, 2 + len(tag) if tag else None
        return match[1]

    def _listed(self, item: Callable[[], Item]) -> list[Item]:
        if not self._take("("):
            raise self._unexpected("'('")
        items = [item()]
        while self._take(","):
            checkpoint()
            items.append(item())
        if not self._take(")"):
            raise self._unexpected("',' or ')'")
        return items

    def _geometry(self, kind: str, depth: int) -> Curve:
        checkpoint()
        if depth > MAX_DEPTH:
            raise self._error(f"collections are nested deeper than the limit of {MAX_DEPTH}")
        if self._take("EMPTY"):
            return Compound([])
        start = self._offset
        if kind in _MEMBERS:
            members = self._listed(lambda: self._member(kind, depth))
            curve = collection(members) if kind == "GEOMETRYCOLLECTION" else joined(members)
            count = len(members)
        else:
            numbers = self._positions()
            curve, count = self._outline.path(kind, numbers), len(numbers) // 2
        # PostGIS writes four numbers with no ZM, but a list of just one such is two run together.
        lists_positions = kind == "MULTIPOINT" or (kind != "POINT" and kind not in _MEMBERS)
        if count == 1 and self._width == 4 and not self._tag and lists_positions:
            raise self._error("its only position has 4 numbers: is a comma missing?", start)
        return of_type(kind, curve)

    def _positions(self) -> Positions:
        """A list of pairs of plain decimals is taken in one step."""
        match = _PLAIN_POSITIONS.match(self._text, self._offset)
        if match is None:
            return tuple(chain.from_iterable(self._listed(self._position)))
        self._check_width(2, self._offset + 1)
        self._tokens = _TOKEN.finditer(self._text, match.end())
        self._advance()
        return tuple(map(_number, match[1].replace(",", " ").split()))

    def _member(self, kind: str, depth: int) -> Curve:
        plain, allowed = _MEMBERS[kind]
        if plain is not None and self._token in ("(", "EMPTY"):
            return self._geometry(plain, depth + 1)
        if kind == "MULTIPOINT":
            return self._outline.path("POINT", self._position())
        if kind != "CURVEPOLYGON":
            return self._geometry(self._type(allowed), depth + 1)
        self._outline.start_ring()
        return self._outline.closed(self._geometry(self._type(allowed), depth + 1))

    def _position(self) -> Positions:
        start = self._offset
        numbers: list[Fraction] = []
        while len(numbers) <= 4:
            value = (
                Fraction(0) if len(numbers) > 1 and self._token == "NAN" else decimal(self._token)
            )
            if value is None:
                break
            numbers.append(value)
            self._advance()
        if len(numbers) < 2 or (not self._token and len(numbers) < (self._width or 0)):
            raise self._unexpected("a number")
        if len(numbers) > 4:
            raise self._error("a position has more than 4 numbers: is a comma missing?", start)
        self._check_width(len(numbers), start)
        if len(numbers) > 2:
            self._outline.notes[DROPPED_Z] = None
        return numbers[0], numbers[1]

    def _check_width(self, width: int, offset: int) -> None:
        if self._width is not None and width != self._width:
            rule = f"{self._tag} calls for" if self._tag else "those before it have"
            cause = f"a position has {width} numbers, but {rule} {self._width}"
            raise self._error(f"{cause}: is a comma or a number missing?", offset)
        self._width = width


def _number(text: str) -> Given:
    """A float if that stands for the same decimal, as it does for any of 15 digits."""
    nearest = float(text)
    return nearest if len(text) <= 15 or repr(nearest) == text else Fraction(text)
