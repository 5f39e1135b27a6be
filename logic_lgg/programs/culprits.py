"""Finds the rule to blame for a failed grounding, by repeating it in a copy of the process.

There each tagged rule notes its number, in memory that both processes see, whenever clingo works on it.
"""

from __future__ import annotations

import mmap
import os
import signal
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import clingo
from clingo import ast

from logic_lgg.errors import LimitError, RuleError
from logic_lgg.model.leftovers import child_process
from logic_lgg.model.memory import Room, bounded_memory, grounding_room
from logic_lgg.programs.scanning import LARGEST_NUMBER
from logic_lgg.programs.tags import TAGGED, Origin, origin

__all__ = ["Added", "Grounded", "OutOfRoom", "Overflow", "Step", "memory_error", "trap_error", "traps"]

_POLL_SECONDS, _PARENT_SECONDS = 0.01, 0.2
_MOST_SECONDS = 20
_ENOUGH_BYTES = 300_000_000
"""A rule that has taken so much, and more than all else, is the one."""
_NO_RULE = -1


class Overflow(RuleError):
    """A rule's arithmetic would kill clingo."""


class OutOfRoom(LimitError):
    """A grounding outgrew the memory."""


class Added(NamedTuple):
    part: str
    source: str


class Grounded(NamedTuple):
    part: str
    context: Any = None


Step = Added | Grounded


def traps(work: Callable[[], object]) -> bool:
    """Whether the work would kill the process by its arithmetic."""
    with _copy(work) as process:
        if process is None:
            return False
        ending = os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT)
        return ending is not None and ending.si_status == signal.SIGFPE


def trap_error(steps: Sequence[Step]) -> Overflow:
    numbers = (
        int(tag[1]) for step in steps if isinstance(step, Added) for tag in TAGGED.finditer(step.source)
    )
    suspects = [number for number in dict.fromkeys(numbers) if origin(number).may_trap]
    if len(suspects) > 1:
        replay = _Replay(steps)
        traps(replay.run)
        # A body atom can be matched before its rule has noted anything.
        needed = (number for number in suspects if not traps(_Replay(steps, without=number).run))
        suspects.insert(0, replay.rule if replay.rule in suspects else next(needed, suspects[0]))
    cause = (
        f"computes too large a number, {-LARGEST_NUMBER - 1} divided by -1: clingo counts to {LARGEST_NUMBER}"
    )
    if not suspects:
        return Overflow(f"a rule {cause}")
    rule = origin(suspects[0])
    return Overflow(f"{rule.title} {cause}", file=rule.file, line=rule.line)


def memory_error(steps: Sequence[Step], room: Room, file: str | None = None) -> OutOfRoom:
    rule = _hungriest(steps, room)
    if rule is None:
        return OutOfRoom(f"out of memory while grounding ({room.bound}); {room.advice}", file=file)
    return OutOfRoom(
        f"out of memory while grounding {rule.title} ({room.bound}); "
        f"make the rule match less or leave it out, or {room.advice}",
        file=rule.file,
        line=rule.line,
    )


def _hungriest(steps: Sequence[Step], room: Room) -> Origin | None:
    """By the pages that are touched, which also counts freed memory that is used again."""
    replay, deadline = _Replay(steps), time.monotonic() + _MOST_SECONDS
    taken: Counter[int] = Counter()
    most = min(room.size, grounding_room().size)
    with _copy(replay.run) as process, suppress(OSError):
        while process and taken.total() < most and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
            fields = Path(f"/proc/{process}/stat").read_bytes().rpartition(b")")[2].split()
            state, faults, rule = fields[0], int(fields[7]), replay.rule
            taken[rule] += faults * mmap.PAGESIZE - taken.total()
            if state == b"Z" or (rule != _NO_RULE and taken[rule] > max(_ENOUGH_BYTES, taken.total() / 2)):
                break
    del taken[_NO_RULE]
    return origin(taken.most_common(1)[0][0]) if taken else None


class _Replay:
    def __init__(self, steps: Sequence[Step], without: int = _NO_RULE) -> None:
        self._steps, self._without = steps, without
        self._shared = memoryview(mmap.mmap(-1, 8)).cast("q")
        self._shared[0] = _NO_RULE

    @property
    def rule(self) -> int:
        return self._shared[0]

    def run(self) -> None:
        control = clingo.Control(["--warn=none"])
        with bounded_memory(grounding_room()):
            for step in self._steps:
                self._shared[0] = _NO_RULE
                if isinstance(step, Added):
                    control.add(
                        step.part, [], TAGGED.sub(lambda tag: self._noting(*tag.groups()), step.source)
                    )
                else:
                    control.ground([(step.part, [])], _Noting(self._shared, step.context))

    def _noting(self, number: str, line: str) -> str:
        if int(number) == self._without:
            return ""
        parsed: list[ast.AST] = []
        ast.parse_string(f":- @note_rule({number}) = {number}. {line}", parsed.append)
        _, note, *statements = parsed  # clingo opens with "#program base."
        return " ".join(
            str(one.update(body=[*note.body, *one.body]) if "body" in one.child_keys else one)
            for one in statements
        )


class _Noting:
    """Its attributes are what clingo calls for `@name(...)`."""

    def __init__(self, shared: memoryview, context: Any) -> None:
        self._shared, self._context = shared, context

    def note_rule(self, number: clingo.Symbol) -> clingo.Symbol:
        self._shared[0] = number.number
        return number

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)


@contextmanager
def _copy(work: Callable[[], object]) -> Iterator[int | None]:
    """A process that does the work and ends; None where there can be no such copy."""
    process, parent = None, os.getpid()
    if hasattr(os, "fork") and hasattr(os, "waitid"):
        with suppress(OSError), warnings.catch_warnings():
            # About the locks of other threads, such as the progress bar's. The copy takes none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            process = os.fork()
    if process == 0:
        try:
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.signal(signal.SIGFPE, signal.SIG_DFL)  # faulthandler would print a traceback
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which decides
            threading.Thread(target=_end_with, args=[parent], daemon=True).start()
            work()
        finally:
            os._exit(0)
    if process is None:
        yield None
        return
    with child_process(process):
        yield process


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_PARENT_SECONDS)
    os._exit(0)
