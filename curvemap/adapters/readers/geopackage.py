"""GeoPackage, straight from its tables, so that values keep their types and arcs stay arcs."""

import json
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any

from ...jobs import checkpoint
from ..crs import crs_name, is_known, is_wkt, name_of_wkt
from ..sqlite_files import JOURNALS, companions, connect, has_code, without_wal
from .gdal import gdal_layers
from .layers import ONLY_ATTRIBUTES, Layer, layer_place
from .reading import Reading

_HEADER_SIZE = 100
_STEPS = 100_000  # of SQLite's machine, between looks at the time limit
# By three bits of the flags in the header of a geometry.
_ENVELOPE_SIZES = (0, 32, 48, 48, 64)
_UNDEFINED_SYSTEMS = (-1, 0)
# For the types that SQLite stores as others. A value that does not convert stays as it is stored.
_CONVERSIONS: dict[str, Callable[[Any], Any]] = {
    "BOOLEAN": {0: False, 1: True}.__getitem__,
    "DATE": date.fromisoformat,
    "DATETIME": datetime.fromisoformat,
    "JSON": json.loads,
}


def geopackage_layers(
    data: bytes,
    reading: Reading,
    path: Path | None = None,
    journals: Mapping[str, bytes] | None = None,
    prefix: str = "",
) -> Iterator[Layer]:
    """The wanted layers, with `prefix` before their names.

    The latest changes may be in a journal: beside the path, or else given by its suffix.
    """
    try:
        with ExitStack() as held:
            if path is not None and companions(path.resolve(), JOURNALS):
                _check_length(data, reading, prefix, has_journal=True)
                database = _in_place(data, path.resolve(), held)
            elif journals:
                _check_length(data, reading, prefix, has_journal=True)
                database = _recovered(data, journals, held)
            else:
                _check_length(data, reading, prefix, has_journal=False)
                database = held.enter_context(closing(sqlite3.connect(":memory:")))
                database.deserialize(without_wal(data))
            package = _Package(database, reading, prefix)
            # Another kind of database, such as SpatiaLite, is left to GDAL.
            yield from package.layers() if package.is_one else gdal_layers(data, reading, prefix)
    except (sqlite3.Error, UnicodeDecodeError) as error:
        checkpoint()
        is_busy = isinstance(error, sqlite3.Error) and has_code(error, sqlite3.SQLITE_BUSY)
        cause = "another program is writing to it" if is_busy else "it cannot be read whole"
        raise reading.error(prefix.rstrip("/"), f"{cause}: {error}") from None


