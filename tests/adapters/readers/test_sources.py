"""`read` and `load` of bytes and open files."""

import gzip
import io
import zipfile
from types import SimpleNamespace

import geopandas
import pytest
import shapely

import curvemap as cm

MAP = cm.arrange([cm.Circle((0, 0), 1, properties={"layer": "Maße"}), cm.Segment((0, 0), (2, 1))])
WKT = b"LINESTRING (0 0, 1 1)"


def dxf_with(page, layer):
    groups = (
        f"0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $DWGCODEPAGE 3 {page} 0 ENDSEC "
        f"0 SECTION 2 ENTITIES 0 CIRCLE 8 {layer} 10 0 20 0 40 1 0 ENDSEC 0 EOF"
    )
    return groups.replace(" ", "\n")


def contents(drawing):
    return list(drawing), drawing.units, drawing.crs, drawing.report


@pytest.mark.parametrize("suffix", ["dxf", "svg", "geojson", "wkt", "gpkg"])
def test_every_way_in_agrees_with_the_path(suffix, tmp_path):
    MAP.write(path := tmp_path / f"map.{suffix}")
    data = path.read_bytes()
    partway = io.BytesIO(b"junk" + data)
    partway.seek(4)
    with path.open("rb") as binary, path.open("rb", 0) as raw, path.open(encoding="utf-8") as text:
        files = [partway, binary, raw, *([] if suffix == "gpkg" else [text])]
        for source in (data, bytearray(data), memoryview(data), gzip.compress(data), *files):
            assert contents(cm.read(source)) == contents(cm.read(path=path))
        assert not any(file.closed for file in files)


def test_only_a_file_on_disk_has_sidecars(tmp_path):
    frame = geopandas.GeoDataFrame(
        {"kind": ["road"]}, geometry=[shapely.box(0, 0, 1, 1)], crs=27700
    )
    frame.to_file(path := tmp_path / "roads.shp")
    with path.open("rb") as file:
        assert contents(cm.read(file)) == contents(cm.read(path))
    upload = io.BytesIO(path.read_bytes())
    upload.name = str(path)
    alone = cm.read(upload)
    assert (alone[0].properties, alone.crs) == ({"layer": "roads"}, None)
    assert "no .dbf file, so no properties" in [note.message for note in alone.report]
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        for part in tmp_path.iterdir():
            archive.write(part, part.name)
    assert contents(cm.read(zipped.getvalue())) == contents(cm.read(path))


@pytest.mark.parametrize(
    ("text", "layer"),
    [
        (dxf_with("ANSI_1251", "Слой"), "Слой"),
        (dxf_with("ANSI_936", "é"), "é"),
        ("\ufeff" + dxf_with("ANSI_1252", "层").replace("\n", "\r\n"), "层"),
        (dxf_with("ANSI_1251", "Слой").encode("cp1251").decode("utf-8", "surrogateescape"), "Слой"),
        (
            '<?xml version="1.0" encoding="UTF-16"?><svg xmlns:i="http://www.inkscape.org/'
            'namespaces/inkscape"><g i:groupmode="layer" i:label="é"><circle r="1"/></g></svg>',
            "é",
        ),
    ],
    ids=["code-page", "valid-in-both", "mark", "escaped-bytes", "xml-declaration"],
)
def test_decoded_text_overrules_what_it_declares(text, layer):
    drawing = cm.read(io.StringIO(text))
    assert (drawing[0].properties["layer"], drawing.report) == (layer, ())


def test_a_mark_that_was_opened_in_a_code_page():
    file = io.TextIOWrapper(io.BytesIO("é: y = x".encode("utf-8-sig")), "cp1252")
    assert cm.read(file)[0].name == "é"


def test_the_name_gives_the_extension_and_the_messages():
    file = io.BytesIO(b"y = x")
    file.name = "plan.geojson"
    with pytest.raises(cm.ReadError, match=r"^plan\.geojson.*JSON"):
        cm.read(file)


def test_text_is_always_a_path():
    with pytest.raises(cm.ReadError, match="No such file"):
        cm.read(WKT.decode())


def test_files_that_cannot_be_read(tmp_path):
    closed, spent, released = io.BytesIO(WKT), io.BytesIO(), memoryview(WKT)
    closed.close()
    spent.write(WKT)
    released.release()
    with (tmp_path / "new.wkt").open("wb") as written:
        for source, cause in [
            (closed, "the BytesIO: the file is closed"),
            (written, "new.wkt: the file is not open for reading"),
            (spent, r"at its end: call seek\(0\)"),
            (released, "released"),
            (b"", "the data: the file is empty"),
            (io.StringIO(), "the file is empty"),
            (gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(WKT)[:-9])), "cannot be read: .*ended"),
            (
                io.TextIOWrapper(io.BytesIO(b"\xff"), "utf-8"),
                "not text in utf-8: open it in binary",
            ),
            (io.StringIO("SQLite format 3\0"), "open it in binary"),
            (io.StringIO("\ud800"), "not valid Unicode"),
            (SimpleNamespace(read=lambda: None), "gave None"),
        ]:
            with pytest.raises(cm.ReadError, match=cause):
                cm.read(source)
    with pytest.raises(TypeError, match="a path, bytes or an open file"):
        cm.read(3)


def test_load(tmp_path):
    MAP.save(path := tmp_path / "map.json")
    for source in (path.read_bytes(), io.StringIO(path.read_text("utf-8"))):
        assert cm.load(source).curves == MAP.curves
