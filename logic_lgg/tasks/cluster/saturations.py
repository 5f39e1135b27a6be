"""Saturating many small queries, each only once up to the constants that no rule can tell apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

from logic_lgg.context import Call
from logic_lgg.engines.incremental import Fact, Step
from logic_lgg.generalize.alike import is_told_apart, reads_values
from logic_lgg.model import Description, Term, Triple
from logic_lgg.model.spelling import literal_parts, literal_text

__all__ = ["Saturations"]


class Saturations:
    def __init__(self, call: Call) -> None:
        self._call = call
        self._variables: list[Term] = []
        self._derived: dict[tuple[Triple, ...], Sequence[Triple]] = {}

    def stand_in(self, constant: str, number: int) -> str:
        """A constant that the rules and the ontology treat alike: itself, or one for all of its kind."""
        if is_told_apart(constant, self._call.knowledge):
            return constant
        if constant[0] == "<":
            return f"<urn:stand-in:{number}>"
        _, datatype, language = literal_parts(constant)
        lexical = f"stand-in {number}"
        return literal_text(lexical, language="und") if language else literal_text(lexical, datatype=datatype)

    def of(self, triples: Sequence[Triple]) -> list[Triple]:
        """As `Call.saturate` gives it."""
        key, codes = self._abstracted(triples)
        if key not in self._derived:
            self._derived[key] = self._call.saturate(Description(key, (), "a query of the log")).triples
        back = {code: term for term, code in codes.items()}.get
        return list(dict.fromkeys((back(s, s), back(p, p), back(o, o)) for s, p, o in self._derived[key]))

    def by_pattern(self, triples: Sequence[Triple]) -> list[Triple]:
        """A part of `of`: what follows from each pattern by itself. Far fewer of these are distinct."""
        if not self._call.knowledge.saturator.is_incremental:
            return self.of(triples)
        return list(dict.fromkeys([*triples, *(one for triple in triples for one in self.of([triple]))]))

    def prepare(self, queries: Iterable[Sequence[Triple]]) -> None:
        """Makes `of` quick for these. They are closed in one go, and each gets what its own steps derive."""
        knowledge, terms = self._call.knowledge, self._call.terms
        saturator = knowledge.saturator
        # Queries that are consistent one by one may clash together, and steps do not record comparisons.
        if not saturator.is_incremental or knowledge.rules.constraints or reads_values(knowledge):
            return
        if saturator.on_ontology is None:
            return
        keys = sorted({self._abstracted(query)[0] for query in queries}.difference(self._derived))
        together = sorted({triple for key in keys for triple in key})
        added = saturator.on_ontology.add(together, terms, with_steps=True)
        steps: dict[Fact, list[Step]] = defaultdict(list)
        for step in added.steps:
            for premise in step.premises:
                steps[premise].append(step)
        builtins = defaultdict(list)
        for fact in added.given:
            builtins[fact[1][0]].append(fact)
        for key in keys:
            facts: list[Fact] = [("triple", triple) for triple in key]
            facts += [fact for term in dict.fromkeys(chain(*key)) for fact in builtins[term]]
            known = set(facts)
            for fact in facts:
                for step in steps[fact]:
                    if step.conclusion not in known and known.issuperset(step.premises):
                        known.add(step.conclusion)
                        facts.append(step.conclusion)
            gained = sorted(
                (row[0], row[1], row[2]) for name, row in facts if name == "triple" and len(row) == 3
            )
            follows = [*saturator.closure(key, terms), *gained]
            self._derived[key] = [*key, *filter(saturator.matchable(follows, terms), follows)]

    def _abstracted(self, triples: Sequence[Triple]) -> tuple[tuple[Triple, ...], dict[Term, Term]]:
        terms, codes = self._call.terms, {}
        for number, term in enumerate(dict.fromkeys(chain(*triples))):
            if number == len(self._variables):
                self._variables.append(terms.unknown())
            is_variable = term < 0
            codes[term] = (
                self._variables[number]
                if is_variable
                else terms.constant(self.stand_in(terms.text(term), number))
            )
        return tuple((codes[s], codes[p], codes[o]) for s, p, o in triples), codes
