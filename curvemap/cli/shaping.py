"""The options that clean a region and grow or shrink it, or make one by stroking curves."""

from typing import Annotated, Any, NamedTuple

import typer

from ..api.arrangement import Arrangement
from ..api.buffers import checked_shape
from ..api.regions import Region
from ..api.strokes import buffer
from ..errors import CurvemapError
from ..parsing.numbers import exact
from . import summary
from .options import typed

Clean = Annotated[
    str | None,
    typer.Option(
        metavar="WIDTH", help="Drop the parts and fill the holes that are nowhere as wide as this."
    ),
]
Buffer = Annotated[
    str | None,
    typer.Option(
        metavar="DISTANCE", help="Grow the region by this, as for half a kerf; negative shrinks it."
    ),
]
Join = Annotated[
    str | None,
    typer.Option(metavar="STYLE", help="The buffer's corners: round (default), mitre or bevel."),
]
Cap = Annotated[
    str | None,
    typer.Option(metavar="STYLE", help="The ends of a stroke: round (default), square or flat."),
]
MitreLimit = Annotated[
    str | None,
    typer.Option(metavar="RATIO", help="How far a mitre may reach, in distances. Default: 5."),
]
Arcs = Annotated[
    bool,
    typer.Option(
        "--arcs", help="Keep arcs in a GeoPackage or WKT, and make a buffer of lines and arcs only."
    ),
]


class Shaped(NamedTuple):
    region: Region
    lines: list[str]


class Shaping(NamedTuple):
    """The numbers are as they were typed."""

    clean: str | None
    distance: str | None
    options: dict[str, Any]  # of the buffer

    @staticmethod
    def of(
        clean: str | None,
        distance: str | None,
        join: str | None,
        mitre_limit: str | None,
        arcs: bool,
        tolerance: str | None,
        cap: str | None = None,
        *,
        has_region: bool = True,
    ) -> "Shaping":
        """Checks the options at once, so that no long job and no batch ends in that error."""
        given = {"join": join, "mitre_limit": mitre_limit, "cap": cap}
        options: dict[str, Any] = {k: typed(word) for k, word in given.items() if word is not None}
        if arcs and distance is not None:
            options["arcs"] = True
        shaping = Shaping(clean and typed(clean), distance and typed(distance), options)
        shaping._check(has_region)
        if tolerance is not None:
            options["tolerance"] = typed(tolerance)
        return shaping

    def _check(self, has_region: bool) -> None:
        options = self.options
        if self.distance is None and options:
            name = next(iter(options)).replace("_", "-")
            raise CurvemapError(f"--{name} shapes a buffer, so it needs --buffer")
        join = options.get("join", "round")
        checked_shape(join, options.get("cap", "round"), options.get("mitre_limit", 1), False)
        if "mitre_limit" in options and join != "mitre":
            raise CurvemapError("--mitre-limit needs --join mitre")
        if "cap" in options and has_region:
            raise CurvemapError("--cap shapes the ends of a stroke, and a fill has none")
        if self.clean is not None and exact(self.clean, "--clean") < 0:
            raise CurvemapError(f"--clean must be a width of 0 or more, not {self.clean}")
        if self.distance is None:
            if self.clean is not None and not has_region:
                raise CurvemapError("--clean changes a region, so it needs --fill or --buffer")
        elif exact(self.distance, "--buffer") <= 0 and not has_region:
            raise CurvemapError(
                "without --fill, --buffer strokes the curves, which needs a distance above 0"
            )

    def applied(self, region: Region, verbose: bool = False) -> Shaped:
        """Cleaning comes first, so that no speck grows into a part."""
        region, lines = self._cleaned(region, verbose)
        if self.distance is not None:
            lines.append(f"before the buffer, {summary.region_line(region)}")
            region = region.buffer(self.distance, **self.options)
        return Shaped(region, [*lines, summary.region_line(region)])

    def stroked(self, curves: Arrangement, verbose: bool = False) -> Shaped:
        assert self.distance is not None
        stroke = buffer(curves, self.distance, **self.options)
        region, lines = self._cleaned(stroke, verbose)
        advice = f"stroked the curves by {self.distance}; --fill would grow what they enclose"
        return Shaped(region, [advice, *lines, summary.region_line(region)])

    def _cleaned(self, region: Region, verbose: bool) -> Shaped:
        if self.clean is None:
            return Shaped(region, [])
        cleaned = region.cleaned(self.clean)
        return Shaped(cleaned, list(summary.cleaning_lines(cleaned, self.clean, verbose)))
