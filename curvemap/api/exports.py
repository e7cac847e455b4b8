"""The exports that every result offers."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..adapters.export import (
    Export,
    Marks,
    require_loose_ends_shown,
    without_outside,
    without_slivers,
)
from ..adapters.formats import Format, format_to_write, needing_curves
from ..adapters.geometries import Geometries, geometries
from ..adapters.plots import plot
from ..adapters.tables import LAYERS, OUTLINES, checked_layers
from ..adapters.writers.files import PathLike, replacing
from ..arrangement.linework.scene import stretched_tolerance
from ..arrangement.linework.sheet import Content, Sheet
from ..arrangement.linework.window import Window, fitted_window
from ..arrangement.model import Model
from ..curves.protocol import is_implicit
from ..errors import CurvemapError, ExportError
from ..parsing.numbers import Number, exact

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes

Bounds = Iterable[Number]
Layers = str | Iterable[str]

_NOTEBOOK_EDGES, _NOTEBOOK_PIXELS = 20_000, 420


class Written(NamedTuple):
    """What `write` has written.

    Attributes
    ----------
    faces : int
        How many faces the file holds, or holds the outlines of.
    slivers : tuple of int
        The indices of the faces that `min_area` left out.
    """

    faces: int
    slivers: tuple[int, ...]


class Exportable(ABC):
    @property
    @abstractmethod
    def _model(self) -> Model: ...

    @property
    def _content(self) -> Content:
        return Content.whole(self._model.dcel)

    @property
    def units(self) -> str | None:
        """Those of the files that it was made from."""
        return self._model.setting.units

    @property
    def crs(self) -> str | None:
        """That of the files or data frames that it was made from."""
        return self._model.setting.crs

    @property
    def window(self) -> Window:
        """What is exported unless `bounds` are given, as (xmin, ymin, xmax, ymax).

        It holds every vertex and bounded edge with a margin, and each edge and face meets it in
        one piece.
        """
        return self._model.window

    def to_geojson(
        self,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        *,
        layers: Layers | None = None,
        outside: bool | None = None,
        min_area: Number = 0,
    ) -> str:
        """The text of a GeoJSON FeatureCollection.

        Parameters
        ----------
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        layers, outside, min_area : optional
            As for `write`.

        Returns
        -------
        str

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm
        >>> import json
        >>> text = cm.arrange(cm.Circle((0, 0), 1)).to_geojson(layers="faces")
        >>> json.loads(text)["features"][0]["id"]
        'face-1'
        """
        from ..adapters.writers.geojson import geojson_chunks

        export = self._export(tolerance, bounds, layers, outside, min_area)
        return b"".join(geojson_chunks(export)).decode()

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        collection: dict[str, Any] = json.loads(self.to_geojson())
        return collection

    def to_geopandas(
        self,
        layer: str = "faces",
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        outside: bool | None = None,
        min_area: Number = 0,
    ) -> "GeoDataFrame":
        """One layer as a data frame, with the CRS.

        Parameters
        ----------
        layer : {"faces", "edges", "chains", "vertices"}
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        outside, min_area : optional
            As for `write`.

        Returns
        -------
        geopandas.GeoDataFrame
            The faces that `min_area` leaves out are listed in its `attrs["slivers"]`.

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.
        MissingExtraError
            Without the `gis` extra.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> a.to_geopandas()["area"].round(3).tolist()
        [1.571, 1.571]
        """
        from ..adapters.frames import data_frame

        export = self._export(tolerance, bounds, [layer], outside, min_area)
        frame = data_frame(next(export.tables()), self.crs)
        frame.attrs["slivers"] = export.slivers
        return frame

    def write(
        self,
        path: PathLike,
        *,
        format: str | None = None,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        layers: Layers | None = None,
        outside: bool | None = None,
        min_area: Number = 0,
        loose_ends: bool = False,
        arcs: bool = False,
    ) -> Written:
        """Write a file, whole or not at all.

        Parameters
        ----------
        path : str or Path
        format : {"geojson", "gpkg", "wkt", "dxf", "svg", "html", "png", "pdf"}, optional
            The default is the path's extension. DXF, SVG and HTML keep the true curves.
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        layers : "faces", "edges", "chains", "vertices" or several of them; or "outlines", optional
            Chains are the edges joined from junction to junction, in GeoJSON, GeoPackage or WKT.
            Outlines are the closed curves round the faces, as `outlines()` gives them, with inner
            ones first. They go to DXF or SVG, as `curvemap.write` writes them.
        outside : bool, optional
            Whether to write the unbounded faces. By default they are written unless the map is a
            bounded or empty drawing, with no equation among its curves. As outlines, a map's
            are by default written only within `bounds`.
        min_area : number, optional
            Leave out the faces whose true area is smaller. The result lists them.
        loose_ends : bool, default False
            Whether to ring each end that meets nothing, in PNG or PDF. HTML always rings them.
        arcs : bool, default False
            Whether to keep circular arcs in a GeoPackage or WKT. Other curves are still flattened.

        Returns
        -------
        Written

        Raises
        ------
        ExportError
            If the format is unknown or cannot hold what is asked for, an outline goes to infinity,
            the file cannot be written, or doubles do not suffice.
        MissingExtraError
            For a GeoPackage without the `gis` extra, or a picture without `plot`.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> a.write("halves.dxf")
        Written(faces=2, slivers=())
        """
        chosen = format_to_write(path, format)
        if loose_ends:
            require_loose_ends_shown(chosen.name)
        if arcs:
            chosen.require_arcs()
        layers = chosen.checked_layers(self._default_layers if layers is None else layers)
        if layers == [OUTLINES]:
            return self._write_outlines(path, chosen, tolerance, bounds, outside, min_area)
        writer, marks = chosen.writer(), self._marks._replace(loose_ends=bool(loose_ends))
        with replacing(path) as draft:
            if chosen.has_axes:
                tolerance, bounds = self._view(tolerance, bounds)
            export = self._export(tolerance, bounds, layers, outside, min_area)
            if arcs and chosen.has_tables:
                export = export.with_arcs()
            writer(export._replace(marks=marks), draft)
        count = len(np.unique(export.sheet.walks.faces)) if "faces" in export.layers else 0
        return Written(count, export.slivers)

    def _write_outlines(
        self,
        path: PathLike,
        chosen: Format,
        tolerance: Number | None,
        bounds: Bounds | None,
        outside: bool | None,
        min_area: Number,
    ) -> Written:
        from ..adapters.outline_layer import outline_layer

        if outside is None and bounds is None:
            outside = self._marks.is_region
        with replacing(path) as draft:
            content, slivers = self._shown(outside, min_area)
            sketch, face_count = outline_layer(self._model, content.faces, tolerance, bounds)
            chosen.curve_writer("outlines")(sketch, self.units, draft)
        return Written(face_count, slivers)

    @property
    def _marks(self) -> Marks:
        return Marks()

    def _plot(
        self, ax: "Axes | None", tolerance: Number | None, bounds: Bounds | None, marks: Marks
    ) -> "Axes":
        return plot(ax, self._export(*self._view(tolerance, bounds), LAYERS)._replace(marks=marks))

    def _view(
        self, tolerance: Number | None, bounds: Bounds | None
    ) -> tuple[Number | None, Bounds | None]:
        """The tolerance and the bounds of a picture. By default each axis fits the map."""
        if bounds is not None or (fitted := fitted_window(self._model.dcel)) == self._model.window:
            return tolerance, bounds
        return stretched_tolerance(fitted) if tolerance is None else tolerance, fitted

    def _repr_svg_(self) -> str | None:
        """For notebooks. Without a picture they show the `repr`."""
        from ..adapters.writers.svg import svg_text

        if self._model.dcel.edge_count > _NOTEBOOK_EDGES:
            return None
        try:
            export = self._export(None, None, LAYERS)
        except ExportError:
            return None
        return svg_text(export, _NOTEBOOK_PIXELS)

    def _export(
        self,
        tolerance: Number | None,
        bounds: Bounds | None,
        layers: Layers | None,
        outside: bool | None = None,
        min_area: Number = 0,
    ) -> Export:
        chosen = checked_layers(self._default_layers if layers is None else layers)
        if chosen == [OUTLINES]:
            raise needing_curves("outlines", "GeoJSON or a data frame")
        content, slivers = self._shown(outside, min_area)
        sheet = Sheet(self._model.scene(tolerance, bounds), content)
        return Export(sheet, chosen, slivers, self._model, self._marks)

    def _shown(self, outside: bool | None, min_area: Number) -> tuple[Content, tuple[int, ...]]:
        """Also the faces that are left out for their small area."""
        model, content = self._model, self._content
        least = exact(min_area, "the least area")
        if least < 0:
            raise CurvemapError(f"the least area must not be negative, as {min_area} is")
        if not (self._shows_outside if outside is None else outside):
            content = without_outside(content, model.dcel)
        return without_slivers(content, model.measures, float(least)) if least else (content, ())

    @property
    def _shows_outside(self) -> bool:
        dcel = self._model.dcel
        is_drawing = not any(map(is_implicit, dcel.catalogue.curves))
        return not (is_drawing and dcel.bounded_edges.all())

    @property
    def _default_layers(self) -> list[str]:
        return list(LAYERS)


class ExportableMap(Exportable):
    """A result whose export is every cell of its map."""

    def _sheet(self, tolerance: Number | None, bounds: Bounds | None = None) -> Sheet:
        return Sheet(self._model.scene(tolerance, bounds), self._content)

    def to_shapely(
        self, tolerance: Number | None = None, bounds: Bounds | None = None
    ) -> Geometries:
        """The faces, edges and vertices, in doubles that keep the exact topology.

        Parameters
        ----------
        tolerance : number, optional
            How far the lines may be from the curves. The default is 1e-4 of the diagonal.
        bounds : (xmin, ymin, xmax, ymax), optional
            Clip to this in place of `window`. A cell outside it is an empty geometry, and one
            that it cuts in several is a multi-part geometry.

        Returns
        -------
        Geometries
            Arrays of `faces`, `edges` and `vertices`, index for index with the arrangement's cells.
            The faces tile the window. Each array is made when it is first used.

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm
        >>> a = cm.arrange([cm.Circle((0, 0), 1), cm.Segment((-1, 0), (1, 0))])
        >>> faces, edges, vertices = a.to_shapely()
        >>> round(faces[1].area, 2), vertices[0]
        (1.57, <POINT (-1 0)>)
        """
        sheet = self._sheet(tolerance, bounds)
        _ = sheet.scene.polylines  # now, so that errors and time limits belong to this call
        return geometries(sheet)
