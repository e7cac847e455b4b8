"""The route of Cheng et al. against the default. `python -m fuzz.methods` runs many more curves."""

import pickle
import random

import pytest

import curvemap as cm
from curvemap.algebra.fibres import Fibre
from curvemap.topology.implicit import connection
from curvemap.topology.implicit.columns import Column
from tests.support.checks import assert_faithful, cases, curve_of
from tests.support.methods import degenerate, shape

CURVES = {name: curve_of(*case["curves"]) for name, case in cases("topology").items()}
TANGLE = "(y^2 - x^3 - x^2) (x^2 - 2) (x y - 1) (x^2 + y^2 - 1) (y - x)"


@pytest.mark.parametrize("name", [name for name, curve in CURVES.items() if curve.degree <= 5])
def test_it_agrees_on_the_cases(name):
    assert shape(cm.analyze(CURVES[name], method="rur")) == shape(cm.analyze(CURVES[name]))


@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_on_degenerate_curves(seed):
    poly = degenerate(random.Random(seed))
    assert shape(cm.analyze(poly, method="rur")) == shape(cm.analyze(poly))


def test_it_solves_no_column_and_no_irrational_fibre(monkeypatch):
    expected = repr(cm.analyze(TANGLE))
    solve = Fibre.__init__

    def rational_only(self, critical, x, *rest):
        assert x.rational is not None
        solve(self, critical, x, *rest)

    monkeypatch.setattr(Column, "__init__", None)
    monkeypatch.setattr(Fibre, "__init__", rational_only)
    assert repr(cm.analyze(TANGLE, method="rur")) == expected


def test_parity_decides_a_branch_that_leaves_through_the_bottom(monkeypatch):
    boxes = []
    connected = connection._connected
    monkeypatch.setattr(connection, "_connected", lambda *a: boxes.extend(a[0]) or connected(*a))
    points = cm.analyze("x = (y^2 - 1)^2 (y - 1)", method="rur").extreme
    stacked = [(p.multiplicity, p.left, p.right) for p in points if p.x == 0]
    assert stacked == [(2, 2, 0), (3, 1, 1)]
    assert sum(box.bottom for box in boxes if box.site.point.x.rational == 0) == 2


def test_its_result_is_a_whole_topology():
    ours, default = cm.analyze(TANGLE, method="rur"), cm.analyze(TANGLE)
    assert (ours.method, default.method) == ("rur", "resultant")
    assert pickle.loads(pickle.dumps(ours)).method == "rur"
    assert_faithful(ours.arrangement)
    for query in (
        lambda topology: topology.rectangular_decomposition.rectangles,
        lambda topology: repr(topology.arrangement.zone("x = -1")),
        lambda topology: repr(topology.oblique_asymptotes),
    ):
        assert query(ours) == query(default)


def test_bad_methods_and_curves():
    with pytest.raises(cm.CurvemapError, match="must be 'resultant' or 'rur'"):
        cm.analyze("x", method="groebner")
    for curve in (cm.Segment((0, 0), (1, 1)), "y = sqrt(x)"):
        with pytest.raises(cm.CurvemapError, match="only a polynomial's zeros"):
            cm.analyze(curve, method="rur")
