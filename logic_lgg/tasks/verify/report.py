"""What `verify` found, for people and for programs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import BinaryIO

from logic_lgg.errors import LimitError
from logic_lgg.formats.writing import aligned, printable, write_lines
from logic_lgg.results import Report
from logic_lgg.tasks.verify.counterexample import Counterexample

__all__ = ["Listing", "Outcome", "Verification"]

_JSON_VERSION = 1


@dataclass
class Outcome:
    """How one claim fared. The counts leave out the cases that its hypothesis excludes."""

    name: str
    title: str
    known_false: bool
    scope: int | None
    """None for a replayed case."""
    enumerated: int = 0
    random: int = 0
    replayed: int = 0
    nontrivial: int = 0
    rules_fired: int = 0
    excluded: int = 0
    cut_short: bool = False
    counterexample: Counterexample | None = None
    designed: int = 0
    light: int = 0
    """How many of the cases were tried without most of the axioms."""

    @property
    def cases(self) -> int:
        return self.enumerated + self.designed + self.random + self.replayed

    @property
    def failed(self) -> bool:
        """Whether it has a counterexample that was not expected. A failure of the product never is."""
        return self.counterexample is not None and (self.counterexample.is_crash or not self.known_false)

    def __str__(self) -> str:
        if self.counterexample:
            found = "COUNTEREXAMPLE" if self.failed else "known false, counterexample"
            return (
                f"{found} in the replayed case"
                if self.replayed
                else f"{found} at case {self.cases + self.excluded:,}"
            )
        if not self.cases and self.excluded:
            return "not tested: no case meets its hypothesis" + "; cut short" * self.cut_short
        if not self.cases:
            return f"not tested: {'time ran out' if self.cut_short else 'no cases'}"
        counted = {
            f"{_some(self.enumerated, 'case')} of scope {self.scope}": self.enumerated,
            _some(self.designed, "designed one" if self.enumerated else "designed case"): self.designed,
            _some(
                self.random, "random one" if self.enumerated or self.designed else "random case"
            ): self.random,
            "the replayed case": self.replayed,
        }
        details = [f"{self.nontrivial:,} not trivial"]
        details += [f"rules fired in {self.rules_fired:,}"] * bool(self.rules_fired)
        details += [f"{self.excluded:,} more excluded"] * bool(self.excluded)
        details += [f"{self.light:,} with few axioms"] * bool(self.light)
        *first, last = (text for text, count in counted.items() if count)
        return (
            "known false, but " * self.known_false
            + f"no counterexample in {', '.join(first)}{' and ' * bool(first)}{last}"
            + f" ({', '.join(details)})"
            + "; cut short" * self.cut_short
        )


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


class Verification(Report):
    """One `Outcome` for each claim. True if none has an unexpected counterexample, which proves nothing."""

    formats = ("text", "json")

    def __init__(self, outcomes: Sequence[Outcome], seed: int, not_cross_checked: Sequence[str]) -> None:
        self.outcomes = tuple(outcomes)
        self.not_cross_checked = tuple(not_cross_checked)
        """A line for each rule that pyDatalog cannot express."""
        self._seed = seed
        cases = sum(outcome.cases for outcome in outcomes)
        failed = [outcome.name for outcome in outcomes if outcome.failed]
        refuted = sum(not outcome.failed and outcome.counterexample is not None for outcome in outcomes)
        starved = any(outcome.cut_short and not outcome.cases + outcome.excluded for outcome in outcomes)
        self.exit_status = 1 if failed else LimitError.exit_status if starved else 0
        self.status = f"{_some(len(outcomes), 'claim')}, {_some(cases, 'case')}: " + (
            f"counterexample to {', '.join(failed)}"
            if failed
            else "no counterexample" + f", but to {refuted:,} known to be false" * bool(refuted)
        )
        self.stats = {
            "triples": 0,
            "minimal": False,
            "claims": len(outcomes),
            "cases": cases,
            "nontrivial": sum(outcome.nontrivial for outcome in outcomes),
            "counterexamples": len(failed),
            "known_counterexamples": refuted,
            "cut_short": sum(outcome.cut_short for outcome in outcomes),
        }

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}>"

    def _write(self, stream: BinaryIO, format: str) -> None:
        claims = [
            {**asdict(outcome), "cases": outcome.cases, "failed": outcome.failed} for outcome in self.outcomes
        ]
        fields = {"seed": self._seed, "claims": claims, "not_cross_checked": self.not_cross_checked}
        write_lines(stream, [_json(fields)] if format == "json" else self._lines())

    def _lines(self) -> Iterator[str]:
        rows = aligned([(printable(outcome.name), str(outcome)) for outcome in self.outcomes])
        for outcome, row in zip(self.outcomes, rows, strict=True):
            yield row
            if found := outcome.counterexample:
                replay = [f"replay: {found.command}"] if found.command else []
                lines = (outcome.title, found.reason, *found.lines, *replay)
                yield from (f"    {printable(line)}\n" for line in lines if line)
        yield from (f"{printable(line)}\n" for line in self.not_cross_checked)


class Listing(Report):
    """The claims of a verification, without their outcomes."""

    formats = Verification.formats

    def __init__(self, outcomes: Sequence[Outcome]) -> None:
        self._outcomes = outcomes
        self.status = ""
        self.stats = {"triples": 0, "minimal": False, "claims": len(outcomes)}

    def _write(self, stream: BinaryIO, format: str) -> None:
        claims = [{"name": o.name, "title": o.title, "known_false": o.known_false} for o in self._outcomes]
        rows = [
            (printable(o.name), "(known false) " * o.known_false + printable(o.title)) for o in self._outcomes
        ]
        write_lines(stream, [_json({"claims": claims})] if format == "json" else aligned(rows))


def _json(fields: dict[str, object]) -> str:
    return json.dumps({"version": _JSON_VERSION, **fields}, indent=2) + "\n"
