"""Misusing or interrupting the kernel's binding ends in an exception or a right result."""

import gc
import math
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

import curvemap as cm
from curvemap import _kernel, jobs
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.noding.catalogue import Catalogue
from curvemap.arrangement.noding.events import add_events
from curvemap.arrangement.noding.exact_points import ExactPoints
from curvemap.arrangement.noding.oracle import Oracle
from curvemap.curves.rows import (
    BEZIER,
    CIRCLE,
    CIRCULAR,
    ELLIPSE,
    FOREIGN,
    LINE,
    POLYLINE,
    RATIONAL,
)
from tests.support.checks import arrays_of

REFUSALS = (TypeError, ValueError, IndexError, AttributeError, RuntimeError, cm.InvariantError)
JOB = SimpleNamespace(threads=1, report=lambda *_: None)
CROSS = [[(POLYLINE, False, (0, 0, 2, 2))], [(POLYLINE, False, (0, 2, 2, 0))]]
CURVES = [
    cm.Circle((0, 0), 2),
    cm.Bezier([(-3, 0), (0, 4), (3, -1)]),
    cm.Line((0, 0), (1, 3)),
    cm.Point((0.5, -1)),
]


def ints(*values):
    return np.array(values, np.int64)


def solved(rows=CROSS):
    network = _kernel.Network(rows, JOB)
    network.solve(100, JOB)
    return network


def noded(rows=CROSS):
    network = solved(rows)
    network.node(JOB)
    return network


@pytest.mark.parametrize(
    "row",
    [
        None,
        (),
        [CIRCLE, 0, 0, 1],
        (99,),
        (-1,),
        ("circle", 0, 0, 1),
        (CIRCLE, 0, 0),
        (CIRCLE, 0, 0, "1"),
        (CIRCLE, 0, 0, None),
        (CIRCLE, 0, 0, (1, 0)),
        (CIRCLE, 0, 0, (1, -2)),
        (CIRCLE, 0, 0, (1, 2, 3)),
        (CIRCLE, 0, 0, (1.5, 2)),
        (CIRCLE, 0, 0, -1),
        (POLYLINE, False),
        (POLYLINE, False, ()),
        (POLYLINE, False, (0, 0, 1)),
        (POLYLINE, False, ((0, 0), (1, 1))),
        (POLYLINE, False, np.zeros((0, 2))),
        (POLYLINE, False, np.zeros((2, 3))),
        (POLYLINE, False, np.zeros(4)),
        (POLYLINE, False, np.array([["a", "b"]])),
        (POLYLINE, np.zeros(2), (0, 0)),
        (LINE, 1, 1, 1, 1, True, True),
        (LINE, 0, 0, 1, 1),
        (CIRCULAR, False, 0, 0, 1, 1, 0),
        (CIRCULAR, False, 0, 0, 1, 1, 0, 1, 0),
        (CIRCULAR, False, 0, 0, 1, 5, 0, 7, 1),
        (ELLIPSE, 1, 0, 0, 1, 0),
        (ELLIPSE, 2, 0, 0, 1, 0, 0, 0, 1, 5, 5),
        (BEZIER,),
        (BEZIER, 0, 0, 1),
        (RATIONAL, 0, 0, 1, 1),
    ],
    ids=repr,
)
def test_a_malformed_row_is_refused(row):
    with pytest.raises(REFUSALS):
        _kernel.Map(noded([[row]]), JOB)


@pytest.mark.parametrize(
    "row",
    [
        (FOREIGN,),
        (CIRCLE, 0, 0, 0),
        (CIRCLE, math.nan, 0, 1),
        (CIRCULAR, False, 0, 0, -1),
        (ELLIPSE, 1, 2, 2, 4, 0, 0),
        (POLYLINE, False, (0, 0, math.inf, 1)),
        (POLYLINE, False, np.array([[0, 0], [math.nan, 1]])),
        (BEZIER, *range(20)),
        (RATIONAL, 0, 0, 1, 1, 1, -1, 2, 0, 1),
        (RATIONAL, 0, 0, 0, 1, 1, 1, 2, 0, 1),
    ],
    ids=repr,
)
def test_a_row_that_the_kernel_cannot_take_is_declined_and_blocks_the_solving(row):
    network = _kernel.Network([[row]], JOB)
    assert network.declined() == [0]
    with pytest.raises(IndexError):
        network.solve(100, JOB)


