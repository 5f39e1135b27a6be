"""Looks for a counterexample to one claim."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import suppress
from itertools import islice

from logic_lgg.model import OutOfBudget
from logic_lgg.model.progress import progress
from logic_lgg.verify.cases import Case, all_cases, random_cases, reduced
from logic_lgg.verify.claims import Claim
from logic_lgg.verify.counterexample import described
from logic_lgg.verify.report import Outcome
from logic_lgg.verify.trial import Trials, Violation
from logic_lgg.verify.world import Workbench

__all__ = ["generated", "search"]


def generated(claim: Claim, bench: Workbench, seed: int) -> Generator[tuple[str, Case], None, None]:
    """Each case with the name of its count. The random ones come first: they find more in a short time."""
    with progress(f"{claim.name}: random cases", claim.cases) as task:
        for case in islice(random_cases(claim.layout, seed, bench.vocabulary), claim.cases):
            yield "random", case
            task.done += 1
    with progress(f"{claim.name}: all cases of scope {claim.scope}") as task:
        for case in all_cases(claim.layout, claim.scope, bench.vocabulary, bench.world.library):
            yield "enumerated", case
            task.done += 1


def search(claim: Claim, cases: Iterable[tuple[str, Case]], bench: Workbench, outcome: Outcome) -> None:
    """Fills in the outcome. It stops at the first counterexample, or when the budget ends."""
    trials = Trials(claim, bench)
    try:
        for count, case in cases:
            bench.budget.check()
            verdict = trials.verdict(case)
            if verdict.is_excluded:
                outcome.excluded += 1
                continue
            setattr(outcome, count, getattr(outcome, count) + 1)
            outcome.nontrivial += verdict.is_nontrivial
            outcome.rules_fired += verdict.rules_fire
            if verdict.violation:
                outcome.counterexample = described(claim, case, verdict.violation, bench)
                if count != "replayed":
                    _reduce(claim, case, verdict.violation, bench, outcome)
                return
    except OutOfBudget:
        outcome.cut_short = True


def _reduce(claim: Claim, case: Case, first: Violation, bench: Workbench, outcome: Outcome) -> None:
    trials = Trials(claim, bench)

    def still_fails(part: Case) -> bool:
        violation = trials.verdict(part).violation
        if violation is None or bool(violation.failure) != bool(first.failure):
            return False
        outcome.counterexample = described(claim, part, violation, bench)
        return True

    with suppress(OutOfBudget), progress(f"{claim.name}: shrinking a counterexample"):
        reduced(case, claim.layout, bench.vocabulary, still_fails)
