"""From the inputs of `arrange` to the result that it writes, and the summary of that."""

from contextlib import suppress
from typing import NamedTuple

from ..adapters.readers.reading import Request
from ..api.arrangement import Arrangement, arrange
from ..api.drawing import Drawing
from ..api.exports import Exportable
from ..api.inspection import export_counts, snap_suggestion
from ..api.regions import Region, doubts_of
from ..arrangement.regions.material import Recipe
from ..curves.base import Curve
from ..errors import ReadError, TimeLimitError
from . import summary
from .options import Destination
from .shaping import Shaping

# Each distance that is tried welds the drawing again. Past this, that is left to `inspect`.
_MOST_LOOSE_ENDS = 10_000
# Sizes, as the number of points that take as much room.
_FEATURE_OVERHEAD: dict[str | None, float] = {"geojson": 6, "gpkg": 6, "wkt": 0.3}
_LARGE_FILE = 50_000


class Converted(NamedTuple):
    result: Exportable
    warnings: list[str]  # which come first
    lines: list[str]


class Conversion(NamedTuple):
    request: Request
    snap: str | None
    recipe: Recipe | None  # None for the map itself, or for its stroke
    shaping: Shaping
    verbose: bool
    needs_curves: bool

    def run(self, inputs: list[tuple[str, Curve | Drawing]]) -> Converted:
        drawings = [(name, item) for name, item in inputs if isinstance(item, Drawing)]
        if self.needs_curves and all(isinstance(item, Drawing) and not item for _, item in inputs):
            raise ReadError("; ".join(emptiness(*named, self.request) for named in drawings))
        lines = [line for named in drawings for line in drawing_lines(*named)]
        arrangement = arrange([item for _, item in inputs], self.snap)
        lines += summary.cell_line(arrangement), *summary.gap_lines(arrangement, self.verbose)
        if self.recipe is not None:
            material, warnings, filling = fill_of(arrangement, self.recipe, self.verbose)
            region, shaping = self.shaping.applied(material, self.verbose)
            return Converted(region, warnings, [*lines, *filling, *shaping])
        if self.shaping.distance is not None:
            region, shaping = self.shaping.stroked(arrangement, self.verbose)
            return Converted(region, [], [*lines, *shaping])
        return Converted(arrangement, [], lines)


def drawing_lines(name: str, drawing: Drawing) -> list[str]:
    notes = (f"  {line}" for line in summary.note_lines(drawing))
    return [f"read {summary.drawing_line(name, drawing)}", *notes]


def fill_of(
    arrangement: Arrangement, recipe: Recipe, verbose: bool
) -> tuple[Region, list[str], list[str]]:
    """The material, the warnings about it, and the other lines to say."""
    suggestion = snap_suggestion(arrangement)
    lines = list(summary.suggestion_lines(suggestion))
    rule, skips_open, skips_borders = recipe
    material = Region.from_curves(
        arrangement, rule=rule, skip_open=skips_open, skip_border=skips_borders
    )
    if material.skipped:
        lines.append(summary.skipped_line(material, verbose))
    return material, list(map(summary.doubt_line, doubts_of(material, suggestion))), lines


def advice(result: Exportable) -> list[str]:
    """For a map, once it is written: the search takes long, and must not cost it its time limit."""
    if not isinstance(result, Arrangement):
        return []
    if len(result.loose_ends) <= _MOST_LOOSE_ENDS:
        with suppress(TimeLimitError):
            return list(summary.suggestion_lines(snap_suggestion(result)))
    return ["curvemap inspect looks for a --snap that closes the loose ends"]


def size_advice(result: Exportable, destination: Destination) -> list[str]:
    """For a map that has been written with the default layers."""
    options = destination.options
    if destination.path is None or options["layers"] or not isinstance(result, Arrangement):
        return []
    if (overhead := _FEATURE_OVERHEAD.get(destination.format)) is None:
        return []
    counts = export_counts(result, options["tolerance"], options["bounds"])
    faces, edges, vertices, segments = counts
    # A segment is in the rings on both of its sides at most, and in one edge.
    of_faces = 2 * segments + faces * overhead
    of_others = segments + (edges + vertices) * (1 + overhead)
    if not faces or of_others < max(of_faces, _LARGE_FILE):
        return []
    return [
        f"most of the file is its {edges} edges and {vertices} vertices: --only faces leaves them "
        "out, and --only faces,chains joins the edges from junction to junction"
    ]


def emptiness(name: str, drawing: Drawing, request: Request) -> str:
    where = " on the layers that were chosen" if request.layers or request.exclude_layers else ""
    held = "; ".join(summary.note_lines(drawing))
    return f"{name} has no curves to read{where}" + (f": {held}" if held else "")
