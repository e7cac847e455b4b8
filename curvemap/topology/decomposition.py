"""From spans to pieces."""

from collections.abc import Hashable
from typing import Any

from ..curves.spans import Dot, Parallel, Round, Span, Straight, Traced
from .circles import CirclePiece
from .lines import DotPiece, LinePiece, VerticalsPiece, line_key
from .offsets import offset_piece
from .paths import PathPiece
from .pieces import Piece
from .zeros import ZerosPiece


def identity(span: Span) -> Hashable:
    """A value that is equal for spans that are plainly the same set of points."""
    if isinstance(span, Straight):
        return line_key(span)
    if isinstance(span, Round):
        numbers = [*span.centre, span.radius_squared, *(c for end in span.ends or () for c in end)]
        return "Round", *[number.as_integer_ratio() for number in numbers]
    if isinstance(span, Dot | Traced | Parallel):
        return type(span).__name__, span
    return "Zeros", span.poly.key


def piece_of(span: Span, name: Any) -> Piece:
    """`name` is the span's identity."""
    if isinstance(span, Straight):
        return LinePiece(name)
    if isinstance(span, Round):
        return CirclePiece(span)
    if isinstance(span, Dot):
        return DotPiece(span)
    if isinstance(span, Traced):
        return PathPiece(span)
    if isinstance(span, Parallel):
        return offset_piece(span)
    return ZerosPiece(span.poly) if span.poly.degree_y else VerticalsPiece(span.poly.rows[0])
