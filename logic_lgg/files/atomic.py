"""Writing a file so that it appears whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from logic_lgg.errors import InputError, LimitError
from logic_lgg.model.interruptions import holding_interruption
from logic_lgg.model.leftovers import scratch

__all__ = ["check_writable", "replacing"]

_NO_ROOM = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EFBIG: "the file would be larger than the system allows",
}
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary stream whose content replaces `path` if the block ends without an error.

    An existing file keeps its mode, and a symbolic link stays a link. A device or a pipe is written directly.
    """
    name = os.fspath(path)
    with _explained(name):
        if _is_stream(name):
            # Appending leaves intact what the shell already sent to a redirected /dev/stdout.
            with open(name, "ab") as stream:
                yield stream
        else:
            with _beside(name) as temporary, open(temporary, "wb") as stream:
                yield stream


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now, before any long work, what `replacing` would raise about the place."""
    name = os.fspath(path)
    with _explained(name):
        if not _is_stream(name):
            with holding_interruption():
                _create_beside(_target(name)).unlink()


def _is_stream(name: str) -> bool:
    if os.path.abspath(name).startswith(_DESCRIPTORS):
        return True
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _target(name: str) -> Path:
    target = Path(os.path.realpath(name))
    if target.is_dir() or name.endswith(os.sep):
        raise InputError("cannot write: this is a folder, not a file", file=name or ".")
    # A rename would get round the file's own permissions.
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return target


def _create_beside(target: Path) -> Path:
    temporary = target.with_name(f".logic-lgg-{os.urandom(6).hex()}.tmp")
    # A file that replaces another stays private until it takes over that file's mode.
    temporary.touch(0o600 if target.exists() else 0o666, exist_ok=False)
    return temporary


@contextmanager
def _beside(name: str) -> Iterator[Path]:
    target = _target(name)
    with ExitStack() as stack:
        with holding_interruption():
            temporary = _create_beside(target)
            stack.enter_context(scratch(temporary))
        yield temporary
        with open(temporary, "ab") as written:
            os.fsync(written.fileno())
        with suppress(FileNotFoundError):
            old = target.stat()
            if hasattr(os, "chown"):
                with suppress(OSError):
                    os.chown(temporary, old.st_uid, old.st_gid)
            temporary.chmod(stat.S_IMODE(old.st_mode))
        os.replace(temporary, target)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except FileNotFoundError as error:
        folder = os.path.dirname(os.path.realpath(name) if os.path.islink(name) else name) or "."
        cause = error.strerror if os.path.isdir(folder) else f"the folder '{folder}' does not exist"
        raise InputError(f"cannot write: {cause}", file=name) from error
    except OSError as error:
        if error.errno in _NO_ROOM:
            raise LimitError(f"cannot write: {_NO_ROOM[error.errno]}", file=name) from error
        raise InputError(f"cannot write: {(error.strerror or str(error)).lower()}", file=name) from error
