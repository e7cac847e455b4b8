"""Which points are within a distance of a region's border, however small it is beside the curves.

Corners and straight edges are measured against. A curved border is felt for instead: if two points
at that distance on either side are located one in the region and one out, it runs between them.
So a point may be taken for far when it is within 2% of the distance, and never the other way.
"""

import math

import numpy as np
import shapely
from flint import fmpq

from ..._kernel import edge_conics, edge_nets
from ...algebra.intervals import quietly
from ...algebra.reals import Algebraic
from ...arrays import Bools, Floats, Ints, distinct
from ...caching import cached_property
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..dcel.lineage import FACE
from ..linework.conics import sweeps_of
from ..queries.location import Locator, Queries
from .booleans import FaceSet

# Half of a rose of 16 directions, the most unlike first. The cosine of half a step is over 0.98.
_HEADINGS = [
    (math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in (0, 4, 2, 6, 1, 5, 3, 7)
]
_MOST_HALVINGS = 56  # after which doubles cannot tell the ends of a part apart
# Along an edge. They crowd towards the ends, where a curve may be upright.
_SHARES = (1 - np.cos(np.arange(17) * math.pi / 16)) / 2


class Border:
    """The boundary of a set of faces, with the distance within which a point is near it."""

    def __init__(self, faces: FaceSet, reach: float) -> None:
        self.dcel, self.reach, self._faces = faces.dcel, reach, faces
        dcel = faces.dcel
        self.locator = Locator(dcel)
        self.is_edge = faces.boundary
        edges = np.flatnonzero(self.is_edge)
        ends = np.column_stack([dcel.start[edges], dcel.end[edges]])
        is_segment = dcel.catalogue.straight[dcel.arc[edges]] & dcel.bounded_edges[edges]
        self._is_curved = not is_segment.all()
        self._segments = dcel.coordinates[ends[is_segment]]
        self.vertices = distinct(ends[dcel.noding.finite[ends]])
        # A power of two, so that the squares of distances neither overflow nor underflow.
        self._scale = math.ldexp(1, min(-math.frexp(reach)[1], 1000))

    @cached_property
    def corners(self) -> Ints:
        """Its vertices, but for those at which x only turns back along one piece."""
        dcel = self.dcel
        plain = self.vertices[dcel.degree[self.vertices] == 2]
        first, second = (dcel.fans[dcel.fan_offsets[plain] + k] // 2 for k in (0, 1))
        pieces = dcel.catalogue.piece_of[dcel.arc]
        return np.setdiff1d(self.vertices, plain[pieces[first] == pieces[second]])

    @cached_property
    def _corner_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self.dcel.coordinates[self.corners] * self._scale))

    @cached_property
    def _segment_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(self._segments * self._scale))

    def _nearest(self, tree: shapely.STRtree, points: Floats) -> Ints:
        """By point, a number in the tree; -1 if nothing is near."""
        nearest = np.full(len(points), -1)
        rows, numbers = tree.query_nearest(
            shapely.points(points * self._scale), self.reach * self._scale, all_matches=False
        )
        nearest[rows] = numbers
        return nearest

    def nearest_corners(self, points: Floats) -> Ints:
        """By point, a vertex; -1 if no corner is near."""
        vertices: Ints = np.append(self.corners, -1)[self._nearest(self._corner_tree, points)]
        return vertices

    def is_near(self, points: Floats) -> Bools:
        is_near: Bools = self._nearest(self._segment_tree, points) >= 0
        if self._is_curved:
            is_near[~is_near] = self.nearest_corners(points[~is_near]) >= 0
            for heading in _HEADINGS:
                is_near[~is_near] = self._rise(points[~is_near], heading) != 0
        return is_near

    def is_near_all(self, probes: Floats, is_straight: Bools) -> Bools:
        """By edge, given its `probes_on`: whether all of it is near.

        That is proved for a straight edge beside straight ones, and else judged by the probes.
        """
        is_near = np.zeros(len(probes), bool)
        is_near[is_straight] = self._covers(probes[is_straight, 0], probes[is_straight, -1])
        rows = np.flatnonzero(~is_near & (~is_straight | self._is_curved))
        points = probes[rows].reshape(-1, 2)
        is_near[rows] = self.is_near(points).reshape(-1, len(_SHARES)).all(axis=1)
        return is_near

    def _covers(self, starts: Floats, ends: Floats) -> Bools:
        """By segment, whether its straight edges are near all of it.

        The points near one edge are a convex set, so a part whose ends are in it is in it. Other
        parts are halved.
        """
        is_covered, owners = np.ones(len(starts), bool), np.arange(len(starts))
        for _ in range(_MOST_HALVINGS):
            checkpoint()
            middles = (starts + ends) / 2
            numbers = self._nearest(self._segment_tree, middles)
            is_covered[owners[numbers < 0]] = False
            rows = np.flatnonzero(is_covered[owners])
            edges = self._segment_tree.geometries[numbers[rows]]
            tips = shapely.points(np.stack([starts[rows], ends[rows]]) * self._scale)
            rows = rows[shapely.distance(tips, edges).max(axis=0) > self.reach * self._scale]
            if not len(rows):
                return is_covered
            starts = np.concatenate([starts[rows], middles[rows]])
            ends = np.concatenate([middles[rows], ends[rows]])
            owners = np.tile(owners[rows], 2)
        is_covered[owners] = False
        return is_covered

    def crossings(self, points: Floats) -> Floats:
        """By point, a unit vector that is about square to the border there; 0 if that is far."""
        normals = np.zeros((len(points), 2))
        numbers = self._nearest(self._segment_tree, points)
        start, end = self._segments[numbers[numbers >= 0]].transpose(1, 0, 2)
        normals[numbers >= 0] = (end - start)[:, ::-1] * (-1, 1)
        rest = np.flatnonzero(~normals.any(axis=1))
        for heading in _HEADINGS if self._is_curved else ():
            normals[rest] += np.outer(self._rise(points[rest], heading), heading)
        lengths = np.hypot(*normals.T)[:, None]
        return np.divide(normals, lengths, out=normals, where=lengths > 0)

    def _rise(self, points: Floats, heading: tuple[float, float]) -> Ints:
        """1 if the region is entered on the way through a point, -1 if it is left, and else 0."""
        checkpoint()
        step = self.reach * np.array(heading)
        rise: Ints = self._is_inside(points + step).astype(np.int64) - self._is_inside(
            points - step
        )
        return rise

    def _is_inside(self, points: Floats) -> Bools:
        """A point on an edge or a vertex goes with one of the faces beside it."""
        dcel = self.dcel
        dimension, index = self.locator.locate(Queries(points, None))
        for row in np.flatnonzero(dimension != FACE).tolist():
            halves = [2 * index[row]] if dimension[row] else dcel.fan(index[row])
            index[row] = dcel.face[halves[0]] if halves else dcel.surrounding_face(index[row])
        return self._faces.chosen[index]


