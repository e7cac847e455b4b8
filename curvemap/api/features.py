"""Features with attributes: what an overlay or a dissolve gives."""

import json
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..adapters.attributes import Attributes, with_further
from ..adapters.feature_tables import FeatureExport, measure_attribute, row_geometries
from ..adapters.formats import format_to_write
from ..adapters.geometries import GeometryArray
from ..adapters.readers.reading import Note
from ..adapters.writers.files import PathLike, replacing
from ..arrangement.dcel.lineage import EDGE, FACE
from ..arrangement.linework.scene import Scene
from ..arrangement.model import Model
from ..arrangement.regions.overlay.footprints import Footprints
from ..arrangement.snapping.welding import Weld
from ..arrays import Floats
from ..jobs import counting
from ..messages import counted
from ..parsing.numbers import Number
from .arrangement import Arrangement

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


class Origin(NamedTuple):
    """What a data frame of the result takes over from one that was given."""

    crs: Any = None  # pyproj's own object
    geometry_column: tuple[int, Hashable] | None = None  # its place and its name
    has_measures: bool = True  # by default


class Features:
    """Rows of polygons, lines or points, with attributes. `overlay` and `dissolve` make them.

    Each row is some cells of one exact map, so neighbours share their borders point for point, and
    a further overlay or dissolve starts from the true curves. Polygons come first, and points last.
    """

    def __init__(
        self,
        model: Model,
        footprints: Footprints,
        attributes: Attributes,
        notes: Sequence[Note],
        tolerance: Number | None,
        origin: Origin,
    ) -> None:
        self._map = Arrangement(model)  # which can be pickled
        self._footprints, self._attributes, self._report = footprints, attributes, tuple(notes)
        self._tolerance, self._origin = tolerance, origin

    @property
    def _model(self) -> Model:
        return self._map._model

    def __len__(self) -> int:
        return max(int(own.owners.max(initial=-1)) for own in self._footprints) + 1

    @property
    def columns(self) -> dict[Hashable, list[Any]]:
        """The values of each attribute, by row, with None for a null."""
        natives = ((name, own, own.natives()) for name, own in self._attributes.items())
        return {name: [values[k] for k in own.picks.tolist()] for name, own, values in natives}

    @property
    def areas(self) -> Floats:
        """By row, of the true curves, to 1e-9 relative; 0 for lines and points.

        It is NaN for a row with a sliver along an equation that is thinner than doubles.
        """
        return self._model.measures.cheap_totals(*self._footprints[FACE], len(self))

    @property
    def lengths(self) -> Floats:
        """By row, of the true curves, to 1e-9 relative; 0 for polygons and points."""
        rows, halves = self._footprints[EDGE]
        edges = counting("lengths", (halves >> 1).tolist())
        lengths = np.fromiter(map(self._model.measures.length, edges), float)
        return np.bincount(rows, lengths, len(self)).astype(float)

    @property
    def units(self) -> str | None:
        """Those of the files that it was made from."""
        return self._map.units

    @property
    def crs(self) -> str | None:
        """That of the files or data frames that it was made from."""
        return self._map.crs

    @property
    def report(self) -> tuple[Note, ...]:
        """Notes on what was left out or assumed, each with a `message` and its `places`."""
        return self._report

    @property
    def welds(self) -> tuple[Weld, ...]:
        """Each corner that `snap` moved. The curves are numbered through all of the layers."""
        return self._map.welds

    def to_shapely(self, tolerance: Number | None = None) -> GeometryArray:
        """The geometry of each row, in doubles that keep the exact topology.

        Parameters
        ----------
        tolerance : number, optional
            How far the lines may be from the curves. The default is the one that it was made with.

        Returns
        -------
        numpy.ndarray
            A row of several parts has a multi-part geometry.

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm, shapely
        >>> cm.overlay([cm.Segment((0, 1), (4, 1))], [shapely.box(1, 0, 2, 2)]).to_shapely()[0]
        <LINESTRING (1 1, 2 1)>
        """
        return row_geometries(self._scene(tolerance), self._footprints)

    def to_geopandas(
        self, *, tolerance: Number | None = None, measures: bool | None = None
    ) -> "GeoDataFrame":
        """The rows as a data frame, with the CRS.

        Parameters
        ----------
        tolerance : number, optional
            As for `Features.to_shapely`.
        measures : bool, optional
            Whether to add the true `area` of polygons and `length` of lines as columns. By default
            they are added, unless it is the overlay of two data frames or files, which has just the
            columns of `geopandas.overlay`.

        Returns
        -------
        geopandas.GeoDataFrame

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.
        MissingExtraError
            Without the `gis` extra.

        Examples
        --------
        >>> import curvemap as cm
        >>> discs = cm.overlay([cm.Circle((0, 0), 2), cm.Circle((0, 0), 1)])
        >>> discs.to_geopandas()[["count", "ids", "area"]]
           count  ids      area
        0      1    0  9.424778
        1      2  0,1  3.141593
        """
        from ..adapters.frames import attribute_frame

        crs, geometry_column, has_measures = self._origin
        is_measured = has_measures if measures is None else measures
        attributes = self._measured() if is_measured else self._attributes
        geometries = self.to_shapely(tolerance)
        return attribute_frame(attributes, geometries, crs or self.crs, geometry_column)

    def to_geojson(self, tolerance: Number | None = None) -> str:
        """The text of a GeoJSON FeatureCollection, with each row's true `area` or `length`.

        Parameters
        ----------
        tolerance : number, optional
            As for `Features.to_shapely`.

        Returns
        -------
        str

        Raises
        ------
        ExportError
            If doubles cannot honour the tolerance, or cannot hold a coordinate.

        Examples
        --------
        >>> import curvemap as cm, json
        >>> text = cm.dissolve([cm.Segment((0, 0), (3, 4))]).to_geojson()
        >>> json.loads(text)["features"][0]["properties"]
        {'count': 1, 'length': 5.0}
        """
        from ..adapters.writers.geojson import geojson_chunks

        return b"".join(geojson_chunks(self._export(tolerance, False))).decode()

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        collection: dict[str, Any] = json.loads(self.to_geojson())
        return collection

    def write(
        self,
        path: PathLike,
        *,
        format: str | None = None,
        tolerance: Number | None = None,
        arcs: bool = False,
    ) -> None:
        """Write a file, whole or not at all, with each row's true `area` or `length`.

        Parameters
        ----------
        path : str or Path
        format : {"geojson", "gpkg", "wkt"}, optional
            The default is the path's extension. A GeoPackage has the layers `polygons`, `lines`
            and `points`, as far as there are any. WKT holds no attributes.
        tolerance : number, optional
            As for `Features.to_shapely`.
        arcs : bool, default False
            Whether to keep circular arcs in a GeoPackage or WKT. Other curves are still flattened.

        Raises
        ------
        ExportError
            If the format is another, the file cannot be written, or doubles do not suffice.
        MissingExtraError
            For a GeoPackage without the `gis` extra.

        Examples
        --------
        >>> import curvemap as cm, pathlib
        >>> cm.dissolve([cm.Circle((0, 0), 1)]).write("disc.wkt", arcs=True)
        >>> pathlib.Path("disc.wkt").read_text()
        'CURVEPOLYGON (CIRCULARSTRING (-1 0, 0 -1, 1 0, 0 1, -1 0))\\n'
        """
        chosen = format_to_write(path, format)
        writer = chosen.table_writer("features")
        if arcs:
            chosen.require_arcs()
        with replacing(path) as draft:
            writer(self._export(tolerance, arcs), draft)

    def _scene(self, tolerance: Number | None) -> Scene:
        return self._model.scene(self._tolerance if tolerance is None else tolerance, None)

    def _measured(self) -> Attributes:
        """With no rows it has an area, as its file has polygons."""
        measures = {}
        polygons, lines = self._footprints[FACE].owners, self._footprints[EDGE].owners
        if len(polygons) or not len(self):
            measures["area"] = measure_attribute(self.areas, polygons)
        if len(lines):
            measures["length"] = measure_attribute(self.lengths, lines)
        return with_further(self._attributes, measures)

    def _export(self, tolerance: Number | None, keeps_arcs: bool) -> FeatureExport:
        scene, setting = self._scene(tolerance), self._model.setting
        return FeatureExport(scene, self._footprints, self._measured(), setting, keeps_arcs)

    def __repr__(self) -> str:
        return (
            f"<Features: {counted(len(self), 'row')}, {counted(len(self._attributes), 'column')}>"
        )
