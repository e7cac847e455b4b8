"""Layers that GDAL reads. It is given bytes, never a path, which it would parse as a URI."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..crs import crs_name, is_code, is_wkt, name_of_wkt
from ..extras import require
from .layers import ONLY_ATTRIBUTES, Layer, layer_place
from .reading import DROPPED_Z, Reading

# By part of a warning: the note to give instead, or None if it is noted elsewhere or says nothing.
_WARNINGS = {
    "Measured (M)": DROPPED_Z,
    "Non closed ring": None,
    "winding order": None,
    "non conformant file extension": None,
}


def gdal_layers(data: bytes, reading: Reading, prefix: str) -> Iterator[Layer]:
    """The wanted ones that have geometry, with `prefix` before their names."""
    with _gdal(reading, "the file") as pyogrio:
        listed = pyogrio.list_layers(data).tolist()
    for name, kind in listed:
        if kind is None:
            reading.note(ONLY_ATTRIBUTES, f"table {prefix + name!r}")
        elif reading.wants(prefix + name):
            yield gdal_layer(data, prefix + name, reading, layer=name)


def gdal_layer(data: bytes, name: str, reading: Reading, **options: str) -> Layer:
    with _gdal(reading, layer_place(name)) as pyogrio:
        read = pyogrio.raw.read
        about, ids, geometries, arrays = read(data, return_fids=True, **options)
        columns = {}
        for field, declared, array in zip(about["fields"].tolist(), about["dtypes"], arrays):
            if array.dtype.kind == "f":
                filled = ~np.isnan(array)
                values = array[filled]
                # A null turns integers and booleans into floats, which round the largest.
                if np.dtype(declared).kind == "i" and (abs(values) >= 2**53).any():
                    again = read(data, columns=[field], fids=ids[filled], **options)
                    values = again[3][0]
                array = np.full(len(array), None, object)
                array[filled] = values.astype(declared).tolist()
            columns[field] = array.tolist()
    return Layer(name, _crs(about["crs"]), geometries.tolist(), columns)


def _crs(text: str | None) -> str | None:
    if text is not None and is_code(text):
        return crs_name(text)
    return name_of_wkt(text) if text is not None and is_wkt(text) else None


@contextmanager
def _gdal(reading: Reading, place: str) -> Iterator[Any]:
    """Inside the block, GDAL's warnings become notes, and its errors ours."""
    pyogrio = require("pyogrio", "gis", "reading a Shapefile")
    errors = pyogrio.errors
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            yield pyogrio
        except (errors.DataSourceError, errors.DataLayerError, ValueError) as error:
            raise reading.error(place, f"GDAL cannot read it: {error}") from None
    for text in dict.fromkeys(str(warning.message) for warning in heard):
        known = (note for part, note in _WARNINGS.items() if part in text)
        if (message := next(known, f"GDAL warns: {text}")) is not None:
            reading.note(message, place)
