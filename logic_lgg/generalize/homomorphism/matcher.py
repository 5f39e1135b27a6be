"""Homomorphism questions: the quick search first, and `rules/homomorphism.lp` for what it leaves open."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from clingo import Control

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import first_model, grounded, rows
from logic_lgg.generalize.homomorphism.domains import TooHard
from logic_lgg.generalize.homomorphism.index import Index, has_unknown_property
from logic_lgg.generalize.homomorphism.search import Search
from logic_lgg.model import Budget, Term, Terms, Triple, unknowns_of
from logic_lgg.programs import RuleLibrary

__all__ = ["MAX_FAILURES", "Matcher"]

MAX_FAILURES = 300
"""Dead ends after which a question goes to clingo, which learns from its mistakes."""
_MAX_GROUND_SIZE = 10_000_000
# There may be too many of these to write down in time, but grounding them can be stopped.
_ANYWHERE = "_term(S; P; O) :- target(S, P, O), _free(_). candidate(X, Y) :- _free(X), _term(Y)."


@dataclass(frozen=True)
class Matcher:
    """Every method raises OutOfBudget rather than guess."""

    library: RuleLibrary
    terms: Terms
    budget: Budget

    @property
    def may_search(self) -> bool:
        """False once a user has edited the program: then it alone says what a homomorphism is."""
        return is_standard(self.library, "homomorphism")

    def find(
        self,
        pattern: Sequence[Triple],
        target: Iterable[Triple],
        fixed: Mapping[Term, Term] | None = None,
        *,
        max_work: float = math.inf,
    ) -> dict[Term, Term] | None:
        """A mapping of the pattern's unknowns that extends `fixed` and takes each triple into the target.

        With `max_work` this is a quick try: it raises TooHard where it would have turned to clingo.
        """
        mapping = dict(fixed or {})
        if not self.may_search:
            return self.find_declared(pattern, list(target), mapping)
        if not has_unknown_property(pattern):
            properties = {triple[1] for triple in pattern}
            target = (triple for triple in target if triple[1] in properties)
        present = set(target)
        loose = []
        for triple in pattern:
            if any(term < 0 and term not in mapping for term in triple):
                loose.append(triple)
            elif tuple(mapping.get(term, term) for term in triple) not in present:
                return None
        if not loose:
            return mapping
        source, goal = Index(loose, self.budget), Index(present, self.budget)
        # Starting next to a constant keeps the first domains small; the rest of a component follows.
        free = source.unknowns()
        free.sort(
            key=lambda node: all(other < 0 and other not in mapping for other in source.neighbours(node))
        )
        for node in free:
            if node not in mapping:
                images = self.map_component(source, goal, node, mapping, max_work=max_work)
                if images is None:
                    return None
                mapping.update(images)
        return mapping

    def map_component(
        self,
        pattern: Index,
        target: Index,
        node: Term,
        fixed: Mapping[Term, Term],
        *,
        without: Term | None = None,
        max_work: float = math.inf,
    ) -> dict[Term, Term] | None:
        """Images, other than `without`, for a node and all that is joined to it through unfixed unknowns."""
        search = Search(pattern, target, fixed, self.budget, without=without, max_work=max_work)
        if not search.start([node]):
            return None
        domains = dict(search.domains)
        triples = pattern.triples_at(domains)
        # A question whose ground program might fill the memory stays here.
        ground_size = sum(math.prod(len(domains.get(term, "1")) for term in triple) for triple in triples)
        try:
            return search.finish(
                MAX_FAILURES if ground_size <= _MAX_GROUND_SIZE or max_work < math.inf else math.inf
            )
        except TooHard:
            if max_work < math.inf:
                raise
        candidates = {term: domains.get(term) or {fixed[term]} for term in unknowns_of(triples)}
        images = self._ask_clingo(triples, target.triples_at(set().union(*domains.values())), candidates)
        return None if images is None else {term: images[term] for term in domains}

    def find_declared(
        self, pattern: Sequence[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term]
    ) -> dict[Term, Term] | None:
        """`find`, by the program alone."""
        images = self._ask_clingo(pattern, target, {term: {image} for term, image in fixed.items()})
        return None if images is None else {**fixed, **images}

    def _ask_clingo(
        self, pattern: Sequence[Triple], target: Sequence[Triple], candidates: Mapping[Term, set[Term]]
    ) -> dict[Term, Term] | None:
        model = first_model(self.grounded(pattern, target, candidates), self.budget)
        return None if model is None else dict(rows(model["maps"]))

    def grounded(
        self,
        pattern: Sequence[Triple],
        target: Sequence[Triple],
        candidates: Mapping[Term, set[Term]],
        *options: str,
        more: str = "",
    ) -> Control:
        """The program, and `more`, ready to solve. An unknown without candidates may map to any term."""
        self.budget.check()
        program = self.library.program("homomorphism")
        unknowns = unknowns_of(pattern)
        facts = {
            "pattern": pattern,
            "target": target,
            "candidate": self.budget.checked(
                (term, image) for term in unknowns for image in sorted(candidates.get(term, ()))
            ),
            "_free": [(term,) for term in unknowns if term not in candidates],
            **builtin_facts(program, [*pattern, *target], self.terms),
        }
        return grounded(program.asp(self.terms) + _ANYWHERE + more, facts, *options, budget=self.budget)
