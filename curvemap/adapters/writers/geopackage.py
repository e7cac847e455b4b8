"""Tables as GeoDataFrames, and as the layers of a GeoPackage."""

import os
import shutil
import sqlite3
import tempfile
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...errors import ExportError
from ..crs import are_same, is_code, name_of_crs
from ..export import Export
from ..extras import require
from ..sqlite_files import connect
from ..tables import Coded, Table, TableColumn, scalar, scalars

_EMPTY_TYPES = {"faces": "Polygon", "edges": "LineString", "vertices": "Point"}
# GDAL's options are global. A fixed date makes the same map give the same bytes.
_OPTIONS_LOCK = threading.Lock()
_DATE_OPTION, _DATE = "OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"
_UTC_FLAG = 100  # GDAL's
# GDAL would give a CRS the code of one that is only like it. It is given this one in its place.
_STAND_IN = 'LOCAL_CS["stand-in",UNIT["metre",1]]'


def data_frame(table: Table, crs: str | None) -> Any:
    geopandas = require("geopandas", "gis", "a GeoDataFrame")
    pandas = require("pandas", "gis", "a GeoDataFrame")
    columns = {_text(name): _series(pandas, column) for name, column in table.columns.items()}
    return geopandas.GeoDataFrame(columns, geometry=table.geometries(), crs=crs and _parsed(crs))


def _parsed(crs: str) -> Any:
    pyproj = require("pyproj", "gis", "a CRS")
    try:
        return pyproj.CRS(crs)
    except pyproj.exceptions.CRSError as error:
        raise ExportError(f"the CRS is not known to PROJ: {error}") from None


def _typed(column: TableColumn) -> tuple[type, Sequence[Any]]:
    """One type for a column, whatever nulls it has. It is text if no other holds every value."""
    if isinstance(column, Coded) and column.originals is not None:
        kind = _original_type([value for value in column.originals if value is not None])
        if kind is not None:
            return kind, [column.originals[code] for code in column.codes.tolist()]
    values = scalars(column)
    if isinstance(column, np.ndarray):
        return float if column.dtype == float else int, values
    kinds = {type(value) for value in values} - {type(None)}
    integers = [value for value in values if type(value) is int]
    if kinds == {bool} or (kinds == {int} and min(integers) >= -(2**63) and max(integers) < 2**63):
        return kinds.pop(), values
    if kinds and kinds <= {int, float} and all(abs(value) <= 2**53 for value in integers):
        return float, values
    return str, [None if value is None else _text(value) for value in values]


def _original_type(values: list[Any]) -> type | None:
    """The type that JSON lacks, if all of the values are of one."""
    if values and all(isinstance(value, datetime) for value in values):
        is_one_clock = len({value.utcoffset() is None for value in values}) == 1
        is_held = not any(getattr(value, "nanosecond", 0) for value in values)
        return datetime if is_one_clock and is_held else None
    kinds = set(map(type, values))
    return kinds.pop() if kinds in ({date}, {bytes}) else None


def _text(value: object) -> str:
    return str(value).encode("utf-8", "backslashreplace").decode().replace("\0", "\\0")


def _moments(values: Sequence[datetime | None]) -> tuple[Any, bool]:
    """As an array, and whether that is in UTC, as it is if they have time zones."""
    is_utc = any(value and value.utcoffset() is not None for value in values)
    if is_utc:
        values = [value and value.astimezone(UTC).replace(tzinfo=None) for value in values]
    return np.array(values, "datetime64[us]"), is_utc


def _series(pandas: Any, column: TableColumn) -> Any:
    kind, values = _typed(column)
    if kind in (bool, int):
        nullable = "boolean" if kind is bool else "Int64"
        return pandas.array(values, dtype=nullable if None in values else kind)
    if kind is datetime:
        moments, is_utc = _moments(values)
        return pandas.Series(moments).dt.tz_localize(UTC if is_utc else None)
    return pandas.Series(values, dtype=float if kind is float else object)


