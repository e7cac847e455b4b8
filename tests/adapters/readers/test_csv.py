"""CSV with a column of WKT, as QGIS, spreadsheets and databases save it."""

import csv
import io
import sys
from datetime import date

import pyproj
import pytest

import curvemap as cm
from tests.support.files import face_areas, notes, read

A, B = "POLYGON ((0 0,4 0,0 3,0 0))", "MULTIPOLYGON (((5 0,7 0,7 1,5 1,5 0)))"
ROWS = [["WKT", "code", "name"], [A, "007", 'Café; "Zoë",\nLtd'], [B, "1.50", ""]]
PROPERTIES = [{"code": "007", "name": 'Café; "Zoë",\nLtd'}, {"code": "1.50", "name": None}]


def saved(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def moved(name):
    """With the geometry in the middle, under this name."""
    return [[code, cell.replace("WKT", name), label] for cell, code, label in ROWS]


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(
    "content",
    [
        pytest.param(saved(ROWS), id="QGIS"),
        pytest.param(saved(ROWS, delimiter=";").encode("utf-8-sig"), id="semicolons"),
        pytest.param(saved(ROWS, delimiter="\t").encode("utf-16"), id="Unicode text"),
        pytest.param(saved(moved("outline"), delimiter=";").encode("cp1252"), id="Windows"),
        pytest.param(saved(moved("Shape"), delimiter="|", lineterminator="\n"), id="bars"),
        pytest.param(saved(ROWS, quoting=csv.QUOTE_ALL, lineterminator="\r"), id="all quoted"),
        pytest.param("sep=;\r\n" + saved(moved("x"), delimiter=";"), id="sep"),
        pytest.param(saved([["Parcels, 2024", "", ""], [], *ROWS]), id="title"),
        pytest.param(saved([["Plan"], ["Date", "May"], *moved("g")], delimiter=";"), id="titles"),
        pytest.param(saved([ROWS[0], [], ROWS[1], [""] * 3, ROWS[2], []]), id="blank rows"),
        pytest.param(saved([["", *row, "", ""] for row in ROWS]), id="blank columns"),
        pytest.param(saved(ROWS[:2]) + saved(ROWS[::2]), id="two files joined"),
        pytest.param(saved(moved("g")).replace(',"', ', "').replace("e,g,", "e, g, "), id="spaces"),
    ],
)
def test_forms(tmp_path, content, name):
    drawing = read(tmp_path, content, name)
    assert [curve.properties for curve in drawing] == PROPERTIES
    assert (face_areas(drawing), drawing.crs) == ([2, 6], None)


@pytest.mark.parametrize(
    "text, properties",
    [
        (f'Point name,WKT\nA1,"{A}"', {"Point name": "A1"}),
        (f'Point (id),g\nPoint (2 of 3),"{A}"', {"Point (id)": "Point (2 of 3)"}),
        (f'n,g\nPoint 1 2,"{A}"', {"n": "Point 1 2"}),
        (f"Polygon (WKT);n\n{A};1", {"n": "1"}),
        (f"SRID=;g\n1;{A}", {"SRID=": "1"}),
        (f"outline\n{A}\n", {}),
        (f'#,WKT\n1,"{A}"', {"#": "1"}),
        (f'n,n,,g\n1,2,3,"{A}"', {"n": "1", "n_2": "2", "field_3": "3"}),
        (f'"{A}",1,a', {"field_2": "1", "field_3": "a"}),
        (f"1\t{A}", {"field_1": "1"}),
        (f'centre,geom\nPOINT (1 1),"{A}"', {"centre": "POINT (1 1)"}),
    ],
)
def test_headers(tmp_path, monkeypatch, text, properties):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    drawing = cm.read("-")
    assert ([curve.properties for curve in drawing], face_areas(drawing)) == ([properties], [6])


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(
    "text",
    [
        f"{A}\n{B}\n",
        f'"{A}"\n"{B}"\n',
        f"# id, shape\n{A}, {B} # two, in all",
        f"SRID=1;{A};SRID=1;{B}",
        f"GEOMETRYCOLLECTION (\n{A},\n{B})",
        f"GEOMETRYCOLLECTION (POINT EMPTY, {A}, {B})",
    ],
)
def test_a_list_of_geometries_is_no_table(tmp_path, text, name):
    drawing = read(tmp_path, text, name)
    assert (face_areas(drawing), drawing.report) == ([2, 6], ())


@pytest.mark.parametrize("text", ["a, b: x = 1", "# a, POINT (1 2)\nx\t- 1", "geom: x = 1 # a; b"])
def test_a_list_of_equations_is_no_table(tmp_path, text):
    assert list(map(type, read(tmp_path, text))) == [cm.Implicit]


def test_rows_without_geometry_keep_their_places(tmp_path):
    drawing = read(tmp_path, f'name,g\na,\nb,NULL\nc,"SRID=27700;{A}"\nd,POINT EMPTY\ne\n')
    assert ([curve.name for curve in drawing], drawing.crs) == (list("abcde"), "EPSG:27700")
    assert list(map(tuple, drawing.report)) == [("no geometry", ("line 2", "line 3", "line 6"))]
    assert notes(read(tmp_path, "id,WKT\n")) == {"no features": 1}


def test_sidecars(tmp_path, monkeypatch):
    (tmp_path / "a.csvt").write_text('WKT,Integer64(20),Real(5.2),"Integer(Boolean)",Date,String\n')
    (tmp_path / "a.prj").write_text(pyproj.CRS(27700).to_wkt("WKT1_ESRI"))
    text = f'WKT,n,r,b,d,s\n"{A}",9007199254740993,2,1,2020/01/31,007\n"{B}",,many,,,\n'
    drawing = read(tmp_path, text, "a.csv")
    assert repr([list(curve.properties.values()) for curve in drawing]) == repr(
        [[2**53 + 1, 2.0, True, date(2020, 1, 31), "007"], [None, "many", None, None, None]]
    )
    assert (drawing.crs, drawing.report[0].places) == ("EPSG:27700", ("line 3",))
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert "needs the 'gis' extra" in read(tmp_path, text, "a.csv").report[0].message


def test_the_layer_column_selects_rows(tmp_path):
    text = f"layer;WKT\nCut;{A}\nEtch;{B}\n"
    assert face_areas(read(tmp_path, text, layers="cut")) == [6]
    assert face_areas(read(tmp_path, text, exclude_layers="cut")) == [2]


def test_a_huge_cell_and_what_excel_leaves_of_it(tmp_path):
    limit = csv.field_size_limit()
    points = [(k, k % 2) for k in range(20_000)]
    line = "LINESTRING (" + ",".join(f"{x} {y}" for x, y in points) + ")"
    assert len(line) > limit
    assert list(read(tmp_path, saved([["g"], [line]]))) == [cm.Polyline(points)]
    with pytest.raises(cm.ReadError, match=r"line 2: .* Excel cuts any cell to 32,767"):
        read(tmp_path, saved([["g", "n"], [line[:32767], 1]]))
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(
    "text, cause",
    [
        ("id;x;y\n1;2,5;3\n", "no column holds geometry as WKT.*'id', 'x', 'y'"),
        (f'n,g\n1,"{A}"\n2,"{A[:-3]}', "line 3: a quote is never closed"),
        (f'g,n,m\n"{A}",1,2\n"{A}",1', "line 3: the last row lacks cells"),
        (f'n,g\n"a,"{A}"\n', "line 2: a quote is out of place|no column"),
        (f'n,m,g\n1,2,"{A}"\n3,"{A}"\n', "line 3: the row has 2 cells"),
        (f"n,g\n1,{A}\n", "line 2: .* must be in double quotes"),
        (f"n;g\n1;SRID=1;{A}\n", "line 2: .* must be in double quotes"),
        (f'n,g\n"a\nb","{A}"\n2,unknown\n', "line 4, character 1: expected a type of geometry"),
        (f'n,g\n1,"POLIGON ((0 0,1 1))"\n2,"{A}"\n', "line 2, .* not 'POLIGON'"),
        (f'1,"POLIGON ((0 0,1 1))"\n2,"{A}"\n', "line 1, .* not 'POLIGON'"),
        (f'n,g\n1,"{A} {B}"\n', "expected the end of the geometry"),
        ('n,g\n1,"LINESTRING (0 0,1 1 2 2)"\n', "line 2, character 17: .* comma"),
        (f'g\n"SRID=1;{A}"\n"SRID=2;{A}"\n', "line 3.* differs"),
    ],
)
def test_malformed(tmp_path, text, cause, name):
    with pytest.raises(cm.ReadError, match=cause):
        read(tmp_path, text, name)


def test_what_is_left_out_is_noted(tmp_path):
    drawing = read(tmp_path, f'Parcels\n\nc,WKT\nPOINT (1 1),"{A}"\n')
    assert notes(drawing) == {
        "row above the header left out": 1,
        "WKT kept as text, as the geometry is in 'WKT'": 1,
    }
