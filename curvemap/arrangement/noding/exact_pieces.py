"""The exact pieces of some curves, and their meetings. Each is made when it is first asked for."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ...curves.base import Curve
from ...curves.protocol import spans_of
from ...curves.spans.base import Span
from ...jobs import share_out
from ...topology.pieces.registry import piece_of
from ...topology.protocol import Contact, Piece
from .meetings import meet

SpanId = tuple[int, int]  # a curve, and a span's number in it


class _Spans(NamedTuple):
    spans: list[Span]
    identities: dict[int, Hashable]  # by the span's number, where it has been needed


def _with_arcs(piece: Piece) -> Piece:
    _ = piece.arcs
    return piece


class ExactPieces:
    """Equal spans share one piece. What `earlier` ones have found for these curves is kept."""

    def __init__(self, curves: Sequence[Curve], earlier: Sequence["ExactPieces"]) -> None:
        self._curves = curves
        self._by_curve: dict[int, _Spans] = {}  # by the curve's id
        self._by_identity: dict[Hashable, Piece] = {}
        self._contacts: dict[tuple[Piece, Piece], Contact] = {}
        for other in earlier:
            if other._by_curve:
                self._take_over(other)

    def _take_over(self, other: "ExactPieces") -> None:
        for key in other._by_curve.keys() & set(map(id, self._curves)):
            spans = self._by_curve.setdefault(key, other._by_curve[key])
            for name in list(spans.identities.values()):
                if name in other._by_identity:
                    self._by_identity.setdefault(name, other._by_identity[name])
        kept = set(self._by_identity.values())
        contacts = list(other._contacts.items())
        self._contacts |= {pair: contact for pair, contact in contacts if kept.issuperset(pair)}

    def adopt(
        self, pieces: Mapping[Hashable, Piece], contacts: Mapping[tuple[Piece, Piece], Contact]
    ) -> None:
        self._by_identity.update(pieces)
        self._contacts.update(contacts)

    def _of_curve(self, number: int) -> _Spans:
        curve = self._curves[number]
        known = self._by_curve.get(id(curve))
        return known or self._by_curve.setdefault(id(curve), _Spans(spans_of(curve), {}))

    def spans(self, curve: int) -> list[Span]:
        return self._of_curve(curve).spans

    def _identity(self, curve: int, number: int) -> Hashable:
        spans, identities = self._of_curve(curve)
        if number not in identities:
            identities[number] = spans[number].identity
        return identities[number]

    def piece(self, curve: int, number: int) -> Piece:
        name = self._identity(curve, number)
        known = self._by_identity.get(name)
        return known or self._by_identity.setdefault(name, piece_of(self.spans(curve)[number]))

    def decompose(self, spans: Iterable[SpanId]) -> None:
        """Finds the arcs of the costly pieces among them, on the job's workers if it has any."""
        pieces = {self._identity(*span): self.piece(*span) for span in spans}
        fresh = {name: piece for name, piece in pieces.items() if piece.is_costly_to_cut}
        self._by_identity.update(zip(fresh, share_out("curves", _with_arcs, list(fresh.values()))))

    def contact(self, first: Piece, second: Piece) -> Contact:
        if (first, second) not in self._contacts:
            other_way = self._contacts.get((second, first))
            contact = other_way.swapped() if other_way else meet(first, second)
            self._contacts.setdefault((first, second), contact)
        return self._contacts[first, second]
