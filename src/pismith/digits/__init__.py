"""Digits of π at a given position, without the earlier ones."""

from pismith.digits.extraction import digits_at
from pismith.digits.suitability import why_unsuitable

__all__ = ["digits_at", "why_unsuitable"]
