"""The SQL engines: saturation against Nemo, growth to ten million triples, and a streamed cover."""

from __future__ import annotations

import os
import re
import zlib
from typing import Any

from benchmarks import DATA, Case, Generated, Ratio, Release, Run, logic_lgg, lubm, python
from benchmarks.cases.nemo import OUTPUT, translated

SATURATED = 1_227_866
COVER = 4_826_564
DEPARTMENTS = [DATA / "lubm" / "departments" / f"{number}.owl" for number in (12, 14)]


def _lines(run: Run, name: str) -> int:
    with open(run.folder / name, "rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 22), b""))


def _all_written(run: Run) -> None:
    assert _lines(run, "out.nt") == run.stats["triples"], "the file has another number of triples"


def _all_reported(run: Run) -> str:
    assert re.search(rf"saturation {SATURATED:,}(?![\d,])", run.stderr), "it found another number of triples"
    return f"{SATURATED:,} triples"


def _all_saturated(run: Run) -> str:
    assert _lines(run, "out.nt") == SATURATED, "the file has another number of triples"
    return _all_reported(run)


def _nemo_agrees(run: Run) -> None:
    assert _lines(run, OUTPUT) == SATURATED, "Nemo wrote another number of triples"


class _NemoRules(os.PathLike[str]):
    """Translated anew for each run, so that Nemo always has the rules of today."""

    def __fspath__(self) -> str:
        text = translated("rdfs-core", os.fspath(lubm())).encode()
        return os.fspath(
            Generated(f"rdfs-core-{zlib.crc32(text):08x}.rls", lambda stream: stream.write(text))
        )


def _saturate(name: str, title: str, copies: int, *options: str, **targets: Any) -> Case:
    """Without --stats, which would have it count what each rule derived."""

    def check(run: Run) -> None:
        lines = _lines(run, "out.nt")
        assert re.search(rf"saturation {lines:,}(?![\d,])", run.stderr), (
            "the file has another number of triples"
        )
        assert copies > 1 or lines == SATURATED, f"{lines} triples, not {SATURATED}"

    command = python("-m", "logic_lgg", "saturate", lubm(copies), "-o", "out.nt", *options)
    return Case(name, command, title, check=check, **targets)


CASES = [
    Case(
        "nemo",
        python("-m", "benchmarks.cases.nemo", _NemoRules()),
        "Nemo: saturate lubm8",
        check=_nemo_agrees,
    ),
    _saturate("saturate-lubm8", "saturate lubm8", 1, ratio=Ratio("nemo", 1 / 5)),
    Case(
        "saturate-stats",
        logic_lgg("saturate", lubm(), "-o", "out.nt"),
        "the same with --stats, which counts by rule",
        ratio=Ratio("saturate-lubm8", 1.5),
        release=Release(1.15),
        expect={"triples": SATURATED},
        check=_all_written,
    ),
    _saturate("saturate-10m", "saturate ten copies of lubm8", 10, ratio=Ratio("saturate-lubm8", 12)),
    _saturate("saturate-10m-1gb", "the same with --memory-limit 1GB", 10, "--memory-limit", "1GB"),
    Case(
        "cover-lubm",
        logic_lgg("lgg", *DEPARTMENTS, "--rules", "simple", "--prune", "none", "-o", "out.nt"),
        "the cover of two LUBM departments",
        triples_per_second=1_000_000,
        megabytes=1000,
        expect={"triples": COVER},
        check=_all_written,
    ),
    Case("size-lubm8", logic_lgg("size", lubm(), lubm()), "size of lubm8 with itself"),
    _saturate("saturate-clingo", "saturate lubm8 on clingo", 1, "--engine", "clingo"),
    Case(
        "saturate-postgres",
        python("-m", "benchmarks.cases.postgres", "saturate", lubm(), "-o", "out.nt"),
        "saturate lubm8 on PostgreSQL (memory: the client)",
        check=_all_saturated,
        timed_by="seconds",
    ),
    Case(
        "saturate-spark",
        python("-m", "logic_lgg", "saturate", lubm(), "--engine", "spark", "-o", "out"),
        "saturate lubm8 on Spark, on this machine (memory: without the JVM)",
        check=_all_reported,
    ),
]
