"""The intersection multiplicity of two input curves at a vertex."""

from ..algebra.multiplicity import intersection_multiplicity
from ..curves.implicit import Implicit
from ..topology.lines import DotPiece
from ..topology.offsets import OffsetPiece
from ..topology.paths import PathPiece
from ..topology.pieces import Piece, Point
from .planar import PlanarMap


def multiplicity(planar: PlanarMap, vertex: int, first: int, second: int) -> int | None:
    """The factors of an equation add up. Of a drawn curve's spans, the closest contact counts.

    None where the two only continue each other along one algebraic curve.
    """
    noding, catalogue = planar.noding, planar.catalogue
    here = dict.fromkeys(catalogue.arc(arc).piece for arc in noding.arcs_at[vertex])
    if len(here) == 2 and noding.crossed[vertex] and planar.degree[vertex] == 4:
        return 1
    groups = []
    for curve in (first, second):
        pieces = [piece for piece in here if piece in catalogue.parts[curve]]
        whole = isinstance(catalogue.curves[curve], Implicit)
        groups.append([pieces] if whole else [[piece] for piece in pieces])
    point = noding.point(vertex)
    totals = (
        sum(_of_pieces(a, b, point) for a in p for b in q) for p in groups[0] for q in groups[1]
    )
    return max(totals) or None


def _of_pieces(a: Piece, b: Piece, point: Point) -> int:
    if isinstance(a, DotPiece) or isinstance(b, DotPiece):
        return 1
    if a.equation.key == b.equation.key:
        return 0
    # A path may use only some of its support's branches through the point.
    pairs = (a, b), (b, a)
    along = [p.order(q.equation, point) for p, q in pairs if isinstance(p, PathPiece | OffsetPiece)]
    if 1 in along:
        return 1
    return min(
        [intersection_multiplicity(a.equation, b.equation, point.x, point.y), *filter(None, along)]
    )
