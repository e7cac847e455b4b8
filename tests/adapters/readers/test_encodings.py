"""A file as people really save it reads as a clean one does."""

import pytest

import curvemap as cm
from tests.support.files import SEEDS, dxf_text, notes, read

FILES = sorted(SEEDS.glob("*/*"))
FILES = [path for path in FILES if path.suffix in (".txt", ".wkt", ".svg", ".dxf", ".geojson")]
WAYS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "cp1252")},
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-16", "utf-32")},
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n\n" + text + "\n\n",
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", " \t\n"),
    "no last line end": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
}


def content(drawing):
    return list(drawing), drawing.units, drawing.crs


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_as_saved_and_with_no_extension(tmp_path, path, way):
    assert content(read(tmp_path, WAYS[way](path.read_text("utf-8")))) == content(cm.read(path))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_an_extension_in_upper_case(tmp_path, path):
    assert content(read(tmp_path, path.read_bytes(), path.name.upper())) == content(cm.read(path))


@pytest.mark.parametrize(
    "name, change",
    [
        ("wkt/curved.wkt", str.lower),
        ("equations/named.txt", str.upper),
        ("dxf/entities.dxf", str.lower),
    ],
)
def test_other_letter_case(tmp_path, name, change):
    clean = cm.read(SEEDS / name)
    changed = read(tmp_path, change((SEEDS / name).read_text("utf-8")))
    assert [c._definition() for c in changed] == [c._definition() for c in clean]
    assert content(changed)[1:] == content(clean)[1:]


def test_a_guessed_code_page_is_reported(tmp_path):
    drawing = read(tmp_path, "y = 0\ncafé: y = x".encode("cp1252"))
    assert tuple(drawing.report[0]) == ("not UTF-8, so read as Windows-1252", ("line 2",))


def test_a_declared_code_page_is_used(tmp_path):
    text = '<?xml version="1.0" encoding="windows-1251"?><svg><circle id="круг" r="1"/></svg>'
    drawing = read(tmp_path, text.encode("cp1251"))
    assert (drawing[0].name, drawing.report) == ("круг", ())


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    drawing = read(tmp_path, "café: y = x²\n".encode() + b"# \xe9\n")
    assert list(drawing) == [cm.Implicit("y = x^2", name="café")]
    assert notes(drawing) == {"bytes that are not UTF-8 replaced": 1}


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", "\r\r\n"])
def test_a_blank_value_is_a_line_whatever_ends_it(tmp_path, end):
    text = dxf_text("0 CIRCLE 6 BLANK 10 0 20 0 40 1 0 TEXT").replace("BLANK", "")
    drawing = read(tmp_path, text.replace("\n", end))
    assert (drawing[0].radius, drawing.report[0].places) == (1, ("TEXT at line 16",))


def test_utf16_cut_inside_a_character(tmp_path):
    with pytest.raises(cm.ReadError, match="not valid utf-16"):
        read(tmp_path, "y = x + 10".encode("utf-16")[:-1])
