"""curvemap region"""

from typing import Annotated

import typer

from ..api.regions import Region
from .options import (
    BoundsOption,
    Destination,
    FormatOption,
    MinArea,
    Only,
    Output,
    Tolerance,
    typed,
)
from .running import Scheduler, Timeout, Workers, running
from .shaping import Arcs, Buffer, Clean, Join, MitreLimit, Shaping
from .sources import Variables


def region(
    inequalities: Annotated[str, typer.Argument(help='Such as "x^2 + y^2 <= 4 and y > x^2".')],
    variables: Variables = None,
    output: Output = None,
    format_name: FormatOption = None,
    clean: Clean = None,
    buffer: Buffer = None,
    join: Join = None,
    mitre_limit: MitreLimit = None,
    arcs: Arcs = False,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    only: Only = None,
    min_area: MinArea = "0",
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Find the region where some inequalities hold."""
    destination = Destination.of(output, format_name, tolerance, bounds, only, None, min_area)
    destination = destination.with_arcs(arcs, shapes_buffer=buffer is not None)
    shaping = Shaping.of(clean, buffer, join, mitre_limit, arcs, tolerance)
    with running(workers, scheduler, timeout):
        whole = Region.from_inequalities(typed(inequalities), variables=variables)
        result, lines = shaping.applied(whole)
        for line in lines:
            destination.say(line)
        destination.write(result)
