"""Tables as the layers of a GeoPackage."""

import os
import shutil
import sqlite3
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...arrangement.linework.shapes import Lines, Points, Polygons
from ...errors import ExportError
from ..columns import TableColumn, as_text, column_names, moments_of, scalar, typed
from ..crs import are_same, is_code, name_of_crs, parsed_for_export
from ..extras import require
from ..sqlite_files import connect
from ..tables import Table, Tabular
from .curved import as_one_type, as_wkb, curved_geometries, types_in

_EMPTY_TYPES = {Polygons: "Polygon", Lines: "LineString", Points: "Point"}
_VERSION = {"VERSION": "1.2"}  # an older GDAL, such as Debian 12's, warns of the latest
_OWN_COLUMNS = ("fid", "geom")
_CURVED_TYPES = {"CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"}
_CURVES_DEFINITION = "http://www.geopackage.org/spec120/#extension_geometry_types"
# GDAL's options are global. A fixed date makes the same map give the same bytes.
_OPTIONS_LOCK = threading.Lock()
_DATE_OPTION, _DATE = "OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"
_UTC_FLAG = 100  # GDAL's
# GDAL would give a CRS the code of one that is only like it. It is given this one in its place.
_STAND_IN = 'LOCAL_CS["stand-in",UNIT["metre",1]]'


def _field(column: TableColumn) -> tuple[Any, Any, bool]:
    """Its array for GDAL, which of its values are null, and whether it holds times in UTC."""
    kind, values = typed(column)
    is_null = np.array([value is None for value in values], bool)
    if kind in (bool, int):
        return np.array([value or 0 for value in values], kind), is_null, False
    # A GeoPackage holds times to the millisecond.
    if kind is datetime and not any(value and value.microsecond % 1000 for value in values):
        moments, is_utc = moments_of(values)
        return moments, is_null, is_utc
    if kind in (float, date):
        return np.array(values, float if kind is float else "datetime64[D]"), is_null, False
    # pyogrio writes no binary column.
    return np.array(values if kind is str else list(map(scalar, values)), object), is_null, False


def write_geopackage(export: Tabular, path: Path) -> None:
    pyogrio = require("pyogrio", "gis", "writing a GeoPackage")
    crs = export.setting.crs and name_of_crs(parsed_for_export(export.setting.crs))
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
            _define_crs(draft, parsed_for_export(crs))
        shutil.move(draft, path)


def _write_layer(pyogrio: Any, table: Table, draft: Path, crs: str | None) -> None:
    if curved := as_one_type(curved_geometries(table)):
        blobs, kind = np.array(list(map(as_wkb, curved)), object), "Unknown"
    else:
        blobs, kind = _flattened(table)
    names = list(column_names(map(as_text, table.columns), _OWN_COLUMNS).values())
    fields = list(map(_field, table.columns.values()))
    arrays, nulls, are_utc = zip(*fields) if fields else ((), (), ())
    zones = np.full(len(blobs), _UTC_FLAG)
    pyogrio.raw.write(
        str(draft),
        blobs,
        arrays,
        names,
        nulls,
        layer=table.layer,
        driver="GPKG",
        geometry_type=kind,
        crs=crs,
        dataset_options=_VERSION | ({"CRS_WKT_EXTENSION": "YES"} if crs == _STAND_IN else {}),
        gdal_tz_offsets={name: zones for name, is_utc in zip(names, are_utc) if is_utc},
    )
    if curved:
        _declare_curves(draft, table.layer, curved[0].kind, set().union(*map(types_in, curved)))


def _flattened(table: Table) -> tuple[Any, str]:
    """The geometries in WKB, and their type."""
    geometries = table.geometries()
    _, firsts = np.unique(shapely.get_type_id(geometries), return_index=True)
    kinds = [own.geom_type for own in geometries[firsts]] or [_EMPTY_TYPES[type(table.shapes)]]
    return shapely.to_wkb(geometries), kinds[0] if len(kinds) == 1 else "Unknown"


def _declare_curves(draft: Path, layer: str, kind: str, used: set[str]) -> None:
    """pyogrio has no name for a curved layer, and GDAL registers only the outermost types."""
    extensions = [(layer, f"gpkg_geom_{own}", _CURVES_DEFINITION) for own in used & _CURVED_TYPES]
    with _amending(draft, "the arcs") as database:
        database.execute(
            "UPDATE gpkg_geometry_columns SET geometry_type_name = ? WHERE table_name = ?",
            (kind, layer),
        )
        database.executemany(
            "INSERT OR IGNORE INTO gpkg_extensions "
            "(table_name, column_name, extension_name, definition, scope) "
            "VALUES (?, 'geom', ?, ?, 'read-write')",
            sorted(extensions),
        )
        # The column's own type must be the same. A type's name does not change what is stored.
        database.execute("PRAGMA writable_schema = ON")
        database.execute(
            "UPDATE sqlite_master SET sql = substr(sql, 1, instr(sql, :old) - 1) || :new || "
            "substr(sql, instr(sql, :old) + length(:old)) WHERE type = 'table' AND name = :layer",
            {"old": '"geom" GEOMETRY', "new": f'"geom" {kind}', "layer": layer},
        )


@contextmanager
def _amending(draft: Path, what: str) -> Iterator[sqlite3.Connection]:
    try:
        with connect(draft, "rw") as database:
            yield database
    except sqlite3.Error as error:
        raise ExportError(f"{what} cannot be written to the GeoPackage: {error}") from None


def _define_crs(draft: Path, crs: Any) -> None:
    """In the stand-in's row: in WKT 2, and for older programs in WKT 1 if that can say it."""
    older = "undefined"
    with suppress(require("pyproj", "gis", "a CRS").exceptions.CRSError):
        if are_same(text := crs.to_wkt("WKT1_GDAL"), crs.to_wkt()):
            older = text
    with _amending(draft, "the CRS") as database:
        database.execute(
            "UPDATE gpkg_spatial_ref_sys SET srs_name = ?, definition = ?, "
            "definition_12_063 = ? WHERE srs_id IN (SELECT srs_id FROM gpkg_contents)",
            (crs.name, older, crs.to_wkt()),
        )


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
