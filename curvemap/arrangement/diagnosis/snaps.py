"""Suggests a distance that closes a drawing's open outlines and spares its features.

Distances just above the gaps are tried, from small to large, by really welding the drawing. The
least that closes all that can be closed is suggested. One that harms a feature ends the search.
"""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import quietly
from ...arrays import Bools, Floats, Ints, components
from ...caching import cached_property
from ..dcel.dcel import Dcel
from ..model import Model
from ..regions.booleans import FaceSet
from ..regions.borders import is_measurable
from ..regions.material import Recipe, material
from ..snapping.welding import Weld

WIDEST_GAP = 0.1  # of the length of the curves that lead up to it: a wider opening is meant
_HAIRLINE = 1e-3  # of the drawing's size: a narrower gap counts even if it closes no outline
_STEP = 3  # the least ratio of two distances that are tried
_MOST_TRIALS = 5
_SLIGHT = 0.05  # of the distance: a shorter weld only tidies noise
_DENT = 0.25  # of a closed outline's width

Welder = Callable[[Fraction], Model]


class Trial(NamedTuple):
    snap: float
    closed_ends: int
    open_ends: int
    harm: Weld | None  # one that alters a feature


class Suggestion(NamedTuple):
    safe: Trial | None = None
    bold: Trial | None = None  # the next that closes more, but does harm


def suggested_snap(model: Model, welded: Welder) -> Suggestion:
    """`welded` makes the map again with another distance."""
    if not (len(model.loose_ends) and is_measurable(model.dcel)):
        return Suggestion()
    chains = _Chains(model)
    gaps = np.array(model.gaps)
    gaps = gaps[gaps <= WIDEST_GAP * chains.lengths[chains.of_vertex[model.loose_ends]]]
    safe, last = None, model
    for distance in _distances(gaps[gaps > model.snap]):
        result = welded(Fraction(repr(distance)))
        harm = chains.harm(result, distance)
        closed = _loose_places(model) - _loose_places(result)
        trial = Trial(distance, len(closed), len(result.loose_ends), harm)
        helps = _closes_more(result, last, distance)
        if harm is not None:
            return Suggestion(safe, trial if helps else None)
        if helps:
            safe, last = trial, result
    return Suggestion(safe)


def chords(dcel: Dcel) -> Floats:
    """By edge, the distance between its ends; 0 if it is unbounded."""
    edges = slice(dcel.edge_count)
    with quietly():
        across, up = (dcel.coordinates[dcel.end[edges]] - dcel.coordinates[dcel.start[edges]]).T
        lengths: Floats = np.nan_to_num(np.hypot(across, up), posinf=0)
    return lengths


def chains_of(dcel: Dcel, chosen: Bools) -> tuple[Ints, Floats]:
    """By vertex, the least that these edges connect it to; and by that, the sum of their chords."""
    edges = np.flatnonzero(chosen)
    chains = components(dcel.noding.vertex_count, dcel.start[edges], dcel.end[edges])
    lengths = np.bincount(chains[dcel.start[edges]], chords(dcel)[edges], len(chains))
    return chains, lengths.astype(float)


def just_above(gap: float) -> float:
    """A round number with a little room, as a gap is measured in doubles."""
    least = Decimal(gap) * Decimal("1.02")
    coarse, fine = (Context(digits, ROUND_CEILING).plus(least) for digits in (1, 2))
    return float(coarse if coarse <= least * Decimal("1.25") else fine)


def _distances(gaps: Floats) -> list[float]:
    chosen: list[float] = []
    for gap in sorted(gaps.tolist(), reverse=True):
        if not chosen or gap * _STEP <= chosen[-1]:
            chosen.append(gap)
    # The smallest stays, for a drawing whose features allow no other.
    kept = dict.fromkeys(chosen[: _MOST_TRIALS - 1] + chosen[-1:])
    return [just_above(gap) for gap in reversed(kept)]


def _loose_places(model: Model) -> set[tuple[float, ...]]:
    return set(map(tuple, model.dcel.coordinates[model.loose_ends].tolist()))


def _closes_more(trial: Model, last: Model, distance: float) -> bool:
    closed = len(_loose_places(last) - _loose_places(trial))
    if not closed:
        return False
    if distance <= _HAIRLINE * _size(last.dcel):
        least = distance * distance
        after, before = ((model.measures.rough_areas > least).sum() for model in (trial, last))
        if after > before:
            return True
    # Each end that moves changes the boundary by that much, even if it closes nothing.
    return abs(_boundary_length(trial) - _boundary_length(last)) > closed * distance


def _size(dcel: Dcel) -> float:
    return math.hypot(*np.ptp(dcel.coordinates[dcel.finite_vertices], axis=0))


def _boundary_length(model: Model) -> float:
    faces = material(model.dcel, Recipe("evenodd"), model.measures).faces
    return float(chords(model.dcel)[FaceSet(model.dcel, faces).boundary].sum())


class _Chains:
    """The connected parts of a map, each named by its least vertex."""

    def __init__(self, model: Model) -> None:
        self._model = model
        dcel = model.dcel
        self.of_vertex, self.lengths = chains_of(dcel, dcel.bounded_edges)
        self._of_edge = self.of_vertex[dcel.start[: dcel.edge_count]]

    def harm(self, trial: Model, distance: float) -> Weld | None:
        """A weld that closes no gap, but dents a closed outline, or pinches a wall or a slot."""
        loose = _loose_places(self._model)
        welds = [
            weld
            for weld in trial.welds
            if weld.distance > max(_SLIGHT * distance, self._model.snap)
            and loose.isdisjoint((weld.start, weld.end))
        ]
        return next(filter(self._dents, welds), None) or self._pinching(welds, trial.dcel)

    def _dents(self, weld: Weld) -> bool:
        return bool(weld.distance > _DENT * self._widths[self._of_curve[weld.curve]])

    def _pinching(self, welds: Sequence[Weld], trial: Dcel) -> Weld | None:
        """Two open chains may well touch, as neighbours on a shared cut do."""
        junctions = np.flatnonzero(trial.noding.finite & (trial.degree > 2))
        at = dict(zip(map(tuple, trial.coordinates[junctions].tolist()), junctions.tolist()))
        for weld in welds:
            if weld.end in at:
                chains = np.unique(self._of_curve[trial.vertex_curves[at[weld.end]]])
                is_slot = len(chains) == 1 and not self._is_branched[chains[0]]
                if is_slot or np.isfinite(self._widths[chains]).any():
                    return weld
        return None

    @cached_property
    def _of_curve(self) -> Ints:
        dcel = self._model.dcel
        edges, curves = dcel.edge_curves.of(np.arange(dcel.edge_count))
        chains = np.zeros(len(dcel.catalogue.curves), np.int64)
        chains[curves] = self._of_edge[edges]
        return chains

    @cached_property
    def _is_branched(self) -> Bools:
        return np.bincount(self.of_vertex, self._model.dcel.degree > 2) > 0

    @cached_property
    def _widths(self) -> Floats:
        """By chain: twice the area over the length of a simple ring, and else infinite."""
        dcel = self._model.dcel
        widths = np.full(len(self.lengths), np.inf)
        faces = np.flatnonzero(dcel.bounded_faces)
        chains = self._of_edge[dcel.first_edge[faces]]
        is_ring = (np.bincount(self.of_vertex, dcel.degree != 2) == 0)[chains]
        faces, chains = faces[is_ring], chains[is_ring]
        with quietly():
            widths[chains] = 2 * self._model.measures.rough_areas[faces] / self.lengths[chains]
        return widths
