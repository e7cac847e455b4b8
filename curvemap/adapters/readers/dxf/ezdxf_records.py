"""The records that ezdxf would write for its entities, which are left as they are."""

from collections.abc import Iterable, Sequence
from copy import copy, deepcopy
from typing import Any

import numpy as np
from ezdxf.entities.dxfentity import DXFTagStorage
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagwriter import AbstractTagWriter
from ezdxf.lldxf.types import TYPE_TABLE, DXFVertex

from .entities import HATCH_KINDS
from .records import Damaged, Record
from .tags import Tags

_HANDLE, _LAYER, _INVISIBLE = 5, 8, 60
_NO_CODES = np.empty(0, np.int16)


class _Groups(AbstractTagWriter):
    """Collects values as `read_tags` would give them back."""

    def __init__(self, kind: str, handle: str | None) -> None:
        self.codes: list[int] = [0]
        self.values: list[Any] = [kind]
        self.write_tag2(_HANDLE, handle)

    def write_tag(self, tag: Any) -> None:
        if type(tag) is DXFVertex:
            self.write_vertex(tag.code, tag.value)
        else:
            self.write_tag2(tag.code, tag.value)

    def write_tag2(self, code: int, value: Any) -> None:
        if value is not None:
            self.values.append(float(value) if code in TYPE_TABLE else str(value))
            self.codes.append(code)

    def write_vertex(self, code: int, vertex: Iterable[float]) -> None:
        coordinates = list(map(float, vertex))
        self.codes += (code, code + 10, code + 20)[: len(coordinates)]
        self.values += coordinates

    def write_str(self, s: str) -> None:
        lines = s.split("\n")
        for code, value in zip(lines[::2], lines[1::2]):
            self.write_tag2(int(code), value)

    def record(self, number: int) -> Record:
        """The number is its place in messages, if it has no handle."""
        return Record(Tags(_NO_CODES, self.values, (number,), "index"), 0, self.codes)


def whole_record(entity: Any, handle: str | None, number: int) -> Record:
    """Without its children. Raises `Damaged` if ezdxf could not write it."""
    groups = _Groups(entity.dxftype(), handle)
    try:
        _expendable(entity).export_entity(groups)
    except (DXFError, AssertionError, TypeError, ValueError) as error:
        raise Damaged(groups.record(number).place, str(error)) from None
    return groups.record(number)


def bare_record(entity: Any, handle: str | None, number: int) -> Record:
    """Enough of an entity to note that it is left out."""
    groups = _Groups(entity.dxftype(), handle)
    is_unknown = isinstance(entity, DXFTagStorage)
    attributes = entity.graphic_properties() if is_unknown else entity.dxf
    groups.write_tag2(_LAYER, attributes.get("layer"))
    groups.write_tag2(_INVISIBLE, attributes.get("invisible"))
    return groups.record(number)


def partial_record(entry: Any, attributes: Sequence[str]) -> Record:
    groups = _Groups(entry.dxftype(), entry.dxf.handle)
    entry.dxf.export_dxf_attribs(groups, attributes)
    return groups.record(0)


def _expendable(entity: Any) -> Any:
    """In writing them, ezdxf sets the ratio of an ellipse and the tangents of a hatch's splines.

    Its own `copy` would copy objects of the document too.
    """
    kind = entity.dxftype()
    if kind != "ELLIPSE" and kind not in HATCH_KINDS:
        return entity
    twin = copy(entity)
    twin.dxf = entity.dxf.copy(twin)
    if kind in HATCH_KINDS:
        twin.paths = deepcopy(entity.paths)
    return twin
