"""How far each loose end is from closing."""

import math

import numpy as np
import shapely

from ...algebra.intervals import Ints
from ...curves.numbers import ExactPoint
from ..covers import nearly
from ..planar import PlanarMap
from .moving import links_of
from .nearest import (
    LARGEST,
    SpanIndex,
    distance,
    is_clearly_far,
    nearest,
    rational_spans,
    span_ends,
)


def gaps(planar: PlanarMap, ends: Ints) -> list[float]:
    """The distance to the nearest other loose end, or curve that does not just lead up to it."""
    found = np.full(len(ends), np.inf)
    if len(ends) and (in_range := np.abs(planar.coordinates[ends]).max(axis=1) <= LARGEST).any():
        found[in_range] = _measured(planar, ends[in_range])
    return [float(gap) for gap in found]


def _measured(planar: PlanarMap, ends: Ints) -> list[float]:
    places = planar.coordinates[ends]
    points, reach = shapely.points(places), np.full(len(ends), np.inf)
    (rows, _), distances = shapely.STRtree(points).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    reach[rows] = distances
    links = [link for curve in planar.catalogue.curves for link in links_of(curve)]
    near, found = SpanIndex(links).near(places, reach), []
    for row, (vertex, limit) in enumerate(zip(ends.tolist(), reach.tolist())):
        point = nearly(planar.noding.point(vertex))
        assert point is not None
        close = (
            links[k] for k in set(near[row]) if not is_clearly_far(links[k], places[row], limit)
        )
        feet = [
            (nearest(span, point), span_ends(span)) for k in close for span in rational_spans(k)
        ]
        ordered = sorted((distance(foot, point), foot, own) for foot, own in feet if foot)
        found.append(min(limit, _first_unconnected(ordered)))
    return found


def _first_unconnected(spans: list[tuple[float, ExactPoint, list[ExactPoint]]]) -> float:
    """A span that is nearest at an end of a nearer one only continues that one."""
    passed: set[ExactPoint] = set()
    for gap, foot, ends in spans:
        if gap > 0 and foot not in passed:
            return gap
        passed.update(ends)
    return math.inf
