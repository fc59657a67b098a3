"""The C++ kernel. Arguments outside the range of its exact arithmetic raise ValueError."""

from collections.abc import Sequence

MODULUS_LIMIT: int
WORD_BITS: int
LONGEST_SPAN: int

def kernels() -> list[str]:
    """The instruction sets that this CPU has, the fastest first."""

def sum_fractions(
    kernel: str,
    factor: int,
    base: int,
    exponent: int,
    exponent_step: int,
    first: int,
    step: int,
    count: int,
    words: int,
) -> list[int]:
    """Σ factor·base^(exponent − i·exponent_step) / (first + i·step) over i < count, modulo 1.

    Each term is rounded down to ``words`` words of WORD_BITS bits. The highest word comes first.
    """

def sum_modulo_primes(
    kernel: str, m: int, p: int, terms: int, prime_powers: Sequence[tuple[int, int, int, int, Sequence[int]]]
) -> list[tuple[int, int]]:
    """For each (prime, modulus, scale, ratio, S): prime^scale·Σ S(n)·ratioⁿ/C(mn,pn) over n < terms.

    The answer is a numerator and an invertible denominator, modulo that power of the prime.
    """

def span(
    kernel: str, row: int, first_modulus: int, twos: int, fives: int, start: int, stop: int
) -> tuple[bytes, bytes, bytes, bytes, bytes, bytes]:
    """The six integers of `binomial_sum.Span`, little-endian, for at most LONGEST_SPAN indices."""

def primes(start: int, stop: int) -> list[int]:
    """The primes in range(start, stop)."""

def factorial_ratio(n: int, j: int, k: int, start: int, stop: int) -> tuple[bytes, list[tuple[int, int]]]:
    """The part of n!/(j!·k!) that is made of the primes in range(start, stop).

    The numerator is little-endian; the denominator is a list of primes with their exponents.
    """
