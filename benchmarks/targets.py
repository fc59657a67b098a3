"""What the benchmarks share: clocks, and the report of each ratio beside its target."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Target(NamedTuple):
    name: str
    ratio: float
    least: float = 0
    most: float = math.inf


class Measurement(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def run_python(arguments: Sequence[str], **environment: str) -> Measurement:
    """A whole process, from its start to its end. Linux counts our own memory as the least of its peak."""
    command = [sys.executable, *arguments]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | environment) as child:
        assert child.stdout is not None
        output = child.stdout.read().decode().strip()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measurement(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak / 1e6, output)


def run_pismith(*arguments: str) -> Measurement:
    return run_python(["-m", "pismith", *arguments])


def report(targets: Iterable[Target]) -> int:
    """Print the targets; the result is 1 if one is missed."""
    missed = False
    for name, ratio, least, most in targets:
        met = least <= ratio <= most
        bound = f"at least {least:.3g}" if least else f"at most {most:.3g}"
        print(f"  {name:<44} {ratio:9.3g}   {bound}: {'met' if met else 'MISSED'}", flush=True)
        missed |= not met
    return int(missed)
