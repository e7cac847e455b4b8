"""Pictures, through matplotlib."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..algebra.balls import to_double
from ..arrangement.linework.shapes import Parts, closed_rings
from ..arrangement.linework.sheet import Sheet
from ..arrays import Floats
from .export import Export, Marks
from .extras import require
from .palette import LOOSE_END, PASSED_OVER, curve_colour, face_colour

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# By kind of point: its marker, its size and its fill.
_MARKERS = {
    "singular": ("o", 36, "#dc2626"),
    "extreme": ("o", 26, "white"),
    "isolated": ("D", 26, "black"),
    "vertex": ("o", 7, "black"),
}
_MOST_DOTS = 300
_MOST_LARGE_RINGS = 50
# A window more slender than this is stretched, or nothing in it could be seen.
_SLENDER = 4


def _module(name: str) -> Any:
    return require(f"matplotlib.{name}", "plot", "drawing a picture")


def plot(given: "Axes | None", export: Export) -> "Axes":
    sheet, layers, marks = export.sheet, export.layers, export.marks
    ax: Axes = _module("pyplot").subplots(layout="constrained")[1] if given is None else given
    if "faces" in layers:
        _fill_faces(ax, sheet, marks.is_region)
    if "edges" in layers or marks.is_region:
        _draw_edges(ax, sheet)
    _outline(ax, sheet, marks.rectangles, {"edgecolor": "#9ca3af", "linewidth": 0.5})
    _outline(ax, sheet, marks.boxes, {"edgecolor": "#b45309", "linewidth": 1.0, "zorder": 4})
    if "vertices" in layers and not marks.is_region:
        _mark_points(ax, sheet, marks)
    if marks.loose_ends:
        _ring_loose_ends(ax, export)
    xmin, ymin, xmax, ymax = sheet.scene.window
    ax.set(xlim=(xmin, xmax), ylim=(ymin, ymax))
    ax.set_aspect("equal" if 1 / _SLENDER < (xmax - xmin) / (ymax - ymin) < _SLENDER else "auto")
    return ax


def write_png(export: Export, path: Path) -> None:
    _save(export, path, format="png")


def write_pdf(export: Export, path: Path) -> None:
    _save(export, path, format="pdf", metadata={"CreationDate": None})  # for the same bytes


def _save(export: Export, path: Path, **options: Any) -> None:
    figure = _module("figure").Figure((7, 7), layout="constrained")
    plot(figure.subplots(), export)
    figure.savefig(path, dpi=150, bbox_inches="tight", **options)


def _fill_faces(ax: Any, sheet: Sheet, is_region: bool) -> None:
    rings, faces = sheet.polygons.parts, sheet.polygons.owners
    path = _module("path").Path
    if not len(faces):
        return
    points, limits = closed_rings(rings)
    codes = np.full(len(points), path.LINETO, path.code_type)
    codes[limits[:-1]], codes[limits[1:] - 1] = path.MOVETO, path.CLOSEPOLY
    cuts = limits[np.searchsorted(rings.owner, np.arange(1, len(faces)))]
    paths = list(map(path, np.split(points, cuts), np.split(codes, cuts)))
    colours = [face_colour(0 if is_region else face) for face in faces.tolist()]
    ax.add_collection(
        _module("collections").PathCollection(
            paths, facecolors=colours, linewidths=0, label="_faces"
        )
    )


def _paths(lines: Parts) -> list[Floats]:
    count = len(lines.owner)
    return np.split(lines.points, np.searchsorted(lines.part, np.arange(1, count)))[:count]


def _draw_edges(ax: Any, sheet: Sheet) -> None:
    dcel, lines = sheet.scene.dcel, sheet.lines.parts
    sources = dcel.edge_curves.values[dcel.edge_curves.offsets[lines.owner]].tolist()
    look = {
        "colors": [curve_colour(k) for k in sources],
        "linewidths": 1.5 if len(sources) < 2000 else 0.4,
    }
    ax.add_collection(_module("collections").LineCollection(_paths(lines), label="_edges", **look))
    sloped = np.flatnonzero(dcel.catalogue.sloped[dcel.arc] & sheet.content.edges)
    ends = np.append(dcel.start[sloped], dcel.end[sloped])
    for x in np.unique(dcel.coordinates[ends[dcel.noding.escape[ends] != 0], 0]).tolist():
        ax.axvline(x, color="#6b7280", linestyle="--", linewidth=0.9, label="_asymptote")


def _outline(ax: Any, sheet: Sheet, boxes: Sequence[Sequence[Any]], look: dict[str, Any]) -> None:
    window = sheet.scene.window
    for box in boxes:
        sides = [rim if side is None else to_double(side) for side, rim in zip(box, window)]
        low, high = (np.clip(corner, window[:2], window[2:]) for corner in (sides[:2], sides[2:]))
        ax.add_patch(_module("patches").Rectangle(low, *(high - low), fill=False, **look))


def _mark_points(ax: Any, sheet: Sheet, marks: Marks) -> None:
    dcel, places = sheet.scene.dcel, sheet.vertices
    degree = dcel.degree[dcel.finite_vertices]
    shown = ~np.isnan(places[:, 0])
    kinds = np.array(
        marks.kinds or ["vertex" if shown.sum() <= _MOST_DOTS else ""] * len(places), object
    )
    kinds[degree == 0] = "isolated"
    for kind, (marker, size, fill) in _MARKERS.items():
        chosen = places[shown & (kinds == kind)]
        if len(chosen):
            look = {"edgecolors": "black", "linewidths": 0.8, "zorder": 3, "label": kind}
            ax.scatter(*chosen.T, size, fill, marker=marker, **look)


def _ring_loose_ends(ax: Any, export: Export) -> None:
    """A region's other curves are drawn too, as the ends are theirs."""
    if export.marks.is_region:
        paths = _paths(export.passed_over.lines.parts)
        faint = {"colors": PASSED_OVER, "linewidths": 0.6, "zorder": 1.5, "label": "_passed over"}
        ax.add_collection(_module("collections").LineCollection(paths, **faint))
    ends = export.model.loose_ends
    places = export.model.dcel.coordinates[ends[export.in_window(ends)]]
    size, width = (140, 1.5) if len(places) <= _MOST_LARGE_RINGS else (40, 0.7)
    look = {"edgecolors": LOOSE_END, "linewidths": width, "zorder": 3, "label": "loose end"}
    ax.scatter(*places.T, size, "none", **look)
