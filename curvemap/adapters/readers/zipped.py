"""Every Shapefile and GeoPackage in a zip file, in whatever folder."""

import io
import lzma
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from posixpath import basename, splitext

from ...errors import CurvemapError
from ...jobs import checkpoint
from .. import sqlite_files
from .geopackage import geopackage_layers
from .layers import ONLY_ATTRIBUTES, Layer
from .reading import Reading, listed_names
from .shapefile import shapefile_layer
from .sidecars import OF_SHAPEFILE, sidecar_names

NOT_GIS = "it is not a GeoPackage or a Shapefile, zipped or plain"
MAX_UNZIPPED = 2 << 30  # which is the most that one file of a Shapefile may hold

_CHUNK = 1 << 24
_UTF8_FLAG = 0x800
_OTHER_DRAWINGS = (
    *(".csv", ".dwg", ".dxf", ".fgb", ".gdbtable", ".geojson", ".gml", ".gpx", ".gz", ".json"),
    *(".kml", ".kmz", ".mif", ".sqlite", ".svg", ".tab", ".tsv", ".wkt", ".zip"),
)
_WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")


def zipped_layers(data: bytes, reading: Reading) -> Iterator[Layer]:
    archive = _Archive(data, reading)
    shapefiles, packages = archive.ending(".shp"), archive.ending(".gpkg")
    if not shapefiles and not packages:
        if any(part in archive.members for part in _WORKBOOK_PARTS):
            raise reading.error(None, "this is a spreadsheet or a document: save it as CSV first")
        held = listed_names(archive.members) if archive.members else "no files"
        raise reading.error(None, f"{NOT_GIS}: the zip file holds {held}. Unzip any other drawing")
    stems = {splitext(name)[0].casefold() for name in shapefiles}
    for name in archive.ending(".shx", ".dbf", *_OTHER_DRAWINGS):
        stem, extension = splitext(name.casefold())
        if extension in _OTHER_DRAWINGS:
            reading.note("left out, as it is not a Shapefile or a GeoPackage", name)
        elif stem not in stems and extension == ".shx":
            raise reading.error(name, "the zip file lacks the .shp file of this index")
        elif stem not in stems:
            reading.note(ONLY_ATTRIBUTES, name)
    for name, layer in _layer_names(shapefiles).items():
        if reading.wants(layer):
            beside = sidecar_names(splitext(name)[0], archive.members, OF_SHAPEFILE)
            sidecars = {extension: archive.read(other) for extension, other in beside.items()}
            yield shapefile_layer(layer, archive.read(name), sidecars, reading)
    for name in packages:
        content = archive.read(name)
        if not content.startswith(sqlite_files.MAGIC):
            raise reading.error(name, NOT_GIS)
        beside = sidecar_names(name, archive.members, sqlite_files.JOURNALS)
        journals = {suffix: archive.read(other) for suffix, other in beside.items()}
        prefix = f"{name}/" if len(shapefiles + packages) > 1 else ""
        yield from geopackage_layers(content, reading, None, journals, prefix)


def _layer_names(shapefiles: list[str]) -> dict[str, str]:
    """Each one's name, with its folders if another has the same."""
    stems = {name: splitext(name)[0] for name in shapefiles}
    uses = Counter(basename(stem).casefold() for stem in stems.values())
    return {
        name: stem if uses[basename(stem).casefold()] > 1 else basename(stem)
        for name, stem in stems.items()
    }


class _Archive:
    def __init__(self, data: bytes, reading: Reading) -> None:
        self._reading, self._room = reading, MAX_UNZIPPED
        with self._unzipping(None):
            self._file = zipfile.ZipFile(io.BytesIO(data))
        self.members: dict[str, zipfile.ZipInfo] = {}
        for member in self._file.infolist():
            name = _name(member)
            # macOS adds a file of its own for each of the user's.
            if name.endswith("/") or "__MACOSX" in name.split("/") or basename(name)[:2] == "._":
                continue
            twin = self.members.setdefault(name, member)
            if twin.CRC != member.CRC:
                raise reading.error(name, "the zip file holds two different files of this name")

    def ending(self, *extensions: str) -> list[str]:
        return [name for name in self.members if name.lower().endswith(extensions)]

    def read(self, name: str) -> bytes:
        self._room -= self.members[name].file_size
        if self._room < 0:
            cause = f"it unzips to more than the limit of {MAX_UNZIPPED >> 20} MB"
            raise self._reading.error(None, cause)
        chunks = []
        with self._unzipping(name), self._file.open(self.members[name]) as member:
            while chunk := member.read(_CHUNK):
                checkpoint()
                chunks.append(chunk)
        return b"".join(chunks)

    @contextmanager
    def _unzipping(self, place: str | None) -> Iterator[None]:
        try:
            yield
        except CurvemapError:
            raise
        except RuntimeError:
            cause = (
                "it is encrypted, or compressed in a way that Python cannot undo: unzip it first"
            )
            raise self._reading.error(place, cause) from None
        except (
            zipfile.BadZipFile,
            zlib.error,
            lzma.LZMAError,
            EOFError,
            OSError,
            ValueError,
        ) as error:
            cause = f"the zip file is damaged or cut short: {error}"
            raise self._reading.error(place, cause) from None


def _name(member: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and some Windows programs write backslashes."""
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")
