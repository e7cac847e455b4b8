"""Seeded regions, and the check that a DXF or SVG file of one reads back with its area."""

import math
import random
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import shapely

import curvemap as cm
from tests.support import generators

TOLERANCE_SHARE = 1e-4  # the default
FIT_SHARE = 2e-9  # of its length, for an arc that is written as cubics or as its chord
AREA_ERROR = 2e-9  # relative, of two measured areas
# An arc in a cusp is eased by 1024 spacings of doubles; as many again cover all rounding.
ROUNDING_ULPS = 2048


def _small(rng):
    return Fraction(rng.randint(1, 9), 10 ** rng.randint(2, 17))


def _nudge(rng):
    return rng.choice([-1, 1]) * _small(rng)


def _polyline(rng):
    count = rng.randint(2, 5)
    choices = [
        0,
        0,
        1,
        -1,
        rng.uniform(-2, 2),
        _nudge(rng),
        1 + _nudge(rng),
        1 / _small(rng) ** 0.25,
    ]
    bulges = rng.choices(choices, k=count)
    return [cm.Polyline(generators.distinct(rng, count), closed=True, bulges=bulges)]


def _circle(rng):
    if rng.random() < 0.7:
        return [cm.Circle(generators.point(rng, 1), rng.choice([1, 2, _small(rng)]))]
    radius = 5 * 10 ** rng.randint(2, 12)
    x, y = rng.choice(generators.DIRECTIONS)
    return [cm.Circle((x * radius // 5, y * radius // 5), radius)]


def _ellipse(rng):
    a, b = rng.choice([(2, 1), (1, 2), (2, 1), (2, _small(rng)), (1, 1 + _small(rng))])
    angle = rng.choice([0, 90, 30, _nudge(rng), rng.uniform(0, 180)])
    if rng.random() < 0.15:
        size = 10 ** rng.randint(2, 9)
        return [cm.Ellipse((0, b * size), a * size, b * size)]
    return [cm.Ellipse(generators.point(rng, 1), a, b, angle=angle)]


def _elliptical_arcs(rng):
    """A whole ellipse in parts, some of them tiny, that end at or beside its extremes."""
    cuts = {90 * rng.randint(0, 3) + rng.choice([0, _nudge(rng), _nudge(rng)]) for _ in range(4)}
    cuts = sorted({cut % 360 for cut in cuts} | {rng.choice([0, 45])} | {rng.choice([10, 180])})
    centre, b = generators.point(rng, 1), rng.choice([1, 1, 2, _small(rng)])
    angle = rng.choice([0, 0, 90, 30])
    return [
        cm.Ellipse(centre, 2, b, angle=angle, start=start, end=end)
        for start, end in zip(cuts, cuts[1:] + cuts[:1])
    ]


def _bezier(rng):
    start, end = generators.distinct(rng, 2)
    inner = generators.points(rng, rng.choice([1, 1, 2, 2, 3]))
    if rng.random() < 0.3:
        inner[0] = (start[0] + _nudge(rng), rng.choice([start[1], inner[0][1]]))
    weights = None
    if rng.random() < 0.5:
        choices = [Fraction(1, 2), 2, 1 + _nudge(rng), _small(rng), 1000]
        weights = [1, *rng.choices(choices, k=len(inner)), 1]
    return [cm.Bezier([start, *inner, end], weights=weights), cm.Segment(end, start)]


def _spline(rng):
    points = generators.distinct(rng, rng.randint(4, 5))
    if rng.random() < 0.3:
        x, y = points[-1]
        points += [(x + _nudge(rng), y + _nudge(rng)) for _ in range(3)]
    return [cm.Spline(points, degree=rng.randint(1, 3), periodic=True)]


def _equation(rng):
    small = _small(rng)
    curve = rng.choice(
        [
            generators.polynomial(rng, 2),
            f"x^2 + x*y + 2*y^2 - 2 - {small}",
            f"x*y - {small}",
            f"x^2 + ({_nudge(rng)})*y^2 - y - 1",
            f"(x - y)^2 + {small}*(x^2 - 1)",
            "x^4 + y^4 - 2",
            generators.polynomial(rng, 3),
        ]
    )
    return [cm.Implicit(curve)]


_OUTLINES = (_polyline, _polyline, _circle, _ellipse, _elliptical_arcs, _bezier, _spline, _equation)


def _placement(rng):
    """A matrix: a turn or a shear, at some scale and some distance from the origin."""
    scale = Fraction(10) ** rng.choice([0, 0, 0, 0, 3, -3, 9, -13, 40, -40])
    linear = rng.choice([(1, 0, 0, 1), (1, 0, 0, 1), *generators.MOTIONS[:3]])[:4]
    distance = rng.choice([0, 0, 0, Fraction(1, 3), 1000, 10**6, 10**10])
    return [scale * Fraction(entry) for entry in (*linear, distance, -distance * Fraction(3, 7))]


def box(xmin, ymin, xmax, ymax):
    return cm.Region.from_curves(
        cm.Polyline(cm.Window(xmin, ymin, xmax, ymax).corners, closed=True)
    )


def _filled(curves, frame):
    if isinstance(curves[0], cm.Implicit):
        return cm.Region.from_inequalities(f"{curves[0].polynomial} < 0") & frame
    return cm.Region.from_curves(curves)


def seeded(seed):
    """A bounded region; and for some seeds, bounds that cut it."""
    rng = random.Random(seed)
    matrix = _placement(rng)
    square = cm.Polyline([(-2, -2), (2, -2), (2, 2), (-2, 2)], closed=True).transformed(matrix)
    frame = cm.Region.from_curves(square)
    region = None
    for _ in range(rng.choice([1, 2, 2, 3])):
        shift = (1, 0, 0, 1, *(rng.choice([0, 0, _nudge(rng)]) for _ in "xy"))
        curves = [c.transformed(shift).transformed(matrix) for c in rng.choice(_OUTLINES)(rng)]
        part = _filled(curves, frame)
        choices = [part] if region is None else [region | part, region & part, region ^ part]
        region = rng.choice([choice for choice in choices if choice] or [frame])
    if rng.random() < 0.25:
        region = (region & frame) or region
    if rng.random() < 0.8:
        return region, None
    xmin, ymin, xmax, ymax = frame.window
    return region, (xmin, ymin, xmin + 0.7 * (xmax - xmin), (ymin + ymax) / 2)


def _may_be_fitted(curve, kind):
    if isinstance(curve, cm.Implicit):
        return kind == "svg" or curve.degree > 2
    if isinstance(curve, cm.Bezier | cm.Spline):
        degree = curve.degree if isinstance(curve, cm.Spline) else len(curve.points) - 1
        return kind == "svg" and (degree > 3 or len(set(curve.weights or ())) > 1)
    return any(_may_be_fitted(part, kind) for part in getattr(curve, "parts", ()))


class Trip(NamedTuple):
    """An area before writing and after reading, and how far apart the two may be.

    `pockets` is the area of the outside that welds may have closed off.
    """

    before: float
    after: float
    bound: float
    pockets: float = 0

    @property
    def holds(self):
        slack = self.bound + AREA_ERROR * self.before
        return -slack <= self.after - self.before <= slack + self.pockets


def _area_bound(arrangement, edges, back, kind, window):
    """How far the area inside these edges may change, on the way to the map `back`.

    If no point of an edge of length L moves further than d, only points within d of it change
    sides, and they cover at most 2 d L + pi d^2. A point is moved by rounding, by up to the snap
    distance if anything was welded, and by up to the tolerance if the format must fit its curve.
    The lengths are those of polylines, which only makes the bound stricter.
    """
    if not edges:
        return 0
    lines = arrangement.to_shapely().edges[[edge.index for edge in edges]]
    lengths = shapely.length(lines)
    by_curve = [_may_be_fitted(curve, kind) for curve in arrangement.curves]
    is_fitted = np.array([any(by_curve[k] for k in edge.curves) for edge in edges])
    # Close vertices are parted in steps no finer than those at a millionth of the window.
    reach = max(np.abs(shapely.total_bounds(lines)).max(), max(map(abs, window)) / 2**20)
    moves = (
        ROUNDING_ULPS * math.ulp(reach)
        + FIT_SHARE * lengths
        + (back.snap if back.welds else 0)
        + is_fitted * TOLERANCE_SHARE * window.diagonal
    )
    return float(np.sum(2 * moves * lengths + math.pi * moves**2))


def _pockets(arrangement, snap):
    """The area of the bays of the outside whose mouths two welds could close."""
    window = arrangement.window
    tolerance = max(snap, 256 * math.ulp(max(map(abs, window))))
    corner = np.array([window.xmin, window.ymin])  # GEOS buffers poorly far from the origin
    edges = shapely.transform(arrangement.to_shapely(tolerance).edges, lambda xy: xy - corner)
    width = 2 * (snap + tolerance)
    bands = shapely.union_all(shapely.buffer(edges, width, quad_segs=4))
    rings = [ring for band in shapely.get_parts(bands) for ring in band.interiors]
    outside = arrangement.faces[0]
    holes = map(shapely.Polygon, rings)
    return sum(
        hole.buffer(2 * width).area
        for hole in holes
        if arrangement.locate(tuple(corner + hole.point_on_surface().coords[0])) == outside
    )


def region_trip(region, path, bounds=None):
    """The format is that of the path's extension."""
    region.write(path, bounds=bounds)
    back = cm.arrange(cm.read(path))
    window = cm.Window(*bounds) if bounds else region.window
    shown = region & box(*bounds) if bounds else region
    bound = _area_bound(shown.arrangement, shown.boundary, back, path.suffix[1:], window)
    return Trip(shown.area, cm.Region.from_curves(back).area, bound)


def map_trip(arrangement, path):
    """Of the bounded faces, in a map whose edges are all bounded."""
    arrangement.write(path, outside=False)
    back = cm.arrange(cm.read(path))
    before, after = (
        cm.Region.from_faces(face for face in each.faces if face.bounded).area
        for each in (arrangement, back)
    )
    bound = _area_bound(arrangement, arrangement.edges, back, path.suffix[1:], arrangement.window)
    trip = Trip(before, after, bound)
    return trip if trip.holds else trip._replace(pockets=_pockets(arrangement, back.snap))
