"""A proof as the result of `explain`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from logic_lgg.engines.wrapping import WRAPPED
from logic_lgg.formats.writing import Display, printable, write_lines
from logic_lgg.formats.writing.records import in_full, json_record
from logic_lgg.model import Term
from logic_lgg.programs.datalog import written
from logic_lgg.results import Report
from logic_lgg.tasks.explain.tracing import Application

if TYPE_CHECKING:
    from rdflib.term import Identifier

__all__ = ["Proof", "ProofStep"]

_VERSION = 1


class ProofStep(NamedTuple):
    fact: str
    """As it is printed."""
    triple: tuple[Identifier, ...] | None
    """None for a fact of a helper predicate or a built-in one."""
    rule: str | None
    """The rule that derives the fact, unless it is given."""
    file: str | None
    """The input or ontology that states it, if one does."""
    premises: tuple[int, ...]
    """Indexes of earlier steps."""
    conditions: tuple[str, ...]
    """What else the rule asked for and found to hold: negation, comparisons, aggregates."""


class Proof(Report):
    """True if the triple follows. `minimal` tells whether it was proved that no proof is shorter."""

    formats = ("text", "json")

    def __init__(
        self,
        goal: str,
        derived: Mapping[str, Application],
        given: Mapping[str, str | None],
        display: Display,
        *,
        minimal: bool,
    ) -> None:
        """`given` has the file of each stated triple, and None for each built-in fact."""
        self._goal = goal
        self._derived = derived
        self._given = given
        self._display = display
        self._numbers = self._in_order() if goal in given or goal in derived else {}
        self.minimal = minimal and bool(self)
        self.exit_status = 0 if self else 1
        applied = sum(fact in derived for fact in self._numbers)
        if not self:
            self.status = "no input states the triple, and no rule derives it"
        elif not applied:
            self.status = "the triple is stated"
        else:
            verdict = "no proof is shorter" if minimal else "time ran out, so there may be a shorter proof"
            self.status = f"{applied:,} rule application{'s' * (applied > 1)}; {verdict}"
        triples = sum(bool(_triple(fact)) for fact in self._numbers)
        self.stats = {"triples": triples, "minimal": self.minimal, "follows": bool(self), "steps": applied}

    def __bool__(self) -> bool:
        return bool(self._numbers)

    def __repr__(self) -> str:
        return f"<Proof of {self._spelled(self._goal)}: {self.status}>"

    @cached_property
    def steps(self) -> list[ProofStep]:
        """Each fact once, after its premises. The last is the triple that was asked for."""
        return [
            ProofStep(
                self._spelled(fact), tuple(map(self._display.node, _triple(fact))) or None, *self._why(fact)
            )
            for fact in self._numbers
        ]

    def _in_order(self) -> dict[str, int]:
        numbers: dict[str, int] = {}
        stack = [self._goal]
        while stack:
            if missing := [premise for premise in self._premises(stack[-1]) if premise not in numbers]:
                stack += reversed(missing)
            else:
                numbers.setdefault(stack.pop(), len(numbers))
        return numbers

    def _premises(self, fact: str) -> tuple[str, ...]:
        return self._derived[fact].premises if fact in self._derived else ()

    def _why(self, fact: str) -> tuple[str | None, str | None, tuple[int, ...], tuple[str, ...]]:
        if fact not in self._derived:
            return None, self._given[fact], (), ()
        rule, _, premises, conditions = self._derived[fact]
        return rule, None, tuple(self._numbers[p] for p in premises), tuple(map(self._atom, conditions))

    def _spelled(self, fact: str) -> str:
        terms = _triple(fact)
        return self._display.triple((terms[0], terms[1], terms[2])) if terms else self._atom(fact)

    def _atom(self, text: str) -> str:
        text = re.sub(r",(?=\S)", ", ", written(text))
        return WRAPPED.sub(lambda code: self._display.term(int(code[1])), text)

    def _write(self, stream: BinaryIO, format: str) -> None:
        write_lines(stream, self._json() if format == "json" else self._text())

    def _text(self) -> Iterator[str]:
        if not self:
            yield f"{self._spelled(self._goal)}  [does not follow]\n"
            return
        shown: set[str] = set()
        stack = [("", "", self._goal, True)]
        while stack:
            branch, indent, fact, is_fact = stack.pop()
            if not is_fact:
                yield f"{branch}{fact}  [holds]\n"
                continue
            rule, file, _, conditions = self._why(fact)
            children = [
                *((premise, True) for premise in self._premises(fact)),
                *((c, False) for c in conditions),
            ]
            reason = f"by {rule}" if rule else f"in {file}" if file else "built in"
            if children and fact in shown:
                reason, children = f"{reason}, as above", []
            shown.add(fact)
            yield f"{branch}{self._spelled(fact)}  [{printable(reason)}]\n"
            for index, child in enumerate(reversed(children)):
                fork, trunk = ("├─ ", "│  ") if index else ("└─ ", "   ")
                stack.append((indent + fork, indent + trunk, *child))

    def _json(self) -> Iterator[str]:
        def terms(fact: str) -> list[str] | None:
            return [in_full(self._display, term) for term in _triple(fact)] or None

        steps = [
            dict(zip(ProofStep._fields, (self._spelled(fact), terms(fact), *self._why(fact)), strict=True))
            for fact in self._numbers
        ]
        return json_record(
            _VERSION,
            triple=tuple(terms(self._goal) or ()),
            follows=bool(self),
            minimal=self.minimal,
            steps=steps,
        )


def _triple(fact: str) -> list[Term]:
    """Its three terms, or none for another predicate."""
    codes = [int(code) for code in WRAPPED.findall(fact)]
    return codes if WRAPPED.sub("", fact) == "triple(,,)" else []
