"""Ctrl-C inside code that is not ours, which may not survive it, or may raise something else in its place."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any

__all__ = ["HeldInterruption", "follows_interruption", "holding_interruption"]


def follows_interruption(error: BaseException | None) -> bool:
    """Whether an error arose while a KeyboardInterrupt was on its way up."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__ or error.__cause__
    return error is not None


class HeldInterruption:
    def __init__(self) -> None:
        self._raised: BaseException | None = None

    def is_pending(self) -> bool:
        return self._raised is not None

    def release(self) -> None:
        """Raise the interruption, if there was one."""
        if self._raised:
            raise self._raised from None

    def handle(self, handler: Any, number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as raised:
            if self._raised:
                raise
            self._raised = raised


@contextmanager
def holding_interruption() -> Iterator[HeldInterruption]:
    """What the handler of SIGINT or SIGTERM raises waits for the end of the block, and replaces any error.

    A second interruption is not held, so that a block that hangs can still be left.
    """
    held, replaced = HeldInterruption(), []
    try:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                if callable(handler := signal.getsignal(number)):
                    holder = partial(held.handle, handler)
                    replaced.append((number, handler, holder))
                    signal.signal(number, holder)
        yield held
    finally:
        for number, handler, holder in replaced:
            if signal.getsignal(number) is holder:  # a handler may have put another in its place
                signal.signal(number, handler)
        held.release()