def _check_length(data: bytes, reading: Reading, prefix: str, *, has_journal: bool) -> None:
    """SQLite would fill the rest of a last page with zeros."""
    page = int.from_bytes(data[16:18])
    page = 65536 if page == 1 else max(page, _HEADER_SIZE)
    # The count of pages is up to date only if two counters agree, and no journal holds pages.
    count = int.from_bytes(data[28:32]) if data[24:28] == data[92:96] and not has_journal else 0
    stated = page * (count or -(-len(data) // page))
    if len(data) < stated:
        place = f"{prefix.rstrip('/')}, " * bool(prefix) + f"byte {len(data)}"
        raise reading.error(place, f"the file is cut short: its header says {stated} bytes")


def _in_place(data: bytes, path: Path, held: ExitStack) -> sqlite3.Connection:
    """Under SQLite's locks, as another program may have it open."""
    try:
        database = held.enter_context(connect(path, "ro"))
        database.execute("BEGIN")
        database.execute("SELECT count(*) FROM sqlite_master").fetchall()
    except sqlite3.Error as error:
        if not has_code(error, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
            raise
        # What a stopped program left takes writing to recover, which is not ours to do here.
        beside = {suffix: companions(path, (suffix,)) for suffix in JOURNALS}
        journals = {suffix: files[0].read_bytes() for suffix, files in beside.items() if files}
        return _recovered(data, journals, held)
    return database


def _recovered(data: bytes, journals: Mapping[str, bytes], held: ExitStack) -> sqlite3.Connection:
    copy = Path(held.enter_context(tempfile.TemporaryDirectory(prefix="curvemap-")), "copy")
    for suffix, content in {"": data, **journals}.items():
        Path(f"{copy}{suffix}").write_bytes(content)
    return held.enter_context(connect(copy, "rw"))


class _Package:
    def __init__(self, database: sqlite3.Connection, reading: Reading, prefix: str) -> None:
        self._database, self._reading, self._prefix = database, reading, prefix
        # An exception in the handler interrupts the query, and the caller then looks again.
        database.set_progress_handler(checkpoint, _STEPS)
        self._tables = {name.lower() for (name,) in self._rows("SELECT name FROM sqlite_master")}
        self.is_one = "gpkg_contents" in self._tables

    def layers(self) -> Iterator[Layer]:
        described = self._listed("gpkg_geometry_columns", "table_name, column_name, srs_id")
        with_geometry = {str(table).lower() for table, _, _ in described}
        for table, kind in self._listed("gpkg_contents", "table_name, data_type"):
            if str(table).lower() in with_geometry:
                continue
            place = f"table {self._prefix + str(table)!r}"
            if kind == "features":
                raise self._reading.error(
                    place, "the file does not say which column is its geometry"
                )
            self._reading.note(ONLY_ATTRIBUTES, place)
        for table, column, system in described:
            if self._reading.wants(self._prefix + str(table)):
                yield self._layer(str(table), str(column), system)

    def _rows(self, query: str, *parameters: object) -> list[Any]:
        return self._database.execute(query, parameters).fetchall()

    def _listed(self, table: str, columns: str) -> list[Any]:
        """The rows of a table that a GeoPackage need not have, in the order of their making."""
        if table not in self._tables:
            return []
        return self._rows(f"SELECT {columns} FROM {table} NOT INDEXED")

    def _layer(self, table: str, geometry: str, system: object) -> Layer:
        name = self._prefix + table
        types, keys = self._column_types(table)
        types = {
            column: kind for column, kind in types.items() if column.lower() != geometry.lower()
        }
        # Without its table's name, a quoted column that is missing would be taken as text.
        selected = ", ".join(f"source.{_quoted(column)}" for column in (geometry, *types, *keys))
        rows = self._with_any_text(f"SELECT {selected} FROM {_quoted(table)} AS source", name)
        blobs, *columns = zip(*rows) if rows else [()] * (1 + len(types) + len(keys))
        return Layer(
            name,
            self._crs(system, name),
            [self._wkb(blob, name, number) for number, blob in enumerate(blobs)],
            {key: _converted(values, types[key]) for key, values in zip(types, columns)},
            columns[-1] if len(keys) == 1 else None,
        )

    def _column_types(self, table: str) -> tuple[dict[str, str], list[str]]:
        """But for the key, which only numbers the rows; and its name, if there is one."""
        columns = self._rows("SELECT name, upper(type), pk FROM pragma_table_info(?)", table)
        types = {name: kind for name, kind, is_key in columns if not (is_key and kind == "INTEGER")}
        for owner, name, mime in self._listed(
            "gpkg_data_columns", "table_name, column_name, mime_type"
        ):
            if owner == table and name in types and mime == "application/json":
                types[name] = "JSON"
        return types, [name for name, _, _ in columns if name not in types]

    def _with_any_text(self, query: str, layer: str) -> list[Any]:
        try:
            return self._rows(query)
        except sqlite3.OperationalError as error:
            if "decode" not in str(error):
                raise
        self._reading.note("bytes that are not UTF-8 replaced", layer_place(layer))
        self._database.text_factory = lambda text: text.decode(errors="replace")
        rows = self._rows(query)
        self._database.text_factory = str
        return rows

    def _wkb(self, blob: object, layer: str, number: int) -> bytes | None:
        """What follows the header of a geometry."""
        if blob is None:
            return None
        if isinstance(blob, bytes) and blob.startswith(b"GP") and len(blob) > 8:
            envelope, is_extended = blob[3] >> 1 & 7, blob[3] >> 5 & 1
            if envelope < len(_ENVELOPE_SIZES) and not is_extended:
                return blob[8 + _ENVELOPE_SIZES[envelope] :]
        cause = "its geometry is damaged, or is not in the standard form of a GeoPackage"
        raise self._reading.error(layer_place(layer, number), cause)

    def _crs(self, system: object, layer: str) -> str | None:
        """By the code that the file states, or else by its definition."""
        if system in _UNDEFINED_SYSTEMS:
            return None
        found = self._database.execute(
            "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?", [system]
        )
        row = dict(zip((column[0].lower() for column in found.description), found.fetchone() or ()))
        code = crs_name(f"{row.get('organization')}:{row.get('organization_coordsys_id')}")
        if is_known(code):
            return code
        for column in ("definition_12_063", "definition"):
            if is_wkt(definition := str(row.get(column))):
                return name_of_wkt(definition)
        self._reading.note("no CRS, as its definition cannot be read", layer_place(layer))
        return None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _converted(values: Sequence[Any], kind: str) -> Sequence[Any]:
    if kind not in _CONVERSIONS:
        return values
    converted = list(values)
    for k, value in enumerate(values):
        with suppress(KeyError, TypeError, ValueError, RecursionError):
            converted[k] = value if value is None else _CONVERSIONS[kind](value)
    return converted
