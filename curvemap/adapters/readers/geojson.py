"""GeoJSON files, and sequences of GeoJSON texts."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from ...errors import CurvemapError
from ...jobs import checkpoint
from ...messages import described, shortened
from ..crs import WGS84, crs_name
from ..units import DXF_UNITS, SIZES
from .decoding import decode, line_of
from .geo_interface import NO_FEATURES, GeoReader, geo_mapping, is_geojson_type, is_wanted
from .reading import DROPPED_Z, Reading
from .simple_features import CLOSED_RING

Members = list[tuple[str, Any]]

_BETWEEN = re.compile(r"[\s\x1e]*")
_STRUCTURE = ("type", "features", "geometry", "geometries", "coordinates", "crs")


def read_geojson(data: bytes, reading: Reading) -> None:
    reader = GeoReader()
    declared: list[str | None] = []
    count = 0
    for document in json_documents(decode(data, reading), reading, partial(_object, reading)):
        mapping = geo_mapping(document)
        if mapping is None:
            raise reading.error(
                None, f"this JSON is not GeoJSON: {described(document)} has no 'type'"
            )
        if "crs" in mapping:
            _declare(mapping["crs"], declared, reading, f"feature {count}")
        if mapping.get("units") in (*DXF_UNITS, *SIZES):
            reading.units = mapping.get("units")
        with reading.at("the collection"):
            features = reader.features(mapping)
        for feature in features:
            place = f"feature {count}"
            count += 1
            if not isinstance(feature, dict) or is_wanted(feature.get("properties"), reading):
                _add_feature(feature, reader, reading, place)
            # PostGIS gives the CRS with each geometry.
            while reader.crs_members:
                if member := reader.crs_members.pop():
                    _declare(member, declared, reading, place)
    if not count:
        reading.note(NO_FEATURES, "the file")
    if declared:
        reading.crs = declared[0]
    elif reader.is_geographic:
        # RFC 7946 means longitude and latitude, but many files hold plain coordinates.
        reading.crs = WGS84
    else:
        reading.note("no CRS, as its positions are not longitudes and latitudes", "the file")


def _add_feature(feature: object, reader: GeoReader, reading: Reading, place: str) -> None:
    flattened, unclosed = reader.flattened, reader.unclosed
    with reading.at(place):
        reading.curves.append(reader.curve(feature))
    reading.ids.append(feature.get("id") if isinstance(feature, dict) else None)
    if reader.flattened > flattened:
        reading.note(DROPPED_Z, place)
    if reader.unclosed > unclosed:
        reading.note(CLOSED_RING, place)


def _object(reading: Reading, members: Members) -> dict[str, Any]:
    """JSON keeps only the last of the members that share a name, which could lose geometry."""
    checkpoint()
    mapping = dict(members)
    if len(mapping) < len(members):
        for name, value in members:
            if value is mapping[name] or value == mapping[name]:
                continue
            if name in _STRUCTURE and is_geojson_type(mapping):
                raise reading.error(None, f"a {mapping['type']} has two different {name!r} members")
            reading.note("a repeated member's last value taken", described(name))
    return mapping


def json_documents(
    text: str, reading: Reading, make_object: Callable[[Members], Any] | None = None
) -> Iterator[Any]:
    offset = 0
    decoder = json.JSONDecoder(object_pairs_hook=make_object)
    while (offset := _skip(text, offset)) < len(text):
        try:
            document, offset = decoder.raw_decode(text, offset)
        except json.JSONDecodeError as error:
            cut = " (the file seems to be cut short)" * (_skip(text, error.pos) == len(text))
            raise reading.error(line_of(text, error.pos), f"bad JSON: {error.msg}{cut}") from None
        except RecursionError:
            raise reading.error(line_of(text, offset), "the JSON is nested too deeply") from None
        except CurvemapError:
            raise
        except ValueError:
            raise reading.error(line_of(text, offset), "a number has too many digits") from None
        yield document


def _skip(text: str, offset: int) -> int:
    match = _BETWEEN.match(text, offset)
    return match.end() if match else offset


def _declare(member: Any, declared: list[str | None], reading: Reading, place: str) -> None:
    crs = _crs(member, reading)
    if declared and crs != declared[0]:
        ours, before = shortened(str(crs)), shortened(str(declared[0]))
        raise reading.error(place, f"its CRS, {ours}, differs from {before} before it")
    declared[:] = [crs]


def _crs(member: Any, reading: Reading) -> str | None:
    if member is None:
        return None
    details = member.get("properties") if isinstance(member, Mapping) else None
    if isinstance(details, Mapping) and "code" in details:
        return f"{member.get('type', 'EPSG')}:{details['code']}".upper()
    name = details.get("name") if isinstance(details, Mapping) else member
    if not isinstance(name, str) or not name.strip():
        raise reading.error("the 'crs' member", f"{described(member)} does not name a CRS")
    return crs_name(name.strip())