def test_points_in_any_layout_are_read_rightly():
    points = np.array([[0.0, 1], [2, 5], [7, 3]])
    for array in np.asfortranarray(points), np.repeat(points, 2, axis=0)[::2], points.astype("f4"):
        assert (
            noded([[(POLYLINE, False, array)]]).coordinates(JOB)[1:-1].tolist() == points.tolist()
        )


@pytest.mark.parametrize("flag", [True, 1, np.True_])
def test_a_flag_in_a_row_is_read_by_its_truth(flag):
    assert len(noded([[(POLYLINE, flag, (0, 0, 1, 0, 1, 1))]]).start) == 3
    assert noded([[(LINE, 0, 0, 1, 1, flag, flag)]]).vertex_count == 2
    assert len(noded([[(CIRCULAR, flag, 0, 0, 25, 4, 3, 3, 4)]]).start) == 3


STEPS = {
    "add_point": (["pieces", "meetings"], lambda n: n.add_point(0, ((0, 0, 0), (0, 0, 0)))),
    "add_piece": (["pieces"], lambda n: n.add_piece(0, [])),
    "assign": (["pieces"], lambda n: n.assign(0, 0, False)),
    "solve": (["pieces"], lambda n: n.solve(100, JOB)),
    "add_meeting": (["meetings"], lambda n: n.add_meeting(2, 0, 1, False)),
    "add_overlap": (["meetings"], lambda n: n.add_overlap(0, 1)),
    "node": (["meetings"], lambda n: n.node(JOB)),
    "coordinates": (["noded"], lambda n: n.coordinates(JOB)),
    "point_of": (["noded"], lambda n: n.point_of),
    "Map": (["noded"], lambda n: _kernel.Map(n, JOB)),
}


@pytest.mark.parametrize("step", STEPS)
def test_a_call_out_of_order_is_refused(step):
    allowed, call = STEPS[step]
    stages = {"pieces": _kernel.Network(CROSS, JOB), "meetings": solved(), "noded": noded()}
    for stage, network in stages.items():
        if stage in allowed:
            call(network)
        else:
            with pytest.raises(RuntimeError, match="out of order"):
                call(network)


@pytest.mark.parametrize("step", STEPS)
def test_a_network_takes_no_call_while_it_is_solving_or_after_that_has_failed(step):
    network, call = _kernel.Network(CROSS, JOB), STEPS[step][1]
    with pytest.raises(RuntimeError, match="out of order"):
        network.solve(100, SimpleNamespace(threads=2, report=lambda *_: call(network)))
    with pytest.raises(RuntimeError, match="out of order"):
        call(network)


@pytest.mark.parametrize("index", [-2, 1000, 2**31, 2**70, 1.5, None])
def test_an_index_out_of_range_is_refused(index):
    fresh, network, dcel = _kernel.Network(CROSS, JOB), solved(), Dcel.of(CURVES).kernel
    locator, survey = _kernel.Locator(dcel), _kernel.Survey(fresh, [], 0.1, 0.2, JOB)
    for call in [
        lambda: _kernel.Survey(fresh, [(0, 0, 0, 0, [index])], 0.1, 0.2, JOB),
        lambda: survey.site_of(index),
        lambda: survey.near(index),
        lambda: survey.along(index),
        lambda: fresh.assign(index, 0, False),
        lambda: fresh.assign(0, index, False),
        lambda: fresh.add_piece(index, []),
        lambda: fresh.add_piece(0, [(0, index, True, True, False, True, 0, 1)]),
        lambda: fresh.set_equation(index, [[1], [1]], [], [[0]]),
        lambda: network.add_meeting(index, 0, 1, True),
        lambda: network.add_meeting(2, 0, index, True),
        lambda: network.add_overlap(index, 0),
        lambda: network.needs_box(0, index),
        lambda: network.solve_within(index, 0, (0, 0, 1, 1)),
        lambda: network.recipe(index),
        lambda: network.balls(index),
        lambda: noded().coordinate(index, True, JOB),
        lambda: dcel.length(index),
        lambda: dcel.lineage(dcel, [0, 1, 2, index]),
        lambda: _kernel.Filling(dcel, [(index, 1, 1)]),
        lambda: _kernel.Filling(dcel, [(0, 1, index)]),
        lambda: locator.first_vertex(index),
        lambda: locator.rising_edge(index),
        lambda: locator.next_above(index, 0),
        lambda: locator.next_above(0, index),
    ]:
        with pytest.raises((IndexError, TypeError)):
            call()


