"""curvemap arrange"""

from typing import Annotated

import typer

from ..arrangement.regions.filling import checked_rule
from ..arrangement.regions.material import Recipe
from ..errors import CurvemapError
from .batch import convert_each
from .conversion import Conversion, advice, size_advice
from .options import (
    BoundsOption,
    Destination,
    FormatOption,
    MinArea,
    Only,
    Output,
    Outside,
    Tolerance,
    Verbose,
    typed,
)
from .running import Scheduler, Timeout, Workers, running
from .shaping import Arcs, Cap, Clean, Join, MitreLimit, Shaping
from .sources import ExcludeLayer, Hatches, Layer, Layout, Snap, Variables, gather, request_of


def arrange(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="INPUT...", help="Equations in x and y, and files; - is standard input."
        ),
    ],
    output: Output = None,
    format_name: FormatOption = None,
    each: Annotated[
        bool,
        typer.Option("--each", help="Convert each file by itself, into the folder that -o names."),
    ] = False,
    snap: Snap = None,
    layer: Layer = None,
    exclude_layer: ExcludeLayer = None,
    layout: Layout = None,
    hatches: Hatches = False,
    variables: Variables = None,
    fill: Annotated[
        str | None,
        typer.Option(
            metavar="RULE",
            help="evenodd, nonzero, positive or negative: write what the closed outlines enclose, "
            "with holes cut out.",
        ),
    ] = None,
    skip_border: Annotated[
        bool, typer.Option("--skip-border", help="With --fill, pass over the border of each sheet.")
    ] = False,
    clean: Clean = None,
    buffer: Annotated[
        str | None,
        typer.Option(
            metavar="DISTANCE",
            help="Grow the fill by this, as for half a kerf; negative shrinks it. "
            "Without --fill, stroke the curves.",
        ),
    ] = None,
    join: Join = None,
    cap: Cap = None,
    mitre_limit: MitreLimit = None,
    arcs: Arcs = False,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    only: Only = None,
    outside: Outside = None,
    min_area: MinArea = "0",
    loose_ends: Annotated[
        bool, typer.Option("--loose-ends", help="Ring the loose ends in PNG or PDF.")
    ] = False,
    verbose: Verbose = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Build the exact planar map of equations and drawings."""
    if each and output is not None and format_name is None:
        raise CurvemapError("--each writes to a folder, so it needs --format")
    if skip_border and not fill:
        raise CurvemapError("--skip-border changes a fill, so it needs --fill")
    destination = Destination.of(
        output, format_name, tolerance, bounds, only, outside, min_area, loose_ends
    ).with_arcs(arcs, shapes_buffer=buffer is not None)
    conversion = Conversion(
        request_of(layer, exclude_layer, layout, hatches, variables),
        snap and typed(snap),
        Recipe(checked_rule(fill), skips_borders=skip_border) if fill else None,
        Shaping.of(clean, buffer, join, mitre_limit, arcs, tolerance, cap, has_region=bool(fill)),
        verbose,
        needs_curves=output is not None,
    )
    words = list(map(typed, inputs))
    if each:
        convert_each(words, conversion, destination, workers, scheduler, timeout)
        return
    with running(workers, scheduler, timeout):
        result, warnings, lines = conversion.run(gather(words, conversion.request))
        for line in warnings + lines:
            destination.say(line)
        destination.write(result)
        for line in (*size_advice(result, destination), *advice(result)):
            destination.say(line)
