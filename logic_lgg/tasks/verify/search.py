"""Looks for counterexamples to several claims, which take turns."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, product, repeat

from logic_lgg.model import OutOfBudget
from logic_lgg.model.progress import progress
from logic_lgg.tasks.verify.cases import Case, all_cases, designed_cases, random_cases, reduced
from logic_lgg.tasks.verify.claims import Claim
from logic_lgg.tasks.verify.counterexample import described
from logic_lgg.tasks.verify.report import Outcome
from logic_lgg.tasks.verify.slices import lot
from logic_lgg.tasks.verify.trial import Trials, Verdict, Violation
from logic_lgg.tasks.verify.workers import copies, in_copies
from logic_lgg.tasks.verify.world import Workbench

__all__ = ["Search", "run_in_turns"]

_TURN_SECONDS = 0.25
_STEPS = 1_000
_OWN_CASES = 1_500
_BATCH = 400
_UNSLICED = 11
"""One case in so many meets the product with all its rules, as an input of the user does."""
_PASSING = [Verdict(a, b, c, None, d) for a, b, c, d in product((False, True), repeat=4)]


class Search:
    """For one claim. It stops at the first counterexample."""

    def __init__(
        self, claim: Claim, bench: Workbench, seed: int, replayed: Case | None = None, *, light: bool = False
    ) -> None:
        """With `light`, cases get light slices of the rules: see `slices`."""
        self.claim = claim
        self.outcome = Outcome(claim.name, claim.title, claim.known_false, None if replayed else claim.scope)
        self.seconds = 0.0
        self._bench = bench
        self._is_sliced = not (replayed or claim.layout.no_rules or bench.world.library.declared)
        self._is_light = light
        self._trials = Trials(claim, bench)
        self._cases: Iterator[tuple[str, Case]] = iter([("replayed", replayed)] if replayed else ())
        if not replayed:
            # The enumerated cases come last: they find the least in a short time.
            drawn = islice(random_cases(claim.layout, seed, bench.vocabulary), claim.cases)
            listed = all_cases(claim.layout, claim.scope, bench.vocabulary, bench.world.library)
            designed = islice(designed_cases(claim.layout, seed, bench.vocabulary), claim.designed)
            self._cases = chain(
                zip(repeat("designed"), designed),
                zip(repeat("random"), drawn),
                zip(repeat("enumerated"), listed),
            )

    @property
    def share_done(self) -> float:
        """A guess, since the cases of a scope are not counted beforehand."""
        tried = self.outcome.cases + self.outcome.excluded
        return tried / (max(tried, self.claim.cases) + _STEPS * bool(self.claim.scope) + 1)

    def take_turn(self) -> bool:
        """Whether cases may be left. Raises OutOfBudget."""
        started = time.monotonic()
        while turn := self._next_cases():
            for count, case, verdict in turn:
                if self._refutes(case, count, verdict or self._verdict(case)):
                    return False
            if (seconds := time.monotonic() - started) > _TURN_SECONDS:
                # What the first case sets up serves all the others.
                self.seconds += seconds if self.seconds else _TURN_SECONDS
                return True
        return False

    def _verdict(self, case: Case) -> Verdict:
        self._bench.budget.check()
        if self._is_sliced and (self._is_light or lot(case, _UNSLICED)):
            rules = self._bench.slices.rules_for(case, self.claim.layout.named, light=self._is_light)
            # Only under all the rules is it a counterexample.
            if not (verdict := self._trials.verdict(case, rules)).violation:
                return replace(verdict, is_light=self._is_light)
        return self._trials.verdict(case)

    def _next_cases(self) -> list[tuple[str, Case, Verdict | None]]:
        """In a long search they come with the verdicts of other processes, up to the first violation."""
        if self.outcome.cases + self.outcome.excluded < _OWN_CASES:
            return [(count, case, None) for count, case in islice(self._cases, 1)]

        def coded(case: Case) -> int | None:
            verdict = self._verdict(case)
            return None if verdict.violation else _PASSING.index(verdict)

        turn = list(islice(self._cases, _BATCH * copies()))
        batches = [
            [case for _, case in turn[start : start + _BATCH]] for start in range(0, len(turn), _BATCH)
        ]
        verdicts = (None if code is None else _PASSING[code] for code in in_copies(coded, batches))
        return [(count, case, verdict) for (count, case), verdict in zip(turn, verdicts, strict=True)]

    def _refutes(self, case: Case, count: str, verdict: Verdict) -> bool:
        outcome = self.outcome
        if verdict.is_excluded:
            outcome.excluded += 1
            return False
        setattr(outcome, count, getattr(outcome, count) + 1)
        outcome.nontrivial += verdict.is_nontrivial
        outcome.light += verdict.is_light
        outcome.rules_fired += verdict.rules_fire
        if verdict.violation:
            outcome.counterexample = described(self.claim, case, verdict.violation, self._bench)
            if count != "replayed":
                self._reduce(case, verdict.violation)
        return verdict.violation is not None

    def _reduce(self, case: Case, first: Violation) -> None:
        def still_fails(part: Case) -> bool:
            violation = self._verdict(part).violation
            if violation is None or bool(violation.failure) != bool(first.failure):
                return False
            self.outcome.counterexample = described(self.claim, part, violation, self._bench)
            return True

        with suppress(OutOfBudget), progress(f"shrinking a counterexample to {self.claim.name}"):
            reduced(case, self.claim.layout, self._bench.vocabulary, still_fails)


def run_in_turns(searches: Sequence[Search]) -> None:
    """The next turn goes to the search that has had the least time, so that a time limit is shared evenly."""
    waiting = list(searches)
    with suppress(OutOfBudget), progress("verifying", _STEPS * len(searches)) as task:
        while waiting:
            search = min(waiting, key=lambda search: search.seconds)
            if not search.take_turn():
                waiting.remove(search)
            task.done = round(_STEPS * (len(searches) - sum(1 - search.share_done for search in waiting)))
    for search in waiting:
        search.outcome.cut_short = True
