"""A region as a path, and through a pen."""

import math
import random
import re
from itertools import pairwise

import numpy as np
import pytest
import shapely
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.recordingPen import RecordingPen, replayRecording

import curvemap as cm
from curvemap.arrangement.linework.outlines.pen_calls import PenCalls

CLOSE = ("closePath", ())
BAR = cm.Path("M2 -1V1H3V-1Z")


def fill(curves, rule="nonzero", **options):
    curves = cm.Path(curves) if isinstance(curves, str) else curves
    return cm.Region.from_curves(curves, rule=rule, **options)


def path_of(calls):
    replayRecording(calls, pen := cm.Pen())
    return pen.path


def calls_of(region, **options):
    region.draw(pen := RecordingPen(), **options)
    return pen.value


def letters(region, **options):
    return "".join(re.findall("[A-Z]", region.to_path(**options).data))


def signed_area(calls):
    replayRecording(calls, pen := AreaPen())
    return pen.value


def random_data(rng, kinds="LQCA"):
    """On a coarse grid, so that nodes, lines and circles often coincide."""
    size, unit = rng.choice([(4, 1), (6, 10), (999, 100)])

    def numbers(count):
        return " ".join(str(rng.randint(0, size) / unit) for _ in range(count))

    def step(kind):
        if kind != "A":
            return kind + numbers(2 + 2 * "LQC".index(kind))
        radii = rng.choice([numbers(2), 2 * f"{numbers(1)} "])
        return (
            f"A{radii} {rng.choice([0, 30])} {rng.randint(0, 1)} {rng.randint(0, 1)} {numbers(2)}"
        )

    return "".join(
        f"M{numbers(2)}{''.join(map(step, rng.choices(kinds, k=rng.randint(1, 4))))}Z"
        for _ in range(rng.randint(1, 3))
    )


def random_contour(rng, x):
    """A simple one: all of its points go once round (x, 0), in small turns."""
    count, way = rng.randint(12, 20), rng.choice([1, -1])
    polar = ((rng.randint(80, 100), way * math.tau * k / count) for k in range(count))
    points = [(x + round(r * math.cos(t)), round(r * math.sin(t))) for r, t in polar]
    if rng.random() < 0.2:
        return [("qCurveTo", (*points, None)), CLOSE]
    calls, rest = [("moveTo", (points[0],))], points[1:] + points[: rng.randint(0, 1)]
    while rest:
        verb = rng.choice(["lineTo", "qCurveTo", "curveTo"])
        taken = 1 if verb == "lineTo" else rng.randint(1, 4)
        calls.append((verb, tuple(rest[:taken])))
        rest = rest[taken:]
        if rng.random() < 0.1:
            calls.append(("lineTo", calls[-1][1][-1:]))
    return [*calls, CLOSE]


@pytest.mark.parametrize("seed", range(40))
def test_data_to_region_to_data_to_region(seed):
    rng = random.Random(seed)
    data = random_data(rng, rng.choice(["L", "LQ", "LC", "LA", "LQCA"]))
    region = fill(data, rng.choice(["nonzero", "evenodd", "positive"]))
    path = region.to_path()
    assert set(re.findall("[A-Z]", path.data)) <= {*data, "L"}
    points = np.random.default_rng(seed).uniform(-0.1, 1.1, (200, 2)) * max(region.window)
    for rule in "nonzero", "evenodd":
        again = fill(path.data, rule)
        assert again.area == pytest.approx(region.area, rel=1e-11)
        assert (again.contains(points) == region.contains(points)).all()


@pytest.mark.parametrize("seed", range(40))
def test_the_calls_made_without_links_are_those_of_the_links(seed, monkeypatch):
    region = fill(random_data(random.Random(seed), ["L", "LQ", "LQC"][seed % 3]))
    quick = calls_of(region)
    monkeypatch.setattr(PenCalls, "_calls_of_courses", lambda *_: None)
    assert quick == calls_of(region)
    assert abs(signed_area(quick)) <= region.area * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_contours_that_nothing_crosses_come_back_call_for_call(seed):
    rng = random.Random(seed)
    calls = [call for x in (0, 300, 600) for call in random_contour(rng, x)]
    path = path_of(calls)
    assert calls_of(fill(path)) == calls
    assert calls_of(fill(cm.Compound([cm.Compound([]), path]))) == calls
    crossed = fill(path) | fill("M900 0h9v9h-9Z M905 5h9v9h-9Z")
    assert calls_of(crossed)[: len(calls)] == calls


