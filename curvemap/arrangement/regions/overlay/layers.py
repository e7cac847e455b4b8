"""The overlay of several layers: a row for each choice of features, one or none from each layer.

A row holds the cells that are in all of its features, and in no feature of the other layers. It has
the least dimension of its features, so polygons that only touch make no row. Polygons and lines
include their borders, and take nothing away from a feature of a higher dimension.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from ....arrays import Bools, Groups, Ints, distinct, joined, ranges, run_starts
from ....errors import CurvemapError
from ....jobs import checkpoint
from ....messages import described
from ...dcel.dcel import Dcel
from ...dcel.lineage import EDGE, FACE, VERTEX
from .footprints import DIMENSIONS, NOTHING, Footprint, Footprints, cell_count, undirected

How = Literal["union", "intersection", "identity", "difference", "symmetric_difference"]

# From which layers have a feature at each cell, whether the cell is kept.
_KEEPS: dict[How, Callable[[Bools], Bools]] = {
    "union": lambda present: present.sum(axis=0) > 0,
    "intersection": lambda present: present.sum(axis=0) == len(present),
    "identity": lambda present: present[0],
    "difference": lambda present: present[0] & ~present[1:].any(axis=0),
    "symmetric_difference": lambda present: present.sum(axis=0) == 1,
}


class Overlaid(NamedTuple):
    footprints: Footprints  # owned by the rows, which rise
    features: Ints  # by row and layer, or -1


class _Holders(NamedTuple):
    """The features of one layer at each of some cells."""

    features: Groups
    # By feature there, the cell's place among the footprints of its dimension; or their length, if
    # the feature is of a higher dimension.
    places: Ints


def checked_how(how: str) -> How:
    known: tuple[How, ...] = get_args(How)
    if not isinstance(how, str) or how not in known:
        raise CurvemapError(f"how is {', '.join(known[:-1])} or {known[-1]}, not {described(how)}")
    return known[known.index(how)]


def overlay_rows(dcel: Dcel, layers: Sequence[Footprints], how: How) -> Overlaid:
    """No row is of a higher dimension than the first layer: lines are not joined by polygons.

    Rows go by dimension, then with those first that have a feature of an earlier layer, and then by
    their features.
    """
    highest = next((d for d in DIMENSIONS if len(layers[0][d].cells)), FACE)
    footprints = [NOTHING] * len(DIMENSIONS)
    features = np.zeros((0, len(layers)), np.int64)
    for dimension in range(highest, -1, -1):
        held = joined(layer[dimension].cells for layer in layers)
        if not len(held):
            continue
        choices, places = _choices(dcel, layers, dimension, held, how)
        order = np.lexsort([places, *choices[::-1], *(choices[::-1] < 0)])
        choices = choices[:, order]
        is_new = np.any([run_starts(own) for own in choices], axis=0)
        footprints[dimension] = Footprint(
            len(features) + np.cumsum(is_new) - 1, held[places[order]]
        )
        features = np.vstack([features, choices[:, is_new].T])
    return Overlaid(footprints, features)


def _choices(
    dcel: Dcel, layers: Sequence[Footprints], dimension: int, held: Ints, how: How
) -> tuple[Ints, Ints]:
    """For each cell of each row: by layer its feature, and the cell's place in `held`."""
    cells = distinct(undirected(held, dimension))
    firsts = np.cumsum([0, *(len(layer[dimension].cells) for layer in layers)]).tolist()
    holders = [
        _holders(dcel, layer, dimension, cells, first, len(held))
        for layer, first in zip(layers, firsts)
    ]
    at = np.flatnonzero(_KEEPS[how](np.array([own.features.counts > 0 for own in holders])))
    choices, places = np.zeros((0, len(at)), np.int64), np.full(len(at), len(held))
    for features, own_places in holders:
        checkpoint()
        starts, stops = features.offsets[at], features.offsets[at + 1]
        is_absent = starts == stops
        rows, picks = ranges(np.where(is_absent, -1, starts), np.where(is_absent, 0, stops))
        choices = np.vstack([choices[:, rows], np.append(features.values, -1)[picks]])
        places = np.minimum(places[rows], np.append(own_places, len(held))[picks])
        at = at[rows]
    is_held = places < len(held)
    return choices[:, is_held], places[is_held]


def _holders(
    dcel: Dcel, layer: Footprints, dimension: int, cells: Ints, first: int, beyond: int
) -> _Holders:
    """The layer's footprint has the places from `first` on, of `beyond` in all."""
    own = layer[dimension]
    keys = [np.searchsorted(cells, undirected(own.cells, dimension))]
    owners, places = [own.owners], [first + np.arange(len(own.cells))]
    for higher in range(dimension + 1, len(layer)):
        if len(layer[higher].cells):
            around, neighbours = _around(dcel, cells, dimension, higher)
            their_cells = undirected(layer[higher].cells, higher)
            by_cell = Groups(cell_count(dcel, higher), their_cells, layer[higher].owners)
            rows, features = by_cell.of(neighbours)
            keys.append(around[rows])
            owners.append(features)
            places.append(np.full(len(rows), beyond))
    key, owner, place = joined(keys), joined(owners), joined(places)
    once = np.unique(key * (owner.max(initial=0) + 1) + owner, return_index=True)[1]
    limits = np.searchsorted(key[once], np.arange(len(cells) + 1))
    return _Holders(Groups.of_runs(owner[once], limits), place[once])


def _around(dcel: Dcel, cells: Ints, dimension: int, higher: int) -> tuple[Ints, Ints]:
    """The cells of a higher dimension that each of these borders, with its place among these."""
    if dimension != VERTEX:
        return np.repeat(np.arange(len(cells)), 2), dcel.sides[cells].ravel()
    around, halves = Groups.of_runs(dcel.fans, dcel.fan_offsets).of(cells)
    if higher == EDGE:
        return around, halves >> 1
    lone = np.flatnonzero(dcel.degree[cells] == 0)
    return np.append(around, lone), np.append(dcel.face[halves], dcel.surrounding_face(cells[lone]))
