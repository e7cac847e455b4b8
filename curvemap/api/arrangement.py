"""The planar map of many curves."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..adapters.plots import Marks
from ..adapters.writers.files import PathLike, replacing
from ..arrangement.arrays import Groups
from ..arrangement.catalogue import Catalogue
from ..arrangement.model import Model
from ..arrangement.noding import Noding
from ..arrangement.planar import PlanarMap
from ..arrangement.snapping.welding import Weld, weld
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.numbers import Number, PointLike, described, is_iterable
from ..errors import CurvemapError, WrongTypeError
from ..jobs import Progress, job
from .cells import Cells, Component, Edge, Face, Trapezoid, Vertex, cell_of
from .exports import Bounds, ExportableMap
from .inputs import Inputs, as_curve, as_inputs
from .points import Locations, is_many, many_queries, one_query

if TYPE_CHECKING:
    from ..adapters.saved import Saved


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
        self._inputs = inputs or as_inputs(model.planar.catalogue.curves)._replace(
            setting=model.setting
        )

    @staticmethod
    def _of(inputs: Inputs, earlier: Sequence["Arrangement"] = ()) -> "Arrangement":
        known = [other._model.planar.catalogue for other in earlier]
        catalogue = inputs.catalogue or Catalogue(inputs.curves, known)
        curves, welds = weld(catalogue, inputs.snaps)
        if welds:
            catalogue = Catalogue(curves, [*known, catalogue])
        model = Model(PlanarMap(Noding(catalogue)), inputs.setting)
        return Arrangement(model, inputs._replace(catalogue=None), welds)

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
        from ..arrangement.snapping.gaps import gaps

        planar = self._model.planar
        ends = np.flatnonzero(planar.noding.finite & (planar.degree == 1))
        vertices = (Vertex(self._model, index) for index in planar.finite_number[ends].tolist())
        return tuple(map(LooseEnd, vertices, gaps(planar, ends)))

    def locate(self, point: Any) -> Any:
        """The vertex, edge or face that holds a point, exactly.

        For an (n, 2) array or a sequence of points: two arrays, the `dimension` of each cell
        (0, 1 or 2) and the `indices` among the vertices, edges or faces.
        """
        if not is_many(point):
            (dimension,), (index,) = self._model.locator.locate(one_query(point))
            return cell_of(self._model, (dimension, index))
        dimension, index = self._model.locator.locate(many_queries(point))
        index[dimension == 0] = self._model.planar.finite_number[index[dimension == 0]]
        return Locations(dimension, index)

    def above(self, point: PointLike) -> Vertex | Edge | Face | None:
        """The first vertex or edge straight above a point, past the cell that holds it."""
        found = self._model.locator.shoot(one_query(point), 1)
        return None if found is None else cell_of(self._model, found)

    def below(self, point: PointLike) -> Vertex | Edge | Face | None:
        """The first vertex or edge straight below a point, past the cell that holds it."""
        found = self._model.locator.shoot(one_query(point), -1)
        return None if found is None else cell_of(self._model, found)

    def zone(self, curve: Any) -> tuple[Vertex | Edge | Face, ...]:
        """The cells that a further curve passes through, in order; one may come several times.

        A drawn curve is followed along its parameter, and an implicit one branch by branch.
        """
        from ..arrangement.queries.zone import zone

        return tuple(
            cell_of(self._model, cell) for cell in zone(self._model.planar, as_curve(curve))
        )

    def vertical_decomposition(self) -> tuple[Trapezoid, ...]:
        """The faces cut into pseudo-trapezoids by a vertical wall up and down from each vertex."""
        from ..arrangement.queries.trapezoids import trapezoids

        model, planar = self._model, self._model.planar
        xs, numbers = planar.coordinates[:, 0].tolist(), planar.finite_number.tolist()
        edges = [*self.edges, *[None] * (len(planar.start) - planar.edge_count)]
        vertices = [None if number < 0 else Vertex(model, number) for number in numbers]
        return tuple(
            Trapezoid(
                Face(model, int(planar.face[2 * bottom])),
                edges[bottom],
                edges[top],
                vertices[left],
                vertices[right],
                xs[left],
                xs[right],
            )
            for bottom, top, left, right in trapezoids(planar).tolist()
        )

    def overlay(self, other: "Arrangement") -> "Arrangement":
        """The map of the curves of both, these first. Each of its cells knows its `parents`."""
        if not isinstance(other, Arrangement):
            raise WrongTypeError(f"expected an arrangement, not {described(other)}")
        models = self._model, other._model
        planar = PlanarMap.of(self.curves + other.curves, [model.planar for model in models])
        return Arrangement(Model(planar, models[0].setting.joined(models[1].setting), models))

    def add(self, curves: Any) -> "Arrangement":
        """A new arrangement with further curves. What was found for these ones is reused."""
        return Arrangement._of(self._inputs.joined(as_inputs(curves, self._inputs.snap)), [self])

    def remove(self, curves: int | Curve | Iterable[int | Curve]) -> "Arrangement":
        """A new arrangement without some curves, given by index or as the curves themselves."""
        inputs = self._inputs
        gone = {
            self._number_of(c)
            for c in (curves if is_iterable(curves) and not isinstance(curves, str) else [curves])
        }
        kept = [k for k in range(len(inputs.curves)) if k not in gone]
        rest = tuple(inputs.curves[k] for k in kept), tuple(inputs.snaps[k] for k in kept)
        return Arrangement._of(inputs._replace(curves=rest[0], snaps=rest[1]), [self])

    def _number_of(self, curve: Any) -> int:
        given, count = self._inputs.curves, len(self._inputs.curves)
        if isinstance(curve, Integral) and not isinstance(curve, bool):
            if not -count <= int(curve) < count:
                raise CurvemapError(f"there is no curve {curve} among {count}")
            return int(curve) % count
        curve = as_curve(curve)
        for curves in (given, self.curves):
            if curve in curves:
                return curves.index(curve)
        raise CurvemapError(f"{curve!r} is not one of the arrangement's curves")

    def save(self, path: PathLike) -> None:
        """Write a JSON file that `load` opens: the exact input, names, CRS and options."""
        from ..adapters.saved import saved_text

        with replacing(path) as draft:
            draft.write_text(saved_text(self._saved()), "ascii", newline="\n")

    def _saved(self) -> "Saved":
        from ..adapters.saved import Saved

        model, inputs = self._model, self._inputs
        split = len(model.parents[0].planar.catalogue.curves) if model.parents else None
        counts = tuple(map(len, (self.vertices, self.edges, self.faces)))
        return Saved(
            inputs.curves,
            inputs.snap,
            inputs.snaps,
            self.curves,
            self._welds,
            model.setting,
            split,
            counts,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, (self._saved(),)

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
        from ..arrangement.validation import validate

        validate(self._model.planar, geometry=geometry)

    def to_networkx(self, tolerance: Number | None = None) -> Any:
        """The planar graph, as a MultiGraph whose keys are the edges' indices.

        The first nodes are the vertices' indices. Each end at infinity is a further node, with
        `at_infinity` set and a `pos` on the window's rim. An edge's `points` draw it.
        """
        from ..adapters.graphs import planar_graph

        return planar_graph(self._sheet(tolerance), lambda _: {})

    def plot(
        self,
        ax: Any = None,
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        loose_ends: bool = False,
    ) -> Any:
        """Draw it with matplotlib, on new axes unless some are given. Returns the axes.

        `loose_ends` rings each end that meets nothing.
        """
        return self._plot(ax, tolerance, bounds, Marks(loose_ends=loose_ends))

    def face_adjacency(self) -> Any:
        """A networkx MultiGraph of the faces' indices, with a key for each edge between two."""
        from ..adapters.graphs import face_graph

        return face_graph(self._model.planar)

    def __repr__(self) -> str:
        counts = (len(part) for part in (self.curves, self.vertices, self.edges, self.faces))
        return "<Arrangement of {} curves: {} vertices, {} edges, {} faces>".format(*counts)


def restored(saved: "Saved") -> Arrangement:
    planar, split = PlanarMap.of(saved.curves), saved.split
    halves = () if split is None else (saved.curves[:split], saved.curves[split:])
    parents = tuple(Model(PlanarMap.of(curves, [planar]), saved.setting) for curves in halves)
    inputs = Inputs(saved.inputs, saved.snaps, saved.setting, saved.snap)
    return Arrangement(Model(planar, saved.setting, parents), inputs, saved.welds)


def arrange(
    curves: Any,
    snap: Number | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> Arrangement:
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
    workers : int, optional
        Share the analyses and pairs of implicit curves among this many processes, and the pairs of
        drawn curves and the sampling for exports among this many threads.
    executor : concurrent.futures.Executor, optional
        Share them through this instead. The result is the same either way.
    progress : function, optional
        Called now and then with a stage's name, the steps done and the steps in all.
    timeout : float, optional
        Seconds after which `TimeLimitError` is raised.

    Examples
    --------
    >>> arrange(["x^2 + y^2 = 1", "y = x"])
    <Arrangement of 2 curves: 4 vertices, 7 edges, 4 faces>
    """
    with job(workers, executor, progress, timeout):
        return Arrangement._of(as_inputs(curves, snap))
