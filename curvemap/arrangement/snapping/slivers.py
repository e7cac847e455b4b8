"""Tells whether a weld would do harm: near a tangency, closing one gap can cut off a new face."""

from collections.abc import Sequence

import numpy as np

from ...curves.base import Curve
from ..measures import Measures
from ..planar import PlanarMap


def count_slivers(links: Sequence[Curve], width: float) -> int:
    """How many faces of these curves' exact map are, on average, thinner than the width.

    A face whose area doubles cannot tell counts as one, since its exact area could take minutes.
    """
    planar = PlanarMap.of(links)
    if planar.face_count == 1:
        return 0
    faces = np.flatnonzero(planar.bounded_faces)
    if not len(faces):
        return 0
    edges = np.flatnonzero(planar.bounded_edges)
    places = planar.coordinates
    # A thin face is about as long as the chords of its edges, which cost far less than lengths.
    chords = np.hypot(*(places[planar.end[edges]] - places[planar.start[edges]]).T)
    rims = sum(
        np.bincount(planar.face[2 * edges + side], chords, planar.face_count) for side in (0, 1)
    )
    is_wide = 2 * Measures(planar).quick_areas[faces] > width * np.asarray(rims)[faces]
    return len(faces) - int(is_wide.sum())
