"""The pairs of pieces that may meet."""

import numpy as np
import shapely

from ..algebra.intervals import Floats, Ints
from .catalogue import Catalogue
from .dual_tree import descriptions, undecided_pairs

# The tree adds coordinates up, so they must stay well short of overflow.
_FAR = 1e300
# Where a sample of the boxes each meet this many others, the shapes themselves are looked at.
_SAMPLE, _CROWDED = 32, 250
_BATCH = 4096


def candidate_pairs(catalogue: Catalogue) -> tuple[Ints, Ints]:
    """Each pair once, with its lower number first."""
    by_family = [family.boxes() for family in catalogue.families]
    boxes = np.vstack([np.zeros((0, 4)), *by_family])
    present = np.flatnonzero(boxes[:, 0] <= boxes[:, 2])
    diagonals = as_diagonals(boxes[present])
    tree, sample = shapely.STRtree(diagonals), diagonals[:: len(present) // _SAMPLE + 1]
    if len(present) > _CROWDED and tree.query(sample).shape[1] > _CROWDED * len(sample):
        rows = np.vstack(list(map(descriptions, catalogue.families, by_family)))
        first, second = undecided_pairs(rows[present])
        return present[first], present[second]
    pairs = [np.zeros((2, 0), np.int64)]
    for start in range(0, len(present), _BATCH):
        first, second = tree.query(diagonals[start : start + _BATCH])
        pairs.append(present[np.array([first + start, second])[:, first + start < second]])
    first, second = np.hstack(pairs)
    return first, second


def as_diagonals(boxes: Floats) -> np.ndarray:
    """The cheapest geometries that have these boxes as their envelopes."""
    found: np.ndarray = shapely.linestrings(np.clip(boxes, -_FAR, _FAR).reshape(-1, 2, 2))
    return found
