"""What import-linter cannot see: private members, and questions about kinds, across layers."""

import ast
from pathlib import Path

import pytest

import curvemap as cm

PACKAGE = Path(cm.__file__).parent
NAMED_TUPLES = {"_asdict", "_fields", "_make", "_replace"}  # public, despite their spelling


def modules(*folders):
    paths = (path for folder in folders for path in sorted((PACKAGE / folder).rglob("*.py")))
    return {
        path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in paths
    }


def defined_in(trees):
    """Every name of a function or a variable, and of an attribute that is set on `self`."""
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr


@pytest.mark.parametrize(
    "layer", ["cli", "api", "adapters", "arrangement", "topology", "curves", "parsing", "algebra"]
)
def test_no_layer_uses_another_layers_private_members(layer):
    trees = modules(layer)
    allowed = NAMED_TUPLES.union(defined_in(trees.values()))
    assert not [
        f"{path}: {node.attr}"
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.endswith("__")
        and node.attr not in allowed
    ]


def test_the_map_knows_kinds_only_through_their_protocols():
    kinds = {
        node.name
        for path, tree in modules("curves/spans", "topology/pieces").items()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and not path.endswith("base.py")
    }
    assert {"CircleSpan", "ImplicitPiece", "LineArc"} <= kinds
    named = {
        (path, alias.name)
        for path, tree in modules("arrangement", "adapters", "api", "cli").items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and not path.startswith("arrangement/filters/")
        for alias in node.names
        if alias.name in kinds
    }
    # It is for the annotation of what `parametric_span` gives.
    assert named == {
        ("arrangement/linework/fitting/guides.py", "ParametricSpan"),
    }
