"""The three kinds of step that a boundary is made of, and the bands that each sweeps."""

import cmath
import math
from functools import lru_cache
from typing import NamedTuple

from ...._kernel import bands as kernel_bands
from ....curves.plain import Plain, quotient, ratio, scaled
from ....errors import ExportError
from .bands import Band, Bend, Normal, Rimmed, Side
from .spots import Spot, Way, spot_at
from .style import Style

_HALF_TANGENT_STEPS = 1 << 56
_TURN_ERROR = 2.0**-50  # of the angle that doubles give to a spoke
_RADII_KEPT = 64  # a drawing repeats them


class Straight(NamedTuple):
    start: Spot
    end: Spot

    def reversed(self) -> "Straight":
        return Straight(self.end, self.start)

    def add_bands(self, bands: list[Band], style: Style) -> None:
        start, end = self
        across, up = end[0] - start[0], end[1] - start[1]
        # It is measured from the last band, so that many such steps do not add up to a gap.
        last = bands[-1].bases[1] if bands else start
        if abs(end[0] - last[0]) + abs(end[1] - last[1]) <= style.slack or not (across or up):
            return
        way: Way | None
        if not up and start[3] == end[3]:
            way = 0, -1 if across > 0 else 1, 1
        elif not across and start[2] == end[2]:
            way = 1 if up > 0 else -1, 0, 1
        else:
            (x, y, x_end, y_end), _ = scaled(start[2:] + end[2:])
            way = _unit(y_end - y, x - x_end)
        length = math.hypot(across, up)
        normal = _doubles(way) if way else (up / length, -across / length)
        bands.append(Side(self, normal, way, style))


class Circular(NamedTuple):
    """An arc. Unless it `has_true_ends`, they may be off its circle by a rounding."""

    start: Spot
    end: Spot
    centre: Spot
    square: Plain  # of the radius
    sweep: float  # anticlockwise
    has_true_ends: bool = False

    def reversed(self) -> "Circular":
        start, end, centre, square, sweep, has_true_ends = self
        return Circular(end, start, centre, square, -sweep, has_true_ends)

    def add_bands(self, bands: list[Band], style: Style) -> None:
        start, end, centre, square, sweep, _ = self
        radius, exact_radius = radius_of(square)
        if abs(sweep) * (radius + style.distance) <= style.slack:
            Straight(start, end).add_bands(bands, style)
            return
        if abs(sweep) > 1.5 * math.pi and math.dist(start[:2], end[:2]) <= style.slack:
            # Rounding may have made its ends pass each other.
            middle = spot_at(2 * centre[0] - start[0], 2 * centre[1] - start[1])
            Circular(start, middle, centre, square, sweep / 2).add_bands(bands, style)
            Circular(middle, end, centre, square, sweep / 2).add_bands(bands, style)
            return
        sense = 1 if sweep > 0 else -1
        # A rounded end is moved onto an exact circle by a rounding of the radius.
        if exact_radius and (self.has_true_ends or radius * _TURN_ERROR <= style.slack):
            top, bottom = exact_radius
            start, first = _on_circle(start, self, top, bottom, sense)
            end, last = _on_circle(end, self, top, bottom, sense)
            if abs(sweep) < 1 and sense * (first[0] * last[1] - first[1] * last[0]) <= 0:
                Straight(start, end).add_bands(bands, style)
                return
            rim = _squared(top * style.bottom + sense * style.top * bottom, bottom * style.bottom)
            normals, exact = (_doubles(first), _doubles(last)), ((first, last), centre, rim)
        else:
            normals, exact = (_normal(start, centre, sense), _normal(end, centre, sense)), None
        if radius < style.distance:
            # The distance magnifies what the rounded ends of a small arc make of its sweep.
            turn = cmath.phase(complex(*normals[1]) / complex(*normals[0]))
            sweep += math.remainder(turn - sweep, math.tau)
        if sweep * sense > 0:
            bands.append(Bend((start, end), normals, sweep, sense * radius, style, exact))
        else:
            Straight(start, end).add_bands(bands, style)


