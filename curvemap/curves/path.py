"""Curves from SVG path data."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice
from operator import is_
from typing import Any

from ..caching import cached_property
from ..errors import CurvemapError, ExportError, WrongTypeError
from ..messages import described
from ..parsing.numbers import exact_point
from ..parsing.tokens import located
from .affine import Affine
from .base import Curve, Properties
from .chains import Chain
from .circular import Arc
from .cuts import Cuttable
from .ellipse import Ellipse
from .path_parser import trace_path
from .path_text import path_text
from .places import place_of
from .plain import Numbers, fractions
from .rows import Row
from .spans.base import Span
from .subpaths import (
    ARC,
    CLOSING,
    CUBIC,
    ENDING,
    LINE,
    MOVE,
    QUADRATIC,
    Call,
    Leg,
    Subpath,
    SubpathTracer,
    exact_calls,
    implied_legs,
    mapped_subpath,
    parts_of_subpath,
    rows_of_subpath,
    subpath_of_steps,
    subpaths_of_links,
)


class Path(Chain, saved_as="Path"):
    """The curve that SVG path data draw, with y as it is written and every decimal exact.

    Each step is a part, and so is the line that a `Z` draws if it has any length. The parameter is
    a part's index, plus the share of that part's own range. A subpath with no `Z` is not closed
    for you, and a lone moveto draws nothing.

    Parameters
    ----------
    data : str
        What the `d` attribute of a `<path>` holds. It may be empty.
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    EquationError
        If the data are malformed. Its `column` says where.

    Examples
    --------
    >>> path = Path("M0 0h2v1z")
    >>> path.data, len(path.parts), path.point_at(1.5)
    ('M0 0h2v1z', 3, (2.0, 0.5))
    """

    _subpaths: tuple[Subpath, ...]
    _text: str | None = None  # as it was given
    _has_parts = True

    def __init__(
        self, data: str, *, name: str | None = None, properties: Properties | None = None
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            if not isinstance(data, str):
                raise WrongTypeError(f"the data must be text, not {described(data)}")
            tracer = SubpathTracer()
            trace_path(data, tracer, located)
        self._subpaths = tuple(tracer.finish())
        self._text = str(data)

    def _take_exact_state(self) -> None:
        """Its subpaths are pickled as they are."""

    @cached_property
    def data(self) -> str:
        """Its path data, which are the text that it was made from, or else absolute commands.

        Those are exact, except that numbers with no finite decimal are rounded, as are the radii
        and angles of arcs.
        """
        return path_text(self._subpaths) if self._text is None else self._text

    @property
    def parts(self) -> tuple[Curve, ...]:
        """Its segments, Béziers, and circular and elliptical arcs."""
        return self._parts

    @cached_property
    def _parts(self) -> tuple[Curve, ...]:
        return tuple(part for subpath in self._subpaths for part in parts_of_subpath(subpath))

    @cached_property
    def _rows_by_subpath(self) -> list[list[Row]]:
        return list(map(rows_of_subpath, self._subpaths))

    @cached_property
    def _rows(self) -> Sequence[Row]:
        return [row for rows in self._rows_by_subpath for row in rows]

    @cached_property
    def _first_spans(self) -> list[int]:
        """By subpath; and then how many spans there are."""
        return list(accumulate(map(len, self._rows_by_subpath), initial=0))

    @property
    def _span_count(self) -> int:
        return len(self._rows)

    def _link_offsets(self) -> Sequence[int]:
        return range(len(self._rows) + 1)

    @property
    def _point_count(self) -> int:
        return 2 * len(self._rows)

    def _spans(self) -> Iterator[Span]:
        return (span for part in self._parts for span in part._spans())

    def _mapped(self, affine: Affine) -> "Path":
        return path_of(mapped_subpath(subpath, affine) for subpath in self._subpaths)

    def _from_links(self, links: Iterator[Curve]) -> "Path":
        """A subpath whose links are all its own keeps its calls."""
        subpaths: list[Subpath] = []
        own = iter(self._parts)
        for subpath, rows in zip(self._subpaths, self._rows_by_subpath):
            old, new = (list(islice(source, len(rows))) for source in (own, links))
            subpaths += [subpath] if all(map(is_, old, new)) else subpaths_of_links(new)
        return path_of(subpaths)

    def _like(self, links: list[Cuttable], closed: bool) -> Curve:
        if all(map(exact_calls, links)):
            return path_of(subpaths_of_links(links))
        return super()._like(links, closed)

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Path":
        text, subpaths = definition
        if not (text is None or isinstance(text, str)):
            raise CurvemapError(f"a path's data must be text, not {described(text)}")
        path = path_of(map(_checked_subpath, subpaths))
        path._text = text
        return path

    def _definition(self) -> tuple[Any, ...]:
        return self._text, tuple(tuple(map(_exact_call, subpath)) for subpath in self._subpaths)

    @cached_property
    def _drawn(self) -> tuple[Any, ...]:
        """What it draws, however that was spelled."""
        return self._parts, tuple(map(len, filter(None, self._rows_by_subpath)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Path):
            return NotImplemented
        labelled_alike = (self._name, self._properties) == (other._name, other._properties)
        return labelled_alike and self._drawn == other._drawn

    def __hash__(self) -> int:
        return hash((Path, self._drawn))

    def _arguments(self) -> str:
        try:
            return repr(self.data)
        except ExportError:  # an arc is beyond the range of doubles
            return "..."


def path_of(subpaths: Iterable[Subpath]) -> Path:
    """Unchecked."""
    path = object.__new__(Path)
    path._subpaths = tuple(subpaths)
    return path


def path_of_steps(contours: Iterable[tuple[Numbers, Iterable[Numbers], bool]]) -> Path:
    """Unchecked: from the arguments of `subpath_of_steps` for each subpath."""
    return path_of(subpath_of_steps(*contour) for contour in contours)


def subpath_over(path: Path, first: int, stop: int) -> Subpath | None:
    """The one that has just this range of the path's spans, give or take dots at its ends."""
    firsts = path._first_spans
    index = bisect_right(firsts, first) - 1
    if firsts[index] != first or firsts[index + 1] != stop:
        first, stop = _without_dots(path, first, stop)
        index = bisect_right(firsts, first) - 1
        if _without_dots(path, firsts[index], firsts[index + 1]) != (first, stop):
            return None
    return path._subpaths[index]


