"""Which nodes of each input fit a pattern.

Semi-joins keep the edges that agree with their neighbours. On a tree that is exact: each edge left is part of
a match. The nodes on cycles are then tried one by one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.generalize.top.union import Ints, Union
from logic_lgg.model import Term, Triple, unknowns_of

__all__ = ["Fit", "parts"]


class Fit:
    """The matches of triples that are joined through unknowns, in all inputs. No property is unknown.

    `within` are edges outside of which a triple is known not to match. Until `settle`, a pattern with a
    cycle may have too many nodes and edges.
    """

    def __init__(
        self, union: Union, triples: Iterable[Triple], within: Mapping[Triple, Ints] | None = None
    ) -> None:
        self._union = union
        known = within or {}
        self.edges = {t: known[t] if t in known else union.edges_like(t) for t in triples}
        self.nodes: dict[Term, Ints] = {}
        self._uses: dict[Term, list[tuple[Triple, Ints]]] = defaultdict(list)
        for triple in self.edges:
            for term, ends in ((triple[0], union.subject), (triple[2], union.object)):
                if union.is_free(term):
                    self._uses[term].append((triple, ends))
        self._agree()

    def _agree(self) -> None:
        pending = dict.fromkeys(self._uses)
        while pending:
            unknown, _ = pending.popitem()
            uses = self._uses[unknown]
            masks = [self._union.mask(ends[self.edges[triple]]) for triple, ends in uses]
            if unknown in self.nodes:
                masks.append(self._union.mask(self.nodes[unknown]))
            allowed = np.logical_and.reduce(masks)
            self.nodes[unknown] = np.flatnonzero(allowed)
            for triple, ends in uses:
                kept = allowed[ends[self.edges[triple]]]
                if not kept.all():
                    self.edges[triple] = self.edges[triple][kept]
                    pending.update({end: None for end in triple[::2] if end != unknown and end in self._uses})

    def on_cycles(self) -> list[Triple]:
        """What is left of the links between unknowns when leaves are plucked."""
        links = [t for t in self.edges if t[0] != t[2] and t[0] in self._uses and t[2] in self._uses]
        while True:
            degree = Counter(end for link in links for end in link[::2])
            inner = [link for link in links if degree[link[0]] > 1 and degree[link[2]] > 1]
            if len(inner) == len(links):
                return links
            links = inner

    def settle(self, matcher: Matcher) -> Fit:
        """Make `nodes` exact."""
        cycles, union = self.on_cycles(), self._union
        if not cycles:
            return self
        # With nodes as terms and a property for each link, a match keeps to what the semi-joins left.
        pattern = [(s, 2 * number, o) for number, (s, _, o) in enumerate(cycles)]
        found: dict[Term, set[int]] = {unknown: set() for unknown in unknowns_of(pattern)}
        for index in range(union.inputs):
            target = [
                (-1 - s, 2 * number, -1 - o)
                for number, edges in enumerate(self._edges_in(index, cycles))
                for s, o in zip(union.subject[edges].tolist(), union.object[edges].tolist(), strict=True)
            ]
            for unknown, fitting in found.items():
                nodes = self.nodes[unknown]
                for node in nodes[union.node_input[nodes] == index].tolist():
                    if node not in fitting:
                        for term, image in (
                            matcher.find(pattern, target, {unknown: -1 - node}) or {}
                        ).items():
                            found[term].add(-1 - image)
        self.nodes |= {unknown: np.array(sorted(nodes), np.int64) for unknown, nodes in found.items()}
        self._agree()
        return self

    def _edges_in(self, index: int, triples: Iterable[Triple]) -> list[Ints]:
        return [self.edges[t][self._union.edge_input[self.edges[t]] == index] for t in triples]

    def triples_in(self, index: int) -> list[Triple]:
        """All that a match in one input can use."""
        return self._union.triples(np.unique(np.concatenate(self._edges_in(index, self.edges))))

    def support(self, triple: Triple) -> Ints:
        """How many edges of each input the triple stands for."""
        return np.bincount(self._union.edge_input[self.edges[triple]], minlength=self._union.inputs)


def parts(triples: Sequence[Triple], is_free: Callable[[Term], bool]) -> list[list[Triple]]:
    """The triples that hang together through unknowns. Each part matches on its own."""
    touching = defaultdict(list)
    for triple in triples:
        for term in filter(is_free, triple):
            touching[term].append(triple)
    rest = dict.fromkeys(triples)
    found = []
    for first in triples:
        if first in rest:
            del rest[first]
            part = [first]
            for triple in part:
                for other in (other for term in triple for other in touching.pop(term, ())):
                    if other in rest:
                        del rest[other]
                        part.append(other)
            found.append(part)
    return found
