"""The exports that every result offers."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..adapters.geojson_writer import geojson_text
from ..adapters.geometries import Geometries, to_geometries
from ..adapters.tables import Table, checked_layers, plain, table
from ..algebra.intervals import Bools
from ..arrangement.model import Model
from ..arrangement.window import Window
from ..curves.implicit import Implicit
from ..curves.numbers import Number

Bounds = Iterable[Number]
Layers = str | Iterable[str]


class Exportable(ABC):
    @property
    @abstractmethod
    def _model(self) -> Model: ...

    @property
    def window(self) -> Window:
        """(xmin, ymin, xmax, ymax): what is exported unless `bounds` are given.

        It holds every vertex and bounded edge with a margin, and each edge and face meets it in
        one piece.
        """
        return self._model.window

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
            Index for index with the arrangement's cells. The faces tile the window.

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.
        """
        return to_geometries(self._model.linework(tolerance, bounds))

    def to_geojson(
        self,
        tolerance: Number | None = None,
        bounds: Bounds | None = None,
        *,
        layers: Layers | None = None,
        outside: bool | None = None,
    ) -> str:
        """The text of a GeoJSON FeatureCollection, with the geometry of `to_shapely`.

        Parameters
        ----------
        layers : "faces", "edges", "vertices" or several of them, optional
        outside : bool, optional
            Whether to write the unbounded faces. By default they are written unless the map is a
            bounded drawing, with no equation among its curves.
        """
        tables = self._tables(tolerance, bounds, layers, outside)
        sources = [
            {
                "name": curve.name,
                "type": type(curve).__name__,
                "properties": plain(curve._properties),
            }
            for curve in self._model.planar.catalogue.curves
        ]
        return geojson_text(tables, {"curves": sources})

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.to_geojson())
        return found

    def _tables(
        self,
        tolerance: Number | None,
        bounds: Bounds | None,
        layers: Layers | None,
        outside: bool | None,
    ) -> list[Table]:
        chosen, model = checked_layers(layers), self._model
        geometries, faces = self.to_shapely(tolerance, bounds), self._written_faces(outside)
        return [table(layer, model.planar, model.measures, geometries, faces) for layer in chosen]

    def _written_faces(self, outside: bool | None) -> Bools:
        planar = self._model.planar
        if outside is None:
            curves = planar.catalogue.curves
            is_drawing = curves and not any(isinstance(curve, Implicit) for curve in curves)
            outside = not (is_drawing and planar.bounded_edges.all())
        return np.ones(planar.face_count, bool) if outside else planar.bounded_faces
