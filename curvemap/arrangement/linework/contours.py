"""A curve as what SVG and pens can draw: lines, quadratics, cubics and perhaps arcs.

Those stay as they are. All else becomes few cubics within a tolerance.
"""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from ...curves.base import Curve
from ...curves.turns import Turn
from ...errors import ExportError
from .conics import XY, Axes, Elliptic, Net
from .fitting import cubics_along, cubics_of_arc, cubics_of_nets, net_of
from .traces import Beziers, Endless, Sides, Step, Trace, traces

_CUBIC = 3
# Readers find the sweep from its cosine, and take a gentler arc for the rest of its ellipse.
LEAST_SWEEP = 1e-4
LEAST_RATIO = 1e-6  # renderers, which work in single precision, stretch a thinner ellipse


class Contour(NamedTuple):
    """A `Net` here has up to four points and no weights. A closing line is a step too."""

    start: XY
    steps: list[Net | Turn]
    closed: bool


def contours(curve: Curve, tolerance: float, *, arcs: bool = True) -> list[Contour]:
    """Without `arcs`, every step is a `Net`. A dot is a line of no length."""
    return [contour_of(trace, tolerance, arcs=arcs) for trace in traces(curve)]


def contour_of(trace: Trace, tolerance: float, *, arcs: bool = True) -> Contour:
    steps = [part for step in trace.steps for part in _drawable(step, tolerance, arcs)]
    return Contour(trace.steps[0].start, steps, trace.closed)


def _drawable(step: Step, tolerance: float, arcs: bool) -> Iterator[Net | Turn]:
    if isinstance(step, Sides):
        points = step.points if len(step.points) > 1 else 2 * step.points
        yield from (Net(list(ends), None) for ends in pairwise(points))
    elif isinstance(step, Beziers):
        for is_plain, nets in groupby(step.nets, _is_plain):
            if is_plain:
                yield from (Net(net.points, None) for net in nets)
            else:
                yield from map(net_of, cubics_of_nets(list(nets), tolerance))
    elif isinstance(step, Turn):
        if arcs and is_legible(step, tolerance):
            yield step
        else:
            for arc in elliptics(step):
                yield from map(net_of, cubics_of_arc(arc, tolerance))
    elif isinstance(step, Endless):
        raise ExportError("it is unbounded, and only DXF holds rays and lines")
    else:
        yield from map(net_of, cubics_along(step.dcel, step.halves, tolerance))


def _is_plain(net: Net) -> bool:
    """Weights do not bend a line."""
    return len(net.points) == 2 or (net.weights is None and len(net.points) <= _CUBIC + 1)


def is_legible(turn: Turn, tolerance: float) -> bool:
    """Whether a reader finds it from its radii and its ends.

    Rounding those across the major axis slides it along that, by their step over its ratio.
    """
    if abs(turn.sweep) < LEAST_SWEEP or turn.ratio < LEAST_RATIO:
        return False
    return math.ulp(max(map(abs, turn.start + turn.end))) <= turn.ratio * tolerance


def elliptics(turn: Turn) -> list[Elliptic]:
    """Itself, or its halves if it is over three quarters of a turn, whose chord says too little."""
    count = 1 if abs(turn.sweep) <= 1.5 * math.pi else 2
    axes = Axes(turn.centre, turn.major_axis, turn.ratio)
    return [Elliptic(axes, *ends, turn.sweep / count) for ends in pairwise(turn.stops(count))]
