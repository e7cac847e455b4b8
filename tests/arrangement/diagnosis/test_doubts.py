"""`Region.doubts`: each names its cause, and the option that it names does mend it."""

import math
import re

import pytest

import curvemap as cm
from curvemap import Circle, Polyline, Segment
from tests.support.cutting import box, corners, fill, gapped, lines

HOLES = [Circle((20, 20), 5), Circle((70, 40), 5)]
PLATE_AREA = 6000 - 50 * math.pi
PARTS = [box(10, 10, 30, 20), box(20, 15, 2, 2), box(50, 10, 30, 20)]


def snap_in(doubt):
    return float(re.search(r"snap=([\d.e-]+\d)", doubt)[1])


@pytest.mark.parametrize(
    "curves",
    [
        [box(0, 0, 100, 60), *HOLES],
        [*lines(corners(0, 0, 100, 60)), *HOLES, Segment((-5, 20), (105, 20))],
        [box(0, 0, 100, 60), Segment((0, 0), (100, 60))],
        [box(0, 0, 100, 60), box(10, 10, 80, 40)],
        [box(0, 0, 100, 60), box(5, 5, 70, 50), Circle((90, 9), 2), Circle((90, 51), 2)],
        [Circle((0, 0), 3), Circle((0, 0), 2), Circle((0, 0), 1)],
        [Circle((0, 0), 1), Circle((2, 0), 1), box(5, 0, 1, 1), box(6, 1, 1, 1), box(6, 0, 1, 1)],
        [box(0, 0, 100, 60), *HOLES, *(Segment((x, -5), (x, 65)) for x in (10, 30))],
    ],
)
def test_a_plain_drawing_raises_none(curves):
    assert fill(curves).doubts == ()


@pytest.mark.parametrize(
    "outline",
    [
        [gapped(0, 0, 100, 60, 0.01)],
        [gapped(0, 0, 100, 60, 2)],
        [Segment(a, b) for a, b in [((0, 0), (99.9, 0)), ((100, 0), (100, 59.9))]]
        + [Segment(a, b) for a, b in [((100, 60), (0.1, 60)), ((0, 60), (0, 0.1))]],
        [Polyline([(-0.2, 0), (100, 0), (100, 60), (0, 60), (0, -0.2)])],
    ],
)
def test_an_outline_that_nearly_closes_round_holes(outline):
    (doubt,) = fill(outline + HOLES).doubts
    assert "nearly close round 2 outlines" in doubt
    mended = fill(outline + HOLES, snap=snap_in(doubt))
    assert (mended.area, mended.doubts) == (pytest.approx(PLATE_AREA, rel=0.02), ())


def test_an_outline_that_stops_short_of_the_middle_of_another():
    """The small hole rules out a safe snap, so only the search for openings can find this."""
    beside = [box(-50, -20, 50, 100), *lines(corners(-9, 0, 0.1, 0.1)), gapped(0, 200, 9, 9, 0.15)]
    curves = [*beside, Polyline([(0, 0), (100, 0), (100, 60), (0.5, 60)]), *HOLES]
    doubt, *_ = fill(curves).doubts
    assert "nearly close round 2 outlines" in doubt and "miss by 0.5 at (0.5, 60)" in doubt
    assert (20, 20) in fill(curves) and (20, 20) not in fill(curves, snap=snap_in(doubt))


def test_a_hole_that_nearly_closes():
    curves = [box(0, 0, 100, 60), gapped(10, 10, 10, 10, 0.05)]
    (doubt,) = fill(curves).doubts
    assert fill(curves, snap=snap_in(doubt)).area == pytest.approx(5900, abs=1)


def test_a_missing_side_is_too_wide_to_snap():
    (doubt,) = fill([Polyline(corners(0, 0, 100, 60)), *HOLES]).doubts
    assert "miss by 60 at (0, 0)" in doubt and "snap=" not in doubt


