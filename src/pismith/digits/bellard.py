"""Decimal digits in constant memory, from any suitable series π = Σ S(n)/(C(mn,pn)·aⁿ).

Source: Fabrice Bellard, "Computation of the n'th digit of π in any base in O(n²)" (1997).
The truncated series, times 10^N, is a rational number x. Modulo 1 it is the sum of its partial
fractions (x·ℓᵉ mod ℓᵉ)/ℓᵉ, one for each prime ℓ, and each comes from one pass over the terms.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from hashlib import sha256
from math import ceil, expm1, log, log1p, prod
from typing import NamedTuple, Self

from pismith.digits import _native
from pismith.digits.job import Job
from pismith.digits.kernel import chosen_kernel, share
from pismith.digits.suitability import log_rate, split_off
from pismith.errors import InputError
from pismith.executor import stop_if_abandoned

LARGEST_PRIME = 10**9
_NUMBERS_IN_A_PIECE = 6000
_PRIMES_IN_A_CALL = 64  # one batch on the widest path, and a whole number of batches on the others


class Series(NamedTuple):
    """S(n) = Σ numerators[i]·nⁱ / denominator."""

    m: int
    p: int
    a: Fraction
    numerators: tuple[int, ...]
    denominator: int

    def terms_for(self, log_tolerance: float) -> int:
        """A number of terms after which the tail is below exp(log_tolerance).

        With H = Σ|coefficients of S|, term n ≥ 1 is at most H·nᵈ·(mn + 1)·R⁻ⁿ. Once these bounds
        shrink by √R at each step, the tail is at most the first of them over 1 − 1/√R.
        """
        rate, degree = log_rate(self.m, self.p, self.a), len(self.numerators) - 1
        constant = log(sum(map(abs, self.numerators))) - log(self.denominator) - log(-expm1(-rate / 2))
        n = 1
        while True:
            # The added 1 is far more than floating point can lose here.
            excess = constant + degree * log(n) + log(self.m * n + 1) - rate * n - log_tolerance + 1
            if excess <= 0 and (degree + 1) * log1p(1 / n) <= rate / 2:
                return n
            n += max(1, ceil(excess / rate))


@dataclass(frozen=True)
class Bellard(Job):
    """The fractional part of 10^shift·π. Each piece holds a range of primes."""

    route = "bellard"

    terms: int
    digest: str
    series: Series = field(repr=False)
    outlying_primes: tuple[int, ...] = field(repr=False)  # in the denominator, but in no binomial

    @classmethod
    def plan(cls, series: Series, shift: int, bits: int, second_opinion: bool = False) -> Self:
        from flint import fmpz

        terms = series.terms_for(-shift * log(10) - bits * log(2)) + 7 * second_opinion
        last = series.m * terms
        if last > LARGEST_PRIME:
            raise InputError(f"this formula would need primes past the limit of {LARGEST_PRIME:,}")
        primes = sorted(int(prime) for prime, _ in fmpz(10 * series.denominator).factor())
        numbers = series.m, series.p, *series.a.as_integer_ratio(), series.denominator, *series.numerators
        digest = sha256(" ".join(map(hex, numbers)).encode()).hexdigest()[:16]
        pieces = 1 + last // _NUMBERS_IN_A_PIECE
        return cls(
            shift, bits, pieces, terms, digest, series, tuple(prime for prime in primes if prime > last)
        )

    @property
    def error(self) -> int:
        # Less than 1 for each prime, and for the tail.
        return self.series.m * self.terms + len(self.outlying_primes) + 1

    def compute(self, index: int) -> int:
        numbers = share(range(self.series.m * self.terms + 1), index, self.pieces)
        primes = _native.primes(numbers.start, numbers.stop)
        if index == 0:
            primes += self.outlying_primes
        total = 0
        in_lanes = []
        for prime in primes:
            modulus = prime ** self._exponent(prime)
            if 10 % prime and modulus < _native.MODULUS_LIMIT:
                in_lanes.append((prime, modulus))
            elif modulus > 1:
                total += (self._residue_in_integers(prime) << self.bits) // modulus
        for start in range(0, len(in_lanes), _PRIMES_IN_A_CALL):
            total += self._sum_in_lanes(in_lanes[start : start + _PRIMES_IN_A_CALL])
        return total

    def _scale(self, prime: int) -> int:
        """By Kummer's theorem, a power of a prime that divides C(mn, pn) is at most mn."""
        exponent = 0
        while prime ** (exponent + 1) <= self.series.m * self.terms:
            exponent += 1
        return exponent

    def _exponent(self, prime: int) -> int:
        """An e for which prime^e clears the prime from the denominator of every term."""
        exponent = self._scale(prime) + split_off(self.series.denominator, prime)[1]
        if 10 % prime == 0:
            exponent += split_off(self.series.a.numerator, prime)[1] * self.terms - self.shift
        return max(0, exponent)

    def _sum_in_lanes(self, prime_powers: list[tuple[int, int]]) -> int:
        stop_if_abandoned()
        m, p, a, numerators, denominator = self.series
        lanes = [
            (
                prime,
                modulus,
                self._scale(prime),
                a.denominator * pow(a.numerator, -1, modulus) % modulus,
                [numerator % modulus for numerator in numerators],
            )
            for prime, modulus in prime_powers
        ]
        sums = _native.sum_modulo_primes(chosen_kernel(), m, p, self.terms, lanes)
        total = 0
        for (prime, modulus), (above, below) in zip(prime_powers, sums, strict=True):
            inverse = pow(below * split_off(denominator, prime)[0], -1, modulus)
            total += (above * inverse * pow(10, self.shift, modulus) % modulus << self.bits) // modulus
        return total

    def _residue_in_integers(self, prime: int) -> int:
        """x·prime^e modulo prime^e, for the few primes that divide 10 or outgrow the lanes."""
        m, p, a, numerators, denominator = self.series
        exponent = self._exponent(prime)
        modulus: int = prime**exponent
        ten, tens = split_off(10, prime)
        above, (below, divisions) = pow(ten, self.shift, modulus), split_off(denominator, prime)
        level = exponent + tens * self.shift - divisions
        total = 0  # over `below`; the n-th term is S(n)·prime^level·above/below
        for n in range(self.terms):
            stop_if_abandoned()
            if level < exponent:
                total += sum(c * n**i for i, c in enumerate(numerators)) * prime**level * above
            gain, up = split_off(_rising(p, n) * _rising(m - p, n) * a.denominator, prime)
            loss, down = split_off(_rising(m, n) * a.numerator, prime)
            above, below, total = above * gain % modulus, below * loss % modulus, total * loss % modulus
            level += up - down
        return total * pow(below, -1, modulus) % modulus


def _rising(k: int, n: int) -> int:
    """(kn + k)!/(kn)!"""
    return prod(range(k * n + 1, k * n + k + 1))
