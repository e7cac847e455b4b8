"""A document that ezdxf holds in memory, of which only what is asked for becomes records."""

from collections.abc import Iterable
from typing import Any

from ezdxf.lldxf.const import DXF12

from ....jobs import checkpoint
from ...units import DXF_APPLICATION
from ..reading import MAX_EXPANDED, Reading
from .code_pages import unescaped
from .document import EXTERNAL, Block, Definitions, Layer, Layout
from .entities import CURVE_KINDS, HATCH_KINDS
from .ezdxf_records import bare_record, partial_record, whole_record
from .records import Damaged, Record

_LAYER = ("name", "flags", "color")
_PLOT_SETTINGS = (
    *("plot_layout_flags", "plot_paper_units", "standard_scale_type"),
    *("scale_numerator", "scale_denominator"),
)
_VERTEX = ("location", "bulge", "flags")
_VIEWPORT = ("layer", "id")
_INVISIBLE = 60
_BYTES_IN_A_GROUP = 8  # about, in a file


class EzdxfDocument(Definitions):
    """It has what its saved file would have. Entities that have no document have None for one."""

    def __init__(self, document: Any, reading: Reading) -> None:
        layers = () if document is None else document.layers
        super().__init__((partial_record(layer, _LAYER) for layer in layers), reading)
        self._document, self._reading = document, reading
        self._kinds = CURVE_KINDS | {"INSERT", *(HATCH_KINDS if reading.request.hatches else ())}
        self._blocks: dict[int, Block] = {}  # by the id of ezdxf's block record
        self._unfilled: list[tuple[Block, Any]] = []
        self._placed: dict[Record, Block] = {}
        self._clipped: set[Record] = set()
        self._group_count = 0
        self.header, self.is_from_curvemap = {}, False
        # ezdxf fills in variables and objects that R12 does not have, with its own defaults.
        self._is_r12 = document is not None and document.dxfversion <= DXF12
        self._has_handles = not self._is_r12 or bool(document.header.get("$HANDLING", 0))
        if document is not None:
            self.is_from_curvemap = DXF_APPLICATION in document.appids
        if document is not None and not self._is_r12:
            header = document.header
            self.header["$INSUNITS"] = header.get("$INSUNITS", 0)
            self.header["Units"] = header.custom_vars.get("Units")

    @property
    def limit(self) -> int:
        """Of what the records so far may expand to."""
        return MAX_EXPANDED + _BYTES_IN_A_GROUP * self._group_count

    def block_of(self, insert: Record) -> Block | None:
        return self._placed.get(insert)

    def is_clipped(self, insert: Record) -> bool:
        return insert in self._clipped

    def is_hidden(self, entity: Record) -> bool:
        layer = self.layer(entity.text(8, "0"))
        is_off = layer.is_off and entity.kind != "INSERT"
        return layer.is_frozen or is_off or bool(entity.integer(_INVISIBLE))

    def reveal(self, entity: Record) -> None:
        """Switches on this entity and its layer."""
        entity.groups.pop(_INVISIBLE, None)
        name = self.layer(entity.text(8, "0")).name
        self._layers[name.casefold()] = Layer(name)
        self._spelled_layers.clear()

    def layout(self, space: Any, entities: list[Record]) -> Layout:
        """A block or a sheet of paper space, as holding these entities."""
        sheet = getattr(space, "dxf_layout", None)
        has_settings = sheet is not None and not self._is_r12
        settings = partial_record(sheet, _PLOT_SETTINGS) if has_settings else None
        content = Block(space.name, self._unit_code(space), entities=entities)
        return Layout(space.name, content, settings)

    def records(self, numbered: Iterable[tuple[int, Any]]) -> list[Record]:
        """Of some entities, each with its index. The blocks that they place are then known."""
        try:
            records = [self._record(entity, number) for number, entity in numbered]
            while self._unfilled:
                block, entities = self._unfilled.pop()
                block.entities = [self._record(entity, k) for k, entity in enumerate(entities)]
        except Damaged as error:
            raise self._reading.error(error.place, f"it is damaged: {error}") from None
        return records

    def bare_records(self, entities: Iterable[Any]) -> list[Record]:
        return [bare_record(entity, self._handle(entity), k) for k, entity in enumerate(entities)]

    def _handle(self, entity: Any) -> str | None:
        return entity.dxf.handle if self._has_handles else None

    def _unit_code(self, space: Any) -> int:
        return 0 if self._is_r12 else int(space.block_record.dxf.get("units", 0))

    def _record(self, entity: Any, number: int) -> Record:
        checkpoint()
        kind = entity.dxftype()
        if kind == "VIEWPORT":
            return partial_record(entity, _VIEWPORT)
        if kind not in self._kinds:
            return bare_record(entity, self._handle(entity), number)
        record = whole_record(entity, self._handle(entity), number)
        if kind == "POLYLINE":
            vertices = (vertex for vertex in entity.vertices if vertex.is_alive)
            record.children = [partial_record(vertex, _VERTEX) for vertex in vertices]
        elif kind == "INSERT":
            record.children = self.bare_records(a for a in entity.attribs if a.is_alive)
            self._place(record, entity)
        self._group_count += len(record.codes) + len(record.children)
        return record

    def _place(self, record: Record, insert: Any) -> None:
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            self._clipped.add(record)
        name = insert.dxf.name
        space = self._document.blocks.get(name) if name and self._document is not None else None
        if space is None:
            return
        if (key := id(space.block_record)) not in self._blocks:
            head = space.block.dxf
            base, is_external = head.base_point.xyz, bool(head.flags & EXTERNAL)
            block = Block(unescaped(space.name), self._unit_code(space), base, is_external)
            self._blocks[key] = block
            self._unfilled.append((block, space))
        self._placed[record] = self._blocks[key]
