"""A second Ctrl-C, or SIGTERM, ends a command that is deep inside a library, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import eventually, sampled

# Announces the grounding of the endless rule, which takes hours and little memory.
MAIN = """
import clingo, os
from logic_lgg.cli import main

def add(self, *arguments, add=clingo.Control.add):
    self.is_endless = getattr(self, "is_endless", False) or "endless" in arguments[-1]
    add(self, *arguments)

def ground(self, parts, *rest, ground=clingo.Control.ground):
    if parts and self.is_endless:
        os.write(1, b"grounding\\n")
    ground(self, parts, *rest)

clingo.Control.add, clingo.Control.ground = add, ground
main()
"""
ENDLESS = """n(1..2000).
endless :- triple(_, _, _), n(A), n(B), n(C), n(D), A + B + C + D < 0.
triple(S, P, S) :- triple(S, P, _), endless.
"""
WRITING = """
import os, clingo
from logic_lgg.cli import app, main
from logic_lgg.engines.sql.duck.database import DuckDB
from logic_lgg.files.atomic import replacing

def stuck(_):
    database, control = DuckDB(None), clingo.Control()
    control.add("n(1..2000). :- n(A), n(B), n(C), n(D), A + B + C + D < 0.")
    with replacing("out.ttl") as stream:
        stream.write(b"half")
        os.write(1, b"grounding\\n")
        control.ground([("base", [])])

app.build_app = stuck
main()
"""
TWICE, TERM = [signal.SIGINT] * 2, [signal.SIGTERM]


def ticks(process):
    return int(Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11])


def stopped(script, words, signals):
    """Standard error. The old output is whole, and no file is new."""
    Path("out.ttl").write_text("old")
    before, command = set(os.listdir()), [sys.executable, "-c", script, *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env={**os.environ, "TMPDIR": os.getcwd()}, **pipes) as process:
        try:
            assert process.stdout.readline() == "grounding\n", process.stderr.read()
            for number in signals:
                begun = ticks(process)
                eventually(lambda: process.poll() or ticks(process) > begun + 5)  # noqa: B023
                process.send_signal(number)
            said = process.communicate(timeout=20)[1]
        finally:
            process.kill()
    assert process.returncode == 130
    assert (set(os.listdir()), Path("out.ttl").read_text()) == (before, "old")
    return said


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("words", "signals"),
    sampled(
        [
            ("lgg a.ttl a.ttl", TWICE),
            ("saturate a.ttl", [signal.SIGINT]),
            ("diff a.ttl b.ttl", TERM),
            ("learn a.ttl -r :a --not :b", TWICE),
            ("common a.ttl -r :a -r :b", TERM),
        ]
    ),
)
def test_a_command_ends_while_clingo_grounds(words, signals, file):
    file("a.ttl", ":a :p :c . :b :q :c ."), file("b.ttl", ":a :p :d .")
    said = stopped(MAIN, [*words.split(), "--rules", file("r.lp", ENDLESS), "-o", "out.ttl"], signals)
    assert said.splitlines()[-1] == "interrupted"


@pytest.mark.heavy
def test_a_command_that_cannot_unwind_leaves_no_scratch_file(file):
    assert stopped(WRITING, [], TERM) == "interrupted\n"
