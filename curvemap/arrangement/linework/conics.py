"""Ellipses, parabolas and hyperbolas in the forms that drawing formats hold."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...algebra.balls import magnitude, power_of_two, to_double, to_fraction
from ...algebra.bivariate import Bivariate
from ...algebra.intervals import quietly
from ...arrays import Floats

XY = tuple[float, float]
ExactXY = tuple[fmpq, fmpq]

# A cubic is within sweep**6 / 50,000 radii of its arc. A radius is at most 8 / sweep**2 times the
# arc's height, plus its chord over the sweep, which gives this for its control polygon's length.
_CUBIC_FIT = 5000
_WIDEST_CUBIC = math.pi / 16  # which fits to 1.2e-9
_WIDEST_QUADRATIC = 0.6 * math.pi  # at a half turn its apex is at infinity


class Net(NamedTuple):
    points: list[XY]
    weights: list[float] | None

    def reversed(self) -> "Net":
        return Net(self.points[::-1], self.weights and self.weights[::-1])

    def raised(self, degree: int) -> "Net":
        """The same curve with this degree, which is no lower than its own."""
        points, weights = self.points, self.weights or [1.0] * len(self.points)
        for count in range(len(points), degree + 1):
            pairs = [(k * weights[k - 1], (count - k) * weights[k]) for k in range(1, count)]
            inner = (
                _towards(points[k], points[k + 1], after / (before + after))
                for k, (before, after) in enumerate(pairs)
            )
            points = [points[0], *inner, points[-1]]
            weights = [weights[0], *(sum(pair) / count for pair in pairs), weights[-1]]
        return Net(points, self.weights and weights)

    @property
    def headings(self) -> tuple[complex, complex]:
        """The unit tangents at its start and its end."""
        points = [complex(*point) for point in self.points]
        leaving = next((point - points[0] for point in points if point != points[0]), 1)
        arriving = next((points[-1] - point for point in points[::-1] if point != points[-1]), 1)
        return leaving / abs(leaving), arriving / abs(arriving)

    @property
    def cosine(self) -> float | None:
        """If it is a rational quadratic, its middle weight once the others are made 1.

        Under 1, it is an arc of an ellipse, and this is the cosine of half of its sweep.
        """
        if self.weights is None or len(self.weights) != 3:
            return None
        return self.weights[1] / math.sqrt(self.weights[0] * self.weights[2])


class Axes(NamedTuple):
    """The ellipse centre + major cos t + minor sin t.

    The minor axis is the major one turned anticlockwise and scaled by `ratio`.
    """

    centre: XY
    major: XY
    ratio: float

    @staticmethod
    def of(centre: XY, first: XY, second: XY) -> "Axes | None":
        """Of centre + first cos t + second sin t; None if doubles give it no area."""
        size = max(map(abs, first + second))
        if not 0 < size < math.inf:
            return None
        (a, d), (b, e) = ((x / size, y / size) for x, y in (first, second))
        wide, tall, tilt = a * a + b * b, d * d + e * e, a * d + b * e
        area = abs(a * e - b * d)
        if not area > 0:
            return None
        square = (wide + tall) / 2 + math.hypot((wide - tall) / 2, tilt)
        major = _pointing(size * math.sqrt(square), wide - tall, 2 * tilt)
        return Axes(centre, major, min(area / square, 1.0))

    @staticmethod
    def sheared(x: float, y: float, radius: float, shear: float, squash: float) -> "Axes | None":
        """From what `Conic.ellipse` gives."""
        return Axes.of((x, y), (radius, radius * shear), (0.0, radius * squash))

    @property
    def radius(self) -> float:
        return math.hypot(*self.major)

    def turned(self, vector: XY) -> XY:
        """By a quarter turn clockwise, in the frame that makes the ellipse a circle."""
        (x, y), radius = vector, self.radius
        cosine, sine = self.major[0] / radius, self.major[1] / radius
        along, across = (y * cosine - x * sine) / self.ratio, -(x * cosine + y * sine) * self.ratio
        return along * cosine - across * sine, along * sine + across * cosine


class Elliptic(NamedTuple):
    """An arc of under a whole turn, whose parameter grows by `sweep` from `start` to `end`.

    Its points are found from its chord, so a far centre costs them no digits.
    """

    axes: Axes
    start: XY
    end: XY
    sweep: float

    def _beside_chord(self, half_chords: float) -> XY:
        """A point on the diameter that halves the chord, so far out from that."""
        (x, y), (x_end, y_end) = self.start, self.end
        across, up = self.axes.turned(((x_end - x) / 2, (y_end - y) / 2))
        return (x + x_end) / 2 + half_chords * across, (y + y_end) / 2 + half_chords * up

    @property
    def middle(self) -> XY:
        # Without the noise of the cosine, so that the top of a half turn is exactly on its axis.
        half = self.sweep / 2
        cosine = round(math.cos(half), 15)
        return self._beside_chord(
            math.sin(half) / (1 + cosine) if cosine >= 0 else math.tan(half / 2)
        )

    def parts(self, widest: float) -> list["Elliptic"]:
        """It is halved until no part sweeps more than this."""
        if abs(self.sweep) <= widest:
            return [self]
        middle, half = self.middle, self._replace(sweep=self.sweep / 2)
        return half._replace(end=middle).parts(widest) + half._replace(start=middle).parts(widest)

    def quadratics(self) -> list[Net]:
        """Rational ones, which are the very arc."""
        return [part._quadratic() for part in self.parts(_WIDEST_QUADRATIC)]

    def _quadratic(self) -> Net:
        apex = self._beside_chord(math.tan(self.sweep / 2))
        return Net([self.start, apex, self.end], [1.0, math.cos(self.sweep / 2), 1.0])


def cubics(points: list[XY], cosine: float, tolerance: float) -> list[Net]:
    """For a quadratic with this `Net.cosine`, of up to 1.

    They are within the tolerance of it, and within 1.2e-9 of each radius in its own direction.
    """
    start, apex, end = points
    sweep = 2 * math.acos(cosine)
    error = (math.dist(start, apex) + math.dist(apex, end)) * sweep**4 / _CUBIC_FIT
    share = cosine / (1 + cosine)
    if sweep <= _WIDEST_CUBIC and error <= tolerance:
        controls = (_towards(point, apex, 4 / 3 * share) for point in (start, end))
        return [Net([start, *controls, end], None)]
    first, second = (_towards(point, apex, share) for point in (start, end))
    middle = _towards(first, second, 0.5)
    halves = [start, first, middle], [middle, second, end]
    return [net for half in halves for net in cubics(half, math.sqrt((1 + cosine) / 2), tolerance)]


def _towards(point: XY, target: XY, share: float) -> XY:
    return point[0] + share * (target[0] - point[0]), point[1] + share * (target[1] - point[1])


def sweeps_of(ellipses: Floats, ends: Floats) -> Floats:
    """Anticlockwise, of arcs that each lie in the upper or the lower half of an ellipse.

    A row of `ellipses` is what `Conic.ellipse` gives, and then 1 or -1 for the half.
    """
    x, y, _, shear, squash, half = ellipses.T

    def on_circle(across: Floats, up: Floats) -> Floats:
        lengths: Floats = np.hypot(across, (up - shear * across) / squash)
        return lengths

    start, end = ends[:, 0], ends[:, 1]
    with quietly():
        x_middle, y_middle = ((start + end) / 2).T
        chord, reach = on_circle(*(end - start).T), on_circle(x_middle - x, y_middle - y)
        sweeps: Floats = -2 * half * np.arctan2(chord / 2, reach)
    return sweeps


def square_root(value: fmpq) -> float:
    """Even of a number that is itself beyond the range of doubles."""
    scale = power_of_two(magnitude(value) // 2)
    return math.sqrt(to_double(value / scale**2)) * to_double(scale)


def _pointing(length: float, across: float, up: float) -> XY:
    """The vector of this length at half the angle of (across, up); exact on an axis."""
    if up == 0:
        return (0.0, length) if across < 0 else (length, 0.0)
    angle = math.atan2(up, across) / 2
    return length * math.cos(angle), length * math.sin(angle)


def ellipse_of_net(points: list[XY], cosine: float) -> tuple[Axes | None, float]:
    """Also the sweep, for a quadratic whose weights are 1, the cosine of half of that, and 1."""
    start, apex, end = (complex(*point) for point in points)
    sine = math.sqrt((1 - cosine) * (1 + cosine))
    rise, along = (apex - start + apex - end) / 2, (end - start) / (2 * sine)
    outward = rise * cosine / sine**2
    centre = (start + end) / 2 - outward * cosine
    axes = Axes.of(*((vector.real, vector.imag) for vector in (centre, outward, along)))
    turn = (rise / abs(rise or 1)).conjugate() * along
    return axes, math.copysign(2 * math.acos(cosine), turn.imag)


class Conic(NamedTuple):
    """a x² + 2 b x y + c y² + 2 d x + 2 e y + f"""

    a: fmpq
    b: fmpq
    c: fmpq
    d: fmpq
    e: fmpq
    f: fmpq

    @staticmethod
    def of(equation: Bivariate) -> "Conic | None":
        if equation.degree != 2:
            return None
        poly = equation.to_flint()
        powers = [(2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)]
        size = max(abs(poly[power]) for power in powers[:3])
        return Conic(*(poly[power] / size / (2 if 1 in power else 1) for power in powers))

    @property
    def determinant(self) -> fmpq:
        return self.a * self.c - self.b * self.b

    def centred(self) -> tuple[fmpq, fmpq, fmpq]:
        """An ellipse's centre, and the value that its quadratic terms take about that."""
        a, b, c, d, e, f = self
        x, y = (b * e - c * d) / self.determinant, (b * d - a * e) / self.determinant
        return x, y, -(d * x + e * y + f)

    def circle(self) -> tuple[Fraction, Fraction, Fraction] | None:
        """The centre and the radius squared, if it is a circle."""
        if self.b or self.a != self.c:
            return None
        x, y, level = self.centred()
        return to_fraction(x), to_fraction(y), to_fraction(level / self.a)

    def ellipse(self) -> tuple[float, float, float, float, float]:
        """It must be one: the x and y of its centre, and a radius, a shear and a squash.

        From its centre, it is the circle of that radius with each y made shear x + squash y.
        """
        x, y, level = self.centred()
        radius = square_root(level * self.c / self.determinant)
        squash = square_root(self.determinant / self.c**2)
        return to_double(x), to_double(y), radius, to_double(-self.b / self.c), squash

    def midline(self, x: fmpq) -> fmpq:
        """The height that is halfway between an ellipse's two points at this x."""
        return -(self.b * x + self.e) / self.c

    def net(self, start: ExactXY, inner: ExactXY, end: ExactXY) -> Net | None:
        """Its arc through three of its points, which must turn by less than a half turn."""
        a, b, c, d, e, _ = self
        (x, y), (x_mid, y_mid), (x_end, y_end) = start, inner, end
        across, up = a * x + b * y + d, b * x + c * y + e
        across_end, up_end = a * x_end + b * y_end + d, b * x_end + c * y_end + e
        turn = across * up_end - up * across_end
        if turn == 0:
            return None
        reach = (across_end * (x_end - x) + up_end * (y_end - y)) / turn
        x_apex, y_apex = x - up * reach, y + across * reach
        corners = [
            (x - x_mid, y - y_mid),
            (x_apex - x_mid, y_apex - y_mid),
            (x_end - x_mid, y_end - y_mid),
        ]
        shares = [
            p[0] * q[1] - p[1] * q[0]
            for p, q in zip(corners[1:] + corners[:1], corners[2:] + corners[:2])
        ]
        if shares[0] * shares[2] <= 0 or shares[1] == 0:
            return None
        weight = square_root(shares[1] ** 2 / (4 * shares[0] * shares[2]))
        points = [(to_double(u), to_double(v)) for u, v in (start, (x_apex, y_apex), end)]
        return Net(points, None if self.determinant == 0 else [1.0, weight, 1.0])
