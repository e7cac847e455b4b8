"""What tubes say of an arc, against closed forms and the exact tier.

Loose goals make the true errors large, so that a bound which is too small shows.
"""

import json
import math
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
import shapely
from flint import acb, arb, fmpq

import curvemap as cm
from curvemap._kernel import Chart, bulge_between, length_between, probe_sleeve
from curvemap.algebra.balls import precision
from curvemap.algebra.reals import Algebraic
from curvemap.arrangement.filters.supports import CloseUp, Frame, Supports
from curvemap.arrangement.noding.oracle import Oracle
from curvemap.topology.implicit.series import Quadrature
from curvemap.topology.points import AlgebraicPoint
from tests.support.balls import exact, holds
from tests.support.generators import MOTIONS

# By equation: all the bounded area, and all the length. They have ends of every kind.
with precision(200):
    PI, ROOT_3 = arb.pi(), arb(3).sqrt()
    CLOSED_FORMS = {
        "x^2 + 4y^2 = 4": (2 * PI, 8 * acb(0.75).elliptic_e().real),
        "27y^2 = x (x - 9)^2": (72 * ROOT_3 / 5, 12 * ROOT_3),
        "(x^2+y^2-1)^3 + 27x^2y^2": (3 * PI / 8, arb(6)),
        "(x^2+y^2-x)^2 = x^2+y^2": (3 * PI / 2, arb(8)),
        "(x^2+y^2)^3 = (x^2-y^2)^2": (PI / 2, 8 * acb(0.75).elliptic_e().real),
    }

HARD = [
    "(y - x^2)^2 = x^21 - x^22",  # two branches that double-doubles cannot part
    "(x^2 + y^2 - 1)^2 = 1e-16 (2 + x)",
    "(y - x)(y - 2x) + x^4 + y^4 = 1e-60",
    "x^60 + y^60 = 1",  # whose expansions are cut short
    "y^2 + 1e16 (x - 1)(x - 2)(x - 3)(x - 4)",
    "(x - 500000)^4 + (y - 5000000)^4 = 10000",
    "x^4 + y^4 + 1e-40 x y = 1e-80",
    "((x - 1/3)^2 + y^2)^5 = ((x - 1/3)^4 - 6(x - 1/3)^2 y^2 + y^4)^2",
]


def dcel_of(curve):
    return cm.arrange([curve])._model.dcel


def bounded_parts(dcel):
    return [dcel.exact_edge(edge) for edge in np.flatnonzero(dcel.bounded_edges)]


def refuse(*_):
    raise AssertionError("the exact tier was asked")


@pytest.mark.parametrize("equation", CLOSED_FORMS)
@pytest.mark.parametrize("turned", [False, True])
def test_measures_hold_the_closed_forms(equation, turned):
    curve = cm.Implicit(equation)
    dcel = dcel_of(curve.transformed(MOTIONS[0]) if turned else curve)
    edges = np.flatnonzero(dcel.bounded_faces[dcel.sides].any(axis=1))
    parts = [CloseUp(*dcel.exact_edge(edge)) for edge in edges]
    above, below = dcel.bounded_faces[dcel.sides[edges]].T.astype(int)
    area, length = CLOSED_FORMS[equation]
    with precision(200):
        for bits in (4, 12, 24, 40, 70):
            total = sum(int(way) * part.area_under(bits) for way, part in zip(below - above, parts))
            assert total.contains(area) and total.rad() < area * 2.0 ** (5 - bits)
        for bits in (2, 10, 24, 37):
            total = sum(part.length(bits) for part in parts)
            assert total.contains(length) and total.rad() < length * 2.0 ** (3 - bits)


def test_the_length_of_an_exact_spine_holds_the_error_of_its_speed():
    (arc,) = dcel_of("2y = x^2").catalogue.piece(0).arcs
    part = CloseUp(arc, *(AlgebraicPoint.at(x, x * x / 2) for x in (fmpq(0), fmpq(9, 10))))
    with precision(200):
        end = arb(fmpq(9, 10))
        length = (end * (1 + end * end).sqrt() + end.asinh()) / 2
        assert all(part.length(bits).contains(length) for bits in range(4, 40, 4))


@pytest.mark.parametrize("seed", range(6))
def test_measures_of_parts_hold_those_of_the_series(seed):
    rng = random.Random(seed)
    terms = [f"{rng.randint(-9, 9)} x^{i} y^{j}" for i in range(4) for j in range(4 - i)]
    lines = [cm.Line((x, 0), (x, 1)) for x in (-0.75, 0.5)]
    dcel = cm.arrange(["x^4 + y^4 - 20 + " + " + ".join(terms), *lines])._model.dcel
    between_lines = np.isin(dcel.coordinates[dcel.end, 0], 0.5)[: dcel.edge_count]
    arc, start, end = dcel.exact_edge(np.argmax(between_lines & ~dcel.catalogue.straight[dcel.arc]))
    part = CloseUp(arc, start, end)
    with precision(200):
        area, length = arc.area_under(start, end, 44), arc.length(start, end, 36)
        for bits in (3, 9, 18, 27):
            assert part.area_under(bits).contains(area) and part.length(bits).contains(length)


