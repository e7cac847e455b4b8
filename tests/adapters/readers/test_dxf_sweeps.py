"""A whole turn is whole however it was printed, and a tiny arc is tiny."""

from math import pi, tau

import numpy as np
import pytest
from pytest import approx

import curvemap as cm
from tests.support.files import dxf_text, extent, face_areas, notes, read

FROM_CURVEMAP = "0 SECTION 2 TABLES 0 APPID 2 CURVEMAP 0 ENDSEC"


def ellipse(folder, start, end, ratio=0.5, before=""):
    entity = f"0 ELLIPSE 10 0 20 0 11 2 21 0 40 {ratio} 41 {start} 42 {end}"
    return read(folder, dxf_text(entity, before))


def arc(folder, start, end):
    return read(folder, dxf_text(f"0 ARC 10 0 20 0 40 1 50 {start} 51 {end}"))


def length(drawing):
    return sum(edge.length for edge in cm.arrange(drawing, snap=0).edges)


@pytest.mark.parametrize("style", [".2f", ".3f", ".5f", ".9f", ".4g", "g", ".8e", ".17g"])
def test_a_whole_ellipse_from_any_start_in_any_print(tmp_path, style):
    for start in (0, -pi, -tau, 0.012345678, pi / 4, 1.054, 5.5, 9.87654321):
        drawing = ellipse(tmp_path, format(start, style), format(start + tau, style))
        assert drawing[0] == cm.Ellipse((0, 0), 2, 1, properties={"layer": "0"}), start


@pytest.mark.parametrize(
    "start, end",
    [
        *[(0, end) for end in (6.3, 6.2831, 6.28318, 6.283184, 12.5664, float(np.float32(tau)))],
        (-3.1415, 3.1415),
        (0, 0),
        (tau, 0),
        (6.28319, 0),
    ],
)
def test_other_spellings_of_a_whole_ellipse(tmp_path, start, end):
    assert face_areas(ellipse(tmp_path, start, end), snap=0) == approx([2 * pi])


@pytest.mark.parametrize("end", [6, 6.2, 6.27, 6.282, 6.28312345])
def test_a_gap_that_the_digits_can_show_stays_open(tmp_path, end):
    drawing = ellipse(tmp_path, 0, end)
    assert (face_areas(drawing, snap=0), drawing.report) == ([], ())


@pytest.mark.parametrize(
    "start, end, sweep",
    [
        (6.2831853, 1e-9, tau - 6.2831853 + 1e-9),
        (6.283185207179586, 0, 1e-7),
        (6.283185307179585, 1e-17, 0),
        (tau, 3e-15, 0),
        (1.5707963267948966, 1.5707963267948968, 0),
        (3.14159, -3.14159, tau - 6.28318),
        (1, 1.00001, 1e-5),
    ],
)
def test_a_tiny_elliptical_arc(tmp_path, start, end, sweep):
    assert length(ellipse(tmp_path, start, end, ratio=1)) == approx(2 * sweep, abs=1e-12)


@pytest.mark.parametrize("start, end", [(1.25, 1.25), (0, 0), (tau, 0)])
def test_curvemap_meant_no_whole_turn_by_ends_at_one_angle(tmp_path, start, end):
    assert length(ellipse(tmp_path, start, end, before=FROM_CURVEMAP)) == 0
    assert len(face_areas(ellipse(tmp_path, 0, tau, before=FROM_CURVEMAP))) == 1


def test_a_ratio_over_1(tmp_path):
    assert extent(ellipse(tmp_path, 0, pi / 2, ratio=3)) == approx((0, 0, 2, 6))


@pytest.mark.parametrize(
    "start, end",
    [(0, 360), (360, 0), (-180, 180), (0, 720), (12.3457, 372.346), (0, 360.00000000000006)],
)
def test_a_whole_arc(tmp_path, start, end):
    assert type(arc(tmp_path, start, end)[0]) is cm.Circle


@pytest.mark.parametrize(
    "start, end, degrees",
    [
        (0, 359.9, 359.9),
        (0.01, 360, 359.99),
        (0, 359.9999, 359.9999),
        (-90, 45, 135),
        (350, 370, 20),
        (0, 450, 90),
        (359.9999999, 1e-7, 2e-7),
        (30, 30, 0),
    ],
)
def test_an_open_arc(tmp_path, start, end, degrees):
    assert length(arc(tmp_path, start, end)) == approx(degrees * pi / 180, rel=1e-9, abs=1e-15)


def test_what_is_assumed_is_noted(tmp_path):
    drawings = [ellipse(tmp_path, 0, tau), ellipse(tmp_path, 0, 6.283), ellipse(tmp_path, 1, 1)]
    drawings += [arc(tmp_path, 0, 450), arc(tmp_path, 30, 30)]
    assert [list(notes(drawing)) for drawing in drawings] == [
        [],
        ["ELLIPSE read as whole, being so to the digits that are printed"],
        ["ELLIPSE with equal parameters read as whole"],
        ["ARC of more than a turn read without its whole turns"],
        ["ARC with equal angles read as a point"],
    ]
