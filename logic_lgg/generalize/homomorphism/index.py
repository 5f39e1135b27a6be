"""A set of triples as a graph with labelled edges, which is what the searches walk."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from logic_lgg.generalize.homomorphism.sieve import Sieve
from logic_lgg.model import Budget, Term, Triple

__all__ = ["NOTHING", "Index", "Label", "has_unknown_property"]

Label = int
"""A property and a direction: `2 * p` leaves the subject and `2 * p + 1` the object.
So `label >> 1` is the property, and `label ^ 1` is the same edge seen from its other end."""

NOTHING: set[Term] = set()


def has_unknown_property(triples: Iterable[Triple]) -> bool:
    return any(triple[1] < 0 for triple in triples)


class Index:
    def __init__(self, triples: Iterable[Triple], budget: Budget) -> None:
        self.edges: dict[Term, dict[Label, set[Term]]] = defaultdict(dict)
        """The neighbours of each node, by label."""
        self.having: dict[Label, set[Term]] = defaultdict(set)
        """The nodes that have an edge with each label."""
        self.properties: set[Term] = set()
        self.sieve = Sieve()
        for triple in budget.checked(triples):
            self._link(triple)

    def add(self, triple: Triple) -> None:
        self.sieve.clear()
        self._link(triple)

    def _link(self, triple: Triple) -> None:
        s, p, o = triple
        for node, label, neighbour in ((s, 2 * p, o), (o, 2 * p + 1, s)):
            edges = self.edges[node]
            if label in edges:
                edges[label].add(neighbour)
            else:
                edges[label] = {neighbour}
                self.having[label].add(node)
                self.properties.add(p)

    def remove(self, triple: Triple) -> None:
        self.sieve.clear()
        s, p, o = triple
        self._cut(s, 2 * p, o)
        self._cut(o, 2 * p + 1, s)

    def remove_node(self, node: Term) -> None:
        if node in self.properties:
            for triple in self._labelled(node):
                self.remove(triple)
            self.properties.remove(node)
        for label, neighbours in self.edges.pop(node, {}).items():
            self.having[label].discard(node)
            for neighbour in neighbours:
                if neighbour != node:
                    self._cut(neighbour, label ^ 1, node)

    def _cut(self, node: Term, label: Label, neighbour: Term) -> None:
        neighbours = self.edges[node][label]
        neighbours.remove(neighbour)
        if not neighbours:
            del self.edges[node][label]
            self.having[label].discard(node)

    def _labelled(self, p: Term) -> list[Triple]:
        return [(s, p, o) for s in self.having[2 * p] for o in self.edges[s][2 * p]]

    def unknowns(self) -> list[Term]:
        return [node for node in {**self.edges, **dict.fromkeys(self.properties)} if node < 0]

    def degree(self, node: Term) -> int:
        as_property = len(self.having[2 * node]) if node in self.properties else 0
        return as_property + sum(map(len, self.edges[node].values()))

    def neighbours(self, node: Term) -> set[Term]:
        """The subjects and objects of the triples that the node is in."""
        ends = (self.having[2 * node], self.having[2 * node + 1]) if node in self.properties else ()
        return NOTHING.union(*self.edges[node].values(), *ends)

    def triples_at(self, nodes: Iterable[Term]) -> list[Triple]:
        triples: set[Triple] = set()
        for node in nodes:
            if node in self.properties:
                triples.update(self._labelled(node))
            for label, neighbours in self.edges[node].items():
                p = label >> 1
                triples.update((other, p, node) if label & 1 else (node, p, other) for other in neighbours)
        return sorted(triples)
