"""The boundary of a HATCH or an MPOLYGON, as a closed curve for each loop."""

import math
from collections.abc import Callable

from ....curves.affine import Affine
from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.circular import Arc, Circle
from ....curves.ellipse import Ellipse
from ....curves.protocol import mapped
from ....curves.straight import Segment
from ....errors import CurvemapError
from ....jobs import checkpoint
from ....parsing.numbers import exact
from .figures import Figure, LeftOut, in_plane, required_number, required_point
from .loops import closed_loop
from .records import ORIGIN, Record
from .splines import SplineGroups, spline_of
from .sweeps import DEGREES, arc_in_degrees, is_whole_turn

_LOOP_COUNT, _LOOP, _SIZE, _EDGE = 91, 92, 93, 72
_IN_LOOPS = frozenset(
    (*range(10, 14), *range(20, 24), 30, 31, 40, 42, 50, 51, 72, 73, 74, *range(92, 98), 330)
)
_POLYLINE_LOOP = 2
_SPLINE_GROUPS = SplineGroups(degree=94, point_count=96, weight=42)


def boundaries_of(hatch: Record) -> list[Figure]:
    hatch.require(_LOOP_COUNT, "number of loops")
    codes = hatch.codes
    start = codes.index(_LOOP_COUNT) + 1
    stop = next((k for k in range(start, len(codes)) if codes[k] not in _IN_LOOPS), len(codes))
    loops = hatch.part(start, stop).parts(_LOOP)
    _require_all(len(loops), int(hatch.values[start - 1]), "loops")
    _, _, elevation = hatch.part(0, start).point(10)
    across, up, _ = hatch.part(stop).point(11) if hatch.kind == "MPOLYGON" else ORIGIN
    figures = []
    for loop in loops:
        notes: list[str] = []
        is_polyline = loop.integer(_LOOP) & _POLYLINE_LOOP
        if curve := _polyline_loop(loop) if is_polyline else _edge_loop(loop, notes):
            curve = mapped(curve, _shift(across, up)) if across or up else curve
            figures.append(in_plane(curve, hatch, elevation, notes))
    if not figures:
        raise LeftOut(f"empty {hatch.kind} left out")
    return figures


def _require_all(count: int, stated: int, what: str) -> None:
    """A loop that has lost some of itself would still be closed, and look whole."""
    if count < stated:
        raise CurvemapError(f"it is damaged: it has {count} of its {stated} {what}")


def _shift(x: float, y: float, y_scale: int = 1) -> Affine:
    return Affine(*(exact(entry, "a coordinate") for entry in (1, 0, 0, y_scale, x, y)))


def _polyline_loop(loop: Record) -> Curve | None:
    points = [(x, y) for x, y, _ in loop.points(10)]
    _require_all(len(points), loop.integer(_SIZE), "vertices")
    if len(set(points)) < 2:
        return None
    bulges = loop.numbers_by_point(42, 0.0)
    if not loop.first(73, 1):  # flagged as open, so its last bulge is of no side
        bulges[-1] = 0.0
    return Polyline(points, closed=True, bulges=bulges if any(bulges) else None)


def _edge_loop(loop: Record, notes: list[str]) -> Curve | None:
    edges = loop.parts(_EDGE)
    _require_all(len(edges), loop.integer(_SIZE), "edges")
    curves = []
    for edge in edges:
        checkpoint()
        kind = edge.integer(_EDGE)
        if kind not in _EDGE_READERS:
            raise CurvemapError(f"it is damaged: {kind} is not a kind of edge")
        if curve := _EDGE_READERS[kind](edge, len(edges) == 1, notes):
            curves.append(curve)
    return closed_loop(curves, notes) if curves else None


# Each takes whether the edge is alone in its loop, and gives None for one of no length.


def _line(edge: Record, is_alone: bool, notes: list[str]) -> Curve | None:
    start, end = required_point(edge, 10, "start"), required_point(edge, 11, "end")
    return None if start[:2] == end[:2] else Segment(start[:2], end[:2])


def _angles(edge: Record, is_alone: bool, notes: list[str]) -> tuple[float, float] | None:
    """None for a whole turn. Those of a clockwise edge are measured clockwise."""
    start, end = required_number(edge, 50, "start angle"), required_number(edge, 51, "end angle")
    is_whole = is_whole_turn(start, end, DEGREES, "a hatch's arc", notes)
    return None if is_whole or (is_alone and start == end) else (start, end)


def _arc(edge: Record, is_alone: bool, notes: list[str]) -> Curve | None:
    x, y, _ = required_point(edge, 10, "center")
    radius = abs(required_number(edge, 40, "radius"))
    angles = _angles(edge, is_alone, notes)
    if angles is None:
        return Circle((x, y), radius) if radius else None
    arc = Arc.from_centre((0, 0), radius, *angles)
    if not isinstance(arc, Arc):
        return None
    return mapped(arc, _shift(x, y, 1 if edge.integer(73, 1) else -1))


def _elliptic(edge: Record, is_alone: bool, notes: list[str]) -> Curve | None:
    centre = required_point(edge, 10, "center")[:2]
    x, y, _ = required_point(edge, 11, "major axis")
    ratio = abs(required_number(edge, 40, "ratio"))
    angles = _angles(edge, is_alone, notes)
    if not (ratio and (x or y)) or (angles and angles[0] == angles[1]):
        return None
    ends = None
    if angles is not None:
        # Unlike an ELLIPSE, an edge gives the angles at which its ends are seen from the centre.
        radians = map(math.radians, angles)
        ends = arc_in_degrees(*(math.atan2(math.sin(a), ratio * math.cos(a)) for a in radians))
    start, end = ends or (None, None)
    turn = exact(ratio, "the ratio") * (1 if edge.integer(73, 1) else -1)
    minor = -turn * exact(y, "a coordinate"), turn * exact(x, "a coordinate")
    return Ellipse.from_axes(centre, (x, y), minor, start=start, end=end)


def _spline(edge: Record, is_alone: bool, notes: list[str]) -> Curve | None:
    try:
        net = spline_of(edge, _SPLINE_GROUPS, is_alone and bool(edge.integer(74)), notes)
    except LeftOut as reason:
        notes.append(str(reason))
        return None
    return net.spline([point[:2] for point in net.points])


_EDGE_READERS: dict[int, Callable[[Record, bool, list[str]], Curve | None]] = {
    1: _line,
    2: _arc,
    3: _elliptic,
    4: _spline,
}
