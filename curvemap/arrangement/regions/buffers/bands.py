"""What one step of a boundary sweeps, as it is pushed to its right along its normals.

A band lies between its *base* and its *rim*, and its outline winds round no point negatively. It
holds each point to its right whose nearest point is on its base, up to the distance.
"""

import math
from abc import ABC, abstractmethod
from enum import IntEnum

from ....curves.plain import Plain
from .spots import Spot, Way, are_same, beside
from .style import Style
from .tracing import Tracing

Normal = tuple[float, float]

# The ends of a wider arc are too near each other to fix its centre.
WIDEST_SWEEP = 1.5 * math.pi


class Firmness(IntEnum):
    """Where two rims all but meet, the end of the less firm one is moved."""

    ROUNDED_SIDE = 0
    CUBIC = 1
    ROUNDED_BEND = 2
    EXACT_SIDE = 3
    EXACT_BEND = 4


class Band(ABC):
    """Pairs are of the start and the end. `ways` are the exact normals, where they are rational.

    `give` is how far an end of the rim may slide along its tangent, at the cost of a slack.
    """

    bases: tuple[Spot, Spot]
    normals: tuple[Normal, Normal]
    ways: tuple[Way, Way] | None
    rims: list[Spot]
    give: float
    firmness: Firmness

    # The length of a straight base, whose rim may be cut short or drawn out at a corner.
    length = 0.0
    # The centre of an arc that turns within the distance. The band ends there, and has no rim.
    hub: Spot | None = None
    # The joint at its end is inside a curve, so it is round whatever the join.
    is_continued = False

    def _place(self, style: Style) -> None:
        start, end = self.bases
        if self.ways:
            self.rims = [beside(start, self.ways[0], style), beside(end, self.ways[1], style)]
            return
        distance = style.distance
        (across, up), (across_end, up_end) = self.normals
        x, y = start[0] + distance * across, start[1] + distance * up
        x_end, y_end = end[0] + distance * across_end, end[1] + distance * up_end
        self.rims = [(x, y, x, y), (x_end, y_end, x_end, y_end)]

    def slide(self, end: int, spot: Spot) -> None:
        self.rims[end] = spot

    @abstractmethod
    def trace(self, tracing: Tracing) -> None:
        """Goes along its rim."""


class Side(Band):
    def __init__(
        self, bases: tuple[Spot, Spot], normal: Normal, way: Way | None, style: Style
    ) -> None:
        start, end = self.bases = bases
        self.length = math.hypot(end[0] - start[0], end[1] - start[1])
        self.normals, self.ways = (normal, normal), way and (way, way)
        self.give = min(self.length / 32, style.glide)
        self.firmness = Firmness.EXACT_SIDE if way else Firmness.ROUNDED_SIDE
        if way and not way[0]:
            first = beside(start, way, style)
            self.rims = [first, (end[0], first[1], end[2], first[3])]
        elif way and not way[1]:
            first = beside(start, way, style)
            self.rims = [first, (first[0], end[1], first[2], end[3])]
        else:
            self._place(style)

    def trace(self, tracing: Tracing) -> None:
        tracing.line_to(self.rims[1])


class Bend(Band):
    """The sweep and the radius of the base are positive anticlockwise.

    If its rim is rational, `exact` has the ways, and the centre and radius squared of that.
    """

    def __init__(
        self,
        bases: tuple[Spot, Spot],
        normals: tuple[Normal, Normal],
        sweep: float,
        radius: float,
        style: Style,
        exact: tuple[tuple[Way, Way], Spot, Plain] | None = None,
    ) -> None:
        self.bases, self.normals, self._sweep = bases, normals, sweep
        self._radius = radius + style.distance
        self._circle: tuple[Plain, Plain, Plain] | None = None
        self.ways, self.firmness = None, Firmness.ROUNDED_BEND
        is_tight = radius < 0 <= self._radius + style.slack
        if exact:
            self.ways, centre, square = exact
            self._circle = centre[2], centre[3], square
            self.firmness = Firmness.EXACT_BEND
        self._place(style)
        self.give = 0.0
        if is_tight:
            x, y = bases[0][0] - radius * normals[0][0], bases[0][1] - radius * normals[0][1]
            self.hub = exact[1] if exact else (x, y, x, y)
        else:
            size = abs(self._radius)
            glide = style.glide * math.sqrt(min(size / style.distance, 1))
            self.give = min(size * abs(sweep) / 32, glide)

    def slide(self, end: int, spot: Spot) -> None:
        old = self.rims[end]
        if not are_same(old, spot):
            across, up = self.normals[end]
            onward = across * (spot[1] - old[1]) - up * (spot[0] - old[0])
            if abs(onward) <= self.give and not self.hub:
                self._sweep += (onward if end else -onward) / self._radius
            self._circle = None
        self.rims[end] = spot

    def trace(self, tracing: Tracing) -> None:
        sweep = self._sweep
        if self._circle:
            tracing.exact_arc_to(self.rims[1], self._circle, sweep < 0)
            return
        if abs(sweep) > WIDEST_SWEEP:
            sweep /= 2
            spoke = complex(*self.normals[0]) * self._radius
            step = spoke * complex(math.cos(sweep) - 1, math.sin(sweep))
            x, y = self.rims[0][0] + step.real, self.rims[0][1] + step.imag
            tracing.arc_to((x, y, x, y), sweep)
        tracing.arc_to(self.rims[1], sweep)


class Rimmed(Band):
    """A part of a Bézier, with the cubic that the kernel has proved to be its rim."""

    def __init__(self, row: tuple[float, ...], style: Style) -> None:
        self._rounding = style.slack / 8
        x, y, x_end, y_end = row[:4]
        self.bases = (x, y, x, y), (x_end, y_end, x_end, y_end)
        self.normals, self.ways = ((row[4], row[5]), (row[6], row[7])), None
        x, y, x_first, y_first, x_second, y_second, x_end, y_end, self.give = row[8:]
        self.rims = [(x, y, x, y), (x_end, y_end, x_end, y_end)]
        self._handles = [(x_first, y_first), (x_second, y_second)]
        self.firmness = Firmness.CUBIC

    def slide(self, end: int, spot: Spot) -> None:
        old, (x, y) = self.rims[end], self._handles[end]
        self._handles[end] = x + (spot[0] - old[0]), y + (spot[1] - old[1])
        self.rims[end] = spot

    def trace(self, tracing: Tracing) -> None:
        # A tangent that is level or upright but for rounding is made so, or it would leave an edge
        # that only the exact tier can place.
        first, second = (
            (
                end[2] if abs(x - end[0]) <= self._rounding else x,
                end[3] if abs(y - end[1]) <= self._rounding else y,
            )
            for (x, y), end in zip(self._handles, self.rims)
        )
        tracing.cubic_to(self.rims[1], first, second)
