"""The certified topology of one curve."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import numpy as np

from ..adapters.plots import Marks
from ..adapters.tables import Table
from ..arrangement.critical import Analysis, Escapes, Kind
from ..arrangement.model import Model
from ..caching import cached_property
from ..curves.base import Curve
from ..curves.numbers import Number
from ..jobs import Progress, job
from ..topology.boxes import Box
from ..topology.pieces import Point
from .arrangement import Arrangement
from .exports import Bounds, Export, ExportableMap
from .inputs import as_curve
from .numbers import AlgebraicNumber, Located, double, positive_width, shown

if TYPE_CHECKING:
    from .rectangles import RectangularDecomposition
    from .segmentation import Segmentation
    from .solving import SolvedSystem


class CriticalPoint(Located):
    """A singular point, a point with a vertical tangent, or an end of a drawn curve."""

    def __init__(self, analysis: Analysis, vertex: int, kind: Kind) -> None:
        self._analysis, self._vertex, self._kind = analysis, vertex, kind

    @property
    def _point(self) -> Point:
        return self._analysis.noding.point(self._vertex)

    @property
    def kind(self) -> Kind:
        """One of "singular", "extreme" and "end"."""
        return self._kind

    @property
    def multiplicity(self) -> int:
        """Of y as a root of the square-free equation at this x, with vertical lines divided out."""
        return self._analysis.multiplicity(self._vertex)

    @property
    def left(self) -> int:
        """The half-branches that leave it to the left. A vertical line is not counted."""
        return int(self._analysis.left[self._vertex])

    @property
    def right(self) -> int:
        return int(self._analysis.right[self._vertex])

    @property
    def box(self) -> Box:
        """(xmin, ymin, xmax, ymax) in Fractions, disjoint from the other points' boxes.

        Inside it the curve is only this point's half-branches, and each leaves through the left
        or right side, once. Only a vertical line through the point meets the top and bottom.
        """
        return self._box

    @cached_property
    def _box(self) -> Box:
        return self._analysis.box(self._vertex)

    def refine(self, width: Number) -> Box:
        """Another such box, no wider or taller than this."""
        return self._analysis.box(self._vertex, positive_width(width))

    def __repr__(self) -> str:
        return f"<{self._kind} point at {self._place}, {self.left} left, {self.right} right>"


class VerticalLine:
    """A vertical line that is part of the curve."""

    def __init__(self, analysis: Analysis, vertex: int) -> None:
        self._x = analysis.noding.point(vertex).x

    @property
    def x(self) -> float:
        return double(self._x)

    @property
    def exact_x(self) -> AlgebraicNumber:
        return AlgebraicNumber(self._x)

    def __repr__(self) -> str:
        return f"<vertical line x = {shown(self._x)}>"


class Asymptote(VerticalLine):
    """A vertical line that branches of the curve follow to infinity."""

    def __init__(self, analysis: Analysis, escapes: Escapes) -> None:
        super().__init__(analysis, escapes.vertex)
        self._analysis, self._escapes = analysis, escapes

    @property
    def left_down(self) -> int:
        """The branches on its left that go to minus infinity."""
        return self._escapes.left_down

    @property
    def left_up(self) -> int:
        return self._escapes.left_up

    @property
    def right_down(self) -> int:
        return self._escapes.right_down

    @property
    def right_up(self) -> int:
        return self._escapes.right_up

    @property
    def box(self) -> Box:
        """Each escaping branch crosses its bottom or top once, and no other branch does."""
        return self._analysis.asymptote_box(self._escapes)

    def refine(self, width: Number) -> Box:
        """Another such box, no wider than this, and as tall as it then must be."""
        return self._analysis.asymptote_box(self._escapes, positive_width(width))

    def __repr__(self) -> str:
        counts = "left {} down and {} up, right {} down and {} up".format(*self._escapes[1:])
        return f"<asymptote x = {shown(self._x)}: {counts}>"


class Topology(ExportableMap):
    """The shape of one curve, in the user's coordinates. `analyze` makes one."""

    def __init__(self, curve: Curve) -> None:
        self._curve, self._analysis = curve, Analysis.of(curve)
        vertices = np.flatnonzero(self._analysis.noding.finite).tolist()
        self._points = [CriticalPoint(self._analysis, v, self._analysis.kind(v)) for v in vertices]

    @property
    def curve(self) -> Curve:
        return self._curve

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

    def _of_kind(self, *kinds: Kind) -> tuple[CriticalPoint, ...]:
        return tuple(point for point in self._points if point.kind in kinds)

    @property
    def asymptotes(self) -> tuple[Asymptote, ...]:
        """The vertical ones that a real branch follows, from left to right."""
        return tuple(Asymptote(self._analysis, escapes) for escapes in self._analysis.asymptotes)

    @property
    def vertical_lines(self) -> tuple[VerticalLine, ...]:
        return tuple(VerticalLine(self._analysis, v) for v in self._analysis.vertical_lines)

    @property
    def critical_parameters(self) -> tuple[float, ...]:
        """The values of the curve's parameter at its critical points, rising; none if implicit."""
        planar = self._analysis.planar
        critical = {point._vertex for point in self.critical_points}
        found = {
            t
            for edge in range(planar.edge_count)
            for cover in self._model.covers.of(edge)
            for vertex, t in ((planar.start[edge], cover.start), (planar.end[edge], cover.end))
            if t is not None and vertex in critical
        }
        return tuple(sorted(found))

    def singular_system(self, *, form: Iterable[Number] | None = None) -> "SolvedSystem":
        """The RUR of f = f_x = f_y = 0, for an implicit curve's square-free equation f.

        It is found afresh from a Gröbner basis. `form` is as for `solve`.
        """
        from .solving import singular_system

        return singular_system(self._curve, form)

    def extreme_system(self, *, form: Iterable[Number] | None = None) -> "SolvedSystem":
        """The RUR of f = f_y = 0 where f_x is not zero, off any vertical line of the curve."""
        from .solving import extreme_system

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
        return Model(self._analysis.planar)

    @property
    def arrangement(self) -> Arrangement:
        """The planar map of this curve alone. Exports are index for index with its cells."""
        return Arrangement(self._model)

    def to_networkx(self, tolerance: Number | None = None) -> Any:
        """The isotopic graph, as `Arrangement.to_networkx` gives it; finite nodes have a `kind`."""
        from ..adapters.graphs import planar_graph

        return planar_graph(self._sheet(tolerance), lambda k: {"kind": self._points[k].kind})

    def plot(
        self,
        ax: Any = None,
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        boxes: bool = False,
        rectangles: bool = False,
    ) -> Any:
        """Draw it with matplotlib, on new axes unless some are given. Returns the axes.

        `boxes` adds the critical and asymptote boxes, and `rectangles` the whole decomposition.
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
        return Topology, (self._curve,)

    def _tables(self, export: Export) -> list[Table]:
        tables = super()._tables(export)
        for table in tables:
            if table.layer == "vertices":
                indices: Iterable[Any] = table.columns["index"]
                table.columns["kind"] = [self._points[index].kind for index in indices]
        return tables

    def __repr__(self) -> str:
        return (
            f"<Topology: {len(self.singular)} singular and {len(self.extreme)} extreme points, "
            f"{len(self.asymptotes)} asymptotes, {len(self.vertical_lines)} vertical lines>"
        )


def analyze(
    curve: Any,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    timeout: float | None = None,
) -> Topology:
    """The certified topology of a curve, or of anything that `Implicit` or `arrange` takes as one.

    The options are those of `arrange`.

    >>> analyze("y^2 = x^3 + x^2").critical_points
    (<extreme point at (-1, 0), 0 left, 2 right>, <singular point at (0, 0), 2 left, 2 right>)
    """
    with job(workers, executor, progress, timeout):
        return Topology(as_curve(curve))
