"""Scratch files and child processes, so that a command which has no time to unwind can still remove them."""

from __future__ import annotations

import os
import shutil
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

__all__ = ["child_process", "remove_leftovers", "scratch"]

_removals: list[Callable[[], None]] = []


@contextmanager
def scratch(path: str | os.PathLike[str]) -> Iterator[None]:
    """The file or folder is gone after the block."""
    with _removing(partial(_delete, path)):
        yield


@contextmanager
def child_process(process: int) -> Iterator[None]:
    """The forked process is gone after the block, in which no one may reap it."""
    with _removing(partial(_kill, process)):
        yield


def remove_leftovers() -> None:
    """From any thread, just before the process ends."""
    for remove in reversed(_removals.copy()):
        remove()


@contextmanager
def _removing(remove: Callable[[], None]) -> Iterator[None]:
    _removals.append(remove)
    try:
        yield
    finally:
        remove()
        _removals.remove(remove)  # not if a signal cut the removal short


def _delete(path: str | os.PathLike[str]) -> None:
    with suppress(OSError):
        os.unlink(path)
    shutil.rmtree(path, ignore_errors=True)


def _kill(process: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)
