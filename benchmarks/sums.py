"""``sum`` against SymPy, and its digits against MPFR: ``python benchmarks/sums.py``. Exits 1 on a miss.

It takes about three minutes. Both libraries first sum another series, so that their imports are done.
Then each sums each identity once, in this process, so that no cache holds the answer.
"""

import multiprocessing
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import gmpy2
import sympy
from targets import Target, report, timed

import pismith

IDENTITIES = Path(__file__).parents[1] / "tests" / "published_identities.txt"
SYMPY_SECONDS = 3
GOSPER = "(50n - 6)/(C(3n,n) 2^n)"


def by_sympy(term: str, start: int) -> bool:
    expression = sympy.sympify(term, locals={"C": sympy.binomial})
    total = sympy.summation(expression, (sympy.Symbol("n"), start, sympy.oo))
    return not total.has(sympy.Sum, sympy.hyper, sympy.meijerg)


def by_pismith(term: str, start: int) -> bool:
    return pismith.evaluate(term, start).closed_form is not None


def sympy_closes(term: str, start: int) -> bool:
    """Tried in a forked process, which can be ended, and whose cache is lost."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(by_sympy, (term, start)).get(SYMPY_SECONDS)
        except Exception:  # SymPy runs out of time on some, and raises on others
            return False


def closed_forms() -> Iterator[Target]:
    rows = [line.split(" | ") for line in IDENTITIES.read_text("utf-8").splitlines() if line[:1].isalpha()]
    for summer in by_sympy, by_pismith:
        summer("3^n/C(2*n,n)", 0)
    ours, ratios = [], []
    series = [(term, int(start)) for _, start, term, *_ in rows]
    closed_by_sympy = [each for each in series if sympy_closes(*each)]
    for each in series:
        seconds, closed = timed(partial(by_pismith, *each))
        assert closed, f"no closed form for {each}"
        ours.append(seconds)
        if each in closed_by_sympy:
            ratios.append(timed(partial(by_sympy, *each))[0] / seconds)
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
