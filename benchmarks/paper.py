"""The paper's own methods against their targets: ``python benchmarks/paper.py``. Exits 1 on a miss."""

import sys
from collections.abc import Iterator

from baseline import baseline_seconds
from targets import Target, report, run_pismith, timed

import pismith


def targets() -> Iterator[Target]:
    baseline = baseline_seconds()
    print(f"T = {baseline:.2f} s")
    lll, by_lll = timed(lambda: pismith.find(80, 40, 4**10, method="lll"))
    system, by_system = timed(lambda: pismith.find(80, 40, method="system"))
    assert by_lll == by_system == pismith.find(80, 40, 4**10), "the three methods disagree"
    yield Target(f"(80, 40) by LLL: {lll:.3g} s / T", lll / baseline, most=2)
    yield Target(f"(80, 40) by the linear system: {system:.3g} s / T", system / baseline, most=1)
    yield Target("pismith paper, in seconds", run_pismith("paper").seconds, most=60)


if __name__ == "__main__":
    sys.exit(report(targets()))
