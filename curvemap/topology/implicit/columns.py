"""What an implicit curve does at one root of its discriminant.

Assumes a square-free equation with no vertical line. Every count is exact: the fibre's roots and
multiplicities come from a certified gcd, and the branches from counts at a rational x close by.
"""

from itertools import pairwise

from flint import fmpq

from ...algebra.balls import ball_over, ball_sign, doubling, power_of_two, precision
from ...algebra.fibres import Fibre
from ...algebra.limits import walls_between
from ...algebra.reals import (
    MINUS_INFINITY,
    PLUS_INFINITY,
    Algebraic,
    Root,
    position,
    simple_roots,
)
from ...algebra.systems import System, starting_precision
from ..points import AlgebraicPoint


class Column:
    """The points above the root, and the branches that run into each from either side.

    `points`, `left` and `right` go from bottom to top, and start and stop with the ends at
    minus and plus infinity. `probes` are an x on each side with no other column in between,
    and `counts` the numbers of branches there.
    """

    def __init__(
        self, critical: System, root: Root, probes: tuple[fmpq, fmpq], counts: tuple[int, int]
    ) -> None:
        self._poly, self._root, self._probes = critical.first, root, probes
        self._critical, self.x = critical, root.value
        self.fibre = Fibre(critical, self.x)
        self._escapes = self.x.is_root_of(self._poly.rows[-1])
        self.left, self.right = (self._branches(side, counts[side]) for side in (0, 1))
        self.points = [
            AlgebraicPoint(self.x, MINUS_INFINITY),
            *(
                AlgebraicPoint(self.x, y, multiplicity, multiplicity > 1 and self._is_singular(k))
                for k, (y, multiplicity) in enumerate(
                    zip(self.fibre.roots, self.fibre.multiplicities)
                )
            ),
            AlgebraicPoint(self.x, PLUS_INFINITY),
        ]

    def _branches(self, side: int, count: int) -> list[int]:
        """A simple root takes one branch. Counting often says where the rest go."""
        branches = [0, *(int(k == 1) for k in self.fibre.multiplicities), 0]
        spare = count - sum(branches)
        multiple = [index for index, k in enumerate(self.fibre.multiplicities, 1) if k > 1]
        if spare and (self._escapes or len(multiple) > 1):
            return self._branches_between_walls(side)
        if spare:
            branches[multiple[0]] = spare
        return branches

    def _branches_between_walls(self, side: int) -> list[int]:
        """Step aside so little that no branch crosses the horizontal walls between the points."""
        walls = walls_between(self.fibre.roots)
        on_walls = [self._poly.at_y(wall) for wall in walls]
        for bits in doubling(8):
            middle = self.x.rounded(bits)
            step = power_of_two(-bits)
            ends = max(middle - step, self._probes[0]), min(middle + step, self._probes[1])
            with precision(2 * bits + 64):
                if all(ball_sign(poly(ball_over(*ends))) for poly in on_walls):
                    break
        heights = simple_roots(self._poly.at_x(ends[side]))
        beneath = [position(Algebraic.of(wall), heights)[0] for wall in walls]
        return [high - low for low, high in pairwise([0, *beneath, len(heights)])]

    def _is_singular(self, index: int) -> bool:
        """For a multiple root of the fibre."""
        fibre = self.fibre
        if self.left[index + 1] + self.right[index + 1] != 2:
            return True
        if not self._escapes:
            # Teissier: each point adds its Milnor number, and its multiplicity less one, to the
            # multiplicity of the discriminant's root.
            if self._root.multiplicity == fibre.excess:
                return False
            if fibre.excess == fibre.multiplicities[index] - 1:
                return True
        bits = starting_precision(self._poly)
        with precision(bits):
            slope = self._poly.dx.at_ball(self.x.ball(bits))(fibre.roots[index].ball(bits // 4))
        if ball_sign(slope):
            return False
        return index in fibre.common_roots(self._critical.with_second(self._poly.dx))
