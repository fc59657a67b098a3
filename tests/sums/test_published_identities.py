from pathlib import Path

import mpmath
import pytest

import pismith

LINES = (Path(__file__).parents[1] / "published_identities.txt").read_text("utf-8").splitlines()
ROWS = [line.split(" | ") for line in LINES if line[:1].isalpha()]
each_identity = pytest.mark.parametrize(
    ("kind", "start", "term", "value"), [row[:4] for row in ROWS], ids=[row[2][:40] for row in ROWS]
)


@each_identity
def test_prove_gives_its_kind(cli, tmp_path, kind, start, term, value):
    file = tmp_path / "certificate.json"
    outcome = cli("prove", term, value, "--from", start, "--json", "-o", file)
    assert (outcome.json["status"], outcome.status) == (kind, {"proved": 0, "false": 1, "numerical": 3}[kind])
    assert file.exists() == (kind == "proved")
    assert kind != "proved" or cli("check", file, "--proof").status == 0


@each_identity
def test_sum_finds_the_value_unaided(number, kind, start, term, value):
    result = pismith.evaluate(term, start)
    assert result.status == ("numerical" if kind == "numerical" else "proved")
    with mpmath.workdps(60):
        assert abs(number(result.closed_form) - mpmath.mpf(result.value)) < 1e-48
        assert (abs(number(result.closed_form) - number(value)) < 1e-48) == (kind != "false")
