"""Moves doubles apart by single steps, so that numbers which differ keep their strict order."""

import math

import numpy as np

from ...algebra.intervals import Floats, Ints
from ...errors import ExportError

# How firmly a value keeps its place: given by the user, or a side of the window.
FREE, GIVEN, FIXED = range(3)

# Near zero, steps stop shrinking at this share of the scale, or products of them would underflow.
_FLOOR_BITS = 20
_MANTISSA = 1 << 52
_UNBOUNDED = np.iinfo(np.int64).max


def spread(values: Floats, under: Ints, firmness: Ints, scale: float, reach: float) -> Floats:
    """The values, each strictly above the one that `under` names for it, if any.

    `under` must form chains. No value moves further than `reach`.
    """
    upper = np.flatnonzero(under >= 0)
    if (values[upper] > values[under[upper]]).all():
        return values
    floor = math.ldexp(1, max(math.frexp(scale)[1] - _FLOOR_BITS, -1022))
    over = np.full(len(values), -1)
    over[under[upper]] = upper
    target = _to_steps(values, floor)
    ceilings = -_raised(np.where(firmness > FREE, -target, -_UNBOUNDED), over)
    steps = _raised(np.minimum(target, ceilings), under)
    fixed = firmness == FIXED
    if (steps[fixed] != target[fixed]).any():
        steps = _raised(np.where(fixed, target, steps), under)
        steps = -_raised(-np.where(fixed, target, steps), over)
    moved = np.where(steps == target, values, _from_steps(steps, floor))
    if (steps[fixed] != target[fixed]).any() or np.abs(moved - values).max() > reach:
        raise ExportError(
            "doubles have too little room to keep close features apart within the tolerance: "
            "raise the tolerance, or widen the bounds"
        )
    return moved


def _raised(steps: Ints, under: Ints) -> Ints:
    """The least raise that makes each chain rise strictly, by pointer jumping."""
    steps, reach, distance = steps.copy(), under.copy(), 1
    active = np.flatnonzero(reach >= 0)
    while len(active):
        steps[active] = np.maximum(steps[active], steps[reach[active]] + distance)
        reach[active] = reach[reach[active]]
        active, distance = active[reach[active] >= 0], 2 * distance
    return steps


def _to_steps(values: Floats, floor: float) -> Ints:
    size = np.abs(values)
    coarse = np.rint(np.minimum(size, floor) / floor * _MANTISSA).astype(np.int64)
    fine = np.maximum(size, floor).view(np.int64) - np.float64(floor).view(np.int64)
    return np.where(values < 0, -coarse - fine, coarse + fine)


def _from_steps(steps: Ints, floor: float) -> Floats:
    count = np.abs(steps)
    fine = (np.maximum(count - _MANTISSA, 0) + np.float64(floor).view(np.int64)).view(np.float64)
    return np.sign(steps) * np.where(count < _MANTISSA, count / _MANTISSA * floor, fine)
