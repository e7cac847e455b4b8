"""A curve's certified topology by its Bézout pencil, which hands over where it cannot prove."""

from typing import TYPE_CHECKING, Any

from ..arrangement.analysis.critical import Analysis
from ..arrangement.model import Model
from ..arrangement.noding.catalogue import Catalogue
from ..caching import cached_property
from ..curves.base import Curve
from ..topology.by_values.pencils import Undecided
from ..topology.by_values.pieces import by_pencil
from .topology import Topology

if TYPE_CHECKING:
    from .rectangles import RectangularDecomposition


def topology_by_pencil(curve: Curve) -> Topology:
    try:
        analysed, span, piece = by_pencil(curve)
    except Undecided:
        return Topology(curve)
    analysis = Analysis.of(analysed, Catalogue([analysed], pieces={span.identity: piece}))
    return (_PencilTopology if analysed is curve else _UnfactoredTopology)(curve, analysis)


class _PencilTopology(Topology):
    def __init__(self, curve: Curve, analysis: Analysis) -> None:
        self._read(curve, analysis, "pencil")

    def __reduce__(self) -> tuple[Any, ...]:
        return topology_by_pencil, (self._curve,)


class _UnfactoredTopology(_PencilTopology):
    """Its one piece must meet no other curve, so its map is made anew, with the same numbering."""

    @cached_property
    def _factored(self) -> Topology:
        return Topology(self._curve)

    @cached_property
    def _model(self) -> Model:
        return self._factored._model

    @cached_property
    def _rectangles(self) -> "RectangularDecomposition":
        return self._factored._rectangles
