"""Find, prove and use series such as Gosper's π = Σ (50n − 6)/(C(3n,n)·2ⁿ)."""

from importlib import import_module
from typing import TYPE_CHECKING

from pismith.errors import InputError, NoFormulaError

if TYPE_CHECKING:
    pass

__version__ = "0.1.0"
__all__ = ["InputError", "NoFormulaError"]

# Each name is imported on first use, so that a command loads only the libraries that it needs.
_HOMES = {
    "digits_at": "pismith.digits",
    "find": "pismith.finder",
    "Formula": "pismith.results",
}


def __getattr__(name: str) -> object:
    if name == "paper":
        return import_module("pismith.paper")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'pismith' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
