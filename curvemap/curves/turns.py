"""A circle, an ellipse or an arc of either, in the terms that drawing formats use.

Each number is worked out from the exact row and rounded once. So a radius, an angle or a bulge
that was given as a double comes back as that double.
"""

import math
from collections.abc import Sequence

from flint import arb, fmpq

from ..algebra.balls import precision, to_double
from ..caching import cached_property
from ..errors import ExportError
from .plain import Plain, are_equal, ratio, scaled
from .rows import CIRCLE, CIRCULAR, ELLIPSE, Row

XY = tuple[float, float]

TURNING = frozenset((CIRCLE, CIRCULAR, ELLIPSE))

_BEYOND_DOUBLES = "a number that defines a curve is beyond the range of doubles"
_BITS = 128
_QUARTERS = 4


def doubles(numbers: Sequence[Plain]) -> list[float]:
    """The nearest ones."""
    try:
        return [n[0] / n[1] if isinstance(n, tuple) else float(n) for n in numbers]
    except OverflowError:
        raise ExportError(_BEYOND_DOUBLES) from None


class Turn:
    """A row of one of the kinds in `TURNING`. A whole one starts at its parameter 0."""

    def __init__(self, row: Row) -> None:
        self.row = row
        self.is_circular = row[0] in (CIRCLE, CIRCULAR)
        first = 1 if row[0] == CIRCLE else 2 if self.is_circular else 5
        self._centre = row[first : first + 2]
        self._ends = row[first + 2 + self.is_circular :]
        self.is_whole = not self._ends
        self.start: XY
        self.end: XY
        if self._ends:
            x, y, x_end, y_end = doubles(self._ends)
            self.start, self.end = (x, y), (x_end, y_end)
        else:
            (x, y), (across, up) = self.centre, self._spokes[0]
            self.start = self.end = x + across, y + up

    @property
    def has_exact_ends(self) -> bool:
        """Whether `start` and `end` are its very ends."""
        return all(map(are_equal, self._ends, self.start + self.end))

    @property
    def centre(self) -> XY:
        x, y = doubles(self._centre)
        return x, y

    @cached_property
    def _frame(self) -> list[int]:
        """The matrix that takes the unit circle to it, times a positive number."""
        if self.is_circular:
            return [1, 0, 0, -1 if self.row[0] == CIRCULAR and self.row[1] else 1]
        return scaled(self.row[1:5])[0]

    @property
    def is_clockwise(self) -> bool:
        a, b, d, e = self._frame
        return a * e < b * d

    @cached_property
    def bulge(self) -> float:
        """The tangent of a quarter of `sweep`."""
        if self.is_whole:
            return -math.inf if self.is_clockwise else math.inf
        (x, y, *ends), _ = scaled((*self._centre, *self._ends))
        a, b, d, e = self._frame
        (u, v), (u_end, v_end) = (
            (e * (p - x) - b * (q - y), a * (q - y) - d * (p - x)) for p, q in (ends[:2], ends[2:])
        )
        # These are as the cosine of half of the sweep is to its sine.
        cosine = u * v_end - v * u_end << _BITS
        sine = u * (u - u_end) + v * (v - v_end) << _BITS
        one = math.isqrt(cosine * cosine + sine * sine)
        top, bottom = (sine, one + cosine) if cosine > 0 else (one - cosine, sine)
        size = to_double(fmpq(top, bottom)) if top >> 1000 > bottom else top / bottom
        return -size if self.is_clockwise else size

    @property
    def sweep(self) -> float:
        """The range of its parameter in radians, which is negative if it runs clockwise."""
        return 4 * math.atan(self.bulge)

    @cached_property
    def _shape(self) -> tuple[XY, XY, float, float]:
        """`radii`, `major_axis`, `ratio` and `tilt`."""
        if self.row[0] == CIRCLE:
            (radius,) = doubles(self.row[3:])
            return (radius, radius), (radius, 0.0), 1.0, 0.0
        with precision(_BITS):
            if self.is_circular:
                radius = _rounded(arb(fmpq(*ratio(self.row[4]))).sqrt())
                return (radius, radius), (radius, 0.0), 1.0, 0.0
            a, b, d, e = (fmpq(*ratio(entry)) for entry in self.row[1:5])
            wide, tall, skew = a * a + b * b, d * d + e * e, 2 * (a * d + b * e)
            square = (wide + tall + arb((wide - tall) ** 2 + skew**2).sqrt()) / 2
            major, area = square.sqrt(), abs(a * e - b * d)
            tilt = arb.atan2(arb(skew), arb(wide - tall)) / arb.pi() / 2
            sine, cosine = tilt.sin_cos_pi()
            axis = _rounded(major * cosine), _rounded(major * sine)
            if a * b + d * e == 0 and a * a + d * d > area:  # its own first axis
                axis = to_double(a), to_double(d)
            radii = _rounded(major), _rounded(area / major)
            return radii, axis, _rounded(area / square), _rounded(180 * tilt)

    @property
    def radii(self) -> XY:
        """The major and the minor one."""
        return self._shape[0]

    @property
    def major_axis(self) -> XY:
        return self._shape[1]

    @property
    def ratio(self) -> float:
        """Of the minor radius to the major one."""
        return self._shape[2]

    @property
    def tilt(self) -> float:
        """Degrees from the x-axis to the major axis, from -90 to 90."""
        return self._shape[3]

    @property
    def bearings(self) -> tuple[float, float]:
        """Degrees from the x-axis to each end of an arc, seen from the centre, from 0 to 360."""
        (x, y, *ends), _ = scaled((*self._centre, *self._ends))
        angles = []
        with precision(_BITS):
            for p, q in ends[:2], ends[2:]:
                angle = 180 * arb.atan2(arb(q - y), arb(p - x)) / arb.pi()
                angles.append(_rounded(angle + 360 if q < y else angle))
        return angles[0], angles[1]

    @cached_property
    def _spokes(self) -> tuple[XY, XY]:
        """From the centre to the start, and to the point a quarter turn further on."""
        if self.is_whole and self.is_circular:
            radius = self.radii[0]
            return (radius, 0.0), (0.0, -radius if self.is_clockwise else radius)
        if self.is_whole:
            a_first, a_second, d_first, d_second = doubles(self.row[1:5])
            return (a_first, d_first), (a_second, d_second)
        (x, y, p, q), scale = scaled((*self._centre, *self._ends[:2]))
        a, b, d, e = self._frame
        area = a * e - b * d
        u, v = e * (p - x) - b * (q - y), a * (q - y) - d * (p - x)
        onward = (b * u - a * v, scale * area), (e * u - d * v, scale * area)
        across, up, across_next, up_next = doubles([(p - x, scale), (q - y, scale), *onward])
        return (across, up), (across_next, up_next)

    def _point(self, angle: float) -> XY:
        """Found from the start, so that a far centre costs it no digits."""
        (x, y), ((across, up), (across_next, up_next)) = self.start, self._spokes
        quarters = angle / (math.pi / 2)
        if quarters in range(1, _QUARTERS):  # without the noise of a sine
            back, onward = (2, 0) if quarters == 2 else (1, 2 - int(quarters))
            return x - back * across + onward * across_next, y - back * up + onward * up_next
        fall, rise = 2 * math.sin(angle / 2) ** 2, math.sin(angle)
        return x + (rise * across_next - fall * across), y + (rise * up_next - fall * up)

    def stops(self, count: int) -> list[XY]:
        """The ends of this many equal parts, in order."""
        step = abs(self.sweep) / count
        return [self.start, *(self._point(k * step) for k in range(1, count)), self.end]

    def apexes(self, count: int) -> list[XY]:
        """Where the tangents at the ends of each of those parts meet."""
        half = abs(self.sweep) / (2 * count)
        reach, ((across, up), (across_next, up_next)) = math.tan(half), self._spokes
        apexes = []
        for k, (x, y) in enumerate(self.stops(count)[:-1]):
            back, onward = reach * math.sin(2 * k * half), reach * math.cos(2 * k * half)
            right, rise = onward * across_next - back * across, onward * up_next - back * up
            apexes.append((x + right, y + rise))
        return apexes

    def extremes(self) -> list[XY]:
        """Its ends, and the points at which x or y turns back."""
        firsts = (math.atan2(onward, out) % math.pi for out, onward in zip(*self._spokes))
        angles = (first + half for first in firsts for half in (0, math.pi))
        sweep = abs(self.sweep)
        return [self.start, self.end, *(self._point(angle) for angle in angles if angle < sweep)]


def _rounded(ball: arb) -> float:
    """A ball round 0 stands for 0."""
    value = 0.0 if 0 in ball else to_double(ball.mid().fmpq())
    if math.isinf(value):
        raise ExportError(_BEYOND_DOUBLES)
    return value
