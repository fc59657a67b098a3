import mpmath
import pytest
import sympy


@pytest.fixture(scope="session")
def number():
    """A closed form in SymPy's notation, to 60 digits, by SymPy and mpmath alone."""

    def evaluate(text):
        expression = sympy.sympify(text).replace(
            lambda x: isinstance(x, sympy.RootSum),
            lambda x: sum(x.fun(root) for root in x.poly.nroots(70, maxsteps=500)),
        )
        with mpmath.workdps(60):
            return mpmath.mpf(sympy.re(expression.evalf(70)))

    return evaluate
