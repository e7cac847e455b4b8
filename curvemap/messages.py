"""The parts of messages: users' values cut to a fitting length, counts and options."""

from collections.abc import Sequence
from typing import NamedTuple


def described(value: object) -> str:
    try:
        return shortened(repr(value))
    except ValueError:  # Python refuses to print very long integers
        return f"a very long {type(value).__name__}"
    except RecursionError:
        return f"a deeply nested {type(value).__name__}"


def shortened(text: str, room: int = 60) -> str:
    return text if len(text) <= room else text[: room - 3] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int | None) -> str:
    more = ", ..." if most is not None and len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


class Option(NamedTuple):
    """One that a message recommends, by its name in Python. The command line has its own words."""

    name: str
    value: str | float | None = None  # None for a switch

    def __str__(self) -> str:
        return f"{self.name}={True if self.value is None else self.value!r}"
