"""Parametric curves of sines and cosines, against their formulas in doubles and known measures."""

import pickle
from math import cos, pi, sin, sqrt

import pytest
import sympy

import curvemap as cm
from curvemap import Parametric

polar, fill = Parametric.polar, cm.Region.from_curves


def cycloid(teeth, way=1, interval=None):
    """An epicycloid, or with a `way` of -1 a hypocycloid, on a circle of radius `teeth`."""
    n = teeth + way
    return Parametric(f"{n} cos t - ({way}) cos {n}t", f"{n} sin t - sin {n}t", interval)


FORMULAS = [
    ("sin t", "cos t", lambda t: (sin(t), cos(t)), 2 * pi),
    ("cos(3t/2)", "sin(t)^2", lambda t: (cos(1.5 * t), sin(t) ** 2), 4 * pi),
    ("cos 4t", "sin(-6t)/(2 + cos 2t)", lambda t: (cos(4 * t), -sin(6 * t) / (2 + cos(2 * t))), pi),
    ("sin(3t + pi/4)", "sin 2t", lambda t: (sin(3 * t + pi / 4), sin(2 * t)), 2 * pi),
    ("sin(t + pi/3)", "sin t", lambda t: (sin(t + pi / 3), sin(t)), 2 * pi),
    ("sqrt(5) cos t", "sin t", lambda t: (sqrt(5) * cos(t), sin(t)), 2 * pi),
    ("cos(2 pi t)", "sin(4 pi t)", lambda t: (cos(2 * pi * t), sin(4 * pi * t)), 1),
]
INTERVALS = [None, (0.1, 0.9), (-pi / 6, pi / 12), (-2, 99), (None, "pi/3")]


@pytest.mark.parametrize("interval", INTERVALS, ids=str)
@pytest.mark.parametrize("x, y, formula, period", FORMULAS, ids=[row[0] for row in FORMULAS])
def test_every_parameter_is_the_users(x, y, formula, period, interval):
    curve = Parametric(x, y, interval)
    arrangement = cm.arrange([curve, "y = 0.3"])
    times = []
    for edge in arrangement.edges:
        for cover in (cover for cover in edge.covers if cover.curve == 0):
            times.append(sorted(cover[1:]))
            for t, vertex in (cover.start, edge.start), (cover.end, edge.end):
                assert (vertex.x, vertex.y) == pytest.approx(formula(t), abs=1e-13)
                assert curve.point_at(t) == pytest.approx(formula(t), abs=1e-13)
    low, high = interval or (0, None)
    low = pi / 3 - period if low is None else low
    high = min(high, low + period) if isinstance(high, float) else low + period
    starts, ends = zip(*sorted(times))
    assert [*starts, high] == pytest.approx([low, *ends], abs=1e-13)
    assert eval(repr(curve), vars(cm)) == curve == pickle.loads(pickle.dumps(curve))


@pytest.mark.parametrize(
    "curve, area, singular",
    [
        (Parametric("sin t", "2 cos t"), 2 * pi, 0),
        (Parametric("cos(t)^3", "sin(t)^3"), 3 * pi / 8, 4),
        (polar("1 - cos t"), 3 * pi / 2, 1),
        (polar("sin 2t"), pi / 2, 1),
        (polar("cos 3t", (0, 2 * pi)), pi / 4, 1),
        (polar("cos 5t", ("-pi/10", sympy.pi / 10)), pi / 20, 1),
        (polar("1/(2 + cos t)"), 2 * pi / sqrt(27), 0),
        (cycloid(12), 13 * 14 * pi, 12),
        (cycloid(7, -1), 6 * 5 * pi, 7),
    ],
    ids=lambda value: str(value)[:30],
)
def test_closed_curves(curve, area, singular):
    topology = cm.analyze(curve)
    assert (len(topology.singular), topology.ends) == (singular, ())
    assert fill(curve).area == pytest.approx(area, rel=1e-12)


def test_poles():
    assert polar("sec t").equation == cm.Implicit("x - 1")
    assert len(cm.arrange([polar("1/cos(t)"), polar("1/sin(t)")]).faces) == 4
    assert [line.x for line in cm.analyze(polar("tan t")).asymptotes] == [-1, 1]
    with pytest.raises(cm.CurvemapError, match="pole at the parameter pi/2"):
        polar("tan t").point_at(pi / 2)


