"""Sets of faces of a map, and Boolean operations on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.intervals import Bools, Ints
from ..arrays import components, distinct
from ..lineage import lineage
from ..planar import PlanarMap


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
        """Without the curves that bound nothing, once those are most, so that chains stay small."""
        curves = self.planar.catalogue.curves
        used = self.planar.kernel.bounding_curves(self.chosen)
        if 2 * len(used) >= len(curves):
            return self
        coarser = PlanarMap.of([curves[k] for k in used], [self.planar])
        chosen = np.zeros(coarser.face_count, bool)
        chosen[lineage(self.planar, coarser).faces] = self.chosen
        return FaceSet(coarser, chosen)


def combined(a: FaceSet, b: FaceSet, operation: Callable[[Bools, Bools], Bools]) -> FaceSet:
    if a.planar is b.planar:
        return FaceSet(a.planar, operation(a.chosen, b.chosen))
    curves = {id(curve): curve for own in (a, b) for curve in own.planar.catalogue.curves}
    planar = PlanarMap.of(list(curves.values()), [a.planar, b.planar])
    first, second = (own.chosen[lineage(planar, own.planar).faces] for own in (a, b))
    return FaceSet(planar, operation(first, second))
