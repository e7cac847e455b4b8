"""Where the polygons of a layer fail to tile: gaps between them, and overlaps."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ...algebra.balls import to_double
from ...arrays import Groups, Ints, components, distinct_pairs
from ...jobs import checkpoint
from ..dcel.enclosure import Enclosure, closed_spans
from ..model import Model


class Fault(NamedTuple):
    """A connected piece of ground, with the features that are round a gap or over an overlap."""

    x: float  # of a point inside it, rounded
    y: float
    area: float
    features: list[object]


class Coverage(NamedTuple):
    """The largest come first."""

    gaps: list[Fault]
    overlaps: list[Fault]
    holes: int  # that one polygon has by itself, and so are no gaps


def coverage(model: Model, ids: Mapping[int, object]) -> Coverage:
    """Of the curves that have these ids. The map's others make no difference."""
    dcel, faces = model.dcel, np.arange(model.dcel.face_count)
    is_chosen = np.isin(dcel.catalogue.span_curve, list(ids))
    holders = Enclosure(dcel, closed_spans(dcel) & is_chosen).by_face()
    _, set_of = holders.distinct_lists(faces)
    left, right = dcel.sides.T
    piece_of = components(len(faces), *dcel.sides[set_of[left] == set_of[right]].T)
    pieces = np.setdiff1d(piece_of, piece_of[~dcel.bounded_faces])
    halves = np.flatnonzero(holders.counts[dcel.sides.ravel()] == 0)
    rows, beside = holders.of(dcel.face[halves ^ 1])
    around = Groups(len(faces), *distinct_pairs(piece_of[dcel.face[halves[rows]]], beside))
    gaps, overlaps = pieces[around.counts[pieces] > 1], pieces[holders.counts[pieces] > 1]
    return Coverage(
        _faults(model, piece_of, gaps, around.lists(gaps), ids),
        _faults(model, piece_of, overlaps, holders.lists(overlaps), ids),
        int((around.counts[pieces] == 1).sum()),
    )


def _faults(
    model: Model,
    piece_of: Ints,
    pieces: Ints,
    curves: Iterable[tuple[int, ...]],
    ids: Mapping[int, object],
) -> list[Fault]:
    """A piece is known by its first face."""
    faces = np.flatnonzero(np.isin(piece_of, pieces))
    areas = model.measures.cheap_totals(piece_of[faces], faces, len(piece_of))[pieces]
    faults = []
    for face, area, own in zip(pieces.tolist(), areas.tolist(), curves):
        checkpoint()
        x, y = map(to_double, model.interior_point(face))
        faults.append(Fault(x, y, area, [ids[curve] for curve in own]))
    return sorted(faults, key=lambda fault: -fault.area)
