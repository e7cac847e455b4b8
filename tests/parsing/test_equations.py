"""Equations as people type them, and what is refused."""

import ast
import random

import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz_mpoly_ctx

import curvemap as cm
from tests.support.oracles import RING, X, Y

x, y, z = sympy.symbols("x y z")

SPELLINGS = [
    ("x^2 + y**2 = 1", X**2 + Y**2 - 1),
    ("2x y", 2 * X * Y),
    ("2xy^2 == 3yx", 2 * X * Y**2 - 3 * X * Y),
    ("x^2y^3", X**2 * Y**3),
    ("(x-1)(x+1)", X**2 - 1),
    ("x(y+1)", X * Y + X),
    ("[x+1]{y-1}", (X + 1) * (Y - 1)),
    ("0.1x + .5y + 2.", X / 10 + Y / 2 + 2),
    ("1e-3x + 2.5E+2", X / 1000 + 250),
    ("x/3 + 1/2 y", X / 3 + Y / 2),
    ("x/2/3", X / 6),
    ("x² − y¹⁰", X**2 - Y**10),
    ("x²y³", X**2 * Y**3),
    ("2·X × Y", 2 * X * Y),
    ("½x ÷ 3", X / 6),
    ("\N{MATHEMATICAL ITALIC SMALL X}\N{NO-BREAK SPACE}=\ty\n", X - Y),
    ("-x^2", -(X**2)),
    ("(-x)^2", X**2),
    ("x - -y * -2", X - 2 * Y),
    ("x^2^3", X**8),
    ("x^{2} + y^(1+2)", X**2 + Y**3),
    ("2^-2 x + 10⁻¹", X / 4 + fmpq(1, 10)),
    ("x + (-1)^1000001 + y^0", X),
    ("(x - y)^2", (X - Y) ** 2),
    (sympy.Eq(y**2, x**3 / 3), Y**2 - X**3 / 3),
    (0.1 * x + sympy.Rational(1, 3), X / 10 + fmpq(1, 3)),
    (sympy.Poly(x * y - 1), X * Y - 1),
    (sympy.Symbol("y", real=True) - 1, Y - 1),
    (X * Y / 7, X * Y / 7),
    (fmpz_mpoly_ctx.get(("y", "x")).from_dict({(2, 0): 1, (0, 1): -1}), Y**2 - X),
    (fmpq_poly([-2, 0, 1]), X**2 - 2),
]


@pytest.mark.parametrize(("source", "expected"), SPELLINGS, ids=str)
def test_spelling(source, expected):
    assert cm.Implicit(source).polynomial == expected


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("y = sin(x)", 5, "'sin' is a function"),
        ("y = exp(x)", 5, "'exp' is a function"),
        ("y = \\ln(x)", 6, "'ln' is a function"),
        ("y = |x", 5, "no partner"),
        ("y = sqrt(-4) x", 5, "not real"),
        ("y = x^sqrt(2)", 6, "exponent must be a rational"),
        ("y = max x", 5, "needs brackets"),
        ("y = ±sqrt(x)", 5, "two equations"),
        ("y = 2\\frac{1}{2}", 6, "sign is missing"),
        ("y = \\frac{x}", 13, "ends after"),
        ("f(x) = x + y", 12, "argument"),
        ("x + z", 5, "unknown name 'z'"),
        ("y = pi x", 5, "not a rational number"),
        ("x/(2-2)", 2, "division by zero"),
        ("x + 0^-1", 6, "division by zero"),
        ("0 = 0", 3, "every point"),
        ("(x+1)^2 = x^2+2x+1", 9, "every point"),
        ("2^x", 2, "exponent"),
        ("x < y", 3, "inequality"),
        ("x = y = 1", 7, "has one"),
        ("0,5 x", 2, "point"),
        ("x2 + y2", 2, "sign is missing"),
        ("1.2.3 x", 4, "sign is missing"),
        ("x + (y", 5, "never closed"),
        ("(x]", 3, "unexpected"),
        ("x + y)", 6, "unexpected"),
        ("x +", 4, "ends after"),
        ("x⁻", 2, "not a number"),
        (" ", 1, "empty"),
        ("x\n+ $", 5, "unexpected"),
        ("(x+y+1)^100000", 8, "limit"),
        ("9^9^9", 2, "limit"),
        ("x^9^9^2", 2, "limit"),
        ("x + 1e999999999", 5, "digits"),
        ("x^400 y", 7, "degree 401"),
        ("(1e50x+y+1)^400", 12, "limit"),
    ],
)
def test_errors_name_the_cause_and_the_column(text, column, cause):
    with pytest.raises(cm.EquationError, match=cause) as caught:
        cm.Implicit(text)
    assert caught.value.column == column
    assert "\n" not in str(caught.value)
    assert f"column {column} " in str(caught.value) or not text.strip()


