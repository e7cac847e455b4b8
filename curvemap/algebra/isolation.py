"""Isolating intervals for the real roots of a square-free integer polynomial.

The kernel goes first. Where it abstains, Descartes' method runs in exact arithmetic, with Newton
steps that close in on a cluster of roots quadratically.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..jobs import checkpoint
from . import bernstein
from .balls import Enclosure, nearest_integer, power_of_two
from .root_filter import roots_of_integers

_SHIFT = fmpz_poly([1, 1])
_QUARTERS = (fmpq(1, 4), fmpq(3, 4))
_FIRST_ZOOM = 2
_INVERSION_DEGREE = 8
# The degrees at which doubles go first.
_FILTERED = range(40, bernstein.MAX_DEGREE)
_RESTARTS = 4
# Up to this degree, the kernel searches the whole line faster than exact numbers search a part.
_WHOLE_LINE_DEGREE = 64
_SHORT = 1 << 24


class _Interval(NamedTuple):
    low: fmpq
    width: fmpq
    local: fmpz_poly  # its roots in (0, 1) are the polynomial's roots in the interval
    variations: int
    zoom: int  # a Newton step tries to gain this many bits
    stalled: bool  # the last split separated nothing


def isolate(poly: fmpz_poly, within: Enclosure | None = None) -> list[Enclosure]:
    """Sorted intervals: each a root itself, or open and holding exactly one root.

    `within` is a closed interval to search; the default is the whole line.
    """
    if poly.degree() < 1:
        return []
    if (isolated := _by_kernel(poly, within)) is not None:
        return isolated
    if within is not None:
        return _search(poly, within)
    reach = power_of_two(root_bound_exponent(poly))
    if poly.degree() < _INVERSION_DEGREE:
        return _search(poly, (-reach, fmpq(0), reach))
    # One far root would scale every coefficient up, so the far roots are found as reciprocals.
    pivot = power_of_two(_typical_exponent(poly))
    reach = max(reach, 2 * pivot)
    isolated = _search(poly, (-pivot, fmpq(0), pivot))
    for low, high in _search(fmpz_poly(poly.coeffs()[::-1]), (-1 / pivot, fmpq(0), 1 / pivot)):
        if low != high or abs(low) != 1 / pivot:
            isolated.append((1 / high if high else -reach, 1 / low if low else reach))
    return sorted(isolated)


def _by_kernel(poly: fmpz_poly, within: Enclosure | None) -> list[Enclosure] | None:
    if within is not None and poly.degree() > _WHOLE_LINE_DEGREE:
        return None
    intervals = roots_of_integers(poly)
    if intervals is None:
        return None
    isolated = []
    for low, high in intervals:
        # Roots that are short dyadic numbers are common, and far cheaper once they are known.
        short = (high * _SHORT).floor() / fmpq(_SHORT)
        isolated.append((short, short) if low < short and poly(short) == 0 else (low, high))
    if within is None:
        return isolated
    start, stop = within
    isolated = [(low, high) for low, high in isolated if start <= high and low <= stop]
    return isolated if all(start <= low and high <= stop for low, high in isolated) else None


def _typical_exponent(poly: fmpz_poly) -> int:
    """A guess at the logarithm of the size of most complex roots."""
    sizes = [(k, c.bit_length()) for k, c in enumerate(poly.coeffs()) if c]
    (first, above), (last, below) = sizes[len(sizes) // 4], sizes[-1 - len(sizes) // 4]
    return round((above - below) / (last - first))


def _filter(poly: fmpz_poly, cuts: Sequence[fmpq], isolated: list[Enclosure]) -> list[Enclosure]:
    """Adds what doubles can isolate. Returns the intervals that are left."""
    pending = [(low, high, _RESTARTS) for low, high in pairwise(cuts)]
    left = []
    while pending:
        checkpoint()
        low, high, restarts = pending.pop()
        single, undecided = bernstein.subdivide(restricted(poly, low, high))
        for cell in single + undecided:
            step = (high - low) * power_of_two(-cell.depth)
            bounds = low + cell.number * step, low + (cell.number + 1) * step
            if cell in single:
                isolated.append(bounds)
                continue
            isolated += [(end, end) for end in bounds if poly(end) == 0]
            # Exact coefficients for the smaller interval give doubles a fresh start.
            if restarts and cell.depth:
                pending.append((*bounds, restarts - 1))
            else:
                left.append(bounds)
    return left


def _search(poly: fmpz_poly, cuts: Sequence[fmpq]) -> list[Enclosure]:
    """Isolates the roots between consecutive cuts, and on them.

    By Descartes' rule, an interval with no sign variation has no root, and one with a single
    variation has exactly one. A square-free polynomial reaches that after finitely many splits.
    """
    isolated = [(cut, cut) for cut in cuts if poly(cut) == 0]
    pending = []
    for low, high in (
        pairwise(cuts) if poly.degree() not in _FILTERED else _filter(poly, cuts, isolated)
    ):
        local = restricted(poly, low, high)
        pending.append(_Interval(low, high - low, local, _variations(local), _FIRST_ZOOM, False))
    while pending:
        checkpoint()
        interval = pending.pop()
        if interval.variations == 1:
            isolated.append((interval.low, interval.low + interval.width))
        elif interval.variations > 1:
            closer = _newton_step(interval) if interval.stalled else None
            pending += [closer] if closer else _halves(interval, isolated)
    return [bounds for bounds, _ in groupby(sorted(isolated))]


def proves_no_root(poly: fmpz_poly, low: fmpq, high: fmpq, depth: int = 5) -> bool:
    """True only if the closed interval holds no root. Abstains after `depth` bisections."""
    checkpoint()
    pending = [(restricted(poly, low, high), depth)]
    while pending:
        local, left = pending.pop()
        if local[0] * local(1) <= 0:
            return False
        if _variations(local):
            if not left:
                return False
            lower = _scaled_down(local, 1)
            pending += [(lower, left - 1), (lower(_SHIFT), left - 1)]
    return True


def root_bound_exponent(poly: fmpz_poly) -> int:
    """An e with every complex root smaller than 2**e (Fujiwara's bound)."""
    *lower, leading = (c.bit_length() for c in poly.coeffs())
    ratios = (-((leading - 1 - bits) // (len(lower) - k)) for k, bits in enumerate(lower) if bits)
    return 1 + max(ratios, default=0)


def restricted(poly: fmpz_poly, low: fmpq, high: fmpq) -> fmpz_poly:
    """A positive multiple of poly(low + (high - low) t)."""
    return fmpq_poly(poly)(fmpq_poly([low, high - low])).numer()


def _variations(local: fmpz_poly) -> int:
    """Descartes' bound on the number of roots in (0, 1)."""
    signs = [c > 0 for c in fmpz_poly(local.coeffs()[::-1])(_SHIFT).coeffs() if c]
    return sum([a is not b for a, b in pairwise(signs)])


def _scaled_down(local: fmpz_poly, bits: int) -> fmpz_poly:
    """A positive multiple of local(t / 2**bits)."""
    degree = local.degree()
    return fmpz_poly([c << bits * (degree - k) for k, c in enumerate(local.coeffs())])


def _halves(interval: _Interval, isolated: list[Enclosure]) -> list[_Interval]:
    low, width, local, variations, zoom, _ = interval
    width /= 2
    lower = _scaled_down(local, 1)
    upper = lower(_SHIFT)
    if upper[0] == 0:
        isolated.append((low + width, low + width))
    below = _variations(lower)
    above = 0 if below == variations else _variations(upper)
    zoom = max(_FIRST_ZOOM, zoom // 2)
    return [
        _Interval(low, width, lower, below, zoom, below == variations),
        _Interval(low + width, width, upper, above, zoom, above == variations),
    ]


def _newton_step(interval: _Interval) -> _Interval | None:
    """A much smaller interval with the same sign variations, which then holds every root."""
    low, width, local, variations, zoom, _ = interval
    slope = local.derivative()
    cells = fmpz(1) << zoom + 1
    guesses = []
    for t in _QUARTERS:
        steepness = slope(t)
        if steepness == 0:
            return None
        guesses.append(nearest_integer((t - variations * local(t) / steepness) * cells))
    if abs(guesses[0] - guesses[1]) > 1:
        return None
    first = min(max(guesses[0] - 1, fmpz(0)), cells - 2)
    closer = _scaled_down(local, zoom + 1)(fmpz_poly([first, 2]))
    if closer[0] == 0 or closer(1) == 0 or _variations(closer) != variations:
        return None
    step = width / cells
    return _Interval(low + first * step, 2 * step, closer, variations, 2 * zoom, True)