def probes_on(dcel: Dcel, edges: Ints) -> Floats:
    """By bounded edge, 17 of its points from end to end, each right to a few last places."""
    ends = dcel.coordinates[np.column_stack([dcel.start[edges], dcel.end[edges]])]
    probes: Floats = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * _SHARES[:, None]
    is_pending = ~dcel.catalogue.straight[dcel.arc[edges]]
    if not is_pending.any():
        return probes
    conics = edge_conics(dcel.kernel)[edges]
    sweeps = sweeps_of(conics, ends)
    is_conic = is_pending & (np.abs(sweeps) > 0)
    probes[is_conic] = _on_conics(conics[is_conic], ends[is_conic], sweeps[is_conic])
    nets, offsets = edge_nets(dcel.kernel)
    for row in np.flatnonzero(is_pending & ~is_conic).tolist():
        checkpoint()
        net = nets[offsets[edges[row]] : offsets[edges[row] + 1]]
        if len(net) and net[:, 2].min() > 0:
            probes[row] = _on_net(net)
        else:
            _raise_onto(dcel, int(edges[row]), probes[row])
    return probes


def _on_conics(conics: Floats, ends: Floats, sweeps: Floats) -> Floats:
    """They are measured from the chord, so that a far centre costs no accuracy."""
    shear, squash = conics[:, 3], conics[:, 4]
    half_chord = (ends[:, 1] - ends[:, 0]) / 2
    across, up = half_chord[:, 0], (half_chord[:, 1] - shear * half_chord[:, 0]) / squash
    rightwards = np.column_stack([up, shear * up - squash * across])
    half = sweeps[:, None] / 2
    angles = half * (2 * _SHARES - 1)
    with quietly():
        along = 1 + np.sin(angles) / np.sin(half)
        sag = 2 * np.sin((half + angles) / 2) * (np.sin((half - angles) / 2) / np.sin(half))
    steps = along[..., None] * half_chord[:, None] + sag[..., None] * rightwards[:, None]
    points: Floats = ends[:, :1] + steps
    return points


def _on_net(net: Floats) -> Floats:
    degree = len(net) - 1
    powers = np.arange(degree + 1)
    basis = _SHARES[:, None] ** powers * (1 - _SHARES[:, None]) ** powers[::-1]
    basis *= [math.comb(degree, k) for k in range(degree + 1)] * net[:, 2]
    points: Floats = net[0, :2] + basis @ (net[:, :2] - net[0, :2]) / basis.sum(axis=1)[:, None]
    return points


def _raise_onto(dcel: Dcel, edge: int, chord: Floats) -> None:
    """Moves points of an edge's chord up or down onto it, by the exact tier."""
    arc = dcel.catalogue.arc(dcel.arc[edge])
    left, right = chord[0, 0], dcel.coordinates[dcel.end[edge], 0]
    for point in chord:
        # Rounding keeps order, so such an x is strictly between the true ends too.
        if left < point[0] < right:
            point[1] = float(arc.height(Algebraic.of(fmpq(*point[0].as_integer_ratio()))))
