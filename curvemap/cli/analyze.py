"""curvemap analyze"""

import json
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, cast

import typer
from flint import fmpq
from rich.console import Console
from rich.table import Table

from ..api import topology as api
from ..api.asymptotes import ObliqueAsymptote
from ..api.envelopes import Envelope
from ..api.numbers import AlgebraicNumber, double_or_none, shown_number
from ..errors import CurvemapError
from ..messages import counted
from ..topology.implicit.boxes import Box
from .options import BoundsOption, Destination, FormatOption, Output, Tolerance, typed
from .running import Scheduler, Timeout, Workers, running
from .sources import Variables, equation_of

_BRANCHES = ("left_down", "left_up", "right_down", "right_up")
_SIDES = ("left_below", "left_above", "right_below", "right_above")
_INVARIANTS = ("order", "milnor_number", "type")


def analyze(
    equation: Annotated[str, typer.Argument(help="An equation in x and y.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with exact boxes.")] = False,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="resultant, or rur for the route of Cheng et al.")
    ] = "resultant",
    variables: Variables = None,
    output: Output = None,
    format_name: FormatOption = None,
    tolerance: Tolerance = None,
    bounds: BoundsOption = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Find one curve's singular and x-extreme points, its asymptotes and its envelopes."""
    destination = Destination.of(output, format_name, tolerance, bounds)
    if as_json and output:
        raise CurvemapError("--json prints the analysis and -o writes the map: give one of them")
    with running(workers, scheduler, timeout):
        topology = api.analyze(
            equation_of(typed(equation), variables), method=cast(api.Method, typed(method))
        )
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
        f"{counted(len(topology.vertical_lines), 'vertical line')}, "
        f"{counted(len(topology.oblique_asymptotes), 'oblique or horizontal asymptote')}"
    )
    console = Console(stderr=destination.path == "-", highlight=False, width=120)
    for headings, rows in _tables(topology):
        _print_table(console, headings, rows)


def _tables(topology: api.Topology) -> Iterator[tuple[Sequence[str], list[list[object]]]]:
    place, counts = ("exact_x", "exact_y"), ("multiplicity", "left", "right")
    points = topology.critical_points + topology.ends
    yield ("kind", "x", "y", *counts), _rows(points, "kind", *place, *counts)
    headings = "singular at x", "y", "order", "Milnor number", "type"
    yield headings, _rows(topology.singular, *place, *_INVARIANTS)
    for name, envelope in _envelopes(topology).items():
        ranges: list[list[object]] = [
            [edge.index, "-inf" if low is None else low, "inf" if high is None else high]
            for edge, (low, high) in zip(envelope, envelope.exact_ranges)
        ]
        yield (f"{name} envelope: edge", "from x", "to x"), ranges
    lines = _rows(topology.oblique_asymptotes, "exact_slope", "exact_intercept", *_SIDES)
    yield ("asymptote of slope", "intercept", *_SIDES), lines
    yield ("asymptote at x", *_BRANCHES), _rows(topology.asymptotes, "exact_x", *_BRANCHES)
    yield ("vertical line at x",), _rows(topology.vertical_lines, "exact_x")


def _rows(items: Sequence[object], *names: str) -> list[list[object]]:
    return [[getattr(item, name) for name in names] for item in items]


def _cell(value: object) -> str:
    if isinstance(value, AlgebraicNumber):
        return shown_number(value)
    return "-" if value is None else str(value)


def _envelopes(topology: api.Topology) -> dict[str, Envelope]:
    arrangement = topology.arrangement
    return {"lower": arrangement.lower_envelope(), "upper": arrangement.upper_envelope()}


def _print_table(
    console: Console, headings: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    if not rows:
        return
    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(
            heading.replace("_", " "), justify="left" if heading == "kind" else "right"
        )
    for row in rows:
        table.add_row(*map(_cell, row))
    console.print()
    console.print(table)


def _described(topology: api.Topology) -> dict[str, Any]:
    """A coordinate beyond the range of doubles is null; its box still gives it."""
    return {
        "critical_points": list(map(_described_point, topology.critical_points)),
        "asymptotes": [
            {
                "x": double_or_none(line.exact_x),
                **{name: getattr(line, name) for name in _BRANCHES},
                "box": _sides(line.box),
            }
            for line in topology.asymptotes
        ],
        "vertical_lines": [{"x": double_or_none(line.exact_x)} for line in topology.vertical_lines],
        "ends": list(map(_described_point, topology.ends)),
        "oblique_asymptotes": list(map(_described_line, topology.oblique_asymptotes)),
        "horizontal_asymptotes": list(map(_described_line, topology.horizontal_asymptotes)),
        **{
            f"{name}_envelope": _described_envelope(envelope)
            for name, envelope in _envelopes(topology).items()
        },
        "method": topology.method,
    }


def _described_point(point: api.CriticalPoint) -> dict[str, Any]:
    names = ("multiplicity", "left", "right", *(_INVARIANTS if point.kind == "singular" else ()))
    return {
        "kind": point.kind,
        "x": double_or_none(point.exact_x),
        "y": double_or_none(point.exact_y),
        **{name: getattr(point, name) for name in names},
        "box": _sides(point.box),
    }


def _described_line(line: ObliqueAsymptote) -> dict[str, Any]:
    return {
        "slope": double_or_none(line.exact_slope),
        "intercept": double_or_none(line.exact_intercept),
        **{name: getattr(line, name) for name in _SIDES},
    }


def _described_envelope(envelope: Envelope) -> dict[str, Any]:
    """Indices are those of the map that -o writes. An end at infinity is null."""

    def bound(x: AlgebraicNumber | None) -> float | None:
        return None if x is None else double_or_none(x)

    return {
        "edges": [
            {"edge": edge.index, "xmin": bound(low), "xmax": bound(high)}
            for edge, (low, high) in zip(envelope, envelope.exact_ranges)
        ],
        "vertices": [vertex.index for vertex in envelope.vertices],
    }


def _sides(box: Box) -> list[str]:
    return [str(fmpq(*side.as_integer_ratio())) for side in box]
