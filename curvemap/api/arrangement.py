"""The planar map of many curves."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..adapters.export import Marks
from ..adapters.writers.files import PathLike, replacing
from ..arguments import is_iterable
from ..arrangement.dcel.dcel import Dcel
from ..arrangement.model import Model, Snapping
from ..arrangement.noding.catalogue import Catalogue
from ..arrangement.noding.noding import Noding
from ..arrangement.snapping.welding import Weld, weld
from ..arrays import Groups
from ..caching import cached_property
from ..curves.base import Curve
from ..errors import CurvemapError, WrongTypeError
from ..jobs import Progress, job
from ..messages import described
from ..parsing.numbers import Number
from .cells import Cells, Component, Edge, Face, Vertex
from .exports import Bounds, ExportableMap
from .inputs import Inputs, as_curve, as_inputs, joined_setting
from .queries import SearchableMap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from networkx import MultiGraph

    from ..adapters.saved import Saved


class LooseEnd(NamedTuple):
    """A vertex with one edge, and its distance to the nearest other loose end or curve.

    Attributes
    ----------
    vertex : Vertex
    gap : float
        Infinite if there is nothing else.
    """

    vertex: Vertex
    gap: float

    @property
    def x(self) -> float:
        """The x of its vertex."""
        return self.vertex.x

    @property
    def y(self) -> float:
        """The y of its vertex."""
        return self.vertex.y


class Arrangement(ExportableMap, SearchableMap):
    """The vertices, edges and faces into which some curves cut the plane. `arrange` makes one."""

    def __init__(self, model: Model) -> None:
        self._own_model = model

    @cached_property
    def _inputs(self) -> Inputs:
        model, snapping = self._model, self._model.snapping
        if snapping is None:
            return as_inputs(model.dcel.catalogue.curves)._replace(setting=model.setting)
        return Inputs(snapping.given, snapping.distances, model.setting, snapping.requested)

    @staticmethod
    def _of(inputs: Inputs, earlier: Sequence["Arrangement"] = ()) -> "Arrangement":
        known = [other._model.dcel.catalogue for other in earlier]
        catalogue = inputs.catalogue or Catalogue(inputs.curves, known)
        curves, welds = weld(catalogue, inputs.snaps)
        if welds:
            catalogue = Catalogue(curves, [*known, catalogue])
        snapping = Snapping(inputs.curves, inputs.snaps, inputs.snap, welds)
        return Arrangement(Model(Dcel(Noding(catalogue)), inputs.setting, snapping=snapping))

    @property
    def _model(self) -> Model:
        return self._own_model

    @property
    def curves(self) -> tuple[Curve, ...]:
        """The input, with any welds made; cells refer to it by index."""
        return tuple(self._model.dcel.catalogue.curves)

    @property
    def vertices(self) -> Sequence[Vertex]:
        """The finite ones, sorted exactly by (x, y)."""
        return Cells(Vertex, self._model, len(self._model.dcel.finite_vertices))

    @property
    def edges(self) -> Sequence[Edge]:
        """Sorted by their start, then from bottom to top."""
        return Cells(Edge, self._model, self._model.dcel.edge_count)

    @property
    def faces(self) -> Sequence[Face]:
        """From left to right, the unbounded ones too. The first is always unbounded."""
        return Cells(Face, self._model, self._model.dcel.face_count)

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """The connected parts of the union of the curves."""
        labels = self._model.dcel.component_labels
        count = max((int(by_cell.max()) + 1 for by_cell in labels if len(by_cell)), default=0)
        vertices, edges = (Groups(count, by_cell, np.arange(len(by_cell))) for by_cell in labels)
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
        return self._model.snap

    @property
    def welds(self) -> tuple[Weld, ...]:
        """Each end that was moved, with its `curve`, its `start` and `end`, and its `distance`."""
        return self._model.welds

    @cached_property
    def loose_ends(self) -> tuple[LooseEnd, ...]:
        """The ends that meet nothing, each with the size of its `gap`."""
        model = self._model
        indices = model.dcel.finite_number[model.loose_ends].tolist()
        return tuple(map(LooseEnd, (Vertex(model, index) for index in indices), model.gaps))

    def overlay(self, other: "Arrangement") -> "Arrangement":
        """The map of the curves of both, these first. Each of its cells knows its `parents`.

        Parameters
        ----------
        other : Arrangement

        Returns
        -------
        Arrangement

        Raises
        ------
        CurvemapError
            If the two have different units or CRSs.

        Examples
        --------
        >>> import curvemap as cm
        >>> both = cm.arrange("x = 0").overlay(cm.arrange("y = 0"))
        >>> both.vertices[0].parents[1]
        <Edge 0 from infinity to infinity, curves [0]>
        """
        if not isinstance(other, Arrangement):
            raise WrongTypeError(f"expected an arrangement, not {described(other)}")
        models = self._model, other._model
        dcel = Dcel.of(self.curves + other.curves, [model.dcel for model in models])
        setting = joined_setting(models[0].setting, models[1].setting)
        return Arrangement(Model(dcel, setting, models))

    def add(self, curves: Any) -> "Arrangement":
        """A new arrangement with further curves. What was found for these ones is reused.

        Parameters
        ----------
        curves : anything that `arrange` takes

        Returns
        -------
        Arrangement

        Raises
        ------
        CurvemapError
            As for `arrange`.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange("x = 0").add("y = 0")
        <Arrangement of 2 curves: 1 vertices, 4 edges, 4 faces>
        """
        return Arrangement._of(self._inputs.joined(as_inputs(curves, self._inputs.snap)), [self])

    def remove(self, curves: int | Curve | Iterable[int | Curve]) -> "Arrangement":
        """A new arrangement without some curves.

        Parameters
        ----------
        curves : int, curve, or several of them
            Each is given by its index, or as the curve itself.

        Returns
        -------
        Arrangement

        Raises
        ------
        CurvemapError
            If one is not among the curves.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange(["x = 0", "y = 0"]).remove(0)
        <Arrangement of 1 curves: 0 vertices, 1 edges, 2 faces>
        """
        inputs = self._inputs
        gone = {
            self._number_of(c)
            for c in (curves if is_iterable(curves) and not isinstance(curves, str) else [curves])
        }
        kept = [k for k in range(len(inputs.curves)) if k not in gone]
        rest = tuple(inputs.curves[k] for k in kept)
        snaps = tuple(inputs.snaps[k] for k in kept)
        return Arrangement._of(inputs._replace(curves=rest, snaps=snaps), [self])

    def _number_of(self, curve: Any) -> int:
        given = self._inputs.curves
        count = len(self._inputs.curves)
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
        """Write a JSON file that `load` opens: the exact input, names, CRS and options.

        Parameters
        ----------
        path : str or Path

        Raises
        ------
        ExportError
            If the file cannot be written, or a property is of a type that cannot be saved.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange(["x = 0", "y = 0"]).save("axes.json")
        >>> cm.load("axes.json")
        <Arrangement of 2 curves: 1 vertices, 4 edges, 4 faces>
        """
        from ..adapters.saved import saved_text

        with replacing(path) as draft:
            draft.write_text(saved_text(self._saved()), "ascii", newline="\n")

    def _saved(self) -> "Saved":
        from ..adapters.saved import Saved

        model, inputs = self._model, self._inputs
        split = len(model.parents[0].dcel.catalogue.curves) if model.parents else None
        counts = tuple(map(len, (self.vertices, self.edges, self.faces)))
        return Saved(
            inputs.curves,
            inputs.snap,
            inputs.snaps,
            self.curves,
            model.welds,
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

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.arrange(["y = x^2", "y = 0"]).validate()
        """
        from ..arrangement.dcel.validation import validate

        validate(self._model.dcel, geometry=geometry)

    def to_networkx(self, tolerance: Number | None = None) -> "MultiGraph":
        """The planar graph, as a MultiGraph whose keys are the edges' indices.

        The first nodes are the vertices' indices. Each end at infinity is a further node, with
        `at_infinity` set and a `pos` on the window's rim. An edge's `points` draw it.

        Parameters
        ----------
        tolerance : number, optional
            As for `Arrangement.to_shapely`.

        Returns
        -------
        networkx.MultiGraph

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> list(a.to_networkx().edges)
        [(0, 1, 0), (0, 1, 1), (0, 1, 2)]
        """
        from ..adapters.graphs import planar_graph

        return planar_graph(self._sheet(tolerance), lambda _: {})

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        loose_ends: bool = False,
    ) -> "Axes":
        """Draw it with matplotlib.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            The default is new ones.
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        loose_ends : bool, default False
            Whether to ring each end that meets nothing.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        MissingExtraError
            Without the `plot` extra.

        Examples
        --------
        >>> import curvemap as cm
        >>> from matplotlib.figure import Figure
        >>> ax = cm.arrange(["y = x^2", "y = 1"]).plot(Figure().subplots())
        """
        return self._plot(ax, tolerance, bounds, Marks(loose_ends=loose_ends))

    def face_adjacency(self) -> "MultiGraph":
        """The graph of which faces share an edge.

        Returns
        -------
        networkx.MultiGraph
            Its nodes are the faces' indices, and its keys those of the edges between them.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> list(a.face_adjacency().edges)
        [(0, 1, 0), (0, 2, 2), (1, 2, 1)]
        """
        from ..adapters.graphs import face_graph

        return face_graph(self._model.dcel)

    def __repr__(self) -> str:
        counts = (len(part) for part in (self.curves, self.vertices, self.edges, self.faces))
        return "<Arrangement of {} curves: {} vertices, {} edges, {} faces>".format(*counts)


