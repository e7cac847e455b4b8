"""Arnon and McCallum's cells of the projective plane, and the ovals that they show.

Assumes one curve with no singular point, which crosses the line at infinity simply and not at
(0 : 1 : 0). A cell's index is its stack, from 1 at the left, and its place in that, from 1 at the
bottom. Stack 0 is the line at infinity: (0 : 1 : 0) at place 0, and the rest by rising slope.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...algebra.limits import walls_between
from ...algebra.reals import Algebraic, Real
from ...arrays import components
from ...errors import InvariantError
from ...jobs import checkpoint
from .critical import Analysis
from .ovals import Nesting, sorted_nests
from .sections import Sections, Station

Index = tuple[int, int]
Homogeneous = tuple[float, float, float]

_VERTICAL: Index = 0, 0


class CellSet(NamedTuple):
    """A connected part of the projective plane.

    Attributes
    ----------
    cells : tuple of indices
    euler_characteristic : int
        Its points, less its arcs, plus its areas: 1 for a disc and 0 for a Möbius band.
    """

    cells: tuple[Index, ...]
    euler_characteristic: int


class Circuit(NamedTuple):
    """A component of a curve in the projective plane: an oval, or the pseudo-line.

    Attributes
    ----------
    cells : tuple of indices
    interior, exterior : CellSet or None
        The two sides of an oval, whatever else of the curve is in them. A pseudo-line has neither.
    parent : int or None
        The number of the circuit that is directly round it.
    """

    cells: tuple[Index, ...]
    interior: CellSet | None
    exterior: CellSet | None
    parent: int | None


def dimension(cell: Index) -> int:
    return cell[0] % 2 + cell[1] % 2


def is_on_curve(cell: Index) -> bool:
    return cell[1] % 2 == 0 and cell != _VERTICAL


class CellComplex:
    """`points` has a point of each cell, by rising index. `slopes` are the curve's at infinity."""

    def __init__(self, analysis: Analysis, slopes: Sequence[Real]) -> None:
        sections = Sections(analysis)
        xs = _with_gaps(sections.abscissae)
        stacks = [sections.at(x) for x in xs]
        if not len(stacks[0]) == len(stacks[-1]) == len(slopes):
            raise InvariantError("the unbounded branches do not match the points at infinity")
        self.points: dict[Index, Homogeneous] = {_VERTICAL: (0.0, 1.0, 0.0)}
        for place, slope in enumerate(_with_gaps(slopes), 1):
            self.points[0, place] = 1.0, float(slope), 0.0
        for number, (x, stations) in enumerate(zip(xs, stacks), 1):
            for place, y in enumerate(_with_gaps([station.y for station in stations]), 1):
                self.points[number, place] = float(x), float(y), 1.0
        pairs = (*_within(stacks), *_across(stacks), *_at_infinity(len(stacks), len(slopes)))
        self.adjacency = sorted({(min(pair), max(pair)) for pair in pairs})
        self._numbers = {cell: number for number, cell in enumerate(self.points)}
        self._links = np.array([[self._numbers[cell] for cell in pair] for pair in self.adjacency])

    def parts(self, cells: Iterable[Index]) -> list[CellSet]:
        """The connected components of some cells, in the order of their first."""
        checkpoint()
        chosen = sorted(cells)
        is_chosen = np.zeros(len(self.points), bool)
        is_chosen[[self._numbers[cell] for cell in chosen]] = True
        first, second = self._links[is_chosen[self._links].all(axis=1)].T.copy()
        labels = components(len(self.points), first, second).tolist()
        parts: dict[int, list[Index]] = {}
        for cell in chosen:
            parts.setdefault(labels[self._numbers[cell]], []).append(cell)
        return [
            CellSet(tuple(part), sum((-1) ** dimension(cell) for cell in part))
            for part in parts.values()
        ]

    def regions(self) -> list[CellSet]:
        return self.parts(cell for cell in self.points if not is_on_curve(cell))

    def circuits(self) -> list[Circuit]:
        loops = [part.cells for part in self.parts(filter(is_on_curve, self.points))]
        sides = [self._sides(loop) for loop in loops]
        interiors = [set(interior.cells if interior else ()) for interior, _ in sides]
        circuits = []
        for loop, (interior, exterior) in zip(loops, sides):
            around = (number for number, cells in enumerate(interiors) if loop[0] in cells)
            parent = min(around, key=lambda number: len(interiors[number]), default=None)
            circuits.append(Circuit(loop, interior, exterior, parent))
        return circuits

    def _sides(self, loop: tuple[Index, ...]) -> tuple[CellSet, CellSet] | tuple[None, None]:
        """An oval leaves a disc and a Möbius band, and a pseudo-line only a disc."""
        parts = self.parts(self.points.keys() - loop)
        parts.sort(key=lambda part: -part.euler_characteristic)
        if [part.euler_characteristic for part in parts] not in ([1], [1, 0]):
            raise InvariantError("a component of the curve is neither an oval nor a pseudo-line")
        return (parts[0], parts[1]) if len(parts) == 2 else (None, None)


def nesting_among(circuits: Sequence[Circuit], parent: int | None = None) -> Nesting:
    return sorted_nests(
        nesting_among(circuits, number)
        for number, circuit in enumerate(circuits)
        if circuit.interior and circuit.parent == parent
    )


def _with_gaps(values: Sequence[Real]) -> list[Real]:
    """Some rising numbers, with a rational before, between and after them."""
    first, *gaps = map(Algebraic.of, walls_between(values))
    return [first, *(number for pair in zip(values, gaps) for number in pair)]


def _within(stacks: list[list[Station]]) -> Iterator[tuple[Index, Index]]:
    """Each stack closes up through the vertical direction."""
    for number, stations in enumerate(stacks, 1):
        yield from _closed(number, len(stations))


def _closed(number: int, point_count: int) -> Iterator[tuple[Index, Index]]:
    cells = ((number, place) for place in range(1, 2 * point_count + 2))
    return pairwise([_VERTICAL, *cells, _VERTICAL])


def _across(stacks: list[list[Station]]) -> Iterator[tuple[Index, Index]]:
    """An arc touches the point at which it ends, and an area all that is between two such."""
    for number in range(2, len(stacks), 2):
        stations = stacks[number - 1]
        for strip, counts in (
            (number - 1, [station.left for station in stations]),
            (number + 1, [station.right for station in stations]),
        ):
            ends = [2 * k for k, count in enumerate(counts, 1) for _ in range(count)]
            for k, end in enumerate(ends, 1):
                yield (strip, 2 * k), (number, end)
            for k, (low, high) in enumerate(pairwise([1, *ends, 2 * len(stations) + 1])):
                yield from (((strip, 2 * k + 1), (number, end)) for end in range(low, high + 1))


def _at_infinity(last: int, point_count: int) -> Iterator[tuple[Index, Index]]:
    """Slopes rise up the last stack, and down the first (the paper's Theorem 6.1)."""
    yield from _closed(0, point_count)
    size = 2 * point_count + 2
    for place in range(1, size):
        for limit in range(place - place % 2, place + place % 2 + 1):
            yield (last, place), (0, limit % size)
            yield (1, size - place), (0, limit % size)
