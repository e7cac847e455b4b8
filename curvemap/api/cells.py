"""Vertices, edges, half-edges and faces: light views of an arrangement's arrays."""

import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import ClassVar, Generic, NamedTuple, TypeVar, overload

from ..algebra.balls import sign, to_fraction
from ..arrangement.covers import ContactKind, Cover, contact
from ..arrangement.lineage import CellId, parent_cell
from ..arrangement.model import Model
from ..curves.implicit import Implicit
from ..topology.pieces import Point
from .numbers import Located, double


class Cell:
    __slots__ = ("_index", "_model")

    def __init__(self, model: Model, index: int) -> None:
        self._model, self._index = model, index

    @property
    def index(self) -> int:
        """Its place in the arrangement's sequence of such cells."""
        return self._index

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cell):
            return NotImplemented
        return (type(self), self._model, self._index) == (type(other), other._model, other._index)

    def __hash__(self) -> int:
        return hash((type(self), self._index))


class MapCell(Cell):
    """A vertex, an edge or a face."""

    __slots__ = ()
    dimension: ClassVar[int]

    @property
    def _own(self) -> int:
        """Its number in the map's arrays."""
        return self._index

    @property
    def parents(self) -> tuple["Vertex | Edge | Face", ...]:
        """In an overlay, the cell of each of the two arrangements that holds it; else nothing."""
        model, own = self._model, (self.dimension, self._own)
        found = zip(model.parents, model.lineages)
        return tuple(cell_of(parent, parent_cell(model.planar, kin, own)) for parent, kin in found)


class Vertex(MapCell, Located):
    """A point where a curve ends or is critical, or where curves meet."""

    __slots__ = ()
    dimension = 0

    @property
    def _own(self) -> int:
        return int(self._model.planar.finite_vertices[self._index])

    @property
    def _point(self) -> Point:
        return self._model.planar.noding.point(self._own)

    @property
    def x(self) -> float:
        """The nearest double, or in rare cases its neighbour."""
        value = self._model.coordinate(self._own, 0)
        return double(self._point.x) if math.isinf(value) else value

    @property
    def y(self) -> float:
        value = self._model.coordinate(self._own, 1)
        return double(self._point.y) if math.isinf(value) else value

    @property
    def degree(self) -> int:
        return int(self._model.planar.degree[self._own])

    @property
    def curves(self) -> tuple[int, ...]:
        """The indices of the input curves that it is on."""
        return tuple(self._model.planar.vertex_curves[self._own])

    @property
    def half_edges(self) -> tuple["HalfEdge", ...]:
        """Those that leave it, anticlockwise from just after straight down."""
        planar, own = self._model.planar, self._own
        fan = planar.fans[planar.fan_offsets[own] : planar.fan_offsets[own + 1]]
        return _half_edges(self._model, fan.tolist())

    @property
    def edges(self) -> tuple["Edge", ...]:
        """In the order of `half_edges`."""
        return tuple(half.edge for half in self.half_edges)

    @property
    def faces(self) -> tuple["Face", ...]:
        """The face after each edge, anticlockwise; or the one that an isolated point is in."""
        planar = self._model.planar
        around = tuple(half.face for half in self.half_edges)
        return around or (Face(self._model, int(planar.face[2 * planar.below[self._own]])),)

    def contact(self, first: int, second: int) -> ContactKind:
        """How two of its curves meet here: "crossing", "touching" or "overlapping".

        They cross if each passes from one side of the other to the other side, even where they
        are tangent. A curve that ends here only touches.
        """
        return contact(self._model.planar, self._own, first, second)

    def __repr__(self) -> str:
        return f"<Vertex {self._index} at {self._place}, degree {self.degree}>"


class Edge(MapCell):
    """A part of a curve that runs to the right, or straight up, with no vertex inside it."""

    __slots__ = ()
    dimension = 1

    @property
    def half_edges(self) -> tuple["HalfEdge", "HalfEdge"]:
        """Along it, and back."""
        return HalfEdge(self._model, 2 * self._index), HalfEdge(self._model, 2 * self._index + 1)

    @property
    def start(self) -> Vertex | None:
        """None at infinity."""
        return self.half_edges[0].start

    @property
    def end(self) -> Vertex | None:
        return self.half_edges[1].start

    @property
    def faces(self) -> tuple["Face", "Face"]:
        """On its left, which is above it, and on its right. They may be one face."""
        along, back = self.half_edges
        return along.face, back.face

    @property
    def curves(self) -> tuple[int, ...]:
        """The indices of the input curves that cover it."""
        return tuple(self._model.planar.edge_curves[self._index])

    @property
    def covers(self) -> tuple[Cover, ...]:
        """Each pass of a curve along it, with that curve's parameters at its two ends."""
        return self._model.covers.of(self._index)

    @property
    def bounded(self) -> bool:
        return bool(self._model.planar.bounded_edges[self._index])

    @property
    def vertical(self) -> bool:
        planar = self._model.planar
        return not planar.catalogue.sloped[planar.arc[self._index]]

    @property
    def length(self) -> float:
        """Of the true curve, to 1e-9 relative; infinite if it is unbounded."""
        return self._model.measures.length(self._index)

    def __repr__(self) -> str:
        start, end = (v._place if v else "infinity" for v in (self.start, self.end))
        return f"<Edge {self._index} from {start} to {end}, curves {list(self.curves)}>"


