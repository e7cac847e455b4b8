"""Curves as they are, in DXF: for each, the entities that CAM programs expect.

A joined run of lines and circular arcs is one polyline. Entities come in the curves' own order.
"""

import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import numpy as np

from ....arrangement.linework.conics import XY, Axes, Elliptic, Net
from ....arrangement.linework.fitting.cubics import cubics_along, cubics_of_nets, net_of
from ....arrangement.linework.sketching.contours import LEAST_SWEEP, quadratics
from ....arrangement.linework.sketching.sketch import Sketch
from ....arrangement.linework.sketching.traces import Beziers, Endless, Sides, Step, Trace
from ....arrangement.linework.sketching.trails import Trail
from ....caching import cached_property
from ....curves.base import Curve
from ....curves.chains import Polyline
from ....curves.protocol import controls_of, layer_of
from ....curves.splines import Bezier, Spline
from ....curves.turns import Turn
from .document import BULGE, CORNER, Document, Entity, ellipse, point, polyline, spline
from .ellipses import crowded_corners, parameters
from .entities import details_of, has_details
from .forms import MAX_DEGREE
from .primitives import arc, circle, endless, line, nurbs

# A reader that finds the angles of a gentler arc in doubles takes it for a whole circle.
_LEAST_BULGE = 2.5e-9
# Rounding an end of a wider arc moves its far side by half of the bulge times as much.
_MOST_BULGE = 1000
_LEAST_GAP = math.radians(1.1)  # readers take an ELLIPSE that is nearer to whole for a misprint


def write_dxf_curves(sketch: Sketch, units: str | None, path: Path) -> None:
    document = Document(units)
    for curve, entities in zip(sketch.curves, sketch.spelled(_Speller(sketch).entities)):
        details = f"[{details_of(curve)}]" if has_details(curve) else ""
        for entity in entities:
            document.add(entity, layer_of(curve), details)
    path.write_bytes(document.text(sketch.window).encode())


class _Speller:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch, self._tolerance = sketch, sketch.tolerance

    def entities(self, curve: Curve, traces: list[Trace]) -> list[Entity]:
        is_polyline = isinstance(curve, Polyline)
        return [entity for trace in traces for entity in self._of_trace(trace, is_polyline)]

    def _of_trace(self, trace: Trace, is_polyline: bool) -> Iterator[Entity]:
        is_alone = len(trace.steps) == 1
        for is_run, group in groupby(trace.steps, _suits_polyline):
            steps = list(group)
            if not is_run:
                yield from (entity for step in steps for entity in self._of_step(step, is_alone))
            elif len(steps) == 1 and (entity := _simpler(steps[0], is_alone, is_polyline)):
                yield entity
            else:
                yield self._polyline(steps, trace.closed and len(steps) == len(trace.steps))

    def _polyline(self, steps: list[Step], closed: bool) -> Entity:
        corners: list[str] = []
        for step in steps:
            if isinstance(step, Turn):
                corners += self._bulged_corners(step)
            elif isinstance(step, Sides):
                corners += map(CORNER.__mod__, step.points[:-1])
        if not closed:
            corners.append(CORNER % steps[-1].end)
        return polyline("".join(corners), len(corners), closed)

    def _bulged_corners(self, turn: Turn) -> list[str]:
        bulge = turn.bulge
        if abs(bulge) > _MOST_BULGE and not turn.has_exact_ends:
            return [CORNER % p + BULGE % math.tan(turn.sweep / 8) for p in turn.stops(2)[:-1]]
        height = abs(bulge) * math.dist(turn.start, turn.end) / 2
        is_flat = not height or (abs(bulge) < _LEAST_BULGE and height <= self._tolerance)
        return [CORNER % turn.start + ("" if is_flat else BULGE % bulge)]

    def _of_step(self, step: Step, is_alone: bool) -> Iterator[Entity]:
        if isinstance(step, Turn):
            yield circle(step) if step.is_circular else self._elliptical(step, is_alone)
        elif isinstance(step, Endless):
            yield endless(step)
        elif isinstance(step, Trail):
            yield spline(list(map(net_of, cubics_along(step.dcel, step.halves, self._tolerance))))
        elif isinstance(step, Beziers):
            yield from self._splines(step)

    def _splines(self, step: Beziers) -> Iterator[Entity]:
        link = step.whole
        if isinstance(link, Spline | Bezier):
            degree = link.degree if isinstance(link, Spline) else len(controls_of(link)[0]) // 2 - 1
            if degree <= MAX_DEGREE:
                yield nurbs(link)
                return
        for (count, _), group in groupby(step.nets, _form):
            nets = list(group)
            if count > MAX_DEGREE + 1:
                nets = list(map(net_of, cubics_of_nets(nets, self._tolerance)))
            yield spline(nets)

    def _elliptical(self, turn: Turn, is_alone: bool) -> Entity:
        """An ELLIPSE, or a SPLINE that is the same curve, by the rules of `ellipses.py`."""
        axes, box = Axes(turn.centre, turn.major_axis, turn.ratio), self._sketch.box
        size = math.inf if turn.is_whole else box.diagonal
        shape = Elliptic(axes, turn.start, turn.end, turn.sweep)
        (first,), (last,), (is_safe,) = parameters([shape], size, math.ulp(max(map(abs, box))))
        if is_safe and turn.is_whole:
            return ellipse(axes, 0.0, math.tau)
        is_safe &= abs(turn.sweep) <= math.tau - _LEAST_GAP
        if is_safe and (is_alone or self._crowded.isdisjoint((turn.start, turn.end))):
            return ellipse(axes, float(first), float(last))
        return spline(quadratics(turn))

    @cached_property
    def _crowded(self) -> set[XY]:
        """The corners that have another so near that a weld might take either."""
        steps = (step for own in self._sketch.traces for trace in own for step in trace.steps)
        ends = (
            step.points if isinstance(step, Sides) else (step.start, step.end) for step in steps
        )
        corners = list({corner for own in ends for corner in own})
        is_crowded = crowded_corners(np.array(corners), self._sketch.box.diagonal)
        return {corners[index] for index in np.flatnonzero(is_crowded)}


def _suits_polyline(step: Step) -> bool:
    if isinstance(step, Turn):
        return step.is_circular and not step.is_whole
    return isinstance(step, Sides)


def _simpler(step: Step, is_alone: bool, is_polyline: bool) -> Entity | None:
    """In place of a polyline of one step. An ARC has no ends of its own, so it joins nothing."""
    if isinstance(step, Sides) and len(step.points) == 1:
        return polyline(2 * (CORNER % step.start), 2, False) if is_polyline else point(step.start)
    if is_polyline:
        return None
    if isinstance(step, Turn):
        is_clear = LEAST_SWEEP <= abs(step.sweep) <= math.tau - LEAST_SWEEP
        return arc(step) if is_alone and is_clear else None
    return line(step.start, step.end) if isinstance(step, Sides) and len(step.points) == 2 else None


def _form(net: Net) -> tuple[int, bool]:
    """What the spans of one SPLINE must share."""
    return len(net.points), net.weights is None
