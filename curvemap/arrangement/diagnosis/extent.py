"""The box round a map's vertices and bounded edges, to about ten digits."""

import numpy as np

from ...algebra.balls import to_fmpq
from ...algebra.reals import Algebraic
from ..linework.scene import Scene
from ..linework.window import Window
from ..model import Model

_HALVINGS = 24  # near a summit, the error in y falls as the square of that in x
_MOST_SUMMITS = 16


def extent(model: Model) -> Window | None:
    """None if the map has no vertex."""
    dcel = model.dcel
    points = dcel.coordinates[dcel.finite_vertices]
    if not len(points):
        return None
    # Edges are monotone in x, so only y can pass the vertices.
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    if not dcel.catalogue.straight.all():
        scene = model.scene(None, None)
        bottom, top = min(bottom, -_summit(scene, -1)), max(top, _summit(scene, 1))
    return Window(left + 0.0, bottom + 0.0, right + 0.0, top + 0.0)


def _summit(scene: Scene, sign: int) -> float:
    """The greatest of sign * y along the curved edges, refined from their polylines."""
    lines, drawn = scene.polylines, scene.drawn
    points = lines.coordinates[lines.nodes]
    edges = np.repeat(np.arange(len(lines.offsets) - 1), np.diff(lines.offsets))
    is_bounded = np.append(scene.dcel.bounded_edges, False)[scene.parents.edges[edges]]
    is_curved = is_bounded & ~drawn.catalogue.straight[drawn.arc[edges]]
    heights = np.where(is_curved, sign * points[:, 1], -np.inf)
    best = float(heights.max(initial=-np.inf))
    near = np.flatnonzero(is_curved & (heights >= best - scene.tolerance))
    for node in near[np.argsort(-heights[near], kind="stable")][:_MOST_SUMMITS].tolist():
        edge = edges[node]
        first, last = max(node - 1, lines.offsets[edge]), min(node + 1, lines.offsets[edge + 1] - 1)
        best = max(best, _refined(scene, edge, points[first, 0], points[last, 0], sign))
    return best


def _refined(scene: Scene, edge: int, low: float, high: float, sign: int) -> float:
    arc = scene.drawn.catalogue.arc(scene.drawn.arc[edge])
    best = -np.inf
    for _ in range(_HALVINGS):
        before, after = (low + share * (high - low) for share in (0.499, 0.501))
        if not low < before < after < high:
            break
        left, right = (sign * float(arc.height(Algebraic.of(to_fmpq(x)))) for x in (before, after))
        best = max(best, left, right)
        low, high = (before, high) if left < right else (low, after)
    return best
