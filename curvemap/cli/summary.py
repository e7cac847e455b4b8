"""The lines that tell people what was read, what was mended and what is in doubt."""

import shlex
from collections.abc import Iterator, Sequence

from ..adapters.readers.reading import Note
from ..api.arrangement import Arrangement
from ..api.drawing import Drawing, contents_of
from ..api.regions import Region, component_count, hole_count
from ..arrangement.diagnosis.doubts import Doubt
from ..arrangement.diagnosis.snaps import Suggestion
from ..arrangement.snapping.welding import Weld
from ..messages import Option, counted, listed

LISTED = 5

_FLAGS = {"layers": "layer", "exclude_layers": "exclude-layer", "rule": "fill"}


def flag(option: Option) -> str:
    """As it would be typed in a shell."""
    name = "--" + _FLAGS.get(option.name, option.name.replace("_", "-"))
    if isinstance(option.value, str):
        return f"{name} {shlex.quote(option.value)}"
    return name if option.value is None else f"{name} {option.value:g}"


def remedies(drawing: Drawing, note: Note) -> list[str]:
    """The flags that would read what the note says was left out."""
    pairs = contents_of(drawing).remedies
    return [flag(Option(*remedy)) for message, remedy in pairs if message == note.message]


def note_lines(drawing: Drawing) -> Iterator[str]:
    for note in drawing.report:
        flags = remedies(drawing, note)
        yield f"{note}; to read it, use {listed(flags, LISTED)}" if flags else str(note)


def drawing_line(name: str, drawing: Drawing) -> str:
    details = "".join(f", {text[:40]}" for text in (drawing.units, drawing.crs) if text)
    return f"{name}: {counted(len(drawing), 'curve')}{details}"


def cell_line(arrangement: Arrangement) -> str:
    bounded = sum(face.bounded for face in arrangement.faces)
    return (
        f"{counted(len(arrangement.curves), 'curve')}: "
        f"{counted(len(arrangement.vertices), 'vertex', 'vertices')}, "
        f"{counted(len(arrangement.edges), 'edge')}, "
        f"{counted(len(arrangement.faces), 'face')} ({bounded} bounded)"
    )


def weld_lines(welds: Sequence[Weld], verbose: bool, snap: float | None = None) -> Iterator[str]:
    if welds:
        within = "" if snap is None else f" within {snap:.3g}"
        yield f"{counted(len(welds), 'weld')}{within}, the longest first:"
    for weld in sorted(welds, key=lambda weld: -weld.distance)[: None if verbose else 1]:
        x, y = weld.start
        yield f"  curve {weld.curve} at ({x:.10g}, {y:.10g}) moved {weld.distance:.3g}"


def gap_lines(arrangement: Arrangement, verbose: bool) -> Iterator[str]:
    welds = arrangement.welds
    yield from weld_lines(welds, verbose, arrangement.snap)
    ends = sorted(arrangement.loose_ends, key=lambda end: end.gap)
    if ends:
        yield f"{counted(len(ends), 'loose end')}, the smallest gaps first:"
    for end in ends[: None if verbose else LISTED]:
        yield f"  curve {end.vertex.curves[0]} at ({end.x:.10g}, {end.y:.10g}): gap {end.gap:.3g}"
    if not verbose and (len(welds) > 1 or len(ends) > LISTED):
        yield "--verbose lists them all"


def suggestion_lines(suggestion: Suggestion) -> Iterator[str]:
    for trial in filter(None, suggestion):
        snap = flag(Option("snap", trial.snap))
        closes = f"closes {counted(trial.closed_ends, 'loose end')}"
        if trial.harm is not None:
            x, y = trial.harm.start
            yield f"{snap} {closes}, but alters a feature at ({x:.10g}, {y:.10g})"
        else:
            left = f", and leaves {trial.open_ends}" if trial.open_ends else ""
            yield f"try {snap}: it {closes}{left}"


def doubt_line(doubt: Doubt) -> str:
    return f"warning: {doubt.text(flag)}"


def skipped_line(material: Region, verbose: bool) -> str:
    curves = listed(material.skipped, None if verbose else LISTED)
    return f"the fill passes over {counted(len(material.skipped), 'curve')}: {curves}"


def cleaning_lines(cleaned: Region, width: str, verbose: bool) -> Iterator[str]:
    counts = counted(len(cleaned.dropped), "part"), counted(len(cleaned.filled), "hole")
    yield "cleaned to a width of {}: dropped {} and filled {}".format(width, *counts)
    gone = [("dropped a part", part) for part in cleaned.dropped]
    gone += [("filled a hole", hole) for hole in cleaned.filled]
    gone.sort(key=lambda pair: -pair[1].area)
    for action, region in gone[: None if verbose else 1]:
        corner = region.boundary[0].start
        place = f" at ({corner.x:.10g}, {corner.y:.10g})" if corner else ""
        yield f"  {action} of area {region.area:.3g}{place}"
    if len(gone) > 1 and not verbose:
        yield "  that is the largest, and --verbose lists them all"


def region_line(result: Region) -> str:
    size = f"area {result.area:.10g}" if result.bounded else "unbounded"
    parts = counted(component_count(result), "component")
    return f"region: {parts}, {counted(hole_count(result), 'hole')}, {size}"
