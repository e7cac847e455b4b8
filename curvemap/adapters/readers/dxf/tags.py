"""Splits a DXF file, text or binary, into its group codes and their values."""

import math
import re
import struct
from collections.abc import Iterator, Sequence
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import TYPE_TABLE
from numpy.typing import NDArray

from ....errors import TimeLimitError
from ....jobs import checkpoint
from ....messages import described
from ..decoding import decode, marked_encoding, with_line_feeds
from ..reading import Reading
from .code_pages import decoded

BINARY = b"AutoCAD Binary DXF\r\n\x1a\0"
# Stands for every code that the format does not define.
UNKNOWN_CODE = 1072

_COMMENT = 999
_CUT_SHORT = "the file is cut short: it ends before its EOF mark"
_AFTER_CODE_0 = re.compile(rb"[\r\n][ \t]*0[ \t]*[\r\n]\s*\Z")
_PADDING = b" \t\r\n\0\x1a"
# ezdxf's loader takes the width of the group codes and the encoding from the first variables that
# it finds, and knows few code pages. Each of these preambles sets a width, and an encoding that
# gives the bytes back unchanged.
_NARROW_CODES = b"\x09$ACADVER\0\x01AC1009\0\x09$DWGCODEPAGE\0\x03ANSI_1252\0", "cp1252"
_WIDE_CODES = b"\x09\0$ACADVER\0\x01\0AC1021\0\x09\0$DWGCODEPAGE\0\x03\0ANSI_1252\0", "utf-8"
_PREAMBLE_TAGS = 4
_IS_NUMBER = np.array([code in TYPE_TABLE for code in range(UNKNOWN_CODE + 1)])
_IS_INTEGER = np.array([TYPE_TABLE.get(code) is int for code in range(UNKNOWN_CODE + 1)])


class Tags(NamedTuple):
    """The groups of a file up to its EOF mark, without comments.

    A numeric group's value is a number, though an integer may be held as a float. The value of
    group 0 is trimmed and in upper case; other text is as written. `positions` counts in `unit`,
    such as "line" or "tag", and says where each value is.
    """

    codes: NDArray[np.int16]
    values: list[Any]
    positions: NDArray[np.intp] | tuple[int]
    unit: str

    def place(self, index: int) -> str:
        return f"{self.unit} {self.positions[index]}"

    def without(self, indices: Sequence[int]) -> "Tags":
        is_kept = np.ones(len(self.codes), bool)
        is_kept[indices] = False
        values = list(compress(self.values, is_kept.tolist()))
        return Tags(self.codes[is_kept], values, np.asarray(self.positions)[is_kept], self.unit)


def read_tags(data: bytes, reading: Reading) -> Tags:
    if data.startswith(BINARY):
        return _binary_tags(data, reading)
    data, trailer = _cut_at_end_mark(data)
    if marked_encoding(data):
        lines = decode(data, reading).split("\n")
    else:
        lines = with_line_feeds(decoded(data, data, reading)).split("\n")
    checkpoint()
    try:
        tags = _regular_tags(lines)
    except ValueError:
        codes, texts, positions = zip(*_checked_groups(lines, reading))
        tags = _text_tags(codes, texts, np.array(positions))
    checkpoint()
    if trailer.strip(_PADDING) or any(map(str.strip, lines[tags.positions[-1] :])):
        if tags.values[-2:-1] != ["ENDSEC"]:
            raise reading.error(tags.place(-1), "an EOF mark stands in the middle of a section")
        reading.note("what follows the EOF mark ignored", tags.place(-1))
    return tags


def _cut_at_end_mark(data: bytes) -> tuple[bytes, bytes]:
    """What follows the mark need not be text, so it is cut off before anything is decoded."""
    for mark in re.finditer(b"EOF", data):
        if _AFTER_CODE_0.search(data, max(mark.start() - 40, 0), mark.start()):
            return data[: mark.end()], data[mark.end() :]
    return data, b""


def _known(code: int) -> int:
    return code if 0 <= code < UNKNOWN_CODE else UNKNOWN_CODE


