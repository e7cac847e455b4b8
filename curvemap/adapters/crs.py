"""Names of coordinate reference systems. A CRS is carried along, and never applied or guessed."""

import re
from functools import lru_cache
from typing import Any

from ..errors import ExportError
from .extras import require

WGS84 = "EPSG:4326"

_AUTHORITY = re.compile(
    r"(?:^|urn:(?:x-)?ogc:def:crs:|/def/crs/)(\w+)[:/](?:[\d.]*[:/])?(\w+)$", re.I
)
# A GeoPackage's stand-ins for no CRS, also as they are spelled in a .prj file.
_UNDEFINED = re.compile(r"(?:GCS_)?undefined(?:[ _](?:geographic|cartesian))?(?:[ _]SRS)?", re.I)
_UNKNOWN_DATUM = re.compile(r"(?:D_)?(?:unknown|unnamed|not[ _]specified)", re.I)
# PROJ's confidence in a code whose definition is equivalent, whatever its name.
_EQUIVALENT = 70


def name_of_crs(crs: Any) -> str | None:
    """The code of a pyproj CRS that is exactly a coded one, or else its WKT."""
    if _UNDEFINED.fullmatch(crs.name):
        return None
    code = _code(crs)
    if code is not None:
        return crs_name(code)
    if _stated_code(crs) is not None:
        # Other programs would go by a code that the definition belies.
        definition = {key: part for key, part in crs.to_json_dict().items() if key != "id"}
        crs = _pyproj().CRS.from_json_dict(definition)
    return str(crs.to_wkt())


def is_wkt(text: str) -> bool:
    """Whether it defines a CRS in a dialect of WKT. PROJ would look up other text as a name."""
    return re.match(r"\s*\w+\s*[\[(]\s*\S", text) is not None and is_known(text)


@lru_cache(maxsize=32)
def name_of_wkt(text: str) -> str | None:
    return name_of_crs(_parsed(text))


def crs_name(text: str) -> str:
    """The name as AUTHORITY:CODE, if it has one. x always comes first, so CRS84 is EPSG:4326."""
    match = _AUTHORITY.search(text)
    name = f"{match[1]}:{match[2]}".upper() if match else text
    return WGS84 if name == "OGC:CRS84" else name


def is_code(name: str) -> bool:
    return re.fullmatch(r"\w+:\w+", name) is not None


def is_known(name: str) -> bool:
    return _parsed(name) is not None


def are_same(first: str, second: str) -> bool:
    """Whether two names mean one CRS, as two spellings of its WKT do."""
    if first == second or is_code(first) or is_code(second):
        return first == second
    ours, theirs = _parsed(first), _parsed(second)
    return ours is not None and theirs is not None and _are_equal(ours, theirs)


def parsed_for_export(name: str) -> Any:
    pyproj = require("pyproj", "gis", "a CRS")
    try:
        return pyproj.CRS(name)
    except pyproj.exceptions.CRSError as error:
        raise ExportError(f"the CRS is not known to PROJ: {error}") from None


def _pyproj() -> Any:
    return require("pyproj", "gis", "reading a CRS")


def _parsed(name: str) -> Any:
    pyproj = _pyproj()
    try:
        return pyproj.CRS(name)
    except pyproj.exceptions.CRSError:
        return None


def _stated_code(crs: Any) -> str | None:
    stated = crs.to_json_dict().get("id")
    return stated and f"{stated['authority']}:{stated['code']}"


def _code(crs: Any) -> str | None:
    """PROJ's own best match may share no more than a name, or a projection and an ellipsoid."""
    # Older programs add a shift to WGS 84 to the definition of a coded CRS.
    if crs.is_bound and _stated_code(crs.source_crs):
        crs = crs.source_crs
    stated = _stated_code(crs)
    if stated is not None and (coded := _parsed(stated)) is not None and _are_equal(crs, coded):
        return stated
    # PROJ takes an unknown datum to equal any other on its ellipsoid.
    if crs.is_bound or crs.datum is None or _UNKNOWN_DATUM.match(crs.datum.name):
        return None
    for match in crs.list_authority(min_confidence=_EQUIVALENT):
        code = f"{match.auth_name}:{match.code}"
        if (coded := _parsed(code)) is not None and _are_equal(crs, coded):
            return code
    return None


def _are_equal(first: Any, second: Any) -> bool:
    """But for the order of the axes, as x always comes first here."""
    if first.equals(second, ignore_axis_order=True):
        return True
    ours, theirs = (sorted(axis.direction for axis in crs.axis_info) for crs in (first, second))
    if first.is_bound or second.is_bound or ours != theirs:
        return False
    # That overlooks the order only for a geographic CRS. ESRI's dialect has no axes at all.
    pyproj = _pyproj()
    try:
        first, second = (pyproj.CRS(crs.to_wkt("WKT1_ESRI")) for crs in (first, second))
    except pyproj.exceptions.CRSError:
        return False
    return bool(first.equals(second))
