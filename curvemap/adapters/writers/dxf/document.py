"""The text of a DXF file's entities, groups and layers.

It is spelled here because ezdxf's objects cost many times more than reading the file back does.
Every group's text starts with a line feed.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from ....arrangement.linework.conics import XY, Axes, Net
from ....arrangement.linework.window import Window
from ...units import DXF_APPLICATION
from .frame import frame

CORNER, BULGE = "\n 10\n%r\n 20\n%r", "\n 42\n%r"

_MAX_TEXT = 250
_MAX_EXTENDED = 15_000  # AutoCAD refuses a file in which an entity has over 16 KB of extended data
_NOT_IN_NAMES = re.compile('[<>/\\\\":;?*|=`,^\0-\x1f\ud800-\udfff]')
_POINT = CORNER + "\n 30\n0.0"
_RATIONAL = 4


class Entity(NamedTuple):
    kind: str
    geometry: str


def polyline(corners: str, corner_count: int, closed: bool) -> Entity:
    """`corners` is a `CORNER` for each, with a `BULGE` after those that start an arc."""
    head = f"\n100\nAcDbPolyline\n 90\n{corner_count}\n 70\n{closed:d}"
    return Entity("LWPOLYLINE", head + corners)


def ellipse(axes: Axes, first: float, last: float) -> Entity:
    """Its arc anticlockwise between these parameters."""
    return Entity("ELLIPSE", f"{_whole_ellipse(axes)}\n 41\n{first!r}\n 42\n{last!r}")


@lru_cache(maxsize=1024)
def _whole_ellipse(axes: Axes) -> str:
    """Adding 0 takes the sign off a zero, which the cache would not tell apart."""
    x, y, across, up = (value + 0.0 for value in axes.centre + axes.major)
    axis = f"\n 11\n{across!r}\n 21\n{up!r}\n 31\n0.0"
    return f"\n100\nAcDbEllipse{_POINT % (x, y)}{axis}\n 40\n{axes.ratio!r}"


def spline(nets: list[Net]) -> Entity:
    degree = len(nets[0].points) - 1
    points = nets[0].points[:1]
    weights = [1.0] if nets[0].weights else []
    for net in nets:
        points += net.points[1:]
        weights += [weights[-1] * weight for weight in (net.weights or [])[1:]]
    knots = "".join(f"\n 40\n{knot}.0" * degree for knot in range(len(nets) + 1))
    groups = [
        f"\n100\nAcDbSpline\n 70\n{_RATIONAL if weights else 0}\n 71\n{degree}"
        f"\n 72\n{len(points) + degree + 1}\n 73\n{len(points)}\n 74\n0"
        f"\n 40\n0.0{knots}\n 40\n{len(nets)}.0",
        *map("\n 41\n%r".__mod__, weights),
        *map(_POINT.__mod__, points),
    ]
    return Entity("SPLINE", "".join(groups))


def point(place: XY) -> Entity:
    return Entity("POINT", f"\n100\nAcDbPoint{_POINT % place}")


class Document:
    def __init__(self, units: str | None) -> None:
        self._frame = frame(units)
        self._handles = map("%X".__mod__, count(self._frame.free_handle))
        # By an entity's handle: its text before and after the list of its groups; and that list.
        self._entities: dict[str, tuple[str, str]] = {}
        self._memberships: dict[str, str] = {}
        self._objects: list[str] = []
        self._group_names: list[str] = []
        self._layer_records: list[str] = []
        self._layers: dict[str | None, str] = {None: "0", "0": "0"}
        self._taken_layers = {"0"}

    def add(self, entity: Entity, layer: str | None = None, details: str = "") -> str:
        """Returns its handle. `details` is one line of ASCII, kept as extended data."""
        handle = next(self._handles)
        extension = ""
        extended = ""
        if len(details) > _MAX_EXTENDED:
            extension = self._extension(handle, details)
        elif details:
            extended = f"\n1001\n{DXF_APPLICATION}{_in_chunks(1000, details)}"
        name = self._layers.get(layer) or self._new_layer(layer or "")
        self._entities[handle] = (
            f"\n  0\n{entity.kind}\n  5\n{handle}{extension}",
            f"\n330\n{self._frame.model_space}\n100\nAcDbEntity\n  8\n{name}"
            f"{entity.geometry}{extended}",
        )
        return handle

    def add_group(self, name: str, members: Sequence[str]) -> None:
        handle = next(self._handles)
        owner = self._frame.groups
        self._group_names.append(f"\n  3\n{name}\n350\n{handle}")
        self._objects.append(
            f"\n  0\nGROUP\n  5\n{handle}\n102\n{{ACAD_REACTORS\n330\n{owner}\n102\n}}"
            f"\n330\n{owner}\n100\nAcDbGroup\n300\n\n 70\n0\n 71\n1\n340\n"
            + "\n340\n".join(members)
        )
        for member in members:
            self._memberships[member] = f"{self._memberships.get(member, '')}\n330\n{handle}"

    def text(self, window: Window) -> str:
        entities = (
            f"{head}\n102\n{{ACAD_REACTORS{groups}\n102\n}}{rest}"
            if (groups := self._memberships.get(handle))
            else head + rest
            for handle, (head, rest) in self._entities.items()
        )
        return self._frame.text.format(
            free_handle=next(self._handles),
            view_x=(window.xmin + window.xmax) / 2,
            view_y=(window.ymin + window.ymax) / 2,
            view_height=window.diagonal,
            layer_count=len(self._frame.layer_names) + len(self._layer_records),
            layers="".join(self._layer_records),
            entities="".join(entities),
            group_names="".join(self._group_names),
            objects="".join(self._objects),
        )

    def _extension(self, owner: str, details: str) -> str:
        dictionary, record = next(self._handles), next(self._handles)
        self._objects.append(
            f"\n  0\nDICTIONARY\n  5\n{dictionary}\n330\n{owner}\n100\nAcDbDictionary"
            f"\n280\n1\n281\n1\n  3\n{DXF_APPLICATION}\n350\n{record}"
            f"\n  0\nXRECORD\n  5\n{record}\n330\n{dictionary}\n100\nAcDbXrecord"
            f"\n280\n1{_in_chunks(1, details)}"
        )
        return f"\n102\n{{ACAD_XDICTIONARY\n360\n{dictionary}\n102\n}}"

    def _new_layer(self, wanted: str) -> str:
        allowed = _NOT_IN_NAMES.sub("_", wanted)[:_MAX_TEXT].strip() or "_"
        # Names that differ only in letter case, or in what was replaced, stay apart.
        choices = chain([allowed], (f"{allowed}_{number}" for number in count(2)))
        name = next(choice for choice in choices if choice.casefold() not in self._taken_layers)
        self._layers[wanted] = name
        self._taken_layers.add(name.casefold())
        if name.lower() not in map(str.lower, self._frame.layer_names):
            record = self._frame.layer.format(handle=next(self._handles), name=name)
            self._layer_records.append(record)
        return name


def _in_chunks(code: int, text: str) -> str:
    starts = range(0, len(text), _MAX_TEXT)
    return "".join([f"\n{code:3}\n{text[start : start + _MAX_TEXT]}" for start in starts])
