"""Which parts and holes of a set are too thin to hold a disc."""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from ....arrays import Bools, Floats, Ints, components
from ...dcel.measures import Measures
from ..booleans import FaceSet
from .offsets import grown
from .sources import Chain, Source
from .steps import Curved
from .style import ROUNDING_SLACKS, Grain, Shape, Style

_MEASURE_ERROR = 1e-8  # relative; over that of any area or length
_LEAST_MEASURED = 1e-140  # the area of a smaller disc may underflow
# A part that is neither proved thin nor wide at one of these shares of the radius is tried at the
# next. After the last it counts as wide.
_PRECISIONS = 2.0**-5, 2.0**-12, 2.0**-24


class Parts:
    """The bounded connected parts of a set and of its complement, each named by its least face."""

    def __init__(self, faces: FaceSet, measures: Measures) -> None:
        self._faces, self._measures = faces, measures
        dcel = faces.dcel
        left, right = dcel.sides[:, 0], dcel.sides[:, 1]
        self._is_boundary = faces.chosen[left] != faces.chosen[right]
        self.of_face: Ints = components(
            dcel.face_count, left, np.where(self._is_boundary, left, right)
        )

    def rough_areas(self) -> Floats:
        """By name; infinite for a face that names no bounded part."""
        count = len(self.of_face)
        areas = np.bincount(self.of_face, self._measures.rough_areas, count).astype(float)
        areas[self.of_face != np.arange(count)] = math.inf
        return areas

    def bounded(self, is_material: bool) -> list[int]:
        """The names of the set's parts, or else of its holes."""
        own = self.of_face[self._faces.chosen == is_material]
        names: list[int] = np.setdiff1d(own, self.of_face[~self._faces.dcel.bounded_faces]).tolist()
        return names

    def rims(self, names: list[int]) -> dict[int, list[int]]:
        """The edges round each."""
        edges = np.flatnonzero(self._is_boundary)
        beside = self.of_face[self._faces.dcel.sides[edges]]
        rows, sides = np.nonzero(np.isin(beside, names))
        rims = defaultdict[int, list[int]](list)
        for edge, name in zip(edges[rows].tolist(), beside[rows, sides].tolist()):
            rims[name].append(edge)
        return rims

    def flags(self, names: list[int]) -> Bools:
        """By face."""
        return np.isin(self.of_face, names)

    def thin_ones(self, names: list[int], radius: float, grain: Grain) -> list[int]:
        """Those in which no disc of the radius fits. All are of the set, or none is."""
        if not radius:
            return []
        thin, doubtful = [], []
        areas, rims = self._areas(names, radius), self.rims(names)
        for name in names:
            discs = areas[name] / radius / radius / math.pi
            if radius < _LEAST_MEASURED:
                doubtful.append(name)
            elif discs * (1 + _MEASURE_ERROR) < 1:
                thin.append(name)
            # What is within the radius of a rim with k rings has an area of at most its length
            # times the radius, and k - 2 discs.
            elif discs <= self.perimeter(rims[name]) / radius / math.pi + len(rims[name]):
                doubtful.append(name)
        for share in _PRECISIONS:
            if doubtful:
                found, doubtful = self._eroded_away(doubtful, radius, share * radius, grain)
                thin += found
        return thin

    def perimeter(self, edges: list[int]) -> float:
        """An upper bound."""
        return math.fsum(map(self._measures.length, edges)) * (1 + _MEASURE_ERROR)

    def _areas(self, names: list[int], radius: float) -> dict[int, float]:
        """Faces that are too small to matter, even all together, may count as 0."""
        faces = np.flatnonzero(self.flags(names))
        negligible = radius * radius * _MEASURE_ERROR / (len(faces) + 1)
        areas = dict.fromkeys(names, 0.0)
        for face, name in zip(faces.tolist(), self.of_face[faces].tolist()):
            areas[name] += self._measures.area_or_zero(face, negligible)
        return areas

    def _eroded_away(
        self, names: list[int], radius: float, error: float, grain: Grain
    ) -> tuple[list[int], list[int]]:
        """Those that are proved thin, and those that are not proved wide either."""
        dcel = self._faces.dcel
        labels = np.where(self.flags(names), self.of_face, -1)
        coarser = max(error, grain.least_error)
        rings = defaultdict[int, list[Chain]](list)
        for ring in Source(dcel, coarser).boundary(labels):
            rings[ring.label].append(ring.reversed())
            if Curved in map(type, ring.steps):
                error = coarser
        margin = 1.25 * (error + ROUNDING_SLACKS * grain.slack)
        if radius - margin < 8 * error + margin:
            return [], []  # it is too near the rounding for anything to be proved

        def vanishes(name: int, distance: float) -> bool:
            style = Style(Fraction(distance), Shape(), error, grain.slack)
            return bool(grown(rings[name], True, style).chosen.all())

        doubtful = [name for name in names if vanishes(name, radius + margin)]
        thin = [name for name in doubtful if vanishes(name, radius - margin)]
        return thin, sorted(set(doubtful) - set(thin))


def without_specks(
    faces: FaceSet, measures: Measures, blur: float, longest: float, radius: float, grain: Grain
) -> FaceSet:
    """Without the holes and parts of a mean width within twice `blur`, up to a perimeter `longest`.

    Only one that holds no disc of the radius goes, so no point further than that from the boundary
    changes sides.
    """
    parts = Parts(faces, measures)
    for is_material in False, True:
        areas = parts.rough_areas()
        is_small = areas <= blur * longest
        if not is_small.any():
            break
        names = np.flatnonzero(is_small & (faces.chosen == is_material)).tolist()
        rims = parts.rims(names) if names else {}
        names = [name for name in names if areas[name] <= blur * parts.perimeter(rims[name])]
        if specks := names and parts.thin_ones(names, radius, grain):
            faces = FaceSet(faces.dcel, faces.chosen ^ parts.flags(specks))
            parts = Parts(faces, measures)
    return faces
