"""Writing certificates. The format is described in docs/certificates.md."""

import json
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from pismith.notation import expression as e
from pismith.notation.expression import Expr
from pismith.proof.dependencies import dependencies
from pismith.proof.forms import closed_form, single
from pismith.proof.pieces import Integral
from pismith.series import BaseTerm, RationalFunction, Series


def certificate_text(series: Series, value: Expr, u: RationalFunction, integral: Integral) -> str:
    """The JSON that claims the value for the series. Only the checker can say whether that is so."""
    terms = [(factor, term) for factor, piece in integral for term in piece.antiderivative]
    atoms = [*closed_form(value).terms, *(atom for _, term in terms for atom in term.atoms())]
    relations = [(single(atom) - form).primitive() for atom, form in dependencies(atoms).items()]
    claim = {
        "m": series.base.m,
        "p": series.base.p,
        "b": series.b,
        "c": series.c,
        "a": str(series.base.a),
        "start": series.start,
        "weight": _record(series.weight),
        "value": e.to_json(value),
    }
    proof = {
        "telescoper": _record(u),
        "antiderivative": [e.to_json(term.record(factor)) for factor, term in terms],
        "relations": [e.to_json(relation.expression()) for relation in relations],
    }
    sections = ",\n".join(
        f'  "{name}": {_lines(part)}' for name, part in (("claim", claim), ("proof", proof))
    )
    return f'{{\n  "format": "pismith-certificate",\n  "version": 1,\n{sections}\n}}\n'


def _lines(section: dict[str, Any]) -> str:
    """One field a line: easier to read than one number a line."""
    return "{\n" + ",\n".join(f'    "{name}": {json.dumps(x)}' for name, x in section.items()) + "\n  }"


def _record(f: RationalFunction) -> dict[str, list[str]]:
    top, low = f.over_integers()
    return {"numerator": [str(x) for x in top.coeffs()], "denominator": [str(x) for x in low.coeffs()]}


def read_quotient(record: dict[str, list[str]]) -> RationalFunction:
    """A rational function of a certificate that the checker has accepted."""
    top, low = (
        [fmpq(*map(fmpz, x.strip().split("/"))) for x in record[k]] for k in ("numerator", "denominator")
    )
    return RationalFunction(fmpq_poly(top), fmpq_poly(low))


def read_series(claim: dict[str, Any]) -> Series:
    """The series of a certificate that the checker has accepted."""
    a = e.from_json(claim["a"])
    assert isinstance(a, fmpq)
    base = BaseTerm(claim["m"], claim["p"], a)
    return Series(base, read_quotient(claim["weight"]), claim["start"], claim["b"], claim["c"])