def restored(saved: "Saved") -> Arrangement:
    dcel = Dcel.of(saved.curves)
    split = saved.split
    halves = () if split is None else (saved.curves[:split], saved.curves[split:])
    parents = tuple(Model(Dcel.of(curves, [dcel]), saved.setting) for curves in halves)
    snapping = Snapping(saved.inputs, saved.snaps, saved.snap, saved.welds)
    return Arrangement(Model(dcel, saved.setting, parents, snapping))


def arrange(
    curves: Any,
    snap: Number | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
    variables: Any = None,
) -> Arrangement:
    """The exact planar map of some curves.

    Parameters
    ----------
    curves : iterable
        Of curves, equations, drawings from `read`, ezdxf's layouts and entities, matplotlib's
        paths, shapely geometries or anything with `__geo_interface__`. Any one of those, or a
        GeoDataFrame, may also stand alone.
    snap : number, optional
        Weld ends that are within this distance of each other, and bring an end that stops within
        it of another curve onto that curve. No point moves further. The default is a millionth of
        the diagonal for a DXF or SVG drawing and for ezdxf's objects; nothing else moves.
    workers : int, optional
        Share the analyses and pairs of implicit curves among this many processes, and the pairs of
        drawn curves and the sampling for exports among this many threads.
    executor : concurrent.futures.Executor, optional
        Share them through this instead. The result is the same either way.
    progress : function, optional
        Called now and then with a stage's name, the steps done and the steps in all.
    timeout : float, optional
        Seconds after which `TimeLimitError` is raised.
    variables : (str, str), optional
        The names that stand for x and for y in equations.

    Returns
    -------
    Arrangement

    Raises
    ------
    CurvemapError
        If an input is not a curve, an equation cannot be read, or units or CRSs differ.
    TimeLimitError
        If the timeout passes.
    WorkerError
        If a worker dies.

    Warns
    -----
    UserWarning
        If some of an ezdxf object is left out or assumed.

    Examples
    --------
    >>> arrange(["x^2 + y^2 = 1", "y = x"])
    <Arrangement of 2 curves: 4 vertices, 7 edges, 4 faces>
    """
    with job(workers, executor, progress, timeout):
        return Arrangement._of(as_inputs(curves, snap, variables))
