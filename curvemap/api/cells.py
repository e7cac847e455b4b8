"""Vertices, edges, half-edges and faces: light views of an arrangement's arrays."""

import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import starmap
from typing import ClassVar, Generic, NamedTuple, TypeVar, overload

from ..algebra.balls import sign, to_fraction
from ..arrangement.dcel.covers import Cover
from ..arrangement.dcel.lineage import CellId, parent_cell
from ..arrangement.model import Model
from ..arrangement.queries.contacts import ContactKind, contact
from ..curves.base import Curve
from ..curves.protocol import equation_of
from ..parsing.numbers import Number
from ..topology.points import AlgebraicPoint
from .numbers import Located, double


class Cell:
    """Something that a map numbers. Two are equal if they are the same cell of one map."""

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
    def _number(self) -> int:
        """Its number in the map's arrays."""
        return self._index

    @property
    def parents(self) -> tuple["Vertex | Edge | Face", ...]:
        """In an overlay, the cell of each of the two arrangements that holds it; else nothing."""
        model = self._model
        cell = self.dimension, self._number
        ancestry = zip(model.parents, model.lineages)
        return tuple(
            cell_of(parent, parent_cell(model.dcel, kin, cell)) for parent, kin in ancestry
        )


class Vertex(MapCell, Located):
    """A point where a curve ends or is critical, or where curves meet."""

    __slots__ = ()
    dimension = 0

    @property
    def _number(self) -> int:
        return int(self._model.dcel.finite_vertices[self._index])

    @property
    def _point(self) -> AlgebraicPoint:
        return self._model.dcel.noding.point(self._number)

    @property
    def x(self) -> float:
        """The nearest double, or in rare cases its neighbour."""
        value = self._model.coordinate(self._number, 0)
        return double(self._point.x) if math.isinf(value) else value

    @property
    def y(self) -> float:
        """The nearest double, or in rare cases its neighbour."""
        value = self._model.coordinate(self._number, 1)
        return double(self._point.y) if math.isinf(value) else value

    @property
    def degree(self) -> int:
        """How many edges end at it."""
        return int(self._model.dcel.degree[self._number])

    @property
    def curves(self) -> tuple[int, ...]:
        """The indices of the input curves that it is on."""
        return tuple(self._model.dcel.vertex_curves[self._number])

    @property
    def half_edges(self) -> tuple["HalfEdge", ...]:
        """Those that leave it, anticlockwise from just after straight down."""
        return _half_edges(self._model, self._model.dcel.fan(self._number))

    @property
    def edges(self) -> tuple["Edge", ...]:
        """In the order of `half_edges`."""
        return tuple(half.edge for half in self.half_edges)

    @property
    def faces(self) -> tuple["Face", ...]:
        """The face after each edge, anticlockwise; or the one that an isolated point is in."""
        dcel = self._model.dcel
        around = tuple(half.face for half in self.half_edges)
        return around or (Face(self._model, int(dcel.surrounding_face(self._number))),)

    def contact(self, first: int, second: int) -> ContactKind:
        """How two of its curves meet here.

        They cross if each passes from one side of the other to the other side, even where they
        are tangent. A curve that ends here only touches.

        Parameters
        ----------
        first, second : int
            Two of the indices in `curves`.

        Returns
        -------
        {"crossing", "touching", "overlapping"}

        Raises
        ------
        CurvemapError
            If they are not two different curves through this vertex.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange(["y = x^2", "y = 0"]).vertices[0].contact(0, 1)
        'touching'
        """
        return contact(self._model.dcel, self._number, first, second)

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
        """Its left or lower end; None at infinity."""
        return self.half_edges[0].start

    @property
    def end(self) -> Vertex | None:
        """Its right or upper end; None at infinity."""
        return self.half_edges[1].start

    @property
    def faces(self) -> tuple["Face", "Face"]:
        """On its left, which is above it, and on its right. They may be one face."""
        along, back = self.half_edges
        return along.face, back.face

    @property
    def curves(self) -> tuple[int, ...]:
        """The indices of the input curves that cover it."""
        return tuple(self._model.dcel.edge_curves[self._index])

    @property
    def curve(self) -> Curve:
        """Its part of an input curve, from its start to its end, which are rounded to doubles.

        It has that curve's kind, name and properties. An equation or an offset gives a segment or
        an arc where it is one, and else cubics within the export's tolerance. An unbounded edge
        gives a `Ray` or a `Line` if it is straight, or a part of its `Parametric`; any other raises
        CurvemapError.

        >>> import curvemap as cm
        >>> cm.arrange([cm.Bezier([(0, 0), (1, 2), (2, 0)]), cm.Point(1, 1)]).edges[0].curve
        Bezier([(0, 0), (0.5, 1), (1, 1)])
        """
        return self._model.outliner.of_edge(self._index)

    @property
    def covers(self) -> tuple[Cover, ...]:
        """Each pass of a curve along it, with that curve's parameters at its two ends."""
        return self._model.covers.of(self._index)

    @property
    def bounded(self) -> bool:
        """Whether both of its ends are finite."""
        return bool(self._model.dcel.bounded_edges[self._index])

    @property
    def vertical(self) -> bool:
        """Whether it runs straight up."""
        dcel = self._model.dcel
        return not dcel.catalogue.sloped[dcel.arc[self._index]]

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
        """The edge that it runs along."""
        return Edge(self._model, self._index // 2)

    @property
    def forward(self) -> bool:
        """Whether it runs the way its edge does."""
        return self._index % 2 == 0

    @property
    def twin(self) -> "HalfEdge":
        """The half-edge that runs the other way along the same edge."""
        return HalfEdge(self._model, self._index ^ 1)

    @property
    def start(self) -> Vertex | None:
        """The vertex that it leaves; None at infinity."""
        dcel = self._model.dcel
        index = int(dcel.finite_number[dcel.origin[self._index]])
        return None if index < 0 else Vertex(self._model, index)

    @property
    def end(self) -> Vertex | None:
        """The vertex that it reaches; None at infinity."""
        return self.twin.start

    @property
    def face(self) -> "Face":
        """The face on its left."""
        return Face(self._model, int(self._model.dcel.face[self._index]))

    @property
    def next(self) -> "HalfEdge":
        """The next one round its face. After one that leaves for infinity, the one that returns."""
        dcel = self._model.dcel
        following = dcel.following[self._index]
        while following >= 2 * dcel.edge_count:
            following = dcel.following[following]
        return HalfEdge(self._model, int(following))

    def __repr__(self) -> str:
        return f"<HalfEdge {'along' if self.forward else 'against'} edge {self._index // 2}>"


class Face(MapCell):
    """A connected open region of the plane that no curve enters."""

    __slots__ = ()
    dimension = 2

    @property
    def bounded(self) -> bool:
        """Whether it stays within some circle."""
        return bool(self._model.dcel.bounded_faces[self._index])

    @property
    def outer(self) -> tuple[HalfEdge, ...]:
        """Its outer boundary, anticlockwise; empty for the outside of a bounded map."""
        members, cycles = self._model.dcel.boundaries
        return _half_edges(self._model, members[cycles[self._index][0]])

    @property
    def holes(self) -> tuple[tuple[HalfEdge, ...], ...]:
        """The clockwise walk round each connected group of edges inside it."""
        members, cycles = self._model.dcel.boundaries
        return tuple(_half_edges(self._model, members[hole]) for hole in cycles[self._index][1:])

    @property
    def isolated_points(self) -> tuple[Vertex, ...]:
        """The vertices inside it that have no edges."""
        dcel = self._model.dcel
        indices = dcel.finite_number[dcel.isolated[self._index]].tolist()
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
        """The sign here of each input equation's left side less its right side, as written.

        None for a curve that is not an `Implicit`; and for an equation that is defined nowhere in
        the face, or has both signs in it, as it may across a pole.
        """
        point, signs = self._model.interior_point(self._index), self._model.expression_signs

        def sign_of(number: int, curve: Curve) -> int | None:
            if number in signs:
                return signs[number][self._index]
            equation = equation_of(curve)
            return None if equation is None else sign(equation(*point))

        return tuple(starmap(sign_of, enumerate(self._model.dcel.catalogue.curves)))

    @property
    def winding(self) -> int:
        """How many times the closed outlines go round it anticlockwise, less clockwise.

        A curve on no closed outline counts nothing, and a bounded equation counts 1 inside. It
        raises CurvemapError if open curves close only against their own directions.
        """
        return int(self._model.winding[self._index])

    @property
    def inside(self) -> tuple[int, ...]:
        """The indices of the closed input curves that enclose it, rising.

        Each goes by the even-odd rule, so a polygon does not enclose its holes. Of a compound or a
        path, the closed parts count. Curves that close only together do not.

        >>> import curvemap as cm
        >>> [face.inside for face in cm.arrange([cm.Circle((0, 0), 2), cm.Circle((0, 0), 1)]).faces]
        [(), (0,), (0, 1)]
        """
        return self._model.enclosure.round(self._index)

    def outlines(self, *, tolerance: Number | None = None) -> tuple[Curve, ...]:
        """Its borders with other faces as closed curves, by the rules of `Region.outlines`.

        Parameters
        ----------
        tolerance : number, optional
            For the cubics that stand in for equations and offsets. The default is the export's.

        Returns
        -------
        tuple of Circle, Ellipse, Polyline or Compound
            Its shell if it is bounded, and then its holes.

        Raises
        ------
        CurvemapError
            If a border goes to infinity.
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a new end.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange([cm.Circle((0, 0), 1), cm.Segment((0, -2), (0, 2))]).faces[1].outlines()
        (Polyline([(0, 1), (0, -1)], closed=True, bulges=[1, 0]),)
        """
        return self._model.outliner.of_face(self._index, tolerance)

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
        return Vertex(model, int(model.dcel.finite_number[index]))
    return (Edge if dimension == 1 else Face)(model, int(index))


def _half_edges(model: Model, indices: Iterable[int]) -> tuple[HalfEdge, ...]:
    return tuple(HalfEdge(model, index) for index in indices if index < 2 * model.dcel.edge_count)


CellType = TypeVar("CellType", bound=Cell)


class Cells(Sequence[CellType], Generic[CellType]):
    """A read-only sequence whose cells are made as they are asked for."""

    def __init__(self, kind: type[CellType], model: Model, count: int) -> None:
        self._kind = kind
        self._model = model
        self._indices = range(count)

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> CellType: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[CellType, ...]: ...
    def __getitem__(self, index: int | slice) -> CellType | tuple[CellType, ...]:
        if isinstance(index, slice):
            return tuple(self._kind(self._model, k) for k in self._indices[index])
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no {self._kind.__name__} {index} among {len(self)}")
        return self._kind(self._model, self._indices[index])

    def __iter__(self) -> Iterator[CellType]:
        return (self._kind(self._model, index) for index in self._indices)

    def __contains__(self, cell: object) -> bool:
        return isinstance(cell, self._kind) and cell._model is self._model

    def __repr__(self) -> str:
        return f"<sequence of {len(self)} {self._kind.__name__}>"
