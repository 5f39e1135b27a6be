"""Arc consistency that looks only at the unknowns which have to move.

Every unknown of the pattern has a home in the target, or is active as soon as it is reached. It rests at
home, at no cost, until the choices for an active neighbour leave that home without support; then it becomes
active too, and gets a domain. So a small change to a known homomorphism is found at a small cost. Once
every domain has one member, all triples of the pattern land in the target.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from logic_lgg.generalize.homomorphism.index import NOTHING, Index, Label
from logic_lgg.model import Budget, Term

__all__ = ["Domains", "TooHard", "Trail"]

_CHECK_EVERY = 50_000
_STEP = 20
_REMEMBERED_WORK = 3_000_000

Trail = list[tuple[dict[Term, Any], Term, Any]]
"""Each change to a table, with the value that it replaced."""
Reach = dict[Term, set[Term]]
"""For each property, where its edges lead from some set of nodes."""


class TooHard(Exception):
    """The search used up the effort that it was allowed."""


class Domains:
    """`fixed` holds the unknowns whose image is settled, and `without` is no image of any.

    A domain larger than `widest` is not passed on until it has shrunk.
    Methods return False when no mapping is left.
    """

    def __init__(
        self,
        pattern: Index,
        target: Index,
        fixed: Mapping[Term, Term],
        budget: Budget,
        *,
        home: Callable[[Term], Term | None] = lambda node: None,
        without: Term | None = None,
        max_work: float = math.inf,
        widest: float = math.inf,
    ) -> None:
        self._pattern = pattern
        self._target = target
        self._fixed = fixed
        self._budget = budget
        self._home = home
        self._without = without
        self._max_work = max_work
        self._widest = widest
        self._next_check = 0.0
        self.work = 0
        """Roughly the set elements visited. Limits count this and not time, so that runs repeat."""
        self.domains: dict[Term, set[Term]] = {}
        """The possible images of each active node. The sets are shared, so they are never changed."""
        self._supports: dict[Term, dict[Label, set[Term]]] = {}
        self._known: dict[object, tuple[set[Term], object]] = {}
        self._forget_at = _REMEMBERED_WORK
        self._changed: list[tuple[int, Term]] = []
        self._trail: Trail | None = None

    def start(self, nodes: Iterable[Term]) -> bool:
        """Activate the nodes and narrow all domains."""
        for node in nodes:
            if node not in self.domains and not self._activate(node, []):
                return False
        return self._propagate()

    def _activate(self, node: Term, limits: list[set[Term]]) -> bool:
        fixed, target = self._fixed, self._target
        if node in self._pattern.properties:
            limits += self._limits_as_property(node)
        lasting: list[set[Term]] = []

        def limit_to_one_of(sets: list[set[Term]]) -> None:
            (lasting if len(sets) == 1 else limits).append(self._union(sets))

        for label, neighbours in self._pattern.edges[node].items():
            self.work += len(neighbours)
            labels = self._images_of(label)
            if labels is not None:
                limit_to_one_of([target.having[each] for each in labels])
            for neighbour in neighbours:
                if neighbour >= 0 or neighbour in fixed:
                    edges = target.edges[fixed.get(neighbour, neighbour)]
                    back = [each ^ 1 for each in labels] if labels else [e for e in edges if (e ^ label) & 1]
                    limit_to_one_of([edges[each] for each in back if each in edges])
                elif label ^ 1 in self._supports.get(neighbour, ()):
                    limits.append(self._supports[neighbour][label ^ 1])
        return self._narrow(node, self._once("meet", lasting + limits, lambda: self._meet(lasting, limits)))

    def _meet(self, lasting: list[set[Term]], passing: list[set[Term]]) -> set[Term]:
        domain = (
            self._target.sieve.intersection(lasting, passing)
            if lasting or passing
            else set(self._target.edges)
        )
        self._spend(_STEP + len(domain) + len(lasting))
        domain.discard(self._without)
        return domain

    def _once(
        self, operation: object, operands: list[set[Term]], compute: Callable[[], set[Term]]
    ) -> set[Term]:
        """Nodes that are alike get the very same sets, so that many of them cost little more than one."""
        key = operation, frozenset(map(id, operands))
        if key not in self._known:
            if self.work > self._forget_at:
                self._known.clear()
                self._forget_at = self.work + _REMEMBERED_WORK
            self._known[key] = compute(), operands  # the operands keep their identities taken
        return self._known[key][0]

    def _limits_as_property(self, node: Term) -> list[set[Term]]:
        limits = [self._target.properties]
        for s in self._pattern.having[2 * node]:
            if s >= 0 or s in self._fixed:
                reach = self._reach([self._fixed.get(s, s)], 0)
                limits.append(self._properties_towards(self._pattern.edges[s][2 * node], reach, set(reach)))
        return limits

    def _images_of(self, label: Label) -> list[Label] | None:
        """None while its property rests."""
        p = label >> 1
        if p >= 0 or p in self._fixed:
            return [2 * self._fixed.get(p, p) + (label & 1)]
        return [2 * image + (label & 1) for image in self.domains[p]] if p in self.domains else None

    def _union(self, sets: list[set[Term]]) -> set[Term]:
        if len(sets) == 1:
            return sets[0]
        self._spend(sum(map(len, sets)) + len(sets))
        return NOTHING.union(*sets)

    def _narrow(self, node: Term, domain: set[Term]) -> bool:
        self._set(self.domains, node, domain)
        heapq.heappush(self._changed, (len(domain), node))
        return bool(domain)

    def _propagate(self) -> bool:
        while self._changed:
            size, node = heapq.heappop(self._changed)
            domain = self.domains[node]
            # A node that may yet stay at home tells its neighbours little.
            if size != len(domain) or (size > 1 and self._home(node) in domain) or size > self._widest:
                continue
            if not self._revise(node, self._pattern.edges[node]):
                return False
            if node in self._pattern.properties and not self._revise_as_property(node):
                return False
        return True

    def _revise(self, node: Term, labels: Iterable[Label]) -> bool:
        """Pass a node's domain on along its edges with these labels."""
        fixed, own_edges = self._fixed, self._pattern.edges[node]
        domain = self.domains[node]
        supports = dict(self._supports.get(node, ()))
        self._set(self._supports, node, supports)
        reaches: dict[int, Reach] = {}
        for label in labels:
            neighbours, p, side = own_edges[label], label >> 1, label & 1
            free = [neighbour for neighbour in neighbours if neighbour < 0 and neighbour not in fixed]
            self._spend(_STEP + len(neighbours))
            if p >= 0 or p in fixed:
                if not free:
                    continue
                image = 2 * fixed.get(p, p) + side
                support = self._once(image, [domain], partial(self._ends, domain, image))
            else:
                if side not in reaches:
                    reaches[side] = self._reach(domain, side)
                reach = reaches[side]
                if not self._revise_property(p, neighbours, free, reach):
                    return False
                if not free or p not in self.domains:
                    continue
                support = self._union([reach[image] for image in self.domains[p] if image in reach])
            supports[label] = support
            if not self._restrict(free, support):
                return False
        return True

    def _restrict(self, nodes: list[Term], support: set[Term]) -> bool:
        for node in nodes:
            domain = self.domains.get(node)
            if domain is None:
                if self._home(node) not in support and not self._activate(node, [support]):
                    return False
            else:
                narrowed = self._once("cut", [domain, support], partial(self._cut, domain, support))
                if len(narrowed) < len(domain) and not self._narrow(node, narrowed):
                    return False
        return True

    def _cut(self, domain: set[Term], support: set[Term]) -> set[Term]:
        self.work += min(len(domain), len(support))
        return domain if domain <= support else domain & support

    def _ends(self, nodes: set[Term], label: Label) -> set[Term]:
        edges = self._target.edges
        return self._union([edges[node][label] for node in nodes])

    def _reach(self, nodes: Iterable[Term], side: int) -> Reach:
        found = defaultdict(list)
        for node in nodes:
            for label, neighbours in self._target.edges[node].items():
                if label & 1 == side:
                    found[label >> 1].append(neighbours)
        self._spend(len(found))
        return {p: self._union(sets) for p, sets in found.items()}

    def _properties_towards(self, neighbours: set[Term], reach: Reach, properties: set[Term]) -> set[Term]:
        """Those of the properties that lead to an image of each neighbour that is not at rest."""
        for neighbour in neighbours:
            self.work += len(properties)
            if neighbour >= 0 or neighbour in self._fixed:
                image = self._fixed.get(neighbour, neighbour)
                properties = {p for p in properties if image in reach[p]}
            elif (domain := self.domains.get(neighbour)) is not None:
                properties = {p for p in properties if not domain.isdisjoint(reach[p])}
        return properties

    def _revise_property(self, p: Term, neighbours: set[Term], free: list[Term], reach: Reach) -> bool:
        domain = self.domains.get(p)
        possible = self._properties_towards(
            neighbours, reach, set(reach) if domain is None else domain & reach.keys()
        )
        if domain is not None:
            return len(possible) == len(domain) or self._narrow(p, possible)
        home = self._home(p)
        if home in possible and all(node in self.domains or self._home(node) in reach[home] for node in free):
            return True
        return self._activate(p, [possible])

    def _revise_as_property(self, p: Term) -> bool:
        fixed, domains, domain = self._fixed, self.domains, self.domains[p]
        moving = self._home(p) not in domain
        for label in (2 * p, 2 * p + 1):
            labels = [2 * image + (label & 1) for image in domain]
            self._spend(len(self._pattern.having[label]))
            for node in self._pattern.having[label]:
                if node in domains:
                    if len(domains[node]) <= self._widest and not self._revise(node, [label]):
                        return False
                    continue
                neighbours = self._pattern.edges[node][label]
                settled = node >= 0 or node in fixed
                if not (settled or moving):
                    continue
                image = fixed.get(node, node) if settled else self._home(node)
                edges = {} if image is None else self._target.edges[image]
                support = self._union([edges[each] for each in labels if each in edges])
                resting = [other for other in neighbours if other < 0 and other not in fixed]
                if settled:
                    if not self._restrict(resting, support):
                        return False
                    continue
                # The node or a neighbour has to move; the search will try leaving the node at home first.
                stranded = any(other not in domains and self._home(other) not in support for other in resting)
                if (stranded or not support) and not self._activate(node, []):
                    return False
        return True

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work >= self._next_check:
            self._budget.check()
            if self.work >= self._max_work:
                raise TooHard
            self._next_check = min(self.work + _CHECK_EVERY, self._max_work)

    def _set(self, table: dict[Term, Any], node: Term, value: object) -> None:
        if self._trail is not None:
            self._trail.append((table, node, table.get(node)))
        table[node] = value
