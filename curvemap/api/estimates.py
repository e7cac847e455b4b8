"""The uncertified topology of a curve that is known by noisy values."""

from dataclasses import dataclass, field
from functools import cmp_to_key
from typing import TYPE_CHECKING, NamedTuple

from ..algebra.balls import to_double
from ..topology.by_values.ensembles import noisy_order, spread
from ..topology.by_values.graphs import Graph, Node, NodeKind

if TYPE_CHECKING:
    from networkx import MultiGraph


class EstimatedPoint(NamedTuple):
    """A point of a curve that is known by noisy values.

    Attributes
    ----------
    x, y : float
    kind : {"singular", "extreme", "regular"}
    left, right : int
        Its half-branches on each side. A vertical line is not counted.
    parameters : tuple of float
        The values of t that give it; none for an implicit curve.
    error : float
        How far the assumed noise moved it in trials: a guide, and not a bound.
    """

    x: float
    y: float
    kind: NodeKind
    left: int
    right: int
    parameters: tuple[float, ...]
    error: float

    def __repr__(self) -> str:
        place = f"({self.x:.8g}, {self.y:.8g})"
        return f"<{self.kind} point near {place}, {self.left} left, {self.right} right>"


@dataclass(frozen=True)
class EstimatedTopology:
    """The graph of a curve that fits some noisy values, in the user's coordinates. Not certified.

    `points` are sorted by (x, y): the critical ones, and enough others that straight `edges`
    between them do not cross. An edge is two indices, or an index and None if it is unbounded.
    `method` is "pencil", or "resultant" if a Bézout pencil was too large or did not converge.
    """

    points: tuple[EstimatedPoint, ...]
    edges: tuple[tuple[int, int | None], ...]
    # Earlier releases always took the resultant, and their pickles lack this field.
    method: str = field(default="resultant", compare=False)

    @property
    def certified(self) -> bool:
        """Always false, since features that the noise can hide were merged."""
        return False

    @property
    def critical_points(self) -> tuple[EstimatedPoint, ...]:
        """The singular and x-extreme points."""
        return tuple(point for point in self.points if point.kind != "regular")

    @property
    def singular(self) -> tuple[EstimatedPoint, ...]:
        """The points where branches meet, or that are isolated."""
        return tuple(point for point in self.points if point.kind == "singular")

    @property
    def extreme(self) -> tuple[EstimatedPoint, ...]:
        """The smooth points with a vertical tangent."""
        return tuple(point for point in self.points if point.kind == "extreme")

    @property
    def critical_parameters(self) -> tuple[float, ...]:
        """Rising; none for an implicit curve."""
        return tuple(sorted(t for point in self.critical_points for t in point.parameters))

    def to_networkx(self) -> "MultiGraph":
        """The graph of its points and edges.

        Returns
        -------
        networkx.MultiGraph
            Its first nodes are the points' indices. Each end at infinity is a further node.

        Examples
        --------
        >>> import curvemap as cm
        >>> circle = cm.ImplicitValues(lambda x, y: float(x * x + y * y - 1), 2).analyze()
        >>> {degree for _, degree in circle.to_networkx().degree}
        {2}
        """
        import networkx

        graph = networkx.MultiGraph(certified=False)
        for index, point in enumerate(self.points):
            graph.add_node(index, pos=(point.x, point.y), kind=point.kind, at_infinity=False)
        for start, end in self.edges:
            if end is None:
                graph.add_node(end := len(graph), at_infinity=True)
            graph.add_edge(start, end)
        return graph

    def __repr__(self) -> str:
        counts = f"{len(self.singular)} singular and {len(self.extreme)} extreme points"
        return f"<EstimatedTopology, not certified: {counts}>"


def estimated(graph: Graph) -> EstimatedTopology:
    nodes = sorted(graph.nodes, key=cmp_to_key(_order))
    numbers = {node: index for index, node in enumerate(nodes)}
    sides = graph.sides()
    points = (
        EstimatedPoint(
            to_double(node.x[0]),
            to_double(node.y[0]),
            node.kind,
            sides[node].count(-1),
            sides[node].count(1),
            tuple(sorted(node.parameters)),
            to_double(max(spread(node.x), spread(node.y))),
        )
        for node in nodes
    )
    edges = ((numbers[a], None if b is None else numbers[b]) for a, b in graph.links)
    return EstimatedTopology(tuple(points), tuple(edges), graph.method)


def _order(a: Node, b: Node) -> int:
    return noisy_order(a.x, b.x) or noisy_order(a.y, b.y)
