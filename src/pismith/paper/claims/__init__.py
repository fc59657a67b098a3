"""The audit: every statement of the paper that can be computed, printed beside computed."""

from pismith.paper.claims import family, integrals, introduction, lemma, reduction, theorem
from pismith.paper.claims.claim import Claim
from pismith.progress import Progress, silent

__all__ = ["Claim", "audit"]

_PARTS = (
    ("Gosper's series", introduction.gosper),
    ("the table of formulas", introduction.table),
    ("lattice reduction", introduction.lattice_reduction),
    ("the antiderivatives", integrals.antiderivatives),
    ("the arctangents", integrals.arctangent_remark),
    ("the linear system", family.linear_system),
    ("det A(k)", family.determinant_table),
    ("r(k)", family.denominator_table),
    ("the examples", family.examples),
    ("the constraint on T", reduction.constraint_on_t),
    ("from M to M‴", reduction.steps),
    ("Theorem 2", theorem.statement),
    ("the proof of Theorem 2", theorem.row_dependencies),
    ("the Lemma", lemma.statement),
    ("step 1 of the Lemma", lemma.reduced_determinant),
    ("step 3 of the Lemma", lemma.leading_coefficient),
)


def audit(progress: Progress = silent) -> tuple[Claim, ...]:
    """Recompute the claims of the paper, in its order. Random points are seeded, so runs agree."""
    claims: list[Claim] = []
    for done, (name, part) in enumerate(_PARTS):
        progress(f"auditing {name}", done, len(_PARTS))
        claims += part()
    return tuple(claims)
