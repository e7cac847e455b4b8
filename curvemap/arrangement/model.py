"""A planar map together with what is worked out from it on demand."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..arrays import Ints
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.protocol import expression_of
from ..errors import CurvemapError, ExportError
from ..messages import shortened
from ..parsing.numbers import Number, exact
from .dcel.covers import Covers
from .dcel.dcel import Dcel
from .dcel.enclosure import Enclosure, closed_spans
from .dcel.lineage import Lineage, lineage
from .dcel.measures import Measures
from .linework.outlines.outliner import Outliner
from .linework.scene import Scene, draw
from .linework.window import Window, checked_window, default_window
from .queries.location import Locator
from .queries.signs import face_signs
from .regions.cuts import Cuts
from .snapping.welding import Weld


class Setting(NamedTuple):
    """What the coordinates mean."""

    units: str | None = None
    crs: str | None = None

    def joined(self, other: "Setting") -> "Setting":
        """What both say. One that says nothing agrees with any."""
        for what, ours, theirs in zip(("units", "CRSs"), self, other):
            if ours and theirs and ours != theirs:
                raise CurvemapError(
                    f"the inputs have different {what}, {shortened(ours)} and {shortened(theirs)}: "
                    "convert one of them first"
                )
        return Setting(self.units or other.units, self.crs or other.crs)


class Snapping(NamedTuple):
    """How a map's curves came from those that were given."""

    given: tuple[Curve, ...]
    distances: tuple[Fraction, ...]  # by curve
    requested: Fraction | None  # the distance as the user gave it
    welds: tuple[Weld, ...]


class Model:
    """What the public results of one map share. `parents` are the two maps of an overlay."""

    def __init__(
        self,
        dcel: Dcel,
        setting: Setting | None = None,
        parents: tuple["Model", ...] = (),
        snapping: Snapping | None = None,
    ) -> None:
        self.dcel, self.parents, self.snapping = dcel, parents, snapping
        self.setting = setting or Setting()
        self._last_scene: tuple[object, Scene] | None = None

    @property
    def welds(self) -> tuple[Weld, ...]:
        return self.snapping.welds if self.snapping else ()

    @cached_property
    def snap(self) -> float:
        """The largest distance within which gaps were closed."""
        return float(max(self.snapping.distances if self.snapping else (), default=0))

    @cached_property
    def loose_ends(self) -> Ints:
        """The finite vertices that have one edge."""
        return np.flatnonzero(self.dcel.noding.finite & (self.dcel.degree == 1))

    @cached_property
    def gaps(self) -> list[float]:
        """By loose end."""
        from .snapping.gaps import gaps

        return gaps(self.dcel, self.loose_ends)

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.dcel)

    @cached_property
    def winding(self) -> Ints:
        """By face: the turns of the closed outlines round it, anticlockwise less clockwise."""
        return Cuts(self.dcel, "nonzero").winding()

    @cached_property
    def enclosure(self) -> Enclosure:
        return Enclosure(self.dcel, closed_spans(self.dcel))

    @cached_property
    def covers(self) -> Covers:
        return Covers(self.dcel)

    @cached_property
    def outliner(self) -> Outliner:
        return Outliner(self.dcel)

    @cached_property
    def window(self) -> Window:
        return default_window(self.dcel)

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.dcel)

    @cached_property
    def lineages(self) -> list[Lineage]:
        return [lineage(self.dcel, parent.dcel) for parent in self.parents]

    @cached_property
    def expression_signs(self) -> dict[int, list[int | None]]:
        """By the number of each equation that is no polynomial, its sign in each face."""
        expressions = enumerate(map(expression_of, self.dcel.catalogue.curves))
        return {k: face_signs(self.dcel, own) for k, own in expressions if own is not None}

    def interior_point(self, face: int) -> tuple[fmpq, fmpq]:
        point = self.locator.interior_point(face)
        return point.x.interval[0], point.y.interval[0]

    def coordinate(self, vertex: int, axis: int) -> float:
        noding = self.dcel.noding
        return noding.kernel.coordinate(vertex, bool(axis), noding.oracle())

    def scene(self, tolerance: Number | None, bounds: Iterable[Number] | None) -> Scene:
        """The map cut to a window. The latest is kept, since exports often come in a row."""
        window = self.window if bounds is None else checked_window(bounds)
        request = window, None if tolerance is None else exact(tolerance, "the tolerance")
        last = self._last_scene
        if last is None or last[0] != request:
            clips = bounds is not None and not self._fits(window)
            last = self._last_scene = request, draw(self.dcel, window, tolerance, clips)
        return last[1]

    def _fits(self, window: Window) -> bool:
        """Whether the window holds the whole map, so that nothing needs clipping."""
        try:
            return bool(self.dcel.bounded_edges.all()) and window.holds(self.window)
        except ExportError:
            return False
