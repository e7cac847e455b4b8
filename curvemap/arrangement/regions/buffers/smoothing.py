"""Makes smooth the joints of Béziers that were drawn so, but have lost digits since."""

from collections.abc import Sequence
from itertools import pairwise

from .steps import Curved, Step, Straight
from .style import Style

# Of the error, what may be spent on making a joint smooth that was meant to be.
_SMOOTHING_SHARE = 0.5
_SLIGHT = 1 / 8  # the tangent of the sharpest corner that may be such a joint


def smoothed(steps: Sequence[Step], is_closed: bool, style: Style) -> list[Step]:
    """With a Bézier's handle turned onto its neighbour's tangent, where that is all but so.

    That spares a tiny join. An inner control point counts for at most 1/2 of any point, so a curve
    moves by half as much as a handle.
    """
    result = list(steps)
    room = _SMOOTHING_SHARE * style.error
    for before, after in pairwise(range(-1 if is_closed else 0, len(steps))):
        if type(result[before]) is not Curved and type(result[after]) is not Curved:
            continue
        handles = _handle(result[before], 1), _handle(result[after], 0)
        turn = handles[0] / -handles[1] if handles[1] else 0j
        if not style.slack / style.distance * turn.real < abs(turn.imag) < _SLIGHT * turn.real:
            continue
        for own in sorted((0, 1), key=lambda side: abs(handles[side])):
            place, end = (after, 0) if own else (before, 1)
            step, other = result[place], handles[1 - own]
            if isinstance(step, Curved) and not step.weights:
                turned = _turned(step, end, -other / abs(other), room, style.slack)
                if turned:
                    result[place] = turned
                    break
    return result


def _handle(step: Step, end: int) -> complex:
    """A tangent at one end, which points into the step."""
    if isinstance(step, Curved):
        numbers = step.numbers
        tip, *others = range(len(numbers) - 2, -2, -2) if end else range(0, len(numbers), 2)
        for k in others:
            if handle := complex(numbers[k] - numbers[tip], numbers[k + 1] - numbers[tip + 1]):
                return handle
        return 0j
    here, there = (step.end, step.start) if end else (step.start, step.end)
    if isinstance(step, Straight):
        return complex(there[0] - here[0], there[1] - here[1])
    spoke = complex(here[0] - step.centre[0], here[1] - step.centre[1])
    return spoke * (1j if (step.sweep > 0) != end else -1j)


def _turned(step: Curved, end: int, way: complex, room: float, slack: float) -> Curved | None:
    """None if that would cost too much, or bend a straight one."""
    points = list(map(complex, step.numbers[::2], step.numbers[1::2]))
    if len(points) == 3:
        start, middle, last = points
        points[1:2] = start + (middle - start) * (2 / 3), last + (middle - last) * (2 / 3)
    tip, handle = (-1, -2) if end else (0, 1)
    reach = (points[handle] - points[tip]) / way
    cost = abs(reach.imag) / 2
    if not (reach.real > 0 and step.spent + cost <= room):
        return None
    chord = points[-1] - points[0]
    if chord and all(abs(((p - points[0]) / chord).imag) * abs(chord) <= slack for p in points):
        return None
    points[handle] = points[tip] + way * reach.real
    numbers = tuple(value for point in points for value in (point.real, point.imag))
    return Curved(numbers, (), step.spent + cost)
