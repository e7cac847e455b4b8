"""Every file format, once: how it is recognised, and what reads it and writes it.

A reader fills a `Reading` from a file's bytes. A writer puts an `Export` at a path that is only a
draft, so it may fail at any point. A writer of curves does the same with a `Sketch` and its units.
All are imported on first use, as their libraries are heavy.
"""

import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple, cast

from ..arrangement.model import Setting
from ..errors import ExportError, WrongTypeError
from ..messages import described
from . import sqlite_files
from .export import Export
from .readers import csv_layout, wkb, wkt
from .readers.decoding import preview
from .readers.reading import Reading
from .readers.sidecars import inner_name
from .tables import CHAINS, OUTLINES, Tabular, checked_layers
from .writers.files import PathLike

if TYPE_CHECKING:
    from ..arrangement.linework.sketching.sketch import Sketch

MAX_UNZIPPED = 256 << 20

Reader = Callable[[bytes, Reading], None]
Writer = Callable[[Export, Path], None]
TableWriter = Callable[[Tabular, Path], None]
CurveWriter = Callable[["Sketch", str | None, Path], None]
Remark = Callable[[Setting], str | None]


class Format(NamedTuple):
    name: str  # for `format=`, and the extension that it is written with
    reads: str | None = None  # "module:function", from this package
    writes: str | None = None
    title: str = ""  # of one that is read, in messages
    extensions: tuple[str, ...] = ()  # that mean it, where the content does not tell
    magic: tuple[bytes, ...] = ()  # what its binary forms start with
    opening: re.Pattern[str] | None = None  # what its text starts with
    has_gaps: bool = False  # its ends are meant to meet but seldom do, so they are welded
    has_layouts: bool = False
    aliases: tuple[str, ...] = ()  # further names to write it by
    extra: tuple[str, str] | None = None  # a module that writing needs, and the extra that has it
    omits: str | None = None  # "module:function": a remark on a `Setting` that it cannot hold
    writes_curves: str | None = None  # "module:function": for curves as they are
    has_tables: bool = False  # its writer needs only a `Tabular`
    flattens: bool = False  # circular arcs too, even on request
    has_axes: bool = False  # it is a picture, whose axes may be scaled apart

    def reader(self) -> Reader:
        return cast("Reader", _imported(self.reads))

    def writer(self) -> Writer:
        return cast("Writer", _imported(self.writes))

    def table_writer(self, what: str) -> TableWriter:
        """`what` is to be written, for the error of a format that holds no tables."""
        if not self.has_tables:
            raise _needing("has_tables", what, self.name)
        return cast("TableWriter", _imported(self.writes))

    def require_arcs(self) -> None:
        if self.flattens:
            raise ExportError(f"{self.name} cannot hold arcs: write gpkg, wkt, dxf or svg")

    def curve_writer(self, what: str) -> CurveWriter:
        """`what` is to be written, for the error of a format that holds no true curves."""
        if self.writes_curves is None:
            raise needing_curves(what, self.name)
        return cast("CurveWriter", _imported(self.writes_curves))

    def checked_layers(self, layers: str | Iterable[str]) -> list[str]:
        """Raises unless it can hold them."""
        chosen = checked_layers(layers)
        if chosen == [OUTLINES] and self.writes_curves is None:
            raise needing_curves("outlines", self.name)
        if CHAINS in chosen and not self.has_tables:
            raise _needing("has_tables", CHAINS, self.name)
        return chosen

    def omission(self, setting: Setting) -> str | None:
        return cast("Remark", _imported(self.omits))(setting) if self.omits else None


def _imported(function: str | None) -> object:
    return resolve_name(f"{__package__}.{function}")


