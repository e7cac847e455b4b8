"""curvemap boolean"""

import os
from typing import Annotated

import typer

from ..adapters.readers.reading import Request
from ..api.arrangement import arrange
from ..api.booleans import checked_snap
from ..api.drawing import Drawing
from ..api.inputs import joined_setting
from ..api.regions import Region
from ..api.united import united_features
from ..arrangement.model import Setting
from ..arrangement.regions.filling import Rule, checked_rule
from ..arrangement.regions.material import Recipe
from ..curves.base import Curve
from ..errors import CurvemapError, ReadError
from ..messages import counted, described, listed
from ..parsing.pasted import plain
from . import summary
from .conversion import drawing_lines, emptiness, fill_of
from .options import (
    BoundsOption,
    Destination,
    FormatOption,
    MinArea,
    Only,
    Output,
    Tolerance,
    Verbose,
    typed,
)
from .running import Scheduler, Timeout, Workers, running
from .shaping import Arcs, Buffer, Clean, Join, MitreLimit, Shaping
from .sources import ExcludeLayer, Hatches, Layer, Layout, Variables, gather, request_of

_OPERATIONS = {
    "union": Region.union,
    "intersection": Region.intersection,
    "difference": Region.difference,
    "xor": Region.symmetric_difference,
}
_OPERAND = "A drawing, a GIS file, a closed curve's equation or inequalities; - is standard input."


def boolean(
    operation: Annotated[
        str, typer.Argument(help="union, intersection, difference (A less B) or xor.")
    ],
    first: Annotated[str, typer.Argument(metavar="A", help=_OPERAND)],
    second: Annotated[str, typer.Argument(metavar="B", help="The same.")],
    output: Output = None,
    format_name: FormatOption = None,
    snap: Annotated[
        str | None,
        typer.Option(
            metavar="DISTANCE",
            help="Take borders this near for one, and close gaps up to this in each file.",
        ),
    ] = None,
    layer: Layer = None,
    exclude_layer: ExcludeLayer = None,
    layout: Layout = None,
    hatches: Hatches = False,
    variables: Variables = None,
    fill: Annotated[
        str | None,
        typer.Option(
            "--fill",
            "--rule",
            metavar="RULE",
            help="evenodd, nonzero, positive or negative. Default: evenodd for a drawing, "
            "and the union of the polygons for a GIS file.",
        ),
    ] = None,
    skip_border: Annotated[
        bool, typer.Option("--skip-border", help="Pass over the border of each sheet.")
    ] = False,
    clean: Clean = None,
    buffer: Buffer = None,
    join: Join = None,
    mitre_limit: MitreLimit = None,
    arcs: Arcs = False,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    only: Only = None,
    min_area: MinArea = "0",
    verbose: Verbose = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Unite, intersect or subtract the regions of two files."""
    if operation not in _OPERATIONS:
        word = described(typed(operation))
        raise CurvemapError(f"the operation is union, intersection, difference or xor, not {word}")
    words = [typed(first), typed(second)]
    if words == ["-", "-"]:
        raise CurvemapError("standard input can be only one of A and B")
    destination = Destination.of(output, format_name, tolerance, bounds, only, None, min_area)
    destination = destination.with_arcs(arcs, shapes_buffer=buffer is not None)
    shaping = Shaping.of(clean, buffer, join, mitre_limit, arcs, tolerance)
    rule = None if fill is None else checked_rule(fill)
    snap = snap and typed(snap)
    checked_snap(snap)
    with running(workers, scheduler, timeout):
        sources = _sources(words, request_of(layer, exclude_layer, layout, hatches, variables))
        regions = []
        for word in words:
            if word in sources:
                region, lines = _operand(word, sources[word], snap, rule, skip_border, verbose)
            else:
                region, lines = Region.from_inequalities(word, variables=variables), []
            regions.append(region)
            for line in (*lines, f"{word}: {summary.region_line(region)}"):
                destination.say(line)
        result = _OPERATIONS[operation](regions[0], regions[1], snap=snap)
        result, lines = shaping.applied(result, verbose)
        for line in lines:
            destination.say(line)
        destination.write(result)


def _sources(words: list[str], request: Request) -> dict[str, Curve | Drawing]:
    """What each word that is no inequality stands for. The files must agree in their setting."""
    others = [
        word for word in words if os.path.exists(word) or not set(plain(word)) & set("<>≤≥⩽⩾")
    ]
    sources = dict(gather(others, request))
    setting = Setting()
    for name, source in sources.items():
        if isinstance(source, Drawing):
            if not source:
                raise ReadError(emptiness(name, source, request))
            try:
                setting = joined_setting(setting, Setting(source.units, source.crs))
            except CurvemapError as error:
                raise CurvemapError(f"{' and '.join(words)}: {error}") from None
    return sources


def _operand(
    word: str,
    source: Curve | Drawing,
    snap: str | None,
    rule: Rule | None,
    skips_borders: bool,
    verbose: bool,
) -> tuple[Region, list[str]]:
    """Its region, and the lines that tell how that was made."""
    if not isinstance(source, Drawing):
        try:
            return Region.from_curves(source, rule=rule or "evenodd"), []
        except CurvemapError:
            raise CurvemapError(f"{word} is no closed curve: give inequalities instead") from None
    lines = drawing_lines(word, source)
    arrangement = arrange(source, snap)
    lines += summary.gap_lines(arrangement, verbose)
    features = None if rule or skips_borders else united_features(source, arrangement)
    if features is None:
        recipe = Recipe(rule or "evenodd", skips_borders=skips_borders)
        material, warnings, filling = fill_of(arrangement, recipe, verbose)
        return material, [*(f"{word}: {warning}" for warning in warnings), *lines, *filling]
    if crossed := features.crossed:
        lines.insert(
            0,
            f"{word}: warning: the rings of {counted(len(crossed), 'feature')} cross, and are "
            f"filled by the even-odd rule: {listed(crossed, summary.LISTED)}",
        )
    if features.region.skipped:
        lines.append(summary.skipped_line(features.region, verbose))
    return features.region, lines
