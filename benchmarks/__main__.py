"""Runs the benchmarks and prints a Markdown table. Exits 1 if a result is wrong or a target is missed."""

from __future__ import annotations

import argparse
import importlib
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks.data import DATA, ROOT, SCRATCH
from benchmarks.harness import Case, Outcome, Release, measure
from benchmarks.table import HEADER, hardware, row, verdict
from logic_lgg.errors import suggestion

__all__ = ["find_cases", "main", "selected"]


def find_cases() -> dict[str, list[Case]]:
    """The `CASES` of each module in `cases/`. A module without any is a helper."""
    names = sorted(path.stem for path in (ROOT / "benchmarks" / "cases").glob("[!_]*.py"))
    modules = {name: importlib.import_module(f"benchmarks.cases.{name}") for name in names}
    return {name: list(module.CASES) for name, module in modules.items() if hasattr(module, "CASES")}


def selected(modules: Mapping[str, Sequence[Case]], patterns: Sequence[str]) -> list[Case]:
    """The cases that the patterns name, by case or by module, each after the case it is compared with."""
    cases = {case.name: case for listed in modules.values() for case in listed}
    if len(cases) < sum(map(len, modules.values())):
        raise ValueError("two cases have the same name")
    chosen: dict[str, Case] = {}

    def choose(case: Case) -> None:
        if case.ratio:
            choose(cases[case.ratio.other])
        chosen.setdefault(case.name, case)

    for pattern in patterns or ["*"]:
        found = modules.get(pattern) or [case for name, case in cases.items() if fnmatchcase(name, pattern)]
        if patterns and not found:
            raise ValueError(f"no case is called '{pattern}'" + suggestion(pattern, [*cases, *modules]))
        for case in found:
            choose(case)
    return list(chosen.values())


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a case, a module in cases/, or a pattern")
    parser.add_argument("--list", action="store_true", help="only name the cases")
    parser.add_argument("--once", action="store_true", help="do not repeat short cases")
    parser.add_argument("--no-baseline", action="store_true", help="leave out the papers' plain method")
    parser.add_argument(
        "--release", action="store_true", help="miss any case that is over 15%% slower than the release"
    )
    options = parser.parse_args()
    try:
        cases = selected(find_cases(), options.names)
    except ValueError as error:
        parser.error(str(error))
    if options.list:
        print(*(f"{case.name:32} {case.title}" for case in cases), sep="\n")
        return 0
    if not DATA.is_dir():
        parser.error(f"the benchmarks read the public data in {DATA}, which is missing")

    SCRATCH.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix="run-", dir=SCRATCH))
    outcomes: dict[str, Outcome] = {}
    print(f"Hardware: {hardware()}.\n\n{HEADER}", flush=True)
    for case in cases:
        if options.release and not case.release:
            case = replace(case, release=Release(1.15, required=False))
        other = outcomes[case.ratio.other] if case.ratio else None
        outcome = measure(case, scratch, other, once=options.once, baseline=not options.no_baseline)
        outcomes[case.name] = outcome
        print(row(outcome), flush=True)
    with suppress(OSError):
        scratch.rmdir()
    if scratch.exists():
        print(f"The files of the runs that failed are in {scratch}", file=sys.stderr)
    return int(any(verdict(outcome) in ("failed", "missed") for outcome in outcomes.values()))


if __name__ == "__main__":
    sys.exit(main())
