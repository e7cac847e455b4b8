"""What GDAL does not tell of a Shapefile's .dbf table: whether it is whole, and its encoding."""

import codecs
import re
import struct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...arrays import Bools
from ...errors import CurvemapError
from ...jobs import checkpoint
from .decoding import NOT_DECLARED, is_mostly_utf8
from .reading import Reading

# Text that is read in this has a character for each of its bytes.
UNDECODED = "ISO-8859-1"

_SIZES = struct.Struct("<4xIHH")  # the count of rows, and the sizes of the header and of a row
_LANGUAGE_BYTE = 29
# The values of that byte, by the code page that they stand for. 87 is only "the system's own".
_LANGUAGES = {
    "cp437": (1, 9, 11, 13, 15, 17, 21, 24, 25, 27),
    "cp737": (106,),
    "cp850": (2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55),
    "cp852": (31, 34, 35, 64, 100, 135),
    "cp857": (107, 136),
    "cp860": (36,),
    "cp861": (103,),
    "cp863": (28, 108),
    "cp865": (8, 23, 102),
    "cp866": (38, 101),
    "cp874": (80, 124),
    "cp932": (19, 123),
    "cp936": (77, 122),
    "cp949": (78, 121),
    "cp950": (79, 120),
    "cp1250": (200,),
    "cp1251": (201,),
    "cp1252": (3, 88, 89),
    "cp1253": (203,),
    "cp1254": (202,),
    "cp1255": (125,),
    "cp1256": (126,),
    "cp1257": (204,),
    "mac-roman": (4,),
    "mac-cyrillic": (150,),
    "mac-latin2": (151,),
}


def deleted_rows(dbf: bytes) -> Bools:
    """Whether each row is marked as deleted. Raises if the table is not whole."""
    count, start, size = _SIZES.unpack_from(dbf.ljust(_SIZES.size, b"\xff"))
    if len(dbf) < start + count * size:
        raise CurvemapError(f"its .dbf file is cut short, at {len(dbf)} bytes")
    if start < 32 or not size:
        raise CurvemapError("its .dbf file is damaged, or is not a dBASE table")
    marks: Bools = np.frombuffer(dbf[start : start + count * size : size], np.uint8) == ord("*")
    return marks


def decoded(
    columns: Mapping[str, Sequence[Any]], dbf: bytes, cpg: str | None, reading: Reading, place: str
) -> dict[str, Sequence[Any]]:
    """The columns, which were read as `UNDECODED`, with their true text."""
    foreign = {
        text: text.encode(UNDECODED)
        for values in (columns, *columns.values())
        for text in values
        if type(text) is str and not text.isascii()
    }
    if not foreign:
        return dict(columns)
    checkpoint()
    encoding = _named_encoding(cpg or "")
    if encoding is None:
        if cpg:
            reading.note(f"the unknown encoding {cpg[:30]!r} of its .cpg file passed over", place)
        encoding = _likely_encoding(list(foreign.values()), dbf[_LANGUAGE_BYTE], reading, place)
    texts = {key: data.decode(encoding, "replace") for key, data in foreign.items()}
    if any("\ufffd" in text for text in texts.values()):
        reading.note(f"bytes that are not {encoding.upper()} replaced", place)
    return {
        texts.get(name, name): [texts.get(value, value) for value in values]
        for name, values in columns.items()
    }


def _named_encoding(name: str) -> str | None:
    """ArcGIS writes such names as 1251, ANSI 1251, OEM 866 and 88595."""
    if match := re.fullmatch(r"(?:ISO)?[ _-]?8859[_-]?(\d+)", name, re.I):
        name = f"iso8859-{match[1]}"
    elif match := re.fullmatch(r"(?:ANSI|OEM|CP|WINDOWS)?[ _-]?(\d+)", name, re.I):
        name = f"cp{match[1]}"
    try:
        return codecs.lookup(name).name if b"a".decode(name, "replace") == "a" else None
    except (LookupError, ValueError):
        return None


def _likely_encoding(texts: list[bytes], language: int, reading: Reading, place: str) -> str:
    """Valid UTF-8 wins over the table's code page, which many programs set regardless."""
    data = b" ".join(texts)
    stated = next((name for name, values in _LANGUAGES.items() if language in values), None)
    if data.decode(errors="ignore").encode() == data or (not stated and is_mostly_utf8(data)):
        return "utf-8"
    if stated:
        return stated
    reading.note(NOT_DECLARED, place)
    return "cp1252"
