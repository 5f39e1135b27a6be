"""A small part of the rooted cover that is equivalent to all of it.

As for the whole cover, each side is split into anchors (the root and the lasting constants) and nameless
copies, and the copies are pruned before any are paired. That carries over to a cover which stops at a depth,
because a homomorphism that fixes the root takes no node further from it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Container
from itertools import product as combinations

from logic_lgg.context import Call
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.generalize.rooted.product import PairNames, Side, product
from logic_lgg.generalize.shrinking import Shape, pruned_copies
from logic_lgg.model import Term, Triple

__all__ = ["shrunken_product"]


class _Split:
    def __init__(
        self, graph: Rooted, root: Term, lasting: Collection[Term], reach: Reach, call: Call
    ) -> None:
        self._root = root
        self._reach = reach
        self._call = call
        copies: dict[Term, Term] = defaultdict(call.terms.unknown)

        def forms(term: Term) -> list[Term]:
            return [*[root] * (term == graph.root), *[term] * (term in lasting), copies[term]]

        self._triples: list[Triple] = []
        for s, p, o in graph.triples:
            call.budget.check()
            self._triples += combinations(forms(s), forms(p) if reach.any_property else [p], forms(o))
        self._copies = {copy: term for term, copy in copies.items()}
        self._originals = {**self._copies, root: graph.root}

    def _shape(self, triple: Triple) -> Shape:
        s, p, o = triple
        copies = self._copies
        return None if s in copies else s, None if p in copies else p, None if o in copies else o

    def narrow(self, wanted: Container[Shape] | None) -> set[Shape]:
        """Keep what is reached along triples of the wanted shapes. Returns the shapes that are left."""
        self._call.budget.check()
        usable = (triple for triple in self._triples if wanted is None or self._shape(triple) in wanted)
        links = Links(usable, self._reach, self._call.terms)
        kept: dict[Triple, None] = {}
        frontier, seen = [self._root], {self._root}
        for level in range(self._reach.depth):
            steps = [step for node in frontier for step in links.leaving(node, at_root=not level)]
            if not steps:
                break
            kept.update((triple, None) for triple, _ in steps)
            frontier = list({triple[end]: None for triple, end in steps if triple[end] not in seen})
            seen.update(frontier)
        self._triples = list(kept)
        return set(map(self._shape, kept))

    def pruned(self) -> Side:
        used = {term: None for triple in self._triples for term in triple if term in self._copies}
        lean = pruned_copies(self._triples, used, [self._root], matcher_for(self._call))
        links = Links(lean, self._reach, self._call.terms)
        return Side(links, self._root, self._shape, self._originals)


def shrunken_product(
    left: Rooted, right: Rooted, lasting: Collection[Term], reach: Reach, call: Call
) -> Rooted:
    """Constants other than the lasting ones become unknowns."""
    names = PairNames((left.root, right.root), call.terms, lasting.__contains__)
    first, second = (_Split(graph, names.root, lasting, reach, call) for graph in (left, right))
    second.narrow(first.narrow(second.narrow(first.narrow(None))))
    return product(first.pruned(), second.pruned(), names, reach, call)
