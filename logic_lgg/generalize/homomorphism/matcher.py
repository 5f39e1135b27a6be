"""Homomorphism questions: the quick search first, and `rules/homomorphism.lp` for what it leaves open."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from clingo import Control

from logic_lgg.engines.builtins import builtin_facts
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import first_model, grounded, rows
from logic_lgg.generalize.homomorphism.domains import TooHard
from logic_lgg.generalize.homomorphism.edits import only_chooses, only_forbids
from logic_lgg.generalize.homomorphism.index import Index, has_unknown_property
from logic_lgg.generalize.homomorphism.judge import OPTIONAL_TARGET, Judge
from logic_lgg.generalize.homomorphism.search import Search
from logic_lgg.model import Budget, Term, Terms, Triple, unknowns_of
from logic_lgg.programs import RuleLibrary

__all__ = ["MAX_FAILURES", "Matcher"]

MAX_FAILURES = 300
"""Dead ends after which a question goes to clingo, which learns from its mistakes."""
_MAX_GROUND_SIZE = 10_000_000
# There may be too many of these to write down in time, but grounding them can be stopped.
_ANYWHERE = "_term(S; P; O) :- target(S, P, O), _free(_). candidate(X, Y) :- _free(X), _term(Y)."
_FEW_IMAGES = "_image(Y) :- maps(_, Y), Y < 0. #heuristic _image(Y) : candidate(_, Y). [1, false]"
_PROPOSAL_WORK = 20_000_000


@dataclass(frozen=True)
class Matcher:
    """Every method raises OutOfBudget rather than guess."""

    library: RuleLibrary
    terms: Terms
    budget: Budget
    is_proposer: bool = False
    """Whether it searches by the shipped meaning, whatever the program says. It never asks clingo."""
    _judges: list[Judge] = field(default_factory=list, compare=False, repr=False)
    """The last one, if there was any."""

    @property
    def may_search(self) -> bool:
        """False once a user has edited the program: then it alone says what a homomorphism is."""
        return self.is_proposer or is_standard(self.library, "homomorphism")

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
            return self._find_edited(pattern, list(target), mapping)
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
        may_ask = ground_size <= _MAX_GROUND_SIZE and not self.is_proposer
        try:
            return search.finish(MAX_FAILURES if may_ask or max_work < math.inf else math.inf)
        except TooHard:
            if max_work < math.inf:
                raise
        candidates = {term: domains.get(term) or {fixed[term]} for term in unknowns_of(triples)}
        images = self._ask_clingo(triples, target.triples_at(set().union(*domains.values())), candidates)
        return None if images is None else {term: images[term] for term in domains}

    def _find_edited(
        self, pattern: Sequence[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term]
    ) -> dict[Term, Term] | None:
        """What `find_declared` says, with less to ground."""
        program = self.library.program("homomorphism")
        if self.library.declared or not only_chooses(program):
            return self.find_declared(pattern, target, fixed)
        for judge in self._judges:
            if judge.serves(pattern, target, fixed):
                return judge.find(target, self.budget)
        forbids = only_forbids(program)
        with suppress(TooHard):
            images = replace(self, is_proposer=True).find(pattern, target, fixed, max_work=_PROPOSAL_WORK)
            if forbids if images is None else self.accepts(pattern, target, fixed, images):
                return images
        if not forbids:
            return self.find_declared(pattern, target, fixed)
        # Where one proposal fails the next will, and in pruning the next target is a part of these too.
        whole = list(dict.fromkeys([*target, *pattern]))
        candidates = self._possible_images(pattern, whole, fixed)
        if candidates is None:
            return None
        control = self.grounded(pattern, whole, candidates, is_optional=True)
        self._judges[:] = [Judge(pattern, whole, fixed, control)]
        return self._judges[0].find(target, self.budget)

    def accepts(
        self,
        pattern: Sequence[Triple],
        target: Sequence[Triple],
        fixed: Mapping[Term, Term],
        images: Mapping[Term, Term],
    ) -> bool:
        """True only if the program has a model. Where it can be, it is asked about `images` alone."""
        asked = images if only_chooses(self.library.program("homomorphism")) else fixed
        return self.find_declared(pattern, target, asked) is not None

    def with_few_images(
        self, triples: Sequence[Triple], fixed: Mapping[Term, Term]
    ) -> dict[Term, Term] | None:
        """A model for the triples as their own target, with as few unknowns for images as come easily."""
        candidates = self._possible_images(triples, triples, fixed) or {}
        control = self.grounded(triples, triples, candidates, "--heuristic=Domain", more=_FEW_IMAGES)
        model = first_model(control, self.budget)
        return None if model is None else {**fixed, **dict(rows(model["maps"]))}

    def _possible_images(
        self, pattern: Sequence[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term]
    ) -> dict[Term, set[Term]] | None:
        """They hold every homomorphism in the shipped sense. None if there is none."""
        source = Index(pattern, self.budget)
        search = Search(source, Index(target, self.budget), fixed, self.budget)
        if not search.start(node for node in source.unknowns() if node not in fixed):
            return None
        return search.domains | {term: {image} for term, image in fixed.items()}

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
        is_optional: bool = False,
    ) -> Control:
        """The program, and `more`, ready to solve. An unknown without candidates may map to any term."""
        self.budget.check()
        program = self.library.program("homomorphism")
        unknowns = unknowns_of(pattern)
        facts = {
            "pattern": pattern,
            "_optional" if is_optional else "target": target,
            "candidate": self.budget.checked(
                (term, image) for term in unknowns for image in sorted(candidates.get(term, ()))
            ),
            "_free": [(term,) for term in unknowns if term not in candidates],
            **builtin_facts(program, [*pattern, *target], self.terms),
        }
        more += OPTIONAL_TARGET * is_optional
        return grounded(program.asp(self.terms) + _ANYWHERE + more, facts, *options, budget=self.budget)
