"""The lines that a drawing holds more than once, which a machine would cut more than once."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import distinct
from ..model import Model
from ..regions.cuts import Cuts


class Duplicates(NamedTuple):
    curves: list[int]  # those that run along an earlier curve or themselves, wholly or in part
    length: float  # of the bounded lines, beyond the first pass along each


def duplicates(model: Model) -> Duplicates:
    cuts = Cuts(model.dcel, "evenodd")
    # A weld's bridge may go out and back, which is not the drawing's doing.
    is_welded = np.isin(cuts.curves, [weld.curve for weld in model.welds])
    spans, edges = cuts.edges_of(~(cuts.is_spur & is_welded))
    is_repeat = np.ones(len(edges), bool)
    is_repeat[np.unique(edges, return_index=True)[1]] = False
    repeats = edges[is_repeat & model.dcel.bounded_edges[edges]]
    length = math.fsum(map(model.measures.length, repeats.tolist()))
    return Duplicates(distinct(cuts.curves[spans[is_repeat]]).tolist(), length)
