"""How two input curves meet at a vertex: whether they cross, and with what multiplicity."""

from numbers import Integral
from typing import Literal

from ...algebra.multiplicity import intersection_multiplicity
from ...curves.protocol import equation_of
from ...errors import CurvemapError, WrongTypeError
from ...messages import described
from ...topology.branches import Branch, distinct_branches
from ...topology.points import AlgebraicPoint
from ...topology.protocol import Piece
from ..dcel.dcel import Dcel

ContactKind = Literal["crossing", "touching", "overlapping"]


def contact(dcel: Dcel, vertex: int, first: int, second: int) -> ContactKind:
    """Two curves cross if their edges alternate round the vertex."""
    for curve in (first, second):
        if not isinstance(curve, Integral):
            raise WrongTypeError(f"a curve must be given by its index, not {described(curve)}")
    present = dcel.vertex_curves[vertex]
    if first == second or first not in present or second not in present:
        raise CurvemapError(
            f"curves {first} and {second} are not two of those at this vertex, {tuple(present)}"
        )
    owners = [
        {first, second}.intersection(dcel.edge_curves[half // 2]) for half in dcel.fan(vertex)
    ]
    owners = [owner for owner in owners if owner]
    if {first, second} in owners:
        return "overlapping"
    changes = sum(owner != owners[k - 1] for k, owner in enumerate(owners))
    return "crossing" if changes > 2 else "touching"


def multiplicity(dcel: Dcel, vertex: int, first: int, second: int) -> int | None:
    """The factors of an equation add up. Of a drawn curve's spans, the closest contact counts.

    None where the two only continue each other along one algebraic curve.
    """
    noding, catalogue = dcel.noding, dcel.catalogue
    passes = [passage for arc in noding.arcs_at[vertex] for passage in catalogue.passes(arc)]
    arcs = [arc for arc, _, _ in passes]
    here = dict.fromkeys(arc.piece for arc in arcs)
    if len(here) == 2 and noding.crossed[vertex] and dcel.degree[vertex] == 4:
        return 1
    groups = []
    for curve in (first, second):
        pieces = list(dict.fromkeys(arc.piece for arc, owner, _ in passes if owner == curve))
        whole = equation_of(catalogue.curves[curve]) is not None
        groups.append([pieces] if whole else [[piece] for piece in pieces])
    point = noding.point(vertex)
    paths: dict[Piece, list[Branch]] = {}
    for arc in arcs:
        if branch := arc.branch_at(point):
            paths[arc.piece] = distinct_branches([*paths.get(arc.piece, ()), branch])
    totals = (
        sum(_of_pieces(a, b, point, paths) for a in p for b in q)
        for p in groups[0]
        for q in groups[1]
    )
    return max(totals) or None


def _of_pieces(a: Piece, b: Piece, point: AlgebraicPoint, paths: dict[Piece, list[Branch]]) -> int:
    """The multiplicity of two pieces at a point. `paths` has the parametric ones' branches."""
    if a.is_point or b.is_point:
        return 1
    if a in paths and b in paths:
        return sum(p.contact(q) for p in paths[a] for q in paths[b])
    if count := a.order_with(b, point):
        return count
    if a.equation.degree == b.equation.degree and a.equation.key == b.equation.key:
        return 0
    for path, other in ((a, b), (b, a)):
        if path in paths:
            count = sum(branch.order(other.equation) for branch in paths[path])
            return min(count, other.order(path.equation, point) or count)
    # An offset may use only some of its support's branches through the point.
    along = a.order(b.equation, point), b.order(a.equation, point)
    if 1 in along:
        return 1
    whole = intersection_multiplicity(a.equation, b.equation, point.x, point.y)
    return min([whole, *filter(None, along)])
