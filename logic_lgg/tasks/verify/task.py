"""`verify`: which claims are tried, on how many cases, and for how long."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.engines.pydatalog import require_expressible
from logic_lgg.errors import InputError, abridged
from logic_lgg.model import Budget
from logic_lgg.tasks.verify.claims import Claim, load_claim, theorem_names
from logic_lgg.tasks.verify.counterexample import read_case, saved
from logic_lgg.tasks.verify.report import Outcome, Verification
from logic_lgg.tasks.verify.request import Request
from logic_lgg.tasks.verify.search import Search
from logic_lgg.tasks.verify.slices import has_many_axioms
from logic_lgg.tasks.verify.turns import outcomes_of
from logic_lgg.tasks.verify.world import Workbench, evaluated_programs

__all__ = ["verify"]

_log = logging.getLogger(__name__)

Name = str | os.PathLike[str]

_CROSS_CHECK = "evaluators"
_FEW_CASES = 20
_LARGEST = 2**31 - 1


def verify(call: Call, theorems: Sequence[Name], request: Request) -> Verification:
    """A run with a `scope` or a number of `cases` has no time limit, unless `timeout` is given."""
    scope, seed, cases, replay = request.scope, request.seed, request.cases, request.replay
    sizes = {name: value for name, value in (("scope", scope), ("cases", cases)) if value is not None}
    _check_options(call, sizes)
    if replay is not None and (len(theorems) != 1 or sizes or seed is not None):
        raise InputError("--replay takes one theorem or claim file, and no --scope, --cases or --seed")
    if request.timeout is not None or sizes:
        call.budget = Budget(replace(call.settings, timeout=request.timeout).timeout)
    bench = Workbench(call.knowledge, call.budget)
    pairs = _claims(theorems, bench, scope, cases, cross_check=replay is None and (scope, cases) != (0, 0))
    claims, searches = [claim for claim, _ in pairs], []
    for claim, own in pairs:
        given = None if replay is None else read_case(claim, replay, own.terms, call.settings.reading)
        light = not (sizes and own.has_users_rules) and replay is None and has_many_axioms(own.world.rules)
        searches.append(Search(claim, own, seed or 0, given, light=light))
    with _quiet(), call.budget.interruptible():
        # A long search takes all the cores by itself.
        outcomes = outcomes_of(searches, call.budget, side_by_side=not sizes)
    for claim, outcome in zip(claims, outcomes, strict=True):
        # Of a known counterexample there are files only for those who name its claim.
        if request.counterexamples is not None and replay is None and (theorems or outcome.failed):
            _save(claim, outcome, request.counterexamples, call)
    if (short := sum(outcome.cut_short for outcome in outcomes)) and not call.budget.interrupted:
        _log.warning(
            f"--timeout {call.budget.seconds:g} cut {short} of {len(claims)} claims short; "
            "raise it, or name fewer claims"
        )
    if untested := [outcome.name for outcome in outcomes if outcome.excluded and not outcome.cases]:
        _log.warning(f"each case of {abridged(untested)} was excluded, so that says nothing about your rules")
    unchecked = bench.not_cross_checked() if any(claim.name == _CROSS_CHECK for claim in claims) else []
    return Verification(outcomes, seed or 0, unchecked)


def _check_options(call: Call, sizes: dict[str, int]) -> None:
    for option, value in sizes.items():
        if not (isinstance(value, int) and 0 <= value <= _LARGEST):
            raise InputError(f"--{option} is a whole number from 0 to {_LARGEST:,}, not {value}")
    if call.settings.engine not in ("auto", "clingo", "pydatalog"):
        raise InputError(f"verify runs on clingo or pydatalog, not on {call.settings.engine}")
    if call.engine == "pydatalog":
        for program in evaluated_programs(call.knowledge.library, call.knowledge.rules).values():
            require_expressible(program)
    if call.knowledge.ontology is not None:
        _log.info("verify does not use the reasoner's ontology: each case brings its own")


def _claims(
    theorems: Sequence[Name], bench: Workbench, scope: int | None, cases: int | None, *, cross_check: bool
) -> list[tuple[Claim, Workbench]]:
    """Each with the workbench that has its rules."""
    library, claims = bench.world.library, []
    for name in dict.fromkeys(theorems or theorem_names(library)):
        claim, own = load_claim(library, name, bench.terms), bench
        if claim.under_rules and (scope, cases) != (0, 0):
            own = bench.under(claim.under_rules)
            claim = load_claim(library, name, own.terms)
        claim = claim if scope is None else replace(claim, scope=scope, designed=claim.designed * bool(scope))
        # A known counterexample is to be found, however few cases were asked for.
        keeps_its_own = cases is None or (claim.known_false and 0 < cases < claim.cases)
        claims.append((claim if keeps_its_own else replace(claim, cases=cases or 0), own))
    if cross_check and all(claim.name != _CROSS_CHECK for claim, _ in claims):
        is_slow = (scope, cases) != (None, None) and has_many_axioms(bench.world.rules)
        few = min(_FEW_CASES, 2) if is_slow else _FEW_CASES
        claim = load_claim(library, _CROSS_CHECK, bench.terms)
        claims.append((replace(claim, scope=0, cases=few, designed=0), bench))
    return claims


def _save(claim: Claim, outcome: Outcome, folder: Name, call: Call) -> None:
    options = (*call.knowledge.options, *("--engine", call.engine) * (call.engine != "clingo"))
    try:
        outcome.counterexample = outcome.counterexample and saved(
            outcome.counterexample, claim, folder, options
        )
    except InputError as error:
        _log.warning("%s", error)


@contextmanager
def _quiet() -> Iterator[None]:
    """What the product remarks about an input would be said again for each case."""
    logger = logging.getLogger("logic_lgg")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
