"""One harmless defect is mended or passed over, with a note."""

from math import pi

import pytest
from pytest import approx

import curvemap as cm
from curvemap import jobs
from curvemap.adapters.readers.dxf import sections, tags, walker
from tests.support.files import dxf_text, face_areas, new_dxf, notes, read

CIRCLE = "0 CIRCLE 10 0 20 0 40 1"
BLOCKS = f"0 SECTION 2 BLOCKS 0 BLOCK 2 b {CIRCLE} 0 ENDBLK 0 ENDSEC"
ROUND_POLYLINE = "0 POLYLINE 70 1 0 VERTEX 10 -1 20 0 42 1 0 VERTEX 10 1 20 0 42 1"


@pytest.mark.parametrize(
    "entities, note",
    [
        ("0 CIRCLE 10 0 20 0 40 -1", "sign of a negative radius dropped"),
        ("0 ARC 10 0 20 0 40 -1 50 0 51 360", "sign of a negative radius dropped"),
        (f"{CIRCLE} 210 0 220 0 230 0", "zero extrusion read as upright"),
        ("0 ELLIPSE 10 0 20 0 11 1 21 0 40 1 210 0 220 0 230 0", "zero extrusion read as upright"),
        ("0 INSERT 2 b 10 0 20 0 210 0 220 0 230 0", "zero extrusion read as upright"),
        ("0 INSERT 2 b 10 0 20 0 41 0 42 0 43 0", "INSERT's scale of 0 read as 1"),
        (f"{CIRCLE} 5 0 330 0", "handle that is 0 or repeated"),
        (f"{CIRCLE} 5 A {CIRCLE} 5 A", "handle that is 0 or repeated"),
        (ROUND_POLYLINE, "missing SEQEND assumed"),
        (f"{ROUND_POLYLINE} {CIRCLE}", "missing SEQEND assumed"),
        (f"0 INSERT 2 b 66 1 10 0 20 0 {CIRCLE}", "missing SEQEND assumed"),
        (f"{CIRCLE} 0 SECTION 2 OBJECTS", "missing ENDSEC assumed"),
        (f"{CIRCLE} 0 ENDSEC 0 EOF {CIRCLE}", "what follows the EOF mark ignored"),
        (f"{CIRCLE} 0 ENDSEC 0 eof junk", "what follows the EOF mark ignored"),
        (f"0 INSERT 2 gone 10 0 20 0 {CIRCLE}", "INSERT of the undefined block 'gone' left out"),
        (f"0 CIRCLE 10 5 20 5 40 0 {CIRCLE}", "CIRCLE of no length read as a point"),
        (f"0 LINE 10 5 20 5 11 5 21 5 {CIRCLE}", "LINE of no length read as a point"),
        (f"0 LWPOLYLINE 70 1 10 5 20 5 42 1 {CIRCLE}", "LWPOLYLINE of no length read as a point"),
        (
            f"0 POLYLINE 0 VERTEX 10 5 20 5 0 SEQEND {CIRCLE}",
            "POLYLINE of no length read as a point",
        ),
        (f"0 LWPOLYLINE 90 0 {CIRCLE}", "empty LWPOLYLINE left out"),
        (f"0 POLYLINE 0 SEQEND {CIRCLE}", "empty POLYLINE left out"),
        (
            f"0 POLYLINE 70 4 0 VERTEX 10 5 20 5 70 16 0 SEQEND {CIRCLE}",
            "POLYLINE with only the frame of a spline left out",
        ),
        (f"0 RAY 10 5 20 5 11 0 21 0 {CIRCLE}", "RAY with no direction left out"),
        *[
            (f"0 ELLIPSE 10 5 20 5 {axes} {CIRCLE}", "ELLIPSE with an axis of no length left out")
            for axes in ("11 0 21 0 40 1", "11 1 21 0 40 0")
        ],
    ],
)
def test_a_disc_with_one_defect(tmp_path, entities, note):
    drawing = read(tmp_path, dxf_text(entities, BLOCKS))
    assert (face_areas(drawing), notes(drawing)) == (approx([pi]), {note: 1})


def test_a_stray_section_end_between_any_two_groups(tmp_path):
    header = "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $INSUNITS 70 4 0 ENDSEC"
    text = dxf_text(f"{ROUND_POLYLINE} 0 SEQEND 0 INSERT 2 b 10 5 20 0", f"{header} {BLOCKS}")
    clean, lines = read(tmp_path, text), text.split()
    for k in range(0, len(lines), 2):
        drawing = read(tmp_path, "\n".join([*lines[:k], "0", "ENDSEC", *lines[k:]]), "a.dxf")
        assert (list(drawing), drawing.units) == (list(clean), "mm")
        assert notes(drawing) == {"stray ENDSEC ignored": 1}


@pytest.mark.parametrize("before", ["", BLOCKS, "0 SECTION 2 HEADER 0 ENDSEC"])
def test_entities_that_lost_their_section_are_not_taken_for_none(tmp_path, before):
    with pytest.raises(cm.ReadError, match=r"damaged: .*ENTITIES section"):
        read(tmp_path, "\n".join(f"{before} {CIRCLE} 0 ENDSEC 0 EOF".split()), "a.dxf")


@pytest.mark.parametrize("trailer, is_noted", [(b"\0" * 9, False), (b"\xff\x81\xfe" * 9, True)])
def test_bytes_after_the_end_do_not_garble_names(tmp_path, trailer, is_noted):
    drawing = read(tmp_path, dxf_text(f"{CIRCLE} 8 Maß").rstrip().encode() + trailer)
    assert (drawing[0].properties["layer"], bool(drawing.report)) == ("Maß", is_noted)


def test_two_definitions_of_a_block_are_not_merged(tmp_path):
    other = BLOCKS.replace("40 1", "40 2")
    drawing = read(tmp_path, dxf_text("0 INSERT 2 B 10 0 20 0", f"{BLOCKS} {other}"))
    assert [curve.radius for curve in drawing] == [1]
    assert notes(drawing) == {"second definition of a block ignored": 1}


@pytest.mark.parametrize("handle", ["0", "1F"])
def test_spaces_with_one_handle_are_told_apart(tmp_path, handle):
    records = " ".join(f"0 BLOCK_RECORD 5 {handle} 2 *{name}_Space" for name in ("Model", "Paper"))
    text = dxf_text(f"{CIRCLE} 330 {handle}", f"0 SECTION 2 TABLES {records} 0 ENDSEC")
    assert len(read(tmp_path, text)) == 1


@pytest.mark.parametrize("stage", [tags, sections, walker])
@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_the_time_limit_ends_each_stage(tmp_path, monkeypatch, stage, fmt):
    def expired():
        raise cm.TimeLimitError("time is up")

    document, space = new_dxf("R12")
    space.add_circle((0, 0), 1)
    document.saveas(tmp_path / "a.dxf", fmt=fmt)
    monkeypatch.setattr(stage, "checkpoint", expired)
    with pytest.raises(cm.TimeLimitError, match=r"^time is up$"):
        cm.read(tmp_path / "a.dxf")


def test_the_time_limit_ends_an_array_between_its_copies(tmp_path, monkeypatch):
    calls = iter([0] * 100)
    text = dxf_text("0 INSERT 2 b 10 0 20 0 70 400 71 400 44 3 45 3", BLOCKS)
    with jobs.job(timeout=1000), monkeypatch.context() as patch:
        clock = type("Clock", (), {"monotonic": lambda: next(calls, float("inf"))})
        patch.setattr(jobs, "time", clock)
        with pytest.raises(cm.TimeLimitError, match=r"^the job did not finish"):
            read(tmp_path, text)
