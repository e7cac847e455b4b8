"""A planar map together with what is worked out from it on demand."""

from collections.abc import Iterable

import numpy as np

from ..caching import cached_property
from ..curves.numbers import Number
from ..errors import ExportError
from .covers import Covers
from .linework.render import Linework, render
from .measures import Measures
from .planar import PlanarMap
from .window import Window, checked_window, default_window

# After this many single coordinates, rounding all of them at once is the cheaper way.
_SINGLE_COORDINATES = 64


class Model:
    def __init__(self, planar: PlanarMap) -> None:
        self.planar = planar
        self.measures = Measures(planar)
        self.covers = Covers(planar)
        self._asked = 0
        self._last_linework: tuple[object, Linework] | None = None

    @cached_property
    def window(self) -> Window:
        return default_window(self.planar)

    def coordinate(self, vertex: int, axis: int) -> float:
        self._asked += 1
        if self._asked > _SINGLE_COORDINATES:
            return float(self.planar.coordinates[vertex, axis])
        noding = self.planar.noding
        return float(noding.events.points.doubles(noding.point_of[np.array([vertex])])[0, axis])

    def linework(self, tolerance: Number | None, bounds: Iterable[Number] | None) -> Linework:
        window = self.window if bounds is None else checked_window(bounds)
        request, last = (window, type(tolerance), str(tolerance)), self._last_linework
        if last is None or last[0] != request:
            clips = bounds is not None and not self._fits(window)
            last = self._last_linework = request, render(self.planar, window, tolerance, clips)
        return last[1]

    def _fits(self, window: Window) -> bool:
        try:
            return bool(self.planar.bounded_edges.all()) and window.holds(self.window)
        except ExportError:
            return False
