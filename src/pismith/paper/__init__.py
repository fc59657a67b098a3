"""The methods of Almkvist, Krattenthaler and Petersson, "Some new formulas for π", and its audit.

``audit()`` recomputes what the paper prints, and ``antiderivative(m, p, a)`` is its section 2.
The modules ``matrices`` and ``determinants`` hold the matrices of sections 3 and 4 and their closed
forms, and ``denominators`` explains r(k). The searches of sections 1 and 3 are the methods
``"lll"`` and ``"system"`` of ``pismith.find``.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pismith.paper import denominators, determinants, matrices
    from pismith.paper.claims import Claim, audit
    from pismith.paper.integration import Antiderivative, antiderivative

__all__ = ["Antiderivative", "Claim", "antiderivative", "audit", "denominators", "determinants", "matrices"]

_HOMES = {
    "Antiderivative": "integration",
    "antiderivative": "integration",
    "Claim": "claims",
    "audit": "claims",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name in __all__:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
