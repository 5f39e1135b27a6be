"""Sorts each mutant: refused by the loader, caught by `verify`, without effect, or missed."""

import argparse
import json
import logging
import signal
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

from benchmarks import ROOT
from benchmarks.mutation.mutants import mutants
from benchmarks.mutation.outputs import PROBES, Inputs
from logic_lgg import LggError, Reasoner
from logic_lgg.programs import RuleLibrary
from logic_lgg.tasks.verify import search, task
from logic_lgg.tasks.verify.workers import copies

CLAIMS = {
    "cover_graph": ["theorem-2", "proposition-2"],
    "cover_query": ["fixed-answers", "theorem-7", "proposition-4"],
    "stand_ins": ["stand-ins"],
    "background": ["saturation", "saturation-literals"],
    "homomorphism": ["homomorphism"],
    "common": ["common-definition"],
    "difference": ["difference"],
    "rewriting": ["rewriting", "rewriting-own-rules", "rewriting-rdfs", "rewriting-owl"],
    "learn": ["fitting"],
    "cluster": ["clustering"],
}
"""Those of the default run that are tried for each program, with the cases that they have in it."""
KINDS = ("refused", "unchanged", "caught", "missed")
_CALL_SECONDS, _VERIFY_SECONDS = 3, 20


class _Stalled(BaseException):
    pass


@contextmanager
def _at_most(cpu_seconds):
    def stop(*_):
        raise _Stalled

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def outputs(program, folder, rules_dir=None):
    """With no fast path, so that a mutant is compared with the program that it came from."""
    reasoner = partial(Reasoner, rules_dir=rules_dir, declared=True, timeout=None)
    for call in PROBES[program](reasoner, Inputs(folder, program)):
        try:
            with _at_most(_CALL_SECONDS):
                result = call()
        except (Exception, _Stalled) as error:  # a mutant may break the product in any way
            result = type(error).__name__
        yield result


def notices(program, **options):
    """The claims run as in the default run, but a counterexample is not shrunk nor pyDatalog consulted."""
    reasoner = Reasoner(**options)
    with patch.object(search, "reduced"), patch.object(task, "_FEW_CASES", 0):
        try:
            with _at_most(_VERIFY_SECONDS):
                return any(reasoner.verify(name, timeout=3600).outcomes[0].failed for name in CLAIMS[program])
        except _Stalled:
            return False


def judged(mutant, expected, folder):
    rules_dir = Path(tempfile.mkdtemp(dir=folder))
    (rules_dir / f"{mutant.program}.lp").write_text(mutant.text, encoding="utf-8")
    try:
        RuleLibrary(rules_dir).program(mutant.program)
    except LggError:
        return "refused"
    if notices(mutant.program, rules_dir=rules_dir):
        return "caught"
    found = outputs(mutant.program, folder, rules_dir)
    return "unchanged" if all(one == other for one, other in zip(expected, found, strict=True)) else "missed"


def score(program, folder, every=1):
    expected, counts = list(outputs(program, folder)), Counter()
    failures = [one for one in expected if isinstance(one, str)]
    assert 2 * len(failures) < len(expected), f"most calls fail with the shipped {program}.lp: {failures}"
    assert list(outputs(program, folder)) == expected, f"the shipped {program}.lp differs from itself"
    assert not notices(program, declared=True), f"verify finds fault with the shipped {program}.lp"
    chosen = list(mutants(ROOT / "rules" / f"{program}.lp"))[::every]
    # Only a forked process hashes strings as this one does, which the outputs rest on.
    with ProcessPoolExecutor(copies(), get_context("fork")) as pool:
        kinds = pool.map(partial(judged, expected=expected, folder=folder), chosen)
        for mutant, kind in zip(chosen, kinds, strict=True):
            counts[kind] += 1
            if kind in ("unchanged", "missed"):
                print(f"  {kind}: {mutant}", flush=True)
    return counts


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=f"default: {', '.join(CLAIMS)}")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="only each Nth mutant")
    parser.add_argument("--stats", type=Path, metavar="FILE", help="write the totals as JSON")
    options = parser.parse_args(arguments)
    if unknown := set(options.programs) - set(CLAIMS):
        parser.error(f"no mutants are made of {', '.join(sorted(unknown))}")
    logging.getLogger("logic_lgg").setLevel(logging.ERROR)
    total = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for program in options.programs or CLAIMS:
            started = time.monotonic()
            total += (counts := score(program, Path(folder), options.every))
            print(f"{program}.lp: {_counted(counts)} ({time.monotonic() - started:.0f} s)", flush=True)
    print(f"in all: {_counted(total)}")
    if options.stats:
        options.stats.write_text(json.dumps({kind: total[kind] for kind in KINDS}))


def _counted(counts):
    return ", ".join(f"{counts[kind]} {kind}" for kind in KINDS)


if __name__ == "__main__":
    main()
