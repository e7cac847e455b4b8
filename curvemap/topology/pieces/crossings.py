"""Where parametric paths of high degree meet each other or themselves, without their equations.

Their bends are halved until each pair is proved to be apart, or to cross once. Paths may also meet
where both have a stop, which is decided exactly. At any other contact the search abstains.

A crossing's parameters are exact numbers, whose costly polynomial is found only on demand. Mirror
images share their common coordinate, as in `mirrors.py`, so that they do not demand it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, pairwise, product
from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from ...algebra.balls import Enclosure, ball_sign, doubling, power_of_two, precision, sign
from ...algebra.quotients import Quotient
from ...algebra.reals import Algebraic, Real, compare, identify, real_roots
from ...caching import cached_property
from ...jobs import checkpoint
from ..points import AlgebraicPoint
from ..protocol import Meeting
from .bends import Motion, Stop, Vector, cross, inner_parameter, length, sag, step
from .mirrors import Mirror

_BITS = 224  # of the places of stops
_FIRST_BITS = 96  # of a crossing's parameters
_MOST_HALVINGS = 200  # of both bends together
_NEWTON_STEPS = 4  # beyond those that doubling the digits would take


class _Undecided(Exception):
    """The paths touch or overlap, or come too close to tell."""


@dataclass(frozen=True)
class PathBend:
    motion: Motion
    arc: int  # of its piece
    start: Stop  # at the lower parameter
    end: Stop
    quadrant: tuple[int, int]  # the signs with which x and y change
    turn: int  # 1 to the left, and -1 to the right

    @staticmethod
    def along(motion: Motion, times: list[Real], arc_at: Callable[[Real], int]) -> list["PathBend"]:
        """For rising parameters that include all roots of the rates and of the turning."""
        with precision(2 * _BITS):
            stops = [motion.stop(t, _BITS) for t in times]
        bends = []
        for start, end in pairwise(stops):
            inside = inner_parameter(start.t, end.t)
            t = inside.interval[0]
            across, up = (sign(rate(t)) for rate in motion.rates)
            turn = sign(motion.turning(t))
            bends.append(PathBend(motion, arc_at(inside), start, end, (across, up), turn))
        return bends

    @cached_property
    def box(self) -> list[tuple[float, float]]:
        """By axis, doubles that enclose it."""
        start, end = self.start.point, self.end.point
        pairs = (start.x, end.x), (start.y, end.y)
        return [(min(ends), max(ends)) for ends in (a.doubles() + b.doubles() for a, b in pairs)]

    @cached_property
    def chord(self) -> Vector:
        return step(self.start.place, self.end.place)

    @cached_property
    def size(self) -> arb:
        return length(self.chord)

    @cached_property
    def sag(self) -> arb:
        return sag(self.start, self.end)

    @cached_property
    def halves(self) -> tuple["PathBend", "PathBend"]:
        middle = self.motion.stop(inner_parameter(self.start.t, self.end.t), _BITS)
        return replace(self, end=middle), replace(self, start=middle)

    def tangent(self, stop: Stop) -> Vector:
        return stop.heading[0] * self.quadrant[0], stop.heading[1] * self.quadrant[1]

    def sides(self, other: "PathBend", margin: arb) -> list[int]:
        """For each end of the other, its side of the chord's line; 0 within the margin."""
        spokes = (step(self.start.place, stop.place) for stop in (other.start, other.end))
        heights = (cross(self.chord, spoke) / self.size for spoke in spokes)
        return [ball_sign(height) if abs(height) > margin else 0 for height in heights]

    def holds(self, low: fmpq, high: fmpq) -> bool:
        """Whether its parameters include these."""
        first, last = Algebraic.of(low), Algebraic.of(high)
        return compare(self.start.t, first) < 0 and compare(last, self.end.t) < 0


def _boxes_meet(a: PathBend, b: PathBend) -> bool:
    return all(p[0] <= q[1] and q[0] <= p[1] for p, q in zip(a.box, b.box))


def _are_apart(a: PathBend, b: PathBend) -> bool:
    for axis in (0, 1):
        gaps = (p.place[axis] - q.place[axis] for p in (a.start, a.end) for q in (b.start, b.end))
        if abs(sum(map(ball_sign, gaps))) == 4:
            return True
    margin = a.sag + b.sag
    return abs(sum(a.sides(b, margin))) == 2 or abs(sum(b.sides(a, margin))) == 2


