"""Exact points in FLINT's rationals, whose arithmetic is ten times as fast as that of Fractions."""

import math

from flint import fmpq

from ..algebra.balls import to_double, to_fraction
from ..parsing.numbers import RationalPoint
from .plain import Numbers, Plain, ratio

Place = tuple[fmpq, fmpq]

# The share of a limit that a move may take where it is judged in doubles.
SAFE_SHARE = 0.99
# Searches and areas are in doubles, which must hold the squares of coordinates.
LARGEST = 1e150


def place_of(x: Plain, y: Plain) -> Place:
    return fmpq(*ratio(x)), fmpq(*ratio(y))


def numbers_of(place: Place) -> Numbers:
    x, y = place
    return (int(x.p), int(x.q)), (int(y.p), int(y.q))


def fractions_of(place: Place) -> RationalPoint:
    return to_fraction(place[0]), to_fraction(place[1])


def rounded(place: Place) -> tuple[float, float]:
    return to_double(place[0]), to_double(place[1])


def step(start: Place, end: Place) -> Place:
    return end[0] - start[0], end[1] - start[1]


def squared_distance(a: Place, b: Place) -> fmpq:
    across, up = a[0] - b[0], a[1] - b[1]
    return across * across + up * up


def distance(a: Place, b: Place) -> float:
    return math.hypot(to_double(a[0] - b[0]), to_double(a[1] - b[1]))
