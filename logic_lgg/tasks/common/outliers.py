"""The resources that stand in the way of what the others share."""

from __future__ import annotations

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.generalize.rooted.links import Links, Reach
from logic_lgg.model import Budget, Term
from logic_lgg.tasks.common.growing import weight
from logic_lgg.tasks.common.paths import Walker
from logic_lgg.tasks.common.peers import Company

__all__ = ["Misfit", "closest", "misfit"]

_EXPANSIONS = 100
"""Groups that are split further, shared out among the sizes."""
_MOST_FACTS = 200
"""Facts that the same resources have count as one."""
_FEWEST_LACKED, _STANDS_OUT = 2, 3


def closest(call: Call, among: Company, roots: Sequence[Term], quorum: int, reach: Reach) -> list[Term]:
    """At least `quorum` of the roots, chosen so that they share much, and rare facts above all."""
    walker = Walker(among.links, roots, among.peers, quorum, reach, call)
    worth: dict[int, list[float]] = defaultdict(list)
    for path, bits in walker.paths(walker.start, 0, reach.depth).items():
        rarity = 1 + math.log(len(walker.start) / bits.bit_count())
        worth[bits & walker.given].append(rarity * weight(path, call.terms) / len(path.labels) ** 2)
    facts = {bits: math.fsum(each) for bits, each in worth.items()}
    group = _best_group(facts, len(roots), quorum, call.budget)
    return [root for bit, root in enumerate(roots) if group >> bit & 1]


def _best_group(worth: Mapping[int, float], size: int, quorum: int, budget: Budget) -> int:
    """A beam search from all resources down. A step keeps those that have one more fact."""
    facts = heapq.nlargest(_MOST_FACTS, worth.items(), key=lambda fact: (fact[1], fact[0]))

    @cache
    def merit(group: int) -> tuple[float, int, int]:
        return sum(value for bits, value in facts if bits & group == group), group.bit_count(), -group

    best = (1 << size) - 1
    groups: dict[int, set[int]] = defaultdict(set, {size: {best}})
    width = max(1, _EXPANSIONS // (size - quorum + 1))
    for members in range(size, quorum - 1, -1):
        for group in heapq.nlargest(width, groups.pop(members, ()), key=merit):
            budget.check()
            best = max(best, group, key=merit)
            for bits, _ in facts:
                groups[(group & bits).bit_count()].add(group & bits)
    return best


class Misfit(NamedTuple):
    resource: Term
    lacked: int
    shared: int
    """How many facts all the others have."""


def misfit(links: Links, roots: Sequence[Term]) -> Misfit | None:
    """The one that lacks most of the properties and values that all others have, if no other comes near."""
    if len(roots) < 3:
        return None
    facts = []
    for root in roots:
        steps = list(links.leaving(root, at_root=True))
        facts.append({(t[1], end, value) for t, end in steps for value in (t[end], None)})
    uses = Counter(fact for own in facts for fact in own)
    nearly = {fact for fact, times in uses.items() if times == len(roots) - 1}
    everywhere = {fact for fact, times in uses.items() if times == len(roots)}

    def count(some: set[tuple[Term, int, Term | None]]) -> int:
        """That a property has a value goes without saying if the value is known."""
        return len(some - {(p, end, None) for p, end, value in some if value is not None})

    lacks = [nearly - own for own in facts]
    first, second = heapq.nlargest(2, range(len(roots)), key=lambda index: count(lacks[index]))
    lacked, shared = count(lacks[first]), count(lacks[first] | everywhere)
    stands_out = lacked >= max(_FEWEST_LACKED, _STANDS_OUT * count(lacks[second]))
    return Misfit(roots[first], lacked, shared) if stands_out and lacked > count(everywhere) else None
