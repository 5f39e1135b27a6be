"""The lean core: what is left when no triple can go under simple entailment."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from logic_lgg.generalize.homomorphism import Matcher, TooHard
from logic_lgg.generalize.homomorphism.index import Index
from logic_lgg.generalize.homomorphism.matcher import MAX_FAILURES
from logic_lgg.generalize.homomorphism.search import RetractionSearch
from logic_lgg.generalize.prune.pins import pinned
from logic_lgg.model import Origins, OutOfBudget, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Pruned", "core"]

# Effort, in the units of `Domains.work`.
_FIRST_ALLOWANCE = 2_000
_WASTE = 20_000_000
_WASTE_PER_NODE = 2_000
# Nodes are pinned at once where that is cheap, and else when the search has wasted about as much.
_PINNING_PER_NODE = 100
_PINNING_WASTE = 1_000_000
_ROUND_ALLOWANCES = (200_000, 4_000_000, math.inf)

# Passing on only small domains finds retractions sooner; passing on all proves sooner that there is none.
_WIDEST_DOMAINS = (16, math.inf)
_HUB_DEGREE = 200
_QUICK_CANDIDATES = 8

# Freeing the index and filtering the triples take this long, and must fit in the budget too.
_CLEAN_UP_SECONDS_PER_TRIPLE = 1.5e-6


class Pruned(NamedTuple):
    triples: Sequence[Triple]
    minimal: bool
    """True if it was proved that no more can go. Either way the triples are equivalent to the given ones."""


def core(
    triples: Sequence[Triple],
    fixed: Collection[Term],
    matcher: Matcher,
    *,
    quick: bool = False,
    pairs: Origins | None = None,
) -> Pruned:
    """Remove unknowns other than the fixed ones until the rest cannot be mapped into a part of itself.

    `quick` gives up on the nodes that are costly to settle. For a cover, `pairs` gives the two halves of each
    unknown, which makes it quicker.
    """
    if not matcher.may_search:
        return _core_by_program(triples, fixed, matcher)
    removed: set[Term] = set()
    matcher = replace(matcher, budget=matcher.budget.less(len(triples) * _CLEAN_UP_SECONDS_PER_TRIPLE))
    try:
        matcher.budget.check()
        minimal = _Retraction(triples, fixed, matcher, removed, pairs).run(quick)
    except OutOfBudget:
        minimal = False
    return Pruned(list(filter(removed.isdisjoint, triples)) if removed else triples, minimal)


def _core_by_program(triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher) -> Pruned:
    """The program decides each step. One about a whole cover is costly, so the first is a long one."""
    answers = {term: term for term in fixed}
    try:
        if not matcher.library.declared:
            triples = _proposed(triples, answers, matcher)
        for unknown in unknowns_of(triples):
            rest = [triple for triple in triples if unknown not in triple]
            if (
                len(rest) < len(triples)
                and unknown not in answers
                and matcher.find(triples, rest, answers) is not None
            ):
                triples = rest
    except OutOfBudget:
        return Pruned(triples, False)
    return Pruned(triples, True)


def _proposed(triples: Sequence[Triple], answers: dict[Term, Term], matcher: Matcher) -> Sequence[Triple]:
    """A part that the edited program maps them into: their usual core, or else one that clingo picks."""
    proposer = replace(matcher, is_proposer=True)
    rest = core(triples, answers, proposer, quick=True).triples
    if len(rest) == len(triples):
        return triples
    images = proposer.find(triples, rest, answers)
    if images is not None and matcher.accepts(triples, rest, answers, images):
        return rest
    if (images := matcher.with_few_images(triples, answers)) is None:
        return triples
    rest = list(filter(set(unknowns_of(triples)).difference(images.values()).isdisjoint, triples))
    return rest if matcher.accepts(triples, rest, answers, images) else triples


class _Retraction:
    """A graph is its own core when no retraction moves a node, so each node is removed or proved rigid.

    A rigid node is left in place by every retraction. From then on it counts as a constant, which cuts
    the remaining questions into small ones.
    """

    def __init__(
        self,
        triples: Sequence[Triple],
        fixed: Collection[Term],
        matcher: Matcher,
        removed: set[Term],
        pairs: Origins | None,
    ) -> None:
        self._matcher = matcher
        self._budget = matcher.budget
        self._index = Index(triples, self._budget)
        self._rigid = {term: term for term in fixed}
        self._removed = removed
        self._pairs = pairs
        self._has_pinned = False

    def run(self, quick: bool) -> bool:
        nodes = self._open_nodes()
        with progress("pruning", len(nodes)) as self._task:
            self._fold(nodes)
            if self._pairs:
                self._pin(_PINNING_PER_NODE * len(self._index.edges))
            self._settle_cheap_nodes(_WASTE + _WASTE_PER_NODE * len(nodes))
            for allowance in () if quick else _ROUND_ALLOWANCES:
                self._round(allowance)
        return self._task.done == len(nodes)

    def _pin(self, max_work: float) -> None:
        nodes = pinned(self._index, self._pairs, self._rigid, self._budget, max_work)
        self._has_pinned = nodes is not None or max_work == math.inf
        for node in nodes or ():
            self._task.done += node not in self._rigid
            self._rigid[node] = node

    def _open_nodes(self) -> list[Term]:
        """Those with the fewest edges first. Leaves fold soonest, and a settled hub decides the most."""

        def degree(node: Term) -> int:
            self._budget.check()
            return self._index.degree(node)

        return sorted((node for node in self._index.unknowns() if node not in self._rigid), key=degree)

    def _fold(self, nodes: Iterable[Term]) -> None:
        """Remove each node for which another one has all its neighbours, until none is left."""
        queue = deque(nodes)
        waiting = set(queue)
        while queue:
            self._budget.check()
            node = queue.popleft()
            waiting.remove(node)
            if self._is_dominated(node):
                for neighbour in self._remove([node]):
                    if neighbour not in waiting:
                        waiting.add(neighbour)
                        queue.append(neighbour)

    def _is_dominated(self, node: Term) -> bool:
        if node in self._index.properties:
            return False
        edges = self._index.edges
        own = edges[node].items()
        limits = [
            edges[other][label ^ 1] for label, neighbours in own for other in neighbours if other != node
        ]
        loops = [label for label, neighbours in own if node in neighbours]
        limits = sorted(limits, key=len) or [self._index.having[loops[0]]]

        def dominates(other: Term) -> bool:
            return other != node and all(other in edges[other].get(label, ()) for label in loops)

        # Among many twins, looking at a few is quicker than finding them all.
        if len(limits[0]) > 10 * _QUICK_CANDIDATES:
            for other in islice(limits[0], _QUICK_CANDIDATES):
                if all(other in limit for limit in limits) and dominates(other):
                    return True
        return any(map(dominates, self._index.sieve.intersection(limits, [])))

    def _remove(self, nodes: Collection[Term]) -> list[Term]:
        """Returns the neighbours that may now be dominated, but for hubs, which are slow to test again."""
        touched = set().union(*map(self._index.neighbours, nodes))
        self._removed.update(nodes)
        for node in nodes:
            self._index.remove_node(node)
        self._task.done += len(nodes)
        free = (
            node for node in touched if node < 0 and node not in self._rigid and node not in self._removed
        )
        return [node for node in free if self._index.degree(node) < _HUB_DEGREE]

    def _settle_cheap_nodes(self, max_waste: int) -> None:
        """Put a costly node off, as it may be cheap in a smaller graph, but allow the next one more work."""
        queue = deque(reversed(self._open_nodes()))
        allowance, wasted = _FIRST_ALLOWANCE, 0
        while queue and wasted < max_waste:
            node = queue.popleft()
            if node in self._removed or node in self._rigid:
                continue
            try:
                self._settle(node, self._rigid, allowance)
                allowance = max(_FIRST_ALLOWANCE, allowance * 3 // 4)
            except TooHard:
                queue.append(node)
                wasted += allowance
                allowance *= 2
                if not self._has_pinned and wasted > min(len(self._index.edges) ** 2, _PINNING_WASTE):
                    self._pin(math.inf)

    def _round(self, allowance: float) -> None:
        """Try each node. One that is too costly is held in place for the rest of the round.

        That keeps later searches local. Their removals stand, but their failures prove nothing.
        """
        held = self._rigid
        for node in reversed(self._open_nodes()):
            if node not in self._removed:
                try:
                    self._settle(node, held, allowance)
                except TooHard:
                    held = dict(held) if held is self._rigid else held
                    held[node] = node

    def _settle(self, node: Term, held: dict[Term, Term], max_work: float) -> None:
        """Remove the node, with all that has to go along, or add it to the held ones. Raises TooHard."""
        images = self._mapping_without(node, held, max_work)
        if images is None:
            held[node] = node
            self._task.done += held is self._rigid
        else:
            used = set(images.values())
            touched = self._remove([other for other in images if other not in used])
            self._fold(touched)

    def _mapping_without(
        self, node: Term, held: dict[Term, Term], max_work: float
    ) -> dict[Term, Term] | None:
        for widest in _WIDEST_DOMAINS:
            search = RetractionSearch(
                self._index, held, self._budget, without=node, max_work=max_work, widest=widest
            )
            with suppress(TooHard):
                return search.finish(MAX_FAILURES) if search.start([node]) else None
            if not search.failures:
                break
        if max_work < math.inf:
            raise TooHard
        images = self._matcher.map_component(self._index, self._index, node, held, without=node)
        # Unlike a retraction, this mapping may leave a node without its last edge of some label.
        self._index.sieve.clear()
        return images
