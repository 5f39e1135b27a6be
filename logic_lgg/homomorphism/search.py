"""Backtracking search with arc consistency that looks only at the nodes which have to move.

Every unknown of the pattern has a home in the target, or is active from the start. It rests at home, at no
cost, until the choices for an active neighbour leave that home without support; then it becomes active too.
A search for a small change to a known homomorphism therefore takes time in proportion to the change.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from logic_lgg.homomorphism.index import Index, Node
from logic_lgg.model import Budget

__all__ = ["Search", "TooHard"]

_NOTHING: set[Node] = set()
_RANKED_CHOICES = 200
_CHECK_EVERY = 50_000


class TooHard(Exception):
    """The search used up the effort that it was allowed."""


class Search:
    """One question: can the start nodes be mapped, so that all edges of the pattern land in the target?

    `fixed` holds the unknowns whose image is settled. With `retracting`, pattern and target are one graph,
    each node's home is itself, active nodes must leave, and a node that is an image must stay.
    """

    def __init__(
        self,
        pattern: Index,
        target: Index,
        fixed: Mapping[Node, Node],
        budget: Budget,
        *,
        home: Callable[[Node], Node | None] = lambda node: None,
        retracting: bool = False,
        max_work: float = math.inf,
    ) -> None:
        self._pattern = pattern.edges
        self._target = target.edges
        self._having = target.having
        self._fixed = fixed
        self._budget = budget
        self._home = home
        self._retracting = retracting
        self._max_work = max_work
        self._next_check = 0.0
        self.work = 0
        """Roughly the set elements visited. Limits count this and not time, so that runs repeat."""
        self.domains: dict[Node, set[Node]] = {}
        """The possible images of each active node. The sets are shared, so they are never changed."""
        self._supports: dict[Node, dict[int, set[Node]]] = {}
        self._chosen: dict[Node, Node] = {}
        self._staying: dict[Node, bool] = {}
        self._trail: list[tuple[dict[Node, Any], Node, Any]] = []
        self._changed: list[tuple[int, Node]] = []
        self._undecided: list[tuple[int, Node]] = []

    def start(self, nodes: Iterable[Node], without: Node | None = None) -> bool:
        """Activate the nodes and narrow all domains. False if that already rules out every mapping."""
        for node in nodes:
            if node not in self.domains and not self._activate(node, [], without):
                return False
        return self._propagate()

    def finish(self, max_failures: int) -> dict[Node, Node] | None:
        """An image for each node that became active, or None if there is no mapping. Raises TooHard."""
        levels: list[tuple[Node, Iterator[Node], int]] = []
        while (node := self._next_node()) is not None:
            levels.append((node, iter(self._ranked(node)), len(self._trail)))
            while levels:
                node, images, mark = levels[-1]
                self._undo(mark)
                image = next(images, None)
                if image is None:
                    heapq.heappush(self._undecided, (0, node))
                    levels.pop()
                elif self._choose(node, image):
                    break
                elif (max_failures := max_failures - 1) < 0:
                    raise TooHard
            else:
                return None
        return self._chosen

    def _next_node(self) -> Node | None:
        while self._undecided:
            _, node = heapq.heappop(self._undecided)
            if node in self.domains and node not in self._chosen:
                return node
        return None

    def _ranked(self, node: Node) -> list[Node]:
        """Images that let the most neighbours rest come first."""
        images = sorted(self.domains[node], reverse=True)
        self.work += len(images)
        home = self._home(node)
        if self._retracting and len(images) > 1:
            edges = self._pattern[node].items()
            images[:_RANKED_CHOICES] = sorted(
                images[:_RANKED_CHOICES],
                key=lambda image: -sum(len(own & self._target[image][label]) for label, own in edges),
            )
        elif home in self.domains[node]:
            images.sort(key=lambda image: image != home)
        return images

    def _choose(self, node: Node, image: Node) -> bool:
        if self._retracting:
            if image in self.domains:
                return False
            self._set(self._staying, image, True)
        self._set(self._chosen, node, image)
        if len(self.domains[node]) > 1:
            self._narrow(node, {image})
        return self._propagate()

    def _activate(self, node: Node, limits: list[set[Node]], without: Node | None = None) -> bool:
        if node in self._staying:
            return False
        for label, neighbours in self._pattern[node].items():
            limits.append(self._having[label])
            self.work += len(neighbours)
            for neighbour in neighbours:
                if neighbour >= 0 or neighbour in self._fixed:
                    image = self._fixed.get(neighbour, neighbour)
                    limits.append(self._target[image].get(~label, _NOTHING))
                elif neighbour in self._supports and ~label in self._supports[neighbour]:
                    limits.append(self._supports[neighbour][~label])
        limits.sort(key=len)
        self._spend(20 + len(limits[0]))
        domain = limits[0].intersection(*limits[1:])
        domain.discard(node if self._retracting else without)
        if self._retracting:
            domain = domain.difference(self.domains)
        return self._narrow(node, domain)

    def _narrow(self, node: Node, domain: set[Node]) -> bool:
        self._set(self.domains, node, domain)
        heapq.heappush(self._changed, (len(domain), node))
        heapq.heappush(self._undecided, (len(domain), node))
        return bool(domain)

    def _propagate(self) -> bool:
        while self._changed:
            size, node = heapq.heappop(self._changed)
            if size == len(self.domains[node]) and not self._revise_neighbours(node):
                return False
        return True

    def _revise_neighbours(self, node: Node) -> bool:
        domains, fixed, home = self.domains, self._fixed, self._home
        images = [self._target[image] for image in domains[node]]
        supports: dict[int, set[Node]] = {}
        self._set(self._supports, node, supports)
        for label, neighbours in self._pattern[node].items():
            free = [neighbour for neighbour in neighbours if neighbour < 0 and neighbour not in fixed]
            if not free:
                continue
            reached = [edges[label] for edges in images]
            support = supports[label] = reached[0] if len(reached) == 1 else _NOTHING.union(*reached)
            self._spend(20 + len(neighbours) + (len(reached) > 1 and sum(map(len, reached))))
            for neighbour in free:
                domain = domains.get(neighbour)
                if domain is None:
                    if home(neighbour) not in support and not self._activate(neighbour, [support]):
                        return False
                else:
                    self.work += min(len(domain), len(support))
                    if not domain <= support and not self._narrow(neighbour, domain & support):
                        return False
        return True

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work >= self._next_check:
            self._budget.check()
            if self.work >= self._max_work:
                raise TooHard
            self._next_check = min(self.work + _CHECK_EVERY, self._max_work)

    def _set(self, table: dict[Node, Any], node: Node, value: object) -> None:
        if self._chosen or table is self._chosen or table is self._staying:
            self._trail.append((table, node, table.get(node)))
        table[node] = value

    def _undo(self, mark: int) -> None:
        self._changed.clear()
        while len(self._trail) > mark:
            table, node, value = self._trail.pop()
            if value is None:
                del table[node]
            else:
                table[node] = value
                if table is self.domains:
                    heapq.heappush(self._undecided, (len(value), node))