@pytest.mark.parametrize("seed", range(20))
def test_pen_to_pen_removes_the_overlap(seed):
    rng = random.Random(seed)
    region = fill(path_of([call for x in (0, 70, 150) for call in random_contour(rng, x)]))
    back = path_of(calls_of(region))
    assert fill(back, "evenodd").area == pytest.approx(region.area, rel=1e-12)
    assert {abs(face.winding) for face in cm.arrange(back).faces if face.area > 1e-9} == {0, 1}


def test_contours_keep_their_order():
    calls = [call for x in (600, 0, 300) for call in random_contour(random.Random(x), x)]
    assert calls_of(fill(path_of(calls))) == calls


def test_implied_points_stay_implied_but_beside_a_cut():
    run = ("qCurveTo", ((0, 4), (2, 6), (6, 6), (8, 4), (8, 0)))
    region = fill([path_of([("moveTo", ((0, 0),)), run, CLOSE]), BAR])
    assert calls_of(region)[:2] == [("moveTo", ((0, 0),)), run]
    cut = calls_of(region & fill("M-1 2H9V9H-1Z"))
    assert cut[:2] == [("moveTo", ((1, 5),)), ("qCurveTo", ((2, 6), (6, 6), (7, 5)))]
    assert [verb for verb, _ in cut[2:]] == ["qCurveTo", "lineTo", "qCurveTo", "closePath"]


def test_a_point_that_was_given_stays_though_it_is_halfway():
    given = [("qCurveTo", ((0, 4), (4, 4))), ("qCurveTo", ((8, 4), (8, 0)))]
    assert calls_of(fill([path_of([("moveTo", ((0, 0),)), *given, CLOSE]), BAR]))[1:3] == given


def test_a_loop_of_off_curve_points_that_is_turned_round_gains_none():
    loop = (1, 1), (3, 1), (3, 3), (1, 3)
    hole = path_of([("qCurveTo", (*loop, None)), CLOSE])
    calls = calls_of(fill([cm.Path("M0 0H4V4H0Z"), hole], "evenodd"))
    assert calls[-2:] == [("qCurveTo", (*loop[::-1], None)), CLOSE]


def test_a_cut_loop_does_not_start_at_an_implied_point():
    loop = path_of([("qCurveTo", ((0, 0), (8, 0), (8, 8), (4, 9), (0, 8), None)), CLOSE])
    calls = calls_of(fill(loop) - fill("M7 3H9V3.5H7Z"))
    assert (0, 4) not in [point for _, points in calls for point in points]


def test_a_closing_line_is_a_call_only_if_it_was_one():
    assert letters(fill("M0 0H1V1Z")) == "MLLZ"
    assert letters(fill("M0 0H1V1L0 0Z")) == letters(fill("M0 0H1V1L0 0")) == "MLLLZ"
    assert letters(fill(cm.Polyline([(0, 0), (1, 0), (1, 1)], closed=True))) == "MLLZ"


@pytest.mark.parametrize("data", ["M0 0H1V1Z M0 0h0", "M0 0h0 M0 0H1V1Z", "M0 0Z M0 0H1V1Z"])
def test_a_dot_at_the_start_of_a_contour_is_not_drawn_into_it(data):
    assert fill(data).to_path().data == "M0 0L1 0L1 1Z"


@pytest.mark.parametrize("side", ["H1", "A1 1 0 0 1 1 0"])
def test_a_dot_elsewhere_is_no_node(side):
    region = fill(f"M0 0{side}V1 M5 5h0 M1 1H0V0")
    assert region.to_path() == cm.Path(f"M0 0{side}V1H0Z")


def test_a_weld_elsewhere_leaves_a_contour_as_it_was():
    calls = random_contour(random.Random(1), 0)
    gap = [
        ("moveTo", ((200, 0),)),
        ("curveTo", ((300, 0), (300, 99), (200, 0.01))),
        ("endPath", ()),
    ]
    assert calls_of(fill(path_of(calls + gap), snap=0.1))[: len(calls)] == calls


def test_a_pen_gets_ints_and_doubles():
    region = fill("M0 0H1Q1 1 0 1Z").transformed(["1/3", 0, 0, 1, 0, 0])
    assert calls_of(region)[2] == ("qCurveTo", ((1 / 3, 1), (0, 1)))
    assert fill(region.to_path()) == region


SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
EXACT = [
    (cm.Circle((0.1, 0.2), 0.7), "MAAZ"),
    (cm.Circle((0, 0), "1/3").transformed([1, 1, -1, 1, 0, 0]), "MAAZ"),
    (cm.Ellipse((1, 1), 3, 1, angle=20), "MAAZ"),
    (cm.Polyline([(0, 0), (3, 0), (3, 1), (0, 1)], closed=True, bulges=[0, 1, 0, 1]), "MLALAZ"),
    (cm.Polyline([(0, 0), (3, 1)], closed=True, bulges=[1 + 1e-9, 0]), "MAZ"),
    (cm.Spline(SQUARE, degree=1, periodic=True), "MLLLZ"),
    (cm.Spline(SQUARE, degree=2, periodic=True), "MQQQQZ"),
    (cm.Spline(SQUARE, periodic=True), "MCCCCZ"),
    (cm.Parametric("t^2 - 1", "t^3 - t", (-1, 1)), "MCZ"),
]
FITTED = [
    cm.Implicit("x^4 + y^2 = 1"),
    cm.Spline(SQUARE, periodic=True, weights=[1, 2, 1, 3]),
    cm.Bezier([(0, 0), (3, 0), (4, 2), (2, 4), (0, 3), (0, 0)]),
]


@pytest.mark.parametrize(("curve", "commands"), EXACT)
def test_path_data_keep_the_kinds_that_they_have(curve, commands):
    whole = fill(curve)
    assert letters(whole) == commands
    for region in whole, whole - fill("M-9 .3H9V.5H-9Z"), fill("M-9-9H9V9H-9Z") - whole:
        assert set(letters(region)) <= {*commands, "L"}
        assert fill(region.to_path().data).area == pytest.approx(region.area, rel=1e-12)


@pytest.mark.parametrize("curve", FITTED + [curve for curve, _ in EXACT[:4]])
@pytest.mark.parametrize("tolerance", [None, 5e-5])
def test_a_pen_gets_few_cubics_for_what_it_lacks(curve, tolerance):
    region = fill(curve) - fill("M0.3 0.3H9V.5H.3Z")
    calls = calls_of(region, tolerance=tolerance)
    assert {verb for verb, _ in calls} <= {"moveTo", "lineTo", "curveTo", "closePath"}
    assert len(calls) < 50
    parts = path_of(calls).parts
    samples = shapely.points([part.point_at(k / 5) for part in parts for k in range(5)])
    distances = shapely.distance(samples, region.to_shapely(1e-5).boundary)
    assert distances.max() <= (tolerance or 1e-4 * region.window.diagonal) + 1e-5


def test_arcs_beside_fitted_cubics_still_meet_them():
    top = cm.Arc.from_centre((0, 0), 1, 10, 170)
    start, _, end = top.points
    bottom = cm.Bezier([end, (-1, -1), (0, -2), (1, -1), start])
    path = fill([top, bottom]).to_path()
    assert path.parts[0] == top
    assert all(a.points[-1] == b.points[0] for a, b in pairwise([*path.parts, top]))


def test_the_empty_region_draws_nothing():
    assert fill("").to_path() == cm.Path("") and calls_of(fill(BAR) - fill(BAR)) == []


@pytest.mark.parametrize("inequality", ["x^2 + y^2 > 1", "y > x^2", "0 < y < 1", "0 < 1"])
def test_an_unbounded_region_is_refused(inequality):
    region = cm.Region.from_inequalities(inequality)
    for attempt in region.to_path, lambda: calls_of(region):
        with pytest.raises(cm.CurvemapError, match=r"intersect .* with a bounded one"):
            attempt()


def test_nothing_is_drawn_before_an_error():
    region, pen = fill([BAR, cm.Circle((9, 9), 1)]), RecordingPen()
    for tolerance, cause in (0, "must be positive"), (1e-30, "cannot honour"):
        with pytest.raises(cm.CurvemapError, match=cause):
            region.draw(pen, tolerance=tolerance)
    assert pen.value == []
    for bad in None, RecordingPen, type("Partial", (), {"moveTo": print})():
        with pytest.raises(cm.WrongTypeError, match="pen"):
            region.draw(bad)
