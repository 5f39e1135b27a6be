"""How inner code reports progress without knowing whether anyone watches.

>>> with progress("pruning", total=3) as task:
...     task.done += 1
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

__all__ = ["Task", "progress", "running"]


@dataclass(eq=False)
class Task:
    label: str
    total: int | None
    done: int = 0


running: list[Task] = []
"""The tasks under way, outermost first. The command line polls this to draw its bars."""


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Task]:
    task = Task(label, total)
    running.append(task)
    try:
        yield task
    finally:
        running.remove(task)
