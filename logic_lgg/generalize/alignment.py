"""A mapping of one graph into another that takes as many triples along as can be found quickly."""

from __future__ import annotations

import heapq
from collections.abc import Collection
from contextlib import suppress

from logic_lgg.generalize.homomorphism import Matcher, TooHard
from logic_lgg.generalize.homomorphism.index import Index
from logic_lgg.model import Budget, Term

__all__ = ["alignment"]


def alignment(pattern: Index, target: Index, matcher: Matcher, max_work: float) -> dict[Term, Term]:
    """Images for most of the pattern's unknowns. A connected part that fits as a whole loses nothing."""
    images: dict[Term, Term] = {}
    misfits: set[Term] = set()
    # Starting next to a constant keeps the first domains small.
    for node in sorted(pattern.unknowns(), key=lambda node: max(pattern.neighbours(node)) < 0):
        if node not in images and node not in misfits:
            found = None
            with suppress(TooHard):
                found = matcher.map_component(pattern, target, node, {}, max_work=max_work)
            if found is None:
                part = _part(pattern, node)
                misfits |= part
                found = _greedy(pattern, target, part, matcher.budget)
            images.update(found)
    return images


def _part(pattern: Index, node: Term) -> set[Term]:
    part, pending = {node}, [node]
    for node in pending:
        fresh = [other for other in pattern.neighbours(node) if other < 0 and other not in part]
        part.update(fresh)
        pending += fresh
    return part


def _greedy(pattern: Index, target: Index, nodes: Collection[Term], budget: Budget) -> dict[Term, Term]:
    """The node with the fewest candidates goes first. A link that would leave a node none is given up."""
    images: dict[Term, Term] = {}
    candidates: dict[Term, set[Term]] = {}
    queue: list[tuple[int, Term]] = []

    def narrow(node: Term, allowed: set[Term] | None) -> None:
        if allowed and (left := candidates[node] & allowed if node in candidates else allowed):
            candidates[node] = left
            heapq.heappush(queue, (len(left), node))

    for node in budget.checked(nodes):
        edges = pattern.edges[node]
        limits = [target.edges[end].get(label ^ 1) for label in edges for end in edges[label] if end >= 0]
        for allowed in [*sorted(filter(None, limits), key=len), *map(target.having.get, edges)]:
            narrow(node, allowed)
    while queue:
        budget.check()
        _, node = heapq.heappop(queue)
        if node not in images:
            image = images[node] = max(candidates[node])
            for label, neighbours in pattern.edges[node].items():
                for other in neighbours:
                    if other < 0 and other not in images:
                        narrow(other, target.edges[image].get(label))
    return images
