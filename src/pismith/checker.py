"""Verify pismith certificates, in exact arithmetic, with the standard library alone.

This file stands by itself: copy it anywhere and run ``python checker.py FILE...``.

With q = m − p, a certificate claims

    Σ_{n≥start} R(n) / (C(mn+b, pn+c)·aⁿ) = value.

Put t(n) = 1/(C(mn,pn)·aⁿ), Q(x) = 1 − xᵖ(1−x)^q/a, and ρ(n) = C(mn,pn)/C(mn+b,pn+c). We check:

1. Convergence. |a| > pᵖq^q/mᵐ. Then t(n) decays geometrically, and Q > 0 on [0, 1].
2. The integral. The listed logarithms and arctangents have the derivative W/Q, for a rational
   polynomial W of degree below m. By the Beta integral and a geometric series,
   ∫₀¹ W/Q dx = Σ_{n≥0} w(n)t(n), where w(n) = Σ_j W_j·(pn+1)_j/(mn+1)_{j+1}.
3. Telescoping. R(n)ρ(n) = w(n) + u(n+1)·t(n+1)/t(n) − u(n), as rational functions of n.
4. The boundary. From some index K on, nothing has a pole, so the series equals
   ∫₀¹ W/Q dx − u(K)t(K) − Σ_{0≤n<K} w(n)t(n) + (its own terms below K).
5. The value. That minus the claimed value is a combination of the listed relations among
   logarithms and arctangents, each of which is verified by exact multiplication.

C(x, k) is x(x − 1)⋯(x − k + 1)/k! also for x < 0, and is 0 for k < 0; 0⁰ is 1.
A polynomial is the list of its coefficients, constant first, with no zero at the end.
"""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, zip_longest
from math import comb, gcd, isqrt, lcm, perm
from typing import Any, NamedTuple, TypeAlias

FORMAT, VERSION = "pismith-certificate", 1
MAX_BYTES, MAX_ITEMS, MAX_DEPTH = 2**28, 200_000, 100  # of the file
MAX_BITS = 1_000_000  # of any number that is read, and of any constant that is computed
MAX_POWER_BITS = 400_000  # of an exponent times the size of its base, doubled for each radical
MAX_M = 5_000
MAX_DEGREE = 1_000  # of a denominator; it also bounds |b| and |c|
MAX_INDEX = 5_000  # of |start| and K
MAX_RADICALS = 8


class Rejected(Exception):
    """The certificate is well formed, but does not prove its claim."""


class Unreadable(Exception):
    """The input is no certificate of this format, or is past a limit."""


def require(condition: object, reason: str, failure: type[Exception] = Rejected) -> None:
    if not condition:
        raise failure(reason)


# Real numbers built from square roots. A rational number is always a Fraction or an int.


@dataclass(frozen=True)
class Surd:
    """a + b√d, where b ≠ 0, and a, b and d > 0 are of lower level, where d has no square root."""

    a: Number
    b: Number
    d: Number
    level: int

    def __add__(self, other: Number) -> Number:
        top = max(self, other, key=level)
        (a, b), (c, e) = split(self, level(top)), split(other, level(top))
        return join(a + c, b + e, top)

    def __mul__(self, other: Number) -> Number:
        top = max(self, other, key=level)
        (a, b), (c, e) = split(self, level(top)), split(other, level(top))
        return join(a * c + b * e * top.d, a * e + b * c, top)

    __radd__, __rmul__ = __add__, __mul__


Number: TypeAlias = Any  # int, Fraction or Surd; subtract by adding −1 times, and divide by `inverse`


def level(x: Number) -> int:
    return x.level if isinstance(x, Surd) else 0


def split(x: Number, height: int) -> tuple[Number, Number]:
    return (x.a, x.b) if level(x) == height else (x, 0)


def join(a: Number, b: Number, like: Surd) -> Number:
    return a if b == 0 else Surd(a, b, like.d, like.level)


def norm(x: Surd) -> Number:
    return x.a * x.a + -1 * x.b * x.b * x.d


def inverse(x: Number) -> Number:
    if x == 1:
        return 1
    require(x != 0, "it divides by zero")
    if level(x):
        return join(x.a, -1 * x.b, x) * inverse(norm(x))
    return lean(Fraction(x.denominator, x.numerator))


