"""One DXF entity as curves, seen from above."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Arc, Circle
from ....curves.ellipse import Ellipse
from ....curves.straight import Line, Ray, Segment
from ....parsing.numbers import exact
from .figures import (
    ZERO_EXTRUSION,
    Figure,
    LeftOut,
    NotFlat,
    extrusion_of,
    has_zero_extrusion,
    in_plane,
    in_space,
    location_of,
    required_number,
    required_point,
)
from .hatches import boundaries_of
from .records import ORIGIN, Record
from .space import Placement, triple
from .splines import SplineGroups, spline_of
from .sweeps import DEGREES, RADIANS, arc_in_degrees, is_whole_turn

_CLOSED, _PERIODIC = 1, 2
_POLYLINE_3D = 8
_MESHES = 16 | 64
_SPLINE_FRAME_VERTEX = 16
_SPLINE_GROUPS = SplineGroups(degree=71, point_count=73, weight=41)


def _as_point(entity: Record) -> str:
    return f"{entity.kind} of no length read as a point"


def _corner_notes(entity: Record, points: Sequence[object]) -> tuple[str, ...]:
    if not points:
        raise LeftOut(f"empty {entity.kind} left out")
    return (_as_point(entity),) if points.count(points[0]) == len(points) else ()


def _line(entity: Record) -> Figure:
    start, end = required_point(entity, 10, "start"), required_point(entity, 11, "end")
    notes = (_as_point(entity),) if start == end else ()
    return in_space([start, end], lambda seen: Segment(*seen), notes)


def _endless(entity: Record) -> Figure:
    start, heading = required_point(entity, 10, "start"), required_point(entity, 11, "unit vector")
    if heading == ORIGIN:
        raise LeftOut(f"{entity.kind} with no direction left out")

    def placed(placement: Placement) -> Curve:
        (x, y), (across, up) = placement.seen(start), placement.seen(heading, is_vector=True)
        if not (across or up):
            raise NotFlat
        return (Ray if entity.kind == "RAY" else Line)((x, y), (x + across, y + up))

    return Figure(placed)


def _circular(entity: Record) -> Figure:
    entity.require(10, "center")
    x, y, z = location_of(entity)
    radius = required_number(entity, 40, "radius")
    notes = ["sign of a negative radius dropped"] if radius < 0 else []
    if not radius:
        notes.append(_as_point(entity))
    if entity.kind == "ARC":
        start = required_number(entity, 50, "start angle")
        end = required_number(entity, 51, "end angle")
        if start == end:
            notes.append("ARC with equal angles read as a point")
        if not is_whole_turn(start, end, DEGREES, "ARC", notes):
            return in_plane(Arc.from_centre((x, y), abs(radius), start, end), entity, z, notes)
    return in_plane(Circle((x, y), abs(radius)), entity, z, notes)


def _ellipse(entity: Record, is_from_curvemap: bool) -> Figure:
    centre, major = required_point(entity, 10, "center"), required_point(entity, 11, "major axis")
    ratio = exact(required_number(entity, 40, "ratio"))
    if major == ORIGIN or not ratio:
        raise LeftOut("ELLIPSE with an axis of no length left out")
    a, b, c = extrusion_of(entity).normal
    x, y, z = triple(major)
    minor = [ratio * v for v in (b * z - c * y, c * x - a * z, a * y - b * x)]
    notes = [ZERO_EXTRUSION] if has_zero_extrusion(entity) else []
    start, end = _parameters(entity, is_from_curvemap, notes) or (None, None)

    def placed(placement: Placement) -> Curve:
        first, second = placement.seen(major, is_vector=True), placement.seen(minor, is_vector=True)
        if first[0] * second[1] == first[1] * second[0]:
            raise NotFlat
        return Ellipse.from_axes(placement.seen(centre), first, second, start=start, end=end)

    return Figure(placed, tuple(notes))


def _parameters(
    ellipse: Record, is_from_curvemap: bool, notes: list[str]
) -> tuple[Fraction, Fraction] | None:
    """In degrees; None for a whole turn."""
    start, end = ellipse.number(41), ellipse.number(42, math.tau)
    # Early versions wrote an arc that is too short for doubles with ends that are the same angle.
    if is_from_curvemap and end <= start:
        return arc_in_degrees(start, end)
    if start == end:
        notes.append("ELLIPSE with equal parameters read as whole")
        return None
    if is_whole_turn(start, end, RADIANS, "ELLIPSE", notes):
        return None
    return arc_in_degrees(start, end)


def _light_polyline(entity: Record) -> Figure:
    points = [(x, y) for x, y, _ in entity.points(10)]
    notes = _corner_notes(entity, points)
    bulges = entity.numbers_by_point(42, 0.0) if 42 in entity.groups else []
    closed = bool(entity.integer(70) & _CLOSED)
    curve = Polyline(points, closed=closed, bulges=bulges if any(bulges) else None)
    return in_plane(curve, entity, entity.number(38), notes)


def _polyline(entity: Record) -> Figure:
    flags = entity.integer(70)
    if flags & _MESHES and not flags & _POLYLINE_3D:
        raise NotFlat
    vertices = [v for v in entity.children if not v.integer(70) & _SPLINE_FRAME_VERTEX]
    if entity.children and not vertices:
        raise LeftOut("POLYLINE with only the frame of a spline left out")
    points = [required_point(vertex, 10, "location") for vertex in vertices]
    notes = _corner_notes(entity, points)
    closed = bool(flags & _CLOSED)
    if flags & _POLYLINE_3D:
        return in_space(points, lambda seen: Polyline(seen, closed=closed), notes)
    bulges = [vertex.number(42) for vertex in vertices]
    plan = [(x, y) for x, y, _ in points]
    curve = Polyline(plan, closed=closed, bulges=bulges if any(bulges) else None)
    return in_plane(curve, entity, entity.point(10)[2], notes)


def _spline(entity: Record) -> Figure:
    notes: list[str] = []
    is_closed = bool(entity.integer(70) & (_CLOSED | _PERIODIC))
    net = spline_of(entity, _SPLINE_GROUPS, is_closed, notes)
    return in_space(net.points, net.curve, [*notes, *_corner_notes(entity, net.points)])


_READERS: dict[str, Callable[[Record], Figure]] = {
    "LINE": _line,
    "XLINE": _endless,
    "RAY": _endless,
    "CIRCLE": _circular,
    "ARC": _circular,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
CURVE_KINDS = frozenset((*_READERS, "ELLIPSE"))
HATCH_KINDS = frozenset(("HATCH", "MPOLYGON"))


def figures_of(entity: Record, is_from_curvemap: bool) -> list[Figure]:
    """One, or one for each loop of a hatch. Raises `LeftOut` or `NotFlat` if there is none."""
    for record in (entity, *entity.children):
        record.require_single()
    if entity.kind in HATCH_KINDS:
        return boundaries_of(entity)
    if entity.kind == "ELLIPSE":
        return [_ellipse(entity, is_from_curvemap)]
    return [_READERS[entity.kind](entity)]


def vertex_count(entity: Record) -> int:
    """How much work an entity is."""
    if entity.kind == "POLYLINE":
        return max(1, len(entity.children))
    if entity.kind in ("SPLINE", "LWPOLYLINE") or entity.kind in HATCH_KINDS:
        return max(1, entity.codes.count(10), entity.codes.count(11))
    return 1
