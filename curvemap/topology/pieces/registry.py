"""Which piece stands for each kind of span. A further kind adds itself with `piece_of.register`."""

from functools import singledispatch

from ...curves.spans.base import Span
from ...curves.spans.circle import CircleSpan
from ...curves.spans.implicit import ImplicitSpan
from ...curves.spans.line import LineSpan
from ...curves.spans.offset import OffsetSpan
from ...curves.spans.parametric import ParametricSpan
from ...curves.spans.point import PointSpan
from ...curves.spans.selected import SelectedSpan
from ...errors import InvariantError
from ..protocol import Piece
from .circle import CirclePiece
from .implicit import ImplicitPiece
from .line import LinePiece
from .offset import offset_piece
from .parametric import ParametricPiece
from .point import PointPiece
from .selected import selected_piece
from .verticals import VerticalsPiece


@singledispatch
def piece_of(span: Span) -> Piece:
    raise InvariantError(f"no piece is registered for a {type(span).__name__}")


def _implicit_piece(span: ImplicitSpan) -> Piece:
    return ImplicitPiece(span.poly) if span.poly.degree_y else VerticalsPiece(span.poly.rows[0])


piece_of.register(PointSpan, PointPiece)
piece_of.register(LineSpan, LinePiece)
piece_of.register(CircleSpan, CirclePiece)
piece_of.register(ParametricSpan, ParametricPiece)
piece_of.register(ImplicitSpan, _implicit_piece)
piece_of.register(OffsetSpan, offset_piece)
piece_of.register(SelectedSpan, selected_piece)
