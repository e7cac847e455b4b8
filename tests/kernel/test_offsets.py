"""The bands along one Bézier, against its true offset."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely

from curvemap._kernel import bands, probe_rim, shortest_decimal

TIMES = np.linspace(0, 1, 2001)[:, None]


def points_of(numbers, weights=()):
    controls = np.reshape(numbers, (-1, 2))
    degree = len(controls) - 1
    ranks = np.arange(degree + 1)
    basis = [math.comb(degree, k) for k in ranks] * TIMES**ranks * (1 - TIMES) ** ranks[::-1]
    basis *= weights or 1
    return basis @ controls / basis.sum(axis=1, keepdims=True)


def random_track(seed):
    rng = random.Random(seed)
    count = rng.choice([3, 4, 4, 6, 9])
    numbers = [float(rng.randint(0, 9)) for _ in range(2 * count)]
    return numbers, [rng.choice([0.5, 1, 2]) for _ in range(count)] if seed % 3 == 0 else []


@pytest.mark.parametrize("seed", range(30))
def test_rims_and_arcs_are_within_the_error(seed):
    numbers, weights = random_track(seed)
    distance, error = 0.5, 0.004
    rows = bands(numbers, weights, distance, error, 1e-14, seed % 5 == 0)
    track = points_of(numbers, weights)
    line = shapely.LineString(track)
    assert rows[0][:2] + rows[-1][2:4] == pytest.approx(numbers[:2] + numbers[-2:], abs=1e-14)
    for before, after in pairwise(rows):
        assert before[2:4] == pytest.approx(after[:2], abs=1e-14)
    for row in rows:
        if len(row) == 17:
            # Another part of the track may be nearer, so the distance to all of it is no greater.
            reaches = shapely.distance(shapely.points(points_of(row[8:16])[::50]), line)
            assert reaches.max() <= distance + error
        elif len(row) == 10:
            start, end, sweep = complex(*row[:2]), complex(*row[2:4]), row[8]
            middle = (start + end) / 2 - 1j * (end - start) / 2 * math.tan(sweep / 4)
            assert shapely.Point(middle.real, middle.imag).distance(line) <= error


@pytest.mark.parametrize("error", [1e-2, 1e-5, 1e-9])
@pytest.mark.parametrize("distance", [0.25, 3])
def test_the_rims_of_a_circle_are_within_the_error_of_a_circle(distance, error):
    rows = bands([1, 0, 1, 1, 0, 1], [1, 0.5**0.5, 1], distance, error, 1e-14, False)
    radii = np.hypot(*np.vstack([points_of(row[8:16]) for row in rows]).T)
    assert np.abs(radii - 1 - distance).max() <= error
    assert len(rows) <= 1 + (distance / error) ** 0.2


def pushed(y_first, y_second, x_first=1, x_second=2):
    """Whether a cubic is proved to be within 0.01 of the offset by 1 of a nearly level track."""
    track = [0, 0, 1, 1e-9, 2, 1e-9, 3, 0]
    return probe_rim(track, [0, -1, x_first, y_first - 1, x_second, y_second - 1, 3, -1], 1, 0.01)


@pytest.mark.parametrize("way", [1, -1])
def test_a_rim_is_proved_only_within_its_share_of_the_error(way):
    # Moving both handles by h moves the middle by 3 h / 4, and the share is 3 / 4 too.
    assert pushed(0.0099 * way, 0.0099 * way)
    assert not pushed(0.0101 * way, 0.0101 * way)


def test_a_rim_is_proved_only_if_it_keeps_in_step():
    # The greatest slant is √(0.8 × 0.0025 × 1.9825), or 0.063.
    assert pushed(0, 0, 1.08, 2.08)
    assert not pushed(0, 0, 1.09, 2.09)


def test_no_rim_is_proved_where_the_track_turns_within_the_distance():
    # Each segment is all but a normal of length 1, but the track starts by turning on the spot.
    rim = [0, -1, 0.001, -1, 1, -1.0003, 3, -1.001]
    assert probe_rim([0, 0, 0.001, 0, 1, 0.0003, 3, 0.001], rim, 1, 0.01)
    assert not probe_rim([0, 0, 0.001, 0, 1, -0.0003, 3, -0.001], rim, 1, 0.01)


def test_a_bump_between_the_samples_is_not_missed():
    """Its weight keeps it within the first hundredth of the parameter."""
    numbers, weights = [0, 0, 0.5, 0.3, 1, 0, 5, 0, 9, 0], [1, 3e3, 3e6, 3e6, 3e6]
    rows = bands(numbers, weights, 0.1, 0.001, 1e-14, True)
    assert max(row[3] for row in rows) > 0.05


def test_an_error_under_the_rounding_is_declined():
    assert bands([0, 0, 1, 1, 2, 0], [], 1, 1e-14, 0, False) is None


@pytest.mark.parametrize(
    "numbers, weights, distance, error",
    [
        ([0, 0], [], 1, 0.1),
        ([0] * 20, [], 1, 0.1),
        ([0, 0, 1, 1, 2], [], 1, 0.1),
        ([0, 0, 1, math.nan, 2, 0], [], 1, 0.1),
        ([0, 0, 1, 1, 2, 0], [1, 1], 1, 0.1),
        ([0, 0, 1, 1, 2, 0], [1, -1, 1], 1, 0.1),
        ([0, 0, 1, 1, 2, 0], [], 1, 0.5),
        ([0, 0, 1, 1, 2, 0], [], math.inf, 0.1),
        ([0, 0, 1, 1, 2, 0], [], 1, 0),
    ],
)
def test_bad_arguments_are_refused(numbers, weights, distance, error):
    with pytest.raises(ValueError):
        bands(numbers, weights, distance, error, 0, False)


def test_shortest_decimals():
    values = 0.0, -0.1, 1500.0, 5e-324, 0.1 + 0.2
    expected = [(0, 0), (-1, -1), (15, 2), (5, -324), (30000000000000004, -17)]
    assert list(map(shortest_decimal, values)) == expected
    with pytest.raises(ValueError):
        shortest_decimal(math.inf)
