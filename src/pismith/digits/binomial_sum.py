"""Gourdon's second sum, Σ s_k·r_k modulo 1 over k < K/2, in independent blocks of exact integers.

Here s_k = C(K,0) + … + C(K,k), and r_k is a fraction with a two-word denominator that the kernel
supplies. A block cannot know the s that precedes it, but depends on it linearly. So it returns
its sum for s = 0, the slope Σ r_k, and its own contribution to s. No modulus is factored, nothing
is inverted, and no integer is much longer than K bits.
"""

from operator import mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from pismith.digits import _native
from pismith.digits.kernel import chosen_kernel
from pismith.executor import stop_if_abandoned

_PRIME_RANGE = 1 << 15


class Span(NamedTuple):
    """A range of k, in units of its first binomial coefficient c.

    The coefficient that follows the range is c·p/q, and those in it add up to c·t/q. Also
    Σ r_k = a/m, and Σ r_k·(the coefficients from the start up to k) = c·b/(q·m).
    """

    p: mpz
    q: mpz
    t: mpz
    m: mpz
    a: mpz
    b: mpz


class Block(NamedTuple):
    """A range of k adds value + s·slope to the sum, and ``gain`` to s."""

    value: int
    slope: mpz
    slope_limbs: int
    gain: mpz


class BinomialSum(NamedTuple):
    """r_k = −(−1)ᵏ·2^twos·5^fives·(1/(first_modulus + 2k) + 1/(first_modulus + 2(row − 1 − k)))."""

    row: int
    first_modulus: int
    twos: int
    fives: int
    bits: int

    def block(self, start: int, stop: int) -> Block:
        """The range of k from ``start`` to ``stop``. With `value_after`, it is off by less than 4."""
        with gmpy2.context(allow_release_gil=True):
            t, m, a, b = self._span(chosen_kernel(), start, stop)[2:]
            # c/q is a ratio of factorials. In lowest terms its denominator divides t and b.
            above, below = _factorial_ratio(self.row, self.row - start, stop, 0, self.row + 1)
            limbs = self._limbs(above.bit_length())
            value = self._product(above, self._expand(b // below, m, limbs), limbs)
            del b
            gain = above * (t // below)
            del above, t
            # The coefficients rise up to K/2, so the s before this block is at most start·gain.
            limbs = self._limbs(gain.bit_length() + start.bit_length())
            return Block(value, self._expand(a, m, limbs), limbs, gain)

    def value_after(self, s: mpz, block: Block) -> int:
        """2^bits times the block's sum, given the s that precedes it."""
        return block.value + self._product(s, block.slope, block.slope_limbs)

    def _span(self, kernel: str, start: int, stop: int) -> Span:
        if stop - start <= _native.LONGEST_SPAN:
            leaf = _native.span(kernel, self.row, self.first_modulus, self.twos, self.fives, start, stop)
            return Span(*map(_integer, leaf))
        middle = (start + stop) // 2
        p1, q1, t1, m1, a1, b1 = self._span(kernel, start, middle)
        p2, q2, t2, m2, a2, b2 = self._span(kernel, middle, stop)
        stop_if_abandoned()
        carried = t1 * q2
        b = b1 * (q2 * m2) + m1 * (carried * a2 + p1 * b2)
        return Span(p1 * p2, q1 * q2, carried + p1 * t2, m1 * m2, a1 * m2 + a2 * m1, b)

    # The fractional part of (long integer)·(long fraction) needs only one diagonal of the long
    # multiplication. Both are cut into limbs, which are at least 64 bits longer than the result.

    @property
    def _limb_bits(self) -> int:
        return (self.bits // 1024 + 2) * 1024

    def _limbs(self, length: int) -> int:
        return length // self._limb_bits + 2

    def _expand(self, numerator: mpz, denominator: mpz, limbs: int) -> mpz:
        stop_if_abandoned()
        return (numerator << limbs * self._limb_bits) // denominator

    def _product(self, integer: mpz, fraction: mpz, limbs: int) -> int:
        """2^bits·integer·fraction modulo 2^bits, too low by less than 2."""
        width = self._limb_bits
        factors = gmpy2.unpack(integer, width)
        digits = (gmpy2.unpack(fraction, width) + [0] * limbs)[limbs - 1 :: -1]
        total = (sum(map(mul, factors, digits)) << width) + sum(map(mul, factors, digits[1:]))
        return int(total >> 2 * width - self.bits) % (1 << self.bits)


def _integer(little_endian: bytes) -> mpz:
    return mpz.from_bytes(little_endian, "little")


def _factorial_ratio(n: int, j: int, k: int, start: int, stop: int) -> tuple[mpz, mpz]:
    """The part of n!/(j!·k!), in lowest terms, that is made of the primes in range(start, stop)."""
    if stop - start <= _PRIME_RANGE:
        numerator, denominator = _native.factorial_ratio(n, j, k, start, stop)
        return _integer(numerator), _balanced_product([mpz(prime) ** power for prime, power in denominator])
    middle = (start + stop) // 2
    above1, below1 = _factorial_ratio(n, j, k, start, middle)
    above2, below2 = _factorial_ratio(n, j, k, middle, stop)
    stop_if_abandoned()
    return above1 * above2, below1 * below2


def _balanced_product(factors: list[mpz]) -> mpz:
    while len(factors) > 1:
        factors = [*map(mul, factors[::2], [*factors[1::2], 1])]
    return factors[0] if factors else mpz(1)
