"""Areas and lengths of the true curves, to a relative error under 1e-9.

Doubles with error bounds answer for the whole map at once. Where the bound is too wide, ball
arithmetic takes over for that one face or edge, at ever higher precision.
"""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from ..algebra.balls import doubling, precision, to_double
from ..algebra.intervals import ROUNDING, Floats, Interval, quietly
from ..caching import cached_property
from .families.vectors import Vector
from .planar import PlanarMap

_ACCURACY_BITS = 33
_FIRST_BITS = 42


class Measures:
    def __init__(self, planar: PlanarMap) -> None:
        self._planar = planar
        self._integrals: dict[tuple[int, int], arb] = {}

    def area(self, face: int) -> float:
        if not self._planar.bounded_faces[face]:
            return math.inf
        if np.isnan(self._areas[face]):
            halves = self._half_edges(face)
            self._areas[face] = _settled(lambda bits: self._exact_area(halves, bits))
        return float(self._areas[face])

    def length(self, edge: int) -> float:
        if not self._planar.bounded_edges[edge]:
            return math.inf
        if np.isnan(self._lengths[edge]):
            arc, start, end = self._planar.exact_edge(edge)
            self._lengths[edge] = _settled(lambda bits: arc.length(start, end, bits))
        return float(self._lengths[edge])

    def perimeter(self, face: int) -> float:
        """The length of the edges between this face and others."""
        return math.fsum(self.length(half // 2) for half in self._half_edges(face))

    def _half_edges(self, face: int) -> list[int]:
        planar = self._planar
        members, cycles = planar.boundaries
        halves = (half for cycle in cycles[face] for half in members[cycle])
        return [h for h in halves if h < 2 * planar.edge_count and planar.face[h ^ 1] != face]

    def _exact_area(self, halves: list[int], bits: int) -> arb:
        total = arb(0)
        for half in halves:
            key = half // 2, bits
            if key not in self._integrals:
                arc, start, end = self._planar.exact_edge(half // 2)
                self._integrals[key] = arc.area_under(start, end, bits) if arc.sloped else arb(0)
            total += self._integrals[key] if half % 2 else -self._integrals[key]
        return total

    @cached_property
    def _points(self) -> Interval:
        coordinates = self._planar.coordinates
        return Interval.rounded(coordinates, 2 * ROUNDING * np.abs(coordinates))

    @cached_property
    def _by_edge(self) -> tuple[Interval, Interval]:
        planar = self._planar
        bulges, lengths = Interval.unknown(planar.edge_count), Interval.unknown(planar.edge_count)
        for family, edges, arcs in planar.catalogue.by_family(planar.arc):
            ends = self._points[planar.start[edges]], self._points[planar.end[edges]]
            bulges[edges], lengths[edges] = family.measures(arcs, *ends)
        return bulges, lengths

    @cached_property
    def _lengths(self) -> Floats:
        with quietly():
            lengths = self._by_edge[1]
            return _if_accurate(lengths.mid, lengths.rad)

    @cached_property
    def _areas(self) -> Floats:
        planar = self._planar
        halves = np.arange(2 * planar.edge_count)
        halves = halves[planar.face[halves] != planar.face[halves ^ 1]]
        faces, count = planar.face[halves], planar.face_count
        with quietly():
            points = self._points
            pivot = points.mid[planar.start[planar.first_edge[faces]]]
            first = Vector.of(points[planar.origin[halves]] - pivot)
            step = Vector.of(points[planar.origin[halves ^ 1]] - points[planar.origin[halves]])
            parts = first.cross(step) * 0.5 + self._by_edge[0][halves // 2] * (halves % 2 * 2.0 - 1)
            summing = np.bincount(faces, minlength=count) * np.bincount(faces, parts.size, count)
            error = np.bincount(faces, parts.rad, count) + 2 * ROUNDING * summing
            return _if_accurate(
                np.bincount(faces, parts.mid, count).astype(float), error.astype(float)
            )


def _if_accurate(values: Floats, errors: Floats) -> Floats:
    return np.where(errors < values * 2.0**-_ACCURACY_BITS, values, np.nan)


def _settled(measure: Callable[[int], arb]) -> float:
    """The value of a positive measure."""
    for bits in doubling(_FIRST_BITS):
        with precision(3 * bits + 64):
            value = measure(bits)
        if value.is_finite() and value.rel_accuracy_bits() > _ACCURACY_BITS:
            return to_double(value.mid().fmpq())
    raise AssertionError
