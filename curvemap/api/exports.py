"""The exports that every result offers."""

import json
import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..adapters.geometries import Geometries, geometries
from ..adapters.plots import Marks, picture_bytes, plot
from ..adapters.tables import LAYERS, Table, checked_layers, plain, table
from ..adapters.writers.files import PathLike, replacing
from ..arrangement.linework.sheet import Content, Sheet
from ..arrangement.model import Model
from ..arrangement.window import Window
from ..curves.implicit import Implicit
from ..curves.numbers import Number, described, exact
from ..errors import CurvemapError, ExportError, WrongTypeError

Bounds = Iterable[Number]
Layers = str | Iterable[str]

FORMATS = {
    "geojson": "geojson",
    "json": "geojson",
    **{f: f for f in ("gpkg", "wkt", "dxf", "svg", "png", "pdf")},
}
_NOTEBOOK_EDGES, _NOTEBOOK_PIXELS = 20_000, 420


class Written(NamedTuple):
    """How many faces an export holds, and the indices of those left out for their small area."""

    faces: int
    slivers: tuple[int, ...]


class Export(NamedTuple):
    sheet: Sheet
    layers: list[str]
    slivers: tuple[int, ...]


def format_of(path: PathLike, name: str | None) -> str:
    if not isinstance(path, str | os.PathLike):
        raise WrongTypeError(f"a path must be text or a Path, not {described(path)}")
    if not isinstance(name, str | None):
        raise WrongTypeError(f"the format must be text, not {described(name)}")
    key = (name or Path(path).suffix).lower().lstrip(".")
    if key not in FORMATS:
        what = (
            f"the format {name!r} is unknown"
            if name
            else f"{os.fspath(path)} names no known format"
        )
        raise ExportError(f"{what}: use one of {', '.join(dict.fromkeys(FORMATS.values()))}")
    return FORMATS[key]


