"""The distinct pieces of some curves, with one numbering of their arcs.

The kernel reads each curve's rows, and makes the pieces that it can prove things about. The spans
that it declines become *foreign* pieces, whose arcs come from the exact tier. Either way, the exact
piece behind any span is at hand on demand.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence

import numpy as np

from ..._kernel import Network
from ...algebra.reals import Real
from ...arrays import Bools, Groups, Ints
from ...caching import cached_property, from_kernel
from ...curves.base import Curve
from ...curves.protocol import is_reversed, point_count_of, rows_of
from ...curves.rows import FOREIGN, Row
from ...jobs import checkpoint, report, thread_count
from ...topology.points import FAR_LEFT, FAR_RIGHT, AlgebraicPoint
from ...topology.protocol import Contact, MonotoneArc, Piece
from ..filters.equations import set_equation
from .exact_pieces import ExactPieces, SpanId


class Catalogue:
    """The input as the kernel holds it. Spans, pieces and arcs are each numbered from 0.

    With `fast` off, every span is foreign, so every decision is the exact tier's. `pieces`, by
    their spans' identities, and `contacts` are exact results that another method has found.
    """

    span_offsets = from_kernel[Ints]()  # by curve, its first span; and then their number
    span_piece = from_kernel[Ints]()
    span_reversed = from_kernel[Bools]()  # it runs against its piece
    piece_span = from_kernel[Ints]()  # by piece, the first span that it stands for
    first_arc = from_kernel[Ints]()  # by piece
    piece_of = from_kernel[Ints]()  # by arc
    sloped = from_kernel[Bools]()
    straight = from_kernel[Bools]()

    # The kernel calls this from its long loops.
    report = staticmethod(report)

    def __init__(
        self,
        curves: Sequence[Curve],
        earlier: Sequence["Catalogue"] = (),
        *,
        fast: bool = True,
        pieces: Mapping[Hashable, Piece] | None = None,
        contacts: Mapping[tuple[Piece, Piece], Contact] | None = None,
    ) -> None:
        self.curves = curves
        self.fast: bool = fast and all(other.fast for other in earlier)
        self.threads = thread_count()  # kept, so that exports can use them too
        self.exact: ExactPieces = ExactPieces(curves, [other.exact for other in earlier])
        self.exact.adopt(pieces or {}, contacts or {})
        self.foreign: dict[int, Piece] = {}  # by number
        self.foreign_points: list[AlgebraicPoint] = []
        self._point_numbers: dict[AlgebraicPoint, int] = {FAR_LEFT: 0, FAR_RIGHT: 1}
        # Rows are made as they are read. Keeping them all would set off the garbage collector.
        rows: Iterator[Sequence[Row]] = map(rows_of, curves)
        if not self.fast:
            rows = ([(FOREIGN,)] * len(self.exact.spans(k)) for k in range(len(curves)))
        self.kernel = Network(rows, self, sum(map(point_count_of, curves)))
        if declined := self.kernel.declined():
            self._adopt(declined)
        self._earlier = [(other.kernel, self._shared(other)) for other in earlier if other.foreign]

    def _shared(self, other: "Catalogue") -> list[tuple[int, int]]:
        """The numbers here and in another catalogue of each foreign piece that both have."""
        theirs = {piece: number for number, piece in other.foreign.items()}
        return [(own, theirs[piece]) for own, piece in self.foreign.items() if piece in theirs]

    def solve(self, crowding: float) -> list[tuple[int, int]]:
        """Has the kernel solve the pairs of pieces, and returns those that it leaves."""
        earlier, self._earlier = self._earlier, []  # or each map would keep all before it alive
        return self.kernel.solve(crowding, self, earlier)

    def _adopt(self, declined: list[int]) -> None:
        """Gives the kernel a foreign piece for each span that it has declined."""
        names = [self.span_id(span) for span in declined]
        self.exact.decompose(names)
        numbers: dict[Piece, int] = {}
        for span, (curve, in_curve) in zip(declined, names):
            checkpoint()
            piece = self.exact.piece(curve, in_curve)
            shape = self.exact.spans(curve)[in_curve]
            if piece not in numbers:
                numbers[piece] = self._add_piece(span, piece)
            backwards = shape.runs_against_piece(is_reversed(self.curves[curve], in_curve))
            self.kernel.assign(span, numbers[piece], backwards)

    def _add_piece(self, span: int, piece: Piece) -> int:
        arcs = [
            (
                self.point_number(arc.start),
                self.point_number(arc.end),
                arc.sloped,
                arc.straight,
                arc.upper,
                arc.forward,
                *arc.range_of_y(),
            )
            for arc in piece.arcs
        ]
        number = self.kernel.add_piece(span, arcs)
        self.foreign[number] = piece
        if self.fast:
            set_equation(self.kernel, number, piece)
        return number

    def point_number(self, point: AlgebraicPoint) -> int:
        """The kernel's number for an exact point, which it is given if it does not have it."""
        if point not in self._point_numbers:
            coordinates = self._coordinate(point.x), self._coordinate(point.y)
            self._point_numbers[point] = self.kernel.add_point(
                len(self.foreign_points), coordinates
            )
            self.foreign_points.append(point)
        return self._point_numbers[point]

    def _coordinate(self, value: Real) -> tuple[float, float, tuple[int, int] | None]:
        """Doubles that enclose it, and its ratio if the kernel may decide by that."""
        low, high = value.doubles()
        rational = value.rational if self.fast else None
        return low, high, None if rational is None else (int(rational.p), int(rational.q))

    def span_id(self, span: int) -> SpanId:
        """A span's curve, and its number in that curve."""
        curve = int(self.span_offsets.searchsorted(span, side="right")) - 1
        return curve, span - int(self.span_offsets[curve])

    def piece(self, number: int) -> Piece:
        """The exact piece behind one of the kernel's."""
        return self.foreign.get(number) or self.exact.piece(*self.span_id(self.piece_span[number]))

    @cached_property
    def pieces(self) -> list[Piece]:
        """Every exact piece, once."""
        return list(dict.fromkeys(map(self.piece, range(len(self.piece_span)))))

    def arc_numbers(self, piece: int) -> range:
        """The number of each arc of the exact piece."""
        return self._numbers_along(self.piece_span[piece], self.piece(piece))

    def _numbers_along(self, span: int, piece: Piece) -> range:
        first = int(self.first_arc[self.span_piece[span]])
        numbers = range(first, first + len(piece.arcs))
        # A parametric piece keeps its span's order of arcs, and the kernel has that of its own.
        is_backwards = piece.parametric_span is not None and self.span_reversed[span]
        return numbers[::-1] if is_backwards else numbers

    def arc(self, number: int) -> MonotoneArc:
        """The exact arc behind one of the kernel's."""
        piece = int(self.piece_of[number])
        return self.piece(piece).arcs[self.arc_numbers(piece).index(int(number))]

    def passes(self, number: int) -> Iterator[tuple[MonotoneArc, int, int]]:
        """Each span along an arc: its own exact arc, its curve, and its number in that curve."""
        for span in self._spans_of[self.piece_of[number]]:
            name = self.span_id(span)
            piece = self.exact.piece(*name)
            yield piece.arcs[self._numbers_along(span, piece).index(int(number))], *name

    @cached_property
    def _spans_of(self) -> Groups:
        return Groups(len(self.piece_span), self.span_piece, np.arange(len(self.span_piece)))

    @property
    def span_curve(self) -> Ints:
        return np.repeat(np.arange(len(self.curves)), np.diff(self.span_offsets))

    @cached_property
    def users(self) -> Groups:
        """By piece, the curves that it is part of; a curve may be listed more than once."""
        return Groups(len(self.piece_span), self.span_piece, self.span_curve)
