"""Seeded formulas with roots, fractions, abs, min and max, and an oracle for where they hold.

The oracle evaluates them to 200 digits with mpmath from a tree of its own.
"""

import operator
import random
from fractions import Fraction
from itertools import pairwise

import mpmath

import curvemap as cm
from curvemap.algebra.reals import between
from curvemap.topology.tracing import midway

mp = mpmath.mp.clone()
mp.dps = 200


class Undefined(Exception):
    pass


def snapped(value):
    return mp.zero if abs(value) < mp.mpf(10) ** -80 else value


def sqrt(value):
    if snapped(value) < 0:
        raise Undefined
    return mp.sqrt(snapped(value))


def cbrt(value):
    return mp.sign(value) * mp.cbrt(abs(snapped(value)))


def quotient(top, bottom):
    if not snapped(bottom):
        raise Undefined
    return top / bottom


OPERATIONS = [
    *[("({} + {})", operator.add), ("({} - {})", operator.sub), ("sqrt({})", sqrt)] * 2,
    ("({} * {})", operator.mul),
    ("({} / {})", quotient),
    ("min({}, {})", min),
    ("max({}, {})", max),
    ("abs({})", abs),
    ("|{}|", abs),
    ("cbrt({})", cbrt),
    ("({})^2", lambda value: value * value),
    ("({})^(2/3)", lambda value: cbrt(value) ** 2),
    ("({})^1.5", lambda value: sqrt(value) ** 3),
    ("(sqrt(2) {})", lambda value: mp.sqrt(2) * value),
]
MONOMIALS = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]


def formula(rng, depth):
    """Its text, and its function of x and y. Small coefficients make many coincidences."""
    if depth and rng.random() > 0.15:
        pattern, operation = rng.choice(OPERATIONS)
        texts, parts = zip(*(formula(rng, depth - 1) for _ in range(pattern.count("{}"))))
        return pattern.format(*texts), lambda x, y: operation(*(part(x, y) for part in parts))
    powers = rng.choice([[(1, 0)], [(0, 1)], [(0, 0)], MONOMIALS[:3], MONOMIALS[:3], MONOMIALS])
    terms = [(rng.choice([0, 1, 1, -1, 2, -2][len(powers) == 1 :]), i, j) for i, j in powers]
    text = " + ".join(f"{c} x^{i} y^{j}" for c, i, j in terms)
    return f"({text})", lambda x, y: mp.fsum(c * x**i * y**j for c, i, j in terms)


def equation(seed):
    """Its text, and its left side less its right side, which is None where it is undefined."""
    rng = random.Random(seed)
    (left, first), (right, second) = (formula(rng, rng.choice(d)) for d in ([1, 2, 2, 3], [0, 1]))

    def value(x, y):
        try:
            return snapped(first(x, y) - second(x, y))
        except Undefined:
            return None

    return f"{left} = {right}", value


def number(value):
    """Of a fraction, or of an exact number of the exact tier."""
    value = value.bounds(700)[0] if hasattr(value, "bounds") else value
    return mp.mpf(int(value.numerator)) / int(value.denominator)


def check(seed, most_degree=16):
    """Holds a seed's curve against the oracle, and says what kind of case it was."""
    text, value = equation(seed)
    try:
        curve = cm.Implicit(text)
    except cm.EquationError as error:
        if "whole area" not in str(error):
            return "refused"
        place = str(error).partition("round (")[2].partition(")")[0].split(",")
        x, y = (number(Fraction(word)) + mp.pi**k / 10**9 for k, word in enumerate(place))
        assert value(x, y) == 0, text
        return "area"
    zeros = curve._zeros
    if zeros is None or zeros.expression.conjugates * zeros.expression.size.degree > most_degree:
        return "passed over"
    _check_cells(curve, value)
    _check_sign_changes(curve, value, random.Random(seed))
    return "curve" if curve.degree else "empty"


def _check_cells(curve, value):
    """With every conjugate, pole and seam drawn, each cell is on the curve just if it is true."""
    polys = {poly.key: poly.to_flint() for poly in curve._zeros.curves + curve._zeros._seams}
    found = cm.arrange([curve, *polys.values(), "x = 0.7", "y = -1.3"])
    found.validate()
    for edge in found.edges:
        arc, start, end = found._model.dcel.exact_edge(edge.index)
        middle = midway(arc, start, end) if arc.sloped else None
        x, y = (middle.x, middle.y) if middle else (start.x, between(start.y, end.y))
        assert (value(number(x), number(y)) == 0) == (0 in edge.curves), (curve, edge)
    for vertex in found.vertices:
        is_limit = any(0 in edge.curves for edge in vertex.edges)
        is_true = value(number(vertex._point.x), number(vertex._point.y)) == 0
        assert (is_true or is_limit) == (0 in vertex.curves), (curve, vertex)


def _check_sign_changes(curve, value, rng):
    """Bisection finds zeros with no help from the product's polynomials."""
    for x in (Fraction(rng.randint(-300, 300), 97) for _ in range(3)):
        heights = [point.y for point in cm.intersect(curve, f"x = {x}").points]
        x_value = number(x)
        samples = [(y, value(x_value, y)) for y in mp.linspace(-4 + mp.pi / 100, 4, 25)]
        assert all(sample != 0 for _, sample in samples) or not heights, curve
        for (low, below), (high, above) in pairwise(samples):
            if below is not None and above is not None and below * above < 0:
                root = _bisected(lambda y, x=x_value: value(x, y), low, high, below)
                assert root is None or any(abs(y - root) < 1e-9 for y in heights), (curve, x)


def _bisected(function, low, high, below):
    """None at a pole, a jump or a gap in the domain."""
    for _ in range(50):
        middle = (low + high) / 2
        if (sample := function(middle)) is None:
            return None
        low, high = (middle, high) if sample * below > 0 else (low, middle)
    return middle if abs(sample) < 1e-9 else None
