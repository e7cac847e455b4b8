"""The vertices of some curves in exact (x, y) order, and the edges that they cut the arcs into.

`kernel/noding/noding.h` says what each array holds.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Bools, Groups, Ints, ranges
from ...caching import cached_property, from_kernel
from ...topology.points import AlgebraicPoint
from .catalogue import Catalogue
from .events import add_events
from .exact_points import ExactPoints
from .oracle import Oracle

# Where boxes give more pairs than this for each piece, the shapes themselves are looked at.
_CROWDING = 100.0


class Noding:
    """The kernel solves the pairs that it can and the exact tier the rest; then all are ranked."""

    vertex_count = from_kernel[int]()
    point_of = from_kernel[Ints]()  # by vertex, a point of the kernel that is there
    column = from_kernel[Ints]()  # by vertex, the rank of its x
    escape = from_kernel[Ints]()  # by vertex: -1 or 1 at a column's bottom or top, else 0
    crossed = from_kernel[Bools]()  # by vertex: two arcs are proved to cross there simply
    start = from_kernel[Ints]()  # by edge, as are the next three
    end = from_kernel[Ints]()
    edge_strand = from_kernel[Ints]()  # a strand is some arcs that overlap, taken as one
    arc = from_kernel[Ints]()  # one of the arcs that cover it
    arc_start = from_kernel[Ints]()  # by arc, the vertex at which it starts
    arc_end = from_kernel[Ints]()

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.kernel = catalogue, catalogue.kernel
        self._points = ExactPoints(catalogue)
        unsolved = catalogue.solve(_CROWDING)
        self.exact_pairs = add_events(catalogue, unsolved) if unsolved or catalogue.foreign else 0
        self.kernel.node(self.oracle())

    def oracle(self, queries: Callable[[int], AlgebraicPoint] | None = None) -> Oracle:
        """The exact tier, for one call of the kernel. `queries` gives the points to be located."""
        return Oracle(self.catalogue, self._points, queries)

    def point(self, vertex: int) -> AlgebraicPoint:
        """The exact point of a vertex, which may cost an exact intersection."""
        return self._points[int(self.point_of[vertex])]

    @cached_property
    def finite(self) -> Bools:
        finite: Bools = self.escape == 0
        finite[0] = finite[-1] = False
        return finite

    @cached_property
    def covers(self) -> tuple[Ints, Ints]:
        """Each arc, once for each edge that it covers; and those edges."""
        return ranges(self.kernel.first_edge, self.kernel.stop_edge)

    @cached_property
    def arcs_at(self) -> Groups:
        """By vertex, the arcs that hold it, some more than once."""
        arcs, edges = self.covers
        vertices = np.concatenate([self.arc_start, self.end[edges]])
        return Groups(self.vertex_count, vertices, np.append(np.arange(len(self.arc_start)), arcs))
