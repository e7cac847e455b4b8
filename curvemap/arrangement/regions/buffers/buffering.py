"""Buffers within a tolerance, from start to finish.

Of the tolerance, the raw outline's error has 7/16, rounding and welds 1/16, and specks a half.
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
from .stages import staged
from .steps import Curved
from .style import LEAST_TOLERANCE_SLACKS, ROUNDING_SLACKS, Shape, Style, grain_of
from .thinness import without_specks
from .welding import welded

_ERROR_SHARE, _ROUNDING_SHARE, _SPECK_SHARE = 7 / 16, 1 / 16, 1 / 2
_LARGEST = 1e270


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
        slack, least_error = self._grain = grain_of(window, size)
        self._tolerance = _checked_tolerance(window, tolerance, reach, slack)
        self._distance, self._grows = abs(distance), distance > 0
        self._shape, self._size = shape, window.diagonal + size
        self._style = Style(self._distance, shape, _ERROR_SHARE * self._tolerance, slack)
        # The error is at most an eighth of the distance.
        self.is_negligible = size <= min(8 * least_error, self._tolerance)

    def of_faces(self, faces: FaceSet) -> Buffer:
        """To shrink a set is to grow its complement."""
        rings = Source(faces.dcel, self._style.error).boundary(faces.chosen)
        if not self._grows:
            rings = [ring.reversed() for ring in rings]
        first, *later = self._stages(rings, is_stroke=False)
        result = _grown_by(grown(rings, bool(faces.chosen[0]) == self._grows, first), later)
        return self._tidied(result if self._grows else FaceSet(result.dcel, ~result.chosen), rings)

    def of_curves(self, dcel: Dcel) -> Buffer:
        chains = list(Source(dcel, self._style.error).strokes())
        first, *later = self._stages(chains, is_stroke=True)
        return self._tidied(_grown_by(stroked(chains, first), later), chains)

    def _stages(self, chains: list[Chain], is_stroke: bool) -> list[Style]:
        """The first has half of the error. The others share the rest, less their rounding."""
        style, shape = self._style, self._shape
        if shape.join != "round" or shape.cap != "round":
            return [style]
        first, *later = staged(chains, self._distance, is_stroke)
        if not later:
            return [style]
        error = style.error / 2 / len(later) - ROUNDING_SLACKS * style.slack
        stages = [Style(first, shape, style.error / 2, style.slack)]
        stages += (Style(distance, shape, error, style.slack) for distance in later)
        spent = max((s.spent for c in chains for s in c.steps if type(s) is Curved), default=0)
        least = self._grain.least_error
        has_room = stages[0].error >= 2 * spent and all(own.error >= least for own in stages)
        return stages if has_room else [style]

    def _tidied(self, faces: FaceSet, chains: list[Chain]) -> Buffer:
        style = self._style
        blur = ROUNDING_SLACKS * style.slack
        if any(Curved in map(type, chain.steps) for chain in chains):
            blur += style.error
        chords = (math.dist(s.start[:2], s.end[:2]) for chain in chains for s in chain.steps)
        longest = 2 * sum(chords) + 8 * self._size
        faces = welded(faces, style.slack, _ROUNDING_SHARE * self._tolerance)
        measures = Measures(faces.dcel)
        radius = _SPECK_SHARE * self._tolerance
        return Buffer(without_specks(faces, measures, blur, longest, radius, self._grain), measures)


def _grown_by(faces: FaceSet, stages: list[Style]) -> FaceSet:
    for style in stages:
        rings = Source(faces.dcel, style.error).boundary(faces.chosen)
        faces = grown(rings, bool(faces.chosen[0]), style)
    return faces


def _checked_tolerance(
    window: Window, tolerance: Number | None, reach: float, slack: float
) -> float:
    """The export's, which a distance far above the window's size may have to loosen."""
    least = LEAST_TOLERANCE_SLACKS * slack
    given = value = checked_tolerance(window, tolerance, is_curved=False)
    if tolerance is None:
        given = math.inf
    elif value == window.diagonal:
        given = to_double(exact(tolerance, "the tolerance"))
    if given < least:
        raise ExportError(
            f"doubles cannot honour a tolerance of {given:.3g} for a buffer whose coordinates "
            f"reach {reach:.3g}: it must be at least {least:.3g}"
        )
    return max(value, min(16 * least, given))
