"""The piece of a single point."""

from ...algebra.bivariate import Bivariate
from ...caching import cached_property
from ...curves.algebraic_numbers import real_of
from ...curves.spans.point import PointSpan
from ..chords import UprightArc
from ..points import AlgebraicPoint
from ..protocol import Hit, MonotoneArc, Piece, Precedence


class PointPiece(Piece):
    precedence = Precedence.POINT
    is_point = True

    def __init__(self, span: PointSpan) -> None:
        self.span = span

    @cached_property
    def equation(self) -> Bivariate:
        return self.span.support

    @cached_property
    def arcs(self) -> list[MonotoneArc]:
        point = AlgebraicPoint(real_of(self.span.point[0]), real_of(self.span.point[1]))
        return [UprightArc(self, point, point)]

    def hits(self, equation: Bivariate) -> list[Hit]:
        return [Hit(self.arcs[0].start, 0, False)] if self.span.lies_on(equation) else []

    def locate(self, point: AlgebraicPoint) -> int | None:
        return 0 if point.coincides(self.arcs[0].start) else None
