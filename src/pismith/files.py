"""Writing files so that a crash leaves either the old content or the new."""

import os
from pathlib import Path

from pismith.errors import InputError


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a hopeless path now, before long work whose result would be lost."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: the folder {Path(path).parent} does not exist")
    if not os.access(target if os.path.exists(target) else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Replace the file at ``path`` by ``text``, in UTF-8."""
    require_writable(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or pipe, such as /dev/stdout, must be written to and never replaced.
            Path(path).write_bytes(text.encode())
        else:
            _replace(Path(os.path.realpath(path)), text.encode())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
