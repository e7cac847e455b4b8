"""The pairs of pieces that may meet."""

import numpy as np
import shapely

from ..algebra.intervals import Floats, Ints
from .catalogue import Catalogue

# The tree adds coordinates up, so they must stay well short of overflow.
_FAR = 1e300


def candidate_pairs(catalogue: Catalogue) -> tuple[Ints, Ints]:
    """Each pair once, with its lower number first."""
    boxes = np.vstack([np.zeros((0, 4)), *(family.boxes() for family in catalogue.families)])
    present = np.flatnonzero(boxes[:, 0] <= boxes[:, 2])
    first, second = overlapping(boxes[present])
    return present[first], present[second]


def overlapping(boxes: Floats) -> tuple[Ints, Ints]:
    diagonals = as_diagonals(boxes)
    first, second = shapely.STRtree(diagonals).query(diagonals).astype(np.int64)
    once = first < second
    return first[once], second[once]


def as_diagonals(boxes: Floats) -> np.ndarray:
    """The cheapest geometries that have these boxes as their envelopes."""
    found: np.ndarray = shapely.linestrings(np.clip(boxes, -_FAR, _FAR).reshape(-1, 2, 2))
    return found
