"""Which points are within a distance of a region's border, however small it is beside the curves.

Corners, straight edges, conics and Béziers are measured against. Any other edge is felt for: if two
points at that distance on either side are located one in the region and one out, the border runs
between them. So a near point may be taken for far, but never a far one for near.
"""

import math

import numpy as np
import shapely

from ...arrays import Bools, Floats, Ints, distinct
from ...caching import cached_property
from ...jobs import checkpoint
from ..dcel.lineage import FACE
from ..queries.location import Locator, Queries
from .booleans import FaceSet
from .edge_points import SHARES, EdgePoints

# Half of a rose of 16 directions, the most unlike first. The cosine of half a step is over 0.98.
_HEADINGS = [
    (math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in (0, 4, 2, 6, 1, 5, 3, 7)
]
_MOST_HALVINGS = 56  # after which doubles cannot tell the ends of a part apart


class Border:
    """The boundary of a set of faces, with the distance within which a point is near it."""

    def __init__(self, faces: FaceSet, reach: float) -> None:
        self.dcel, self.reach, self._faces = faces.dcel, reach, faces
        dcel = faces.dcel
        self.locator = Locator(dcel)
        self.is_edge = faces.boundary
        edges = np.flatnonzero(self.is_edge)
        ends = np.column_stack([dcel.start[edges], dcel.end[edges]])
        paths = self._paths = EdgePoints(dcel, edges[dcel.bounded_edges[edges]])
        self._segments = paths.ends[paths.is_straight]
        self._curves = np.flatnonzero(paths.has_formula)
        self._is_curved = len(self._segments) < len(edges)
        is_measured = len(self._segments) + len(self._curves) == len(edges)
        self._headings = [] if is_measured else _HEADINGS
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
            is_near[~is_near] = self._beside_curves(points[~is_near])[0]
            for heading in self._headings:
                is_near[~is_near] = self._rise(points[~is_near], heading) != 0
        return is_near

    def is_near_all(self, probes: Floats, is_straight: Bools) -> Bools:
        """By edge, given its probes: whether all of it is near.

        That is proved for a straight edge beside straight ones, and else judged by the probes.
        """
        is_near = np.zeros(len(probes), bool)
        is_near[is_straight] = self._covers(probes[is_straight, 0], probes[is_straight, -1])
        rows = np.flatnonzero(~is_near & (~is_straight | self._is_curved))
        points = probes[rows].reshape(-1, 2)
        is_near[rows] = self.is_near(points).reshape(-1, len(SHARES)).all(axis=1)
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
        _, tangents = self._beside_curves(points)
        numbers = self._nearest(self._segment_tree, points)
        start, end = self._segments[numbers[numbers >= 0]].transpose(1, 0, 2)
        tangents[numbers >= 0] = end - start
        normals: Floats = tangents[:, ::-1] * (-1, 1)
        rest = np.flatnonzero(~normals.any(axis=1))
        for heading in self._headings:
            normals[rest] += np.outer(self._rise(points[rest], heading), heading)
        lengths = np.hypot(*normals.T)[:, None]
        np.divide(normals, lengths, out=normals, where=lengths > 0)
        return normals

    @cached_property
    def _stretch_tree(self) -> shapely.STRtree:
        """Roomy boxes round the stretches of each curve between two probes."""
        probes = self._paths.probes(self._curves)
        starts, ends = probes[:, :-1].reshape(-1, 2), probes[:, 1:].reshape(-1, 2)
        room = np.hypot(*(ends - starts).T)[:, None] / 4 + self.reach
        low, high = np.minimum(starts, ends) - room, np.maximum(starts, ends) + room
        return shapely.STRtree(shapely.box(*low.T, *high.T))

    def _beside_curves(self, points: Floats) -> tuple[Bools, Floats]:
        """By point: whether a curve that has a formula is near, and its tangent there or 0."""
        is_near, tangents = np.zeros(len(points), bool), np.zeros((len(points), 2))
        if len(self._curves):
            rows, stretches = self._stretch_tree.query(shapely.points(points))
            curves, steps = np.divmod(stretches, len(SHARES) - 1)
            middles = (SHARES[steps] + SHARES[steps + 1]) / 2
            distances, paces = self._paths.approach(self._curves[curves], middles, points[rows])
            near = np.flatnonzero(distances <= self.reach)
            is_near[rows[near]], tangents[rows[near]] = True, paces[near]
        return is_near, tangents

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
