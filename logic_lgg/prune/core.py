"""The lean core: what is left when no triple can go under simple entailment."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from logic_lgg.homomorphism import Matcher, TooHard
from logic_lgg.homomorphism.index import Index, Node, TripleNodes, has_unknown_property
from logic_lgg.homomorphism.matcher import MAX_FAILURES
from logic_lgg.homomorphism.search import Search
from logic_lgg.model import OutOfBudget, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["Pruned", "core"]

# Each round allows more work for one node, so that cheap removals shrink the graph before costly ones are tried.
_ROUNDS = (2_000, 50_000, 2_000_000, math.inf)
_QUICK_CANDIDATES = 8


class Pruned(NamedTuple):
    triples: Sequence[Triple]
    minimal: bool
    """True if it was proved that no more can go. Either way the triples are equivalent to the given ones."""


def core(
    triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher, *, quick: bool = False
) -> Pruned:
    """Remove unknowns other than the fixed ones until the rest cannot be mapped into a part of itself.

    `quick` leaves out the costly rounds.
    """
    if not matcher.may_search:
        return _core_by_program(triples, fixed, matcher)
    removed: set[Node] = set()
    try:
        minimal = _Retraction(triples, fixed, matcher, removed).run(_ROUNDS[:-1] if quick else _ROUNDS)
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
        self, triples: Sequence[Triple], fixed: Collection[Term], matcher: Matcher, removed: set[Node]
    ) -> None:
        self._matcher = matcher
        self._budget = matcher.budget
        self._index = Index(triples, TripleNodes() if has_unknown_property(triples) else None, self._budget)
        self._rigid = {term: term for term in fixed}
        self._removed = removed

    def run(self, rounds: Sequence[float]) -> bool:
        total = len(self._open_nodes())
        with progress("pruning", total) as self._task:
            self._fold(sorted(self._open_nodes(), key=self._index.degree))
            for max_work in rounds:
                for node in sorted(self._open_nodes(), key=self._index.degree, reverse=True):
                    if node not in self._removed:
                        self._settle(node, max_work)
        return not self._open_nodes()

    def _open_nodes(self) -> list[Node]:
        return [
            node
            for node in self._index.edges
            if node < 0 and node not in self._rigid and not TripleNodes.is_triple(node)
        ]

    def _fold(self, nodes: Iterable[Node]) -> None:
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

    def _is_dominated(self, node: Node) -> bool:
        edges = self._index.edges
        if self._index.triple_nodes or any(node in neighbours for neighbours in edges[node].values()):
            return False
        limits = [edges[other][~label] for label, neighbours in edges[node].items() for other in neighbours]
        if not limits:
            return True
        limits.sort(key=len)
        if len(limits[0]) > 10 * _QUICK_CANDIDATES:
            for _, other in zip(range(_QUICK_CANDIDATES), limits[0], strict=False):
                if other != node and all(other in limit for limit in limits):
                    return True
        return len(limits[0].intersection(*limits[1:])) > 1

    def _remove(self, nodes: Collection[Node]) -> list[Node]:
        """Returns the neighbours that may now be dominated."""
        touched = {neighbour for node in nodes for neighbour in self._index.neighbours(node)}
        self._removed.update(nodes)
        for node in nodes:
            self._index.remove_node(node)
            self._task.done += not TripleNodes.is_triple(node)
        return [
            node for node in touched if node < 0 and node not in self._rigid and node not in self._removed
        ]

    def _settle(self, node: Node, max_work: float) -> None:
        index = self._index
        search = Search(
            index,
            index,
            self._rigid,
            self._budget,
            home=lambda node: node,
            retracting=True,
            max_work=max_work,
        )
        moved: Collection[Node] | None
        try:
            moved = search.finish(MAX_FAILURES) if search.start([node]) else None
        except TooHard:
            if max_work < math.inf:
                return
            moved = self._avoid_with_clingo(node)
        if moved is None:
            self._rigid[node] = node
            self._task.done += 1
        else:
            self._fold(self._remove(moved))

    def _avoid_with_clingo(self, node: Node) -> set[Node] | None:
        """The nodes that some endomorphism without `node` in its image does not use."""
        search = Search(self._index, self._index, self._rigid, self._budget)
        if not search.start([node], without=node):
            return None
        domains = {other: domain - {node} for other, domain in search.domains.items()}
        images = all(domains.values()) and self._matcher.solve(self._index, self._index, domains, self._rigid)
        return set(domains).difference(images.values()) if images else None
