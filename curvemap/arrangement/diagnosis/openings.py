"""Finds the parts of a fill that would be holes, if some open curves round them were closed."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Bools, Floats, Ints, components, distinct
from ...curves.base import Curve
from ...curves.circular import Circle
from ...curves.straight import Segment
from ..dcel.covers import nearly
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
from ..model import Model
from ..regions.booleans import FaceSet
from ..regions.nesting import Rooms
from .snaps import WIDEST_GAP, chains_of, chords

_WIDEST_OPENING = 0.5  # between a chain's own two ends, as a share of its length
_OVERREACH = 1.02  # since a gap is measured in doubles
_MOST = 0.75  # the share of the holes that the gap which is reported must account for


class Opening(NamedTuple):
    holes: int
    gap: float  # 0 if the curves round them do close, but are passed over
    vertex: int  # at the gap
    is_narrow: bool  # enough so that a weld can be the right way to close it


class _Bridges(NamedTuple):
    """Pairs of loose ends that an outline may be meant to join, the nearest first.

    An end that stops short of a curve is paired with itself.
    """

    ends: Ints
    gaps: Floats
    are_narrow: Bools


def opening(material: FaceSet, model: Model, border: Ints) -> Opening | None:
    """`border` has the edges that were passed over on request, and so fence nothing in."""
    dcel, loose_ends = material.dcel, model.loose_ends
    bridges = _bridges(material, loose_ends, np.array(model.gaps))
    yards = _Yards(material, bridges, border)
    holes = len(yards.holes(len(bridges.gaps)))
    if not holes:
        return None
    counts = range(len(bridges.gaps) + 1)
    needed = bisect_left(counts, _MOST * holes, key=lambda count: len(yards.holes(count)))
    if needed:
        ends, gap, is_narrow = (column[needed - 1] for column in bridges)
        return Opening(holes, float(gap), int(ends[0]), bool(is_narrow))
    # They close with no bridge, as where lines run past their corners.
    edges = dcel.fans[dcel.fan_offsets[loose_ends]] // 2
    rows, curves = dcel.edge_curves.of(edges)
    rim_curves, vertex = yards.rim()
    rows = rows[np.isin(curves, rim_curves)]
    if not len(rows):
        return Opening(holes, 0.0, vertex, False)
    lengths = chords(dcel)
    longest = rows[lengths[edges[rows]].argmax()]
    overshoot = float(lengths[edges[longest]])
    on_rim = dcel.edge_curves.of(np.arange(dcel.edge_count))
    is_narrow = overshoot <= WIDEST_GAP * lengths[on_rim[0][np.isin(on_rim[1], rim_curves)]].max()
    return Opening(holes, overshoot, int(loose_ends[longest]), bool(is_narrow))


class _Yards:
    """The stretches of the outside that curves and bridges fence off."""

    def __init__(self, material: FaceSet, bridges: _Bridges, border: Ints) -> None:
        dcel = material.dcel
        fences = [_fence(dcel, ends, gap) for ends, gap in zip(bridges.ends, bridges.gaps)]
        self._map = bridged = Dcel.of([*dcel.catalogue.curves, *fences], [dcel])
        self._lineage = lineage(bridged, dcel)
        self._plain = dcel
        rooms = Rooms(dcel, material.boundary)
        self._room = rooms.of_face[self._lineage.faces]
        is_outside = rooms.depth[self._room] == 0
        # By edge, how many of the bridges it takes for it to be there.
        edges, curves = bridged.edge_curves.of(np.arange(bridged.edge_count))
        self._needs = np.full(bridged.edge_count, len(fences))
        np.minimum.at(self._needs, edges, np.maximum(curves + 1 - len(dcel.catalogue.curves), 0))
        self._needs[np.isin(self._lineage.edges[: bridged.edge_count], border)] = len(fences) + 1
        sides = np.concatenate([bridged.sides, bridged.sides[:, ::-1]])
        is_shore = is_outside[sides[:, 0]] & ~is_outside[sides[:, 1]]
        self._outer, self._inner = sides[is_shore].T

    def holes(self, count: int) -> Ints:
        """The parts that are fenced in all round, with this many of the bridges."""
        yards = components(self._map.face_count, *self._map.sides[self._needs > count].T)
        is_open = np.isin(yards[self._outer], yards[~self._map.bounded_faces])
        return np.setdiff1d(self._room[self._inner], self._room[self._inner[is_open]])

    def rim(self) -> tuple[Ints, int]:
        """With no bridges: the curves round the yards that hold parts, and a vertex of theirs."""
        dcel, faces = self._plain, self._lineage.faces
        is_held = np.isin(self._room[self._inner], self.holes(0))
        is_yard = np.isin(dcel.sides, faces[self._outer[is_held]])
        is_part = np.isin(dcel.sides, faces[self._inner])
        edges = np.flatnonzero((is_yard.sum(axis=1) == 1) & ~is_part.any(axis=1))
        vertex = dcel.start[edges].min() if len(edges) else dcel.finite_vertices[0]
        return distinct(dcel.edge_curves.of(edges)[1]), int(vertex)


def _fence(dcel: Dcel, ends: Ints, gap: float) -> Curve:
    """A circle a little wider than an end's gap crosses both its own curve and the nearest."""
    start, end = (nearly(dcel.noding.point(vertex)) or () for vertex in ends)
    return Circle(start, _OVERREACH * float(gap)) if ends[0] == ends[1] else Segment(start, end)


def _bridges(material: FaceSet, ends: Ints, end_gaps: Floats) -> _Bridges:
    dcel = material.dcel
    chains, lengths = chains_of(dcel, dcel.bounded_edges & ~material.boundary)
    points = shapely.points(dcel.coordinates[ends])
    nearest = shapely.STRtree(points).query_nearest(points, exclusive=True, all_matches=False)
    own = ends[np.bincount(chains[ends], minlength=len(chains))[chains[ends]] == 2]
    own = own[np.argsort(chains[own], kind="stable")].reshape(-1, 2)
    pairs = np.unique(np.sort(np.concatenate([ends[nearest.T], own]), axis=1), axis=0)
    gaps = np.hypot(*np.diff(dcel.coordinates[pairs], axis=1)[:, 0].T)
    to_ends = np.full(len(chains), np.inf)
    np.minimum.at(to_ends, pairs.ravel(), np.repeat(gaps, 2))
    is_short = (end_gaps > 0) & (_OVERREACH * end_gaps < to_ends[ends])
    pairs = np.concatenate([pairs, np.c_[ends, ends][is_short]])
    gaps = np.append(gaps, end_gaps[is_short])
    first, second = chains[pairs].T
    length = np.maximum(lengths[first], lengths[second])
    are_narrow = gaps <= WIDEST_GAP * length
    is_own = (first == second) & (pairs[:, 0] != pairs[:, 1])
    kept = np.flatnonzero(are_narrow | (is_own & (gaps <= _WIDEST_OPENING * length)))
    kept = kept[np.argsort(gaps[kept], kind="stable")]
    return _Bridges(pairs[kept], gaps[kept], are_narrow[kept])
