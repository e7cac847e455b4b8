"""Rows that each stand for several features of one layer: where they overlap, or all together."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from ....arrays import Groups, Ints, distinct, distinct_pairs, ints, inverse, joined, offsets
from ...dcel.dcel import Dcel
from .footprints import DIMENSIONS, NOTHING, Footprint, Footprints, cell_count, undirected


class Grouped(NamedTuple):
    footprints: Footprints  # owned by the rows, which rise
    features: Groups  # by row, rising


def overlaps(dcel: Dcel, layer: Footprints, least: int) -> Grouped:
    """A row for each set of `least` or more features that alone hold some cells."""
    footprints = [NOTHING] * len(DIMENSIONS)
    sets: list[tuple[int, ...]] = []
    for dimension in DIMENSIONS:
        owners, held = layer[dimension]
        cells = undirected(held, dimension)
        by_cell = Groups(cell_count(dcel, dimension), *distinct_pairs(cells, owners))
        firsts = _first_places(cells)
        firsts = firsts[by_cell.counts[cells[firsts]] >= least]
        own_sets, numbers = by_cell.distinct_lists(cells[firsts])
        order = sorted(range(len(own_sets)), key=own_sets.__getitem__)
        rows = len(sets) + inverse(ints(order))[numbers]
        footprints[dimension] = Footprint(rows, held[firsts]).by_owner()
        sets += map(own_sets.__getitem__, order)
    limits = offsets(ints(map(len, sets)))
    return Grouped(footprints, Groups.of_runs(ints(chain.from_iterable(sets)), limits))


def dissolved(dcel: Dcel, layer: Footprints, group_of: Ints) -> Grouped:
    """A row for each group, in order, and for each dimension that its features have."""
    footprints = [NOTHING] * len(DIMENSIONS)
    count, rows, features = 0, [], []
    for dimension in DIMENSIONS:
        owners, held = layer[dimension]
        groups = distinct(group_of[owners])
        own_rows = count + np.searchsorted(groups, group_of[owners])
        firsts = _first_places(own_rows * cell_count(dcel, dimension) + undirected(held, dimension))
        footprints[dimension] = Footprint(own_rows[firsts], held[firsts]).by_owner()
        rows.append(own_rows)
        features.append(owners)
        count += len(groups)
    return Grouped(footprints, Groups(count, *distinct_pairs(joined(rows), joined(features))))


def _first_places(values: Ints) -> Ints:
    """Where each value first comes, rising."""
    return np.sort(np.unique(values, return_index=True)[1])
