"""One request to export a map, checked and resolved: all that any writer is given."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrangement.dcel.dcel import Dcel
from ..arrangement.dcel.measures import Measures
from ..arrangement.linework.arcs import Arcs
from ..arrangement.linework.shapes import Shapes
from ..arrangement.linework.sheet import Content, Sheet
from ..arrangement.model import Model, Setting
from ..arrays import Bools, Ints
from ..curves.protocol import properties_of
from ..errors import ExportError
from .columns import as_json
from .tables import CHAINS, Table, inside_column, table

_SHOW_LOOSE_ENDS = ("png", "pdf", "html")


class Marks(NamedTuple):
    """What to show besides the map. A side of a rectangle may be None for infinity."""

    kinds: Sequence[str] | None = None  # by finite vertex
    boxes: Sequence[Sequence[Any]] = ()
    rectangles: Sequence[Sequence[Any]] = ()
    loose_ends: bool = False
    is_region: bool = False


class Export(NamedTuple):
    sheet: Sheet
    layers: list[str]
    slivers: tuple[int, ...]  # the faces left out for their small area
    model: Model
    marks: Marks
    arcs: Arcs | None = None  # if tables are to keep them

    @property
    def setting(self) -> Setting:
        return self.model.setting

    def in_window(self, vertices: Ints) -> Bools:
        """Which of these vertices of the map the bounds keep, whatever cells are shown."""
        scene = self.sheet.scene
        return np.isin(vertices, scene.parents.vertices[scene.selection.vertices])

    @property
    def passed_over(self) -> Sheet:
        """The edges that the sheet leaves out: for a region, those that are not its boundary."""
        content = self.sheet.content
        return Sheet(self.sheet.scene, content._replace(edges=~content.edges))

    def with_arcs(self) -> "Export":
        sheet, layers = self.sheet, self.layers
        written: list[Shapes] = [sheet.polygons] if "faces" in layers else []
        written += [sheet.lines] if "edges" in layers or CHAINS in layers else []
        return self._replace(arcs=Arcs(sheet.scene, written, joins="edges" not in layers))

    def members(self) -> dict[str, Any]:
        curves = [
            {
                "name": curve.name,
                "kind": type(curve).__name__,
                "properties": as_json(properties_of(curve)),
            }
            for curve in self.model.dcel.catalogue.curves
        ]
        return ({"slivers_left_out": self.slivers} if self.slivers else {}) | {"curves": curves}

    def tables(self) -> Iterator[Table]:
        """One for each layer. Each has its own sheet, so that its arrays are freed in turn."""
        return map(self._table, self.layers)

    def _table(self, layer: str) -> Table:
        made = table(layer, Sheet(self.sheet.scene, self.sheet.content), self.model)
        if layer == "faces" and not self.marks.is_region:
            made.columns["inside"] = inside_column(self.model, made.cells)
        if layer == "vertices" and self.marks.kinds is not None:
            made.columns["kind"] = [self.marks.kinds[index] for index in made.cells.tolist()]
        return made._replace(arcs=self.arcs)


def require_loose_ends_shown(format_name: str) -> None:
    if format_name not in _SHOW_LOOSE_ENDS:
        raise ExportError(
            f"loose ends cannot be ringed in {format_name}: use one of "
            f"{', '.join(_SHOW_LOOSE_ENDS)}"
        )


def without_outside(content: Content, dcel: Dcel) -> Content:
    """With every face hidden that is unbounded, or is shown as one with such a face."""
    is_outside = np.isin(content.faces, content.faces[~dcel.bounded_faces])
    return content._replace(faces=np.where(is_outside, -1, content.faces))


def without_slivers(
    content: Content, measures: Measures, least: float
) -> tuple[Content, tuple[int, ...]]:
    """With the faces hidden whose true area is under the least; and those faces."""
    faces = content.faces
    shown = np.flatnonzero(faces >= 0)
    # Too small to matter even if every face were so small.
    negligible = least * 1e-9 / max(len(shown), 1)
    # A face that is shown by itself only needs to be found under the least.
    limits = np.where(np.bincount(faces[shown]) == 1, least, negligible)
    areas = measures.areas(shown, lambda face: measures.area_or_zero(face, limits[faces[face]]))
    slivers = np.intersect1d(np.flatnonzero(np.bincount(faces[shown], areas) < least), faces)
    kept = np.where(np.isin(faces, slivers), -1, faces)
    return content._replace(faces=kept), tuple(slivers.tolist())