@pytest.mark.parametrize(
    "source",
    [
        *(sympy.sin(x), sympy.exp(x), sympy.pi * x, sympy.I * x, x + z, 2**x, x < y),
        *((x + y + 1) ** 100000, sympy.Eq(x, x), x + sympy.oo, sympy.nan, RING.constant(0), X**401),
        fmpz_mpoly_ctx.get(("x", "y", "z")).gens()[2],
    ],
    ids=str,
)
def test_objects_that_are_not_curves_are_refused(source):
    with pytest.raises(cm.EquationError):
        cm.Implicit(source)


@pytest.mark.parametrize("source", [None, 3.5, b"x", ["x"]])
def test_other_types_are_refused(source):
    with pytest.raises(TypeError, match="an equation must be"):
        cm.Implicit(source)


def test_text_is_never_evaluated(tmp_path):
    with pytest.raises(cm.EquationError):
        cm.Implicit(f"open({str(tmp_path / 'made')!r}, 'w')")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("bits", [8, 500])
def test_dense_degree_90(bits):
    rng = random.Random(0)
    powers = [(i, j) for i in range(91) for j in range(91 - i)]
    poly = RING.from_dict({power: rng.randint(-(2**bits), 2**bits) for power in powers})
    assert cm.Implicit(str(poly)).polynomial == poly


def test_degree_90_in_other_forms():
    assert cm.Implicit("(x+y+1)^90").polynomial == (X + Y + 1) ** 90
    assert cm.Implicit("".join(f"(x+{k}y-0.{k})" for k in range(90))).degree == 90
    assert cm.Implicit("1+x(" * 90 + "1" + ")" * 90).polynomial == sum(X**k for k in range(91))


def at_depth(frames, job):
    return at_depth(frames - 1, job) if frames else job()


@pytest.mark.parametrize("frames", [0, 600])
@pytest.mark.parametrize(("opening", "closing"), [("(", ")"), ("-(1*", ")"), ("", "^1")])
def test_nesting_works_up_to_its_limit_wherever_it_is_called_from(opening, closing, frames):
    assert (
        at_depth(frames, lambda: cm.Implicit(opening * 200 + "x" + closing * 200)).polynomial == X
    )
    with pytest.raises(cm.EquationError, match="nesting"):
        at_depth(frames, lambda: cm.Implicit(opening * 201 + "x" + closing * 201))


def test_deep_sympy_expressions_work_wherever_they_are_called_from():
    horner = x
    for _ in range(150):
        horner = sympy.Add(1, sympy.Mul(x, horner, evaluate=False), evaluate=False)
    assert at_depth(600, lambda: cm.Implicit(horner)).degree == 151


def test_length_is_limited():
    with pytest.raises(cm.EquationError, match="longer than"):
        cm.Implicit("x+" * 600_000 + "y")


def test_coefficients_may_be_longer_than_python_prints():
    assert cm.Implicit("x - 1" + "0" * 5000).polynomial == X - 10**5000


def text_of(curve):
    return ast.literal_eval(repr(curve).removeprefix("Implicit"))


def test_any_text_gives_a_curve_or_an_equation_error():
    rng, made = random.Random(0), 0
    for _ in range(5000):
        text = "".join(rng.choices("xxyy0123+-*/^()= .e²⁻½", k=rng.randint(1, 8)))
        try:
            curve = cm.Implicit(text)
        except cm.EquationError as error:
            assert 1 <= error.column <= len(text) + 1
        else:
            made += 1
            assert "..." in repr(curve) or cm.Implicit(text_of(curve)) == curve
    assert made > 200
