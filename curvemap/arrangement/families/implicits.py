"""Implicit curves of low degree in arrays, and their pairs in batches.

Above a simple real root of two curves' resultant, away from the columns of both, lies exactly one
solution, and it is a simple crossing. Only the resultant is exact; doubles do the rest.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from flint import arb

from ...algebra.balls import precision
from ...algebra.bivariate import Bivariate
from ...algebra.intervals import Bools, Floats, Interval, Ints
from ...algebra.polynomial_arrays import counted_roots, evaluate, simple_real_roots
from ...algebra.resultants import Elimination
from ...algebra.systems import roots_below
from ...algebra.wide import Wide
from ...caching import cached_property
from ...jobs import counting, spread
from ...topology.pieces import Piece
from ...topology.zeros import ZerosPiece
from ..arrays import distinct, ints
from ..points import Keys, no_keys
from .base import Family
from .closed_forms import Crossings
from .quadrature import Branches, bulges

MAX_DEGREE = 12

# A task's pairs have about this many complex solutions, squared, between them.
_TASK_WEIGHT = 60_000
_SIDE_BITS = 96


def has_low_degree(piece: Piece) -> bool:
    return isinstance(piece, ZerosPiece) and piece.equation.degree <= MAX_DEGREE


class Implicits(Family):
    pieces: Sequence[ZerosPiece]

    def __init__(self, pieces: Sequence[ZerosPiece], keys: Keys) -> None:
        super().__init__(pieces, keys)
        self.degrees = ints(piece.equation.degree_y for piece in pieces)
        self._size = size = 1 + max(piece.equation.degree for piece in pieces)
        self._ratios = [
            (int(poly.rows[j][i]) if j <= poly.degree_y else 0, scale)
            for poly in (piece.equation for piece in pieces)
            for scale in [1 << max(row.height_bits() for row in poly.rows)]
            for j in range(size)
            for i in range(size)
        ]
        doubles = np.array([top / bottom for top, bottom in self._ratios])
        self._coefficients = Interval.rounded(doubles.reshape(-1, size, size).T)  # x, y, piece
        layouts = [piece.decomposition for piece in pieces]
        most = max(len(layout.strips) for layout in layouts)
        self._columns = np.full((len(pieces), most, 2), np.inf)
        self._strips = np.full((len(pieces), most, size), -1)
        for number, layout in enumerate(layouts):
            for column, x in enumerate(layout.abscissae):
                self._columns[number, column] = x.doubles()
            for strip, arcs in enumerate(layout.strips):
                self._strips[number, strip, : len(arcs)] = arcs

    def branches(self, pieces: Ints, x: Interval) -> tuple[Interval, Ints, Bools]:
        """Rows of the heights of each piece's arcs, those arcs or -1, and which rows are proved."""
        columns, shape = self._columns[pieces], (len(pieces), self._size)
        strips = (columns[..., 1] < x.low[:, None]).sum(axis=1)
        proved: Bools = strips == (columns[..., 0] <= x.high[:, None]).sum(axis=1)
        arcs, heights = self._strips[pieces, strips], Interval(*np.full((2, *shape), np.nan))
        for degree in distinct(self.degrees[pieces]).tolist():
            rows = np.flatnonzero(proved & (self.degrees[pieces] == degree))
            polys = evaluate(self._coefficients[:, : degree + 1, pieces[rows]], x[rows])
            heights[rows, :degree], proved[rows] = counted_roots(polys, (arcs[rows] >= 0).sum(1))
        return heights, arcs, proved

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        pieces = self.piece_of[arcs]
        heights, own, proved = self.branches(pieces, x)
        wanted = own == (arcs - self.first_arc[pieces])[:, None]
        found = heights[np.arange(len(arcs)), wanted.argmax(axis=1)]
        return found.where(proved & wanted.any(axis=1), Interval.unknown(len(arcs)))

    @cached_property
    def _column_lists(self) -> list[list[list[float]]]:
        found: list[list[list[float]]] = self._columns.transpose(0, 2, 1).tolist()
        return found

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        number = int(self.piece_of[arc])
        piece, (lows, highs) = self.pieces[number], self._column_lists[number]
        strip = bisect_left(highs, x - 2 * error)
        if strip != bisect_right(lows, x + 2 * error) or not error < np.inf:
            return 0
        with precision(_SIDE_BITS):
            below = roots_below(piece.equation.at_ball(arb(x, error)), arb(y, error))
        place = piece.decomposition.strips[strip].index(arc - int(self.first_arc[number]))
        return 0 if below is None else 1 if below > place else -1

    def measures(self, arcs: Ints, a: Interval, b: Interval) -> tuple[Interval, Interval]:
        areas, pieces = Interval.unknown(len(arcs)), self.piece_of[arcs]
        for number in counting("areas", distinct(pieces).tolist()):
            rows = np.flatnonzero(pieces == number)
            first, coefficients = int(self.first_arc[number]), self._coefficients[..., number]
            own = Branches(self.pieces[number], first, coefficients, self.heights)
            areas[rows] = bulges(own, arcs[rows], a[rows], b[rows])
        return areas, Interval.unknown(len(arcs))

    @cached_property
    def _wide(self) -> Wide:
        found, shape = Wide.of(self._ratios), (-1, self._size, self._size)
        return Wide(found.mid.reshape(shape).T, found.rest.reshape(shape).T)

    def value_and_gradient(self, pieces: Ints, x: Wide, y: Wide) -> tuple[Floats, Floats, Floats]:
        coefficients, zero = self._wide[:, :, pieces], np.zeros((self._size, len(pieces)))
        rows, slopes = Wide(zero, zero), zero
        for power in reversed(range(self._size)):
            rows, slopes = rows * x + coefficients[power], slopes * x.mid + rows.mid
        value, across, up = Wide(zero[0], zero[0]), zero[0], zero[0]
        for power in reversed(range(self._size)):
            value, up = value * y + rows[power], up * y.mid + value.mid
            across = across * y.mid + slopes[power]
        return value.mid, across, up


