"""Which link of a curve each of its spans belongs to."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...curves.base import Curve
from ...curves.chains import Chain, Compound
from ...curves.protocol import link_offsets_of, links_of, span_count_of


class Linked(NamedTuple):
    """A link or a part, and the numbers that its spans have in its curve."""

    link: Curve
    first: int
    stop: int


class Links:
    """The links of some curves. Those of a curve are listed when it is first asked about."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self._curves = curves
        self._known: dict[int, tuple[Sequence[Curve], Sequence[int]]] = {}
        self._part_offsets: dict[int, list[int]] = {}  # by a compound's id

    def at(self, curve: int, span: int) -> Linked:
        return next(self.over(curve, span, span + 1))

    def over(self, curve: int, first: int, stop: int) -> Iterator[Linked]:
        """The links that hold this range of a curve's spans."""
        if curve not in self._known:
            own = self._curves[curve]
            limits = link_offsets_of(own) if isinstance(own, Chain) else (0, span_count_of(own))
            self._known[curve] = links_of(own), limits
        links, offsets = self._known[curve]
        for k in range(bisect_right(offsets, first) - 1, bisect_right(offsets, stop - 1)):
            if offsets[k] < offsets[k + 1]:
                yield Linked(links[k], offsets[k], offsets[k + 1])

    def enclosing(self, curve: int, first: int, stop: int) -> list[Linked]:
        """A curve, and the parts of compounds in it that hold this range of spans, inwards."""
        own = self._curves[curve]
        nested = [Linked(own, 0, span_count_of(own))]
        while isinstance(own, Compound):
            if id(own) not in self._part_offsets:
                counts = map(span_count_of, own.parts)
                self._part_offsets[id(own)] = list(accumulate(counts, initial=0))
            offsets, base = self._part_offsets[id(own)], nested[-1].first
            k = bisect_right(offsets, first - base) - 1
            if stop - base > offsets[k + 1]:
                break
            own = own.parts[k]
            nested.append(Linked(own, base + offsets[k], base + offsets[k + 1]))
        return nested