class HalfEdge(Cell):
    """An edge with a direction. Its face is on its left."""

    __slots__ = ()

    @property
    def edge(self) -> Edge:
        return Edge(self._model, self._index // 2)

    @property
    def forward(self) -> bool:
        """Whether it runs the way its edge does."""
        return self._index % 2 == 0

    @property
    def twin(self) -> "HalfEdge":
        return HalfEdge(self._model, self._index ^ 1)

    @property
    def start(self) -> Vertex | None:
        """None at infinity."""
        planar = self._model.planar
        index = int(planar.finite_number[planar.origin[self._index]])
        return None if index < 0 else Vertex(self._model, index)

    @property
    def end(self) -> Vertex | None:
        return self.twin.start

    @property
    def face(self) -> "Face":
        return Face(self._model, int(self._model.planar.face[self._index]))

    @property
    def next(self) -> "HalfEdge":
        """The next one round its face. After one that leaves for infinity, the one that returns."""
        planar = self._model.planar
        following = planar.following[self._index]
        while following >= 2 * planar.edge_count:
            following = planar.following[following]
        return HalfEdge(self._model, int(following))

    def __repr__(self) -> str:
        return f"<HalfEdge {'along' if self.forward else 'against'} edge {self._index // 2}>"


class Face(MapCell):
    """A connected open region of the plane that no curve enters."""

    __slots__ = ()
    dimension = 2

    @property
    def bounded(self) -> bool:
        return bool(self._model.planar.bounded_faces[self._index])

    @property
    def outer(self) -> tuple[HalfEdge, ...]:
        """Its outer boundary, anticlockwise; empty for the outside of a bounded map."""
        members, cycles = self._model.planar.boundaries
        return _half_edges(self._model, members[cycles[self._index][0]])

    @property
    def holes(self) -> tuple[tuple[HalfEdge, ...], ...]:
        """The clockwise walk round each connected group of edges inside it."""
        members, cycles = self._model.planar.boundaries
        return tuple(_half_edges(self._model, members[hole]) for hole in cycles[self._index][1:])

    @property
    def isolated_points(self) -> tuple[Vertex, ...]:
        planar = self._model.planar
        indices = planar.finite_number[planar.isolated[self._index]].tolist()
        return tuple(Vertex(self._model, index) for index in indices)

    @property
    def area(self) -> float:
        """Of the true curved face, to 1e-9 relative; infinite if it is unbounded."""
        return self._model.measures.area(self._index)

    @property
    def perimeter(self) -> float:
        """The true length of its borders with other faces, holes included."""
        return self._model.measures.perimeter(self._index)

    @property
    def neighbours(self) -> tuple["Face", ...]:
        """The other faces that share an edge with it."""
        across = {half.twin.face.index for walk in (self.outer, *self.holes) for half in walk}
        return tuple(Face(self._model, index) for index in sorted(across - {self._index}))

    @property
    def interior_point(self) -> tuple[Fraction, Fraction]:
        """A rational point strictly inside it."""
        x, y = self._model.interior_point(self._index)
        return to_fraction(x), to_fraction(y)

    @property
    def signs(self) -> tuple[int | None, ...]:
        """By input curve: the sign here of its left side less its right side, as it was written.

        None for a curve that is not an `Implicit`.
        """
        point, curves = self._model.interior_point(self._index), self._model.planar.catalogue.curves
        return tuple(sign(c._poly(*point)) if isinstance(c, Implicit) else None for c in curves)

    def __repr__(self) -> str:
        return f"<Face {self._index}, {'bounded' if self.bounded else 'unbounded'}>"


class Component(NamedTuple):
    """A connected part of the curves. Nothing is connected through infinity."""

    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]


class Trapezoid(NamedTuple):
    """The part of a face between two edges and two vertical walls. None stands for infinity.

    `left` and `right` are the vertices that the walls pass through. A wall along an asymptote or
    a vertical line may have none.
    """

    face: Face
    bottom: Edge | None
    top: Edge | None
    left: Vertex | None
    right: Vertex | None
    xmin: float
    xmax: float


def cell_of(model: Model, cell: CellId) -> Vertex | Edge | Face:
    dimension, index = cell
    if dimension == 0:
        return Vertex(model, int(model.planar.finite_number[index]))
    return (Edge if dimension == 1 else Face)(model, int(index))


def _half_edges(model: Model, indices: Iterable[int]) -> tuple[HalfEdge, ...]:
    return tuple(HalfEdge(model, index) for index in indices if index < 2 * model.planar.edge_count)


Kind = TypeVar("Kind", bound=Cell)


class Cells(Sequence[Kind], Generic[Kind]):
    """A read-only sequence whose cells are made as they are asked for."""

    def __init__(self, kind: type[Kind], model: Model, count: int) -> None:
        self._kind, self._model, self._indices = kind, model, range(count)

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Kind: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Kind, ...]: ...
    def __getitem__(self, index: int | slice) -> Kind | tuple[Kind, ...]:
        if isinstance(index, slice):
            return tuple(self._kind(self._model, k) for k in self._indices[index])
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no {self._kind.__name__} {index} among {len(self)}")
        return self._kind(self._model, self._indices[index])

    def __iter__(self) -> Iterator[Kind]:
        return (self._kind(self._model, index) for index in self._indices)

    def __contains__(self, cell: object) -> bool:
        return isinstance(cell, self._kind) and cell._model is self._model

    def __repr__(self) -> str:
        return f"<sequence of {len(self)} {self._kind.__name__}>"