def _are_transversal(a: PathBend, b: PathBend) -> bool:
    """If no tangent of one is parallel to a tangent of the other, they meet once at most."""
    pairs = product(map(a.tangent, (a.start, a.end)), map(b.tangent, (b.start, b.end)))
    return abs(sum(ball_sign(cross(*pair)) for pair in pairs)) == 4


def _straddle(a: PathBend, b: PathBend) -> bool:
    """If each keeps to its own strip and goes right across the other's, they meet."""
    return sorted(a.sides(b, a.sag)) == [-1, 1] == sorted(b.sides(a, b.sag))


class _Crossing:
    """The one point that two transversal bends share."""

    def __init__(self, bends: tuple[PathBend, PathBend]) -> None:
        self.bends = bends
        self._narrowest = bends
        self._proved: tuple[int, list[Enclosure]] = -1, []

    def enclosures(self, bits: int) -> list[Enclosure]:
        """Of its two parameters. Newton's method guesses them, and the bends there prove them."""
        if bits <= self._proved[0]:
            return self._proved[1]
        for extra in doubling(16):
            with precision(3 * (bits + extra) + _BITS):
                ranges = self._guessed(bits + extra)
                if ranges and all(bend.holds(*own) for bend, own in zip(self.bends, ranges)):
                    a, b = (_part(*pair, 2 * (bits + extra)) for pair in zip(self.bends, ranges))
                    if _straddle(a, b):
                        self._narrowest, self._proved = (a, b), (bits + extra, ranges)
                        return ranges
                self._halve(extra // 8)
        raise AssertionError

    def _halve(self, times: int) -> None:
        """Newton's method needs a closer start. Only its guess depends on this."""
        for _ in range(times):
            pairs = list(product(self._narrowest[0].halves, self._narrowest[1].halves))
            near = [pair for pair in pairs if not _are_apart(*pair)] or pairs
            self._narrowest = next((pair for pair in near if _straddle(*pair)), near[0])

    def _guessed(self, bits: int) -> list[Enclosure] | None:
        motions = [bend.motion for bend in self.bends]
        times = [inner_parameter(b.start.t, b.end.t).ball(bits) for b in self._narrowest]
        for _ in range(bits.bit_length() + _NEWTON_STEPS):
            (p, u), (q, v) = (
                [(x.ball(t), y.ball(t)) for x, y in (motion.axes, motion.rates)]
                for motion, t in zip(motions, times)
            )
            moves = [cross(step(p, q), rate) / cross(u, v) for rate in (v, u)]
            if not all(move.is_finite() for move in moves):
                return None
            times = [(t + move).mid() for t, move in zip(times, moves)]
            if all(abs(move) < power_of_two(-bits) for move in moves):
                break
        # The ranges are equally long in the plane, so that each goes right across the other.
        speeds = [length(rate).mid().fmpq() for rate in (u, v)]
        if not all(speeds):
            return None
        ranges = []
        for t, speed in zip(times, speeds):
            reach = power_of_two(-bits - int((speed / min(speeds)).floor().bit_length()))
            middle = (t.fmpq() / reach * 16).floor() * reach / 16
            ranges.append((middle - reach, middle + reach))
        return ranges


def _part(bend: PathBend, times: Enclosure, bits: int) -> PathBend:
    start, end = (bend.motion.stop(Algebraic.of(t), bits) for t in times)
    return replace(bend, start=start, end=end)


class _Parameter(Real):
    """Of a crossing, on the first of its two bends."""

    __slots__ = ("_crossing", "_exact", "_multiple")

    def __init__(self, crossing: _Crossing, multiple: Callable[[], fmpz_poly]) -> None:
        """`multiple` gives a polynomial that it is a root of."""
        self._crossing, self._multiple = crossing, multiple
        self._exact: Algebraic | None = None
        self._narrow(_FIRST_BITS)

    def _narrow(self, bits: int) -> None:
        self.interval = self._crossing.enclosures(bits)[0]

    def exact(self) -> Algebraic:
        if self._exact is None:
            low, high = self.interval
            margin = power_of_two(-32)
            within = (low / margin).floor() * margin, (high / margin).ceil() * margin
            roots = [root.value for root in real_roots(self._multiple(), within)]
            self._exact = roots[identify(self, roots)]
        return self._exact


class _Search:
    def __init__(self) -> None:
        self.crossings: list[_Crossing] = []
        self.touches: dict[tuple[int, int], Meeting] = {}  # by the two stops

    def pair(self, a: PathBend, b: PathBend, halvings: int = 0) -> None:
        checkpoint()
        if _are_apart(a, b):
            return
        if self._meet_only_at_a_stop(a, b):
            return
        if _are_transversal(a, b) and _straddle(a, b):
            self.crossings.append(_Crossing((a, b)))
        elif halvings == _MOST_HALVINGS:
            raise _Undecided
        elif a.size.mid() > b.size.mid():
            for half in a.halves:
                self.pair(half, b, halvings + 1)
        else:
            for half in b.halves:
                self.pair(a, half, halvings + 1)

    def _meet_only_at_a_stop(self, a: PathBend, b: PathBend) -> bool:
        for (p, a_way), (q, b_way) in product(*([(c.start, 1), (c.end, -1)] for c in (a, b))):
            if p is not q and not (_are_close(p, q) and p.point.coincides(q.point)):
                continue
            # The path's two ends at infinity are one parameter.
            is_joint = a.motion is b.motion and (p is q or bool(p.t.infinite and q.t.infinite))
            if not is_joint and (a.motion is not b.motion or a.arc != b.arc):
                meeting = Meeting(p.point, a.arc, b.arc, False)
                self.touches.setdefault((id(p.t), id(q.t)), meeting)
            if any(own * a_way != other * b_way for own, other in zip(a.quadrant, b.quadrant)):
                return True
            if _are_transversal(a, b):
                return True
            # As at a cusp, they may share a tangent and leave it on either side.
            return a.turn * a_way != b.turn * b_way and (
                is_joint or compare(a.motion.steepness(p.t), b.motion.steepness(q.t)) == 0
            )
        return False


def _are_close(a: Stop, b: Stop) -> bool:
    return all(own.overlaps(other) for own, other in zip(a.place, b.place))


class BentPath(NamedTuple):
    """What the search needs of a piece."""

    bends: list[PathBend]
    mirrors: list[Mirror]


def meetings_of(
    first: BentPath, second: BentPath, multiple: Callable[[], fmpz_poly]
) -> list[Meeting] | None:
    """All of them, or None. `multiple` is zero at the first's parameter of each crossing."""
    is_self = first is second
    pairs = combinations(first.bends, 2) if is_self else product(first.bends, second.bends)
    search = _Search()
    with precision(2 * _BITS):
        try:
            for a, b in pairs:
                if _boxes_meet(a, b):
                    search.pair(a, b)
        except _Undecided:
            return None
    crossings = search.crossings
    images = [
        (k, image, own)
        for own, other in product(first.mirrors, second.mirrors)
        if (own.kept, own.level) == (other.kept, other.level)
        for k, image in _images(crossings, own.change, other.change, is_self)
    ]
    on_axis = {k: mirror for k, image, mirror in images if image == k}
    places = [_place(crossing, on_axis.get(k), multiple) for k, crossing in enumerate(crossings)]
    for k, image, mirror in images:
        places[image][mirror.kept] = places[k][mirror.kept]
    return [*search.touches.values()] + [
        Meeting(AlgebraicPoint(x, y), crossing.bends[0].arc, crossing.bends[1].arc, True)
        for crossing, (x, y) in zip(crossings, places)
    ]


def _place(
    crossing: _Crossing, mirror: Mirror | None, multiple: Callable[[], fmpz_poly]
) -> list[Real]:
    """One that is its own image lies on the mirror's axis, which gives a far shorter polynomial."""
    axes = crossing.bends[0].motion.axes
    if mirror is not None:
        multiple = partial(axes[1 - mirror.kept].level, mirror.level)
    t = _Parameter(crossing, multiple)
    return [
        Algebraic.of(mirror.level) if mirror and k != mirror.kept else axis.at(t)
        for k, axis in enumerate(axes)
    ]


def _images(
    crossings: list[_Crossing], first: Quotient, second: Quotient, is_self: bool
) -> Iterator[tuple[int, int]]:
    """Each crossing with its mirror image, which is the one whose bends hold the new parameters."""
    for k, crossing in enumerate(crossings):
        checkpoint()
        ranges = crossing.enclosures(_FIRST_BITS)
        if any(low <= 0 <= high for low, high in ranges):
            continue
        s, t = (sorted(map(change, own)) for change, own in zip((first, second), ranges))
        for image, (a, b) in enumerate(own.bends for own in crossings[k:]):
            if (a.holds(*s) and b.holds(*t)) or (is_self and a.holds(*t) and b.holds(*s)):
                yield k, k + image
                break
