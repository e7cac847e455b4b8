"""The piece of a single point, which is a circle of no radius."""

from ...algebra.bivariate import Bivariate
from ...caching import cached_property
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
        point = AlgebraicPoint.of(self.span.point)
        return [UprightArc(self, point, point)]

    def hits(self, equation: Bivariate) -> list[Hit]:
        return [Hit(self.arcs[0].start, 0, False)] if self.span.lies_on(equation) else []

    def locate(self, point: AlgebraicPoint) -> int:
        return 0
