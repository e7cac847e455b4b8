"""Opens what `save` wrote."""

import numpy as np

from ..adapters.readers.sources import Readable, source_of
from ..adapters.saved import parse_saved
from ..errors import ReadError
from .arrangement import Arrangement, restored
from .regions import Region


def load(path: Readable) -> Arrangement | Region:
    """The arrangement or region that `save` wrote, with the same cells in the same order.

    Parameters
    ----------
    path : str, Path, bytes or open file
        As for `read`.

    Returns
    -------
    Arrangement or Region

    Raises
    ------
    ReadError
        If the file is damaged, or is of a newer format than this release reads.

    Examples
    --------
    >>> import curvemap as cm
    >>> cm.Region.from_inequalities("x^2 < y < 1").save("bowl.json")
    >>> cm.load("bowl.json")
    <Region, bounded, 1 component>
    """
    name, data, *_ = source_of(path)
    saved = parse_saved(data, name)
    arrangement = restored(saved)
    counts = tuple(map(len, (arrangement.vertices, arrangement.edges, arrangement.faces)))
    if counts != saved.counts or not set(saved.region or ()) <= set(range(counts[2])):
        raise ReadError(
            f"{name}: the file is damaged: its curves give {counts} vertices, edges and faces, "
            "which is not what it says"
        )
    if saved.region is None:
        return arrangement
    return Region(arrangement._model, np.isin(np.arange(counts[2]), saved.region))
