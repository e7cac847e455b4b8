"""The piece of those parts of a curve on which an equation with roots, abs, min or max holds."""

import math
from collections.abc import Sequence
from itertools import product

from flint import arb

from ...algebra.bivariate import Bivariate
from ...algebra.reals import Algebraic, Real, simple_roots
from ...caching import cached_property
from ...curves.spans.selected import BranchChain, SelectedSpan
from ..chords import UprightArc, area_under_chord, chord_length
from ..implicit.germs import Germ
from ..points import AlgebraicPoint
from ..protocol import MonotoneArc, Piece
from .implicit import ImplicitPiece
from .trimmed import ArcPart, TrimmedArc, TrimmedPiece, TrimmedVerticalsPiece


class SelectedArc(TrimmedArc):
    piece: "SelectedPiece"

    def __init__(self, piece: "SelectedPiece", parts: list[ArcPart]) -> None:
        super().__init__(piece, parts)
        self.straight = piece.span.is_straight
        self.upper = piece.equation.degree == 2 and not self.straight and parts[0].arc == 1

    def slope(self, end: AlgebraicPoint) -> Real | None:
        """Where the support is singular, the arc itself has a tangent none the less."""
        index, start, stop = self.parts[0 if end is self.start else -1]
        if end.multiplicity > 1 and not end.singular:
            return self.piece.support.arcs[index].slope(end)
        return Germ(self, end, (stop if end is self.start else start).x).slope()

    def range_of_y(self) -> tuple[float, float]:
        is_simple = self.straight or self.piece.equation.degree <= 2
        return super().range_of_y() if is_simple else (-math.inf, math.inf)

    def area_under(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        if self.straight:
            return area_under_chord(a, b, self.accuracy(a, b, bits))
        arcs, parts = self.piece.support.arcs, self.parts_between(a, b)
        return sum((arcs[k].area_under(start, end, bits) for k, start, end in parts), arb(0))

    def length(self, a: AlgebraicPoint, b: AlgebraicPoint, bits: int) -> arb:
        if self.straight:
            return chord_length(a, b, self.accuracy(a, b, bits))
        arcs, parts = self.piece.support.arcs, self.parts_between(a, b)
        return sum((arcs[k].length(start, end, bits) for k, start, end in parts), arb(0))


class SelectedPiece(TrimmedPiece):
    def __init__(self, span: SelectedSpan) -> None:
        self.span = span
        self.integrates_by_series = not span.is_straight

    @cached_property
    def support(self) -> ImplicitPiece:
        return ImplicitPiece(self.span.poly)

    def _trimmed_arcs(self) -> Sequence[MonotoneArc]:
        return list(map(self._arc, self.span.chains))

    def _arc(self, chain: BranchChain) -> MonotoneArc:
        low = chain.start.x
        if not chain.stretches:
            point = AlgebraicPoint(low, chain.start.y)
            return UprightArc(self, point, point)
        ranges: dict[int, tuple[Real, Real]] = {}  # of x, by the support's arc
        for probe, rank, end in chain.stretches:
            index = self.support.section(Algebraic.of(probe)).arcs[rank]
            ranges[index] = ranges.get(index, (low,))[0], end.x
            low = end.x
        return SelectedArc(self, [self._part(index, *ends) for index, ends in ranges.items()])

    def _germs(self, point: AlgebraicPoint) -> list[Germ]:
        """Its half-branches at a point, if the support is singular there."""
        return [
            Germ(arc, near, far.x)
            for arc in self.arcs
            if isinstance(arc, SelectedArc)
            for _, start, end in arc.parts
            for near, far in ((start, end), (end, start))
            if near.singular and near.coincides(point)
        ]

    def order(self, equation: Bivariate, point: AlgebraicPoint) -> int:
        """Conjugate branches count nothing. Of its own, the closest contact counts."""
        if any(arc.start is arc.end and arc.start.coincides(point) for arc in self.arcs):
            return 1
        return max((germ.order(equation) for germ in self._germs(point)), default=0)

    def order_with(self, other: Piece, point: AlgebraicPoint) -> int:
        """For two that each have conjugates through the point, which both orders would count."""
        if not isinstance(other, SelectedPiece):
            return 0
        pairs = product(self._germs(point), other._germs(point))
        return max((a.contact(b) for a, b in pairs if not a.overlaps(b)), default=0)


class UprightSelectedPiece(TrimmedVerticalsPiece):
    def __init__(self, span: SelectedSpan) -> None:
        super().__init__(span.poly.rows[0])
        self._chains = span.chains

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        arcs = list[MonotoneArc]()
        for chain in self._chains:
            x = (
                simple_roots(self._poly)[chain.stretches[0].rank]
                if chain.stretches
                else chain.start.y
            )
            start = AlgebraicPoint(x, chain.start.x)
            end = AlgebraicPoint(x, chain.end.x) if chain.stretches else start
            arcs.append(UprightArc(self, start, end))
        return arcs


def selected_piece(span: SelectedSpan) -> Piece:
    return SelectedPiece(span) if span.poly.degree_y else UprightSelectedPiece(span)
