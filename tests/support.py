"""Paths, the real command, the length of sweeps, and waiting, for tests."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.warm import warm_command

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT.parent / "shared" / "data"
COMMAND = [sys.executable, "-m", "logic_lgg"]
THOROUGH = bool(os.environ.get("THOROUGH"))
"""Set by `make test-all`: sweeps have their full length, and each command starts Python afresh."""


def sweep(cases):
    """How many of so many generated cases to try."""
    return cases if THOROUGH else -(-cases // 5)


def sampled(parameters, every=5):
    """For `parametrize`: the first of each so many stays light, and the others are heavy."""
    return [
        pytest.param(
            *(each if isinstance(each, tuple) else [each]), marks=[pytest.mark.heavy] * bool(n % every)
        )
        for n, each in enumerate(parameters)
    ]


def run(*arguments, **options):
    """Run logic-lgg in a process of its own. Whatever happens, no traceback may show."""
    is_cold = THOROUGH or options.keys() - {"cwd", "input", "stdin", "timeout"}
    command = COMMAND if is_cold else [warm_command()]
    done = subprocess.run([*command, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found
