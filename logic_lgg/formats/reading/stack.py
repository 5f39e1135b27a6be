"""Room for the parsers that recurse in native code, where an overflow ends the whole process."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TypeVar

__all__ = ["on_large_stack"]

T = TypeVar("T")

_STACK_BYTES = 32 << 20
_STARTING = threading.Lock()


def on_large_stack(work: Callable[[], T]) -> T:
    """The caller's own thread may have a stack of any size, so this runs in another."""
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=run, daemon=True)
    with _STARTING:  # the size is a setting of the whole process
        usual = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        except RuntimeError:
            raise MemoryError from None
        finally:
            threading.stack_size(usual)
    thread.join()
    if errors:
        raise errors.pop()
    return results[0]
