"""An offset, as the parts of its equation's arcs that real parameters in the range give.

Away from the equation's critical points its arcs are disjoint, so a run that is on one at some x
stays on it. One exact test for each arc that a run follows therefore finds all of the offset.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, fmpq

from ...algebra.bivariate import Bivariate
from ...algebra.reals import (
    ORDER_KEY,
    PLUS_INFINITY,
    Algebraic,
    Real,
    between,
    compare,
    position,
)
from ...caching import cached_property
from ...curves.normals import SIDES, Normals
from ...curves.spans.offset import OffsetSpan
from ..accuracy import Accuracy
from ..chords import UprightArc, width
from ..points import AlgebraicPoint
from ..protocol import Hit, MonotoneArc, Piece
from .implicit import ImplicitPiece
from .offset_runs import Run, area_element, length_element, order_of, runs_of
from .trimmed import ArcPart, TrimmedArc, TrimmedPiece, TrimmedVerticalsPiece


class _Stretch(NamedTuple):
    """A range of a coordinate, and the runs that cover it, each from where the last one stops."""

    low: Real
    high: Real
    runs: tuple[Run, ...]


def _united(stretches: list[_Stretch]) -> list[_Stretch]:
    """The same ranges, rising, with those that meet or overlap made one."""
    united: list[_Stretch] = []
    for stretch in sorted(stretches, key=lambda stretch: ORDER_KEY(stretch.low)):
        if not united or compare(united[-1].high, stretch.low) < 0:
            united.append(stretch)
        elif compare(united[-1].high, stretch.high) < 0:
            united[-1] = _Stretch(united[-1].low, stretch.high, united[-1].runs + stretch.runs)
    return united


class OffsetArc(TrimmedArc):
    """It has the stretch that each of its parts covers."""

    def __init__(self, piece: "OffsetPiece", chain: list[tuple[ArcPart, _Stretch]]) -> None:
        super().__init__(piece, [part for part, _ in chain])
        self._stretches = [stretch for _, stretch in chain]

    def slope(self, end: AlgebraicPoint) -> Real:
        """Only for an end of a run: at any other, three edges or more meet."""
        first, last = self._stretches[0].runs[0], self._stretches[-1].runs[-1]
        return first.slope(0) if end is self.start else last.slope(1)

    def _runs_between(
        self, a: AlgebraicPoint, b: AlgebraicPoint
    ) -> Iterator[tuple[Run, tuple[Real, Real]]]:
        low = a.x
        for run, stop in ((run, own.high) for own in self._stretches for run in own.runs):
            high = min(run.extent[1], stop, b.x, key=ORDER_KEY)
            if compare(low, high) < 0:
                yield run, (low, high)
                low = high

    def area_under(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        accuracy = self.accuracy(a, b, bits)
        origin = _near(a, accuracy)
        with accuracy.working():
            total = width(a, b, accuracy) * origin[1]
            for run, between_x in self._runs_between(a, b):
                total += run.integral(area_element, between_x, origin, accuracy, 2)
            return total

    def length(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        accuracy = self.accuracy(a, b, bits)
        origin = _near(a, accuracy)
        total = arb(0)
        with accuracy.working():
            for run, between_x in self._runs_between(a, b):
                total += abs(run.integral(length_element, between_x, origin, accuracy, 1))
            return total


def _near(point: AlgebraicPoint, accuracy: Accuracy) -> tuple[fmpq, fmpq]:
    return point.x.rounded(-accuracy.scale), point.y.rounded(-accuracy.scale)


class OffsetPiece(TrimmedPiece):
    def __init__(self, normals: Normals) -> None:
        self._normals = normals

    @cached_property
    def support(self) -> ImplicitPiece:
        return ImplicitPiece(self._normals.equations()[0])

    @cached_property
    def _runs(self) -> list[Run]:
        return runs_of(self._normals, 0)

    def _trimmed_arcs(self) -> list[OffsetArc]:
        """The parts of the support's arcs that runs follow, chained where a run goes on."""
        followed: dict[int, list[_Stretch]] = {}
        for run in self._runs:
            for arc, stretch in self._follow(run):
                followed.setdefault(arc, []).append(stretch)
        parts = [
            (self._part(arc, stretch.low, stretch.high), stretch)
            for arc, stretches in followed.items()
            for stretch in _united(stretches)
        ]
        parts.sort(key=lambda pair: ORDER_KEY(pair[0].start.x))
        degrees = Counter(point for part, _ in parts for point in (part.start, part.end))
        chains: list[list[tuple[ArcPart, _Stretch]]] = []
        open_at: dict[AlgebraicPoint, list[tuple[ArcPart, _Stretch]]] = {}
        for part, stretch in parts:
            chain = open_at.pop(part.start, None)
            if chain is None:
                chains.append(chain := [])
            chain.append((part, stretch))
            if degrees[part.end] == 2 and compare(part.end.x, stretch.runs[-1].extent[1]) < 0:
                open_at[part.end] = chain
        return [OffsetArc(self, chain) for chain in chains]

    def _follow(self, run: Run) -> Iterator[tuple[int, _Stretch]]:
        """The support's arcs that a run is on, each with the stretch that it covers."""
        support, (low, stop) = self.support, run.extent
        columns = [*support.decomposition.abscissae, PLUS_INFINITY]
        while compare(low, stop) < 0:
            index, on_column = position(low, columns)
            x = between(low, min(columns[index + on_column], stop, key=ORDER_KEY))
            arc = support.locate(AlgebraicPoint(Algebraic.of(x), run.height(x)))
            high = min(support.arcs[arc].end.x, stop, key=ORDER_KEY)
            yield arc, _Stretch(low, high, (run,))
            low = high

    def order(self, equation: Bivariate, point: AlgebraicPoint) -> int:
        return order_of(self._normals, equation, point)

    @cached_property
    def level_points(self) -> list[Hit]:
        """From the parameter, which is far cheaper than from the equation."""
        by_arc: dict[int, list[AlgebraicPoint]] = {}
        for point in (point for run in self._runs for point in run.level_points()):
            arc = self.locate(point)
            assert arc is not None
            points = by_arc.setdefault(arc, [])
            index, is_known = position(point.x, [other.x for other in points])
            if not is_known:
                points.insert(index, point)
        return [Hit(point, arc, False) for arc, points in by_arc.items() for point in points]


class UprightOffsetPiece(TrimmedVerticalsPiece):
    """The offset of a straight path, which an affine map has put upright at irrational x."""

    def __init__(self, normals: Normals) -> None:
        super().__init__(normals.equations()[0].rows[0])
        self._normals = normals

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        runs = runs_of(self._normals, 1)
        arcs = list[MonotoneArc]()
        for side in SIDES:
            of_side = [run for run in runs if run.side == side]
            x = of_side[0].coordinates[0].at(Algebraic.of(of_side[0].inside))
            stretches = _united([_Stretch(*run.extent, (run,)) for run in of_side])
            arcs += [
                UprightArc(self, AlgebraicPoint(x, s.low), AlgebraicPoint(x, s.high))
                for s in stretches
            ]
        return arcs


def offset_piece(span: OffsetSpan) -> Piece:
    normals = Normals(span.path, span.distance, span.affine)
    return OffsetPiece(normals) if normals.tangent[0] else UprightOffsetPiece(normals)
