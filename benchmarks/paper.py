"""The paper's own methods against their targets: ``python benchmarks/paper.py``. Exits 1 on a miss."""

import subprocess
import sys
import time
from collections.abc import Callable

from baseline import baseline_seconds

import pismith

AUDIT_SECONDS = 60


def _timed(work: Callable[[], object]) -> tuple[float, object]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def _command(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "pismith", *arguments], check=True, stdout=subprocess.DEVNULL)


def main() -> int:
    baseline = baseline_seconds()
    print(f"T = {baseline:.1f} s")
    exact = pismith.find(80, 40, 4**10)
    lll, by_lll = _timed(lambda: pismith.find(80, 40, 4**10, method="lll"))
    system, by_system = _timed(lambda: pismith.find(80, 40, method="system"))
    assert by_lll == by_system == exact, "the three methods disagree"
    audit, _ = _timed(lambda: _command("paper"))

    rows = [
        ("(80, 40) by LLL, proved", lll, 2 * baseline),
        ("(80, 40) by the linear system, proved", system, baseline),
        ("pismith paper", audit, AUDIT_SECONDS),
    ]
    for name, seconds, target in rows:
        verdict = "met" if seconds <= target else "MISSED"
        print(f"{name:<40}{seconds:6.2f} s = {seconds / baseline:.3f} T   target {target:5.1f} s, {verdict}")
    return int(any(seconds > target for _, seconds, target in rows))


if __name__ == "__main__":
    sys.exit(main())
