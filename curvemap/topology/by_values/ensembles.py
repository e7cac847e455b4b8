"""Tells noise from signal, by doing every step on the data and on a few disturbed copies of it.

A quantity is taken for zero if it is no larger than a few times its spread over the copies. That
is the only tolerance here, and the reason that nothing from noisy values is certified.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_poly

COPIES = 6  # the data themselves come first
MARGIN = 8

Copies = Sequence[fmpq]  # one value for each copy
Rows = list[fmpq_poly]  # the sum of rows[j](x) * y**j


class Inconsistent(Exception):
    """A consistency check failed. The message says which."""


def spread(values: Sequence[Any]) -> Any:
    return max(abs(value - values[0]) for value in values)


def is_noise(values: Sequence[Any]) -> bool:
    return bool(abs(values[0]) <= MARGIN * spread(values))


def noisy_order(a: Copies, b: Copies) -> int:
    """The sign of a - b, or 0 if that is noise."""
    gaps = [p - q for p, q in zip(a, b)]
    return 0 if is_noise(gaps) else 1 if gaps[0] > 0 else -1


def without_noisy_lead(polys: Iterable[fmpq_poly]) -> list[fmpq_poly]:
    """The copies of one polynomial, cut down to its true degree."""
    polys = list(polys)
    length = max(map(len, polys))
    while length and is_noise([poly[length - 1] for poly in polys]):
        length -= 1
    return [poly.truncate(length) for poly in polys]


def vanishes(polys: Iterable[fmpq_poly], at: Copies) -> bool:
    return is_noise([poly(value) for poly, value in zip(polys, at)])


class Noisy:
    """The copies of a polynomial in x and y. They all have its true degrees."""

    def __init__(self, copies: Iterable[Rows]) -> None:
        self.rows = [without_noisy_lead(row) for row in zip(*copies)]  # by power of y, then copy
        while self.rows and self.rows[-1][0].is_zero():
            self.rows.pop()

    @property
    def copies(self) -> list[Rows]:
        return [[row[k] for row in self.rows] for k in range(COPIES)]

    @property
    def degree_y(self) -> int:
        return len(self.rows) - 1

    def mapped(self, function: Callable[[Rows], Rows]) -> "Noisy":
        return Noisy(map(function, self.copies))

    @property
    def dx(self) -> "Noisy":
        return self.mapped(lambda rows: [row.derivative() for row in rows])

    @property
    def dy(self) -> "Noisy":
        return self.mapped(lambda rows: [j * row for j, row in enumerate(rows) if j])

    def sheared(self, slope: fmpq) -> "Noisy":
        """The polynomial at (x - slope * y, y), by Taylor's formula."""
        if not (slope and self.rows):
            return self
        length = max(len(row[0]) + j for j, row in enumerate(self.rows))

        def shear(rows: Rows) -> Rows:
            moved = [fmpq_poly() for _ in range(length)]
            for j, row in enumerate(rows):
                for k in range(len(row)):
                    moved[j + k] += row
                    row = row.derivative() * -slope / (k + 1)
            return moved

        return self.mapped(shear)

    def at_x(self, x: Copies) -> list[fmpq_poly]:
        return [fmpq_poly([row(at) for row in rows]) for rows, at in zip(self.copies, x)]

    def vanishes(self, x: Copies, y: Copies) -> bool:
        return vanishes(self.at_x(x), y)
