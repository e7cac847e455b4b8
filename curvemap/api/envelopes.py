"""The edges that are lowest or highest."""

from typing import Any, Self

from ..arrangement.model import Model
from ..arrangement.queries.envelopes import envelope_edges, envelope_vertices
from .cells import Edge, Vertex
from .numbers import AlgebraicNumber


class Envelope(tuple[Edge, ...]):
    """A tuple of the edges that are lowest, or highest, over some range of x, from left to right.

    An edge comes once for each such range, which may be only a part of its own. Where no curve
    is, there is a gap between two ranges. A vertical edge or an isolated point has no width, and
    shows only in `vertices`.

    >>> import curvemap as cm
    >>> lower = cm.arrange(["y = 1", cm.Segment((0, 0), (2, 0))]).lower_envelope()
    >>> [edge.curves for edge in lower], lower.ranges
    ([(0,), (1,), (0,)], ((-inf, 0.0), (0.0, 2.0), (2.0, inf)))
    """

    _model: Model
    _is_upper: bool
    _walls: list[list[int]]  # by edge, a vertex at the x of each end of its range

    def __new__(cls, model: Model, is_upper: bool) -> Self:
        rows = envelope_edges(model.dcel, is_upper)
        self = super().__new__(cls, [Edge(model, edge) for edge in rows[:, 0].tolist()])
        self._model, self._is_upper, self._walls = model, is_upper, rows[:, 1:].tolist()
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self._model, self._is_upper

    @property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        """For each edge, the least and the greatest x of that range, which may be infinite."""
        xs = self._model.dcel.coordinates[:, 0]
        return tuple((float(xs[left]), float(xs[right])) for left, right in self._walls)

    @property
    def exact_ranges(self) -> tuple[tuple[AlgebraicNumber | None, AlgebraicNumber | None], ...]:
        """The same as exact numbers, with None for infinity."""
        return tuple((self._exact_x(left), self._exact_x(right)) for left, right in self._walls)

    def _exact_x(self, vertex: int) -> AlgebraicNumber | None:
        x = self._model.dcel.noding.point(vertex).x
        return None if x.infinite else AlgebraicNumber(x)

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """Those that are the lowest point at their x, or the highest, from left to right."""
        dcel = self._model.dcel
        indices = dcel.finite_number[envelope_vertices(dcel, self._is_upper)]
        return tuple(Vertex(self._model, index) for index in indices.tolist())
