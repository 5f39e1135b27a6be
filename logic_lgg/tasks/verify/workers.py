"""Tries cases in short-lived copies of this process.

clingo never frees a symbol, and each cover makes new ones: several megabytes for a thousand cases. A copy
takes them with it when it ends.

>>> list(in_copies(lambda number: None if number == 5 else number % 3, [[1, 2, 3], [4, 5, 6]]))
[1, 2, 0, 1, None, None]
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import NoReturn, TypeVar

from logic_lgg.model.leftovers import child_process

__all__ = ["copies", "in_copies"]

T = TypeVar("T")

_MOST_COPIES = 8


def copies() -> int:
    """How many can run side by side."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_COPIES)


def in_copies(work: Callable[[T], int | None], batches: Sequence[Sequence[T]]) -> Iterator[int | None]:
    """A byte for each task, in order, with one copy for each batch.

    A copy stops where the work gives None or fails. Those tasks get None and are left to the caller, as all
    are where a process cannot be copied.
    """
    children = [_started(work, batch) for batch in batches]
    with ExitStack() as stack:
        for process, pipe in filter(None, children):
            stack.callback(os.close, pipe)
            stack.enter_context(child_process(process))
        results = [b"" if child is None else _read(child[1]) for child in children]
    for batch, done in zip(batches, results, strict=True):
        yield from (*done, *[None] * (len(batch) - len(done)))


def _read(pipe: int) -> bytes:
    return b"".join(iter(lambda: os.read(pipe, 1 << 16), b""))


def _started(work: Callable[[T], int | None], batch: Sequence[T]) -> tuple[int, int] | None:
    if not hasattr(os, "fork"):
        return None
    reading, writing = os.pipe()
    try:
        with warnings.catch_warnings():
            # About the locks of other threads, such as the progress bar's. The copy takes none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            process = os.fork()
        if process == 0:
            _serve(work, batch, writing)
    except OSError:
        os.close(reading)
        return None
    finally:
        os.close(writing)
    return process, reading


def _serve(work: Callable[[T], int | None], batch: Sequence[T], pipe: int) -> NoReturn:
    try:
        for task in batch:
            if (result := work(task)) is None:
                break
            os.write(pipe, bytes([result]))
    finally:
        os._exit(0)
