"""Which closed curves enclose each face of a map, each by the even-odd rule."""

import numpy as np

from ..._kernel import Enclosure as KernelEnclosure
from ...arrays import Bools, Groups, Ints, distinct, run_starts
from ...curves.protocol import has_parts
from .dcel import Dcel
from .routes import Routes, along_spans


def closed_spans(dcel: Dcel) -> Bools:
    """By span. Only a compound or a path can be closed in part."""
    curves = dcel.catalogue.curves
    return dcel.kernel.closed_spans(np.fromiter(map(has_parts, curves), bool, len(curves)))


class Enclosure:
    """For some closed spans. An answer costs about its own size, however deeply curves nest."""

    def __init__(self, dcel: Dcel, spans: Bools) -> None:
        self._kernel = KernelEnclosure(dcel.kernel, spans)

    def round(self, face: int) -> tuple[int, ...]:
        """The curves that enclose a face, rising."""
        return tuple(self._kernel.round(face))

    def by_face(self) -> Groups:
        return Groups.of_runs(*self._kernel.by_face())


def self_crossing_curves(dcel: Dcel, is_closed: Bools) -> Ints:
    """Of some closed curves, those with a ring along which the inside changes sides."""
    curve_of, vertex_count = dcel.catalogue.span_curve, dcel.noding.vertex_count
    spans, halves = along_spans(dcel, np.flatnonzero(is_closed[curve_of]))
    curves = curve_of[spans]
    visits = np.sort(curves * vertex_count + dcel.origin[halves])
    suspects = distinct(visits[~run_starts(visits)] // vertex_count)  # they pass a vertex twice
    if not len(suspects):
        return suspects
    is_suspect = np.isin(curves, suspects)
    curves, halves = curves[is_suspect], halves[is_suspect]
    starts = dcel.origin[halves]
    opens = Routes(curves, halves).opens(dcel)
    # The next ring may start just where one has closed.
    rings = np.cumsum(starts == starts[opens][np.cumsum(opens) - 1])
    inside = Enclosure(dcel, np.isin(curve_of, suspects)).by_face()
    held = inside.values * dcel.face_count + inside.keys
    left, right = (
        np.isin(curves * dcel.face_count + dcel.face[own], held) for own in (halves, halves ^ 1)
    )
    return distinct(curves[np.isin(rings, rings[left & ~right]) & right & ~left])
