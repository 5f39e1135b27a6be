"""Outcomes as a Markdown table, each against its targets."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import BASELINE_MEGABYTES, OUT_OF_MEMORY, Outcome, Run

__all__ = ["HEADER", "hardware", "row", "verdict"]

HEADER = (
    "| case | time | CPU time | peak memory | result | target | outcome | baseline |\n"
    "|---|--:|--:|--:|---|---|---|---|"
)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{model[1] if model else platform.machine()}, {cores} cores, {memory:.0f} GiB; "
        f"{platform.system()}, Python {platform.python_version()}"
    )


def verdict(outcome: Outcome) -> str:
    """One of "failed", "missed" and "met"; nothing for a correct case without a target."""
    if outcome.fault:
        return "failed"
    met = [holds for _, holds in _targets(outcome)]
    return "" if not met else "met" if all(met) else "missed"


def row(outcome: Outcome) -> str:
    case, run = outcome.case, outcome.run
    cells = [
        f"{case.title} (`{case.name}`)" if case.title else f"`{case.name}`",
        _time(run.seconds),
        "" if case.timed_by else _time(run.cpu_seconds),
        f"{run.megabytes:,.0f} MB",
        outcome.fault or ", ".join(filter(None, [_size(run), outcome.remark])),
        "; ".join(text for text, _ in _targets(outcome)),
        re.sub("failed|missed", r"**\g<0>**", verdict(outcome)),
        _baseline(outcome.baseline) if outcome.baseline else "",
    ]
    return "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + " |"


def _targets(outcome: Outcome) -> Iterator[tuple[str, bool]]:
    case, run = outcome.case, outcome.run
    if case.seconds is not None:
        yield f"{case.seconds:g} s", run.seconds <= case.seconds
    if case.megabytes is not None:
        yield f"{case.megabytes:,g} MB", run.megabytes <= case.megabytes
    if case.triples_per_second is not None:
        rate = run.stats.get("triples", 0) / run.seconds
        yield f"{case.triples_per_second:,.0f} triples/s (is {rate:,.0f})", rate >= case.triples_per_second
    if case.ratio and (other := outcome.other):
        ratio = run.seconds / other.run.seconds
        measured = "which failed" if other.fault else f"is {ratio:.2f}"
        holds = not other.fault and ratio <= case.ratio.at_most
        yield f"{case.ratio.at_most:g} times `{case.ratio.other}` ({measured})", holds
    if case.release and (release := outcome.release):
        target, ratio = f"{case.release.at_most:g} times the release", run.seconds / release.seconds
        if release.exit_status is None:
            holds = not case.timed_by and ratio <= case.release.at_most
            yield f"{target} (which was stopped after {_time(release.seconds)})", holds
        elif release.exit_status:
            if case.release.required:
                yield f"{target} (which exits {release.exit_status})", False
        else:
            cpu = "" if case.timed_by else f"; in CPU time {run.cpu_seconds / release.cpu_seconds:.2f}"
            yield f"{target} (is {ratio:.2f} of {_time(release.seconds)}{cpu})", ratio <= case.release.at_most


def _time(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 0.2 else f"{seconds:.{2 if seconds < 10 else 1}f} s"


def _size(run: Run) -> str:
    size = f"{run.stats['triples']:,} triples" if run.stats.get("triples") else ""
    return size + (", minimal" if size and run.stats.get("minimal") else "")


def _baseline(run: Run) -> str:
    if run.exit_status is None:
        return f"stopped after {run.seconds:.0f} s, at {run.megabytes:,.0f} MB"
    if run.exit_status == OUT_OF_MEMORY:
        return f"over {BASELINE_MEGABYTES:,} MB after {_time(run.seconds)}"
    if run.exit_status:
        return f"failed with exit status {run.exit_status}"
    return f"{_time(run.seconds)}, {run.megabytes:,.0f} MB, {_size(run)}"
