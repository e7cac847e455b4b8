"""Cuts tags into sections of records: entities, table entries and objects."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.lldxf.types import POINT_CODES

from ....jobs import checkpoint
from ..reading import Reading
from .records import Damaged, Record
from .tags import UNKNOWN_CODE, Tags

_IS_X = np.array([code in POINT_CODES for code in range(UNKNOWN_CODE + 1)])
_OUTLINE = frozenset(("SECTION", "ENDSEC", "EOF"))
_NAMES = ("HEADER", "CLASSES", "TABLES", "BLOCKS", "ENTITIES", "OBJECTS")
_CURVES = ("LINE", "XLINE", "RAY", "CIRCLE", "ARC", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")
# Where the records that a drawing needs are read or noted. The last is their proper section.
_HOMES = {
    "LAYER": ("ENTITIES", "TABLES"),
    "BLOCK": ("BLOCKS",),
    **dict.fromkeys((*_CURVES, "INSERT", "HATCH"), ("BLOCKS", "ENTITIES")),
}


class DxfSections:
    """Checks the outline of the whole file, and builds records only when they are asked for.

    A section runs up to the next one, so an ENDSEC too many or too few changes nothing.
    """

    def __init__(self, tags: Tags, reading: Reading) -> None:
        self._index(tags)
        if strays := self._stray_ends():
            for start in strays:
                reading.note("stray ENDSEC ignored", tags.place(start))
            self._index(tags.without(strays))
        self._check_points()
        self._ranges: dict[str, list[range]] = {}
        self._find_ranges(reading)

    def __contains__(self, section: str) -> bool:
        return section in self._ranges

    def _index(self, tags: Tags) -> None:
        self._tags = tags
        self._starts: list[int] = np.flatnonzero(tags.codes == 0).tolist()
        self._kinds: list[str] = [tags.values[start] for start in self._starts]
        self._marks = [number for number, kind in enumerate(self._kinds) if kind in _OUTLINE]

    def _stray_ends(self) -> list[int]:
        """The tags of the ENDSECs that have more of their section after them, or no section."""
        strays = []
        is_open = False
        for number in self._marks:
            start = self._starts[number]
            if self._kinds[number] != "ENDSEC":
                is_open = True
            elif self._names_section(start + 1) and self._tags.values[start - 1] != "SECTION":
                raise Damaged(self._tags.place(start + 1), "a section has lost its SECTION")
            elif not is_open or self._tags.values[start + 1] not in ("SECTION", "EOF"):
                strays.append(start)
        return strays

    def _names_section(self, index: int) -> bool:
        return self._tags.codes[index] == 2 and self._tags.values[index].strip().upper() in _NAMES

    def _check_points(self) -> None:
        codes = self._tags.codes
        unpaired = np.flatnonzero(_IS_X[codes[:-1]] & (codes[1:] != codes[:-1] + 10))
        owners = np.searchsorted(self._starts, unpaired) - 1
        for index, owner in zip(unpaired.tolist(), owners.tolist()):
            # Some old files list a line's two x before its two y.
            if self._kinds[owner] != "LINE" or codes[index] not in (10, 11):
                cause = f"group {codes[index]} is not followed by its y coordinate"
                raise Damaged(self._tags.place(index), cause)

    def _find_ranges(self, reading: Reading) -> None:
        tags = self._tags
        self._check_homes("", range(self._marks[0]))
        for first, stop in pairwise(self._marks):
            if self._kinds[first] != "SECTION":
                continue
            start = self._starts[first]
            if tags.codes[start + 1] != 2:
                raise Damaged(tags.place(start), "a SECTION has no name")
            if self._kinds[stop] != "ENDSEC":
                reading.note("missing ENDSEC assumed", tags.place(self._starts[stop]))
            name = tags.values[start + 1].strip().upper()
            self._check_homes(name, range(first, stop))
            self._ranges.setdefault(name, []).append(range(first, stop))

    def _check_homes(self, section: str, numbers: range) -> None:
        """Where the start of a section is lost, its records would be passed over in silence."""
        kinds = self._kinds[numbers.start : numbers.stop]
        lost = [kind for kind in _HOMES.keys() & kinds if section not in _HOMES[kind]]
        if lost:
            number = numbers[min(map(kinds.index, lost))]
            kind = self._kinds[number]
            cause = f"this {kind} is outside the {_HOMES[kind][-1]} section"
            raise Damaged(self._tags.place(self._starts[number]), cause)

    def _record(self, number: int) -> Record:
        start, stop = self._starts[number], self._starts[number + 1]
        return Record(self._tags, start, self._tags.codes[start:stop].tolist())

    def records(self, section: str, kinds: Collection[str] | None = None) -> Iterator[Record]:
        for numbers in self._ranges.get(section, ()):
            for number in numbers[1:]:
                if kinds is None or self._kinds[number] in kinds:
                    checkpoint()
                    yield self._record(number)

    def header(self) -> dict[str, Any]:
        """The first value of each variable, by its name in upper case.

        A custom property is there too, by its name as it is written.
        """
        variables: dict[str, Any] = {}
        for numbers in self._ranges.get("HEADER", ()):
            record = self._record(numbers[0])
            for code, name, value in zip(record.codes, record.values, record.values[1:]):
                if code != 9:
                    continue
                key = name.strip().upper()
                if key == "$CUSTOMPROPERTY":
                    key = str(variables.get("$CUSTOMPROPERTYTAG")).strip()
                variables[key] = value
        return variables
