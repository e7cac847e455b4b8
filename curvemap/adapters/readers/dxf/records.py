"""The groups of one entity, table entry or object."""

from collections.abc import Sequence
from copy import copy
from itertools import pairwise
from typing import Any

from ....errors import CurvemapError
from .tags import UNKNOWN_CODE, Tags

Vector = tuple[float, float, float]

ORIGIN: Vector = (0.0, 0.0, 0.0)
UP: Vector = (0.0, 0.0, 1.0)

NO_HANDLE = "0"

_EMBEDDED, _APPLICATION = 101, 102


class Damaged(Exception):
    """The file's structure is broken at a place."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(cause)
        self.place = place


class Record:
    """The groups from one group 0 to the next, less applications' data and embedded objects.

    `codes` and `values` are in the file's order, and `groups` has the last value of each code.
    `children` are a POLYLINE's vertices or an INSERT's attributes. `extension` is the handle of
    its extension dictionary.
    """

    __slots__ = ("_start", "_tags", "children", "codes", "extension", "groups", "kind", "values")

    def __init__(self, tags: Tags, start: int, codes: list[int]) -> None:
        self._tags, self._start = tags, start
        self.codes = codes
        self.values = tags.values[start : start + len(codes)]
        self.kind: str = self.values[0]
        self.children: Sequence[Record] = ()
        self.extension: str | None = None
        self.groups: dict[int, Any] = dict(zip(codes, self.values))
        if _APPLICATION in self.groups or _EMBEDDED in self.groups:
            self._drop_foreign_groups()

    def _drop_foreign_groups(self) -> None:
        kept: list[tuple[int, Any]] = []
        application, in_head = None, True
        for code, value in zip(self.codes, self.values):
            if application is not None:
                if code == _APPLICATION and value.strip() in ("}", application + "}"):
                    application = None
                elif code == 360 and application == "ACAD_XDICTIONARY":
                    self.extension = value.strip()
            elif code == _APPLICATION and in_head and value.lstrip().startswith("{"):
                application = value.strip()[1:]
            elif code == _EMBEDDED and value.strip() == "Embedded Object":
                break
            else:
                in_head = in_head and code not in (100, 1001)
                kept.append((code, value))
        if application is not None:
            raise Damaged(self.place, "a group 102 opens a brace that is never closed")
        self.codes = [code for code, _ in kept]
        self.values = [value for _, value in kept]
        self.groups = dict(kept)

    @property
    def handle(self) -> str | None:
        return self.first(5, "").strip() or None

    @property
    def owner(self) -> str | None:
        return self.first(330, "").strip() or None

    @property
    def place(self) -> str:
        if (handle := self.handle) and handle != NO_HANDLE:
            return f"{self.kind} {handle}"
        return f"{self.kind} at {self._tags.place(self._start)}"

    def part(self, start: int, stop: int | None = None) -> "Record":
        """Some of its groups, as a record of the same kind."""
        part = copy(self)
        part.codes, part.values = self.codes[start:stop], self.values[start:stop]
        part.groups = dict(zip(part.codes, part.values))
        return part

    def parts(self, code: int) -> list["Record"]:
        """Its groups, cut before each one of this code. Those before the first are dropped."""
        starts = [k for k, other in enumerate(self.codes) if other == code]
        return [self.part(*limits) for limits in pairwise([*starts, len(self.codes)])]

    def first(self, code: int, default: Any) -> Any:
        """For the groups that all records share, whose codes some kinds use again."""
        return self.values[self.codes.index(code)] if code in self.groups else default

    def text(self, code: int, default: str = "") -> str:
        text: str = self.groups.get(code, default)
        return text.strip()

    def integer(self, code: int, default: int = 0) -> int:
        return int(self.groups.get(code, default))

    def number(self, code: int, default: float = 0.0) -> float:
        number: float = self.groups.get(code, default)
        return number

    def point(self, code: int, default: Vector = ORIGIN) -> Vector:
        groups = self.groups
        if code not in groups:
            return default
        if code + 10 not in groups:
            raise CurvemapError(f"it is damaged: group {code} has no y coordinate")
        return groups[code], groups[code + 10], groups.get(code + 20, 0.0)

    def require(self, code: int, name: str) -> None:
        if code not in self.groups:
            raise CurvemapError(f"it has no {name}")

    def require_single(self) -> None:
        """Where a group 0 is lost, two entities would be read as a mixture of both."""
        if self.codes.count(8) > 1 and self.codes.count(5) > 1:
            raise CurvemapError("it is damaged: it has two handles and two layers")

    def numbers(self, code: int) -> list[float]:
        if code not in self.groups:
            return []
        first, count = self.codes.index(code), self.codes.count(code)
        if self.codes[first : first + count] == [code] * count:
            return self.values[first : first + count]
        return [value for other, value in zip(self.codes, self.values) if other == code]

    def numbers_by_point(self, code: int, default: float) -> list[float]:
        """For each group 10, the number that follows it in a group which may be left out."""
        numbers: list[float] = []
        for other, value in zip(self.codes, self.values):
            if other == 10:
                numbers.append(default)
            elif other == code and numbers:
                numbers[-1] = value
        return numbers

    def points(self, code: int) -> list[Vector]:
        codes = [*self.codes, UNKNOWN_CODE]
        values = self.values
        count = codes.count(code)
        if count != codes.count(code + 10):
            raise CurvemapError(f"it is damaged: a group {code + 10} has no x coordinate")
        first = codes.index(code) if count else 0
        stop = first + 3 * count
        if codes[first:stop] == [code, code + 10, code + 20] * count:  # as most splines have them
            return list(zip(*(values[first + axis : stop : 3] for axis in range(3))))
        return [
            (values[k], values[k + 1], values[k + 2] if codes[k + 2] == code + 20 else 0.0)
            for k, other in enumerate(codes)
            if other == code
        ]
