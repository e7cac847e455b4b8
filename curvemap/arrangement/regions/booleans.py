"""Sets of faces of a map, and Boolean operations on them.

Both operands' curves are arranged together. Each face of that map lies within one face of each
operand's, so the operation is done face by face on flags, and needs no geometry of its own.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints, components, distinct
from ...curves.base import Curve
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
from ..linework.outlines.courses import HIDDEN, bounded_rings
from .trimming import Trimmer

# Cutting curves costs another map, so it waits for this many edges; and for this many times the
# edges that the boundary and the curves' own spans need.
_FEW_EDGES, _MOST_INNER_EDGES = 2000, 8

Operation = Callable[[Bools, Bools], Bools]


class FaceSet(NamedTuple):
    dcel: Dcel
    chosen: Bools

    @property
    def boundary(self) -> Bools:
        """By edge."""
        left, right = self.chosen[self.dcel.sides].T
        differ: Bools = left != right
        return differ

    def parts(self) -> tuple[Ints, int]:
        """By face, the number of its connected part, or -1; and how many parts there are."""
        labels = components(len(self.chosen), *self.dcel.sides[~self.boundary].T)
        firsts = distinct(labels[self.chosen])
        return np.where(self.chosen, np.searchsorted(firsts, labels), -1), len(firsts)

    def pruned(self) -> "FaceSet":
        """Without what bounds nothing, once that is most of the map, so that chains stay small."""
        dcel, curves = self.dcel, self.dcel.catalogue.curves
        used = dcel.kernel.bounding_curves(self.chosen)
        is_crowded = dcel.edge_count > _FEW_EDGES and dcel.edge_count > _MOST_INNER_EDGES * (
            self.boundary.sum() + len(dcel.catalogue.span_piece)
        )
        is_mostly_used = 2 * len(used) >= len(curves)
        if is_mostly_used and not is_crowded:
            return self
        stubs = self._stubs()
        used = sorted({*used, *(dcel.edge_curves[edge][0] for edge in stubs)})
        if is_crowded and (trimmed := self._trimmed(used, stubs)):
            return trimmed
        return self if is_mostly_used else self._on(Dcel.of([curves[k] for k in used], [dcel]))

    def _stubs(self) -> list[int]:
        """An edge off the boundary at each place where that hides the ends of two spans.

        Without it they would seem to have been drawn end to end, and the outline would gain a node.
        """
        stubs = []
        for ring in bounded_rings(self.dcel, self.chosen, True)[0]:
            for before, course in pairwise([ring.courses[-1], *ring.courses]):
                if course.joint == HIDDEN and before.to_end and course.from_end:
                    own = before.halves[-1] // 2, course.halves[0] // 2
                    edges = (half // 2 for half in self.dcel.fan(course.start_vertex))
                    stubs += [edge for edge in edges if edge not in own][:1]
        return stubs

    def _on(self, coarser: Dcel) -> "FaceSet":
        """For a map of some of its curves, which hold all of its boundary."""
        chosen = np.zeros(coarser.face_count, bool)
        chosen[lineage(self.dcel, coarser).faces] = self.chosen
        return FaceSet(coarser, chosen)

    def _trimmed(self, used: list[int], stubs: list[int]) -> "FaceSet | None":
        """None if no curve can be cut, or if doubles have put a cut into the boundary."""
        dcel, curves = self.dcel, self.dcel.catalogue.curves
        is_kept = self.boundary
        is_kept[stubs] = True
        parts = list(map(Trimmer(dcel, is_kept).trimmed, used))
        fresh = [part for part, number in zip(parts, used) if part is not curves[number]]
        if not fresh:
            return None
        both, coarser = (Dcel.of(inputs, [dcel]) for inputs in ([*curves, *fresh], parts))
        finer = FaceSet(both, self.chosen[lineage(both, dcel).faces])
        return (
            None if (lineage(both, coarser).edges[finer.boundary] < 0).any() else finer._on(coarser)
        )


def combined(a: FaceSet, b: FaceSet, operation: Operation) -> FaceSet:
    if a.dcel is b.dcel:
        return FaceSet(a.dcel, operation(a.chosen, b.chosen))
    first, second = overlaid(a, b)
    return FaceSet(first.dcel, operation(first.chosen, second.chosen))


def overlaid(a: FaceSet, b: FaceSet, extra: Sequence[Curve] = ()) -> tuple[FaceSet, FaceSet]:
    """The same two sets, on one map of their curves and the extra ones."""
    curves = {id(curve): curve for operand in (a, b) for curve in operand.dcel.catalogue.curves}
    dcel = Dcel.of([*curves.values(), *extra], [a.dcel, b.dcel])
    first, second = (FaceSet(dcel, x.chosen[lineage(dcel, x.dcel).faces]) for x in (a, b))
    return first, second
