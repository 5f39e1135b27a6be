"""A smallest union of trees that fits, by trying every smaller one: the fast path of `rules/learn.lp`.

What a tree adds to a larger query depends only on the nodes that answer it. So of all trees with the same
answers, among the nodes that are so many steps from the examples, only the first and smallest is kept.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from logic_lgg.model import Budget
from logic_lgg.tasks.learn.examples import Examples
from logic_lgg.tasks.learn.graph import Graph, Numbers
from logic_lgg.tasks.learn.trees import ANYTHING, Bound, Step, Tree

__all__ = ["Smallest", "smallest_fit"]

_MOST_WORK = 100_000
"""Operations on sets of nodes. A count, not a time, so that the result is the same on any machine."""


class Smallest(NamedTuple):
    parts: list[Tree] | None
    at_least: int
    """No smaller query fits."""


class _TooMuchWork(Exception):
    pass


def smallest_fit(
    graph: Graph, examples: Examples, depth: int, most: int, budget: Budget, *, conjunctive: bool
) -> Smallest:
    """Tries the sizes up to `most`, as far as that is little work."""
    enumeration = _Enumeration(graph, examples, depth, conjunctive)
    for size in range(1, most + 1):
        if budget.spent:
            return Smallest(None, size)
        try:
            if parts := enumeration.fitting(size):
                return Smallest(parts, size)
        except _TooMuchWork:
            return Smallest(None, size)
    return Smallest(None, most + 1)


class _Level:
    """The nodes at one distance. A set of them is an integer, and `trees` and `single` are by size."""

    def __init__(self, nodes: Numbers, *, is_mixed: bool = False) -> None:
        """It is mixed if a label that has literals leads to another kind of node here."""
        self.nodes = nodes
        self.forward = is_mixed << len(nodes)
        """If so, one more bit for the trees that take no step back at once. Only they may follow it."""
        self.edges: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        """For each label and each position in the next level, the nodes with that edge."""
        self.trees: list[dict[int, Tree]] = [{(1 << len(nodes)) - 1 | self.forward: ANYTHING}]
        self.single: list[dict[int, Tree]] = [{}]
        """The trees of one condition."""
        self.seen = {0, self.forward}


class _Enumeration:
    def __init__(self, graph: Graph, examples: Examples, depth: int, conjunctive: bool) -> None:
        self._graph, self._depth, self._conjunctive = graph, depth, conjunctive
        self._wanted = (1 << examples.positives) - 1
        self._levels = [_Level(examples.nodes)]
        self._unions: list[dict[int, list[Tree]]] = [{0: []}]
        self._covered = {0}
        self._work = 0

    def _charge(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise _TooMuchWork

    def fitting(self, size: int) -> list[Tree] | None:
        """To be called with 1, 2, 3 and so on."""
        if size <= self._depth:
            self._descend()
        for distance in reversed(range(min(size, len(self._levels)))):
            self._grow(distance, size - distance)
        trees = self._levels[0].trees
        unions: dict[int, list[Tree]] = {}
        for own in range(size, size - 1 if self._conjunctive else 0, -1):
            pure = [(found, tree) for found, tree in trees[own].items() if found <= self._wanted]
            self._charge(len(trees[own]) + len(pure) * len(self._unions[size - own]))
            for found, tree in pure:
                for others, parts in self._unions[size - own].items():
                    if found | others not in self._covered:
                        self._covered.add(found | others)
                        unions[found | others] = [*parts, tree]
        self._unions.append(unions)
        return unions.get(self._wanted)

    def _descend(self) -> None:
        graph, level = self._graph, self._levels[-1]
        positions, bundles = graph.bundles(level.nodes, at_root=len(self._levels) == 1)
        self._charge(2 * int(graph.bundle_sizes[bundles].sum()))
        origins, ends = graph.ends(bundles)
        labels = graph.bundle_labels[bundles][origins]
        is_mixed = bool((graph.has_literals[labels] & ~graph.is_literal[ends]).any())
        nodes, ends = np.unique(ends, return_inverse=True)
        edges = np.column_stack([labels, ends, positions[origins]])
        for label, end, position in sorted(edges.tolist()):
            level.edges[label][end] |= 1 << position
        self._levels.append(_Level(nodes, is_mixed=is_mixed))

    def _grow(self, distance: int, size: int) -> None:
        level = self._levels[distance]
        trees: dict[int, Tree] = {}

        def is_new(found: int) -> bool:
            # Further conditions only take answers away.
            shared = found & self._wanted
            is_useful = distance or (shared == self._wanted if self._conjunctive else shared)
            return bool(is_useful) and found not in level.seen

        for found, condition in self._conditions(distance, size):
            if isinstance(condition, Bound) or not condition.label % 2:
                found |= level.forward
            if is_new(found):
                level.seen.add(found)
                trees[found] = frozenset([condition])
        level.single.append(dict(trees))
        # The smallest condition of a conjunction is no larger than half of it.
        for own in range(1, size // 2 + 1):
            self._charge(len(level.single[own]) * len(level.trees[size - own]))
            for left, first in level.single[own].items():
                for right, rest in level.trees[size - own].items():
                    if (found := left & right) not in level.seen and is_new(found):
                        level.seen.add(found)
                        trees[found] = first | rest
        level.trees.append(trees)

    def _conditions(self, distance: int, size: int) -> Iterator[tuple[int, Step | Bound]]:
        graph, level = self._graph, self._levels[distance]
        if size == 1 and not self._conjunctive:
            for node in level.nodes[graph.scales[level.nodes] >= 0].tolist():
                for is_upper in (False, True):
                    self._charge(30 + len(graph) // 1000)
                    bound = Bound(node, is_upper, int(graph.scales[node]))
                    flags = np.packbits(graph.answers([bound])[level.nodes], bitorder="little")
                    yield int.from_bytes(flags.tobytes(), "little"), bound
        for label, edges in level.edges.items():
            below = self._levels[distance + 1]
            self._charge(len(below.trees[size - 1]) * len(edges))
            barred = below.forward if graph.has_literals[label] else 0
            for ends, tree in below.trees[size - 1].items():
                if barred & ~ends:
                    continue
                found = 0
                for end, sources in edges.items():
                    if ends >> end & 1:
                        found |= sources
                yield found, Step(label, tree)
            for end, sources in edges.items() if size == 1 else ():
                if graph.is_constant[node := int(below.nodes[end])]:
                    yield sources, Step(label, node)
