"""Holds seeded equations with roots against an oracle: `python -m fuzz.formulas COUNT [FIRST]`."""

import sys
import traceback
from collections import Counter

from tests.support.formulas import check, equation


def main(count: str = "1000", first: str = "0") -> int:
    outcomes = Counter[str]()
    for seed in range(int(first), int(first) + int(count)):
        try:
            outcomes[check(seed)] += 1
        except Exception:
            outcomes["failed"] += 1
            print(f"seed {seed}: {equation(seed)[0]}", file=sys.stderr)
            traceback.print_exc(limit=-2)
    print(", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common()))
    return int("failed" in outcomes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
