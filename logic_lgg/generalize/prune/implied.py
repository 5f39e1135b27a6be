"""Dropping from a core what the rules and the ontology give back.

Entailment with an ontology is not transitive, so each smaller set is held against the whole core, never
against the previous set.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from logic_lgg.context import Call
from logic_lgg.generalize.homomorphism import Matcher, TooHard
from logic_lgg.generalize.homomorphism.index import Index, has_unknown_property
from logic_lgg.generalize.homomorphism.matcher import MAX_FAILURES
from logic_lgg.generalize.homomorphism.search import Search
from logic_lgg.generalize.prune.retraction import Pruned
from logic_lgg.generalize.prune.support import Support
from logic_lgg.model import Description, OutOfBudget, Term, Triple
from logic_lgg.model.progress import progress

__all__ = ["drop_implied", "drop_implied_plainly"]


def drop_implied(core: Description, call: Call, matcher: Matcher) -> Pruned:
    """`core` must be lean."""
    # The quick way needs only that fewer triples derive less, not that homomorphisms preserve the rules.
    if not call.knowledge.saturator.is_incremental:
        return drop_implied_plainly(core, call, matcher)
    kept = dict.fromkeys(core.triples)
    try:
        call.budget.check()
        support = Support(core, call)
        if matcher.may_search:
            _drop_derivable(kept, support, call)
            _drop_embeddable(kept, core, support, matcher)
        else:
            _drop_as_judged(kept, core, support, matcher)
    except OutOfBudget:
        return Pruned(list(kept), False)
    return Pruned(list(kept), True)


def drop_implied_plainly(core: Description, call: Call, matcher: Matcher) -> Pruned:
    """The definition itself, for any rules: saturate without each triple, until none can go."""
    answers = {term: term for term in core.head or ()}
    kept = list(core.triples)
    try:
        before = None
        while before != len(kept):
            before = len(kept)
            with progress("pruning with the rules", before) as task:
                for triple in kept[::-1]:
                    call.budget.check()
                    rest = [other for other in kept if other != triple]
                    saturation = call.saturate(core.with_triples(rest))
                    if matcher.find(core.triples, saturation.triples, answers) is not None:
                        kept = rest
                    task.done += 1
    except OutOfBudget:
        return Pruned(kept, False)
    return Pruned(kept, True)


def _drop_as_judged(kept: dict[Triple, None], core: Description, support: Support, matcher: Matcher) -> None:
    """Drop each triple without which an edited `homomorphism.lp` still maps the core into the saturation."""
    answers = {term: term for term in core.head or ()}
    before = None
    while before != len(kept):
        before = len(kept)
        with progress("pruning with the rules", before) as task:
            for triple in list(reversed(kept)):
                matcher.budget.check()
                support.withdraw(triple)
                if matcher.find(core.triples, support.saturation(), answers) is None:
                    support.restore()
                else:
                    del kept[triple]
                task.done += 1


def _drop_derivable(kept: dict[Triple, None], support: Support, call: Call) -> None:
    """Drop each triple that is derived again as it stands."""
    needed = set(kept)
    with progress("pruning with the rules", len(kept)) as task:
        for triple in list(reversed(kept)):
            call.budget.check()
            if needed.isdisjoint(support.withdraw(triple)):
                del kept[triple]
            else:
                support.restore()
            task.done += 1


def _drop_embeddable(kept: dict[Triple, None], core: Description, support: Support, matcher: Matcher) -> None:
    """Drop each triple without which the core still maps into the saturation, by moving some unknowns."""
    saturation = support.saturation()
    if not has_unknown_property(core.triples):
        properties = {triple[1] for triple in core.triples}
        saturation = [triple for triple in saturation if triple[1] in properties]
    if len(saturation) == len(core.triples):
        # A core maps into itself only by permuting its triples, and so into no proper part of itself.
        return
    embedding = _Embedding(core, saturation, matcher)
    with progress("proving minimality", len(kept)) as task:
        for triple in list(reversed(kept)):
            matcher.budget.check()
            if embedding.survives(support.withdraw(triple)):
                del kept[triple]
            else:
                support.restore()
            task.done += 1


class _Embedding:
    """A homomorphism from the core into its saturation, which is mended as the saturation shrinks."""

    def __init__(self, core: Description, saturation: Sequence[Triple], matcher: Matcher) -> None:
        self._matcher = matcher
        self._core = core.triples
        self._present = set(saturation)
        self._pattern = Index(core.triples, matcher.budget)
        self._target = Index(saturation, matcher.budget)
        self._images = {node: node for node in self._pattern.unknowns()}
        self._fixed = {term: term for term in core.head or ()}
        self._fix_what_cannot_move()
        self._place()

    def _fix_what_cannot_move(self) -> None:
        search = Search(self._pattern, self._target, self._fixed, self._matcher.budget)
        for node in sorted(self._images, key=self._pattern.degree, reverse=True):
            if node not in self._fixed:
                search.start([node])
        self._fixed.update({node: node for node, domain in search.domains.items() if len(domain) == 1})

    def _place(self) -> None:
        image = self._images.get
        self._lying_on: dict[Triple, list[Triple]] = defaultdict(list)
        for s, p, o in self._core:
            self._lying_on[image(s, s), image(p, p), image(o, o)].append((s, p, o))

    def survives(self, lost: Iterable[Triple]) -> bool:
        """Whether the core maps into the saturation without these triples. If so, they are gone for good."""
        lost = [triple for triple in lost if triple in self._present]
        loose: list[Term] = []
        for triple in (triple for image in lost for triple in self._lying_on.get(image, ())):
            nodes = [node for node in triple if node < 0 and node not in self._fixed]
            if not nodes:
                return False
            loose += nodes
        for triple in lost:
            self._target.remove(triple)
        moves = self._mend(loose)
        if moves is None:
            for triple in lost:
                self._target.add(triple)
            return False
        self._present.difference_update(lost)
        if moves:
            self._images.update(moves)
            self._place()
        return True

    def _mend(self, loose: Sequence[Term]) -> dict[Term, Term] | None:
        search = Search(self._pattern, self._target, self._fixed, self._matcher.budget, home=self._images.get)
        try:
            return search.finish(MAX_FAILURES) if search.start(loose) else None
        except TooHard:
            moves: dict[Term, Term] = {}
            for node in loose:
                if node not in moves:
                    images = self._matcher.map_component(self._pattern, self._target, node, self._fixed)
                    if images is None:
                        return None
                    moves.update(images)
            return moves
