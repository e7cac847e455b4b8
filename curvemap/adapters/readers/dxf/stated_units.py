"""The units that a DXF file states for model space or a layout. None is ever guessed."""

from ....parsing.numbers import exact
from ...units import DXF_UNITS, SIZES
from ..reading import Reading
from .document import Definitions, Layout
from .records import Record

_BY_CODE = dict[object, str | None](enumerate(DXF_UNITS))
_SYSTEMS = {0: "imperial", 1: "metric"}  # by the value of $MEASUREMENT
_PAPER_UNITS = {0: "in", 1: "mm"}
_USES_STANDARD_SCALE = 16
_SCALED_TO_FIT = 0


def unit_of(code: object) -> str | None:
    """From a value of $INSUNITS; None if it is 0 or unknown."""
    return _BY_CODE.get(code)


def units_of_model(document: Definitions, reading: Reading) -> str | None:
    code = document.header.get("$INSUNITS", 0)
    units = unit_of(code)
    system = _SYSTEMS.get(document.header.get("$MEASUREMENT", -1))
    if units is None and code != 0:
        spelling = f"{code:g}" if isinstance(code, float) else repr(code)
        reading.note(f"no units, as the code {spelling} is unknown", "$INSUNITS")
    elif units is None and document.is_from_curvemap:
        # It names a unit that has no code in a custom property.
        name = str(document.header.get("Units")).strip()
        return name if name in SIZES else None
    elif units is None and system:
        # That variable only chooses the patterns of lines and hatches.
        reading.note(f"no units, as the file only says that it is {system}", "$MEASUREMENT")
    return units


def units_of_layout(layout: Layout, document: Definitions, reading: Reading) -> str | None:
    """$INSUNITS is model space's alone."""
    units = unit_of(layout.content.unit_code)
    if units is None and layout.settings is not None:
        units = _plotted_units(layout.settings)
    model = unit_of(document.header.get("$INSUNITS"))
    if units is None:
        reading.note("no units, as the layout states none", f"layout {layout.name}")
    elif model and units != model:
        reading.note(f"the layout's unit is {units}, and model space's is {model}", "$INSUNITS")
    return units


def _plotted_units(settings: Record) -> str | None:
    """The unit that is as long as a unit of the layout comes out on paper."""
    paper = _PAPER_UNITS.get(settings.integer(72, -1))
    is_standard = int(settings.first(70, 0)) & _USES_STANDARD_SCALE
    on_paper, drawn = settings.number(142, 1.0), settings.number(143, 1.0)
    if paper is None or (is_standard and settings.integer(75, -1) == _SCALED_TO_FIT):
        return None
    if not all(0 < length < float("inf") for length in (on_paper, drawn)):
        return None
    size = SIZES[paper] * exact(on_paper, "a scale") / exact(drawn, "a scale")
    return next((name for name in _PAPER_UNITS.values() if SIZES[name] == size), None)
