"""Areas and lengths of the true curves, to a relative error under 1e-9.

The kernel answers with error bounds. Where a bound is too wide, ball arithmetic takes over for
that one face or edge, at ever higher precision. Along an equation the kernel's tubes get a second
try first, in the edge's own frame, since the series that come after them can take seconds.
"""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from ..._kernel import edge_bulges, length_between
from ...algebra.balls import power_of_two, precision, to_double
from ...algebra.intervals import Interval, quietly
from ...arrays import Bools, Floats, Groups, Ints, distinct
from ...caching import cached_property
from ...jobs import checkpoint, counting
from ..filters.supports import MOST_BITS, CloseUp
from .dcel import Dcel

_ACCURACY_BITS = 33
_ACCURACY = 2.0**-_ACCURACY_BITS
_FIRST_BITS, _RUNG = 42, 7
# Nothing cancels in a length, so it needs only a few bits for the errors that add up along it.
# Where close branches make even those too many, the errors are seldom as large as allowed.
_LENGTH_BITS, _LEAST_BITS = _ACCURACY_BITS + 4, _ACCURACY_BITS + 1
# Tubes have done their part if they are within so many bits of their aim.
_SPARE_BITS = 8


class Measures:
    """The measures of one map. Those that take the exact tier are remembered."""

    def __init__(self, dcel: Dcel) -> None:
        self._dcel = dcel
        self._integrals: dict[tuple[int, int], arb] = {}
        self._areas_in_tubes: dict[tuple[int, int], tuple[arb, bool]] = {}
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
        if self._estimates[face].sum() < least:
            return 0.0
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
        """NaN for a face along an equation whose area is beyond the kernel's tubes."""

        def is_costly(value: arb, bits: int) -> bool:
            return bits > MOST_BITS and any(
                self._has_series(h // 2) for h in self._half_edges(face)
            )

        return self._area(face, is_costly, waits=False)

    def _area(
        self, face: int, gives_up: Callable[[arb, int], bool], *, waits: bool = True
    ) -> float:
        """NaN if `gives_up`, as for `_settled`, says so.

        Unless it `waits`, no series takes over from tubes.
        """
        if not self._dcel.bounded_faces[face]:
            return math.inf
        area = float(self.quick_areas[face])
        if math.isnan(area):
            halves = self._half_edges(face)
            mixed = self._mixed_area(face, halves, waits)
            area = mixed or _settled(lambda bits: self._exact_area(halves, bits, waits), gives_up)
        return area

    def length(self, edge: int) -> float:
        if not self._dcel.bounded_edges[edge]:
            return math.inf
        if edge not in self._lengths:
            self._lengths[edge] = self._length(edge)
        return self._lengths[edge]

    def _length(self, edge: int) -> float:
        dcel = self._dcel
        has_tubes = dcel.catalogue.fast and self._has_series(edge)
        if has_tubes:
            support = dcel.supports[dcel.catalogue.arc(dcel.arc[edge])]
            start, end = map(
                dcel.noding.kernel.balls,
                dcel.noding.point_of[dcel.origin[[2 * edge, 2 * edge + 1]]].tolist(),
            )
            length, error = length_between(support, start, end, 2.0**-_LENGTH_BITS)
        else:
            length, error = dcel.kernel.length(edge)
        if error < length * _ACCURACY:
            return length
        arc, first, last = dcel.exact_edge(edge)
        if has_tubes:
            part = CloseUp(arc, first, last)
            with precision(_working(_FIRST_BITS)):
                for bits in (_LENGTH_BITS, _LEAST_BITS):
                    if closer := _accurate_value(part.length(bits)):
                        return closer
        return _settled(lambda bits: arc.length(first, last, bits))

    def _has_series(self, edge: int) -> bool:
        catalogue, arc = self._dcel.catalogue, self._dcel.arc[edge]
        piece = catalogue.foreign.get(int(catalogue.piece_of[arc]))
        return piece is not None and piece.integrates_by_series and not catalogue.straight[arc]

    def perimeter(self, face: int) -> float:
        """The length of the edges between this face and others."""
        return math.fsum(self.length(half // 2) for half in self._half_edges(face))

    def _half_edges(self, face: int) -> list[int]:
        """Those between the face and others. An edge with it on both sides adds nothing."""
        dcel = self._dcel
        members, cycles = dcel.boundaries
        halves = (half for cycle in cycles[face] for half in members[cycle])
        return [h for h in halves if h < 2 * dcel.edge_count and dcel.face[h ^ 1] != face]

    def _mixed_area(self, face: int, halves: list[int], waits: bool) -> float | None:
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
            total += self._exact_area(sorted(set(halves).difference(known)), _FIRST_BITS, waits)
        return _accurate_value(total)

    def _exact_area(self, halves: list[int], bits: int, waits: bool = True) -> arb:
        """Green's theorem: the area is minus the integral of y dx, anticlockwise round the face."""
        total = arb(0)
        for half in halves:
            under = self._area_under(half // 2, bits, waits)
            total += under if half % 2 else -under
        return total

    def _area_under(self, edge: int, bits: int, waits: bool) -> arb:
        key = edge, bits
        if bits <= MOST_BITS and self._dcel.catalogue.fast and self._has_series(edge):
            if key not in self._areas_in_tubes:
                part = CloseUp(*self._dcel.exact_edge(edge))
                area = part.area_under(bits)
                aim = part.size**2 * power_of_two(_SPARE_BITS - bits)
                self._areas_in_tubes[key] = area, area.rad() < aim
            area, is_close = self._areas_in_tubes[key]
            if is_close or not waits:
                return area
        if key not in self._integrals:
            arc, start, end = self._dcel.exact_edge(edge)
            self._integrals[key] = arc.area_under(start, end, bits) if arc.sloped else arb(0)
        return self._integrals[key]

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
        above, below = dcel.sides.T
        edges = np.flatnonzero((above != below) & dcel.bounded_faces[dcel.sides].any(axis=1))
        by_arc = Groups(len(catalogue.piece_of), dcel.arc[edges], edges)
        for arc in counting("areas", distinct(dcel.arc[edges]).tolist()):
            own = np.array(by_arc[arc], np.int64)
            if self._has_series(own[0]):
                support = dcel.supports[catalogue.arc(arc)]
                by_edge[own] = edge_bulges(dcel.kernel, own, support, 2.0**-_FIRST_BITS)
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
    """The value of a positive measure, or NaN if it is given up.

    `gives_up` sees each inaccurate ball, and the bits that are to be tried next.
    """
    bits = _FIRST_BITS
    while True:
        checkpoint()
        with precision(_working(bits)):
            ball = measure(bits)
            value = _accurate_value(ball)
        bits = _next_bits(bits, ball)
        if value is not None or gives_up(ball, bits):
            return math.nan if value is None else value


def _next_bits(bits: int, ball: arb) -> int:
    """A ball with a leading digit says how many more it takes. Faces share a ladder's rungs."""
    if not (ball.is_finite() and ball > 0):
        # Without one, the measure is at least that many bits short.
        return max(bits + _ACCURACY_BITS + 2, 2 * bits - _RUNG)
    missing = _ACCURACY_BITS + 2 - max(ball.rel_accuracy_bits(), 0)
    return bits + _RUNG * math.ceil(missing / _RUNG)
