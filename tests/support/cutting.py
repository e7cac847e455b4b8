"""The makings of small cutting files."""

from itertools import pairwise

import curvemap as cm


def corners(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def closed(points, layer=None):
    return cm.Polyline(points, closed=True, properties=layer and {"layer": layer})


def lines(points):
    """The same outline, a segment to a side."""
    return [cm.Segment(a, b) for a, b in pairwise([*points, points[0]])]


def box(x, y, width, height, layer=None):
    return closed(corners(x, y, width, height), layer)


def gapped(x, y, width, height, gap):
    return cm.Polyline([*corners(x, y, width, height), (x, y + gap)])


def fill(curves, **options):
    return cm.Region.from_curves(curves, skip_open=True, **options)
