"""Arrays of rational Bézier control nets, in doubles.

A net has shape (3, degree + 1, count): weighted x, weighted y and weight. With positive weights,
de Casteljau's steps are convex, so each loses a few roundings of the curve's size at most.
"""

import numpy as np

from ...algebra.intervals import Floats


def split(nets: Floats, share: Floats | float) -> tuple[Floats, Floats]:
    before, after = np.empty_like(nets), np.empty_like(nets)
    rest = 1 - share
    for step in range(nets.shape[1]):
        before[:, step], after[:, -1 - step] = nets[:, 0], nets[:, -1]
        nets = nets[:, :-1] * rest + nets[:, 1:] * share
    return before, after


def part(nets: Floats, low: Floats, high: Floats) -> Floats:
    """Between two parameters, give or take a rounding; 0 <= low <= high <= 1."""
    return split(split(nets, high)[0], low / high)[1]


def points(nets: Floats) -> Floats:
    """The control points, whose hull holds the curve: shape (2, degree + 1, count)."""
    found: Floats = nets[:2] / nets[2]
    return found


def evaluate(nets: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The point and the derivative, each of shape (2, count)."""
    degree, rest = nets.shape[1] - 1, 1 - t
    while nets.shape[1] > 2:
        nets = nets[:, :-1] * rest + nets[:, 1:] * t
    value, slope = nets[:, 0] * rest + nets[:, 1] * t, (nets[:, 1] - nets[:, 0]) * degree
    point = value[:2] / value[2]
    return point, (slope[:2] - point * slope[2]) / value[2]


def cross(a: Floats, b: Floats) -> Floats:
    found: Floats = a[0] * b[1] - a[1] * b[0]
    return found


def unit(vectors: Floats) -> Floats:
    found: Floats = vectors / np.hypot(vectors[0], vectors[1])
    return found
