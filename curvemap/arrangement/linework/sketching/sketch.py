"""Curves that are to be written as they are: their traces, with a window and a tolerance."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ....curves.base import Curve
from ....curves.turns import Turn
from ....errors import ExportError
from ....jobs import checkpoint
from ....parsing.numbers import Number
from ..conics import XY, Net
from ..scene import checked_tolerance
from ..window import BEYOND_DOUBLES, Window, landmarks_box, window_around
from .traces import Beziers, Sides, Step, Trace, traces
from .trails import Trail

Result = TypeVar("Result")

_SLACK = 0.01  # of the size: a tenth of the window's margin
_MOST_HALVINGS = 40


class Sketch:
    """`box` holds the curves but for a hundredth of its size, and two points of a ray or a line.

    The default window is that with a margin, as a map's is.
    """

    def __init__(
        self, curves: Sequence[Curve], tolerance: Number | None, window: Window | None = None
    ) -> None:
        self.curves = curves
        self.traces = list(self._each(lambda index: traces(curves[index])))
        steps = [step for own in self.traces for trace in own for step in trace.steps]
        self.box = _box(steps)
        self.window = window or window_around(self.box, is_bounded=True)
        is_curved = not all(isinstance(step, Sides) for step in steps)
        self.tolerance = checked_tolerance(self.window, tolerance, is_curved=is_curved)

    def spelled(self, spell: Callable[[Curve, list[Trace]], Result]) -> Iterator[Result]:
        """Each curve with its traces, by a function whose errors then name the curve."""
        return self._each(lambda index: spell(self.curves[index], self.traces[index]))

    def _each(self, work: Callable[[int], Result]) -> Iterator[Result]:
        for index, curve in enumerate(self.curves):
            checkpoint()
            try:
                yield work(index)
            except ExportError as error:
                raise ExportError(f"cannot write curve {index}, {curve!r}: {error}") from None


def _box(steps: list[Step]) -> Window:
    points: list[XY] = []
    nets: list[Net] = []
    small_arcs: list[Turn] = []
    for step in steps:
        if isinstance(step, Sides):
            points += step.points
        elif isinstance(step, Turn) and step.is_circular and abs(step.bulge) <= 1:
            points += step.start, step.end
            small_arcs.append(step)
        elif isinstance(step, Turn):
            points += step.extremes()
        else:
            points += step.start, step.end
            if isinstance(step, Beziers):
                nets += step.nets
                points += (net.points[0] for net in step.nets[1:])
    for dcel in dict.fromkeys(step.dcel for step in steps if isinstance(step, Trail)):
        points += landmarks_box(dcel).corners
    if not points:
        return Window(0.0, 0.0, 0.0, 0.0)
    places = np.array(points)
    if not np.isfinite(places).all():
        raise ExportError(BEYOND_DOUBLES)
    box = Window(*places.min(axis=0).tolist(), *places.max(axis=0).tolist())
    for arc in small_arcs:
        # It stays within its chord of its start, which settles nearly all of a sheet's arcs.
        (x, y), chord = arc.start, math.dist(arc.start, arc.end)
        if not box.holds(Window(x - chord, y - chord, x + chord, y + chord)):
            box = _with(box, *zip(*arc.extremes()))
    for net in nets:
        box = _grown(box, net, _MOST_HALVINGS)
    return box


def _grown(box: Window, net: Net, halvings: int) -> Window:
    """To hold a Bézier whose ends it holds. The curve is in the hull of each half's controls."""
    xs, ys = zip(*net.points)
    slack = _SLACK * max(box.xmax - box.xmin, box.ymax - box.ymin)
    hull = _with(box, xs, ys)
    if max(map(abs, map(float.__sub__, hull, box))) <= slack:
        return box
    if not halvings:
        return hull
    checkpoint()
    first, second = _halves(net)
    box = _with(box, *zip(second.points[0]))
    return _grown(_grown(box, first, halvings - 1), second, halvings - 1)


def _with(box: Window, xs: Sequence[float], ys: Sequence[float]) -> Window:
    xmin, ymin, xmax, ymax = box
    return Window(min(xmin, *xs), min(ymin, *ys), max(xmax, *xs), max(ymax, *ys))


def _halves(net: Net) -> tuple[Net, Net]:
    """By de Casteljau's scheme. Each point is a mean of two others, so none can overflow."""
    level = [(*point, w) for point, w in zip(net.points, net.weights or [1.0] * len(net.points))]
    firsts, lasts = [], []
    while level:
        firsts.append(level[0])
        lasts.append(level[-1])
        level = [_mean(a, b) for a, b in pairwise(level)]
    first, second = (
        Net([(x, y) for x, y, _ in half], [weight for *_, weight in half])
        for half in (firsts, lasts[::-1])
    )
    return first, second


def _mean(a: tuple[float, ...], b: tuple[float, ...]) -> tuple[float, float, float]:
    weight = a[2] / 2 + b[2] / 2
    share = b[2] / 2 / weight
    return (1 - share) * a[0] + share * b[0], (1 - share) * a[1] + share * b[1], weight
