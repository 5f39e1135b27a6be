"""The nodes of a graph that a rooted query fits.

These queries can have thousands of patterns and many cycles, and they have one answer variable. So each
candidate is tried by a search for one homomorphism, where joins would list them all. The benchmark
`matches-by-search` holds the two side by side.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from logic_lgg.context import Call
from logic_lgg.generalize.homomorphism.index import Index, has_unknown_property
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Description, Term, Triple, unknowns_of
from logic_lgg.model.progress import progress

__all__ = ["fitting"]


def fitting(
    query: Description, graph: Sequence[Triple], call: Call, *, among: Collection[Term] | None = None
) -> Iterator[Term]:
    """The answer variable must be a subject or an object of some pattern. Raises OutOfBudget."""
    (root,) = query.head or ()
    matcher = matcher_for(call)
    if not matcher.may_search:
        nodes = sorted({node for s, _, o in graph for node in (s, o)} if among is None else among)
        yield from (node for node in nodes if matcher.find(query.triples, graph, {root: node}) is not None)
        return
    if not has_unknown_property(query.triples):
        properties = {triple[1] for triple in query.triples}
        graph = [triple for triple in graph if triple[1] in properties]
    present = set(graph)
    direct = [triple for triple in query.triples if all(term >= 0 or term == root for term in triple)]
    loose = [triple for triple in query.triples if any(term < 0 and term != root for term in triple)]
    pattern, target = Index(loose, call.budget), Index(graph, call.budget)
    # Starting next to the root keeps the first domains small.
    near = pattern.neighbours(root)
    free = sorted((node for node in unknowns_of(loose) if node != root), key=lambda node: node not in near)

    def fits(candidate: Term) -> bool:
        if any(tuple(candidate if t == root else t for t in triple) not in present for triple in direct):
            return False
        mapping = {root: candidate}
        for node in free:
            if node not in mapping:
                images = matcher.map_component(pattern, target, node, mapping)
                if images is None:
                    return False
                mapping.update(images)
        return True

    limits = [target.having[2 * p + (s != root)] for s, p, o in query.triples if p >= 0 and root in (s, o)]
    candidates = sorted(set(target.edges if among is None else among).intersection(*limits))
    with progress("finding matches", len(candidates)) as task:
        for candidate in candidates:
            call.budget.check()
            if fits(candidate):
                yield candidate
            task.done += 1
