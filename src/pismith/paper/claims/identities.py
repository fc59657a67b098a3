"""Checking a determinant in many variables against its closed form."""

from collections.abc import Callable, Generator
from random import Random

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from pismith.paper.claims.claim import SMALL_K, Claim, compare, distinct, holds
from pismith.paper.determinants import expand_determinant
from pismith.paper.matrices import Scalar, SparseRows, dense

_POINTS = 3  # for each k


def identity(
    name: str, families: int, rows: Callable[..., SparseRows], closed_form: Callable[..., Scalar]
) -> Generator[Claim, None, fmpz_mpoly]:
    """Yield the claims: in symbols for k = 1, and at random points. Return the expansion for k = 1."""
    generators = fmpz_mpoly_ctx.get(("v", 3 * families)).gens()
    symbols = [generators[3 * i : 3 * i + 3] for i in range(families)]
    expanded: fmpz_mpoly = expand_determinant(rows(1, *symbols))
    claim = f"{name} for k = 1, as an identity in {len(generators)} variables"
    yield holds(4, claim, [expanded == closed_form(1, *symbols)])
    random = Random(families)
    for k in SMALL_K:
        points = [[random_values(random, k) for _ in range(families)] for _ in range(_POINTS)]
        ratios = (dense(rows(k, *point)).det() / closed_form(k, *point) for point in points)
        claim = f"{name} for k = {k}: the determinant over its closed form, at {_POINTS} random points"
        yield compare(4, claim, 1, distinct(ratios))
    return expanded


def random_values(random: Random, k: int) -> list[fmpq]:
    """Integers for one variable, t = 1 … 4k − 1. They are large enough to miss every zero and pole."""
    return [fmpq(random.randint(-(10**6), 10**6)) for _ in range(4 * k - 1)]
