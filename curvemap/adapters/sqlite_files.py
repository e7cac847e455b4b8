"""An SQLite database, such as a GeoPackage, is its file together with the journals beside it.

SQLite finds those by name alone, and would apply them to any file that took the database's place.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

MAGIC = b"SQLite format 3\0"
JOURNALS = ("-wal", "-journal")

_COMPANIONS = (*JOURNALS, "-shm")
_HEADER_SIZE = 20
_WAL_VERSIONS = b"\2\2"  # the last two bytes of that much of the header
_WAIT_SECONDS = 0.2
_IN_USE = "{} has it open as a database: close it there, or write to another name"


def connect(path: Path, mode: str) -> "closing[sqlite3.Connection]":
    """The mode is "ro" or "rw". Neither makes a file."""
    uri = f"{path.absolute().as_uri()}?mode={mode}"
    return closing(sqlite3.connect(uri, _WAIT_SECONDS, isolation_level=None, uri=True))


def has_code(error: sqlite3.Error, *codes: int) -> bool:
    """The low byte of an extended result code is the primary one."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in codes


def companions(path: Path, suffixes: tuple[str, ...] = _COMPANIONS) -> list[Path]:
    return [Path(name) for suffix in suffixes if os.path.isfile(name := f"{path}{suffix}")]


def without_wal(data: bytes) -> bytes:
    """A database in memory cannot have the write-ahead log that its header may ask for."""
    if not data[:_HEADER_SIZE].endswith(_WAL_VERSIONS):
        return data
    return data[: _HEADER_SIZE - 2] + b"\1\1" + data[_HEADER_SIZE:]


@contextmanager
def vacated(target: Path, draft: Path) -> Iterator[None]:
    """Inside the block, the draft can safely be moved over the target, whatever either holds.

    If a database there is in use, this raises OSError and leaves it as it is. A connection that
    holds no lock does no harm: it keeps the old file, and SQLite refuses its writes.
    """
    descriptor = _own_descriptor(target)
    header = _header(target, descriptor)
    is_new_database = header == b"" and target.exists() and bool(companions(target))
    is_database = header.startswith(MAGIC) or is_new_database
    with ExitStack() as locks:
        if is_database:
            # Another copy of SQLite in this process, such as GDAL's, has locks that ours cannot
            # see, and would lose them when ours closed the file.
            if descriptor is not None and (header.endswith(_WAL_VERSIONS) or companions(target)):
                raise OSError(_IN_USE.format("this program"))
            _lock(target, locks)
        if os.name == "nt":  # where no open file can be replaced, so that is check enough
            locks.close()
        if is_database or _header(draft, None).startswith(MAGIC):
            for stale in companions(target):
                stale.unlink()
        yield


def _lock(target: Path, locks: ExitStack) -> None:
    """SQLite first settles what the journals hold, so the old file is whole without them."""
    journals = companions(target, JOURNALS)
    try:
        database = locks.enter_context(connect(target, "rw"))
        # Only the sole connection can leave WAL mode.
        database.execute("PRAGMA journal_mode = DELETE")
        database.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if has_code(error, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise OSError(_IN_USE.format("another program")) from None
        # A damaged or read-only database can be replaced like any file, unless it may be in use.
        if journals:
            raise OSError(
                f"{journals[0].name} lies beside it, and SQLite cannot tell whether that is in use "
                f"({error}): remove both, or write to another name"
            ) from None


def _own_descriptor(path: Path) -> int | None:
    """One by which this process already has the file open."""
    with suppress(OSError):
        status = path.stat()
        for descriptor in map(int, os.listdir("/dev/fd")):
            with suppress(OSError):
                if os.path.samestat(os.fstat(descriptor), status):
                    return descriptor
    return None


def _header(path: Path, descriptor: int | None) -> bytes:
    """Closing a second descriptor of a file would drop every lock that this process has on it."""
    with suppress(OSError):
        if descriptor is not None:
            return os.pread(descriptor, _HEADER_SIZE, 0)
        with path.open("rb") as file:
            return file.read(_HEADER_SIZE)
    return b""
