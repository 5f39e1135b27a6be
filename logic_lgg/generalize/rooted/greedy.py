"""A part of the rooted cover in which each left triple has one partner at most (section 5.1 of the paper)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from functools import cache

from logic_lgg.context import Call
from logic_lgg.generalize.pairing import Pairing
from logic_lgg.generalize.rooted.links import Reach, Rooted
from logic_lgg.generalize.rooted.product import CoverTooLarge, Walk
from logic_lgg.model import Term, Triple

__all__ = ["greedy_product"]

_LOOKAHEAD = 2
"""How many steps beyond a triple count when its partner is chosen."""


def greedy_product(
    left: Rooted, right: Rooted, lasting: Collection[Term], reach: Reach, call: Call
) -> Rooted:
    """It has no more triples than `left`."""
    pairing = Pairing(
        left.description, right.description, lasting, call.terms, reach.any_property, rooted=True
    )
    first, second = walks = [Walk(side, reach, call.terms) for side in pairing.sides]

    def agree(x: Term, y: Term) -> bool:
        return x == y and x in lasting

    @cache
    def features(side: int, node: Term, steps: int) -> frozenset[tuple[Term, ...]]:
        """The paths from a node, by direction and property, with and without the constant at the end."""
        call.budget.check()
        found: set[tuple[Term, ...]] = set()
        for (_, end), triples in walks[side][node, False].items() if steps else ():
            for triple in triples:
                step, other = (end, triple[1]), triple[end]
                found.update([step, (*step, other)] if other in lasting else [step])
                found.update((*step, *rest) for rest in features(side, other, steps - 1))
        return frozenset(found)

    def best(triple: Triple, end: int, partners: list[Triple], steps: int) -> Triple:
        def merit(partner: Triple) -> tuple[int, int, bool]:
            x, y = triple[end], partner[end]
            shared = len(features(0, x, steps) & features(1, y, steps))
            # A pair that is there already closes a cycle or a join.
            return 2 * agree(x, y) + agree(triple[1], partner[1]), shared, y in pairing.names[x]

        return max(partners, key=merit)

    paired: dict[Triple, Triple] = {}
    frontier = [(left.root, right.root)]
    for level in range(reach.depth):
        if not frontier:
            break
        steps = min(_LOOKAHEAD, reach.depth - level - 1)
        reached: dict[tuple[Term, Term], None] = {}
        for x, y in sorted(frontier, key=lambda pair: not agree(*pair)):
            partners = second[y, not level]
            for key, triples in first[x, not level].items():
                for triple in triples if key in partners else ():
                    if triple not in paired:
                        call.budget.check()
                        end = key[1]
                        partner = best(triple, end, partners[key], steps)
                        (paired[triple],) = pairing.paired(triple, [partner])
                        reached[triple[end], partner[end]] = None
        if len(paired) > (limit := call.settings.max_triples):
            raise CoverTooLarge(len(paired), limit, Counter(triple[1] for triple in paired))
        frontier = list(reached)
    return Rooted(list(paired.values()), pairing.head[0])
