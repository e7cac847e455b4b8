"""The text of a DXF file: its code page, and the escapes for characters that the page lacks."""

import codecs
import re

from ..decoding import NOT_DECLARED, is_mostly_utf8, line_at
from ..reading import Reading

# From this version on, text is UTF-8 whatever the code page.
_R2007 = b"AC1021"
_DEFAULT = "cp1252"
_EAST_ASIAN = ("cp932", "cp950", "cp949", "johab", "gbk")  # as \M+ numbers them, from 1
_UNSTATED = ("", "UNDEFINED", "ASCII", "USASCII")
# Where Windows has extended a national standard, files use the extension.
_NAMED = {
    "MACINTOSH": "mac_roman",
    "MACROMAN": "mac_roman",
    "BIG5": "cp950",
    "GB2312": "gbk",
    "GBK": "gbk",
    "KSC5601": "cp949",
    "JOHAB": "johab",
    "SHIFTJIS": "cp932",
    "SJIS": "cp932",
    "KOI8R": "koi8_r",
    "UTF8": "utf-8",
    "ANSI1200": "utf-8",
}
# A variable's value follows its group code, which is a line of text or one or two bytes.
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE(?:\s+3\s+|\0\x03\0?)([^\r\n\0]{2,40})", re.I)
_VERSION = re.compile(rb"\$ACADVER(?:\s+1\s+|\0\x01\0?)(AC\d{4})", re.I)
# ezdxf spells a character past U+FFFF with eight digits, and AutoCAD as a surrogate pair.
_ESCAPE = re.compile(r"\\U\+((?:000[1-9A-F]|0010)?[0-9A-F]{4})|\\M\+([1-5])([0-9A-F]{4})", re.I)


def unescaped(text: str) -> str:
    r"""With each \U+XXXX and \M+nXXXX as its character."""
    if "\\" not in text:
        return text
    halves = _ESCAPE.sub(_character, text)
    return halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def _character(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    return bytes.fromhex(escape[3]).decode(_EAST_ASIAN[int(escape[2]) - 1], "replace")


def decoded(text: bytes, file: bytes, reading: Reading) -> str:
    """The text of a file, which for a text file is all of it.

    Many programs write UTF-8 whatever they declare, and a few the reverse, so the bytes have a say.
    No byte refuses a file, since names are all that is at stake.
    """
    page = _declared_page(file, reading)
    if text.isascii():
        return text.decode()
    encoding = _encoding(text, page, _is_unicode(file), reading)
    try:
        return text.decode(encoding)
    except UnicodeDecodeError as error:
        name = "UTF-8" if encoding == "utf-8" else encoding
        place = line_at(text, error.start) if text is file else "its text"
        reading.note(f"bytes that are not {name} replaced", place)
        return text.decode(encoding, "replace")


def _is_unicode(file: bytes) -> bool:
    version = _VERSION.search(file)
    return version is not None and version[1].upper() >= _R2007


def _declared_page(file: bytes, reading: Reading) -> str | None:
    match = _CODE_PAGE.search(file)
    spelling = match[1].decode("ascii", "replace").strip() if match else ""
    name = re.sub(r"[\s_-]", "", spelling.upper())
    if name in _UNSTATED or name in ("0", "9"):  # a blank value, and then the next group's code
        return None
    page = _codec(name)
    if page is None and not _is_unicode(file):
        reading.note(f"the unknown code page {spelling!r} ignored", "$DWGCODEPAGE")
    return page


def _codec(name: str) -> str | None:
    if match := re.fullmatch(r"(?:ISO)?8859(\d+)", name):
        numbered = f"iso8859_{match[1]}"
    else:
        numbered = re.sub("^(?:ANSI|DOS|CP|IBM|WINDOWS|WIN)?", "cp", name)
    try:
        codec = codecs.lookup(_NAMED.get(name, numbered))
    except LookupError:
        return None
    # The group codes are ASCII, which rules out EBCDIC.
    return codec.name if codec.decode(b"0\n", "replace")[0] == "0\n" else None


def _encoding(text: bytes, page: str | None, is_unicode: bool, reading: Reading) -> str:
    as_utf8 = _in(text, "utf-8")
    if as_utf8 is not None:
        if is_unicode or page is None or page in (_DEFAULT, "utf-8") or not _in(text, page):
            return "utf-8"
        # Two bytes of East Asian text are often valid UTF-8, for a letter of some other script.
        is_chance = page in _EAST_ASIAN and max(as_utf8) < "\u0800" and not _has(page, as_utf8)
        chosen = page if is_chance else "utf-8"
        reading.note(f"text that is valid as UTF-8 and as {page} read as {chosen}", "$DWGCODEPAGE")
        return chosen
    may_be_utf8 = is_unicode or page in (None, _DEFAULT, "utf-8")
    if may_be_utf8 and is_mostly_utf8(text) and not (page in _EAST_ASIAN and _in(text, page)):
        return "utf-8"
    if page is None or page == "utf-8":
        reading.note(NOT_DECLARED, "$DWGCODEPAGE")
        return _DEFAULT
    if is_unicode:
        reading.note(f"not UTF-8, so read as {page}", "$DWGCODEPAGE")
    return page


def _in(text: bytes, encoding: str) -> str | None:
    try:
        return text.decode(encoding)
    except UnicodeDecodeError:
        return None


def _has(page: str, text: str) -> bool:
    """Whether the code page has all of these characters."""
    return text.encode(page, "replace").decode(page) == text
