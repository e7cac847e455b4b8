"""The intersection multiplicity of two input curves at a vertex."""

from ..algebra.multiplicity import intersection_multiplicity
from ..curves.implicit import Implicit
from ..topology.branches import Branch, branches
from ..topology.lines import DotPiece
from ..topology.offsets import OffsetPiece
from ..topology.paths import PathArc, PathPiece
from ..topology.pieces import Piece, Point
from .planar import PlanarMap


def multiplicity(planar: PlanarMap, vertex: int, first: int, second: int) -> int | None:
    """The factors of an equation add up. Of a drawn curve's spans, the closest contact counts.

    None where the two only continue each other along one algebraic curve.
    """
    noding, catalogue = planar.noding, planar.catalogue
    passes = [own for arc in noding.arcs_at[vertex] for own in catalogue.passes(arc)]
    arcs = [arc for arc, _, _ in passes]
    here = dict.fromkeys(arc.piece for arc in arcs)
    if len(here) == 2 and noding.crossed[vertex] and planar.degree[vertex] == 4:
        return 1
    groups = []
    for curve in (first, second):
        pieces = list(dict.fromkeys(arc.piece for arc, owner, _ in passes if owner == curve))
        whole = isinstance(catalogue.curves[curve], Implicit)
        groups.append([pieces] if whole else [[piece] for piece in pieces])
    point = noding.point(vertex)
    times = [(arc.piece, arc.parameter(point)) for arc in arcs if isinstance(arc, PathArc)]
    paths: dict[Piece, list[Branch]] = {
        piece: branches(piece, (t for owner, t in times if owner is piece))
        for piece in here
        if isinstance(piece, PathPiece)
    }
    totals = (
        sum(_of_pieces(a, b, point, paths) for a in p for b in q)
        for p in groups[0]
        for q in groups[1]
    )
    return max(totals) or None


def _of_pieces(a: Piece, b: Piece, point: Point, paths: dict[Piece, list[Branch]]) -> int:
    if isinstance(a, DotPiece) or isinstance(b, DotPiece):
        return 1
    if a in paths and b in paths:
        return sum(p.contact(q) for p in paths[a] for q in paths[b])
    if a.equation.key == b.equation.key:
        return 0
    for path, other in ((a, b), (b, a)):
        if path in paths:
            return sum(branch.order(other.equation) for branch in paths[path])
    # An offset may use only some of its support's branches through the point.
    along = [p.order(q.equation, point) for p, q in ((a, b), (b, a)) if isinstance(p, OffsetPiece)]
    if 1 in along:
        return 1
    whole = intersection_multiplicity(a.equation, b.equation, point.x, point.y)
    return min([whole, *filter(None, along)])
