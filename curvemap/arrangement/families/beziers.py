"""Bounded rational paths of low degree, as Bézier control nets in arrays."""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np
from flint import fmpq_poly

from ...algebra.balls import to_fmpq
from ...algebra.intervals import Bools, Floats, Interval, Ints, quietly
from ...algebra.wide import Ratio, Wide, ratio_to_double
from ...caching import cached_property
from ...curves.spans import Traced
from ...topology.paths import PathPiece
from ...topology.pieces import Piece
from ..points import Keys
from . import nets
from .base import Family, Plan
from .vectors import Vector

MAX_DEGREE = 8
# Of a curve's size: more than thirty subdivisions at the highest degree can lose.
NET_ERROR = 2.0**-42
# Covers the drift of a parameter through those subdivisions.
PARAMETER_ERROR = 2.0**-45

_SIDE_STEPS = 24
_SAFE_SIZES = 1e-100, 1e100


def degree_of(span: Traced) -> int:
    return max(map(len, span[:3])) - 1


def has_net(piece: Piece) -> bool:
    """Whether it is a sloped Bézier curve of low degree, with positive weights."""
    if not isinstance(piece, PathPiece) or not piece.is_sloped:
        return False
    span = piece.span
    if span.low is None or span.high is None or degree_of(span) > MAX_DEGREE:
        return False
    if len(span.weight) == 1:
        return True
    weights = [top for top, _ in bernstein(span, degree_of(span))[2]]
    return min(weights) > 0 and max(weights) < min(weights) << 64


def on_unit_range(span: Traced) -> Sequence[Sequence[int]]:
    """The three polynomials, with the parameter scaled to run from 0 to 1."""
    assert span.low is not None and span.high is not None
    if span.low == 0 and span.high == 1:
        return span[:3]
    line = fmpq_poly([to_fmpq(span.low), to_fmpq(span.high - span.low)])
    scale = line.denom() ** degree_of(span)
    polys = (fmpq_poly(list(poly))(line) * scale for poly in span[:3])
    return [list(map(int, poly.numer().coeffs())) for poly in polys]


