"""Curves from GeoJSON-like mappings, which is what `__geo_interface__` gives."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeGuard

from ...curves.base import Curve
from ...curves.chains import Compound
from ...curves.plain import Given, are_equal, plain, ready_pairs
from ...curves.protocol import labelled, typed_as
from ...curves.straight import Point
from ...curves.unchecked import unchecked_compound, unchecked_polyline
from ...errors import CurvemapError
from ...jobs import checkpoint
from ...messages import described
from .reading import MAX_DEPTH, Reading
from .shapely_arrays import shapely_curves
from .simple_features import of_type

NO_GEOMETRY = "no geometry"
NO_FEATURES = "no features"

_MEMBER_TYPES = {
    "MultiPoint": "Point",
    "MultiLineString": "LineString",
    "Polygon": "ring",
    "MultiPolygon": "Polygon",
}
_BRACKETS = "are brackets missing?"
_COLLECTIONS = ("Feature", "FeatureCollection", "GeometryCollection")
_TYPES = {
    t.lower(): t for t in ("Point", "LineString", "LinearRing", *_MEMBER_TYPES, *_COLLECTIONS)
}


def geo_mapping(source: object) -> Mapping[str, Any] | None:
    interface = getattr(source, "__geo_interface__", source)
    return interface if _is_mapping(interface) and "type" in interface else None


def _is_mapping(value: object) -> TypeGuard[Mapping[Any, Any]]:
    return type(value) is dict or isinstance(value, Mapping)  # the first test is much quicker


def as_feature(curve: Curve, properties: Mapping[str, Any], identifier: object = None) -> Curve:
    """With these properties, and named by `name` among them, or else by the identifier."""
    name = properties.get("name")
    name = name if isinstance(name, str) else identifier
    return labelled(curve, None if name is None else str(name), properties)


def is_wanted(properties: object, reading: Reading) -> bool:
    """In a format that has no layers, a feature's `layer` property stands for one."""
    layer = properties.get("layer") if isinstance(properties, dict) else None
    return reading.wants(layer) if isinstance(layer, str) else not reading.selects_layers


