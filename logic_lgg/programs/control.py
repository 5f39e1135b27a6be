"""A clingo control whose groundings end in an error, where they would fill the memory or kill the process."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import clingo

from logic_lgg.model.memory import bounded_memory, grounding_room
from logic_lgg.programs.culprits import Added, Grounded, Step, memory_error, trap_error, traps
from logic_lgg.programs.tags import TRAP

__all__ = ["Control"]

_thread = threading.local()


class Control(clingo.Control):
    """It cannot be used after OutOfRoom. Only `tagged` rules are guarded and named."""

    def __init__(self, *options: str) -> None:
        super().__init__(["--warn=none", *options])
        self._steps: list[Step] = []
        self._may_trap = False

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        if not is_finalizing():  # clingo's module may be gone by then
            super().__del__()  # type: ignore[no-untyped-call]

    def add(self, *arguments: Any) -> None:
        super().add(*arguments)
        self._steps.append(Added(arguments[0] if arguments[1:] else "base", arguments[-1]))
        self._may_trap = self._may_trap or TRAP in arguments[-1]

    def ground(
        self, parts: Sequence[tuple[str, Sequence[clingo.Symbol]]] = (("base", ()),), context: Any = None
    ) -> None:
        self._steps += (Grounded(part, context) for part, _ in parts)
        work = partial(super().ground, parts, context)
        with self.bounded():
            if self._may_trap and traps(work):
                raise trap_error(self._steps)
            work()

    @contextmanager
    def bounded(self) -> Iterator[None]:
        """For work whose size follows from that of the grounding."""
        _prepare_to_fail()
        room = grounding_room()
        try:
            with bounded_memory(room):
                yield
        except MemoryError:
            self.__del__()  # whoever keeps the error would keep the memory
            raise memory_error(self._steps, room) from None


def _prepare_to_fail() -> None:
    """A thread's first C++ exception needs memory itself, and aborts the process if there is none."""
    if not vars(_thread):
        _thread.is_prepared = True
        with suppress(RuntimeError):
            clingo.parse_term("(", logger=lambda *_: None)
