"""Shapefiles, plain and zipped: read whole, or refused."""

import gzip
import io
import struct
from datetime import date

import geopandas
import pandas
import pytest
import shapely

import curvemap as cm
from tests.support.files import face_areas, notes, read
from tests.support.gis import SQUARES, named, shapefile_parts, zipped

NAMES = ["one", "two", "three"]


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    frame = geopandas.GeoDataFrame({"name": NAMES}, geometry=SQUARES, crs=27700)
    return shapefile_parts(tmp_path_factory.mktemp("parts"), frame)


@pytest.fixture(params=["plain", "zipped"])
def read_parts(request, tmp_path):
    def read_parts(parts):
        files = named("p", {key: part for key, part in parts.items() if part is not None})
        if request.param == "zipped":
            return read(tmp_path, zipped(files), "p.zip")
        for old in tmp_path.glob("p.*"):
            old.unlink()
        for name, content in files.items():
            (tmp_path / name).write_bytes(content)
        return cm.read(tmp_path / "p.shp")

    return read_parts


def patched(data, offset, new):
    return data[:offset] + new + data[offset + len(new) :]


def resealed(data):
    """A .shp or a .shx file whose header gives its true length."""
    return patched(data, 24, (len(data) // 2).to_bytes(4))


def table(*texts, language=0, kind=b"C", marks=b"   "):
    """A .dbf file with the one column `name`."""
    header = struct.pack("<B3xIHH17xB2x", 3, len(texts), 65, 21, language)
    column = struct.pack("11sc4xB15x", b"name", kind, 20)
    rows = (bytes([mark]) + text.ljust(20) for mark, text in zip(marks, texts))
    return header + column + b"\r" + b"".join(rows)


@pytest.mark.parametrize("extension", [".shp", ".shx", ".dbf"])
def test_cut_short_anywhere(parts, read_parts, extension):
    whole = parts[extension].rstrip(b"\x1a")
    for length in (*range(0, len(whole), 27), len(whole) - 1):
        with pytest.raises(cm.ReadError, match=r"cut short|empty"):
            read_parts(parts | {extension: whole[:length]})


def test_files_that_disagree(parts, read_parts):
    shp, shx = parts[".shp"], parts[".shx"]
    second = 100 + 136  # where that record starts: a square takes 136 bytes
    for changes, cause in [
        ({".dbf": table(b"a", b"b")}, "3 shapes but its .dbf file has 2 rows"),
        ({".dbf": table(*[b"a"] * 4, marks=b"    ")}, "3 shapes but its .dbf file has 4 rows"),
        ({".dbf": bytes(200)}, "dbf file is damaged"),
        ({".shx": resealed(shx[:-8]), ".dbf": None}, "only the first 2"),
        ({".shx": patched(shx, 108, (120).to_bytes(4))}, "disagree on shape 1"),
        ({".shx": b"<html>" * 30}, "shx file is damaged"),
        ({".shp": resealed(shp[:-136])}, "shape 2 lies past the end"),
        ({".shp": resealed(shp[:-8]), ".shx": None}, "shape 2 lies past the end"),
        ({".shp": shp[:second] + bytes(272), ".shx": None}, "no shape starts at byte 236"),
        ({".shp": patched(shp, second + 48, b"\x63")}, "feature 1: its shape is damaged"),
    ]:
        with pytest.raises(cm.ReadError, match=f"layer 'p'.*{cause}"):
            read_parts(parts | changes)


@pytest.mark.parametrize(
    "changes, names, crs, noted",
    [
        ({}, NAMES, "EPSG:27700", []),
        ({".shx": None}, NAMES, "EPSG:27700", ["no .shx file, so the shapes read in turn"]),
        ({".dbf": None}, [None] * 3, "EPSG:27700", ["no .dbf file, so no properties"]),
        ({".prj": None, ".cpg": None}, NAMES, None, []),
        ({".prj": b"PROJCS["}, NAMES, None, ["no CRS, as its .prj file cannot be read"]),
    ],
)
def test_sidecars(parts, read_parts, changes, names, crs, noted):
    drawing = read_parts(parts | changes)
    assert ([curve.name for curve in drawing], face_areas(drawing)) == (names, [1, 2, 3])
    assert (drawing.crs, list(notes(drawing))) == (crs, noted)


def test_deleted_records_and_null_shapes(tmp_path):
    frame = geopandas.GeoDataFrame(geometry=[SQUARES[0], None, SQUARES[2]], crs=27700)
    parts = shapefile_parts(tmp_path, frame) | {".dbf": table(b"a", b"b", b"c", marks=b"*  ")}
    drawing = read(tmp_path, zipped(named("p", parts)))
    assert ([curve.name for curve in drawing], face_areas(drawing)) == (["b", "c"], [3])
    assert notes(drawing) == {"deleted record left out": 1, "no geometry": 1}


@pytest.mark.parametrize(
    "text, encoding, cpg, language, noted",
    [
        ("Łódź", "utf-8", b"UTF-8\r\n", 0, 0),
        ("Łódź", "utf-8", b"\xef\xbb\xbf65001", 0, 0),
        ("Łódź", "utf-8", None, 87, 0),
        ("Łódź", "cp1250", b"ANSI 1250", 0, 0),
        ("Łódź", "iso8859-2", b"88592", 0, 0),
        ("Москва", "cp866", None, 101, 0),
        ("東京", "cp932", b"SJIS", 0, 0),
        ("Café €", "cp1252", None, 0, 1),
        ("Café €", "cp1252", b"System", 0, 2),
    ],
)
def test_encodings(tmp_path, parts, text, encoding, cpg, language, noted):
    dbf = table(text.encode(encoding), b"", b"x", language=language)
    files = {"p.shp": parts[".shp"], "p.shx": parts[".shx"], "p.dbf": dbf}
    drawing = read(tmp_path, zipped(files | ({"p.cpg": cpg} if cpg else {})))
    assert ([curve.name for curve in drawing], len(drawing.report)) == ([text, None, "x"], noted)


def test_a_character_that_the_width_of_its_column_cuts_in_half(parts, read_parts):
    drawing = read_parts(parts | {".dbf": table("Łódź".encode()[:-1], b"", b"")})
    assert drawing[0].name == "Łód\ufffd"
    assert list(notes(drawing)) == ["bytes that are not UTF-8 replaced"]


@pytest.mark.parametrize(
    "kind, texts, values",
    [
        (b"N", [b"9007199254740993", b"", b"-1"], [2**53 + 1, None, -1]),
        (b"N", [b"*" * 20, b"7", b"0"], [None, 7, 0]),
        (b"D", [b"20200131", b"", b"00000000"], [date(2020, 1, 31), None, None]),
    ],
)
def test_a_null_does_not_retype_its_column(parts, read_parts, kind, texts, values):
    drawing = read_parts(parts | {".dbf": table(*texts, kind=kind)})
    assert repr([curve.properties["name"] for curve in drawing]) == repr(values)


def test_booleans_and_floats_with_nulls(tmp_path):
    columns = {"ok": pandas.array([True, None, False]), "depth": [2.0, None, 0.1]}
    frame = geopandas.GeoDataFrame(columns, geometry=SQUARES, crs=27700)
    drawing = read(tmp_path, zipped(named("p", shapefile_parts(tmp_path, frame))))
    found = [(curve.properties["ok"], curve.properties["depth"]) for curve in drawing]
    assert repr(found) == "[(True, 2.0), (None, None), (False, 0.1)]"


def test_a_multipatch(tmp_path):
    roof = shapely.MultiPolygon([shapely.Polygon([(0, 0, 1), (4, 0, 1), (0, 3, 2)])])
    frame = geopandas.GeoDataFrame(geometry=[roof], crs=27700)
    parts = shapefile_parts(tmp_path, frame, SHPT="MULTIPATCH")
    drawing = read(tmp_path, zipped(named("p", parts)))
    assert (face_areas(drawing), notes(drawing)) == ([6], {"Z or M dropped": 1})


def test_an_open_ring(parts, read_parts):
    drawing = read_parts(parts | {".shp": patched(parts[".shp"], 100 + 48, b"\4")})
    assert (face_areas(drawing), notes(drawing)) == ([1, 2, 3], {"open ring closed": 1})


def test_every_shapefile_of_a_zip_is_read(tmp_path, parts):
    shouted = {extension.upper(): content for extension, content in parts.items()}
    files = named("2020/roads", parts) | named("2021\\Roads", parts) | named("a/b/P", shouted)
    files |= {"__MACOSX/a/b/._P.SHP": b"\0\5\x16\7", "._q.shp": b"", "readme.txt": b""}
    data = zipped(files | {"plan.dxf": b"", "owners.dbf": parts[".dbf"]})
    drawing = read(tmp_path, data)
    layers = [curve.properties["layer"] for curve in drawing]
    assert layers == ["2020/roads"] * 3 + ["2021/Roads"] * 3 + ["P"] * 3
    assert ([curve.name for curve in drawing], drawing.crs) == (NAMES * 3, "EPSG:27700")
    assert [note.places for note in drawing.report] == [("plan.dxf",), ("owners.dbf",)]
    assert len(read(tmp_path, data, layers="p")) == 3
    assert len(read(tmp_path, data, exclude_layers="p")) == 6


def test_a_zip_that_cannot_be_read_says_why(tmp_path, parts):
    whole = zipped(named("p", parts))
    directory = whole.index(b"PK\1\2")
    for data, cause in [
        (zipped({"plan.dxf": b"", "a/b.pdf": b""}), "holds 'a/b.pdf', 'plan.dxf'"),
        (zipped({}), "holds no files"),
        (zipped({"xl/workbook.xml": b""}), "save it as CSV"),
        (zipped(named("p", parts) | {"q.shx": parts[".shx"]}), "q.shx: .* lacks the .shp"),
        (patched(whole, directory + 16, b"\0\0\0\0"), "damaged or cut short: Bad CRC"),
        (patched(whole, directory + 8, b"\1"), "encrypted"),
        (patched(whole, directory + 24, b"\0\0\0\xf0"), "limit of 2048 MB"),
    ]:
        with pytest.raises(cm.ReadError, match=cause):
            read(tmp_path, data)


def test_sidecars_are_found_however_the_shapefile_is_reached(tmp_path, parts, monkeypatch):
    for extension, content in parts.items():
        (tmp_path / f"Plan.v2{extension.upper()}").write_bytes(content)
    (tmp_path / "Plan.v2.shp.gz").write_bytes(gzip.compress(parts[".shp"]))
    (tmp_path / "link.shp").symlink_to(tmp_path / "Plan.v2.SHP")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(zipped(named("p", parts)))))
    for path in *(tmp_path / name for name in ("Plan.v2.SHP", "Plan.v2.shp.gz", "link.shp")), "-":
        drawing = cm.read(path)
        assert ([curve.name for curve in drawing], drawing.crs) == (NAMES, "EPSG:27700")
    for extension in ".SHX", ".DBF", ".PRJ":
        with pytest.raises(cm.ReadError, match=r"part of a Shapefile: read Plan\.v2\.shp"):
            cm.read(tmp_path / f"Plan.v2{extension}")
