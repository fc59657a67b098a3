"""The baseline T: the paper's own method, straight on python-flint, with nothing of pismith.

It sums s(k) = Σ nᵏ/(C(80n,40n)·4¹⁰ⁿ) for k = 0…40 to 6,000 digits, and hands them and π to
FLINT's LLL. Every speed target of the project is a ratio to T, measured in the same run.
"""

import math
import time

from flint import arb, ctx, fmpz, fmpz_mat

M, P, A = 80, 40, 4**10
DEGREE = 40
DIGITS = 6000
GUARD_BITS = 400  # n⁴⁰ < 2³²⁰ over the 200 terms or so that count


def _pi_and_sums(digits: int) -> list[fmpz]:
    """π, s(0), …, s(40) in fixed point, times 10^digits."""
    unit = fmpz(10) ** digits
    sums = [fmpz(0)] * (DEGREE + 1)
    n = 0
    while term := (unit << GUARD_BITS) // (math.comb(M * n, P * n) * A**n):
        for k in range(DEGREE + 1):
            sums[k] += term
            term *= n
        n += 1
    with ctx.workprec(unit.bit_length() + 64):
        pi = (arb.pi() * unit).mid().floor().unique_fmpz()
    return [pi, *(total >> GUARD_BITS for total in sums)]


def baseline_seconds() -> float:
    """Measure T once, and make sure, off the clock, that the relation came out."""
    start = time.perf_counter()
    values = _pi_and_sums(DIGITS)
    rows = [[*(int(i == j) for j in range(len(values))), value] for i, value in enumerate(values)]
    relation = fmpz_mat(rows).lll().tolist()[0][:-1]
    seconds = time.perf_counter() - start

    residual = sum(c * value for c, value in zip(relation, _pi_and_sums(2 * DIGITS), strict=True))
    assert relation[0] != 0, "the shortest vector does not involve π"
    assert abs(residual) <= 2 * sum(map(abs, relation)), "the shortest vector fails on fresh digits"
    return seconds


if __name__ == "__main__":
    print(f"T = {baseline_seconds():.2f} s")
