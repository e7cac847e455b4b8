"""From the inputs of `arrange` to the result that it writes, and the summary of that."""

from contextlib import suppress
from typing import NamedTuple

from ..adapters.readers.reading import Request
from ..api.arrangement import Arrangement, arrange
from ..api.drawing import Drawing
from ..api.exports import Exportable
from ..api.inspection import snap_suggestion
from ..api.regions import Region, doubts_of
from ..arrangement.regions.material import Recipe
from ..curves.base import Curve
from ..errors import ReadError, TimeLimitError
from . import summary

# Each distance that is tried welds the drawing again. Past this, that is left to `inspect`.
_MOST_LOOSE_ENDS = 10_000


class Converted(NamedTuple):
    result: Exportable
    warnings: list[str]  # which come first
    lines: list[str]


class Conversion(NamedTuple):
    request: Request
    snap: str | None
    recipe: Recipe | None  # None for the map itself
    verbose: bool
    needs_curves: bool

    def run(self, inputs: list[tuple[str, Curve | Drawing]]) -> Converted:
        drawings = [(name, item) for name, item in inputs if isinstance(item, Drawing)]
        if self.needs_curves and all(isinstance(item, Drawing) and not item for _, item in inputs):
            raise ReadError("; ".join(_emptiness(*named, self.request) for named in drawings))
        lines = []
        for name, drawing in drawings:
            lines.append(f"read {summary.drawing_line(name, drawing)}")
            lines += (f"  {line}" for line in summary.note_lines(drawing))
        arrangement = arrange([item for _, item in inputs], self.snap)
        lines += summary.cell_line(arrangement), *summary.gap_lines(arrangement, self.verbose)
        if self.recipe is None:
            return Converted(arrangement, [], lines)
        suggestion = snap_suggestion(arrangement)
        lines += summary.suggestion_lines(suggestion)
        rule, skips_open, skips_borders = self.recipe
        material = Region.from_curves(
            arrangement, rule=rule, skip_open=skips_open, skip_border=skips_borders
        )
        if material.skipped:
            lines.append(summary.skipped_line(material, self.verbose))
        lines.append(summary.region_line(material))
        warnings = list(map(summary.doubt_line, doubts_of(material, suggestion)))
        return Converted(material, warnings, lines)


def advice(result: Exportable) -> list[str]:
    """For a map, once it is written: the search takes long, and must not cost it its time limit."""
    if not isinstance(result, Arrangement):
        return []
    if len(result.loose_ends) <= _MOST_LOOSE_ENDS:
        with suppress(TimeLimitError):
            return list(summary.suggestion_lines(snap_suggestion(result)))
    return ["curvemap inspect looks for a --snap that closes the loose ends"]


def _emptiness(name: str, drawing: Drawing, request: Request) -> str:
    where = " on the layers that were chosen" if request.layers or request.exclude_layers else ""
    held = "; ".join(summary.note_lines(drawing))
    return f"{name} has no curves to read{where}" + (f": {held}" if held else "")
