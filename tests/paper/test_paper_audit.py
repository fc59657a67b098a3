import contextlib
import io
import json
import math
import subprocess
import sys
from dataclasses import fields

import mpmath
import pytest

import pismith.paper
from pismith.cli import run
from pismith.paper import Claim, determinants, printed
from pismith.paper.claims import family, introduction, theorem
from pismith.paper.claims.claim import holds, multiplied


@pytest.fixture(scope="module")
def claims():
    """The audit, run once through the command."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert run(["paper", "--json"]) == 0
    return json.loads(output.getvalue())["claims"]


# What differs: words of the claim, of the computed value, and of the second route
ERRATA = [
    ("(7, 2, 2)", "6", "excludes all coefficients below 10^1"),
    (
        "arctangents for (12, 4)",
        "x³ − 2x² + x + 1",
        "0.000000 at the poles of the printed arctangent, and 1.333",
    ),
    ("closed form (3.5)", "2^8, 2^32, 2^72, 2^128, 2^200", "2^8, 2^32, 2^72, 2^128, 2^200"),
    ("digits of det A(5)", "2300", "2287"),
    ("r(3)", "7^3", "denominator 7"),
    ("r(10)", "23^3", "denominator 23"),
    ("(32, 16, 256): coefficient of n^7", "17114576623599516627501216110074805943799363584", "to π to 50"),
    ("(10, 4, 4): r", "3^7", "sums to 763.4"),
    ("(10, 4, 4): coefficient of n^2", "23756198610824352", "sums to 3.14159"),
    ("left side of (4.2)", "422535168/7", "sums to 6.51178728722298; with 8k for 4k in the constraint, to π"),
    ("P(z) over", "2^12", "2^12"),
    ("first row dependency", "-1", "-1 in row 0 and 1 elsewhere"),
    ("(4.18)", "7, 6, 5, 4, 3, 2, 1", "7, 6, 5, 4, 3, 2, 1"),
    ("(4.19)", "-1, -1, -1, -1", "and 1 times with all signs negative"),
    ("over (4.20)", "1, -1, 1, -1", "1, -1, 1, -1"),
    ("sum of products", "-1", "is -1"),
]


def test_the_audit_finds_exactly_the_errata_and_confirms_each_twice(claims):
    differing = [claim for claim in claims if claim["status"] == "differs"]
    for claim, (name, computed, second_route) in zip(differing, ERRATA, strict=True):
        assert name in claim["claim"]
        assert computed in claim["computed"]
        assert second_route in claim["second_route"]
    assert len(claims) > 130
    assert len({claim["claim"] for claim in claims}) == len(claims)
    assert all(
        (claim["printed"] == claim["computed"]) == (claim["status"] == "confirmed") for claim in claims
    )


def test_the_text_shows_printed_beside_computed(claims, cli, monkeypatch):
    again = [Claim(*(claim[field.name] for field in fields(Claim))) for claim in claims]
    monkeypatch.setattr(pismith.paper, "audit", lambda progress: again, raising=False)
    outcome = cli("paper")
    assert outcome.status == 0
    assert "confirmed  deg P for (32, 16): printed 544, computed 544\n" in outcome.out
    assert "printed   23756198610834352\n               computed  23756198610824352\n" in outcome.out
    assert outcome.out.count("DIFFERS") == outcome.out.count("and also") == len(ERRATA)
    assert f"and {len(ERRATA)} differ:" in outcome.out


def summed(example, r, coefficients):
    m, p, a = example[:3]
    terms = (mpmath.polyval(coefficients[::-1], n) / (math.comb(m * n, p * n) * a**n) for n in range(60))
    return mpmath.fsum(terms) / r


@pytest.mark.parametrize(
    ("number", "r_factor", "corrections"),
    [
        (1, 1, {}),
        (2, 1, {}),
        (3, 1, {7: 17114576623599516627501216110074805943799363584}),
        (4, 3**5, {2: 23756198610824352}),
    ],
)
def test_the_examples_in_mpmath(number, r_factor, corrections):
    example = printed.EXAMPLES[number - 1]
    r = int(multiplied(example.r))
    mended = [corrections.get(power, c) for power, c in enumerate(example.coefficients)]
    with mpmath.workdps(120):
        assert abs(summed(example, r * r_factor, mended) - mpmath.pi) < 1e-70
        error = abs(summed(example, r * r_factor, example.coefficients) - mpmath.pi)
        assert (error > 1e-10) == bool(corrections)


def test_degree_five_needs_a_rational_number_in_mpmath():
    with mpmath.workdps(150):
        sums = [
            mpmath.fsum(mpmath.mpf(n) ** k / (math.comb(7 * n, 2 * n) * 2**n) for n in range(120))
            for k in range(6)
        ]
        assert mpmath.pslq([mpmath.pi, *sums], maxcoeff=10**14, maxsteps=10**5) is None
        assert abs(mpmath.pslq([mpmath.pi, 1, *sums], maxcoeff=10**14, maxsteps=10**5)[0]) == 740025


def differing(claims):
    return [claim.claim for claim in claims if claim.status == "differs"]


def test_a_planted_misprint_is_caught(monkeypatch):
    assert differing(introduction.gosper()) == []
    monkeypatch.setattr(printed, "GOSPER_COFACTOR", (8, 9, -27, 1))
    assert differing(introduction.gosper()) == ["Gosper's series: R(x), over 4x(x − 1)"]
    monkeypatch.setitem(printed.DETERMINANTS, 2, printed.DETERMINANTS[2].lstrip("-"))
    assert "det A(2)" in differing(family.determinant_table())


def test_a_planted_error_in_theorem_2_is_caught(monkeypatch):
    true_form = determinants.det_mx
    monkeypatch.setattr(determinants, "det_mx", lambda k, x1, x2, y: true_form(k, x2, x1, y))
    assert len(differing(theorem.statement())) == 4


def test_a_claim_needs_cases_that_hold():
    assert holds(1, "", [True, False]).computed == "fails in 1 of 2 cases"
    assert holds(1, "", []).status == "differs"


def test_the_package_loads_its_parts_late():
    code = "import sys, pismith.paper; print('flint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
    assert all(hasattr(pismith.paper, name) for name in dir(pismith.paper))
    assert not hasattr(pismith.paper, "nothing")


@pytest.mark.parametrize("arguments", [["paper"], ["paper", "antiderivative"]])
def test_help_has_an_example(cli, arguments):
    outcome = cli(*arguments, "--help")
    assert outcome.status == 0
    assert "pismith paper antiderivative" in outcome.out.partition("Examples:")[2]
