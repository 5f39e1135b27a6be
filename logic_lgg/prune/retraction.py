"""The lean core: what is left when no triple can go under simple entailment."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from logic_lgg.homomorphism import Matcher, TooHard
from logic_lgg.homomorphism.index import Index
from logic_lgg.homomorphism.matcher import MAX_FAILURES
from logic_lgg.homomorphism.search import RetractionSearch
from logic_lgg.model import OutOfBudget, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Pruned", "core"]

# The work that one node may take before it is put off, and all that may be lost that way before the last round.
_LEAST_WORK = 2_000
_WASTE = 20_000_000
# Freeing the index and filtering the triples take this long, and must fit in the budget too.
_CLEAN_UP_SECONDS_PER_TRIPLE = 1.5e-6
_QUICK_CANDIDATES = 8
# Passing on only small domains finds most retractions sooner; passing on all proves sooner that there is none.
_WIDEST_DOMAINS = (16, math.inf)


class Pruned(NamedTuple):
    triples: Sequence[Triple]
    minimal: bool
    """True if it was proved that no more can go. Either way the triples are equivalent to the given ones."""


def core(
    triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher, *, quick: bool = False
) -> Pruned:
    """Remove unknowns other than the fixed ones until the rest cannot be mapped into a part of itself.

    `quick` gives up on the nodes that are costly to settle.
    """
    if not matcher.may_search:
        return _core_by_program(triples, fixed, matcher)
    removed: set[Term] = set()
    matcher = replace(matcher, budget=matcher.budget.less(len(triples) * _CLEAN_UP_SECONDS_PER_TRIPLE))
    try:
        matcher.budget.check()
        minimal = _Retraction(triples, fixed, matcher, removed).run(quick)
    except OutOfBudget:
        minimal = False
    return Pruned(list(filter(removed.isdisjoint, triples)) if removed else triples, minimal)


def _core_by_program(triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher) -> Pruned:
    answers = {term: term for term in fixed}
    try:
        for unknown in unknowns_of(triples):
            rest = [triple for triple in triples if unknown not in triple]
            if len(rest) < len(triples) and unknown not in answers:
                images = matcher.find(triples, rest, answers)
                if images is not None:
                    triples = rest
    except OutOfBudget:
        return Pruned(triples, False)
    return Pruned(triples, True)


class _Retraction:
    """A graph is its own core when no retraction moves a node, so each node is removed or proved rigid.

    A rigid node is left in place by every retraction. From then on it counts as a constant, which cuts
    the remaining questions into small ones.
    """

    def __init__(
        self, triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher, removed: set[Term]
    ) -> None:
        self._matcher = matcher
        self._budget = matcher.budget
        self._index = Index(triples, self._budget)
        self._rigid = {term: term for term in fixed}
        self._removed = removed

    def run(self, quick: bool) -> bool:
        nodes = self._open_nodes()
        with progress("pruning", len(nodes)) as self._task:
            self._fold(nodes)
            self._settle_cheap_nodes()
            for node in [] if quick else reversed(self._open_nodes()):
                if node not in self._removed:
                    self._settle(node, math.inf)
        return self._task.done == len(nodes)

    def _open_nodes(self) -> list[Term]:
        """Those with the fewest edges first. Leaves fold soonest, and a settled hub decides the most."""

        def degree(node: Term) -> int:
            self._budget.check()
            return self._index.degree(node)

        return sorted((node for node in self._index.unknowns() if node not in self._rigid), key=degree)

    def _settle_cheap_nodes(self) -> None:
        """Put a costly node off, as it may be cheap in a smaller graph, but allow the next one more work."""
        queue = deque(reversed(self._open_nodes()))
        allowance, wasted = _LEAST_WORK, 0
        while queue and wasted < _WASTE:
            node = queue.popleft()
            if node in self._removed:
                continue
            try:
                self._settle(node, allowance)
                allowance = max(_LEAST_WORK, allowance * 3 // 4)
            except TooHard:
                queue.append(node)
                wasted += allowance
                allowance *= 2

    def _fold(self, nodes: Iterable[Term]) -> None:
        """Remove each node for which another one has all its neighbours, until none is left."""
        queue = deque(nodes)
        waiting = set(queue)
        while queue:
            self._budget.check()
            node = queue.popleft()
            waiting.remove(node)
            if node not in self._removed and self._is_dominated(node):
                for neighbour in self._remove([node]):
                    if neighbour not in waiting:
                        waiting.add(neighbour)
                        queue.append(neighbour)

    def _is_dominated(self, node: Term) -> bool:
        edges = self._index.edges
        if node in self._index.properties or any(node in neighbours for neighbours in edges[node].values()):
            return False
        limits = [
            edges[other][label ^ 1] for label, neighbours in edges[node].items() for other in neighbours
        ]
        if not limits:
            return True
        limits.sort(key=len)
        if len(limits[0]) > 10 * _QUICK_CANDIDATES:
            for _, other in zip(range(_QUICK_CANDIDATES), limits[0], strict=False):
                if other != node and all(other in limit for limit in limits):
                    return True
        return len(limits[0].intersection(*limits[1:])) > 1

    def _remove(self, nodes: Collection[Term]) -> list[Term]:
        """Returns the neighbours that may now be dominated."""
        touched = set().union(*map(self._index.neighbours, nodes))
        self._removed.update(nodes)
        for node in nodes:
            self._index.remove_node(node)
        self._task.done += len(nodes)
        return [
            node for node in touched if node < 0 and node not in self._rigid and node not in self._removed
        ]

    def _settle(self, node: Term, max_work: float) -> None:
        moved = self._moving_with(node, max_work)
        if moved:
            self._fold(self._remove(moved))
        else:
            self._rigid[node] = node
            self._task.done += 1

    def _moving_with(self, node: Term, max_work: float) -> list[Term]:
        """The nodes that can go together with this one; none if it cannot."""
        index = self._index
        for widest in _WIDEST_DOMAINS:
            search = RetractionSearch(
                index, self._rigid, self._budget, without=node, max_work=max_work, widest=widest
            )
            with suppress(TooHard):
                images = search.finish(MAX_FAILURES) if search.start([node]) else None
                break
        else:
            if max_work < math.inf:
                raise TooHard
            images = self._matcher.map_component(index, index, node, self._rigid, without=node)
        used = set(images.values()) if images else ()
        return [other for other in images or () if other not in used]
