from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import pismith
from pismith.paper import antiderivative
from pismith.paper.arctangents import Arctangent, derivative_of, multiple_of_pi
from pismith.paper.integration import MAX_M, antiderivative_of

x = sympy.Symbol("x")


def in_sympy(coefficients):
    return sympy.Poly([sympy.Rational(str(c)) for c in reversed(coefficients)], x)


@pytest.mark.parametrize(
    "case", ["3 1 2", "3 2 2", "2 1 1/2", "7 2 2", "8 4 -4", "10 4 4", "12 4 -4", "4 1 1/8", "4 2 -1/2"]
)
def test_sympy_differentiates_the_json(cli, case):
    found = cli("paper", "antiderivative", *case.split(), "--json").json
    p, q, r = (in_sympy(found[name]) for name in "PQR")
    arctangents, d = sympy.sympify(found["arctangents"]), found["degree"]
    top, bottom = (part.as_poly(x) for part in sympy.cancel(arctangents.diff(x)).as_numer_denom())
    assert ((p - q * r.diff() + (d + 1) * q.diff() * r) * bottom - top * q ** (d + 2)).is_zero
    assert r(0) == r(1) == 0
    assert abs((arctangents.subs(x, 1) - arctangents.subs(x, 0) - sympy.pi).evalf(60, chop=True)) < 1e-50


def test_the_integrand_is_the_sum_of_the_series():
    found = antiderivative(10, 4, 4)
    point = fmpq(1, 3)
    y = point**4 * (1 - point) ** 6 / 4
    series = sum((10 * n + 1) * found.S(n) * y**n for n in range(40))
    assert abs(series - found.P(point) / found.Q(point) ** 10) < fmpq(1, 10**80)


@settings(max_examples=30)
@given(st.integers(2, 26).flatmap(lambda m: st.tuples(st.just(m), st.integers(1, m - 1))))
def test_every_formula_has_an_antiderivative_that_rises_by_pi(pair):
    try:
        formulas = pismith.find(*pair)
    except pismith.NoFormulaError:
        assume(False)
    for formula in formulas:
        found = antiderivative(*pair, formula.a)
        with mpmath.workdps(60):
            total = sum(
                sign * real(term.weight) * mpmath.atan(real(term.argument(end)))
                for term in found.arctangents
                for sign, end in ((1, 1), (-1, 0))
            )
            assert abs(total - mpmath.pi) < 1e-50
        assert found.R(0) == found.R(1) == 0
        assert found.differentiates_to_integrand()


def real(rational):
    return mpmath.mpf(int(rational.p)) / int(rational.q)


def test_the_extra_arctangent_of_12_4():
    assert antiderivative(12, 4, -4).arctangents == (
        Arctangent(fmpq(4), fmpq_poly([-1, 1])),
        Arctangent(fmpq(4, 3), fmpq_poly([1, 1, -2, 1])),
    )


def test_the_checks_can_fail():
    found = antiderivative(8, 4, -4)
    assert not replace(found, R=found.R + fmpq_poly([0, 0, 1, -1])).differentiates_to_integrand()
    assert not replace(found, arctangents=found.arctangents[:1]).rises_by_pi()
    assert not replace(found, R=found.R + fmpq_poly([0, 1])).rises_by_pi()


@pytest.mark.parametrize("coefficients", [[-6, 51], [-12, 100]])
def test_a_series_that_is_not_pi_is_not_passed(coefficients):
    with pytest.raises(ArithmeticError):
        antiderivative_of(fmpq_poly(coefficients), 3, 1, Fraction(2))


def test_sums_of_arctangents():
    assert multiple_of_pi([(fmpq(4), fmpq(1, 5)), (fmpq(-1), fmpq(1, 239))]) == fmpq(1, 4)
    assert multiple_of_pi([(fmpq(5, 3), fmpq(n)) for n in (1, 2, 3)]) == fmpq(5, 3)
    assert multiple_of_pi([(fmpq(4), fmpq(1, 5)), (fmpq(-1), fmpq(1, 238))]) is None
    assert derivative_of([Arctangent(fmpq(3), fmpq_poly([0, 2]))]) == (fmpq(3, 2), fmpq_poly([1, 0, 4], 4))


def test_the_text_for_gosper(cli):
    outcome = cli("paper", "antiderivative", 3, 2, 2)
    assert outcome.status == 0
    assert "F′(x) = P(x)/Q(x)³\nF(x) = R(x)/Q(x)² + 4·arctan(x − 1)\n" in outcome.out
    assert "T(y) = 112y² + 194y − 6\n" in outcome.out


def test_long_polynomials_break_between_terms(cli):
    lines = cli("paper", "antiderivative", 16, 8, "4^2").out.splitlines()
    assert max(map(len, lines)) <= 100
    start = next(i for i, line in enumerate(lines) if "·R(x) = " in line)
    assert sum(line.count("x") for line in lines[start:-1]) == 1 + sum(map(bool, antiderivative(16, 8, 16).R))


def test_json_may_precede_the_subcommand(cli):
    assert cli("paper", "--json", "antiderivative", 8, 4, -4).json["a"] == "-4"


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("8 4", 2, "Missing argument 'A'"),
        ("8 8 2", 2, "P"),
        ("8 4 0", 2, "A"),
        ("eight 4 -4", 2, "M"),
        (f"{MAX_M + 4} {MAX_M // 2 + 2} 4", 2, f"up to M = {MAX_M}"),
        ("8 4 3", 1, "π"),
    ],
)
def test_refusals(cli, arguments, status, cause):
    outcome = cli("paper", "antiderivative", *arguments.split())
    assert (outcome.status, outcome.out) == (status, "")
    assert cause in outcome.err
