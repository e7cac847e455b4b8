"""Misusing the kernel's courses ends in an exception or a sound result."""

import itertools

import numpy as np
import pytest

import curvemap as cm
from curvemap import _kernel
from curvemap.arrangement.dcel.dcel import Dcel
from tests.kernel.test_guards import CURVES, REFUSALS, Failing, ints, raising


def test_wrong_arrays_and_indices_are_refused():
    dcel = Dcel.of(CURVES)
    own, oracle, runs = dcel.kernel, dcel.noding.oracle(), [True] * len(CURVES)
    faces, edges = dcel.bounded_faces, np.ones(dcel.edge_count, bool)
    for call in [
        lambda: _kernel.ring_courses(own, faces[1:], [], runs, oracle),
        lambda: _kernel.ring_courses(own, ints(0), [], runs, oracle),
        lambda: _kernel.ring_courses(own, np.full(len(faces), -2), [], runs, oracle),
        lambda: _kernel.ring_courses(own, faces, [], runs[1:], oracle),
        lambda: _kernel.ring_courses(own, faces, [-1], runs, oracle),
        lambda: _kernel.ring_courses(own, faces, [99], runs, oracle),
        lambda: _kernel.ring_courses(own, faces, [], runs, None),
        lambda: _kernel.kept_courses(own, 0, edges[1:], [], oracle),
        lambda: _kernel.kept_courses(own, -1, edges, [], oracle),
        lambda: _kernel.kept_courses(own, 5, edges, [], oracle),
        lambda: _kernel.kept_courses(own, 0, edges, [99], oracle),
        lambda: _kernel.edge_course(own, -1, oracle),
        lambda: _kernel.edge_course(own, dcel.edge_count, oracle),
    ]:
        with pytest.raises(REFUSALS):
            call()


@pytest.mark.parametrize("fast", [True, False])
def test_any_faces_and_any_list_of_unordered_pieces_give_closed_rings(fast):
    # The last curve has no real points, so its piece has no arcs.
    dcel = Dcel.of([*CURVES, cm.Implicit("x^2 + y^2 + 1")], fast=fast)
    oracle, edges = dcel.noding.oracle(), np.ones(dcel.edge_count, bool)
    for unordered in [], [0, 1, 2, 3, 4]:
        for flags in itertools.product([False, True], repeat=dcel.face_count):
            rings, _ = _kernel.ring_courses(
                dcel.kernel, np.array(flags), unordered, [True] * 5, oracle
            )
            for *_, courses in rings:
                halves = np.array([half for course in courses for half in course[15]])
                assert (dcel.origin[halves ^ 1] == np.roll(dcel.origin[halves], -1)).all()
        assert len(_kernel.kept_courses(dcel.kernel, 0, edges, unordered, oracle)) == 5


def test_an_oracle_that_fails_ends_the_call_with_its_error():
    dcel = Dcel.of(CURVES[:2], fast=False)
    oracle = Failing(dcel.noding.oracle(), "rounded", 0, raising)
    with pytest.raises(ZeroDivisionError):
        _kernel.ring_courses(dcel.kernel, dcel.bounded_faces, [0], [True] * 2, oracle)
