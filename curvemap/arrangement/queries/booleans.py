"""Sets of faces of a map, and Boolean operations on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Ints
from ..arrays import components, distinct
from ..lineage import lineage
from ..planar import PlanarMap
from .trimming import Trimmer

# Cutting curves costs another map, so it waits for this many edges; and for this many times the
# edges that the boundary and the curves' own spans need.
_FEW_EDGES, _MOST_INNER_EDGES = 2000, 8


class FaceSet(NamedTuple):
    planar: PlanarMap
    chosen: Bools

    @property
    def boundary(self) -> Bools:
        """By edge."""
        left, right = self.chosen[self.planar.face[: 2 * self.planar.edge_count]].reshape(-1, 2).T
        differ: Bools = left != right
        return differ

    def parts(self) -> tuple[Ints, int]:
        """By face, the number of its connected part, or -1; and how many parts there are."""
        sides = self.planar.face[: 2 * self.planar.edge_count].reshape(-1, 2)
        labels = components(len(self.chosen), *sides[~self.boundary].T)
        firsts = distinct(labels[self.chosen])
        return np.where(self.chosen, np.searchsorted(firsts, labels), -1), len(firsts)

    def pruned(self) -> "FaceSet":
        """Without what bounds nothing, once that is most of the map, so that chains stay small."""
        planar, curves = self.planar, self.planar.catalogue.curves
        used = planar.kernel.bounding_curves(self.chosen)
        if planar.edge_count > _FEW_EDGES:
            least = self.boundary.sum() + len(planar.catalogue.span_piece)
            if planar.edge_count > _MOST_INNER_EDGES * least and (trimmed := self._trimmed(used)):
                return trimmed
        if 2 * len(used) >= len(curves):
            return self
        return self._on(PlanarMap.of([curves[k] for k in used], [planar]))

    def _on(self, coarser: PlanarMap) -> "FaceSet":
        """For a map of some of its curves, which hold all of its boundary."""
        chosen = np.zeros(coarser.face_count, bool)
        chosen[lineage(self.planar, coarser).faces] = self.chosen
        return FaceSet(coarser, chosen)

    def _trimmed(self, used: list[int]) -> "FaceSet | None":
        """None if no curve can be cut, or if doubles have put a cut into the boundary."""
        planar, curves = self.planar, self.planar.catalogue.curves
        parts = list(map(Trimmer(planar, self.boundary).trimmed, used))
        fresh = [part for part, number in zip(parts, used) if part is not curves[number]]
        if not fresh:
            return None
        both, coarser = (PlanarMap.of(own, [planar]) for own in ([*curves, *fresh], parts))
        finer = FaceSet(both, self.chosen[lineage(both, planar).faces])
        return (
            None if (lineage(both, coarser).edges[finer.boundary] < 0).any() else finer._on(coarser)
        )


def combined(a: FaceSet, b: FaceSet, operation: Callable[[Bools, Bools], Bools]) -> FaceSet:
    if a.planar is b.planar:
        return FaceSet(a.planar, operation(a.chosen, b.chosen))
    curves = {id(curve): curve for own in (a, b) for curve in own.planar.catalogue.curves}
    planar = PlanarMap.of(list(curves.values()), [a.planar, b.planar])
    first, second = (own.chosen[lineage(planar, own.planar).faces] for own in (a, b))
    return FaceSet(planar, operation(first, second))
