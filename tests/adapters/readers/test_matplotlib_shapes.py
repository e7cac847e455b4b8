"""matplotlib's paths and patches as input."""

import math

import numpy as np
import pytest
from matplotlib import patches
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

import curvemap as cm

GAP = math.nan, math.nan
CODES = {"S": 0, "M": 1, "L": 2, "Q": 3, "C": 4, "Z": 79, "?": 5}


def path_of(letters, *points):
    return Path(np.reshape(points, (-1, 2)), letters and [CODES[letter] for letter in letters])


@pytest.mark.parametrize(
    ("path", "data"),
    [
        (path_of(None), ""),
        (path_of(None, (1, 1)), ""),
        (path_of(None, (0, 0), (0.1, 0), (1, 1)), "M0 0H.1L1 1"),
        (path_of("MLLZ", (0, 0), (1, 0), (1, 1), (7, 7)), "M0 0H1V1Z"),
        (path_of("MLLZ", (0, 0), (1, 0), (1, 1), GAP), "M0 0H1V1Z"),
        (path_of("MLLZL", (0, 0), (1, 0), (1, 1), (7, 7), (0, 5)), "M0 0H1V1ZV5"),
        (path_of("MQQCCC", *[(k, k % 2) for k in range(6)]), "M0 0Q1 1 2 0C3 1 4 0 5 1"),
        (path_of("MMLM", (9, 9), (0, 0), (1, 0), (5, 5)), "M0 0H1"),
        (path_of("MLSL", (0, 0), (1, 0), (2, 2), (3, 3)), "M0 0H1"),
        (path_of(None, GAP, (0, 0), (1, 0), (2, math.inf), (3, 0), (4, 0)), "M0 0H1M3 0H4"),
        (path_of("MQQL", (0, 0), GAP, (2, 0), (3, 0)), "M2 0H3"),
        (path_of("MLLLLZ", (0, 0), (1, 0), GAP, (1, 1), (0, 1), GAP), "M0 0H1M1 1H0V0"),
        (path_of("MLLZ", (0, 0), (1, 0), GAP, (0, 0)), "M0 0H1"),
        (path_of("MLLZ", GAP, (1, 0), (1, 1), (0, 0)), "M1 0V1"),
        (Path(np.ma.masked_equal([(0, 0), (1, 0), (9, 9), (2, 0), (3, 0)], 9)), "M0 0H1M2 0H3"),
    ],
)
def test_paths_are_what_matplotlib_draws(path, data):
    assert cm.arrange(path).curves == cm.arrange([path]).curves == (cm.Path(data),)


@pytest.mark.parametrize(
    ("letters", "cause"),
    [("MLQ", "vertex 2 .* lacks"), ("MQS", "vertex 1 .* lacks"), ("ML?", "unknown code 5")],
)
def test_bad_paths(letters, cause):
    with pytest.raises(cm.CurvemapError, match=f"curve 0: .*{cause}"):
        cm.arrange(path_of(letters, (0, 0), (1, 0), (1, 1)))


def test_text():
    region = cm.Region.from_curves(TextPath((0, 0), "B i", size=10), rule="nonzero")
    assert (len(region.components), len(region.holes)) == (3, 2)


def test_patches_are_in_data_coordinates():
    axes = Figure().add_subplot(xlim=(0, 10), ylim=(0, 10))
    moved = Affine2D().translate(1, 0) + axes.transData
    for patch, curve in [
        (patches.Circle((1, 2), 0.1), cm.Circle((1, 2), 0.1)),
        (patches.Circle((1, 2), 3, transform=moved), cm.Circle((2, 2), 3)),
        (patches.Ellipse((1, 2), 4, 2, angle=30), cm.Ellipse((1, 2), 2, 1, angle=30)),
        (patches.Rectangle((1, 2), 3, 4), cm.Path("M1 2h3v4h-3z")),
        (patches.Polygon([(0, 0), (1, 0), (0, 1)], transform=moved), cm.Path("M1 0h1L1 1z")),
    ]:
        assert cm.arrange(axes.add_patch(patch)).curves == (curve,)
    assert len(cm.arrange(patches.Arc((0, 0), 2, 2, theta2=90)).loose_ends) == 2


@pytest.mark.parametrize(
    ("patch", "share", "holes"),
    [
        (patches.Wedge((0, 0), 2, 0, 90), 1, 0),
        (patches.Wedge((0, 0), 2, 0, 360), 4, 0),
        (patches.Wedge((0, 0), 2, 0, 360, width=1), 3, 1),
        (patches.Annulus((0, 0), 2, 1), 3, 1),
    ],
)
def test_round_patches_are_closed(patch, share, holes):
    region = cm.Region.from_curves(patch)
    assert (region.area, len(region.holes)) == (pytest.approx(share * math.pi, rel=1e-4), holes)
