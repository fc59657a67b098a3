import doctest

import pytest
import sympy
from flint import fmpq, fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from pismith import InputError
from pismith.paper import determinants, integration, matrices


@st.composite
def points(draw, families):
    """Small values, so that the vanishing factors are met too."""
    k = draw(st.integers(1, 2))
    values = st.lists(st.integers(-20, 40), min_size=4 * k - 1, max_size=4 * k - 1)
    return k, *(draw(values) for _ in range(families))


@pytest.mark.parametrize("module", [matrices, determinants, integration])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize(
    ("matrix", "closed_form"),
    [("m", "m"), ("m1", "m"), ("m2", "m2"), ("m3", "m3"), ("mc", "mc"), ("ml", "ml")],
)
def test_each_matrix_has_its_closed_form(k, matrix, closed_form):
    value = getattr(determinants, f"det_{closed_form}")(k)
    assert getattr(matrices, f"matrix_{matrix}")(k).det() == value != 0


@settings(max_examples=40)
@given(points(3))
def test_theorem_2(point):
    assert matrices.matrix_mx(*point).det() == determinants.det_mx(*point)


@settings(max_examples=40)
@given(points(2))
def test_the_lemma(point):
    assert matrices.matrix_mz(*point).det() == determinants.det_mz(*point)


def test_the_lemma_in_sympy():
    x, z = sympy.symbols("x1:4"), sympy.symbols("z1:4")
    rows = matrices.rows_of_mz(1, x, z)
    matrix = sympy.Matrix(16, 16, lambda i, j: rows[i].get(j, 0)).to_DM()
    expected = 2**49 * 120 * x[0] ** 4 * x[1] ** 3 * x[2] ** 2
    expected *= z[0] * z[1] * (z[1] - 4) * z[2] * (z[2] - 4) * (z[2] - 8)
    assert sympy.expand(matrix.domain.to_sympy(matrix.det()) - expected) == 0


@given(
    st.integers(1, 6).flatmap(
        lambda n: st.lists(st.lists(st.integers(-3, 3), min_size=n, max_size=n), min_size=n, max_size=n)
    )
)
def test_expansion_by_minors_agrees_with_flint(rows):
    sparse = [{j: entry for j, entry in enumerate(row) if entry} for row in rows]
    assert determinants.expand_determinant(sparse) == fmpz_mat(rows).det()


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_corrected_constraint_holds_for_the_real_t(k):
    t = integration.antiderivative(8 * k, 4 * k, (-4) ** k).T

    def violation(corrected):
        return sum(y * t[j] for j, y in enumerate(matrices.constraint(k, corrected=corrected)))

    assert violation(True) == 0
    assert violation(False) != 0


@pytest.mark.parametrize("k", [1, 2, 3])
def test_what_the_correction_does_to_m(k):
    top = matrices.matrix_m1(k, corrected=True).tolist()[0]
    assert [j for j, entry in enumerate(top, 1) if entry] == [4 * k * index + 1 for index in range(4 * k + 1)]
    assert matrices.matrix_m(k, corrected=True).det() == determinants.det_m(k) * fmpq(8 * k - 1, (-64) ** k)


@pytest.mark.parametrize("k", [0, matrices.MAX_K + 1, 1.5, "1"])
@pytest.mark.parametrize(
    "function",
    [matrices.matrix_a, matrices.matrix_m, matrices.matrix_m3, matrices.matrix_ml, determinants.det_m],
)
def test_a_bad_k_is_refused(function, k):
    with pytest.raises(InputError, match="k "):
        function(k)


def test_the_number_of_variables_is_checked():
    with pytest.raises(InputError, match="takes 3 values, not 2"):
        matrices.matrix_mz(1, [1, 2, 3], [1, 2])
