"""Rows of features on one map, as shapes and as tables."""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrangement.dcel.lineage import EDGE, FACE, VERTEX
from ..arrangement.dcel.routes import Routes
from ..arrangement.linework.arcs import Arcs
from ..arrangement.linework.scene import Scene
from ..arrangement.linework.shapes import Lines, Points, Polygons, Shapes
from ..arrangement.model import Setting
from ..arrangement.regions.overlay.footprints import DIMENSIONS, Footprints
from ..arrays import Floats, Ints, run_starts
from .attributes import Attribute, Attributes
from .columns import TableColumns
from .geometries import GeometryArray, geometries_of
from .tables import Table

_LAYERS = {FACE: "polygons", EDGE: "lines", VERTEX: "points"}


def measure_attribute(values: Floats, rows: Ints) -> Attribute:
    """A column of reals, even if it has no rows. All but these rows have a null."""
    picks = np.full(len(values), -1)
    picks[rows] = rows
    return Attribute([*values.tolist(), 0.0], picks)


def _shapes_by_dimension(scene: Scene, footprints: Footprints) -> Iterator[tuple[int, Shapes]]:
    """For those that some row has. With no rows there are polygons, so that a file has a layer."""
    for dimension in [d for d in DIMENSIONS if len(footprints[d].cells)] or [FACE]:
        owners, cells = footprints[dimension]
        if dimension == EDGE:
            yield dimension, Lines(scene, Routes(owners, cells))
        else:
            yield dimension, (Polygons if dimension == FACE else Points)(scene, owners, cells)


def row_geometries(scene: Scene, footprints: Footprints) -> GeometryArray:
    """Rows of one dimension follow each other."""
    by_dimension = [
        geometries_of(shapes, shapes.owners[-1] + 1)[shapes.owners[0] :]
        for _, shapes in _shapes_by_dimension(scene, footprints)
        if len(shapes.owners)
    ]
    return np.concatenate([np.zeros(0, object), *by_dimension])


class FeatureExport(NamedTuple):
    """A `Tabular`, with a table for each dimension."""

    scene: Scene
    footprints: Footprints
    attributes: Attributes
    setting: Setting
    keeps_arcs: bool

    def members(self) -> dict[str, Any]:
        return {}

    def tables(self) -> Iterator[Table]:
        texts = [self._text(name) for name in self.attributes]
        written = dict(_shapes_by_dimension(self.scene, self.footprints))
        arcs = Arcs(self.scene, written.values(), joins=True) if self.keeps_arcs else None
        for dimension, shapes in written.items():
            rows = shapes.owners[run_starts(shapes.owners)]
            columns: TableColumns = {
                text: attribute.of_rows(rows).coded()
                for text, attribute in zip(texts, self.attributes.values())
            }
            yield Table(_LAYERS[dimension], shapes, rows, columns, arcs)

    def _text(self, name: Hashable) -> str:
        """A data frame may have the columns 1 and "1"."""
        text = str(name)
        while text != name and text in self.attributes:
            text += "_"
        return text