def test_a_bad_equation_is_refused():
    network = Catalogue([cm.Implicit("x y = 1"), cm.Implicit("x y = 2")]).kernel
    for rows, strips in ([], [[0]]), ([[1]], [[0]]), ([[1], []], [[0]]), ([[1], [1]], [[2]]):
        with pytest.raises((ValueError, IndexError)):
            network.set_equation(0, rows, [], strips)
    with pytest.raises(RuntimeError, match="out of order"):
        network.solve_within(0, 1, (0, 0, 1, 1))
    assert network.solve(100, JOB) == [(0, 1)]
    for box in (1, 0, 0, 1), (0, math.nan, 1, 1):
        with pytest.raises(ValueError, match="not in order"):
            network.solve_within(0, 1, box)
    for size in 0, 5e-324, 1e308, math.inf:
        assert network.solve_within(0, 1, (-size, -size, size, size)) == (size < 1)
    with pytest.raises(ValueError, match="no equation"):
        solved().solve_within(0, 1, (0, 0, 1, 1))


def test_terms_of_any_size_give_roots_or_none():
    one, far = (1, 0, None), 2**27
    for terms in [], [(0, 0, None)], [one, (0, 0, None)], [one, (1, 0, far)], [one] * 800:
        assert _kernel.real_roots(terms) is None
    assert _kernel.real_roots([(-(2**5000), far, None), one])[0][3] == far + 5000
    assert _kernel.real_roots([one, (-1, far, None), one]) is None
    with pytest.raises(ValueError, match="out of range"):
        _kernel.real_roots([one, (1, 2**40, None)])


