"""The pen, against fontTools' own reading of the same calls."""

import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from fontTools.pens.basePen import BasePen
from fontTools.pens.recordingPen import RecordingPen, replayRecording

import curvemap as cm

SQUARE = [
    ("moveTo", ((0, 0),)),
    *(("lineTo", (point,)) for point in [(1, 0), (1, 1), (0, 1)]),
    ("closePath", ()),
]
START = [("moveTo", ((0, 0),))]
LOOP = [("qCurveTo", ((0, 0), (2, 0), (2, 2), None))]


class NetPen(BasePen):
    """The control points of each step."""

    def __init__(self):
        super().__init__()
        self.nets = []

    def _moveTo(self, point):
        self.start = point

    def _lineTo(self, *points):
        self.nets.append([self._getCurrentPoint(), *points])

    _curveToOne = _qCurveToOne = _lineTo

    def _closePath(self):
        if self._getCurrentPoint() != self.start:
            self._lineTo(self.start)


def drawn(calls, glyph_set=None):
    replayRecording(calls, pen := cm.Pen(glyph_set))
    return pen.path


def glyph(calls):
    recording = RecordingPen()
    recording.value = calls
    return recording


def component(name, *matrix):
    return [("addComponent", (name, matrix or (1, 0, 0, 1, 0, 0)))]


@pytest.mark.parametrize("seed", range(20))
def test_any_calls_draw_what_they_do_in_fonttools(seed):
    rng = random.Random(seed)

    def points(count):
        return tuple((rng.randint(-99, 99), rng.randint(-999, 999) / 10) for _ in range(count))

    calls = [("qCurveTo", (*points(rng.randint(2, 5)), None)), ("closePath", ())]
    for _ in range(2):
        calls.append(("moveTo", points(1)))
        calls += [(verb, points(rng.randint(1, 7))) for verb in ("curveTo", "qCurveTo") * 2]
        calls += [("lineTo", points(1)), (rng.choice(["closePath", "endPath"]), ())]
    replayRecording(calls, theirs := NetPen())
    parts = drawn(calls).parts
    assert len(parts) == len(theirs.nets)
    for part, net in zip(parts, theirs.nets):
        assert np.array(part.points, float) == pytest.approx(np.array(net), abs=1e-12)


@pytest.mark.parametrize(
    ("first", "second"), [(0.1, 0.2), (2**53, 2**53 + 1), (Fraction(1, 3), 1), (1e-300, 1.0)]
)
def test_an_implied_point_is_exactly_halfway(first, second):
    path = drawn([*START, ("qCurveTo", ((first, 1), (second, 1), (0, 3))), ("endPath", ())])
    assert path.parts[0].points[2] == ((Fraction(str(first)) + Fraction(str(second))) / 2, 1)


def test_points_are_copied_and_a_path_stays_as_it_was():
    pen, point = cm.Pen(), [0, 0]
    pen.moveTo(point)
    point[0] = 5
    pen.lineTo(np.array([1.5, 2]))
    pen.endPath()
    path = pen.path
    replayRecording(SQUARE, pen)
    assert path == cm.Path("M0 0L1.5 2") and len(pen.path.parts) == 5


def test_nested_components_are_placed_exactly():
    glyphs = {"a": glyph(SQUARE), "b": glyph(component("a", 0.1, 0, 0.2, 1, 0.2, 0))}
    path = drawn(component("b", 3, 0, 0, 1, 0, 7), glyphs)
    assert path.data == "M0.6 7L0.9 7L1.5 8L1.2 8Z"


def test_a_flipped_component_runs_the_other_way():
    path = drawn(SQUARE + component("a", -1, 0, 0, 1, 5, 0), {"a": glyph(SQUARE)})
    assert sorted(face.winding for face in cm.arrange(path).faces) == [-1, 0, 1]


def test_a_flattened_component_fills_nothing():
    path = drawn(component("a", 1, 0, 0, 0, 0, 0), {"a": glyph([*LOOP, ("closePath", ())])})
    assert path.parts and cm.Region.from_curves(path, rule="nonzero").is_empty


@pytest.mark.parametrize(
    ("glyphs", "cause"),
    [
        (None, "'a' needs a glyph set"),
        ({}, "'a' is not in the glyph set"),
        ({"a": SQUARE + component("b")}, "'b' is not in the glyph set"),
        ({"a": component("b"), "b": component("a")}, "component of itself: 'a' > 'b' > 'a'"),
        ({"a" * k: component("a" * (k + 1)) for k in range(999)}, "nested more than 64 deep"),
        ({"a": START}, "closePath or endPath before the end of the component 'a'"),
    ],
)
def test_a_bad_component_draws_nothing(glyphs, cause):
    pen = cm.Pen(glyphs and {name: glyph(calls) for name, calls in glyphs.items()})
    with pytest.raises(cm.CurvemapError, match=cause):
        pen.addComponent("a", (1, 0, 0, 1, 0, 0))
    assert pen.path == cm.Path("")


@pytest.mark.parametrize(
    ("calls", "cause"),
    [
        (SQUARE[1:], "lineTo needs a moveTo"),
        (SQUARE + SQUARE[-1:], "closePath needs a moveTo"),
        (START + START, "closePath or endPath before moveTo"),
        (START, "closePath or endPath before path"),
        (START + component("a"), "closePath or endPath before addComponent"),
        (START + LOOP, "before a qCurveTo that ends in None"),
        (LOOP + SQUARE[1:], "lineTo cannot follow a qCurveTo that ends in None"),
        ([*START, ("curveTo", ())], "at least 1 point"),
        ([*START, ("curveTo", ((1, 1), None))], r"must be an \(x, y\) pair, not None"),
        ([*START, ("lineTo", ((1, float("nan")),))], "the y of a point of lineTo must be finite"),
        ([("moveTo", ((1, 2, 3),))], r"must be an \(x, y\) pair"),
        (component("a", 1, 0), "needs 6 matrix elements"),
        ([("addVarComponent", ("a", None, {}))], "variable component 'a' cannot be drawn"),
    ],
)
def test_misuse(calls, cause):
    with pytest.raises(cm.CurvemapError, match=cause):
        drawn(calls)


def test_fonttools_is_not_imported():
    program = "import sys, curvemap as cm; cm.Pen().path; sys.exit('fontTools' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
