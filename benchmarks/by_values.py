"""CPU seconds from a function to its topology, for the curves of the topology-by-values paper."""

import json
import time
from fractions import Fraction
from functools import partial
from pathlib import Path

import curvemap as cm
from curvemap.algebra.balls import to_fmpq

CASES = Path(__file__).parent.parent / "tests" / "data" / "cases"
REPEATS = 3


def read(name):
    return {case["name"]: case for case in map(json.loads, (CASES / name).read_text().splitlines())}


def implicit_values(equation, number):
    poly = cm.Implicit(equation).polynomial
    return cm.ImplicitValues(lambda x, y: number(poly(to_fmpq(x), to_fmpq(y)) / 7), 8)


def parametric_values(case, number):
    polys = [[Fraction(c) for c in case[axis]] for axis in "xy"]
    return cm.ParametricValues(
        lambda t: [number(sum(c * t**k for k, c in enumerate(poly))) for poly in polys],
        [len(poly) - 1 for poly in polys],
    )


def measured(function):
    """The result and the least time."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        result = function()
        times.append(time.process_time() - start)
    return result, min(times)


def report(name, values, paper_seconds=None, **options):
    """`values` makes the curve from values of the number type that it is given."""
    exact, exact_time = measured(lambda: values(lambda value: value).analyze(**options))
    noisy, noisy_time = measured(lambda: values(float).analyze(**options))
    usual, usual_time = measured(lambda: cm.analyze(exact.curve))
    counts = {f"{len(found.singular)}, {len(found.extreme)}" for found in (exact, noisy, usual)}
    cells = [
        name,
        " or ".join(sorted(counts)),
        " and ".join(sorted({exact.method, noisy.method})),
        *(f"{seconds:.2f}" for seconds in (exact_time, noisy_time, usual_time)),
        "" if paper_seconds is None else f"{paper_seconds:.2f}",
    ]
    print(f"| {' | '.join(cells)} |")


def main():
    print("| Curve | Singular, extreme | Method | Exact | Noisy | By resultant | Paper |")
    print("|---|---|---|---|---|---|---|")
    equations, appendix = read("topology.jsonl"), read("by_values.jsonl")
    for number in "12":
        equation = equations[f"by-values-{number}"]["curves"][0]["implicit"]
        report(f"Example {number}", partial(implicit_values, equation))
    report("Example 4", partial(parametric_values, appendix["2"]), implicit=True)
    for name, case in appendix.items():
        report(f"Appendix {name}", partial(parametric_values, case), case["paper_seconds"])


if __name__ == "__main__":
    main()