def lean(x: Number) -> Number:
    """The same number, as an int if it is whole: ints are much faster."""
    return x.numerator if isinstance(x, Fraction) and x.denominator == 1 else x


def sign(x: Number) -> int:
    if not level(x):
        return int(x > 0) - int(x < 0)
    return sign(x.b) if sign(x.a) * sign(x.b) >= 0 else sign(x.a) * sign(norm(x))


def size(x: Number) -> int:
    """The bits of the longest integer in x."""
    if level(x):
        return max(size(x.a), size(x.b), size(x.d))
    return int(max(x.numerator.bit_length(), x.denominator.bit_length()))


def bounded(x: Number) -> Number:
    require(size(x) <= MAX_BITS, f"a number is past the limit of {MAX_BITS:,} bits", Unreadable)
    return x


def root_within(x: Number, radicals: list[Surd]) -> Number | None:
    """A square root of x in the field that the radicals generate, if it has one."""
    if not radicals:
        root = Fraction(isqrt(abs(x.numerator)), isqrt(x.denominator))
        return root if root * root == x else None
    *lower, top = radicals
    a, b = split(x, top.level)
    if b == 0:
        if (r := root_within(a, lower)) is not None:
            return r
        return None if (r := root_within(a * inverse(top.d), lower)) is None else r * top
    if (n := root_within(norm(x), lower)) is not None:  # (r + s√d)² = x gives r² = (a ± n)/2
        for twice in (a + n, a + -1 * n):
            if r := root_within(twice * Fraction(1, 2), lower):
                return r + b * inverse(2 * r) * top
    return None


def affordable(factors: list[tuple[Number, int]]) -> list[tuple[Number, int]]:
    bits = sum(abs(k) * size(x) << level(x) for x, k in factors)
    require(bits <= MAX_POWER_BITS, f"a power is past the limit of {MAX_POWER_BITS:,} bits", Unreadable)
    return factors


def repeat(combine: Callable[[Any, Any], Any], unit: Any, factors: Iterable[tuple[Any, int]]) -> Any:
    """Combine all the factors, each as often as its count ≥ 0 says, by repeated doubling."""
    total = unit
    for factor, count in factors:
        part = unit
        for bit in f"{count:b}":
            part = combine(part, part)
            part = combine(part, factor) if bit == "1" else part
        total = combine(total, part)
    return total


def power_product(factors: list[tuple[Number, int]]) -> Number:
    positive = [(x if k >= 0 else inverse(x), abs(k)) for x, k in affordable(factors)]
    return repeat(lambda x, y: bounded(x * y), 1, positive)


def add_angles(x: tuple[int, Number], y: tuple[int, Number]) -> tuple[int, Number]:
    """Add two angles, each given as (k, t) for k·π/2 + arctan t, with t ≥ 0."""
    (j, s), (k, t) = x, y
    cosine, sine = 1 + -1 * s * t, s + t  # up to a positive factor
    if sign(cosine) > 0:
        return j + k, bounded(sine * inverse(cosine))
    return j + k + 1, bounded(-1 * cosine * inverse(sine))


# Polynomials.

Polynomial = list[Number]


def trim(f: Polynomial) -> Polynomial:
    while f and f[-1] == 0:
        f.pop()
    return f


def add(f: Polynomial, g: Polynomial, factor: Number = 1) -> Polynomial:
    """f + factor·g."""
    return trim([x + factor * y for x, y in zip_longest(f, g, fillvalue=0)])


def multiply(f: Polynomial, *others: Polynomial) -> Polynomial:
    for g in others:
        product: Polynomial = [0] * (len(f) + len(g))
        for i, y in enumerate(g):
            product[i : i + len(f)] = [z + x * y for x, z in zip(f, product[i:], strict=False)]
        f = trim(product)
    return f


def times_linear(f: Polynomial, factors: Iterable[tuple[int, int]]) -> Polynomial:
    """f times each kn + j, for (k, j) among the factors, with k > 0."""
    for k, j in factors:
        f = [k * x + j * y for x, y in pairwise([0, *f, 0])] if f else f
    return f


