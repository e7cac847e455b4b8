"""The oblique and horizontal asymptotes of one curve, with the branches that follow each."""

from collections import Counter
from collections.abc import Iterator
from functools import cmp_to_key
from itertools import groupby
from typing import NamedTuple

from ...algebra.balls import magnitude, power_of_two
from ...algebra.reals import Real, compare
from ...topology.implicit.asymptotes import Candidate, candidates
from .critical import Analysis


class Followers(NamedTuple):
    """A line, and the branches that approach it, by the way they go and the side they are on."""

    slope: Real
    intercept: Real
    left_below: int
    left_above: int
    right_below: int
    right_above: int


class _Branch(NamedTuple):
    line: Candidate
    way: int
    side: int


def oblique_asymptotes(analysis: Analysis) -> list[Followers]:
    """Sorted by slope, and then by intercept."""
    asymptotes = []
    for _, group in groupby(sorted(_branches(analysis), key=_BY_LINE), key=_BY_LINE):
        branches = list(group)
        tally = Counter((branch.way, branch.side) for branch in branches)
        counts = (tally[way, side] for way in (-1, 1) for side in (-1, 1))
        asymptotes.append(Followers(branches[0].line.slope, branches[0].line.intercept, *counts))
    return asymptotes


def _order(a: _Branch, b: _Branch) -> int:
    return compare(a.line.slope, b.line.slope) or compare(a.line.intercept, b.line.intercept)


_BY_LINE = cmp_to_key(_order)


def _branches(analysis: Analysis) -> Iterator[_Branch]:
    noding = analysis.noding
    last = noding.vertex_count - 1
    # Vertices are in the order of x, and the first and last are the far left and right.
    outermost = [noding.point(vertex).x for vertex in (1, last - 1) if 0 < vertex < last]
    beyond = max((magnitude(abs(x.rounded(0)) + 1) + 2 for x in outermost), default=0)
    for support in analysis.far_supports():
        lines = list(candidates(support))
        for way in (-1, 1) if lines else ():
            x = way * power_of_two(max(beyond, *(line.reach for line in lines)))
            for y in analysis.far_heights(support, x):
                yield from (_Branch(line, way, side) for line in lines if (side := line.side(x, y)))