class Exportable(ABC):
    @property
    @abstractmethod
    def _model(self) -> Model: ...

    @property
    def _content(self) -> Content:
        return Content.whole(self._model.planar)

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
        """(xmin, ymin, xmax, ymax): what is exported unless `bounds` are given.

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
        """The text of a GeoJSON FeatureCollection. See `write` for the options."""
        export = self._export(tolerance, bounds, layers, outside, min_area)
        return b"".join(self._geojson(export)).decode()

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.to_geojson())
        return found

    def to_geopandas(
        self,
        layer: str = "faces",
        *,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        outside: bool | None = None,
        min_area: Number = 0,
    ) -> Any:
        """One layer as a GeoDataFrame, with the CRS. See `write` for the options.

        The faces that `min_area` leaves out are listed in its `attrs["slivers"]`.
        """
        from ..adapters.writers.geopackage import data_frame

        export = self._export(tolerance, bounds, [layer], outside, min_area)
        frame = data_frame(self._tables(export)[0], self.crs)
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
    ) -> Written:
        """Write a file, whole or not at all.

        Parameters
        ----------
        path : str or Path
        format : {"geojson", "gpkg", "wkt", "dxf", "svg", "png", "pdf"}, optional
            The default is the path's extension. DXF and SVG keep the true curves.
        tolerance, bounds : optional
            As for `Arrangement.to_shapely`.
        layers : "faces", "edges", "vertices" or several of them, optional
        outside : bool, optional
            Whether to write the unbounded faces. By default they are written unless the map is a
            bounded drawing, with no equation among its curves.
        min_area : number, optional
            Leave out the faces whose true area is smaller. The result lists them.
        """
        from ..adapters.writers.geopackage import write_geopackage

        kind = format_of(path, format)
        with replacing(path) as draft:
            export = self._export(tolerance, bounds, layers, outside, min_area)
            if kind == "gpkg":
                write_geopackage(draft, self._tables(export), self.crs)
            else:
                with draft.open("wb") as file:
                    file.writelines(self._chunks(kind, export))
        count = len(np.unique(export.sheet.walks.faces)) if "faces" in export.layers else 0
        return Written(count, export.slivers)

    @property
    def _marks(self) -> Marks:
        return Marks()

    def _plot(self, ax: Any, tolerance: Number | None, bounds: Bounds | None, marks: Marks) -> Any:
        return plot(ax, self._export(tolerance, bounds, LAYERS, None, 0).sheet, list(LAYERS), marks)

    def _repr_svg_(self) -> str | None:
        """For notebooks. Without a picture they show the `repr`."""
        from ..adapters.writers.outlines import Outlines
        from ..adapters.writers.svg import svg_text

        if self._model.planar.edge_count > _NOTEBOOK_EDGES:
            return None
        try:
            export = self._export(None, None, LAYERS, None, 0)
        except ExportError:
            return None
        return svg_text(Outlines(*export[:2]), self.units, _NOTEBOOK_PIXELS)

    def _chunks(self, kind: str, export: Export) -> Iterable[bytes]:
        from ..adapters.writers.outlines import Outlines
        from ..adapters.writers.svg import svg_text
        from ..adapters.writers.wkt import wkt_chunks

        if kind == "geojson":
            return self._geojson(export)
        if kind == "wkt":
            return wkt_chunks(self._tables_in_turn(export), self.crs)
        if kind == "svg":
            return [svg_text(Outlines(*export[:2]), self.units).encode()]
        if kind in ("png", "pdf"):
            return [picture_bytes(kind, export.sheet, export.layers, self._marks)]
        from ..adapters.writers.dxf.entities import dxf_text

        return [dxf_text(Outlines(*export[:2]), self.units).encode()]

    def _geojson(self, export: Export) -> Iterator[bytes]:
        from ..adapters.writers.geojson import crs_member, geojson_chunks

        members: dict[str, Any] = {**crs_member(self.crs)}
        members |= {"units": self.units} if self.units else {}
        members |= {"slivers_left_out": export.slivers} if export.slivers else {}
        members["curves"] = [
            {
                "name": curve.name,
                "kind": type(curve).__name__,
                "properties": plain(curve._properties),
            }
            for curve in self._model.planar.catalogue.curves
        ]
        return geojson_chunks(self._tables_in_turn(export), members)

    def _export(
        self,
        tolerance: Number | None,
        bounds: Bounds | None,
        layers: Layers | None,
        outside: bool | None,
        min_area: Number,
    ) -> Export:
        model, content, chosen = (
            self._model,
            self._content,
            checked_layers(self._default_layers if layers is None else layers),
        )
        least, faces = exact(min_area, "the least area"), content.faces.copy()
        if least < 0:
            raise CurvemapError(f"the least area must not be negative, as {min_area} is")
        if not (self._shows_outside if outside is None else outside):
            faces[np.isin(faces, faces[~model.planar.bounded_faces])] = -1
        slivers = np.zeros(0, np.int64)
        if least:
            shown = np.flatnonzero(faces >= 0)
            # Too small to matter even if every face were so small.
            negligible = float(least) * 1e-9 / max(len(shown), 1)
            own = model.measures.quick_areas[shown]
            slow = np.isnan(own)
            own[slow] = [model.measures.area_or_zero(k, negligible) for k in shown[slow].tolist()]
            areas = np.bincount(faces[shown], own)
            slivers = np.intersect1d(np.flatnonzero(areas < float(least)), faces)
            faces[np.isin(faces, slivers)] = -1
        sheet = Sheet(model.scene(tolerance, bounds), content._replace(faces=faces))
        return Export(sheet, chosen, tuple(slivers.tolist()))

    @property
    def _shows_outside(self) -> bool:
        planar = self._model.planar
        curves = planar.catalogue.curves
        is_drawing = curves and not any(isinstance(curve, Implicit) for curve in curves)
        return not (is_drawing and planar.bounded_edges.all())

    @property
    def _default_layers(self) -> list[str]:
        return list(LAYERS)

    def _tables(self, export: Export) -> list[Table]:
        return [table(layer, export.sheet, self._model.measures) for layer in export.layers]

    def _tables_in_turn(self, export: Export) -> Iterator[Table]:
        """Each on a sheet of its own, so that one layer's arrays are freed before the next's."""
        scene, content = export.sheet.scene, export.sheet.content
        for layer in export.layers:
            yield from self._tables(Export(Sheet(scene, content), [layer], export.slivers))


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
        faces, edges, vertices : arrays of Polygon, LineString and Point
            Index for index with the arrangement's cells. The faces tile the window. Each array
            is made when it is first used.

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.
        """
        sheet = self._sheet(tolerance, bounds)
        _ = sheet.scene.polylines  # now, so that errors and time limits belong to this call
        return geometries(sheet)
