"""curvemap inspect"""

import json
import math
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from ..adapters.columns import as_json
from ..api.arrangement import Arrangement, arrange
from ..api.drawing import Drawing, contents_of
from ..api.inspection import Inspection, inspection
from ..messages import counted, listed
from . import summary
from .options import printable, typed
from .running import Timeout, Workers, running
from .sources import ExcludeLayer, Hatches, Layer, Layout, Snap, Variables, read_drawing, request_of

_LISTED_FAULTS = 20


def inspect(
    file: Annotated[str, typer.Argument(help="A drawing or a GIS file; - is standard input.")],
    prints_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    snap: Snap = None,
    layer: Layer = None,
    exclude_layer: ExcludeLayer = None,
    layout: Layout = None,
    hatches: Hatches = False,
    variables: Variables = None,
    workers: Workers = None,
    timeout: Timeout = None,
) -> None:
    """List a file's layers, units, duplicates, gaps and overlaps, and suggest a --snap."""
    name = typed(file)
    with running(workers, None, timeout):
        drawing = read_drawing(name, request_of(layer, exclude_layer, layout, hatches, variables))
        arrangement = arrange(drawing, snap and typed(snap))
        found = inspection(drawing, arrangement)
    if prints_json:
        described = _described(name, drawing, arrangement, found)
        print(json.dumps(described, indent=2, allow_nan=False))
        return
    lines = *_content_lines(name, drawing, found), *_fault_lines(arrangement, found)
    for line in (*lines, *_coverage_lines(found)):
        print(printable(line))


def _content_lines(name: str, drawing: Drawing, found: Inspection) -> Iterator[str]:
    yield f"{name}: {counted(len(drawing), 'curve')}"
    yield f"units: {drawing.units or 'not stated'}"
    if drawing.crs:
        yield f"CRS: {drawing.crs}"
    if box := found.extent:
        corners = "from ({:.8g}, {:.8g}) to ({:.8g}, {:.8g})".format(*box)
        yield f"extent: {box.xmax - box.xmin:.8g} by {box.ymax - box.ymin:.8g}, {corners}"
    if any(layer.name is not None for layer in found.layers):
        yield "curves by layer:"
        width = len(str(len(drawing)))
        for layer in found.layers:
            hidden = f" ({layer.hidden} hidden)" if layer.hidden else ""
            title = "(no layer)" if layer.name is None else layer.name
            yield f"  {layer.curves:{width}}  {title}{hidden}"
    if layouts := contents_of(drawing).layouts:
        yield f"layouts: {', '.join(layouts)}"
    yield "left out or assumed:" + ("" if drawing.report else " nothing")
    yield from (f"  {line}" for line in summary.note_lines(drawing))


def _fault_lines(arrangement: Arrangement, found: Inspection) -> Iterator[str]:
    curves, length = found.duplicates
    first = listed(curves, summary.LISTED)
    repeats = f"{counted(len(curves), 'curve')}, length {length:.6g}: {first}"
    yield f"duplicate lines: {repeats if curves else 'none'}"
    if arrangement.welds:
        yield f"{counted(len(arrangement.welds), 'weld')} within {arrangement.snap:.3g}"
    count = len(arrangement.loose_ends)
    if count or not any(own.gaps for own in found.coverages.values()):
        yield f"gaps at {counted(count, 'loose end')}:" if count else "gaps: none"
    for size, ends in found.gaps.items():
        words = f"up to {size:g}" if math.isfinite(size) else "with nothing else near"
        yield f"  {ends:{len(str(count))}}  {words}"
    if count and not found.suggestion.safe:
        yield "no --snap was found that closes an outline and spares all features"
    yield from summary.suggestion_lines(found.suggestion)
    yield from (f"for --fill, {doubt.text(summary.flag)}" for doubt in found.doubts)


def _coverage_lines(found: Inspection) -> Iterator[str]:
    for layer, (gaps, overlaps, holes) in found.coverages.items():
        where = "polygons" if layer is None else f"the polygons of {layer}"
        for noun, faults in ("gap", gaps), ("overlap", overlaps):
            if not faults:
                yield f"{noun}s between {where}: none"
                continue
            total = math.fsum(fault.area for fault in faults)
            yield f"{counted(len(faults), noun)} between {where}, area {total:.6g}, largest first:"
            for x, y, area, features in faults[:_LISTED_FAULTS]:
                involved = listed(features, _LISTED_FAULTS)
                yield f"  at ({x:.12g}, {y:.12g}): area {area:.6g}, features {involved}"
            if len(faults) > _LISTED_FAULTS:
                yield "  --json lists them all"
        if holes:
            yield f"not counted as gaps: {counted(holes, 'hole')} that one polygon has by itself"


def _described(
    name: str, drawing: Drawing, arrangement: Arrangement, found: Inspection
) -> dict[str, Any]:
    return {
        "file": name,
        "curves": len(drawing),
        "units": drawing.units,
        "crs": drawing.crs,
        "extent": found.extent and list(map(_finite, found.extent)),
        "layers": [layer._asdict() for layer in found.layers],
        "layouts": contents_of(drawing).layouts,
        "notes": [
            {
                "message": note.message,
                "count": len(note.places),
                "places": note.places,
                "options": summary.remedies(drawing, note),
            }
            for note in drawing.report
        ],
        "duplicates": {
            "count": len(found.duplicates.curves),
            "curves": found.duplicates.curves,
            "length": _finite(found.duplicates.length),
        },
        "snap": arrangement.snap,
        "welds": len(arrangement.welds),
        "loose_ends": [
            {"x": _finite(end.x), "y": _finite(end.y), "gap": _finite(end.gap)}
            for end in sorted(arrangement.loose_ends, key=lambda end: end.gap)
        ],
        "gaps": [{"up_to": _finite(size), "count": count} for size, count in found.gaps.items()],
        "suggested_snap": found.suggestion.safe and found.suggestion.safe.snap,
        "doubts": [doubt.text(summary.flag) for doubt in found.doubts],
        "coverage": [
            {
                "layer": layer,
                "gaps": [as_json(fault._asdict()) for fault in gaps],
                "overlaps": [as_json(fault._asdict()) for fault in overlaps],
                "holes": holes,
            }
            for layer, (gaps, overlaps, holes) in found.coverages.items()
        ],
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
