"""The classes of equivalent nodes that keys, links and steps declare."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from logic_lgg.model import Budget, Term
from logic_lgg.stores.quotients.declarations import Declaration
from logic_lgg.stores.quotients.refinement import Refinement

__all__ = ["components", "partition", "refined"]

V = TypeVar("V", bound=Hashable)


def partition(declaration: Declaration, depth: int | None, budget: Budget) -> dict[Term, Term]:
    """For each data node, the least member of its class."""
    root = components(declaration.links)
    keys: dict[Term, set[Hashable]] = {
        node: {root[node]} if node in root else set() for node in declaration.nodes
    }
    for node, key in declaration.keys:
        if node in keys:
            keys[node].add(root.get(key, key))
    least = _least_members({node: frozenset(found) for node, found in keys.items()})
    return refined(least, declaration.steps, depth, budget) if declaration.steps else least


def refined(
    blocks: Mapping[Term, int],
    steps: Iterable[tuple[Term, Hashable, Hashable]],
    depth: int | None,
    budget: Budget,
) -> dict[Term, Term]:
    """As `partition`, from given blocks. A step's target that is in none of them equals only itself."""
    labels: dict[Hashable, int] = {}
    # A step to a fixed target tells as much as a loop whose label names that target.
    coded = (
        (node, labels.setdefault((label,), len(labels)), target)
        if isinstance(target, int) and target in blocks
        else (node, labels.setdefault((label, target), len(labels)), node)
        for node, label, target in steps
    )
    refinement = Refinement(blocks, coded)
    refinement.run(budget, depth)
    return _least_members(refinement.block)


def _least_members(blocks: Mapping[Term, Hashable]) -> dict[Term, Term]:
    least: dict[Hashable, Term] = {}
    return {node: least.setdefault(blocks[node], node) for node in sorted(blocks)}


def components(links: Iterable[tuple[V, V]]) -> dict[V, V]:
    """For each linked value, one value of its connected component.

    >>> components([("a", "b"), ("c", "b"), ("d", "d")])
    {'a': 'a', 'b': 'a', 'c': 'a', 'd': 'd'}
    """
    neighbours: dict[V, list[V]] = defaultdict(list)
    for one, other in links:
        neighbours[one].append(other)
        neighbours[other].append(one)
    root: dict[V, V] = {}
    for start in neighbours:
        waiting = [start]
        while waiting:
            value = waiting.pop()
            if value not in root:
                root[value] = start
                waiting += neighbours[value]
    return root
