"""Takes corners out of a polyline where it turns towards its offset more tightly than the distance.

The rims of such sides are trimmed away, but only after each has crossed all the others.
"""

import cmath
from itertools import pairwise

from .steps import Step, Straight
from .style import Style

_FEW_STEPS = 64
_WIDEST_TURN = 0.5
# Of a side's length, what the corners at its ends must cut from its rim.
_LEAST_CUT = 1 - 2.0**-18


def shallowed(steps: list[Step], style: Style) -> list[Step]:
    """Sides of length L in all that turn one way by an angle a are within L a / 4 of a chord."""
    if len(steps) < _FEW_STEPS:
        return steps
    chords = [
        complex(step.end[0] - step.start[0], step.end[1] - step.start[1])
        if type(step) is Straight
        else 0j
        for step in steps
    ]
    # By step, how far the boundary turns right at its start; 0 unless that is between two sides.
    turns = [
        0.0,
        *(cmath.phase(a / b) if a and b else 0.0 for a, b in pairwise(chords)),
        0.0,
    ]
    result: list[Step] = []
    length = turning = 0.0  # of the sides that the last step stands for, if more may join it
    for step, chord, turn, next_turn in zip(steps, chords, turns, turns[1:]):
        cut = style.distance * (turn + next_turn) / 2
        if not (turn > 0 and next_turn > 0 and cut > _LEAST_CUT * abs(chord)):
            result.append(step)
            length = 0.0
            continue
        longer, wider = length + abs(chord), turning + turn
        if length and wider <= _WIDEST_TURN and longer * wider / 4 <= style.error:
            result[-1] = Straight(result[-1].start, step.end)
            length, turning = longer, wider
        else:
            result.append(step)
            length, turning = abs(chord), 0.0
    return result
