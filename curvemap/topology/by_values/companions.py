"""The eigenvalues of a Bézout pencil, by companion pencils in the Lagrange basis.

The first is the paper's, from values at Chebyshev nodes, and is solved in doubles. Then its
eigenvalues become the nodes, again and again, until they are as good as doubles can hold. At such
nodes the companion matrix is nearly diagonal, so Gerschgorin's discs enclose them tightly.
"""

import math
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from flint import acb, fmpq, fmpq_poly
from numpy.polynomial.polynomial import polyder, polygrid2d

from ...algebra.balls import doubling, magnitude, power_of_two, precision, to_double
from ...algebra.bivariate import Bivariate
from ...arrays import Floats
from ...jobs import checkpoint
from .pencils import Pencil, Undecided, bit_size

Spectrum = np.ndarray[Any, np.dtype[np.complex128]]

# These steer the search, and prove nothing.
_TOLERANCE = 2.0**-56
_ROUNDING = 2.0**-50
_SCATTER = 2.0**-24
_SHIFT = 0.2718281828
_MOST_ROUNDS, _ABERTH_STEPS = 60, 80
_NODE_BITS = 192


class Approximation(NamedTuple):
    """The eigenvalues other than 0 and infinity are those of diag(nodes) - corrections · 1ᵀ."""

    nodes: list[acb]
    corrections: list[acb]


def chebyshev_nodes(count: int) -> list[fmpq]:
    """Short rationals near the Chebyshev points."""
    scale = 4 * count * count
    angles = (math.pi * (k + 0.5) / count for k in range(count))
    return [fmpq(round(scale * math.cos(angle)), scale) for angle in angles]


def lagrange_bezout(nodes: Any, values: Any, slopes: Any) -> Any:
    """The Bézout matrix of two polynomials, from their values and slopes at the nodes."""
    diagonal = np.eye(len(nodes), dtype=int)
    crosses = np.outer(values[0], values[1]) - np.outer(values[1], values[0])
    limits = np.diag(slopes[0] * values[1] - values[0] * slopes[1])
    return (crosses + limits) / (nodes[:, None] - nodes + diagonal.astype(nodes.dtype))


def approximation(pencil: Pencil, guesses: Spectrum | None = None) -> Approximation:
    """Of a pencil that is not singular. Guesses are used if they are as many as are needed."""
    count = pencil.highest.power - pencil.lowest.power
    if not count:
        return Approximation([], [])
    with np.errstate(all="ignore"):
        if guesses is None or len(guesses) != count:
            guesses = first_guesses(pencil)
        # The refinement could not part equal guesses, nor take real ones off the axis.
        turns = np.exp(1j * np.arange(1, count + 1))
        scatter = _SCATTER * (np.abs(guesses) + _SCATTER * np.median(np.abs(guesses))) * turns
        return _Refinement(pencil, guesses + scatter).converged()


