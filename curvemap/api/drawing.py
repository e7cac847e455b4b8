"""Curves read from a file."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, overload

from ..adapters.readers.reading import Note, Reading, Remedy, Request
from ..adapters.readers.sources import Readable, source_of
from ..arguments import is_iterable
from ..curves.base import Curve
from ..errors import WrongTypeError
from ..messages import Option, described
from ..parsing.names import checked_variables


class Contents(NamedTuple):
    """What is known of a file besides its curves."""

    layers: list[str]  # all of them
    tables: dict[str, int]  # curves by layer, for the formats whose layers are tables
    layouts: list[str]
    remedies: dict[tuple[str, Remedy], int]  # how much of a note each would read
    columns: Sequence[str] = ()  # of those tables
    ids: Sequence[object] = ()  # by curve, in the formats whose features have them

    @property
    def filled_tables(self) -> list[str]:
        return [name for name, count in self.tables.items() if count]


class Drawing(Sequence[Curve]):
    """The curves of a file, with what the file says of them. `read` makes one.

    If it has no curves, its `repr` names any options that would read some.
    """

    _contents = Contents([], {}, [], {})  # for one that an earlier release pickled

    def __init__(self, reading: Reading, has_gaps: bool) -> None:
        self._report = reading.finish()
        self._curves = tuple(reading.curves)
        self._source, self._units, self._crs = reading.source, reading.units, reading.crs
        self._has_gaps = has_gaps
        self._contents = Contents(
            reading.layers,
            reading.tables,
            reading.layouts,
            reading.remedies,
            list(reading.columns),
            reading.ids,
        )

    @property
    def units(self) -> str | None:
        """Such as "mm" or "in", if the file states them."""
        return self._units

    @property
    def crs(self) -> str | None:
        """The coordinate reference system, by its code, or as WKT if it has none.

        A code is written as "EPSG:27700".
        """
        return self._crs

    @property
    def report(self) -> tuple[Note, ...]:
        """Notes on what was left out or assumed, each with a `message` and its `places`."""
        return self._report

    def __len__(self) -> int:
        return len(self._curves)

    def __iter__(self) -> Iterator[Curve]:
        return iter(self._curves)

    @overload
    def __getitem__(self, index: int) -> Curve: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Curve, ...]: ...
    def __getitem__(self, index: int | slice) -> Curve | tuple[Curve, ...]:
        return self._curves[index]

    def __repr__(self) -> str:
        details = "".join(f", {text[:30]}" for text in (self._units, self._crs) if text)
        notes = f", {len(self._report)} notes" if self._report else ""
        remedies = () if self._curves else self._contents.remedies
        options = dict.fromkeys(str(Option(*remedy)) for _, remedy in remedies)
        hint = f"; try {' or '.join(options)}" if options else ""
        return f"<Drawing of {len(self)} curves from {self._source}{details}{notes}{hint}>"


def contents_of(drawing: Drawing) -> Contents:
    return drawing._contents


def feature_ids(drawing: Drawing, first: int, stop: int) -> Sequence[object]:
    """Of a range of its curves: the file's own if all differ, or else their places in it."""
    ids = drawing._contents.ids[first:stop]
    are_known = None not in ids and len(set(map(repr, ids))) == stop - first
    return ids if are_known else range(stop - first)


def _layer_names(layers: str | Collection[str]) -> list[str]:
    names: list[Any] = [layers] if isinstance(layers, str) or not is_iterable(layers) else [*layers]
    if not all(isinstance(name, str) for name in names):
        raise WrongTypeError(f"layers must be one name or several, not {described(layers)}")
    return names


def read(
    path: Readable,
    *,
    layers: str | Collection[str] | None = None,
    exclude_layers: str | Collection[str] | None = None,
    layout: str | None = None,
    hatches: bool = False,
    variables: Any = None,
) -> Drawing:
    """The curves of a DXF, SVG, GeoJSON, WKT, WKB, CSV, GeoPackage, Shapefile or equations file.

    Parameters
    ----------
    path : str, Path, bytes or open file
        Text is always a path, and "-" is standard input. An open file, binary or text, is read
        from its present position and left open. The format is told from the content, or else
        from the extension of the path or of the file's `name`.
    layers : str or collection of str, optional
        Read only these layers of a DXF, SVG or GeoPackage file, even if they are switched off.
    exclude_layers : str or collection of str, optional
        Leave these layers out.
    layout : str, optional
        Read this paper-space layout of a DXF file, in place of model space.
    hatches : bool, default False
        Read the boundaries of a DXF file's HATCH entities too.
    variables : (str, str), optional
        The names that stand for x and for y in a file of equations.

    Returns
    -------
    Drawing

    Raises
    ------
    ReadError
        If the file cannot be read, or is cut short, malformed or past a limit. Part of a file is
        never returned.
    MissingExtraError
        Without the `gis` extra, for a GeoPackage or a Shapefile.

    Examples
    --------
    >>> import curvemap as cm
    >>> from pathlib import Path
    >>> _ = Path("disc.svg").write_text('<svg><circle r="2"/></svg>')
    >>> cm.read("disc.svg")[0].radius
    Fraction(2, 1)
    >>> cm.read(b"CIRCULARSTRING (0 0, 1 1, 2 0)")[0]
    Arc((0, 0), (1, 1), (2, 0))
    """
    if not isinstance(layout, str | None):
        raise WrongTypeError(f"the layout must be a name, not {described(layout)}")
    request = Request(
        None if layers is None else _layer_names(layers),
        () if exclude_layers is None else _layer_names(exclude_layers),
        layout,
        bool(hatches),
        variables=checked_variables(variables),
    )
    return read_file(path, request)


def read_file(path: Readable, request: Request, name: str | None = None) -> Drawing:
    """`name` stands for the path in messages."""
    from ..adapters.formats import read_bytes

    source = source_of(path)
    reading = Reading(name or source.name, request, source.path, source.is_on_disk)
    return Drawing(reading, read_bytes(source.data, reading).has_gaps)