def divide(f: Polynomial, g: Polynomial, bits: int = MAX_BITS) -> tuple[Polynomial, Polynomial]:
    """The quotient, whose numbers may have so many bits, and the remainder."""
    require(g, "it divides by the zero polynomial")
    rest, quotient, unit = list(f), [], inverse(g[-1])
    while len(rest) >= len(g):
        quotient.append(bounded(lean(rest.pop() * unit)))
        require(size(quotient[-1]) <= bits, "a quotient is far too large to be a factor of Q")
        for i in range(1, len(g)):
            if g[-1 - i] != 0:
                rest[-i] += quotient[-1] * (-1 * g[-1 - i])
    return quotient[::-1], trim(rest)


def derivative(f: Polynomial) -> Polynomial:
    return [j * x for j, x in enumerate(f)][1:]


def at(f: Polynomial, x: int) -> Number:
    value = 0
    for coefficient in reversed(f):
        value = value * x + coefficient
    return value


def shift(f: Polynomial, k: int) -> Polynomial:
    """f(n + k)."""
    result: Polynomial = []
    for coefficient in reversed(f):
        result = [x + k * y for x, y in pairwise([coefficient, *result, 0])]
    return result


def cauchy_index(u: Polynomial, v: Polynomial) -> int:
    """Jumps of u/v in (0, 1) from −∞ to +∞, minus those back, by Sturm's theorem; v(0)v(1) ≠ 0."""
    chain = [v]
    while u:
        chain.append(u)
        u = add([], divide(chain[-2], u)[1], -1)
    signs = [[s for f in chain if (s := sign(at(f, x)))] for x in (0, 1)]
    at_zero, at_one = (sum(s != t for s, t in pairwise(row)) for row in signs)
    return at_zero - at_one


# Constants, as linear forms {atom: coefficient}. The atoms are 1, π, log x for x > 0, arctan t for
# t > 0, and ∫₀¹ xʲ/D dx for a factor D of Q. Atoms may be dependent: that is what relations are for.

Form = dict[tuple[Any, ...], Number]
ONE, PI = ("1",), ("pi",)


def combination(*parts: tuple[Number, Form]) -> Form:
    total: Form = {}
    for factor, form in parts:
        for atom, coefficient in form.items():
            total[atom] = bounded(total.get(atom, 0) + factor * coefficient)
    return {atom: coefficient for atom, coefficient in total.items() if coefficient != 0}


def logarithm(x: Number, factor: Number = 1) -> Form:
    require(sign(x) > 0, "it takes the logarithm of a number that is not positive")
    return {} if x == 1 else {("log", x): factor}


def arctangent(y: Number, x: Number = 1) -> Form:
    """The angle of the point (x, y) ≠ (0, 0), in [−π/2, 3π/2)."""
    if x == 0:
        return {PI: Fraction(sign(y), 2)}
    t = y * inverse(x)
    return combination((sign(t), {("atan", sign(t) * t): 1}), (int(sign(x) < 0), {PI: 1}))


def verify_relation(form: Form) -> None:
    """Make sure that a rational combination of π, logarithms and arctangents is zero."""
    require(all(atom[0] in ("pi", "log", "atan") for atom in form), "a relation holds another constant")
    require(not any(map(level, form.values())), "a relation has an irrational coefficient")
    scale = lcm(*(x.denominator for x in form.values()))
    logs, arctans = ([(a[1], int(x * scale)) for a, x in form.items() if a[0] == f] for f in ("log", "atan"))
    require(power_product(logs) == 1, "a relation among logarithms is false")
    j, s = repeat(add_angles, (0, 0), [((0, x), count) for x, count in affordable(arctans) if count > 0])
    k, t = repeat(add_angles, (0, 0), [((0, x), -count) for x, count in arctans if count < 0])
    require(s == t and j - k + 2 * scale * form.get(PI, 0) == 0, "a relation among arctangents is false")


