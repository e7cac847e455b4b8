"""The default window: each edge and face meets it in one piece.

It holds every vertex, every asymptote and every point where an edge turns up or down. Outside
it the edges are monotone, so none comes back.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..._kernel import extent
from ...algebra.balls import to_double
from ...arguments import is_iterable
from ...errors import CurvemapError, ExportError, WrongTypeError
from ...messages import described
from ...parsing.numbers import Number, exact
from ..dcel.dcel import Dcel

# Of the size of what it must hold. Branches that leave get more room, to show where they go.
_MARGIN, _UNBOUNDED_MARGIN = 0.1, 0.4
# Of the distance from the origin: doubles must have room for detail inside the window.
_LEAST_SHARE = 2.0**-26
_LEAST_FILL = 0.3
_LEAST_SIZE, _LARGEST = 1e-280, 1e306

BEYOND_DOUBLES = "a coordinate is beyond the range of doubles"


class Window(NamedTuple):
    """A rectangle in doubles: the part of the plane that is exported."""

    xmin: float
    ymin: float
    xmax: float
    ymax: float

    @property
    def diagonal(self) -> float:
        """The length of its diagonal."""
        return math.hypot(self.xmax - self.xmin, self.ymax - self.ymin)

    @property
    def corners(self) -> list[tuple[float, float]]:
        """Its corners, anticlockwise from the bottom left."""
        xmin, ymin, xmax, ymax = self
        return [(xmin, ymin), (xmax, ymin), (xmax, ymax), (xmin, ymax)]

    def holds(self, other: "Window") -> bool:
        """Whether another window lies within this one.

        Parameters
        ----------
        other : Window

        Returns
        -------
        bool

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Window(0, 0, 3, 3).holds(cm.Window(1, 0, 2, 2))
        True
        """
        across = self.xmin <= other.xmin and other.xmax <= self.xmax
        return across and self.ymin <= other.ymin and other.ymax <= self.ymax


def checked_window(bounds: Iterable[Number]) -> Window:
    sides = list(bounds) if is_iterable(bounds) and not isinstance(bounds, str) else []
    if len(sides) != 4:
        raise WrongTypeError(f"bounds must be (xmin, ymin, xmax, ymax), not {described(bounds)}")
    window = Window(*(to_double(exact(side, "a bound")) for side in sides))
    if max(map(abs, window)) > _LARGEST:
        raise ExportError(f"in the bounds, {BEYOND_DOUBLES}")
    if not (window.xmin < window.xmax and window.ymin < window.ymax):
        raise CurvemapError(f"bounds need xmin < xmax and ymin < ymax, unlike {tuple(window)}")
    return window


def default_window(dcel: Dcel) -> Window:
    return window_around(landmarks_box(dcel), is_bounded=bool(dcel.bounded_edges.all()))


def fitted_window(dcel: Dcel) -> Window:
    """For a picture: the default window, narrowed along an axis of which the map fills little."""
    box, is_bounded = landmarks_box(dcel), bool(dcel.bounded_edges.all())
    sides = list(window_around(box, is_bounded=is_bounded))
    for axis in (0, 1):
        low, high = box[axis::2]
        if 0 < high - low < _LEAST_FILL * (sides[axis + 2] - sides[axis]):
            sides[axis::2] = window_around(Window(low, low, high, high), is_bounded=is_bounded)[::2]
    return Window(*sides)


def landmarks_box(dcel: Dcel) -> Window:
    """The least box round what the window must hold. A side that nothing fixes is inverted."""
    xmin, ymin, xmax, ymax, unknown = extent(dcel.kernel, dcel.noding.oracle())
    for x, y in _further_points(dcel, unknown):
        xmin = min(xmin, x)
        ymin = min(ymin, y)
        xmax = max(xmax, x)
        ymax = max(ymax, y)
    return Window(xmin, ymin, xmax, ymax)


def window_around(box: Window, *, is_bounded: bool) -> Window:
    """The box with a margin."""
    xmin, ymin, xmax, ymax = box
    if xmin > xmax:
        xmin = xmax = 0.0
    if ymin > ymax:
        ymin = ymax = 0.0
    reach = max(-xmin, -ymin, xmax, ymax)
    if reach > _LARGEST:
        raise ExportError(f"{BEYOND_DOUBLES}: give bounds to export a part of the map")
    size = max(xmax - xmin, ymax - ymin)
    share = _MARGIN if is_bounded else _UNBOUNDED_MARGIN
    margin = max(share * size, _LEAST_SHARE * reach, _LEAST_SIZE) if size else max(1, reach / 10)
    # Sides with few bits divide evenly, and are short rationals when they become a frame.
    unit = math.ldexp(1, math.frexp(margin)[1] - 3)
    low = (math.floor((side - margin) / unit) for side in (xmin, ymin))
    high = (math.ceil((side + margin) / unit) for side in (xmax, ymax))
    return Window(*(steps * unit for steps in (*low, *high)))


def _further_points(dcel: Dcel, pieces: list[int]) -> Iterator[tuple[float, float]]:
    """Where these pieces turn, and a point on each sloped edge that has no finite end."""
    for piece in map(dcel.catalogue.piece, pieces):
        yield from ((float(turn.x), float(turn.y)) for arc in piece.arcs for turn in arc.turns)
    if dcel.bounded_edges.all():
        return
    finite = dcel.noding.finite
    real = slice(dcel.edge_count)
    free = ~finite[dcel.start[real]] & ~finite[dcel.end[real]]
    for edge in np.flatnonzero(free & dcel.catalogue.sloped[dcel.arc]).tolist():
        arc, start, end = dcel.exact_edge(edge)
        if anchor := arc.anchor(start, end):
            yield anchor