def _without_dots(path: Path, first: int, stop: int) -> tuple[int, int]:
    while first < stop - 1 and not path._parts[first]._link_ends():
        first += 1
    while first < stop - 1 and not path._parts[stop - 1]._link_ends():
        stop -= 1
    return first, stop


def implied_legs_of(path: Path) -> Iterator[Leg]:
    return chain.from_iterable(map(implied_legs, path._subpaths))


def rows_by_subpath(path: Path) -> list[list[Row]]:
    return path._rows_by_subpath


def _exact_call(call: Call) -> Call:
    verb, operands = call
    return verb, tuple(fractions(item) if type(item) is tuple else item for item in operands)


def _checked_subpath(saved: Sequence[Any]) -> Subpath:
    subpath: Subpath = tuple(
        (verb, tuple(o if o is None or isinstance(o, Curve) else exact_point(o) for o in operands))
        for verb, operands in saved
    )
    (verb, points), *steps, last = subpath
    if verb == QUADRATIC:
        is_sound = not steps and points[-1:] == (None,) and _are_points(points[:-1])
    else:
        is_sound = verb == MOVE and len(points) == 1 and _are_points(points)
        for (_, before), step in zip(subpath, steps):
            is_sound = is_sound and _is_step(before[-1], *step)
    if not is_sound or last not in (CLOSING, ENDING):
        raise CurvemapError("the calls of a subpath do not draw one")
    return subpath


def _are_points(operands: Sequence[Any]) -> bool:
    return set(map(type, operands)) == {tuple}


def _is_step(start: Numbers, verb: str, operands: tuple[Any, ...]) -> bool:
    if verb != ARC:
        has_count = verb in (QUADRATIC, CUBIC) or (verb == LINE and len(operands) == 1)
        return has_count and _are_points(operands)
    arc, end = operands
    return isinstance(arc, Arc | Ellipse) and arc._link_ends() == [place_of(*start), place_of(*end)]
