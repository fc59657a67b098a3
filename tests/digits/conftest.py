from functools import cache

import gmpy2
import pytest

from pismith.digits import _native, extraction


@cache
def _expansion(base):
    with gmpy2.context(precision=700_000):
        mantissa, point, _ = gmpy2.const_pi().digits(base)
    return mantissa[point:-20]


@pytest.fixture(scope="session")
def mpfr():
    """MPFR's digits, as ``mpfr(position, count, base)``."""

    def digits(position, count=10, base=10):
        found = _expansion(base)[position - 1 : position - 1 + count]
        assert len(found) == count
        return found

    return digits


@pytest.fixture(params=_native.kernels(), scope="module")
def kernel(request):
    """Each path that this CPU has, which is also made the one in use."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PISMITH_KERNEL", request.param)
        yield request.param


@pytest.fixture(scope="module")
def extractors_only():
    """No position is small enough for π to be computed in full."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(extraction, "_FIRST_POSITIONS", 0)
        yield
