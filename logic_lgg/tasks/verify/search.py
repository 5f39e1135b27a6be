"""Looks for a counterexample to one claim, a turn at a time."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, repeat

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

__all__ = ["Search"]

_TURN_SECONDS = 0.25
_GUESSED_SCOPE = 1_000
_OWN_CASES = 1_500
_BATCH = 400
_UNSLICED = 11
"""One case in so many meets the product with all its rules, as an input of the user does."""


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
        return tried / (max(tried, self.claim.cases) + _GUESSED_SCOPE * bool(self.claim.scope) + 1)

    def take_turn(self, on_counterexample: Callable[[], None]) -> bool:
        """Whether cases may be left. Raises OutOfBudget. A counterexample is told of before it is shrunk."""
        started = time.monotonic()
        while turn := self._next_cases():
            for count, case, verdict in turn:
                if violation := self._counted(count, verdict or self._verdict(case)):
                    self._refute(case, violation, on_counterexample, shrink=count != "replayed")
                    return False
            if (seconds := time.monotonic() - started) > _TURN_SECONDS:
                # What the first case sets up serves all the others.
                self.seconds += seconds if self.seconds else _TURN_SECONDS
                return True
        return False

    def _verdict(self, case: Case) -> Verdict:
        self._bench.budget.check()
        named, bare = self.claim.layout.named, bool(self.claim.under_rules)
        if self._is_sliced and ((self._is_light and not bare) or lot(case, _UNSLICED)):
            rules = self._bench.slices.rules_for(case, named, light=self._is_light, bare=bare)
            # Only under all the rules is it a counterexample.
            if not (verdict := self._trials.verdict(case, rules)).violation:
                return replace(verdict, is_light=self._is_light)
        return self._trials.verdict(case)

    def _next_cases(self) -> list[tuple[str, Case, Verdict | None]]:
        """In a long search they come with the verdicts of other processes, up to the first violation."""
        if self.outcome.cases + self.outcome.excluded < _OWN_CASES:
            return [(count, case, None) for count, case in islice(self._cases, 1)]

        def passing(case: Case) -> Verdict | None:
            verdict = self._verdict(case)
            return None if verdict.violation else verdict

        turn = list(islice(self._cases, _BATCH * copies()))
        batches = [
            [case for _, case in turn[start : start + _BATCH]] for start in range(0, len(turn), _BATCH)
        ]
        verdicts = in_copies(passing, batches, self._bench.budget)
        return [(count, case, verdict) for (count, case), verdict in zip(turn, verdicts, strict=True)]

    def _counted(self, count: str, verdict: Verdict) -> Violation | None:
        outcome = self.outcome
        if verdict.is_excluded:
            outcome.excluded += 1
            return None
        setattr(outcome, count, getattr(outcome, count) + 1)
        outcome.nontrivial += verdict.is_nontrivial
        outcome.light += verdict.is_light
        outcome.rules_fired += verdict.rules_fire
        return verdict.violation

    def _refute(self, case: Case, first: Violation, tell: Callable[[], None], *, shrink: bool) -> None:
        def record(part: Case, violation: Violation) -> None:
            self.outcome.counterexample = described(self.claim, part, violation, self._bench)
            tell()

        def still_fails(part: Case) -> bool:
            violation = self._verdict(part).violation
            if violation is None or bool(violation.failure) != bool(first.failure):
                return False
            record(part, violation)
            return True

        record(case, first)
        if shrink:
            with suppress(OutOfBudget), progress(f"shrinking a counterexample to {self.claim.name}"):
                reduced(case, self.claim.layout, self._bench.vocabulary, still_fails)
