"""An elliptical arc as an ELLIPSE if every reader would take that rightly, and else as a SPLINE.

An ELLIPSE has no ends of its own: a reader computes them from its two parameters, and takes it as
whole if those are near enough. A rational SPLINE is the same curve with its ends spelled out.
"""

import math

import numpy as np
import shapely

from ....arrangement.linework.conics import XY, Elliptic
from ....arrangement.linework.shapes import Shapes
from .document import Entity, ellipse, spline

_LEAST_SWEEP = 1e-3  # which stays apart from a whole turn in a copy printed to four decimals
_LEAST_RATIO = 1e-6  # DXF's own limit
# CAD programs hold an axis against an absolute tolerance, and square it in doubles.
_LEAST_RADIUS, _LARGEST_RADIUS = 1e-6, 1e99
_PARAMETER_ERROR = 1e-13  # the reader rounds a parameter to 1e-11 of a degree
_MOST_MISS = 1e-8  # of the size: a hundredth of the default snap
# Of the size. A computed end may be welded to a corner within the snap that is not its own.
_CLEARANCE = 2e-5


def elliptical_entities(
    arcs: dict[int, Elliptic], shapes: Shapes, further_corners: list[XY]
) -> dict[int, Entity]:
    """By edge. `further_corners` are those of the flattened edges."""
    ellipses = {edge: entity for edge, arc in arcs.items() if (entity := _ellipse(arc, shapes))}
    if ellipses:
        corners = np.vstack([shapes.points[shapes.is_corner], np.reshape(further_corners, (-1, 2))])
        edges = np.repeat(list(ellipses), 2)
        ends = np.reshape([shapes.ends(edge) for edge in ellipses], (-1, 2))
        reach = _CLEARANCE * shapes.size
        boxes = shapely.box(*(ends - reach).T, *(ends + reach).T)
        near, _ = shapely.STRtree(shapely.points(corners)).query(boxes)
        for edge in set(edges[np.bincount(near, minlength=len(edges)) > 1].tolist()):
            del ellipses[edge]
    return {edge: ellipses.get(edge) or spline(arc.quadratics()) for edge, arc in arcs.items()}


def _ellipse(arc: Elliptic, shapes: Shapes) -> Entity | None:
    axes, sweep = arc.axes, abs(arc.sweep)
    radius = axes.radius
    is_in_range = radius * axes.ratio >= _LEAST_RADIUS and radius <= _LARGEST_RADIUS
    if is_in_range and sweep >= _LEAST_SWEEP and axes.ratio >= _LEAST_RATIO:
        start, end = (arc.start, arc.end) if arc.sweep > 0 else (arc.end, arc.start)
        first = axes.angle(start) % math.tau % math.tau  # once leaves a whole turn of -1e-17
        last = (first + sweep) % math.tau or math.tau
        miss = max(axes.miss(first, start), axes.miss(last, end))
        if miss + _PARAMETER_ERROR * radius + shapes.spacing <= _MOST_MISS * shapes.size:
            return ellipse(axes, first, last)
    return None
