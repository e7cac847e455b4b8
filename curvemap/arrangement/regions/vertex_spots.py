"""A map's vertices as points that new curves can be drawn through."""

from fractions import Fraction

import numpy as np

from ...algebra.balls import to_fraction
from ...arrays import Ints
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..dcel.lineage import VERTEX
from ..queries.location import Locator, Queries

Spot = tuple[float, float] | tuple[Fraction, Fraction]


def exact_spots(locator: Locator, dcel: Dcel, vertices: Ints) -> list[Spot | None]:
    """In doubles where those are exact. None for an irrational vertex."""
    places = dcel.coordinates[vertices]
    dimension, index = locator.locate(Queries(places, None))
    spots: list[Spot | None] = [(x, y) for x, y in places.tolist()]
    for row in np.flatnonzero((dimension != VERTEX) | (index != vertices)).tolist():
        checkpoint()
        point = dcel.noding.point(vertices[row])
        x, y = point.x.rational, point.y.rational
        spots[row] = None if x is None or y is None else (to_fraction(x), to_fraction(y))
    return spots
