"""Cuts a distance that is far above the size of a boundary's details into several.

The raw outline of n rough steps can cross itself n² times. A round buffer of a round buffer is the
buffer by their sum, and each leaves out the details that the next would only have to trim away.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .sources import Chain

_FEW_STEPS = 400
# Crossings for each step: the most that one stage is worth, and what the first of several aims at.
_MOST_CROSSINGS, _AIM = 8, 3


def staged(chains: list[Chain], distance: Fraction, is_stroke: bool) -> list[Fraction]:
    """Distances that add up to this one. All but the last end at a power of ten, to stay short."""
    if sum(len(chain.steps) for chain in chains) < _FEW_STEPS:
        return [distance]
    ends = [(*step.start[:2], *step.end[:2]) for chain in chains for step in chain.steps]
    starts, stops = np.array(ends).view(complex).T
    chords = stops - starts
    turns = (np.diff(np.angle(chords)) + math.pi) % math.tau - math.pi
    turns = np.abs(turns) if is_stroke else np.maximum(-turns, 0)
    # The overlap at a concave corner is as wide as the distance times the turn.
    length = float(np.abs(chords).sum())
    roughness = float(turns[stops[:-1] == starts[1:]].sum()) / (length or math.inf)
    if not roughness * distance > _MOST_CROSSINGS:
        return [distance]
    totals = [Fraction(0), Fraction(10) ** math.floor(math.log10(_AIM / roughness))]
    while 20 * totals[-1] <= distance and len(totals) <= math.log10(len(ends)) + 1:
        totals.append(10 * totals[-1])
    return [after - before for before, after in pairwise([*totals, distance])]
