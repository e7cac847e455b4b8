"""Points in arrays: a proved box for each, and the exact point on demand."""

import threading
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..algebra.intervals import Floats, Interval, Ints, quietly
from ..algebra.reals import Real
from ..algebra.wide import Ratio, ratio_to_double
from ..topology.pieces import Point
from .arrays import ints, offsets
from .ranking import NO_KEY

# Polishing gains about 50 bits on the box, so it is right to the last place for boxes this tight.
_POLISHABLE = 2.0**-16


class Keys:
    """Numbers each coordinate, so that plainly equal ones need no comparing."""

    def __init__(self) -> None:
        self._keys: dict[Hashable, int] = {}
        self._doubles: Floats = np.array([np.nan])
        self._lock = threading.Lock()  # exports add keys, and may run in several threads

    def of_ratios(self, ratios: Iterable[Ratio]) -> Ints:
        keys = self._keys
        with self._lock:
            return ints([keys.setdefault(ratio, len(keys)) for ratio in ratios])

    def of_real(self, value: Real) -> int:
        rational = value.rational
        name = value if rational is None else (int(rational.p), int(rational.q))
        with self._lock:
            return self._keys.setdefault(name, len(self._keys))

    @property
    def doubles(self) -> Floats:
        """The nearest double by key; NaN for what may be irrational, and for NO_KEY."""
        with self._lock:
            fresh = islice(self._keys, len(self._doubles) - 1, None)
            values = [ratio_to_double(name) if type(name) is tuple else np.nan for name in fresh]
            if values:
                self._doubles = np.concatenate([self._doubles[:-1], values, [np.nan]])
            return self._doubles


class PointBatch(NamedTuple):
    boxes: Floats  # rows of xmin, ymin, xmax, ymax
    keys: Ints  # rows of two
    exact: Callable[[int], Point]
    polish: Callable[[Ints], Floats] | None = None  # rows of x, y, in double-double arithmetic

    @staticmethod
    def of(points: Sequence[Point], keys: Keys) -> "PointBatch":
        sides = np.array([(p.x.doubles(), p.y.doubles()) for p in points]).reshape(-1, 2, 2)
        names = ints(keys.of_real(value) for p in points for value in (p.x, p.y)).reshape(-1, 2)
        return PointBatch(sides.transpose(0, 2, 1).reshape(-1, 4), names, points.__getitem__)


def boxes_of(x: Interval, y: Interval) -> Floats:
    return np.column_stack([x.low, y.low, x.high, y.high])


def boxes_round(coordinates: Floats) -> Floats:
    """For rows of x, y that are the nearest doubles to some points."""
    return np.hstack([np.nextafter(coordinates, -np.inf), np.nextafter(coordinates, np.inf)])


def no_keys(count: int) -> Ints:
    return np.full((count, 2), NO_KEY)


class PointTable:
    """Several batches under one numbering."""

    def __init__(self, batches: Sequence[PointBatch], keys: Keys) -> None:
        self._batches, self._names = batches, keys
        self.starts: list[int] = offsets(ints(len(batch.boxes) for batch in batches)).tolist()
        self.boxes = np.concatenate([np.zeros((0, 4)), *(batch.boxes for batch in batches)])
        self.keys = np.concatenate([no_keys(0), *(batch.keys for batch in batches)])
        self._exact: dict[int, Point] = {}

    def __len__(self) -> int:
        return len(self.boxes)

    def exact(self, index: int) -> Point:
        if index not in self._exact:
            batch = bisect_right(self.starts, index) - 1
            self._exact[index] = self._batches[batch].exact(index - self.starts[batch])
        return self._exact[index]

    def doubles(self, indices: Ints) -> Floats:
        """Rows of x, y: the nearest doubles, or in rare cases their neighbours."""
        found: Floats = self._names.doubles[self.keys[indices]]
        owners = np.searchsorted(self.starts, indices, side="right") - 1
        for number, batch in enumerate(self._batches):
            rows = np.flatnonzero((owners == number) & np.isnan(found).any(axis=1))
            if batch.polish is not None and len(rows):
                low, high = np.hsplit(self.boxes[indices[rows]], 2)
                with quietly():
                    polished = batch.polish(indices[rows] - self.starts[number])
                    good = (low <= polished) & (polished <= high) & np.isnan(found[rows])
                    good &= high - low <= _POLISHABLE * np.abs(polished)
                found[rows] = np.where(good, polished, found[rows])
        for row, axis in np.argwhere(np.isnan(found)).tolist():
            point = self.exact(int(indices[row]))
            found[row, axis] = float(point.y if axis else point.x)
        return found
