"""The search for few cubics along Béziers that join smoothly, and the proof that they are close.

Points are complex numbers, in a frame where the tolerance is about 1. The Béziers are flattened to
a polyline; each cubic is made as long as least squares can fit it to that; and only then is its
Fréchet distance bounded. Nothing but `_chord_gaps` and its two callers bears on the bound.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ....algebra.intervals import quietly
from ....arrays import Floats, Ints
from ....jobs import checkpoint

Points = NDArray[np.complex128]

_LEAST_DEPTH = 4  # so that even a flat Bézier offers places for joints
_BATCH = 4096
_CANDIDATES = 10
_CLOSE_ENOUGH = 1.03  # the ratio of the shortest cubic that fails to the longest that fits
_SAMPLES = np.arange(1, 13) / 13
_DAMPINGS = (1e-3, 1e-6, 1e-9, 1e-12, 1e-12, 1e-12)
_SAMPLED_SHARE = 0.8  # of the limit: the rest is for the chords, and what the samples miss


def flattened(points: Points, weights: Floats, slack: float) -> Points | None:
    """A polyline within the slack of a Bézier, less its start. None if rounding would spoil it.

    Each of the n averages that lead to a control point adds one rounding to its weight and one to
    its weighted place. With the products and the quotient, it is off by under (3 n + 8) / 2**53 of
    the Bézier's size.
    """
    degree = len(points) - 1
    rounding = float(np.abs(points - points[0]).max()) * 2.0**-53
    found = []
    pending = [(np.array([[(points - points[0]) * weights, weights]]), np.zeros(1, np.int64))]
    while pending:
        checkpoint()
        nets, depths = pending.pop()
        limits = slack - (3 * degree * depths + 8) * rounding
        if not limits.min() > slack / 4:
            return None
        controls = nets[:, 0] / nets[:, 1].real
        gaps = _chord_gaps(controls, controls[:, 0], controls[:, -1])
        is_split = ~(gaps <= limits) | (depths < _LEAST_DEPTH)
        if not is_split.any():
            found.append(controls[:, -1])
            continue
        firsts = np.cumsum(1 + is_split)[is_split] - 2
        halves = _halves(nets[is_split])
        nets, depths = (np.repeat(a, 1 + is_split, axis=0) for a in (nets, depths + is_split))
        nets[firsts], nets[firsts + 1] = halves
        starts = range(0, len(nets), _BATCH)[::-1]
        pending += [(nets[k : k + _BATCH], depths[k : k + _BATCH]) for k in starts]
    polyline: Points = points[0] + np.concatenate(found)
    return polyline


def _halves(nets: Points) -> tuple[Points, Points]:
    """By de Casteljau's averages, along the last axis."""
    first, second = np.empty_like(nets), np.empty_like(nets)
    for level in range(nets.shape[-1]):
        first[..., level], second[..., -1 - level] = nets[..., 0], nets[..., -1]
        nets = (nets[..., 1:] + nets[..., :-1]) / 2
    return first, second


def _chord_gaps(controls: Points, starts: Points, ends: Points) -> Floats:
    """Bounds on the Fréchet distance from each row's Bézier, of any positive weights, to a segment.

    Take any points in order along the segment, from its start to its end, as control points with
    the same weights. They run through it with no turning back, and at each parameter the two
    curves differ by an average of the differences of their control points.
    """
    chords = (ends - starts)[:, None]
    steps = controls - starts[:, None]
    with quietly():
        shares = np.fmin(np.fmax((steps / chords).real, 0), 1)
    shares[:, 0], shares[:, -1] = 0, 1
    gaps: Floats = np.abs(steps - np.maximum.accumulate(shares, axis=1) * chords).max(axis=1)
    return gaps


def _place_and_velocity(controls: Points, times: Floats) -> tuple[Points, Points]:
    """Of the cubic in each row, at the times in that row."""
    start, first, second, end = controls.T[:, :, None]
    linear, square = 3 * (first - start), 3 * (start - 2 * first + second)
    cube = end - start + 3 * (first - second)
    places = start + times * (linear + times * (square + times * cube))
    return places, linear + times * (2 * square + 3 * times * cube)


def _projected(controls: Points, targets: Points, times: Floats) -> Floats:
    """Times nearer to those of the targets' feet, still in order."""
    for _ in range(2):
        places, velocities = _place_and_velocity(controls, times)
        times = np.fmin(np.fmax(times + ((targets - places) / velocities).real, 0), 1)
    return np.maximum.accumulate(times, axis=1)