def test_an_unbounded_part_may_cross_the_seam():
    for start in 0, "pi/2":
        parabola = polar("1/(1 + cos t)", (start, None))
        arrangement = cm.arrange(cm.Region.from_inequalities("y > -1").clip([parabola]))
        assert [(end.x, end.y) for end in arrangement.loose_ends] == [(0, -1)]
        assert [arrangement.locate(point).dimension for point in ((-4, 3), (-4, -3))] == [1, 2]


def test_spellings():
    t, theta = sympy.symbols("t theta")
    cardioid = Parametric("x(t) = cos t + cos^2 t", (1 + sympy.cos(t)) * sympy.sin(t), (0, "pi"))
    assert polar("r = 1 + cos θ", (0, pi)) == cardioid == polar(1 + sympy.cos(theta), (0, sympy.pi))
    assert Parametric("sin(3t + pi/2)", "sin(t + pi)") == Parametric("cos 3t", "-sin t")
    assert Parametric("t sin(pi/6)", "cos(t)^2 + sin(t)^2") == Parametric("t/2", 1)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (("t - sin t", "1 - cos t"), "both inside and outside"),
        (("t", "sin t"), "both inside and outside"),
        (("sin(t + pi/4)", "sin t"), "no parametrization with rational coefficients"),
        (("sin(t + 1)", "sin t"), "column 1 .* argument of 'sin'"),
        (("cos(t^2)", "sin t"), "argument of 'cos'"),
        (("pi cos t", "sin t"), "pi is not a rational number"),
        (("t", "pi"), "pi is not a rational number"),
        (("t cos(pi/4)", "t"), "not a rational number"),
        (("cos t", "sin(pi t)"), "no common period"),
        (("cos t", "sin(201t)"), "degree 402 is above the limit"),
        (("cos t", "sin(t)^(10^20)"), "above the limit"),
        (("cos(t + pi/1000)", "sin t"), "limit of 360"),
        (("cos t", "(1 + sqrt(2))^(10^9) sin t"), "limit of 30000 digits"),
        (("cos t", "1/(tan(t) cot(t) - 1)"), "division by zero"),
        (("cos t", "sqrt(sin t)"), "'sqrt' is a function"),
        (("cos t", "sin t", ("2pi", 6)), "runs backwards"),
        (("cos t", "sin t", (0, "pi^2")), "multiple of pi"),
    ],
)
def test_errors(arguments, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        Parametric(*arguments)


def test_arcs_meet_exactly_at_irrational_ends(tmp_path):
    arcs = [cycloid(6, (-1) ** k, (k * pi / 3, (k + 1) * pi / 3)) for k in range(6)]
    gear = fill(cm.Compound(arcs))
    gear.save(tmp_path / "gear.json")
    assert cm.load(tmp_path / "gear.json").arrangement.curves == gear.arrangement.curves
    assert gear.area == pytest.approx(38 * pi, rel=1e-12)
    assert gear.perimeter == pytest.approx(48, rel=1e-10)
    assert fill(gear.outlines()).area == pytest.approx(38 * pi, rel=1e-12)


def test_a_weld_moves_an_irrational_end():
    sides = [cm.Segment((0, 0), end) for end in ((1, 0), (0.5, sqrt(0.75)))]
    sector = [Parametric("cos t", "sin t", (0, pi / 3)), *sides]
    assert fill(sector, snap=1e-9).area == pytest.approx(pi / 6, rel=1e-12)


def test_parts_keep_the_parameter_across_the_seam():
    limacon = polar("2 + cos t")
    right = fill(limacon) & fill(cm.Path("M1 -9H9V9H1Z"))
    (outline,) = right.outlines()
    (part,) = (part for part in outline.parts if isinstance(part, Parametric))
    assert part.point_at(2 * pi) == pytest.approx((3, 0), abs=1e-13)
    assert fill(outline).area == pytest.approx(right.area, rel=1e-12)


@pytest.mark.parametrize("x, y", [("cos t", "sin t"), ("sin t", "cos t")])
def test_a_circle_is_buffered_whichever_way_it_starts(x, y):
    assert fill(Parametric(x, y)).buffer(1).area == pytest.approx(4 * pi)


def test_a_gear_is_exported_without_its_equation(tmp_path, monkeypatch):
    monkeypatch.delattr("curvemap.algebra.implicitization.implicit_equation")
    gear = fill(cycloid(6))
    for name in "gear.geojson", "gear.svg":
        gear.write(tmp_path / name, tolerance=1e-2)
        assert fill(cm.read(tmp_path / name)).area == pytest.approx(56 * pi, abs=56e-2)
