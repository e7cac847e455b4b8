"""GeoPackage and Shapefile, plain or zipped, which are told apart by their content."""

from collections.abc import Iterator

from .. import sqlite_files
from . import shapefile
from .geopackage import geopackage_layers
from .layers import Layer, add_layers
from .reading import Reading
from .sidecars import OF_SHAPEFILE, inner_name, read_sidecars
from .zipped import NOT_GIS, zipped_layers


def read_gis(data: bytes, reading: Reading) -> None:
    add_layers(_layers(data, reading), reading)


def _layers(data: bytes, reading: Reading) -> Iterator[Layer]:
    name = inner_name(reading.path) if reading.path else None
    if data.startswith(b"PK"):
        yield from zipped_layers(data, reading)
    elif data.startswith(sqlite_files.MAGIC):
        yield from geopackage_layers(data, reading, reading.location)
    elif name and name.suffix.lower() in OF_SHAPEFILE:
        raise reading.error(None, f"it is only a part of a Shapefile: read {name.stem}.shp")
    elif not data.startswith(shapefile.MAGIC):
        raise reading.error(None, NOT_GIS)
    elif reading.wants(layer := name.stem if name else "shapes"):
        sidecars = read_sidecars(reading, OF_SHAPEFILE)
        yield shapefile.shapefile_layer(layer, data, sidecars, reading)
