"""Degenerate equations, and all that two methods of `analyze` must agree on."""

import math

from curvemap.algebra.bivariate import PLANE

X, Y = PLANE.gens()


def _small(rng, degree, reach=3):
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    while True:
        poly = PLANE.from_dict(
            {m: rng.randint(-reach, reach) for m in powers if rng.random() < 0.6}
        )
        if not poly.is_constant():
            return poly


def degenerate(rng, size=2):
    """Tangencies, stacked critical points, vertical lines and asymptotes are the rule here."""
    a, b = (_small(rng, rng.randint(1, size)) for _ in range(2))
    line = _small(rng, 1)
    upright = rng.choice([X, X**2, X**2 - 2, X * (X - 1), X**2 + 1])
    across = rng.choice([Y, Y - X**2, Y**2 - 3, Y + X])
    sign = rng.choice([1, -1, 2, -2])
    poly = rng.choice(
        [
            _small(rng, 2 * size, 2),
            a * b * line,
            a**2 + sign * b ** rng.randint(2, 3),
            a.compose(X ** rng.randint(1, 2), Y**2),
            _small(rng, size + 1) * upright,
            a * (a + line**2) * rng.choice([1, X, a]),
            math.prod(_small(rng, 1, 1) for _ in range(rng.randint(2, 6))),
            upright * Y ** rng.randint(1, 3) * rng.choice([1, Y - X]) + b,
            upright * rng.choice([1, across]) + sign * across ** rng.randint(2, size + 2),
            upright**2 * rng.choice([1, across]) + sign * across ** rng.randint(2, size + 1),
            a * a.compose(X, Y + 1) * rng.choice([1, a.compose(X, -Y)]),
            upright - a.compose(Y, Y) ** rng.randint(1, 3) * line.compose(Y, Y) ** 2,
        ]
    )
    return degenerate(rng, size) if poly.is_constant() else poly


def shape(topology):
    """Boxes lie on grids, and the map alone numbers its cells, so all of it must be equal."""
    arrangement = topology.arrangement
    return {
        "points": [
            (p.kind, p.x, p.y, p.multiplicity, p.left, p.right, p.box, p.order, p.milnor_number)
            for p in topology.critical_points
        ],
        "asymptotes": [
            (a.x, a.left_down, a.left_up, a.right_down, a.right_up, a.box)
            for a in topology.asymptotes
        ],
        "lines": [line.x for line in topology.vertical_lines],
        "edges": [
            [cell and cell.index for cell in (edge.start, edge.end, *edge.faces)]
            for edge in arrangement.edges
        ],
        "faces": [face.bounded for face in arrangement.faces],
    }
