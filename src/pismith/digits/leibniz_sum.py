"""Gourdon's first sum: 4·10^N·Σ χ(m)/m over the odd m ≤ X, modulo 1, with χ(m) = (−1)^((m−1)/2).

A term costs one modular power, whatever the size of its modulus, and m fills only part of a lane.
So write m = d·r, with d a product of 3, 5 and 7 and r free of them, and put the terms that share
an r over one denominator: χ(r)/r·Σ χ(d)/d. That leaves 48 powers for every 105 terms.
"""

from fractions import Fraction
from functools import lru_cache
from math import gcd, prod
from typing import NamedTuple

from pismith.digits._native import MODULUS_LIMIT
from pismith.digits.kernel import share, sum_fractions

_WHEEL = (3, 5, 7)
_WHEEL_PAYS_FROM = 1 << 26
_WORTH_SHARING = 1 << 19


class _Segment(NamedTuple):
    """The terms weight·χ(r)/r, for those r in ``span`` that are prime to the wheel."""

    weight: Fraction
    span: range


def _character(odd: int) -> int:
    return 1 if odd % 4 == 1 else -1


@lru_cache(maxsize=4)
def _segments(last: int, wheel: tuple[int, ...]) -> list[_Segment]:
    smooth = [1]
    for prime in wheel:
        for d in smooth:  # the list grows as it is read
            if d * prime <= last:
                smooth.append(d * prime)
    smooth.sort()

    # The multiple d·r is a term while r ≤ last/d, so the weight gains one fraction at each such
    # bound. When its denominator outgrows the lanes, the segment runs down to 1 and a new weight starts.
    segments = []
    weight = Fraction(0)
    for d, following in zip(smooth, [*smooth[1:], last + 1], strict=True):
        weight += Fraction(4 * _character(d), d)
        grown = weight + Fraction(4 * _character(following), following)
        # The margin covers the step from one modulus to the next, and the numerator.
        fits = grown.denominator * (last // following + 4 * prod(wheel) + 16) < MODULUS_LIMIT
        segments.append(_Segment(weight, range(last // following + 1 if fits else 1, last // d + 1)))
        if not fits:
            weight = Fraction(0)
    return [segment for segment in segments if segment.span]


def leibniz_sum(shift: int, last: int, bits: int, index: int, shares: int) -> int:
    """One share of 2^bits times the sum. All shares together are off by at most 1 for each odd m."""
    wheel = _WHEEL if last >= _WHEEL_PAYS_FROM else ()
    period = 4 * prod(wheel)
    total = 0
    for number, (weight, span) in enumerate(_segments(last, wheel)):
        if len(span) >= _WORTH_SHARING * shares:
            span = share(span, index, shares)
        elif number % shares != index:
            continue
        scale = weight.denominator
        for r in span[:period]:
            if gcd(r, period) == 1:
                moduli = range(scale * r, scale * span.stop, scale * period)
                total += sum_fractions(_character(r) * weight.numerator, 10, shift, 0, moduli, bits)
    return total
