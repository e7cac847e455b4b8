"""Curves given by rational functions of a parameter, or of its sines and cosines."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import to_double, to_fmpq, to_fraction
from ..algebra.quotients import Quotient
from ..algebra.reals import PLUS_INFINITY, Real
from ..arguments import is_sympy
from ..caching import cached_property
from ..errors import CurvemapError, WrongTypeError
from ..messages import described, shortened
from ..parsing.numbers import Number, RationalPoint, exact, spelled
from ..parsing.radians import Radians
from ..parsing.rational_functions import Formulas, cartesian_formulas, polar_formulas, to_radians
from .affine import Affine
from .algebraic_numbers import double, real_of
from .base import Curve, Domain, Firmness, Properties
from .cuts import Cut, Cuttable
from .parametric_parts import carried, frame_on, short_parameter
from .places import SAFE_SHARE, Place, distance, fractions_of, numbers_of, place_of, rounded
from .plain import Numbers, flattened
from .rational import RationalCurve, Stretch, simplest_stretch
from .spans.base import Passage
from .spans.parametric import ParametricSpan
from .straight import Segment
from .sweeps import Sweep, checked_interval

_POINT_BITS = 160
_SHORT_CHORD = 1 / 8  # of the distance to a part's furthest point
# Shares of a part at which it is looked at. They are uneven, lest they keep step with a sine.
_PROBES = [k * (math.sqrt(5) - 1) / 2 % 1 for k in range(1, 9)]
_END = "an end of the interval"


class Parametric(RationalCurve, saved_as="Parametric"):
    """The points (x(t), y(t)) for real t, with any point that they tend to as t grows.

    Parameters
    ----------
    x, y : str, sympy expression, number or python-flint polynomial
        Rational functions of t; or of `sin`, `cos`, `tan`, `cot`, `sec` and `csc` of rational
        multiples of t, with phases such as pi/4. The curve goes to infinity at a pole.
    interval : pair of numbers, optional
        The range of t; an end may be None or infinite. The default is all reals, or with sines one
        period from 0. With sines an end may be a multiple of pi: "pi/3", `sympy.pi / 3` and
        `math.pi / 3` are all exact. A curve is traced once, however many periods the range holds.
    name : str, optional
    properties : mapping, optional
        Your own data, which reach the export with the name.

    Raises
    ------
    EquationError
        If the formulas give no curve with a rational parametrization, or are past a limit.
    CurvemapError
        If the interval runs backwards.

    Examples
    --------
    >>> Parametric("t^2", "1/t", (1, None)).point_at(2)
    (4.0, 0.5)
    >>> Parametric("cos(t)", "sin(2t)").point_at("pi/4")
    (0.7071067811865476, 1.0)
    """

    # With sines, `_polys` are in the sweep's u, and the span and its cuts are in its v.
    _sweep: Sweep | None = None
    _interval: Domain = None, None  # without sines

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
            self._take(cartesian_formulas(x, y), interval)

    @classmethod
    def polar(
        cls,
        radius: Any,
        interval: Iterable[Number | None] | None = None,
        *,
        name: str | None = None,
        properties: Properties | None = None,
    ) -> "Parametric":
        """The curve (r cos t, r sin t), for a radius r that depends on the angle t in radians.

        Parameters
        ----------
        radius : str, sympy expression or number
            A rational function of sines and cosines of rational multiples of t, or of theta. It may
            be negative. Text may start with `r =`.
        interval, name, properties : optional
            As for `Parametric`.

        Returns
        -------
        Parametric

        Raises
        ------
        EquationError
            If the radius gives no curve with a rational parametrization, or is past a limit.
        CurvemapError
            If the interval runs backwards.

        Examples
        --------
        >>> import curvemap as cm
        >>> petal = cm.Parametric.polar("cos(3t)", ("-pi/6", "pi/6"))
        >>> round(cm.Region.from_curves(petal).area, 9)
        0.261799388
        """
        self = object.__new__(cls)
        Curve.__init__(self, name, properties)
        with self._checking():
            self._take(polar_formulas(radius), interval)
        return self

    def _take(self, formulas: Formulas, interval: Any) -> None:
        (x_top, x_bottom), (y_top, y_bottom), half_angle = formulas
        ends = _ends_of(interval)
        if half_angle is None:
            low, high = (None if end is None else exact(end, _END) for end in ends)
            checked_interval(*(None if end is None else Radians(end) for end in (low, high)))
            self._interval = low, high
        else:
            angles = (None if end is None else to_radians(end, _END) for end in ends)
            self._sweep = Sweep(half_angle, checked_interval(*angles))
        self._define(x_top * y_bottom, y_top * x_bottom, x_bottom * y_bottom)

    def _define(self, *polys: fmpq_poly) -> None:
        shared = reduce(fmpq_poly.gcd, polys) * polys[2].leading_coefficient()
        self._polys = tuple(tuple(map(to_fraction, (p / shared).coeffs())) for p in polys)
        self._stretches = self._trace()

    def _flint(self) -> list[fmpq_poly]:
        return [fmpq_poly([to_fmpq(c) for c in poly]) for poly in self._polys]

    def _span_polys(self) -> list[fmpq_poly]:
        return self._sweep.in_v(self._flint()) if self._sweep else self._flint()

    def _trace(self) -> list[Stretch]:
        x, y, weight = self._span_polys()
        if self._sweep is None:
            return [simplest_stretch(x, y, weight, *self._interval)]
        stretch = simplest_stretch(x, y, weight, *self._sweep.ends)
        if isinstance(stretch.span, ParametricSpan):
            stretch = stretch._replace(span=replace(stretch.span, joint=self._sweep.joint))
        return [stretch]

    @property
    def _domain(self) -> Domain:
        if self._sweep is None:
            return self._interval
        low, high = (exact(float(t)) if t.half_turns else t.rational for t in self._sweep.traced)
        return low, high

    @property
    def _is_periodic(self) -> bool:
        return self._sweep is not None

    def _range_of_span(self, span: int) -> Domain:
        if self._sweep is None or self._sweep.is_closed:
            return self._interval
        return self._stretches[0].low, self._stretches[0].high

    def point_at(self, parameter: Number) -> tuple[float, float]:
        """The point at a value of t.

        Parameters
        ----------
        parameter : number
            With sines it may be a multiple of pi, as an end of the interval may, and a closed curve
            takes any value.

        Returns
        -------
        (float, float)

        Raises
        ------
        CurvemapError
            If the value is outside the interval, or is a pole.

        Examples
        --------
        >>> Parametric.polar("1 + cos(t)").point_at("pi/2")
        (0.0, 1.0)
        """
        if self._sweep is None:
            return super().point_at(parameter)
        t = to_radians(parameter, "the parameter")
        if not self._sweep.holds(t):
            raise CurvemapError(
                f"the parameter {shortened(str(t))} is outside the range of {self!r}"
            )
        x, y = self._periodic_point(self._sweep, t)
        return double(x), double(y)

    def _point_at(self, t: Fraction) -> RationalPoint:
        if self._sweep is None:
            return super()._point_at(t)
        ends = dict(zip(self._domain, self._sweep.traced))
        x, y = self._periodic_point(self._sweep, ends.get(t, Radians(t)))
        return exact(double(x)), exact(double(y))

    def _periodic_point(self, sweep: Sweep, t: Radians) -> list[Real]:
        tangent = sweep.tangent(t, _POINT_BITS)
        u = PLUS_INFINITY if tangent is None else real_of(tangent)
        *tops, weight = self._flint()
        axes = [
            Quotient(top.numer() * weight.denom(), weight.numer() * top.denom()) for top in tops
        ]
        if u.infinite:
            is_pole = any(top.degree() > weight.degree() for top in tops)
        else:
            is_pole = u.is_root_of(weight.numer())
        if is_pole:
            raise CurvemapError(f"there is a pole at the parameter {shortened(str(t))}")
        return [axis.limit(u, fmpq(0)) for axis in axes]

    def _parameters(self, span: int, passage: Passage) -> tuple[float, float] | None:
        times = super()._parameters(span, passage)
        return self._sweep.times(*times) if self._sweep and times else times

    def _mapped(self, affine: Affine) -> "Parametric":
        x, y, weight = self._flint()
        a, b, d, e, x_off, y_off = map(to_fmpq, affine)
        twin = self._redefined(_name=None, _properties={})
        twin._define(a * x + b * y + x_off * weight, d * x + e * y + y_off * weight, weight)
        return twin

    @property
    def _is_drawn(self) -> bool:
        return not self._has_irrational_end if self._sweep else None not in self._interval

    @cached_property
    def _has_irrational_end(self) -> bool:
        (span,) = self._spans()
        return len(span.finite_ends()) < len(span.ends_as_run(False)) and not span.is_point

    @property
    def _firmness(self) -> Firmness:  # type: ignore[override]
        return Firmness.IRRATIONAL if self._has_irrational_end else Firmness.UNKNOWN

    def _with_ends(
        self, old: list[Place], new: list[Place], limit: Fraction
    ) -> "Parametric | None":
        """Only one with an irrational end moves. No point moves further than its ends do."""
        if not (self._sweep and self._has_irrational_end and len(old) == 2):
            return None
        part = self._sweep.part(*map(float, self._sweep.traced))
        twin = self._redefined(_sweep=part)
        ends, (low, high) = twin._link_ends(), part.ends
        if not (len(ends) == 2 and isinstance(low, Fraction) and isinstance(high, Fraction)):
            return None
        moves = (distance(a, b) + distance(b, c) for a, b, c in zip(old, ends, new))
        if max(moves) > SAFE_SHARE * limit:
            return None
        cut = Cut(numbers_of(new[0]), numbers_of(new[1]))
        polys = part.in_v(carried(twin._span_polys(), (low, high), cut), -1)
        moved = self._redefined(_sweep=part)
        moved._define(*polys)
        return moved

    def _between(self, cut: Cut) -> list[Cuttable]:
        """It keeps the parameter. A term that is linear in that carries it to the ends."""
        is_empty = cut.low is not None and cut.high is not None and cut.low >= cut.high
        if is_empty and not cut.crosses_seam:
            return [Segment._of(flattened(cut.ends))]
        if self._sweep and cut.start and cut.end:
            first = -math.inf if cut.low is None else to_double(cut.low)
            second = math.inf if cut.high is None else to_double(cut.high)
            times = self._sweep.times(first, second, cut.crosses_seam)
            return self._periodic_parts(self._sweep.part(*times), *cut.ends)
        if cut.crosses_seam:  # on its way to infinity
            seam = flattened([self._seam()])
            halves = Cut(cut.start, seam, low=cut.low), Cut(seam, cut.end, high=cut.high)
            return [link for half in halves for link in self._between(half)]
        polys = self._span_polys()
        low, high = (
            short_parameter(polys, cut.low, cut.start),
            short_parameter(polys, cut.high, cut.end),
        )
        if low == high:
            low, high = cut.low, cut.high
        twin = self._redefined(_name=None, _properties={}, _interval=(low, high), _sweep=None)
        twin._define(*carried(polys, (low, high), cut))
        return [twin]

    def _seam(self) -> RationalPoint:
        """The point at which its span's parameter is infinite."""
        x, y, weight = self._span_polys()
        degree = weight.degree()
        return fractions_of((x[degree] / weight[degree], y[degree] / weight[degree]))

    def _periodic_parts(self, part: Sweep, start: Numbers, end: Numbers) -> list[Cuttable]:
        """A similarity carries each to its ends, so that it keeps its cusps and its few sines.

        That would magnify the rounding of ends that are close, so such a part is made in two.
        """
        whole = self._redefined(_name=None, _properties={}, _sweep=part)
        (span,) = whole._spans()
        if part.is_closed:
            return [whole]
        if len(span.finite_ends()) < 2:
            return [Segment._of(start + end)]
        first, last = (place_of(*point) for point in span.finite_ends())
        low, high = map(float, part.traced)
        times = [low + (high - low) * share for share in _PROBES]
        probes = {t: self.point_at(t) for t in times}
        far = max(times, key=lambda t: math.dist(probes[t], rounded(first)))
        if distance(first, last) < _SHORT_CHORD * math.dist(probes[far], rounded(first)):
            halves = part.part(low, far), part.part(far, high)
            cuts = zip(halves, (start, probes[far]), (probes[far], end))
            return [link for cut in cuts for link in self._periodic_parts(*cut)]
        if first == last or place_of(*start) == place_of(*end):
            return [Segment._of(start + end)]
        old, new = frame_on(first, last), frame_on(place_of(*start), place_of(*end))
        return [whole._mapped(new.after(old.inverse))]

    def _backwards(self) -> "Parametric":
        high, low = (None if t is None else -t for t in self._interval)
        twin = self._redefined(
            _interval=(low, high), _sweep=self._sweep and self._sweep.backwards()
        )
        twin._define(*(poly(fmpq_poly([0, -1])) for poly in self._flint()))
        return twin

    @property
    def _saved_version(self) -> int:
        return 2 if self._sweep else 1

    @classmethod
    def _from_definition(cls, *definition: Any) -> "Parametric":
        """By way of text, so that the limits on formulas hold for a saved file too."""
        polys, interval, *periodic = definition
        x, y, weight = (
            "+".join(f"({to_fmpq(exact(c))})t^{k}" for k, c in enumerate(poly)) or "0"
            for poly in polys
        )
        curve = cls(f"({x})/({weight})", f"({y})/({weight})", None if periodic else interval)
        return curve._redefined(_sweep=Sweep.from_definition(*periodic)) if periodic else curve

    def _definition(self) -> tuple[Any, ...]:
        periodic = [self._sweep.definition()] if self._sweep else []
        return self._polys, self._interval, *periodic

    def _arguments(self) -> str:
        *tops, weight = self._flint()
        if self._sweep:
            texts = [repr(self._sweep.formula(top, weight)) for top in tops]
            ends = ["None" if t is None else t.spelled() for t in self._sweep.interval]
        else:
            texts = [repr(_formula(top, weight)) for top in tops]
            ends = ["None" if t is None else spelled(t) for t in self._interval]
        if ends != ["None", "None"]:
            texts.append(f"({', '.join(ends)})")
        return ", ".join(texts)


def _formula(top: fmpq_poly, bottom: fmpq_poly) -> str:
    shared = top.gcd(bottom)
    above, below = ((poly / shared).str(var="t") for poly in (top, bottom))
    return above if below == "1" else f"({above}) / ({below})"


def _ends_of(interval: Any) -> list[Any]:
    """As they were given, with None for an infinite one."""
    try:
        ends = (None, None) if interval is None else tuple(interval)
    except TypeError:
        ends = ()
    if len(ends) != 2 or isinstance(interval, str):
        raise WrongTypeError(f"the interval must be a pair of numbers, not {described(interval)}")
    return [
        None if _is_infinity(end, far) else end for end, far in zip(ends, (-math.inf, math.inf))
    ]


def _is_infinity(end: Any, infinity: float) -> bool:
    return (isinstance(end, float) or is_sympy(end)) and bool(end == infinity)
