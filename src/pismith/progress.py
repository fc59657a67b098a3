"""How long computations report their progress without knowing about terminals."""

from collections.abc import Callable

Progress = Callable[[str, float, float], None]
"""Called as ``progress(stage, done, total)``; a total of 0 means that it is unknown."""


def silent(stage: str, done: float, total: float) -> None:
    """Ignore all progress."""
