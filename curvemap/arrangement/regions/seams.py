"""Booleans that take two borders for one where they run within a distance of each other.

Curves are added, and none is moved, so the map stays exact:

1. From each corner of one border that is near the other, a short *rung* crosses the gap. The
   rungs cut a crack into cells, and shut its mouth.
2. A face of the map of both operands and the rungs is a *sliver* if it is thin, and its rim is near
   both borders.
3. Each sliver is merged with a face beside it: by choice across the second operand's border, and
   across the first's only if there is no other way. So the second's comes to run along the first's.
4. Where the borders part, `ledges` evens out the step between them.

Until then only slivers change, and each takes the side of a face that it shares an edge with. So
no part and no hole is made of slivers alone, unless both operands have its very rim. Doubles choose
the rungs and the slivers, as they choose welds.
"""

import math
from itertools import pairwise

import numpy as np

from ...arrays import Bools, Floats, Ints, distinct, ints
from ...curves.chains import Polyline
from ...curves.places import LARGEST
from ...errors import CurvemapError
from ...jobs import checkpoint
from ..dcel.lineage import EDGE, VERTEX
from ..dcel.measures import Measures
from ..queries.location import Queries
from .booleans import FaceSet, Operation, combined, overlaid
from .edge_points import EdgePoints
from .ledges import without_ledges
from .nearness import Border
from .vertex_spots import Spot, exact_spots

# Distances are measured between rounded points, so they may seem this many last places too long.
_ROUNDING_ULPS = 4
_OVERSHOOT = 1.25  # of the distance, so that a rung crosses the border that it is aimed at


def snapped(a: FaceSet, b: FaceSet, operation: Operation, distance: float) -> FaceSet:
    if not (a.boundary.any() and b.boundary.any()):
        return combined(a, b, operation)
    reach = _reach(a, b, distance)
    borders = Border(a, reach), Border(b, reach)
    rungs = [Polyline(rung) for rung in dict.fromkeys(_rungs(*borders) + _rungs(*borders[::-1]))]
    first, second = overlaid(a, b, rungs)
    is_sliver = _slivers((first, second), borders, reach)
    if is_sliver[first.chosen | second.chosen].all():
        raise CurvemapError(f"a snap of {distance:g} is wider than both regions: use a smaller one")
    hosts = _hosts(is_sliver, first, second)
    result = FaceSet(first.dcel, operation(first.chosen[hosts], second.chosen[hosts]))
    return without_ledges(result, (first, second), borders)


def _reach(a: FaceSet, b: FaceSet, distance: float) -> float:
    """The distance with room for rounding. Raises an error if doubles cannot tell it."""
    size = 0.0
    for operand in a, b:
        dcel, edges = operand.dcel, np.flatnonzero(operand.boundary)
        ends = np.append(dcel.start[edges], dcel.end[edges])
        size = max(size, np.abs(dcel.coordinates[ends[dcel.noding.finite[ends]]]).max(initial=0))
    if max(size, distance) > LARGEST:
        raise CurvemapError(f"borders cannot be snapped at sizes past {LARGEST:g}: set snap to 0")
    rounding = max(_ROUNDING_ULPS * math.ulp(size), 1 / LARGEST)
    if distance < rounding:
        raise CurvemapError(
            f"snap is too fine for doubles at coordinates of {size:.3g}: "
            f"use {1.05 * rounding:.2g} or more"
        )
    return distance + rounding


def _rungs(border: Border, other: Border) -> list[tuple[Spot, ...]]:
    """From the corners of one border: to a near corner of the other, or else across that.

    Curves cross at an irrational corner, so a rung that runs past it is sure to meet one of them.
    """
    vertices = border.corners
    places = border.dcel.coordinates[vertices]
    targets, normals = other.nearest_corners(places), other.crossings(places)
    rows = np.flatnonzero((targets >= 0) | normals.any(axis=1))
    vertices, places, targets, normals = vertices[rows], places[rows], targets[rows], normals[rows]
    length = _OVERSHOOT * border.reach
    starts = exact_spots(border.locator, border.dcel, vertices)
    corners = distinct(targets[targets >= 0])
    ends = dict(zip(corners.tolist(), exact_spots(other.locator, other.dcel, corners)))
    # A corner that is its own doubles, and is on the other border, has no gap to cross.
    dimension, index = other.locator.locate(Queries(places, None))
    is_on = (dimension == VERTEX) & np.isin(index, other.vertices)
    is_on[dimension == EDGE] = other.is_edge[index[dimension == EDGE]]
    rungs: list[tuple[Spot, ...]] = []
    for row, (start, place, target) in enumerate(zip(starts, places, targets.tolist())):
        checkpoint()
        if is_on[row] and start and isinstance(start[0], float):
            continue
        if target < 0:
            step = length * normals[row]
            # In two halves, or the corner would count as a node that was drawn.
            rungs += pairwise([_spot(place - step), *filter(None, [start]), _spot(place + step)])
            continue
        far = other.dcel.coordinates[target]
        step = length / 2 * _heading(far - place)
        tips = start or _spot(place - step), ends[target] or _spot(far + step)
        if tips[0] != tips[1]:
            rungs.append(tuple(sorted(tips)))
    return rungs


