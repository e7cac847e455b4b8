"""Overlap removal, from one pen to another, against Skia if skia-pathops is installed."""

import importlib.util
import random
from contextlib import suppress

import numpy as np
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen, replayRecording
from fontTools.ttLib import TTFont

import curvemap as cm
from benchmarks.measuring import alone, show, timed

RUNS, SAMPLE = 5, 500


def outlines_in(path):
    glyph_set = TTFont(path).getGlyphSet()
    outlines = []
    for name in random.Random(0).sample(sorted(glyph_set), min(SAMPLE, len(glyph_set))):
        with suppress(RecursionError):  # a glyph that is its own component
            glyph_set[name].draw(pen := DecomposingRecordingPen(glyph_set))
            outlines += [pen.value] if pen.value else []
    return outlines


def ours(outline, result):
    replayRecording(outline, pen := cm.Pen())
    cm.Region.from_curves(pen.path, rule="nonzero").draw(result)


def skias(outline, result):
    import pathops

    path = pathops.Path()
    replayRecording(outline, path.getPen())
    path.simplify()
    path.draw(result)


def measured(route, outlines):
    route(outlines[0], RecordingPen())  # so that neither pays for imports
    results = [RecordingPen() for _ in outlines]
    seconds, _ = timed(lambda: list(map(route, outlines, results)))
    areas = []
    for result in results:
        result.replay(pen := AreaPen())
        areas.append(abs(pen.value))
    return seconds / len(outlines), areas


def best(route, outlines):
    return min(alone(measured, route, outlines).value for _ in range(RUNS))


def glyphs(options):
    """A sample of the glyphs of each TrueType or OpenType font under `--data`."""
    for path in sorted(options.data.rglob("*.[ot]tf")) if options.data else ():
        outlines = outlines_in(path)
        own, areas = best(ours, outlines)
        figures = f"{own * 1e6:.0f} µs a glyph"
        if not importlib.util.find_spec("pathops"):
            print(f"{path.name:32} {figures}; to compare: pip install skia-pathops")
            continue
        other, expected = best(skias, outlines)
        agreeing = np.isclose(areas, expected, rtol=1e-3).sum()
        figures += f"; Skia {other * 1e6:.0f} µs: {own / other:.1f}x"
        figures += f"; {agreeing} of {len(areas)} areas agree"
        yield show(path.name, figures, "4x", own <= 4 * other and agreeing >= 0.99 * len(areas))
