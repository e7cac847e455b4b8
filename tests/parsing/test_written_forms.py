"""Roots, bars, LaTeX and other variables, in equations and inequalities; and their limits."""

import pytest
import sympy

import curvemap as cm
from tests.support.oracles import X, Y

x, y, u, v = sympy.symbols("x y u v")
f = sympy.Function("f")


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        (r"$$\frac{x^{2}}{4} + \dfrac{y^2}9 = 1$$", "x^2/4 + y^2/9 = 1"),
        (r"\[ \left(x + y\right)^2 = 2 \cdot x \, . \]", "(x + y)^2 = 2x"),
        (r"{\displaystyle x^{2/3} + y^\frac23 = \frac12,}", "cbrt(x)^2 + cbrt(y)^2 = 1/2"),
        (r"\sqrt[3]{x} + \sqrt2y", "cbrt(x) + sqrt(2) y"),
        (r"\left|\left|x\right| - 1\right| = \lvert y \rvert", "abs(abs(x) - 1) = abs(y)"),
        (r"\max\left\{x, y, 1\right\} = \operatorname{abs}(2x)", "max(max(x, y), 1) = abs(2x)"),
        (r"\begin{align} y &= {1 \over x} \label{eq:a} \end{align}", "y = 1/x"),
        ("||x| - 1| = y", "abs(abs(x) - 1) = y"),
        ("|x - 2|y|| = 1", "abs(x - 2 abs(y)) = 1"),
        ("|x|y|x - 1| = 1", "abs(x) y abs(x - 1) = 1"),
        ("y = √2x + ∛x + Sqrt[x]", "y = sqrt(2) x + cbrt(x) + x^0.5"),
        ("y = x⁻¹ + (-8)^(2/3) + |-1| + min(1, 2)", "y = 1/x + 6"),
        ("f(x, y) = x y - 1;", "x y = 1"),
        ("F(u, v) := u^2 - v = 1", "x^2 - y = 1"),
        ("g(y, x) = x - y^2", "x = y^2"),
        ("f(t) = t^2", "y = x^2"),
        ("y(x) = 1", "x y = 1"),
        (sympy.Eq(y, sympy.sqrt(2) / x), "y = sqrt(2)/x"),
        (sympy.Max(abs(x), y) - 1, "max(y, |x|) = 1"),
        (y - sympy.real_root(x, 3), "y = cbrt(x)"),
        (y - sympy.real_root(x, 3) ** 2, "y = x^(2/3)"),
        (sympy.Eq(f(u, v), u**2 - v), "x^2 = y"),
        (sympy.Lambda(u, u**3), "y = x^3"),
    ],
    ids=str,
)
def test_forms_that_mean_the_same(source, plain):
    assert cm.Implicit(source) == cm.Implicit(plain)


@pytest.mark.parametrize(
    ("source", "variables", "expected"),
    [
        ("lon^2 = lonlat", ("lon", "lat"), X**2 - X * Y),
        ("x1 x_2 = x_{1}^2 + x₂", "x1, x2", X * Y - X**2 - Y),
        (r"r = \theta θ", ("theta", "r"), Y - X**2),
        ("y = x^2", ("y", "x"), X - Y**2),
        ("r = R^2", ("r", "R"), X - Y**2),
        ("2e-1 = f", ("e", "f"), 2 * X - 1 - Y),
        (sympy.Eq(v, u**2), (u, v), Y - X**2),
    ],
    ids=str,
)
def test_variables(source, variables, expected):
    assert cm.Implicit(source, variables=variables).polynomial == expected


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        (("u", "u"), "must differ"),
        (("u",), "two names"),
        ({"u", "v"}, "two names"),
        (("u", "min"), "cannot be a variable"),
        (("u", "v"), "'x': the only variables are u and v"),
    ],
)
def test_bad_variables(variables, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        cm.Implicit("u = x", variables=variables)


def test_variables_reach_files_and_pairs():
    text = b"a: v = sqrt(u);\n\\[\nf(u, v) := max(u, v) - 4\n\\]\n"
    first, second = cm.read(text, variables=("u", "v"))
    assert (first.name, second) == ("a", cm.Implicit("max(x, y) = 4"))
    (point,) = cm.intersect(first, "v = u - 2", variables=("u", "v")).points
    assert (point.x, point.y) == (4, 2)


@pytest.mark.parametrize(
    "text",
    [
        *("abs(x) = x", "x/x = 1", "max(x, y) = x", "|x - 1| + |x + 1| = 2"),
        *(
            "sqrt(x) sqrt(y) = sqrt(x y)",
            "sqrt(2) sqrt(3) = sqrt(6)",
            "|x|/(x - 1009) = x/(x - 1009)",
        ),
        "|x^2 + y^2 - 1e-40| = 1e-40 - x^2 - y^2",
    ],
)
def test_an_area_is_refused(text):
    with pytest.raises(cm.EquationError, match="whole area") as caught:
        cm.Implicit(text)
    assert caught.value.column == text.index("=") + 1


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("+".join(f"sqrt(x + {k})" for k in range(7)), "degree 128, above the limit of 100"),
        ("sqrt(1 + " * 50 + "x" + ")" * 50, "limit of 100"),
        ("x^0.333", "limit of 100"),
        ("(x + sqrt(2))^51", "degree 102"),
        ("+".join(f"1/(x - {k})" for k in range(401)), "limit of 400"),
        ("+".join(f"|x - {k}|" for k in range(13)), "limit is 4096"),
        ("x" + "/sqrt(2)" * 2001, "limit of 2000"),
        ("(1 + sqrt(2))^(10^20)", "digits"),
        ("sqrt " * 201 + "1", "nesting"),
        ("\\frac1" * 201 + "1", "nesting"),
    ],
    ids=range(10),
)
def test_limits(text, limit):
    with pytest.raises(cm.EquationError, match=limit):
        cm.Implicit("y = " + text)


def test_roots_count_only_where_they_are_cleared_together():
    nearest = ", ".join(f"sqrt((x - {3 * k})^2 + y^2)" for k in range(8))
    assert cm.Implicit(f"min({nearest}) = 1").degree == 16
    assert cm.Implicit("y = x^0.5 + x^0.25 + x^0.125 + x^0.0625").degree == 16


@pytest.mark.parametrize(
    ("source", "area"),
    [
        ("|x| + |y| < 1", 2),
        ("|x| < 1 & (|y| < 1||y - 3| < 1)", 8),
        ("1 > |x| + |y| | |x - 3| + |y| < 1", 4),
        ("0 < y < 1 and (0 < x < 1 || 2 < x < 3 | 4 < x < 5)", 3),
        ("0 < y < 1 and ((0 < x < 1) | (2 < x < 3) | (4 < x < 5))", 3),
        (r"$0 \le y \leq \sqrt{x} \text{ and } x \lt 4$;", 16 / 3),
        ("abs(x) <= x and max(|x|, |y|) < sqrt(2)", 4),
        ("1/x > 1 and |y| < 1", 2),
        ("not sqrt(x) > 1 and |y| < 1", 2),
        ("(sqrt(x) > 5 or x < 0) and |x| + |y| < 1", 1),
        (sympy.Xor(sympy.sqrt(x) < 1, abs(y) > 1) & (abs(y) < 2) & (x < 2), 4),
    ],
    ids=str,
)
def test_inequalities(source, area):
    assert cm.Region.from_inequalities(source).area == pytest.approx(area, rel=1e-9)
