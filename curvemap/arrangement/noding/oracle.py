"""The exact tier, as the kernel calls it for each decision that it cannot prove."""

from collections.abc import Callable

from ...algebra.balls import to_fmpq
from ...algebra.reals import Algebraic, between, compare
from ...caching import cached_property
from ...jobs import checkpoint, report, thread_count
from ...topology.points import AlgebraicPoint
from ...topology.tracing import midway, trace
from ..filters.supports import Support, Supports, has_support
from .catalogue import Catalogue
from .exact_points import ExactPoints

Sample = tuple[int, float, float]  # a point's number, and its nearest doubles

_NO_POINT = -1


class Oracle:
    """It serves one call of the kernel. `kernel/support/host.h` says what each method answers.

    Points from -2 downwards are the call's own: its `queries`, or else the samples that it traces.
    """

    report = staticmethod(report)

    def __init__(
        self,
        catalogue: Catalogue,
        points: ExactPoints,
        queries: Callable[[int], AlgebraicPoint] | None = None,
    ) -> None:
        self._catalogue, self._points = catalogue, points
        self._samples: list[AlgebraicPoint] = []
        self._own_point = queries or self._samples.__getitem__
        self.threads = max(catalogue.threads, thread_count())

    def _point(self, number: int) -> AlgebraicPoint:
        checkpoint()
        return self._points[number] if number >= 0 else self._own_point(-2 - number)

    def compare(self, first: int, second: int, axis: int) -> int:
        a, b = self._point(first), self._point(second)
        return compare(a.y, b.y) if axis else compare(a.x, b.x)

    def side(self, point: int, arc: int) -> int:
        exact = self._point(point)
        return compare(exact.y, self._catalogue.arc(arc).height(exact.x))

    def order(self, first: int, second: int, left: int, right: int) -> int:
        x = Algebraic.of(between(self._point(left).x, self._point(right).x))
        return compare(self._catalogue.arc(first).height(x), self._catalogue.arc(second).height(x))

    def rounded(self, point: int, axis: int) -> float:
        exact = self._point(point)
        return float(exact.y if axis else exact.x)

    def height(self, arc: int, point: int, x: float) -> float:
        place = Algebraic.of(to_fmpq(x)) if point == _NO_POINT else self._point(point).x
        return float(self._catalogue.arc(arc).height(place))

    def support(self, arc: int) -> Support | None:
        exact = self._catalogue.arc(arc)
        return self._supports[exact] if self._catalogue.fast and has_support(exact) else None

    @cached_property
    def _supports(self) -> Supports:
        return Supports()

    def trace(self, arc: int, start: int, end: int, slack: float) -> list[Sample]:
        ends = self._point(start), self._point(end)
        return list(map(self._sample, trace(self._catalogue.arc(arc), *ends, to_fmpq(slack))))

    def midway(self, arc: int, start: int, end: int) -> Sample:
        return self._sample(midway(self._catalogue.arc(arc), self._point(start), self._point(end)))

    def _sample(self, point: AlgebraicPoint) -> Sample:
        self._samples.append(point)
        return -1 - len(self._samples), float(point.x), float(point.y)
