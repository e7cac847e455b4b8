"""The exact order of many numbers: by their enclosures first, exactly only where those overlap."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..algebra.intervals import Bools, Floats, Ints
from ..algebra.reals import Real, compare
from ..jobs import checkpoint
from .arrays import run_starts

NO_KEY = -1


def rank(
    low: Floats,
    high: Floats,
    value_of: Callable[[int], Real],
    keys: Ints | None = None,
    groups: Ints | None = None,
) -> Ints:
    """Ranks 0, 1, 2 and so on, by group and then by value; equal numbers share one.

    Numbers with the same key are known to be equal. `value_of` is asked only where needed.
    """
    count = len(low)
    if count == 0:
        return np.zeros(0, np.int64)
    order, opens = _clusters(low, high, groups)
    for start, stop in _doubtful(order, opens, low, high, keys):
        checkpoint()
        members = order[start:stop]
        known = None if keys is None else keys[members].tolist()
        boxes = list(zip(low[members].tolist(), high[members].tolist()))
        inner = np.array(_exact_ranks(members.tolist(), boxes, known, value_of))
        sorter = np.argsort(inner, kind="stable")
        order[start:stop], opens[start:stop] = members[sorter], run_starts(inner[sorter])
    ranks = np.empty(count, np.int64)
    ranks[order] = np.cumsum(opens) - 1
    return ranks


def _doubtful(
    order: Ints, opens: Bools, low: Floats, high: Floats, keys: Ints | None
) -> list[list[int]]:
    """The start and stop of each cluster whose members are not plainly one number."""
    places = np.flatnonzero(~opens | np.append(~opens[1:], False))
    members, starts = order[places], np.flatnonzero(opens[places])
    doubtful = low[members[starts]] < np.maximum.reduceat(high[members], starts)
    if keys is not None:
        least = np.minimum.reduceat(keys[members], starts)
        doubtful &= (least == NO_KEY) | (least != np.maximum.reduceat(keys[members], starts))
    limits = np.column_stack([places[starts], places[np.roll(starts, -1) - 1] + 1])
    found: list[list[int]] = limits[doubtful].tolist()
    return found


def _clusters(low: Floats, high: Floats, groups: Ints | None) -> tuple[Ints, Bools]:
    """The order by lower bound, and where in it an enclosure clears all those before it."""
    starts: np.ndarray = low
    stops: np.ndarray = high
    if groups is not None:
        codes = np.unique(np.concatenate([low, high]), return_inverse=True)[1].reshape(2, -1)
        starts, stops = codes + groups * codes.size
    order = np.argsort(starts)
    opens = np.ones(len(order), bool)
    opens[1:] = starts[order[1:]] > np.maximum.accumulate(stops[order])[:-1]
    return order, opens


def _exact_ranks(
    members: list[int],
    boxes: list[tuple[float, float]],
    keys: list[int] | None,
    value_of: Callable[[int], Real],
) -> list[int]:
    value = cache(lambda place: value_of(members[place]))

    def order(a: int, b: int) -> int:
        if boxes[a][1] < boxes[b][0]:
            return -1
        return 1 if boxes[b][1] < boxes[a][0] else compare(value(a), value(b))

    firsts: dict[int, int] = {}
    leaders = [
        place if key == NO_KEY else firsts.setdefault(key, place)
        for place, key in enumerate(keys or [NO_KEY] * len(members))
    ]
    # Each number is compared with the distinct ones so far, since clusters are mostly ties.
    ordered: list[int] = []
    same_as = {}
    for place in dict.fromkeys(leaders):
        start, stop = 0, len(ordered)
        while start < stop:
            middle = (start + stop) // 2
            side = order(place, ordered[middle])
            if side == 0:
                same_as[place] = ordered[middle]
                break
            start, stop = (middle + 1, stop) if side > 0 else (start, middle)
        else:
            ordered.insert(start, place)
    ranks = {place: number for number, place in enumerate(ordered)}
    return [ranks[same_as.get(leader, leader)] for leader in leaders]