def implicit_pairs(family: Implicits, _: Implicits, first: Ints, second: Ints) -> Crossings:
    pairs = [(family.pieces[i], family.pieces[j]) for i, j in zip(first.tolist(), second.tolist())]
    fresh = ints(row for row, pair in enumerate(pairs) if pair not in family.solved)
    family.solved.update(
        zip((pairs[row] for row in fresh), _solve(family, first[fresh], second[fresh]))
    )
    found = [family.solved[pair] for pair in pairs]
    table = np.concatenate([np.zeros((0, 6)), *(rows for rows in found if rows is not None)])
    owners = np.repeat(np.arange(len(pairs)), [0 if rows is None else len(rows) for rows in found])
    pieces, boxes = (first[owners], second[owners]), table[:, 2:]

    def polish(rows: Ints) -> Floats:
        x, y = (Wide(boxes[rows, k] / 2, boxes[rows, k + 2] / 2) for k in (0, 1))
        for _ in range(3):
            (f, f_x, f_y), (g, g_x, g_y) = (
                family.value_and_gradient(p[rows], x, y) for p in pieces
            )
            turn = f_x * g_y - f_y * g_x
            x, y = x - (f * g_y - g * f_y) / turn, y - (g * f_x - f * g_x) / turn
        return np.column_stack([x.mid, y.mid])

    a, b = (family.first_arc[own] + table[:, k].astype(np.int64) for k, own in enumerate(pieces))
    settled = np.array([rows is not None for rows in found])
    return Crossings(settled, a, b, boxes, no_keys(len(boxes)), polish)


def _solve(family: Implicits, first: Ints, second: Ints) -> list[Floats | None]:
    """For each pair, rows of two arcs and a box; None for a pair that is left to the exact tier."""
    if not len(first):
        return []
    polys = [piece.equation for piece in family.pieces]
    pairs = [(polys[i], polys[j]) for i, j in zip(first.tolist(), second.tolist())]
    weights = np.cumsum([(a.degree * b.degree + 4) ** 2 for a, b in pairs]) // _TASK_WEIGHT
    limits = [0, *(np.flatnonzero(np.diff(weights)) + 1).tolist(), len(pairs)]
    tasks = [pairs[start:stop] for start, stop in pairwise(limits)]
    abscissae = [own for task in spread("pairs", _abscissae, tasks) for own in task]
    counts = ints(0 if own is None else len(own) for own in abscissae)
    owners = np.repeat(np.arange(len(pairs)), counts)
    bounds = np.concatenate([np.zeros((0, 2)), *(own for own in abscissae if own is not None)])
    x, rows = Interval.between(bounds[:, 0], bounds[:, 1]), np.arange(len(owners))
    (y, arcs, proved), (other, other_arcs, also) = (
        family.branches(p[owners], x) for p in (first, second)
    )
    low, high = y.low, y.high
    meets = (low[:, :, None] <= other.high[:, None]) & (other.low[:, None] <= high[:, :, None])
    meets &= (arcs >= 0)[:, :, None] & (other_arcs >= 0)[:, None]
    meets = meets.reshape(len(rows), arcs.shape[1] ** 2)
    i, j = np.divmod(meets.argmax(axis=1), arcs.shape[1])
    sides = bounds[:, 0], low[rows, i], bounds[:, 1], high[rows, i]
    tables = np.split(
        np.column_stack([arcs[rows, i], other_arcs[rows, j], *sides]), np.cumsum(counts)[:-1]
    )
    failed = set(owners[~(proved & also & (meets.sum(axis=1) == 1))].tolist())
    return [
        None if k in failed or abscissae[k] is None else table for k, table in enumerate(tables)
    ]


def _abscissae(pairs: list[tuple[Bivariate, Bivariate]]) -> list[Floats | None]:
    return simple_real_roots([Elimination(*pair).resultant for pair in pairs])
