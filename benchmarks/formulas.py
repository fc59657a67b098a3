"""``find`` and ``atlas`` against the baseline T: ``python benchmarks/formulas.py``. Exits 1 on a miss.

It takes about three minutes. Every time includes the checker's.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from baseline import baseline_seconds
from targets import Target, report, run_pismith, timed

import pismith


def targets() -> Iterator[Target]:
    baseline = baseline_seconds()
    print(f"T = {baseline:.2f} s")

    def against_baseline(name: str, seconds: float, most: float) -> Target:
        return Target(f"{name}: {seconds:.3g} s / T", seconds / baseline, most=most)

    def find(k: int) -> float:
        return timed(lambda: pismith.find(8 * k, 4 * k))[0]

    # Without A, each of these pairs has two formulas, and the time is that of both.
    yield against_baseline("find(80, 40)", median(find(10) for _ in range(21)), 1 / 500)
    command = median(run_pismith("find", "80", "40").seconds for _ in range(11))
    yield against_baseline("pismith find 80 40", command, 1 / 20)
    yield against_baseline("find(800, 400)", median(find(100) for _ in range(3)), 1 / 3)

    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "certificate.json"))
        largest = run_pismith("find", "2000", "1000", "-o", file)
        yield against_baseline("pismith find 2000 1000 -o", largest.seconds, 6)
        yield Target("its memory in MB", largest.megabytes, most=1000)
        yield against_baseline("pismith check, of that file", run_pismith("check", file).seconds, 6)

    atlases = [run_pismith("atlas", "--max-m", "80", "--json") for _ in range(3)]
    assert len(json.loads(atlases[0].output)["formulas"]) == 1120
    yield against_baseline("pismith atlas --max-m 80", median(run.seconds for run in atlases), 1)


if __name__ == "__main__":
    sys.exit(report(targets()))
