"""Gourdon's second sum, Σ s_k·r_k modulo 1 over k < K/2, in independent blocks of exact integers.

Here s_k = C(K,0) + … + C(K,k), and r_k is a fraction with a two-word denominator that the kernel
supplies. A block cannot know the s that precedes it, but depends on it linearly. So it returns
its sum for s = 0, the slope Σ r_k, and its own contribution to s. No modulus is factored, nothing
is inverted, and no integer is much longer than K bits.
"""

from functools import cache
from math import lcm
from operator import mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from pismith.digits import _native
from pismith.digits.kernel import chosen_kernel
from pismith.executor import stop_if_abandoned

_PRIME_RANGE = 1 << 15
_REDUCED_LENGTH = 1024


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
            t, m, a, b = self._reduced_span(start, stop)[2:]
            # The q before reduction, over c, is a ratio of factorials. In lowest terms it is below/above.
            above, below = _factorial_ratio(self.row, self.row - start, stop, 0, self.row + 1)
            removed = _removed_from_q(stop - start)
            limbs = self._limbs(above.bit_length())
            value = self._product(above, self._expand(b * removed // below, m, limbs), limbs)
            del b
            gain = above * (t * removed // below)
            del above, t
            # The coefficients rise up to K/2, so the s before this block is at most start·gain.
            limbs = self._limbs(gain.bit_length() + start.bit_length())
            return Block(value, self._expand(a, m, limbs), limbs, gain)

    def value_after(self, s: mpz, block: Block) -> int:
        """2^bits times the block's sum, given the s that precedes it."""
        return block.value + self._product(s, block.slope, block.slope_limbs)

    def _reduced_span(self, start: int, stop: int) -> Span:
        """Consecutive numbers share factors. Taking them out once, low in the tree, saves a fifth above."""
        if stop - start > _REDUCED_LENGTH:
            middle = (start + stop) // 2
            return _join(self._reduced_span(start, middle), self._reduced_span(middle, stop))
        p, q, t, m, a, b = self._span(start, stop)
        in_q = _shared_factor(stop - start)
        in_m = gmpy2.remove(in_q, 2)[0] ** 2
        return Span(p // in_q, q // in_q, t // in_q, m // in_m, a // in_m, b // (in_q * in_m))

    def _span(self, start: int, stop: int) -> Span:
        if stop - start > _native.LONGEST_SPAN:
            middle = (start + stop) // 2
            return _join(self._span(start, middle), self._span(middle, stop))
        leaf = _native.span(chosen_kernel(), self.row, self.first_modulus, self.twos, self.fives, start, stop)
        return Span(*map(_integer, leaf))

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


def _join(left: Span, right: Span) -> Span:
    stop_if_abandoned()
    (p1, q1, t1, m1, a1, b1), (p2, q2, t2, m2, a2, b2) = left, right
    carried = t1 * q2
    b = b1 * (q2 * m2) + m1 * (carried * a2 + p1 * b2)
    return Span(p1 * p2, q1 * q2, carried + p1 * t2, m1 * m2, a1 * m2 + a2 * m1, b)


@cache
def _shared_factor(length: int) -> mpz:
    """The greatest common divisor of all j!·(length − 1 − j)!.

    It divides every product of two runs of consecutive numbers with length − 1 factors in all, and
    its odd part does the same for runs of odd numbers. Each term of a `Span` is built of such products.
    """
    return gmpy2.fac(length) // lcm(*range(1, length + 1))


def _removed_from_q(length: int) -> mpz:
    if length > _REDUCED_LENGTH:
        return _removed_from_q(length // 2) * _removed_from_q(length - length // 2)
    return _shared_factor(length)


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
