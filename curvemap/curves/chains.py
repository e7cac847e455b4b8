"""Curves that are made of several: polylines and compounds."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arguments import is_iterable
from ..caching import cached_property
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, PointLike, RationalPoint, spelled_all
from .affine import Affine
from .base import Curve, Domain, Properties
from .chords import bulge_circle, bulge_middle
from .circular import Arc
from .cuts import Cuttable
from .plain import (
    Numbers,
    Plain,
    are_equal,
    flattened,
    fraction_points,
    fractions,
    negated,
    plain_numbers,
    plain_points,
    ratio,
    scaled,
)
from .rows import CIRCULAR, POLYLINE, Row
from .spans.base import Passage, Span
from .spans.line import LineSpan
from .spans.point import PointSpan
from .straight import Segment
from .supports import Implicitizable
from .turns import Turn


class Chain(Implicitizable):
    """The parameter is a part's index, plus the share of that part's own range."""

    @property
    @abstractmethod
    def parts(self) -> tuple[Curve, ...]:
        """The curves that it is made of, in order."""

    @cached_property
    def _owners(self) -> list[tuple[int, int]]:
        """By span: its part, and its number in that part."""
        return [(k, n) for k, part in enumerate(self.parts) for n, _ in enumerate(part._spans())]

    @property
    def _domain(self) -> Domain | None:
        return (Fraction(0), Fraction(len(self.parts))) if self.parts else None

    def _point_at(self, t: Fraction) -> RationalPoint:
        index = min(int(t), len(self.parts) - 1)
        part = self.parts[index]
        low, high = _range_of(part) or (Fraction(0), Fraction(1))
        return part._point_at(low + (t - index) * (high - low))

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float] | None:
        index, in_part = self._owners[span]
        limits = _range_of(self.parts[index])
        times = self.parts[index]._parameters(in_part, passage)
        if limits is None or times is None:
            return None
        low, high = map(float, limits)
        # A range may be too short for doubles to tell its ends apart.
        a, b = (min(max((t - low) / (high - low or 1), 0.0), 1.0) for t in times)
        return index + a, index + b

    def _is_reversed(self, span: int) -> bool:
        index, in_part = self._owners[span]
        return self.parts[index]._is_reversed(in_part)

    def _links(self) -> Sequence[Curve]:
        return [link for part in self.parts for link in part._links()]

    def _link_offsets(self) -> Sequence[int]:
        """The number of each link's first span, and then how many spans there are."""
        return list(accumulate((len(link._rows) for link in self._links()), initial=0))

    def _from_links(self, links: Iterator[Curve]) -> Curve:
        return Compound._of([part._from_links(links) for part in self.parts])

    @property
    def _is_drawn(self) -> bool:
        """Only a compound can hold other links."""
        return True

    def _like(self, links: list[Cuttable], closed: bool) -> Curve:
        """A chain of its own kind, from parts of its links that run end to end."""
        return Compound._of(links)


def _range_of(curve: Curve) -> tuple[Fraction, Fraction] | None:
    if curve._is_loop:
        return Fraction(0), Fraction(360)
    low, high = curve._domain or (None, None)
    return None if low is None or high is None else (low, high)


