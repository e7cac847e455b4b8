"""Regions of the plane with exact boundaries, and their Boolean algebra."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self, cast, overload

import numpy as np
import shapely

from ..adapters.export import Marks
from ..adapters.geometries import face_geometries
from ..adapters.readers.polygons import polygons_of, warn_of_invalid
from ..adapters.saved import saved_text
from ..adapters.writers.files import PathLike, replacing
from ..algebra.radicals.signs import signs_at
from ..arguments import is_iterable
from ..arrangement.diagnosis.doubts import Doubt, doubts
from ..arrangement.diagnosis.snaps import Suggestion
from ..arrangement.linework.sheet import Content, Sheet
from ..arrangement.model import Model, Setting
from ..arrangement.regions.booleans import FaceSet
from ..arrangement.regions.filling import Filling, checked_rule
from ..arrangement.regions.material import Recipe, material
from ..arrays import Bools
from ..caching import cached_property
from ..curves.implicit import borders_of
from ..errors import CurvemapError, WrongTypeError
from ..messages import counted, described
from ..parsing.inequalities import TRUE, relations, to_formula, verdicts
from ..parsing.names import Variables
from ..parsing.numbers import Number
from .arrangement import Arrangement, arrange
from .booleans import Combinable
from .buffers import Bufferable
from .cells import Edge, Face
from .exports import Bounds
from .inputs import as_inputs, crs_of, items_of
from .inspection import snap_suggestion
from .outlines import Outlined
from .paths import Drawable
from .points import ManyPoints, OnePoint, is_many, many_queries, one_query

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Region(Combinable, Outlined, Drawable, Bufferable):
    """The closure of some faces of a map: a set with no stray lines or points, bounded or not.

    Make one with a `from_` method. `|`, `&`, `-`, `^` and `~` give regions; `==`, `<=` and `>=`
    compare the sets of points exactly; `point in region` counts the boundary as inside.

    >>> lens = Region.from_inequalities("x^2 + y^2 <= 4 and y > x^2")
    >>> round(lens.area, 6), (0, 2) in lens, lens | ~lens == Region.from_inequalities("0 < 1")
    (3.350005, True, True)
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self,
        model: Model,
        chosen: Bools,
        skipped: tuple[int, ...] = (),
        recipe: Recipe | None = None,
    ) -> None:
        self._own_model = model
        self._set = FaceSet(model.dcel, chosen)
        self._skipped = skipped
        self._recipe = recipe  # if it is a drawing's fill

    @staticmethod
    def from_inequalities(inequalities: Any, *, variables: Any = None) -> "Region":
        """The region where some inequalities are defined and true.

        Parameters
        ----------
        inequalities : str or sympy relations
            Such as `"1 < x < 2 and not (y > x^2 or y < 0)"`. Each side may be anything that a
            side of an `Implicit` may be.
        variables : (str, str), optional
            The names, or sympy symbols, that stand for x and for y.

        Returns
        -------
        Region

        Raises
        ------
        EquationError
            If they are not algebraic inequalities in x and y, or are past a limit.

        Examples
        --------
        >>> import curvemap as cm
        >>> round(cm.Region.from_inequalities("x^2 < y < 1").area, 6)
        1.333333
        """
        formula = to_formula(inequalities, Variables.of(variables))
        model = arrange(borders_of(part.difference for part in relations(formula)))._model
        points = list(map(model.interior_point, range(model.dcel.face_count)))
        truth = verdicts(formula, lambda expression: signs_at(expression, points))
        return Region(model, truth == TRUE)

    @staticmethod
    def from_curves(
        curves: Any,
        *,
        rule: str = "evenodd",
        snap: Number | None = None,
        skip_open: bool = False,
        skip_border: bool = False,
    ) -> "Region":
        """What closed outlines enclose. They may cross themselves, and run either way round.

        Parameters
        ----------
        curves : anything that `arrange` takes, or an Arrangement
            Curves that meet end to end form one outline.
        rule : {"evenodd", "nonzero", "positive", "negative"}
            Which winding numbers are filled. An anticlockwise outline counts +1.
        snap : number, optional
            As for `arrange`.
        skip_open : bool, default False
            Always give an answer. Centre lines, bend lines, shared cuts and copies of an outline
            are passed over, and listed in `skipped`. See `doubts` before you rely on it.
        skip_border : bool, default False
            Pass over the border of each sheet, so that the parts in it are the material.

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            Without `skip_open`, if a curve is not closed, or outlines run against each other under
            any rule but even-odd.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Region.from_curves([cm.Circle((0, 0), 2), cm.Circle((0, 0), 1)]).holes
        (<Region, bounded, 1 component>,)
        """
        recipe = Recipe(checked_rule(rule), bool(skip_open), bool(skip_border))
        model = (curves if isinstance(curves, Arrangement) else arrange(curves, snap))._model
        filled = material(model.dcel, recipe, model.measures)
        return Region(model, filled.faces, filled.skipped, recipe)

    @staticmethod
    def from_shapely(geometries: Any) -> "Region":
        """The union of some polygons.

        The rings of an invalid polygon are filled by the even-odd rule.

        Parameters
        ----------
        geometries : one or several
            Shapely geometries, a GeoDataFrame, or anything with `__geo_interface__`.

        Returns
        -------
        Region

        Raises
        ------
        WrongTypeError
            If a geometry is not made of polygons.

        Warns
        -----
        UserWarning
            If a polygon is invalid.

        Examples
        --------
        >>> import curvemap as cm
        >>> from shapely import box
        >>> cm.Region.from_shapely([box(0, 0, 2, 1), box(1, 0, 3, 1)]).area
        3.0
        """
        polygons = [polygon for item in items_of(geometries) for polygon in polygons_of(item)]
        inputs = as_inputs(polygons)._replace(setting=Setting(crs=crs_of(geometries)))
        model = Arrangement._of(inputs)._model
        warn_of_invalid(polygons)
        return Region(model, Filling(model.dcel).inside_any())

    @staticmethod
    def from_faces(faces: Face | Iterable[Face]) -> "Region":
        """The region that some faces cover.

        Parameters
        ----------
        faces : Face, or several of one arrangement

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If the faces are of different arrangements.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> cm.Region.from_faces(a.faces[1:])
        <Region, bounded, 1 component>
        """
        listed: list[Any] = list(faces) if is_iterable(faces) else [faces]
        for face in listed:
            if not isinstance(face, Face):
                raise WrongTypeError(f"expected a face, not {described(face)}")
        model = listed[0]._model if listed else arrange([])._model
        if any(face._model is not model for face in listed):
            raise CurvemapError(
                "the faces are of different arrangements: unite their regions instead"
            )
        return Region(model, np.isin(np.arange(model.dcel.face_count), [f.index for f in listed]))

    @staticmethod
    def union_all(regions: Iterable["Region"]) -> "Region":
        """The union of any number of regions.

        Parameters
        ----------
        regions : iterable of Region

        Returns
        -------
        Region

        Raises
        ------
        CurvemapError
            If one is not a region, or their units or CRSs differ.

        Examples
        --------
        >>> import curvemap as cm
        >>> cm.Region.union_all(cm.Region.from_curves(cm.Circle((x, 0), 1)) for x in (0, 1, 5))
        <Region, bounded, 2 components>
        """
        if not is_iterable(regions):
            raise WrongTypeError(f"expected a sequence of regions, not {described(regions)}")
        pending = [_checked(region) for region in regions] or [Region.from_faces([])]
        while len(pending) > 1:
            odd = pending[-1:] if len(pending) % 2 else []
            pending = [a | b for a, b in zip(pending[::2], pending[1::2])] + odd
        return pending[0]

    @property
    def _model(self) -> Model:
        return self._own_model

    @property
    def arrangement(self) -> Arrangement:
        """A map that it is a set of faces of."""
        return Arrangement(self._model)

    @property
    def faces(self) -> tuple[Face, ...]:
        """The faces of `arrangement` that it is made of."""
        return tuple(
            Face(self._model, index) for index in np.flatnonzero(self._set.chosen).tolist()
        )

    @property
    def boundary(self) -> tuple[Edge, ...]:
        """The edges of `arrangement` that have it on just one side."""
        return tuple(
            Edge(self._model, index) for index in np.flatnonzero(self._set.boundary).tolist()
        )

    @property
    def skipped(self) -> tuple[int, ...]:
        """The curves that `skip_open` or `skip_border` passed over, wholly or in part."""
        return self._skipped

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        """Why a result of `from_curves` may not be the material that its drawing means.

        Each names what it found, such as a sheet's border or an outline that nearly closes, and the
        option that mends it. Finding them takes longer than the fill.
        """
        suggestion = snap_suggestion(self.arrangement) if self._recipe else Suggestion()
        return tuple(doubt.text() for doubt in doubts_of(self, suggestion))

    @property
    def is_empty(self) -> bool:
        """Whether it has no points at all."""
        return not self._set.chosen.any()

    @property
    def bounded(self) -> bool:
        """Whether it stays within some circle."""
        return bool(self._model.dcel.bounded_faces[self._set.chosen].all())

    @property
    def area(self) -> float:
        """The true area, to 1e-9 relative; infinite if it is unbounded."""
        return self._model.measures.total_area(self._set.chosen) if self.bounded else math.inf

    @property
    def perimeter(self) -> float:
        """The true length of its boundary, to 1e-9 relative."""
        return math.fsum(edge.length for edge in self.boundary)

    @property
    def components(self) -> tuple["Region", ...]:
        """Its connected parts. Parts that touch only at points are separate."""
        content = self._content
        return tuple(
            Region(self._model, content.faces == part) for part in range(content.face_count)
        )

    @property
    def holes(self) -> tuple["Region", ...]:
        """The bounded parts of its complement."""
        return tuple(part for part in (~self).components if part.bounded)

    @overload
    def contains(self, other: "Region | OnePoint") -> bool: ...  # type: ignore[overload-overlap]
    @overload
    def contains(self, other: ManyPoints) -> Bools: ...
    @overload
    def contains(self, other: object) -> bool | Bools: ...
    def contains(self, other: Any) -> bool | Bools:
        """Whether it holds a region or a point, exactly. The boundary counts as inside.

        Parameters
        ----------
        other : Region, point, sequence of points, or (n, 2) array

        Returns
        -------
        bool, or an array of them for many points

        Raises
        ------
        CurvemapError
            If a point is not a pair of finite numbers.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> disc.contains([(0.6, 0.8), (0.6, 0.81)])
        array([ True, False])
        """
        if isinstance(other, Region):
            return other <= self
        queries = many_queries(other) if is_many(other) else one_query(other)
        dimension, index = self._model.locator.locate(queries)
        inside = np.zeros(len(index), bool)
        for rank, cells in enumerate(self._closure):
            inside[dimension == rank] = cells[index[dimension == rank]]
        return inside if is_many(other) else bool(inside[0])

    @cached_property
    def _closure(self) -> tuple[Bools, Bools, Bools]:
        dcel, faces = self._set
        beside = np.append(faces, False)[dcel.face]
        vertices = np.zeros(len(dcel.degree), bool)
        lone = np.flatnonzero(dcel.degree == 0)
        vertices[dcel.origin[beside]], vertices[lone] = True, faces[dcel.surrounding_face(lone)]
        return vertices, beside[::2] | beside[1::2], faces

    def __contains__(self, point: Any) -> bool:
        return bool(np.all(self.contains(point)))

    def __bool__(self) -> bool:
        return not self.is_empty

    def _like(self, model: Model, chosen: Bools) -> Self:
        return cast("Self", Region(model, chosen))

    @cached_property
    def _content(self) -> Content:
        dcel, edges = self._model.dcel, self._set.boundary
        ends = dcel.origin[: 2 * dcel.edge_count][np.repeat(edges, 2)]
        return Content(*self._set.parts(), edges, np.isin(dcel.finite_vertices, ends))

    @property
    def _shows_outside(self) -> bool:
        return True

    @property
    def _default_layers(self) -> list[str]:
        return ["faces"]

    def to_shapely(
        self, tolerance: Number | None = None, bounds: Bounds | None = None
    ) -> shapely.MultiPolygon:
        """The region as one valid geometry, cut to the window.

        Parameters
        ----------
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.

        Returns
        -------
        shapely.MultiPolygon

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> round(disc.to_shapely().area, 2)
        3.14
        """
        parts = shapely.get_parts(
            face_geometries(Sheet(self._model.scene(tolerance, bounds), self._content))
        )
        return shapely.MultiPolygon(list(parts))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
    ) -> "Axes":
        """Draw it with matplotlib.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            The default is new ones.
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.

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
        >>> ax = cm.Region.from_inequalities("x^2 < y < 1").plot(Figure().subplots())
        """
        return self._plot(ax, tolerance, bounds, self._marks)

    @property
    def _marks(self) -> Marks:
        return Marks(is_region=True)

    def save(self, path: PathLike) -> None:
        """Write a file that `load` opens.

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
        >>> disc = cm.Region.from_curves(cm.Circle((0, 0), 1))
        >>> disc.save("disc.json")
        >>> cm.load("disc.json") == disc
        True
        """
        saved = self.arrangement._saved()._replace(region=tuple(face.index for face in self.faces))
        with replacing(path) as draft:
            draft.write_text(saved_text(saved), "ascii", newline="\n")

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = self.arrangement, self._set.chosen, self._skipped, self._recipe
        cleaning = vars(self).get("_cleaning")
        return _of_arrangement, arguments, None if cleaning is None else {"_cleaning": cleaning}

    def __repr__(self) -> str:
        count = self._content.face_count
        size = "bounded" if self.bounded else "unbounded"
        return f"<Region, {size}, {counted(count, 'component')}>" if count else "<Region, empty>"


def component_count(region: Region) -> int:
    """Without making a region of each."""
    return region._content.face_count


def hole_count(region: Region) -> int:
    """Without making a region of each."""
    labels, count = (~region)._set.parts()
    return count - len(np.setdiff1d(labels[~region._set.dcel.bounded_faces], -1))


def doubts_of(region: Region, suggestion: Suggestion) -> list[Doubt]:
    """`suggestion` is that of its arrangement."""
    if region._recipe is None:
        return []
    return doubts(region._model, region._recipe, suggestion)


def _of_arrangement(
    arrangement: Arrangement, chosen: Bools, skipped: tuple[int, ...], recipe: Recipe | None = None
) -> Region:
    return Region(arrangement._model, chosen, skipped, recipe)


def _checked(region: object) -> Region:
    if not isinstance(region, Region):
        raise WrongTypeError(f"expected a region, not {described(region)}")
    return region