def _spot(place: Floats) -> Spot:
    return float(place[0]), float(place[1])


def _heading(step: Floats) -> Floats:
    """As a unit vector. Any will do where doubles cannot tell two corners apart."""
    return step / math.hypot(*step) if step.any() else np.array([0.8, 0.6])


def _slivers(
    operands: tuple[FaceSet, FaceSet], borders: tuple[Border, Border], reach: float
) -> Bools:
    """By face. The cheapest test comes first, and each looks only at what the last has left."""
    dcel = operands[0].dcel
    is_sliver = dcel.bounded_faces.copy()
    is_parting = dcel.sides[:, 0] != dcel.sides[:, 1]

    def rims() -> Ints:
        return np.flatnonzero(is_parting & is_sliver[dcel.sides].any(axis=1))

    for operand, border in zip(operands, borders):
        edges = rims()
        edges = edges[~operand.boundary[edges]]
        ends = np.column_stack([dcel.start[edges], dcel.end[edges]])
        vertices = distinct(ends.ravel())
        far = vertices[~border.is_near(dcel.coordinates[vertices])]
        is_sliver[dcel.sides[edges[np.isin(ends, far).any(axis=1)]]] = False
    edges = rims()
    paths = EdgePoints(dcel, edges)
    probes = paths.probes(np.arange(len(edges)))
    for operand, border in zip(operands, borders):
        rows = np.flatnonzero(~operand.boundary[edges])
        is_near = border.is_near_all(probes[rows], paths.is_straight[rows])
        is_sliver[dcel.sides[edges[rows[~is_near]]]] = False
    # The rim of a part that both operands have is near both, too. A strip's area is its width times
    # half its rim, and a convex face holds no circle whose radius is over the width so reckoned.
    lengths = np.hypot(*np.diff(probes, axis=1).T).sum(axis=0)
    rim = sum(np.bincount(side, lengths, dcel.face_count) for side in dcel.sides[edges].T)
    faces = np.flatnonzero(is_sliver)
    # In doubles, a speck may have no rim at all.
    limits = reach * np.maximum(np.asarray(rim)[faces], reach) / 2
    is_sliver[faces] = Measures(dcel).are_under(faces, limits)
    return is_sliver


def _hosts(is_sliver: Bools, first: FaceSet, second: FaceSet) -> Ints:
    """By face, the one whose side of each border it takes: itself, unless it is a sliver.

    The merges are a spanning forest whose roots are the other faces, with long edges taken first.
    """
    dcel, is_first, is_second = first.dcel, first.boundary, second.boundary
    edges = np.flatnonzero(is_sliver[dcel.sides].any(axis=1) & ~(is_first & is_second))
    lengths = np.hypot(*(dcel.coordinates[dcel.end[edges]] - dcel.coordinates[dcel.start[edges]]).T)
    edges = edges[np.lexsort((-lengths, ~is_second[edges], is_first[edges]))]
    parents = list(range(dcel.face_count))
    is_free: list[bool] = is_sliver.tolist()

    def root(face: int) -> int:
        while parents[face] != face:
            parents[face] = parents[parents[face]]
            face = parents[face]
        return face

    for left, right in dcel.sides[edges].tolist():
        checkpoint()
        left, right = root(left), root(right)
        if is_free[left]:
            parents[left] = right
        elif is_free[right]:
            parents[right] = left
    hosts = ints(map(root, range(dcel.face_count)))
    # Slivers that a shared border shuts in have no host.
    return np.where(is_sliver[hosts], np.arange(dcel.face_count), hosts)
