"""Numbers as users give them: ``1e7``, ``10^7``, ``10_000_000``, ``-4^5``, ``-1/2``."""

from fractions import Fraction

from pismith.errors import InputError

RationalLike = int | Fraction | str


def read_rational(value: RationalLike, name: str) -> Fraction:
    """Return ``value`` exactly, or raise an InputError that calls it ``name``."""
    try:
        if isinstance(value, str) and "^" in value:
            base, exponent = value.lstrip("-").split("^")
            return (-1 if value.startswith("-") else 1) * Fraction(base) ** int(exponent)
        return Fraction(value)
    except (ValueError, TypeError, ZeroDivisionError):
        raise InputError(f"{name} must be a rational number, not {value!r}") from None


def read_integer(value: RationalLike, name: str, least: int | None = None, most: int | None = None) -> int:
    """Return the whole number ``value``, which must lie from ``least`` to ``most``."""
    number = read_rational(value, name)
    if number.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {value}")
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least:,}, not {value}")
    if most is not None and number > most:
        raise InputError(f"{name} is past the limit of {most:,}")
    return int(number)
