"""What each rule derived in a saturation, and notes on the user's rules that never fired."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.grounding import rows
from logic_lgg.formats.reading.names import near_names
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term, Triple, merged_prefixes
from logic_lgg.programs.datalog import VALUE_TESTS
from logic_lgg.programs.usage import RDF_TYPE, Probes, Vocabulary, lacking, own_rules, probes, surely_idle

__all__ = ["Conclusions", "MemoryUsage", "Usage"]

_log = logging.getLogger(__name__)

_MOST_NOTES = 10


class Conclusions(NamedTuple):
    fired: bool
    inferred: int
    """How many triples of the result, of those that were not stated, the rule concludes."""


class Usage(ABC):
    """A subclass reads the closure of the input and the ontology, wherever that is kept."""

    def __init__(self, call: Call, graph: Description) -> None:
        self._call = call
        self._rules = call.knowledge.rules
        named = [graph, Description((), prefixes=self._rules.prefixes), *call.knowledge.ontologies]
        self._display = Display(call.terms, merged_prefixes(named))

    @abstractmethod
    def _conclusions(self, probes: Probes) -> Mapping[str, Conclusions]: ...

    @abstractmethod
    def _uses(self) -> Iterator[Collection[tuple[Term, Term]]]:
        """The pairs (p, p) for each property and (rdf:type, c) for each class; each next set has more."""

    def report(self, *, counts: bool) -> dict[str, dict[str, int]]:
        """Figures for `--stats`, if `counts` asks for them: that applies each rule once more."""
        found = self._conclusions(probes(self._rules)) if counts and self._rules.rules else None
        own = own_rules(self._rules)
        idle: Sequence[str] = [name for name in own if found is None or not found[name].fired]
        for vocabulary in map(self._vocabulary, self._uses() if idle else ()):
            if found is None and not (idle := surely_idle(self._rules, vocabulary)):
                break
        for name in idle[:_MOST_NOTES]:
            rule = own[name][0]
            _log.info("%s", rule.error(f"{rule.title} never fired{self._why(name, vocabulary)}"))
        if len(idle) > _MOST_NOTES:
            _log.info("%s more of your rules never fired; --stats names all", len(idle) - _MOST_NOTES)
        return {"rules": {name: one.inferred for name, one in (found or {}).items()}} if counts else {}

    def _vocabulary(self, uses: Collection[tuple[Term, Term]]) -> Vocabulary:
        text, rdf_type = self._call.terms.text, self._call.terms.find(RDF_TYPE)
        classes = {text(o) for p, o in uses if p == rdf_type and o >= 0}
        return Vocabulary({text(p) for p, _ in uses if p >= 0}, classes)

    def _why(self, name: str, vocabulary: Vocabulary) -> str:
        spelled = self._display.prefixes.constant
        causes = []
        for missing, present in lacking(self._rules, name, vocabulary):
            is_class = present is vocabulary.classes
            cause = f": {'nothing is a' if is_class else 'no triple has the property'} {spelled(missing)}"
            iris = ((text[1:-1], "") for text in sorted(present) if text[0] == "<")
            if near := near_names(missing[1:-1], iris):
                return f"{cause}; did you mean {spelled(f'<{near[0]}>')}?"
            causes.append(cause)
        if not causes and any(rule.reads & VALUE_TESTS for rule in own_rules(self._rules)[name]):
            return '; values compare only within their kind, so "18" is no number and a year no date'
        return causes[0] if causes else ""


class MemoryUsage(Usage):
    def __init__(
        self, call: Call, stated: Description, saturated: Description, inferred: Collection[Triple]
    ) -> None:
        super().__init__(call, stated)
        self._stated = stated
        self._saturated = saturated
        self._inferred = inferred

    @cached_property
    def _closure(self) -> Sequence[Triple]:
        is_whole = self._call.knowledge.ontology is None and not self._stated.is_query
        return (self._saturated if is_whole else self._call.close(self._stated)).triples

    def _conclusions(self, probes: Probes) -> Mapping[str, Conclusions]:
        call, shown = self._call, [(predicate, 3) for predicate in probes.predicates.values()]
        model = evaluate(probes.program, {"triple": self._closure}, shown, call.terms, call.knowledge.engine)
        return {
            name: Conclusions(bool(model[own]), sum(row in self._inferred for row in rows(model[own])))
            for name, own in probes.predicates.items()
        }

    def _uses(self) -> Iterator[Collection[tuple[Term, Term]]]:
        rdf_type = self._call.terms.find(RDF_TYPE)
        yield {(p, o if p == rdf_type else p) for _, p, o in self._saturated.triples}
        # Closing the ontology again is dear, and most rules are seen to be in use without it.
        yield {(p, o if p == rdf_type else p) for _, p, o in self._closure}
