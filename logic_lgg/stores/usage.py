"""What each rule derived in a saturation, and notes on the user's rules that never fired."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.grounding import rows
from logic_lgg.formats.reading.names import mistyped, near_names
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term, Triple, merged_prefixes
from logic_lgg.model.spelling import literal_parts
from logic_lgg.model.values import value_of
from logic_lgg.programs.forms import Form
from logic_lgg.programs.usage import (
    RDF_TYPE,
    Probes,
    Vocabulary,
    compared,
    lacking,
    own_rules,
    probes,
    surely_idle,
    with_helpers,
)

__all__ = ["Conclusions", "MemoryUsage", "Usage"]

_log = logging.getLogger(__name__)

_MOST_NOTES = 10
_SAMPLE = 1_000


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

    @abstractmethod
    def _values(self, property: str, most: int) -> Iterable[Term]:
        """Some different ones."""

    def report(self, *, counts: bool) -> dict[str, dict[str, int]]:
        """Figures for `--stats`, if `counts` asks for them: that applies each rule once more."""
        found = self._conclusions(probes(self._rules)) if counts and self._rules.rules else None
        own = own_rules(self._rules)
        forms = {name: with_helpers(self._rules, rules) for name, rules in own.items()}
        notes: dict[str, str] = {}
        for vocabulary in map(self._vocabulary, self._uses() if own else ()):
            idle = [n for n in own if not found[n].fired] if found else surely_idle(self._rules, vocabulary)
            notes = {name: f"never fired{self._why(forms[name], vocabulary)}" for name in idle[:_MOST_NOTES]}
            slips = ((name, self._slip(forms[name], vocabulary)) for name in own if name not in idle)
            notes.update(islice(((name, slip) for name, slip in slips if slip), _MOST_NOTES))
            if not notes:
                break
        for name, note in notes.items():
            _log.info("%s", own[name][0].error(f"{own[name][0].title} {note}"))
        if notes and len(idle) > _MOST_NOTES:
            _log.info("%s more of your rules never fired; --stats names all", len(idle) - _MOST_NOTES)
        return {"rules": {name: one.inferred for name, one in (found or {}).items()}} if counts else {}

    def _vocabulary(self, uses: Collection[tuple[Term, Term]]) -> Vocabulary:
        text, rdf_type = self._call.terms.text, self._call.terms.find(RDF_TYPE)
        classes = {text(o) for p, o in uses if p == rdf_type and o >= 0}
        return Vocabulary({text(p) for p, _ in uses if p >= 0}, classes)

    def _why(self, forms: Sequence[Form], vocabulary: Vocabulary) -> str:
        causes = []
        for missing, present in lacking(forms, vocabulary):
            cause = f": {self._absence(missing, present is vocabulary.classes)}"
            iris = ((text[1:-1], "") for text in sorted(present) if text[0] == "<")
            near = [f"<{iri}>" for iri in near_names(missing[1:-1], iris)]
            if meant := mistyped(missing, present) or next(iter(near), None):
                return f"{cause}; did you mean {self._spelled(meant)}?"
            causes.append(cause)
        return next(chain(causes, self._mismatches(forms)), "")

    def _slip(self, forms: Sequence[Form], vocabulary: Vocabulary) -> str | None:
        """Under a negation or in one of several alternatives, a mistyped name does not stop a rule."""
        for missing, present in lacking(forms, vocabulary):
            if meant := mistyped(missing, present):
                absence = self._absence(missing, present is vocabulary.classes)
                return f"may be mistyped: {absence}; did you mean {self._spelled(meant)}?"
        return None

    def _absence(self, missing: str, is_class: bool) -> str:
        return f"{'nothing is a' if is_class else 'no triple has the property'} {self._spelled(missing)}"

    def _mismatches(self, forms: Sequence[Form]) -> Iterator[str]:
        for property, limit in compared(forms):
            texts = [self._call.terms.text(term) for term in self._values(property, _SAMPLE) if term >= 0]
            if texts and _kind(limit) and _kind(limit) not in map(_kind, texts):
                spelled = self._spelled
                yield (
                    f": {spelled(property)} has values such as {spelled(min(texts))}, which cannot be "
                    f"compared with the {_kind(limit)} {literal_parts(limit)[0]}"
                )

    def _spelled(self, text: str) -> str:
        return self._display.prefixes.constant(text)


def _kind(text: str) -> str | None:
    value = value_of(text)
    return value.kind if value else None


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

    def _values(self, property: str, most: int) -> Iterable[Term]:
        verb = self._call.terms.find(property)
        return islice(dict.fromkeys(o for _, p, o in self._closure if p == verb), most)
