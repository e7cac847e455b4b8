"""An elliptical arc as an ELLIPSE if every reader would take that rightly, and else as a SPLINE.

An ELLIPSE has no ends of its own: a reader computes them from its two parameters, and takes it as
whole if those are near enough. A rational SPLINE is the same curve with its ends spelled out.
"""

import math
from collections.abc import Iterable
from itertools import chain, product

import numpy as np

from ....algebra.intervals import quietly
from ....arrangement.linework.conics import XY, Elliptic
from ....arrangement.linework.plotting.shapes import Shapes
from ....arrays import Bools, Floats, distinct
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
    arcs: dict[int, Elliptic], loops: list[list[int]], shapes: Shapes, further_corners: list[XY]
) -> dict[tuple[int, ...], Entity]:
    """By the runs that each stands for. `loops` are those that make up whole ellipses.

    `further_corners` are those of the flattened runs.
    """
    if not arcs:
        return {}
    firsts, lasts, is_safe = parameters(arcs.values(), shapes.size, shapes.spacing)
    entities: dict[tuple[int, ...], Entity] = {}
    safe = {run for run, flag in zip(arcs, is_safe.tolist()) if flag}
    for loop in loops:
        if safe.issuperset(loop):
            entities[*loop] = ellipse(arcs[loop[0]].axes, 0.0, math.tau)
        else:
            entities[*loop] = spline([net for run in loop for net in arcs[run].quadratics()])
    if safe:
        nodes = distinct(shapes.origins)
        corners = np.vstack([shapes.points[nodes], np.reshape(further_corners, (-1, 2))])
        crowded = nodes[crowded_corners(corners, shapes.size)[: len(nodes)]]
        is_safe &= ~np.isin(shapes.origins.reshape(-1, 2)[list(arcs)], crowded).any(axis=1)
    looped = set(chain.from_iterable(loops))
    rows = zip(arcs.items(), firsts.tolist(), lasts.tolist(), is_safe.tolist())
    for (run, arc), first, last, is_ellipse in rows:
        if run not in looped:
            own = ellipse(arc.axes, first, last) if is_ellipse else spline(arc.quadratics())
            entities[(run,)] = own
    return entities


def parameters(
    arcs: Iterable[Elliptic], size: float, spacing: float
) -> tuple[Floats, Floats, Bools]:
    """Those at which each arc starts and ends anticlockwise, and whether they can be relied on.

    `size` is the drawing's diagonal, and `spacing` the step that its points are rounded in.
    """
    rows = [(*axes.centre, *axes.major, axes.ratio, *a, *b, sweep) for axes, a, b, sweep in arcs]
    with quietly():
        return _parameters(np.array(rows), size, spacing)


def _parameters(rows: Floats, size: float, spacing: float) -> tuple[Floats, Floats, Bools]:
    x, y, across, up, ratio, x_start, y_start, x_end, y_end, sweep = rows.T
    radius = np.hypot(across, up)
    # As complex numbers, in the frame of the ellipse's axes.
    ends = np.array([x_start - x + 1j * (y_start - y), x_end - x + 1j * (y_end - y)])
    ends = np.where(sweep > 0, ends, ends[::-1]) * (across / radius - 1j * (up / radius))
    # One remainder would leave -1e-17 as a whole turn.
    first = np.arctan2(ends[0].imag / ratio, ends[0].real) % math.tau % math.tau
    last = (first + np.abs(sweep)) % math.tau
    last[last == 0] = math.tau
    angles = np.array([first, last])
    misses = np.abs(radius * (np.cos(angles) + 1j * ratio * np.sin(angles)) - ends).max(axis=0)
    is_safe = (
        (np.abs(sweep) >= _LEAST_SWEEP)
        & (ratio >= _LEAST_RATIO)
        & (radius * ratio >= _LEAST_RADIUS)
        & (radius <= _LARGEST_RADIUS)
        & (misses + _PARAMETER_ERROR * radius + spacing <= _MOST_MISS * size)
    )
    return first, last, is_safe


def crowded_corners(points: Floats, size: float) -> Bools:
    """Whether another is within the clearance of each, in x and y. One within twice that may count.

    Two such points share a cell of one of four grids, which are shifted by half a cell.
    """
    cells = (points - points.min(axis=0)) / (2 * _CLEARANCE * size)
    is_crowded = np.zeros(len(points), bool)
    for shift in product((0, 0.5), repeat=2):
        keys = np.floor(cells + shift) @ (1, 1j)
        _, numbers, counts = np.unique(keys, return_inverse=True, return_counts=True)
        is_crowded |= counts[numbers] > 1
    return is_crowded
