"""The time that a search may take, and Ctrl-C as a request to stop it early."""

from __future__ import annotations

import copy
import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from logic_lgg.errors import LimitError

__all__ = ["Budget", "OutOfBudget"]


class OutOfBudget(LimitError):
    """Raised by `Budget.check`. A task that has a partial answer catches it and returns that."""


class Budget:
    """A deadline, counted from now. `None` is no limit."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._interruption = threading.Event()
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds

    def less(self, seconds: float) -> Budget:
        """A budget that ends so much sooner, or at the same Ctrl-C."""
        shorter = copy.copy(self)
        shorter._deadline -= seconds
        return shorter

    @property
    def interrupted(self) -> bool:
        return self._interruption.is_set()

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.interrupted or time.monotonic() >= self._deadline

    def check(self) -> None:
        if self.interrupted:
            raise OutOfBudget("interrupted")
        if time.monotonic() >= self._deadline:
            raise OutOfBudget(f"no answer within {self.seconds:g} seconds; raise --timeout")

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Within this block the first Ctrl-C ends the budget, and the second is a KeyboardInterrupt."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def interrupt(*_: object) -> None:
            self._interruption.set()
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