class Polyline(Chain, saved_as="Polyline"):
    """Points joined by segments, or by circular arcs.

    The parameter is a point's index, plus the share of the way to the next.

    Parameters
    ----------
    points : sequence of points
    closed : bool, default False
        Whether the last point is joined to the first.
    bulges : sequence of numbers, optional
        One for each point, for the way to the next: 0 is straight, and see `Arc.from_bulge`.
        An open polyline's last one may be left out.
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    CurvemapError
        If it has no points, or the wrong number of bulges.

    Examples
    --------
    >>> Polyline([(0, 0), (2, 0)], bulges=[1]).point_at(0.5)
    (1.0, -1.0)
    """

    _numbers: Numbers | NDArray[np.float64]  # x, y, x, y and so on, or an array of its own
    _bulge_numbers: Numbers | None = None

    def __init__(
        self,
        points: Iterable[PointLike],
        *,
        closed: bool = False,
        bulges: Iterable[Number] | None = None,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            self._numbers = _coordinates(points)
            self._closed = bool(closed)
            if bulges is not None:
                count = len(self._flat) // 2
                sides = count if closed else count - 1
                given = plain_numbers(bulges, "bulge")
                if len(given) not in (count, sides):
                    raise CurvemapError(f"it needs {sides} bulges, not {len(given)}")
                self._bulge_numbers = given[:sides] if any(given[:sides]) else None

    @classmethod
    def _of(cls, numbers: Numbers | NDArray[np.float64], closed: bool) -> "Polyline":
        """Unchecked. An array is not copied, so nothing else may change it."""
        self = object.__new__(cls)
        self._numbers, self._closed = numbers, closed
        return self

    def _take_exact_state(self) -> None:
        self._numbers = flattened(self._points)
        self._bulge_numbers = self._bulges

    @property
    def _flat(self) -> Numbers:
        numbers = self._numbers
        return numbers if isinstance(numbers, tuple) else tuple(numbers.ravel().tolist())

    @property
    def _point_count(self) -> int:
        return len(self._numbers) // 2 if isinstance(self._numbers, tuple) else len(self._numbers)

    @property
    def _span_count(self) -> int:
        return max(self._point_count - (not self._closed), 1)

    @cached_property
    def _points(self) -> tuple[RationalPoint, ...]:
        return fraction_points(self._flat)

    @cached_property
    def _bulges(self) -> tuple[Fraction, ...] | None:
        return None if self._bulge_numbers is None else fractions(self._bulge_numbers)

    @property
    def _rows(self) -> Sequence[Row]:
        """A straight one's is not kept: a layer of parcels would set off the garbage collector."""
        if self._bulge_numbers is None:
            return ((POLYLINE, self._closed, self._numbers),)
        return self._side_rows

    @cached_property
    def _side_rows(self) -> Sequence[Row]:
        numbers = self._flat + self._flat[:2]
        rows: list[Row] = []
        for k, bulge in enumerate(self._bulge_numbers or ()):
            ends = numbers[2 * k : 2 * k + 4]
            if bulge:
                (x, y, x_end, y_end), scale = scaled(ends)
                if x != x_end or y != y_end:
                    sag, unit = ratio(bulge)
                    circle = bulge_circle(x, y, x_end, y_end, scale, sag, unit)
                    rows.append((CIRCULAR, sag < 0, *circle, *ends))
                    continue
            rows.append((POLYLINE, False, ends))
        return rows

    @property
    def points(self) -> tuple[RationalPoint, ...]:
        """Its corners, exactly."""
        return self._points

    @property
    def closed(self) -> bool:
        """Whether the last point is joined to the first."""
        return self._closed

    @property
    def bulges(self) -> tuple[Fraction, ...] | None:
        """One for each side; None if all are straight."""
        return self._bulges

    def _sides(self) -> Iterator[tuple[RationalPoint, RationalPoint]]:
        points = self._points
        returns = self._closed or len(points) == 1
        return pairwise([*points, points[0]] if returns else points)

    @property
    def parts(self) -> tuple[Curve, ...]:
        """Its segments and arcs."""
        return self._parts

    @cached_property
    def _parts(self) -> tuple[Curve, ...]:
        if self._bulge_numbers is not None:
            return tuple(map(_side_of_row, self._rows, self._bulge_numbers))
        numbers = self._flat
        if self._closed or len(numbers) == 2:
            numbers += numbers[:2]
        return tuple(Segment._of(numbers[k : k + 4]) for k in range(0, len(numbers) - 2, 2))

    def _mapped(self, affine: Affine) -> Curve:
        bulges = self._bulge_numbers
        if bulges and not affine.keeps_angles:
            return Compound._of([part._mapped(affine) for part in self.parts])
        image = Polyline._of(affine.images(self._flat), self._closed)
        if bulges:
            image._bulge_numbers = tuple(map(negated, bulges)) if affine.reflects else bulges
        return image

    def _spans(self) -> Iterator[Span]:
        if self._bulges:
            return (span for part in self.parts for span in part._spans())
        return (PointSpan(a) if a == b else LineSpan(a, b) for a, b in self._sides())

    def _links(self) -> Sequence[Curve]:
        return self._parts

    def _link_offsets(self) -> Sequence[int]:
        return range(len(self._parts) + 1)

    def _from_links(self, links: Iterator[Curve]) -> Curve:
        """It stays a polyline if its sides are straight and still meet."""
        parts = list(islice(links, len(self._parts)))
        if self._bulge_numbers or self._point_count == 1:
            return Compound._of(parts)
        sides = [part._numbers for part in parts if isinstance(part, Segment)]
        corners = pairwise([*sides, sides[0]] if self._closed else sides)
        if not all(all(map(are_equal, before[2:], after)) for before, after in corners):
            return Compound._of(parts)
        last = () if self._closed else sides[-1][2:]
        return Polyline._of(flattened(side[:2] for side in sides) + last, self._closed)

    def _like(self, links: list[Cuttable], closed: bool) -> Curve:
        """An irrational bulge is rounded."""
        sides = [link._as_side() or _rounded_side(link) for link in links]
        return _polyline_of(sides, closed)

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Polyline":
        points, closed, bulges = definition
        return cls(points, closed=closed, bulges=bulges)

    def _definition(self) -> tuple[Any, ...]:
        return self._points, self._closed, self._bulges

    def _arguments(self) -> str:
        bulges = f", bulges=[{spelled_all(self._bulges)}]" if self._bulges else ""
        return f"[{spelled_all(self._points)}]{', closed=True' * self._closed}{bulges}"


def _side_of_row(row: Row, bulge: Plain) -> Curve:
    if row[0] == POLYLINE:
        return Segment._of(row[2])
    (x, y, x_end, y_end), scale = scaled(row[-4:])
    return Arc._of(row[2:], row[1], bulge_middle(x, y, x_end, y_end, scale, *ratio(bulge)))


def _coordinates(points: Any) -> Numbers | NDArray[np.float64]:
    is_doubles = type(points) is np.ndarray and points.dtype == float and points.shape[1:] == (2,)
    if is_doubles and len(points) and np.isfinite(points).all():
        return np.array(points, order="C")
    return plain_points(points)


class Compound(Chain, saved_as="Compound"):
    """Several drawn curves taken as one, joined or not: a path, or the rings of a polygon.

    The parameter is a part's index, plus the share of that part's own range.

    Parameters
    ----------
    parts : sequence of curves
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    WrongTypeError
        If a part is an equation, or is not a curve.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Compound([cm.Segment((-1, 0), (1, 0)), cm.Arc((1, 0), (0, 1), (-1, 0))]).point_at(1.5)
    (0.0, 1.0)
    """

    _has_parts = True

    def __init__(
        self,
        parts: Iterable[Curve],
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            if not is_iterable(parts):
                raise WrongTypeError(f"the parts must be a sequence, not {described(parts)}")
            self._parts = tuple(parts)
            for index, part in enumerate(self._parts):
                if not isinstance(part, Curve) or part._is_implicit:
                    raise WrongTypeError(
                        f"part {index} must be a drawn curve, not {described(part)}"
                    )

    @classmethod
    def _of(cls, parts: Iterable[Curve]) -> "Compound":
        """From drawn curves, unchecked."""
        self = object.__new__(cls)
        self._parts = tuple(parts)
        return self

    @property
    def parts(self) -> tuple[Curve, ...]:
        """The curves that it is made of, as they were given."""
        return self._parts

    @cached_property
    def _rows(self) -> Sequence[Row]:
        return [row for part in self._parts for row in part._rows]

    @cached_property
    def _point_count(self) -> int:
        return sum(part._point_count for part in self._parts)

    @cached_property
    def _span_count(self) -> int:
        return sum(part._span_count for part in self._parts)

    @cached_property
    def _is_drawn(self) -> bool:
        return all(part._is_drawn for part in self._parts)

    def _mapped(self, affine: Affine) -> "Compound":
        return Compound._of(
            [
                part.transformed(affine)
                if part._name is not None or part._properties or part._geometry_type
                else part._mapped(affine)
                for part in self._parts
            ]
        )

    def _spans(self) -> Iterator[Span]:
        return (span for part in self._parts for span in part._spans())

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Compound":
        return cls(definition)

    def _definition(self) -> tuple[Any, ...]:
        return self._parts

    def _arguments(self) -> str:
        return f"[{', '.join(map(repr, self._parts[:6]))}]"


def followed_by(curve: Curve, further: Iterable[Curve]) -> Compound:
    """The curve with further parts after its own, so that a chain's parameters stay as they are."""
    return Compound._of([*(curve.parts if isinstance(curve, Chain) else [curve]), *further])


def closed_chain(links: Sequence[Cuttable]) -> Curve:
    """From links that run end to end and close. It is a polyline if one holds them exactly."""
    sides = []
    for link in links:
        if (side := link._as_side()) is None:
            return Compound._of(links)
        sides.append(side)
    return _polyline_of(sides, True)


def _rounded_side(arc: Cuttable) -> tuple[Numbers, Plain]:
    (row,) = arc._rows
    return row[-4:], Turn(row).bulge


def _polyline_of(sides: list[tuple[Numbers, Plain]], closed: bool) -> Polyline:
    last = () if closed else sides[-1][0][2:]
    polyline = Polyline._of(flattened(ends[:2] for ends, _ in sides) + last, closed)
    if any(bulge for _, bulge in sides):
        polyline._bulge_numbers = tuple(bulge for _, bulge in sides)
    return polyline
