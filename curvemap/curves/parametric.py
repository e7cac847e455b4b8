"""Curves given by rational functions of a parameter."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_fmpq, to_fraction
from ..arguments import is_sympy
from ..errors import CurvemapError, WrongTypeError
from ..messages import described
from ..parsing.numbers import Number, exact, spelled
from ..parsing.rational_functions import to_rational_function
from .affine import Affine
from .base import Domain, Properties
from .cuts import Cut, Cuttable, shortened_number
from .places import place_of
from .plain import Numbers, flattened, fraction
from .rational import RationalCurve, Stretch, simplest_stretch
from .straight import Segment

_SHORT_DENOMINATOR = 10**17
_MOST_SHIFT = fmpq(1, 1 << 50)  # of a point's coordinates


class Parametric(RationalCurve, saved_as="Parametric"):
    """The points (x(t), y(t)) for real t, with any point that they tend to as t grows.

    Parameters
    ----------
    x, y : str, sympy expression, number or python-flint polynomial
        Polynomials or rational functions in t. The curve goes to infinity at a pole.
    interval : pair of numbers, optional
        The range of t; an end may be None or infinite. The default is all reals.
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    EquationError
        If a coordinate is not a rational function of t, or is past a limit.
    CurvemapError
        If the interval runs backwards.

    Examples
    --------
    >>> Parametric("t^2", "1/t", (1, None)).point_at(2)
    (4.0, 0.5)
    """

    def __init__(
        self,
        x: Any,
        y: Any,
        interval: Iterable[Number | None] | None = None,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> None:
        super().__init__(name, properties)
        with self._checking():
            (x_top, x_bottom), (y_top, y_bottom) = map(to_rational_function, (x, y))
            self._interval = _interval(interval)
            self._define(x_top * y_bottom, y_top * x_bottom, x_bottom * y_bottom)

    def _define(self, *polys: fmpq_poly) -> None:
        shared = reduce(fmpq_poly.gcd, polys) * polys[2].leading_coefficient()
        self._polys = tuple(tuple(map(to_fraction, (p / shared).coeffs())) for p in polys)
        self._stretches = self._trace()

    def _flint(self) -> list[fmpq_poly]:
        return [fmpq_poly([to_fmpq(c) for c in poly]) for poly in self._polys]

    @property
    def _domain(self) -> Domain:
        return self._interval

    def _trace(self) -> list[Stretch]:
        x, y, weight = self._flint()
        return [simplest_stretch(x, y, weight, *self._interval)]

    def _mapped(self, affine: Affine) -> "Parametric":
        x, y, weight = self._flint()
        a, b, d, e, x_off, y_off = map(to_fmpq, affine)
        twin = self._redefined(_name=None, _properties={})
        twin._define(a * x + b * y + x_off * weight, d * x + e * y + y_off * weight, weight)
        return twin

    @property
    def _is_drawn(self) -> bool:
        return None not in self._interval

    def _between(self, cut: Cut) -> list[Cuttable]:
        """It keeps the parameter. A term that is linear in that carries it to the ends."""
        if cut.low is not None and cut.high is not None and cut.low >= cut.high:
            return [Segment._of(flattened(cut.ends))]
        low, high = self._shortened(cut.low, cut.start), self._shortened(cut.high, cut.end)
        if low == high:
            low, high = cut.low, cut.high
        *tops, weight = self._flint()
        stops = [
            (to_fmpq(t), place_of(*point))
            for t, point in ((low, cut.start), (high, cut.end))
            if t is not None and point
        ]
        for axis, top in enumerate(tops):
            misses = [point[axis] - top(t) / weight(t) for t, point in stops]
            shift = fmpq_poly(misses[:1])
            if len(stops) == 2:
                (first, _), (last, _) = stops
                shift += fmpq_poly([-first, 1]) * (misses[1] - misses[0]) / (last - first)
            tops[axis] = top + shift * weight
        twin = self._redefined(_name=None, _properties={}, _interval=(low, high))
        twin._define(*tops, weight)
        return [twin]

    def _shortened(self, t: Fraction | None, point: Numbers | None) -> Fraction | None:
        """The parameter of a point as a double, unless that moves the point by many roundings."""
        if t is None or point is None or t.denominator < _SHORT_DENOMINATOR:
            return t
        nearest = fraction(shortened_number(to_fmpq(t)))
        *tops, weight = (poly(to_fmpq(nearest)) for poly in self._flint())
        place = place_of(*point)
        room = _MOST_SHIFT * max(map(abs, place)) * abs(weight)
        is_near = all(abs(top - own * weight) < room for top, own in zip(tops, place))
        return nearest if is_near else t

    def _backwards(self) -> "Parametric":
        high, low = (None if t is None else -t for t in self._interval)
        twin = self._redefined(_interval=(low, high))
        twin._define(*(poly(fmpq_poly([0, -1])) for poly in self._flint()))
        return twin

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Parametric":
        """By way of text, so that the limits on formulas hold for a saved file too."""
        polys, interval = definition
        x, y, weight = (
            "+".join(f"({to_fmpq(exact(c))})t^{k}" for k, c in enumerate(poly)) or "0"
            for poly in polys
        )
        return cls(f"({x})/({weight})", f"({y})/({weight})", interval)

    def _definition(self) -> tuple[Any, ...]:
        return self._polys, self._interval

    def _arguments(self) -> str:
        *tops, weight = self._flint()
        texts = []
        for top in tops:
            shared = top.gcd(weight)
            above, below = ((poly / shared).str(var="t") for poly in (top, weight))
            texts.append(repr(above if below == "1" else f"({above}) / ({below})"))
        if self._interval != (None, None):
            texts.append(
                f"({', '.join('None' if t is None else spelled(t) for t in self._interval)})"
            )
        return ", ".join(texts)


def _interval(interval: Any) -> Domain:
    try:
        ends = (None, None) if interval is None else tuple(interval)
    except TypeError:
        ends = ()
    if len(ends) != 2 or isinstance(interval, str):
        raise WrongTypeError(f"the interval must be a pair of numbers, not {described(interval)}")
    low, high = (
        None if end is None or _is_infinity(end, far) else exact(end, "an end of the interval")
        for end, far in zip(ends, (-math.inf, math.inf))
    )
    if low is not None and high is not None and low > high:
        raise CurvemapError(f"the interval ({spelled(low)}, {spelled(high)}) runs backwards")
    return low, high


def _is_infinity(end: Any, infinity: float) -> bool:
    return (isinstance(end, float) or is_sympy(end)) and bool(end == infinity)