def _binary_tags(data: bytes, reading: Reading) -> Tags:
    body = data[len(BINARY) :]
    preamble, carrier = _WIDE_CODES if body.startswith(b"\0\0") else _NARROW_CODES
    codes: list[int] = []
    values: list[Any] = []
    try:
        for tag in islice(binary_tags_loader(BINARY + preamble + body), _PREAMBLE_TAGS, None):
            codes.append(_known(tag.code))
            if tag.code:
                values.append(tag.value)
                continue
            checkpoint()
            values.append(str(tag.value).strip().upper())
            if values[-1] == "EOF":
                _decode_strings(values, carrier, data, reading)
                return Tags(np.array(codes, np.int16), values, np.arange(len(codes)) + 1, "tag")
    except TimeLimitError:
        raise
    except (DXFError, ValueError, LookupError, struct.error):
        pass
    raise reading.error(f"tag {len(codes) + 1}", _CUT_SHORT)


def _decode_strings(values: list[Any], carrier: str, file: bytes, reading: Reading) -> None:
    """Gets back the bytes of the strings that are not ASCII, and decodes them together."""
    indices = [k for k, value in enumerate(values) if type(value) is str and not value.isascii()]
    raw = b"\0".join(values[k].encode(carrier, "surrogateescape") for k in indices)
    for k, text in zip(indices, decoded(raw, file, reading).split("\0")):
        values[k] = text


def _regular_tags(lines: list[str]) -> Tags:
    """Raises ValueError unless codes and sound values simply alternate up to the EOF mark."""
    texts = lines[1::2]
    while texts and not texts[-1].strip():
        texts.pop()
    spellings = lines[: 2 * len(texts) : 2]
    code_of = {spelling: _known(int(spelling)) for spelling in set(spellings)}
    codes = list(map(code_of.__getitem__, spellings))
    return _text_tags(codes, texts, 2 * np.arange(len(codes)) + 2)


def _text_tags(code_list: Sequence[int], texts: Sequence[str], lines: NDArray[np.intp]) -> Tags:
    codes = np.fromiter(code_list, np.int16, len(code_list))
    values = np.fromiter(texts, object, len(texts))
    is_kind = codes == 0
    is_number = _IS_NUMBER[codes]
    kinds = [text.strip().upper() for text in values[is_kind].tolist()]
    numbers = np.fromiter(map(float, values[is_number].tolist()), float)
    if "" in kinds or not np.isfinite(numbers[_IS_INTEGER[codes[is_number]]]).all():
        raise ValueError("a value does not fit its group")
    values[is_kind], values[is_number] = np.array(kinds, object), numbers
    is_kept = codes != _COMMENT
    is_kept[np.flatnonzero(is_kind)[kinds.index("EOF")] + 1 :] = False
    return Tags(codes[is_kept], values[is_kept].tolist(), lines[is_kept], "line")


def _checked_groups(lines: list[str], reading: Reading) -> Iterator[tuple[int, str, int]]:
    """Each code, its text and its line, passing over blank lines and naming the first fault."""
    numbered: Iterator[tuple[int, str]] = enumerate(lines, 1)
    # A blank line may be a value, so they are all dropped only from a double-spaced file.
    for first in (0, 1):
        if not any(map(str.strip, islice(lines, 1 - first, None, 2))):
            numbered = islice(enumerate(lines, 1), first, None, 2)
    for code_line, spelling in numbered:
        if not spelling.strip():
            continue
        checkpoint()
        line, text = next(numbered, (0, ""))
        if line == 0:
            break
        try:
            code = _known(int(spelling))
        except ValueError:
            cause = f"{described(spelling)} is not a group code"
            raise reading.error(f"line {code_line}", cause) from None
        while (code == 0 or code in TYPE_TABLE) and not text.strip() and line <= len(lines):
            line, text = next(numbered, (len(lines) + 1, ""))
        if code in TYPE_TABLE and not _is_number(text, TYPE_TABLE[code] is int):
            cause = f"group {code} needs a number, not {described(text)}"
            raise reading.error(f"line {line}", _CUT_SHORT if line + 1 >= len(lines) else cause)
        yield code, text, line
        if code == 0 and text.strip().upper() == "EOF":
            return
    raise reading.error(f"line {len(lines)}", _CUT_SHORT)


def _is_number(text: str, is_integer: bool) -> bool:
    try:
        return math.isfinite(float(text)) or not is_integer
    except ValueError:
        return False
