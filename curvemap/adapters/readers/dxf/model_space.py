"""The curves that a DXF drawing shows in model space, with its blocks expanded."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3

from ....curves.angles import direction
from ....curves.numbers import exact
from ....errors import CurvemapError
from ...units import DXF_UNITS
from ..reading import MAX_DEPTH, MAX_EXPANDED, Reading
from .entities import CONVERTERS, NotFlat, vertex_count
from .loading import DAMAGE, handle_of, load, place_of
from .space import WORLD, Placement, triple


class _Context(NamedTuple):
    """What a block's entities take from the reference that places them."""

    placement: Placement = WORLD
    layer: str = "0"
    block: str | None = None


def read_dxf(data: bytes, reading: Reading) -> None:
    document = load(data, reading)
    # ezdxf makes up a header, in metres, for a file that has none.
    stated = b"$INSUNITS" in data.replace(b"\0", b"").upper()
    code = document.header.get("$INSUNITS", 0) if stated else 0
    reading.units = DXF_UNITS[int(code)] if code in range(len(DXF_UNITS)) else None
    walker = None
    try:
        walker = _Walker(document, reading)
        walker.measure(document.modelspace(), (), MAX_EXPANDED + len(data))
        walker.add(document.modelspace(), _Context())
        for layout in document.layouts:
            for entity in () if layout.is_modelspace else layout:
                if entity.dxftype() != "VIEWPORT":
                    reading.note("left out, being in paper space", place_of(entity))
    except CurvemapError:
        raise
    except DAMAGE as error:
        raise reading.error(walker.place if walker else None, f"it is damaged: {error}") from None


class _Walker:
    def __init__(self, document: Any, reading: Reading) -> None:
        self._document, self._reading = document, reading
        self._sizes: dict[str, tuple[int, int]] = {}
        layers = {decode_dxf_unicode(layer.dxf.name): layer for layer in document.layers}
        self._spelling = {name.casefold(): name for name in layers}
        self._frozen = {name for name, layer in layers.items() if layer.is_frozen()}
        self._hidden = self._frozen | {name for name, layer in layers.items() if layer.is_off()}
        self.place: str | None = None

    def _block(self, insert: Any) -> Any:
        block = self._document.blocks.get(insert.dxf.name or "")
        if block is None:
            raise self._reading.error(
                place_of(insert), f"the block {insert.dxf.name!r} is not defined"
            )
        return block

    def measure(
        self, entities: Iterable[Any], path: tuple[str, ...], limit: int
    ) -> tuple[int, int]:
        """The size and depth that these expand to. Refuses too much before anything is built."""
        size = depth = 0
        for entity in entities:
            size += vertex_count(entity)
            if entity.dxftype() != "INSERT":
                continue
            block = self._block(entity)
            if block.name in path:
                raise self._reading.error(
                    place_of(entity), f"the block {block.name!r} contains itself"
                )
            if block.name not in self._sizes and len(path) < MAX_DEPTH:
                self._sizes[block.name] = self.measure(block, (*path, block.name), limit)
            inner, below = self._sizes.get(block.name, (0, MAX_DEPTH))
            columns, rows = _grid(entity)
            size, depth = size + columns * rows * (inner + 1), max(depth, below + 1)
            if len(path) + depth > MAX_DEPTH:
                cause = f"blocks are nested deeper than the limit of {MAX_DEPTH}"
                raise self._reading.error(place_of(entity), cause)
            if size > limit:
                cause = f"its blocks expand past the limit of {MAX_EXPANDED} entities and vertices"
                raise self._reading.error(place_of(entity), cause)
        return size, depth

    def add(self, entities: Iterable[Any], context: _Context) -> None:
        reading = self._reading
        for entity in entities:
            self.place = place = place_of(entity)
            kind = entity.dxftype()
            if kind != "INSERT" and kind not in CONVERTERS:
                reading.note(f"{kind} left out", place)
                continue
            layer = decode_dxf_unicode(entity.dxf.layer).strip()
            layer = context.layer if layer == "0" else self._spelling.get(layer.casefold(), layer)
            hidden = self._frozen if kind == "INSERT" else self._hidden
            if kind != "INSERT" and not reading.wants(layer):
                continue
            if entity.dxf.invisible or (layer in hidden and not reading.selects_layers):
                reading.note("left out, being invisible or on a layer that is off", place)
                continue
            with reading.at(place):
                if kind == "INSERT":
                    self._expand(entity, context._replace(layer=layer))
                else:
                    self._convert(entity, context._replace(layer=layer))

    def _convert(self, entity: Any, context: _Context) -> None:
        reading, place, kind = self._reading, place_of(entity), entity.dxftype()
        if vertex_count(entity) == 0:
            reading.note(f"empty {kind} left out", place)
            return
        try:
            curve = CONVERTERS[kind](entity, context.placement, lambda m: reading.note(m, place))
        except NotFlat:
            reading.note(f"3D {kind} left out", place)
            return
        known = {"handle": handle_of(entity), "block": context.block}
        properties = {"layer": context.layer, **{key: v for key, v in known.items() if v}}
        reading.curves.append(curve._labelled(None, properties))

    def _expand(self, insert: Any, context: _Context) -> None:
        block, place = self._block(insert), place_of(insert)
        for attribute in insert.attribs:
            self._reading.note("ATTRIB left out", place_of(attribute))
        if block.block.is_xref:
            self._reading.note("external reference left out", place)
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            self._reading.note("clipping of a block ignored", place)
        for placement in _placements(insert, Vec3(block.block.dxf.base_point)):
            name = decode_dxf_unicode(block.name)
            self.add(block, _Context(context.placement.after(placement), context.layer, name))


def _grid(insert: Any) -> tuple[int, int]:
    """Copies with no spacing would only repeat the first."""
    details = insert.dxf
    columns = max(details.column_count, 1) if details.column_spacing else 1
    return columns, max(details.row_count, 1) if details.row_spacing else 1


def _placements(insert: Any, base: Vec3) -> Iterator[Placement]:
    details = insert.dxf
    cosine, sine = direction(exact(details.rotation, "the rotation"))
    turn = Placement.of((cosine, sine, 0), (-sine, cosine, 0), (0, 0, 1), Vec3(details.insert))
    turn = Placement.of_extrusion(Vec3(details.extrusion)).after(turn)
    x, y, z = triple((details.xscale, details.yscale, details.zscale))
    x_base, y_base, z_base = triple(base)
    across, up, _ = triple((details.column_spacing, details.row_spacing, 0))
    columns, rows = _grid(insert)
    for row, column in product(range(rows), range(columns)):
        origin = column * across - x * x_base, row * up - y * y_base, -z * z_base
        yield turn.after(Placement.of((x, 0, 0), (0, y, 0), (0, 0, z), origin))
