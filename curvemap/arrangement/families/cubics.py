"""Polynomial Béziers of degree 2 and 3, whose arcs and loops have closed forms.

Signs are decided in integers, so no exact piece is built unless it is asked for.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra.intervals import Bools, Floats, Interval, Ints, quietly
from ...algebra.wide import ratio_to_double
from ...caching import cached_property
from ...topology.paths import PathPiece
from ...topology.pieces import Piece, Point
from ..arrays import ints, offsets, ranges
from ..points import Keys, PointBatch, boxes_of, boxes_round, no_keys
from .base import ArcTable
from .beziers import PARAMETER_ERROR, Beziers, on_unit_range


def is_plain_cubic(piece: Piece) -> bool:
    """For a piece with a net. Its x must not pause without turning back."""
    if not (isinstance(piece, PathPiece) and len(piece.span.weight) == 1):
        return False
    x, y, _ = piece.span[:3]
    return len(y) <= 4 and (len(x) < 4 or (len(x) == 4 and x[2] ** 2 != 3 * x[1] * x[3]))


class Cubics(Beziers):
    def __init__(self, pieces: Sequence[PathPiece], keys: Keys) -> None:
        super().__init__(pieces, keys)
        self._powers = [[[*poly, 0, 0, 0, 0][:4] for poly in on_unit_range(p.span)] for p in pieces]
        layouts = [_turns_of_x(*x[1:]) for x, _, _ in self._powers]
        self._counts = ints(len(turns) + 1 for _, turns in layouts)
        self._starts_forward: Bools = np.array([forward for forward, _ in layouts])
        # By inner cut: its piece, and the sign of the second derivative of x there.
        self._owners = np.repeat(np.arange(len(pieces)), self._counts - 1)
        self._bends = np.array([bend for _, turns in layouts for bend in turns], float)

    @cached_property
    def _inner(self) -> tuple[Interval, Floats]:
        """The parameters and the boxes of the inner cuts."""
        powers = (self._powers[k] for k in self._owners.tolist())
        doubles = [ratio_to_double((c, w[0])) for x, y, w in powers for c in x + y]
        with quietly():
            columns = Interval.rounded(np.array(doubles).reshape(-1, 8).T)
            x, y = [columns[k] for k in range(4)], [columns[k] for k in range(4, 8)]
            root = (x[2] * x[2] - x[1] * x[3] * 3.0).sqrt() * self._bends
            # Of the two forms of a quadratic's root, the one that does not cancel.
            cancels = x[2].mid * self._bends > 0
            t = (-x[1] / (x[2] + root)).where(cancels, (root - x[2]) / (x[3] * 3.0))
            return t, boxes_of(*(((c[3] * t + c[2]) * t + c[1]) * t + c[0] for c in (x, y)))

    @cached_property
    def _stops(self) -> tuple[Ints, Ints]:
        """Of the cuts of all pieces in a row: the inner ones, and the one before each arc."""
        first = offsets(self._counts + 1)[:-1]
        return ranges(first + 1, first + self._counts)[1], ranges(first, first + self._counts)[1]

    @cached_property
    def arcs(self) -> ArcTable:
        (inner, before), limits = self._stops, offsets(self._counts + 1)
        outer = np.column_stack([limits[:-1], limits[1:] - 1]).ravel()
        boxes, names = np.empty((limits[-1], 4)), no_keys(limits[-1])
        names[outer] = self.names.reshape(-1, 2)
        boxes[outer], boxes[inner] = boxes_round(self.keys.doubles[names[outer]]), self._inner[1]

        def exact(stop: int) -> Point:
            piece = int(np.searchsorted(limits, stop, side="right")) - 1
            return self.pieces[piece].cut_point(stop - int(limits[piece]))

        start, end = before + ~self._forward, before + self._forward
        level = np.array([not any(y[1:]) for _, y, _ in self._powers])
        sloped, straight = np.ones(len(start), bool), np.repeat(level, self._counts)
        return ArcTable(self._counts, PointBatch(boxes, names, exact), start, end, sloped, straight)

    @cached_property
    def _forward(self) -> Bools:
        owners, places = ranges(np.zeros_like(self._counts), self._counts)
        forward: Bools = self._starts_forward[owners] ^ (places % 2 == 1)
        return forward

    @cached_property
    def _cuts(self) -> Floats:
        (inner, before), limits = self._stops, offsets(self._counts + 1)
        bounds = np.zeros((limits[-1], 2))
        with quietly():
            bounds[inner] = np.column_stack([self._inner[0].low, self._inner[0].high])
        bounds[limits[1:] - 1] = 1
        bounds += [-PARAMETER_ERROR, PARAMETER_ERROR]
        return np.hstack([bounds[before], bounds[before + 1]])

    def tangled(self) -> list[int]:
        turning = np.flatnonzero(self._counts > 1).tolist()
        return [k for k in turning if _may_loop(*self._powers[k][:2])]


def _turns_of_x(c: int, b: int, a: int) -> tuple[bool, list[int]]:
    """Whether x = c t + b t² + a t³ rises at first on (0, 1), and how it bends at each turn."""
    first, last = c or b or a, (c + 2 * b + 3 * a) or -(b + 3 * a) or a
    rising, bend = first > 0, -1 if first > 0 else 1
    if rising != (last > 0):
        return rising, [bend]
    dips = (a > 0) == rising and 0 < -b * a < 3 * a * a and b * b > 3 * a * c
    return rising, [bend, -bend] if dips else []


def _may_loop(x: list[int], y: list[int]) -> bool:
    """Two parameters give one point if they are the roots of scale² t² - scale sum t + product."""
    scale = x[3] * y[2] - x[2] * y[3]
    total, other = x[1] * y[3] - x[3] * y[1], x[2] * y[1] - x[1] * y[2]
    if scale == 0:
        return total == 0 and other == 0
    square, linear, product = scale * scale, scale * total, total * total - scale * other
    real = linear * linear > 4 * square * product
    return real and 0 < linear < 2 * square and product >= 0 and square - linear + product >= 0
