"""How inner code reports progress without knowing whether anyone watches.

>>> with progress("pruning", total=3) as task:
...     task.done += 1
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

__all__ = ["Task", "progress", "running", "shown"]

T = TypeVar("T")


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


def shown(label: str, items: Collection[T]) -> Iterator[T]:
    """The items, as a task that each of them takes a step further."""
    with progress(label, len(items)) as task:
        for item in items:
            yield item
            task.done += 1
