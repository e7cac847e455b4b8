"""From spans to pieces."""

from collections.abc import Hashable

from ..curves.spans import Dot, Round, Span, Straight, Traced
from .circles import CirclePiece
from .lines import DotPiece, LinePiece, VerticalsPiece
from .paths import PathPiece
from .pieces import Piece
from .zeros import ZerosPiece


def identity(span: Span) -> Hashable:
    """A value that is equal for spans that are plainly the same set of points."""
    if isinstance(span, Straight):
        (x, y), (x_end, y_end) = span.start, span.end
        start = *x.as_integer_ratio(), *y.as_integer_ratio(), span.before_start
        end = *x_end.as_integer_ratio(), *y_end.as_integer_ratio(), span.after_end
        return start + end if start < end else end + start
    if isinstance(span, Round | Dot | Traced):
        return type(span).__name__, span
    return "Zeros", span.poly.key


def piece_of(span: Span) -> Piece:
    if isinstance(span, Straight):
        if span.start > span.end:
            span = Straight(span.end, span.start, span.after_end, span.before_start)
        return LinePiece(span)
    if isinstance(span, Round):
        return CirclePiece(span)
    if isinstance(span, Dot):
        return DotPiece(span)
    if isinstance(span, Traced):
        return PathPiece(span)
    return ZerosPiece(span.poly) if span.poly.degree_y else VerticalsPiece(span.poly.rows[0])