def first_guesses(pencil: Pencil) -> Spectrum:
    """From the paper's companion pencil. Its largest eigenvalues stand for the infinite ones."""
    lowest, highest = pencil.lowest, pencil.highest
    spread = bit_size(lowest.coefficient) - bit_size(highest.coefficient)
    radius = power_of_two(spread // (highest.power - lowest.power) + 1)  # about twice their mean
    xs, ys = (np.array(chebyshev_nodes(n), float) for n in (pencil.degree + 1, pencil.size))
    height = _typical_height(max(pencil.first, pencil.second, key=attrgetter("degree_y")), radius)
    tables = [_in_doubles(poly, radius, height) for poly in (pencil.first, pencil.second)]
    values = np.stack([polygrid2d(xs, ys, table) for table in tables], axis=1)
    slopes = np.stack([polygrid2d(xs, ys, polyder(table, axis=1)) for table in tables], axis=1)
    blocks = np.concatenate([lagrange_bezout(ys, *at_x) for at_x in zip(values, slopes)])
    eigenvalues = _companion_eigenvalues(xs, blocks)
    finite = eigenvalues[np.argsort(np.abs(eigenvalues))][lowest.power : highest.power]
    guesses: Spectrum = finite * to_double(radius)
    return guesses


def _typical_height(poly: Bivariate, radius: fmpq) -> fmpq:
    """About the geometric mean of the roots in y, where x is this large."""
    sizes = [fmpq_poly(list(map(abs, row.coeffs())))(radius) for row in poly.rows]
    low = next(j for j, size in enumerate(sizes) if size)
    return power_of_two(magnitude(sizes[low] / sizes[-1]) // max(poly.degree_y - low, 1))


def _in_doubles(poly: Bivariate, radius: fmpq, height: fmpq) -> Floats:
    """A multiple of the coefficients of poly(radius x, height y), by the powers of x and y."""
    table = [
        [row[i] * radius**i * height**j for j, row in enumerate(poly.rows)]
        for i in range(poly.degree_x + 1)
    ]
    largest = max(abs(c) for row in table for c in row)
    return np.array([[float(c / largest) for c in row] for row in table])


def _companion_eigenvalues(nodes: Floats, blocks: Floats) -> Spectrum:
    """Of the matrix polynomial with these stacked values. It is shifted and inverted, so that
    the pencil's eigenvalues are those of one matrix."""
    last, size = blocks.shape
    weights = 1 / (nodes[:, None] - nodes + np.eye(len(nodes))).prod(axis=1)
    shifted = np.diag(np.append(np.repeat(nodes - _SHIFT, size), np.zeros(size)))
    shifted[:last, last:] = blocks / np.abs(blocks).max()
    shifted[last:, :last] = -np.kron(weights / np.abs(weights).max(), np.eye(size))
    try:
        inverted = np.linalg.eigvals(np.linalg.inv(shifted)[:last, :last])
    except np.linalg.LinAlgError:
        raise Undecided("the companion pencil is singular in doubles") from None
    eigenvalues: Spectrum = _SHIFT + 1 / (inverted.astype(complex) + _ROUNDING)
    return eigenvalues


class _Refinement:
    """Each node is a sum of two doubles, so that a cluster can shrink below their spacing."""

    def __init__(self, pencil: Pencil, guesses: Spectrum) -> None:
        self._pencil = pencil
        self._high, self._low = guesses, np.zeros_like(guesses)
        self._bits = [_NODE_BITS] * len(guesses)
        self._values: dict[int, acb] = {}  # the determinant, at each node that has not moved since

    def converged(self) -> Approximation:
        for _ in range(_MOST_ROUNDS):
            if not np.isfinite(self._high).all():
                break
            with precision(_NODE_BITS + len(self._high)):
                nodes = [(acb(a) + acb(b)).mid() for a, b in zip(self._high, self._low)]
                balls = [self._correction(nodes, index) for index in range(len(nodes))]
            corrections = np.array([complex(ball) for ball in balls])
            if (np.abs(corrections) <= _TOLERANCE * np.abs(self._high)).all():
                return Approximation(nodes, balls)
            if not np.isfinite(corrections).all():
                break
            self._move(corrections)
        raise Undecided("the eigenvalues do not settle within the range of doubles")

    def _correction(self, nodes: list[acb], index: int) -> acb:
        """Weierstrass's: the determinant at a node, over what the other nodes make of it."""
        pencil, node = self._pencil, nodes[index]
        others = (node - other for k, other in enumerate(nodes) if k != index)
        weight = math.prod(others, start=node**pencil.lowest.power) * pencil.highest.coefficient
        if weight.contains(0):
            raise Undecided("two nodes coincide")
        for bits in doubling(self._bits[index]):
            if index not in self._values:
                with precision(bits):
                    self._values[index] = pencil.minor(node)
            correction = self._values[index] / weight
            if correction.rad() < _TOLERANCE * (abs(correction.mid()) + _TOLERANCE * abs(node)):
                self._bits[index] = bits
                return correction
            del self._values[index]
        raise AssertionError

    def _move(self, corrections: Spectrum) -> None:
        high, low = self._high, self._low
        steps = _secular_steps((high[:, None] - high) + (low[:, None] - low), corrections)
        moves = np.maximum(np.abs(steps), np.abs(corrections)) > _TOLERANCE * np.abs(high)
        rest = low + steps
        total = high + rest
        self._high = np.where(moves, total, high)
        self._low = np.where(moves, (high - total) + rest, low)
        self._values = {index: value for index, value in self._values.items() if not moves[index]}


def _secular_steps(gaps: Spectrum, corrections: Spectrum) -> Spectrum:
    """From each node to an eigenvalue of the companion matrix, by Aberth's iteration.

    The eigenvalues are the x at which the sum of correction / (x - node) is -1. `gaps` has the
    differences of the nodes.
    """
    steps = np.zeros_like(corrections)
    active = np.arange(len(steps))
    for _ in range(_ABERTH_STEPS):
        checkpoint()
        own, step = corrections[active], steps[active]
        to_nodes = gaps[active] + step[:, None]
        to_nodes[np.arange(len(active)), active] = np.inf
        terms = corrections / to_nodes
        others = 1 + terms.sum(axis=1)
        value = own + step * others
        slope = others - step * (terms / to_nodes).sum(axis=1)
        repulsion = (1 / to_nodes - 1 / (to_nodes - steps)).sum(axis=1)
        rounding = _ROUNDING * (np.abs(own) + np.abs(step) * (1 + np.abs(terms).sum(axis=1)))
        change = value / (slope + value * repulsion)
        goes_on = (np.abs(value) > rounding) & np.isfinite(change)
        active = active[goes_on]
        if not len(active):
            break
        steps[active] -= change[goes_on]
    return steps
