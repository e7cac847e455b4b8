"""The points within a distance of some curves."""

from typing import Any

import numpy as np

from ..arrangement.regions.buffers.buffering import Buffering
from ..errors import CurvemapError, ExportError
from ..parsing.numbers import Number, exact
from .arrangement import Arrangement, arrange
from .buffers import checked_shape, model_of
from .regions import Region


def buffer(
    curves: Any,
    distance: Number,
    *,
    cap: str = "round",
    join: str = "round",
    mitre_limit: Number = 5,
    tolerance: Number | None = None,
    arcs: bool = False,
) -> Region:
    """The stroke of some curves: all points within a distance of them.

    A closed curve gives a band, not its inside. With round caps and joins the result has the
    guarantee of `Region.buffer`.

    Parameters
    ----------
    curves : anything that `arrange` takes, or an Arrangement
        Each curve has its own caps, and joins between its own parts. A Region is grown or shrunk.
    distance : number
        Half of the stroke's width. With 0 the region is empty.
    cap : {"round", "square", "flat"}
    join, mitre_limit, tolerance, arcs : optional
        As for `Region.buffer`.

    Returns
    -------
    Region

    Raises
    ------
    CurvemapError
        If a curve is unbounded, the distance is negative, or an option is not valid.
    ExportError
        If doubles cannot honour the tolerance or the distance.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.buffer(cm.Segment((0, 0), (3, 4)), 1, cap="flat").area
    10.0
    """
    shape = checked_shape(join, cap, mitre_limit, arcs)
    if isinstance(curves, Region):
        return curves.buffer(
            distance, join=join, mitre_limit=mitre_limit, tolerance=tolerance, arcs=arcs
        )
    amount = exact(distance, "the distance")
    if amount < 0:
        raise CurvemapError(
            f"a stroke's distance must not be negative, as {distance} is: "
            "to shrink what curves enclose, use Region.from_curves(curves).buffer"
        )
    model = (curves if isinstance(curves, Arrangement) else arrange(curves))._model
    buffering = Buffering(model.window, amount, shape, tolerance)
    if not amount:
        return Region(model, np.zeros(model.dcel.face_count, bool))
    if buffering.is_negligible:
        raise ExportError(
            f"doubles cannot hold a stroke as thin as {distance} at these coordinates"
        )
    result = buffering.of_curves(model.dcel)
    return Region(model_of(result, model), result.faces.chosen)
