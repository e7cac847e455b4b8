"""A curve as what SVG and pens can draw: lines, quadratics, cubics and perhaps arcs.

Those stay as they are. All else becomes few cubics within a tolerance.
"""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from ....curves.base import Curve
from ....curves.turns import Turn
from ....errors import ExportError
from ..conics import XY, Axes, Elliptic, Net
from ..fitting.cubics import Cubic, cubics_along, cubics_of_arc, cubics_of_nets, net_of
from .traces import Beziers, Endless, Sides, Step, Trace, traces

_CUBIC = 3
# Readers find the sweep from its cosine, and take a gentler arc for the rest of its ellipse.
LEAST_SWEEP = 1e-4
LEAST_RATIO = 1e-6  # renderers, which work in single precision, stretch a thinner ellipse
# An arc that is found from its chord moves by up to 50 times as far as its ends, near a whole turn.
_BLUR_ULPS = 64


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
            yield from map(net_of, _cubics(step, tolerance))
    elif isinstance(step, Endless):
        raise ExportError("it is unbounded, and only DXF holds rays and lines")
    else:
        yield from map(net_of, cubics_along(step.dcel, step.halves, tolerance))


def _is_plain(net: Net) -> bool:
    """Weights do not bend a line."""
    return len(net.points) == 2 or (net.weights is None and len(net.points) <= _CUBIC + 1)


def is_legible(turn: Turn, tolerance: float) -> bool:
    """Whether a reader finds it from its radii and its ends."""
    is_plain = abs(turn.sweep) >= LEAST_SWEEP and turn.ratio >= LEAST_RATIO
    return is_plain and _blur(turn) <= tolerance


def _blur(turn: Turn) -> float:
    """Rounding its ends across the major axis slides it along that, far if it is thin."""
    spacing = math.ulp(max(map(abs, turn.start + turn.end)))
    return _BLUR_ULPS * spacing / turn.ratio if turn.ratio else math.inf


def _cubics(turn: Turn, tolerance: float) -> list[Cubic]:
    blur = _blur(turn)
    if blur > tolerance / 2:
        return cubics_of_nets(quadratics(turn), tolerance)
    count = 1 if abs(turn.sweep) <= 1.5 * math.pi else 2
    axes = Axes(turn.centre, turn.major_axis, turn.ratio)
    arcs = (Elliptic(axes, *ends, turn.sweep / count) for ends in pairwise(turn.stops(count)))
    return [cubic for arc in arcs for cubic in cubics_of_arc(arc, tolerance - blur)]


def quadratics(turn: Turn) -> list[Net]:
    """Rational ones of up to a quarter turn, which are the very arc however thin it is."""
    count = max(1, math.ceil(abs(turn.sweep) / (math.pi / 2)))
    weights = [1.0, math.cos(turn.sweep / (2 * count)), 1.0]
    parts = zip(pairwise(turn.stops(count)), turn.apexes(count))
    return [Net([start, apex, end], weights) for (start, end), apex in parts]
