"""SPLINE, as different programs write it."""

import numpy as np
import pytest
from ezdxf.math import fit_points_to_cad_cv
from pytest import approx

import curvemap as cm
from tests.support.files import dxf_text, face_areas, notes, read

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
ARCH = [(0, 0), (0, 1), (1, 1), (1, 0)]
FIT = [(0, 0), (1, 2), (4, 3), (9, 1), (5, -2)]
# The square between the middles of the sides, and two thirds of each corner.
ROUNDED_SQUARE = 50 + 50 * 2 / 3


def spline(folder, flags=0, degree=3, points=(), knots=(), weights=(), fit=(), more=""):
    groups = [f"0 SPLINE 70 {flags} 71 {degree} {more}"]
    groups += [f"40 {knot}" for knot in knots] + [f"41 {weight}" for weight in weights]
    groups += [f"10 {x} 20 {y}" for x, y in points] + [f"11 {x} 21 {y}" for x, y in fit]
    return read(folder, dxf_text(" ".join(groups)))


def samples(curve, count=9):
    return np.array([curve.point_at(t) for t in np.linspace(0, 1, count)])


@pytest.mark.parametrize("flags", [1, 2, 11])
@pytest.mark.parametrize(
    "points, knots",
    [
        (SQUARE, []),
        (SQUARE, [0, 0, 0, 0.5, 1, 1, 1]),
        (SQUARE, range(5)),
        (SQUARE, range(7)),
        (SQUARE, range(9)),
        (SQUARE + SQUARE[:2], []),
        (SQUARE + SQUARE[:2], range(9)),
        (SQUARE + SQUARE[:2], [k * 0.1 for k in range(9)]),
        (SQUARE + SQUARE[:2], [0, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1]),
    ],
)
def test_every_form_of_one_closed_spline(tmp_path, flags, points, knots):
    assert face_areas(spline(tmp_path, flags, 2, points, knots), snap=0) == approx([ROUNDED_SQUARE])


def test_a_closed_spline_keeps_its_weights(tmp_path):
    drawing = spline(tmp_path, 15, 2, SQUARE, [0, 0, 0, 1, 2, 2, 2], [1, 2, 3, 4])
    assert (drawing[0].periodic, drawing[0].weights) == (True, (1, 2, 3, 4))
    assert list(notes(drawing)) == ["closed SPLINE with the knots of an open one read as periodic"]


@pytest.mark.parametrize("last", [(0, 0), (0, 1e-15)])
def test_a_closed_spline_whose_ends_meet_is_the_curve_as_stored(tmp_path, last):
    points = [(0, 0), (10, 0), (0, 10), last]
    drawing = spline(tmp_path, 11, 3, points, [0] * 4 + [1] * 4)
    # x = 30 t (1 - t)^2 and y = 30 t^2 (1 - t)
    assert (face_areas(drawing, snap=0), drawing.report) == (approx([15]), ())


def test_a_closed_spline_with_knots_of_its_own_is_closed_by_a_line(tmp_path):
    drawing = spline(tmp_path, 1, 1, SQUARE, [0, 0, 1, 5, 6, 6])
    assert face_areas(drawing, snap=0) == [100]
    assert list(notes(drawing)) == ["closed SPLINE whose ends do not meet closed with a line"]


@pytest.mark.parametrize("fit", [SQUARE, SQUARE + SQUARE[:1], SQUARE[:2] + SQUARE[1:]])
def test_closed_with_fit_points_only(tmp_path, fit):
    # By symmetry, the slope at each corner is (3/4, 3/4) turned along the loop.
    side = [(0, 0), (2.5, -2.5), (7.5, -2.5), (10, 0)]
    bulge = cm.arrange([cm.Bezier(side), cm.Segment((0, 0), (10, 0))]).faces[1].area
    assert face_areas(spline(tmp_path, 11, fit=fit), snap=0) == approx([100 + 4 * bulge])


