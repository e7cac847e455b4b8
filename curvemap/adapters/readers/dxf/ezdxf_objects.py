"""Reads ezdxf's documents, layouts and entities as their saved file would be read."""

from collections.abc import Iterator, Mapping, Set
from typing import Any, NamedTuple

from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import is_graphic_entity

from ....curves.base import Curve
from ....errors import CurvemapError, WrongTypeError
from ..reading import Reading, Request
from .document import Block, Layout
from .entities import CURVE_KINDS, HATCH_KINDS
from .ezdxf_document import EzdxfDocument
from .model_space import note_space, note_viewports
from .stated_units import unit_of, units_of_layout, units_of_model
from .walker import Walker


class Chosen(NamedTuple):
    """What some entities draw, and their units, by their indices; and a reading by document."""

    curves: dict[int, list[Curve]]
    units: dict[int, str | None]
    readings: list[Reading]


def read_space(source: Any) -> Reading:
    """A layout or a block; or the model space of a document."""
    is_document = isinstance(source, Drawing)
    space = source.modelspace() if is_document else source
    if not space.is_alive:
        raise CurvemapError("this ezdxf layout has been deleted")
    reading = Reading(_name_of(space.doc))
    document = EzdxfDocument(space.doc, reading)
    layout = document.layout(space, document.records(enumerate(space)))
    walker = Walker(document, reading)
    walker.measure(layout.content, (), document.limit)
    walker.add_space(layout.content, _units_of_blocks(document, layout, space))
    for name in source.layout_names_in_taborder() if is_document else ():
        if not (sheet := source.layout(name)).is_modelspace:
            note_space(
                document.layout(sheet, document.bare_records(sheet)), "paper", walker, reading
            )
    if space.is_any_paperspace:
        note_viewports(layout.content, reading)
    reading.units = _units(document, space)
    return reading


def read_entities(entities: Mapping[int, Any]) -> Chosen:
    """Hatches and hidden entities are read if there is nothing else, as they are then meant."""
    by_document: dict[int, dict[int, Any]] = {}
    for index, entity in entities.items():
        if not entity.is_alive:
            raise CurvemapError(f"curve {index}: this ezdxf entity has been deleted")
        if not is_graphic_entity(entity):
            raise WrongTypeError(f"curve {index}: an ezdxf {entity.dxftype()} is not a curve")
        by_document.setdefault(id(entity.doc), {})[index] = entity
    kinds = {entity.dxftype() for entity in entities.values()}
    drawn = kinds & {*CURVE_KINDS, "INSERT"}
    request = Request(hatches=not drawn)
    chosen = Chosen({}, {}, [])
    for group in by_document.values():
        _add_group(group, request, drawn or HATCH_KINDS, chosen)
    return chosen


def _add_group(entities: dict[int, Any], request: Request, drawn: Set[str], chosen: Chosen) -> None:
    """Entities of one document. `drawn` are the kinds that may give curves."""
    owner = next(iter(entities.values())).doc
    reading = Reading(_name_of(owner), request)
    document = EzdxfDocument(owner, reading)
    distinct = {id(entity): (index, entity) for index, entity in reversed(entities.items())}
    records = dict(zip(distinct, document.records(distinct.values())))
    candidates = [record for record in records.values() if record.kind in drawn]
    if all(map(document.is_hidden, candidates)):
        for record in candidates:
            document.reveal(record)
    walker = Walker(document, reading)
    walker.measure(Block("", entities=list(records.values())), (), document.limit)
    for index, entity, units in _with_units(entities, document):
        start = len(reading.curves)
        record = records[id(entity)]
        walker.add_space(Block("", entities=[record]), unit_of(document.header.get("$INSUNITS")))
        if record.kind == "VIEWPORT":
            reading.note("VIEWPORT left out", record.place)
        chosen.curves[index] = reading.curves[start:]
        chosen.units[index] = units
    chosen.readings.append(reading)


def _with_units(
    entities: dict[int, Any], document: EzdxfDocument
) -> Iterator[tuple[int, Any, str | None]]:
    by_owner: dict[str | None, str | None] = {}
    for index, entity in entities.items():
        placed = entity
        while placed.dxf.owner is None and placed.has_source_block_reference:
            placed = placed.source_block_reference
        owner = placed.dxf.owner
        if owner not in by_owner:
            holder = None if owner is None or placed.doc is None else placed.doc.entitydb.get(owner)
            space = getattr(holder, "block_layout", None)
            if space is not None and space.is_any_paperspace:
                space = placed.doc.layouts.get_layout_by_key(owner)
            by_owner[owner] = _units(document, space)
        yield index, entity, by_owner[owner]


def _name_of(document: Any) -> str:
    return str(getattr(document, "filename", None) or "ezdxf")


def _units_of_blocks(document: EzdxfDocument, layout: Layout, space: Any) -> str | None:
    """Those that the blocks in a space are expected to have."""
    own = None if space.is_any_layout else unit_of(layout.content.unit_code)
    return own or unit_of(document.header.get("$INSUNITS"))


def _units(document: EzdxfDocument, space: Any) -> str | None:
    """A block with no units has model space's, and so has an entity in no space."""
    unheard = Reading("")  # that there are no units loses nothing, so it is no cause for a warning
    if space is None or space.is_modelspace:
        return units_of_model(document, unheard)
    layout = document.layout(space, [])
    if space.is_any_paperspace:
        return units_of_layout(layout, document, unheard)
    return unit_of(layout.content.unit_code) or units_of_model(document, unheard)
