"""Backtracking on top of `Domains`: for any homomorphism, or for a retraction."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from typing import Any

from logic_lgg.generalize.homomorphism.domains import Domains, TooHard, Trail
from logic_lgg.generalize.homomorphism.index import Index
from logic_lgg.model import Budget, Term

__all__ = ["RetractionSearch", "Search"]


_SMALL_DOMAIN = 16
_NODES_PER_ALLOWANCE = 300


class Search(Domains):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.failures = 0
        self._chosen: dict[Term, Term] = {}
        self._undecided: list[tuple[int, Term]] = []

    def finish(self, max_failures: float) -> dict[Term, Term] | None:
        """After `start`: an image for each node that became active, or None if there is no mapping."""
        trail: Trail = []
        self._trail = trail
        levels: list[tuple[Term, Iterator[set[Term]], int]] = []
        while (node := self._next_node()) is not None:
            levels.append((node, self._options(node), len(trail)))
            while levels:
                node, options, mark = levels[-1]
                self._undo(trail, mark)
                option = next(options, None)
                if option is None:
                    heapq.heappush(self._undecided, (0, node))
                    levels.pop()
                elif self._choose(node, option) and self._propagate():
                    break
                else:
                    self.failures += 1
                    if self.failures > max_failures * (1 + len(self.domains) // _NODES_PER_ALLOWANCE):
                        raise TooHard
            else:
                return None
        return self._chosen

    def _narrow(self, node: Term, domain: set[Term]) -> bool:
        heapq.heappush(self._undecided, (len(domain), node))
        return super()._narrow(node, domain)

    def _next_node(self) -> Term | None:
        while self._undecided:
            _, node = heapq.heappop(self._undecided)
            if node in self.domains and node not in self._chosen:
                return node
        return None

    def _options(self, node: Term) -> Iterator[set[Term]]:
        domain, home = self.domains[node], self._home(node)
        self._spend(len(domain))
        if home in domain and len(domain) > 1:
            return iter([{home}, domain - {home}])
        return ({image} for image in self._ranked(node))

    def _ranked(self, node: Term) -> Iterable[Term]:
        return sorted(self.domains[node], reverse=True)

    def _choose(self, node: Term, option: set[Term]) -> bool:
        if len(option) == 1:
            self._set(self._chosen, node, min(option))
        return len(option) == len(self.domains[node]) or self._narrow(node, option)

    def _undo(self, trail: Trail, mark: int) -> None:
        self._changed.clear()
        while len(trail) > mark:
            table, node, value = trail.pop()
            if value is None:
                del table[node]
            else:
                table[node] = value
                if table is self.domains:
                    heapq.heappush(self._undecided, (len(value), node))


class RetractionSearch(Search):
    """Maps a graph into itself so that a node which leaves is no image, and an image stays where it is."""

    def __init__(self, graph: Index, rigid: dict[Term, Term], budget: Budget, **options: Any) -> None:
        super().__init__(graph, graph, rigid, budget, home=lambda node: node, **options)
        self._leaving: dict[Term, bool] = {}
        self._staying: dict[Term, bool] = {}

    def _narrow(self, node: Term, domain: set[Term]) -> bool:
        if node not in domain and node not in self._leaving:
            if node in self._staying:
                return False
            self._set(self._leaving, node, True)
            if len(domain) <= _SMALL_DOMAIN:
                domain = domain.difference(self._leaving)
        return super()._narrow(node, domain)

    def _ranked(self, node: Term) -> Iterator[Term]:
        """First the images that let the neighbours rest, the largest of them above all."""
        domain, graph = self.domains[node], self._target.edges
        best = domain
        resting = (
            graph[end][label ^ 1]
            for label, ends in graph[node].items()
            for end in ends
            if end < 0 and end not in self._fixed and end not in self.domains
        )
        for images in sorted(resting, key=len, reverse=True) if len(domain) > 1 else ():
            self.work += min(len(best), len(images))
            best = best & images or best
        yield from sorted(best, reverse=True)
        yield from sorted(domain - best)

    def _choose(self, node: Term, option: set[Term]) -> bool:
        if len(option) == 1:
            (image,) = option
            if image in self._leaving:
                return False
            self._set(self._staying, image, True)
            if image != node and len(self.domains.get(image, ())) > 1 and not self._narrow(image, option):
                return False
        return super()._choose(node, option)
