"""Seeded equations, with each other and with drawn curves, that meet in degenerate ways."""

import random
from fractions import Fraction

from flint import fmpq

import curvemap as cm
from curvemap.algebra.bivariate import PLANE

X, Y = PLANE.gens()
NAMED = [
    X * Y - 1,
    Y - X**2,
    Y**2 - X**3,
    Y**2 - X**2 * (X + 1),
    Y**2 - X**2 * (X - 1),
    Y * (X**2 - 1) - 1,
    Y**3 - 3 * Y + X,
    X**2 + 4 * Y**2 - 4,
    X**4 + Y**4 - 2,
    (X**2 + Y**2) ** 2 - 2 * (X**2 - Y**2),
]


def dense(rng, degree, size=1000):
    """A polynomial with every term up to a degree."""
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return PLANE.from_dict({p: rng.choice((-1, 1)) * rng.randint(1, size) for p in powers})


def drawn(rng, spot):
    """A curve of any kind that the kernel draws, through or round the points that `spot` gives."""
    points = []
    while len(points) < 4:
        points += {spot()} - set(points)
    a, b, c, _ = points
    kinds = [
        lambda: cm.Segment(a, b),
        lambda: cm.Line(a, b),
        lambda: cm.Ray(a, b),
        lambda: cm.Point(*a),
        lambda: cm.Circle(a, abs(b[0]) + abs(b[1]) or 1),
        lambda: cm.Arc(a, b, c),
        lambda: cm.Ellipse(a, 2, 1, angle=rng.choice([0, 90, 25])),
        lambda: cm.Bezier(points),
        lambda: cm.Bezier([a, b, c], weights=[1, 3, 2]),
    ]
    try:
        return rng.choice(kinds)()
    except cm.CurvemapError:  # an arc through three points of a line
        return cm.Segment(a, b)


def _through_a_point(rng):
    x, y = rng.randint(-1, 1), fmpq(rng.randint(-2, 2), 2)
    polys = [dense(rng, rng.randint(2, 3), 5) for _ in range(rng.randint(1, 4))]
    return [poly - poly(fmpq(x), y) for poly in polys]


def _touching(rng):
    poly = dense(rng, rng.randint(2, 3), 5)
    gap = rng.choice([0, 1, -1]) * fmpq(1, 10 ** rng.randint(3, 40))
    return [poly, poly + dense(rng, 1, 5) ** 2 + gap]


def _with_one_asymptote(rng):
    poly = rng.choice([*NAMED, dense(rng, 3, 5)])
    return [poly, poly + dense(rng, int(poly.total_degree()) - rng.randint(1, 2), 5)]


def _named(rng):
    moved = (X + rng.randint(-1, 1), Y + rng.randint(-1, 1)), (Y, X), (X, Y)
    return [poly.compose(*rng.choice(moved)) for poly in rng.sample(NAMED, rng.randint(1, 2))]


def _plain(rng):
    return [dense(rng, rng.randint(2, 5)) for _ in range(rng.randint(1, 3))]


def degenerate_scene(seed):
    rng = random.Random(seed)
    family = [_through_a_point, _touching, _with_one_asymptote, _named, _plain][seed % 5]
    curves = [cm.Implicit(poly) for poly in family(rng)]

    def spot():
        return rng.randint(-2, 2), Fraction(rng.randint(-4, 4), 2)

    curves += [drawn(rng, spot) for _ in range(rng.randint(0, 3))]
    if rng.random() < 0.25:
        scale, shift = rng.choice([("1e-9", 0), ("1e12", 0), (1, 1000), (1, "1e-20")])
        curves = [curve.transformed((scale, 0, 0, scale, shift, shift)) for curve in curves]
    return curves


def symmetric(seed):
    """An equation in powers of x or y, or a sum of a part in each, and often a singular one."""
    rng = random.Random(seed)
    if seed % 4 == 0:
        nested = [lambda t: 2 * t**2 - 1, lambda t: 4 * t**3 - 3 * t, lambda t: t**3 - t**2]
        across, up = (rng.choice(nested)(rng.choice(nested)(t)) for t in (X, Y))
        return across + up + rng.choice([0, 0, 1, 2, fmpq(1, 3)])
    poly = dense(rng, rng.randint(2, 3), 3)
    if seed % 4 == 2:
        poly = dense(rng, 1, 3) ** 2 * dense(rng, 1, 3) + rng.choice([-1, 1]) * (X - Y + 1) ** 2
    elif seed % 4 == 3:
        poly = PLANE.from_dict({powers: c for powers, c in poly.terms() if rng.random() < 0.6})
        poly += X * Y**2 * rng.choice([4, X**2 - 2])
    return poly.compose(X ** rng.randint(1, 3), Y ** rng.randint(2, 4))
