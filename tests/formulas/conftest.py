import math

import mpmath
import pytest
import sympy


@pytest.fixture(scope="session")
def sums_to():
    """Whether mpmath, adding the terms one by one, gets the constant to 30 decimals."""

    def judge(formula, constant):
        with mpmath.workdps(60 + len(str(max(map(abs, formula.numerators)))) + 3 * formula.degree):
            a = mpmath.mpf(formula.a.numerator) / formula.a.denominator
            terms = (
                mpmath.polyval(formula.numerators[::-1], n) / (math.comb(formula.m * n, formula.p * n) * a**n)
                for n in range(int(mpmath.mp.dps / formula.digits_per_term) + 5)
            )
            value = mpmath.mpf(sympy.sympify(constant).evalf(50))
            return abs(mpmath.fsum(terms) / formula.denominator - value) < 1e-30

    return judge