EQUATIONS = Format("equations", "readers.equations:read_equations", title="a list of equations")
WKT = Format(
    "wkt",
    "readers.wkt:read_wkt",
    "writers.wkt:write_wkt",
    title="WKT",
    extensions=(".wkt",),
    opening=wkt.SIGNATURE,
    omits="writers.wkt:omitted_crs",
    has_tables=True,
)
CSV = Format(
    "csv",
    "readers.csv_table:read_csv",
    title="CSV",
    extensions=(".csv", ".tsv"),
    opening=csv_layout.OPENING,
)
FORMATS = [
    Format(
        "geojson",
        "readers.geojson:read_geojson",
        "writers.geojson:write_geojson",
        title="GeoJSON",
        extensions=(".geojson", ".json", ".geojsonl", ".geojsons"),
        opening=re.compile(r'[\s\x1e]*\{\s*"'),
        aliases=("json",),
        has_tables=True,
        flattens=True,
    ),
    Format(
        "gpkg",
        "readers.gis:read_gis",
        "writers.geopackage:write_geopackage",
        title="GeoPackage",
        extensions=(".gpkg",),
        magic=(sqlite_files.MAGIC,),
        extra=("pyogrio", "gis"),
        has_tables=True,
    ),
    Format(
        "shp",
        "readers.gis:read_gis",
        title="Shapefile",
        extensions=(".shp", ".dbf", ".prj", ".cpg"),
        magic=(b"\0\0\x27\x0a", b"PK\3\4", b"PK\5\6"),  # or a zip file, which may be empty
    ),
    WKT,
    Format(
        "wkb",
        "readers.wkb:read_wkb",
        title="WKB",
        extensions=(".wkb",),
        magic=wkb.MAGIC,
        opening=wkb.HEXADECIMAL,
    ),
    Format(
        "dxf",
        "readers.dxf.model_space:read_dxf",
        "writers.dxf.entities:write_dxf",
        title="DXF",
        extensions=(".dxf",),
        magic=(b"AutoCAD Binary DXF",),
        opening=re.compile(r"\s*(?:999\s*[\r\n]|0\s*[\r\n]\s*(?:SECTION|EOF))", re.I),
        has_gaps=True,
        has_layouts=True,
        omits="writers.dxf.frame:omitted_units",
        writes_curves="writers.dxf.curves:write_dxf_curves",
    ),
    Format(
        "svg",
        "readers.svg.rendering:read_svg",
        "writers.svg:write_svg",
        title="SVG",
        extensions=(".svg", ".svgz"),
        opening=re.compile(r"\s*<"),
        has_gaps=True,
        writes_curves="writers.svg_curves:write_svg_curves",
    ),
    CSV,
    Format("html", writes="writers.html.page:write_html", aliases=("htm",)),
    Format(
        "png", writes="plots:write_png", extra=("matplotlib", "plot"), flattens=True, has_axes=True
    ),
    Format(
        "pdf", writes="plots:write_pdf", extra=("matplotlib", "plot"), flattens=True, has_axes=True
    ),
    EQUATIONS,
]


def written_names() -> list[str]:
    return [known.name for known in FORMATS if known.writes]


def needing_curves(what: str, target: str) -> ExportError:
    return _needing("writes_curves", what, target)


def _needing(ability: str, what: str, target: str) -> ExportError:
    *titles, last = (known.title for known in FORMATS if getattr(known, ability))
    able = f"{', '.join(titles)} and {last}"
    return ExportError(f"{what} can be written only to {able}, not to {target}")


def format_to_write(path: PathLike, name: str | None, *, for_curves: bool = False) -> Format:
    """The one with this name, or else the one that the path's extension names.

    If there is none, `for_curves` lists only the formats that take curves as they are.
    """
    if not isinstance(path, str | os.PathLike):
        raise WrongTypeError(f"a path must be text or a Path, not {described(path)}")
    if not isinstance(name, str | None):
        raise WrongTypeError(f"the format must be text, not {described(name)}")
    wanted = (name or Path(path).suffix).lower().lstrip(".")
    for known in FORMATS:
        if known.writes and wanted in (known.name, *known.aliases):
            return known
    problem = (
        f"the format {name!r} is unknown" if name else f"{os.fspath(path)} names no known format"
    )
    names = [f.name for f in FORMATS if f.writes_curves] if for_curves else written_names()
    raise ExportError(f"{problem}: use one of {', '.join(names)}")


def read_bytes(data: bytes, reading: Reading) -> Format:
    """Fills the reading, and returns the format that the data were in."""
    if data.startswith(b"\x1f\x8b"):
        data = _unzipped(data, reading)
    recognised = _format_to_read(data, reading)
    if reading.request.layout is not None and not recognised.has_layouts:
        raise reading.error(None, f"it is {recognised.title}, which has no layouts: only DXF does")
    recognised.reader()(data, reading)
    return recognised


def _format_to_read(data: bytes, reading: Reading) -> Format:
    """By the content first, since files are often misnamed."""
    for known in FORMATS:
        if data.startswith(known.magic):
            return known
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise reading.error(None, "this is an Office file: save a spreadsheet as CSV first")
    if re.match(rb"AC10\d\d\0", data):
        raise reading.error(None, "this is a DWG file: save it as DXF first")
    start = preview(data)
    if len(data) < 4096 and not start.strip():
        raise reading.error(None, "the file is empty")
    for known in FORMATS:
        if known.opening and known.opening.match(start):
            return CSV if known is WKT and csv_layout.starts_as_table(start) else known
    extension = inner_name(reading.path).suffix.lower() if reading.path else ""
    for known in FORMATS:
        if extension in known.extensions:
            return known
    if "\0" in start or start.startswith("%PDF"):
        titles = sorted(f.title for f in FORMATS if f.reads and f not in (CSV, EQUATIONS))
        raise reading.error(None, f"it is not {', '.join(titles)}, CSV or {EQUATIONS.title}")
    return CSV if csv_layout.holds_table(start) else EQUATIONS


def _unzipped(data: bytes, reading: Reading) -> bytes:
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_UNZIPPED + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise reading.error(None, f"its compression is damaged: {error}") from None
    if len(content) > MAX_UNZIPPED:
        raise reading.error(None, f"it unzips to more than the limit of {MAX_UNZIPPED >> 20} MB")
    return content
