"""Ties the rims of some bands into one closed raw outline.

The outline is the boundary plus the outlines of all bands and joins, with what they share
cancelled. So its winding number is that of the boundary, plus how many of them hold the point.
At a convex corner a join fills the wedge. At a concave one the bands overlap, and the outline goes
in to the corner and out again, so that the overlap counts twice and leaves no crack.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ....curves.base import Curve
from ....curves.plain import Plain
from ....jobs import checkpoint
from .bands import Band
from .spots import Spot, are_same, beside
from .style import Style
from .tracing import Tracing

# Of a side's length, what a corner at each end may cut from its rim.
_MOST_CUT = 0.5 - 2.0**-20
_SHARPEST_CUT = -0.9  # a cosine; a sharper corner would magnify the rounding of its apex


class Joint(NamedTuple):
    """How to get from one rim to the next: by some corners, or else round an arc."""

    corners: Sequence[Spot] = ()
    sweep: float = 0.0
    is_exact: bool = False  # the arc's ends are exactly the distance from the corner
    meets_rims: bool = True  # or else it goes straight from and to any hubs


_SMOOTH = Joint(meets_rims=False)


def raw_outline(
    bands: list[Band], style: Style, backwards: bool, capped: Sequence[int] = ()
) -> Curve | None:
    """The bands are a closed chain. Those at the places `capped` start at the end of a stroke."""
    befores = [bands[-1], *bands[:-1]]
    joints = [
        _cap(before, band, style) if place in capped else _joint(before, band, style)
        for place, (before, band) in enumerate(zip(befores, bands))
    ]
    start = bands[0].hub or bands[0].rims[0]
    tracing = Tracing(start, style.slack, backwards)
    for band, joint, after in zip(bands, [*joints[1:], joints[0]], [*bands[1:], bands[0]]):
        if not band.hub:
            band.trace(tracing)
        if joint is not _SMOOTH:
            _trace_joint(tracing, band, joint, after, style)
        if band.hub or after.hub:
            tracing.line_to(after.hub or after.rims[0])
    checkpoint()
    return tracing.finish()


def _trace_joint(tracing: Tracing, before: Band, joint: Joint, after: Band, style: Style) -> None:
    if joint.meets_rims and before.hub:
        tracing.line_to(before.rims[1])
    for corner in joint.corners:
        tracing.line_to(corner)
    if joint.is_exact:
        _, _, x, y = after.bases[0]
        tracing.exact_arc_to(after.rims[0], (x, y, style.square), False)
    elif joint.sweep:
        tracing.arc_to(after.rims[0], joint.sweep)
    elif joint.meets_rims or not after.hub:
        tracing.line_to(after.rims[0])


def _joint(before: Band, after: Band, style: Style) -> Joint:
    """It may move the ends of the two rims."""
    last, first = before.rims[1], after.rims[0]
    gap = math.hypot(first[0] - last[0], first[1] - last[1])
    if gap <= style.slack or gap <= before.give or gap <= after.give:
        if last != first:
            _meet(before, after, gap, style)
        return _SMOOTH
    (x, y), (x_next, y_next) = before.normals[1], after.normals[0]
    sine, cosine = x * y_next - y * x_next, x * x_next + y * y_next
    is_round = style.join == "round" or before.is_continued
    if cosine < 0 and abs(sine) * style.distance <= style.glide:
        # It turns back, and rounding may hide which way. A cap is right for both.
        if is_round:
            return _round(before, after, math.pi - math.asin(sine))
        if not (before.length and after.length):
            is_horn = _curvature(before, 1) + _curvature(after, 0) > 0
            if is_horn and style.join == "mitre":
                return _mitre(before, after, math.pi, style)
            return Joint()
    if sine <= 0:
        room = _MOST_CUT * min(before.length, after.length)
        if cosine < _SHARPEST_CUT or style.distance * -sine >= room * (1 + cosine):
            return Joint([after.bases[0]], meets_rims=False)
        # Each side holds what is cut from the other, along the bisector.
        before.rims[1] = after.rims[0] = _apex(before, after, style)
        return _SMOOTH
    sweep = math.atan2(sine, cosine)
    if is_round:
        return _round(before, after, sweep)
    return _mitre(before, after, sweep, style) if style.join == "mitre" else Joint()


def _curvature(band: Band, end: int) -> float:
    """Towards its rim, for an arc that has its chord and the normal at this end."""
    if band.length:
        return 0.0
    chord = complex(*band.bases[1 - end][:2]) - complex(*band.bases[end][:2])
    return 2 * (complex(*band.normals[end]) / chord).real if chord else 0.0


def _meet(before: Band, after: Band, gap: float, style: Style) -> None:
    if after.hub or before.hub:
        moves_after = bool(after.hub)
    elif gap <= style.slack or gap <= min(before.give, after.give):
        moves_after = after.firmness <= before.firmness
    else:
        moves_after = gap <= after.give
    if moves_after:
        after.slide(0, before.rims[1])
    else:
        before.slide(1, after.rims[0])


def _is_exact(before: Band, after: Band) -> bool:
    return bool(before.ways and after.ways) and are_same(before.bases[1], after.bases[0])


def _round(before: Band, after: Band, sweep: float) -> Joint:
    return Joint(sweep=sweep, is_exact=_is_exact(before, after))


def _apex(before: Band, after: Band, style: Style) -> Spot:
    """Where the tangents to the two rims cross."""
    corner = after.bases[0]
    if before.ways and after.ways and _is_exact(before, after):
        (a, b, c), (d, e, f) = before.ways[1], after.ways[0]
        return beside(corner, (a * f + d * c, b * f + e * c, c * f + a * d + b * e), style)
    # The sum of the normals keeps its digits at a sharp corner, where 1 + cosine does not.
    across, up = (a + b for a, b in zip(before.normals[1], after.normals[0]))
    reach = 2 * style.distance / (across * across + up * up)
    x, y = corner[0] + across * reach, corner[1] + up * reach
    # An upright or level side stays so, which keeps it exact.
    exact_x: Plain = x
    exact_y: Plain = y
    for band, end in (before, 1), (after, 0):
        if band.ways and band.length:
            if not band.ways[0][0]:
                _, y, _, exact_y = band.rims[end]
            elif not band.ways[0][1]:
                x, _, exact_x, _ = band.rims[end]
    return x, y, exact_x, exact_y


def _mitre(before: Band, after: Band, sweep: float, style: Style) -> Joint:
    """Past the limit it is cut off square, that many distances from the corner, as in GEOS."""
    bevel = math.cos(sweep / 2)
    if bevel * style.mitre_limit >= 1:
        apex = _apex(before, after, style)
        return _drawn_out(before, after, apex, apex)
    if style.mitre_limit <= bevel:
        return Joint()
    reach = (style.mitre_limit - bevel) / math.sin(sweep / 2)
    return _drawn_out(
        before, after, _ahead(before, 1, reach, style), _ahead(after, 0, -reach, style)
    )


def _ahead(band: Band, end: int, distances: float, style: Style) -> Spot:
    """Along the tangent from an end of its rim."""
    if band.ways:
        across, up, length = band.ways[end]
        top, bottom = distances.as_integer_ratio()
        return beside(band.rims[end], (-up * top, across * top, length * bottom), style)
    (x, y, _, _), (across_rough, up_rough) = band.rims[end], band.normals[end]
    reach = distances * style.distance
    x, y = x - up_rough * reach, y + across_rough * reach
    return x, y, x, y


def _drawn_out(before: Band, after: Band, first: Spot, second: Spot) -> Joint:
    """A side runs on to its corner, so that it has no node on the way."""
    if before.length:
        before.rims[1] = first
    if after.length:
        after.rims[0] = second
    return Joint([first, second])


def _cap(before: Band, after: Band, style: Style) -> Joint:
    if style.cap == "round":
        return _round(before, after, math.pi)
    if style.cap == "flat":
        return Joint()
    return _drawn_out(before, after, _ahead(before, 1, 1.0, style), _ahead(after, 0, -1.0, style))
