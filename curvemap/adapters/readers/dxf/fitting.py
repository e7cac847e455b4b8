"""The cubic spline through fit points, as CAD programs draw it.

Its parameter grows by the chords between the points, and its second derivative is continuous. That
gives a linear equation for the slope at each point and its two neighbours. ezdxf's own fit closes
no loop, and its time grows with the square of the number of points.
"""

import math
from typing import NamedTuple

import numpy as np
from ezdxf.math.linalg import tridiagonal_vector_solver

from ....arrays import Floats
from ....errors import CurvemapError
from ....jobs import checkpoint
from .records import Vector

# As a share of all chords together. A shorter one is lost in the rounding of the parameter.
_SHORTEST_CHORD = 1e-12


class _Equations(NamedTuple):
    """By point: the factors of the slope before it, its own and the next; and their sum."""

    previous: Floats
    own: Floats
    following: Floats
    sums: Floats

    def solved(self) -> Floats:
        """As if the first point had none before it, and the last none after it."""
        checkpoint()
        bands = [self.previous.tolist(), self.own.tolist(), self.following.tolist()]
        return np.array([tridiagonal_vector_solver(bands, axis) for axis in self.sums.T.tolist()]).T


def distinct(points: list[Vector]) -> list[Vector]:
    """Without those that repeat the one before."""
    length = sum(map(math.dist, points, points[1:]))
    if not math.isfinite(length):
        raise CurvemapError("its fit points must be finite")
    kept = points[:1]
    for point in points[1:]:
        if math.dist(kept[-1], point) > _SHORTEST_CHORD * length:
            kept.append(point)
    return kept


def fitted(
    points: list[Vector], tangents: list[Vector] | None, is_loop: bool
) -> tuple[list[Vector], list[float]]:
    """The control points and knots, from distinct points. A loop's last point is its first.

    Without tangents, a loop is as smooth there as elsewhere, and other ends have no curvature.
    """
    with np.errstate(all="raise", under="ignore"):
        places = np.array(points)
        chords = np.array(list(map(math.dist, points, points[1:])))
        shares, headings = chords / chords.sum(), np.diff(places, axis=0) / chords[:, None]
        if is_loop and tangents is None:
            slopes = _slopes_of_loop(shares, headings)
        else:
            slopes = _slopes_between_ends(shares, headings, tangents)
        leaving = places[:-1] + chords[:, None] / 3 * slopes[:-1]
        arriving = places[1:] - chords[:, None] / 3 * slopes[1:]
    controls = np.stack([leaving, arriving, places[1:]], axis=1).reshape(-1, 3)
    inner_knots = np.repeat(np.cumsum(shares)[:-1], 3).tolist()
    return [points[0], *map(tuple, controls.tolist())], [0.0] * 4 + inner_knots + [1.0] * 4


def _round_a_loop(after: Floats, headings: Floats) -> _Equations:
    """From the length and the direction of the chord that leaves each point."""
    before = np.roll(after, 1)
    sums = 3 * (after[:, None] * np.roll(headings, 1, axis=0) + before[:, None] * headings)
    return _Equations(after, 2 * (before + after), before, sums)


def _slopes_between_ends(shares: Floats, headings: Floats, tangents: list[Vector] | None) -> Floats:
    equations = _round_a_loop(np.append(shares, 0), np.vstack([headings, headings[-1]]))
    previous, own, following, sums = equations
    if tangents is None:
        following[0], previous[-1], own[[0, -1]] = 1, 1, 2
        sums[[0, -1]] = 3 * headings[[0, -1]]
    else:
        following[0], previous[-1], own[[0, -1]] = 0, 0, 1
        sums[[0, -1]] = [np.divide(tangent, math.hypot(*tangent)) for tangent in tangents]
    return equations.solved()


def _slopes_of_loop(shares: Floats, headings: Floats) -> Floats:
    """The two factors that join the ends are put back by the Sherman-Morrison formula."""
    previous, own, following, sums = _round_a_loop(shares, headings)
    column, row = np.zeros((2, len(own)))
    column[0], column[-1] = -own[0], following[-1]
    row[0], row[-1] = 1, -previous[0] / own[0]
    cut = _Equations(previous, own - column * row, following, np.column_stack([sums, column]))
    uncorrected, correction = np.hsplit(cut.solved(), [3])
    slopes = uncorrected - correction * (row @ uncorrected) / (1 + row @ correction)
    return np.vstack([slopes, slopes[0]])
