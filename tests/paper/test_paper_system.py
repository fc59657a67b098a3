from fractions import Fraction

import mpmath
import pytest
from flint import fmpq_poly, fmpz_mat

import pismith
from pismith import InputError
from pismith.paper import denominators, determinants, matrices
from pismith.paper.system import MAX_K, find_by_system, right_side, system_determinant


def exact(k):
    (formula,) = pismith.find(8 * k, 4 * k, (-4) ** k)
    return fmpq_poly(list(formula.numerators), formula.denominator)


@pytest.mark.parametrize("k", [1, 2, 3, 6, 10])
def test_the_system_gives_the_exact_polynomial(k):
    solution = find_by_system(8 * k, 4 * k, None)
    assert solution.polynomial == exact(k)
    assert solution.details == {"k": k, "unknowns": 16 * k * k + 8 * k}


def test_the_series_of_the_solution_sums_to_pi_in_mpmath():
    s = find_by_system(24, 12, Fraction(-64)).polynomial
    with mpmath.workdps(120):
        terms = (int(s.numer()(n)) / (mpmath.binomial(24 * n, 12 * n) * (-64) ** n) for n in range(30))
        assert abs(mpmath.fsum(terms) / int(s.denom()) - mpmath.pi) < mpmath.mpf(10) ** -100


@pytest.mark.parametrize("k", [1, 2])
def test_the_band_solver_agrees_with_dense_elimination(k):
    dense = matrices.matrix_a(k).solve(fmpz_mat([[entry] for entry in right_side(k)])).entries()
    solution = find_by_system(8 * k, 4 * k, None)
    assert [*solution.reduced_antiderivative.coeffs()[1:], *solution.polynomial.coeffs()] == dense


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_band_determinant_agrees_with_flint(k):
    assert system_determinant(k) == matrices.matrix_a(k).det()


@pytest.mark.parametrize("k", range(1, 8))
def test_the_closed_form_needs_another_power_of_two(k):
    assert system_determinant(k) == determinants.det_a(k)
    assert determinants.det_a(k) == 2 ** (8 * k * k) * determinants.det_a(k, as_printed=True)


@pytest.mark.parametrize(
    ("m", "p", "a", "cause"),
    [
        (3, 1, None, "only .* = .8k, 4k"),
        (12, 6, None, "only .* = .8k, 4k"),
        (16, 4, None, "only .* = .8k, 4k"),
        (0, 0, None, "only .* = .8k, 4k"),
        (8, 4, Fraction(1, 16), "only A = .* -4"),
        (8 * MAX_K + 8, 4 * MAX_K + 4, None, f"up to k = {MAX_K}"),
        (8 * 10**12, 4 * 10**12, Fraction(1), f"up to k = {MAX_K}"),
    ],
)
def test_refusals(m, p, a, cause):
    with pytest.raises(InputError, match=cause):
        find_by_system(m, p, a)


@pytest.mark.parametrize("k", range(1, 51))
def test_the_multiple_of_r(k):
    s, multiple = exact(k), denominators.denominator_multiple(k)
    assert multiple % s.denom() == 0
    assert max(prime for prime, _ in multiple.factor_smooth()) < 8 * k
    # The closed form from which the multiple is derived is the polynomial itself.
    assert denominators.explicit_polynomial(k) == s
    # What docs/paper.md reports as observed only
    assert s.degree() == 4 * k
    assert s.denom() % 2 ** (3 * k) != 0


@pytest.mark.parametrize("k", [0, -1, 10**9, "two"])
def test_the_multiple_refuses_a_bad_k(k):
    with pytest.raises(InputError, match="k "):
        denominators.denominator_multiple(k)
