"""The single polygons in any geometry, for making a region of them."""

import warnings
from typing import Any

import shapely
import shapely.errors
import shapely.geometry

from ...errors import CurvemapError, WrongTypeError
from ...messages import counted, described
from .geo_interface import geo_mapping, listed_member
from .reading import MAX_DEPTH
from .shapely_arrays import is_shapely


def polygons_of(source: Any, depth: int = 0) -> list[Any]:
    if depth > MAX_DEPTH:
        raise CurvemapError(f"collections are nested deeper than the limit of {MAX_DEPTH}")
    if is_shapely(source) and source.geom_type in ("Polygon", "MultiPolygon"):
        return list(getattr(source, "geoms", [source]))
    mapping = geo_mapping(source) or {}
    match mapping.get("type"):
        case "Polygon":
            return [mapping]
        case "MultiPolygon":
            return [
                {"type": "Polygon", "coordinates": c} for c in listed_member(mapping, "coordinates")
            ]
        case "GeometryCollection":
            parts = listed_member(mapping, "geometries")
            return [polygon for part in parts for polygon in polygons_of(part, depth + 1)]
        case "Feature":
            polygons = polygons_of(mapping.get("geometry"), depth + 1)
            return [{**mapping, "geometry": polygon} for polygon in polygons]
    raise WrongTypeError(f"a region is made from polygons, not from {described(source)}")


def warn_of_invalid(polygons: list[Any]) -> None:
    """Libraries disagree on what an invalid polygon covers, so the user must hear of our choice."""
    faults = [(number, fault) for number, item in enumerate(polygons) if (fault := _fault(item))]
    if faults:
        warnings.warn(
            f"{counted(len(faults), 'invalid polygon')} filled by the even-odd rule; the first is "
            "polygon {}: {}".format(*faults[0]),
            stacklevel=3,
        )


def _fault(polygon: Any) -> str | None:
    if not is_shapely(polygon):
        try:
            polygon = shapely.geometry.shape(polygon.get("geometry", polygon))
        except (ValueError, TypeError, OverflowError, shapely.errors.ShapelyError) as error:
            return str(error)
    reason: str = shapely.is_valid_reason(polygon)
    return None if reason == "Valid Geometry" else reason
