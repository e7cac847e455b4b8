"""Narrows an interval that holds exactly one root of a square-free polynomial."""

from flint import arb, arb_poly, fmpq, fmpz, fmpz_poly

from ..jobs import checkpoint
from .balls import (
    Enclosure,
    ball_bounds,
    ball_over,
    magnitude,
    nearest_integer,
    power_of_two,
    precision,
    sign,
)

# Beyond this many bits in an exact value, a ball that proves the sign is cheaper.
_EXACT_EVALUATION_BITS = 6000
_NEWTON_STEPS = 16


def narrowed(poly: fmpz_poly, low: fmpq, high: fmpq, bits: int) -> Enclosure:
    """At most 2**-bits wide. Newton's method guesses; where it strays, secants go first."""
    if poly.degree() == 2:
        return _narrow_quadratic(poly, low, high, bits)
    gain = 4
    while high - low > power_of_two(-bits):
        checkpoint()
        narrow = _narrow_by_newton(poly, low, high, bits)
        if narrow is not None:
            return narrow
        low, high = _narrow_by_secants(poly, low, high, min(bits, gain - magnitude(high - low)))
        gain *= 4
    return low, high


def _narrow_by_newton(poly: fmpz_poly, low: fmpq, high: fmpq, bits: int) -> Enclosure | None:
    """The proof is a change of sign across the new interval, inside the old one."""
    slope = poly.derivative()
    step = power_of_two(-bits - 1)
    working = max(bits, 0) + max(magnitude(abs(low) + abs(high)), 0) + 64 + poly.degree() // 4
    with precision(working):
        floor, ceiling, enough = arb(low), arb(high), arb(power_of_two(-bits // 2 - 12))
        x = ((floor + ceiling) / 2).mid()
        for _ in range(_NEWTON_STEPS):
            move = poly(x).mid() / slope(x).mid()
            x = (x - move).mid()
            if not (move.is_finite() and floor < x < ceiling):
                return None
            if abs(move) < enough:
                break
        centre = nearest_integer(x.fmpq() / step * 2) * step / 2
        ends = centre - step, centre + step
        crosses = poly(arb(ends[0])) * poly(arb(ends[1])) < 0
    return ends if crosses and low < ends[0] and ends[1] < high else None


def contracted(poly: arb_poly, low: fmpq, high: fmpq, bits: int) -> Enclosure:
    """Interval Newton, round a root that is known to be there. It stops short if it stalls.

    By the mean value theorem, the root is the midpoint less its value over some slope in between.
    """
    slope, enough = poly.derivative(), arb(power_of_two(-bits - 2))
    ball = ball_over(low, high)
    for _ in range(_NEWTON_STEPS):
        narrower = ball.mid() - poly(ball.mid()) / slope(ball)
        if not narrower.rad() < ball.rad():
            break
        ball = narrower
        if ball.rad() < enough:
            break
    least, most = ball_bounds(ball)
    return max(low, least), min(high, most)


def value_at(poly: fmpz_poly, x: fmpq, bits: int) -> fmpq:
    """poly(x) with its true sign, and correct to about this many leading bits."""
    size = x.height_bits()
    exact_bits = poly.degree() * size
    if exact_bits > _EXACT_EVALUATION_BITS:
        working = size + bits + 64 + poly.degree()
        while working < exact_bits:
            with precision(working):
                value = poly(arb(x))
            if value.rel_accuracy_bits() > bits:
                return value.mid().fmpq()
            working *= 2
    return poly(x)


def _narrow_quadratic(poly: fmpz_poly, low: fmpq, high: fmpq, bits: int) -> Enclosure:
    c, b, a = (poly if poly[2] > 0 else -poly).coeffs()
    bits = max(bits, 64)
    root, rest = ((b * b - 4 * a * c) << 2 * bits).sqrtrem()
    inner = root
    outer = root + (rest != 0)
    if sign(poly(low)) == sign(poly[2]):  # the smaller root
        inner, outer = -outer, -inner
    centre, scale = -b << bits, 2 * a << bits
    return max(low, fmpq(centre + inner, scale)), min(high, fmpq(centre + outer, scale))


def _narrow_by_secants(poly: fmpz_poly, low: fmpq, high: fmpq, bits: int) -> Enclosure:
    """Abbott's quadratic interval refinement: a secant picks one of ever more cells."""
    target = power_of_two(-bits)
    zoom = 2
    at_low, at_high = value_at(poly, low, 16), value_at(poly, high, 16)
    while high - low > target:
        zoom = min(zoom, magnitude((high - low) / target) + 2)
        cells = fmpz(1) << zoom
        step = (high - low) / cells
        cell = min(max(nearest_integer(cells * at_low / (at_low - at_high)), fmpz(1)), cells - 1)
        probe = low + cell * step
        for _ in range(2):
            value = value_at(poly, probe, 4 * zoom + 16)
            if value == 0:
                return probe, probe
            if (value > 0) == (at_low > 0):
                low = probe
                at_low = value
                probe = probe + step
            else:
                high = probe
                at_high = value
                probe = probe - step
            if high - low == step:
                zoom *= 2
                break
        else:
            zoom = max(1, zoom // 2)
    return low, high
