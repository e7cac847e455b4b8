"""The exact point of a crossing that the fast tier has only boxed."""

import math

from ..algebra.balls import to_fmpq
from ..algebra.reals import Algebraic, Real, compare
from ..errors import InvariantError
from ..topology.pieces import Point
from .catalogue import Catalogue

_HUBS = 8


class _Hub:
    """A point that many pieces may pass through, with the arc of each that is known to."""

    def __init__(self, point: Point, piece: int, arc: int) -> None:
        self.point, self.piece = point, piece
        self.x, self.y = point.x.doubles(), point.y.doubles()
        self.arcs: dict[int, int | None] = {piece: arc}


class CrossingPoints:
    """Where n curves meet in one point, n pairs are solved exactly, not all of them."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._piece_of, self._first_arc = catalogue.piece_of.data, catalogue.first_arc.data
        self._hubs: tuple[_Hub, ...] = ()  # the latest; a column may have several

    def exact(self, arcs: list[int], box: list[float]) -> Point:
        first, second = self._piece_of[arcs[0]], self._piece_of[arcs[1]]
        own = arcs[0] - self._first_arc[first], arcs[1] - self._first_arc[second]
        for hub in self._hubs:
            if _is_in(hub, box) and (self._arc_at(hub, first), self._arc_at(hub, second)) == own:
                return hub.point
        found = [m.point for m in self._catalogue.contact(first, second).meetings if m[1:3] == own]
        if len(found) > 1:
            found = [p for p in found if _within(p.x, *box[::2]) and _within(p.y, *box[1::2])]
        if len(found) != 1:
            raise InvariantError(f"the exact tier does not confirm the crossing in {box}")
        self._hubs = _Hub(found[0], first, own[0]), *self._hubs[: _HUBS - 1]
        return found[0]

    def _arc_at(self, hub: _Hub, piece: int) -> int | None:
        if piece not in hub.arcs:
            meetings = self._catalogue.contact(hub.piece, piece).meetings
            hub.arcs[piece] = next(
                (m.second for m in meetings if m.point.coincides(hub.point)), None
            )
        return hub.arcs[piece]


def _is_in(hub: _Hub, box: list[float]) -> bool:
    xmin, ymin, xmax, ymax = box
    if hub.x[1] < xmin or xmax < hub.x[0] or hub.y[1] < ymin or ymax < hub.y[0]:
        return False
    if xmin <= hub.x[0] and hub.x[1] <= xmax and ymin <= hub.y[0] and hub.y[1] <= ymax:
        return True
    return _within(hub.point.x, xmin, xmax) and _within(hub.point.y, ymin, ymax)


def _within(value: Real, low: float, high: float) -> bool:
    if math.isfinite(low) and compare(value, Algebraic.of(to_fmpq(low))) < 0:
        return False
    return not math.isfinite(high) or compare(value, Algebraic.of(to_fmpq(high))) <= 0
