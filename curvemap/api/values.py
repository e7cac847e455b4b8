"""Curves that are known only by their values, and by bounds on their degrees."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq_mpoly, fmpq_poly

from ..algebra.balls import to_fmpq
from ..curves.base import Curve
from ..curves.implicit import Implicit
from ..curves.parametric import Parametric
from ..errors import CurvemapError, NoiseError
from ..parsing.numbers import Number, exact
from ..topology.by_values.ensembles import COPIES, Inconsistent, Noisy
from ..topology.by_values.fitting import fit
from ..topology.by_values.graphs import Graph
from ..topology.by_values.implicit import implicit_graph
from ..topology.by_values.implicitization import equation_by_values, noisy_equation
from ..topology.by_values.interpolation import Degrees, Grid, interpolate
from ..topology.by_values.parametric import Coordinate, parametric_graph
from ..topology.by_values.sampling import (
    ValueReader,
    as_flint,
    called,
    degree_pair,
    listed,
    nodes_for,
)
from .estimates import EstimatedTopology, estimated
from .pencils import topology_by_pencil
from .topology import Topology

DegreeBounds = int | Iterable[int]


class _Sampled(NamedTuple):
    """One function, with the bounds on its numerator and denominator."""

    name: str
    xs: Sequence[Fraction]
    ys: Sequence[Fraction]
    values: list[list[Fraction | None]]
    top: Degrees
    bottom: Degrees

    @property
    def grid(self) -> Grid:
        xs, ys = ([to_fmpq(node) for node in nodes] for nodes in (self.xs, self.ys))
        return Grid(xs, ys, [as_flint(row) for row in self.values])

    def interpolated(self) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        quotient = interpolate(self.grid, self.top, self.bottom)
        if quotient is None:
            raise CurvemapError(f"no {self._kind} within the degree bounds has {self.name}")
        return quotient

    def fitted(self, noise: Fraction) -> tuple[Noisy, Noisy]:
        quotient = fit(self.grid, self.top, self.bottom, to_fmpq(noise))
        if quotient is None:
            raise NoiseError(
                f"no {self._kind} within the degree bounds has {self.name}, "
                f"to a noise of {float(noise):.2g}: raise the bounds or the noise"
            )
        return quotient

    @property
    def _kind(self) -> str:
        return "rational function" if any(self.bottom) else "polynomial"


class _Values(ABC):
    def __init__(self, functions: list[_Sampled], default: Fraction, noise: Number | None) -> None:
        self._functions = functions
        self._noise = default if noise is None else exact(noise, "the noise")
        if not 0 <= self._noise < 1:
            raise CurvemapError(f"the noise must be a share from 0 up to 1, not {noise}")

    @property
    def noise(self) -> float:
        """The relative error that the values are assumed to have; 0 if they are exact."""
        return float(self._noise)

    @property
    def curve(self) -> Curve:
        """The curve that exact values give, for `arrange` and the rest."""
        if self._noise:
            raise CurvemapError(
                "noisy values give no exact curve: call analyze() for an estimate, "
                "or pass noise=0 to take each float for the decimal that it prints as"
            )
        return self._interpolated()

    def analyze(self) -> Topology | EstimatedTopology:
        """The certified topology from exact values, or an uncertified one from noisy values.

        Returns
        -------
        Topology or EstimatedTopology
            Its `method` is "pencil", or "resultant" where the Bézout pencil has handed over.

        Raises
        ------
        NoiseError
            If noisy values do not fit the bounds, or a consistency check fails.

        Examples
        --------
        >>> import curvemap as cm
        >>> circle = cm.ImplicitValues(lambda x, y: x * x + y * y - 1, 2).analyze()
        >>> circle.certified, circle.method
        (True, 'pencil')
        """
        return self._analyzed(self._interpolated, self._estimated)

    def _analyzed(
        self, curve: Callable[[], Curve], graph: Callable[[], Graph]
    ) -> Topology | EstimatedTopology:
        if not self._noise:
            return topology_by_pencil(curve())
        try:
            return estimated(graph())
        except Inconsistent as failure:
            raise NoiseError(
                f"at a noise of {self.noise:.2g} these values do not fix a topology: {failure}. "
                "Give exact values, or nodes nearer to the curve's features"
            ) from None

    @abstractmethod
    def _interpolated(self) -> Curve: ...

    @abstractmethod
    def _estimated(self) -> Graph: ...

    def __repr__(self) -> str:
        count = len(self._functions[0].xs) * len(self._functions[0].ys)
        quality = f"noise {self.noise:.2g}" if self._noise else "exact"
        return f"<{type(self).__name__}: {count} samples, {quality}>"


class ImplicitValues(_Values):
    """The curve f(x, y) = 0, where f is known by values.

    Parameters
    ----------
    values : function or table
        A function is called as f(x, y) with Fractions. A table has a row for each x-node. Floats
        are noisy, and other numbers exact. None, an infinity or a ZeroDivisionError is a pole.
    degrees : int or pair of ints
        Bounds on the degrees in x and in y, of f or of its numerator.
    nodes : (xs, ys), optional
        Needed for a table. Any beyond what the bounds need check the bounds.
    denominator : int or pair of ints, default 0
        Bounds for a rational f. The curve is then that of its numerator in lowest terms.
    noise : number, optional
        The values' relative error. The default is 0 unless there are floats, and then 4 roundings.

    Raises
    ------
    CurvemapError
        If the nodes are too few or repeat, or the values do not match them.

    Examples
    --------
    >>> ImplicitValues(lambda x, y: (x - y) * (x + y) - 1, 2).curve
    Implicit('x^2 - y^2 - 1')
    """

    def __init__(
        self,
        values: Any,
        degrees: DegreeBounds,
        *,
        nodes: Iterable[Iterable[Number]] | None = None,
        denominator: DegreeBounds = 0,
        noise: Number | None = None,
    ) -> None:
        top, bottom = _bounds(values, degrees, denominator, nodes)
        given = [None, None] if nodes is None else listed(nodes, 2, "the nodes (xs, ys)")
        xs, ys = (nodes_for(g, a + b, axis) for g, a, b, axis in zip(given, top, bottom, "xy"))
        if callable(values):
            values = [[called(values, x, y) for y in ys] for x in xs]
        reader = ValueReader()
        rows = [listed(row, len(ys), "a row") for row in listed(values, len(xs), "the table")]
        table = [
            [reader.read(value, (x, y), any(bottom)) for y, value in zip(ys, row)]
            for x, row in zip(xs, rows)
        ]
        if not any(map(any, table)):
            raise CurvemapError("every value is zero, so there is no curve")
        super().__init__(
            [_Sampled("these values", xs, ys, table, top, bottom)], reader.noise, noise
        )

    def _interpolated(self) -> Curve:
        return Implicit(self._functions[0].interpolated()[0])

    def _estimated(self) -> Graph:
        poly = self._functions[0].fitted(self._noise)[0]
        if not poly.rows:
            raise Inconsistent("within the noise, every value is zero")
        return implicit_graph(poly)


class ParametricValues(_Values):
    """The curve (x(t), y(t)) for all real t, where the coordinates are known by values.

    Parameters
    ----------
    values : function or sequence of points
        A function is called with a Fraction t, and returns (x, y). Floats are noisy, and other
        numbers exact. A coordinate that is None or infinite has a pole there. A node at which
        the function raises ZeroDivisionError is left out.
    degrees : int or pair of ints
        Bounds on the degrees of x(t) and y(t), or of their numerators.
    nodes : sequence of numbers, optional
        The t of each point. Any beyond what the bounds need check the bounds.
    denominator : int or pair of ints, default 0
        Bounds on the degrees of the two denominators.
    noise : number, optional
        As for `ImplicitValues`.

    Raises
    ------
    CurvemapError
        If the nodes are too few or repeat, or the values do not match them.

    Examples
    --------
    >>> ParametricValues([(1, -1), (0, 0), (1, 1), (4, 8)], (2, 3), nodes=[-1, 0, 1, 2]).curve
    Parametric('t^2', 't^3')
    """

    def __init__(
        self,
        values: Any,
        degrees: DegreeBounds,
        *,
        nodes: Iterable[Number] | None = None,
        denominator: DegreeBounds = 0,
        noise: Number | None = None,
    ) -> None:
        tops, bottoms = _bounds(values, degrees, denominator, nodes)
        degree = max(a + b for a, b in zip(tops, bottoms))
        # Each pole may cost a default node.
        times = nodes_for(nodes, degree + sum(bottoms) * (nodes is None), "t")
        if callable(values):
            points = {t: point for t in times if (point := called(values, t)) is not None}
            if len(points) < len(times) and not any(bottoms):
                raise CurvemapError("the function has a pole: give the degrees of a denominator")
            times = nodes_for(points, degree, "t")
            values = points.values()
        pairs = [listed(point, 2, "a point") for point in listed(values, len(times), "the points")]
        reader = ValueReader()
        functions = []
        for axis, column, top, bottom in zip("xy", zip(*pairs), tops, bottoms):
            table = [[reader.read(value, [t], bottom > 0)] for t, value in zip(times, column)]
            name = f"these values of {axis}(t)"
            functions.append(_Sampled(name, times, [Fraction(0)], table, (top, 0), (bottom, 0)))
        super().__init__(functions, reader.noise, noise)

    def analyze(self, *, implicit: bool = False) -> Topology | EstimatedTopology:
        """The certified topology from exact values, or an uncertified one from noisy values.

        Parameters
        ----------
        implicit : bool, default False
            Whether to go by values of the curve's implicit equation. The result is then of all
            real zeros of that, with any isolated points from complex t, and has no parameters.

        Returns
        -------
        Topology or EstimatedTopology
            Its `method` is "pencil", or "resultant" where the Bézout pencil has handed over.

        Raises
        ------
        NoiseError
            If noisy values do not fit the bounds, or a consistency check fails.

        Examples
        --------
        >>> values = ParametricValues(lambda t: (t * t + 1, t**3 + t), (2, 3))
        >>> values.analyze().singular
        ()
        >>> values.analyze(implicit=True).singular
        (<singular point at (0, 0), 0 left, 0 right>,)
        """
        if implicit:
            return self._analyzed(self._interpolated_equation, self._estimated_by_equation)
        return super().analyze()

    def _interpolated(self) -> Curve:
        pairs = (function.interpolated() for function in self._functions)
        return Parametric(*(f"({top}) / ({bottom})".replace("x", "t") for top, bottom in pairs))

    def _estimated(self) -> Graph:
        return parametric_graph(*self._fitted())

    def _fitted(self) -> list[Coordinate]:
        pairs = (function.fitted(self._noise) for function in self._functions)
        return [Coordinate(*map(_univariate, pair)) for pair in pairs]

    def _interpolated_equation(self) -> Curve:
        pairs = [function.interpolated() for function in self._functions]
        _check_not_a_point(max(int(poly.total_degree()) for pair in pairs for poly in pair))
        return Implicit(equation_by_values(*((_in_t(top), _in_t(bottom)) for top, bottom in pairs)))

    def _estimated_by_equation(self) -> Graph:
        x, y = self._fitted()
        _check_not_a_point(max(x.degree, y.degree))
        return implicit_graph(noisy_equation(x, y))


def _check_not_a_point(degree: int) -> None:
    if degree < 1:
        raise CurvemapError("these values are all one point, which has no implicit equation")


def _in_t(poly: fmpq_mpoly) -> fmpq_poly:
    return fmpq_poly([poly[k, 0] for k in range(poly.total_degree() + 1)])


def _univariate(poly: Noisy) -> list[fmpq_poly]:
    return poly.rows[0] if poly.rows else [fmpq_poly()] * COPIES


def _bounds(
    values: Any, top: DegreeBounds, bottom: DegreeBounds, nodes: object
) -> tuple[Degrees, Degrees]:
    if nodes is None and not callable(values):
        raise CurvemapError("values that are not a function need their nodes")
    return degree_pair(top, "the degrees"), degree_pair(bottom, "the denominator's degrees")
