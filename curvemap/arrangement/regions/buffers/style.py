"""What a buffer is asked to be, and how its tolerance is shared out."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from ....curves.plain import quotient
from ...linework.window import Window

Join = Literal["round", "mitre", "bevel"]
Cap = Literal["round", "square", "flat"]

# A point of the raw outline is a few roundings from its place, and is then moved by up to a slack
# to meet its neighbour. A source's step under a slack long is passed over, and an arc within a
# slack of its chord is that chord. So no point is 4 slacks from its place.
_SLACK_ULPS = 32
ROUNDING_SLACKS = 4
LEAST_TOLERANCE_SLACKS = 64
# The kernel works from a Bézier's own start, so these are slacks at its size and not at its place.
_LEAST_CURVED_SLACKS = 1024


class Shape(NamedTuple):
    """The options that do not depend on the size of things."""

    join: Join = "round"
    cap: Cap = "round"
    mitre_limit: float = 5.0
    wants_arcs: bool = False


class Grain(NamedTuple):
    """How finely doubles can work on some curves."""

    slack: float  # what counts as rounding
    least_error: float  # that can be honoured along any Bézier


def grain_of(window: Window, distance: float) -> Grain:
    reach = max(map(abs, window)) + distance
    slack = _SLACK_ULPS * math.ulp(reach)
    own_slack = _SLACK_ULPS * math.ulp(min(window.diagonal + distance, reach))
    return Grain(slack, max(LEAST_TOLERANCE_SLACKS * slack, _LEAST_CURVED_SLACKS * own_slack))


class Style:
    """The raw outline is within `error`, and the rounding, of where it would be exactly."""

    def __init__(self, distance: Fraction, shape: Shape, error: float, slack: float) -> None:
        self.top, self.bottom = distance.as_integer_ratio()
        self.square = quotient(self.top * self.top, self.bottom * self.bottom)
        self.distance = float(distance)  # positive
        self.join, self.cap, self.mitre_limit, self.wants_arcs = shape
        self.error = min(error, self.distance / 8)  # as the kernel's proof needs
        self.slack = slack
        # A step this long along a tangent to a circle of that radius leaves it by half a slack.
        self.glide = math.sqrt(slack) * math.sqrt(self.distance)
