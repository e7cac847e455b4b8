"""Small GeoPackages, Shapefiles and zip files, and geometries that shapely will not make."""

import io
import sqlite3
import struct
import zipfile
from contextlib import closing

import pyogrio
import shapely

TRIANGLE = shapely.Polygon([(0, 0), (4, 0), (0, 3)]).wkb
SQUARES = [shapely.box(2 * k, 0, 2 * k + 1, k + 1) for k in range(3)]  # of areas 1, 2 and 3


def wkb(kind, *items, order="<"):
    """Its items are positions, rings of them, or the WKB of members."""

    def packed(item):
        if isinstance(item, tuple):
            return struct.pack(f"{order}{len(item)}d", *item)
        if isinstance(item, list):
            return struct.pack(f"{order}I", len(item)) + b"".join(map(packed, item))
        return item

    body = packed(items[0] if kind % 1000 == 1 else list(items))
    return struct.pack(f"{order}BI", order == "<", kind) + body


def geopackage(path, layers, script=""):
    """`layers` gives each one's srs_id and its geometries in WKB. The script is run last."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("""
            PRAGMA synchronous = OFF;
            CREATE TABLE gpkg_contents (table_name, data_type);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys
                (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys
                VALUES (1, 'epsg', 27700, 'undefined'), (2, 'EPSG', 3857, 'undefined');
        """)
        for name, (system, geometries) in layers.items():
            database.execute(f'CREATE TABLE "{name}" (fid INTEGER PRIMARY KEY, geom GEOMETRY)')
            database.execute("INSERT INTO gpkg_contents VALUES (?, 'features')", [name])
            database.execute(
                "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?)", [name, system]
            )
            header = b"GP\0\1" + struct.pack("<i", system)
            blobs = [[geometry and header + geometry] for geometry in geometries]
            database.executemany(f'INSERT INTO "{name}" (geom) VALUES (?)', blobs)
        database.executescript(script)
    return path


def shapefile_parts(folder, frame, **options):
    """By extension."""
    pyogrio.write_dataframe(frame, folder / "made.shp", **options)
    parts = {path.suffix: path.read_bytes() for path in folder.glob("made.*")}
    for extension in parts:
        (folder / f"made{extension}").unlink()
    return parts


def named(stem, parts):
    return {stem + extension: content for extension, content in parts.items()}


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()
