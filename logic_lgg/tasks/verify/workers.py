"""Work in short-lived copies of this process, one for each core.

clingo never frees a symbol, and each cover makes new ones: several megabytes for a thousand cases. A copy
takes them with it when it ends.

>>> list(in_copies(lambda number: None if number == 5 else number % 3, [[1, 2, 3], [4, 5, 6]], Budget()))
[1, 2, 0, 1, None, None]
"""

from __future__ import annotations

import os
import signal
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, NoReturn, TypeVar

from logic_lgg.model import Budget
from logic_lgg.model.leftovers import child_process

__all__ = ["Send", "copies", "in_copies", "running"]

T = TypeVar("T")
R = TypeVar("R")
Send = Callable[[Any], None]

_MOST_COPIES = 8
_POLL_SECONDS = 0.05


def copies() -> int:
    """How many can run side by side."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_COPIES)


def in_copies(
    work: Callable[[T], R | None], batches: Sequence[Sequence[T]], budget: Budget
) -> Iterator[R | None]:
    """A result for each task, in order, with one copy for each batch.

    A copy stops where the work gives None. What is not done gets None and is left to the caller.
    """

    def serve(number: int, send: Send) -> None:
        for task in batches[number]:
            if (result := work(task)) is None:
                break
            send((number, result))

    results: list[list[R]] = [[] for _ in batches]
    with running([partial(serve, number) for number in range(len(batches))], budget) as messages:
        for number, result in messages:
            results[number].append(result)
    for batch, done in zip(batches, results, strict=True):
        yield from (*done, *[None] * (len(batch) - len(done)))


@contextmanager
def running(jobs: Sequence[Callable[[Send], None]], budget: Budget) -> Iterator[Iterator[Any]]:
    """What the jobs send, each from a copy of its own, as it comes.

    It ends early if the budget does, or if a job fails or cannot be started. The caller then does the rest
    itself, and so meets the error where it can be raised.
    """
    with ExitStack() as stack:
        pipes = [_started(job, stack) for job in jobs]
        yield _received([pipe for pipe in pipes if pipe] if all(pipes) else [], budget)


def _received(pipes: list[Connection], budget: Budget) -> Iterator[Any]:
    while pipes:
        is_over = budget.spent
        ready: list[Any] = wait(pipes, 0 if is_over else _POLL_SECONDS)
        for pipe in ready:
            try:
                while pipe in pipes and pipe.poll():
                    if (message := pipe.recv()) is None:
                        pipes.remove(pipe)
                    else:
                        yield message
            except (EOFError, OSError):
                is_over = True
        if is_over:
            return


def _started(job: Callable[[Send], None], stack: ExitStack) -> Connection | None:
    if not hasattr(os, "fork"):
        return None
    try:
        reading, writing = Pipe(duplex=False)
        stack.enter_context(reading)
        with writing, warnings.catch_warnings():
            # About the locks of other threads, such as the progress bar's. The copy takes none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            if (process := os.fork()) == 0:
                _serve(job, reading, writing)
    except OSError:
        return None
    stack.enter_context(child_process(process))
    return reading


def _serve(job: Callable[[Send], None], reading: Connection, writing: Connection) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C too, and ends the copy
        reading.close()  # so that sending fails once the parent is gone
        job(writing.send)
        writing.send(None)
    finally:
        os._exit(0)
