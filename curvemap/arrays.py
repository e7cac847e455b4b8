"""The types of numpy arrays, and graph and index operations on whole ones."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ._kernel import components as kernel_components
from ._kernel import cycles as kernel_cycles

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def joined(arrays: Iterable[Ints | Bools]) -> Ints:
    return np.concatenate([np.zeros(0, np.int64), *arrays])


def offsets(counts: Ints) -> Ints:
    """Where each run of these lengths starts, and then the total."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Each range's own index, once for each of its members; and those members."""
    counts = stops - starts
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts - offsets(counts)[:-1])[owners]


def ranges_either_way(starts: Ints, stops: Ints, are_falling: Bools) -> tuple[Ints, Ints]:
    """As `ranges`, with the members of some in falling order."""
    owners, members = ranges(starts, stops)
    if are_falling.any():
        members = np.where(are_falling[owners], (starts + stops - 1)[owners] - members, members)
    return owners, members


def run_starts(values: Ints) -> Bools:
    """Where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def distinct(values: Ints) -> Ints:
    """Sorted. Faster than numpy's `unique`, which hashes first."""
    values = np.sort(values)
    return values[run_starts(values)]


def distinct_pairs(firsts: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """Sorted by the first and then the second, which must not be negative."""
    count = int(seconds.max(initial=0)) + 1
    firsts, seconds = np.divmod(distinct(firsts * count + seconds), count)
    return firsts, seconds


def stable_order(keys: Ints) -> Ints:
    """For keys from 0 to about their number. Sorting values is far faster than `argsort`."""
    count = max(len(keys), 1)
    codes = keys * count
    codes += np.arange(len(keys))
    codes.sort()
    return np.remainder(codes, count, out=codes)


def inverse(order: Ints) -> Ints:
    """The permutation that undoes this one."""
    result = np.empty(len(order), np.int64)
    result[order] = np.arange(len(order))
    return result


def components(count: int, first: Ints, second: Ints) -> Ints:
    """For each node, the least node that these pairs connect it to."""
    return kernel_components(count, np.ascontiguousarray(first), np.ascontiguousarray(second))


def renumbered(labels: Ints) -> Ints:
    """Labels from `components`, as 0, 1, 2 and so on."""
    numbers: Ints = np.cumsum(labels == np.arange(len(labels))) - 1
    return numbers[labels]


def cycles(following: Ints) -> tuple[Ints, Ints]:
    """A permutation's cycles, each from its least member: the members, and the offsets."""
    return kernel_cycles(following)


class Groups:
    """Values listed under small whole keys, in the order given."""

    def __init__(self, count: int, keys: Ints, values: Ints) -> None:
        self.values = values[stable_order(keys)]
        self.offsets = offsets(np.bincount(keys, minlength=count))

    @staticmethod
    def of_runs(values: Ints, limits: Ints) -> "Groups":
        """For values that are in order of key already, with where each key's start."""
        groups = object.__new__(Groups)
        groups.values, groups.offsets = values, limits
        return groups

    def __getitem__(self, key: int) -> list[int]:
        members: list[int] = self.values[self.offsets[key] : self.offsets[key + 1]].tolist()
        return members

    @property
    def counts(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def keys(self) -> Ints:
        """By value."""
        return np.repeat(np.arange(len(self.offsets) - 1), self.counts)

    def lists(self, keys: Ints) -> Iterator[tuple[int, ...]]:
        """Views make each Python integer only when it is reached."""
        values, starts, stops = self.values.data, self.offsets[keys], self.offsets[keys + 1]
        return (tuple(values[start:stop]) for start, stop in zip(starts.data, stops.data))

    def distinct_lists(self, keys: Ints) -> tuple[list[tuple[int, ...]], Ints]:
        """The different lists under these keys, and which of them each key has."""
        numbers: dict[tuple[int, ...], int] = {}
        codes = (numbers.setdefault(members, len(numbers)) for members in self.lists(keys))
        by_key = np.fromiter(codes, np.int64, len(keys))
        return list(numbers), by_key

    def of(self, keys: Ints) -> tuple[Ints, Ints]:
        """Every value under each of these keys, and the position of its key among them."""
        owners, places = ranges(self.offsets[keys], self.offsets[keys + 1])
        return owners, self.values[places]
