"""Saturation in memory: the entailment rules, then `rules/background.lp`."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property, partial
from pathlib import Path

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.clashes import blaming, evidence, raise_clash
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.excerpts import Excerpts
from logic_lgg.engines.fast_paths import is_edited, note_cost
from logic_lgg.engines.grounding import Facts, ModelCountError, facts_text, rows
from logic_lgg.engines.incremental import IncrementalClosure
from logic_lgg.engines.joins import Closure, JoinedClosure, can_join
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term, Terms, Triple, is_iri, is_literal
from logic_lgg.model.progress import progress
from logic_lgg.model.spelling import RDF, RDFS, XSD
from logic_lgg.programs import Program, RuleLibrary, model_error
from logic_lgg.programs.datalog import TRIPLE, Atom, Constant
from logic_lgg.programs.provenance import is_shipped, replaced_set

__all__ = ["Saturator"]

_NOT_INCREMENTAL = (
    "is beyond plain Datalog, so a fast path is off: the ontology is closed anew with each input and each "
    "step of pruning"
)
_NO_JOINS = "clingo grounds all the rules, which takes a few times as long as their compiled joins"
_WHOLE_ONTOLOGY = (
    "it may read any triple of the ontology, so clingo grounds it on all of them for each input and each "
    "step of pruning; --prune core spares those steps"
)


class Saturator:
    """`terms` codes the ontology and the rules' constants. Each method takes an extension of it."""

    def __init__(
        self,
        library: RuleLibrary,
        rules: Program,
        ontology: Description | None,
        terms: Terms,
        engine: str = "clingo",
        *,
        may_join: bool = True,
    ) -> None:
        self._engine = engine
        self._library = library
        self._rules = rules
        self._ontology = ontology
        self._terms = terms
        self._may_join = may_join

    @cached_property
    def _joins(self) -> bool:
        """Whether `engines.joins` stands in for clingo."""
        if not self._may_join or self._engine != "clingo" or self._library.declared:
            return False
        if not self._rules.monotone:  # that costs more, and has a note of its own
            return False
        own = [rule for rule in self._rules.rules if not is_shipped(rule)]
        for rule in own:
            if (name := replaced_set(rule)) and self._library.path(name) == Path(rule.file):
                note_cost(self._library, name, _NO_JOINS)
        return not own and can_join(self._rules)

    def _closure_of(self, base: Sequence[Triple] | None) -> Closure:
        return (JoinedClosure if self._joins else IncrementalClosure)(self._rules, base, self._terms)

    @property
    def is_incremental(self) -> bool:
        """Whether the fast paths apply, here and in `prune.support`."""
        return self._closes_incrementally and self._excerpts is None

    @property
    def _closes_incrementally(self) -> bool:
        return self._engine == "clingo" and self._rules.monotone and not self._library.declared

    @cached_property
    def _excerpts(self) -> Excerpts | None:
        """For an edited program only."""
        if not is_edited(self._library, "background"):
            return None
        excerpts = Excerpts(self._library.program("background"))
        note_cost(
            self._library, "background", _WHOLE_ONTOLOGY if self._ontology and excerpts.is_whole else None
        )
        return excerpts

    @cached_property
    def on_ontology(self) -> Closure | None:
        if self._ontology is None:
            return None
        with progress("closing the ontology"), blaming(self._ontology):
            return self._closure_of(self._ontology.triples)

    @cached_property
    def on_nothing(self) -> Closure:
        return self._closure_of(None)

    def in_background(self, triple: Triple) -> bool:
        """Whether it follows from the ontology alone."""
        if self._closes_incrementally:
            return self.on_ontology is not None and self.on_ontology.holds(triple)
        return triple in self._background

    def is_rule_constant(self, term: Term) -> bool:
        return term >= 0 and any(self._terms.find(text) == term for text in self._rules.constants)

    def closure(self, triples: Sequence[Triple], terms: Terms) -> list[Triple]:
        """The triples and all that the rules derive from them, without the ontology."""
        if not self._rules.rules:
            return list(triples)
        if self._engine == "clingo" and not self._library.declared and self._no_rule_can_fire(triples, terms):
            return sorted(set(triples))
        if self._joins:
            return self.on_nothing.add(triples, terms).triples
        try:
            shown = [TRIPLE, *self._rules.constraints]
            model = evaluate(self._rules, {"triple": triples}, shown, terms, self._engine)
        except ModelCountError:
            facts = facts_text({"triple": triples, **builtin_facts(self._rules, triples, terms)})
            spelled = partial(evidence, display=Display(terms, self._rules.prefixes))
            raise model_error(self._rules, terms, facts, spelled) from None
        raise_clash(self._rules, lambda name, _: rows(model[name]), terms)
        return rows(model["triple"])

    def is_idle_on(self, triples: Sequence[Triple], terms: Terms) -> bool:
        """True only if nothing follows from the triples, nor from any part of them."""
        return self._ontology is None and self.is_incremental and self._no_rule_can_fire(triples, terms)

    def _no_rule_can_fire(self, triples: Sequence[Triple], terms: Terms) -> bool:
        """As for data without a schema: each rule needs a triple with some property that none has."""
        properties = {triple[1] for triple in triples}

        def is_missing(atom: Atom) -> bool:
            if (atom.predicate, len(atom.arguments)) != TRIPLE:
                return False
            verb = atom.arguments[1]
            return isinstance(verb, Constant) and terms.find(verb.text) not in properties

        clauses = self._rules.clauses if self._rules.monotone else None
        return clauses is not None and all(any(map(is_missing, clause.positive)) for clause in clauses)

    def saturate(self, description: Description, terms: Terms) -> Description:
        """The stated triples come first, in their order."""
        with progress(f"saturating {description.name}"), blaming(description, self._ontology):
            if self.is_incremental:
                derived = self._derive(description, terms)
            else:
                derived = self._saturate_edited(description, terms)
                kept = set(derived)
                description = description.with_triples(filter(kept.__contains__, description.triples))
        return description.with_triples(dict.fromkeys([*description.triples, *derived]))

    def _derive(self, description: Description, terms: Terms) -> list[Triple]:
        follows = self.closure(description.triples, terms)
        if self.on_ontology:
            follows += self.on_ontology.add(description.triples, terms).triples
        return list(filter(self.matchable(follows, terms), follows)) if description.is_query else follows

    def matchable(self, follows: Iterable[Triple], terms: Terms) -> Callable[[Triple], bool]:
        """A test for the derived patterns that a query keeps, given all that follows from it."""
        rdf_type, datatype_class = terms.iri(RDF + "type"), terms.iri(RDFS + "Datatype")
        typings = [triple for triple in follows if triple[1] == rdf_type]
        datatypes = {s for s, _, o in typings if o == datatype_class}
        datatypes.update(terms.iri(iri) for iri in _RDF_DATATYPES)
        for _, _, o in typings:
            if _in_xsd(o, terms) or self.in_background((o, rdf_type, datatype_class)):
                datatypes.add(o)

        def test(triple: Triple) -> bool:
            s, p, o = triple
            return not (is_literal(s) or is_literal(p) or (p == rdf_type and o in datatypes))

        return test

    @cached_property
    def _background(self) -> list[Triple]:
        if self._ontology is None:
            return []
        if not self._library.declared:
            for rule in [rule for rule in self._rules.rules if not Program((rule,), {}).monotone][:1]:
                logging.getLogger(__name__).info("%s", rule.error(f"{rule.title} {_NOT_INCREMENTAL}"))
        return self.closure(self._ontology.triples, Terms(self._terms))

    @cached_property
    def _xsd_in_background(self) -> set[Term]:
        named = [(term,) for term in self._terms.starting_with("<" + XSD)]
        return {o for _, _, o in self.on_ontology.having([2], named)} if self.on_ontology else set()

    def _saturate_edited(self, description: Description, terms: Terms) -> list[Triple]:
        """As `saturate_declared`, but on what the input adds and what the program reads of the ontology."""
        if not (self._closes_incrementally and self._excerpts and self.on_ontology):
            return self.saturate_declared(description, terms)
        alone = self.closure(description.triples, terms)
        gained = self.on_ontology.add(description.triples, terms).triples
        background = self._excerpts.beside([*alone, *gained], self.on_ontology, terms)
        return self._by_program(
            description, alone, [*gained, *background], background, terms, self._xsd_in_background
        )

    def saturate_declared(self, description: Description, terms: Terms) -> list[Triple]:
        """The saturation as the programs state it, closing the ontology anew with each input."""
        stated = description.triples
        alone = self.closure(stated, terms)
        together = (
            alone if self._ontology is None else self.closure([*stated, *self._ontology.triples], terms)
        )
        return self._by_program(description, alone, together, self._background, terms)

    def _by_program(
        self,
        description: Description,
        alone: Sequence[Triple],
        together: Sequence[Triple],
        background: Collection[Triple],
        terms: Terms,
        more_in_xsd: Collection[Term] = (),
    ) -> list[Triple]:
        graphs = {
            "stated": description.triples,
            "alone": alone,
            "together": together,
            "background": background,
        }
        in_xsd = {o for o in {o for _, _, o in (*alone, *together)} if _in_xsd(o, terms)}
        other: Facts = {
            "xsd_term": [(o,) for o in sorted(in_xsd.union(more_in_xsd))],
            "query": [()] * description.is_query,
        }
        program = self._library.program("background")
        return rows(evaluate(program, graphs, [("saturated", 3)], terms, self._engine, other)["saturated"])


_RDF_DATATYPES = (
    RDFS + "Literal",
    *(RDF + name for name in ("langString", "XMLLiteral", "HTML", "PlainLiteral", "JSON")),
)


def _in_xsd(term: Term, terms: Terms) -> bool:
    return is_iri(term) and terms.text(term).startswith("<" + XSD)
