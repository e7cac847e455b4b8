"""A map's faces, edges, chains and vertices as tables, for every format that has attributes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..arguments import is_iterable
from ..arrangement.dcel.dcel import Dcel
from ..arrangement.dcel.measures import Measures
from ..arrangement.dcel.routes import chains
from ..arrangement.linework.arcs import Arcs
from ..arrangement.linework.shapes import Lines, Shapes
from ..arrangement.linework.sheet import Sheet
from ..arrangement.model import Model, Setting
from ..arrays import Bools, Groups, Ints, distinct_pairs, run_starts
from ..curves.base import Curve
from ..curves.protocol import properties_of
from ..errors import CurvemapError
from ..messages import described
from .columns import Coded, Scalar, TableColumns, column_names, native, scalar
from .geometries import GeometryArray, geometries_of

LAYERS = ("faces", "edges", "vertices")
CHAINS = "chains"  # a further layer, which only tables hold
OUTLINES = "outlines"  # and one of whole curves, which no table holds
CELL_NAMES = {"faces": "face", "edges": "edge", CHAINS: "chain", "vertices": "vertex"}

# A user's property of one of these names, in any letter case, gets a prefix. One named `inside`
# does not: programs already read it under that name, and faces have no properties.
_RESERVED = {
    *("id", "fid", "geom", "geometry", "cell", "index", "curves", "name", "bounded", "kind"),
    *("start_vertex", "end_vertex", "left_face", "right_face", "degree", "face", "area"),
}


class Table(NamedTuple):
    """A row for each of `cells`, which rise, and own the shapes."""

    layer: str
    shapes: Shapes
    cells: Ints
    columns: TableColumns
    arcs: Arcs | None = None  # if they are to be kept

    def geometries(self) -> GeometryArray:
        return geometries_of(self.shapes, int(self.cells.max(initial=-1)) + 1)[self.cells]


class Tabular(Protocol):
    """What a writer of tables is given."""

    @property
    def setting(self) -> Setting: ...

    def members(self) -> dict[str, Any]:
        """What is to be said of the whole, in a format that has a place for that."""

    def tables(self) -> Iterator[Table]: ...


def checked_layers(layers: str | Iterable[str] | None) -> list[str]:
    """Some of `LAYERS` and `CHAINS`, or `OUTLINES` alone."""
    given = LAYERS if layers is None else layers
    chosen = list(given) if is_iterable(given) and not isinstance(given, str) else [given]
    known = (*CELL_NAMES, OUTLINES)
    if not chosen or not all(isinstance(layer, str) and layer in known for layer in chosen):
        raise CurvemapError(
            "the layers are faces, edges, chains and vertices, or outlines, "
            f"not {described(layers)}"
        )
    if OUTLINES in chosen and len(set(chosen)) > 1:
        raise CurvemapError(
            "the layer outlines is written alone, since a cutter would cut the lines of other "
            "layers too: write those to another file"
        )
    return [layer for layer in known if layer in chosen]


def table(layer: str, sheet: Sheet, model: Model) -> Table:
    """Cells that are outside the bounds, or not chosen, have no row."""
    dcel, labels = model.dcel, sheet.content.faces
    shapes: Shapes
    if layer == "faces":
        shapes, cells = _with_rows(sheet.polygons)
        columns = _face_columns(sheet, model.measures, cells)
    elif layer == "edges":
        shapes, cells = _with_rows(sheet.lines)
        columns = _line_columns(dcel, labels, 2 * cells, 2 * cells, dcel.edge_curves, cells)
    elif layer == CHAINS:
        routes = chains(dcel, sheet.content.edges)
        shapes, cells = _with_rows(Lines(sheet.scene, routes))
        first, last = routes.ends()
        rows, curves = dcel.edge_curves.of(routes.halves >> 1)
        by_chain = Groups(len(first), *distinct_pairs(routes.owners[rows], curves))
        columns = _line_columns(dcel, labels, first[cells], last[cells], by_chain, cells)
    else:
        shapes, cells = _with_rows(sheet.points)
        columns = _vertex_columns(dcel, dcel.finite_vertices[cells])
    kind = Coded([CELL_NAMES[layer]], np.zeros(len(cells), np.int64))
    return Table(layer, shapes, cells, {"cell": kind, "index": cells, **columns})


def inside_column(model: Model, faces: Ints) -> list[Scalar]:
    return [_listed(model.enclosure.round(face)) for face in faces.tolist()]


def _with_rows(shapes: Shapes) -> tuple[Shapes, Ints]:
    return shapes, shapes.owners[run_starts(shapes.owners)]


def _flags(values: Bools) -> Coded:
    return Coded([False, True], values.astype(np.int64))


def _face_columns(sheet: Sheet, measures: Measures, rows: Ints) -> TableColumns:
    dcel, labels, count = sheet.scene.dcel, sheet.content.faces, sheet.content.face_count
    halves = np.arange(2 * dcel.edge_count)
    owners = labels[dcel.face[halves]].astype(np.int64)
    halves = halves[(owners >= 0) & (owners != owners[halves ^ 1])]
    places, curves = dcel.edge_curves.of(halves // 2)
    pairs = distinct_pairs(owners[halves[places]], curves)
    faces = np.flatnonzero(np.isin(labels, rows))
    return {
        "bounded": _flags(~np.isin(rows, labels[~dcel.bounded_faces])),
        "area": measures.cheap_totals(labels[faces], faces, count)[rows],
        "curves": [_listed(indices) for indices in Groups(count, *pairs).lists(rows)],
    }


def _line_columns(
    dcel: Dcel, labels: Ints, first: Ints, last: Ints, curves_on: Groups, rows: Ints
) -> TableColumns:
    """For edges or chains, which run from a first half-edge to a last."""
    curves = dcel.catalogue.curves
    owners, codes = curves_on.distinct_lists(rows)
    starts, ends = dcel.finite_number[dcel.origin[first]], dcel.finite_number[dcel.origin[last ^ 1]]
    return {
        "start_vertex": starts,
        "end_vertex": ends,
        "left_face": labels[dcel.face[first]],
        "right_face": labels[dcel.face[first ^ 1]],
        "bounded": _flags((starts >= 0) & (ends >= 0)),
        **_sources(curves, owners, codes),
        **_properties(curves, owners, codes),
    }


def _vertex_columns(dcel: Dcel, vertices: Ints) -> TableColumns:
    curves = dcel.catalogue.curves
    lone = dcel.degree[vertices] == 0
    columns: TableColumns = {
        "degree": dcel.degree[vertices],
        "face": np.where(lone, dcel.surrounding_face(vertices), -1),
        **_sources(curves, *dcel.vertex_curves.distinct_lists(vertices)),
    }
    if lone.any():
        owners, lone_codes = dcel.vertex_curves.distinct_lists(vertices[lone])
        codes = np.full(len(vertices), len(owners))
        codes[lone] = lone_codes
        columns |= _properties(curves, [*owners, ()], codes)
    return columns


def _sources(curves: Sequence[Curve], owners: list[tuple[int, ...]], codes: Ints) -> TableColumns:
    """The indices and names of the curves, where row k lies on those of `owners[codes[k]]`."""
    names = [curve.name for curve in curves]
    joined: list[Scalar] = [None] * len(owners)
    if any(name is not None for name in names):
        named = (dict.fromkeys(names[k] for k in group) for group in owners)
        joined = [
            "; ".join(name for name in labels if name is not None) or None for labels in named
        ]
    return {"curves": Coded(list(map(_listed, owners)), codes), "name": Coded(joined, codes)}


def _properties(
    curves: Sequence[Curve], owners: list[tuple[int, ...]], codes: Ints
) -> TableColumns:
    """Where curves disagree on a property, the first one's shows."""
    names = column_names((key for curve in curves for key in properties_of(curve)), _RESERVED)
    merged = [
        {key: value for k in reversed(group) for key, value in properties_of(curves[k]).items()}
        for group in (owners if names else ())
    ]
    columns: TableColumns = {}
    for key, name in names.items():
        originals = [native(properties.get(key)) for properties in merged]
        columns[name] = Coded(list(map(scalar, originals)), codes, originals)
    return columns


def _listed(indices: tuple[int, ...]) -> str:
    return ",".join(map(str, indices))
