"""The certified topology of one curve."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..adapters.export import Marks
from ..arrangement.analysis.asymptotes import oblique_asymptotes
from ..arrangement.analysis.by_systems import analysis_by_systems
from ..arrangement.analysis.critical import Analysis, PointKind
from ..arrangement.model import Model
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.protocol import equation_of
from ..errors import CurvemapError
from ..jobs import Progress, job
from ..messages import described
from ..parsing.numbers import Number
from .arrangement import Arrangement
from .asymptotes import Asymptote, ObliqueAsymptote, VerticalLine
from .critical_points import CriticalPoint
from .exports import Bounds, ExportableMap
from .inputs import as_curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from networkx import MultiGraph

    from .rectangles import RectangularDecomposition
    from .segmentation import Segmentation
    from .solving import SolvedSystem

# The pickles of earlier releases look for the classes of points and lines here.
__all__ = ["Asymptote", "CriticalPoint", "Topology", "VerticalLine", "analyze"]

Method = Literal["resultant", "rur"]


class Topology(ExportableMap):
    """The shape of one curve, in the user's coordinates. `analyze` makes one."""

    def __init__(self, curve: Curve, method: Method = "resultant") -> None:
        self._read(curve, _analysis_by(method, curve), method)

    def _read(self, curve: Curve, analysis: Analysis, method: str) -> None:
        self._curve, self._analysis, self._method = curve, analysis, method
        vertices = np.flatnonzero(self._analysis.noding.finite).tolist()
        self._points = [CriticalPoint(self._analysis, v, self._analysis.kind(v)) for v in vertices]

    @property
    def curve(self) -> Curve:
        """The curve that was analysed."""
        return self._curve

    @property
    def method(self) -> str:
        """What decided it, which is "resultant", "rur" or "pencil".

        The first two are the methods of `analyze`. Only `ImplicitValues` and `ParametricValues`
        try the eigenvalues of a Bézout pencil.
        """
        return self._method

    @property
    def certified(self) -> bool:
        """Always true. Only an `EstimatedTopology`, from noisy values, says otherwise."""
        return True

    @property
    def critical_points(self) -> tuple[CriticalPoint, ...]:
        """The singular and x-extreme points, sorted exactly by (x, y)."""
        return self._of_kind("singular", "extreme")

    @property
    def singular(self) -> tuple[CriticalPoint, ...]:
        """Crossings, cusps, isolated points and the like; on a drawn curve, corners too."""
        return self._of_kind("singular")

    @property
    def extreme(self) -> tuple[CriticalPoint, ...]:
        """The smooth points with a vertical tangent, inflections included."""
        return self._of_kind("extreme")

    @property
    def ends(self) -> tuple[CriticalPoint, ...]:
        """The loose ends of a drawn curve."""
        return self._of_kind("end")

    def _of_kind(self, *kinds: PointKind) -> tuple[CriticalPoint, ...]:
        return tuple(point for point in self._points if point.kind in kinds)

    @property
    def asymptotes(self) -> tuple[Asymptote, ...]:
        """The vertical ones that a real branch follows, from left to right."""
        return tuple(Asymptote(self._analysis, escapes) for escapes in self._analysis.asymptotes)

    @property
    def oblique_asymptotes(self) -> tuple[ObliqueAsymptote, ...]:
        """All other lines that a real branch approaches, by slope and then by intercept.

        Horizontal ones are among them. A line that is part of the curve is not its own asymptote.
        """
        return self._oblique_asymptotes

    @cached_property
    def _oblique_asymptotes(self) -> tuple[ObliqueAsymptote, ...]:
        return tuple(map(ObliqueAsymptote, oblique_asymptotes(self._analysis)))

    @property
    def horizontal_asymptotes(self) -> tuple[ObliqueAsymptote, ...]:
        """Those of `oblique_asymptotes` whose slope is 0, from bottom to top."""
        return tuple(line for line in self._oblique_asymptotes if line.exact_slope == 0)

    @property
    def vertical_lines(self) -> tuple[VerticalLine, ...]:
        """The whole vertical lines that are part of the curve, from left to right."""
        return tuple(VerticalLine(self._analysis, v) for v in self._analysis.vertical_lines)

    @property
    def critical_parameters(self) -> tuple[float, ...]:
        """The values of the curve's parameter at its critical points, rising; none if implicit."""
        dcel = self._analysis.dcel
        critical = {point._vertex for point in self.critical_points}
        times = {
            t
            for edge in range(dcel.edge_count)
            for cover in self._model.covers.of(edge)
            for vertex, t in ((dcel.start[edge], cover.start), (dcel.end[edge], cover.end))
            if t is not None and vertex in critical
        }
        return tuple(sorted(times))

    def singular_system(
        self,
        *,
        form: Iterable[Number] | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
        timeout: float | None = None,
    ) -> "SolvedSystem":
        """The RUR of f = f_x = f_y = 0, for an implicit curve's square-free equation f.

        A solution's multiplicity is the point's Tjurina number.

        Parameters
        ----------
        form, workers, executor, progress, timeout : optional
            As for `solve`.

        Returns
        -------
        SolvedSystem

        Raises
        ------
        CurvemapError
            If the curve is not implicit, or `form` does not separate the solutions.
        TimeLimitError
            If the timeout passes.

        Examples
        --------
        >>> import curvemap as cm
        >>> node = cm.analyze("y^2 = x^3 + x^2")
        >>> node.singular_system().solutions
        (<solution at (0, 0), multiplicity 1>,)
        """
        from .solving import singular_system

        with job(workers, executor, progress, timeout):
            return singular_system(self._curve, form)

    def extreme_system(
        self,
        *,
        form: Iterable[Number] | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
        timeout: float | None = None,
    ) -> "SolvedSystem":
        """The RUR of f = f_y = 0 where f_x is not zero, off any vertical line of the curve.

        Parameters
        ----------
        form, workers, executor, progress, timeout : optional
            As for `solve`.

        Returns
        -------
        SolvedSystem

        Raises
        ------
        CurvemapError
            If the curve is not implicit, or `form` does not separate the solutions.
        TimeLimitError
            If the timeout passes.

        Examples
        --------
        >>> import curvemap as cm
        >>> node = cm.analyze("y^2 = x^3 + x^2")
        >>> node.extreme_system().solutions
        (<solution at (-1, 0), multiplicity 1>,)
        """
        from .solving import extreme_system

        with job(workers, executor, progress, timeout):
            return extreme_system(self._curve, form)

    @property
    def rectangular_decomposition(self) -> "RectangularDecomposition":
        """The rectangles that the critical and asymptote boxes induce, and the curve in each."""
        return self._rectangles

    @cached_property
    def _rectangles(self) -> "RectangularDecomposition":
        from .rectangles import RectangularDecomposition

        return RectangularDecomposition(self._analysis)

    @property
    def segmentation(self) -> "Segmentation":
        """The least good partition of the x-axis, its fibres, and the matrices L and R."""
        return self._segmentation

    @cached_property
    def _segmentation(self) -> "Segmentation":
        from .segmentation import Segmentation

        return Segmentation._of(self._analysis)

    @cached_property
    def _model(self) -> Model:
        return Model(self._analysis.dcel)

    @property
    def arrangement(self) -> Arrangement:
        """The planar map of this curve alone. Exports are index for index with its cells."""
        return Arrangement(self._model)

    def to_networkx(self, tolerance: Number | None = None) -> "MultiGraph":
        """The isotopic graph, as `Arrangement.to_networkx` gives it; finite nodes have a `kind`.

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
        >>> node = cm.analyze("y^2 = x^3 + x^2")
        >>> node.to_networkx().nodes[1]["kind"]
        'singular'
        """
        from ..adapters.graphs import planar_graph

        return planar_graph(self._sheet(tolerance), lambda k: {"kind": self._points[k].kind})

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        boxes: bool = False,
        rectangles: bool = False,
    ) -> "Axes":
        """Draw it with matplotlib.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            The default is new ones.
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        boxes : bool, default False
            Whether to add the critical and asymptote boxes.
        rectangles : bool, default False
            Whether to add the whole rectangular decomposition.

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
        >>> ax = cm.analyze("y^2 = x^3 + x^2").plot(Figure().subplots(), boxes=True)
        """
        items: list[CriticalPoint | Asymptote] = [*self.critical_points, *self.asymptotes]
        shown = [item.box for item in items] if boxes else []
        cells = self.rectangular_decomposition.rectangles if rectangles else ()
        marks = self._marks._replace(boxes=shown, rectangles=[cell.bounds for cell in cells])
        return self._plot(ax, tolerance, bounds, marks)

    @property
    def _marks(self) -> Marks:
        return Marks(kinds=[point.kind for point in self._points])

    def __reduce__(self) -> tuple[Any, ...]:
        return Topology, (self._curve, "rur") if self._method == "rur" else (self._curve,)

    def __repr__(self) -> str:
        return (
            f"<Topology: {len(self.singular)} singular and {len(self.extreme)} extreme points, "
            f"{len(self.asymptotes)} asymptotes, {len(self.vertical_lines)} vertical lines>"
        )