def test_a_closed_fit_is_smooth_at_every_point(tmp_path):
    controls = np.array(spline(tmp_path, 1, fit=FIT)[0].points, float)
    a, b, c, d = controls[:-1:3], controls[1::3], controls[2::3], controls[3::3]
    chords = np.hypot(*(d - a).T)[:, None]
    assert a == approx(np.array(FIT))
    assert (b - a) / chords == approx(np.roll((d - c) / chords, 1, axis=0))
    assert (a - 2 * b + c) / chords**2 == approx(np.roll((b - 2 * c + d) / chords**2, 1, axis=0))


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.parametrize("tangents", [None, [(0, 2), (-1, -1)]])
def test_an_open_fit_is_ezdxfs(tmp_path, count, tangents):
    more = "12 0 22 2 13 -1 23 -1" if tangents else ""
    expected = fit_points_to_cad_cv(FIT[:count], tangents).points(np.linspace(0, 1, 9))
    drawing = spline(tmp_path, fit=FIT[:count], more=more)
    assert samples(drawing[0]) == approx(np.array([(p.x, p.y) for p in expected]))


def test_a_repeated_fit_point(tmp_path):
    drawing = spline(tmp_path, fit=[FIT[0], *FIT[:2], (1, 2 + 4e-16), *FIT[2:], FIT[-1]])
    assert list(drawing) == list(spline(tmp_path, fit=FIT))
    assert "repeated fit point of a SPLINE dropped" in notes(drawing)


@pytest.mark.parametrize(
    "details, note",
    [
        ({}, "empty SPLINE"),
        ({"knots": [0, 1], "flags": 1}, "empty SPLINE"),
        ({"points": [(1, 1)]}, "SPLINE of one point"),
        ({"fit": [(1, 1)] * 3, "flags": 1}, "SPLINE of one point"),
    ],
)
def test_nothing_to_draw(tmp_path, details, note):
    drawing = spline(tmp_path, **details)
    assert (len(drawing), notes(drawing)) == (0, {f"{note} left out": 1})


@pytest.mark.parametrize(
    "details",
    [
        {"knots": []},
        {"knots": [0] * 8},
        {"knots": [0, 0, 0, 1, 1, 1]},
        {"knots": [0, 1]},
        {"knots": [0] * 5 + [1] * 5},
        {"knots": [0] * 5 + [1] * 4, "points": [(7, 7), *ARCH]},
        {"degree": 5},
        {"weights": [0] * 4},
        {"weights": [1] * 8},
    ],
)
def test_mends_with_one_meaning(tmp_path, details):
    drawing = spline(tmp_path, **{"points": ARCH, "knots": [0] * 4 + [1] * 4, **details})
    assert samples(drawing[0]) == approx(samples(cm.Bezier(ARCH)))
    assert len(drawing.report) == 1


def test_weights_of_1_and_the_degree_may_be_left_out(tmp_path):
    text = dxf_text(f"0 SPLINE {'40 0 ' * 3} {'40 1 ' * 3} 10 2 20 0 10 2 20 2 10 0 20 2 41 2")
    assert np.hypot(*samples(read(tmp_path, text)[0]).T) == approx(2)


@pytest.mark.parametrize(
    "details, cause",
    [
        ({"knots": [0, 0, 0, 0, 1, 2, 2, 2, 2]}, "needs 8 knots"),
        ({"points": [*FIT, (7, 7)], "knots": [0] * 4 + [1] * 4}, "needs 10 knots"),
        ({"knots": [0, 0, 0, 0, 2, 2, 1, 2]}, "less than the knot before"),
        ({"weights": [1, 2]}, "needs 4 weights"),
        ({"weights": [1, -2, 1, 1]}, "must be positive"),
        ({"points": ARCH[:3], "more": "73 4"}, "3 of its 4 control points"),
        ({"points": [], "fit": [(0, 0), (1, "inf")]}, "finite"),
    ],
)
def test_damage_is_refused(tmp_path, details, cause):
    with pytest.raises(cm.ReadError, match=f"SPLINE at line 6: .*{cause}"):
        spline(tmp_path, **{"points": ARCH, **details})
