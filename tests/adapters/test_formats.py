"""The registry of formats names what exists, names nothing twice, and tells them apart."""

import gzip

import pytest

import curvemap as cm
from curvemap.adapters.formats import FORMATS
from curvemap.jobs import job
from tests.support.files import dxf_text, read


@pytest.mark.parametrize("known", FORMATS, ids=lambda known: known.name)
def test_a_format_has_the_reader_and_the_writer_that_it_names(known):
    assert known.reads or known.writes
    assert not known.reads or (callable(known.reader()) and known.title)
    assert not known.writes or callable(known.writer())


def test_no_two_formats_share_a_name_an_extension_or_a_signature():
    marks = [mark for f in FORMATS for mark in (f.name, *f.aliases, *f.extensions, *f.magic)]
    assert len(marks) == len(set(marks))


SAMPLES = {
    "GeoJSON": '{"type": "Point", "coordinates": [1, 2]}',
    "WKT": "POINT (1 2)",
    "CSV": "id,WKT\n1,POINT (1 2)",
    "SVG": '<svg><circle r="1"/></svg>',
    "a list of equations": "x = 1",
}


@pytest.mark.parametrize("title", SAMPLES)
def test_options_that_only_dxf_has(tmp_path, title):
    assert len(read(tmp_path, SAMPLES[title], hatches=True)) == 1
    with pytest.raises(cm.ReadError, match=f"it is {title}, which has no layouts"):
        read(tmp_path, SAMPLES[title], layout="A4")


@pytest.mark.parametrize("title", [title for title in SAMPLES if title != "SVG"])
def test_the_time_limit_covers_reading(tmp_path, title):
    with pytest.raises(cm.TimeLimitError), job(timeout=1e-9):
        read(tmp_path, SAMPLES[title])


@pytest.mark.parametrize("comment", ["", "999 made "])
def test_dxf_is_known_with_only_carriage_returns(tmp_path, comment):
    text = dxf_text("0 CIRCLE 8 0 10 0 20 0 40 5", comment).replace("\n", "\r")
    assert read(tmp_path, text)[0].radius == 5


def test_a_gzipped_file_goes_by_the_extension_inside(tmp_path):
    with pytest.raises(cm.ReadError, match="no column holds geometry"):
        read(tmp_path, gzip.compress(b"x\n1\n"), "a.csv.gz")
