"""Areas and lengths of the true curves, to a relative error under 1e-9.

The kernel answers with error bounds. Where a bound is too wide, ball arithmetic takes over for
that one face or edge, at ever higher precision.
"""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from ...algebra.balls import doubling, precision, to_double
from ...algebra.intervals import Interval, quietly
from ...arrays import Bools, Floats, Ints, distinct
from ...caching import cached_property
from ...jobs import counting
from ..filters.implicit_areas import bulges
from ..filters.implicit_heights import is_filtered
from .dcel import Dcel

_ACCURACY_BITS = 33
_ACCURACY = 2.0**-_ACCURACY_BITS
_FIRST_BITS = 42


class Measures:
    """The measures of one map. Those that take the exact tier are remembered."""

    def __init__(self, dcel: Dcel) -> None:
        self._dcel = dcel
        self._integrals: dict[tuple[int, int], arb] = {}
        self._lengths: dict[int, float] = {}

    def area(self, face: int) -> float:
        return self._area(face, lambda value, bits: False)

    def areas(self, faces: Ints, slowly: Callable[[int], float]) -> Floats:
        """The quick ones, and what `slowly` gives for each face that has none."""
        areas = self.quick_areas[faces]
        is_slow = np.isnan(areas)
        areas[is_slow] = list(map(slowly, faces[is_slow].tolist()))
        return areas

    def total_area(self, faces: Bools) -> float:
        return math.fsum(self.areas(np.flatnonzero(faces), self.area).tolist())

    def cheap_totals(self, owners: Ints, faces: Ints, count: int) -> Floats:
        """By owner, the area of its faces; NaN if `area_if_cheap` gives up on one."""
        return np.bincount(owners, self.areas(faces, self.area_if_cheap), count).astype(float)

    def area_or_zero(self, face: int, least: float) -> float:
        """0 as soon as it is proved to be under `least`."""
        area = self._area(face, lambda value, bits: value < least)
        return 0.0 if math.isnan(area) else area

    def are_under(self, faces: Ints, limits: Floats) -> Bools:
        """Whether each bounded face's area is under its limit. Most need no accuracy for that."""
        areas, errors = self._estimates[faces].T
        are_under: Bools = areas + errors < limits
        for row in np.flatnonzero(~are_under & ~(areas - errors > limits)).tolist():
            are_under[row] = self.area_or_zero(int(faces[row]), limits[row]) < limits[row]
        return are_under

    def area_if_cheap(self, face: int) -> float:
        """NaN for a sliver along an implicit curve whose series would take hundreds of terms."""

        def is_costly(value: arb, bits: int) -> bool:
            arcs = self._dcel.arc[[half // 2 for half in self._half_edges(face)]].tolist()
            pieces = (self._dcel.catalogue.arc(arc).piece for arc in arcs)
            return bits > _FIRST_BITS and any(piece.integrates_by_series for piece in pieces)

        return self._area(face, is_costly)

    def _area(self, face: int, gives_up: Callable[[arb, int], bool]) -> float:
        """NaN if `gives_up`, which sees each inaccurate ball and its bits, says so."""
        if not self._dcel.bounded_faces[face]:
            return math.inf
        area = float(self.quick_areas[face])
        if math.isnan(area):
            halves = self._half_edges(face)
            mixed = self._mixed_area(face, halves)
            area = mixed or _settled(lambda bits: self._exact_area(halves, bits), gives_up)
        return area

    def length(self, edge: int) -> float:
        if not self._dcel.bounded_edges[edge]:
            return math.inf
        if edge not in self._lengths:
            length, error = self._dcel.kernel.length(edge)
            if not error < length * _ACCURACY:
                arc, start, end = self._dcel.exact_edge(edge)
                length = _settled(lambda bits: arc.length(start, end, bits))
            self._lengths[edge] = length
        return self._lengths[edge]

    def perimeter(self, face: int) -> float:
        """The length of the edges between this face and others."""
        return math.fsum(self.length(half // 2) for half in self._half_edges(face))

    def _half_edges(self, face: int) -> list[int]:
        """Those between the face and others. An edge with it on both sides adds nothing."""
        dcel = self._dcel
        members, cycles = dcel.boundaries
        halves = (half for cycle in cycles[face] for half in members[cycle])
        return [h for h in halves if h < 2 * dcel.edge_count and dcel.face[h ^ 1] != face]

    def _mixed_area(self, face: int, halves: list[int]) -> float | None:
        """With balls only for the edges where doubles are too coarse, if that suffices."""
        dcel = self._dcel
        total = arb(0)
        share = abs(self._estimates[face, 0]) * _ACCURACY / (4 * len(halves))
        known = [half for half in halves if self._bulges[half // 2, 1] < np.fmin(share, math.inf)]
        if len(known) in (0, len(halves)):
            return None
        with precision(_working(_FIRST_BITS)):
            for half in known:
                ends = self._points[dcel.origin[[half, half ^ 1]]]
                x, y, x_end, y_end = map(arb, ends.mid.ravel().tolist(), ends.rad.ravel().tolist())
                bulge = arb(*self._bulges[half // 2].tolist())
                total += (x - x_end) * (y + y_end) / 2 + (bulge if half % 2 else -bulge)
            total += self._exact_area(sorted(set(halves).difference(known)), _FIRST_BITS)
        return _accurate_value(total)

    def _exact_area(self, halves: list[int], bits: int) -> arb:
        """Green's theorem: the area is minus the integral of y dx, anticlockwise round the face."""
        total = arb(0)
        for half in halves:
            key = half // 2, bits
            if key not in self._integrals:
                arc, start, end = self._dcel.exact_edge(half // 2)
                self._integrals[key] = arc.area_under(start, end, bits) if arc.sloped else arb(0)
            total += self._integrals[key] if half % 2 else -self._integrals[key]
        return total

    @cached_property
    def _points(self) -> Interval:
        """By vertex, intervals that hold its x and y."""
        coordinates = self._dcel.coordinates
        with quietly():
            return Interval.rounded(coordinates)

    @cached_property
    def _bulges(self) -> Floats:
        """By edge: the area from its chord up to it, and a bound on the error of that."""
        dcel, catalogue = self._dcel, self._dcel.catalogue
        by_edge = dcel.kernel.bulges(dcel.noding.oracle())
        if not (catalogue.fast and catalogue.foreign):
            return by_edge
        owners = np.where(dcel.bounded_edges, catalogue.piece_of[dcel.arc], -1)
        for number in counting("areas", distinct(owners).tolist()):
            piece = catalogue.foreign.get(number)
            if is_filtered(piece):
                edges = np.flatnonzero(owners == number)
                ends = self._points[dcel.start[edges]], self._points[dcel.end[edges]]
                with quietly():
                    areas = bulges(piece, dcel.arc[edges] - catalogue.first_arc[number], *ends)
                by_edge[edges] = np.column_stack([areas.mid, areas.rad])
        return by_edge

    @cached_property
    def _estimates(self) -> Floats:
        """By face: the area in doubles, and a bound on its error."""
        return self._dcel.kernel.areas(self._bulges, _ACCURACY, self._dcel.noding.oracle())

    @cached_property
    def quick_areas(self) -> Floats:
        """By face: infinite if it is unbounded, and NaN if it takes the exact tier."""
        areas, errors = self._estimates.T
        return np.where(errors < areas * _ACCURACY, areas, np.nan)

    @cached_property
    def rough_areas(self) -> Floats:
        """By face, with no promise of accuracy, for advice that decides nothing."""
        areas = self._estimates[:, 0]
        areas = np.where(self._dcel.bounded_faces, np.abs(areas), np.inf)
        for face in np.flatnonzero(np.isnan(areas)).tolist():
            areas[face] = np.nan_to_num(self.area_if_cheap(face))
        return areas


def _working(bits: int) -> int:
    """Terms can cancel across the whole range of doubles, as for a speck far from the origin."""
    return 3 * bits + 2200


def _accurate_value(value: arb) -> float | None:
    is_accurate = value.is_finite() and value.rel_accuracy_bits() > _ACCURACY_BITS
    return to_double(value.mid().fmpq()) if is_accurate else None


def _settled(
    measure: Callable[[int], arb], gives_up: Callable[[arb, int], bool] = lambda *_: False
) -> float:
    """The value of a positive measure, or NaN if it is given up."""
    for bits in doubling(_FIRST_BITS):
        with precision(_working(bits)):
            ball = measure(bits)
            value = _accurate_value(ball)
        if value is not None or gives_up(ball, bits):
            return math.nan if value is None else value
    raise AssertionError
