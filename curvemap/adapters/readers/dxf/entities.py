"""One DXF entity as a curve, seen from above."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ezdxf.math import Vec3

from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Arc, Circle
from ....curves.ellipse import Ellipse
from ....curves.numbers import exact
from ....curves.splines import Spline
from ....curves.straight import Line, Ray, Segment
from ....errors import CurvemapError
from ..geojson import DROPPED_Z
from .space import WORLD, Placement, triple

Noting = Callable[[str], None]

_SPLINE_FRAME_VERTEX = 16
# Radians cannot spell a right angle, so their degrees are rounded to this many decimals.
_DEGREE_DECIMALS = 11


class NotFlat(Exception):
    """The entity is a surface, or is seen edge on."""


def _required(entity: Any, *names: str) -> list[Any]:
    for name in names:
        if not entity.dxf.hasattr(name):
            raise CurvemapError(f"it has no {name.replace('_', ' ')}")
    return [entity.dxf.get(name) for name in names]


def _seen(points: list[Any], placement: Placement, note: Noting) -> list[Any]:
    points = [Vec3(point) for point in points]
    if len({point.z for point in points}) > 1:
        note(DROPPED_Z)
    return [placement.seen(point) for point in points]


def _in_plane(curve: Curve, entity: Any, elevation: float, placement: Placement) -> Curve:
    placement = placement.after(Placement.of_extrusion(Vec3(entity.dxf.extrusion)))
    if placement is WORLD:
        return curve
    view = placement.plane(elevation)
    if view.determinant == 0:
        raise NotFlat
    return curve._mapped(view)


def _line(entity: Any, placement: Placement, note: Noting) -> Curve:
    return Segment(*_seen(_required(entity, "start", "end"), placement, note))


def _endless(entity: Any, placement: Placement, note: Noting) -> Curve:
    start, heading = _required(entity, "start", "unit_vector")
    (x, y), (across, up, _) = placement.seen(start), placement.vector(triple(heading))
    if not (across or up):
        raise NotFlat
    return (Ray if entity.dxftype() == "RAY" else Line)((x, y), (x + across, y + up))


def _circular(entity: Any, placement: Placement, note: Noting) -> Curve:
    centre, radius = _required(entity, "center", "radius")
    curve: Curve = Circle(centre.vec2, radius)
    if entity.dxftype() == "ARC":
        curve = Arc.from_centre(centre.vec2, radius, *_required(entity, "start_angle", "end_angle"))
    return _in_plane(curve, entity, centre.z, placement)


def _ellipse(entity: Any, placement: Placement, note: Noting) -> Curve:
    centre, axis, ratio = _required(entity, "center", "major_axis", "ratio")
    (a, b, c), (x, y, z) = Placement.of_extrusion(Vec3(entity.dxf.extrusion)).z, triple(axis)
    minor = triple([exact(ratio) * v for v in (b * z - c * y, c * x - a * z, a * y - b * x)])
    first, second = placement.vector((x, y, z))[:2], placement.vector(minor)[:2]
    if first[0] * second[1] == first[1] * second[0]:
        raise NotFlat
    start, end = (
        round(exact(math.degrees(angle), "a parameter"), _DEGREE_DECIMALS)
        for angle in (entity.dxf.start_param, entity.dxf.end_param)
    )
    # Writers give a whole turn with as few as six decimals.
    is_whole = start == end or abs(abs(end - start) - 360) < Fraction(1, 10**4)
    ends = {} if is_whole else {"start": start, "end": end}
    return Ellipse.from_axes(placement.seen(centre), first, second, **ends)  # type: ignore[arg-type]


def _light_polyline(entity: Any, placement: Placement, note: Noting) -> Curve:
    rows = [tuple(map(float, row)) for row in entity.get_points("xyb")]
    curve = Polyline(
        [row[:2] for row in rows], closed=entity.closed, bulges=[row[2] for row in rows]
    )
    return _in_plane(curve, entity, entity.dxf.elevation, placement)


def _polyline(entity: Any, placement: Placement, note: Noting) -> Curve:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise NotFlat
    vertices = [v for v in entity.vertices if not v.dxf.flags & _SPLINE_FRAME_VERTEX]
    points = [_required(vertex, "location")[0] for vertex in vertices]
    if entity.is_3d_polyline:
        return Polyline(_seen(points, placement, note), closed=entity.is_closed)
    bulges = [vertex.dxf.bulge for vertex in vertices]
    curve = Polyline([(p.x, p.y) for p in points], closed=entity.is_closed, bulges=bulges)
    return _in_plane(curve, entity, Vec3(entity.dxf.elevation).z, placement)


def _spline(entity: Any, placement: Placement, note: Noting) -> Curve:
    points, knots, weights = (
        list(v) for v in (entity.control_points, entity.knots, entity.weights)
    )
    degree = entity.dxf.degree
    if not points and len(entity.fit_points) > 1:
        note("SPLINE with fit points only, so its curve is an interpolation")
        fitted = entity.construction_tool()
        points, knots, weights = list(fitted.control_points), list(fitted.knots()), []
        degree = fitted.degree
    periodic = entity.closed and len(knots) in (0, len(points) + 1)
    return Spline(
        _seen(points, placement, note),
        degree=degree,
        knots=knots or None,
        weights=weights or None,
        periodic=periodic,
    )


CONVERTERS: dict[str, Callable[[Any, Placement, Noting], Curve]] = {
    "LINE": _line,
    "XLINE": _endless,
    "RAY": _endless,
    "CIRCLE": _circular,
    "ARC": _circular,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}


def vertex_count(entity: Any) -> int:
    """How much work an entity is; 0 for a polyline with nothing to draw."""
    kind = entity.dxftype()
    if kind == "SPLINE":
        return max(1, len(entity.control_points), len(entity.fit_points))
    return len(entity) if kind in ("LWPOLYLINE", "POLYLINE") else 1
