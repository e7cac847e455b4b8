"""Every curved edge as rational Béziers, which the page flattens anew for each view.

A polyline would not do: a gap may be a hundred times smaller than the tolerance.
"""

from typing import NamedTuple

import numpy as np

from ....arrangement.linework.conics import Net
from ....arrangement.linework.plotting.shapes import Shapes
from ....arrays import Bools, Floats, Ints, offsets
from ....jobs import checkpoint

_MAX_DEGREE = 25
_JOINT = 0.0

Control = tuple[float, float, float]


class Controls(NamedTuple):
    """What lies between the ends of edge e is `rows[offsets[e]:offsets[e + 1]]`.

    A row is the x, y and weight of a control point. A weight of 0 marks a joint instead: a point
    of the edge where one Bézier ends and the next starts. Ends and joints weigh 1.
    """

    rows: Floats
    offsets: Ints
    has_polylines: bool  # whether an edge that is no Bézier had to be flattened after all


def controls_of(shapes: Shapes, is_written: Bools) -> Controls:
    curved = np.flatnonzero(is_written & ~shapes.is_straight)
    by_edge = [_edge_controls(shapes, edge) for edge in curved.tolist()]
    counts = np.zeros(len(is_written), np.int64)
    counts[curved] = list(map(len, by_edge))
    rows = np.array([row for own in by_edge for row in own]).reshape(-1, 3)
    has_polylines = any(all(weight == _JOINT for _, _, weight in own) for own in by_edge)
    return Controls(rows, offsets(counts), has_polylines)


def _edge_controls(shapes: Shapes, edge: int) -> list[Control]:
    checkpoint()
    arc = shapes.elliptic(edge)
    nets = arc.quadratics() if arc else shapes.nets(edge, _MAX_DEGREE)
    if not nets:
        return [(x, y, _JOINT) for x, y in shapes.flattened(edge)[1:-1]]
    rows = [row for net in nets for row in [*_inner_controls(net), (*net.points[-1], _JOINT)]]
    return rows[:-1]


def _inner_controls(net: Net) -> list[Control]:
    """Weights times a geometric series give the same curve, so both ends can be made to weigh 1."""
    weights = net.weights or [1.0] * len(net.points)
    ratio = (weights[0] / weights[-1]) ** (1 / (len(weights) - 1))
    return [
        (*net.points[k], weights[k] / weights[0] * ratio**k) for k in range(1, len(weights) - 1)
    ]
