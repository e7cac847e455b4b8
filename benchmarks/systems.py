"""What the systems and the route of Cheng et al. cost beside `analyze`, in CPU seconds.

`python -m benchmarks.systems` prints the table of docs/papers/cheng.md.
"""

import random
import time
from statistics import mean

import curvemap as cm
from benchmarks import workloads
from benchmarks.measuring import show

SEEDS, MOST_TIMES = 5, 30
TABLE_1 = {
    f"Table 1, degree {degree}": lambda rng, degree=degree: workloads.polynomial(rng, degree, 32)
    for degree in (10, 12, 14)
}
SINGULAR = {
    "Table 2, degree 16": lambda rng: workloads.projection(rng, 4, 4),
    "Table 3, degree 21": lambda rng: workloads.translates(workloads.polynomial(rng, 7, 32), 3),
    "Table 4, degree 24": lambda rng: workloads.translates(workloads.projection(rng, 3, 4), 2),
    "Table 5, degree 14": lambda rng: workloads.mirror_squares(workloads.polynomial(rng, 7, 32)),
}


def seconds(function, *arguments, **options):
    start = time.process_time()
    function(*arguments, **options)
    return time.process_time() - start


def measure(make):
    """For each seed: `analyze`, the singular system, the extreme system, and the whole route."""
    for seed in range(SEEDS):
        curve = cm.Implicit(make(random.Random(seed)))
        topology = cm.analyze(curve)
        yield (
            seconds(cm.analyze, curve),
            seconds(topology.singular_system),
            seconds(topology.extreme_system),
            seconds(cm.analyze, curve, method="rur"),
        )


def worst_ratio(rows):
    return max((singular + extreme) / default for default, singular, extreme, _ in rows)


def systems(_):
    for name, make in TABLE_1.items():
        ratio = worst_ratio(measure(make))
        figures = f"both systems take at most {ratio:.1f} times analyze"
        yield show(name, figures, f"{MOST_TIMES} times", ratio <= MOST_TIMES)


def main():
    print("| Curves | `analyze` | Singular system | Extreme system | Worst ratio | `rur` |")
    print("|---|---|---|---|---|---|")
    for name, make in (TABLE_1 | SINGULAR).items():
        rows = list(measure(make))
        default, singular, extreme, route = (f"{mean(column):.3f}" for column in zip(*rows))
        ratio = worst_ratio(rows)
        print(
            f"| {name} | {default} | {singular} | {extreme} | {ratio:.0f} | {route} |", flush=True
        )


if __name__ == "__main__":
    main()