class Search:
    """Cubics within `limit` of a polyline, which leave and arrive along the given unit tangents."""

    def __init__(self, points: Points, leaving: complex, arriving: complex, limit: float) -> None:
        self._points = points[np.append(True, np.diff(points) != 0)]
        if len(self._points) == 1:
            self._points = points[[0, -1]]
        self._limit = limit
        steps = np.diff(self._points)
        lengths = np.abs(steps)
        self._places = np.append(0, np.cumsum(lengths))
        self._numbers = np.arange(len(self._points), dtype=float)
        # Those of the parabola through each point and its neighbours.
        ratios = lengths[1:] / lengths[:-1]
        tangents = steps[:-1] * ratios + steps[1:] / ratios
        tangents = np.where(tangents == 0, steps[1:], tangents)
        self._tangents = np.concatenate([[leaving], tangents / np.abs(tangents), [arriving]])

    def cubics(self) -> Iterator[Points]:
        """The four control points of each."""
        start, last = 0, len(self._points) - 1
        while start < last:
            checkpoint()
            with quietly():
                stop, controls = self._longest(start, last)
                if stop < last and (pair := self._even_pair(start, stop, last)):
                    stop = last
                else:
                    pair = [controls]
            yield from pair
            start = stop

    def _longest(self, start: int, last: int) -> tuple[int, Points]:
        fitting, failing = 0, last - start + 1  # as numbers of chords
        best = None
        while failing > max(fitting * _CLOSE_ENOUGH, fitting + 1):
            counts = np.unique(np.geomspace(fitting + 1, failing - 1, _CANDIDATES).round())
            stops = start + counts.astype(np.int64)
            controls, errors, places, times = self._fits(start, stops)
            for k in reversed(range(len(stops))):
                if errors[k] <= _SAMPLED_SHARE * self._limit and self._is_close(
                    start, stops[k], controls[k], places[k], times[k]
                ):
                    fitting, best = int(counts[k]), controls[k]
                    break
                failing = int(counts[k])
        return (start + 1, self._along_chord(start)) if best is None else (start + fitting, best)

    def _even_pair(self, start: int, furthest: int, last: int) -> list[Points] | None:
        """Two cubics of one length for all that is left, in place of a long one and a stub."""
        middle = int(np.abs(self._places[start:last] - self._places[[start, last]].mean()).argmin())
        if not 0 < middle < furthest - start:
            return None
        pair = []
        for first, stop in ((start, start + middle), (start + middle, last)):
            (controls,), _, (places,), (times,) = self._fits(first, np.array([stop]))
            if not self._is_close(first, stop, controls, places, times):
                return None
            pair.append(controls)
        return pair

    def _along_chord(self, start: int) -> Points:
        """No control point is further from the chord than its handle is long."""
        first, last = self._points[start : start + 2]
        leaving, arriving = self._tangents[start : start + 2]
        handle = min(abs(last - first) / 3, self._limit / 2)
        return np.array([first, first + handle * leaving, last - handle * arriving, last])

    def _fits(self, start: int, stops: Ints) -> tuple[Points, Floats, Floats, Floats]:
        """By stop: a cubic, its worst miss, and its samples' places on the polyline and times.

        The two handles' lengths are found by damped Gauss-Newton steps on the distances along the
        normals. Half of the samples are spaced by length, and half as the polyline's points are.
        """
        origin, lengths = self._places[start], (self._places[stops] - self._places[start])[:, None]
        numbers = start + (stops - start)[:, None] * _SAMPLES
        by_number = np.interp(numbers, self._numbers, self._places)
        places = np.sort(np.hstack([by_number, origin + lengths * (_SAMPLES - 1 / 26)]), axis=1)
        targets = np.interp(places, self._places, self._points)
        times = (places - origin) / lengths
        ends = np.column_stack([np.full(len(stops), self._points[start]), self._points[stops]])
        ways = np.column_stack([np.full(len(stops), self._tangents[start]), -self._tangents[stops]])
        handles = np.tile(lengths / 3, 2)
        controls = ends[:, [0, 0, 1, 1]]
        controls[:, 1:3] = ends + handles * ways
        best, least, best_times = controls.copy(), np.full(len(stops), math.inf), times.copy()
        for damping in (*_DAMPINGS, None):
            times = _projected(controls, targets, times)
            reached, velocities = _place_and_velocity(controls, times)
            errors = np.abs(targets - reached).max(axis=1)
            is_better = errors < least
            best[is_better], best_times[is_better] = controls[is_better], times[is_better]
            least = np.fmin(least, errors)
            if damping is not None:
                steps = _handle_steps(targets - reached, velocities, ways, times, damping)
                handles = np.fmin(np.fmax(handles + steps, lengths / 64), lengths)
                controls[:, 1:3] = ends + handles * ways
        return best, least, places, best_times

    def _is_close(
        self, start: int, stop: int, controls: Points, places: Floats, times: Floats
    ) -> bool:
        """The proof: the cubic is cut into one part for each chord, and each part is held to it."""
        points, own = self._points[start : stop + 1], self._places[start : stop + 1]
        guesses = np.interp(own, [own[0], *places, own[-1]], [0, *times, 1])
        cuts = _projected(controls[None], points[None], guesses[None])
        cuts[:, 0], cuts[:, -1] = 0, 1
        (joints,), (velocities,) = _place_and_velocity(controls[None], cuts)
        thirds = np.diff(cuts[0]) / 3
        handles = joints[:-1] + thirds * velocities[:-1], joints[1:] - thirds * velocities[1:]
        parts = np.column_stack([joints[:-1], *handles, joints[1:]])
        return bool(_chord_gaps(parts, points[:-1], points[1:]).max() <= self._limit)


def _handle_steps(
    misses: Points, velocities: Points, ways: Points, times: Floats, damping: float
) -> Floats:
    """By how much to lengthen each cubic's handles. A slide along it weighs only `damping`."""
    turns = velocities.conj() / np.abs(velocities)
    shares = 3 * times * (1 - times) * turns
    moves = np.array(
        [shares * (1 - times) * ways[:, :1], shares * times * ways[:, 1:], misses * turns]
    )
    weighted = damping * moves.real[:2, None] * moves.real + moves.imag[:2, None] * moves.imag
    (a, b, first), (_, d, second) = weighted.sum(axis=-1)
    steps: Floats = np.array([d * first - b * second, a * second - b * first]) / (a * d - b * b)
    return steps.T
