"""The distance that `inspect` and `arrange` suggest."""

import pytest

import curvemap as cm
from curvemap import Circle, Polyline, Segment
from curvemap.api.inspection import snap_suggestion
from curvemap.arrangement.diagnosis.snaps import just_above
from tests.support.cutting import box, corners, fill, gapped, lines


def suggested(*curves):
    return snap_suggestion(cm.arrange(curves))


@pytest.mark.parametrize(
    "gap, distance", [(0.02, 0.021), (0.05, 0.06), (0.0999, 0.11), (3.3e-7, 4e-7), (870, 900)]
)
def test_round_numbers(gap, distance):
    assert just_above(gap) == distance


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_it_closes_gaps_of_several_sizes(scale):
    gaps = [0.001, 0.02, 0.3]
    curves = [
        gapped(30 * k * scale, 0, 20 * scale, 20 * scale, g * scale) for k, g in enumerate(gaps)
    ]
    safe, bold = suggested(*curves)
    assert 0.3 * scale < safe.snap < 0.4 * scale
    assert (safe.closed_ends, safe.open_ends, bold) == (6, 0, None)
    assert len(fill(curves, snap=safe.snap).components) == 3


def test_ends_that_close_no_outline_do_not_raise_it():
    centre_line = Segment((50, 2), (50, 58))
    safe, _ = suggested(gapped(0, 0, 100, 60, 0.01), centre_line)
    assert (safe.snap, safe.open_ends) == (0.011, 2)
    assert suggested(box(0, 0, 100, 60), centre_line) == (None, None)


SLOTTED = [(0, 0), (20, 0), (20, 9), (9.2, 9), (9.2, 2), (9, 2), (9, 9), (0, 9)]


@pytest.mark.parametrize(
    "feature",
    [
        lines(corners(5, 5, 0.2, 0.2)),
        lines(corners(5, 5, 0.2, 8)),
        [box(5, 5, 3, 3), box(8.2, 6, 3, 3)],
        lines([(x + 200, y) for x, y in SLOTTED]),
    ],
    ids=["small hole", "thin slot", "thin wall", "notch"],
)
def test_it_spares_features_that_are_smaller_than_a_gap(feature):
    safe, bold = suggested(gapped(0, 0, 20, 20, 0.01), gapped(50, 0, 20, 20, 0.5), *feature)
    assert (safe.snap, safe.open_ends) == (0.011, 2)
    assert bold.snap == 0.6 and bold.harm.curve >= 2


def test_a_hole_that_cannot_move_is_no_obstacle():
    safe, _ = suggested(gapped(0, 0, 20, 20, 0.5), Circle((5, 5), 0.1))
    assert safe.snap == 0.6


def test_a_wall_that_stops_a_hair_short():
    safe, _ = suggested(box(0, 0, 100, 60), Segment((50, 0), (50, 59.99)))
    assert safe.closed_ends == 1


def test_nothing_is_suggested_for_a_curve_that_is_meant_to_be_open():
    assert suggested(Polyline(corners(0, 0, 10, 10))) == (None, None)
    assert suggested(cm.Ray((0, 0), (1, 0)), "y = x^2 + 1") == (None, None)
