"""Bytes to text, as people really save it."""

import codecs
import re

from .reading import Reading

NOT_DECLARED = "not UTF-8, so read as Windows-1252"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(data: bytes) -> str | None:
    """From a byte-order mark, or from the zero bytes of UTF-16 that lacks one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for zeros, others, encoding in ((head[1::2], head[::2], "le"), (head[::2], head[1::2], "be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 8:
            return f"utf-16-{encoding}"
    return None


def preview(data: bytes) -> str:
    """The start of a file, near enough to tell its format by."""
    return data[:8192].decode(marked_encoding(data) or "latin-1", "replace").lstrip("\ufeff")


def decode(data: bytes, reading: Reading, declared: str | None = None) -> str:
    """With line ends as \\n. Valid UTF-8 wins over a declared code page, which may be stale."""
    marked = marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = line_at(data, error.start)
        if marked:
            raise reading.error(
                line, f"the text is not valid {error.encoding}: {error.reason}"
            ) from None
        text = _in_code_page(data, reading, declared, line)
    return with_line_feeds(text)


def with_line_feeds(text: str) -> str:
    """With line ends as \\n, and with no mark at its start or its end."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" not in text:
        return text
    if "\r\r\n" in text:  # converted twice
        text = re.sub("\r+\n?", lambda run: "\n" if "\n" in run[0] else run[0], text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page is hardly ever valid UTF-8 by chance, unless it is East Asian."""
    lenient = data.decode("utf-8", "replace")
    invalid = lenient.count("\ufffd")
    valid = len(lenient) - len(lenient.encode("ascii", "ignore")) - invalid
    return valid > invalid


def _in_code_page(data: bytes, reading: Reading, declared: str | None, line: str) -> str:
    if (declared or "utf").lower().startswith(("utf", "cp1252")) and is_mostly_utf8(data):
        reading.note("bytes that are not UTF-8 replaced", line)
        return data.decode("utf-8", "replace")
    try:
        if declared is None or codecs.lookup(declared).name.startswith("utf"):
            reading.note(NOT_DECLARED, line)
            declared = "cp1252"
        return data.decode(declared)
    except (LookupError, ValueError):
        raise reading.error(
            line, f"the text is neither UTF-8 nor {declared}: save it as UTF-8"
        ) from None


def line_at(data: bytes, offset: int) -> str:
    ends = data.count(b"\n", 0, offset) or data.count(b"\r", 0, offset)
    return f"line {ends + 1}"


def line_of(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"