def test_an_array_of_the_wrong_shape_or_content_is_refused():
    dcel = Dcel.of(CURVES[:2])
    own, oracle, network = dcel.kernel, dcel.noding.oracle(), solved()
    locator, window = _kernel.Locator(own), (0, 0, 1, 1)
    edges, vertices = np.arange(len(own.start)) < own.edge_count, dcel.noding.finite
    lines = _kernel.Polylines(own, edges, vertices, ints(), 8, 0.1, oracle)
    for call in [
        lambda: network.add_point(0, ((1, 0, None), (0, 0, None))),
        lambda: network.add_point(0, ((math.nan, 0, None), (0, 0, None))),
        lambda: own.areas(np.zeros((1, 2)), 1e-9, JOB),
        lambda: own.areas(np.zeros(own.edge_count), 1e-9, JOB),
        lambda: own.bounding_curves(np.ones(1, bool)),
        lambda: own.winding_numbers(ints(1), False),
        lambda: own.winding_numbers(np.full(own.edge_count, 2**40), False),
        lambda: own.lineage(own, [0]),
        lambda: own.lineage(Dcel.of(CURVES[2:]).kernel, [0, 1]),
        lambda: locator.locate(np.zeros(2), None, oracle),
        lambda: locator.locate(np.zeros((1, 3)), None, oracle),
        lambda: locator.locate(np.array([["0", "0"]]), None, oracle),
        lambda: locator.locate(np.zeros((2, 2)), [0, 0], oracle),
        lambda: locator.search(np.zeros((0, 2)), None, 1, oracle),
        lambda: _kernel.Polylines(own, edges[1:], vertices, ints(), 8, 0.1, oracle),
        lambda: _kernel.Polylines(own, ~edges, vertices, ints(), 8, 0.1, oracle),
        lambda: _kernel.Polylines(own, edges, ~vertices, ints(), 8, 0.1, oracle),
        lambda: _kernel.Polylines(own, edges, vertices, ints(99), 8, 0.1, oracle),
        lambda: _kernel.Polylines(own, edges, vertices, ints(), math.inf, 0.1, oracle),
        lambda: _kernel.Polylines(own, edges, vertices, ints(), 8, math.nan, oracle),
        lambda: _kernel.Polylines(own, edges, vertices, ints(), 8, 0, oracle),
        lambda: lines.ring_points(ints(999), ints(0, 1), window),
        lambda: lines.ring_points(ints(0, 2), ints(), window),
        lambda: lines.ring_points(ints(0, 2), ints(2, 0), window),
        lambda: lines.ring_points(ints(0, 2), ints(0, 3), window),
        lambda: _kernel.rings(own, ints(0), ints(), False),
        lambda: _kernel.rings(own, ints(0), ints(0, 2), False),
        lambda: _kernel.rings(own, ints(own.face_count), ints(0, 1), False),
        lambda: own.closed_spans(np.zeros(99, bool)),
        lambda: _kernel.Enclosure(own, np.zeros(99, bool)),
        lambda: _kernel.components(-1, ints(), ints()),
        lambda: _kernel.components(2, ints(0), ints(2)),
        lambda: _kernel.components(2, ints(0), ints(0, 1)),
        lambda: _kernel.cycles(ints(1)),
        lambda: _kernel.cycles(ints([0])),
        lambda: _kernel.cycles([0]),
        lambda: _kernel.Survey(network, [], math.nan, 1, JOB),
        lambda: _kernel.Survey(_kernel.Network([[(FOREIGN,)]], JOB), [], 1, 1, JOB),
        lambda: _kernel.spans_near(network, np.zeros((2, 2)), np.zeros(1), JOB),
        lambda: _kernel.spans_near(network, np.full((1, 2), np.nan), np.zeros(1), JOB),
        lambda: _kernel.Locator(None),
        lambda: _kernel.Map(own, oracle),
        lambda: _kernel.Network(CROSS, None),
        lambda: _kernel.Network([None], JOB),
    ]:
        with pytest.raises(REFUSALS):
            call()


@pytest.mark.parametrize("seed", range(4))
def test_meetings_and_overlaps_that_are_wrong_never_break_the_kernel(seed):
    rng, refused = random.Random(seed), 0
    for _ in range(100):
        catalogue = Catalogue(CURVES)
        network, arcs = catalogue.kernel, range(len(catalogue.piece_of))
        network.solve(100, JOB)
        if rng.random() < 0.7:
            network.add_meeting(rng.randrange(11), *rng.choices(arcs, k=2), rng.random() < 0.5)
        else:
            network.add_overlap(*rng.choices(arcs, k=2))
        oracle = Oracle(catalogue, ExactPoints(catalogue))
        try:
            network.node(oracle)
            dcel = _kernel.Map(network, oracle)
        except REFUSALS:
            refused += 1
        else:
            assert dcel.face.min() >= -1 and dcel.face.max() < dcel.face_count
    assert refused > 30


@pytest.mark.parametrize("ends", [(3, 2), (1, 0), (2, 0)])
def test_an_arc_whose_ends_are_out_of_order_is_refused(ends):
    network = _kernel.Network([*CROSS[:1], [(FOREIGN,)]], JOB)
    with pytest.raises(REFUSALS):
        piece = network.add_piece(1, [(*ends, True, False, False, True, -9, 9)])
        network.assign(1, piece, False)
        network.solve(100, JOB)
        network.node(JOB)
        _kernel.Map(network, JOB)


def test_each_object_keeps_alive_what_it_is_made_from():
    dcel = _kernel.Map(noded([[(CIRCLE, 0, 0, 1)]]), JOB)
    locator, filling = _kernel.Locator(dcel), _kernel.Filling(dcel, [])
    del dcel
    gc.collect()
    assert locator.locate(np.zeros((1, 2)), None, JOB)[1].tolist() == [1]
    assert filling.inside_any().tolist() == [False, True]


class Failing:
    """An oracle that fails at one call of one method."""

    def __init__(self, oracle, method, countdown, failure):
        self._oracle, self._method = oracle, method
        self._countdown, self._failure = countdown, failure

    def __getattr__(self, name):
        if name == self._method:
            self._countdown -= 1
            if self._countdown < 0:
                return self._failure
        return getattr(self._oracle, name)


