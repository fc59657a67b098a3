from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from pismith import InputError, NoFormulaError, atlas, find


@pytest.mark.parametrize(
    ("m", "p", "constant"),
    [
        (2, 1, "log(2)"),
        (3, 1, "log(3)"),
        (5, 2, "log(10/7)"),
        (2, 1, "pi*sqrt(3)"),
        (6, 3, "pi/sqrt(3)"),
        (2, 1, "sqrt(5)*log((1+sqrt(5))/2)"),
        (2, 1, "atan(1/2)"),
        (4, 2, "atan(2/7)"),
        (3, 1, "1 - 2*pi/3"),
        (3, 1, "pi + log(2)"),
        (2, 1, "sqrt(3)*log(2+sqrt(3))"),
    ],
)
def test_candidates_are_derived_from_the_constant(sums_to, m, p, constant):
    assert all(sums_to(formula, constant) for formula in find(m, p, constant=constant)[:2])


@settings(max_examples=25)
@given(st.integers(1, 40), st.integers(1, 40), st.sampled_from([(2, 1), (3, 1), (5, 2), (4, 2)]))
def test_the_logarithm_of_any_rational(sums_to, top, low, pair):
    assume(top != low and Fraction(1, 5) < Fraction(top, low) < 5)
    assert sums_to(find(*pair, constant=f"log({top}/{low})")[0], f"log({top}/{low})")


def test_the_factors_of_q_combine(sums_to):
    # x(1 − x)² = 2 has the roots 2 and ±i.
    assert sums_to(find(3, 1, 2, constant="7*pi - 22*log(2)/3 + 5")[0], "7*pi - 22*log(2)/3 + 5")
    # x(1 − x)² = ±300/343 at 12/7 and −3/7, which give log(5/12) and log(10/3).
    assert sums_to(find(6, 2, "90000/117649", constant="log(2)")[0], "log(2)")


def test_a_rational_constant_needs_an_a(sums_to):
    assert sums_to(find(3, 1, 5, constant="22/7")[0], "22/7")
    with pytest.raises(InputError, match="give one"):
        find(3, 1, constant="22/7")


@pytest.mark.parametrize("constant", ["zeta(3)", "pi^2", "e", "log(5)", "pi*sqrt(7)"])
def test_a_constant_out_of_reach_is_told_what_there_is(constant):
    with pytest.raises(NoFormulaError, match=r"gives the rational combinations of 1, .*π") as failure:
        find(3, 1, 2, constant=constant)
    assert "log(2)" in str(failure.value)


@pytest.mark.parametrize("constant", ["log(-2)", "log(1)", "n", "1/0", "log("])
def test_what_is_no_constant(cli, constant):
    outcome = cli("find", 3, 1, "--for", constant)
    assert (outcome.status, outcome.out) == (2, "")


@pytest.mark.parametrize("constant", ["log(2)", "pi*sqrt(3)", "sqrt(5)*log((1+sqrt(5))/2)"])
def test_atlases(sums_to, constant):
    entries = atlas(6, constant=constant)
    assert entries
    assert all(sums_to(entry, constant) and not entry.in_paper and not entry.suits_digit for entry in entries)
