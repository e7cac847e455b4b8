"""Loads a DXF document strictly: ezdxf's own recovery would drop what it cannot mend."""

import re
import struct
from collections.abc import Iterator
from typing import Any

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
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
    tags = _binary_tags(data, reading) if data.startswith(BINARY) else _text_tags(data, reading)
    try:
        # Some old files list a line's two x before its two y.
        return Drawing.from_tags(tag_compiler(iter(tag_reorder_layer(tags))))
    except ReadError:
        raise
    except DAMAGE as error:
        raise reading.error(None, f"the DXF structure is damaged: {error}") from None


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


def _text_tags(data: bytes, reading: Reading) -> Iterator[DXFTag]:
    page = _CODE_PAGE.search(data)
    lines = decode(data, reading, page and toencoding(page[1].decode())).split("\n")
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if not line.strip():
            continue
        value: Any = next(numbered, (0, None))[1]
        if value is None:
            break
        try:
            code = int(line)
        except ValueError:
            raise reading.error(
                f"line {number}", f"{described(line)} is not a group code"
            ) from None
        while (code == 0 or code in TYPE_TABLE) and not value.strip() and number < len(lines):
            number, value = next(numbered, (len(lines) + 1, ""))
            number -= 1
        if code == 0:
            value = value.strip().upper()
        elif code in TYPE_TABLE:
            value = _number(code, value, reading, number + 1, number + 2 >= len(lines))
        if code != 999:
            yield DXFTag(code, value)
        if (code, value) == (0, "EOF"):
            return
    raise reading.error(f"line {len(lines)}", _CUT_SHORT)


def _number(code: int, text: str, reading: Reading, line: int, is_last: bool) -> Any:
    try:
        return TYPE_TABLE[code](float(text))
    except (ValueError, OverflowError):
        cause = f"group {code} needs a number, not {described(text)}"
        raise reading.error(f"line {line}", _CUT_SHORT if is_last else cause) from None
