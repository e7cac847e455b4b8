"""The nesting of ovals in the projective plane."""

import json
import pickle
import re

import pytest
import sympy
from flint import fmpz_mpoly_ctx

import curvemap as cm
from curvemap.cli import main
from tests.support.checks import cases

OVALS = cases("ovals")
QUARTIC = "y^4 - 2x y^3 - x^2 y^2 + y^2 z^2 + 2x^3 y + x^2 z^2 - z^4"


def circles(*discs):
    return "".join(f"((x - {x} z)^2 + y^2 - {radius}^2 z^2)" for x, radius in discs)


@pytest.mark.parametrize("name", OVALS)
def test_known_curves(name):
    found, expected = (
        cm.projective_type(OVALS[name]["curves"][0]["implicit"]),
        OVALS[name]["expect"],
    )
    assert found.ovals == expected["ovals"]
    assert str(found) == expected.get("scheme", str(found))


def test_example_of_arnon_and_mccallum():
    found = cm.projective_type(QUARTIC)
    assert (str(found), found.ovals, found.pseudo_line) == ("<1<1>>", 2, False)
    assert found.nesting == (((),),)
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    "images", ["xyz", "zxy", "yzx", ("x", "y", "(x - 12z)"), ("(x + y)", "z", "(y - 3x + z)")]
)
@pytest.mark.parametrize(
    ("form", "scheme"),
    [
        ("z" + circles((0, 1), (3, 1), (12, 6), (9, 1), (12, 1), (15, 1)), "<J + 2 + 1<3>>"),
        (circles((0, 1), (0, 2), (9, 1), (9, 2), (5, 1)), "<1 + 2<1>>"),
        ("x^2 + y^2 + z^2", "<0>"),
        ("z^2", "<J>"),
    ],
)
def test_type_does_not_depend_on_the_chart(form, scheme, images):
    moved = re.sub("[xyz]", lambda match: images["xyz".index(match[0])], form)
    assert str(cm.projective_type(moved)) == scheme


def test_kinds_of_input():
    x, y, z = sympy.symbols("x y z")
    a, b, c = fmpz_mpoly_ctx.get(("x", "y", "z"), "lex").gens()
    cubics = [sympy.Eq(y**2 * z, x**3 - x * z**2), b * b * c - a**3 + a * c * c, "y^2 = x^3 - x"]
    assert {str(cm.projective_type(cubic)) for cubic in cubics} == {"<J + 1>"}
    assert str(cm.projective_type(cm.Circle((0, 0), 1))) == "<1>"
    assert str(cm.projective_type(cm.Parametric("t", "1/t"))) == "<1>"
    assert str(cm.projective_type(cm.Line((0, 0), (0, 1)))) == "<J>"
    assert str(cm.projective_type("1")) == "<0>"


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ("y^2 = (x - 2)^2 (x - 1)", "singular at (2, 0)"),
        ("(x - 1)^2 + (y - 3)^2", "singular at (1, 3)"),
        ("x (x + y - 5)", "singular at (0, 5)"),
        ("y = x^3", "singular at (0 : 1 : 0), at infinity"),
        ("(y - 2x)(y - 2x - 1)", "singular at (1 : 2 : 0), at infinity"),
        ("z (x y - z^2)", "at infinity"),
        ("x^2 + z", "must be homogeneous"),
        ("x^2 / z", "division by a polynomial"),
        ("x z^-1", "division by a polynomial"),
        ("z - z", "every point"),
        ("w z", "variables are x, y and z"),
        ("y = sqrt(x)", "give its polynomial"),
        (cm.Segment((0, 0), (1, 1)), "whole algebraic curve"),
        (cm.Parametric("t^2", "t^4"), "whole algebraic curve"),
    ],
)
def test_refusals_give_the_cause(curve, cause):
    with pytest.raises(cm.CurvemapError, match=re.escape(cause)):
        cm.projective_type(curve)


def test_command(capsys):
    assert main(["ovals", "-y^2 + x^3 - x"]) == 0
    assert capsys.readouterr().out == "<J + 1>\n1 oval, one pseudo-line\n"
    assert main(["ovals", "--json", QUARTIC]) == 0
    assert json.loads(capsys.readouterr().out)["nesting"] == [[[]]]
    assert main(["ovals", "--variables", "u,v", "v^2 = u^3 - u"]) == 0
    assert capsys.readouterr().out.startswith("<J + 1>")
    assert main(["ovals", "x y"]) == 2
    assert "singular at (0, 0)" in capsys.readouterr().err
