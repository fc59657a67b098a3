"""Discarding, thousands at a time, the a = u/v for which Q has no useful factor.

A factor of degree k of u − v·xᵖ(1 − x)^q shows modulo every prime as a product of irreducible
factors whose degrees add up to k. If it splits over Q(√d), and d is no square modulo the prime, the
factors of odd degree come in equal pairs. What is possible depends only on a modulo the prime, so a
table gives it, and a set of numerators u is one long integer with a bit for each.
"""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice

from flint import fmpq, fmpz, nmod_poly

from pismith.proof.integers import small_primes

_PRIMES = 48  # each passes about half of the useless a at worst, so that 2⁴⁸ of them leave one


class Sieve:
    def __init__(self, m: int, p: int, field: int | None, height: int) -> None:
        """``field`` is the d over which a factor must split, or None if any proper factor will do."""
        self._m, self._p, self._field, self._height = m, p, field, height
        self._degrees = range(1, m) if field is None else range(2, m + 1, 2)
        inert = (prime for prime in small_primes()[1:] if field is None or fmpz(field).jacobi(prime) == -1)
        self._primes = list(islice(inert, _PRIMES))
        self._table = cache(self._possible_degrees)
        self._numerators = lru_cache(maxsize=2**30 // height)(self._allowed_numerators)

    def survivors(self, v: int) -> Iterator[fmpq]:
        """The u/v in lowest terms with 0 < |u| ≤ height that cannot be ruled out."""
        kept = 0
        for k in self._degrees:
            numerators = (1 << 2 * self._height + 1) - 1  # bit i stands for u = i − height
            for prime in self._primes:
                if v % prime and not (numerators := numerators & self._numerators(prime, v % prime, k)) & ~(
                    1 << self._height
                ):
                    break
            kept |= numerators
        while kept:
            i = kept.bit_length() - 1
            kept ^= 1 << i
            if i != self._height and math.gcd(i - self._height, v) == 1:
                yield fmpq(i - self._height, v)

    def _possible_degrees(self, prime: int) -> list[int]:
        """For each a modulo the prime, a bit for each degree that a useful factor can have."""
        h = nmod_poly([0, 1], prime) ** self._p * nmod_poly([1, -1], prime) ** (self._m - self._p)
        table = []
        for a in range(prime):
            sums = 1
            for factor, multiplicity in (h - a).factor()[1]:
                group = 2 if self._field is not None and factor.degree() % 2 else 1
                for _ in range(multiplicity // group):
                    sums |= sums << group * factor.degree()
            table.append(sums)
        return table

    def _allowed_numerators(self, prime: int, v: int, k: int) -> int:
        table, inverse = self._table(prime), pow(v, -1, prime)
        pattern = sum(1 << i for i in range(prime) if table[(i - self._height) * inverse % prime] >> k & 1)
        length = prime
        while length <= 2 * self._height:
            pattern, length = pattern | pattern << length, 2 * length
        return pattern & (1 << 2 * self._height + 1) - 1