@pytest.mark.parametrize(
    "inside, area",
    [
        (PARTS, 1196),
        (PARTS[:2], 596),
        ([box(2, 2, 45, 50), box(50, 2, 45, 50)], 4500),
    ],
)
def test_a_sheets_border(inside, area):
    curves = [box(0, 0, 100, 60), *inside]
    (doubt,) = fill(curves).doubts
    assert "(0, 0) looks like a sheet's border" in doubt and "skip_border=True" in doubt
    for mended in fill(curves, skip_border=True), cm.Region.from_curves(curves, skip_border=True):
        assert (mended.area, mended.skipped, mended.doubts) == (area, (0,), ())


def test_a_border_on_a_layer_of_its_own_is_mended_by_leaving_that_out():
    (doubt,) = fill([box(0, 0, 100, 60, "A4"), *PARTS]).doubts
    assert doubt.endswith("use exclude_layers='A4'")
    (doubt,) = fill([box(0, 0, 100, 60, "Sheet 1"), box(5, 5, 9, 9, "cut")]).doubts
    assert doubt.endswith("use exclude_layers='Sheet 1'")


def test_skip_border_takes_every_sheet_and_spares_what_lies_beside_them():
    sheets = [box(0, 0, 100, 60), *PARTS, box(0, 100, 100, 60), box(5, 105, 2, 2)]
    beside = [box(200, 0, 10, 10), box(202, 2, 1, 1)]
    assert fill(sheets + beside, skip_border=True).area == 1196 + 4 + 99


def test_an_open_part_on_a_sheet_shows_once_the_border_is_skipped():
    curves = [box(-50, -50, 300, 200), gapped(0, 0, 100, 60, 0.1), *HOLES]
    (doubt,) = fill(curves, skip_border=True).doubts
    assert "nearly close round 2 outlines" in doubt


@pytest.mark.parametrize("second", [box(5, 5, 10, 10), Circle((10, 10), 3), box(5, 0, 10, 10)])
def test_outlines_that_overlap(second):
    (doubt,) = fill([box(0, 0, 10, 10), second]).doubts
    assert "outlines overlap" in doubt and "rule='nonzero'" in doubt
    assert fill([box(0, 0, 10, 10), second], rule="nonzero").doubts == ()


def test_overlaps_between_layers_point_to_the_layers():
    (doubt,) = fill([box(0, 0, 10, 10, "cut"), box(5, 5, 10, 10, "pocket")]).doubts
    assert "layers=" in doubt


def test_a_hole_with_a_line_to_each_corner_may_be_waste():
    outer, inner = corners(0, 0, 9, 9), corners(3, 3, 3, 3)
    (doubt,) = fill(lines(outer) + lines(inner) + list(map(Segment, outer, inner))).doubts
    assert "all round 1 face, first at (3, 3)" in doubt


def test_no_material_at_all():
    assert "no material" in fill([Segment((0, 0), (1, 1))]).doubts[0]


def test_a_drawing_past_the_range_of_areas_is_not_passed_as_sound():
    curves = [box(0, 0, 1e200, 1e200), gapped(1e199, 1e199, 1e199, 1e199, 1e190)]
    assert "too large to check" in fill(curves).doubts[0]
    with pytest.raises(cm.CurvemapError, match="borders cannot be found"):
        fill(curves, skip_border=True)


def test_other_regions_have_none():
    assert (fill([box(0, 0, 100, 60), *PARTS]) | fill(HOLES)).doubts == ()


def test_a_snap_that_is_in_force_is_not_offered_again():
    """No weld brings a spline's end onto its own middle."""
    outline = cm.Spline([(-9, 0), (100, 0), (100, 60), (0, 60), (0, 0.01)], degree=1)
    (doubt,) = fill([outline, *HOLES], snap=0.02).doubts
    assert "miss by 0.01" in doubt and "in the drawing" in doubt and "snap=" not in doubt
