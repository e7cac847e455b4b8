"""The cells of a map that a further curve passes through.

The curve is arranged with the map's own. Its cells in that finer map are walked in order, and each
is then named by the cell of the first map that holds it.
"""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from ...curves.base import Curve
from ..dcel.covers import Covers
from ..dcel.dcel import Dcel
from ..dcel.lineage import EDGE, VERTEX, CellId, lineage, parent_cell


def zone(dcel: Dcel, curve: Curve) -> list[CellId]:
    """In the order of the curve's parameter, or branch by branch if it has none."""
    number = len(dcel.catalogue.curves)
    finer = Dcel.of([*dcel.catalogue.curves, curve], [dcel])
    parents = lineage(finer, dcel)
    edges, vertices = (
        groups.keys[groups.values == number].tolist()
        for groups in (finer.edge_curves, finer.vertex_curves)
    )
    cells: list[CellId] = []
    for half in _by_parameter(finer, edges, number) or _by_branch(finer, edges):
        cells += [(VERTEX, int(finer.origin[half])), (EDGE, half // 2)]
        cells.append((VERTEX, int(finer.origin[half ^ 1])))
    passed = set(cells)
    cells += [(VERTEX, vertex) for vertex in vertices if (VERTEX, vertex) not in passed]
    finite = (cell for cell in cells if cell[0] == EDGE or finer.noding.finite[cell[1]])
    return [cell for cell, _ in groupby(parent_cell(finer, parents, cell) for cell in finite)]


def _by_parameter(dcel: Dcel, edges: list[int], curve: int) -> list[int]:
    """The half-edges that the curve follows, in order; none if it has no parameter."""
    covers = Covers(dcel)
    passes = []
    for edge in edges:
        for number, start, end in covers.of(edge):
            if number != curve:
                continue
            if start is None or end is None:
                return []
            is_backwards = end < start
            # Parameters that round to one double are told apart by the order of the edges.
            rank = min(start, end), max(start, end), -edge if is_backwards else edge
            passes.append((rank, 2 * edge + is_backwards))
    return [half for _, half in sorted(passes, key=itemgetter(0))]


def _by_branch(dcel: Dcel, edges: list[int]) -> Iterator[int]:
    """Branches from infinity first, then closed ones; each goes straight on through a crossing."""
    on_curve = set(edges)
    unused = set(edges)
    finite = dcel.noding.finite
    halves = [2 * edge + back for edge in edges for back in (0, 1)]
    for half in sorted(halves, key=lambda h: (finite[dcel.origin[h]], dcel.origin[h], h)):
        while half // 2 in unused:
            unused.remove(half // 2)
            yield half
            head = dcel.origin[half ^ 1]
            if finite[head]:
                fan = [other for other in dcel.fan(head) if other // 2 in on_curve]
                half = fan[(fan.index(half ^ 1) + len(fan) // 2) % len(fan)]
