"""The planar map of many curves."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..adapters.graphs import planar_graph
from ..arrangement.arrays import Groups
from ..arrangement.model import Model
from ..arrangement.planar import PlanarMap
from ..arrangement.snapping.gaps import gaps
from ..arrangement.snapping.welding import Weld, weld
from ..arrangement.validation import validate
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.numbers import Number
from .cells import Cells, Component, Edge, Face, Vertex
from .exports import ExportableMap
from .inputs import Inputs, as_inputs


class LooseEnd(NamedTuple):
    """A vertex with one edge, and its distance to the nearest other loose end or curve."""

    vertex: Vertex
    gap: float

    @property
    def x(self) -> float:
        return self.vertex.x

    @property
    def y(self) -> float:
        return self.vertex.y


class Arrangement(ExportableMap):
    """The vertices, edges and faces into which some curves cut the plane. `arrange` makes one."""

    def __init__(
        self, model: Model, inputs: Inputs | None = None, welds: tuple[Weld, ...] = ()
    ) -> None:
        self._own_model, self._welds = model, welds
        self._inputs = inputs or as_inputs(model.planar.catalogue.curves)

    @staticmethod
    def _of(inputs: Inputs, earlier: Sequence["Arrangement"] = ()) -> "Arrangement":
        curves, welds = weld(inputs.curves, inputs.snaps)
        planar = PlanarMap.of(curves, [other._model.planar for other in earlier])
        return Arrangement(Model(planar, inputs.setting), inputs, welds)

    @property
    def _model(self) -> Model:
        return self._own_model

    @property
    def curves(self) -> tuple[Curve, ...]:
        """The input, with any welds made; cells refer to it by index."""
        return tuple(self._model.planar.catalogue.curves)

    @property
    def vertices(self) -> Sequence[Vertex]:
        """The finite ones, sorted exactly by (x, y)."""
        return Cells(Vertex, self._model, len(self._model.planar.finite_vertices))

    @property
    def edges(self) -> Sequence[Edge]:
        """Sorted by their start, then from bottom to top."""
        return Cells(Edge, self._model, self._model.planar.edge_count)

    @property
    def faces(self) -> Sequence[Face]:
        """From left to right, the unbounded ones too. The first is always unbounded."""
        return Cells(Face, self._model, self._model.planar.face_count)

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """The connected parts of the union of the curves."""
        labels = self._model.planar.component_labels
        count = max((int(own.max()) + 1 for own in labels if len(own)), default=0)
        vertices, edges = (Groups(count, own, np.arange(len(own))) for own in labels)
        return tuple(
            Component(
                tuple(Vertex(self._model, index) for index in vertices[part]),
                tuple(Edge(self._model, index) for index in edges[part]),
            )
            for part in range(count)
        )

    @property
    def snap(self) -> float:
        """The distance within which gaps were closed."""
        return float(max(self._inputs.snaps, default=0))

    @property
    def welds(self) -> tuple[Weld, ...]:
        """Each end that was moved: its `curve`, its `start` and `end` positions, its `distance`."""
        return self._welds

    @cached_property
    def loose_ends(self) -> tuple[LooseEnd, ...]:
        """The ends that meet nothing, each with the size of its `gap`."""
        planar = self._model.planar
        ends = np.flatnonzero(planar.noding.finite & (planar.degree == 1))
        vertices = (Vertex(self._model, index) for index in planar.finite_number[ends].tolist())
        return tuple(map(LooseEnd, vertices, gaps(planar, ends)))

    def validate(self, *, geometry: bool = True) -> None:
        """Check the map's invariants.

        Parameters
        ----------
        geometry : bool, default True
            Also check the order of the vertices, and of the edges round each, in exact
            arithmetic. That takes far longer than the links and Euler's formula alone.

        Raises
        ------
        InvariantError
            With the invariant that fails, and where.
        """
        validate(self._model.planar, geometry=geometry)

    def to_networkx(self, tolerance: Number | None = None) -> Any:
        """The planar graph, as a MultiGraph whose keys are the edges' indices.

        The first nodes are the vertices' indices. Each end at infinity is a further node, with
        `at_infinity` set and a `pos` on the window's rim. An edge's `points` draw it.
        """
        return planar_graph(self._sheet(tolerance), lambda _: {})

    def __repr__(self) -> str:
        counts = (len(part) for part in (self.curves, self.vertices, self.edges, self.faces))
        return "<Arrangement of {} curves: {} vertices, {} edges, {} faces>".format(*counts)


def arrange(curves: Any, snap: Number | None = None) -> Arrangement:
    """The exact planar map of some curves.

    Parameters
    ----------
    curves : iterable
        Of curves, equations, drawings from `read`, shapely geometries or anything with
        `__geo_interface__`. A drawing, a GeoDataFrame or one curve may also stand alone.
    snap : number, optional
        Weld ends that are within this distance of each other, and bring an end that stops within
        it of another curve onto that curve. No point moves further. The default is a millionth of
        the diagonal for a DXF or SVG drawing; nothing else moves.

    Examples
    --------
    >>> arrange(["x^2 + y^2 = 1", "y = x"])
    <Arrangement of 2 curves: 4 vertices, 7 edges, 4 faces>
    """
    return Arrangement._of(as_inputs(curves, snap))
