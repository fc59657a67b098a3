"""The exact construction: from a weight w to a polynomial S with the same sum. No step can fail."""

from flint import fmpq, fmpq_poly

from pismith.progress import Progress, silent
from pismith.series import BaseTerm
from pismith.series.rational import X
from pismith.series.splitting import split


def construct(
    base: BaseTerm, weight: fmpq_poly, rational: fmpq, progress: Progress = silent
) -> tuple[fmpq_poly, fmpq_poly]:
    """Polynomials S and u with S = w + u(n+1)·A/B − u(n) and u(0) = −rational, for w·B given.

    So Σ S(n)t(n) = Σ w(n)t(n) + rational. The poles of w cancel if u(n+1) = −wB/A at the roots of
    B, which is an interpolation; a multiple of B then fixes u(0), as B(−1) ≠ 0.
    """
    A, B, m = base.A, base.B, base.m
    slope = B.derivative() / m
    residues = []
    for done, j in enumerate(base.poles):
        progress("interpolating", done, len(base.poles))
        root = fmpq(-j, m)
        residues.append(-weight(root) / (A(root) * slope(root)))
    common = fmpq_poly(residues)  # for its common denominator
    integers = common.numer()
    factors = [fmpq_poly([j, m]) for j in base.poles]
    following = split([(f, f, fmpq_poly([integers[k]])) for k, f in enumerate(factors)])[2] / common.denom()
    following -= B * ((following(-1) + rational) / B(-1))
    u = following(X - 1)
    return (weight + following * A) // B - u, u