@pytest.mark.parametrize("equation", [*CLOSED_FORMS, *HARD])
@pytest.mark.parametrize("share", [0.1, 1e-4])
def test_heights_and_samples_are_within_their_errors(equation, share):
    arrangement = cm.arrange([equation])
    tolerance = share * arrangement.window.diagonal
    supports = Supports()
    for arc, start, end in bounded_parts(arrangement._model.dcel)[:2]:
        left, right = float(start.x), float(end.x)
        steps = [2.0**-k for k in (20, 9, 4)]
        places = [left + t * (right - left) for t in (*steps, 0.4, *(1 - t for t in steps[::-1]))]
        ends = (Frame().balls(point, 200) for point in (start, end))
        samples, heights = probe_sleeve(supports[arc], *ends, tolerance, places)
        for x, (y, error) in zip(places, heights):
            assert holds((y, 0.0, error), arc.height(Algebraic.of(exact(x))))
            assert error < tolerance / 64 or x in (places[0], places[-1])
        line = np.array([(left, float(start.y)), *samples, (right, float(end.y))])
        assert (np.diff(line[:, 0]) > 0).all()
        for before, after in list(pairwise(line))[:: 1 + len(line) // 6]:
            xs = np.linspace(before[0], after[0], 5)[1:-1]
            points = shapely.points(xs, [float(arc.height(Algebraic.of(exact(x)))) for x in xs])
            assert (
                shapely.distance(points, shapely.LineString([before, after])).max() < tolerance / 2
            )


@pytest.mark.parametrize("equation", ["x^2 + 4y^2 = 4", "(x^2+y^2-1)^3 + 27x^2y^2"])
@pytest.mark.parametrize("distance", [0.05, 1e-4])
def test_a_guide_is_within_its_distance(equation, distance):
    arc, start, end = bounded_parts(dcel_of(equation))[0]
    line = shapely.LineString(Supports().polyline(arc, start, end, distance))
    xs = np.linspace(float(start.x), float(end.x), 65)[1:-1]
    points = shapely.points(xs, [float(arc.height(Algebraic.of(exact(x)))) for x in xs])
    assert shapely.distance(points, line).max() <= distance


@pytest.mark.parametrize("equation", HARD)
def test_hard_curves_are_drawn_and_measured_without_series_or_exact_steps(equation, monkeypatch):
    monkeypatch.setattr(Oracle, "trace", refuse)
    monkeypatch.setattr(Quadrature, "_sum", refuse)
    arrangement = cm.arrange([equation])
    polygons = arrangement.to_shapely().faces
    assert shapely.is_valid(polygons).all()
    for face, polygon in zip(arrangement.faces, polygons):
        if face.bounded:
            reach = 1e-4 * arrangement.window.diagonal
            assert abs(face.area - polygon.area) < reach * face.perimeter


def test_slivers_along_one_equation_have_their_areas_in_an_export(monkeypatch):
    monkeypatch.setattr(Quadrature, "_sum", refuse)
    # The radii are those at which r² = 1 ± 1e-8 √2, so the ring's area is 2 π 1e-8 √2.
    ring = cm.arrange(["(x^2 + y^2 - 1)^2 = 2e-16"]).__geo_interface__["features"][1]
    assert ring["properties"]["area"] == pytest.approx(2e-8 * math.sqrt(2) * math.pi, rel=1e-9)


def test_no_export_waits_for_a_sliver_that_is_beyond_tubes(monkeypatch):
    monkeypatch.setattr(Quadrature, "_sum", refuse)
    arrangement = cm.arrange(["(x^2 + y^2 - 1)^2 = 2e-60"])
    faces = json.loads(arrangement.to_geojson(layers="faces"))["features"]
    assert [face["properties"]["area"] for face in faces] == [None, None, pytest.approx(math.pi)]
    assert json.loads(arrangement.to_geojson(min_area=1e-9))["slivers_left_out"] == [1]


def test_specks_far_from_the_origin_have_their_lengths_without_series(monkeypatch):
    monkeypatch.setattr(Quadrature, "_sum", refuse)
    specks = cm.arrange(["(16x^5 - 20x^3 + 5x)^2 + (16y^5 - 20y^3 + 5y)^2 = 1e-12"])
    # Each is an ellipse to within its own size, and the middle one a circle.
    assert max(face.perimeter for face in specks.faces[1:]) == pytest.approx(4e-7 * math.pi)


def test_a_length_integrates_along_its_own_edge_only():
    arrangement = cm.arrange(["x^4 + y^4 = 1", "y^3 = x^3 - x"])
    assert next(edge for edge in arrangement.edges if edge.bounded).length > 0
    assert len(arrangement._model.dcel.supports._by_arc) == 1


@pytest.mark.parametrize("rows", [[], [[]], [[(1.0, 0.0, 0.0)]], [[], [(math.nan, 0.0, 0.0)]]])
def test_a_chart_that_proves_nothing_leaves_the_box(rows):
    zero, one = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0)

    class Useless:
        equation, turns = Chart(rows, (zero, zero)), ()

        def chart_about(self, *_):
            return self.equation

        def height(self, x, error):
            return x * x, 0.0, 0.0

        def poll(self):
            pass

    part = Useless(), (zero, zero), (one, one), 1e-9
    assert holds(bulge_between(*part), fmpq(-1, 6))
    length, error = length_between(*part)
    assert abs(length - (math.sqrt(5) / 2 + math.asinh(2) / 4)) < error < 0.5


def test_a_frame_rounds_outwards():
    value = Algebraic.of(fmpq(*Fraction(10**40 + 1, 3 * 10**40).as_integer_ratio()))
    for places in (5, 60, 200):
        assert holds(Frame().ball(value, 0, places), value)
