"""The closed forms of the paper's determinants, to set beside ``pismith.paper.matrices``.

>>> from pismith.paper.matrices import matrix_a, matrix_mz
>>> det_a(2) == matrix_a(2).det(), det_a(2, as_printed=True) == matrix_a(2).det()
(True, False)
>>> det_mz(1, [2, 3, 5], [7, 11, 13]) == matrix_mz(1, [2, 3, 5], [7, 11, 13]).det()
True
"""

from collections.abc import Sequence
from math import factorial, perm, prod

from flint import fmpq, fmpz

from pismith.paper.matrices import Scalar, SparseRows, require_variables


def det_a(k: int, *, as_printed: bool = False) -> fmpz:
    """det A(k) by (3.5), whose exponent of 2 is printed with 24k² where 32k² belongs."""
    require_variables(k)
    twos = 32 * k**3 + (24 if as_printed else 32) * k**2 + 2 * k - 1
    sign_and_powers = fmpz(-1) ** (k - 1) * fmpz(2) ** twos * fmpz(k) ** (8 * k * k + 2 * k)
    quotients = perm(8 * k, 4 * k) * prod(perm(2 * j, j) for j in range(1, 4 * k + 1))
    return sign_and_powers * fmpz(factorial(4 * k + 1)) ** (4 * k) * quotients


def det_m(k: int) -> fmpq:
    """det M = det M′, by (4.6) and (4.7). The paper leaves the sign open; the minus is observed."""
    return -det_m2(k) / fmpq(-4) ** (k * (2 * k + 1) * (4 * k + 1))


def det_m2(k: int) -> fmpz:
    """det M″, by (4.8)."""
    require_variables(k)
    n = 4 * k * (4 * k + 1)
    return det_m3(k) * prod(-(4 * n - 4 * j - 2) for j in range(16 * k * k + 1, n))


def det_m3(k: int) -> fmpz:
    """det M‴, by (4.10) and Theorem 2."""
    require_variables(k)
    n, count = 4 * k * (4 * k + 1), 4 * k - 1
    return fmpz(det_mx(k, [n] * count, [n] * count, [1] * count))


def det_mx(k: int, x1: Sequence[Scalar], x2: Sequence[Scalar], y: Sequence[Scalar]) -> Scalar:
    """det M^X by Theorem 2, over any ring."""
    require_variables(k, x1, x2, y)
    value = _constant_of_theorem(k)
    for a in range(4 * k - 1):
        value *= 2 * x1[a] - (32 * k * k + 2 * a + 1) * y[a]
        for b in range(a, 4 * k - 1):
            value *= 2 * x2[b] * y[a] - 2 * x1[a] * y[b] - (2 * b - 2 * a + 1) * y[a] * y[b]
    return value


def det_mc(k: int) -> fmpz:
    """det M^C as Theorem 2 needs it: the coefficient of the monomial (4.13) in its right side."""
    require_variables(k)
    return _constant_of_theorem(k) * fmpz(2) ** (4 * k - 1) * fmpz(-2) ** (2 * k * (4 * k - 1))


def det_mz(k: int, x: Sequence[Scalar], z: Sequence[Scalar]) -> Scalar:
    """det M^Z by the Lemma, over any ring."""
    require_variables(k, x, z)
    value = det_ml(k)
    for a in range(1, 4 * k):
        value *= x[a - 1] ** (4 * k + 1 - a) * prod(z[a - 1] - 4 * b * k for b in range(a))
    return value


def det_ml(k: int) -> fmpz:
    """det M^L, the constant of the Lemma."""
    require_variables(k)
    twos = 16 * k**3 + 20 * k**2 + 14 * k - 1
    return fmpz(-1) ** (k - 1) * fmpz(2) ** twos * fmpz(k) ** (4 * k) * factorial(4 * k + 1)


def expand_determinant(rows: SparseRows) -> Scalar:
    """The determinant of a sparse matrix over any ring, by minors: it never divides."""
    minors: dict[int, Scalar] = {0: 1}  # of the rows so far, by the bit set of their columns
    for row in rows:
        larger: dict[int, Scalar] = {}
        for columns, minor in minors.items():
            for column, entry in row.items():
                if not columns >> column & 1:
                    sign = -1 if (columns >> column).bit_count() % 2 else 1
                    key = columns | 1 << column
                    larger[key] = larger.get(key, 0) + sign * entry * minor
        minors = larger
    return sum(minors.values())


def _constant_of_theorem(k: int) -> fmpz:
    # The shifted factorial (i + 1)_(4k − i + 1) is (4k + 1)!/i!.
    shifted = prod(perm(4 * k + 1, 4 * k + 1 - i) for i in range(1, 4 * k + 1))
    return (
        fmpz(-1) ** (k - 1)
        * fmpz(4) ** (2 * k * (4 * k * k + 7 * k + 2))
        * fmpz(k) ** (2 * k * (4 * k + 1))
        * shifted
    )
