"""The HTML page as a file. What it does is tested in a browser."""

import json
import pickle
import re
from html.parser import HTMLParser

import pytest

import curvemap as cm


def page(result, folder, **options):
    result.write(folder / "map.html", **options)
    return (folder / "map.html").read_text("utf-8")


def data(text):
    return json.loads(re.search('type="application/json">(.*?)</script>', text)[1])


def tags(text):
    seen = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: seen.append((tag, dict(attributes)))
    parser.feed(text)
    return seen


def welded():
    outline = cm.Polyline([(0, 0), (4, 0), (4, 3), (0, 0.001)])
    return cm.arrange([outline, cm.Segment((5, 0), (5, 1))], snap=0.01)


def test_the_page_names_no_other_file_and_may_load_none(tmp_path):
    text = page(welded(), tmp_path)
    attributes = [own for _, own in tags(text)]
    assert [own[key] for own in attributes for key in ("href", "src") if key in own] == ["data:,"]
    (policy,) = (own["content"] for own in attributes if "http-equiv" in own)
    assert policy.startswith("default-src 'none';") and "unsafe" not in policy
    assert "://" not in text


def test_names_add_no_markup(tmp_path):
    name = "</script><!--<script>\u2028\udc80$style é"
    plain, named = (
        page(
            cm.arrange(cm.Segment((0, 0), (1, 0), name=text, properties={"layer": text})), tmp_path
        )
        for text in ("a", name)
    )
    assert tags(named) == tags(plain)
    assert data(named)["curves"]["0"][1] == data(named)["layers"][0]["name"] == name


def test_a_region_keeps_its_welds_and_its_page_through_pickling_and_saving(tmp_path):
    region = cm.Region.from_curves(welded(), skip_open=True)
    region.save(tmp_path / "region.json")
    text = page(region, tmp_path)
    assert data(text)["welds"]["rows"] == [[0, 0.001, 0, 0.001, 0, 0]]
    for copy in (region, pickle.loads(pickle.dumps(region)), cm.load(tmp_path / "region.json")):
        assert copy.arrangement.welds == (cm.Weld(0, (0, 0.001), (0, 0), 0.001),)
        assert copy.arrangement.snap == 0.01
        assert page(copy, tmp_path, loose_ends=True) == text


def test_the_tolerance_is_for_curves_that_are_no_beziers(tmp_path):
    quartic, conics = cm.analyze("x^4 + y^4 = 1"), cm.arrange(["xy = 1", "x^2 + 2y^2 = 9"])
    coarse, fine = (data(page(quartic, tmp_path, tolerance=limit)) for limit in (0.01, 0.0001))
    assert (coarse["tolerance"], fine["tolerance"]) == (0.01, 0.0001)
    assert len(fine["controls"]) > 5 * len(coarse["controls"])
    assert data(page(conics, tmp_path, tolerance=0.01))["tolerance"] == 0


@pytest.mark.parametrize("size", ["1e-200", "1e200"])
def test_any_size_that_doubles_hold_is_written(tmp_path, size):
    curves = [cm.Circle((0, 0), size), cm.Segment((0, 0), (size, size))]
    written = data(page(cm.arrange(curves), tmp_path))
    assert written["faces"]["areBounded"] == [True] and len(written["looseEnds"]["rows"]) == 2
