"""Sets of faces of a map, and Boolean operations on them.

Both operands' curves are arranged together. Each face of that map lies within one face of each
operand's, so the operation is done face by face on flags, and needs no geometry of its own.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints, components, distinct
from ..dcel.dcel import Dcel
from ..dcel.lineage import lineage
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
        if dcel.edge_count > _FEW_EDGES:
            least = self.boundary.sum() + len(dcel.catalogue.span_piece)
            if dcel.edge_count > _MOST_INNER_EDGES * least and (trimmed := self._trimmed(used)):
                return trimmed
        if 2 * len(used) >= len(curves):
            return self
        return self._on(Dcel.of([curves[k] for k in used], [dcel]))

    def _on(self, coarser: Dcel) -> "FaceSet":
        """For a map of some of its curves, which hold all of its boundary."""
        chosen = np.zeros(coarser.face_count, bool)
        chosen[lineage(self.dcel, coarser).faces] = self.chosen
        return FaceSet(coarser, chosen)

    def _trimmed(self, used: list[int]) -> "FaceSet | None":
        """None if no curve can be cut, or if doubles have put a cut into the boundary."""
        dcel, curves = self.dcel, self.dcel.catalogue.curves
        parts = list(map(Trimmer(dcel, self.boundary).trimmed, used))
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
    curves = {id(curve): curve for operand in (a, b) for curve in operand.dcel.catalogue.curves}
    dcel = Dcel.of(list(curves.values()), [a.dcel, b.dcel])
    first, second = (operand.chosen[lineage(dcel, operand.dcel).faces] for operand in (a, b))
    return FaceSet(dcel, operation(first, second))
