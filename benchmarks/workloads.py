"""Seeded inputs. The single curves follow Tables 1 to 5 of Cheng et al. (2010)."""

import math
import random
from fractions import Fraction
from itertools import product

from flint import fmpq_mpoly_ctx

import curvemap as cm

PLANE = fmpq_mpoly_ctx.get(("x", "y"), "lex")
SPACE = fmpq_mpoly_ctx.get(("x", "y", "z"), "lex")
X, Y = PLANE.gens()


def is_irreducible(poly, degree):
    return poly.total_degree() == degree and [power for _, power in poly.factor()[1]] == [1]


def polynomial(rng, degree, bits, density=0.5, ring=PLANE):
    monomials = [m for m in product(range(degree + 1), repeat=ring.nvars()) if sum(m) <= degree]
    while True:
        chosen = [m for m in monomials if rng.random() < density]
        poly = ring.from_dict({m: rng.choice((-1, 1)) * rng.randrange(1, 2**bits) for m in chosen})
        if is_irreducible(poly, degree):
            return poly


def projection(rng, first, second):
    """The shadow of two surfaces' intersection, which has many nodes and isolated points."""
    while True:
        p, q = (polynomial(rng, degree, 8, ring=SPACE) for degree in (first, second))
        poly = PLANE.from_dict({m[:2]: c for m, c in p.resultant(q, "z").terms()})
        if is_irreducible(poly, first * second):
            return poly


def translates(poly, count):
    return math.prod(poly.compose(X, Y + shift) for shift in range(count))


def mirror_squares(poly):
    return poly**2 + poly.compose(X, -Y) ** 2


def dense(rng, degree, count):
    return [cm.Implicit(polynomial(rng, degree, 16, 1)) for _ in range(count)]


def scattered(rng, kind, count):
    """At a fixed density, so that the output grows in step with the count."""

    def number(low, high):
        return Fraction(rng.randrange(round(low * 1000), round(high * 1000)), 1000)

    def near(x, y, reach, size):
        return [(x + number(-reach, reach), y + number(-reach, reach)) for _ in range(size)]

    makers = {
        "circles": lambda x, y: cm.Circle((x, y), number(2, 20)),
        "segments": lambda x, y: cm.Segment(*near(x, y, 35, 2)),
        "beziers": lambda x, y: cm.Bezier(near(x, y, 25, 4)),
    }
    side = 10 * count**0.5
    return [makers[kind](number(0, side), number(0, side)) for _ in range(count)]


# By name: how many times faster than CGAL it must be, and the input. One polynomial is analysed;
# a list of curves is arranged.
RACES = {
    "random-14": (30, lambda r: polynomial(r, 14, 32)),
    "random-20": (100, lambda r: polynomial(r, 20, 32)),
    "projection-16": (15, lambda r: projection(r, 4, 4)),
    "projection-25": (50, lambda r: projection(r, 5, 5)),
    "translates-18": (100, lambda r: translates(polynomial(r, 6, 32), 3)),
    "translates-21": (100, lambda r: translates(polynomial(r, 7, 32), 3)),
    "projection-translate-24": (100, lambda r: translates(projection(r, 3, 4), 2)),
    "mirror-squares-14": (10, lambda r: mirror_squares(polynomial(r, 7, 32))),
    "conics-100": (10, lambda r: dense(r, 2, 100)),
    "cubics-60": (10, lambda r: dense(r, 3, 60)),
    "sextics-20": (10, lambda r: dense(r, 6, 20)),
    "degree10-8": (10, lambda r: dense(r, 10, 8)),
    "segments-10000": (5, lambda r: scattered(r, "segments", 10_000)),
    "circles-10000": (15, lambda r: scattered(r, "circles", 10_000)),
    "beziers-200": (100, lambda r: scattered(r, "beziers", 200)),
}


def race_input(name, seed=0):
    """The job, and its curves."""
    made = RACES[name][1](random.Random(f"{name}/{seed}"))
    return ("arrangement", made) if isinstance(made, list) else ("topology", [cm.Implicit(made)])


def wave(count):
    rng = random.Random(count)
    return [
        cm.Polyline(
            [(k + rng.randrange(1500) / 1000, rng.randrange(3000) / 1000) for k in range(count)]
        )
    ]


def _cells(count):
    return product(range(math.isqrt(count)), repeat=2)


def disjoint(count):
    rng = random.Random(count)
    return [cm.Circle((3 * i + rng.random(), 3 * j + rng.random()), 0.9) for i, j in _cells(count)]


def nested_circles(count):
    return [cm.Circle((Fraction(k, 10), 0), k + 1) for k in range(count)]


def nested_diamonds(count):
    return [
        cm.Polyline([(k, 0), (0, k), (-k, 0), (0, -k)], closed=True) for k in range(1, count + 1)
    ]


def grid(count):
    return [
        cm.Polyline([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)], closed=True)
        for i, j in _cells(count)
    ]


def noisy_grid(count):
    """Each side is a segment of its own, whose ends are up to 1e-10 off."""
    rng = random.Random(count)

    def near(x, y):
        return x + rng.uniform(-1e-10, 1e-10), y + rng.uniform(-1e-10, 1e-10)

    return [
        cm.Segment(near(i, j), near(i + across, j + 1 - across))
        for i, j in _cells(count // 2)
        for across in (0, 1)
    ]


def ellipses(count):
    rng = random.Random(count)
    return [
        cm.Ellipse((2 * i + rng.random(), 2 * j + rng.random()), 1.2, 0.6, angle=rng.randrange(180))
        for i, j in _cells(count)
    ]


GROWING = {
    "circles": lambda count: scattered(random.Random(f"circles-{count}/0"), "circles", count),
    "polyline": wave,
    "disjoint circles": disjoint,
    "nested circles": nested_circles,
    "nested diamonds": nested_diamonds,
    "grid of squares": grid,
    "noisy grid": noisy_grid,
    "ellipses": ellipses,
}


def lines_through_a_point():
    return [cm.Line(("1/3", "1/7"), (k, 200 - k)) for k in range(200)]


def circles_through_a_point():
    """Centres are k units from (1/3, 1/7), in directions from Pythagorean triples."""
    found = []
    for k in range(1, 201):
        t = Fraction(k - 100, 37)
        centre = (
            Fraction(1, 3) + k * (1 - t * t) / (1 + t * t),
            Fraction(1, 7) + k * 2 * t / (1 + t * t),
        )
        found.append(cm.Circle(centre, k))
    return found


def product_of_circles():
    rng = random.Random(25)
    circles = (
        (X - rng.randrange(30)) ** 2 + (Y - rng.randrange(30)) ** 2 - rng.randrange(20, 200)
        for _ in range(25)
    )
    return [cm.Implicit(math.prod(circles))]


CROWDED = {
    "200 lines through one point": lines_through_a_point,
    "200 circles through one point": circles_through_a_point,
    "25 circles as one product": product_of_circles,
}
