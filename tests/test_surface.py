"""The public surface is a promise: a line of surface.txt may be added or extended, never lost."""

import subprocess
import sys
from pathlib import Path

import pytest
from surface import surface

import curvemap as cm


def test_the_public_names_and_signatures_are_those_pinned():
    assert list(surface()) == Path(__file__).with_name("surface.txt").read_text().splitlines()


def test_a_first_arrangement_imports_nothing_heavy():
    program = (
        "import sys, curvemap; curvemap.arrange(['x = y^2']).to_geojson(); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True
    ).stdout.split()
    assert "curvemap" in loaded
    assert not {"sympy", "networkx", "ezdxf", "matplotlib", "scipy", "typer", "pandas"} & set(
        loaded
    )


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="arange"):
        cm.arange  # noqa: B018


def test_every_result_has_a_short_repr():
    arrangement = cm.arrange(["x^2 + y^2 = 2", cm.Segment((0, 0), (3, 1))])
    topology = cm.analyze("x(y^2 - x)(xy - y - 1) = 0")
    results = [
        *(arrangement, arrangement.faces, arrangement.faces[1], arrangement.edges[0]),
        *(arrangement.vertices[0], arrangement.vertices[0].exact_x, arrangement.faces[1].outer[0]),
        *(topology, topology.singular[0], topology.asymptotes[0], topology.vertical_lines[0]),
        *(
            topology.segmentation,
            topology.rectangular_decomposition,
            cm.solve(["x = y", "x^2 = 2"]),
        ),
        *(cm.Region.from_inequalities("x < 0"), cm.projective_type("x^2 + y^2 = 1")),
        cm.Polyline([(k, k * k) for k in range(10_000)]),
    ]
    for text in map(repr, results):
        assert 5 < len(text) < 160 and " at 0x" not in text
