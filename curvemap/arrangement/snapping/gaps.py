"""How far each loose end is from closing. It is measured for the report, and moves nothing."""

import math
from itertools import groupby, pairwise

import numpy as np
import shapely

from ..._kernel import drawn_extent, spans_near
from ...arrays import Floats, Ints
from ...curves.places import LARGEST, Place, distance, place_of
from ...curves.spans.base import Span, nearest_point
from ...jobs import checkpoint
from ..dcel.covers import nearly
from ..dcel.dcel import Dcel
from .links import Links


def gaps(dcel: Dcel, ends: Ints) -> list[float]:
    """The distance to the nearest other loose end, or curve that does not just lead up to it."""
    sizes = np.full(len(ends), np.inf)
    if len(ends) and (in_range := np.abs(dcel.coordinates[ends]).max(axis=1) <= LARGEST).any():
        sizes[in_range] = _measured(dcel, ends[in_range])
    return [float(gap) for gap in sizes]


def _measured(dcel: Dcel, ends: Ints) -> Floats:
    """The search widens step by step, as each span that it finds takes exact work."""
    catalogue, places = dcel.catalogue, dcel.coordinates[ends]
    points = shapely.points(places)
    least = np.full(len(ends), np.inf)
    (rows, _), distances = shapely.STRtree(points).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    least[rows] = distances
    left, bottom, right, top = drawn_extent(catalogue.kernel)
    size = math.hypot(right - left, top - bottom)
    links = Links(catalogue)
    rows = np.arange(len(ends))
    searched = np.full(len(ends), -1)  # how many spans were looked at
    to_curves = np.full(len(ends), np.inf)
    for widest in (size / 4096, size / 512, size / 64, size / 8, math.inf):
        reach = 1.001 * np.minimum(least[rows], widest)
        near, offsets = spans_near(catalogue.kernel, places[rows], reach, catalogue)
        for row, (first, stop) in zip(rows.tolist(), pairwise(offsets.tolist())):
            if stop - first != searched[row]:
                checkpoint()
                point = nearly(dcel.noding.point(ends[row]))
                assert point is not None
                close = groupby(near[first:stop].tolist(), links.at_span)
                spans = [span for link, numbers in close for span in link.spans_among(numbers)]
                searched[row] = stop - first
                to_curves[row] = _first_unconnected(spans, place_of(*point))
        # A gap past the reach may be that of a span which only continues one not yet found.
        rows = rows[np.minimum(least[rows], to_curves[rows]) > widest]
    return np.where(to_curves < least, to_curves, least)


def _first_unconnected(spans: list[Span], point: Place) -> float:
    """A span that is nearest at an end of a nearer one only continues that one."""
    feet = [(foot, span) for span in spans if (foot := nearest_point([span], point))]
    passed: list[Place] = []
    for gap, foot, k in sorted(
        (distance(foot, point), foot, k) for k, (foot, _) in enumerate(feet)
    ):
        if gap > 0 and foot not in passed:
            return gap
        passed += [place_of(*end) for end in feet[k][1].finite_ends()]
    return math.inf
