"""However a run ends, its clingo process ends too."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from logic_lgg import LimitError, Reasoner
from tests.support import COMMAND, eventually, sampled

# Grounds for hours in little memory.
ENDLESS = "n(1..2000). never :- n(A), n(B), n(C), n(D), A + B + C + D < 0. #show never/0."


@pytest.fixture
def endless(file):
    return file("endless.lp", ENDLESS), file("a.ttl", ":a :p 1 .")


def status_of(process):
    """The fields of /proc/PID/stat from the state on, or nothing if the process is gone."""
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def children_of(parent):
    return [p for p in filter(str.isdigit, os.listdir("/proc")) if status_of(p)[1:2] == [str(parent)]]


def test_the_timeout_stops_grounding_and_the_child_is_reaped(endless):
    before = children_of(os.getpid())
    with pytest.raises(LimitError, match="--timeout"):
        Reasoner().ask(*endless, timeout=0.7)
    assert set(children_of(os.getpid())) <= set(before)


@pytest.mark.parametrize(
    ("stop", "status"), sampled([(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)], every=3)
)
def test_the_child_ends_with_the_command(stop, status, endless):
    with subprocess.Popen([*COMMAND, "ask", *endless], stderr=subprocess.PIPE) as run:
        try:
            [child] = eventually(lambda: children_of(run.pid))
            eventually(lambda: int(status_of(child)[11]) > 0.3 * os.sysconf("SC_CLK_TCK"))
            run.send_signal(stop)
            assert b"Traceback" not in run.communicate(timeout=30)[1]
        finally:
            run.kill()
    assert run.returncode == status
    eventually(lambda: status_of(child)[:1] in ([], ["Z"]))


def test_a_script_needs_no_main_guard(file):
    call = f"Reasoner().ask({file('q.lp', '#show input/2.')!r}, {file('a.ttl', '')!r})"
    Path("script.py").write_text(f"from logic_lgg import Reasoner\nprint('once')\nprint(len({call}))\n")
    assert subprocess.run([sys.executable, "script.py"], capture_output=True, text=True).stdout == "once\n1\n"
