"""What single rules conclude, and small interpretations in which a conclusion is false."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property

import clingo

from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.grounding import grounded, rows, rows_of
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import RDF, RDFS, XSD
from logic_lgg.programs import Program, Rule, RuleLibrary
from logic_lgg.programs.datalog import TRIPLE
from logic_lgg.tasks.verify.cases import Item, matched
from logic_lgg.tasks.verify.judge import homomorphisms

__all__ = ["Interpretations", "TooManyTerms", "standard_rules"]

_VOCABULARY = (f"<{RDF}", f"<{RDFS}", f"<{XSD}string>")
# Things beside the vocabulary. The program is grounded once for each of these sizes that is needed.
_SIZES = (6, 11)


class TooManyTerms(Exception):
    """For a small interpretation to keep them apart."""


def standard_rules(program: Program) -> dict[str, Program]:
    """By name, each rule with its helpers, if they use no constant but those of RDF and RDFS."""
    helpers = Program(tuple(rule for rule in program.rules if TRIPLE not in rule.defines), {})
    directives = [rule for rule in program.statements if rule.directive]
    found: dict[str, dict[Rule, None]] = defaultdict(dict)
    for rule in program.rules:
        if TRIPLE in rule.defines:
            needed = helpers.rested_on(rule.reads)
            own = [rule, *(helper for helper in helpers.rules if helper.defines & needed), *directives]
            if all(text.startswith(_VOCABULARY) for part in own for text in part.constants):
                found[rule.name] |= dict.fromkeys(own)
    return {name: Program(tuple(rules), program.prefixes) for name, rules in found.items()}


class Interpretations:
    """As `rules/theorems/parts/interpretations.lp` and `axioms.lp` declare them."""

    def __init__(self, library: RuleLibrary, terms: Terms) -> None:
        self._library = library
        self._terms = terms
        self._axioms = cache(self._axioms_about)
        self._space = cache(self._grounded)
        self._valid: set[Triple] = set()
        """The conclusions that needed no premise."""
        self._proved: list[tuple[list[Triple], Triple]] = []
        """Premises and a conclusion that had no countermodel, with unknowns for the other things."""

    def _axioms_about(self, term: Term) -> list[Triple]:
        if term < 0:
            return []
        program = self._library.program("theorems/parts/axioms")
        is_xsd = self._terms.text(term).startswith("<" + XSD)
        graphs, other = {"mentioned": [(term,)]}, {"xsd_term": [(term,)] * is_xsd}
        return rows(evaluate(program, graphs, [("axiom", 3)], self._terms, "clingo", other)["axiom"])

    def _grounded(self, size: int) -> tuple[clingo.Control, dict[Triple, int]]:
        """With the solver's number for each triple that may hold. The things are -1, -2 and so on."""
        source = self._library.program("theorems/parts/interpretations").asp(self._terms)
        control = grounded(
            source, {"other": [(-number,) for number in range(1, size + 1)]}, "--heuristic=Domain"
        )
        atoms = control.symbolic_atoms.by_signature("holds", 3)
        return control, {rows([str(atom.symbol)[len("holds(") : -1]])[0]: atom.literal for atom in atoms}

    @cached_property
    def _core(self) -> list[Term]:
        return [term for (term,) in rows_of(self._space(_SIZES[0])[0], "core", 1)]

    def countermodel(self, premises: Sequence[Triple], conclusion: Triple) -> list[Triple] | None:
        """The sets of an interpretation in which they hold and the conclusion does not, if there is one."""
        mentioned = {term for triple in (*premises, conclusion) for term in triple}
        true = [*premises, *(axiom for term in (*self._core, *mentioned) for axiom in self._axioms(term))]
        if conclusion in true or conclusion in self._valid:
            return None
        for needed, proved in self._proved:
            start = matched(proved, conclusion, {})
            if start is not None and (found := next(homomorphisms(needed, true, start), None)) is not None:
                if set(premises).isdisjoint(Item.of(needed).renamed(found).triples):
                    self._valid.add(conclusion)
                return None
        others = sorted({term for triple in (*true, conclusion) for term in triple}.difference(self._core))
        size = next((size for size in _SIZES if size > len(others)), None)
        if size is None:
            raise TooManyTerms
        control, numbers = self._space(size)
        things = {term: -number for number, term in enumerate(others, 1)}

        def named(triple: Triple) -> Triple:
            return Item((triple,)).renamed(things).triples[0]

        def number(triple: Triple) -> int:
            return numbers.get(named(triple), 0)

        assumed = list(map(number, true))
        if not all(assumed):
            return None
        assumed += [-number(conclusion)] * bool(number(conclusion))
        with control.solve(assumptions=assumed, yield_=True) as models:
            for model in models:
                return self._sets([triple for triple, atom in numbers.items() if model.is_true(atom)], things)
            core = set(models.core())
        self._proved.append((list({named(t) for t in true if number(t) in core}), named(conclusion)))
        return None

    def _sets(self, holding: Sequence[Triple], things: dict[Term, Term]) -> list[Triple]:
        """The pairs and the members of the things that have a name. The others become blank nodes."""
        rdf_type, names = self._terms.iri(RDF + "type"), {thing: term for term, thing in things.items()}
        shown = Item.of((s, p, o) for s, p, o in holding if p in names or (p == rdf_type and o in names))
        nameless = {term: self._terms.unknown() for term in sorted(shown.terms) if term < 0}
        return list(shown.renamed(nameless | names).triples)
