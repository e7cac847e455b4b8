"""The distinct pieces of some curves, sorted into families, with one numbering of their arcs."""

from bisect import bisect_right
from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import TypeVar, cast

import numpy as np

from ..algebra.intervals import Bools, Interval, Ints, quietly
from ..caching import cached_property
from ..curves.base import Curve
from ..jobs import checkpoint, spread
from ..topology.circles import CirclePiece
from ..topology.decomposition import identity, piece_of
from ..topology.lines import LinePiece
from ..topology.pieces import MonotoneArc, Piece
from ..topology.zeros import ZerosPiece
from .arrays import Groups, ints, joined, offsets
from .families.base import Family
from .families.beziers import Beziers, has_net
from .families.cubics import Cubics, is_plain_cubic
from .families.implicits import Implicits, has_low_degree
from .families.round import Circles
from .families.straight import Lines
from .meetings import Contact, meet
from .points import Keys, PointTable

Known = TypeVar("Known")

# Where arcs overlap, the first family's stands for the edge.
_FAMILIES: tuple[type[Family], ...] = (Lines, Circles, Cubics, Beziers, Implicits, Family)


def _family_for(piece: Piece) -> type[Family]:
    if type(piece) is LinePiece:
        return Lines
    if type(piece) is CirclePiece:
        return Circles
    if not has_net(piece):
        return Implicits if has_low_degree(piece) else Family
    return Cubics if is_plain_cubic(piece) else Beziers


def _decomposed(piece: ZerosPiece) -> ZerosPiece:
    piece.decompose()
    return piece


