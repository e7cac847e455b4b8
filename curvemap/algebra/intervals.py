"""What is shared by the few bounds that are worked out in numpy's doubles."""

from typing import Any, Self

import numpy as np

from ..arrays import Floats

ROUNDING = 2.0**-53
# Covers underflow.
TINY = 2.0**-1000


def quietly() -> np.errstate:
    """Overflow is an abstention here, not something to warn of."""
    return np.errstate(all="ignore")


class Interval:
    """mid ± rad, element by element."""

    def __init__(self, mid: Floats, rad: Floats) -> None:
        self.mid, self.rad = mid, rad

    @classmethod
    def rounded(cls, mid: Floats) -> Self:
        """Round the numbers whose nearest doubles these are."""
        return cls(mid, np.abs(mid) * ROUNDING + TINY)

    def __getitem__(self, index: Any) -> "Interval":
        return Interval(self.mid[index], self.rad[index])
