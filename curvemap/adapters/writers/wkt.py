"""Tables as well-known text, a geometry to a line, with doubles that read back exactly."""

from collections.abc import Iterable, Iterator
from itertools import chain, repeat

from ...algebra.intervals import Floats
from ..tables import Table
from .coordinates import Notation, geometry_texts


def _positions(points: Floats) -> list[str]:
    return list(map("%r %r".__mod__, zip(*(points.T + 0.0).tolist())))


_NOTATION = Notation(
    positions=_positions,
    comma=", ",
    brackets="(%s)",
    point="POINT (%s)\n",
    line="LINESTRING (%s)\n",
    lines="MULTILINESTRING (%s)\n",
    polygon="POLYGON (%s)\n",
    polygons="MULTIPOLYGON (%s)\n",
)


def wkt_chunks(tables: Iterable[Table], crs: str | None) -> Iterator[bytes]:
    """An EPSG code is written as PostGIS writes it."""
    prefix = f"SRID={crs[5:]};" if crs and crs.startswith("EPSG:") else ""
    batches = chain.from_iterable(map(geometry_texts, tables, repeat(_NOTATION)))
    for _, geometries in batches:
        text = prefix + prefix.join(geometries)
        yield text.replace(".0 ", " ").replace(".0,", ",").replace(".0)", ")").encode()
