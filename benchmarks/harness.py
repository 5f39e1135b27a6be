"""What a benchmark case is, and how one is run and checked."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from benchmarks.data import ROOT
from benchmarks.release import exported

__all__ = [
    "BASELINE_MEGABYTES",
    "OUT_OF_MEMORY",
    "Case",
    "Outcome",
    "Ratio",
    "Release",
    "Run",
    "logic_lgg",
    "measure",
    "python",
]

Argument = str | int | os.PathLike[str]
Command = tuple[Argument, ...]

BASELINE_SECONDS = 60
BASELINE_MEGABYTES = 4000
OUT_OF_MEMORY = 3
"""The exit status of a baseline that reached its cap."""
_MOST_RUNS = 5
_REPEAT_WITHIN_SECONDS = 10
_SHORT_SECONDS = 3


def python(*arguments: Argument) -> Command:
    """A script or `-m` module. It may leave figures in `stats.json` in its working folder."""
    return (sys.executable, *arguments)


def logic_lgg(*arguments: Argument) -> Command:
    return python("-m", "logic_lgg", *arguments, "--stats", "stats.json")


@dataclass(frozen=True)
class Run:
    """One run of a command, in an empty folder of its own."""

    folder: Path
    seconds: float
    cpu_seconds: float
    megabytes: float
    exit_status: int | None
    """`None` if it was stopped for taking too long."""
    stats: Mapping[str, Any]

    @property
    def stdout(self) -> str:
        return (self.folder / "stdout").read_text(encoding="utf-8")

    @property
    def stderr(self) -> str:
        return (self.folder / "stderr").read_text(encoding="utf-8", errors="replace")


@dataclass(frozen=True)
class Ratio:
    """A target: at most `at_most` times the time of the case named `other`. A short one runs in turn."""

    other: str
    at_most: float


@dataclass(frozen=True)
class Release:
    """A target: at most `at_most` times the time of the released version. The two take turns."""

    at_most: float
    command: Command | None = None
    """What the release runs, if not the case's command. It must exit 0; its result is not checked."""
    required: bool = True
    """Whether the target is missed if the release cannot run it."""


@dataclass(frozen=True)
class Case:
    name: str
    command: Command
    title: str = ""
    """What the table calls it."""
    seconds: float | None = None
    megabytes: float | None = None
    triples_per_second: float | None = None
    ratio: Ratio | None = None
    release: Release | None = None
    expect: Mapping[str, Any] = field(default_factory=dict)
    """Values that `stats.json` must hold."""
    check: Callable[[Run], str | None] | None = None
    """Raises AssertionError if the result is wrong. Text that it returns is added to the table."""
    timed_by: str | None = None
    """The key in `stats.json` whose seconds count, if not those of the whole process."""
    baseline: bool = False
    """Whether to give the same `lgg` or `saturate` arguments to `baseline.py` too."""
    give_up_after: float = 600
    exit_status: int = 0
    """1 if the right answer is "no"."""


@dataclass(frozen=True)
class Outcome:
    case: Case
    run: Run
    fault: str = ""
    """Why the run does not count."""
    remark: str = ""
    baseline: Run | None = None
    release: Run | None = None
    other: Outcome | None = None
    """Of the case that its ratio names."""


def measure(
    case: Case, scratch: Path, other: Outcome | None = None, *, once: bool = False, baseline: bool = True
) -> Outcome:
    """The fastest of a few runs, with the highest peak of memory. Every run is checked."""
    outcomes: list[Outcome] = []
    released: list[Run] = []
    others: list[Outcome] = []
    # The machine's speed drifts more from one case to the next than some ratios leave room for.
    beside = other.case if other and not other.fault and other.run.seconds < _SHORT_SECONDS else None
    spent, allowed = 0.0, _REPEAT_WITHIN_SECONDS * (2 if case.release or beside else 1)
    while len(outcomes) < (1 if once else _MOST_RUNS) and spent < allowed:
        run = _run(case.command, scratch / case.name, case.give_up_after)
        spent += run.seconds
        outcomes.append(_checked(case, run))
        if outcomes[-1].fault:
            return outcomes[-1]
        if case.release and all(each.exit_status == 0 for each in released):
            run = _run(
                case.release.command or case.command, scratch / case.name, case.give_up_after, exported()
            )
            spent += run.seconds
            released.append(_timed(case, run))
        if beside:
            run = _run(beside.command, scratch / case.name, beside.give_up_after)
            spent += run.seconds
            others.append(_checked(beside, run))
    shutil.rmtree(scratch / case.name)  # outputs run to gigabytes; only those of a failure are kept

    best = min(outcomes, key=lambda outcome: outcome.run.seconds)
    best = replace(best, run=replace(best.run, megabytes=max(each.run.megabytes for each in outcomes)))
    best = replace(best, other=min(others, key=lambda one: (not one.fault, one.run.seconds), default=other))
    if released:
        best = replace(best, release=min(released, key=lambda run: (run.exit_status == 0, run.seconds)))
    if case.baseline and baseline:
        arguments = case.command[len(python("-m", "logic_lgg")) :]
        command = python("-m", "benchmarks.baseline", *arguments, "--megabytes", BASELINE_MEGABYTES)
        run = _run(command, scratch / case.name, BASELINE_SECONDS)
        if run.exit_status in (None, 0, OUT_OF_MEMORY):
            shutil.rmtree(run.folder)
        best = replace(best, baseline=run)
    return best


def _run(command: Sequence[Argument], folder: Path, limit: float, package: Path = ROOT) -> Run:
    words = [os.fspath(word) if isinstance(word, os.PathLike) else str(word) for word in command]
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    launcher = [sys.executable, "-I", "-S", str(Path(__file__).with_name("launcher.py"))]
    search_path = os.pathsep.join(filter(None, [str(package), str(ROOT), os.environ.get("PYTHONPATH")]))
    with open(folder / "stdout", "wb") as stdout, open(folder / "stderr", "wb") as stderr:
        subprocess.run(
            [*launcher, "usage.json", str(limit), *words],
            cwd=folder,
            # An installed package has its bytecode, so a checkout may cache its own.
            env=os.environ | {"PYTHONPATH": search_path, "PYTHONDONTWRITEBYTECODE": ""},
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            check=True,
        )
    stats = folder / "stats.json"
    usage = json.loads((folder / "usage.json").read_bytes())
    return Run(folder, stats=json.loads(stats.read_bytes()) if stats.exists() else {}, **usage)


def _timed(case: Case, run: Run) -> Run:
    return replace(run, seconds=run.stats[case.timed_by]) if case.timed_by and run.exit_status == 0 else run


def _checked(case: Case, run: Run) -> Outcome:
    if run.exit_status is None:
        return Outcome(case, run, f"stopped after {case.give_up_after:g} s")
    if run.exit_status != case.exit_status:
        last_line = run.stderr.strip().rpartition("\n")[2]
        return Outcome(case, run, f"exit status {run.exit_status}: {last_line}")
    for key, value in case.expect.items():
        if run.stats.get(key) != value:
            return Outcome(case, run, f"{key} is {run.stats.get(key)}, not {value}")
    run = _timed(case, run)
    try:
        return Outcome(case, run, remark=(case.check(run) if case.check else None) or "")
    except AssertionError as error:
        return Outcome(case, run, str(error) or "the result is wrong")