def bernstein(span: Traced, degree: int) -> list[list[Ratio]]:
    """The homogeneous control points, scaled so that the first weight is 1, in lowest terms."""
    polys, rows = on_unit_range(span), []
    for poly in polys:
        row = []
        for shares, count in _conversion(degree):
            top, bottom = sum(map(operator.mul, shares, poly)), count * polys[2][0]
            shared = math.gcd(top, bottom) * (1 if bottom > 0 else -1)
            row.append((top // shared, bottom // shared))
        rows.append(row)
    return rows


@cache
def _conversion(degree: int) -> list[tuple[list[int], int]]:
    """By control point: what each power adds to it, and the divisor."""
    return [
        ([math.comb(degree - j, k - j) for j in range(k + 1)], math.comb(degree, k))
        for k in range(degree + 1)
    ]


class Beziers(Family):
    """Parameters here run from 0 to 1 on each piece."""

    pieces: Sequence[PathPiece]

    def __init__(self, pieces: Sequence[PathPiece], keys: Keys) -> None:
        super().__init__(pieces, keys)
        self.degree = max(degree_of(piece.span) for piece in pieces)
        exact = [bernstein(piece.span, self.degree) for piece in pieces]
        self._ratios = [ratio for net in exact for row in net for ratio in row]
        doubles = np.array([ratio_to_double(ratio) for ratio in self._ratios])
        self.nets: Floats = doubles.reshape(len(pieces), 3, -1).transpose(1, 2, 0).copy()
        with quietly():
            self.error = net_error(self.nets)
        # By end: how many control points are that very point.
        self.repeats = np.array([[_repeats(net, way) for way in (1, -1)] for net in exact])
        ends = [_projected(net, end) for net in exact for end in (0, -1)]
        self.names = keys.of_ratios(ratio for end in ends for ratio in end).reshape(-1, 4)

    @cached_property
    def _cuts(self) -> Floats:
        """By arc: bounds on its first parameter, then on its last."""
        rows = []
        for piece in self.pieces:
            low, high = piece.arcs[0].cuts[0].interval[0], piece.arcs[-1].cuts[1].interval[0]
            for arc in piece.arcs:
                bits = 64 + (high - low).q.bit_length()
                rows += [float((t.bounds(bits)[0] - low) / (high - low)) for t in arc.cuts]
        found: Floats = np.repeat(np.array(rows).reshape(-1, 2), 2, axis=1)
        return found + PARAMETER_ERROR * np.array([-1.0, 1.0, -1.0, 1.0], np.float64)

    @cached_property
    def _forward(self) -> Bools:
        return np.array([arc.forward for piece in self.pieces for arc in piece.arcs])

    def place(self, pieces: Ints, low: Floats, high: Floats) -> Ints:
        """The arc that has each range of parameters strictly inside it, or -1."""
        found = np.full(len(pieces), -1)
        for offset in range(int(self.arcs.counts.max())):
            arcs = np.minimum(self.first_arc[pieces] + offset, self.first_arc[pieces + 1] - 1)
            found = np.where(
                (self._cuts[arcs, 1] < low) & (high < self._cuts[arcs, 2]), arcs, found
            )
        return found

    @cached_property
    def _wide(self) -> Wide:
        found, shape = Wide.of(self._ratios), (len(self.pieces), 3, -1)
        return Wide(found.mid.reshape(shape), found.rest.reshape(shape))

    def wide_at(self, pieces: Ints, t: Wide) -> Vector[Wide]:
        net = self._wide[pieces]
        for _ in range(self.degree):
            net = net[..., :-1] + (net[..., 1:] - net[..., :-1]) * t[:, None, None]
        return Vector(net[:, 0, 0] / net[:, 2, 0], net[:, 1, 0] / net[:, 2, 0])

    def heights(self, arcs: Ints, x: Interval) -> Interval:
        pieces = self.piece_of[arcs]
        net, error, way = self.nets[..., pieces], self.error[pieces], self._forward[arcs] * 2 - 1
        first, last = self._cuts[arcs, 1], self._cuts[arcs, 2]
        low, high, t = first, last, (first + last) / 2
        for step in range(14):
            point, slope = nets.evaluate(net, t)
            early = (point[0] - x.mid) * way < 0
            low, high = np.where(early, t, low), np.where(early, high, t)
            guess = t - (point[0] - x.mid) / slope[0]
            t = np.where((step > 3) & (low <= guess) & (guess <= high), guess, (low + high) / 2)
        reach = 2 * (error + x.rad) / np.abs(slope[0])
        around = nets.points(nets.part(net, t - reach, t + reach))
        proved = (first < t - reach) & (t + reach < last)
        for end, side in ((0, -way), (-1, way)):
            proved &= (around[0, end] - x.mid) * side > error + x.rad
        y = np.where(proved, point[1] + slope[1] * (x.mid - point[0]) / slope[0], np.nan)
        return Interval.rounded(y, np.abs(around[1] - y).max(axis=0) + error)

    @cached_property
    def turns_are_costly(self) -> Bools:
        return np.ones(len(self.pieces), bool)

    def boxes(self) -> Floats:
        with quietly():
            hulls = nets.points(self.nets)
            low, high = hulls.min(axis=1) - self.error, hulls.max(axis=1) + self.error
        return np.vstack([np.fmax(low, -np.inf), np.fmin(high, np.inf)]).T

    def _arc_nets(self, arcs: Ints) -> tuple[Floats, Floats, Floats]:
        """Nets that cover the arcs, and their first and last parameters."""
        low, high = (np.clip(self._cuts[arcs, k], 0, 1) for k in (0, 3))
        return nets.part(self.nets[..., self.piece_of[arcs]], low, high), low, high

    @cached_property
    def _scalars(self) -> list[tuple[list[list[float]], float]]:
        """By arc: its control points from left to right, and their error."""
        with quietly():
            net = self._arc_nets(np.arange(len(self.piece_of)))[0]
        rows = np.where(self._forward, net, net[:, ::-1]).T.tolist()
        return list(zip(rows, self.error[self.piece_of].tolist()))

    def side(self, arc: int, x: float, y: float, error: float) -> int:
        net, own_error = self._scalars[arc]
        error += 2 * own_error
        for _ in range(_SIDE_STEPS if error < math.inf else 0):
            heights = [top / weight for _, top, weight in net]
            if y - error > max(heights):
                return 1
            if y + error < min(heights):
                return -1
            before, after = [net[0]], [net[-1]]
            while len(net) > 1:
                net = [
                    [(a + d) / 2, (b + e) / 2, (c + f) / 2]
                    for (a, b, c), (d, e, f) in pairwise(net)
                ]
                before.append(net[0])
                after.append(net[-1])
            gap = x - net[0][0] / net[0][2]
            if abs(gap) <= error:
                break
            net = after[::-1] if gap > 0 else before
        return 0

    def plan(self, arcs: Ints, slack: float, most: Floats) -> Plan:
        """Halve each part until its control points are within the slack of its chord."""
        pieces = self.piece_of[arcs]
        planned: Bools = self.error[pieces] < slack / 256
        rows = np.flatnonzero(planned)
        (net, low, high), counts = self._arc_nets(arcs[rows]), np.zeros(len(arcs))
        found = [(rows[:0], low[:0], low[:0], low[:0])]
        for depth in range(64):
            curved = (_deviation(nets.points(net)) > 0.99 * slack) & planned[rows]
            rows, low, high = rows[curved], low[curved], high[curved]
            if not len(rows):
                break
            before, after = nets.split(net[..., curved], 0.5)
            middle = (low + high) / 2
            x, y = nets.points(after)[:, 0]
            found.append((rows, middle, x, y))
            counts += np.bincount(rows, minlength=len(arcs))
            planned &= counts <= most
            planned[rows] &= depth < 30
            net, rows = np.concatenate([before, after], axis=2), np.tile(rows, 2)
            low, high = np.append(low, middle), np.append(middle, high)
        rows, t, x, y = (np.concatenate(column) for column in zip(*found))
        order = np.lexsort([np.where(self._forward[arcs[rows]], t, -t), rows])
        order = order[planned[rows[order]]]
        return Plan(planned, arcs[rows[order]], x[order], y[order])


def net_error(net: Floats) -> Floats:
    """A bound on the error of any control point of any part; NaN where products may overflow."""
    size = np.abs(nets.points(net)).max(axis=(0, 1))
    return np.where((_SAFE_SIZES[0] < size) & (size < _SAFE_SIZES[1]), size * NET_ERROR, np.nan)


def _deviation(points: Floats) -> Floats:
    """How far the control points are from the segment between the first and the last."""
    chord, offsets = points[:, -1:] - points[:, :1], points - points[:, :1]
    share = np.nan_to_num((offsets * chord).sum(axis=0) / (chord * chord).sum(axis=0))
    distances: Floats = np.hypot(*(offsets - chord * np.clip(share, 0, 1))).max(axis=0)
    return distances


def _projected(net: list[list[Ratio]], index: int) -> tuple[Ratio, Ratio]:
    x, y, (top, bottom) = (row[index] for row in net)
    if top == bottom:
        return x, y
    x, y = (Fraction(a * bottom, b * top).as_integer_ratio() for a, b in (x, y))
    return x, y


def _repeats(net: list[list[Ratio]], way: int) -> int:
    first, *others = range(len(net[0]))[::way]
    end = _projected(net, first)
    return next((k for k, at in enumerate(others, 1) if _projected(net, at) != end), len(others))
