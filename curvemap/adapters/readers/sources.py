"""The bytes behind a path, a buffer or an open file."""

import codecs
import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from ...arguments import is_loaded_instance
from ...errors import CurvemapError, ReadError, WrongTypeError
from ...messages import described

_AS_BINARY = 'open it in binary mode, with "rb"'
# Every binary format has a zero byte this near its start, and so has UTF-16.
_HEAD = 64
_MISREAD_MARK = codecs.BOM_UTF8.decode("cp1252")


class OpenFile(Protocol):
    def read(self) -> bytes | str: ...


Readable = str | os.PathLike[str] | bytes | bytearray | memoryview | OpenFile


class Source(NamedTuple):
    name: str  # for messages
    data: bytes
    path: Path | None = None
    is_on_disk: bool = False  # the data are all of the file at that path


def source_of(given: Readable) -> Source:
    if isinstance(given, str | os.PathLike):
        return _of_path(given)
    if isinstance(given, bytes | bytearray | memoryview):
        try:
            return Source("the data", bytes(given))
        except ValueError as error:  # a view that has been released
            raise ReadError(f"the data: {error}") from None
    if is_loaded_instance(given, "ezdxf.document", "Drawing"):  # whose `read` opens another
        raise WrongTypeError("an ezdxf document needs no reading: pass it where curves are taken")
    if callable(getattr(given, "read", None)) and not isinstance(given, type):
        return _of_open_file(given)
    raise WrongTypeError(f"expected a path, bytes or an open file, not {described(given)}")


def _of_path(path: str | os.PathLike[str]) -> Source:
    name = os.fsdecode(path)
    try:
        if path == "-":
            return Source("standard input", sys.stdin.buffer.read())
        return Source(name, Path(name).read_bytes(), Path(name), is_on_disk=True)
    except (OSError, ValueError) as error:
        raise ReadError(f"{name}: {getattr(error, 'strerror', error)}") from None


def _of_open_file(file: Any) -> Source:
    """From its present position to its end. It is left open."""
    stated = getattr(file, "name", None)  # which may be a descriptor
    own_name = os.fsdecode(stated) if isinstance(stated, str | bytes | os.PathLike) else ""
    name = own_name or f"the {type(file).__name__}"
    start = None
    with suppress(AttributeError, OSError, ValueError):
        start = file.tell()
    content = _rest_of(file, name)
    if start and not content:
        raise ReadError(f"{name}: it is already at its end: call seek(0) first")
    data = _encoded(content, file, name) if isinstance(content, str) else content
    is_on_disk = start == 0 and _is_file_at(file, own_name)
    return Source(name, data, Path(own_name) if own_name else None, is_on_disk)


def _rest_of(file: Any, name: str) -> bytes | str:
    if getattr(file, "closed", False) is True:
        raise ReadError(f"{name}: the file is closed")
    try:
        content = file.read()
    except (CurvemapError, MemoryError):
        raise
    except UnicodeError as error:
        encoding = getattr(file, "encoding", None) or getattr(error, "encoding", "its encoding")
        raise ReadError(f"{name}: the file is not text in {encoding}: {_AS_BINARY}") from None
    except io.UnsupportedOperation:
        raise ReadError(f"{name}: the file is not open for reading") from None
    except Exception as error:  # archives and connections each have errors of their own
        cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
        raise ReadError(f"{name}: the file cannot be read: {cause}") from error
    if isinstance(content, str):
        return content
    if isinstance(content, bytes | bytearray | memoryview):
        return bytes(content)
    raise ReadError(f"{name}: reading it gave {described(content)}, which is not bytes or text")


def _encoded(text: str, file: Any, name: str) -> bytes:
    """With a byte-order mark, which overrules any encoding or code page that the text declares."""
    if "\0" in text[:_HEAD]:
        raise ReadError(f"{name}: the file is binary, or is in another encoding: {_AS_BINARY}")
    if not text.startswith(_MISREAD_MARK):
        with suppress(UnicodeEncodeError):
            return text.encode("utf-8-sig")
    # It was decoded wrongly, or holds bytes that were escaped, so the readers get what it was.
    try:
        return text.encode(getattr(file, "encoding", None) or "utf-8", "surrogateescape")
    except (UnicodeEncodeError, LookupError):
        raise ReadError(f"{name}: the text is not valid Unicode: {_AS_BINARY}") from None


def _is_file_at(file: Any, name: str) -> bool:
    """An upload or a member of an archive may have the name of some other file on this disk."""
    try:
        return bool(name) and os.path.samestat(os.stat(name), os.fstat(file.fileno()))
    except (AttributeError, OSError, ValueError):
        return False