class GeoReader:
    """One curve for each feature or geometry. A polygon is its rings."""

    def __init__(self) -> None:
        self.flattened = 0  # positions that had a Z or an M
        self.unclosed = 0  # rings that did not end where they began
        self.is_geographic = True  # every position could be a longitude and a latitude
        self.crs_members: list[Any] = []  # of the features and geometries that have their own
        self._held: list[Any] = []  # keeps the ids of prepared geometries from being reused
        self._prepared: dict[int, Curve] = {}

    def prepare(self, sources: Sequence[Any]) -> None:
        """Converts together the shapely geometries of sources that `curve` will be given next.

        `flattened` and `is_geographic` take no account of those.
        """
        geometries = [s.get("geometry") if type(s) is dict else s for s in sources]
        self._held = geometries
        self._prepared = shapely_curves(geometries)

    def features(self, mapping: Mapping[str, Any]) -> Sequence[Any]:
        is_collection = _type_of(mapping) == "FeatureCollection"
        return listed_member(mapping, "features") if is_collection else [mapping]

    def curve(self, source: object, depth: int = 0) -> Curve:
        if id(source) in self._prepared:
            return self._prepared[id(source)]
        mapping = geo_mapping(source)
        if mapping is None:
            raise CurvemapError(f"{described(source)} is not a geometry or a feature")
        if depth > MAX_DEPTH:
            raise CurvemapError(f"collections are nested deeper than the limit of {MAX_DEPTH}")
        if "crs" in mapping:
            self.crs_members.append(mapping["crs"])
        kind = _type_of(mapping)
        if kind == "Feature":
            if "geometry" not in mapping:
                raise CurvemapError("a Feature has no 'geometry' member")
            geometry = mapping["geometry"]
            properties = mapping.get("properties") or {}
            curve = Compound([]) if geometry is None else self.curve(geometry, depth + 1)
            if not _is_mapping(properties):
                raise CurvemapError(f"properties must be an object, not {described(properties)}")
            if set(map(type, properties)) - {str}:
                properties = {str(key): value for key, value in properties.items()}
            return as_feature(curve, properties, mapping.get("id"))
        if kind in ("GeometryCollection", "FeatureCollection"):
            members = listed_member(
                mapping, "geometries" if kind == "GeometryCollection" else "features"
            )
            return typed_as(Compound(self.curve(own, depth + 1) for own in members), "collection")
        if kind is None:
            raise CurvemapError(f"{described(mapping['type'])} is not a type of geometry")
        return of_type(kind.upper(), self._geometry(kind, listed_member(mapping, "coordinates")))

    def _geometry(self, kind: str, coordinates: Any) -> Curve:
        if not _is_list(coordinates):
            raise CurvemapError(f"coordinates must be lists, not {described(coordinates)}")
        checkpoint()
        if len(coordinates) == 0:
            return Compound([])
        if kind in _MEMBER_TYPES:
            parts = [self._geometry(_MEMBER_TYPES[kind], member) for member in coordinates]
            return parts[0] if len(parts) == 1 else unchecked_compound(parts)
        if kind == "Point":
            return Point(self._numbers([coordinates]))
        numbers = self._numbers(coordinates)
        if len(coordinates) == 1 and len(coordinates[0]) > 3:
            raise CurvemapError(f"its only position is {described(coordinates[0])}: {_BRACKETS}")
        repeats_first = len(numbers) > 4 and all(map(are_equal, numbers[:2], numbers[-2:]))
        closed = repeats_first or kind != "LineString"
        self.unclosed += closed and not repeats_first
        return unchecked_polyline(numbers[:-2] if repeats_first else numbers, closed)

    def _numbers(self, positions: Sequence[Any]) -> tuple[Given, ...]:
        """As x, y, x, y and so on."""
        numbers = ready_pairs(positions) or self._checked_numbers(positions)
        if self.is_geographic:
            xs, ys = numbers[::2], numbers[1::2]
            self.is_geographic = (
                -361 <= min(xs) <= max(xs) <= 361 and -91 <= min(ys) <= max(ys) <= 91
            )
        return numbers

    def _checked_numbers(self, positions: Sequence[Any]) -> tuple[Given, ...]:
        numbers = tuple(number for position in positions for number in self._flat(position))
        # Some positions may lack a Z, but one that has two numbers more is two run together.
        shortest, longest = min(positions, key=len), max(positions, key=len)
        if len(longest) - len(shortest) > 1:
            raise CurvemapError(
                f"its positions differ in length, as {described(shortest)} and "
                f"{described(longest)} do: {_BRACKETS}"
            )
        return numbers

    def _flat(self, position: Any) -> tuple[Given, Given]:
        if not _is_list(position) or len(position) < 2:
            raise CurvemapError(f"a position must have an x and a y, unlike {described(position)}")
        if len(position) > 2:
            self.flattened += 1
            if any(map(_is_list, position[2:])):
                raise CurvemapError(f"a position must be numbers, unlike {described(position)}")
        return plain(position[0], "a position's x"), plain(position[1], "a position's y")


def is_geojson_type(mapping: Mapping[str, Any]) -> bool:
    return "type" in mapping and _type_of(mapping) is not None


def _type_of(mapping: Mapping[str, Any]) -> str | None:
    """In any letter case, as GDAL reads it."""
    kind = mapping["type"]
    return _TYPES.get(kind.strip().lower()) if isinstance(kind, str) else None


def _is_list(value: object) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def listed_member(mapping: Mapping[str, Any], member: str) -> Sequence[Any]:
    items: Sequence[Any] = mapping.get(member)  # type: ignore[assignment]
    if not _is_list(items):
        raise CurvemapError(f"a {mapping['type']} needs a list as its {member!r}")
    return items
