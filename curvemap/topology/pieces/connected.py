"""The piece of one factor of an equation, with the arcs that the greedy connection gave it."""

from itertools import islice
from typing import NamedTuple

from ...algebra.bivariate import Bivariate
from ...algebra.fibres import Fibre
from ...algebra.reals import Real, position
from ...errors import InvariantError
from ..chords import UprightArc
from ..implicit.connection import Connection, Slab
from ..points import FAR_LEFT, AlgebraicPoint
from ..protocol import MonotoneArc, Piece
from .implicit import ImplicitArc, ImplicitPiece, Section


class _Column(NamedTuple):
    """From bottom to top: an arc through each of the factor's points, and the point if known."""

    arcs: list[int]
    points: list[AlgebraicPoint | None]


class ConnectedPiece(ImplicitPiece):
    """A fibre is solved only if a later query asks for heights there."""

    def __init__(self, factor: Bivariate, connection: Connection) -> None:
        super().__init__(factor)
        self._factor = factor
        self._arcs: list[MonotoneArc] = []
        self._abscissae = [slab.x for slab in connection.slabs]
        self._strips = [[self._new_arc(FAR_LEFT) for _ in range(connection.first.count(factor))]]
        self._columns = [self._through(slab) for slab in connection.slabs]
        self._solved: dict[int, Section] = {}
        self._holders = {
            point: arc for column in self._columns for arc, point in zip(*column) if point
        }

    @property
    def arcs(self) -> list[MonotoneArc]:
        return self._arcs

    @property
    def is_costly_to_cut(self) -> bool:
        return False

    def _new_arc(self, start: AlgebraicPoint) -> int:
        self._arcs.append(ImplicitArc(self, len(self._arcs), start))
        return len(self._arcs) - 1

    def _through(self, slab: Slab) -> _Column:
        """Takes the arcs of the latest strip through a slab. They end at its critical points."""
        incoming, left, right = iter(self._strips[-1]), iter(slab.left), iter(slab.right)
        outgoing: list[int] = []
        column = _Column([], [])
        for station in slab.stations:
            ending = list(islice(incoming, list(islice(left, station.left)).count(self._factor)))
            leaving = list(islice(right, station.right)).count(self._factor)
            point = station.site.by_factor.get(self._factor) if station.site else None
            starting = ending
            if point and (point.multiplicity > 1 or not point.finite):
                for index in ending:
                    self._arcs[index].end = point
                starting = [self._new_arc(point) for _ in range(leaving)]
            if len(starting) != leaving:
                raise InvariantError(f"a branch changes its factor at x = {float(slab.x)}")
            outgoing += starting
            if point and point.finite and not (ending or starting):
                self._arcs.append(UprightArc(self, point, point))
            if point.finite if point else ending:
                column.arcs.append((ending or starting or [len(self._arcs) - 1])[0])
                column.points.append(point)
        self._strips.append(outgoing)
        return column

    def section(self, x: Real) -> Section:
        index, on_column = position(x, self._abscissae)
        if not on_column:
            # Complex critical points are unknown here, and only matter above an irrational x.
            arcs = self._strips[index]
            count = None if x.rational is None else len(arcs)
            return Section(Fibre(self.critical, x, count), arcs, None)
        if index not in self._solved:
            x = self._abscissae[index]
            fibre, (arcs, known) = Fibre(self.critical, x), self._columns[index]
            points = [
                point or AlgebraicPoint(x, y) for point, y in zip(known, fibre.roots, strict=True)
            ]
            self._solved[index] = Section(fibre, arcs, points)
        return self._solved[index]

    def locate(self, point: AlgebraicPoint) -> int:
        holder = self._holders.get(point)
        return super().locate(point) if holder is None else holder


def connected_piece(usual: Piece, factor: Bivariate, connection: Connection) -> Piece:
    """Lines and circles keep their usual pieces, so that files can hold them as such."""
    return ConnectedPiece(factor, connection) if isinstance(usual, ImplicitPiece) else usual
