"""Containment between the branches of unions.

One union is contained in another just if each of its branches is contained in some branch of the other
(Sagiv and Yannakakis), and that is a homomorphism: `rules/homomorphism.lp`.
"""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.generalize.homomorphism import Matcher
from logic_lgg.model import Description, Term
from logic_lgg.model.unions import unbound_positions

__all__ = ["Containers", "constants_of", "head_clashes", "head_pairs"]

Pair = tuple[Term, Term]


def head_pairs(general: Description, specific: Description) -> list[Pair]:
    """What a mapping must do to the general head. Nothing for a graph, or for an unbound column."""
    if general.head is None or specific.head is None:
        return []
    unbound = unbound_positions(general)
    pairs = enumerate(zip(general.head, specific.head, strict=True))
    return list(dict.fromkeys(pair for position, pair in pairs if position not in unbound))


def head_clashes(general: Description, specific: Description) -> list[Pair]:
    """Those of `head_pairs` that no mapping can satisfy together."""
    pairs = head_pairs(general, specific)
    unbound = {(specific.head or ())[position] for position in unbound_positions(specific)}
    fixed = {term: image for term, image in pairs if term < 0}
    torn = {term for term, image in pairs if fixed.get(term, term) != image or image in unbound}
    return [pair for pair in pairs if pair[0] in torn]


class Containers:
    """The branches of a general side."""

    def __init__(self, branches: Sequence[Description], matcher: Matcher) -> None:
        self._branches = branches
        self._matcher = matcher
        self._constants = list(map(constants_of, branches))

    def first(
        self, target: Description, among: Sequence[int] | None = None
    ) -> tuple[int, dict[Term, Term]] | None:
        """The first branch that maps into a saturated graph or branch, and the mapping."""
        present = constants_of(target)
        for index in range(len(self._branches)) if among is None else among:
            general = self._branches[index]
            # Most branches of a long VALUES are told apart by their constants alone.
            may_map = not self._matcher.may_search or self._constants[index] <= present
            if may_map and not head_clashes(general, target):
                fixed = {term: image for term, image in head_pairs(general, target) if term < 0}
                images = self._matcher.find(general.triples, target.triples, fixed)
                if images is not None:
                    return index, {**fixed, **images}
        return None


def constants_of(description: Description) -> set[Term]:
    return {term for triple in description.triples for term in triple if term >= 0}
