"""Loads a DXF document strictly: ezdxf's own recovery would drop what it cannot mend."""

import re
import struct
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF12, DXF2000, DXFError
from ezdxf.lldxf.repair import tag_reorder_layer
from ezdxf.lldxf.tagger import binary_tags_loader, tag_compiler
from ezdxf.lldxf.types import TYPE_TABLE, DXFTag
from ezdxf.tools.codepage import toencoding

from ....curves.numbers import described
from ....errors import ReadError
from ..decoding import decode
from ..reading import Reading

BINARY = b"AutoCAD Binary DXF\r\n\x1a\0"

_CUT_SHORT = "the file is cut short: it ends before its EOF mark"
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)", re.I)
# Handles from here up are made up, and say where their entity is in the file.
_AT_LINE, _AT_TAG = 0xFFFE << 48, 0xFFFF << 48
# What ezdxf raises on a damaged file, besides its own errors.
DAMAGE = (
    DXFError,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    StopIteration,
    AssertionError,
)


def load(data: bytes, reading: Reading) -> Drawing:
    if data.startswith(BINARY):
        tags = _with_handles(enumerate(_binary_tags(data, reading), _AT_TAG + 1))
    else:
        tags = _with_handles(_text_tags(data, reading))
    if b"AcDbEntity" in data.replace(b"\0", b""):
        tags = _newer_than_r12(tags)
    try:
        # Some old files list a line's two x before its two y.
        return Drawing.from_tags(tag_compiler(iter(tag_reorder_layer(tags))))
    except ReadError:
        raise
    except DAMAGE as error:
        raise reading.error(None, f"the DXF structure is damaged: {error}") from None


def handle_of(entity: Any) -> str | None:
    """None if the file gives it none."""
    handle: str = entity.dxf.handle
    return None if re.fullmatch("FFF[EF][0-9A-F]{12}", handle or "") else handle


def place_of(entity: Any) -> str:
    kind, handle = entity.dxftype(), entity.dxf.handle
    if handle is None or handle_of(entity) is not None:
        return f"{kind} {handle}"
    number = int(handle, 16)
    return f"{kind} at {'line' if number < _AT_TAG else 'tag'} {number % (1 << 48)}"


def _with_handles(tags: Iterable[tuple[int, DXFTag]]) -> Iterator[DXFTag]:
    """ezdxf would number the entities that have no handle, in a way that locates nothing."""
    record: list[DXFTag] = []
    start, section = 0, None
    for position, tag in tags:
        if tag.code == 0:
            if record[:1] == [(0, "SECTION")] and len(record) > 1 and record[1].code == 2:
                section = record[1].value.upper()
                record = [DXFTag(c, v.upper() if c in (2, 9) else v) for c, v in record]
            elif record[:1] == [(0, "TABLE")]:
                record = [DXFTag(c, v.upper() if c == 2 else v) for c, v in record]
            elif record[:1] == [(0, "ENDSEC")]:
                section = None
            elif section in ("ENTITIES", "BLOCKS") and all(code != 5 for code, _ in record):
                record.insert(1, DXFTag(5, f"{start:X}"))
            yield from record
            record, start = [], position
        record.append(tag)
    yield from record


def _newer_than_r12(tags: Iterator[DXFTag]) -> Iterator[DXFTag]:
    """In a file that states R12 or no version, ezdxf ignores groups after a subclass marker."""
    header = DXFTag(0, "SECTION"), DXFTag(2, "HEADER")
    version = DXFTag(9, "$ACADVER"), DXFTag(1, DXF2000)
    # The file's own header replaces this one, and its own version the one put at its start.
    yield from (*header, *version, DXFTag(0, "ENDSEC"))
    previous = None
    for tag in tags:
        if previous == version[0]:
            yield version[1] if str(tag.value) <= DXF12 else tag
            break
        yield tag
        if (previous, tag) == header:
            yield from version
        previous = tag
    yield from tags


def _binary_tags(data: bytes, reading: Reading) -> list[DXFTag]:
    tags: list[DXFTag] = []
    try:
        for tag in binary_tags_loader(data):
            tags.append(tag)
            if tag == (0, "EOF"):
                return tags
    except (*DAMAGE, struct.error):
        pass
    raise reading.error(f"tag {len(tags) + 1}", _CUT_SHORT)


def _text_tags(data: bytes, reading: Reading) -> Iterator[tuple[int, DXFTag]]:
    page = _CODE_PAGE.search(data)
    lines = decode(data, reading, page and toencoding(page[1].decode())).split("\n")
    numbered: Iterator[tuple[int, str]] = enumerate(lines, 1)
    # A blank line may be a value, so they are all dropped only from a double-spaced file.
    for first in (0, 1):
        if not any(map(str.strip, islice(lines, 1 - first, None, 2))):
            numbered = islice(enumerate(lines, 1), first, None, 2)
    for number, line in numbered:
        if not line.strip():
            continue
        value: Any
        place = f"line {number}"
        number, value = next(numbered, (0, None))
        if value is None:
            break
        try:
            code = int(line)
        except ValueError:
            raise reading.error(place, f"{described(line)} is not a group code") from None
        while (code == 0 or code in TYPE_TABLE) and not value.strip() and number <= len(lines):
            number, value = next(numbered, (len(lines) + 1, ""))
        if code == 0:
            value = value.strip().upper()
        elif code in TYPE_TABLE:
            value = _number(code, value, reading, number, number + 1 >= len(lines))
        else:
            value = value.strip()
        if code != 999:
            yield _AT_LINE + number, DXFTag(code, value)
        if (code, value) == (0, "EOF"):
            return
    raise reading.error(f"line {len(lines)}", _CUT_SHORT)


def _number(code: int, text: str, reading: Reading, line: int, is_last: bool) -> Any:
    try:
        return TYPE_TABLE[code](float(text))
    except (ValueError, OverflowError):
        cause = f"group {code} needs a number, not {described(text)}"
        raise reading.error(f"line {line}", _CUT_SHORT if is_last else cause) from None
