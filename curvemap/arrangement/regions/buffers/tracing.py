"""Collects one closed raw outline as curves."""

import math

from ....curves.base import Curve
from ....curves.chords import Halving, chord_circle
from ....curves.plain import Numbers, Plain, scaled
from ....curves.unchecked import (
    unchecked_arc,
    unchecked_bezier,
    unchecked_compound,
    unchecked_polyline,
    unchecked_segment,
)
from .spots import Spot, are_same

# The centre is placed to this share of the chord, which moves the arc by a rounding of that.
_CENTRE_STEPS = 1 << 54
_HALVINGS = Halving(0, False), Halving(0, True)


class Tracing:
    """With `backwards`, the curve runs against the calls, as the user's own outline did."""

    def __init__(self, start: Spot, slack: float, backwards: bool) -> None:
        self._here, self._slack, self._backwards = start, slack, backwards
        self._parts: list[Curve] = []
        self._corners = [start]  # of the straight steps that are not yet a part

    def line_to(self, end: Spot) -> None:
        if not are_same(self._here, end):
            self._corners.append(end)
            self._here = end

    def exact_arc_to(self, end: Spot, circle: tuple[Plain, Plain, Plain], clockwise: bool) -> None:
        """`circle` is the centre and the radius squared. Both ends are exactly on it."""
        start = self._here
        if are_same(start, end):
            return
        ends = end[2:] + start[2:] if self._backwards else start[2:] + end[2:]
        clockwise ^= self._backwards
        self._add(unchecked_arc(circle + ends, clockwise, _HALVINGS[clockwise]), end)

    def arc_to(self, end: Spot, sweep: float) -> None:
        """The sweep is anticlockwise, and well short of a turn."""
        start = self._here
        chord = math.hypot(end[0] - start[0], end[1] - start[1])
        if chord * abs(math.tan(sweep / 4)) <= 2 * self._slack:
            self.line_to(end)
            return
        (x, y, x_end, y_end), scale = scaled(start[2:] + end[2:])
        offset = round(_CENTRE_STEPS / 2 / math.tan(sweep / 2))
        circle = chord_circle(x, y, x_end, y_end, scale, offset, _CENTRE_STEPS)
        self.exact_arc_to(end, circle, sweep < 0)

    def cubic_to(self, end: Spot, first: Numbers, second: Numbers) -> None:
        start = self._here[2:]
        if self._backwards:
            self._add(unchecked_bezier(end[2:] + second + first + start), end)
        else:
            self._add(unchecked_bezier(start + first + second + end[2:]), end)

    def finish(self) -> Curve | None:
        """It must be back at its start. None if it never left that."""
        if self._parts:
            self._flush()
            return unchecked_compound(self._parts[::-1] if self._backwards else self._parts)
        return unchecked_polyline(self._numbers()[:-2], True) if len(self._corners) > 1 else None

    def _add(self, part: Curve, end: Spot) -> None:
        self._flush()
        self._parts.append(part)
        self._here, self._corners = end, [end]

    def _flush(self) -> None:
        if len(self._corners) == 2:
            self._parts.append(unchecked_segment(self._numbers()))
        elif len(self._corners) > 2:
            self._parts.append(unchecked_polyline(self._numbers(), False))

    def _numbers(self) -> Numbers:
        numbers: list[Plain] = []
        for corner in reversed(self._corners) if self._backwards else self._corners:
            numbers += corner[2:]
        return tuple(numbers)
