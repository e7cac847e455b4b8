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
from .summary import region_line


def region(
    inequalities: Annotated[str, typer.Argument(help='Such as "x^2 + y^2 <= 4 and y > x^2".')],
    output: Output = None,
    format_name: FormatOption = None,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    only: Only = None,
    min_area: MinArea = "0",
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Find the region where polynomial inequalities hold."""
    destination = Destination.of(output, format_name, tolerance, bounds, only, None, min_area)
    with running(workers, scheduler, timeout):
        result = Region.from_inequalities(typed(inequalities))
        destination.say(region_line(result))
        destination.write(result)