class Catalogue:
    """Pieces, and the exact meetings found for them, are taken over from `earlier` catalogues.

    With `fast` off, everything goes through the exact tier.
    """

    def __init__(
        self, curves: Sequence[Curve], earlier: Sequence["Catalogue"] = (), *, fast: bool = True
    ) -> None:
        self.curves, self.fast = curves, fast
        self._by_identity: dict[Hashable, Piece] = {}
        self.parts = self._decompose(earlier)  # by curve, a piece for each span
        self._analyse()
        members: dict[type[Family], list[Piece]] = {kind: [] for kind in _FAMILIES}
        for piece in self._by_identity.values():
            members[_family_for(piece) if fast else Family].append(piece)
        self.keys = Keys()
        self.families = [
            kind(sorted(pieces, key=kind.rough_x), self.keys)
            for kind, pieces in members.items()
            if pieces
        ]
        self.pieces = [piece for family in self.families for piece in family.pieces]
        self.piece_starts: list[int] = offsets(ints(len(f.pieces) for f in self.families)).tolist()
        tables = [family.arcs for family in self.families]
        self.arc_starts: list[int] = offsets(ints(len(t.start) for t in tables)).tolist()
        counts = joined([table.counts for table in tables])
        self.first_arc = offsets(counts)
        self.piece_of = np.repeat(np.arange(len(counts)), counts)
        self.sloped: Bools = joined([table.sloped for table in tables]).astype(bool)
        self.straight: Bools = joined([table.straight for table in tables]).astype(bool)
        self._contacts: dict[tuple[Piece, Piece], Contact] = {}
        for other in earlier:
            self._contacts.update(self._among(other._contacts))
            for family, theirs in product(self.families, other.families):
                if type(family) is type(theirs):
                    family.solved.update(self._among(theirs.solved))

    def _decompose(self, earlier: Sequence["Catalogue"]) -> list[list[Piece]]:
        known: dict[Hashable, Piece] = {}
        named: dict[int, list[Hashable]] = {}
        for other in earlier:
            names = {piece: name for name, piece in other._by_identity.items()}
            known = other._by_identity | known
            for curve, parts in zip(other.curves, other.parts):
                named[id(curve)] = [names[piece] for piece in parts]
        found, pieces = [], self._by_identity
        for curve in self.curves:
            checkpoint()
            if id(curve) in named:
                found.append([pieces.setdefault(name, known[name]) for name in named[id(curve)]])
                continue
            parts = []
            for span in curve._spans():
                name = identity(span)
                piece = pieces.get(name)
                if piece is None:
                    piece = pieces[name] = known.get(name) or piece_of(span, name)
                parts.append(piece)
            found.append(parts)
        return found

    def _analyse(self) -> None:
        """Decomposes the new implicit pieces. Those that come back from workers are copies."""
        pieces = self._by_identity
        names = [
            name for name, p in pieces.items() if type(p) is ZerosPiece and not p.is_decomposed
        ]
        fresh = cast(list[ZerosPiece], [pieces[name] for name in names])
        done = spread("curves", _decomposed, fresh)
        if done != fresh:
            pieces.update(zip(names, done))
            copies: dict[Piece, Piece] = dict(zip(fresh, done))
            self.parts = [[copies.get(piece, piece) for piece in parts] for parts in self.parts]

    def _among(self, pairs: dict[tuple[Piece, Piece], Known]) -> dict[tuple[Piece, Piece], Known]:
        kept = list(pairs.items())
        return {
            pair: found
            for pair, found in kept
            if pair[0] in self.numbers and pair[1] in self.numbers
        }

    @cached_property
    def numbers(self) -> dict[Piece, int]:
        return {piece: number for number, piece in enumerate(self.pieces)}

    def counterparts(self, other: "Catalogue") -> Ints:
        """For each arc here, the same arc in the other catalogue, or -1."""
        names = {piece: name for name, piece in self._by_identity.items()}
        theirs = (other._by_identity.get(names[piece]) for piece in self.pieces)
        pieces = ints(-1 if piece is None else other.numbers[piece] for piece in theirs)
        pieces, within = pieces[self.piece_of], np.arange(len(self.piece_of))
        within -= self.first_arc[self.piece_of]
        return np.where(pieces < 0, -1, other.first_arc[pieces] + within)

    @cached_property
    def users(self) -> Groups:
        """By piece, the curves that it is part of; a curve may be listed more than once."""
        pieces = ints(self.numbers[piece] for parts in self.parts for piece in parts)
        curves = np.repeat(np.arange(len(self.parts)), ints(map(len, self.parts)))
        return Groups(len(self.pieces), pieces, curves)

    def arc(self, number: int) -> MonotoneArc:
        piece = int(self.piece_of[number])
        return self.pieces[piece].arcs[number - int(self.first_arc[piece])]

    def contact(self, first: int, second: int) -> Contact:
        """The exact meetings of two pieces."""
        pair = self.pieces[first], self.pieces[second]
        if pair not in self._contacts:
            other_way = self._contacts.get(pair[::-1])
            self._contacts[pair] = other_way.swapped() if other_way else meet(*pair)
        return self._contacts[pair]

    def by_family(self, arcs: Ints) -> Iterator[tuple[Family, Ints, Ints]]:
        """Each family, the positions of its arcs among these, and its own numbers for them."""
        for family, start, stop in zip(self.families, self.arc_starts, self.arc_starts[1:]):
            rows = np.flatnonzero((start <= arcs) & (arcs < stop))
            if len(rows):
                yield family, rows, arcs[rows] - start

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        found = Interval.unknown(len(arcs))
        with quietly():
            for family, rows, own in self.by_family(arcs):
                found[rows] = family.heights(own, x[rows])
        return found

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        number = bisect_right(self.arc_starts, arc) - 1
        return self.families[number].side(arc - self.arc_starts[number], x, y, error)

    def turns(self, *, costly_too: bool) -> tuple[Ints, PointTable]:
        found = [family.turns(costly_too=costly_too) for family in self.families]
        arcs = joined([turns.arcs + start for turns, start in zip(found, self.arc_starts)])
        return arcs, PointTable([turns.points for turns in found], self.keys)

    @cached_property
    def turns_are_costly(self) -> Bools:
        """By arc."""
        by_piece = joined([family.turns_are_costly for family in self.families])
        return by_piece[self.piece_of].astype(bool)
