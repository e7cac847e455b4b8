"""Areas and lengths along a path whose coordinates are sums of sines and cosines of one angle.

A gear has only a few such terms, however high its degree is in the tangent of half that angle.
"""

from collections import defaultdict

from flint import acb, arb, fmpq, fmpq_poly

from ...algebra.balls import ball_over, doubling, power_of_two, precision
from ...algebra.fourier import Series, fourier_series
from ...algebra.reals import Real
from ...curves.spans.parametric import ParametricSpan

_Terms = dict[int, acb]  # the coefficient of each exp(i k angle)


class Harmonics:
    """The path's parameter is tan(angle / 2) / sqrt(twist)."""

    def __init__(self, axes: list[Series], twist: fmpq) -> None:
        self._axes, self._twist = axes, twist

    @staticmethod
    def of(span: ParametricSpan) -> "Harmonics | None":
        """None unless its weight is a power of 1 + twist t**2, of the span's own degree."""
        *tops, weight = map(fmpq_poly, span.polys)
        highest = span.degree // 2
        if not (highest and weight[0] and weight.degree() == span.degree):
            return None
        twist = weight[2] / weight[0] / highest
        if twist <= 0 or weight != weight[0] * fmpq_poly([1, 0, twist]) ** highest:
            return None
        return Harmonics([fourier_series(top / weight[0], highest, twist) for top in tops], twist)

    def _terms(self, axis: int) -> _Terms:
        terms: _Terms = defaultdict(acb)
        for (name, k), size in self._axes[axis].items():
            half = acb(size / 2) if name == "cos" else acb(0, -arb(self._twist).sqrt() * size / 2)
            terms[k] += half
            terms[-k] += half.conjugate()
        return terms

    def _rates(self, axis: int) -> _Terms:
        return {k: acb(0, k) * c for k, c in self._terms(axis).items() if k}

    def _angle(self, t: Real, bits: int) -> arb:
        if t.infinite:
            return arb.pi() * t.infinite
        return 2 * (arb(self._twist).sqrt() * t.ball(bits)).atan()

    def area_under(self, start: Real, stop: Real, goal: fmpq) -> arb:
        """The integral of y dx between two parameters, to within the goal."""
        for bits in doubling(128):
            with precision(bits + 32):
                products: _Terms = defaultdict(acb)
                rates = self._rates(0)
                for j, height in self._terms(1).items():
                    for k, rate in rates.items():
                        products[j + k] += height * rate
                first, last = self._angle(start, bits), self._angle(stop, bits)
                primitive = {k: c / acb(0, k) for k, c in products.items() if k > 0}
                waves = _value(primitive, acb(last)) - _value(primitive, acb(first))
                area = products[0].real * (last - first) + 2 * waves.real
                if area.rad() < goal:
                    return area
        raise AssertionError

    def length(self, start: Real, stop: Real, goal: fmpq, bits: int) -> arb:
        """Between two parameters with no cusp between, to about the goal or 2**-bits of itself."""
        for places in doubling(bits + 32):
            with precision(places + bits + 32):
                rates = self._rates(0), self._rates(1)
                fastest = sum((abs(c) for own in rates for c in own.values()), arb(0))
                ends = [self._angle(t, places) for t in (start, stop)]
                margin = fastest * (ends[0].rad() + ends[1].rad())
                if not margin < goal / 256:
                    continue

                def speed(angle: acb, analytic: bool, rates: tuple[_Terms, ...] = rates) -> acb:
                    across, up = (_value(own, angle) for own in rates)
                    return (across * across + up * up).sqrt(analytic=analytic)

                low, high = sorted(end.mid().fmpq() for end in ends)
                share = arb(power_of_two(-bits))
                inner = acb.integral(speed, low, high, abs_tol=arb(goal), rel_tol=share)
                return inner.real + margin * ball_over(fmpq(-1), fmpq(1))
        raise AssertionError


def _value(terms: _Terms, angle: acb) -> acb:
    turn = acb(0, 1) * angle
    return sum((c * (turn * k).exp() for k, c in terms.items()), acb(0))
