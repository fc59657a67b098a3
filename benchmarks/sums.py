"""``sum`` against SymPy, and its digits against MPFR: ``python benchmarks/sums.py``. Exits 1 on a miss.

It takes about five minutes. Each identity is summed once in a forked process, so that no cache holds its
answer; before that, both libraries have summed another series, so that their imports are done.
"""

import multiprocessing
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

import gmpy2
import sympy
from targets import Target, report, timed

import pismith

IDENTITIES = Path(__file__).parents[1] / "tests" / "published_identities.txt"
SYMPY_SECONDS = 3
GOSPER = "(50n - 6)/(C(3n,n) 2^n)"
Summer = Callable[[str, int], bool]


def by_sympy(term: str, start: int) -> bool:
    expression = sympy.sympify(term, locals={"C": sympy.binomial})
    total = sympy.summation(expression, (sympy.Symbol("n"), start, sympy.oo))
    return not total.has(sympy.Sum, sympy.hyper, sympy.meijerg)


def by_pismith(term: str, start: int) -> bool:
    return pismith.evaluate(term, start).closed_form is not None


def _timed(summer: Summer, term: str, start: int) -> tuple[float, bool]:
    return timed(lambda: summer(term, start))


def seconds_to_close(summer: Summer, term: str, start: int, limit: float) -> float | None:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            seconds, closed = pool.apply_async(_timed, (summer, term, start)).get(limit)
        except Exception:  # SymPy runs out of time on some, and raises on others
            return None
    return seconds if closed else None


def closed_forms() -> Iterator[Target]:
    rows = [line.split(" | ") for line in IDENTITIES.read_text("utf-8").splitlines() if line[:1].isalpha()]
    for summer in by_sympy, by_pismith:
        summer("3^n/C(2*n,n)", 0)
    ours, ratios = [], []
    for _, start, term, *_ in rows:
        seconds = seconds_to_close(by_pismith, term, int(start), 60)
        assert seconds is not None, f"no closed form for {term}"
        ours.append(seconds)
        if theirs := seconds_to_close(by_sympy, term, int(start), SYMPY_SECONDS):
            ratios.append(theirs / seconds)
    print(f"SymPy closes {len(ratios)} of {len(rows)}; pismith all, in a median of {median(ours):.3f} s")
    yield Target("SymPy / sum, the median", median(ratios), least=10)
    yield Target("the slowest identity, in seconds", max(ours), most=1)


def mpfr_digits(count: int) -> str:
    gmpy2.free_cache()
    return str(gmpy2.const_pi(int((count + 20) * 3.32193)).digits(10, count + 15)[0][1 : count + 1])


def digits() -> Iterator[Target]:
    def gosper(count: int) -> tuple[float, str]:
        return timed(lambda: pismith.evaluate(GOSPER, digits=count).value.removeprefix("3."))

    rounds = [(timed(lambda: mpfr_digits(10**6)), gosper(10**5), gosper(10**6)) for _ in range(3)]
    assert all(theirs[1] == ours[1] for theirs, _, ours in rounds), "the digits differ from MPFR's"
    mpfr, small, million = (median(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True))
    large, _ = gosper(10**7)
    print(f"MPFR 10^6: {mpfr:.2f} s; Gosper 10^5, 10^6, 10^7: {small:.2f} s, {million:.2f} s, {large:.1f} s")
    yield Target("Gosper 10^6 / MPFR 10^6", million / mpfr, most=8)
    yield Target("Gosper 10^6 / Gosper 10^5", million / small, most=20)
    yield Target("Gosper 10^7 / Gosper 10^6", large / million, most=20)


if __name__ == "__main__":
    sys.exit(max(report(closed_forms()), report(digits())))
