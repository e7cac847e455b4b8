"""How the suite is run: where the examples write, and how many seeds a sweep takes."""

import gc
from collections import defaultdict

import pytest

LEAST_SEEDS = 5


@pytest.fixture(autouse=True)
def in_a_scratch_folder(request, monkeypatch):
    """The examples in docstrings and in the manual write files."""
    if isinstance(request.node, pytest.DoctestItem) and request.node.path.name != "README.md":
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))


def pytest_addoption(parser):
    parser.addoption(
        "--seeds",
        choices=["first", "rest", "all"],
        default="first",
        help="which seeds of each seeded test to run; 'rest' runs no other test",
    )


def pytest_collection_modifyitems(config, items):
    """The usual run takes a quarter of a long sweep's seeds, and CI goes on with the rest."""
    choice = config.getoption("seeds")
    sweeps = defaultdict(list)
    for item in items:
        if "seed" in getattr(getattr(item, "callspec", None), "params", ()):
            sweeps[item.function].append(item)
    rest = set()
    for sweep in sweeps.values():
        seeds = list(dict.fromkeys(item.callspec.params["seed"] for item in sweep))
        later = set(seeds[max(LEAST_SEEDS, len(seeds) // 4) :])
        rest.update(item for item in sweep if item.callspec.params["seed"] in later)
    if choice != "all":
        left_out = rest if choice == "first" else set(items) - rest
        config.hook.pytest_deselected(items=[item for item in items if item in left_out])
        items[:] = [item for item in items if item not in left_out]


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk all the thousands of collected tests