def _field(column: TableColumn) -> tuple[Any, Any, bool]:
    """Its array for GDAL, which of its values are null, and whether it holds times in UTC."""
    kind, values = _typed(column)
    is_null = np.array([value is None for value in values], bool)
    if kind in (bool, int):
        return np.array([value or 0 for value in values], kind), is_null, False
    # A GeoPackage holds times to the millisecond.
    if kind is datetime and not any(value and value.microsecond % 1000 for value in values):
        moments, is_utc = _moments(values)
        return moments, is_null, is_utc
    if kind in (float, date):
        return np.array(values, float if kind is float else "datetime64[D]"), is_null, False
    # pyogrio writes no binary column.
    return np.array(values if kind is str else list(map(scalar, values)), object), is_null, False


def write_geopackage(export: Export, path: Path) -> None:
    pyogrio = require("pyogrio", "gis", "writing a GeoPackage")
    crs = export.setting.crs and name_of_crs(_parsed(export.setting.crs))
    needs_stand_in = bool(crs and not (is_code(crs) and crs.partition(":")[2].isdecimal()))
    with _plain_folder(path.parent) as folder:
        draft = folder / "draft.gpkg"
        with _OPTIONS_LOCK, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            before = pyogrio.get_gdal_config_option(_DATE_OPTION)
            pyogrio.set_gdal_config_options({_DATE_OPTION: _DATE})
            try:
                for table in export.tables():
                    _write_layer(pyogrio, table, draft, _STAND_IN if needs_stand_in else crs)
            except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
                raise ExportError(f"GDAL cannot write the GeoPackage: {error}") from None
            finally:
                pyogrio.set_gdal_config_options({_DATE_OPTION: before})
        if crs and needs_stand_in:
            _define_crs(draft, _parsed(crs))
        shutil.move(draft, path)


def _write_layer(pyogrio: Any, table: Table, draft: Path, crs: str | None) -> None:
    geometries = table.geometries()
    _, firsts = np.unique(shapely.get_type_id(geometries), return_index=True)
    kinds = [geometry.geom_type for geometry in geometries[firsts]] or [_EMPTY_TYPES[table.layer]]
    names = list(map(_text, table.columns))
    arrays, nulls, are_utc = zip(*map(_field, table.columns.values()))
    zones = np.full(len(geometries), _UTC_FLAG)
    pyogrio.raw.write(
        str(draft),
        shapely.to_wkb(geometries),
        arrays,
        names,
        nulls,
        layer=table.layer,
        driver="GPKG",
        geometry_type=kinds[0] if len(kinds) == 1 else "Unknown",
        crs=crs,
        dataset_options={"CRS_WKT_EXTENSION": "YES"} if crs == _STAND_IN else None,
        gdal_tz_offsets={name: zones for name, is_utc in zip(names, are_utc) if is_utc},
    )


def _define_crs(draft: Path, crs: Any) -> None:
    """In the stand-in's row: in WKT 2, and for older programs in WKT 1 if that can say it."""
    older = "undefined"
    with suppress(require("pyproj", "gis", "a CRS").exceptions.CRSError):
        if are_same(text := crs.to_wkt("WKT1_GDAL"), crs.to_wkt()):
            older = text
    try:
        with connect(draft, "rw") as database:
            database.execute(
                "UPDATE gpkg_spatial_ref_sys SET srs_name = ?, definition = ?, "
                "definition_12_063 = ? WHERE srs_id IN (SELECT srs_id FROM gpkg_contents)",
                (crs.name, older, crs.to_wkt()),
            )
    except sqlite3.Error as error:
        raise ExportError(f"the CRS cannot be written to the GeoPackage: {error}") from None


@contextmanager
def _plain_folder(preferred: Path) -> Iterator[Path]:
    """A new one, whose path pyogrio does not take for an archive's or a virtual file's."""
    for parent in os.path.abspath(preferred), tempfile.gettempdir(), "/tmp":
        is_plain = parent.isprintable() and "!" not in parent and not parent.startswith("/vsi")
        if is_plain and os.path.isdir(parent):
            with tempfile.TemporaryDirectory(prefix="curvemap-", dir=parent) as folder:
                yield Path(folder)
            return
    raise ExportError("GDAL cannot write in a folder of such a name: set TMPDIR to a plainer one")
