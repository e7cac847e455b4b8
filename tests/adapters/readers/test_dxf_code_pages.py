"""Names in a DXF file, in every code page and with every escape."""

import struct

import pytest

from tests.support.files import dxf_text, new_dxf, notes, read, read_dxf


def named(page, name, version="AC1015", form="text"):
    """A circle whose layer and block have this name, which is bytes."""
    header = f"9 $ACADVER 1 {version} 9 $DWGCODEPAGE 3 {page}"
    block = "0 BLOCK 2 NAME 0 CIRCLE 8 NAME 10 0 20 0 40 1 0 ENDBLK"
    sections = f"0 SECTION 2 HEADER {header} 0 ENDSEC 0 SECTION 2 BLOCKS {block} 0 ENDSEC"
    data = dxf_text("0 INSERT 2 NAME 10 0 20 0", sections).encode()
    if form != "text":
        words = data.split()
        data = b"AutoCAD Binary DXF\r\n\x1a\0" + b"".join(
            struct.pack("<B" if form == "narrow" else "<H", code)
            + (value + b"\0" if code < 10 else struct.pack("<d", float(value)))
            for code, value in zip(map(int, words[::2]), words[1::2])
        )
    return data.replace(b"NAME", name)


@pytest.mark.parametrize("form", ["text", "narrow", "wide"])
@pytest.mark.parametrize(
    "page, codec, name",
    [
        ("DOS850", "cp850", "Wände"),
        ("dos437", "cp437", "Größe"),
        ("DOS866", "cp866", "Контур"),
        ("DOS932", "cp932", "外形表"),
        ("ansi_1250", "cp1250", "Řez"),
        ("ANSI_874", "cp874", "ตัด"),
        ("ANSI_1361", "johab", "외곽"),
        ("ISO8859-2", "iso8859_2", "Ściana"),
        ("iso_8859_15", "iso8859_15", "Œil"),
        ("MACINTOSH", "mac_roman", "Pièce"),
        ("BIG5", "big5", "輪廓"),
        ("GB2312", "gb2312", "图层"),
        ("KSC5601", "euc_kr", "외곽"),
        ("Johab", "johab", "외곽"),
    ],
)
def test_code_pages(tmp_path, page, codec, name, form):
    drawing = read(tmp_path, named(page, name.encode(codec), form=form))
    assert (drawing[0].properties, drawing.report) == ({"layer": name, "block": name}, ())


@pytest.mark.parametrize("form", ["text", "wide"])
@pytest.mark.parametrize(
    "version, page, written, name, note",
    [
        ("AC1021", "ANSI_1251", "Слой".encode(), "Слой", None),
        ("AC1015", "ANSI_1252", "Слой".encode(), "Слой", None),
        ("AC1021", "ANSI_1251", "Слой".encode("cp1251"), "Слой", "not UTF-8, so read as cp1251"),
        ("AC1015", "ANSI_1251", "Слой".encode(), "Слой", "as cp1251 read as utf-8"),
        ("AC1015", "ANSI_936", "图".encode("gbk"), "图", "as gbk read as gbk"),
        ("AC1015", "ANSI_1252", b"a\x81", "a\ufffd", "bytes that are not cp1252 replaced"),
        ("AC1015", "KLINGON", b"Caf\xe9", "Café", "unknown code page 'KLINGON'"),
        ("AC1015", "DOS037", b"Cut", "Cut", "unknown code page 'DOS037'"),
        ("AC1015", "UNDEFINED", b"Cut", "Cut", None),
    ],
)
def test_when_the_bytes_and_the_header_disagree(tmp_path, form, version, page, written, name, note):
    drawing = read(tmp_path, named(page, written, version, form))
    assert drawing[0].properties["layer"] == name
    assert note in drawing.report[0].message if note else notes(drawing) == {}


@pytest.mark.parametrize(
    "written, name",
    [
        (
            r"\M+18A4F\M+2BDFC\M+3BFDC\M+4B6C1\M+5cdbc",
            "外輪외" + b"\xb6\xc1".decode("johab") + "图",
        ),
        (r"W\U+00e4nde\U+00C41", "WändeÄ1"),
        (r"\U+D83D\U+DE00", "😀"),
        (r"\U+0001f600", "😀"),
        (r"\U+D83Dx", "\ufffdx"),
        (r"\U+zzzz\M+9CDBC", r"\U+zzzz\M+9CDBC"),
    ],
)
def test_escapes(tmp_path, written, name):
    drawing = read(tmp_path, named("ANSI_1252", written.encode()), layers=name)
    assert drawing[0].properties == {"layer": name, "block": name}


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize(
    "page, name", [("cp1251", "Контур"), ("cp932", "外形"), ("gbk", "轮廓"), ("cp1252", "Слой")]
)
def test_a_layer_and_a_layout_as_ezdxf_writes_them(tmp_path, page, name, fmt):
    document, _ = new_dxf("R2000")
    document.encoding = page
    document.layouts.new(name).add_circle((0, 0), 1, dxfattribs={"layer": name})
    assert read_dxf(tmp_path, document, fmt, layout=name)[0].properties["layer"] == name
