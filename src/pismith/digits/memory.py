"""How much memory a job may take, so that one too large is refused before it starts."""

import os
import re
from contextlib import suppress
from pathlib import Path

from pismith.errors import InputError


def available_memory() -> int | None:
    """The least of the free memory, the container's limit and the room under `ulimit`, if any is known."""
    limits = [
        _number_in("/proc/meminfo", r"MemAvailable:\s*(\d+)", 1024),
        _number_in("/sys/fs/cgroup/memory.max", r"(\d+)"),
        _number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", r"(\d+)"),
    ]
    for limit, use in (("address space", "VmSize"), ("data size", "VmData")):
        if allowed := _number_in("/proc/self/limits", rf"Max {limit}\s*(\d+)"):
            limits.append(max(0, allowed - (_number_in("/proc/self/status", rf"{use}:\s*(\d+)", 1024) or 0)))
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    return min((limit for limit in limits if limit is not None), default=None)


def _number_in(path: str, pattern: str, unit: int = 1) -> int | None:
    try:
        match = re.search(pattern, Path(path).read_text())
    except OSError:
        return None
    return int(match[1]) * unit if match else None


def require_memory(needed: int, available: int | None, who: str, advice: str = "") -> None:
    if available is not None and needed > available:
        wanted, there = f"{needed / 1e6:,.0f} MB", f"{available / 1e6:,.0f} MB"
        raise InputError(f"{who} needs about {wanted} of memory, and {there} are available{advice}")