def _analysis_by(method: Method, curve: Curve) -> Analysis:
    if method == "resultant":
        return Analysis.of(curve)
    if method != "rur":
        raise CurvemapError(f"the method must be 'resultant' or 'rur', not {described(method)}")
    if (equation := equation_of(curve)) is None:
        raise CurvemapError(f"the method 'rur' takes only a polynomial's zeros, unlike {curve!r}")
    return analysis_by_systems(curve, equation)


def analyze(
    curve: Any,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
    method: Method = "resultant",
    variables: Any = None,
) -> Topology:
    """The certified topology of one curve.

    Parameters
    ----------
    curve : curve, equation or geometry
        Anything that `Implicit` takes, or that `arrange` takes as one curve.
    method : {"resultant", "rur"}, default "resultant"
        "rur" is the route of Cheng et al., for polynomial equations: it solves the singular and
        extreme systems, and joins boxes round their solutions. It is slower, with the same result.
    variables, workers, executor, progress, timeout : optional
        As for `arrange`.

    Returns
    -------
    Topology

    Raises
    ------
    CurvemapError
        If it is not a curve, or cannot be read as one, or the method does not take it.
    TimeLimitError
        If the timeout passes.
    WorkerError
        If a worker dies.

    Examples
    --------
    >>> analyze("y^2 = x^3 + x^2").critical_points
    (<extreme point at (-1, 0), 0 left, 2 right>, <singular point at (0, 0), 2 left, 2 right>)
    """
    with job(workers, executor, progress, timeout):
        return Topology(as_curve(curve, variables=variables), method)
