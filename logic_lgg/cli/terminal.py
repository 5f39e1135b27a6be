"""Standard error: messages, and progress bars when it is a terminal."""

from __future__ import annotations

import logging
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from logic_lgg.formats.writing import printable
from logic_lgg.model.progress import Task, running

__all__ = ["progress_bars", "say", "show_messages"]

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.15

# A copy of the process would wait for ever for a module that the painter was importing when it was made.
_importing = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_importing.acquire, after_in_parent=_importing.release, after_in_child=_importing.release
    )


def say(message: str) -> None:
    """A message that cannot be shown must not cost the result, nor end up in it."""
    if sys.stderr:
        with suppress(OSError):
            print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"{'warning' if record.levelno >= logging.WARNING else 'note'}: {record.getMessage()}")


def show_messages() -> None:
    logger = logging.getLogger("logic_lgg")
    logger.handlers = [_Messages()]
    logger.setLevel(logging.INFO)
    logger.propagate = False


@contextmanager
def progress_bars() -> Iterator[None]:
    """Draw the running tasks, once the work has lasted long enough for a person to wonder."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    finished = threading.Event()
    painter = threading.Thread(target=_draw, args=(finished,), daemon=True)
    painter.start()
    try:
        yield
    finally:
        finished.set()
        painter.join()


def _draw(finished: threading.Event) -> None:
    if finished.wait(_QUIET_SECONDS):
        return
    with _importing:
        from rich.console import Console
        from rich.progress import (
            BarColumn,
            Progress,
            TaskID,
            TaskProgressColumn,
            TextColumn,
            TimeElapsedColumn,
        )

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        shown: dict[Task, TaskID] = {}
        while not finished.is_set():
            current = list(running)
            for task in [task for task in shown if task not in current]:
                bars.remove_task(shown.pop(task))
            for task in current:
                if task not in shown:
                    shown[task] = bars.add_task(printable(task.label), total=task.total)
                bars.update(shown[task], completed=task.done, total=task.total)
            finished.wait(_REFRESH_SECONDS)
