"""The spans of an equation. Lines and circles are told apart, since they have closed forms."""

from collections.abc import Iterator
from fractions import Fraction

from ..algebra.bivariate import Bivariate
from ..algebra.reals import Real
from ..parsing.numbers import RationalPoint
from .selection import Selection
from .spans.base import Span
from .spans.circle import CircleSpan, is_circle
from .spans.implicit import ImplicitSpan
from .spans.line import LineSpan
from .spans.point import PointSpan
from .spans.selected import BranchChain, ChainPoint, SelectedSpan
from .vectors import minus, plus


def whole_span(factor: Bivariate) -> Span:
    """All the zeros of an irreducible polynomial."""

    def coefficient(i: int, j: int) -> Fraction:
        return Fraction(int(factor.rows[j][i]) if j <= factor.degree_y else 0)

    constant, of_x, of_y = coefficient(0, 0), coefficient(1, 0), coefficient(0, 1)
    if factor.degree == 1:
        # The point nearest the origin, which the default window then holds.
        share = -constant / (of_x**2 + of_y**2)
        x = share * of_x
        y = share * of_y
        scale = max(abs(of_x), abs(of_y))
        return LineSpan((x, y), (x + of_y / scale, y - of_x / scale), True, True)
    if is_circle(factor):
        square = coefficient(2, 0)
        x, y = -of_x / (2 * square), -of_y / (2 * square)
        radius_squared = x * x + y * y - constant / square
        if radius_squared > 0:
            return CircleSpan((x, y), radius_squared)
    return ImplicitSpan(factor)


def selected_spans(selection: Selection) -> Iterator[Span]:
    """A span that is straight has one arc, so that it has no corner."""
    curve, chains, is_whole = selection
    whole = whole_span(curve)
    if is_whole:
        yield whole
        return
    is_straight = _is_made_of_lines(curve)
    rest = []
    for chain in chains:
        if not chain.stretches and (point := _rational_point(chain.start, curve)):
            yield PointSpan(point)
        elif is_straight:
            yield _part_of_line(curve, chain) or SelectedSpan(curve, [chain], True)
        else:
            rest.append(chain)
    if isinstance(whole, CircleSpan) and (arcs := _arcs_of_circle(whole, curve, rest)):
        yield from arcs
    elif rest:
        yield SelectedSpan(curve, rest, False)


def _is_made_of_lines(curve: Bivariate) -> bool:
    """Whether the numerator of its curvature is zero all along it."""
    poly = curve.to_flint()
    across, up = poly.derivative(0), poly.derivative(1)
    bend = up * (across.derivative(0) * up - 2 * across.derivative(1) * across)
    return bool(((bend + up.derivative(1) * across * across) % poly).is_zero())


def _rational(value: Real) -> Fraction | None:
    poly = value.exact().minimal_polynomial()
    return Fraction(-int(poly[0]), int(poly[1])) if poly.degree() == 1 else None


def _rational_point(spot: ChainPoint, curve: Bivariate) -> RationalPoint | None:
    x = _rational(spot.x)
    y = None if x is None else _rational(spot.y)
    if x is None or y is None:
        return None
    return (x, y) if curve.degree_y else (y, x)


def _part_of_line(curve: Bivariate, chain: BranchChain) -> LineSpan | None:
    """None unless the line and the chain's ends are rational."""
    line = whole_span(curve)
    if not isinstance(line, LineSpan):
        return None
    spots = chain.start, chain.end
    ends = [None if spot.x.infinite else _rational_point(spot, curve) for spot in spots]
    if any(end is None and not spot.x.infinite for end, spot in zip(ends, spots)):
        return None
    line = line.rightwards
    heading = minus(line.end, line.start)
    start = ends[0] or minus(ends[1] or line.end, heading)
    return LineSpan(start, ends[1] or plus(start, heading), not ends[0], not ends[1])


def _arcs_of_circle(circle: CircleSpan, curve: Bivariate, chains: list[BranchChain]) -> list[Span]:
    """None of them unless all their ends are rational."""
    # Anticlockwise. Chains that meet at the circle's leftmost or rightmost point share that spot.
    onward: dict[ChainPoint, ChainPoint] = {}
    for chain in chains:
        if not chain.stretches:
            return []
        is_upper = chain.stretches[0].rank == 1
        start, end = (chain.end, chain.start) if is_upper else (chain.start, chain.end)
        onward[start] = end
    arcs = list[Span]()
    for start in [spot for spot in onward if spot not in onward.values()]:
        end = start
        while end in onward:
            end = onward[end]
        first, last = (_rational_point(spot, curve) for spot in (start, end))
        if first is None or last is None:
            return []
        arcs.append(CircleSpan(circle.centre, circle.radius_squared, (first, last)))
    return arcs
