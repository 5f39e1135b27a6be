"""The time that a search may take, and Ctrl-C as a request to stop it early."""

from __future__ import annotations

import copy
import math
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from logic_lgg.errors import LimitError

__all__ = ["Budget", "OutOfBudget", "winding_up"]

T = TypeVar("T")

_CHECK_EVERY = 1 << 12

winding_up = threading.Event()
"""Set once a Ctrl-C has ended a budget, so that a result is still to come."""


class OutOfBudget(LimitError):
    """Raised by `Budget.check`. A task that has a partial answer catches it and returns that."""


@dataclass
class _End:
    time: float
    by_interruption: bool = False


class Budget:
    """A deadline, counted from now. `None` is no limit."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._end = _End(math.inf if seconds is None else time.monotonic() + seconds)
        self._offset = 0.0

    def less(self, seconds: float) -> Budget:
        """A budget that ends so much sooner, and follows this one when Ctrl-C ends it."""
        other = copy.copy(self)
        other._offset -= seconds
        return other

    def with_grace(self, seconds: float) -> Budget:
        """A budget that lasts so much longer than this one, or than now if this one is over."""
        return self.less(min(0.0, self._end.time + self._offset - time.monotonic()) - seconds)

    def at_most(self, seconds: float) -> Budget:
        """A budget that ends within so long from now."""
        if self.remaining == math.inf:
            return Budget(seconds)
        return self.less(max(0.0, self.remaining - seconds))

    @property
    def interrupted(self) -> bool:
        return self._end.by_interruption

    @property
    def remaining(self) -> float:
        return max(0.0, self._end.time + self._offset - time.monotonic())

    @property
    def spent(self) -> bool:
        return time.monotonic() >= self._end.time + self._offset

    def check(self) -> None:
        if self.spent:
            late = f"no answer within {self.seconds or 0:g} seconds; raise --timeout"
            raise OutOfBudget("interrupted" if self.interrupted else late)

    def checked(self, items: Iterable[T]) -> Iterator[T]:
        """The items, with a `check` after every few thousand."""
        rest = iter(items)
        yield from islice(rest, _CHECK_EVERY)
        for item in rest:
            self.check()
            yield item
            yield from islice(rest, _CHECK_EVERY)

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Within this block the first Ctrl-C ends the budget, and the second is a KeyboardInterrupt."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def interrupt(*_: object) -> None:
            winding_up.set()
            self._end.time, self._end.by_interruption = min(self._end.time, time.monotonic()), True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
