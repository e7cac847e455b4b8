"""Pieces that are only some parts of an irreducible curve's arcs, as an exact test has chosen."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...algebra.bivariate import Bivariate
from ...algebra.reals import Real, compare, identify, position
from ...caching import cached_property
from ..points import AlgebraicPoint
from ..protocol import Hit, MonotoneArc, Piece
from .implicit import ImplicitPiece
from .verticals import VerticalsPiece


class ArcPart(NamedTuple):
    """A stretch of one arc of the support."""

    arc: int
    start: AlgebraicPoint
    end: AlgebraicPoint


class TrimmedArc(MonotoneArc):
    """Its parts meet where only trimmed or complex branches of the support cross it."""

    piece: "TrimmedPiece"

    def __init__(self, piece: "TrimmedPiece", parts: list[ArcPart]) -> None:
        super().__init__(piece, parts[0].start, parts[-1].end)
        self.parts = parts

    def height(self, x: Real) -> Real:
        index, at_joint = position(x, [part.end.x for part in self.parts[:-1]])
        part = self.parts[index]
        return part.end.y if at_joint else self.piece.support.arcs[part.arc].height(x)

    def parts_between(self, a: AlgebraicPoint, b: AlgebraicPoint) -> Iterator[ArcPart]:
        """Its parts, cut to what lies between two of its points."""
        for part in self.parts:
            if compare(a.x, part.end.x) < 0 and compare(part.start.x, b.x) < 0:
                start = a if compare(part.start.x, a.x) <= 0 else part.start
                yield ArcPart(part.arc, start, b if compare(b.x, part.end.x) <= 0 else part.end)


class TrimmedPiece(Piece):
    """Its arcs, which are `TrimmedArc`s or points, meet each other only at their ends."""

    @property
    @abstractmethod
    def support(self) -> ImplicitPiece:
        """The whole curve."""

    @abstractmethod
    def _trimmed_arcs(self) -> Sequence[MonotoneArc]:
        """Makes the arcs."""

    @property
    def equation(self) -> Bivariate:
        return self.support.equation

    @cached_property
    def arcs(self) -> Sequence[MonotoneArc]:
        return self._trimmed_arcs()

    def _part(self, index: int, low: Real, high: Real) -> ArcPart:
        """Of one of the support's arcs, between two x."""
        arc = self.support.arcs[index]

        def point(x: Real) -> AlgebraicPoint:
            at_end = next((end for end in (arc.start, arc.end) if compare(end.x, x) == 0), None)
            return at_end or AlgebraicPoint(x, arc.height(x))

        return ArcPart(index, point(low), point(high))

    def hits(self, equation: Bivariate) -> list[Hit] | None:
        on_support = self.support.hits(equation)
        if on_support is None:
            return None
        located = ((hit, self.locate(hit.point)) for hit in on_support)
        return [hit._replace(arc=arc) for hit, arc in located if arc is not None]

    def locate(self, point: AlgebraicPoint) -> int | None:
        section = self.support.section(point.x)
        index = identify(point.y, section.fibre.roots)
        in_column = section.points[index] if section.points else None
        for number, arc in enumerate(self.arcs):
            if not isinstance(arc, TrimmedArc):
                if arc.start.coincides(point):
                    return number
                continue
            for part in arc.parts:
                if in_column is part.start or in_column is part.end:
                    return number
                if part.arc == section.arcs[index] and (
                    compare(part.start.x, point.x) <= 0 <= compare(part.end.x, point.x)
                ):
                    return number
        return None


class TrimmedVerticalsPiece(VerticalsPiece):
    """Some parts of the vertical lines through the roots of a polynomial."""

    def locate(self, point: AlgebraicPoint) -> int | None:
        for number, arc in enumerate(self.arcs):
            if compare(arc.start.x, point.x) == 0 and (
                compare(arc.start.y, point.y) <= 0 <= compare(arc.end.y, point.y)
            ):
                return number
        return None
