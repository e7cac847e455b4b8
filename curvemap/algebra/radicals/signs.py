"""The exact sign of an expression at a real algebraic point.

Balls prove that a value is not zero. That it is zero is proved by Liouville's inequality: any other
algebraic number of degree d and logarithmic height h is at least 2 ** -(d h) in size.
"""

import math
from collections.abc import Iterable

from flint import arb, fmpq

from ...caching import cached_property
from ..balls import ball_sign, doubling, power_of_two, precision, sign
from ..reals import Algebraic, Real
from .expressions import Expression, Polynomial

# Minimal polynomials are costly, so balls of up to this many bits are tried without them.
_PATIENCE = 128

Balls = dict[Expression, arb]


class Site:
    """A point at which expressions are evaluated."""

    def __init__(self, x: Real, y: Real) -> None:
        self._x, self._y = x, y

    def sign(self, expression: Expression) -> int | None:
        """None where it is not defined."""
        return self._sign(expression, must_be_defined=True)

    def is_zero_of(self, expression: Expression) -> bool:
        """Whether it is defined here, and zero."""
        return self._sign(expression, must_be_defined=False) == 0

    def _sign(self, expression: Expression, *, must_be_defined: bool) -> int | None:
        for bits in doubling(64):
            with precision(bits + 32):
                evaluated = self._evaluate(expression, bits)
                if evaluated is None:
                    return None
                value, is_defined = evaluated
                if ball_sign(value) and (is_defined or not must_be_defined):
                    return ball_sign(value)
                if is_defined and self._vanishes(expression, value, bits):
                    return 0
        raise AssertionError

    def _evaluate(self, expression: Expression, bits: int) -> tuple[arb, bool] | None:
        """A ball for its value if it has one, and whether it surely has. None if it surely not."""
        x, y = self._x.ball(bits), self._y.ball(bits)
        balls: Balls = {}
        is_defined = True
        for step in expression.steps:
            if step.operation in ("reciprocal", "root"):
                (operand,) = step.operands
                if self._vanishes(operand, balls[operand], bits):
                    if step.operation == "reciprocal":
                        return None
                    balls[operand] = arb(0)
                elif step.is_partial and not ball_sign(balls[operand]):
                    is_defined = False
                elif step.is_partial and step.operation == "root" and balls[operand] < 0:
                    return None
            balls[step] = _ball_of(step, balls, x, y)
        return balls[expression], is_defined

    def _vanishes(self, expression: Expression, ball: arb, bits: int) -> bool:
        """True only if the value in the ball is zero, and always so once the ball is small."""
        if ball.is_zero():
            return True
        is_rational = self._x.rational is not None and self._y.rational is not None
        if ball_sign(ball) or not (is_rational or bits > _PATIENCE):
            return False
        degree, height = self._field
        # By the product formula, `Size` bounds the height of the quotient of its top and bottom.
        size = expression.size
        places = degree * expression.conjugates * (size.bits + size.degree * height)
        # The margin is far more than doubles can have lost in those sums.
        return bool(abs(ball) < arb(2) ** -(int(places * 1.001) + 2))

    @cached_property
    def _field(self) -> tuple[int, float]:
        """Bounds on the degree of the point's field, and on its logarithmic height."""
        self._x, self._y = x, y = self._x.exact(), self._y.exact()
        polys = x.minimal_polynomial(), y.minimal_polynomial()
        # Landau: the Mahler measure is at most the Euclidean norm of the coefficients.
        heights = (
            math.log2(sum(int(c) ** 2 for c in poly.coeffs())) / (2 * poly.degree())
            for poly in polys
        )
        return polys[0].degree() * polys[1].degree(), sum(heights)

    def is_regular_for(self, expression: Expression) -> bool:
        """Whether it is proved analytic here, with a derivative in y that is not zero.

        The balls depend on the point alone, and not on how far it has been refined.
        """
        bits = 256 + 4 * int(expression.size.bits)
        with precision(2 * bits):
            radius = power_of_two(-bits)
            x, y = (arb(value.rounded(bits), radius) for value in (self._x, self._y))
            balls: Balls = {}
            for step in expression.steps:
                balls[step] = _ball_of(step, balls, x, y)
            is_analytic = all(ball_sign(balls[guard]) for guard in expression.guards)
            return is_analytic and bool(ball_sign(_derivative(expression, balls, x, y)))


def signs_at(expression: Expression, points: Iterable[tuple[fmpq, fmpq]]) -> list[int | None]:
    """At rational points; None where it is not defined."""
    if isinstance(expression, Polynomial):
        return [sign(expression.poly(x, y)) for x, y in points]
    return [Site(Algebraic.of(x), Algebraic.of(y)).sign(expression) for x, y in points]


def _ball_of(step: Expression, balls: Balls, x: arb, y: arb) -> arb:
    """It holds the step's value for all operands in their balls at which the step is defined."""
    if isinstance(step, Polynomial):
        return step.ball(x, y)
    first, *others = (balls[operand] for operand in step.operands)
    match step.operation:
        case "sum":
            return sum(others, first)
        case "product":
            return first * others[0]
        case "reciprocal":
            return 1 / first
        case "power":
            return _power(first, step.number)
        case "root":
            return _root(first, step.number)
        case "abs":
            return abs(first)
    return first.min(others[0]) if step.operation == "min" else first.max(others[0])


def _power(base: arb, exponent: int) -> arb:
    if exponent == 0:
        return arb(1)
    if ball_sign(base):
        return base**exponent
    return arb(0) if base.is_zero() else arb(0, 1) * base.abs_upper() ** exponent


def _root(radicand: arb, index: int) -> arb:
    if side := ball_sign(radicand):
        return side * abs(radicand).root(index)
    return arb(0) if radicand.is_zero() else arb(0, 1) * radicand.abs_upper().root(index)


def _derivative(expression: Expression, balls: Balls, x: arb, y: arb) -> arb:
    """In y, where no guard is zero."""
    rates: Balls = {}
    for step in expression.steps:
        if isinstance(step, Polynomial):
            rates[step] = step.derivative_ball(x, y)
            continue
        values = [balls[operand] for operand in step.operands]
        first, *others = (rates[operand] for operand in step.operands)
        match step.operation:
            case "sum":
                rate = sum(others, first)
            case "product":
                rate = first * values[1] + values[0] * others[0]
            case "reciprocal":
                rate = -first * balls[step] * balls[step]
            case "power":
                rate = first * step.number * _power(values[0], max(0, step.number - 1))
            case "root":
                rate = first * balls[step] / (values[0] * step.number)
            case "abs":
                rate = first * ball_sign(values[0])
            case _:
                rate = first if (values[2] > 0) == (step.operation == "max") else others[0]
        rates[step] = rate
    return rates[expression]
