"""Saved files and pickles."""

import datetime
import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import curvemap as cm
from curvemap.adapters.saved import checksum
from tests.support import DATA
from tests.support.generators import degenerate
from tests.support.summaries import structure

# Written by the first release, and never to be rewritten.
FORMAT_1 = DATA / "saved" / "format-1.json"


def reloaded(result, folder):
    result.save(folder / "saved.json")
    return cm.load(folder / "saved.json")


def test_a_file_of_format_1_opens_whole():
    arrangement = cm.load(FORMAT_1)
    expected = json.loads(FORMAT_1.with_name("format-1-cells.json").read_text())
    assert json.loads(json.dumps(structure(arrangement))) == expected
    assert (arrangement.crs, arrangement.snap, len(arrangement.welds)) == ("EPSG:27700", 0.001, 1)
    assert len({type(curve) for curve in arrangement.curves}) >= 13
    (circle,) = (curve for curve in arrangement.curves if curve.name == "Kreis ü")
    assert (circle.radius, circle.properties["ratio"]) == (Fraction(4, 3), Fraction(1, 3))


def test_a_file_of_format_2_opens_whole():
    path = FORMAT_1.with_name("format-2.json")
    arrangement = cm.load(path)
    expected = json.loads(path.with_name("format-2-cells.json").read_text())
    assert json.loads(path.read_text())["version"] == 2
    assert json.loads(json.dumps(structure(arrangement))) == expected
    assert arrangement.curves[0] == cm.Implicit("|x| + sqrt(y + 1) = 3/2")
    assert arrangement.curves[2] == cm.Parametric.polar("cos(3t)", (0, "pi/3"))


@pytest.mark.parametrize("seed", range(25))
def test_saving_and_pickling_keep_the_cells_in_order(seed, tmp_path):
    arrangement = cm.arrange(degenerate(seed))
    for again in (reloaded(arrangement, tmp_path), pickle.loads(pickle.dumps(arrangement))):
        assert again.curves == arrangement.curves
        assert structure(again) == structure(arrangement)


def test_welds_and_options_come_back(tmp_path):
    arrangement = cm.arrange([cm.Polyline([(0, 0), (1, 0), (1, 1), (0, 0.001)])], snap="1/100")
    again = reloaded(arrangement, tmp_path)
    assert (again.snap, again.welds, len(again.faces)) == (0.01, arrangement.welds, 2)
    assert len(again.add(cm.Segment((1, 0.001), (0.5, 0.501))).faces) == 3


def test_properties_keep_their_types(tmp_path):
    properties = {
        "text": "\ud800\n=1",
        "nested": {"float": [1, (2.5, None)], 3: True},
        "exact": [Fraction(1, 3), Decimal("0.10"), 10**30, math.inf],
        "when": datetime.date(2020, 2, 29),
        "raw": b"\0\xff",
    }
    again = reloaded(cm.arrange([cm.Point(0, 0, name="", properties=properties)]), tmp_path)
    assert (again.curves[0].name, repr(dict(again.curves[0].properties))) == ("", repr(properties))


def test_a_property_that_cannot_be_saved_leaves_the_old_file(tmp_path):
    (tmp_path / "saved.json").write_text("old")
    with pytest.raises(cm.ExportError, match="cannot be saved"):
        reloaded(cm.arrange([cm.Point(0, 0, properties={"odd": object()})]), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_overlay_keeps_its_parents(tmp_path):
    overlay = cm.arrange(["x = 0"]).overlay(cm.arrange(["y = 0", "y = 1"]))
    parents = [
        [[cell.index for cell in face.parents] for face in a.faces]
        for a in (overlay, reloaded(overlay, tmp_path))
    ]
    assert parents[0] == parents[1] and sorted(parents[0]) == [
        [i, j] for i in range(2) for j in range(3)
    ]


def test_regions_and_topologies_come_back(tmp_path):
    region = cm.Region.from_inequalities("y^2 < x^3 + x^2 and x < 1")
    assert reloaded(region, tmp_path) == region == pickle.loads(pickle.dumps(region))
    topology = cm.analyze("y^2 = x^3 + x^2")
    again = pickle.loads(pickle.dumps(topology))
    assert [p.box for p in again.critical_points] == [p.box for p in topology.critical_points]


def resealed(change):
    def edit(text):
        document = json.loads(text)
        change(document["content"])
        return json.dumps({**document, "sha256": checksum(document["content"])})

    return edit


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text.replace('"version": 1', '"version": 3'), "format 3.*upgrade"),
        (lambda text: text[:900], "line 1, column .*bad JSON"),
        (lambda text: text.replace("4/3", "5/3"), "checksum"),
        (lambda text: '{"type": "Point"}', "not a file that curvemap saved"),
        (resealed(lambda content: content.pop("snaps")), "damaged: 'snaps'"),
        (
            resealed(lambda content: content["curves"][0].update(kind="Spiral")),
            "'Spiral' is not a kind",
        ),
        (resealed(lambda content: content.update(counts=[1, 1, 1])), "damaged: its curves give"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_by_cause(tmp_path, edit, cause):
    (tmp_path / "bad.json").write_text(edit(FORMAT_1.read_text()))
    with pytest.raises(cm.ReadError, match=f"bad.json.*{cause}"):
        cm.load(tmp_path / "bad.json")


def test_results_pickled_by_the_first_release_open():
    """The file holds pairs of a result's source and the result."""
    for source, result in pickle.loads((DATA / "results.pickle").read_bytes()):
        twin = eval(source, {name: getattr(cm, name) for name in cm.__all__})
        assert isinstance(twin, type(result)) and repr(result) == repr(twin), source
        if isinstance(result, cm.Arrangement):
            assert (structure(result), result.welds) == (structure(twin), twin.welds)
