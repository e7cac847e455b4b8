"""curvemap overlay and curvemap dissolve"""

import os
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from ..adapters.readers.reading import Request
from ..api.drawing import Drawing
from ..api.features import Features
from ..api.inputs import exact_snap
from ..api.layers import Layer as FeatureLayer
from ..api.layers import as_layer, drawing_of_one_layer
from ..api.overlays import dissolve_of, how_for, overlay_of
from ..arrangement.linework.scene import positive_tolerance
from ..errors import CurvemapError, ReadError
from ..messages import counted
from . import summary
from .conversion import drawing_lines, emptiness
from .options import Destination, Output, Tolerance, Verbose, typed
from .running import Scheduler, Timeout, Workers, running
from .sources import ExcludeLayer, Hatches, Layer, Layout, Snap, read_drawing, request_of

_INPUT = "A GIS file or a drawing; FILE:NAME is one layer of it, and - is standard input."

TableFormat = Annotated[
    str | None,
    typer.Option(
        "--format", metavar="NAME", help="geojson, gpkg or wkt, if not the file's extension."
    ),
]
KeepArcs = Annotated[bool, typer.Option("--arcs", help="Keep arcs in a GeoPackage or WKT.")]


def overlay(
    inputs: Annotated[list[str], typer.Argument(metavar="LAYER...", help=_INPUT)],
    output: Output = None,
    format_name: TableFormat = None,
    how: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="union, intersection, identity, difference or symmetric_difference.",
        ),
    ] = "union",
    snap: Snap = None,
    layer: Layer = None,
    exclude_layer: ExcludeLayer = None,
    layout: Layout = None,
    hatches: Hatches = False,
    arcs: KeepArcs = False,
    tolerance: Tolerance = None,
    verbose: Verbose = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Cut layers by each other, or one where it overlaps itself, and join their attributes."""
    kind = how_for(len(inputs), typed(how).replace("-", "_"))
    destination = Destination.of_features(output, format_name, arcs)
    request, limit = request_of(layer, exclude_layer, layout, hatches), _checked(tolerance)
    with running(workers, scheduler, timeout):
        layers = _layers(list(map(typed, inputs)), request, snap, destination)
        _finish(lambda: overlay_of(layers, kind, limit), destination, verbose)


def dissolve(
    file: Annotated[str, typer.Argument(metavar="LAYER", help=_INPUT)],
    by: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN", help="Unite by this; may be repeated. Default: unite everything."
        ),
    ] = None,
    output: Output = None,
    format_name: TableFormat = None,
    snap: Snap = None,
    layer: Layer = None,
    exclude_layer: ExcludeLayer = None,
    layout: Layout = None,
    hatches: Hatches = False,
    arcs: KeepArcs = False,
    tolerance: Tolerance = None,
    verbose: Verbose = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: Timeout = None,
) -> None:
    """Unite the features of a layer that have the same value of an attribute."""
    destination = Destination.of_features(output, format_name, arcs)
    request, limit = request_of(layer, exclude_layer, layout, hatches), _checked(tolerance)
    with running(workers, scheduler, timeout):
        (given,) = _layers([typed(file)], request, snap, destination)
        _finish(lambda: dissolve_of(given, list(map(typed, by or ())), limit), destination, verbose)


def _checked(tolerance: str | None) -> str | None:
    tolerance = tolerance and typed(tolerance)
    positive_tolerance(tolerance)
    return tolerance


def _layers(
    words: list[str], request: Request, snap: str | None, destination: Destination
) -> list[FeatureLayer]:
    """An empty layer is taken as it is, unless all are."""
    distance = exact_snap(snap and typed(snap))
    if words.count("-") > 1:
        raise CurvemapError("standard input can be only one of the layers")
    request = request._replace(is_shared=len(words) > 1)
    named = [(word, _drawing(word, request)) for word in words]
    if not any(drawing for _, drawing in named):
        raise ReadError("; ".join(emptiness(*pair, request) for pair in named))
    for pair in named:
        for line in drawing_lines(*pair):
            destination.say(line)
    return [as_layer(drawing, distance, word) for word, drawing in named]


def _drawing(word: str, request: Request) -> Drawing:
    """A layer's name may have colons too, so the file is the longest start that is one."""
    colons = (k for k in range(len(word) - 1, 0, -1) if word[k] == ":")
    split = next((k for k in colons if os.path.isfile(word[:k])), None)
    if split is not None and not os.path.exists(word):
        word, request = word[:split], request._replace(layers=[word[split + 1 :]])
    return drawing_of_one_layer(read_drawing(word, request), f"choose one, as in {word}:NAME")


def _finish(make: Callable[[], Features], destination: Destination, verbose: bool) -> None:
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always", UserWarning)
        result = make()
    lines = [f"warning: {warning.message}" for warning in heard]
    lines += *map(str, result.report), *summary.weld_lines(result.welds, verbose)
    if len(result.welds) > 1 and not verbose:
        lines.append("--verbose lists them all")
    for line in (*lines, f"result: {counted(len(result), 'row')}"):
        destination.say(line)
    destination.write(result)
