"""What every reader is asked for, and what it fills in."""

from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Literal, NamedTuple

from ...curves.base import Curve
from ...errors import CurvemapError, MissingExtraError, ReadError, TimeLimitError
from ...messages import listed

# Of curves and references together, once blocks and <use> elements are expanded.
MAX_EXPANDED = 1_000_000
MAX_DEPTH = 100

DROPPED_Z = "Z or M dropped"

_LISTED_NAMES = 40


class Note(NamedTuple):
    """Something that was left out or assumed, with each place where it was."""

    message: str
    places: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.message}: {len(self.places)} ({listed(self.places, 3)})"


class Request(NamedTuple):
    """The options of `read`. With no `layers`, all are read that are visible."""

    layers: Collection[str] | None = None
    exclude_layers: Collection[str] = ()
    layout: str | None = None
    hatches: bool = False
    is_shared: bool = False  # by several files, so that one may lack a layer to leave out
    variables: tuple[str, ...] | None = None  # of equations


class Remedy(NamedTuple):
    """The option of `read`, and the name to give it, that would read what was left out."""

    option: Literal["layers", "layout", "hatches"]
    name: str | None = None


class Reading:
    """Names of layers match in any letter case."""

    def __init__(
        self,
        source: str,
        request: Request | None = None,
        path: Path | None = None,
        is_on_disk: bool = True,
    ) -> None:
        self.source = source  # its name in messages
        self.request = request or Request()
        self.path = path  # whose extension may tell the format; None for data with no name
        self.location = path if is_on_disk else None  # where its sidecars lie
        self.curves: list[Curve] = []
        self.units: str | None = None
        self.crs: str | None = None
        self.layouts: list[str] = []  # the names of the file's paper-space layouts
        self.tables = Counter[str]()  # curves by layer, where their properties may not tell
        self.columns: dict[str, None] = {}  # of those layers, even if they have no rows
        self.ids: list[object] = []  # by curve, in the formats whose features have them
        self.remedies = Counter[tuple[str, Remedy]]()  # by the message of a note
        layers = self.request.layers
        self._wanted = None if layers is None else _by_key(layers)
        self._excluded = _by_key(self.request.exclude_layers)
        self._layers: dict[str, str] = {}
        self._notes: dict[str, list[str]] = {}

    @property
    def selects_layers(self) -> bool:
        return self._wanted is not None

    @property
    def layers(self) -> list[str]:
        """Those that the file is known to have, read or not."""
        return list(self._layers.values())

    def has_layer(self, layer: str) -> None:
        self._layers.setdefault(layer.casefold(), layer)

    def names(self, layer: str) -> bool:
        """Whether the layer was asked for by name, and so is read even if it is switched off."""
        return self._wanted is not None and layer.casefold() in self._wanted

    def excludes(self, layer: str) -> bool:
        self.has_layer(layer)
        return layer.casefold() in self._excluded

    def wants(self, *layers: str) -> bool:
        """For what lies in all of these layers: a sublayer and those round it, or none at all."""
        if any([self.excludes(layer) for layer in layers]):  # noqa: C419, as each is recorded
            return False
        return self._wanted is None or any(map(self.names, layers))

    def note(self, message: str, place: str, remedy: Remedy | None = None) -> None:
        self._notes.setdefault(message, []).append(place)
        if remedy is not None:
            self.remedies[message, remedy] += 1

    def error(self, place: str | None, cause: str) -> ReadError:
        return ReadError(f"{self.source}{f', {place}' if place else ''}: {cause}")

    def at(self, place: str) -> "_Place":
        """Bad input inside the block is reported with the file and this place."""
        return _Place(self, place)

    def finish(self) -> tuple[Note, ...]:
        for key, name in ((self._wanted or {}) | self._excluded).items():
            if key in self._layers:
                continue
            if self.request.is_shared and not self.names(name):
                self.note("no such layer to leave out", name)
            else:
                known = listed_names(self._layers.values())
                raise self.error(None, f"there is no layer {name!r}; its layers are: {known}")
        return tuple(Note(message, tuple(places)) for message, places in self._notes.items())


def listed_names(names: Iterable[str]) -> str:
    return ", ".join(map(repr, sorted(names)[:_LISTED_NAMES])) or "none"


def _by_key(names: Iterable[str]) -> dict[str, str]:
    return {name.casefold(): name for name in names}


class _Place:
    __slots__ = ("_place", "_reading")

    def __init__(self, reading: Reading, place: str) -> None:
        self._reading, self._place = reading, place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None or isinstance(error, ReadError | MissingExtraError | TimeLimitError):
            return
        if isinstance(error, CurvemapError | OverflowError):
            raise self._reading.error(self._place, str(error)) from None
