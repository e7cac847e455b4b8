"""Reads model space, or a layout in its place, and says what the other spaces hold."""

from ..reading import MAX_EXPANDED, Reading, Remedy, listed_names
from .document import MODEL, Block, Document, Layout
from .records import Damaged
from .sections import DxfSections
from .stated_units import unit_of, units_of_layout, units_of_model
from .tags import read_tags
from .walker import Walker


def read_dxf(data: bytes, reading: Reading) -> None:
    try:
        document = Document(DxfSections(read_tags(data, reading), reading), reading)
    except Damaged as error:
        raise reading.error(error.place, f"the DXF structure is damaged: {error}") from None
    reading.layouts = [layout.name for layout in document.layouts]
    model = Layout(MODEL, document.model_space)
    chosen = _chosen_layout(document, reading) or model
    walker = Walker(document, reading)
    walker.measure(chosen.content, (), MAX_EXPANDED + len(data))
    walker.add_space(chosen.content, unit_of(document.header.get("$INSUNITS")))
    for layout in (model, *document.layouts):
        if layout.content is not chosen.content:
            note_space(layout, "model" if layout is model else "paper", walker, reading)
    if chosen is model:
        reading.units = units_of_model(document, reading)
    else:
        note_viewports(chosen.content, reading)
        reading.units = units_of_layout(chosen, document, reading)


def _chosen_layout(document: Document, reading: Reading) -> Layout | None:
    """None for model space."""
    name = reading.request.layout
    if name is None or name.strip().casefold() == MODEL.casefold():
        return None
    if (layout := document.layout(name)) is None:
        known = listed_names([MODEL, *reading.layouts])
        raise reading.error(None, f"there is no layout {name!r}; its layouts are: {known}")
    return layout


def note_space(layout: Layout, kind: str, walker: Walker, reading: Reading) -> None:
    remedy = Remedy("layout", layout.name)
    for entity in layout.content.entities:
        if entity.kind != "VIEWPORT" and walker.is_asked_for(entity):
            reading.note(f"left out, being in {kind} space", entity.place, remedy)


def note_viewports(sheet: Block, reading: Reading) -> None:
    viewports = [entity for entity in sheet.entities if entity.kind == "VIEWPORT"]
    # One is the sheet's own, and shows nothing: number 1, or the first if they have no numbers.
    has_numbers = any(viewport.integer(69) for viewport in viewports)
    for index, viewport in enumerate(viewports, 1):
        if (viewport.integer(69) if has_numbers else index) != 1:
            reading.note("what a VIEWPORT shows left out", viewport.place, Remedy("layout", MODEL))