class Curved(NamedTuple):
    """A Bézier in doubles, which is within `spent` of what it stands for."""

    numbers: tuple[float, ...]
    weights: tuple[float, ...] = ()
    spent: float = 0.0

    @property
    def start(self) -> Spot:
        return spot_at(*self.numbers[:2])

    @property
    def end(self) -> Spot:
        return spot_at(*self.numbers[-2:])

    def reversed(self) -> "Curved":
        numbers = list(self.numbers[::-1])
        numbers[::2], numbers[1::2] = numbers[1::2], numbers[::2]
        return Curved(tuple(numbers), self.weights[::-1], self.spent)

    def add_bands(self, bands: list[Band], style: Style) -> None:
        error = style.error - self.spent
        rows = kernel_bands(
            self.numbers, self.weights, style.distance, error, style.slack, style.wants_arcs
        )
        if rows is None:
            raise ExportError(
                f"doubles cannot keep an offset within {error:.3g} of a curve this large: "
                "give a larger tolerance"
            )
        if len(rows) == 1 and len(rows[0]) == 4:
            Straight(self.start, self.end).add_bands(bands, style)
            return
        first = len(bands)
        for row in rows:
            if len(row) == 4:
                Straight(spot_at(*row[:2]), spot_at(*row[2:])).add_bands(bands, style)
            elif len(row) == 10:
                _add_bend(row, bands, style)
            else:
                bands.append(Rimmed(row, style))
        for band in bands[first:-1]:
            band.is_continued = True


Step = Straight | Circular | Curved


@lru_cache(maxsize=_RADII_KEPT, typed=True)
def radius_of(square: Plain) -> tuple[float, tuple[int, int] | None]:
    """In doubles, and as a ratio if it is rational."""
    top, bottom = ratio(square)
    product = top * bottom
    root = math.isqrt(product)
    if root * root == product:
        shared = math.gcd(root, bottom)
        return root / bottom, (root // shared, bottom // shared)
    if root < 1 << 60:
        root, bottom = math.isqrt(product << 120), bottom << 60
    return root / bottom, None


def _unit(across: int, up: int) -> Way | None:
    square = across * across + up * up
    length = math.isqrt(square)
    if length * length != square:
        return None
    shared = math.gcd(across, up)
    return across // shared, up // shared, length // shared


def _doubles(way: Way) -> Normal:
    return way[0] / way[2], way[1] / way[2]


def _normal(spot: Spot, centre: Spot, sense: int) -> Normal:
    across, up = spot[0] - centre[0], spot[1] - centre[1]
    length = sense * math.hypot(across, up)
    return (across / length, up / length) if length else (sense, 0.0)


@lru_cache(maxsize=_RADII_KEPT)
def _squared(top: int, bottom: int) -> Plain:
    return quotient(top * top, bottom * bottom)


def _on_circle(spot: Spot, arc: Circular, top: int, bottom: int, sense: int) -> tuple[Spot, Way]:
    """A rational point of the circle, which is the spot itself if that is one; and its normal."""
    centre = arc.centre
    if arc.has_true_ends and type(spot[2]) is type(spot[3]) is type(centre[2]) is type(centre[3]):
        if spot[3] == centre[3] and spot[0] != centre[0]:
            return spot, (sense if spot[0] > centre[0] else -sense, 0, 1)
        if spot[2] == centre[2] and spot[1] != centre[1]:
            return spot, (0, sense if spot[1] > centre[1] else -sense, 1)
    (x, y, x_centre, y_centre), scale = scaled(spot[2:] + centre[2:])
    across, up = x - x_centre, y - y_centre
    if (across * across + up * up) * bottom * bottom == (top * scale) ** 2:
        across, up, length = across * bottom, up * bottom, top * scale
        shared = math.gcd(across, up)
        return spot, (sense * across // shared, sense * up // shared, length // shared)
    cosine, sine = _normal(spot, centre, 1)
    flip = -1 if cosine < 0 else 1
    one, half = _HALF_TANGENT_STEPS, round(_HALF_TANGENT_STEPS * sine / (1 + abs(cosine)))
    across, up, length = flip * (one * one - half * half), 2 * one * half, one * one + half * half
    unit = length * bottom
    moved = spot_at(
        quotient(x_centre * unit + across * top * scale, unit * scale),
        quotient(y_centre * unit + up * top * scale, unit * scale),
    )
    return moved, (sense * across, sense * up, length)


def _add_bend(row: tuple[float, ...], bands: list[Band], style: Style) -> None:
    start, end = spot_at(*row[:2]), spot_at(*row[2:4])
    sweep, curvature = row[8:]
    length = math.hypot(end[0] - start[0], end[1] - start[1])
    if abs(sweep) * (length + style.distance) <= style.slack:
        Straight(start, end).add_bands(bands, style)
    else:
        normals = (row[4], row[5]), (row[6], row[7])
        bands.append(Bend((start, end), normals, sweep, 1 / curvature, style))
