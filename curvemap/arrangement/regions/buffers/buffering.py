"""Buffers within a tolerance, from start to finish.

Of the tolerance, 7/16 is the raw outline's error, 1/16 covers rounding, and half lets specks go.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from ....algebra.balls import to_double
from ....errors import ExportError
from ....parsing.numbers import Number, exact
from ...dcel.dcel import Dcel
from ...dcel.measures import Measures
from ...linework.scene import checked_tolerance
from ...linework.window import BEYOND_DOUBLES, Window
from ..booleans import FaceSet
from .offsets import grown, stroked
from .sources import Chain, Source
from .steps import Curved
from .style import LEAST_TOLERANCE_SLACKS, ROUNDING_SLACKS, Shape, Style, slack_at
from .thinness import without_specks

_ERROR_SHARE, _SPECK_SHARE = 7 / 16, 1 / 2
_LARGEST = 1e270
# Under this many slacks, a distance leaves too little error for a curve's offset to be proved.
_LEAST_DISTANCE_SLACKS = 4096


class Buffer(NamedTuple):
    faces: FaceSet
    measures: Measures


class Buffering:
    """`window` holds the curves that are to be buffered."""

    def __init__(
        self, window: Window, distance: Fraction, shape: Shape, tolerance: Number | None
    ) -> None:
        size = abs(to_double(distance))
        reach = max(map(abs, window)) + size
        if not reach * (shape.mitre_limit if shape.join == "mitre" else 1) < _LARGEST:
            raise ExportError(f"in the buffer, {BEYOND_DOUBLES}")
        slack = slack_at(reach)
        least = LEAST_TOLERANCE_SLACKS * slack
        self._tolerance = checked_tolerance(window, tolerance, is_curved=False)
        if tolerance is None or self._tolerance == window.diagonal:
            self._tolerance = max(self._tolerance, min(16 * least, _given(tolerance)))
        if self._tolerance < least:
            raise ExportError(
                f"doubles cannot honour a tolerance of {self._tolerance:.3g} for a buffer whose "
                f"coordinates reach {reach:.3g}: it must be at least {least:.3g}"
            )
        self._grows, self._size = distance > 0, window.diagonal
        self.is_negligible = size <= min(_LEAST_DISTANCE_SLACKS * slack, self._tolerance)
        self._style = Style(abs(distance), shape, _ERROR_SHARE * self._tolerance, slack)

    def of_faces(self, faces: FaceSet) -> Buffer:
        """To shrink a set is to grow its complement."""
        rings = Source(faces.dcel, self._style.error).boundary(faces.chosen)
        if not self._grows:
            rings = [ring.reversed() for ring in rings]
        dcel, chosen = grown(rings, bool(faces.chosen[0]) == self._grows, self._style)
        return self._tidied(FaceSet(dcel, chosen if self._grows else ~chosen), rings)

    def of_curves(self, dcel: Dcel) -> Buffer:
        chains = list(Source(dcel, self._style.error).strokes())
        return self._tidied(stroked(chains, self._style), chains)

    def _tidied(self, faces: FaceSet, chains: list[Chain]) -> Buffer:
        style = self._style
        blur = ROUNDING_SLACKS * style.slack
        if any(Curved in map(type, chain.steps) for chain in chains):
            blur += style.error
        measures = Measures(faces.dcel)
        radius = _SPECK_SHARE * self._tolerance
        chords = (math.dist(s.start[:2], s.end[:2]) for chain in chains for s in chain.steps)
        longest = 2 * sum(chords) + 8 * (self._size + style.distance)
        return Buffer(without_specks(faces, measures, blur, longest, radius, style.slack), measures)


def _given(tolerance: Number | None) -> float:
    return math.inf if tolerance is None else to_double(exact(tolerance, "the tolerance"))
