"""The triples around each resource that can take part in what all of them have in common.

A node of the cover that is k steps from the root is made of nodes that walks of k steps reach from each
resource, along the same properties. So a step needs to follow only the properties that all resources offer at
that step, and a constant survives only if all of them reach it with the same step.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from logic_lgg.generalize.rooted.links import Links, Reach, Rooted
from logic_lgg.model import Budget, Term, Triple

__all__ = ["Neighbourhoods", "neighbourhoods"]


class Neighbourhoods(NamedTuple):
    sides: list[Rooted]
    lasting: set[Term]
    """Holds every constant that can be in the result."""


def neighbourhoods(
    describing: Callable[[Collection[Term]], Links], roots: Sequence[Term], reach: Reach, budget: Budget
) -> Neighbourhoods:
    """`describing` gives links in which the nodes that it is asked for are described."""
    found: list[dict[Triple, None]] = [{} for _ in roots]
    lasting: set[Term] = set()
    frontiers = tuple(frozenset([root]) for root in roots)
    seen = set()
    for level in range(reach.depth):
        if frontiers in seen or not all(frontiers):
            break
        seen.add(frontiers)
        links = describing(frozenset().union(*frontiers))
        steps = []
        for frontier in frontiers:
            budget.check()
            steps.append(
                [step for node in sorted(frontier) for step in links.leaving(node, at_root=not level)]
            )
        offered: list[set[tuple[Term | None, int, Term]]]
        if reach.any_property:
            offered = [{(None, end, triple[end]) for triple, end in own} for own in steps]
            lasting |= set.intersection(*({triple[1] for triple, _ in own} for own in steps))
        else:
            shared = set.intersection(*({(triple[1], end) for triple, end in own} for own in steps))
            steps = [[step for step in own if (step[0][1], step[1]) in shared] for own in steps]
            offered = [{(triple[1], end, triple[end]) for triple, end in own} for own in steps]
            lasting.update(p for p, _ in shared)
        lasting.update(term for _, _, term in set.intersection(*offered))
        for triples, own in zip(found, steps, strict=True):
            triples.update((triple, None) for triple, _ in own)
        frontiers = tuple(frozenset(triple[end] for triple, end in own) for own in steps)
    sides = [Rooted(list(triples), root) for triples, root in zip(found, roots, strict=True)]
    return Neighbourhoods(sides, {term for term in lasting if term >= 0})
