"""The examples in docstrings and in the manual write files, so each runs in a folder of its own."""

import pytest


@pytest.fixture(autouse=True)
def in_a_scratch_folder(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem) and request.node.path.name != "README.md":
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
