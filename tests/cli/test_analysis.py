"""What the analyze command says of singular points, oblique asymptotes and envelopes."""

import json

from curvemap.cli import main


def test_tables(capsys):
    assert main(["analyze", "u^3 + v^3 = 3u v", "--variables", "u,v", "--method", "rur"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["0", "0", "2", "1", "A1"] in rows
    assert ["-1", "-1", "0", "1", "0", "1"] in rows
    lower = rows.index(["lower", "envelope:", "edge", "from", "x", "to", "x"])
    assert [row[1:] for row in rows[lower + 1 : lower + 3]] == [["-inf", "0"], ["0", "inf"]]


def test_json(capsys):
    assert main(["analyze", "--json", "y^2 (1 + x^3) = x^3", "--method", "rur"]) == 0
    found = json.loads(capsys.readouterr().out)
    (cusp,) = found["critical_points"]
    assert (cusp["order"], cusp["milnor_number"], cusp["type"]) == (2, 2, "A2")
    assert found["oblique_asymptotes"] == found["horizontal_asymptotes"]
    assert [line["intercept"] for line in found["horizontal_asymptotes"]] == [-1, 1]
    ranges = [(edge["xmin"], edge["xmax"]) for edge in found["upper_envelope"]["edges"]]
    assert (ranges, found["method"]) == ([(None, -1), (0, None)], "rur")


def test_ends_are_shown(capsys):
    assert main(["analyze", "--json", "y = sqrt(x)"]) == 0
    assert [(end["x"], end["y"]) for end in json.loads(capsys.readouterr().out)["ends"]] == [(0, 0)]
