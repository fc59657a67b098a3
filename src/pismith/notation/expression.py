"""Expressions as small immutable trees.

A leaf is a rational number or a name: ``"pi"``, ``"E"``, ``"Catalan"``, or a variable. The heads
``+`` and ``*`` take two arguments or more, ``-`` and ``/`` are the negative and the reciprocal of
one, ``^`` takes two, and every other head is a function under its name in SymPy. ``rootsum`` has
two ``list``s of coefficients E and D, and stands for ∫₀¹ E/D dx = Σ_{D(x)=0} E(x)/D′(x)·log(1 − 1/x).
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz


class Node(NamedTuple):
    head: str
    args: tuple["Expr", ...]


Expr: TypeAlias = fmpq | str | Node
Operand: TypeAlias = Expr | int | fmpz

CONSTANTS = ("pi", "E", "Catalan", "EulerGamma")
ZERO, ONE = fmpq(0), fmpq(1)


def _expression(x: Operand) -> Expr:
    return fmpq(x) if isinstance(x, int | fmpz) else x


def call(head: str, *args: Operand) -> Node:
    return Node(head, tuple(map(_expression, args)))


def is_call(x: Expr, *heads: str) -> bool:
    return isinstance(x, Node) and x.head in heads


def arguments(x: Expr) -> tuple[Expr, ...]:
    return x.args if isinstance(x, Node) else ()


def is_number(x: Expr, value: int) -> bool:
    return isinstance(x, fmpq) and x == value


def add(*terms: Operand) -> Expr:
    kept = [x for x in map(_expression, terms) if not is_number(x, 0)]
    flat = [y for x in kept for y in (arguments(x) if is_call(x, "+") else [x])]
    return Node("+", tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def negate(x: Expr) -> Expr:
    if isinstance(x, fmpq):
        return -x
    return x.args[0] if is_call(x, "-") and isinstance(x, Node) else call("-", x)


def multiply(*factors: Operand) -> Expr:
    """The product, with its rational factors merged and its sign in front."""
    number, rest = ONE, []
    pending = [_expression(x) for x in reversed(factors)]
    while pending:
        match pending.pop():
            case fmpq() as x:
                number *= x
            case Node("*", inner):
                pending += reversed(inner)
            case Node("-", (x,)):
                number = -number
                pending.append(x)
            case x:
                rest.append(x)
    if not rest or not number:
        return number
    parts = rest if abs(number) == 1 else [abs(number), *rest]
    product = parts[0] if len(parts) == 1 else Node("*", tuple(parts))
    return product if number > 0 else call("-", product)


def divide(top: Operand, low: Operand) -> Expr:
    low = _expression(low)
    return multiply(top, 1 / low if isinstance(low, fmpq) and low else call("/", low))


def power(base: Operand, exponent: Operand) -> Expr:
    base, exponent = _expression(base), _expression(exponent)
    if is_number(exponent, 0) or is_number(base, 1):
        return ONE
    return base if is_number(exponent, 1) else call("^", base, exponent)


def monomials(coefficients: Sequence[Operand], variable: str) -> list[Expr]:
    """The non-zero terms of a polynomial given constant first, the highest first."""
    terms = [multiply(c, power(variable, j)) for j, c in enumerate(coefficients)]
    return [term for term in reversed(terms) if not is_number(term, 0)]


def polynomial(coefficients: Sequence[Operand], variable: str) -> Expr:
    return add(*monomials(coefficients, variable))


def root_sum(numerator: Iterable[Operand], denominator: Iterable[Operand]) -> Node:
    return call("rootsum", call("list", *numerator), call("list", *denominator))


def walk(x: Expr) -> Iterator[Expr]:
    """The expression and all that it contains."""
    pending = [x]
    while pending:
        yield (x := pending.pop())
        pending += reversed(arguments(x))


def variables(x: Expr) -> list[str]:
    return list(dict.fromkeys(y for y in walk(x) if isinstance(y, str) and y not in CONSTANTS))


def substitute(x: Expr, old: Expr, new: Expr) -> Expr:
    if type(x) is type(old) and x == old:
        return new
    return Node(x.head, tuple(substitute(y, old, new) for y in x.args)) if isinstance(x, Node) else x


def to_json(x: Expr) -> Any:
    """The expression as a certificate holds it."""
    if not isinstance(x, Node):
        return str(x)
    inner = [to_json(y) for y in x.args]
    return inner if x.head == "list" else [x.head, *inner]


def from_json(tree: Any) -> Expr:
    """The inverse of ``to_json``, for a tree that the checker has accepted."""
    match tree:
        case "pi":
            return "pi"
        case str():
            return fmpq(*map(fmpz, tree.strip().split("/")))
        case ["rootsum", numerator, denominator]:
            return root_sum(map(from_json, numerator), map(from_json, denominator))
    return Node(tree[0], tuple(map(from_json, tree[1:])))
