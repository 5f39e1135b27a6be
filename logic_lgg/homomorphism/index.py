"""A set of triples as a graph with labelled edges, which is what the searches walk."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from logic_lgg.model import Budget, Triple

__all__ = ["Index", "Node", "TripleNodes", "has_unknown_property"]

Node = int
"""A term, or the node of a whole triple. Only negative nodes can move."""

_FIRST_TRIPLE_NODE = -(1 << 40)
_CHECK_EVERY = 1 << 14


def has_unknown_property(triples: Iterable[Triple]) -> bool:
    return any(triple[1] < 0 for triple in triples)


class TripleNodes:
    """Numbers triples, so that an unknown property can be a node like any other."""

    def __init__(self) -> None:
        self._nodes: dict[Triple, Node] = {}
        self._triples: list[Triple] = []

    def node(self, triple: Triple) -> Node:
        node = self._nodes.get(triple)
        if node is None:
            node = self._nodes[triple] = _FIRST_TRIPLE_NODE - len(self._triples)
            self._triples.append(triple)
        return node

    def triple(self, node: Node) -> Triple:
        return self._triples[_FIRST_TRIPLE_NODE - node]

    @staticmethod
    def is_triple(node: Node) -> bool:
        return node <= _FIRST_TRIPLE_NODE


class Index:
    """`edges[node][label]` holds the neighbours of a node. The label of an incoming edge is `~label`.

    A triple is one edge, labelled with its property. With `triple_nodes` it is instead a node with an edge to
    each of its three terms; two indexes that are matched against each other must share them.
    """

    def __init__(
        self, triples: Iterable[Triple], triple_nodes: TripleNodes | None, budget: Budget | None = None
    ) -> None:
        self.triple_nodes = triple_nodes
        self.edges: dict[Node, dict[int, set[Node]]] = defaultdict(dict)
        self.having: dict[int, set[Node]] = defaultdict(set)
        """The nodes that have an edge with each label."""
        for count, triple in enumerate(triples, 1):
            self.add(triple)
            if budget and not count % _CHECK_EVERY:
                budget.check()

    def _arcs(self, triple: Triple) -> tuple[tuple[Node, int, Node], ...]:
        s, p, o = triple
        if self.triple_nodes:
            node = self.triple_nodes.node(triple)
            return (node, 0, s), (s, ~0, node), (node, 1, p), (p, ~1, node), (node, 2, o), (o, ~2, node)
        return ((s, p, o), (o, ~p, s)) if p >= 0 else ()

    def add(self, triple: Triple) -> None:
        for node, label, neighbour in self._arcs(triple):
            edges = self.edges[node]
            if label in edges:
                edges[label].add(neighbour)
            else:
                edges[label] = {neighbour}
                self.having[label].add(node)

    def remove(self, triple: Triple) -> None:
        for arc in self._arcs(triple):
            self._cut(*arc)

    def remove_node(self, node: Node) -> None:
        for label, neighbours in self.edges.pop(node).items():
            self.having[label].discard(node)
            for neighbour in neighbours:
                if neighbour != node:
                    self._cut(neighbour, ~label, node)

    def _cut(self, node: Node, label: int, neighbour: Node) -> None:
        neighbours = self.edges[node][label]
        neighbours.remove(neighbour)
        if not neighbours:
            del self.edges[node][label]
            self.having[label].discard(node)

    def degree(self, node: Node) -> int:
        return sum(map(len, self.edges[node].values()))

    def neighbours(self, node: Node) -> Iterator[Node]:
        for neighbours in self.edges[node].values():
            yield from neighbours

    def nodes_of(self, triple: Triple) -> tuple[Node, ...]:
        return (self.triple_nodes.node(triple), *triple) if self.triple_nodes else (triple[0], triple[2])

    def triples_at(self, nodes: Iterable[Node]) -> list[Triple]:
        """The triples that touch the nodes. With triple nodes, those must be among them."""
        if self.triple_nodes:
            return [self.triple_nodes.triple(node) for node in nodes if TripleNodes.is_triple(node)]
        return sorted(
            {
                (node, label, other) if label >= 0 else (other, ~label, node)
                for node in nodes
                for label, neighbours in self.edges[node].items()
                for other in neighbours
            }
        )
