"""The options for output that commands share, and the writing behind them."""

import sys
import tempfile
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from ..adapters.export import require_loose_ends_shown
from ..adapters.extras import require
from ..adapters.formats import WKT, Format, format_to_write, written_names
from ..api.exports import Exportable, Written
from ..api.features import Features
from ..arrangement.model import Setting
from ..errors import CurvemapError
from ..messages import counted, listed
from .signals import stopping_cleanly

# Put before a word that starts with a minus sign, so that it is not taken for an option.
NOT_AN_OPTION = "\N{ZERO WIDTH SPACE}"

_LISTED = 10

Output = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write this file; - is standard output."),
]
FormatOption = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help=f"One of {', '.join(written_names())}, if not the file's extension.",
    ),
]
Tolerance = Annotated[
    str | None,
    typer.Option(
        metavar="DISTANCE",
        help="How far lines may be from the curves. Default: 1e-4 of the diagonal.",
    ),
]
BoundsOption = Annotated[
    tuple[str, str, str, str] | None,
    typer.Option(metavar="XMIN YMIN XMAX YMAX", help="Clip the output to this rectangle."),
]
Only = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CELLS",
        help="Write only faces, edges, chains or vertices; may be repeated. "
        "Or outlines, to DXF or SVG.",
    ),
]
Outside = Annotated[
    bool | None,
    typer.Option(
        "--outside/--no-outside",
        help="Write the unbounded faces. Default: unless the input is a bounded drawing.",
    ),
]
MinArea = Annotated[str, typer.Option(metavar="AREA", help="Leave out faces smaller than this.")]
Verbose = Annotated[
    bool, typer.Option("--verbose", help="List every weld, loose end and part that is cleaned.")
]


def typed(word: str) -> str:
    """A word as the user typed it."""
    return word.removeprefix(NOT_AN_OPTION)


class Destination(NamedTuple):
    """Where a result goes, and how."""

    path: str | None
    format: str | None
    options: dict[str, Any]

    @staticmethod
    def of(
        output: str | None,
        name: str | None,
        tolerance: str | None,
        bounds: tuple[str, ...] | None,
        only: list[str] | None = None,
        outside: bool | None = None,
        min_area: str = "0",
        loose_ends: bool = False,
    ) -> "Destination":
        """Checks the format and its extra at once, so that no long job ends in that error."""
        path = output and typed(output)
        layers = [cells for word in only for cells in word.split(",")] if only else None
        if path is not None:
            chosen = _format_of(path, name)
            name = chosen.name
            if loose_ends:
                require_loose_ends_shown(name)
            if layers:
                chosen.checked_layers(layers)
        options = {
            "tolerance": tolerance and typed(tolerance),
            "bounds": bounds and [typed(side) for side in bounds],
            "layers": layers,
            "outside": outside,
            "min_area": typed(min_area),
            "loose_ends": loose_ends,
        }
        return Destination(path, name, options)

    @staticmethod
    def of_features(output: str | None, name: str | None, arcs: bool) -> "Destination":
        path = output and typed(output)
        if path is not None:
            chosen = _format_of(path, name)
            chosen.table_writer("features")
            name = chosen.name
        return Destination(path, name, {}).with_arcs(arcs, shapes_buffer=False)

    def with_arcs(self, arcs: bool, *, shapes_buffer: bool) -> "Destination":
        """If the flag shapes a buffer, it has a use even where the format flattens arcs."""
        if not arcs:
            return self
        if self.path is None:
            if not shapes_buffer:
                raise CurvemapError("--arcs keeps arcs in a file or a buffer, so it needs one")
            return self
        chosen = format_to_write(self.path, self.format)
        if not shapes_buffer:
            chosen.require_arcs()
        return self._replace(options=self.options | {"arcs": not chosen.flattens})

    def say(self, line: str) -> None:
        """A line for people, which stays out of the way of streamed data."""
        print(printable(line), file=sys.stderr if self.path == "-" else sys.stdout)

    def write(self, result: Exportable | Features) -> None:
        if self.path is None:
            return
        if self.path == "-":
            content, lines = self.rendered(result)
            sys.stdout.buffer.write(content)
        else:
            with stopping_cleanly():
                written = result.write(self.path, format=self.format, **self.options)
            lines = self._lines(result, written)
        for line in lines:
            self.say(line)

    def rendered(self, result: Exportable | Features) -> tuple[bytes, list[str]]:
        """The file's content, and the lines to say once it is written."""
        if self.path is None:
            return b"", []
        with stopping_cleanly(), tempfile.TemporaryDirectory(prefix="curvemap-") as folder:
            written = result.write(Path(folder, "map"), format=self.format, **self.options)
            return Path(folder, "map").read_bytes(), self._lines(result, written)

    def _lines(self, result: Exportable | Features, written: Written | None) -> list[str]:
        faces, slivers = written or (0, ())
        held = (
            counted(len(result), "row") if isinstance(result, Features) else counted(faces, "face")
        )
        lines = [] if self.path == "-" else [f"wrote {self.path}: {held}"]
        if slivers:
            count = counted(len(slivers), "face")
            lines.append(f"left out {count} below the least area: {listed(slivers, _LISTED)}")
        chosen = format_to_write(self.path or "", self.format)
        if omission := chosen.omission(Setting(result.units, result.crs)):
            lines.append(omission)
        if isinstance(result, Features) and chosen is WKT:
            lines.append("left out the attributes, as WKT has no place for them")
        return lines


def _format_of(path: str, name: str | None) -> Format:
    chosen = format_to_write(path, name or ("geojson" if path == "-" else None))
    if chosen.extra:
        require(*chosen.extra, f"writing a .{chosen.name} file")
    return chosen


def printable(line: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)
