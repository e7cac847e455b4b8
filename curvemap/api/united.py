"""The region of a GIS file. Its polygons may overlap, and each has its own holes."""

from typing import NamedTuple

import numpy as np

from ..arrangement.dcel.dcel import Dcel
from ..arrangement.dcel.enclosure import self_crossing_curves
from ..arrangement.model import Model
from ..arrangement.regions.cuts import Cuts
from ..arrangement.regions.filling import Filling
from ..arrays import distinct
from ..curves.protocol import is_implicit
from .arrangement import Arrangement
from .drawing import Drawing
from .regions import Region


class United(NamedTuple):
    region: Region  # its `skipped` are the features that are not closed
    crossed: list[int]  # the features whose own rings cross


def united_features(drawing: Drawing, arrangement: Arrangement) -> United | None:
    """The union of the closed features. None unless it is a GIS file that has some.

    `arrangement` is the drawing's.
    """
    model, curves = arrangement._model, arrangement.curves
    if drawing._has_gaps or any(map(is_implicit, curves)):
        return None
    cuts = Cuts(model.dcel, "evenodd")
    unclosed = distinct(cuts.curves[~cuts.is_closed])
    closed = np.setdiff1d(np.arange(len(curves)), unclosed)
    if len(unclosed):
        model = Model(Dcel.of([curves[k] for k in closed.tolist()], [model.dcel]), model.setting)
    dcel = model.dcel
    if dcel.face_count == 1:
        return None
    crossed = closed[self_crossing_curves(dcel, np.ones(len(closed), bool))]
    region = Region(model, Filling(dcel).inside_any(), tuple(unclosed.tolist()))
    return United(region, crossed.tolist())
