"""What a DXF file holds: its layers, blocks and layouts."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from ....caching import cached_property
from ...units import DXF_APPLICATION
from ..reading import Reading
from .code_pages import unescaped
from .records import NO_HANDLE, ORIGIN, Damaged, Record, Vector
from .sections import DxfSections

MODEL = "Model"
EXTERNAL = 4  # among the flags of a block

_MODEL_SPACE, _PAPER_SPACE = "*model_space", "*paper_space"
_R12_NAMES = {"$model_space": _MODEL_SPACE, "$paper_space": _PAPER_SPACE}
_FROZEN = 1
_IN_PAPER_SPACE, _LAYOUT_NAME = 67, 410


class Layer(NamedTuple):
    name: str
    is_frozen: bool = False
    is_off: bool = False


@dataclass(eq=False)
class Block:
    """A block, or the content of a layout. `unit_code` is a value of $INSUNITS."""

    name: str
    unit_code: int = 0
    base: Vector = ORIGIN
    is_external: bool = False
    entities: list[Record] = field(default_factory=list)


class Layout(NamedTuple):
    """A sheet of paper space. Old files have no LAYOUT object for its `settings`."""

    name: str
    content: Block
    settings: Record | None = None


class Definitions(ABC):
    """What the entities of a drawing refer to. Names of layers and blocks match in any case."""

    header: dict[str, Any]
    is_from_curvemap: bool

    def __init__(self, layer_table: Iterable[Record], reading: Reading) -> None:
        self._layers = {"defpoints": Layer("Defpoints")}
        self._spelled_layers: dict[str, Layer] = {}
        for entry in layer_table:
            if name := unescaped(entry.text(2)):
                is_frozen = bool(entry.integer(70) & _FROZEN)
                self._layers[name.casefold()] = Layer(name, is_frozen, entry.integer(62) < 0)
                reading.has_layer(name)

    def layer(self, spelling: str) -> Layer:
        if (layer := self._spelled_layers.get(spelling)) is None:
            name = unescaped(spelling).strip() or "0"
            layer = self._spelled_layers[spelling] = self._layers.get(name.casefold(), Layer(name))
        return layer

    @abstractmethod
    def block_of(self, insert: Record) -> Block | None:
        """None if it is not defined."""

    @abstractmethod
    def is_clipped(self, insert: Record) -> bool:
        """Whether only a part of its block is shown."""


class Document(Definitions):
    """A whole file. Raises `Damaged` if the structure is broken."""

    def __init__(self, sections: DxfSections, reading: Reading) -> None:
        self._sections, self._reading = sections, reading
        self.header = sections.header()
        applications = sections.records("TABLES", ["APPID"])
        self.is_from_curvemap = any(entry.text(2) == DXF_APPLICATION for entry in applications)
        super().__init__(sections.records("TABLES", ["LAYER"]), reading)
        self._blocks: dict[str, Block] = {}
        self._by_handle = self._read_block_table()
        self.model_space = self._blocks.setdefault(_MODEL_SPACE, Block("*Model_Space"))
        self._paper_space = self._blocks.setdefault(_PAPER_SPACE, Block("*Paper_Space"))
        self._spaces = [block for key, block in self._blocks.items() if _is_space(key)]
        self._has_strays = False
        self._read_blocks()
        self.layouts = self._listed_layouts()
        for entity in self._linked(sections.records("ENTITIES")):
            self._space_of(entity).entities.append(entity)
        self._name_other_layouts()
        self._declare_used_layers()

    def block_of(self, insert: Record) -> Block | None:
        """None if it is not defined, unless its definition may be what has lost its start."""
        name = insert.text(2)
        block = self._blocks.get(_key(name)) if name else None
        if block is None and self._has_strays:
            raise self._reading.error(insert.place, f"the block {name!r} is not defined")
        return block

    def layout(self, name: str) -> Layout | None:
        key = name.strip().casefold()
        return next((layout for layout in self.layouts if layout.name.casefold() == key), None)

    def is_clipped(self, insert: Record) -> bool:
        dictionary = self._dictionaries.get(insert.extension) if insert.extension else None
        groups = zip(dictionary.codes, dictionary.values) if dictionary else ()
        return any(code == 3 and key.strip() == "ACAD_FILTER" for code, key in groups)

    @cached_property
    def _dictionaries(self) -> dict[str | None, Record]:
        return {entry.handle: entry for entry in self._sections.records("OBJECTS", ["DICTIONARY"])}

    def _declare_used_layers(self) -> None:
        """A layer needs no entry in the table."""
        for block in [*self._blocks.values(), *(layout.content for layout in self.layouts)]:
            for spelling in dict.fromkeys(entity.groups.get(8, "0") for entity in block.entities):
                self._reading.has_layer(self.layer(spelling).name)

    def _read_block_table(self) -> dict[str | None, Block]:
        """Returns the blocks by their handles, of which 0 and repeated ones name nothing."""
        entries = list(self._sections.records("TABLES", ["BLOCK_RECORD"]))
        uses = Counter(entry.handle for entry in entries)
        by_handle: dict[str | None, Block] = {}
        for entry in entries:
            name = entry.text(2)
            block = self._blocks.setdefault(_key(name), Block(unescaped(name), entry.integer(70)))
            if entry.handle not in (None, NO_HANDLE) and uses[entry.handle] == 1:
                by_handle[entry.handle] = block
        return by_handle

    def _read_blocks(self) -> None:
        block = None
        defined: set[str] = set()
        for record in self._linked(self._sections.records("BLOCKS")):
            if record.kind == "BLOCK":
                block = self._opened(record, defined)
            elif record.kind == "ENDBLK":
                block = None
            elif block is not None:
                block.entities.append(record)
            elif "ENTITIES" in self._sections:
                self._has_strays = True
                self._reading.note("left out, being in no block", record.place)
            else:
                raise Damaged(record.place, "it is in no block, and there is no ENTITIES section")
        if self._has_strays:
            # A block that only the table names is empty, unless these entities may be its own.
            kept = [key for key in self._blocks if key in defined or _is_space(key)]
            self._blocks = {key: self._blocks[key] for key in kept}

    def _opened(self, record: Record, defined: set[str]) -> Block:
        """The block that the entities after this BLOCK belong to."""
        owner = self._by_handle.get(record.owner)
        name = unescaped(record.text(2)) or (owner.name if owner else "")
        key = _key(name)
        if key in defined and not _is_space(key) and self._blocks[key].entities:
            self._reading.note("second definition of a block ignored", record.place)
            return Block(name)
        defined.add(key)
        block = self._blocks.setdefault(key, Block(name))
        block.base = record.point(10)
        block.is_external = bool(record.integer(70) & EXTERNAL)
        return block

    def _listed_layouts(self) -> list[Layout]:
        """In the order of their tabs."""
        layouts: list[Layout] = []
        for record in sorted(self._sections.records("OBJECTS", ["LAYOUT"]), key=_tab):
            name, block = unescaped(record.text(1)), self._by_handle.get(record.text(330))
            if name and block in self._spaces and block is not self.model_space:
                layouts.append(Layout(name, block, record))
        return layouts

    def _name_other_layouts(self) -> None:
        """Paper space that no LAYOUT names gets the name that a CAD program would give it."""
        named = [self.model_space, *(layout.content for layout in self.layouts)]
        names = (name for number in count(1) if not self.layout(name := f"Layout{number}"))
        for key, block in sorted(self._blocks.items()):
            if _is_space(key) and block.entities and block not in named:
                self.layouts.append(Layout(next(names), block))

    def _space_of(self, entity: Record) -> Block:
        owner = self._by_handle.get(entity.owner) if self._by_handle else None
        if owner is not None and owner in self._spaces:
            return owner
        if not entity.first(_IN_PAPER_SPACE, 0):
            return self.model_space
        if not (name := unescaped(entity.text(_LAYOUT_NAME))):
            return self._paper_space
        if (layout := self.layout(name)) is None:
            self.layouts.append(layout := Layout(name, Block(name)))
        return layout.content

    def _linked(self, records: Iterable[Record]) -> Iterator[Record]:
        """The entities, with the vertices or attributes that follow one as its children."""
        children: list[Record] = []
        parent = expected = None
        was_interrupted = False
        for record in records:
            kind = record.kind
            if parent is not None:
                if kind == expected:
                    children.append(record)
                    continue
                was_interrupted = kind != "SEQEND"
                if was_interrupted:
                    self._reading.note("missing SEQEND assumed", parent.place)
                parent = None
                if not was_interrupted:
                    continue
            if kind == "POLYLINE" or (kind == "INSERT" and record.integer(66)):
                parent, expected = record, "VERTEX" if kind == "POLYLINE" else "ATTRIB"
                record.children = children = []
            elif was_interrupted and kind == "VERTEX":
                raise Damaged(record.place, "another entity parts it from its POLYLINE")
            yield record
        if parent is not None:
            self._reading.note("missing SEQEND assumed", parent.place)


def _key(block_name: str) -> str:
    name = unescaped(block_name).lower()
    return _R12_NAMES.get(name, name)


def _is_space(key: str) -> bool:
    return key == _MODEL_SPACE or key.startswith(_PAPER_SPACE)


def _tab(layout: Record) -> int:
    return layout.integer(71)
