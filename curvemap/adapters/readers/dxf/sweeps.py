"""Whether two printed angles mean a whole turn, or an arc that may be tiny.

Radians cannot spell a turn, and programs print as few as three digits. Taken as they stand, the
angles 0 and 6.28319 would be a speck. So an end that is a turn after its start, as nearly as the
printed digits can say, makes a whole turn. An end that is a turn before its start is how a tiny
arc across the angle 0 is written, so that is never rounded up.
"""

import math
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....parsing.numbers import exact

# All in degrees. Arithmetic in single precision misses a turn by less than this, however many
# digits are printed of it.
_NOISE = Fraction(1, 10**4)
# Few digits may also be round numbers, as in an arc of 6.2 radians. 6.3 is within this.
_WIDEST_DOUBT = Fraction(1)
# Radians cannot spell a right angle, so their degrees are rounded to this many decimals.
_DEGREE_DECIMALS = 11


class AngleUnit(NamedTuple):
    """`least_digits` are taken to have been printed, since trailing zeros are often dropped."""

    turn: float
    least_digits: int


DEGREES = AngleUnit(360.0, 6)
RADIANS = AngleUnit(math.tau, 3)


def is_whole_turn(start: float, end: float, unit: AngleUnit, kind: str, notes: list[str]) -> bool:
    """False for equal angles. Notes what it assumes of this kind of entity."""
    if abs(end - start) < 0.99 * unit.turn:  # which is further off than the widest doubt
        return False
    per_unit = 360 / exact(unit.turn, "a turn")
    degrees = (exact(end, "an angle") - exact(start, "an angle")) * per_unit
    turns = round(degrees / 360)
    excess = degrees - 360 * turns
    doubt = max(min(_misprint(start, end, unit) * per_unit, _WIDEST_DOUBT), _NOISE)
    if abs(excess) < doubt and (turns > 0 or excess <= 0):
        if abs(excess) >= _NOISE:
            notes.append(f"{kind} read as whole, being so to the digits that are printed")
        return True
    if degrees > 360:
        notes.append(f"{kind} of more than a turn read without its whole turns")
    return False


def _misprint(start: float, end: float, unit: AngleUnit) -> Fraction:
    """A bound on the error of the sweep, if the angles were rounded or cut off in printing.

    Both were printed alike, either to a number of decimals or to a number of digits, and the longer
    shows how many. Each is then off by less than its last place. Degrees that are a turn apart have
    the same decimals, so their errors differ by less than the coarser of those places.
    """
    numbers = [Decimal(repr(angle)).normalize() for angle in (start, end) if angle]
    lengths = [len(number.as_tuple().digits) for number in numbers]
    last_decimal = min(number.adjusted() + 1 - length for number, length in zip(numbers, lengths))
    digits = max(*lengths, unit.least_digits)
    places = [Fraction(10) ** max(last_decimal, n.adjusted() + 1 - digits) for n in numbers]
    return max(places) if unit is DEGREES else sum(places, Fraction(0))


def arc_in_degrees(start: float, end: float) -> tuple[Fraction, Fraction] | None:
    """From the radians of an arc. None if it is too near a whole turn for its ends to differ."""
    first, last = (
        round(exact(math.degrees(angle), "a parameter"), _DEGREE_DECIMALS) for angle in (start, end)
    )
    if (last - first) % 360:
        return first, last
    sweep = (end - start) % math.tau
    return None if sweep > math.pi else (first, first + exact(math.degrees(sweep), "a parameter"))