def raising(*_):
    raise ZeroDivisionError


@pytest.mark.parametrize("method", ["report", "compare", "side", "order", "rounded", "trace"])
@pytest.mark.parametrize(
    ("failure", "error"),
    [(raising, ZeroDivisionError), (lambda *_: "no", (TypeError, RuntimeError))],
)
def test_an_oracle_that_fails_ends_the_call_with_its_error(method, failure, error):
    curves = [cm.Circle((0, 0), 2), cm.Circle((0, 0), 1), cm.Circle((0, 1), 1), cm.Point((0, 0.5))]
    curves += [cm.Bezier([(-3, y), (0, y + bow), (3, y)]) for y in (2.5, 3.5) for bow in (0.2, 0.4)]
    for countdown in 0, 1:
        catalogue = Catalogue(curves, fast=False)
        network = catalogue.kernel
        add_events(catalogue, network.solve(100, JOB))
        if method == "report" and error is not ZeroDivisionError:
            failure = None  # any answer will do for a report, but it must be a function
        oracle = Failing(Oracle(catalogue, ExactPoints(catalogue)), method, countdown, failure)
        with pytest.raises(error):
            network.node(oracle)
            dcel = _kernel.Map(network, oracle)
            edges = np.arange(len(dcel.start)) < dcel.edge_count
            vertices = np.isfinite(network.coordinates(oracle)).all(axis=1)
            _kernel.Polylines(dcel, edges, vertices, ints(), 4, 0.1, oracle)


@cache
def crowd():
    """Enough curves for several tasks of each kind."""
    rng, curves = random.Random(1), []
    for _ in range(230):
        x, y = rng.uniform(0, 12), rng.uniform(0, 12)
        points = [(x + rng.uniform(-1, 1), y + rng.uniform(-1, 1)) for _ in range(6)]
        curves += [cm.Circle((x, y), 0.7), cm.Bezier(points[:4]), cm.Segment(*points[4:])]
    return curves


def exports_of(arrangement):
    shapes = [shapely.to_wkb(part).tolist() for part in arrangement.to_shapely(0.01)]
    return shapes, arrangement._model.measures.quick_areas.tobytes()


@cache
def alone():
    arrangement = cm.arrange(crowd())
    return arrays_of(arrangement), exports_of(arrangement)


def test_two_workers_give_the_same_arrays_and_exports():
    reports = []
    arrangement = cm.arrange(crowd(), workers=2, progress=lambda *report: reports.append(report))
    assert max(total for stage, _, total in reports if stage == "batches") > 2
    assert len(arrangement.edges) > 8192
    assert (arrays_of(arrangement), exports_of(arrangement)) == alone()


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("stage", ["batches", "sweep"])
@pytest.mark.parametrize("error", [KeyboardInterrupt, cm.TimeLimitError])
def test_the_kernel_stops_in_the_middle(workers, stage, error, monkeypatch):
    seen, callers = [], set()

    def progress(own, done, total):
        callers.add(threading.get_ident())
        seen.append(own)
        if own == stage and error is KeyboardInterrupt:
            raise KeyboardInterrupt
        if own == stage:
            monkeypatch.setattr(jobs, "time", SimpleNamespace(monotonic=lambda: math.inf))

    with pytest.raises(error):
        cm.arrange(crowd(), workers=workers, progress=progress, timeout=1e6)
    assert seen.count(stage) == 1 and callers == {threading.get_ident()}
    monkeypatch.undo()
    assert arrays_of(cm.arrange(crowd(), workers=workers)) == alone()[0]


def test_several_threads_can_use_one_map():
    def answers(arrangement):
        points = [(Fraction(k, 7), Fraction(k * k % 83, 7)) for k in range(80)]
        return (
            [arrangement.locate(point).index for point in points],
            [edge.length for edge in arrangement.edges[:80]],
            exports_of(arrangement),
        )

    shared = cm.arrange(crowd()[:240], workers=2)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(answers, [shared] * 4))
    assert found == [answers(cm.arrange(crowd()[:240]))] * 4
