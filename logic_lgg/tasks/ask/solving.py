"""Runs clingo in a child process, because it cannot be interrupted while it grounds.

The child is a new interpreter that runs `child.py`. Unlike one from `multiprocessing` it never imports the
caller's main module, so it works from a script without a main guard, and from a notebook.
"""

from __future__ import annotations

import json
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from logic_lgg.errors import LimitError, RuleError
from logic_lgg.model import Budget
from logic_lgg.model.memory import grounding_room
from logic_lgg.programs.culprits import Added, Grounded, Step, memory_error, trap_error

__all__ = ["Solution", "Value", "solve"]

Value = int | tuple[Any, ...]
"""A number, or a name followed by its arguments. A tuple's name is empty."""

_CHILD = Path(__file__).with_name("child.py")
_POLL_SECONDS = 0.02


class Solution(NamedTuple):
    atoms: list[Value] | None
    """What a model shows, a best one if the program optimizes; None if there is no model."""
    unique: bool
    """Whether all such models show the same."""


def solve(source: str, budget: Budget, file: str) -> Solution:
    """Raises OutOfBudget. However this ends, the child is gone."""
    budget.check()
    room = grounding_room(share=0.5)  # a question may well ground for ever
    steps: list[Step] = [Added("base", source), Grounded("base")]
    parts = {"path": list(map(str, sys.path)), "source": source, "memory": room.size}
    job = json.dumps(parts).encode() + b"\n"
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as messages:
        command = [sys.executable, "-P", str(_CHILD)]
        child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=messages)
        assert child.stdin
        try:
            with suppress(BrokenPipeError):
                child.stdin.write(job)
                child.stdin.flush()
            while child.returncode is None:
                budget.check()
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_POLL_SECONDS)
        finally:
            child.kill()
            child.wait()
            with suppress(BrokenPipeError):
                child.stdin.close()
        if child.returncode == -signal.SIGFPE:
            raise trap_error(steps)
        if child.returncode:
            messages.seek(0)
            last_words = messages.read().decode(errors="replace").strip().rpartition("\n")[2]
            cause = last_words or "it may have run out of memory"
            raise LimitError(f"clingo ended with status {child.returncode}: {cause}", file=file)
        output.seek(0)
        outcome = json.load(output)
    if "out_of_memory" in outcome:
        raise memory_error(steps, room, file)
    if "error" in outcome:
        # clingo's own positions are those of the generated text, which the user never sees.
        raise RuleError(outcome["error"].partition("\n")[0].rpartition("error: ")[2], file=file)
    atoms = outcome["atoms"]
    return Solution(None if atoms is None else list(map(_frozen, atoms)), outcome["unique"])


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
