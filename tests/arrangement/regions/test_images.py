"""Affine images of regions, against the exact location of a point in every face."""

import math
import random

import numpy as np
import pytest

import curvemap as cm
from curvemap.arrangement.regions import images
from curvemap.curves.affine import Affine
from tests.support.files import new_dxf, read_dxf
from tests.support.generators import KINDS, MOTIONS, degenerate

DRAWN = ("circle", "arc", "polyline", "ellipse", "bezier", "segment", "line", "ray")


def some_faces(curves, rng):
    faces = cm.arrange(curves).faces
    return cm.Region.from_faces([faces[0], *(face for face in faces if rng.random() < 0.5)])


@pytest.mark.parametrize("seed", range(40))
def test_each_face_goes_to_its_image(seed):
    rng = random.Random(seed)
    region = some_faces(degenerate(seed, DRAWN if seed % 4 else tuple(KINDS), 6), rng)
    affine = Affine.of(rng.choice([*MOTIONS, (-1, 0, 0, 1, 0, 0), (1, 1, 1, -1, 0, 0)]))
    points = [face.interior_point for face in region.arrangement.faces]
    image = region.transformed(affine)
    assert np.array_equal(image.contains(list(map(affine.point, points))), region.contains(points))


@pytest.mark.parametrize("matrix", [(0, 1, 1, 0, 0, 0), (2, 1, 0, 1, 0, 0), (0, 1, 2, 1, 0, 0)])
def test_crossing_circles_need_no_location(matrix, monkeypatch):
    rng = random.Random(0)
    circles = [cm.Circle((rng.random(), rng.random()), 0.4) for _ in range(12)]
    region = some_faces(circles, rng)
    monkeypatch.delattr(images, "_origins")
    assert region.transformed(matrix).transformed(Affine.of(matrix).inverse) == region


def test_a_welded_region_keeps_its_setting_and_layers(tmp_path):
    document, space = new_dxf()
    space.add_lwpolyline([(0, 0), (2, 0), (2, 2), (0, 2), (0, 1e-9)], dxfattribs={"layer": "CUT"})
    image = cm.Region.from_curves(read_dxf(tmp_path, document)).transformed((-3, 0, 0, 1, 0, 0))
    assert (image.area, image.units) == (pytest.approx(12), "mm")
    assert image.arrangement.curves[0].properties["layer"] == "CUT"


def test_nothing_and_everything():
    empty = cm.Region.from_faces([])
    assert empty.transformed(MOTIONS[1]).is_empty and (~empty).transformed(MOTIONS[1]) == ~empty
    with pytest.raises(cm.CurvemapError, match="singular"):
        empty.transformed((1, 2, 2, 4, 0, 0))


def test_a_turned_disc_is_outlined_by_a_circle():
    cos, sin = math.cos(1), math.sin(1)
    disc = cm.Region.from_curves(cm.Circle((0, 0), 2, name="bore"))
    (outline,) = disc.transformed([[cos, -sin, 3], [sin, cos, 0]]).outlines()
    assert (type(outline), outline.name, outline.centre) == (cm.Circle, "bore", (3, 0))
    assert outline.radius == pytest.approx(2, rel=1e-15)
