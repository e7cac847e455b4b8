"""curvemap analyze"""

import json
from collections.abc import Sequence
from typing import Annotated, Any

import typer
from flint import fmpq
from rich.console import Console
from rich.table import Table

from ..api import topology as api
from ..api.numbers import double_or_none, shown_number
from ..errors import CurvemapError
from ..messages import counted
from ..topology.implicit.boxes import Box
from .options import BoundsOption, Destination, FormatOption, Output, Tolerance, typed
from .running import Scheduler, Timeout, Workers, running
from .sources import equation_of

_BRANCHES = ("left_down", "left_up", "right_down", "right_up")


def analyze(
    equation: Annotated[str, typer.Argument(help="A polynomial equation in x and y.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with exact boxes.")] = False,
    output: Output = None,
    format_name: FormatOption = None,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Find one curve's singular points, x-extreme points and vertical asymptotes."""
    destination = Destination.of(output, format_name, tolerance, bounds)
    if as_json and output:
        raise CurvemapError("--json prints the analysis and -o writes the map: give one of them")
    with running(workers, scheduler, timeout):
        topology = api.analyze(equation_of(typed(equation)))
        if as_json:
            print(json.dumps(_described(topology), indent=2, allow_nan=False))
        else:
            _print_tables(topology, destination)
            destination.write(topology)


def _print_tables(topology: api.Topology, destination: Destination) -> None:
    destination.say(
        f"{counted(len(topology.singular), 'singular point')}, "
        f"{counted(len(topology.extreme), 'extreme point')}, "
        f"{counted(len(topology.asymptotes), 'vertical asymptote')}, "
        f"{counted(len(topology.vertical_lines), 'vertical line')}"
    )
    console = Console(stderr=destination.path == "-", highlight=False, width=120)
    points = [
        (p.kind, shown_number(p.exact_x), shown_number(p.exact_y), p.multiplicity, p.left, p.right)
        for p in topology.critical_points
    ]
    _print_table(console, ("kind", "x", "y", "multiplicity", "left", "right"), points)
    escapes = [
        (shown_number(a.exact_x), *(getattr(a, name) for name in _BRANCHES))
        for a in topology.asymptotes
    ]
    _print_table(console, ("asymptote at x", *(n.replace("_", " ") for n in _BRANCHES)), escapes)
    _print_table(
        console,
        ("vertical line at x",),
        [(shown_number(v.exact_x),) for v in topology.vertical_lines],
    )


def _print_table(
    console: Console, headings: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    if not rows:
        return
    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(heading, justify="left" if heading == "kind" else "right")
    for row in rows:
        table.add_row(*map(str, row))
    console.print()
    console.print(table)


def _described(topology: api.Topology) -> dict[str, Any]:
    """A coordinate beyond the range of doubles is null; its box still gives it."""
    return {
        "critical_points": [
            {
                "kind": point.kind,
                "x": double_or_none(point.exact_x),
                "y": double_or_none(point.exact_y),
                **{name: getattr(point, name) for name in ("multiplicity", "left", "right")},
                "box": _sides(point.box),
            }
            for point in topology.critical_points
        ],
        "asymptotes": [
            {
                "x": double_or_none(line.exact_x),
                **{name: getattr(line, name) for name in _BRANCHES},
                "box": _sides(line.box),
            }
            for line in topology.asymptotes
        ],
        "vertical_lines": [{"x": double_or_none(line.exact_x)} for line in topology.vertical_lines],
    }


def _sides(box: Box) -> list[str]:
    return [str(fmpq(*side.as_integer_ratio())) for side in box]
