"""How far each loose end is from closing."""

import math
from itertools import groupby

import numpy as np
import shapely

from ..._kernel import spans_near
from ...algebra.intervals import Ints
from ...curves.spans import Span
from ...jobs import checkpoint
from ..covers import nearly
from ..planar import PlanarMap
from .links import Links
from .nearest import nearest, span_ends
from .places import LARGEST, Place, distance, place_of


def gaps(planar: PlanarMap, ends: Ints) -> list[float]:
    """The distance to the nearest other loose end, or curve that does not just lead up to it."""
    found = np.full(len(ends), np.inf)
    if len(ends) and (in_range := np.abs(planar.coordinates[ends]).max(axis=1) <= LARGEST).any():
        found[in_range] = _measured(planar, ends[in_range])
    return [float(gap) for gap in found]


def _measured(planar: PlanarMap, ends: Ints) -> list[float]:
    catalogue, places = planar.catalogue, planar.coordinates[ends]
    points, reach = shapely.points(places), np.full(len(ends), np.inf)
    (rows, _), distances = shapely.STRtree(points).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    reach[rows] = distances
    near, offsets = spans_near(catalogue.kernel, places, 1.001 * reach, catalogue)
    links, found = Links(catalogue), []
    for row, (vertex, limit) in enumerate(zip(ends.tolist(), reach.tolist())):
        checkpoint()
        point = nearly(planar.noding.point(vertex))
        assert point is not None
        close = groupby(near[offsets[row] : offsets[row + 1]].tolist(), links.at_span)
        spans = [span for link, own in close for span in link.spans_among(own)]
        found.append(min(limit, _first_unconnected(spans, place_of(*point))))
    return found


def _first_unconnected(spans: list[Span], point: Place) -> float:
    """A span that is nearest at an end of a nearer one only continues that one."""
    feet = [(foot, span) for span in spans if (foot := nearest([span], point))]
    passed: list[Place] = []
    for gap, foot, k in sorted(
        (distance(foot, point), foot, k) for k, (foot, _) in enumerate(feet)
    ):
        if gap > 0 and foot not in passed:
            return gap
        passed += [place_of(*end) for end in span_ends(feet[k][1])]
    return math.inf
