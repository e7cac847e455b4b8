"""Points of a map's bounded edges, in doubles that are right to a few last places."""

import math

import numpy as np
from flint import fmpq

from ..._kernel import edge_conics, edge_nets
from ...algebra.intervals import quietly
from ...algebra.reals import Algebraic
from ...arrays import Bools, Floats, Ints
from ...curves.rows import MAX_ROW_DEGREE
from ...jobs import checkpoint
from ..dcel.dcel import Dcel
from ..linework.conics import sweeps_of

# Where an edge is probed. They crowd towards the ends, where a curve may be upright.
SHARES = (1 - np.cos(np.arange(17) * math.pi / 16)) / 2

_POWERS = np.arange(MAX_ROW_DEGREE + 1)
_BINOMIALS = np.array([[math.comb(n, k) for k in _POWERS] for n in _POWERS], float)
_NUDGE = 2.0**-20  # of the share, to find a tangent
_MOST_STEPS = 40  # where a curve sets off from rest, each only quarters the distance


class EdgePoints:
    """Each array is by row, which is a place among the edges that were given."""

    def __init__(self, dcel: Dcel, edges: Ints) -> None:
        self._dcel, self._edges = dcel, edges
        self.ends = dcel.coordinates[np.column_stack([dcel.start[edges], dcel.end[edges]])]
        self.is_straight: Bools = dcel.catalogue.straight[dcel.arc[edges]]
        self._is_conic, self._is_net = np.zeros((2, len(edges)), bool)
        if self.is_straight.all():
            return
        self._conics = edge_conics(dcel.kernel)[edges]
        self._sweeps = sweeps_of(self._conics, self.ends)
        self._is_conic = np.abs(self._sweeps) > 0
        self._controls, offsets = edge_nets(dcel.kernel)
        self._firsts, self._degrees = offsets[edges], np.diff(offsets)[edges] - 1
        unfit = np.append(0, np.cumsum(self._controls[:, 2] <= 0))[offsets]
        self._is_net = (self._degrees > 0) & (np.diff(unfit)[edges] == 0) & ~self.is_straight

    @property
    def has_formula(self) -> Bools:
        """Whether it is a curve that `at` can follow."""
        return self._is_conic | self._is_net

    def at(self, rows: Ints, shares: Floats) -> Floats:
        """A point for each row. An edge with no formula is taken for its chord."""
        start, end = self.ends[rows, 0], self.ends[rows, 1]
        steps = (end - start) * shares[:, None]
        for is_kind, formula in (self._is_conic, self._on_conics), (self._is_net, self._on_nets):
            if (chosen := is_kind[rows]).any():
                steps[chosen] = formula(rows[chosen], shares[chosen])
        points: Floats = start + steps
        return points

    def probes(self, rows: Ints) -> Floats:
        """For each row, a point of the edge for each of `SHARES`."""
        points = self.at(np.repeat(rows, len(SHARES)), np.tile(SHARES, len(rows)))
        points = points.reshape(len(rows), len(SHARES), 2)
        for place in np.flatnonzero(~(self.is_straight | self.has_formula)[rows]).tolist():
            checkpoint()
            self._raise_onto_edge(rows[place], points[place])
        return points

    def approach(self, rows: Ints, shares: Floats, points: Floats) -> tuple[Floats, Floats]:
        """For each point, its distance to a near one of its row's edge, and the tangent there.

        The search sets off from the share. If it goes astray, the distance is only too long.
        """
        shares = shares.copy()
        distances, tangents = np.full(len(rows), np.inf), np.zeros((len(rows), 2))
        active = np.arange(len(rows))
        for _ in range(_MOST_STEPS):
            checkpoint()
            own, share = rows[active], shares[active]
            gaps = points[active] - self.at(own, share)
            lengths = np.hypot(*gaps.T)
            is_nearer = lengths < distances[active]
            active, own, share, gaps = (column[is_nearer] for column in (active, own, share, gaps))
            if not len(active):
                break
            low, high = np.maximum(share - _NUDGE, 0), np.minimum(share + _NUDGE, 1)
            pace = (self.at(own, high) - self.at(own, low)) / (high - low)[:, None]
            distances[active], tangents[active] = lengths[is_nearer], pace
            with quietly():
                advance = np.nan_to_num((gaps * pace).sum(axis=1) / (pace * pace).sum(axis=1))
            shares[active] = np.clip(share + advance, 0, 1)
        return distances, tangents

    def _on_conics(self, rows: Ints, shares: Floats) -> Floats:
        """From the start. They are measured by the chord, so a far centre costs no accuracy."""
        shear, squash = self._conics[rows, 3], self._conics[rows, 4]
        half_chord = (self.ends[rows, 1] - self.ends[rows, 0]) / 2
        across, up = half_chord[:, 0], (half_chord[:, 1] - shear * half_chord[:, 0]) / squash
        rightwards = np.column_stack([up, shear * up - squash * across])
        half = self._sweeps[rows] / 2
        along = 1 + np.sin(half * (2 * shares - 1)) / np.sin(half)
        sag = 2 * np.sin(half * shares) * (np.sin(half * (1 - shares)) / np.sin(half))
        steps: Floats = along[:, None] * half_chord + sag[:, None] * rightwards
        return steps

    def _on_nets(self, rows: Ints, shares: Floats) -> Floats:
        """From the start."""
        degrees = self._degrees[rows, None]
        count = int(degrees.max()) + 1
        powers = np.minimum(_POWERS[:count], degrees)
        controls = self._controls[self._firsts[rows, None] + powers]
        basis = shares[:, None] ** powers * (1 - shares[:, None]) ** (degrees - powers)
        basis *= _BINOMIALS[degrees[:, 0], :count] * controls[..., 2]
        basis /= basis.sum(axis=1, keepdims=True)
        steps: Floats = (basis[..., None] * (controls[..., :2] - self.ends[rows, :1])).sum(axis=1)
        return steps

    def _raise_onto_edge(self, row: int, chord: Floats) -> None:
        """Moves points of an edge's chord up or down onto it, by the exact tier."""
        arc = self._dcel.catalogue.arc(self._dcel.arc[self._edges[row]])
        left, right = self.ends[row, :, 0]
        for point in chord:
            # Rounding keeps order, so such an x is strictly between the true ends too.
            if left < point[0] < right:
                point[1] = float(arc.height(Algebraic.of(fmpq(*point[0].as_integer_ratio()))))
