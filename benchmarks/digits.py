"""Time digit extraction beside computing π in full, whole processes in one run.

    python benchmarks/digits.py [--repeat R] [quick] [decimal] [large]

``quick`` takes about a minute, ``decimal`` about three and ``large`` about half an hour. Times are the
median of R rounds, in which the programs take turns. Memory is the peak above the same program at a
tiny size. F(N) is MPFR's time for N decimals. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from statistics import median
from typing import NamedTuple

from targets import Measurement, Target, report, run_python

from pismith.digits._native import kernels

# Each peer prints the last ten of N decimals.
MPFR = """
import gmpy2, sys
n = int(sys.argv[1])
print(gmpy2.const_pi(int((n + 20) * 3.32193)).digits(10, n + 15)[0][n - 9 : n + 1])
"""
ARB = """
import flint, sys
n = int(sys.argv[1])
flint.ctx.dps = n + 20
print(flint.arb.pi().str(n + 15, radius=False)[n - 8 : n + 2])
"""
HEX_AT_1E8 = "cb840e21926ec5ae"  # from position 10⁸ + 1, as published with itchyny's pihex


class Program(NamedTuple):
    arguments: list[str]
    size: int
    kernel: str = ""


def digit(position: int, options: str, kernel: str = "") -> Program:
    return Program(["-m", "pismith", "digit", *options.split()], position, kernel)


def run(program: Program) -> Measurement:
    return run_python([*program.arguments, str(program.size)], PISMITH_KERNEL=program.kernel)


def measure(programs: dict[str, Program], rounds: int) -> dict[str, Measurement]:
    idle = {name: run(program._replace(size=2000)).megabytes for name, program in programs.items()}
    runs = [{name: run(program) for name, program in programs.items()} for _ in range(rounds)]
    results = {}
    for name in programs:
        seconds, cpu_seconds, megabytes, digits = zip(*(one[name] for one in runs), strict=True)
        result = Measurement(median(seconds), median(cpu_seconds), max(megabytes) - idle[name], digits[0])
        print(
            f"{name:<40} {result.seconds:7.2f} s {result.cpu_seconds:7.2f} s CPU {result.megabytes:6.1f} MB"
        )
        results[name] = result
    return results


def require_digits(results: dict[str, Measurement], prefix: str, digits: str) -> None:
    for name, result in results.items():
        if name.startswith(prefix) and result.output != digits:
            sys.exit(f"{name} printed {result.output}, not {digits}")


def quick(rounds: int) -> list[Target]:
    best, *others = kernels()
    programs = {"MPFR 10^6": Program(["-c", MPFR], 10**6), "Arb 10^6": Program(["-c", ARB], 10**6)}
    for kernel in kernels():
        programs[f"decimal 10^6, {kernel}"] = digit(10**6 - 9, "--threads 2", kernel)
        programs[f"formula 30,000, {kernel}"] = digit(30_000, "--formula 3,1,2 --threads 1", kernel)
        programs[f"hex 10^8, {kernel}"] = digit(10**8 + 1, "--base 16 --count 16 --threads 2", kernel)
    programs["hex 10^8, one thread"] = digit(10**8 + 1, "--base 16 --count 16 --threads 1")
    results = measure(programs, rounds)
    require_digits(results, "decimal", results["MPFR 10^6"].output)
    require_digits(results, "formula", run(Program(["-c", MPFR], 30_009)).output)
    require_digits(results, "hex", HEX_AT_1E8)
    seconds = {name: result.seconds for name, result in results.items()}
    yardstick, hexadecimal = seconds["MPFR 10^6"], seconds[f"hex 10^8, {best}"]
    targets = [
        Target("formula 30,000 / F(10^6)", seconds[f"formula 30,000, {best}"] / yardstick, most=1),
        Target("hex 10^8 / F(10^6)", hexadecimal / yardstick, most=1.5),
        Target("hex, one thread / two", seconds["hex 10^8, one thread"] / hexadecimal, least=1.8),
    ]
    if others:
        targets.append(
            Target(f"hex, portable / {best}", seconds["hex 10^8, portable"] / hexadecimal, least=4)
        )
    return targets


def decimal_programs(power: int) -> dict[str, Program]:
    return {
        f"MPFR 10^{power}": Program(["-c", MPFR], 10**power),
        f"decimal 10^{power}": digit(10**power - 9, "--threads 2"),
        f"Arb 10^{power}": Program(["-c", ARB], 10**power),
    }


def decimal(rounds: int) -> list[Target]:
    programs = decimal_programs(7) | {"decimal 10^7, one thread": digit(10**7 - 9, "--threads 1")}
    programs |= {f"decimal 10^7, {name}": digit(10**7 - 9, "--threads 2", name) for name in kernels()[1:]}
    results = measure(programs, rounds)
    ours, mpfr = results["decimal 10^7"], results["MPFR 10^7"]
    require_digits(results, "", mpfr.output)
    return [
        Target("decimal 10^7 / F(10^7)", ours.seconds / mpfr.seconds, most=1),
        Target("its memory / MPFR's", ours.megabytes / mpfr.megabytes, most=1 / 3),
        Target("decimal, one thread / two", results["decimal 10^7, one thread"].seconds / ours.seconds, 1.8),
    ]


def large(rounds: int) -> list[Target]:
    smaller = measure({"decimal 10^7": decimal_programs(7)["decimal 10^7"]}, rounds)["decimal 10^7"]
    results = measure(decimal_programs(8), 1)
    ours, mpfr = results["decimal 10^8"], results["MPFR 10^8"]
    require_digits(results, "", mpfr.output)
    return [
        Target("decimal 10^8 / decimal 10^7", ours.seconds / smaller.seconds, most=20),
        Target("its memory / MPFR's", ours.megabytes / mpfr.megabytes, most=1 / 8),
    ]


def main() -> int:
    suites = {"quick": quick, "decimal": decimal, "large": large}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suites", nargs="*", default=["quick", "decimal"], metavar="SUITE")
    parser.add_argument("--repeat", type=int, default=3, metavar="R")
    arguments = parser.parse_args()
    if not set(arguments.suites) <= set(suites) or arguments.repeat < 1:
        parser.error(f"the suites are {', '.join(suites)}, and R is at least 1")
    return max(report(suites[suite](arguments.repeat)) for suite in arguments.suites)


if __name__ == "__main__":
    sys.exit(main())
