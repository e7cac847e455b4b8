"""Tables as well-known text, a geometry to a line, with doubles that read back exactly."""

from collections.abc import Iterable, Iterator
from itertools import chain, repeat

from ..tables import Table
from .coordinates import Notation, geometry_texts

_NOTATION = Notation(
    comma=", ",
    position="%r %r",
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
