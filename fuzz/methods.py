"""Holds `analyze(method="rur")` against the default: `python -m fuzz.methods COUNT [--first SEED]`.

It runs every case of tests/data/cases/topology.jsonl, or of `--cases`, and then seeded degenerate
curves. Every tenth map is exported too.
"""

import argparse
import json
import random
import sys
import traceback
from pathlib import Path

import curvemap as cm
from tests.support import DATA, checks, methods

SECONDS_A_CURVE = 60


def curves(options):
    for case in map(json.loads, options.cases.read_text().splitlines()):
        yield case["name"], checks.curve_of(*case["curves"])
    for seed in range(options.first, options.first + options.count):
        yield f"seed {seed}", methods.degenerate(random.Random(seed), 2 + seed % 2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, help="how many seeds to run")
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--cases", type=Path, default=DATA / "cases" / "topology.jsonl")
    total = failed = 0
    for name, curve in curves(parser.parse_args()):
        total += 1
        try:
            topology = cm.analyze(curve, method="rur", timeout=SECONDS_A_CURVE)
            assert methods.shape(topology) == methods.shape(cm.analyze(curve))
            if total % 10 == 0:
                checks.assert_faithful(topology.arrangement)
        except Exception:
            failed += 1
            print(f"{name} FAILED: {curve}\n{traceback.format_exc(limit=-4)}", flush=True)
    print(f"curves: {total}, failed: {failed}")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
