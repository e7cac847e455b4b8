"""The files that share a file's name but for the extension, such as the .dbf of a .shp."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from ...errors import MissingExtraError
from ..crs import is_wkt, name_of_wkt
from .decoding import marked_encoding
from .reading import Reading

OF_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg")
OF_CSV = (".csvt", ".prj")


def inner_name(path: Path) -> Path:
    """Of what the file holds, if it is gzipped."""
    return Path(path.stem if path.suffix.lower() == ".gz" else path.name)


def sidecar_names(stem: str, names: Iterable[str], extensions: Collection[str]) -> dict[str, str]:
    """By extension. They may be in any letter case, but the stem's own is preferred."""
    wanted = {(stem + extension).casefold(): extension for extension in extensions}
    matches = [name for name in names if name.casefold() in wanted]
    matches.sort(key=lambda name: (name.startswith(stem), name))
    return {wanted[name.casefold()]: name for name in matches}


def read_sidecars(reading: Reading, extensions: Collection[str]) -> dict[str, bytes]:
    """By extension: those beside the file, or else beside the one that it links to."""
    for path in (reading.location, reading.location.resolve()) if reading.location else ():
        stem = inner_name(path).stem
        listed = [stem + extension for extension in extensions]
        with suppress(OSError):  # a folder may let its files be read, but not listed
            listed = os.listdir(path.parent)
        contents = {}
        for extension, name in sidecar_names(stem, listed, extensions).items():
            try:
                contents[extension] = (path.parent / name).read_bytes()
            except FileNotFoundError:
                continue
            except OSError as error:
                raise reading.error(name, str(error.strerror)) from None
        if contents:
            return contents
    return {}


def sidecar_text(data: bytes) -> str:
    return data.decode(marked_encoding(data) or "utf-8", "replace").strip("\0\x1a \t\r\n")


def crs_of_prj(data: bytes, reading: Reading, place: str) -> str | None:
    text = sidecar_text(data)
    try:
        if is_wkt(text):
            return name_of_wkt(text)
    except MissingExtraError:
        reading.note("no CRS, as reading a .prj file needs the 'gis' extra", place)
        return None
    reading.note("no CRS, as its .prj file cannot be read", place)
    return None