class Constants:
    """Evaluates the expressions of one certificate, adjoining square roots as they come."""

    def __init__(self, Q: Polynomial) -> None:
        self.Q = Q
        self.radicals: list[Surd] = []

    def sqrt(self, x: Number) -> Number:
        require(sign(x) >= 0, "it takes the square root of a negative number")
        root = root_within(x, self.radicals)
        if root is None:
            require(len(self.radicals) < MAX_RADICALS, f"it has over {MAX_RADICALS} radicals", Unreadable)
            self.radicals.append(root := Surd(0, 1, x, len(self.radicals) + 1))
        return sign(root) * root

    def number(self, tree: Any) -> Number:
        form = self.form(tree)
        require(set(form) <= {ONE}, "an expression is not linear in π, logarithms and arctangents")
        return form.get(ONE, 0)

    def polynomial(self, trees: Any) -> Polynomial:
        return trim([self.number(tree) for tree in items(trees, MAX_M + 1)])

    def cofactor(self, f: Polynomial) -> Polynomial:
        """Q/f. As f must divide Q, it has simple roots, and none in [0, 1]."""
        # A true factor stays far below this size, by Mignotte's bound; a false one soon passes it.
        bits = 8 * (len(self.Q) + max(map(size, [*self.Q, *f]))) << len(self.radicals)
        quotient, remainder = divide(self.Q, f, bits)
        require(not remainder, "a denominator of the integrand does not divide Q")
        return quotient

    def form(self, tree: Any) -> Form:
        match tree:
            case "pi":
                return {PI: 1}
            case str():
                return combination((rational(tree), {ONE: 1}))
            case ["+", _, _, *_]:
                return combination(*((1, self.form(term)) for term in tree[1:]))
            case ["-", term]:
                return combination((-1, self.form(term)))
            case ["*", _, _, *_]:
                product, *factors = sorted(map(self.form, tree[1:]), key=lambda form: set(form) <= {ONE})
                for factor in factors:
                    require(set(factor) <= {ONE}, "it multiplies two transcendental numbers")
                    product = combination((factor.get(ONE, 0), product))
                return product
            case ["^", base, exponent]:
                x, k = self.number(base), self.number(exponent)
                require(not level(k) and k.denominator in (1, 2, 4, 8), "an exponent is out of scope")
                for _ in range(k.denominator.bit_length() - 1):
                    x = self.sqrt(x)
                return combination((power_product([(x, k.numerator)]), {ONE: 1}))
            case ["rootsum", numerator, denominator]:
                E, D = self.polynomial(numerator), self.polynomial(denominator)
                require(len(E) < len(D) and self.cofactor(D), "a sum over roots is not a proper fraction")
                return combination(*((x, {("rootsum", tuple(D), j): 1}) for j, x in enumerate(E)))
            case [str(name), argument]:
                return self.function(name, self.number(argument))
        raise Unreadable("an expression is malformed")

    def function(self, name: str, x: Number) -> Form:
        match name:
            case "/" | "sqrt":
                return combination((inverse(x) if name == "/" else self.sqrt(x), {ONE: 1}))
            case "log":
                return logarithm(x)
            case "atan":
                return arctangent(x)
            case "asin":
                return arctangent(x, self.sqrt(1 + -1 * x * x))
            case "acos":
                return arctangent(self.sqrt(1 + -1 * x * x), x)
            case "atanh":
                return logarithm((1 + x) * inverse(1 + -1 * x), Fraction(1, 2))
            case "asinh" | "acosh":
                return logarithm(x + self.sqrt(x * x + (1 if name == "asinh" else -1)))
        raise Unreadable(f"an expression has the unknown function {name[:20]!a}")

    def integrate(self, piece: Any) -> tuple[Polynomial, Form]:
        """For one piece of the antiderivative: its derivative times Q, and its change from 0 to 1."""
        match piece:
            case ["log", coefficient, polynomial]:
                f = self.polynomial(polynomial)
                W = multiply(self.cofactor(f), derivative(f))
                change = logarithm(at(f, 1) * inverse(at(f, 0)))
            case ["atan", coefficient, numerator, denominator]:
                u, v = self.polynomial(numerator), self.polynomial(denominator)
                require(2 * max(len(u), len(v)) <= len(self.Q) + 1, "an arctangent's degree is too high")
                wronskian = add(multiply(derivative(u), v), multiply(u, derivative(v)), -1)
                W = multiply(self.cofactor(add(multiply(u, u), multiply(v, v))), wronskian)
                start, end = (arctangent(at(u, x) * inverse(at(v, x))) for x in (0, 1))
                # Where u/v jumps from +∞ to −∞, the principal arctangent loses π.
                change = combination((1, end), (-1, start), (-cauchy_index(u, v), {PI: 1}))
            case ["rootsum", numerator, denominator]:
                change, coefficient = self.form(piece), "1"
                W = multiply(self.cofactor(self.polynomial(denominator)), self.polynomial(numerator))
            case _:
                raise Unreadable("a piece of the antiderivative is malformed")
        factor = self.number(coefficient)
        return add([], W, factor), combination((factor, change))


