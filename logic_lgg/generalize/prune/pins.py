"""The nodes of a cover that no mapping of it into itself can move, all found at once.

Each node stands for a left and a right term. Writing the left ones in place of the nodes gives a small graph,
and a mapping of the cover into itself gives one into that graph; likewise on the right. Arc consistency
against two small graphs is cheap, as a domain is a short bit mask. A node is pinned if no other has both
halves among those that are left to it.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterator, Mapping
from functools import cache

from logic_lgg.generalize.homomorphism.index import Index, Label
from logic_lgg.model import Budget, Origins, Term

__all__ = ["pinned"]

_MOST_BITS = 2_000_000_000
"""In all domains together."""


def pinned(
    graph: Index, pairs: Origins | None, fixed: Collection[Term], budget: Budget, max_work: float = math.inf
) -> list[Term] | None:
    """None if it would take too much memory, or more work than that, which is the square of the halves.

    `pairs` has the two halves of each unknown; without them a node is its own half, and any graph will do.
    Triples with an unknown property do not count.
    """
    nodes = graph.edges
    left, right = (
        _numbered({node: pairs[node][half] if pairs and node < 0 else node for node in budget.checked(nodes)})
        for half in (0, 1)
    )
    width = max([*left.values(), *right.values()], default=0)
    if width**2 > max_work or width * len(nodes) > _MOST_BITS:
        return None
    lefts = _domains(graph, left, fixed, budget)
    rights = lefts if left == right else _domains(graph, right, fixed, budget)
    twins = Counter((left[node], right[node]) for node in nodes)
    partners: dict[int, int] = defaultdict(int)
    for x, y in twins:
        partners[x] |= 1 << y

    @cache
    def holds_one_pair(xs: int, ys: int) -> bool:
        found = 0
        return all((found := found + (partners[x] & ys).bit_count()) <= 1 for x in _members(xs))

    return [
        node
        for node in budget.checked(nodes)
        if node < 0 and twins[left[node], right[node]] == 1 and holds_one_pair(lefts[node], rights[node])
    ]


def _numbered(halves: Mapping[Term, Term]) -> dict[Term, int]:
    numbers: dict[Term, int] = {}
    return {node: numbers.setdefault(half, len(numbers)) for node, half in halves.items()}


def _members(mask: int) -> Iterator[int]:
    while mask:
        member = mask.bit_length() - 1
        mask ^= 1 << member
        yield member


def _domains(
    graph: Index, halves: Mapping[Term, int], fixed: Collection[Term], budget: Budget
) -> dict[Term, int]:
    """For each node, a mask of the halves that its image may have."""
    ends: dict[Label, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for node, edges in budget.checked(graph.edges.items()):
        for label, neighbours in edges.items():
            mask = 0
            for neighbour in neighbours:
                mask |= 1 << halves[neighbour]
            ends[label][halves[node]] |= mask

    @cache
    def support(label: Label, domain: int) -> int:
        budget.check()
        mask, own = 0, ends[label]
        for half in (
            _members(domain) if domain.bit_count() < len(own) else (h for h in own if domain >> h & 1)
        ):
            mask |= own.get(half, 0)
        return mask

    anything = (2 << max(halves.values(), default=0)) - 1
    domains = {
        node: anything if node < 0 and node not in fixed else 1 << half for node, half in halves.items()
    }
    queue = deque(sorted(domains, key=lambda node: domains[node] == anything))
    waiting = set(queue)
    while queue:
        budget.check()
        node = queue.popleft()
        waiting.remove(node)
        for label, neighbours in graph.edges[node].items():
            if label >= 0:
                allowed = support(label, domains[node])
                for other in neighbours:
                    if (narrowed := domains[other] & allowed) != domains[other]:
                        domains[other] = narrowed
                        if other not in waiting:
                            waiting.add(other)
                            queue.append(other)
    return domains
