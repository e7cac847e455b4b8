"""The curves that a space shows, with its blocks expanded and its hidden layers left out."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ....curves.angles import direction
from ....curves.protocol import labelled
from ....errors import CurvemapError, ReadError, TimeLimitError
from ....jobs import checkpoint
from ....parsing.numbers import exact
from ..reading import MAX_DEPTH, MAX_EXPANDED, Reading, Remedy
from .document import Block, Definitions, Layer
from .entities import CURVE_KINDS, HATCH_KINDS, figures_of, vertex_count
from .figures import (
    ZERO_EXTRUSION,
    Figure,
    LeftOut,
    NotFlat,
    extrusion_of,
    has_zero_extrusion,
    location_of,
)
from .records import NO_HANDLE, Record, Vector
from .space import WORLD, Placement, triple
from .stated_units import unit_of

# What geometry in doubles raises on senseless numbers.
_SENSELESS = (ValueError, LookupError, ArithmeticError)
_HIDDEN = "left out, being invisible or on a layer that is off"
_INVISIBLE = 60


class _Context(NamedTuple):
    """What a block's entities take from the reference that places them."""

    placement: Placement
    layer: Layer
    block: str | None
    units: str | None


class Walker:
    """Adds curves and notes to a reading.

    An entity is chosen by its own layer, or by its INSERT's if that is layer 0. An INSERT's layer
    counts for the whole block only if it is frozen or excluded.
    """

    def __init__(self, document: Definitions, reading: Reading) -> None:
        self._document, self._reading = document, reading
        self._kinds = CURVE_KINDS | HATCH_KINDS if reading.request.hatches else CURVE_KINDS
        self._sizes: dict[Block, tuple[int, int]] = {}
        self._figures: dict[Record, list[Figure]] = {}
        self._handle_owners: dict[str, Record] = {}
        self._wanted = {layer: reading.wants(layer) for layer in reading.layers}

    def measure(self, outer: Block, path: tuple[Block, ...], limit: int) -> tuple[int, int]:
        """The size and depth that a block expands to. Refuses too much before anything is built."""
        size = depth = 0
        for entity in outer.entities:
            size += vertex_count(entity) if entity.kind in self._kinds else 1
            if entity.kind != "INSERT" or (block := self._document.block_of(entity)) is None:
                continue
            checkpoint()
            if block in path:
                raise self._reading.error(entity.place, f"the block {block.name!r} contains itself")
            if block not in self._sizes and len(path) < MAX_DEPTH:
                self._sizes[block] = self.measure(block, (*path, block), limit)
            inner, below = self._sizes.get(block, (0, MAX_DEPTH))
            columns, rows = _grid(entity)
            size += columns * rows * (inner + 1)
            depth = max(depth, below + 1)
            if len(path) + depth > MAX_DEPTH:
                cause = f"blocks are nested deeper than the limit of {MAX_DEPTH}"
                raise self._reading.error(entity.place, cause)
            if size > limit:
                cause = f"its blocks expand past the limit of {MAX_EXPANDED} entities and vertices"
                raise self._reading.error(entity.place, cause)
        return size, depth

    def add_space(self, space: Block, units: str | None) -> None:
        self._add(space, _Context(WORLD, self._document.layer("0"), None, units))

    def is_asked_for(self, entity: Record) -> bool:
        """Whether the choice of layers lets in this entity of a space, or some of its block."""
        layer = self._document.layer(entity.text(8, "0"))
        if entity.kind == "INSERT":
            return not self._reading.excludes(layer.name)
        return self._wants(layer)

    def _wants(self, layer: Layer) -> bool:
        is_wanted = self._wanted.get(layer.name)
        return self._reading.wants(layer.name) if is_wanted is None else is_wanted

    def _layer(self, entity: Record, inherited: Layer) -> Layer:
        layer = self._document.layer(entity.groups.get(8, "0"))
        return inherited if layer.name == "0" else layer

    def _add(self, block: Block, context: _Context) -> None:
        for entity in block.entities:
            checkpoint()
            try:
                if entity.kind == "INSERT":
                    self._add_insert(entity, context)
                else:
                    self._add_entity(entity, context)
            except (ReadError, TimeLimitError):
                raise
            except (CurvemapError, OverflowError) as error:
                raise self._reading.error(entity.place, str(error)) from None
            except _SENSELESS as error:
                raise self._reading.error(entity.place, f"it is damaged: {error}") from None

    def _add_entity(self, entity: Record, context: _Context) -> None:
        reading, kind = self._reading, entity.kind
        layer = self._layer(entity, context.layer)
        if not self._wants(layer):
            self._note_other_layer(entity, layer, context)
            return
        is_hidden = (layer.is_frozen or layer.is_off) and not reading.names(layer.name)
        is_invisible = entity.integer(_INVISIBLE)
        if kind not in self._kinds:
            is_shown_hatch = kind in HATCH_KINDS and not (is_hidden or is_invisible)
            if kind != "VIEWPORT":
                remedy = Remedy("hatches") if is_shown_hatch else None
                reading.note(f"{kind} left out", entity.place, remedy)
        elif is_invisible:
            reading.note(_HIDDEN, entity.place)
        elif is_hidden:
            reading.note(_HIDDEN, entity.place, Remedy("layers", layer.name))
        else:
            self._convert(entity, layer, context)

    def _note_other_layer(self, entity: Record, layer: Layer, context: _Context) -> None:
        """Whoever asks for an INSERT's layer may expect all of its block."""
        reading = self._reading
        is_in_named_block = context.block is not None and reading.names(context.layer.name)
        if is_in_named_block and entity.kind in self._kinds and not reading.excludes(layer.name):
            message = "left out of a block, being on a layer that was not asked for"
            reading.note(message, entity.place, Remedy("layers", layer.name))

    def _convert(self, entity: Record, layer: Layer, context: _Context) -> None:
        reading = self._reading
        try:
            figures = self._figures.get(entity) or figures_of(
                entity, self._document.is_from_curvemap
            )
            curves = [figure.placed(context.placement) for figure in figures]
        except NotFlat:
            reading.note(f"3D {entity.kind} left out", entity.place)
            return
        except LeftOut as reason:
            reading.note(str(reason), entity.place)
            return
        properties = {"layer": layer.name}
        if handle := entity.handle:
            properties["handle"] = handle
            if handle == NO_HANDLE or self._handle_owners.setdefault(handle, entity) is not entity:
                reading.note("handle that is 0 or repeated", entity.place)
        if context.block:
            properties["block"] = context.block
            self._figures[entity] = figures
        for figure, curve in zip(figures, curves):
            for message in figure.notes:
                reading.note(message, entity.place)
            reading.curves.append(labelled(curve, None, properties))

    def _add_insert(self, insert: Record, context: _Context) -> None:
        reading = self._reading
        layer = self._layer(insert, context.layer)
        if reading.excludes(layer.name):
            return
        if insert.integer(_INVISIBLE):
            reading.note(_HIDDEN, insert.place)
        elif layer.is_frozen and not reading.names(layer.name):
            reading.note(_HIDDEN, insert.place, Remedy("layers", layer.name))
        elif (block := self._document.block_of(insert)) is None:
            reading.note(f"INSERT of the undefined block {insert.text(2)!r} left out", insert.place)
        else:
            self._expand(insert, block, layer, context)

    def _expand(self, insert: Record, block: Block, layer: Layer, context: _Context) -> None:
        for attribute in insert.children:
            if self._wants(self._layer(attribute, layer)):
                self._reading.note("ATTRIB left out", attribute.place)
        units = unit_of(block.unit_code) if block.unit_code else context.units
        for message in self._remarks(insert, block, units, context.units):
            self._reading.note(message, insert.place)
        for placement in _placements(insert, block.base):
            checkpoint()
            self._add(block, _Context(context.placement.after(placement), layer, block.name, units))

    def _remarks(
        self, insert: Record, block: Block, units: str | None, outer_units: str | None
    ) -> Iterator[str]:
        if block.is_external:
            yield "external reference left out"
        if self._document.is_clipped(insert):
            yield "clipping of a block ignored"
        if has_zero_extrusion(insert):
            yield ZERO_EXTRUSION
        if not (insert.number(41, 1.0) and insert.number(42, 1.0)):
            yield "INSERT's scale of 0 read as 1"
        # A CAD program converts a block's units by the scale that it gives the INSERT.
        if units and units != outer_units and abs(insert.number(41, 1.0)) == 1:
            outer = outer_units or "not stated"
            yield f"block with the unit {units} placed unscaled, where the unit is {outer}"


def _grid(insert: Record) -> tuple[int, int]:
    """The columns and rows. Copies with no spacing would only repeat the first."""
    columns = max(insert.integer(70), 1) if insert.number(44) else 1
    return columns, max(insert.integer(71), 1) if insert.number(45) else 1


def _placements(insert: Record, base: Vector) -> Iterator[Placement]:
    insert.require_single()
    insert.require(10, "insertion point")
    rotation = insert.number(50)
    cosine, sine = direction(exact(rotation, "the rotation")) if rotation else (1, 0)
    turn = Placement.of((cosine, sine, 0), (-sine, cosine, 0), (0, 0, 1), location_of(insert))
    turn = extrusion_of(insert).after(turn)
    x, y, z = insert.number(41) or 1.0, insert.number(42) or 1.0, insert.number(43, 1.0)
    scale = Placement.of((x, 0, 0), (0, y, 0), (0, 0, z), (0, 0, 0))
    scale = scale.after(Placement.shift([-coordinate for coordinate in base]))
    across, up, _ = triple((insert.number(44), insert.number(45), 0))
    columns, rows = _grid(insert)
    for row, column in product(range(rows), range(columns)):
        yield turn.after(Placement.shift((column * across, row * up, 0))).after(scale)