# The series.

Quotient = tuple[Polynomial, Polynomial]  # a numerator and a denominator, with integer coefficients
Progress = Callable[[str, float, float], None]


class Series(NamedTuple):
    m: int
    p: int
    b: int
    c: int
    start: int
    a: Fraction
    R: Quotient


class Verified(NamedTuple):
    series: Series
    value: Any
    u: Quotient
    pieces: list[Any]
    relations: list[Any]
    W: Polynomial
    K: int
    boundary: Fraction  # the series minus the integral


def rising(x: int, k: int) -> int:
    """(x)_k = x(x + 1)⋯(x + k − 1)."""
    return perm(x + k - 1, k) if x > 0 else perm(-x, k) * (1 - k % 2 * 2)


def evaluator(f: Polynomial) -> Callable[[int], int]:
    """The function f; its even and odd parts serve z and −z at once."""
    values: dict[int, int] = {}

    def value(z: int) -> int:
        if z not in values:
            even, odd = at(f[::2], z * z), z * at(f[1::2], z * z)
            values[z], values[-z] = even + odd, even - odd
        return values[z]

    return value


class BetaWeight:
    """The w of step 2, in the variable z = gn with g = gcd(m, p), which keeps the numbers short.

    Horner's rule gives L·w·(mn+1)_m. It runs twice, to be quick: on polynomials within each block of
    the W_j, and then on numbers from block to block.
    """

    def __init__(self, m: int, p: int, W: Polynomial) -> None:
        self.g, self.L = gcd(m, p), lcm(*(x.denominator for x in W))
        self.m, self.p = m // self.g, p // self.g  # mn = self.m·z, and pn = self.p·z
        integers = [x.numerator * (self.L // x.denominator) for x in W] + [0] * (m - len(W))
        self.blocks = []
        for first in reversed(range(0, m, length := 32 + 3 * isqrt(m))):
            block = range(first, min(first + length, m))
            F: Polynomial = []
            below = [1]  # (mn+j+2)(mn+j+3)⋯, to the end of the block
            for j in reversed(block):
                F = add(times_linear(F, [(self.p, j + 1)]), below, integers[j])
                below = times_linear(below, [(self.m, j + 1)])
            self.blocks.append((first + 1, len(block), evaluator(F)))

    def at(self, z: int) -> tuple[int, int]:
        """L·w·(mn+1)_m and (mn+1)_m."""
        total, below = 0, 1
        for offset, length, F in self.blocks:
            total = F(z) * below + (total and total * rising(self.p * z + offset, length))
            below *= rising(self.m * z + offset, length)
        return total, below


def rescaled(f: Quotient, g: int) -> tuple[Fraction, Callable[[int], int], Callable[[int], int]]:
    """A number c and two polynomials with f(n) = c·top(gn)/low(gn)."""
    top, low = ([x * g ** (max(map(len, f)) - j) for j, x in enumerate(part)] for part in f)
    s, t = gcd(*top) or 1, gcd(*low)
    return Fraction(s, t), evaluator([x // s for x in top]), evaluator([x // t for x in low])


def verify_telescoping(s: Series, u: Quotient, w: BetaWeight, progress: Progress) -> None:
    """Step 3, times (mn+1)_m:  (Rρ + u)·(mn+1)_m − u(n+1)·(pn+1)_p(qn+1)_q/a = w·(mn+1)_m.

    Cleared of denominators, both sides are polynomials in z = gn, and we compare them at more integers
    than their degree. At z = −i for i = 1, …, g there is nothing to do: each term vanishes, since it
    holds pn + ip/g or mn + im/g.
    """
    m, p, q, g = s.m, s.p, s.m - s.p, w.g
    R_top, R_low = s.R
    for k, offset, exponent in (p, s.c, 1), (q, s.b - s.c, 1), (m, s.b, -1):  # ρ, from (kn+offset)!/(kn)!
        factors = [(k, j) for j in range(min(offset, 0) + 1, max(offset, 0) + 1)]
        if offset * exponent > 0:
            R_top = times_linear(R_top, factors)
        else:
            R_low = times_linear(R_low, factors)
    (cR, R1, R0), (cu, u1, u0) = rescaled((R_top, R_low), g), rescaled(u, g)
    scale = lcm(cR.denominator, cu.denominator, (cu / s.a).denominator, w.L)
    kR, ku, k_next, kw = (int(scale * c) for c in (cR, cu, cu / s.a, Fraction(1, w.L)))
    degree = m + max(len(R_top), len(u[0]), 1) + len(R_low) + 2 * len(u[1]) - 4
    reach = degree // 2 + 1  # 2·reach + 1 > degree
    points = [*range(-reach, -g), *range(reach + 1)]
    for done, z in enumerate(points):
        progress("checking the telescoping", done, len(points))
        total, below = w.at(z)
        above = rising(p // g * z + 1, p) * rising(q // g * z + 1, q)
        r0, here, following = R0(z), u0(z), u0(z + g)
        left = (R1(z) * (kR * here) + u1(z) * (ku * r0)) * following * below
        left -= u1(z + g) * (k_next * r0 * here) * above
        require(left == kw * r0 * here * following * total, "the telescoping identity is false")


def boundary(s: Series, u: Quotient, w: BetaWeight) -> tuple[int, Fraction]:
    """Step 4: K, and the series minus the integral."""
    m, p = s.m, s.p
    K = max(s.start, 0, -(s.c // p), -((s.b - s.c) // (m - p)))  # from here on, ρ holds
    # A polynomial in n − K whose coefficients have one sign has no zero for n ≥ K, if none at K.
    while not all(f[0] and all(x * f[0] >= 0 for x in f) for f in (shift(s.R[1], K), shift(u[1], K))):
        require(K < MAX_INDEX, f"a pole cannot be ruled out past the limit n = {MAX_INDEX:,}", Unreadable)
        K = min(K + 1 + K // 2, MAX_INDEX)
    bits = max(K, -s.start) * (m + s.a.numerator.bit_length() + s.a.denominator.bit_length())
    require(bits <= MAX_BITS // 4, "the first terms are past the limit of size", Unreadable)

    total = -Fraction(at(u[0], K), at(u[1], K) * comb(m * K, p * K)) / s.a**K
    for n in range(K):
        total -= Fraction(*w.at(w.g * n)) / (w.L * comb(m * n, p * n) * s.a**n)
    for n in range(s.start, K):
        top, k = m * n + s.b, p * n + s.c
        binomial = 0 if k < 0 else comb(top, k) if top >= 0 else (-1) ** k * comb(k - top - 1, k)
        require(binomial * at(s.R[1], n), f"the term divides by zero at n = {n}")
        total += Fraction(at(s.R[0], n), at(s.R[1], n) * binomial) / s.a**n
    return K, total


def verify(certificate: Any, progress: Progress = lambda stage, done, total: None) -> Verified:
    """Return only if the decoded certificate proves its claim."""
    s, value, u, pieces, relations = unpack(certificate)
    m, p, q = s.m, s.p, s.m - s.p
    require(0 < p < m, "it needs 0 < p < m")
    require(s.R[1] and u[1], "it divides by the zero polynomial")
    require(abs(s.a) * m**m > p**p * q**q, "the series does not converge geometrically")

    # Q is scaled to integer coefficients, and W with it; only the last division makes fractions.
    bump = [0] * p + [(-1) ** j * comb(q, j) for j in range(q + 1)]
    constants = Constants(add([s.a.numerator], bump, -s.a.denominator))
    integrals = [constants.integrate(piece) for piece in pieces]
    claimed, zeros = constants.form(value), [constants.form(relation) for relation in relations]
    W: Polynomial = []
    for part, _ in integrals:
        W = add(W, part)
    require(len(W) <= m and not any(map(level, W)), "the integrand is not a proper rational fraction")
    W = [lean(Fraction(x, s.a.numerator)) for x in W]

    w = BetaWeight(m, p, W)
    verify_telescoping(s, u, w, progress)
    K, rest = boundary(s, u, w)
    changes = [(1, change) for _, change in integrals]
    difference = combination(*changes, (rest, {ONE: 1}), (-1, claimed))

    for zero in zeros:
        verify_relation(zero)
    rows = [*zeros, difference]
    while len(rows) > 1:  # Gaussian elimination; the difference stays last
        if pivot := rows.pop(0):
            atom, x = next(iter(pivot.items()))
            rows = [combination((1, row), (-1 * row.get(atom, 0) * inverse(x), pivot)) for row in rows]
    require(not rows[0], "the value that the proof gives is not the one claimed")
    return Verified(s, value, u, pieces, relations, W, K, rest)


# Reading. A field that is not verified is not allowed, so a certificate can say nothing else.


def decode(content: bytes | str) -> Any:
    """Parse JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "a field appears twice", Unreadable)
        return dict(pairs)

    require(len(content) <= MAX_BYTES, f"it is past the limit of {MAX_BYTES >> 20} MiB", Unreadable)
    try:
        text = content if isinstance(content, str) else content.decode(json.detect_encoding(content))
        text = text.lstrip("\ufeff").replace("\xa0", " ").rstrip("\x1a")
        require(text.strip(), "it is empty", Unreadable)
        require(text.count(",") <= MAX_ITEMS, f"it is past the limit of {MAX_ITEMS:,} items", Unreadable)
        # Python refuses the longest integers; their first digits are just as far past every limit.
        return json.loads(text, object_pairs_hook=unique, parse_int=lambda digits: int(digits[:20]))
    except RecursionError:
        raise Unreadable(f"it is nested past the limit of {MAX_DEPTH} levels") from None
    except ValueError as error:
        raise Unreadable(f"it is not JSON, or is cut short ({error})") from None


def load(path: str | os.PathLike[str]) -> Any:
    """Decode the file at ``path``; the path ``-`` is standard input."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as stream:
            return decode(stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise Unreadable(f"it cannot be opened ({error.strerror})") from None


def fields(record: Any, *names: str) -> list[Any]:
    complete = isinstance(record, dict) and set(record) == set(names)
    require(complete, f"an object must have exactly the fields {', '.join(names)}", Unreadable)
    return [record[name] for name in names]


def items(entries: Any, limit: int) -> list[Any]:
    require(isinstance(entries, list), "a list is expected", Unreadable)
    require(len(entries) <= limit, f"a list is past the limit of {limit:,} entries", Unreadable)
    return list(entries)


def whole(digits: str) -> int:
    """int(digits), which by itself is slow for long numbers and refuses the longest."""
    half = len(digits) // 2
    return int(digits) if half < 320 else whole(digits[:-half]) * ten_to(half) + whole(digits[-half:])


@lru_cache(maxsize=64)
def ten_to(exponent: int) -> int:
    return int(10**exponent)


def rational(text: Any) -> Number:
    found = isinstance(text, str) and re.fullmatch(r"\s*(-?)([0-9]+)(?:/([0-9]+))?\s*", text)
    if not found:
        raise Unreadable('a number must be a string such as "-7" or "22/7"')
    require(len(text) <= MAX_BITS // 4, f"a number is past the limit of {MAX_BITS // 4:,} digits", Unreadable)
    minus, top, low = found.groups("1")
    return (-whole(top) if minus else whole(top)) * inverse(whole(low))


def integer(entry: Any, name: str, limit: int) -> int:
    require(type(entry) is int, f"{name} must be a JSON integer", Unreadable)
    require(abs(entry) <= limit, f"{name} is past the limit of {limit:,}", Unreadable)
    return int(entry)


def quotient(record: Any) -> Quotient:
    numerator, denominator = fields(record, "numerator", "denominator")
    top = [rational(x) for x in items(numerator, MAX_M + 2 * MAX_DEGREE)]
    low = [rational(x) for x in items(denominator, MAX_DEGREE + 1)]
    require(all(x.denominator == 1 for x in top + low), "R and u need integer coefficients", Unreadable)
    return trim([int(x) for x in top]), trim([int(x) for x in low])


def unpack(certificate: Any) -> tuple[Series, Any, Quotient, list[Any], list[Any]]:
    known = isinstance(certificate, dict) and certificate.get("format") == FORMAT
    require(known, f'it lacks the field "format": "{FORMAT}"', Unreadable)
    version = certificate.get("version")
    current = type(version) is int and version == VERSION
    require(current, f"its version is not the integer {VERSION}, the one that this checker reads", Unreadable)
    _, _, claim, proof = fields(certificate, "format", "version", "claim", "proof")
    m, p, b, c, start, a, R, value = fields(claim, "m", "p", "b", "c", "start", "a", "weight", "value")
    u, pieces, relations = fields(proof, "telescoper", "antiderivative", "relations")
    layer = [value, pieces, relations]
    for _ in range(MAX_DEPTH):
        layer = [child for tree in layer if isinstance(tree, list) for child in tree]
    require(not layer, f"it is nested past the limit of {MAX_DEPTH} levels", Unreadable)
    m, p = integer(m, "m", MAX_M), integer(p, "p", MAX_M)
    b, c = integer(b, "b", MAX_DEGREE), integer(c, "c", MAX_DEGREE)
    series = Series(m, p, b, c, integer(start, "start", MAX_INDEX), Fraction(rational(a)), quotient(R))
    return series, value, quotient(u), items(pieces, 200), items(relations, 200)


# Saying what was proved.


def show_polynomial(coefficients: Sequence[str], variable: str) -> str:
    powers = ["", f"*{variable}", *(f"*{variable}^{j}" for j in range(2, len(coefficients)))]
    terms = [x + power for x, power in zip(coefficients, powers, strict=False) if x != "0"]
    return re.sub(r"(^| |-)1\*", r"\1", " + ".join(terms[::-1]).replace("+ -", "- ")) or "0"


def show(tree: Any, bracket: bool = False) -> str:
    """The expression as text; with ``bracket``, fit to stand beside any operator."""
    match tree:
        case str():
            text = tree.strip()
            return f"({text})" if bracket and not text.isalnum() else text
        case ["+", *terms]:
            text = " + ".join(map(show, terms)).replace("+ -", "- ")
        case ["*", *factors]:
            parts = ("/" + show(x[1], True) if x[0] == "/" else "*" + show(x, True) for x in factors)
            text = ("1" + "".join(parts)).removeprefix("1*")
        case ["-" | "/" as operator, operand]:
            text = ("-" if operator == "-" else "1/") + show(operand, True)
        case ["^", base, exponent]:
            text = f"{show(base, True)}^{show(exponent, True)}"
        case ["rootsum", *polynomials]:
            E, D = (show_polynomial([show(c, c[0] == "+") for c in f], "x") for f in polynomials)
            return f"Integral(({E})/({D}), (x, 0, 1))"
        case _:
            return f"{tree[0]}({show(tree[1])})"
    return f"({text})" if bracket else text


def statement(verified: Verified) -> str:
    s, value = verified.series, verified.value
    top, low, upper, lower = (
        show_polynomial([f"{Decimal(x):f}" for x in f], "n") for f in (*s.R, [s.b, s.m], [s.c, s.p])
    )
    a = f"{Decimal(s.a.numerator):f}/{Decimal(s.a.denominator):f}".removesuffix("/1")
    below = [] if low == "1" else [show(low, True)]
    below += [f"binomial({upper}, {lower})"] + [f"{show(a, True)}^n"] * (a != "1")
    term = f"{show(top, True)}/({'*'.join(below)})"
    return f"Sum_{{n>={s.start}}} {term} = {show(value)}"


def main(paths: Sequence[str]) -> int:
    """Exit with 0 if every file is proved, 2 if one is unreadable, and otherwise 1."""
    if not paths or paths[0] in ("-h", "--help"):
        print("usage: python checker.py FILE...", file=sys.stderr)
        return 0 if paths else 2
    status = 0
    for path in paths:
        try:
            print(f"{path}: proved: {statement(verify(load(path)))}")
        except Rejected as reason:
            print(f"{path}: rejected: {reason}")
            status = max(status, 1)
        except Unreadable as reason:
            print(f"{path}: not a readable certificate: {reason}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]  # it is a text file
    sys.exit(main(sys.argv[1:]))
